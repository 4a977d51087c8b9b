"""lps.evaluate, lps.Session, and the objects that they give."""

import math
from decimal import Decimal
from fractions import Fraction
from itertools import islice, product

import numpy
import pytest
import sympy

import lps


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("count(1..10)", 10),
        ("7/2", Fraction(7, 2)),
        ("count(N)", math.inf),
        ("3 in N", True),
        ("vertices(simplex(2))", [(0, 0), (0, 1), (1, 0)]),
        ("nth(box((0, 0), (1, 1)), 2)", (0, 1)),
        ("a = 1", None),
    ],
)
def test_results_are_plain_python(text, value):
    result = lps.evaluate(text)
    assert (result, type(result)) == (value, type(value))


@pytest.mark.parametrize(
    ("given", "written"),
    [
        (numpy.int64(2**62), "2^62"),
        (numpy.bool_(True), "true"),
        (numpy.float32(0.25), "1/4"),
        (numpy.array([[1, 2], [3, 4]]), "[[1, 2], [3, 4]]"),
        (numpy.eye(2), "[[1, 0], [0, 1]]"),
        (sympy.Integer(10) ** 30, "10^30"),
        (sympy.Rational(-1, 3), "-1/3"),
        (sympy.oo, "infinity"),
        (sympy.Matrix([[1, sympy.Rational(1, 2)]]), "[[1, 1/2]]"),
        (sympy.Matrix([1, 2]), "[1, 2]"),
        (sympy.FiniteSet((1, 2)), "{(1, 2)}"),
        (Decimal("0.1"), "1/10"),
        (Fraction(4, 2), "2"),
        (((1, 2), (3, 4)), "[(1, 2), (3, 4)]"),
        ({1, 5}, "{1, 5}"),
        (range(10, 0, -4), "{2, 6, 10}"),
        (range(10**30), "0..10^30 - 1"),
        (range(0), "{}"),
    ],
)
def test_arguments_are_taken_exactly(given, written):
    assert lps.evaluate(f"v == {written}", v=given) is True


@pytest.mark.parametrize("given", [0.1, 1e23, math.nan, 1j, None, {1: 2}, sympy.Symbol("x"), sympy.pi, b"1"])
def test_what_is_not_exact_is_refused(given):
    with pytest.raises(lps.InputError):
        lps.evaluate("v", v=given)


def test_a_keyword_holds_for_one_text_and_replaces_its_definition():
    session = lps.Session()
    session["n"] = 1
    assert session.run("n; S = 1..n", n=5) == [5]
    assert session.run("n; count(S)") == [1, 5]
    assert lps.evaluate("n = 3; 2n", n=10) == 20
    with pytest.raises(lps.InputError, match="neither defines nor uses `n`"):
        session.evaluate("count(S)", n=7)


def test_a_session_keeps_definitions_and_results(tmp_path):
    (tmp_path / "a.lps").write_text("k = 2\nS = semigroup(3, 5)\nf(n) = k * n\nf(4)\n")
    session = lps.Session()
    assert session.load(tmp_path / "a.lps", k=3) == [12]
    assert session["f"](numpy.int8(5)) == 15
    assert session.evaluate("count(N \\ S)") == 4
    assert "reused" in session.explain("k = 0; count(N \\ semigroup(5, 3))").splitlines()[2]
    assert "S" in session and "T" not in session


def test_results_come_one_at_a_time():
    results = lps.Session().results("1; 1/0")
    assert next(results) == 1
    with pytest.raises(lps.InputError):
        next(results)


def test_sets_have_the_operators_of_pythons_sets():
    ours, theirs = lps.evaluate("semigroup(3, 5) & 0..12"), {0, 3, 5, 6, 8, 9, 10, 11, 12}
    for other in ({1, 3}, theirs, set(range(13)), set()):
        for name in ("or", "and", "sub", "xor", "ror", "rsub", "le", "lt", "ge", "gt", "eq", "ne"):
            result = getattr(ours, f"__{name}__")(other)
            assert (result if isinstance(result, bool) else set(result)) == getattr(theirs, f"__{name}__")(other), name
    assert (len(ours), 4 in ours, 4 in ~ours, bool(ours - ours), ours == 3) == (9, False, True, False, False)


