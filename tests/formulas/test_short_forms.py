"""What a formula prints is short, and reads back as the same formula. In LaTeX no two cases overlap."""

import re
import shutil
import subprocess
from itertools import product
from random import Random

import pytest
from campaign.families import FAMILIES, generated, report
from campaign.families.formulas import any_function
from campaign.families.readable import rounded_term
from campaign.program import Program
from scripts import run

import lps
from lps.cli.notebook import _Printed
from lps.formulas.pieces import regrouping


def coins(*values):
    return f"count({{ x in N^{len(values)} : dot({list(values)}, x) == n }}) for n in N"


def random_formula(seed):
    """The text between the brackets of `formula`."""
    program, chance = Program(seed), Random(seed)
    if seed % 4 == 0:
        values = [chance.choice((1, 1, 5)) * chance.randint(1, 6) for _ in range(chance.randint(2, 4))]
        return coins(*values).removesuffix("N") + chance.choice(("N", "Z", "2 * N + 1", "N + 3"))
    if seed % 4 == 1:
        names = ["n", "m"][: chance.randint(1, 2)]
        return f"{rounded_term(program, names)[0]} for ({', '.join(names)}) in Z^{len(names)}"
    function = any_function(program)
    divisor = " / (n + 5 + n mod 2)" * (seed % 8 == 2 and "count((N" not in function.text)
    return f"({function.text}){divisor} for ({', '.join(function.parameters)}) in N^{len(function.parameters)}"


def test_every_printed_form_reads_back(trials):
    whole = 0
    for seed in trials(32):
        session, given = lps.Session(), random_formula(seed)
        session.run(f"F = formula({given})")
        for text in {repr(session["F"]), repr(session.evaluate("factor(F)"))}:
            if not text.startswith("a formula"):
                whole += 1
                assert session.evaluate(f"F == formula(({text}) for {given.rpartition(' for ')[2]})"), (given, text)
    assert whole >= len(trials(32))


def test_rounding_and_dividing_against_loops(trials):
    for seed in trials(4):
        failure = report(seed, *generated(seed, FAMILIES["rounded_formulas"]), seconds=120)
        assert failure is None, failure[1]


@pytest.mark.parametrize("cubic", ["n^3 - 3n - 1", "(n^2 - 7) * (n - 1)", "-2n^3 - 3n^2 + 3n + 1"])
def test_a_half_is_rounded_by_the_sign_of_a_polynomial_in_one_of_several_variables(cubic):
    total = f"sum(round(({cubic})/2) for n in -7..k)"
    function = lps.evaluate(f"formula({total} for k in Z)")
    assert [function(k) for k in range(-8, 9)] == list(lps.evaluate(f"[{total} for k in -8..8]"))


@pytest.mark.parametrize(
    ("expression", "text"),
    [
        (coins(1, 2, 3), "round((n + 3)^2/12)"),
        (coins(1, 2, 3, 4), "floor(n*(n^2 + 15n - 9*(n mod 2) + 72)/144) + 1"),
        (coins(1, 5, 10, 25), "round((floor(n/5) + 5)*(floor(n/5) + 7)*(2*floor(n/5) + 3)/120)"),
        (coins(2, 4, 6), "if n mod 2 == 0 then round((n + 6)^2/48) else 0"),
        ("floor(n/3) * floor((n + 1)/3) * floor((n + 2)/3) for n in N", "floor(n/3)*floor((n + 1)/3)*floor((n + 2)/3)"),
        ("if n^2 mod 3 == 1 then n else 0 for n in N", "n*[0, 1, 1][n mod 3 + 1]"),
        ("n^2 mod 1000003 for n in N", "n^2 mod 1000003"),
        ("count({ (i, j) in (1..n) * (1..m) : (i + j) mod 2 == 0 }) for (n, m) in N^2", "ceil(n*m/2)"),
        ("count({ x in (1..6)^2 : sum(x) == n }) for n in 2..12", "if n <= 6 then n - 1 else 13 - n"),
        ("abs(a - b) for (a, b) in { (a, b) : a >= b }", "a - b"),
        ("max(a, 3) for (a, b) in semigroup((4, 1), (5, 3), (7, 2)) + (4, 0)", "a"),
        (
            "count({ x in 0..0 : a >= 0 and (b >= a or 0 <= b < a) }) for (a, b) in Z^2",
            "if a >= 0 and b >= 0 then 1 else 0",
        ),
    ],
)
def test_text(expression, text):
    assert run(f"formula({expression})") == [text]


def test_a_formula_that_is_cut_short_starts_with_its_leading_term():
    (text,) = run(f"formula({coins(101, 203, 307, 411)})")
    assert text.partition(": ")[2] == f"1/{6 * 101 * 203 * 307 * 411}*n^3 + ..."


def lines_of_cases(latex):
    """The conditions of all lines but the last, as Python."""
    found = []
    for condition in re.findall(r"\\text\{if \} (.*?) \\\\", latex):
        condition = re.sub(r"\\text\{( and | or | and not )\}", r"\1", condition)
        while (
            plain := re.sub(r"\\left\\lfloor \\frac\{([^{}]*)\}\{(\d+)\} \\right\\rfloor", r"((\1)//\2)", condition)
        ) != condition:
            condition = plain
        for old, new in {r"\left": "", r"\right": "", " = ": " == ", r"\le": "<=", r"\ge": ">=", r"\bmod": "%"}.items():
            condition = condition.replace(old, new)
        found.append(re.sub(r"(\d) (?=[a-z]\b|\()", r"\1*", condition))
    return found


