"""The walks down the faces of a cone: each against its twin, against another method, and on several threads."""

from fractions import Fraction
from itertools import product
from math import comb, factorial
from random import Random

import pytest

from lps.control import Budget, configured
from lps.kernel.faces import descent, face_counts, half_open, incidence
from lps.kernel.native import compiled
from lps.linear import dot, identity_map, negated, rank, unit
from lps.polyhedra import vertices
from lps.polyhedra.geometry import faces, lattice_hull, volume
from lps.polyhedra.geometry.frames import frame_of
from lps.polyhedra.polyhedron import Polyhedron
from lps.polyhedra.vertices import cone_generators, from_generators, generators
from lps.series import graded_cones
from lps.series.rational.univariate import covering, pole_orders

needs_kernel = pytest.mark.skipif(compiled("faces") is None, reason="the C++ kernel is not in use")


def random_cone(chance, size, count, radius, heights=(1, 1, 2, 3)):
    """The extreme rays and the facets of a pointed cone of full dimension. Small entries make it degenerate."""
    while True:
        rays = [(chance.choice(heights), *(chance.randint(-radius, radius) for _ in range(size))) for _ in range(count)]
        if rank(rays) > size:
            facets, _ = cone_generators(size + 1, rays)
            return cone_generators(size + 1, facets)[0], facets


@needs_kernel
def test_the_walks_agree_with_their_twins(trials):
    native = compiled("faces")
    for seed in trials(60):
        chance = Random(seed)
        size, radius = chance.randint(0, 4), chance.choice((1, 1, 2, 2**31, 2**70))
        rays, facets = random_cone(chance, size, size + chance.randint(1, 5), radius)
        assert native.face_counts(rays, facets, 2) == face_counts.face_counts(rays, facets, 1)
        rows = [*facets, *(tuple(map(sum, zip(*chance.choices(facets, k=2), strict=True))) for _ in range(4))]
        chance.shuffle(rows)
        assert native.extreme_rows(rows, rays, size + 1) == incidence.extreme_rows(rows, rays, size + 1)
        assert native.primitive_values(rows, rays) == incidence.primitive_values(rows, rays)
        places = [[chance.randint(-radius, radius) for _ in range(2)] for _ in rays]
        summand = ([chance.randint(1, 3) for _ in rays], places, [(2, 1), (0, 0), (0, 3)])
        for most in (5, 100):
            sums = native.simplex_sums(rays, facets, *summand, most, 2)
            assert sums == descent.simplex_sums(rays, facets, *summand, most, 1)
            assert (sums is None) == (most == 5)
        if radius < 3 or size > 1:
            towards = [chance.randint(-1, 1) for _ in range(size + 1)]
            fractions = native.half_open_numerators(rays, facets, towards, Budget(), 2)
            assert fractions == half_open.half_open_numerators(rays, facets, towards, Budget(), 1)


@needs_kernel
def test_the_double_description_of_many_rays_agrees_with_its_twin(on_both_kernels, trials):
    for seed in trials(1):
        chance = Random(seed)
        points = [(1, *(chance.randint(0, 1 + seed % 2) for _ in range(8))) for _ in range(28)]
        with configured(jobs=3):
            facets, _ = on_both_kernels(lambda: vertices.extreme_rays(9, sorted(points)))  # noqa: B023
        assert len(facets) > 256


def test_a_cut_polytope_resumes_from_its_generators(kernel, trials):
    for seed in trials(6):
        chance = Random(seed)
        points = [(1, *(chance.randint(-3, 3) for _ in range(4)), 0) for _ in range(12)]
        whole = from_generators(5, [(*point[:-1], seed % 2 * sum(point)) for point in points])
        cut, level = (tuple(chance.randint(-2, 2) for _ in range(6)) for _ in range(2))
        part = Polyhedron(5, (*whole.inequalities, cut), whole.equations + (level,) * (seed % 3 == 0))
        rows = vertices.homogenised(part)
        if len(whole.inequalities) >= 24:
            assert vertices.remembered(6, rows, part.equations) is not None
        assert vertices.remembered(6, rows) is None
        assert cone_generators(6, rows, part.equations) == vertices.extreme_rays(6, sorted(rows), part.equations)


