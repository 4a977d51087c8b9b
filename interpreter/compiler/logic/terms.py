"""Polynomials in bound variables: what an expression evaluates to between the braces of a set."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import count
from math import lcm

from ...control import checkpoint
from ...errors import InputError, LimitError
from ...limits import MAX_DEGREE
from ..arithmetic import rationals
from ..arithmetic.rationals import Number, simplest

_serials = count()


class Atom:
    """A bound variable, or a function of bound variables that is not a polynomial."""

    is_linear = True  # whether linear constraints can say what it is, case by case
    is_computed = False  # whether only a circuit can

    def __init__(self, variables: frozenset[Variable]) -> None:
        self.serial = next(_serials)
        self.variables = variables


class Variable(Atom):
    """An integer that a set, a quantifier or a `for` ranges over."""

    is_rounded = False  # whether a floor has relied on that, which an integral must know
    bounds: tuple[int, int] | None = None  # if they are known, it may be used in any way: see bounded.py
    is_listable = False  # whether its domain is plainly small enough for its loop to go value by value
    room = 0  # the points of the box of all variables that got their bounds with it
    definition: Term | None = None  # if it only names a term in other variables

    def __init__(self) -> None:
        super().__init__(frozenset([self]))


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


class NotLinearError(InputError):
    """Something needs the value of a bound variable. A `for` that binds one of them may retry value by value."""

    REMEDY = "over a finite set, a head or a `for` allows any condition: bound the variables, as in `x in -10..10`"

    def __init__(self, cause: str, variables: Iterable[Variable], remedy: str | None = None) -> None:
        super().__init__(cause, remedy or self.REMEDY)
        self.variables = frozenset(variables)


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


def check_linear(term: Term) -> None:
    """Refuse a term in which bound variables are multiplied."""
    if products := [atom for monomial in coefficients_of(term) if len(monomial) > 1 for atom in monomial]:
        raise NotLinearError("this is not linear: it multiplies bound variables", variables_in(map(of_atom, products)))
    if computed := [monomial[0] for monomial in coefficients_of(term) if monomial and monomial[0].is_computed]:
        raise NotLinearError("this is not linear in its bound variables", variables_in(map(of_atom, computed)))


def is_linear(term: Term) -> bool:
    """Whether a term is linear, at least case by case."""
    return all(len(monomial) == 1 and monomial[0].is_linear for monomial in coefficients_of(term) if monomial)


def are_bounded(variables: Iterable[Variable]) -> bool:
    """Whether the bounds of all are known."""
    return all(variable.bounds is not None for variable in variables)


def needs_circuit(*terms: Term) -> bool:
    """Whether some term is not linear, and all their variables have bounds, which allows that."""
    return not all(map(is_linear, terms)) and are_bounded(variables_in(terms))


def in_order(variables: Iterable[Variable]) -> list[Variable]:
    """Variables in the order in which they were bound."""
    return sorted(variables, key=lambda variable: variable.serial)
