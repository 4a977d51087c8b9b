"""Coefficients of sums, products, Hadamard products and substitutions, against brute force."""

from collections import Counter
from fractions import Fraction
from itertools import product as grid
from math import comb
from random import Random

import pytest
from random_polytopes import WORD_EDGES, brute_points, disguised, random_polytope
from random_series import REACH, polytope_series, probes, random_form, random_series

from lps.errors import InputError, LimitError
from lps.linear import dot, negated, plus
from lps.series.arithmetic import power, product, total
from lps.series.coefficients import coefficient
from lps.series.equality import are_equal
from lps.series.hadamard import hadamard
from lps.series.series import Series, constant, from_factors, monomial, term_count
from lps.series.simplification import simplify
from lps.series.substitution import substitute

BIG = 10**20 + 39


def geometric(*steps):
    return from_factors(1, (), {(step,): -times for step, times in Counter(steps).items()})


def as_cell_sum(series):
    """The same series, with its cells decomposed."""
    return Series(series.dimension, series.side, series.terms)


def check(chance, series, values, *forms):
    for point in probes(chance, values, *forms):
        assert coefficient(series, point) == values[point], point
    for variant in (as_cell_sum(series), simplify(series, 3000)):
        for point in probes(chance, values, *forms, number=1):
            assert coefficient(variant, point) == values[point], point


def test_coefficients(trials):
    for seed in trials(60):
        chance = Random(seed)
        form = random_form(chance, chance.randint(1, 3))
        check(chance, *random_series(chance, form), form)


def test_hadamard_products_on_any_two_sides(trials):
    for seed in trials(60):
        chance = Random(seed)
        first = random_form(chance, chance.randint(1, 2))
        second = first if seed % 3 else random_form(chance, len(first))
        (left, a), (right, b) = random_series(chance, first), random_series(chance, second)
        check(chance, hadamard(left, right), Counter({m: a[m] * b[m] for m in a}), first, second)


def test_products(trials):
    for seed in trials(40):
        chance = Random(seed)
        form = random_form(chance, chance.randint(1, 2))
        (left, a), (right, b) = random_series(chance, form), random_series(chance, form)
        lowest = min(0, *(dot(form, m) for m in [*a, *b, form]))
        values = Counter()
        for m, n in grid(a, b):
            if dot(form, plus(m, n)) <= REACH + lowest:
                values[plus(m, n)] += a[m] * b[n]
        result = product(left, right)
        for point in probes(chance, values, form):
            if dot(form, point) <= REACH + lowest:
                assert coefficient(result, point) == values[point], seed


def test_substitutions_through_poles(trials):
    for seed in trials(60):
        chance = Random(seed)
        form = random_form(chance, chance.randint(1, 3))
        series, values = random_series(chance, form)
        matrix = (form, *(tuple(chance.randint(-1, 1) for _ in form) for _ in range(chance.randint(0, 1))))
        moved = Counter()
        for point, value in values.items():
            moved[tuple(dot(row, point) for row in matrix)] += value
        check(chance, substitute(as_cell_sum(series) if seed % 2 else series, matrix), moved, (1, 0)[: len(matrix)])


def test_hadamard_product_of_sets_is_their_intersection(trials):
    for seed in trials(25):
        chance = Random(seed)
        dimension, size = chance.randint(1, 3), chance.choice((1, *WORD_EDGES))
        first, second = random_polytope(chance, dimension), random_polytope(chance, dimension)
        rows = disguised(chance, dimension, first + second, size)
        left, right = polytope_series(dimension, rows[: len(first)]), polytope_series(dimension, rows[len(first) :])
        both = hadamard(left, right)
        assert are_equal(both, polytope_series(dimension, rows)), seed
        assert are_equal(both, left) == (brute_points(dimension, first + second) == brute_points(dimension, first))


