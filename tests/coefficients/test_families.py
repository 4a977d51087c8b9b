"""Formulas with a parameter in a coefficient, as a user meets them."""

import ctypes
import pickle
import shutil
import subprocess
from itertools import product

import pytest
from scripts import check, run

import lps

TILES = "count({ (floor(i / T), floor(j / T)) for (i, j) in N^2 if i < n and j <= 2i })"
TRIANGLE = "count({ (x, y) in N^2 : T * x + (T + 1) * y <= n })"


@pytest.mark.parametrize(
    "script",
    [
        "formula(max(t^2, 100t) for t in Z)  #=> if 1 <= t <= 99 then 100t else t^2",
        "F = formula(floor(t^2 / (2t + 1)) for t in Z)\nall(F(t) == "
        "floor(t^2 / (2t + 1)) for t in [-99, -2, -1, 0, 7])  #=> true",
        "F = formula(count({ x in N : t * x <= 100 }) for t in Z)\n"
        "[F(-5), F(0), F(7), F(10^9)]  #=> [infinity, infinity, 15, 1]",
        "formula(sum(gaps(t, t + 1)) for t in N + 2) == formula(t * (t - 1) * (t^2 - 1) / 6 for t in N + 2)  #=> true",
        "formula(genus(semigroup(t, t + 1)) for t in N + 1)  #=> 1/2*t^2 - 1/2*t",
        "formula(count(cone((1, 0), (1, t)) & (0..t)^2) for t in N + 1)  #=> t^2 + t + 1",
        "formula(count(lattice(t, t + 2) & 1..4t) for t in N + 1)(10)  #=> 20",
        "formula(count(semigroup((1, t), (t, 1)) & (0..t^2 + t)^2) for t in N + 2)(2)  #=> 11",
        "sum(frobenius(k, k + 1) for k in 2..10^9) == sum(k^2 - k - 1 for k in 2..10^9)  #=> true",
        "{ k in 2..20 : 7 in semigroup(k, 5) }  #=> {2, 7}",
        "count({ k in 0..9 : (2, 3) in hull((0, 0), (4, 0), (0, k)) })  #=> 4",
        "F = formula(frobenius(t, t + 1, t + 5) for t in N + 1)\n"
        "[threshold(F), coefficient(F, 2), limit(F, F * 2)]  #=> [7, 1/5, 1/2]",
        "F = formula(frobenius(t, t + 1, t + 5) for t in N + 1)\n"
        "[coefficient(gf(F), t) for t in [1, 5, 30]]  #=> [-1, 19, 269]",
        "F = formula(frobenius(t, t + 1) for t in N + 1)\nformula(F(t^2) - F(2t) for t in N + 1)  #=> t^4 - 5t^2 + 2t",
        "F = formula(gcd(t^5 + 5, (t + 1)^5 + 5) for t in N)\n[period(F), F(533360), F == "
        "1]  #=> [1968751, 1968751, false]",
        "formula(floor(t^2 / (t + 30)) for t in N + 1) == formula(t - 30 for t in N + 1)  #=> false",
        "formula(floor(t^2 / (t + 30)) for t in N + 871) == formula(t - 30 for t in N + 871)  #=> true",
        "tiles(T, n) = { floor(i / T) for i in 0..n }\n"
        "formula(count(tiles(S, n) * tiles(T, n)) for (S, T, n) in (N + 1)^3)(2, 3, 10)  #=> 24",
        "F = formula(count({ floor(i / T) for i in 0..n - 1 }) for (T, n) in (N + 1) * N)\nF  #=> ceil(n/T)\n"
        "F == formula(floor((n + T - 1) / T) for (T, n) in (N + 1) * N)  #=> true",
        "formula(count({ x in (0..n - 1)^2 : sum(x) mod n == 0 }) for n in N)  #=> n",
        "formula(if is_symmetric(t, t + 1, t + 2) then 1 else 0 for t in N + 3)  #=> 1 - (t mod 2)",
        "formula(conductor(t, t + 2) for t in N + 2)(10^9)  #=> infinity",
        "formula(floor(t^2 / (t + 99)) for t in N) == formula(t - 99 + floor(9801 / (t + 99)) for t in N)  #=> true",
        "formula(frobenius(7, b) for b in N + 2 if gcd(b, 7) == 1)  #=> 6b - 7",
        "f(t) = genus(t^2, t^2 + 1, t^2 + t, t^2 + t + 1, t^2 + 2t + 1)\n"
        "formula(f(t) for t in N + 1)(99) == f(99)  #=> true",
        "formula(count({ floor(i / T) for i in 0..10^6 }) for T in N + 1)  #=> floor(1000000/T) + 1",
        "formula(count({ floor(i / T) for i in 100..n }) for (T, n) in (N + 1) * N)(7, 200)  #=> 15",
        "formula(count({ (x, y) in N^2 : s * x <= n, t * y <= n }) for (s, t, n) in (N + 1)^3) =="
        "formula((floor(n / s) + 1) * (floor(n / t) + 1) for (s, t, n) in (N + 1)^3)  #=> true",
        "formula(argmin(x for (x, y) in N^2 if x + t * y == t^2 + 3) for t in N + 1)(50)  #=> (3, 50)",
        "formula(count({ (x, y) : (2t + 1) * x + (t + 7) * y == 1 }) for t in N)(6)  #=> 0",
        "F = formula(floor(t^2 / (t + 1000)) for t in N)\n[F == F + 0, threshold(2F)]  #=> [true, 999001]",
        "formula(floor(10 / (t^2 - 49)) for t in N)  #=> error: 7",
        "formula(min(x for x in N if 2t * x == t^2) for t in N + 1)  #=> error: empty",
        "formula(frobenius(t / 2, 3) for t in N + 2)  #=> error: must be an integer",
        "formula(frobenius(s, t) for (s, t) in (N + 2)^2)  #=> error: two parameters",
        "formula(floor(t^2 / (100003t + 1)) for t in N)  #=> limit",
        "gf(formula(floor(t^2 / (t + 1000)) for t in N))  #=> limit",
    ],
)
def test_script(script):
    check(script)


