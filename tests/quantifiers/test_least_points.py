"""Least points as formulas: against lists, against isl's `lexmin`, and read back from their text."""

import pickle
import shutil
import subprocess
from itertools import product
from random import Random

import islpy
import pytest
from random_conditions import as_function, condition
from scripts import check

import lps
from lps.quantifiers import least_points

BOX = "-4 <= x <= 4 and -4 <= y <= 4"


def _problem(seed):
    """The formula, and the set of its pairs."""
    text, python = condition(Random(seed), ["n", "m", "x", "y"], 1 + seed % 2)
    session = lps.Session()
    session.run(f"S(n, m) = {{ (x, y) in Z^2 : {BOX} and {text} }}")
    formula = session.evaluate("formula(min(S(n, m)) for (n, m) in Z^2 if not is_empty(S(n, m)))")
    pairs = session.evaluate("{ (n, m, x, y) in Z^4 : (x, y) in S(n, m) }")
    return formula, pairs, as_function("nmxy", python)


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 4, 5, 6, 8])
def test_least_points_agree_with_lists_and_with_isl(seed):
    formula, pairs, holds = _problem(seed)
    text = repr(formula)
    again = None if text.endswith("...") else lps.evaluate(f"f(n, m) = {text}; f")
    for n, m in product(range(-4, 5, 2), repeat=2):
        least = next((point for point in product(range(-4, 5), repeat=2) if holds(n, m, *point)), None)
        assert ((n, m) in formula.domain) == (least is not None)
        if least is not None:
            assert formula(n, m) == least
            assert again is None or again(n, m) == least
    assert "^" not in text
    if formula.domain:
        assert islpy.Set.from_pw_multi_aff(formula.to_islpy()) == pairs.to_islpy(["n", "m"]).lexmin()


@pytest.mark.skipif(not shutil.which("iscc"), reason="iscc is not installed")
@pytest.mark.parametrize("seed", range(12, 18))
def test_least_points_agree_with_iscc(seed):
    formula, pairs, _ = _problem(seed)
    script = f"lexmin {pairs.to_islpy(['n', 'm'])};"
    theirs = islpy.UnionSet(subprocess.run(["iscc"], input=script, capture_output=True, text=True, check=True).stdout)
    assert theirs == islpy.Set.from_pw_multi_aff(formula.to_islpy()) if formula.domain else theirs.is_empty()


def test_points_are_values_like_any_other():
    check("""
    L = formula(min({ (i, j) in (0..n)^2 : i + 2j >= m }) for (n, m) in N^2 if m <= 3n)
    L                                                       #=> if 2n >= m then (0, ceil(m/2)) else (m - 2n, n)
    L + L == 2 * L                                          #=> true
    L == formula((max(m - 2n, 0), min(ceil(m/2), n)) for (n, m) in N^2 if m <= 3n)  #=> true
    formula(L(n, 2n + 3)[1] for n in N + 3)                 #=> 3
    [part[2] for part in pieces(L)]                         #=> [(0, ceil(m/2)), (m - 2n, n)]
    formula(max({ (i, j) in N^2 : 3i + j <= n }) for n in N)  #=> (floor(n/3), n mod 3)
    formula(argmin(abs(2x - n) for x in Z) for n in Z)      #=> floor(n/2)
    formula(argmax(count(i..n) for i in 3..n) for n in N + 3)  #=> 3
    count({ n in 0..10^9 : min({ (i, j) in N^2 : i + 4j == n })[1] == 2 })  #=> 250000000
    formula(min({ (i, j) in N^2 : i + j == n - 3 }) for n in N)  #=> error: empty for n = 0
    """)
    check("formula(min({ (i, j) : i + j == n }) for n in N)  #=> error: has a better one, for the parameter 0")
    check("formula((n, n) for n in N) + formula(n for n in N)  #=> error: 1 and 2 coordinates")


def test_a_point_is_stored_and_exported(tmp_path):
    formula = lps.evaluate("formula(min({ (i, j) in (0..n)^2 : i + 2j >= m }) for (n, m) in N^2 if m <= 3n)")
    exec(formula.export("python"), module := {})
    copies = [pickle.loads(pickle.dumps(formula)), module["f"], lps.evaluate(formula.export("lps") + "f")]
    assert [copy(10, 25) for copy in copies] == [(5, 10)] * 3
    assert tuple(formula.to_sympy().subs({"n": 10, "m": 25})) == (5, 10)
    for refused in (formula.plot, lambda: repr(formula / formula)):
        with pytest.raises(lps.InputError, match="whose values are points"):
            refused()
    assert r"\begin{cases}" in formula._repr_latex_()
    if shutil.which("cc"):
        main = "int main(void) { long long p[2]; return f(10, 25, p) || p[0] != 5 || p[1] != 10 || !f(1, 9, p); }"
        (tmp_path / "a.c").write_text(formula.export("c") + main)
        subprocess.run("cc a.c -o a && ./a", shell=True, cwd=tmp_path, check=True)


def test_past_the_budget_a_point_still_has_values(monkeypatch):
    monkeypatch.setattr(least_points.least_pieces, "__defaults__", (1,))
    formula = lps.evaluate("formula(max({ (i, j) in N^2 : 3i + j <= n }) for n in N)")
    assert formula(10**20) == (10**20 // 3, 1)
    assert "too many cases" in repr(formula)
