"""Rounding, printing, means, sorting and primes, against Python's own."""

import math
import random
from decimal import ROUND_HALF_UP, Decimal, localcontext

import pytest
from scripts import check, refusal, run

from lps.api.driver import Driver


def test_rounding_agrees_with_the_decimal_module(trials):
    for seed in trials(100):
        draw = random.Random(seed)
        top, bottom, places = draw.randint(-3000, 3000), draw.choice([1, 2, 3, 7, 8, 40, 2000]), draw.randint(0, 4)
        with localcontext(prec=60):
            wanted = (Decimal(top) / bottom).quantize(Decimal(10) ** -places, ROUND_HALF_UP) + 0
        x = f"{top}/{bottom}, {places}"
        assert run(f"decimal({x}); round({x}) == {wanted:f}") == [f"{wanted:f}", "true"]


def test_round_is_a_term():
    check("""
        { x in Z : round(x / 4) == -1 }            #=> {-5, -4, -3, -2}
        sum(round(x / 2) for x in -10^20..10^20)   #=> 0
        round(1250, -2)                            #=> 1300
    """)


def test_a_decimal_is_a_number_that_keeps_its_places():
    check("""
        same(x) = x
        [same(1/2), same(decimal(1/2, 1)), same(decimal(1/2, 2))]  #=> [1/2, 0.5, 0.50]
        [decimal(1/3, 2) * 3, decimal(2, 1) + 1, -decimal(2, 1)]   #=> [99/100, 3, -2]
        decimal(1/3, 2) == 0.33                                    #=> true
        decimal([(1, -1/1000), infinity], 2)                       #=> [(1.00, 0.00), infinity]
        count({ x in N : x <= decimal(3, 2) })                     #=> 4
        count(1..decimal(3, 2))                                    #=> 3
    """)


def test_print_mean_and_sort():
    check("""
        print("a", ["b"], 1..2, true)                       #=> a ["b"] {1, 2} true
        [mean(1, 2), mean([1, 1, 4]), mean((1, 2))]         #=> [3/2, 2, 3/2]
        mean((0..10^20) * (1..2))                           #=> (50000000000000000000, 3/2)
        mean(x mod 2 for x in 1..10^20 if x mod 4 != 0)     #=> 2/3
        mean(gcd(x, 6) for x in 1..600)                     #=> 5/2
        [sort(3, 1/2, -infinity), sort((2, 1)), sort({2, 1})]  #=> [[-infinity, 1/2, 3], (1, 2), [1, 2]]
        sort(x mod 3 for x in 1..4)                         #=> [0, 1, 1, 2]
    """)


def test_roots_and_primes():
    primes = [n for n in range(2, 300) if all(n % d for d in range(2, n))]
    assert run("[n for n in -5..299 if is_prime(n)]") == [str(primes)]
    assert run("[isqrt(n / 2) for n in 0..99]") == [str([math.isqrt(n // 2) for n in range(100)])]
    check("[is_prime(n) for n in [2^127 - 1, 2^128 + 1, 3317044064679887385961981]]  #=> [true, false, false]")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("mean({})", "no mean"),
        ("mean(x for x in 1..0)", "no mean"),
        ("mean(N)", "infinite"),
        ("sort([1, (1, 2)])", "one kind"),
        ("sort([N, Z])", "a set"),
        ("count(x mod 2 for x in 1..4)", "different values"),
        ("count(i for i in 1..2 for j in 1..2)", "different values"),
        ("count([[1, 2], [3, 4]])", "must be a set"),
        ("[1, 2][1..3]", "out of range"),
        ("[1, 2][N]", "must be an integer"),
        ("{ (i, i', j, j') : i < i' }", "prime"),
        ("isqrt(-1)", "negative"),
        ("decimal(1, -1)", "at least 0"),
        ("round(1, 10^9)", "limit"),
        ("is_prime(2^4423 - 1)", "limit"),
    ],
)
def test_refusals(text, words):
    assert words in refusal(text).cause


@pytest.mark.parametrize(
    ("text", "value", "offer"),
    [
        ("count({ (x, y, z) in (1..3)^3 : x != y != z })", "12", "distinct(x, y, z)"),
        ("count({ (x, y, z) in (1..3)^3 : x != y != z != x })", "6", None),
        ("count({ (x, y) in (0..3)^2 : x != 0 != y })", "9", None),
        ("count({ x in 1..6^3 : sum(x) == 10 })", "1", "(1..6)^3"),
        ("count({ (i, j, p, q) in (1..3)^4 : (i, j) < (p, q) })", "9", "lex_less((i, j), (p, q))"),
        ("count({ (i, j, p, q) in (1..3)^4 : (i, j) > (p, q) })", "9", "lex_less((p, q), (i, j))"),
        ("count({ (i, j, p, q) in (1..3)^4 : lex_less((i, j), (p, q)) })", "36", None),
        ("count({ (i, j) in (1..3)^2 : (i, j) < (3, 3) })", "4", None),
        ("F(n) = formula(n for n in N); F(5)", "n", "`F = formula(...)`"),
        ("sum(x for x in 1..10^2)", "5050", None),
    ],
)
def test_a_form_that_surprises_keeps_its_value_and_warns(text, value, offer):
    heard = []
    assert run(text, Driver(report=heard.append)) == [value]
    assert [offer in warning.remedy for warning in heard] == [True] * (offer is not None)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("count(i for i in 1..10^12 if i mod 3 == 0)", "333333333333"),
        ("count((j, i) for i in 1..4 for j in 1..i)", "10"),
        ("count({ d in (1..6)^3 : count(i for i in 1..3 if d[i] == 6) == 2 })", "15"),
        ("count({ w in (1..2)^3 : all(count(i for i in 1..3 if w[i] == k) == [2, 1][k] for k in 1..2) })", "3"),
        ("count(vertices((0..1)^3))", "8"),
        ("[[5, 6, 7][2..3], (5, 6, 7)[{1, 3}], [5][2..1]]", "[[6, 7], (5, 7), []]"),
        ("count({ f in (0..1)^6 : any(sum(f[i..i + 2]) == 3 for i in 1..4) })", "20"),
    ],
)
def test_counts_of_loops_and_parts_of_lists(text, value):
    assert run(text) == [value]