def test_descent_agrees_with_the_cones_at_the_vertices(monkeypatch, trials):
    for seed in trials(15):
        chance = Random(seed)
        size = chance.randint(2, 5)
        cuts = [(chance.randint(5, 9), *(chance.randint(-1, 3) for _ in range(size))) for _ in range(3)]
        shape = Polyhedron(size, (*identity_map(size), (7,) + (-1,) * size, *cuts))
        by_descent = volume.volume(shape)
        with monkeypatch.context() as patch:
            patch.setattr(volume, "_LONG_DENOMINATOR", 0)
            assert volume.volume(shape) == by_descent > 0


def test_a_triangulation_agrees_with_counts(kernel, trials):
    for seed in trials(25):
        chance = Random(seed)
        size = chance.randint(1, 3)
        rays, facets = random_cone(chance, size, size + 3, 2, (1, 1, 2))
        seen_from = (1, *(chance.randint(-3, 3) for _ in range(size)))
        strict = facets if seed % 5 == 0 else tuple(facet for facet in facets if dot(facet, seen_from) < 0)
        frame = frame_of(Polyhedron(size, tuple(facet for facet in facets if facet not in strict), (), strict))
        powers = covering(pole_orders({max(ray[0] for ray in rays): size + 1}))
        assert graded_cones._by_triangulation(frame, powers, Budget()) == graded_cones._by_counts(
            frame.shape, powers, []
        )


def test_both_ways_to_an_integer_hull_agree(trials):
    for seed in trials(20):
        chance = Random(seed)
        size = chance.randint(1, 4)
        _, facets = random_cone(chance, size, size + 3, 7, (2, 3))
        listed = lattice_hull._listed(size, facets, Budget())
        corners = generators(from_generators(size, [(1, *point) for point in listed])).vertices
        assert sorted(lattice_hull._optimised(size, facets, (), Budget())) == [corner[1:] for corner in corners]


@needs_kernel
@pytest.mark.parametrize("jobs", [1, 3])
def test_a_hypersimplex_on_threads(jobs):
    """Its volume is an Eulerian number, and its faces are smaller hypersimplices."""
    cube = [row for form in identity_map(10) for row in (form, (1, *negated(form[1:])))]
    shape = Polyhedron(10, tuple(cube), ((-4,) + (1,) * 10,))
    above = [sum(comb(10, k + 1) * comb(9 - k, ones) for ones in range(4) if 0 < 4 - ones <= k) for k in range(1, 10)]
    with configured(jobs=jobs):
        assert volume.relative_volume(shape) == Fraction(88234, factorial(9))
        assert faces.f_vector(shape) == (comb(10, 4), *above)
        assert graded_cones._by_triangulation(frame_of(shape), {1: 10}, Budget())(1) == 88234


def test_a_parallelotope_is_not_expanded():
    forms = [tuple(int(j in (i, i + 1)) * (1 + (i == j)) for j in range(40)) for i in range(40)]
    shape = Polyhedron(40, tuple(row for form in forms for row in ((0, *form), (1, *negated(form)))))
    assert volume.volume(shape) == Fraction(1, 2**40)
    assert faces.f_vector(shape) == tuple(comb(40, k) * 2 ** (40 - k) for k in range(41))
    assert faces.rays(shape, None) == ()


def test_the_facets_of_a_cross_polytope():
    shape = from_generators(7, [(1, *unit(7, axis, sign)) for axis in range(7) for sign in (1, -1)])
    assert faces.facets(shape) == tuple((1, *signs) for signs in product((-1, 1), repeat=7))
