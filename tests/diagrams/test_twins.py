"""Random circuits: the diagram and the search of both kernels against trying every point."""

from itertools import product
from random import Random

import pytest

from lps.diagrams.circuit import Circuit
from lps.diagrams.methods import Contest
from lps.diagrams.problem import problem_of


def random_problem(chance, outputs):
    circuit = Circuit()
    sides = [(low := chance.randint(-3, 2), low + chance.randint(1, 3)) for _ in range(chance.randint(1, 4))]
    sides[0] = chance.choice([sides[0], (-40, 45)]) if len(sides) < 3 else sides[0]
    gates = [circuit.variable(*ends) for ends in sides]
    variables = list(gates)

    def term():
        terms = [(gate, chance.randint(-3, 3)) for gate in chance.sample(gates, chance.randint(1, min(3, len(gates))))]
        return circuit.linear(terms, chance.randint(-3, 3))

    def condition():
        return chance.choice(
            [
                lambda: circuit.nonnegative(term()),
                lambda: circuit.zero(term()),
                lambda: circuit.negation(circuit.zero(term())),
                lambda: circuit.distinct([term(), term(), chance.choice(variables)]),
                lambda: circuit.among([term()], [(chance.randint(-9, 9),) for _ in range(9)]),
                lambda: circuit.gate("prime", [term()]),
                lambda: circuit.any_of([circuit.zero(term()), circuit.nonnegative(term())]),
            ]
        )()

    for _ in range(chance.randint(0, 4)):
        gate = chance.choice(
            [
                lambda: circuit.product(term(), term()),
                lambda: circuit.gate("power", [term()], [chance.randint(2, 3)]),
                lambda: circuit.quotient(term(), term()),
                lambda: circuit.remainder(term(), chance.choice([term(), circuit.constant(5)])),
                lambda: circuit.maximum([term(), term()]),
                lambda: circuit.minimum([term(), term(), term()]),
                lambda: circuit.element(term(), [term(), term(), term()]),
                lambda: circuit.table(term(), [chance.randint(-5, 5) for _ in range(6)]),
                lambda: circuit.gate("gcd", [term(), term()]),
                lambda: circuit.gate("root", [term()]),
                condition,
            ]
        )()
        gates.append(gate)
    truth = circuit.all_of([condition() for _ in range(chance.randint(1, 2))])
    return problem_of(circuit, truth, variables if outputs is None else [term() for _ in range(outputs)])


def finished(method):
    while True:
        try:
            next(method)
        except StopIteration as end:
            return end.value


@pytest.mark.parametrize("method", [Contest.by_diagram, Contest.by_search])
@pytest.mark.parametrize(("goal", "outputs"), [("count", 0), ("sum", 1), ("least", 1), ("values", 2), ("first", None)])
def test_against_every_point(trials, kernel, method, goal, outputs):
    for seed in trials(30):
        problem = random_problem(Random(f"{goal} {seed}"), outputs)
        truths = problem._replace(outputs=problem.conditions)
        box = product(*[range(low, high + 1) for low, high in problem.box])
        values = [problem.outputs_at(point) for point in box if all(truths.outputs_at(point))]
        tally = finished(method(Contest(problem, goal, 2, 5)))
        if goal == "count":
            assert tally.points == len(values), seed
        elif goal == "sum":
            assert (tally.points, tally.total) == (len(values), sum(value for (value,) in values)), seed
        elif goal == "least":
            assert [(tally.total,)] * tally.points == sorted(values)[:1], seed
        else:
            assert sorted(tally.values) == (values[2:7] if goal == "first" else sorted(set(values))), seed
