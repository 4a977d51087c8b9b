"""`simplify` and `pieces`: the text reads back as the same set, and is short."""

import pickle
from itertools import combinations, product
from random import Random

import islpy
import pytest
from random_conditions import as_function, condition
from scripts import check

import lps
from lps.quantifiers import merging


@pytest.mark.parametrize("seed", range(40))
def test_a_simplified_set_reads_back(seed):
    chance = Random(seed)
    names = ["a", "b", "c"][: chance.choice([1, 2, 2, 3])]
    text, python = condition(chance, names)
    given = lps.evaluate(f"{{ ({', '.join(names)}) in Z^{len(names)} : {text} }}".replace("(a) in", "a in"))
    short = lps.simplify(given)
    assert "exists" not in repr(short) + short.export("isl") + short.export("lps")
    again, holds = lps.evaluate(repr(short)), as_function(names, python)
    assert again == given == short
    window = list(product(range(-4, 5, len(names)), repeat=len(names)))
    assert [point in again for point in window] == [holds(*point) for point in window]
    parts = lps.pieces(given)
    assert all(parts)
    assert all(first.isdisjoint(second) for first, second in combinations(parts, 2))
    assert lps.Set().union(*[lps.evaluate(repr(part)) for part in parts]) == given


def test_short_forms():
    check("""
    simplify((0..512) | (513..2000))                                    #=> 0..2000
    simplify({ 2i + 4j for (i, j) in N^2 })                             #=> { x in N : x mod 2 == 0 }
    simplify(N \\ gaps(2, 3) \\ {0})                                    #=> { x : x >= 2 }
    simplify(union([(0..9)^2 + (i, 0) for i in 0..50]))                 #=> (0..59) * (0..9)
    simplify({ (i, j) in N^2 : exists t in 0..9 : 8t <= i < 8t + 8, j <= i })  #=> { (x, y) : 0 <= y <= x <= 79 }
    simplify(semigroup(3, 5, 7))                                        #=> {0, 3} | { x : x >= 5 }
    simplify(gaps(3, 5))                                                #=> (1..2) | {4, 7}
    simplify({ x in 0..100 : x^2 < 50 })                                #=> 0..7
    simplify({ x : x mod 3 == 0 or x mod 3 == 1 })                      #=> { x : x mod 3 <= 1 }
    simplify({ x : x mod 2 == 0 } | { x : x mod 2 == 1 })               #=> Z
    simplify({ (i, j) in (0..9)^2 : i <= j } | { (i, j) in (0..9)^2 : i > j })  #=> (0..9)^2
    simplify({ x in Z^2 : 2x[1] == 2x[2] + 1 })                         #=> {}
    simplify({ (i, i + 1) for i in 0..9 })                              #=> { (x, y) : 0 <= x <= 9, y == x + 1 }
    simplify(0..5) + 1                                                  #=> {1, 2, 3, 4, 5, 6}
    (-1) * simplify(0..2)                                               #=> {-2, -1, 0}
    pieces(1..0)                                                        #=> []
    pieces(3)                                                           #=> error: a set or a formula
    """)


def test_a_set_without_a_short_form_stays(monkeypatch):
    monkeypatch.setattr(merging, "_STEPS_TO_DESCRIBE", 10**7)
    monkeypatch.setattr(merging, "_STEPS_TO_MERGE", 10**7)
    gaps = lps.gaps(1009, 1381, 1747, 2129, 2551)
    with pytest.warns(lps.LpsWarning, match="no short form"):
        assert lps.simplify(gaps).count() == gaps.count()
    with pytest.raises(lps.LimitError, match="no short form"):
        lps.pieces(gaps)


def test_a_simplified_set_is_stored_and_exported():
    short = lps.evaluate("simplify({ (n, 2i) for (n, i) in N^2 if i < n })")
    assert repr(pickle.loads(pickle.dumps(short))) == repr(short) == short.export("lps").strip()
    assert islpy.Set(short.export("isl")) == islpy.Set("{ [n, x] : exists i : x = 2i and 0 <= i < n }")


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("formula(count({ x in (1..6)^2 : sum(x) == n }) for n in 2..12)", 2),
        ("formula(count({ x in N^2 : x[1] + 2x[2] <= n, x[1] <= m }) for (n, m) in (0..9)^2)", 2),
        ("formula(count({ x in N : x <= n or n > 5 }) for n in 0..9)", 2),
        ("formula(abs(n) for n in { 2k for k in -50..50 })", 2),
    ],
)
def test_the_pieces_of_a_formula_make_it_up(text, count):
    formula = lps.evaluate(text)
    parts = lps.pieces(formula)
    assert len(parts) == count
    assert sorted(point for points, _ in parts for point in points) == list(formula.domain)
    for points, part in parts:
        assert "if" not in repr(part)
        assert part.domain == points
        assert all(part(point) == formula(point) for point in points)
