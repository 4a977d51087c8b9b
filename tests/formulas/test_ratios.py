"""Ratios, factors, constituents, thresholds and chosen denominators."""

import math
from fractions import Fraction
from random import Random

import pytest
from flint import fmpq_poly
from scripts import check, refusal

import lps
from lps.formulas import threshold
from lps.formulas.signs import _negative_ranges

NAMES = """
n1 = formula(n for n in N)
pairs = formula(count({ (a, b) in (1..n)^2 : a + b > n, a mod 2 == 0 }) for n in N)
gap = formula(mean(abs(a - b) for a in 1..n for b in 1..m) for (n, m) in N^2)
x = monomial(1)
"""


def test_values():
    check(
        NAMES
        + r"""
        R = (n1^2 - 1) / (n1 - 1)
        R  #=> n + 1
        [R == formula(n + 1 for n in N \ {1}), R == n1 + 1]  #=> [true, false]
        [R == R * R / R, R == R + 1 / (n1 + 1)]  #=> [true, false]
        [degree(R), limit(R), limit(R / n1), limit(R, n1^2), limit(-n1)]  #=> [1, infinity, 1, 0, -infinity]
        1 / n1 + (n1 + 1)^-1  #=> (2n + 1)/(n*(n + 1))
        [numerator(3 / (2 * n1 + 4)), denominator(3 / (2 * n1 + 4)), denominator(n1)]  #=> [3, 2n + 4, 1]
        formula(R(2k + 2) / k for k in N + 1)  #=> (2k + 3)/k
        formula(if n > 0 then 1 / n else 7 for n in Z)(0)  #=> 7
        formula(sum(k / n for k in 1..n) for n in N)  #=> if n >= 1 then 1/2*n + 1/2 else 0
        gap  #=> if n < m then (2n^2 - 3n*m + 3m^2 - 2)/(6m) else (3n^2 - 3n*m + 2m^2 - 2)/(6n)
        gap == formula(gap(m, n) for (n, m) in N^2)  #=> true
        formula(floor(n / 2) for n in N) / formula(n - n mod 2 for n in N)  #=> 1/2
        factor(ehrhart(simplex(2)))(-4)  #=> 3
        ways = formula(count({ x in N^3 : dot([1, 2, 2], x) == n }) for n in N)
        factor(constituents(ways))  #=> [(n + 2)*(n + 4)/8, (n + 1)*(n + 3)/8]
        constituents(formula(floor(n / 2) for n in 2 * N + 1))  #=> [1/2*n - 1/2]
        constituents(ehrhart(hull((1/2, 0), (1/2, 1))))  #=> [t + 1, 0]
        threshold(formula(count({ x in N^3 : dot([101, 157, 233], x) == n }) for n in Z))  #=> -490
        threshold(formula(n for n in Z))  #=> -infinity
        threshold(formula(max(n, 10^12) for n in 7 * Z))  #=> 1000000000006
        threshold(formula(count({ x in N : n <= 3 or x <= n }) for n in N))  #=> 4
        numerator(gf(N^2), [(1, 0), (0, 2)])  #=> 1 + y
        [numerator(gf(-N)), denominator(gf(-N)), numerator(gf(-N), [1])]  #=> [1, (1 - x^-1), -x]
        h_star(hull((0, 0), (1/2, 0), (0, 1/3)))  #=> [1, 1, 2, 3, 4, 5, 4, 5, 4, 3, 2, 1, 1]
        h_star(hull((1/2, 0), (1/2, 1)))  #=> [1, 0, 1]
        """
    )


@pytest.mark.parametrize(
    ("script", "words", "status"),
    [
        ("(n1^2 / n1)(0)", "the denominator of this ratio is 0", 2),
        ("gap(0, 3)", "the denominator of this ratio is 0", 2),
        ("(1 / (1 / n1))(0)", "the denominator of this ratio is 0", 2),
        ("degree(1 / n1)", "this ratio is none", 2),
        ("formula(sum(1 / k for k in 1..n) for n in N)", "divisor depends", 2),
        ("formula(round((count((1..n)^2) - m^3 - 5) / 2) for (n, m) in N^2)", "cannot decide", 2),
        ("constituents(gap)", "must have one parameter", 2),
        ("constituents(formula(floor(n / 10007) for n in N))", "the period of this formula is 10007", 3),
        ("period(formula(n^2 mod 1000003 for n in N))", "residue classes", 3),
        ("numerator(1 / ((1 - x^2) * (1 - x^3)), [2, 2])", "does not clear the poles", 2),
        ("numerator(x, [0])", "must not be 0", 2),
        ("numerator((1 - x^(10^9)) / (1 - x), [])", "more terms than the limit", 3),
        ("h_star(hull(0, 1/10^9))", "denominator 1000000000", 3),
        ("factor(12)", "must be a formula", 2),
    ],
)
def test_error(script, words, status):
    error = refusal(NAMES + script)
    assert words in error.cause and error.exit_status == status


