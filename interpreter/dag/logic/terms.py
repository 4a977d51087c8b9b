"""Terms: polynomials in bound variables and other atoms. Between the braces of a set, one stands for a number."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import count
from math import lcm
from typing import Any, NamedTuple

from ... import rationals
from ...control import checkpoint
from ...errors import LimitError, Place
from ...limits import MAX_DEGREE
from ...rationals import Number, simplest

_serials = count()


class Expression:
    """An atom or an open condition, with the facts that are worked out as it is built."""

    variables: frozenset[Variable]  # the free ones
    has_linear_cases = True  # whether it splits into polynomials or constraints, on regions that are linear
    fits_circuit = True  # whether gates can compute it; a power and a fold need tables
    may_fail = False  # whether it has no value at some points, as a quotient where the divisor is 0
    has_words = False  # whether it speaks of a word (words.py); the method for those finds its faults itself
    place: Place | None = None  # where it was written, if it is not linear and a message may have to show that

    def _inherit(self, parts: Iterable[Expression]) -> None:
        """Take over the facts of what it is made of."""
        for part in parts:
            if not part.has_linear_cases:
                self.has_linear_cases = False
                self.fits_circuit &= part.fits_circuit
                self.has_words |= part.has_words
                self.may_fail = (self.may_fail or part.may_fail) and not self.has_words
                self.place = self.place or (None if part.has_words else part.place)  # one entry is not at fault


class Atom(Expression):
    """A bound variable, or a function of bound variables that is not a polynomial."""

    degree = 1  # of the polynomials that it is in its cases

    def __init__(self, variables: frozenset[Variable]) -> None:
        self.serial = next(_serials)
        self.variables = variables


class Variable(Atom):
    """An integer that a set, a quantifier or a `for` ranges over. Only in an integral is it a real number."""

    name = ""  # for messages
    is_real = False
    is_quantified = False
    values: int | None = None  # the size of its domain, where that is plain to see
    reach: Reach | None = None  # where the planner has chosen to replace calls on it by tables

    def __init__(self) -> None:
        super().__init__(frozenset([self]))

    def twin(self) -> Variable:
        """A new variable with the same name and the same number of values."""
        other = Variable()
        other.name, other.values = self.name, self.values
        return other


class Reach(NamedTuple):
    """The bounds of a variable, and the number of points in the box of all variables of its loop.

    The `guard` is a linear condition that holds in the loop. In it, `stand_in` takes the place of the variable.
    """

    low: int
    high: int
    room: int
    stand_in: Variable
    guard: Any = True


Monomial = tuple[Atom, ...]


class Polynomial:
    """A polynomial in atoms that is not constant. The atoms of a monomial are in the order of their serial numbers."""

    __slots__ = ("coefficients",)

    def __init__(self, coefficients: dict[Monomial, Number]) -> None:
        self.coefficients = coefficients

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Polynomial) and self.coefficients == other.coefficients

    def __hash__(self) -> int:
        return hash(frozenset(self.coefficients.items()))

    @property
    def atoms(self) -> list[Atom]:
        """The atoms that occur, in the order in which they were written."""
        return list({atom: None for monomial in self.coefficients for atom in monomial})

    @property
    def variables(self) -> frozenset[Variable]:
        """The variables that the value depends on."""
        return frozenset().union(*[atom.variables for atom in self.atoms])


Term = Number | Polynomial


def of_atom(atom: Atom) -> Polynomial:
    """The polynomial that is one atom."""
    return Polynomial({(atom,): 1})


def coefficients_of(term: Term) -> dict[Monomial, Number]:
    """The non-zero coefficients; that of the empty monomial is the constant."""
    return term.coefficients if isinstance(term, Polynomial) else {(): term} if term else {}


def from_coefficients(coefficients: dict[Monomial, Number]) -> Term:
    """The term with these coefficients, of which some may be zero."""
    kept = {monomial: simplest(factor) for monomial, factor in coefficients.items() if factor}
    return Polynomial(kept) if any(kept) else kept.get((), 0)


def total(terms: Iterable[Term]) -> Term:
    """The sum, in time linear in the length of the terms."""
    constants: list[Number] = []
    sums: dict[Monomial, Number] = {}
    for term in terms:
        if not isinstance(term, Polynomial):
            constants.append(term)
            continue
        for monomial, factor in term.coefficients.items():
            sums[monomial] = sums.get(monomial, 0) + factor
    constant = rationals.total(constants)
    return from_coefficients({**sums, (): sums.get((), 0) + constant}) if sums else constant


def scaled(factor: Number, term: Term) -> Term:
    """factor * term."""
    return from_coefficients({monomial: factor * entry for monomial, entry in coefficients_of(term).items()})


def minus(left: Term, right: Term) -> Term:
    """left - right."""
    return total([left, scaled(-1, right)])


def degree(term: Term) -> int:
    """The degree in the atoms."""
    return max(map(len, coefficients_of(term)), default=0)


def times(left: Term, right: Term) -> Term:
    """left * right."""
    check_degree(degree(left) + degree(right))
    sums: dict[Monomial, Number] = {}
    for first, factor in coefficients_of(left).items():
        checkpoint()
        for second, other in coefficients_of(right).items():
            monomial = tuple(sorted(first + second, key=lambda atom: atom.serial))
            sums[monomial] = sums.get(monomial, 0) + factor * other
    return from_coefficients(sums)


def product(factors: Iterable[Term]) -> Term:
    """The product of any number of terms."""
    result: Term = 1
    for factor in factors:
        result = times(result, factor) if isinstance(result, Polynomial) else scaled(result, factor)
    return result


def power(base: Term, exponent: int) -> Term:
    """base ^ exponent, for an exponent that is not negative."""
    check_degree(degree(base) * exponent)
    return product([base] * exponent)


def check_degree(wanted: int) -> None:
    """Refuse a polynomial of too high a degree."""
    if wanted > MAX_DEGREE:
        raise LimitError(f"this polynomial has a degree above the limit of {MAX_DEGREE}")


def substituted(term: Term, atom: Atom, value: Term) -> Term:
    """The term with a value in the place of an atom, wherever that is a factor of a monomial."""
    parts = []
    for monomial, factor in coefficients_of(term).items():
        part = from_coefficients({tuple(other for other in monomial if other is not atom): factor})
        for _ in range(monomial.count(atom)):
            part = times(part, value)
        parts.append(part)
    return total(parts)


def denominator(term: Term) -> int:
    """The least common denominator of the coefficients."""
    return lcm(*[factor.denominator for factor in coefficients_of(term).values()])


def variables_in(terms: Iterable[Term]) -> frozenset[Variable]:
    """The variables that any of the terms depends on."""
    return frozenset().union(*[term.variables for term in terms if isinstance(term, Polynomial)])


def atoms_in(terms: Iterable[Term]) -> list[Atom]:
    """The atoms that are factors in the monomials of some terms."""
    return list({atom: None for term in terms if isinstance(term, Polynomial) for atom in term.atoms})


def lone_atom(term: Term) -> Atom | None:
    """The atom, if the term is nothing else."""
    atoms = atoms_in([term])
    return atoms[0] if len(atoms) == 1 and term == of_atom(atoms[0]) else None


def degree_in_cases(term: Term) -> int:
    """The degree in variables and floors, once each maximum and choice is replaced by one of its options."""
    return max([sum([atom.degree for atom in monomial]) for monomial in coefficients_of(term)], default=0)


def is_polynomial(term: Term) -> bool:
    """Whether a term is a polynomial in variables and floors, at least case by case."""
    return all(atom.has_linear_cases for monomial in coefficients_of(term) for atom in monomial)


def is_linear(term: Term) -> bool:
    """Whether a term is linear in variables and floors, at least case by case."""
    for monomial in coefficients_of(term):
        degree = 0
        for atom in monomial:
            degree += atom.degree if atom.has_linear_cases else 2
        if degree > 1:
            return False
    return True


def is_affine(term: Term) -> bool:
    """Whether a term is linear in variables alone, without floors and cases."""
    return is_linear(term) and all(isinstance(atom, Variable) for atom in atoms_in([term]))


def in_order(variables: Iterable[Variable]) -> list[Variable]:
    """Variables in the order in which they were bound."""
    return sorted(variables, key=lambda variable: variable.serial)
