"""Conditions on integer variables: signs of polynomials, coprimality and powers, joined by `and` and `or`.

Build them with the functions here, which keep a normal form: equal conditions are then mostly equal objects.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import gcd
from typing import Literal, NamedTuple, TypeAlias

from flint import fmpq

from ..errors import InputError, LimitError
from ..limits import MAX_NUMBER_DIGITS
from ..linear import Matrix, Vector
from .polynomials import Polynomial, Substitution, affine_row, composed, from_terms, support, terms

Relation = Literal[">=", "==", "!="]


@dataclass(frozen=True)
class Sign:
    """A polynomial compared with 0. It is `offset` plus the terms of `shape`, whose coefficients are coprime."""

    shape: Matrix
    offset: int
    relation: Relation

    @property
    def dimension(self) -> int:
        """The number of variables of the region."""
        return len(self.shape[0]) - 1

    @cached_property
    def terms(self) -> Matrix:
        """All terms, by falling degree."""
        return (*self.shape, (self.offset, *(0,) * self.dimension)) if self.offset else self.shape

    @cached_property
    def polynomial(self) -> Polynomial:
        """The left side."""
        return from_terms(self.dimension, self.terms)

    @cached_property
    def degree(self) -> int:
        """Its degree."""
        return sum(self.shape[0][1:])

    @cached_property
    def axes(self) -> list[int]:
        """The variables that occur in it."""
        return [axis for axis in range(self.dimension) if any(row[axis + 1] for row in self.shape)]

    @cached_property
    def row(self) -> Vector:
        """Its linear part, as an affine form."""
        return affine_row(self.dimension, self.terms)

    def sides(self) -> list[Sign]:
        """The inequalities that it implies."""
        if self.relation == "==":
            return [Sign(self.shape, self.offset, ">="), Sign(opposite(self.shape), -self.offset, ">=")]
        return [self] * (self.relation == ">=")


@dataclass(frozen=True)
class Coprime:
    """Whether the values of some polynomials with integer coefficients have the greatest common divisor 1."""

    key: tuple[Matrix, ...]
    is_wanted: bool
    polynomials: tuple[Polynomial, ...] = field(compare=False)


@dataclass(frozen=True)
class Power:
    """For three polynomials with integer coefficients: the third is not negative, and first = second^third."""

    key: tuple[Matrix, ...]
    polynomials: tuple[Polynomial, ...] = field(compare=False)


@dataclass(frozen=True)
class Junction:
    """All of some conditions, or any of them."""

    is_all: bool
    parts: tuple[Condition, ...]


Atom: TypeAlias = Sign | Coprime | Power
Condition: TypeAlias = bool | Atom | Junction


class Region(NamedTuple):
    """The points of Z^dimension that meet a condition."""

    dimension: int
    condition: Condition

    def where(self, *more: Condition) -> Region:
        """The part that meets further conditions."""
        return Region(self.dimension, all_of([self.condition, *more]))

    def through(self, images: Substitution, dimension: int) -> Region:
        """The points that a polynomial map takes into this region."""
        return Region(dimension, substituted(self.condition, images, dimension))


class UnboundedError(InputError):
    """No bound on a variable was proved, and the question needs one. The caller knows the variable's name."""

    def __init__(self) -> None:
        super().__init__("no bound on a variable can be proved")


def opposite(shape: Matrix) -> Matrix:
    """The terms with their signs changed."""
    return tuple([(-row[0], *row[1:]) for row in shape])


