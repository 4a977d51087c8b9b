"""A sum or an extreme that is compared with its own parts."""

import math

import pytest
from campaign.families import FAMILIES, generated, report

import lps


def test_against_every_point(trials):
    for seed in trials(12):
        failure = report(seed, *generated(seed, FAMILIES["shared_values"]), seconds=120)
        assert failure is None, failure[1]


def test_the_highest_of_twenty_dice_is_alone():
    question = "count({ x in (1..6)^20 : count({ i in 1..20 : x[i] == max(x) }) == 1 })"
    assert "guesses" in lps.Session().explain(question)
    assert lps.evaluate(question) == 20 * sum(below**19 for below in range(6))


@pytest.mark.parametrize(
    "condition",
    [
        "count({ i in 1..20 : 20 * x[i] > SUM }) == 10",
        "all(SUM mod x[i] == 0 for i in 1..20)",
        "sum(abs(20 * x[i] - SUM) for i in 1..20) <= 100",
    ],
)
def test_a_sum_needs_no_name(condition):
    named = f"count({{ (s, x) in (20..100) * (1..5)^20 : s == sum(x), {condition.replace('SUM', 's')} }})"
    plain = f"count({{ x in (1..5)^20 : {condition.replace('SUM', 'sum(x)')} }})"
    session = lps.Session(method="guesses")
    assert "by guesses" in session.explain(plain)
    assert session.evaluate(plain) == lps.evaluate(named)


def test_partial_sums_are_not_guessed():
    walks = "count({ x in (-1..1)^20 : all(sum(x[j] for j in 1..i) >= 0 for i in 1..20), sum(x) == 0 })"
    session = lps.Session(method="guesses")
    assert "by guesses" not in session.explain(walks)
    assert session.evaluate(walks) == 50852019  # Motzkin's number


@pytest.mark.parametrize(
    ("condition", "size"),
    [
        ("x in N^7 : max(x) == 3, product(x) == 12", 105),
        ("x in N^7 : max(x) + min(x) == 4, product(x) == 12", 105),
        ("x in Z^12 : max(abs(x)) == 3", 7**12 - 5**12),
        ("x in (1..10^6)^6 : max(x) - min(x) == 1000", (10**6 - 1000) * (1001**6 - 2 * 1000**6 + 999**6)),
        ("x in (1..100)^6 : sum(abs(x[i] - x[i + 1]) for i in 1..5) == 150, sum(x) == 300", 37610622),
    ],
)
def test_cases_that_were_left_whole_still_give_bounds_and_cells(condition, size):
    assert lps.evaluate(f"count({{ {condition} }})") == size


@pytest.mark.parametrize(
    ("condition", "size"),
    [
        ("x in {-1, 1}^40 : all(sum(x[j] for j in i..40) >= 0 for i in 1..40)", math.comb(40, 20)),
        ("x in (1..6)^20 : all(x[i] <= max(x[j] for j in i + 1..20) + 1 for i in 1..19), x[20] == 1", 5101098232519),
        (
            "x in (0..1)^20 : count({ i in 1..20 : sum(x[j] for j in 1..20 if j != i) > 12 }) == 7",
            math.comb(20, 13),
        ),
        ("p in permutations(12) : count({ i in 1..12 : all(p[j] < p[i] for j in 1..i - 1) }) == 3", 150917976),
        ("p in permutations(12) : count({ i in 1..12 : p[i] == max(p[j] for j in 1..i) }) == 3", 150917976),
    ],
)
def test_running_values_from_either_end(condition, size):
    assert lps.evaluate(f"count({{ {condition} }})") == size