def test_sets_have_the_arithmetic_of_the_language():
    two = lps.evaluate("{0, 1}")
    assert [set(s) for s in (two + two, 5 + two, two - 1, 1 - two, -two, numpy.int64(3) * two)] == [
        {0, 1, 2}, {5, 6}, {-1, 0}, {0, 1}, {-1, 0}, {0, 3},
    ]  # fmt: skip
    assert two * two == two**2 == set(product((0, 1), repeat=2))
    for matrix in ([[1, 2]], numpy.array([[1, 2]]), sympy.Matrix([[1, 2]])):
        assert matrix @ two**2 == matrix * two**2 == range(4)
    assert (two.min(), two.max(), two.nth(2), two.sample(1) in two, two.dimension) == (0, 1, 1, True, 1)


def test_iteration_is_lazy_and_in_order():
    cut = lps.evaluate("{ (x, y, z) in box((0, 0, 0), (6, 6, 6)) : (x + y + z) mod 3 != 0 }")
    assert list(cut) == [p for p in product(range(7), repeat=3) if sum(p) % 3]
    assert list(islice(lps.evaluate("3 * N"), 100)) == list(range(0, 300, 3))
    assert next(iter(lps.evaluate("(1..10^30)^2"))) == (1, 1)
    with pytest.raises(lps.LimitError, match="too large to list"):
        list(lps.evaluate("N"))


def test_series_are_values():
    x = lps.evaluate("monomial(1)")
    series = lps.evaluate("semigroup(3, 5)").gf()
    assert series == (1 - x**15) / ((1 - x**3) * (1 - x**5)) != series + 1
    assert (series[7], series[10**30], (-series)(2), bool(series - series)) == (0, 1, Fraction(151), False)
    t = sympy.Symbol("t")
    assert sympy.cancel(series.to_sympy(t) - (1 - t**15) / ((1 - t**3) * (1 - t**5))) == 0


def test_a_quasi_polynomial_is_called():
    function = lps.evaluate("ehrhart({ x : 0 <= 2x <= 1 })")
    t = sympy.Symbol("t", integer=True)
    assert (function.period(), function(7), function.to_sympy(t).subs(t, 7)) == (2, 4, 4)


def test_sets_go_to_sympy():
    assert lps.evaluate("N \\ semigroup(3, 5)").to_sympy() == sympy.FiniteSet(1, 2, 4, 7)
    for text in ("{ n in N : n mod 3 == 1 }", "(0..10^6) \\ (4..7)", "lattice(4)", "complement({2})", "N + 5 | {1}"):
        ours = lps.evaluate(text)
        assert [bool(ours.to_sympy().contains(n)) for n in range(-2, 9)] == [n in ours for n in range(-2, 9)], text
    plane = lps.evaluate("{ (x, y) : 0 <= x < 2y }").to_sympy()
    assert (1, 1) in plane and (2, 1) not in plane
    image = lps.evaluate("semigroup((1, 2), (3, 1)) * lattice(2)").to_sympy()
    assert isinstance(image, sympy.ImageSet) and len(image.lamda.expr) == 3


def test_errors_are_one_family_and_say_where():
    with pytest.raises(lps.LpsError, match="`cont` is not defined") as raised:
        lps.evaluate("1\ncont(N)")
    assert raised.value.__notes__ == ["<text>:2:1: cont(N)", "hint: did you mean `count`?"]
    with pytest.raises(lps.AssertionFailedError):
        lps.evaluate("assert 1 == 2")
    with pytest.raises(lps.InputError, match="must be a function"):
        lps.Session().call("N")
    for settings in ({"jobs": 0}, {"method": "fast"}, {"timeout": -1}, {"client": 3}):
        with pytest.raises(lps.InputError):
            lps.Session(**settings)


def test_a_session_goes_on_after_a_time_out():
    session = lps.Session(timeout=0.3)
    with pytest.raises(lps.LimitError, match="time"):
        session.evaluate("f(n) = if n == 0 then 0 else sum([f(n - 1) + k for k in 1..10^5]); f(10^4)")
    assert session.evaluate("f(0)") == 0