@pytest.mark.parametrize("text", ["frobenius(t, t + 1, t + 5)", "floor(t^2 / (t + 1000))", "genus(t + 1, t^2 + 5)"])
def test_text_and_script_have_every_value(text):
    formula = lps.evaluate(f"formula({text} for t in N + 1)")
    points = [1, 2, 3, 6, 7, 999000, 999001, 10**20]
    wanted = run(f"[{text} for t in {points}]")
    assert run(f"[{formula} for t in {points}]") == wanted
    assert run(f"{formula.export('lps')}[f(t) for t in {points}]") == wanted
    assert pickle.loads(pickle.dumps(formula))(10**20) == formula(10**20)


def test_a_choice_within_a_comparison_keeps_its_brackets():
    text = "floor(n / t) + (if (if n > 5 then t * n else 1) > 20 then 1 else 0)"
    formula, module = lps.evaluate(f"formula({text} for (t, n) in (N + 1)^2)"), {}
    exec(formula.export("python"), module)
    for t, n in [(1, 2), (2, 7), (9, 7), (30, 3)]:
        assert module["f"](t, n) == lps.evaluate(f"t = {t}\nn = {n}\n{formula}") == n // t + (n > 5 and t * n > 20)


def test_an_export_says_where_it_starts():
    formula, module = lps.evaluate("formula(floor(t^2 / (t + 1000)) for t in N + 1)"), {}
    assert all("999001" in formula.export(format) for format in ("lps", "python", "c", "latex", "isl"))
    exec(formula.export("python"), module)
    assert module["f"](999001) == 998001
    with pytest.raises(ValueError, match="outside"):
        module["f"](999000)


@pytest.mark.parametrize("text", [TILES, TRIANGLE])
def test_exports_with_floors_of_quotients(text, tmp_path):
    formula, module = lps.evaluate(f"formula({text} for (T, n) in (N + 1) * N)"), {}
    points = [(1, 9), (2, 9), (3, 0), (5, 23), (7, 21)]
    wanted = lps.evaluate(f"g(T, n) = {text}\n[g(p[1], p[2]) for p in {points}]")
    assert [formula(*point) for point in points] == wanted
    assert lps.evaluate(f"{formula.export('lps')}[f(p[1], p[2]) for p in {points}]") == wanted
    exec(formula.export("python"), module)
    assert [module["f"](*point) for point in points] == wanted
    assert r"\frac{n}{T" in formula.export("latex")
    expression = formula.to_sympy()
    symbols = sorted(expression.free_symbols, key=str)
    assert [expression.subs(dict(zip(symbols, point, strict=True))) for point in points] == wanted
    if compiler := shutil.which("cc"):
        (tmp_path / "f.c").write_text(formula.export("c"))
        subprocess.run(
            [compiler, "-std=c99", "-Werror", "-shared", "-fPIC", "f.c", "-o", "f.so"], cwd=tmp_path, check=True
        )
        function = ctypes.CDLL(str(tmp_path / "f.so")).f
        function.argtypes, function.restype = [ctypes.c_longlong] * 2, ctypes.c_longlong
        assert [function(*point) for point in points] == wanted


@pytest.mark.parametrize(
    "term",
    [
        "if T == 0 then 0 else n + count({ floor(i / T) for i in 0..T^2 })",
        "if T == 0 then 0 else count({ floor(i / T) for i in 0..n })",
        "if T <= 2 then n else n * max({ i in N : T * i <= T^2 - 9 })",
        "if n < T or T == 0 then 0 else max({ i in N + 1 : T * i <= n })",
        "max(T * i + j for i in 0..n for j in 0..T if n >= 0)",
        "max(x * y for (x, y) in N^2 if x + y == n) + T",
    ],
)
def test_an_option_needs_a_value_only_where_it_is_taken(term):
    formula = lps.evaluate(f"formula({term} for (n, T) in N^2)")
    assert "error" not in str(formula)
    for n, size in product(range(7), range(11)):
        assert formula(n, size) == lps.evaluate(term, n=n, T=size)


def test_an_option_without_a_value_is_an_error_where_it_is_taken():
    check("formula(max(T * i for i in 0..n if T >= 2) for (n, T) in N^2)  #=> error: empty set")
