"""Counts, sums, optima and formulas in conditions and under optima, over sets that cannot be listed."""

from collections import OrderedDict
from itertools import product
from math import isqrt
from random import Random

import pytest
from scripts import check, run

import lps
from benchmarks.suites.stack_distances import model
from lps.api.driver import Driver
from lps.formulas.formula import Domain, from_terms
from lps.formulas.steps.forms import Form, coordinates, floor_of
from lps.formulas.steps.terms import Term, ring
from lps.polyhedra.polyhedron import Polyhedron
from lps.quantifiers.thresholds import Threshold, minimum
from lps.sets import operations


@pytest.mark.parametrize("seed", range(30))
def test_a_polynomial_in_floors_is_compared_on_a_box_or_a_line(seed):
    chance = Random(seed)
    size = chance.choice((1, 2))
    floors = [floor_of(Form((1, *[chance.randint(1, 3) for _ in range(size)])), chance.randint(2, 5)) for _ in "ab"]
    forms = (*coordinates(size), *floors)
    atoms = ring(len(forms)).gens()
    polynomial = sum(chance.randint(-3, 3) * chance.choice(atoms) * chance.choice([*atoms, 1]) for _ in range(4))
    term = Term((), forms, polynomial * chance.choice([1, atoms[0]]) + chance.randint(-30, 30))
    walls = () if size == 1 else ((6, 1, 0), (6, -1, 0), (6, 0, 1), (6, 0, -1))
    formula = from_terms(Domain(operations.from_polyhedron(Polyhedron(size, walls))), [term])
    relation, holds = chance.choice([(">=", lambda v: v >= 0), (">", lambda v: v > 0), ("==", lambda v: v == 0)])
    found = Threshold(formula, relation)
    window = [(x,) for x in (*range(-60, 60), 10**9, -(10**9))] if size == 1 else list(product(range(-6, 7), repeat=2))
    assert not found.curved
    assert size == 1 or minimum(formula) == min(map(formula.at, window))
    assert [sum(all(f.at((1, *p)) >= 0 for f in region) for region in found.regions()) for p in window] == [
        int(holds(formula.at(point))) for point in window
    ]


def test_large_sets():
    strip = (10**9 - 31) * (10**9 - 30) // 2
    hyperbola = 1001 + 1000 + sum(min(1000, 10**5 // i) for i in range(1, 1001))
    check(f"""
    F = formula(count({{ k : 0 <= 3k <= n }}) for n in N)
    count({{ (i, j) in (0..10^9)^2 : count({{ (a, b) : j <= a <= b < i }}) > 512 }})  #=> {strip}
    count({{ (i, j) in (0..1000)^2 : count((1..i) * (1..j)) <= 10^5 }})  #=> {hyperbola}
    count({{ n in 0..10^9 : sum(k for k in 1..n) <= 10^12 }})  #=> {(isqrt(8 * 10**12 + 1) - 1) // 2 + 1}
    count({{ i in -5..10^9 : i < 0 or F(i) > 10 }})         #=> 999999976
    sum(i for i in 0..10^9 if F(i) == 7)                    #=> 57
    all(F(i) <= i + 1 for i in N)                           #=> true
    count({{ i in 0..10^9 : max(F(i), 5) < 100 }})          #=> 297
    count({{ i in 0..10^9 : floor(F(i) / 4) == 100 }})      #=> 12
    count({{ F(i) for i in 0..10^9 }})                      #=> 333333334
    count({{ n in -3..10^9 : count({{ k : n <= k <= 9 or n < 0 }}) > 5 }})  #=> 8
    argmax(F(i) for i in 0..10^9)                           #=> 999999999
    formula(max(F(n), 7) for n in N)(10^9)                  #=> 333333334
    count({{ i in -5..10^9 : F(i) > 10 }})                  #=> error: for i = -5 is outside the domain
    """)


def _misses(kernel, size, capacity):
    """Those that are not the first use of a line, by a simulation."""
    accesses = lps.evaluate(model(kernel, size) + "points(accesses)")
    cache, seen, misses = OrderedDict(), set(), 0
    for line in (access[-3:] for access in accesses):
        misses += line in seen and line not in cache
        seen.add(line)
        cache[line] = None
        cache.move_to_end(line)
        if len(cache) > capacity:
            cache.popitem(last=False)
    return misses


@pytest.mark.parametrize("kernel", ["lu"])
def test_misses_agree_with_a_simulation(kernel):
    session = lps.Session(method="whole")
    found = session.evaluate(model(kernel, 11) + "[count({ t in times : distance(t) > c }) for c in [3, 9]]")
    values = session.evaluate("[distance(t) for t in points(times)]")
    assert session.evaluate("max(distance(t) for t in times)") == max(values)
    assert (
        session.evaluate("argmax(distance(t) for t in times)")
        == session.evaluate("points(times)")[values.index(max(values))]
    )
    assert found == [_misses(kernel, 11, capacity) for capacity in (3, 9)]


@pytest.mark.parametrize(("coins", "ways"), [([101, 157, 233], 5), ([23, 29, 44, 61], 100), ([3, 5, 7], 9)])
def test_the_amounts_with_few_representations(coins, ways):
    few = lps.evaluate("{ m in N : count(representations(coins, m)) < ways }", coins=coins, ways=ways)
    others = lps.N - lps.representable(coins, ways)
    assert (few.count(), few.max()) == (others.count(), others.max())


def test_optima_that_are_not_linear():
    session = lps.Session()
    for text, value in [
        ("max(count({ (a, b) : 0 <= a <= b < i }) for i in 0..n)", lambda n: n * (n + 1) // 2),
        ("max(count((1..i) * (i + 1..n)) for i in 0..n)", lambda n: n * n // 4),
        ("min(count((1..i) * (i + 1..n)) - i for i in 0..n)", lambda n: -n),
        ("max(count((1..i) * (1..j)) for (i, j) in N^2 if i + j <= n)", lambda n: n * n // 4),
        ("max(i * (n - i) for i in 0..n)", lambda n: n * n // 4),
    ]:
        formula = session.evaluate(f"formula({text} for n in N)")
        assert [formula(n) for n in (*range(9), 10**9 + 1)] == list(map(value, (*range(9), 10**9 + 1)))


def test_the_previous_access_takes_no_complement():
    driver = Driver()
    assert run(model("matmul", 1000) + "distance(5, 6, 7, 1)", driver) == ["1126"]
    sets = [driver.evaluator.known(node) for node in driver.evaluator.records if node.operation == "difference"]
    assert any(method.startswith("least points") for points in sets for method in points.work.methods)
