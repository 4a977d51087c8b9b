"""The rules that bring spellings of one question to one form keep its points, and the shape of a polyhedron."""

from itertools import combinations, product
from math import comb, perm
from random import Random

import pytest
from scripts import check

import lps

NAMES = "abcdef"


def random_order(chance, relations):
    names = chance.sample(NAMES, len(NAMES))
    steps = [
        f"{low} + {chance.choice((0, 0, 0, 1))} {chance.choice(relations)} {high}"
        for low, high in combinations(names, 2)
        if chance.random() < 0.8
    ]
    return steps + [f"{names[-1]} <= {names[0]}"] * (chance.random() < 0.1)


def test_orders_keep_their_points(trials):
    for seed in trials(25):
        chance = Random(seed)
        steps, differing = random_order(chance, ("<=",) * 6 + ("<",)), chance.sample(NAMES, chance.randint(0, 4))
        holds = eval(
            f"lambda {', '.join(NAMES)}: {' and '.join(steps)} and len({{{', '.join(differing)}}}) == {len(differing)}"
        )
        conditions = ", ".join(steps + [f"distinct({', '.join(differing)})"] * (len(differing) > 1))
        found = lps.evaluate(f"count({{ ({', '.join(NAMES)}) in (0..4)^6 : {conditions} }})")
        assert found == sum(holds(*point) for point in product(range(5), repeat=6)), conditions


def test_an_order_keeps_its_shape(trials):
    """Doubled variables are no steps of an order, so the second spelling is taken as it stands."""
    for seed in trials(10):
        steps = random_order(Random(seed), ("<=", "<"))
        doubled = [" ".join(f"2*{word}" if word.isalnum() else word for word in step.split()) for step in steps]
        shapes = [f"{{ ({', '.join(NAMES)}) in (0..9)^6 : {', '.join(own)} }}" for own in (steps, doubled)]
        first, second = (lps.evaluate(f"[volume({shape}), count(dilate({shape}, 3))]") for shape in shapes)
        assert first == second, steps


@pytest.mark.parametrize(
    "points",
    [
        "x in (1..100)^20 : all(x[i] < x[j] for i in 1..20 for j in i + 1..20)",
        "x in (1..100)^20 : distinct(x), all(x[i] <= x[i + 1] for i in 1..19)",
        "x in (0..1)^100 : count({ i in 1..100 : x[i] == 1 }) == 20",
        "x in (0..1)^100 : len([v for v in x if v == 1]) == 20",
        "x in (0..1)^100 : sum([v for v in x if v > 0]) == 20",
        "x in Z^100 : all(v * v == v for v in x), sum(x) == 20",
        "x in N^100 : sum((2v - 1)^2 for v in x) <= 100, sum(x) == 20",
    ],
)
def test_spellings_of_a_binomial(points):
    check(f"count({{ {points} }})  #=> {comb(100, 20)}")


def test_a_sum_with_many_cases_over_long_coordinates():
    radius = 10**9
    expected = sum(2**k * comb(20, k) * comb(radius, k) for k in range(21))
    check(f"count({{ x in Z^20 : sum(abs(x)) <= {radius} }})  #=> {expected}")


def test_spellings_of_a_semigroup_in_a_formula():
    check("""
        F = formula(genus(n, n + 1, n + 4) for n in N + 2)
        sums(n) = { a * n + b * (n + 1) + c * (n + 4) for a in N for b in N for c in N }
        F == formula(count(N \\ sums(n)) for n in N + 2)  #=> true
        F == formula(count({ m in N : forall x in N^3 : dot([n, n + 1, n + 4], x) != m }) for n in N + 2)  #=> true
    """)


def test_the_number_of_different_values():
    """750 is the number of ways to cut 10 items into 8 classes."""
    check(f"count({{ x in (1..365)^10 : count({{ x[i] for i in 1..10 }}) == 8 }})  #=> {750 * perm(365, 8)}")
