"""What is printed or exported has the values of the formula: the Python runs, the C compiles, the others read back."""

import math
import pickle
import shutil
import subprocess
from fractions import Fraction
from itertools import product

import islpy
import pytest
import sympy
from campaign.families.formulas import any_function, window
from campaign.program import Program

import lps
from lps.formulas.writing import layout


def samples(seeds):
    """Random formulas, each with its values on a window, which come from loops."""
    for seed in seeds:
        function = any_function(Program(seed))
        head, size = ", ".join(function.parameters), len(function.parameters)
        yield lps.evaluate(f"formula({function.text} for ({head}) in Z^{size})"), list(window(function))


@pytest.fixture(params=["cases", "sum"])
def seeds(request, monkeypatch, trials):
    if request.param == "sum":
        monkeypatch.setattr(layout, "cases", lambda *_: None)
    return [seed + 1000 * (request.param == "sum") for seed in trials(8)]


def python_function(formula):
    names = {}
    exec(formula.export("python"), names)
    return names["f"]


def c_values(folder, formulas_and_points):
    """For each point the status, numerator and denominator that the C gives."""
    if not (compiler := shutil.which("cc")):
        pytest.skip("there is no C compiler")
    calls, declarations = [], []
    for k, (formula, points) in enumerate(formulas_and_points):
        (folder / f"{k}.c").write_text(f"#define f f{k}\n#define f_fraction g{k}\n{formula.export('c')}")
        declarations.append(f"int g{k}({'long long, ' * len(formula.parameters)}long long *, long long *);")
        calls += [f"show(g{k}({''.join(f'{entry}LL, ' for entry in point)}&a, &b));" for point in points]
    status = "e == ERANGE ? 1 : e == EDOM ? 2 : e"
    show = f'static void show(int e) {{ printf("%d %lld %lld\\n", {status}, e ? 0 : a, e ? 0 : b); }}'
    head = "#include <errno.h>\n#include <stdio.h>\nstatic long long a, b;"
    (folder / "main.c").write_text("\n".join([head, show, *declarations, "int main(void) {", *calls, "}"]))
    flags = ["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", "-ftrapv"]
    subprocess.run([compiler, *flags, "-o", "main", *folder.glob("*.c")], cwd=folder, check=True)
    lines = subprocess.run([folder / "main"], capture_output=True, text=True, check=True).stdout.splitlines()
    return [tuple(map(int, line.split())) for line in lines]


def test_python_and_scripts_and_text(seeds):
    for formula, values in samples(seeds):
        points, wanted = map(list, zip(*values, strict=True))
        assert [python(*point) for python in [python_function(formula)] for point in points] == wanted
        each = f"[f({', '.join(f'p[{k + 1}]' for k in range(len(points[0])))}) for p in P]"
        rows = [list(point) for point in points]
        assert lps.evaluate(formula.export("lps") + each, P=rows) == wanted
        if not (text := repr(formula)).startswith("a formula"):
            assert lps.evaluate(f"f({', '.join(formula.parameters)}) = {text}\n{each}", P=rows) == wanted, text


def test_c(seeds, tmp_path):
    found = list(samples(seeds))
    got = c_values(tmp_path, [(formula, [point for point, _ in values]) for formula, values in found])
    wanted = [value for _, values in found for _, value in values]
    assert got == [(0, 1, 0) if v == math.inf else (0, *Fraction(v).as_integer_ratio()) for v in wanted]


def test_isl(seeds):
    for formula, values in samples(seeds):
        function = islpy.PwQPolynomial(formula.export("isl"))
        for point, value in values[::3]:
            got = str(function.eval(_point(function.get_domain_space(), point)))
            assert (math.inf if got == "infty" else Fraction(got)) == value, formula.export("isl")


def _point(space, coordinates):
    point = islpy.Point.zero(space)
    for axis, entry in enumerate(coordinates):
        point = point.set_coordinate_val(islpy.dim_type.param, axis, entry)
    return point


def test_sympy(seeds):
    for formula, values in samples(seeds[:4]):
        expression = formula.to_sympy()
        for point, value in values[::7]:
            got = expression.xreplace(
                dict(zip(sympy.symbols(formula.parameters), map(sympy.Integer, point), strict=True))
            )
            assert got == (sympy.oo if value == math.inf else value)


def test_c_says_that_it_overflowed_or_is_outside_the_domain(tmp_path):
    formula = lps.evaluate("formula(sum(k^4 for k in 1..int) for int in N)")
    points = [(1000,), (10**5,), (10**18,), (-1,)]
    assert c_values(tmp_path, [(formula, points)]) == [(0, formula(1000), 1), (1, 0, 0), (1, 0, 0), (2, 0, 0)]


def test_c_adds_many_cones_without_their_common_denominator(tmp_path):
    formula = lps.evaluate("formula(count({ x in N^5 : dot([101, 157, 233, 311, 419], x) == n }) for n in N)")
    points = [(1645,), (1646,), (10**7 + 1,)]
    assert c_values(tmp_path, [(formula, points)]) == [(0, formula(*point), 1) for point in points]


