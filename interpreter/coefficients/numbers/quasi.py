"""Quasi-polynomials as sums of polynomials on progressions. Each keeps its own modulus, so no period is tabulated."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from math import gcd, lcm

from flint import fmpq, fmpz

from ...control import checkpoint
from ...limits import MAX_PARAMETER_CLASSES
from .classes import ONE, ZERO, Number, Progression, ResidueClass, SplitError, meet, too_many_classes

_LARGEST_SMALL_PRIME = 100


class Quasi:
    """The function whose value at t is the sum of the polynomials of the progressions that hold t."""

    def __init__(self, terms: Iterable[tuple[Progression, Number]] = ()) -> None:
        self.tables: dict[int, dict[int, Number]] = {}  # by modulus, and then by residue
        self.extend(terms)

    def __iter__(self) -> Iterator[tuple[Progression, Number]]:
        for modulus, table in self.tables.items():
            for residue, polynomial in table.items():
                yield (modulus, residue), polynomial

    def __len__(self) -> int:
        return sum(map(len, self.tables.values()))

    def extend(self, terms: Iterable[tuple[Progression, Number]]) -> None:
        """Add terms."""
        for (modulus, residue), polynomial in terms:
            table = self.tables.setdefault(modulus, {})
            total = table.pop(residue, ZERO) + polynomial
            if not total.is_zero():
                table[residue] = total
            elif not table:
                del self.tables[modulus]

    def plus(self, other: Quasi) -> Quasi:
        """The sum."""
        return Quasi([*self, *other])

    def scaled(self, factor: Number | fmpq | int) -> Quasi:
        """The product with a polynomial."""
        return Quasi((part, polynomial * factor) for part, polynomial in self)

    def times(self, other: Quasi) -> Quasi:
        """The product."""
        product = Quasi()
        for part, polynomial in self:
            checkpoint()
            product.extend((both, polynomial * factor) for both, factor in other.within(part))
            if len(product) > MAX_PARAMETER_CLASSES:
                raise too_many_classes()
        return product

    def constituent(self, t: int) -> Number:
        """The polynomial on the class of t."""
        return sum((table.get(t % modulus, ZERO) for modulus, table in self.tables.items()), ZERO)

    def within(self, where: Progression) -> Iterator[tuple[Progression, Number]]:
        """The terms, cut down to a progression."""
        for modulus, table in self.tables.items():
            residues = range(where[1] % (common := gcd(modulus, where[0])), modulus, common)
            for residue in residues if modulus // common < len(table) else table:
                if residue in table and (both := meet((modulus, residue), where)):
                    yield both, table[residue]

    def mean(self, where: Progression) -> Number:
        """The mean of the constituents in a progression. Of a count, it is 0 only if they all are."""
        return sum((polynomial * fmpq(where[0], modulus) for (modulus, _), polynomial in self.within(where)), ZERO)

    def normal(self, where: Progression = (1, 0)) -> Quasi:
        """The function on a progression, and 0 elsewhere, in a form that is the same for equal functions.

        Write t in base p for each prime p. A progression fixes some last digits. One value of the highest of these is
        forbidden, and such a progression is replaced by its parent less its siblings. Those that remain are a basis.
        """
        result = Quasi(self.within(where))
        for prime in sorted({prime for modulus in result.tables for prime in _primes(modulus // where[0])}):
            done = set[int]()
            while moduli := [m for m in result.tables if m // where[0] % prime == 0 and m not in done]:
                checkpoint()
                done.add(modulus := max(moduli))
                result._drop_forbidden_digit(modulus, prime)
        return result

    def _drop_forbidden_digit(self, modulus: int, prime: int) -> None:
        parent, power = modulus // prime, prime
        while modulus % (power * prime) == 0:
            power *= prime
        forbidden = 0 if prime <= _LARGEST_SMALL_PRIME else prime * 618 // 1000  # a digit that is seldom special
        for residue, polynomial in list(self.tables[modulus].items()):
            if residue % power * prime // power == forbidden:
                if prime > MAX_PARAMETER_CLASSES:
                    raise too_many_classes()
                self.extend(((modulus, r), -polynomial) for r in range(residue % parent, modulus, parent))
                self.extend([((parent, residue % parent), polynomial)])

    def on(self, where: ResidueClass) -> Number:
        """The one polynomial that the function is on a class. If it is several, this asks for a split."""
        normal = self.normal(where.progression)
        if narrow := [part for part, _ in normal if part[0] != where.modulus and not where.excludes(part)]:
            prime = min(_primes(min(narrow)[0] // where.modulus))
            finer = where.modulus * prime
            raise SplitError(prime, sorted({residue % finer for modulus, residue in narrow if modulus % finer == 0}))
        return normal.tables.get(where.modulus, {}).get(where.residue, ZERO)

    @property
    def period(self) -> int:
        """A period. For a normal form it is the least."""
        return lcm(*self.tables)

    @property
    def degree(self) -> int:
        """The highest degree of a term, -1 if there is none. For a normal form it is that of the function."""
        return max((polynomial.degree() for _, polynomial in self), default=-1)


def constant(polynomial: Number) -> Quasi:
    """A polynomial on all integers."""
    return Quasi([((1, 0), polynomial)])


def indicator(where: ResidueClass) -> Quasi:
    """The function that is 1 on a class, and 0 in its holes and outside."""
    result = Quasi([(where.progression, ONE)])
    for hole in where.holes:
        result = result.times(Quasi([((1, 0), ONE), (hole, -ONE)]))
    return result


@lru_cache(maxsize=1 << 10)
def _primes(number: int) -> tuple[int, ...]:
    return tuple([int(prime) for prime, _ in fmpz(number).factor()])
