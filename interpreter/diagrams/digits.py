"""One long coordinate whose digits a condition reads, as many short ones.

With n = Σ d_i b^i, the floor of a multiple of n by b^k is a sum of the higher digits plus a carry, and each carry
follows from the one before it and one digit. So a diagram that starts at the last digit has few states.
"""

from __future__ import annotations

from collections import Counter
from math import gcd

from ..kernel.diagrams.gates import Gate
from .circuit import Circuit
from .problem import Problem, problem_of

_FEWEST_DIGITS = 3
_LARGEST_BASE = 1000


def in_digits(problem: Problem) -> tuple[Problem, list[int]] | None:
    """The same problem on the digits of its long variables, the leading one first, and their order for a diagram."""
    if (base := _base(problem)) is None:
        return None
    circuit, inputs, conditions, places = Circuit(), [], [], list[int]()
    for low, high in problem.box:
        length = 1
        while high - low >= base**length:
            length += 1
        top = base ** (length - 1) if length >= _FEWEST_DIGITS else 1
        terms = [(circuit.variable(low // top, high // top), top)]
        while top > 1:
            top //= base
            terms.append((circuit.variable(0, base - 1), top))
        places += [place for digit, place in terms if circuit.known(digit) is None]
        inputs.append(circuit.linear(terms))
        conditions.append(circuit.between(inputs[-1], low, high))
    if len(places) == problem.variables:
        return None

    def rebuilt(gate: Gate, operands: list[int]) -> int:
        divisor = circuit.known(operands[1]) if gate.operation == "quotient" else None
        return _carried(circuit, operands[0], divisor, base) if divisor else circuit.rebuilt(gate, operands)

    condition, outputs = problem.copied(circuit, inputs, rebuilt)
    order = sorted(range(len(places)), key=places.__getitem__)
    return problem_of(circuit, circuit.all_of([condition, *conditions]), outputs), order


def _base(problem: Problem) -> int | None:
    """The divisor of which the most divisors are powers, if they are several."""
    operands = (problem.gates[g.operands[1]] for g in problem.gates if g.operation in ("quotient", "remainder"))
    divisors = Counter(gate.numbers[0] for gate in operands if gate.operation == "linear" and not gate.operands)
    scores = {
        base: sum(times for divisor, times in divisors.items() if pow(base, divisor.bit_length(), divisor) == 0)
        for base in sorted(divisors)
        if 1 < base <= _LARGEST_BASE
    }
    best = max(scores, key=scores.__getitem__, default=None)
    return best if best and scores[best] >= _FEWEST_DIGITS else None


def _carried(circuit: Circuit, dividend: int, divisor: int, base: int) -> int:
    """The floor of a quotient, one digit at a time."""
    while divisor > 1:
        step = gcd(divisor, base) if gcd(divisor, base) > 1 else divisor
        dividend, divisor = circuit.quotient(dividend, circuit.constant(step)), divisor // step
    return dividend