def test_often_repeated_factors_cost_no_dimension():
    both = hadamard(geometric(*[1] * 40), geometric(*[2] * 30))
    assert coefficient(both, (2 * BIG,)) == comb(2 * BIG + 39, 39) * comb(BIG + 29, 29)
    assert coefficient(both, (2 * BIG + 1,)) == 0
    plane = from_factors(1, (), {(1, 0): -20, (0, 1): -20, (1, 1): -5})
    assert coefficient(plane, (30, 40)) == sum(comb(k + 4, 4) * comb(49 - k, 19) * comb(59 - k, 19) for k in range(31))


def test_many_small_factors_cost_no_dimension():
    partitions = [1] + [0] * 3000
    for part in range(1, 41):
        for n in range(part, 3001):
            partitions[n] += partitions[n - part]
        if part == 5:
            few = partitions[3000]
    assert coefficient(geometric(*range(1, 41)), (3000,)) == partitions[3000]
    backwards = geometric(*range(-5, 0))
    assert coefficient(hadamard(backwards, backwards), (-3000,)) == few**2


def test_halving_agrees_with_counting_a_fibre():
    small = geometric(2, 3, 5, 7)
    in_the_plane = substitute(small, ((1,), (0,)))
    assert coefficient(small, (BIG,)) == coefficient(in_the_plane, (BIG, 0)) > 0


def test_powers():
    triangle = polytope_series(2, [(0, 1, 0), (0, 0, 1), (BIG, -1, -1)])
    assert coefficient(power(triangle, 4), (5, 6)) == comb(8, 3) * comb(9, 3)
    assert coefficient(power(total([constant(1), monomial((1,))]), 100), (40,)) == comb(100, 40)
    assert are_equal(power(from_factors(-1, (1,), {}), BIG), from_factors(-1, (BIG,), {}))
    assert are_equal(power(triangle, 0), constant(1))
    assert term_count(power(constant(0), BIG)) == 0
    for base in (constant(Fraction(1, 2)), total([constant(1), monomial((1,))]), total([monomial((1,))] * 2)):
        with pytest.raises(LimitError):
            power(base, BIG)


def test_series_on_opposite_sides_do_not_mix():
    forwards, backwards = geometric(1), geometric(-1)
    for operation in (lambda: total([forwards, backwards]), lambda: product(forwards, backwards)):
        with pytest.raises(InputError, match="opposite sides"):
            operation()
    with pytest.raises(InputError, match="opposite sides"):
        geometric(1, -2)
    assert not are_equal(forwards, product(from_factors(-1, (-1,), {}), backwards))
    assert are_equal(hadamard(forwards, backwards), constant(1))


@pytest.mark.parametrize("step", [(1,), (BIG,), (2, -3)])
def test_a_pole_that_cancels_takes_no_side(step):
    finite = from_factors(1, (), {step: -1, plus(step, step): 1})
    mixed = total([as_cell_sum(finite), from_factors(1, (), {negated(step): -1})])
    assert [coefficient(mixed, m) for m in (negated(step), step, plus(step, step))] == [1, 1, 0]


def test_a_pole_away_from_one_keeps_its_side():
    alternating = from_factors(1, (), {(1, 0): 1, (2, 0): -1, (0, 1): -1})
    with pytest.raises(InputError, match="opposite sides"):
        total([alternating, from_factors(1, (), {(-1, 0): -1})])
    with pytest.raises(InputError, match="infinite"):
        substitute(alternating, ((0, 1),))


def test_substitution_refuses_infinite_sums_only():
    quadrant = from_factors(1, (), {(1, 0): -1, (0, 1): -1})
    for matrix in (((1, -1),), ((1, 0),)):
        with pytest.raises(InputError, match="infinite"):
            substitute(quadrant, matrix)
    strip = total([quadrant, product(from_factors(-1, (0, BIG), {}), quadrant)])
    assert are_equal(substitute(strip, ((1, 0),)), from_factors(BIG, (), {(1,): -1}))


def test_dimensions_must_agree():
    for operation in (lambda: total([monomial((1,)), monomial((1, 2))]), lambda: substitute(monomial((1,)), ((1, 1),))):
        with pytest.raises(InputError, match="dimensions differ"):
            operation()