@pytest.mark.parametrize("steps", [regrouping._STEPS_TO_SEPARATE, 0])
def test_the_cases_in_latex_do_not_overlap_and_keep_their_values(steps, monkeypatch, trials):
    monkeypatch.setattr(regrouping, "_STEPS_TO_SEPARATE", steps)
    least = "formula(count({ x in N : x <= a, x <= b, x <= c }) for (a, b, c) in Z^3)"
    latex = lps.evaluate(least).export("latex")
    values = re.findall(r"(?:\\\\|cases\}) ([^&\\]*) &", latex)
    for a, b, c in product(range(-1, 4), repeat=3):
        holding = [k for k, test in enumerate(lines_of_cases(latex)) if eval(test, at := {"a": a, "b": b, "c": c})]
        assert len(holding) <= 1 and eval(values[(*holding, -1)[0]], at) == max(min(a, b, c) + 1, 0)
    for seed in trials(6):
        function = any_function(Program(seed))
        names = function.parameters
        tests = lines_of_cases(
            lps.evaluate(f"formula({function.text} for ({', '.join(names)}) in Z^{len(names)})").export("latex")
        )
        for point in product(range(-6, 7), repeat=len(names)):
            assert sum(eval(test, dict(zip(names, point, strict=True))) for test in tests) <= 1, seed


@pytest.mark.parametrize(
    ("name", "latex"),
    [("n_1", "n_{1}"), ("r12", "r_{12}"), ("α", r"\alpha"), ("λ_2", r"\lambda_{2}"), ("Omega", r"\Omega"),
     ("n_max", r"n_{\mathit{max}}"), ("row_size", r"\mathit{row\_size}"), ("ж", "p_{1}")],
)  # fmt: skip
def test_a_name_in_latex(name, latex):
    assert lps.evaluate(f"formula({name}^2 for {name} in N)").export("latex") == latex + "^{2}\n"


def test_two_names_stay_apart_in_latex():
    assert lps.evaluate("formula(n1 - n_1 for (n1, n_1) in N^2)").export("latex") == "p_{1} - p_{2}\n"


LATEX = {
    "-3/4": r"-\frac{3}{4}",
    "[1, (2, 3), infinity]": r"\left[1, \left(2, 3\right), \infty\right]",
    "[[1, 1/2], [0, -1]]": r"\begin{pmatrix} 1 & \frac{1}{2} \\ 0 & -1 \end{pmatrix}",
    "constituents(formula(n^2 mod 3 * n for n in N))": r"\begin{cases} 0 & \text{if } n \equiv 0 \pmod{3} \\ "
    r"n & \text{if } n \equiv 1, 2 \pmod{3} \end{cases}",
    f"formula({coins(1, 2, 3)})": r"\operatorname{round}\left(\frac{\left(n + 3\right)^{2}}{12}\right)",
    "formula(mean(1..α^1) / α for α in N + 1)": r"\frac{\alpha + 1}{2 \alpha}",
}


@pytest.mark.parametrize("expression", LATEX)
def test_values_in_latex(expression, command):
    assert command("export", "-e", expression, "--to", "latex") == (0, LATEX[expression] + "\n", "")


def test_the_latex_compiles(tmp_path, command):
    if not shutil.which("pdflatex"):
        pytest.skip("there is no LaTeX")
    more = [f"formula({random_formula(seed)})" for seed in range(8)] + [f"formula({coins(*range(1, 10))})"]
    more += ["[[k for k in 1..12], [0 for k in 1..12]]"]
    body = "".join(rf"\[{command('export', '-e', each, '--to', 'latex')[1]}\]" for each in [*LATEX, *more])
    (tmp_path / "page.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}{body}\end{{document}}"
    )
    done = subprocess.run(["pdflatex", "-halt-on-error", "page.tex"], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


def test_check_compares_an_earlier_form_by_its_value(command, tmp_path):
    earlier = "1/12*n^2 + 1/6*(n mod 3)^2 + 1/2*n - 1/4*(n mod 2) - 1/2*(n mod 3) + 1"
    script = tmp_path / "a.lps"

    def check(mark, *flags):
        script.write_text(f'floor = 3; F = formula({coins(1, 2, 3)})\nprint("n, F:", [F, F], 2)  #=> {mark}\n')
        return command("check", str(script), *flags)

    assert check(f"n, F: [{earlier}, {earlier}] 2")[::2] == (0, "")
    for wrong in (
        f"n, F: [{earlier}, {earlier} + 1] 2",
        f"n, F: [{earlier}, {earlier}] 3",
        "n, F: [F, F] 2",
        "n, F: [)(, n] 2",
    ):
        assert check(wrong)[0] == 1
    status, _, errors = check(cut := f"n, F: [a formula in n with 99 terms: n^2 + ..., {earlier}] 2")
    assert status == 0 and "warning" in errors and "--record" in errors
    assert check(cut, "--record")[0] == 0 and "[round((n + 3)^2/12), round(" in script.read_text()


def test_a_long_value_is_broken_into_lines():
    latex = lps.evaluate(f"formula({coins(*range(1, 10))})").export("latex")
    assert latex.startswith(r"\begin{aligned}") and latex.count(r"\\") >= 2


def test_a_notebook_shows_constituents_in_latex():
    shown = _Printed(lps.evaluate("constituents(formula(n^2 * (n mod 2) for n in N))"))
    assert shown._repr_latex_() == r"$\displaystyle \left[0, n^{2}\right]$"


def test_a_long_periodic_list_is_summed_floor_by_floor():
    total = "sum([3, 0, -1, -3, -1, 3, -2, 0, 2, 1, 0, -1][(n + 1) mod 12 + 1] * n^2 for n in -7..k)"
    function = lps.evaluate(f"formula({total} for k in Z)")
    assert [function(k) for k in range(-8, 30)] == list(lps.evaluate(f"[{total} for k in -8..29]"))
