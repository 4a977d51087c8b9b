"""Values and polynomial sums, against brute force and against SymPy's lowest terms."""

from fractions import Fraction
from itertools import product as grid
from math import comb, prod
from random import Random

import pytest
import sympy
from random_polytopes import brute_points, random_polytope
from random_series import fraction_series, polytope_series, random_form

from lps.cells.cell import Cell
from lps.errors import InputError, LimitError
from lps.linear import identity_map
from lps.series import one_cell
from lps.series.arithmetic import product, total
from lps.series.coefficients import coefficient
from lps.series.evaluation import evaluate
from lps.series.moments import polynomial_sum
from lps.series.series import from_factors
from lps.series.substitution import substitute
from lps.series.writing.export import series_to_sympy
from lps.sets.sizes import count_cells

COORDINATES = [1, 1, -1, 0, 2, Fraction(1, 2), -2, 4, Fraction(2, 3), Fraction(3, 2)]


@pytest.fixture
def cones_only(monkeypatch):
    """Small polytopes are decomposed as large ones are."""
    monkeypatch.setattr(one_cell, "_MOST_LISTED", 0)
    one_cell.cell_terms.cache_clear()


def test_values_of_polytopes(trials, cones_only):
    for seed in trials(120):
        chance = Random(seed)
        dimension = chance.randint(1, 3)
        rows, at = random_polytope(chance, dimension), [chance.choice(COORDINATES) for _ in range(dimension)]
        try:
            expected = sum(
                prod(Fraction(a) ** n for a, n in zip(at, m, strict=True)) for m in brute_points(dimension, rows)
            )
        except ZeroDivisionError:
            with pytest.raises(InputError, match="pole"):
                evaluate(polytope_series(dimension, rows), at)
        else:
            assert evaluate(polytope_series(dimension, rows), at) == expected, seed


def test_a_pole_is_one_of_the_function_in_lowest_terms(trials):
    for seed in trials(40):
        chance = Random(seed)
        form = random_form(chance, chance.randint(1, 2))
        series = total([fraction_series(chance, form, 2)[0] for _ in range(chance.randint(1, 2))])
        for step in sorted(series.side)[: chance.randint(0, 2)]:
            series = product(series, from_factors(1, (), {step: 1}))
        symbols = sympy.symbols("a b")[: len(form)]
        above, below = sympy.fraction(sympy.cancel(series_to_sympy(series, symbols)))
        for _ in range(4):
            at = [chance.choice(COORDINATES[:6]) for _ in form]
            place = dict(zip(symbols, map(sympy.Rational, at), strict=True))
            if below.subs(place) == 0:
                with pytest.raises(InputError, match="pole"):
                    evaluate(series, at)
            else:
                assert evaluate(series, at) == above.subs(place) / below.subs(place), seed


@pytest.mark.parametrize(
    ("powers", "at"),
    [
        ({(1, 0): 1, (0, 1): -1}, (1, 1)),
        ({(1, -1): -1}, (0, 0)),
        ({(1, -1): 1, (2, -2): -1}, (0, 0)),
        ({(2,): -1}, (-1,)),
    ],
)
def test_a_limit_along_one_curve_is_no_value(powers, at):
    with pytest.raises(InputError, match="pole"):
        evaluate(from_factors(1, (), powers), at)


def test_huge_exponents():
    n = 10**30
    diagonal = polytope_series(2, [(0, 1, 0), (n, -1, 0), (0, 1, -1), (0, -1, 1)])
    assert evaluate(diagonal, (Fraction(6, 35), Fraction(35, 6))) == n + 1
    assert evaluate(diagonal, (-1, 1)) == evaluate(diagonal, (0, 7)) == 1
    with pytest.raises(LimitError):
        evaluate(diagonal, (2, 1))


def test_polynomial_sums(trials, cones_only):
    for seed in trials(40):
        chance = Random(seed)
        dimension = chance.randint(1, 3)
        rows = random_polytope(chance, dimension)
        exponents = [tuple(chance.randint(0, 1 + seed % 3) for _ in range(dimension)) for _ in range(3)]
        polynomial = {exponent: Fraction(chance.randint(-5, 5), 3) for exponent in exponents}
        expected = sum(c * prod(map(pow, m, e)) for m in brute_points(dimension, rows) for e, c in polynomial.items())
        assert polynomial_sum(dimension, [(1, Cell(dimension, rows, identity_map(dimension)))], polynomial) == expected


@pytest.mark.parametrize("dimension", [1, 2, 3])
def test_sums_of_dense_polynomials(cones_only, dimension):
    chance = Random(dimension)
    rows = (*identity_map(dimension), (7, *(-2, -3, -1)[:dimension]))
    exponents = [e for e in grid(range(11), repeat=dimension) if sum(e) in (3, 10)]
    polynomial = {exponent: Fraction(chance.randint(-5, 5), 3) for exponent in exponents}
    expected = sum(c * prod(map(pow, m, e)) for m in brute_points(dimension, rows, 7) for e, c in polynomial.items())
    assert polynomial_sum(dimension, [(1, Cell(dimension, rows, identity_map(dimension)))], polynomial) == expected


def test_boxes_of_many_sides_are_products():
    n, size = 10**20, 30
    rows = (*identity_map(size), *((n, *(-entry for entry in row[1:])) for row in identity_map(size)))
    cube, monomial = [(1, Cell(size, rows, identity_map(size)))], {(2, 1) + (0,) * (size - 2): Fraction(12)}
    assert polynomial_sum(size, cube, monomial) == n * n * (2 * n + 1) * (n + 1) ** size
    assert coefficient(substitute(polytope_series(size, rows), ((1,) * size,)), (n,)) == comb(n + size - 1, size - 1)


def test_infinite_cells_may_add_up_to_a_finite_set():
    def wedge(start):
        return Cell(2, ((0, 0, 1), (0, 1, -1), (-start, 1, 0)), identity_map(2))

    assert count_cells(2, [(1, wedge(0))]) is None
    assert count_cells(2, [(1, wedge(0)), (-1, wedge(100))]) == 5050
    assert polynomial_sum(2, [(1, wedge(0)), (-1, wedge(100))], {(1, 0): Fraction(1)}) == 333300