def test_a_long_formula_on_a_domain_with_holes():
    formula = lps.evaluate(
        "formula(count({ x in N^4 : dot([101, 157, 233, 311], x) == lambda }) for lambda in semigroup(5, 7))"
    )
    python, isl = (
        python_function(formula),
        islpy.PwQPolynomial(lps.evaluate("formula(n for n in semigroup(5, 7))").export("isl")),
    )
    assert python(10**30) == formula(10**30) and type(python(24)) is int
    assert [str(isl.eval(_point(isl.get_domain_space(), [n]))) for n in (22, 23, 24)] == ["22", "0", "24"]
    with pytest.raises(ValueError, match="domain"):
        python(23)


def test_an_ehrhart_function_is_exported_as_a_formula():
    function = lps.evaluate("ehrhart(hull((1/2, 0), (1/2, 5/3)))")
    assert list(map(python_function(function), range(-14, 14))) == list(map(function, range(-14, 14)))


@pytest.mark.parametrize("dialect", ["gnu99", "c++11"])
def test_any_name_compiles_as_c_and_as_cpp(tmp_path, dialect):
    if not (compiler := shutil.which("cc")):
        pytest.skip("there is no C compiler")
    formula = lps.evaluate("formula(typeof^2 + class * new + EDOM + 1 for (typeof, class, new, EDOM) in Z^4)")
    (tmp_path / "f.c").write_text(formula.export("c"))
    flags = [f"-std={dialect}", "-x", "c++" if "+" in dialect else "c", "-Wall", "-pedantic", "-Werror"]
    subprocess.run([compiler, *flags, "-fsyntax-only", tmp_path / "f.c"], check=True)
    assert "typeof" not in formula.export("isl")


def test_isl_reads_a_sum_of_many_cones():
    formula = lps.evaluate("formula(count({ x in N^4 : dot([6, 10, 15, 77], x) <= n }) for n in N)")
    function = islpy.PwQPolynomial(formula.export("isl"))
    assert str(function.eval(_point(function.get_domain_space(), [1000]))) == "741334"


@pytest.mark.parametrize(
    ("expression", "text"),
    [
        ("count({ (i, j) : 0 <= j <= i < n }) for n in N", "1/2*n^2 + 1/2*n"),
        ("count(1..n) for n in Z", "if n >= 1 then n else 0"),
        ("floor(k / 2) + floor((k + 1) / 2) for k in Z", "k"),
        ("count({ x in 0..n : x mod 3 == 0 }) for n in N", "floor(n/3) + 1"),
        ("count({ x in N : 2x <= n }) for n in 2 * N", "1/2*n + 1"),
        ("count({ x in N : x <= p[1], x <= p[2] }) for p in N^2", "if p1 <= p2 then p1 + 1 else p2 + 1"),
        ("count({ x : 0 <= x <= n, 2n == 5m }) for (n, m) in N^2", "if 2n == 5m then 5/2*m + 1 else 0"),
        ("max({ x : x <= 2n or n mod 4 == 1 }) for n in Z", "if n mod 4 == 1 then infinity else 2n"),
        ("2 * e1 for e1 in N", "2*e1"),
        ("n for n in {}", "0"),
    ],
)
def test_text(expression, text):
    assert repr(lps.evaluate(f"formula({expression})")) == text


def test_latex():
    formula = lps.evaluate("formula(count({ x in N : 3x <= r1 }) / 2 for r1 in Z)")
    wanted = r"\frac{\left\lfloor \frac{r_{1}}{3} \right\rfloor + 1}{2} & \text{if } r_{1} \ge 0"
    assert formula.export("latex") == rf"\begin{{cases}} {wanted} \\ 0 & \text{{otherwise}} \end{{cases}}" + "\n"
    assert formula._repr_latex_() == f"$\\displaystyle {formula.export('latex').strip()}$"


NAMES = """
n1 = formula(n for n in N)
pairs = formula(count({ (a, b) in (1..n)^2 : a + b > n, a mod 2 == 0 }) for n in N)
gap = formula(mean(abs(a - b) for a in 1..n for b in 1..m) for (n, m) in N^2)
"""
EXPORTED = [
    "gap",
    "factor(gap)",
    "pairs / n1^2",
    "factor(pairs)",
    "(n1^2 - 1) / (n1 - 1)",
    "formula(n^2 mod 5 for n in N)",
]


def outcome(function, point):
    try:
        return function(*point)
    except (lps.InputError, ValueError):
        return None


@pytest.mark.parametrize("expression", EXPORTED)
def test_exports_pickles_and_compiled_calls_have_the_values(expression, tmp_path):
    session = lps.Session()
    session.run(f"{NAMES}F = {expression}")
    formula = pickle.loads(pickle.dumps(session["F"]))
    points = list(product(range(-1, 6), repeat=len(formula.parameters)))
    wanted = [outcome(lambda *point: session.call(formula, *point), point) for point in points]
    assert None in wanted and repr(formula) == repr(session["F"])
    assert [outcome(python_function(formula), point) for point in points] == wanted
    for _ in range(5):
        assert [outcome(formula, point) for point in points] == wanted
    assert formula._call.__code__.co_filename == "<formula>"
    in_c = [(2, 0, 0) if value is None else (0, *Fraction(value).as_integer_ratio()) for value in wanted]
    assert c_values(tmp_path, [(formula, points)]) == in_c
    assert lps.evaluate(f"{formula.export('lps')}f{points[-1]}".replace(",)", ")")) == wanted[-1]
    assert formula.to_sympy().subs(dict(zip(sympy.symbols(formula.parameters), points[-1], strict=True))) == wanted[-1]
