"""How series and quasi-polynomials are written, and that what is written whole reads back."""

from random import Random

import pytest
import sympy
from random_series import random_form, random_series
from scripts import run

from lps.api.driver import Driver
from lps.linear import identity
from lps.series.equality import are_equal
from lps.series.writing.export import series_to_sympy
from lps.series.writing.printing import series_latex, series_text
from lps.syntax.source import Source


def value(script):
    driver = Driver()
    (outcome,) = driver.run(Source(script, "test"))
    return driver.evaluator.value(outcome.value.node)


def test_a_printed_series_reads_back_with_its_side(trials):
    for seed in trials(40):
        chance = Random(seed)
        form = random_form(chance, chance.randint(1, 2))
        series, _ = random_series(chance, form)
        if not (text := series_text(series)).endswith("terms)"):
            names = "".join(
                f"{name} = monomial({row})\n" for name, row in zip("xy", map(list, identity(len(form))), strict=False)
            )
            assert are_equal(value(f"{names}0 * x + {text}"), series), text


@pytest.mark.parametrize(
    ("expression", "printed"),
    [
        ("gf({})", "0"),
        ("gf(0..3) - 1/2 * monomial(-2)", "-1/2*x^-2 + 1 + x + x^2 + x^3"),
        ("gf(0..10^20)", "(1 - x^100000000000000000001) / (1 - x)"),
        ("gf(-N)", "1 / (1 - x^-1)"),
        ("gf(N^4)", "1 / ((1 - x1)*(1 - x2)*(1 - x3)*(1 - x4))"),
        ("(1 - monomial(2))^(10^9) / (1 - monomial(3))", "(1 - x^2)^1000000000 / (1 - x^3)"),
        (
            "gf(semigroup(23, 29, 44))",
            "(1 - x^161 - x^203 - x^220 + x^249 + x^335) / ((1 - x^23)*(1 - x^29)*(1 - x^44))",
        ),
        ("gf({ i^2 for i in 1..3000 })", "x + x^4 + x^9 + x^16 + ...  (3000 terms)"),
        ("ehrhart({ x : 0 <= 2x <= 1 })", "1/2*t + [1, 1/2]  (lists go by t mod 2)"),
        ("ehrhart({ x : 0 <= 10^9 * x <= 1 })", "1/1000000000*t - {t/1000000000} + 1"),
        ("ehrhart(hull((1/50, 0), (1/50, 1)))", "t + 1  (0 unless 50 divides t)"),
    ],
)
def test_text(expression, printed):
    assert run(expression) == [printed]


def test_a_long_function_shows_its_leading_term():
    shape = "hull((0, 0, 0), (101/103, 1/7, 0), (5/11, 30/17, 1), (3, 7/2, 1/5))"
    printed, volume = run(f"ehrhart({shape}); volume({shape})")
    assert printed.startswith(f"{volume}*t^3 + ") and "..." in printed and len(printed) < 300


def test_latex():
    assert (
        series_latex(value("gf(semigroup(3, 5)) / 2"))
        == r"\frac{\frac{1}{2} - \frac{1}{2} x^{15}}{(1 - x^{3}) (1 - x^{5})}"
    )
    assert value("ehrhart(hull(0, 1/100))").latex(["t"]) == r"\frac{1}{100} t - \left\{\frac{t}{100}\right\} + 1"


def test_sympy():
    x, t = sympy.symbols("x t")
    assert series_to_sympy(value("gf(semigroup(3, 5))")) == (1 - x**15) / ((1 - x**3) * (1 - x**5))
    function = value("ehrhart(hull((1/2, 0), (1/2, 5/3)))")
    assert [function.to_sympy([t]).subs(t, n) for n in range(-7, 8)] == [function.at((n,)) for n in range(-7, 8)]