@pytest.mark.parametrize("scanned", [0, threshold._MOST_SCANNED])
def test_constituents_hold_from_the_threshold_on_and_not_before(scanned, monkeypatch, trials):
    monkeypatch.setattr(threshold, "_MOST_SCANNED", scanned)
    for seed in trials(6):
        a, b, c = (Random(seed * 3 + k).randint(2, 7) for k in range(3))
        function = lps.evaluate(f"formula(count({{ {a}i + {b}j for i in 0..n for j in 0..n / {c} }}) for n in N)")
        parts, start = function.constituents(), function.threshold()
        agrees = [
            len({a * i + b * j for i in range(n + 1) for j in range(n // c + 1)}) == parts[n % len(parts)](n)
            for n in range(70)
        ]
        assert all(agrees[start:]) and (start == 0 or not agrees[start - 1]), seed


def test_where_a_polynomial_is_negative(trials):
    for seed in trials(60):
        chance = Random(seed)
        polynomial = fmpq_poly([chance.randint(-30, 30) for _ in range(chance.randint(0, 5))])
        ranges = _negative_ranges(polynomial)
        assert all(any(low <= t <= high for low, high in ranges) == (polynomial(t) < 0) for t in range(-40, 40)), seed


def test_h_star_of_a_rational_polytope_comes_from_its_counts(trials):
    for seed in trials(5):
        chance = Random(seed)
        q, points = chance.randint(2, 3), [(1, 0), (0, 1), (-chance.randint(1, 4), -chance.randint(1, 4))]
        polytope = f"hull({', '.join(f'({x}/{q}, {y}/{q})' for x, y in points)})"
        counts = lps.evaluate(f"[count(dilate({polytope}, t)) for t in 1..{3 * q - 1}]")
        wanted = (fmpq_poly([1, *counts]) * (1 - fmpq_poly([0, 1]) ** q) ** 3).truncate(3 * q)
        assert lps.evaluate(f"h_star({polytope})") == [int(c.p) for c in wanted.coeffs()]


def test_a_compiled_formula_takes_what_the_session_takes():
    formula = lps.evaluate("formula(if m > 5 then infinity else n * m for (n, m) in N^2)")
    for _ in range(20):
        assert [formula(2, 3), formula((2, 3)), formula(Fraction(4, 2), 3), formula(1, 6)] == [6, 6, 6, math.inf]
    for arguments in ((), (1,), (1, 2, 3), (True, 2), (Fraction(1, 2), 2), (-1, 0)):
        with pytest.raises(lps.InputError):
            formula(*arguments)


def test_an_export_keeps_the_factors():
    formula = lps.evaluate("factor(formula(sum(k^2 for k in 1..n) for n in N))")
    assert "Q(n*(n + 1)*(2*n + 1), 6)" in formula.export("python")
    assert "1/6 * n * (n + 1) * (2 * n + 1)" in formula.export("isl")
    assert formula._repr_latex_() == r"$\displaystyle \frac{n \left(n + 1\right) \left(2 n + 1\right)}{6}$"


@pytest.mark.parametrize(
    "term",
    ["mean(sum(x) for x in (0..1)^n if all(x[i] + x[i + 1] <= 1 for i in 1..n - 1))", "(2^n + 3^n) / (n + 1)"],
)
def test_a_ratio_of_recurrences_is_exported(term):
    ratio, defined = lps.evaluate(f"formula({term} for n in N + 1)"), {}
    exec(ratio.export("python"), defined)
    expected = [lps.evaluate(term, n=n) for n in range(1, 7)]
    assert [defined["f"](n) for n in range(1, 7)] == expected
    assert list(lps.evaluate(ratio.export("lps") + "[f(k) for k in 1..6]")) == expected


def test_a_floor_with_a_long_period_goes_to_sympy():
    expression = lps.evaluate("formula(floor((n^3 + floor(n / 2)) / 1000003) + n for n in N)").to_sympy()
    assert expression.subs(*expression.free_symbols, 12345) == (12345**3 + 6172) // 1000003 + 12345
