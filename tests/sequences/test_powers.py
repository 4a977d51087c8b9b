"""Powers, series with any denominator, and what is asked of their formulas."""

import pickle
import shutil
import subprocess
from fractions import Fraction
from operator import eq, le, lt
from random import Random

import pytest
from scripts import check, refusal, run

import lps

SERIES = "x = monomial(1)\nf = 1 / (1 - x - x^2)\nF = formula(coefficient(f, n) for n in N)\n"


def test_infinite_sums():
    gaps = sum(Fraction(1, 2**k) for k in (1, 2, 4, 7))
    check(f"""{SERIES}
        sum(2^a / (3^b * 5^c) for (a, b, c) in (N + 1)^3 if a < b + c and b < a + c and c < a + b)  #=> 17/21
        sum(2^(-abs(k)) for k in Z)  #=> 3
        sum(1 / 2^k for k in N \\ semigroup(3, 5))  #=> {gaps}
        sum(1 / 2^k for k in semigroup(3, 5))  #=> {2 - gaps}
        sum(F(k) / 10^k for k in N)  #=> 100/89
        formula(sum(1 / 2^k for k in n..infinity) for n in Z) == formula(2^(1 - n) for n in Z)  #=> true""")


@pytest.mark.parametrize(
    "summand",
    ["(-1)^k for k in N", "1 / 2^k for k in Z", "2^i / 3^j for (i, j) in N^2 if i < 2j", "F(k) * (2/3)^k for k in N"],
)
def test_a_divergent_sum_is_an_error(summand):
    assert "converge" in refusal(f"{SERIES}sum({summand})").cause


def test_remainders_of_far_values():
    n, m = 10**18, 2**64
    check(f"""{SERIES}sum(3^k for k in 0..{n}) mod {m}  #=> {(pow(3, n + 1, 2 * m) - 1) // 2}
        (3 * 2^{n} - 1) mod -7  #=> {(3 * pow(2, n, 7) - 1) % -7}
        (2^{n} / 3) mod 5  #=> {Fraction(pow(2, n, 15), 3)}
        (F({n} + 1) * F({n} - 1) - F({n})^2) mod 1000  #=> 999
        (sum(F(k) for k in 0..{n}) - coefficient(f, {n} + 2)) mod 10^30  #=> {10**30 - 1}
        coefficient(1 / (2 - x - x^3), 1500) mod 1 == [coefficient(1 / (2 - x - x^3), 1500)][1] mod 1  #=> true
        coefficient(1 / (1 - 2x^3), {n})  #=> 0
        F({n})  #=> limit""")


def test_series_with_any_denominator():
    check(f"""{SERIES}1 / (1 + x) == (1 - x) / (1 - x^2)  #=> true
        period(formula(coefficient(1 / (1 + x + x^2), n) for n in N))  #=> 3
        [numerator(f * x), denominator(f), evaluate(f, 1/10)]  #=> [x, 1 - x - x^2, 100/89]
        f * (1 - x - x^2) == 1 and f != -gf(-N - 1) and 1 / (1 - x / (1 - x)) == (1 - x) / (1 - 2x)  #=> true
        hadamard(f, gf(3 - N))  #=> 1 + x + 2x^2 + 3x^3
        g = 1 / (1 - monomial((1, 0)) - monomial((0, 1)))
        substitute(g, [1, 2]) == f  #=> true
        coefficient(hadamard(g, gf((N + 1) * N)), (3, 4))  #=> 35
        hadamard(g, g)  #=> error: not rational""")


