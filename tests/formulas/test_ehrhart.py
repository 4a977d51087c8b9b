"""Ehrhart functions, their series, periods and volumes, against listed multiples and known values."""

from fractions import Fraction
from itertools import product
from math import comb, factorial, lcm
from random import Random

import pytest
from sympy import Symbol

from lps.errors import InputError
from lps.formulas import growth
from lps.formulas.ehrhart import QuasiPolynomial
from lps.formulas.writing.symbolic import formula_to_sympy
from lps.linear import apply, identity_map, primitive
from lps.polyhedra.counting import count_points
from lps.polyhedra.dilation import dilate, interior, vertex_list
from lps.polyhedra.geometry.volume import volume
from lps.polyhedra.polyhedron import Polyhedron
from lps.polyhedra.vertices import from_generators
from lps.series import graded_cones, one_cell
from lps.series.coefficients import coefficient
from lps.series.ehrhart_series import ehrhart_series
from lps.series.equality import are_equal
from lps.series.rational.sums import fraction
from lps.series.series import Series
from lps.series.substitution import substitute
from lps.series.writing.printing import series_text


class ehrhart(QuasiPolynomial):
    def __call__(self, t):
        return self.at((t,))

    def constituent(self, t):
        return growth.Tail(self).constituent(t)


def period(function):
    return function.period


are_same_function = QuasiPolynomial.is_same


def hull(*points):
    scale = lcm(*(Fraction(entry).denominator for point in points for entry in point))
    return from_generators(len(points[0]), [primitive([int(scale * x) for x in (1, *point)]) for point in points])


def random_shape(chance, open_sides=False):
    """A polytope within [-1, 1]^d, often flat."""
    dimension = chance.randint(1, 3)
    heights = [chance.choice((1, 1, 2, 3)) for _ in range(chance.randint(1, dimension + 2))]
    shape = hull(*([Fraction(chance.randint(-q, q), q) for _ in range(dimension)] for q in heights))
    if not open_sides or not shape.inequalities:
        return shape
    touching = tuple(map(sum, zip(*chance.choices(shape.inequalities, k=chance.randint(1, 2)), strict=True)))
    return Polyhedron(dimension, shape.inequalities, shape.equations, (touching,))


def listed(shape, t):
    multiple = dilate(shape, t)
    return sum(
        min(apply(multiple.lattice_inequalities(), x), default=0) >= 0 and not any(apply(multiple.equations, x))
        for x in product(range(-t, t + 1), repeat=shape.dimension)
    )


def test_functions_and_series_count_the_multiples(trials):
    for seed in trials(50):
        shape = random_shape(Random(seed), open_sides=seed % 2)
        function, series = ehrhart(shape), ehrhart_series(shape)
        for t in range(1, 5):
            assert function(t) == coefficient(series, (t,)) == listed(shape, t), seed
        assert coefficient(series, (0,)) == listed(shape, 0), seed
        assert function(10**20 + seed) == coefficient(series, (10**20 + seed,))
        assert function(seed) == fraction(function.constituent(seed)(seed))


def test_reciprocity(trials):
    for seed in trials(30):
        shape = random_shape(Random(seed))
        function, inside = ehrhart(shape), ehrhart(interior(shape))
        for t in (1, 2, 3):
            assert (-1) ** function.degree * function(-t) == inside(t) == listed(interior(shape), t), seed
        assert (-1) ** function.degree * function(-(10**30)) == inside(10**30)


def test_the_series_from_counts_is_that_of_the_cone(trials, monkeypatch):
    for seed in trials(40):
        shape, found = random_shape(Random(seed), open_sides=seed % 2), []
        for most_counts in (300, 0):
            monkeypatch.setattr(graded_cones, "_MOST_COUNTS", most_counts)
            one_cell.cell_terms.cache_clear()
            series = substitute(ehrhart_series(shape), ((1 if seed % 3 else -2,),))
            found.append(Series(1, series.side, series.terms))
        assert are_equal(*found), seed
        assert coefficient(found[0], (3 if seed % 3 else -6,)) == listed(shape, 3), seed


