"""Terms and conditions as gates of a circuit, and the points at which they have no value."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import reduce
from math import lcm

from ...control import checkpoint
from ...dag import leaves
from ...dag.node import Node, interned
from ...diagrams.problem import fits_words, problem_of
from ...sets.circuits import SetCircuit
from ...sets.finite import recipe_of
from ..questions import value_of
from . import terms
from .computed import Computed
from .conditions import (
    And,
    Condition,
    Constraint,
    Defined,
    Distinct,
    Exists,
    Junction,
    Member,
    Not,
    OpenCondition,
    Unsplit,
)
from .lowering import lowered
from .piecewise import Choice, Floor, FloorOfCases, Largest, Piecewise
from .terms import Atom, NotLinearError, Polynomial, Term, Variable

Ratio = tuple[int, int]
"""The gates of a numerator and of a denominator, which is positive wherever the term has a value."""


class TermCircuit(SetCircuit):
    """A circuit on the variables of a box. One that has a definition is computed from the others."""

    def __init__(self, box: Mapping[Variable, tuple[int, int]]) -> None:
        super().__init__()
        self._box, self._one = box, self.constant(1)
        self._is_empty = any(low > high for low, high in box.values())
        self._atoms: dict[Atom, Ratio] = {
            variable: (self.variable(low, max(low, high)), self._one)
            for variable, (low, high) in box.items()
            if variable.definition is None
        }
        self._truths: dict[OpenCondition, int] = {}
        self._faults: dict[Atom | OpenCondition, int] = {}
        self._own_faults: dict[Atom, int] = {}

    def node_where(self, truth: int) -> Node:
        """The points of the box at which a gate holds."""
        if self._is_empty or self.known(truth) == 0:
            return leaves.empty(len(self._box))
        problem = problem_of(self, truth, [self._atom(variable)[0] for variable in self._box])
        return interned("where", (), problem, len(self._box))

    def fits_words(self) -> bool:
        """Whether the compiled kernel can compute all gates so far."""
        return all(fits_words(gate, own, self.spans) for gate, own in zip(self.gates, self.spans, strict=True))

    def ratio(self, term: Term) -> Ratio:
        """A term."""
        coefficients = terms.coefficients_of(term)
        monomials = [([self._atom(atom) for atom in monomial], factor) for monomial, factor in coefficients.items()]
        whole, broken = [], []
        for ratios, factor in monomials:
            denominator = reduce(self.product, [below for _, below in ratios if below != self._one], self._one)
            if (number := self.known(denominator)) is None:
                above = self.polynomial([([gate for gate, _ in ratios], factor.numerator)])
                broken.append((above, self.scaled(denominator, factor.denominator)))
            else:
                whole.append(([gate for gate, _ in ratios], Fraction(factor, number) if number > 1 else factor))
        scale = lcm(*[factor.denominator for _, factor in whole])
        plain = self.polynomial([(gates, int(factor * scale)) for gates, factor in whole]), self.constant(scale)
        numerators, denominator = self._common([plain, *broken])
        return self.linear([(numerator, 1) for numerator in numerators]), denominator

    def _common(self, ratios: Sequence[Ratio]) -> tuple[list[int], int]:
        """The numerators over one denominator."""
        numbers = {below: self.known(below) for _, below in ratios}
        scale = lcm(*filter(None, numbers.values()))
        factors = [below for below, number in numbers.items() if number is None]
        if scale == 1 and not factors:
            return [above for above, _ in ratios], self._one
        numerators = [
            reduce(self.product, [f for f in factors if f != below], self.scaled(above, scale // (numbers[below] or 1)))
            for above, below in ratios
        ]
        return numerators, reduce(self.product, factors, self.constant(scale))

    def whole(self, term: Term) -> tuple[int, int]:
        """The floor of a term, and whether that is not the term."""
        above, below = self.ratio(term)
        if below == self._one:
            return above, self.constant(0)
        return self.quotient(above, below), self.negation(self.zero(self.remainder(above, below)))

    def _atom(self, atom: Atom) -> Ratio:
        if atom not in self._atoms:
            checkpoint()
            self._atoms[atom] = self._new_atom(atom)
        return self._atoms[atom]

    def _new_atom(self, atom: Atom) -> Ratio:
        match atom:
            case Variable(definition=definition) if definition is not None:
                return self.whole(definition)[0], self._one
            case Floor():
                return self.quotient(self.ratio(atom.numerator)[0], self.constant(atom.divisor)), self._one
            case FloorOfCases():
                return self.whole(atom.options[0])[0], self._one
            case Largest():
                options, below = self._common([self.ratio(option) for option in atom.options])
                return self.maximum(options), below
            case Choice():
                options, below = self._common([self.ratio(option) for option in atom.options])
                return self.element(self.truth(atom.condition), options[::-1]), below
            case Computed():
                value, self._own_faults[atom] = self._computed(atom)
                return value
        raise NotLinearError("this is not linear in its bound variables", atom.variables)

    def _computed(self, atom: Computed) -> tuple[Ratio, int]:
        """The value, and whether there is none though the arguments have one."""
        first, *others = atom.arguments
        if atom.operation == "reciprocal":
            above, below = self.ratio(first)
            sign = self._sign(above)
            return (self.product(sign, below), self.maximum([self.product(sign, above), self._one])), self.zero(above)
        if atom.operation == "remainder":
            (dividend, divisor), below = self._common([self.ratio(first), self.ratio(others[0])])
            sign = self._sign(divisor)
            rest = self.remainder(self.product(sign, dividend), self.product(sign, divisor))
            return (self.product(sign, rest), below), self.zero(divisor)
        number, is_broken = self.whole(first)
        match atom.operation:
            case "element":
                items, below = self._common([self.ratio(item) for item in others])
                is_outside = self.negation(self.between(number, 1, len(items)))
                return (self.element(self.scaled(number, 1, -1), items), below), self.any_of([is_broken, is_outside])
            case "table":
                gaps = [(index,) for index, entry in enumerate(atom.entries) if entry is None]
                filler = next((entry for entry in atom.entries if entry is not None), 0)
                value = self.table(number, [filler if entry is None else entry for entry in atom.entries])
                fault = self.any_of(
                    [self.among([number], gaps), self.negation(self.between(number, 0, len(atom.entries) - 1))]
                )
            case "gcd":
                other, is_also_broken = self.whole(others[0])
                value, fault = self.gate("gcd", [number, other]), self.any_of([is_broken, is_also_broken])
            case "root":
                value, fault = self.gate("root", [number]), self.negation(self.nonnegative(number))
            case "prime":
                value, fault = self.gate("prime", [number]), is_broken
            case _:
                value, fault = number, self.constant(0)
        return (value, self._one), fault

    def _sign(self, gate: int) -> int:
        """1 for what is not negative, else -1."""
        return self.scaled(self.nonnegative(gate), 2, -1)

    def truth(self, condition: Condition) -> int:
        """A condition."""
        if not isinstance(condition, OpenCondition):
            return self.constant(int(condition))
        if condition not in self._truths:
            self._truths[condition] = self._new_truth(condition)
        return self._truths[condition]

    def _new_truth(self, condition: OpenCondition) -> int:
        match condition:
            case Constraint() | Unsplit():
                above = self.ratio(condition.term)[0]
                if condition.relation == "==":
                    return self.zero(above)
                return self.nonnegative(self.scaled(above, 1, -1) if condition.relation == ">" else above)
            case Defined():
                return self._one
            case Distinct():
                return self.distinct(self._common([self.ratio(term) for term in condition.terms])[0])
            case Junction():
                return (self.all_of if isinstance(condition, And) else self.any_of)(map(self.truth, condition.parts))
            case Not():
                return self.negation(self.truth(condition.body))
            case Member():
                point, faults = zip(*map(self.whole, condition.point), strict=True) if condition.point else ((), ())
                return self.all_of([self._member(point, condition.node), *map(self.negation, faults)])
        variables = terms.in_order(condition.variables)
        return self._member([self._atom(variable)[0] for variable in variables], lowered(condition, variables))

    def _member(self, point: Sequence[int], node: Node) -> int:
        if node.operation == "polyhedron":
            return self.within(point, node.payload.lattice_inequalities(), node.payload.equations)
        return self.member(recipe_of(value_of(node)), point)

    def fault(self, item: Term | Condition | Atom) -> int:
        """Whether evaluating something from left to right meets an operation that has no value."""
        if isinstance(item, Polynomial):
            return self.any_of([self.fault(atom) for atom in item.atoms if not atom.is_linear])
        if not isinstance(item, Atom | OpenCondition) or item.is_linear:
            return self.constant(0)
        if item not in self._faults:
            self._faults[item] = self._new_fault(item)
        return self._faults[item]

    def _new_fault(self, item: Atom | OpenCondition) -> int:
        match item:
            case Computed():
                self._atom(item)
                return self.any_of([self._own_faults[item], *map(self.fault, item.arguments)])
            case Choice():
                chosen = self.element(self.truth(item.condition), [self.fault(o) for o in item.options[::-1]])
                return self.any_of([self.fault(item.condition), chosen])
            case Piecewise():
                return self.any_of(map(self.fault, item.options))
            case Unsplit():
                return self.fault(item.term)
            case Defined():
                return self.constant(0)
            case Distinct():
                return self.any_of(map(self.fault, item.terms))
            case Member():
                return self.any_of(map(self.fault, item.point))
            case Junction():
                later = self.constant(0)
                for part in reversed(item.parts):
                    if self.known(later) != 0:
                        truth = self.truth(part)
                        later = self.all_of([truth if isinstance(item, And) else self.negation(truth), later])
                    later = self.any_of([self.fault(part), later])
                return later
            case Exists():  # its own loop has seen to the faults that depend on its variables
                return self.any_of([self.fault(part) for part in _parts_without(item.body, item.bound)])
        assert isinstance(item, Not)
        return self.fault(item.body)


def _parts_without(condition: OpenCondition, variables: Sequence[Variable]) -> list[OpenCondition]:
    if condition.variables.isdisjoint(variables):
        return [condition]
    if isinstance(condition, Junction):
        return [inner for part in condition.parts for inner in _parts_without(part, variables)]
    return _parts_without(condition.body, variables) if isinstance(condition, Not) else []