def test_recurrence_growth_and_limit():
    check(f"""{SERIES}recurrence(formula(n * (1/2)^n + (if n > 10^9 then 0 else 5) for n in Z))  #=> [1, -1/4]
        [recurrence(formula(floor(n / 2) for n in N)), recurrence(formula(0 for n in N))]  #=> [[1, 1, -1], []]
        growth(F, 40)  #=> 1.6180339887498948482045868343656381177203
        [growth(formula((1/8)^n for n in N), 2), growth(1 / (1 + x^2 / 4), 0), growth(x, 1)]  #=> [0.13, 1, 0.0]
        growth(1 / (1 - 2x + 5x^2)^2, 6)  #=> 2.236068
        G = formula(2^n for n in N)
        [limit(F, G), limit(-G, F), limit(3 * G + F, G)]  #=> [0, -infinity, 3]
        limit(formula(F(n + 2) for n in N) - F, formula(F(n + 1) for n in N))  #=> 1
        limit(formula(F(n + 1) for n in N), F)  #=> error: not a rational number""")


FORMULAS = {
    "F(n) * 3^floor(n / 2) for n in N + 2": 1,
    "coefficient(x / (1 - 2x) + 7, n) for n in N": 1,
    "sum(k * (-2/3)^k for k in m..n) for (n, m) in N * Z": 2,
    "count({ w in (1..3)^n : sum(w) <= m }) for (n, m) in N^2": 2,
}


def _formula(text):
    session = lps.Session()
    session.run(f"{SERIES}G = formula({text})")
    return session["G"], [(n, m)[: FORMULAS[text]] for n, m in ((2, 0), (3, 5), (6, 1), (7, 12))]


@pytest.mark.parametrize("text", FORMULAS)
def test_exports_and_pickles_have_the_values(text):
    formula, points = _formula(text)
    values, module = [formula(*point) for point in points], {}
    exec(formula.export("python"), module)
    assert [module["f"](*point) for point in points] == values
    with pytest.raises(ValueError, match="domain"):
        module["f"](*[-1] * FORMULAS[text])
    calls = "\n".join(f"f({', '.join(map(str, point))})" for point in points)
    assert run(formula.export("lps") + calls) == list(map(str, values))
    assert pickle.loads(pickle.dumps(formula))(*points[-1]) == values[-1]
    assert formula.to_sympy().subs(dict(zip(formula.parameters, points[0], strict=True))).doit() == values[0]
    assert formula.export("latex").strip() in formula._repr_latex_()


@pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")
@pytest.mark.parametrize("text", FORMULAS)
def test_the_export_to_c_has_the_values(text, tmp_path):
    formula, points = _formula(text)
    calls = [", ".join(map(str, point)) for point in [*points, [-1] * FORMULAS[text], [300, 900][: FORMULAS[text]]]]
    lines = [
        f'if (f_fraction({at}, &a, &b)) puts(errno == EDOM ? "outside" : "long"); else printf("%lld/%lld\\n", a, b);'
        for at in calls[:-1] + calls[-1:] * ("k" not in text)
    ]
    (tmp_path / "f.c").write_text(
        f"{formula.export('c')}#include <stdio.h>\nint main(void) {{ long long a, b;\n{chr(10).join(lines)}\n}}"
    )
    subprocess.run(["cc", "-std=c99", "-Wall", "-Werror", "f.c", "-o", "f"], cwd=tmp_path, check=True)
    printed = subprocess.check_output([tmp_path / "f"], text=True).split()
    assert list(map(Fraction, printed[:4])) == [formula(*point) for point in points]
    assert printed[4:] == ["outside", "long"][: len(printed) - 4]


def test_a_steep_formula_is_drawn_on_a_logarithmic_axis(command):
    assert "logarithmic" in command("plot", "-e", "formula(2^n for n in N)")[1]
    assert "logarithmic" not in command("plot", "-e", "formula(n^5 for n in N)")[1]
    assert (
        max(lps.Session().evaluate("formula(10^(9n) for n in N)").plot().axes[0].collections[0].get_offsets()[:, 1])
        > 310
    )


