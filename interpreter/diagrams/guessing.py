"""Makes a variable of a sum or an extreme that many conditions compare with its own parts, as in `x[i] == max(x)`.

A diagram knows such a value only after the last of its parts, so it would have to remember them all. With the value
guessed beforehand, each comparison is settled at once, and one equation checks the guess at the end.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import reduce
from math import gcd
from operator import or_

from ..control import checkpoint
from ..kernel.diagrams.gates import Gate, span
from .circuit import Circuit, Terms
from .problem import Problem, problem_of, volume

_FEWEST_PARTS = 6  # a diagram can remember fewer (suite spellings)
_MOST_VALUES = 10**4  # of one guess
_MOST_TRIES = 20  # each passes over all long sums


def with_guesses(problem: Problem) -> Problem | None:
    """The same outputs, each taken as often, from further variables that the others fix. None if none seems to help."""
    found = None
    for _ in range(problem.variables):
        checkpoint()
        if (better := _with_shared_sum(found or problem) or _with_shared_gate(found or problem)) is None:
            break
        found = better
    return found


def _with_shared_gate(problem: Problem) -> Problem | None:
    """For one gate that is an operand of many."""
    reads, spans = _variables_read(problem), problem.spans()
    beside = defaultdict[int, list[int]](list)
    for gate in problem.gates:
        if len(gate.operands) < _FEWEST_PARTS:
            for operand in gate.operands:
                beside[operand].append(_union([reads[other] for other in gate.operands if other != operand]))
    for number, others in beside.items():
        if 2 < volume([spans[number]]) <= _MOST_VALUES and _meets_its_parts(reads[number], others):
            return _guessed(problem, {number: 1}, spans[number])
    return None


def _with_shared_sum(problem: Problem) -> Problem | None:
    """For a sum from whose multiples many others differ by a few terms."""
    sums = [_terms(g) for g in problem.gates if g.operation == "linear" and len(g.operands) >= _FEWEST_PARTS]
    reads, spans = _variables_read(problem), problem.spans()
    for _ in range(_MOST_TRIES):
        if not sums:
            break
        checkpoint()
        compared = [(terms, _rest(terms, sums[0])) for terms in sums]
        near = [{part: c // found[0] for part, c in terms.items()} for terms, found in compared if found]
        core = _common_part([near[0], near[len(near) // 2], near[-1]])
        rests = [found[1] for terms in sums if (found := _rest(terms, core))]
        low, high = span(Gate("linear", tuple(core), (0, *core.values())), spans)
        others = [_union([reads[part] for part in rest]) for rest in rests]
        if high - low < _MOST_VALUES and _meets_its_parts(_union([reads[part] for part in core]), others):
            return _guessed(problem, core, (low, high))
        sums = [terms for terms, found in compared if not found]
    return None


def _common_part(three: list[Terms]) -> Terms:
    """The middle one of the three factors of each gate, without a common divisor."""
    middle = {part: sorted([terms.get(part, 0) for terms in three])[1] for terms in three for part in terms}
    divisor = gcd(*middle.values())
    return {part: factor // divisor for part, factor in middle.items() if factor}


def _meets_its_parts(own: int, others: Sequence[int]) -> bool:
    """Whether a value that reads many variables meets most of them again, a few at a time. Sets of them are bits."""
    size = own.bit_count()
    met = [other & own for other in others if 0 < 2 * (other & own).bit_count() <= size]
    return size >= _FEWEST_PARTS and 2 * _union(met).bit_count() > size


def _rest(terms: Terms, core: Terms) -> tuple[int, Terms] | None:
    """A factor and a few terms such that a sum is that multiple of another, plus those."""
    quotients = Counter([terms[part] // c for part, c in core.items() if part in terms and terms[part] % c == 0])
    if not quotients:
        return None
    ((factor, _),) = quotients.most_common(1)
    rest = {part: c for part in {**core, **terms} if (c := terms.get(part, 0) - factor * core.get(part, 0))}
    return (factor, rest) if 5 * len(rest) <= 2 * len(core) else None


def _guessed(problem: Problem, core: Terms, ends: tuple[int, int]) -> Problem:
    """With a new first variable that equals a sum of gates, and stands for it wherever that occurs."""
    circuit = Circuit()
    guess, copies = circuit.variable(*ends), [circuit.variable(*side) for side in problem.box]
    originals = list(copies)
    for number, gate in enumerate(problem.gates[problem.variables :], problem.variables):
        if len(core) > 1 and gate.operation == "linear" and (found := _rest(_terms(gate), core)):
            parts = [(guess, found[0]), *[(copies[part], factor) for part, factor in found[1].items()]]
            originals.append(circuit.linear(parts, gate.numbers[0]))
        else:
            originals.append(circuit.rebuilt(gate, [copies[operand] for operand in gate.operands]))
        copies.append(guess if core == {number: 1} else originals[-1])
    is_right = circuit.zero(circuit.linear([(guess, -1), *[(originals[part], c) for part, c in core.items()]]))
    condition = circuit.all_of([is_right, *[copies[gate] for gate in problem.conditions]])
    return problem_of(circuit, condition, [copies[gate] for gate in problem.outputs])


def _terms(gate: Gate) -> Terms:
    return dict(zip(gate.operands, gate.numbers[1:], strict=True))


def _variables_read(problem: Problem) -> list[int]:
    reads = [1 << variable for variable in range(problem.variables)]
    for gate in problem.gates[problem.variables :]:
        reads.append(_union([reads[operand] for operand in gate.operands]))
    return reads


def _union(sets: Iterable[int]) -> int:
    return reduce(or_, sets, 0)
