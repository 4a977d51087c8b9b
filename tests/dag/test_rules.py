"""The rules that bring spellings of one question to one form keep its points, and the shape of a polyhedron."""

from itertools import combinations, product
from math import comb, perm
from random import Random

import pytest
from scripts import check

import lps
from lps.linear import dot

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


def test_a_quantifier_that_one_inequality_links_is_an_optimum(trials):
    for seed in trials(20):
        chance = Random(seed)
        values, weights = ([chance.randint(-9, 9) for _ in range(6)] for _ in range(2))
        room, relation = chance.randint(-20, 9), chance.choice((">", ">="))
        totals = [dot(values, x) for x in product((0, 1), repeat=6) if dot(weights, x) <= room]
        expected = [t for t in range(-99, 99) if any(eval(f"{total} {relation} {3 * t}") for total in totals)]
        inner = f"dot({weights}, x) <= {room}, dot({values}, x) / 2 {relation} 3t / 2"
        assert list(lps.evaluate(f"{{ t in -99..98 : exists x in (0..1)^6 : {inner} }}")) == expected
    check("count({ t in 1..99 : exists x in N^6 : sum(x) >= t })  #=> 99")


def test_sums_of_sets_under_a_map_or_in_order(trials):
    for seed in trials(20):
        chance = Random(seed)
        (first, second), (a, b) = ([chance.randint(2, 9) for _ in range(2)] for _ in range(2))
        other = chance.choice(("A", "A", "B"))
        session = lps.Session()
        session.run(f"A = semigroup({first}, 11) & 0..40; B = semigroup({second}, 7) & 3..30")
        pairs = list(product(session.evaluate("A"), session.evaluate(other)))
        found = session.evaluate(f"{{ {a} * x + {a} * y + {b} for x in A for y in {other} if x <= y }}")
        assert set(found) == {a * (x + y) + b for x, y in pairs if x <= y}
        assert set(session.evaluate(f"(-{a} * A + {b}) + (-{a} * {other} + 1)")) == {
            b + 1 - a * (x + y) for x, y in pairs
        }


@pytest.mark.parametrize("size", [3, 8])
def test_unknowns_are_sorted_by_minima_and_maxima(size):
    faces = 40 if size == 3 else 4
    expected = sum(sorted(x)[1] * sorted(x)[-1] for x in product(range(1, faces + 1), repeat=size))
    total = f"sum(sort(x)[2] * sort(x)[{size}] for x in (1..n)^{size})"
    assert lps.Session(method="tables").evaluate(total, n=faces) == expected
    assert size > 3 or lps.evaluate(f"formula({total} for n in N)")(faces) == expected
