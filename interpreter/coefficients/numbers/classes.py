"""Residue classes of the parameter t, on which polynomials in t behave like ordinary integers once t is large.

A comparison takes the final sign of a polynomial, and raises a threshold past its last change of sign. A step that
has different outcomes within the class raises `SplitError`, and is repeated on the parts of the class.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from math import gcd, lcm
from typing import Generic, TypeVar

from flint import fmpq_poly, fmpz

from ...control import checkpoint
from ...errors import LimitError
from ...limits import MAX_PARAMETER_CLASSES, MAX_PARAMETER_STEPS

Number = fmpq_poly
"""A polynomial in t with rational coefficients."""

Result = TypeVar("Result")

T, ZERO, ONE = fmpq_poly([0, 1]), fmpq_poly([]), fmpq_poly([1])

TABLE = "make a table instead, as in `[expr for t in 1..20]`"
"""The remedy for every family that is refused."""

_MOST_PARTS_AT_ONCE = 64


def final_sign(number: Number) -> int:
    """The sign for large t. It proves nothing about any given t, so it serves only to steer a search."""
    return 0 if number.is_zero() else 1 if number.leading_coefficient() > 0 else -1


def too_many_classes() -> LimitError:
    """The error for a family whose derivation is too large."""
    return LimitError(
        f"this formula needs more residue classes of its parameter than the limit of {MAX_PARAMETER_CLASSES}", TABLE
    )


def too_much_work() -> LimitError:
    """The error for a family whose derivation takes too long."""
    return LimitError(f"this formula needs more work than the limit of {MAX_PARAMETER_STEPS} steps", TABLE)


def unproved(what: str) -> LimitError:
    """The error for a guess that could not be proved."""
    return LimitError(f"no formula for {what} could be proved", TABLE)


class Proof:
    """What all classes of one derivation share. Each sign that was asked for holds for all t >= `threshold`."""

    def __init__(self, start: int = 0) -> None:
        self.threshold, self.classes = start, 0
        self._shift = T + start

    def spend(self, classes: int) -> None:
        """Count new classes against the limit."""
        self.classes += classes
        if self.classes > MAX_PARAMETER_CLASSES:
            raise too_many_classes()

    def sign(self, number: Number) -> int:
        """The sign of a polynomial from the threshold on."""
        sign = final_sign(number)
        if number.degree() > 0:
            self._keep_positive(number if sign > 0 else -number, is_strict=True)
        return sign

    def weak_sign(self, number: Number) -> int:
        """The final sign. From the threshold on the polynomial has this sign, or is 0."""
        sign = final_sign(number)
        if number.degree() > 0:
            self._keep_positive(number if sign > 0 else -number, is_strict=False)
        return sign

    def is_natural(self, whole: Number) -> bool:
        """Whether a polynomial with whole values is >= 0, from the threshold on."""
        return self.sign(2 * whole + 1) > 0

    def _keep_positive(self, number: Number, is_strict: bool) -> None:
        """A polynomial is positive from s on if its expansion at s has no negative coefficient."""

        def holds(shift: Number) -> bool:
            coefficients = number(shift).numer().coeffs()
            return min(coefficients) >= 0 and (coefficients[0] > 0 or not is_strict)

        if (number.degree() == 1 and number(self.threshold) > 0) or holds(self._shift):
            return
        low, stride = self.threshold, 1
        while not holds(T + (low + stride)):
            low, stride = low + stride, 2 * stride
        high = low + stride
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (low, middle) if holds(T + middle) else (middle, high)
        self.threshold, self._shift = high, T + high


class SplitError(Exception):
    """The class must be split into so many parts. `special` may list the few that differ from the rest."""

    def __init__(self, parts: int, special: Sequence[int] | None = None) -> None:
        super().__init__(parts)
        self.parts, self.special = parts, special


Progression = tuple[int, int]
"""A modulus, and a residue that is at least 0 and less than the modulus."""


def meet(first: Progression, second: Progression) -> Progression | None:
    """The integers in both progressions, None if there are none."""
    (m, r), (n, s) = first, second
    common = gcd(m, n)
    if (s - r) % common:
        return None
    return m * n // common, r + m * ((s - r) // common * pow(m // common, -1, n // common) % (n // common))


def least_prime(number: int) -> int:
    """The least prime factor of a number above 1. One that is past the limit of classes is refused."""
    prime = 2 if number % 2 == 0 else 3 if number % 3 == 0 else int(min(p for p, _ in fmpz(number).factor_smooth(18)))
    if prime > MAX_PARAMETER_CLASSES:
        raise too_many_classes()
    return prime


@dataclass(frozen=True, slots=True)
class ResidueClass:
    """The large t that are `residue` modulo `modulus`, without some narrower progressions, the holes."""

    proof: Proof
    modulus: int = 1
    residue: int = 0
    holes: tuple[Progression, ...] = ()

    @property
    def progression(self) -> Progression:
        """The modulus and the residue."""
        return self.modulus, self.residue

    def filled(self) -> ResidueClass:
        """The class with its holes."""
        return ResidueClass(self.proof, self.modulus, self.residue)

    def excludes(self, part: Progression) -> bool:
        """Whether a progression lies in a hole."""
        return any(part[0] % modulus == 0 and part[1] % modulus == residue for modulus, residue in self.holes)

    def avoids(self, holes: Iterable[Progression]) -> bool:
        """Whether it is plain that no member lies in any of some progressions."""
        return all(self.excludes(both) for hole in holes if (both := meet(hole, self.progression)))

    def holds(self, t: int) -> bool:
        """Whether a number is a member, if it is large."""
        return t % self.modulus == self.residue and all(t % modulus != residue for modulus, residue in self.holes)

    def sample(self, bits: int) -> int:
        """A member of about so many bits, which agrees with a small member modulo all small numbers."""
        members = range(self.residue, self.residue + self.modulus * MAX_PARAMETER_CLASSES, self.modulus)
        small = next(filter(self.holds, members), None)
        if small is None:
            raise too_many_classes()
        smooth, factor = 1, 1
        while smooth.bit_length() < bits:
            factor += 1
            smooth = lcm(smooth, factor)
        return small + smooth * lcm(self.modulus, *[modulus for modulus, _ in self.holes])

    def variation(self, number: Number) -> int:
        """The least q such that q times the polynomial has the same fractional part on the whole class."""
        if number.denom() == 1:
            return 1
        first = number(self.residue)
        return lcm(*[int((number(self.residue + k * self.modulus) - first).q) for k in range(1, number.degree() + 1)])

    def settle(self, numbers: Iterable[Number]) -> None:
        """Ask for a split, unless each polynomial has one fractional part on the whole class."""
        for number in numbers:
            if (variation := self.variation(number)) > 1:
                raise SplitError(least_prime(variation))

    def settle_at_once(self, numbers: Iterable[Number]) -> None:
        """The same for a step that is dear to repeat: one split, by several primes if they are small."""
        if (variation := lcm(*map(self.variation, numbers))) > 1:
            raise SplitError(variation if variation <= _MOST_PARTS_AT_ONCE else least_prime(variation))

    def is_whole(self, number: Number) -> bool:
        """Whether all values on the class are integers."""
        return number(self.residue).q == 1 and self.variation(number) == 1

    def cases(self, step: Callable[[ResidueClass], Result]) -> Iterator[tuple[ResidueClass, Result]]:
        """Disjoint parts that make up the class, each with the result of a step that needs no split there."""
        pending = [self]
        while pending:
            checkpoint()
            part = pending.pop()
            try:
                result = step(part)
            except SplitError as split:
                pending += part._parts(split)
            else:
                yield part, result

    def _parts(self, split: SplitError) -> list[ResidueClass]:
        modulus, special = self.modulus * split.parts, split.special
        if special is not None and 4 * (len(special) + len(self.holes)) > split.parts:
            special = None  # so many holes might leave nothing
        self.proof.spend(split.parts if special is None else len(special))
        residues = range(self.residue, modulus, self.modulus) if special is None else special
        parts = [
            ResidueClass(self.proof, modulus, residue, self._holes_in((modulus, residue)))
            for residue in reversed(residues)
            if not self.excludes((modulus, residue))
        ]
        if special is not None:
            holes = (*self.holes, *[part.progression for part in parts])
            parts.append(ResidueClass(self.proof, self.modulus, self.residue, holes))
        return parts

    def _holes_in(self, part: Progression) -> tuple[Progression, ...]:
        return tuple([both for hole in self.holes if (both := meet(hole, part))])


class Memo(Generic[Result]):
    """Results by a key and a class. What was found on a class also serves its parts, when a step is repeated there."""

    def __init__(self) -> None:
        self._found: dict[Hashable, dict[int, dict[int, tuple[ResidueClass, Result]]]] = {}

    def get(self, key: Hashable, where: ResidueClass, find: Callable[[], Result]) -> Result:
        """The known result, or else the one that `find` gives."""
        tables = self._found.setdefault(key, {})
        for modulus, table in tables.items():
            known = table.get(where.residue % modulus) if where.modulus % modulus == 0 else None
            if known and where.avoids(known[0].holes):
                return known[1]
        result = find()
        tables.setdefault(where.modulus, {})[where.residue] = where, result
        return result
