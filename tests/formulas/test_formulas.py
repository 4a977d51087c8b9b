"""Formulas at their edges. The campaign's families compare random ones with loops."""

import math
from fractions import Fraction
from itertools import product
from random import Random

import pytest
from campaign.families import FAMILIES, generated, report

import lps
from lps.formulas import cones, equality, growth
from lps.formulas.steps.forms import Form, combination, cycle_of, floor_of, inequality, relaxed
from lps.formulas.steps.regions import Lifting
from lps.formulas.steps.terms import Terms
from lps.kernel.cones import constant_terms, moving_cones
from lps.kernel.native import compiled
from lps.linear import apply, unit


def random_form(chance, depth):
    """A form in two variables with nested floors, and its value by plain arithmetic."""
    row = tuple(chance.randint(-7, 7) for _ in range(3))
    parts = [(chance.randint(-3, 3), chance.randint(1, 6), *random_form(chance, depth - 1)) for _ in range(depth)]
    form = combination(Form(row), [(factor, floor_of(inner, divisor)) for factor, divisor, inner, _ in parts])
    return form, lambda x: apply([row], x)[0] + sum(factor * (at(x) // divisor) for factor, divisor, _, at in parts)


def test_floors_keep_their_values_in_normal_form(trials):
    for seed in trials(150):
        form, at = random_form(Random(seed), seed % 3)
        (line, error), cycle = relaxed(form), cycle_of([form])
        for x in product(range(-5, 6, 2), range(-3, 4)):
            assert form.at((1, *x)) == at(x), seed
            assert (inequality(form).at((1, *x)) >= 0) == (at(x) >= 0), seed
            assert abs(at(x) - line[0] - line[1] * x[0] - line[2] * x[1]) <= error, seed
            assert at((x[0] + cycle, x[1])) - at(x) == cycle * line[1], seed


def random_rows(chance, dimension, size=3):
    """A box and some more rows, in two parameters."""
    sides = [(4, chance.randint(0, 1), 0, *unit(dimension, k, sign)) for k in range(dimension) for sign in (1, -1)]
    return (*sides, *(tuple(chance.randint(-size, size) for _ in range(3 + dimension)) for _ in range(2)))


def test_cones_count_on_walls_and_off_them(trials, kernel):
    for seed in trials(12):
        dimension = 1 + seed % 3
        rows = random_rows(Random(seed), dimension)
        terms = Terms(2, (), cones.polytope_terms(Lifting(2, ()), dimension, rows, cones.ONE))
        for p in product((-5, -4, -1, 0), (-1, 0, 2)):
            box = product(range(-4, 5), repeat=dimension)
            assert terms.at(p) == sum(min(apply(rows, (*p, *z))) >= 0 for z in box), seed


def test_the_kernel_agrees_with_its_twin_on_long_numbers(trials):
    if (native := compiled("moving")) is None:
        pytest.skip("the C++ kernel is not in use")
    for seed in trials(6):
        rows, counts = random_rows(Random(seed), 2, 2 ** (5 + 14 * seed % 80)), []
        for twin, jobs in ((moving_cones, 1), (native, 2)):
            bases, order = twin.possible_bases(2, 2, rows, 10**6)
            vertices = twin.moving_vertices(2, 2, rows, bases, order, 10**6, jobs)
            terms = Terms(2, (), cones.vertex_terms(Lifting(2, ()), vertices, (1, 2**200), cones.ONE))
            arguments = (vertices, (1, 2**200), constant_terms.scaled_cumulants(2), jobs)
            assert native.constant_terms(*arguments) == constant_terms.constant_terms(*arguments), seed
            counts.append([terms.at((a, b)) for a in (0, 10**30) for b in (-3, 10**29)])
            assert twin.possible_bases(2, 2, rows, len(bases) - 1) is None
            assert twin.moving_vertices(2, 2, rows, bases, order, len(bases) - 1, jobs) is None
        assert counts[0] == counts[1], seed


COINS = "F = formula(count({ x in N^3 : dot([4, 6, 9], x) == n }) for n in N)\n"


@pytest.mark.parametrize(
    ("script", "value"),
    [
        ("sum(count({ (i, j) : 0 <= j <= i < k }) for k in 1..10^9)", math.comb(10**9 + 2, 3)),
        ("sum([count(1..k), k] for k in 1..10^9)", [math.comb(10**9 + 1, 2)] * 2),
        ("sum(count(N + k) for k in 1..10^9)", math.inf),
        ("mean(count(1..k) for k in 1..10^9 - 1)", 10**9 // 2),
        ("sum(ehrhart(0..1)(t) for t in -1001..1001)", 2003),
        ("sum(count({ x in 1..9 : k * x <= 9 }) for k in 1..2500)", 23),
        ("{ n in 0..9 : sum(x for x in semigroup(2, 3) & 0..4 if x <= n) == 5 } == {3}", True),
        ("{ n for n in 0..9 if count(1..n) == 4 } == {4}", True),
        ("max({ n : max(x + n for x in 1..300) <= 500 })", 200),
        ("formula(sum(x for x in 0..n if 0 <= x <= 5) for n in N)(9)", 15),
        ("formula(min(abs(x - n) for x in 5 * (0..10^6)) for n in Z)(-8)", 8),
        ("formula(max(x / 2 for x in 0..n) for n in N)(4)", 2),
        ("formula(k * n for k in [2, 5, 2] for n in N)(2, 7)", 14),
        ("formula(count({ x in N : x <= n })^2 for n in N) == formula(n + 1 for n in N)^2", True),
        ("formula(count(N + n) for n in Z) == infinity", True),
        ("formula(-count({ x in N : x <= 2 or n > 0 })^2 for n in Z)(1)", -math.inf),
        ("formula(if n > 0 then infinity else -count(N) for n in Z)(0)", -math.inf),
        ("formula(n for n in N) == formula(n for (n, m) in N^2)", False),
        ("[formula(count(1..k * n) for n in N)(3) for k in 1..2]", [3, 6]),
        ("sum(formula(count(1..n + k) for n in N)(3) for k in 1..300)", 900 + 45150),
        (COINS + "formula(F(max(n, 4)) for n in Z)(-3)", 1),
        (COINS + "formula(F(n / 2) for n in 2 * N)(24)", 2),
        (COINS + "[degree(F), period(F), coefficient(F, 2) * 432]", [2, 36, 1]),
        ("F = formula(floor(n / 2) for n in 2 * N + 1); [degree(F), period(F), coefficient(F, 0) * 2]", [1, 1, -1]),
        ("degree(formula(max(5 - n, 0) for n in N))", -1),
        ("period(formula(n mod 3 for n in semigroup(101, 103)))", 3),
    ],
)
def test_value(script, value):
    assert lps.evaluate(script) == value


@pytest.mark.parametrize(
    ("script", "words"),
    [
        ("formula(min(x + y + z for (x, y, z) in N^3 if 6x + 9y + 20z == n) for n in N + 38)", "empty for n = 43"),
        ("formula(n for n in N)(-1)", r"domain .* \{ n : n >= 0 \}"),
        ("formula(n for n in N)(1, 2)", "takes 1 argument"),
        (COINS + "formula(F(m - 1) for m in N)", "m = 0 is outside the domain"),
        (COINS + "formula(F(m / 2) for m in N)", "not whole"),
        ("formula(sum(x for x in N + n) for n in N)", "infinite set"),
        ("formula(count(N + n) - count(N) for n in N)", "infinity minus infinity"),
        ("formula(n * count(N + n) for n in N)", "infinite"),
        ("formula([n, n] for n in N)", "must be a number"),
        ("formula(3)", "needs a `for`"),
        ("terms(gf(formula(n for n in Z)))", "holds a line"),
        ("degree(formula(n for n in 0..9))", "bounded above"),
        ("degree(formula(n for (n, m) in N^2))", "one parameter"),
        ("limit(formula(n * (n mod 2) for n in N), formula(n for n in N))", "disagree"),
        ("limit(formula(n for n in N), formula(n mod 2 for n in N))", "is 0 on a residue class"),
    ],
)
def test_error(script, words):
    with pytest.raises(lps.InputError, match=words):
        lps.evaluate(script)


def test_the_ehrhart_function_of_a_union_points_to_formula():
    with pytest.raises(lps.InputError) as caught:
        lps.evaluate("ehrhart(0..1 | 3..4)")
    assert "formula(" in caught.value.remedy and "hull" not in caught.value.remedy


def test_a_formula_too_large_to_hold(monkeypatch):
    monkeypatch.setattr(cones, "MAX_FORMULA_TERMS", 5)
    with pytest.raises(lps.LimitError, match="terms"):
        lps.evaluate("formula(count({ x in N^3 : dot([101, 157, 233], x) == n }) for n in N)")


def test_series_prove_what_pieces_and_residues_do(monkeypatch):
    script = (
        COINS
        + """
        G = formula(sum(count({ (a, b) in N^2 : 4a + 6b == n - 9c }) for c in 0..n) for n in N)
        H = formula(F(n) + (n mod 2) * n + (if n == 10^9 then 1 else 0) for n in N)
        U = formula(count((0..n)^2 | (m..m + n)^2) for (n, m) in N * Z)
        [F == G, F + formula(n * (n mod 2) for n in N) == H,
         U == formula(2(n + 1)^2 - max(n + 1 - abs(m), 0)^2 for (n, m) in N * Z),
         period(H - F), degree(H - F), coefficient(F - G, 1), coefficient(H, 2) * 432, limit(H, F)]"""
    )
    wanted = [True, False, True, 2, 1, 0, 1, 1]
    assert lps.evaluate(script) == wanted
    monkeypatch.setattr(equality, "_STEPS_FOR_PIECES", 0)
    monkeypatch.setattr(growth, "_MOST_RESIDUES", 0)
    assert lps.evaluate(script) == wanted


def test_growth_with_a_period_too_long_for_a_table():
    session = lps.Session()
    session.run("F = formula(count({ x in N^3 : dot([10007, 15013, 23021], x) == n }) for n in N)")
    volume = 10007 * 15013 * 23021
    script = (
        "[degree(F), period(F), 1 / coefficient(F, 2), 1 / coefficient(F, 1), 1 / limit(F, formula(n^2 for n in N))]"
    )
    assert session.evaluate(script) == [2, volume, 2 * volume, Fraction(2 * volume, 48041), 2 * volume]


def test_explain_shows_the_derivation():
    text = lps.Session().explain(COINS + "F(100)")
    assert "formula count" in text and "cones at the vertices" in text


def test_python_and_the_cache(tmp_path):
    script = "formula(count({ x : x >= 0 and (2x <= n or m > 3) }) for (n, m) in N^2)"
    for _ in range(2):
        session = lps.Session(cache=tmp_path)
        formula = session.evaluate(script)
        assert isinstance(formula, lps.Formula) and formula.parameters == ("n", "m") and (0, -1) not in formula.domain
        assert (formula(7, 0), formula((7, 4)), (1 - formula / 2)(7, 0)) == (4, math.inf, -1)
    assert not session._driver.evaluator.evaluations["formula_count"]


def test_the_campaign_with_every_proof_by_series(monkeypatch, trials):
    monkeypatch.setattr(equality, "_STEPS_FOR_PIECES", 0)
    monkeypatch.setattr(growth, "_MOST_RESIDUES", 0)
    for seed in trials(4):
        failure = report(seed, *generated(seed, FAMILIES["formula_identities"]), seconds=120)
        assert failure is None, failure[1]
