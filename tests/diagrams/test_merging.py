"""Random problems that are symmetric, or nearly so: sorted states of both kernels against trying every point."""

from collections import Counter
from itertools import combinations, product
from math import comb, factorial, perm
from random import Random

import pytest
from scripts import check

from lps import Session
from lps.control import Work, configured
from lps.diagrams import skipping
from lps.diagrams.circuit import Circuit
from lps.diagrams.methods import Contest
from lps.diagrams.problem import problem_of
from lps.race import UnsuitedError


def shape(chance, circuit, values):
    """A function that makes one kind of condition on any line of gates, with a number that may be off by a little."""
    c, sign, modulus = circuit, chance.choice((1, -1)), chance.randint(2, 3)
    entry = chance.choice(
        [
            lambda x: x,
            lambda x: x,
            lambda x: c.product(x, x),
            lambda x: c.zero(c.scaled(x, 1, -values[0])),
            lambda x: c.remainder(x, c.constant(2)),
        ]
    )
    weights = chance.choice([(1, 1, 1), (1, 1, 1), (1, 2, 2), (3, 1, 1), (1, -1, 1)]) * 4

    def total(line, off):
        gate = c.linear(zip(map(entry, line), weights, strict=False))
        return c.scaled(gate, sign, -sign * (sum(c.spans[gate]) // 2 + off))

    def tally(line, value):
        return c.linear([(c.zero(c.scaled(x, 1, -value)), 1) for x in line])

    kinds = [
        lambda line, off: c.zero(total(line, off)),
        lambda line, off: c.nonnegative(total(line, off)),
        lambda line, off: c.zero(c.remainder(total(line, off), c.constant(modulus))),
        lambda line, off: c.nonnegative(c.scaled(c.maximum(line), 1, -values[-1] + off)),
        lambda line, off: c.zero(c.scaled(c.minimum([*line, c.constant(values[1])]), 1, -values[0] - off)),
        lambda line, off: c.gate("prime", [c.scaled(total(line, off), 1, 2)]),
        lambda line, off: c.nonnegative(c.scaled(c.product(line[0], line[-1]), -1, 1 + off)),
        lambda line, off: c.distinct([*line, *[c.constant(values[0])] * abs(off)]),
        lambda line, off: c.distinct([c.scaled(x, 100 ** (modulus - 2), off * k) for k, x in enumerate(line)]),
        lambda line, off: c.negation(c.zero(c.minus(line[0], line[-1]))),
        lambda line, off: c.any_of([c.zero(c.minus(a, b)) for a, b in combinations(line, 2)]),
        lambda line, off: c.all_of([c.between(tally(line, v), 0, 1 + modulus // 3 + off * (v == 1)) for v in values]),
    ]
    return chance.choice(chance.choice((kinds, kinds[:2], kinds[7:8], kinds[7:])))


def nearly_symmetric(chance, outputs):
    rows, columns, size = chance.choice([(3, 3, 2), (2, 4, 2), (2, 3, 3), (3, 2, 3), (1, 4, 5), (2, 2, 5), (1, 5, 4)])
    circuit, low = Circuit(), chance.randint(-1, 1)
    values, is_exact = range(low, low + size), chance.random() < 0.4

    def off():
        return 0 if is_exact or chance.random() < 0.85 else chance.choice((1, -1))

    cells = [circuit.variable(low - (off() > 0), values[-1] + (off() > 0)) for _ in range(rows * columns)]
    across = [cells[k : k + columns] for k in range(0, len(cells), columns)]
    down, conditions = [cells[k::columns] for k in range(columns)], []
    for lines in [across, down, chance.choice((across, down))][: chance.randint(1 + (rows > 1), 3)]:
        if len(lines[0]) > 1:
            make = shape(chance, circuit, values)
            parts = [make(line, off()) for line in lines]
            counted = circuit.nonnegative(circuit.linear([(part, 1) for part in parts], 1 - len(parts)))
            conditions += chance.choice((parts, parts, parts, [counted], [circuit.negation(circuit.all_of(parts))]))
    if chance.random() < 0.2:
        conditions += [circuit.negation(circuit.zero(circuit.scaled(x, 1, -low - k))) for k, x in enumerate(cells)]
    if not is_exact and chance.random() < 0.5:
        difference = circuit.minus(*chance.sample(cells, 2))
        conditions.append(chance.choice((circuit.nonnegative, circuit.zero))(difference))
    results = [
        circuit.linear([(x, 1) for x in cells]),
        circuit.linear([(circuit.product(x, x), 1) for x in across[0]], 3),
        circuit.maximum([circuit.linear([(x, 1) for x in line]) for line in down]),
        circuit.linear([(circuit.zero(circuit.minus(a, b)), 1) for a, b in combinations(across[-1], 2)]),
        chance.choice(cells),
    ]
    return problem_of(circuit, circuit.all_of(conditions), chance.sample(results, outputs))


def finished(method):
    while True:
        try:
            next(method)
        except StopIteration as end:
            return end.value


def states(method):
    with configured(work=(work := Work())):
        return finished(method), work.sizes["states"]


@pytest.mark.parametrize(("goal", "outputs"), [("count", 0), ("sum", 1), ("least", 1), ("values", 2)])
def test_against_every_point(trials, on_both_kernels, goal, outputs):
    smaller = 0
    for seed in trials(15 if outputs else 40):
        problem = nearly_symmetric(Random(f"{goal} {seed}"), outputs)
        both = problem._replace(outputs=(*problem.outputs, *problem.conditions))
        results = map(both.outputs_at, product(*[range(low, high + 1) for low, high in problem.box]))
        values = [result[:outputs] for result in results if all(result[outputs:])]
        try:
            tally, sorted_states = on_both_kernels(lambda: states(Contest(problem, goal).by_sorted_states()))  # noqa: B023
        except UnsuitedError:
            assert not values, seed
            continue
        smaller += sorted_states < states(Contest(problem, goal).by_plain_states())[1]
        if goal == "least":
            assert [(tally.total,)] * tally.points == sorted(values)[:1], seed
        elif goal == "sum":
            assert (tally.points, tally.total) == (len(values), sum(value for (value,) in values)), seed
        else:
            assert tally.values == Counter(values) if outputs else tally.points == len(values), seed
    assert smaller


TABLES = "T(V, r, c) = { A in V^(len(r), len(c)) : [sum(x) for x in rows(A)] == r, [sum(x) for x in columns(A)] == c }"
FINCHES = "[14, 13, 14, 10, 12, 2, 10, 1, 10, 11, 6, 2, 17], [4, 4, 11, 10, 10, 8, 9, 10, 8, 9, 3, 10, 4, 7, 9, 3, 3]"
LINES = "all(distinct(x) for x in rows(A)), all(distinct(x) for x in columns(A))"
GRAPHS = "A in (0..1)^(14, 14) : A == transpose(A), all(A[i, i] == 0 for i in 1..14)"

SCRIPTS = {
    "equal margins": f"{TABLES}\ncount(T(0..1, [5 for i in 1..10], [5 for i in 1..10]))  #=> 6736218287430460752",
    "other margins": f"{TABLES}\ncount(T(0..1, {FINCHES}))  #=> 67149106137567626",
    "Latin squares": f"count({{ A in (1..6)^(6, 6) : {LINES} }})  #=> 812851200",
    "cubic graphs": f"count({{ {GRAPHS}, all(sum(x) == 3 for x in rows(A)) }})  #=> 19506631814670",
    "one comparison": f"count({{ x in (1..70)^70 : distinct(x), x[69] < x[70] }})  #=> {factorial(70) // 2}",
    "derangements": "count({ x in permutations(40) : all(x[i] != i for i in 1..40) })  #=> "
    + str(sum((-1) ** k * comb(40, k) * factorial(40 - k) for k in range(41))),
    "many values": f"count({{ x in (1..10^9)^12 : not distinct(x) }})  #=> {10**108 - perm(10**9, 12)}",
    "values beyond words": f"count({{ x in (1..10^30)^8 : distinct(x) }})  #=> {perm(10**30, 8)}",
    "a long table": f"{TABLES}\ncount(T(N, [30, 30, 30, 30], [10 for i in 1..12]))  #=> 47404864331006770245760828",
    "nested spans": "count({ x in N^25 : distinct(x), all(x[i] < 10^6 * (26 - i) for i in 1..25) }) == "
    "product(10^6 * i - i + 1 for i in 1..25)  #=> true",
}


@pytest.mark.parametrize("name", SCRIPTS)
def test_known_values(name):
    check(SCRIPTS[name])


def test_points_are_skipped_by_classes_of_values(trials, monkeypatch):
    monkeypatch.setattr(skipping, "FEW_SKIPPED", 0)
    for seed in trials(15):
        problem = nearly_symmetric(chance := Random(seed), 0)
        box = product(*[range(low, high + 1) for low, high in problem.box])
        points = [point for point in box if all(problem._replace(outputs=problem.conditions).outputs_at(point))]
        index, problem = chance.randrange(len(points) + 2), problem._replace(outputs=tuple(range(problem.variables)))
        tally = finished(Contest(problem, "first", index, 1)._by_skipping())
        assert list(tally.values) == points[index : index + 1], seed


def test_explain_says_that_states_were_sorted():
    assert "sorted states" in Session().explain("count({ x in (1..30)^30 : distinct(x), x[1] < x[2] })")
