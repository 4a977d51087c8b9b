"""Each proof that a series is zero, on series that are and on series that nearly are."""

from random import Random

import pytest
from random_polytopes import brute_points, random_polytope, unimodular_map
from random_series import polytope_series, random_form, random_series
from scripts import run

from lps.cells.cell import Cell
from lps.control import Work, configured
from lps.linear import apply, compose, negated, plus, unit
from lps.series import vanishing
from lps.series.arithmetic import product, total
from lps.series.cancellation import cones_cancel, merged
from lps.series.equality import are_equal
from lps.series.from_cells import series_of_cells
from lps.series.series import Series, from_factors, monomial
from lps.series.substitution import substitute


def halves(dimension, rows, cut):
    beyond = plus(negated(cut), unit(dimension + 1, 0, -1))
    return total([polytope_series(dimension, [*rows, side]) for side in (cut, beyond)])


@pytest.mark.parametrize("proof", ["any", "common denominator", "sum of the squares"])
def test_distributive_law(trials, monkeypatch, proof):
    if proof != "any":
        monkeypatch.setattr(vanishing, "_has_nonzero_residue", lambda *_: False)
        monkeypatch.setattr(vanishing, "_STEPS_FOR_A_PAIR", 10**6 if proof == "common denominator" else 0)
    with configured(work=Work()) as settings:
        for seed in trials(12):
            chance = Random(seed)
            form = random_form(chance, chance.randint(1, 2))
            series, _ = random_series(chance, form)
            same = product(
                total([series, product(from_factors(-1, form, {}), series)]), from_factors(1, (), {form: -1})
            )
            assert are_equal(series, same), seed
            assert not are_equal(series, total([same, monomial((10**30,) * len(form))])), seed
    assert proof == "any" or any(method.startswith(proof) for method in settings.work.methods)


@pytest.mark.parametrize("bounded", [True, False])
def test_a_large_polyhedron_is_the_sum_of_its_halves(bounded):
    rows = [(0, 1, 0), (0, 0, 1), (10**25, -(10**6 + 3), -(10**5 + 19) if bounded else 7)]
    whole, parts = polytope_series(2, rows), halves(2, rows, (5, 1009, -997))
    assert are_equal(whole, parts)
    assert are_equal(substitute(whole, ((3, 1),)), substitute(parts, ((3, 1),)))
    assert are_equal(Series(2, whole.side, whole.terms), parts)
    assert not are_equal(whole, total([parts, monomial((10**9, 10**9))]))


def test_cones_cancel_only_where_the_cells_do(trials):
    proved = 0
    for seed in trials(60):
        chance = Random(seed)
        dimension = chance.randint(2, 3)
        rows, cut = random_polytope(chance, dimension), tuple(chance.randint(-5, 5) for _ in range(dimension + 1))
        error = chance.randint(0, 1)
        beyond = plus(negated(cut), unit(dimension + 1, 0, -1 - error))
        grading = ((0, *(100**axis for axis in range(dimension))),)
        cells = []
        for weight, sides in ((1, rows), (-1, (*rows, cut)), (-1, (*rows, beyond))):
            change = unimodular_map(chance, dimension, 2**63)
            cells.append(
                (weight, Cell(dimension, compose(sides, change, dimension), compose(grading, change, dimension)))
            )
        series = series_of_cells(1, cells)
        if series.cells and not series.fractions and cones_cancel(series.cells):
            proved += 1
            assert not error or all(apply([cut], x) != (-1,) for x in brute_points(dimension, rows)), seed
    assert proved


def test_copies_of_a_cell_meet_and_shifted_ones_do_not():
    rows, mapping = ((0, 1, 0), (0, 0, 1), (100, -3, -7), (20, -1, 1)), ((0, 1, 1),)
    change = unimodular_map(Random(1), 2, 2**63)
    cell, copy = Cell(2, rows, mapping), Cell(2, compose(rows[::-1], change, 2), compose(mapping, change, 2))
    shifted = cell._replace(mapping=((1, 1, 1),))
    assert merged({cell: 1, copy: 2, shifted: -3}) == {cell: 3, shifted: -3}


def test_hadamard_product_of_semigroups():
    script = "A = semigroup(1000003, 2000029, 3500017); B = semigroup(1234577, 7654337)\n"
    assert run(script + "hadamard(gf(A), gf(B)) == gf(A & B)") == ["true"]


def test_exponents_that_agree_modulo_the_prime_are_told_apart():
    far = from_factors(1, (2**61 - 2,), {(1,): -1})
    assert not are_equal(total([far, monomial((3,))]), total([from_factors(1, (), {(1,): -1}), monomial((3,))]))


def test_products_are_compared_without_multiplying_out():
    huge = 10**12 + 1
    assert are_equal(from_factors(1, (), {(2,): huge}), from_factors(-1, (2 * huge,), {(-2,): huge}))
    assert not are_equal(from_factors(1, (), {(2,): huge}), from_factors(1, (2 * huge,), {(-2,): huge}))
