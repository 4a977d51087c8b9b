"""Past a limit the refusal is clear, and below it everything works."""

import re
from pathlib import Path

import pytest
from scripts import refusal, run

from lps import limits

PAST = [
    "10^10^10",
    "1e999999999999",
    "(1/3)^(10^9)",
    "factorial(10^15)",
    "binomial(10^30, 10^15)",
    "f(n, k) = if k == 0 then n else f(n * n, k - 1); f(3, 100)",
    "N^(10^9)",
    "N^(10^5, 10^5)",
    "simplex(10^9)",
    "points(1..10^15)",
    "points(N, 10^15)",
    "[i for i in 1..10^15]",
    "semigroup(1..10^15)",
    "f(n) = f(n + 1); f(0)",
    "sum(x^(10^9) for x in 1..10^9)",
    "{ x in Z^20 : sum(abs(x)) <= x[1] + 10^9 }",
    "sum(1/i for i in 1..10^9)",
    "[i * j for i in 1..10^4 for j in 1..10^4]",
    "[i * j for i in 1..10^4 for j in 1..i]",
    pytest.param("(" * 100_000, id="open brackets"),
]


@pytest.mark.parametrize("script", PAST)
def test_past_a_limit(script):
    error = refusal(script)
    assert error.exit_status == 3 and "limit" in error.cause and error.place.line == 1


def test_a_long_chain_of_definitions():
    assert run("a0 = 0\n" + "".join(f"a{i + 1} = a{i} + 1\n" for i in range(10_000)) + "a10000") == ["10000"]


def test_a_sum_of_many_terms():
    assert run(f"{{ x : {' + '.join(['x'] * 10_000)} == 30000 }}") == ["{3}"]


def test_a_union_of_many_sets():
    assert run(f"count({' | '.join(f'{10 * i}..{10 * i + 4}' for i in range(1000))})") == ["5000"]


def test_a_long_number_is_read_and_printed():
    assert run("7" * 5000 + " + 1") == ["7" * 4999 + "8"]


def test_deep_nesting_and_recursion():
    depth = limits.MAX_NESTING
    assert run("(1 + " * depth + "0" + ")" * depth) == [str(depth)]
    assert run("f(n) = if n == 0 then 0 else 1 + f(n - 1); f(24999)") == ["24999"]


def test_the_manual_states_every_limit():
    page = (Path(__file__).parents[2] / "docs" / "reference" / "limits.md").read_text(encoding="utf-8")
    stated = {name: int(value.replace(",", "")) for value, name in re.findall(r"\| ([\d,]+) \| `(\w+)` \|", page)}
    assert stated == {name: value for name, value in vars(limits).items() if name.startswith("MAX_")}


def test_a_huge_matrix_is_refused_after_its_first_row():
    assert refusal("[[0 for j in 1..10^3] for i in 1..10^5]").exit_status == 3
    assert run("len([[0 for j in i..10^3] for i in concat([1], [1001 for k in 1..10^4])])") == ["10001"]
