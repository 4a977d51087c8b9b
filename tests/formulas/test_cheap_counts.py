"""The rivals of the cones, against loops and against values that are known from elsewhere."""

import math
from fractions import Fraction
from itertools import combinations, product
from random import Random

import pytest
from campaign.families import FAMILIES, generated, report
from flint import fmpq_poly, fmpz_mat

import lps
from lps.control import MILLISECOND, charge
from lps.formulas import ehrhart
from lps.formulas.counts.rational import fraction_terms
from lps.formulas.counts.unimodular import denominator_bound
from lps.formulas.steps.terms import Terms
from lps.race import UnsuitedError
from lps.series.rational.univariate import times_factors

BIRKHOFF = "{ A in N^(n, n) : all(sum(r) == t for r in rows(A)), all(sum(c) == t for c in columns(A)) }"
QUEENS = "all(q[i, 1] != q[j, 1] and q[i, 2] != q[j, 2] and "
QUEENS += "abs(q[i, 1] - q[j, 1]) != abs(q[i, 2] - q[j, 2]) for (i, j) in P)"


def test_each_method_against_loops(trials):
    for seed in trials(18):
        failure = report(seed, *generated(seed, FAMILIES["cheap_formulas"]), seconds=120)
        assert failure is None, failure[1]


@pytest.mark.parametrize(
    ("method", "term", "value"),
    [
        (
            "series",
            "count({ x in Z^8 : sum(abs(x)) <= t })",
            sum(2**k * math.comb(8, k) * math.comb(20, k) for k in range(9)),
        ),
        ("colourings", "count({ c in (1..t)^12 : distinct(c) })", math.perm(20, 12)),
        ("numerator", "count({ x in (1..6)^14 : sum(x) == t })", math.comb(19, 13) - 14),
        ("intersections", f"count({{ q in (1..t)^(3, 2) : {QUEENS} }}) / 6", None),
        ("interpolation", "sum(x[1] for x in (1..t)^6 if max(x) > x[2])", None),
        ("interpolation", "count({ x in (1..t)^12 : not distinct(x) })", 20**12 - math.perm(20, 12)),
        ("interpolation", "count({ x in (1..t)^12 : distinct(x), x[1] mod 3 == 0 })", 6 * math.perm(19, 11)),
        ("interpolation", "count({ x in (1..t)^8 : count({ x[i] for i in 1..8 }) == 3 })", 966 * math.perm(20, 3)),
        ("factors", "count({ c in (1..t)^14 : all(c[2i] != c[2i - 1] + 1 for i in 1..7) })", 381**7),
    ],
)
def test_the_planner_takes_the_method(method, term, value):
    session = lps.Session()
    session.run("P = [(1, 2), (1, 3), (2, 3)]")
    assert method in session.explain(f"F = formula({term} for t in N); F(20)").split("F(20)")[-1]
    assert session.evaluate("F(20)") == (value or session.evaluate(term, t=20))


def test_far_values_against_loops(trials):
    for seed in trials(10):
        failure = report(seed, *generated(seed, FAMILIES["far_values"]), seconds=120)
        assert failure is None, failure[1]


@pytest.mark.parametrize(
    ("question", "value"),
    [
        ("count({ x in (1..10^9)^11 : distinct(x), x[1] < x[2] })", math.perm(10**9, 11) // 2),
        ("sum(max(x) + min(x) for x in (1..10^9)^10)", (10**9 + 1) * 10**90),
    ],
)
def test_a_large_number_becomes_a_parameter(question, value):
    session = lps.Session()
    assert "`far` wins" in session.explain(question)
    assert session.evaluate(question) == value


def test_the_birkhoff_polytope_of_order_5():
    session = lps.Session()
    session.run(f"B(n, t) = {BIRKHOFF}")
    assert session.evaluate("[ehrhart(B(5, 1))(t) for t in [1, 2, 3, -4, -5]]") == [120, 6210, 153040, 0, 1]


def test_the_coefficients_of_a_fraction(trials):
    for seed in trials(15):
        chance = Random(seed)
        powers = {chance.randint(1, 6): chance.randint(1, 3) for _ in range(chance.randint(0, 3))}
        numerator, shift = (
            fmpq_poly([chance.randint(-3, 3) for _ in range(chance.randint(1, 12))]),
            chance.randint(-3, 3),
        )
        terms = Terms(1, (), fraction_terms(numerator, powers, shift))
        values = fmpq_poly([terms.at((t,)) for t in range(shift, shift + 70)])
        assert times_factors(values, powers).truncate(70) == numerator and not terms.at((shift - 1,)), seed


def test_a_bound_on_denominators_holds_for_every_basis(trials):
    seen = set()
    for seed in trials(150):
        chance = Random(seed)
        width = chance.randint(2, 4)
        rows = [[chance.choice((0, 0, 1, 1, -1)) for _ in range(width)] for _ in range(chance.randint(2, 4))]
        seen.add(bound := denominator_bound(rows))
        for size in range(2, width + 1) if bound else ():
            for chosen, columns in product(combinations(rows, size), combinations(range(width), size)):
                if (part := fmpz_mat([[row[j] for j in columns] for row in chosen])).det():
                    assert all((entry * bound).q == 1 for entry in part.inv().entries()), rows
    assert seen == {None, 1, 2}


@pytest.mark.parametrize("route", ["series", "counts"])
def test_an_ehrhart_function_is_the_same_by_its_cones(route, monkeypatch, trials):
    def unsuited(*_):
        raise UnsuitedError

    def endless(*_):
        while True:
            charge(MILLISECOND)

    for seed in trials(8):
        chance = Random(seed)
        pairs = [
            f"x[{i}] {chance.choice('+-')} x[{j}] <= {chance.randint(1, 2)}" for i, j in combinations((1, 2, 3), 2)
        ]
        flat = chance.choice(("true", "x[1] + x[2] == 1", "x[1] <= x[3], x[3] <= x[1]"))
        script = f"E = ehrhart({{ x in (-1..1)^3 : {', '.join(pairs)}, {flat} }}); [E(t) for t in -5..5]"
        with monkeypatch.context() as patch:
            patch.setattr(ehrhart, "ehrhart_fraction", unsuited)
            patch.setattr(ehrhart, "ehrhart_values", unsuited)
            wanted = lps.evaluate(script)
        with monkeypatch.context() as patch:
            patch.setattr(ehrhart, "_terms", unsuited)
            patch.setattr(ehrhart, "ehrhart_values" if route == "series" else "ehrhart_fraction", endless)
            assert lps.evaluate(script) == wanted, script


def test_a_weight_over_independent_factors():
    mean, variance = Fraction(7, 2) * 14, Fraction(35, 12) * 14
    script = "formula(sum(sum(x)^2 + n * x[1] for x in (1..n)^14) for n in N)(6) / 6^14"
    assert lps.Session(method="cones").evaluate(script) == mean**2 + variance + 21
