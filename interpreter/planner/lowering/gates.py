"""Terms and conditions as gates of a circuit."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import reduce
from math import lcm

from ...control import checkpoint
from ...dag import leaves
from ...dag.logic import terms
from ...dag.logic.computed import Computed, computed
from ...dag.logic.conditions import And, Condition, Constraint, Distinct, Junction, Member, Not, OpenCondition, Unsplit
from ...dag.logic.obstacles import refusal, scale_of
from ...dag.logic.piecewise import Choice, Floor, FloorOfCases, Largest
from ...dag.logic.terms import Atom, Term, Variable
from ...dag.node import Node, interned
from ...diagrams.problem import points_of, problem_of, volume
from ...errors import LimitError
from ...limits import MAX_UNROLLED
from .circuits import SetCircuit

_WORD = 1 << 60
_MOST_POWER_BITS = 10**8  # in a table of powers

Ratio = tuple[int, int]
"""The gates of a numerator and of a denominator, which is positive wherever the term has a value."""


class TermCircuit(SetCircuit):
    """A circuit on the variables of a box, and on those that are defined by them.

    The conditions hold no quantifier, and their sets are prepared. Where an operation has no value, its gate has any.
    """

    def __init__(self, box: Mapping[Variable, tuple[int, int]], definitions: Mapping[Variable, Term] = {}) -> None:
        super().__init__()
        self._one, self._definitions = self.constant(1), definitions
        self._is_empty = any(low > high for low, high in box.values())
        self._atoms: dict[Atom, Ratio] = {
            variable: (self.variable(low, max(low, high)), self._one) for variable, (low, high) in box.items()
        }
        self._truths: dict[OpenCondition, int] = {}

    def node_where(self, truth: int, coordinates: Sequence[Variable]) -> Node:
        """The values of the variables where a gate holds."""
        if self._is_empty or self.known(truth) == 0:
            return leaves.empty(len(coordinates))
        problem = problem_of(self, truth, [self._atom(variable)[0] for variable in coordinates])
        return interned("where", (), problem, len(coordinates))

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
            case Variable() if atom in self._definitions:
                return self.whole(self._definitions[atom])[0], self._one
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
                return self._computed(atom)
        raise refusal(terms.of_atom(atom))

    def _computed(self, atom: Computed) -> Ratio:
        first, *others = atom.arguments
        if atom.operation == "reciprocal":
            above, below = self.ratio(first)
            sign = self._sign(above)
            return self.product(sign, below), self.maximum([self.product(sign, above), self._one])
        if atom.operation == "remainder" and (reduced := self._reduced_early(first, others[0])) is not None:
            return reduced, self._one
        if atom.operation == "remainder":
            (dividend, divisor), below = self._common([self.ratio(first), self.ratio(others[0])])
            sign = self._sign(divisor)
            rest = self.remainder(self.product(sign, dividend), self.product(sign, divisor))
            return self.product(sign, rest), below
        if atom.operation == "power":
            return self._power(atom)
        number = self.whole(first)[0]
        match atom.operation:
            case "element":
                items, below = self._common([self.ratio(item) for item in others])
                return self.element(self.scaled(number, 1, -1), items), below
            case "table":
                filler = next((entry for entry in atom.entries if entry is not None), 0)
                number = self.table(number, [filler if entry is None else entry for entry in atom.entries])
            case "gcd":
                number = self.gate("gcd", [number, self.whole(others[0])[0]])
            case "root" | "prime":
                number = self.gate(atom.operation, [number])
        return number, self._one

    def _reduced_early(self, dividend: Term, modulus: Term) -> int | None:
        """The remainder of a whole polynomial that outgrows a machine word, taken after each product."""
        above, below = self.ratio(dividend)
        if not isinstance(modulus, int) or not 0 < modulus**2 < _WORD or below != self._one:
            return None
        if max(map(abs, self.spans[above])) < _WORD or modulus < 0 or scale_of(dividend) != 1:
            return None
        divisor, summands = self.constant(modulus), []
        for monomial, factor in terms.coefficients_of(dividend).items():
            product = self.constant(int(factor) % modulus)
            for atom in monomial:
                product = self.remainder(self.product(product, self.remainder(self._atom(atom)[0], divisor)), divisor)
            summands.append((product, 1))
        return self.remainder(self.linear(summands), divisor)

    def _power(self, atom: Computed) -> Ratio:
        """By a table over all values of the numerator of the base and of the exponent."""
        (above, below), (exponent, _) = self.ratio(atom.arguments[0]), self.whole(atom.arguments[1])
        if (scale := self.known(below)) is None:
            raise refusal(terms.of_atom(atom))
        bases, exponents = sides = self.spans[above], self.spans[exponent]
        bits = max(map(abs, exponents)) * (max(scale, *map(abs, bases)) - 1).bit_length()
        if volume(sides) > MAX_UNROLLED or volume(sides) * bits > _MOST_POWER_BITS:
            raise LimitError("these powers are too many or too long for a table", "bound the exponent", atom.place)
        powers = [Fraction(computed("power", [Fraction(a, scale), b])) for a, b in points_of(sides)]  # type: ignore[arg-type]
        width, common = volume([exponents]), lcm(*[power.denominator for power in powers])
        index = self.linear([(above, width), (exponent, 1)], -width * bases[0] - exponents[0])
        return self.table(index, [int(power * common) for power in powers]), self.constant(common)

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
            case Distinct():
                return self.distinct(self._common([self.ratio(term) for term in condition.terms])[0])
            case Junction():
                return (self.all_of if isinstance(condition, And) else self.any_of)(map(self.truth, condition.parts))
            case Not():
                return self.negation(self.truth(condition.body))
            case Member():
                point, faults = zip(*map(self.whole, condition.point), strict=True) if condition.point else ((), ())
                return self.all_of([self.member(condition.node, point), *map(self.negation, faults)])
        raise refusal(condition)
