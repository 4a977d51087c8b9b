"""A finite set that a circuit defines, as a condition of Presburger arithmetic, in a notation for scripts and isl."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from ...control import checkpoint
from ...diagrams.problem import Problem
from .notation import Affine, affine_text, all_of, at_point, constraint_text, difference, floor_of, within_limit

_TRUTHS = ("nonnegative", "zero", "among", "distinct")
_LINEAR = ("variable", "linear", "maximum", "minimum", "element", "table", *_TRUTHS)


def is_linear(problem: Problem) -> bool:
    """Whether `circuit_text` can write the circuit: it has no product of variables, gcd or the like."""
    spans = problem.spans()
    return all(
        operation in _LINEAR or (operation in ("quotient", "remainder") and len(set(spans[operands[1]])) == 1)
        for operation, operands, _ in problem.gates
    )


def circuit_text(problem: Problem, point: Sequence[Affine], names: Iterator[str], equals: str) -> str:
    """That a point is in the set. `names` gives new variables, and `equals` is the sign of equality."""
    return _Writer(problem, names, equals).member(point)


def _any_of(conditions: Iterable[str]) -> str:
    return f"({' or '.join(conditions) or 'false'})"


class _Writer:
    """Writes gates as terms or conditions. A gate that is neither becomes a variable, defined under `exists`."""

    def __init__(self, problem: Problem, names: Iterator[str], equals: str) -> None:
        self._problem, self._spans = problem, problem.spans()
        self._names, self._equals = names, equals
        self._terms: dict[int, Affine] = {}
        self._bound: list[str] = []
        self._definitions: list[str] = []

    def member(self, point: Sequence[Affine]) -> str:
        problem, conditions = self._problem, []
        for gate, coordinate in zip(problem.outputs, point, strict=True):
            if gate < problem.variables and gate not in self._terms:
                self._terms[gate] = coordinate
                conditions.append(self._within_span(coordinate, gate))
        for gate, coordinate in zip(problem.outputs, point, strict=True):
            if self._term(gate) is not coordinate:
                conditions.append(self._equal(coordinate, self._term(gate)))
        conditions += [self._truth(gate) for gate in problem.conditions]
        body = all_of([*self._definitions, *conditions])
        return f"(exists {', '.join(self._bound)} : {body})" if self._bound else body

    def _equal(self, left: Affine, right: Affine | int) -> str:
        return constraint_text(difference(left, {"": right} if isinstance(right, int) else right), self._equals)

    def _within_span(self, term: Affine, gate: int) -> str:
        low, high = (affine_text({"": end}) for end in self._spans[gate])
        return f"{low} <= {affine_text(term)} <= {high}"

    def _is_truth(self, gate: int) -> bool:
        return self._spans[gate][0] >= 0 and self._spans[gate][1] <= 1

    def _truth(self, gate: int) -> str:
        """That a gate with the values 0 and 1 is 1."""
        checkpoint()
        operation, operands, numbers = self._problem.gates[gate]
        if operation in ("minimum", "maximum") and all(map(self._is_truth, operands)):
            return within_limit((all_of if operation == "minimum" else _any_of)(map(self._truth, operands)))
        if operation == "linear" and numbers == (1, -1) and self._is_truth(operands[0]):
            return f"not ({self._truth(operands[0])})"
        if operation not in _TRUTHS:
            return self._equal(self._term(gate), 1)
        terms = [self._term(operand) for operand in operands]
        if operation == "distinct":
            return all_of(f"{affine_text(a)} != {affine_text(b)}" for a, b in combinations(terms, 2))
        if operation == "among":
            return _any_of(self._equal(terms[0], number) for number in numbers)
        return self._equal(terms[0], 0) if operation == "zero" else constraint_text(terms[0], ">=")

    def _term(self, gate: int) -> Affine:
        if gate not in self._terms:
            self._terms[gate] = self._new_term(gate)
        return self._terms[gate]

    def _new_term(self, gate: int) -> Affine:
        operation, operands, numbers = self._problem.gates[gate]
        if operation in _TRUTHS:
            truth = self._truth(gate)
            return self._chosen(gate, [(truth, {"": 1}), (f"not ({truth})", {})])
        terms = [self._term(operand) for operand in operands]
        if operation == "linear":
            return at_point(numbers, terms)
        if operation in ("quotient", "remainder"):
            quotient = floor_of(terms[0], divisor := self._spans[operands[1]][0])
            return quotient if operation == "quotient" else at_point((0, 1, -divisor), (terms[0], quotient))
        if operation in ("maximum", "minimum"):
            return {within_limit(f"{operation[:3]}({', '.join(map(affine_text, terms))})"): 1}
        if operation == "variable":
            return self._chosen(gate, [])
        options = terms[1:] if operation == "element" else [{"": number} for number in numbers]
        return self._chosen(gate, [(self._equal(terms[0], index), option) for index, option in enumerate(options)])

    def _chosen(self, gate: int, cases: list[tuple[str, Affine]]) -> Affine:
        """A new variable in the span of a gate. If there are cases, it has the value of the one that holds."""
        self._bound.append(next(self._names))
        variable = {self._bound[-1]: 1}
        self._definitions.append(self._within_span(variable, gate))
        if cases:
            self._definitions.append(_any_of(all_of([case, self._equal(variable, value)]) for case, value in cases))
        return variable
