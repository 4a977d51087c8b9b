"""Each function of the standard library against a direct computation on small semigroups."""

from collections import Counter
from itertools import product
from math import gcd
from random import Random

import pytest
from scripts import check, run

from lps.algebra import representations
from lps.control import configured
from lps.linear import dot, minus, plus
from lps.sets import apery, semigroups

BEYOND = 1500


def random_generators(chance):
    while True:
        generators = [chance.randint(1 if chance.random() < 0.1 else 3, 19) for _ in range(chance.randint(2, 5))]
        if gcd(*generators) == 1:
            return generators


def ways(generators):
    table = [1] + [0] * BEYOND
    for generator in generators:
        for n in range(generator, BEYOND + 1):
            table[n] += table[n - generator]
    return table


def direct_values(generators, element, other):
    members = {n for n, number in enumerate(ways(generators)) if number}
    gaps = [n for n in range(BEYOND) if n not in members]
    frobenius = max(gaps, default=-1)
    low = sorted(s for s in members if 0 < s <= frobenius + 40)
    minimal = [s for s in low if not any(s - t in members for t in low if t < s)]
    pseudo = [x for x in range(-20, frobenius + 1) if x not in members and all(x + s in members for s in low)]
    unmatched = [x for x in range(frobenius + 1) if (x in members) == (frobenius - x in members)]
    halves = [x for x in range(1, BEYOND // 3) if 2 * x in members]
    return {
        "points(gaps(S))": gaps,
        "genus(S)": len(gaps),
        "frobenius(S)": frobenius,
        "conductor(S)": frobenius + 1,
        "multiplicity(S)": low[0],
        "points(small_elements(S))": sorted(s for s in members if s <= frobenius + 1),
        f"points(apery(S, {element}))": [s for s in range(BEYOND) if s in members and s - element not in members],
        f"points(apery(S, {other}))": [s for s in range(BEYOND - 20) if s in members and s - other not in members],
        "points(minimal_generators(S))": minimal,
        "embedding_dimension(S)": len(minimal),
        "points(pseudo_frobenius(S))": pseudo,
        "semigroup_type(S)": len(pseudo),
        "points(special_gaps(S))": [x for x in pseudo if x > 0 and 2 * x in members],
        "points(fundamental_gaps(S))": [x for x in gaps if 2 * x in members and 3 * x in members],
        "is_symmetric(S)": not unmatched,
        "is_pseudo_symmetric(S)": len(unmatched) == 1,
        "is_irreducible(S)": len(unmatched) <= 1,
        "points(gaps(quotient(S, 3)))": [x for x in gaps if 3 * x < BEYOND and 3 * x not in members],
        "points(minimal_generators(quotient(S, 2)))": [
            x for x in halves if x <= frobenius + 20 and not any(2 * (x - y) in members for y in halves if y < x)
        ],
        "points(holes(S))": gaps,
        f"count(S & -3..{frobenius + other})": sum(s <= frobenius + other for s in members),
        f"count(-3..{frobenius + other} \\ S)": sum(n not in members for n in range(-3, frobenius + other + 1)),
        "count(S & 0..20)": sum(s <= 20 for s in members),
        "max(-2..20 \\ S)": max(n for n in range(-2, 21) if n not in members),
        "min(5 - 2x for x in Z \\ S)": 5 - 2 * frobenius,
    }


@pytest.mark.parametrize("route", ["staircase", "table", "general"])
def test_numerical_semigroups_equal_a_sieve(trials, monkeypatch, route):
    for module in (apery, semigroups):
        monkeypatch.setattr(module, "table_is_cheaper", lambda modulus, count: route == "table")
    for seed in trials(3 if route == "general" else 8):
        chance = Random(seed)
        generators = random_generators(chance)
        expected = direct_values(
            generators, sum(chance.sample(generators, chance.randint(1, 2))), chance.randint(-2, 9)
        )
        with configured(method="testset" if route == "general" else "auto"):
            printed = run("\n".join([f"S = semigroup({generators})", *expected]))
        assert dict(zip(expected, printed, strict=True)) == {q: str(v).lower() for q, v in expected.items()}, generators


@pytest.mark.parametrize("table_entries", [0, 10**6])
def test_representations_equal_a_sieve(trials, monkeypatch, table_entries):
    monkeypatch.setattr(representations, "_TABLE_ENTRIES", table_entries)
    for seed in trials(8):
        chance = Random(seed)
        generators, times, n = random_generators(chance)[:4], chance.randint(1, 4), chance.randint(0, 40)
        found = [x for x in product(*(range(n // g + 1) for g in generators)) if dot(generators, x) == n]
        often = [k for k, number in enumerate(ways(generators)) if number >= times and k <= 1000]
        check(f"""
            points(representations({generators}, {n}))  #=> {found}
            points(lengths({generators}, {n}))  #=> {sorted(set(map(sum, found)))}
            count(representable({generators}, {times}) & 0..1000)  #=> {len(often)}
            points(representable({generators}, {times}) & 0..1000, 20)  #=> {often[:20]}
        """)


def test_affine_semigroups_equal_a_sieve(trials):
    side = 14
    for seed in trials(5):
        chance = Random(seed)
        generators = [(chance.randint(1, 4), chance.randint(0, 4)) for _ in range(chance.randint(1, 4))]
        numbers = Counter({(0, 0): 1})
        window = list(product(range(side + 1), repeat=2))
        for generator in generators:
            for point in window:
                numbers[point] += numbers[minus(point, generator)]
        members = [point for point in window if numbers[point]]
        group, steps = {(0, 0)}, [*generators, *(minus((0, 0), g) for g in generators)]
        while fresh := {q for p in group for g in steps if max(map(abs, q := plus(p, g))) <= side + 8} - group:
            group |= fresh
        in_cone = [
            (x, y)
            for x, y in window
            if any(y * a >= x * b for a, b in generators) and any(y * a <= x * b for a, b in generators)
        ]
        minimal = [g for g in sorted(set(generators)) if not any(numbers[minus(g, h)] for h in generators if h != g)]
        point = chance.choice(window)
        check(f"""
            S = semigroup({generators})
            B = box((0, 0), ({side}, {side}))
            points(holes(S) & B)  #=> {[p for p in in_cone if p in group and not numbers[p]]}
            points(minimal_generators(S))  #=> {minimal}
            points(representable({generators}, 2) & B)  #=> {[p for p in members if numbers[p] >= 2]}
            points(apery(S, {generators[0]}) & B)  #=> {[p for p in members if not numbers[minus(p, generators[0])]]}
            coefficient(hilbert_series(S), {point})  #=> {int(point in members)}
            coefficient(hilbert_series(S, [1, 1]), {side})  #=> {sum(sum(p) == side for p in members)}
        """)


def test_edge_cases():
    check("""
        [genus(4, 6), frobenius(4, 6), conductor(4, 6), multiplicity(4, 6)]  #=> [infinity, infinity, infinity, 4]
        is_symmetric(4, 6)  #=> false
        pseudo_frobenius(4, 6)  #=> {2}
        apery(semigroup(4, 6), 4)  #=> {0, 6}
        [genus(1), frobenius(1), conductor(N), semigroup_type(1)]  #=> [0, -1, 0, 1]
        minimal_generators(semigroup(3, 5) & semigroup(2, 7))  #=> {6, 8, 9, 10, 11, 13}
        minimal_generators({0} | (N + 4))  #=> {4, 5, 6, 7}
        minimal_generators(saturation((2, 0), (1, 1), (0, 6)))  #=> {(0, 2), (1, 1), (2, 0)}
        minimal_generators(3, -2)  #=> {}
        holes(3, -2)  #=> {}
        count(holes((2, 0), (1, 1), (0, 1)))  #=> infinity
        pseudo_frobenius((4, 0), (3, 1), (1, 3), (0, 4))  #=> {(2, 2)}
        representable([2, 0], 5) == 2 * N  #=> true
        representable([(1, 0), (0, 1)], 2)  #=> {}
        holes(0)  #=> {}
        representations({3, 5}, 15)  #=> {(0, 3), (5, 0)}
        min(representable({3, 5}, 2))  #=> 15
        a = 10^20 + 1
        max(Z \\ representable([a, a + 1], 3)) == 3a * (a + 1) - a - (a + 1)  #=> true
        frobenius((3, 5))  #=> error: dimension
    """)


def test_arithmetic_sequences_follow_their_formulas():
    """Roberts gave the Frobenius number. An Apéry set has one element in each class."""
    check("""
        a = 10^30 + 1
        all(frobenius([a + 7i for i in 0..k]) == (floor((a - 2) / k) + 1) * a + 6(a - 1) - 1 for k in 2..12)  #=> true
        S = semigroup([100 + 7i for i in 0..30])
        [count(apery(S, a)) - a, max(apery(S, a)) - a - frobenius(S)]  #=> [0, 0]
        minimal_generators({0} | (N + 2000)) == 2000..3999  #=> true
    """)


def test_an_element_of_another_dimension_is_refused():
    check("representations([3, 5], (1, 2))  #=> error: dimension")


def test_a_definition_written_out_is_as_fast_as_the_library():
    check("""
        g = [487111903988265, 497750812957774, 555374904747271, 785612278053992, 842210160001003, 921231922549381]
        S = semigroup(g)
        count(N \\ S)  #=> 1387608113115307831
        max({ x : x not in S, all(x + a in S for a in g) })  #=> 2313129357106362344
        count(S \\ (S + g[2])) == g[2]  #=> true
    """)