def test_remainders_from_python():
    session, n = lps.Session(), 10**18
    session.run(f"x = monomial(1); f = 1 / (1 - 3x); G = formula(3^n for n in N); S = (1..3)^{n}")
    found = [session["f"].remainder(n, 1009), session["G"].remainder(n, modulus=1009), session["S"].count(1009)]
    assert found == [pow(3, n, 1009)] * 3
    assert [session["G"].remainder(4, modulus=7), session["G"].recurrence(), session["G"].growth()] == [4, [3], 3]


def test_the_cache_keeps_the_answers(command):
    script = "F = formula(count({ x in (0..2)^n : x[1] != x[n] }) for n in N + 1); [F, recurrence(F), F(10^20) mod 7]"
    first = command("run", "--cache", "kept", "-e", script)
    assert first[:2] == (0, f"[if n == 1 then 0 else 2/3*3^n, [3], {2 * pow(3, 10**20 - 1, 7) % 7}]\n")
    assert command("run", "--cache", "kept", "-e", script) == first


@pytest.mark.parametrize(
    "term",
    [
        "count(5..2^n)",
        "count({ k in 10^(n - 1)..10^n - 1 : k mod 3 == 0 or k mod 5 == 0 })",
        "sum(k^2 for k in 1..3^n if k mod 7 == 2)",
        "count({ x in N^3 : dot([1, 2, 5], x) == 6^n })",
        "max({ k in N : 12k <= 2^(2n + 1) })",
        "ceil(2^n / 12) + round(3^n / 8)",
        "(n * 3^n + n^2) mod 4",
        "(-2)^n mod 24",
        "sum(floor(2^k / 3) for k in 0..n)",
        "sum(k for k in 0..n if 3 * 2^k > 100 or (1/2)^k == 1/4)",
        "floor(count({ x in (0..1)^n : all(x[i] + x[i + 1] <= 1 for i in 1..n - 1) }) / 6)",
        "mean(max(x) for x in (1..3)^n)",
    ],
)
def test_bounds_floors_and_means_of_powers(term):
    formula = lps.evaluate(f"formula({term} for n in N + 1)")
    assert [formula(n) for n in range(1, 11)] == [lps.evaluate(term, n=n) for n in range(1, 11)]


def test_a_power_beside_a_number_is_a_bound_on_its_exponent(trials):
    for seed in trials(60):
        chance = Random(seed)
        base, relation = chance.choice([2, 3, Fraction(1, 2), Fraction(5, 3)]), chance.choice(["<", "<=", "=="])
        factor, level = chance.choice([-2, 1, 3]), chance.choice([-4, 0, 1, 3, 12, Fraction(1, 8), Fraction(25, 3)])
        holds = {"<": lt, "<=": le, "==": eq}[relation]
        found = lps.evaluate(f"{{ k in Z : {factor} * ({base})^(2 - k) {relation} {level} }} & -20..20")
        assert list(found) == [k for k in range(-20, 21) if holds(factor * Fraction(base) ** (2 - k), level)]


def test_remainders_of_a_recurrence_repeat():
    check("""
        fibonacci = formula(coefficient(monomial(1) / (1 - monomial(1) - monomial(1)^2), n) for n in N)
        period(formula(fibonacci(n) mod 10 for n in N))  #=> 60
        count({ n in 1..10^9 : fibonacci(n) mod 10 == 0 })  #=> 66666666
        formula(mean(sum(x) for x in (1..6)^n) for n in N)  #=> 7/2*n
        formula(floor((3/2)^n) for n in N)  #=> error: power of a fraction
    """)
    check("formula(2^n mod 1000003 for n in N)  #=> limit")


def test_a_bound_on_a_power_has_no_shape():
    """Over the reals its end is a logarithm."""
    check("volume({ x in 0..4 : 2^x <= 5 })  #=> error: no shape")
    check("integral(if 2^x > 3 then 1 else 0 for x in 0..2)  #=> error: polynomial")
    check("integral(1 for t in { s in 0..9 : 2^s <= 5 })  #=> error: polytope")