def test_the_period_is_the_least(trials):
    for seed in trials(30):
        function = ehrhart(random_shape(Random(seed), open_sides=seed % 2))
        cycle, order = function.stride * function.tail.cycle, function.degree + 1
        if cycle <= 24:
            differences = (
                (p, sum((-1) ** j * comb(order, j) * function(t + j * p) for j in range(order + 1)))
                for p in range(1, cycle + 1)
                for t in range(cycle * order)
            )
            assert period(function) == min(set(range(1, cycle + 1)) - {p for p, value in differences if value}), seed


@pytest.mark.parametrize("size", [6, 10**9 + 7, 2**40])
def test_a_period_may_collapse(size):
    """The triangles of McAllister and Woods have a vertex of any denominator, and a polynomial as their function."""
    function = ehrhart(hull((0, 0), (1, Fraction(size - 1, size)), (size, 0)))
    assert period(function) == 1
    assert are_same_function(function, ehrhart(hull((0, 0), (size - 1, 0), (0, 1))))


def test_the_series_proves_a_period_as_the_residues_do(monkeypatch):
    shapes = [hull((0, 0), (1, Fraction(n - 1, n)), (n, Fraction(0)), (0, Fraction(-1, 2))) for n in (3, 4)]
    expected = [period(ehrhart(shape)) for shape in shapes]
    monkeypatch.setattr(growth, "_MOST_RESIDUES", 0)
    assert [period(ehrhart(shape)) for shape in shapes] == expected


def test_a_long_period_evaluates_at_once():
    a, b, c = 10**9 + 7, 10**9 + 9, 998244353
    shape = Polyhedron(3, (*identity_map(3), (1, -a, -b, -c)))
    function, t = ehrhart(shape), 10**40 + 1
    assert function(t) == count_points(3, dilate(shape, t).inequalities) == coefficient(ehrhart_series(shape), (t,))
    assert period(function) == a * b * c
    assert formula_to_sympy(function, [Symbol("t")]).subs("t", t) == function(t)


def test_equal_functions_of_different_polytopes():
    q = 10**12 + 39
    segment = hull((0,), (Fraction(1, q),))
    assert are_same_function(ehrhart(segment), ehrhart(hull((5, 5), (5 - Fraction(1, q), 5 + Fraction(3, q)))))
    assert not are_same_function(ehrhart(segment), ehrhart(hull((Fraction(1, q),), (Fraction(2, q),))))


def test_birkhoff_polytope():
    sums = [
        (-1, *(int(cell[axis] == line) for cell in product(range(4), repeat=2))) for axis in (0, 1) for line in range(4)
    ]
    expected = "(1 + 14x + 87x^2 + 148x^3 + 87x^4 + 14x^5 + x^6) / (1 - x)^10"
    assert series_text(ehrhart_series(Polyhedron(16, identity_map(16), tuple(sums)))) == expected


def test_volume_is_the_leading_coefficient(trials):
    for seed in trials(40):
        chance = Random(seed)
        shape = random_shape(chance)
        assert volume(shape) == fraction(ehrhart(shape).constituent(0)[shape.dimension]), seed


def test_volumes_with_many_vertices_or_many_facets():
    cube = [*identity_map(8), *((3, *(-2 * x for x in row[1:])) for row in identity_map(8))]
    assert volume(Polyhedron(8, tuple(cube))) == Fraction(3, 2) ** 8
    assert volume(Polyhedron(5, tuple((1, *signs) for signs in product((1, -1), repeat=5)))) == Fraction(
        32, factorial(5)
    )


def test_shapes_that_are_empty_flat_or_unbounded():
    empty, quadrant = Polyhedron(1, ((0, 1),), (), ((0, -1),)), Polyhedron(2, identity_map(2))
    assert (ehrhart(empty)(5), period(ehrhart(empty)), series_text(ehrhart_series(empty))) == (0, 1, "0")
    assert (volume(empty), vertex_list(empty), listed(empty, 0)) == (0, [], 0)
    assert (volume(quadrant), vertex_list(quadrant), vertex_list(Polyhedron(2, ((0, 1, 0),)))) == (None, [(0, 0)], [])
    assert vertex_list(dilate(hull((1,), (3,)), Fraction(-1, 2))) == [(Fraction(-3, 2),), (Fraction(-1, 2),)]
    with pytest.raises(InputError, match="unbounded"):
        ehrhart(quadrant)