def compared(polynomial: Polynomial, relation: Relation = ">=") -> Sign | bool:
    """The condition that a polynomial is >= 0, or as the relation says."""
    shape, offset = terms(polynomial), 0
    if shape and not any(shape[-1][1:]):
        shape, offset = shape[:-1], shape[-1][0]
    if not shape:
        return _meets(offset, relation)
    divisor = gcd(*[row[0] for row in shape])
    if relation != ">=":
        if offset % divisor:
            return relation == "!="
        divisor *= 1 if shape[0][0] > 0 else -1
    if divisor != 1:
        shape = tuple([(row[0] // divisor, *row[1:]) for row in shape])
    return Sign(shape, offset // divisor, relation)


def between(polynomial: Polynomial, low: int | None, high: int | None) -> Condition:
    """The condition low <= polynomial <= high, without the sides that are None."""
    return all_of([low is None or compared(polynomial - low), high is None or compared(high - polynomial)])


def coprime(polynomials: Iterable[Polynomial], is_wanted: bool = True) -> Condition:
    """The condition that the greatest common divisor is 1, or that it is not."""
    signed = [p if p.leading_coefficient() > 0 else -p for p in polynomials if p]
    if (divisor := gcd(*[int(p.leading_coefficient()) for p in signed if p.is_constant()])) == 1:
        return is_wanted
    own = {terms(p): p for p in signed if not p.is_constant()}
    if not own or gcd(divisor, *[row[0] for rows in own for row in rows]) > 1:
        return not is_wanted
    if divisor:
        number = signed[0] * 0 + divisor
        own[terms(number)] = number
    if len(own) == 1:
        unit = any_of(compared(signed[0] - sign, "==") for sign in (1, -1))
        return unit if is_wanted else negation(unit)
    return Coprime(tuple(sorted(own)), is_wanted, tuple(own[key] for key in sorted(own)))


def power(value: Polynomial, base: Polynomial, exponent: Polynomial) -> Condition:
    """The condition that value = base^exponent, with an exponent that is not negative. It cannot be negated."""
    if not exponent.is_constant():
        return Power((terms(value), terms(base), terms(exponent)), (value, base, exponent))
    times = int(exponent.leading_coefficient()) if exponent else 0
    if times * max((abs(row[0]).bit_length() - 1 for row in terms(base)), default=0) > 3 * MAX_NUMBER_DIGITS:
        raise LimitError(f"a power has more than {MAX_NUMBER_DIGITS} digits")
    return times >= 0 and compared(value - base**times, "==")


def all_of(conditions: Iterable[Condition]) -> Condition:
    """The conjunction. Bounds on one polynomial are merged, and those that meet become an equation."""
    offsets: dict[Matrix, Sign] = {}
    others: dict[Condition, None] = {}
    for part in (part for condition in conditions for part in conjuncts(condition)):
        if part is False:
            return False
        if not isinstance(part, Sign) or part.relation == "!=":
            others[part] = None
            continue
        for side in part.sides():
            if side.shape not in offsets or side.offset < offsets[side.shape].offset:
                offsets[side.shape] = side
    signs: list[Condition] = []
    for shape, side in offsets.items():
        if (facing := offsets.get(opposite(shape))) is None or side.offset + facing.offset > 0:
            signs.append(side)
        elif side.offset + facing.offset < 0:
            return False
        elif shape[0][0] > 0:
            signs.append(Sign(shape, side.offset, "=="))
    parts = (*signs, *others)
    return Junction(True, parts) if len(parts) > 1 else parts[0] if parts else True


def any_of(conditions: Iterable[Condition]) -> Condition:
    """The disjunction."""
    found: dict[Condition, None] = {}
    for part in conditions:
        if part is True:
            return True
        if part is not False:
            found.update(dict.fromkeys(part.parts if isinstance(part, Junction) and not part.is_all else [part]))
    return Junction(False, tuple(found)) if len(found) > 1 else next(iter(found), False)


def negation(condition: Condition) -> Condition:
    """The opposite of a condition without powers."""
    match condition:
        case Sign(shape, offset, ">="):
            return Sign(opposite(shape), -offset - 1, ">=")
        case Sign(shape, offset, relation):
            return Sign(shape, offset, "==" if relation == "!=" else "!=")
        case Coprime(key, is_wanted, polynomials):
            return Coprime(key, not is_wanted, polynomials)
        case Junction(is_all, parts):
            return (any_of if is_all else all_of)(map(negation, parts))
    assert isinstance(condition, bool), "a power defines a variable"
    return not condition


def conjuncts(condition: Condition) -> tuple[Condition, ...]:
    """The conditions of which this is the conjunction."""
    if isinstance(condition, Junction) and condition.is_all:
        return condition.parts
    return () if condition is True else (condition,)


def without(region: Region, *dropped: Condition) -> Region:
    """A region with some of its conjuncts left out."""
    return Region(region.dimension, all_of(part for part in conjuncts(region.condition) if part not in dropped))


def signs(region: Region, relation: Relation | None = None) -> list[Sign]:
    """The conjuncts that compare a polynomial with 0, by one relation or any."""
    return [p for p in conjuncts(region.condition) if isinstance(p, Sign) and relation in (None, p.relation)]


def inequalities(region: Region) -> list[Sign]:
    """The inequalities among the conjuncts, with two for each equation."""
    return [side for sign in signs(region) for side in sign.sides()]


def atoms(condition: Condition) -> Iterator[Atom]:
    """The leaves of a condition."""
    if isinstance(condition, Junction):
        for part in condition.parts:
            yield from atoms(part)
    elif not isinstance(condition, bool):
        yield condition


def are_signs(region: Region) -> bool:
    """Whether a region is told by the signs of polynomials alone."""
    return all(isinstance(atom, Sign) for atom in atoms(region.condition))


def axes_of(condition: Condition) -> set[int]:
    """The variables that occur."""
    found: set[int] = set()
    for atom in atoms(condition):
        found.update(atom.axes if isinstance(atom, Sign) else (a for p in atom.polynomials for a in support(p)))
    return found


def polyhedron_rows(region: Region) -> Matrix | None:
    """The inequalities of a region that is a polyhedron."""
    parts = conjuncts(region.condition)
    if all(isinstance(part, Sign) and part.degree == 1 and part.relation != "!=" for part in parts):
        return tuple(side.row for side in inequalities(region))
    return None


def substituted(condition: Condition, images: Substitution, dimension: int) -> Condition:
    """The condition with an image for each variable. The images take integer values."""
    match condition:
        case Sign():
            return compared(composed(condition.polynomial, images, dimension), condition.relation)
        case Coprime():
            return coprime([composed(p, images, dimension) for p in condition.polynomials], condition.is_wanted)
        case Power():
            return power(*[composed(p, images, dimension) for p in condition.polynomials])
        case Junction(is_all, parts):
            return (all_of if is_all else any_of)(substituted(part, images, dimension) for part in parts)
    return condition


def holds(condition: Condition, point: Sequence[int | fmpq]) -> bool:
    """Whether a point meets a condition."""
    match condition:
        case Sign():
            return _meets(condition.polynomial(*point), condition.relation)
        case Coprime():
            return (gcd(*[int(p(*point)) for p in condition.polynomials]) == 1) == condition.is_wanted
        case Power():
            value, base, exponent = (int(p(*point)) for p in condition.polynomials)
            return exponent >= 0 and (abs(base) < 2 or exponent <= value.bit_length()) and value == base**exponent
        case Junction(is_all, parts):
            return (all if is_all else any)(holds(part, point) for part in parts)
    return condition


def _meets(value: int | fmpq, relation: Relation) -> bool:
    return value >= 0 if relation == ">=" else (value == 0) == (relation == "==")
