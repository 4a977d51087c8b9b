"""Curved regions as scripts and Python meet them."""

import pickle
from itertools import islice
from random import Random

import pytest
from plain_regions import region
from scripts import check

from lps import Session
from lps.control import Work, configured
from lps.curves.totals import count
from lps.errors import LimitError, UnsupportedError


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("count({ (x, y) in (N + 1)^2 : 1/x + 1/y == 1/10^6 })", 13 * 13),
        ("count({ d in 1..10^18 : 10^18 mod d == 0 })", 19 * 19),
        ("sum(isqrt(k) for k in 1..10^20 - 1)", (10**10 - 1) * 10**10 * (4 * 10**10 + 1) // 6),
        ("sum(floor(10^9 / k) for k in 1..10^9)", 20877697634),
        ("count({ n in 1..10^30 : n^2 mod 1000 == 1 })", 8 * 10**27),
        (
            "count({ (a, b) in N^2 : 2^a * 3^b <= 10^6 })",
            sum(2**a * 3**b <= 10**6 for a in range(20) for b in range(13)),
        ),
        ("max({ k in N : k * 2^k <= 10^10 })", 28),
        ("min({ k in N : 2^k >= 10^10 })", 34),
        ("min((x - y)^2 for (x, y) in Z^2 if x > y)", 1),
        ("max(x * y for (x, y) in N^2)", float("inf")),
        ("count({ (x, y) : x^2 + y^2 == 5^20, not is_prime(5 * x + 10 * y) })", 84),
        ("count({ (a, b) in (1..3000)^2 : gcd(a, b) == 1, gcd(a, 6) == 1 })", 2735991),
        ("count({ (a, b) : 1 <= abs(a * b) <= 10^9 })", 4 * 20877697634),
        ("count({ x : x^2 < 10^4 } + { x : x^2 < 10^6 })", 2 * (99 + 999) + 1),
        ("count({ (x, y) : x^2 + y^2 <= 25, (2x + 3y - 4)^2 + x + 3y == 113 })", 2),
        ("forall x, y : x^2 + y^2 >= 2x*y", True),
        ("exists x, y : x^2 - 3y^2 == 2", False),
    ],
)
def test_values(text, value):
    assert Session().run(text) == [value]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("count({ (a, b) in Z^2 : a * b <= 9, 0 <= a <= 10^9 })", "b"),
        ("count({ (u, v, w) in N^3 : u^3 + v^3 == w^3 })", "u"),
    ],
)
def test_the_error_names_a_variable_without_a_bound(text, name):
    with pytest.raises(UnsupportedError, match=f"no bound on `{name}`"):
        Session().run(text)


def test_a_hard_factorisation_is_a_limit():
    with pytest.raises(LimitError, match="factors"):
        Session().run("count({ (x, y) : x^2 + y^2 == (2^127 - 1) * (2^107 - 1) })")


def test_python_iterates_and_pickles():
    (pell,) = Session().run("{ (x, y) in N^2 : x^2 - 2y^2 == 1 }")
    points = list(islice(pickle.loads(pickle.dumps(pell)), 18))
    assert points[0] == (1, 0)
    assert all(after == (3 * x + 4 * y, 2 * x + 3 * y) for (x, y), after in zip(points, points[1:], strict=False))


def test_a_long_walk_shows_progress_and_its_work_does_not_depend_on_threads():
    seen = []
    count(region(2, "x*x + y*y <= 10**16"))  # its bounds are remembered from here on, and cost no more work
    for jobs in (1, 3):
        reports, work = [], Work()
        with configured(jobs=jobs, work=work, progress=lambda *report: reports.append(report)):  # noqa: B023
            seen.append((count(region(2, "x*x + y*y <= 10**16")), work.steps, reports))
    assert seen[0] == seen[1]
    assert any(phase == "columns" and 0 < done < total for phase, done, total in seen[0][2])


def test_the_values_of_a_polynomial_are_counted_once_each(trials):
    for seed in trials(25):
        chance = Random(seed)
        a, b, c = chance.randint(-1, 1), chance.choice((-2, 1, 3)), chance.randint(-9, 9)
        low, high, modulus = chance.randint(-12, 0), chance.randint(0, 12), chance.randint(1, 3)
        values = {a * k**3 + b * k**2 + c * k for k in range(low, high + 1)}
        session, word = Session(method="witnesses"), chance.choice(("", "not "))
        kept = [n for n in range(-300, 301) if n % modulus == 0 and (n in values) != bool(word)]
        points = (
            f"{{ n in -300..300 : n mod {modulus} == 0, "
            f"{word}exists k in ({low})..{high} : n == ({a})*k^3 + ({b})*k^2 + ({c})*k }}"
        )
        assert session.evaluate(f"[count({points}), sum(n^2 for n in {points})]") == [
            len(kept),
            sum(n * n for n in kept),
        ]


def test_many_values_of_a_polynomial():
    check("""
        count({ n in 1..10^18 : exists k : n == k^2 })  #=> 1000000000
        count({ n in 1..10^18 : not exists k : n == k^2 })  #=> 999999999000000000
        count({ k^3 - 7k for k in -10^9..10^9 })  #=> 1999999997
    """)


def test_a_region_with_few_points_goes_to_a_circuit_if_curves_are_slow():
    check("count({ (x, y, z) : x^2 + y^2 + z^2 <= 4, gcd(2z - y - 3, 2 - x - y - z) >= 5 })  #=> 1")


@pytest.mark.parametrize("low", [-3, 0, 1])
def test_a_divisor_is_a_witness_unless_it_may_be_zero(low):
    pairs = f"count({{ (a, b) in ({low}..40)^2 : exists k : b == k * a }})"
    expected = sum(b % a == 0 if a else b == 0 for a in range(low, 41) for b in range(low, 41))
    assert Session(method="witnesses").evaluate(pairs) == expected


def test_divisibility_by_a_quantifier():
    assert Session().evaluate("count({ (a, b) in (1..10^9)^2 : exists k : b == k * a })") == 20877697634
