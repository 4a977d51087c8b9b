"""Floors, greatest common divisors and Euclid's algorithm, for polynomials that are whole on a residue class."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cmp_to_key, reduce
from itertools import permutations
from math import gcd, lcm

from flint import fmpq, fmpq_poly, fmpz, fmpz_mod_poly_ctx, fmpz_poly

from ...control import checkpoint
from .classes import ONE, ZERO, Number, Proof, ResidueClass, SplitError, final_sign, too_many_classes

Row = tuple[Number, ...]
"""A vector of polynomials. As an affine form or a constraint it has its constant first, like a row of integers."""

_MOST_FACTORED_BITS = 160
_HALF = fmpq(1, 2)


class Quotient:
    """above / below, ready for taking its floor on many classes. The divisor is not 0."""

    def __init__(self, proof: Proof, above: Number, below: Number) -> None:
        if proof.sign(below) < 0:
            above, below = -above, -below
        self._below = below
        self.polynomial, self._rest = divmod(above, below)
        self._proved: set[fmpq] = set()

    def floor(self, where: ResidueClass) -> Number:
        """The floor. The quotient is a polynomial plus a rest that tends to 0, whose sign settles a tie."""
        where.settle([self.polynomial])
        value = self.polynomial(where.residue)
        fraction = value - value.floor()
        if not fraction and final_sign(self._rest) < 0:
            fraction = fmpq(1)
        if fraction not in self._proved and not self._rest.is_zero():
            remainder = self._rest + fraction * self._below
            where.proof.weak_sign(remainder)
            where.proof.sign(self._below - remainder)
            self._proved.add(fraction)
        return self.polynomial - fraction


def floor(where: ResidueClass, above: Number, below: Number = ONE) -> Number:
    """floor(above / below), for a divisor that is not the zero polynomial."""
    return Quotient(where.proof, above, below).floor(where)


def _compare(a: Number, b: Number) -> int:
    return final_sign(a - b)


final_order = cmp_to_key(_compare)
"""A key that sorts polynomials by their values for large t."""


def least_of(proof: Proof, numbers: Sequence[Number]) -> Number:
    """The least of one or more polynomials, from the threshold on."""
    least = min(numbers, key=final_order)
    for number in numbers:
        proof.weak_sign(number - least)
    return least


def dot(left: Sequence[Number], right: Sequence[Number | int]) -> Number:
    """The scalar product."""
    total = ZERO
    for a, b in zip(left, right, strict=True):
        total += a * b
    return total


def at(numbers: Sequence[Number], t: int) -> tuple[int, ...]:
    """The values of polynomials that are whole at t."""
    return tuple([int(number(t).p) for number in numbers])


def key(numbers: Sequence[Number]) -> tuple[tuple[fmpq, ...], ...]:
    """Polynomials in a form that can be hashed."""
    return tuple([tuple(number.coeffs()) for number in numbers])


def content(numbers: Sequence[Number]) -> Number:
    """The finally positive g for which the quotients by g have integer coefficients and no common factor."""
    common = reduce(fmpq_poly.gcd, numbers, ZERO)
    if common.is_zero():
        return ZERO
    parts = numbers if common.is_one() else [number // common for number in numbers]
    return common * fmpq(gcd(*[int(p.numer().content()) for p in parts]), lcm(*[int(p.denom()) for p in parts]))


def greatest_common_divisor(where: ResidueClass, numbers: Sequence[Number]) -> Number:
    """The gcd of the values of whole polynomials.

    Once their common factor is taken out, some combination of them is a constant. Only the primes of that constant
    can divide all values, and they do so at the common roots modulo the prime. So only those roots are split off.
    """
    common = content(numbers)
    if common.is_zero():
        return ZERO
    where.proof.weak_sign(common)
    cofactors = [number // common for number in numbers if not number.is_zero()]
    along = [cofactor(fmpq_poly([where.residue, where.modulus])).numer() for cofactor in cofactors]
    fixed = gcd(*[int(polynomial.content()) for polynomial in along])
    for prime in _primes(_constant_combination(cofactors) // fixed):
        roots = [where.residue + where.modulus * root for root in _common_roots([p // fixed for p in along], prime)]
        if special := [root for root in roots if not where.excludes((where.modulus * prime, root))]:
            raise SplitError(prime, special)
    return common * fixed


def _constant_combination(coprime: Sequence[Number]) -> int:
    """A positive integer that is a combination of the polynomials, with factors that have integer coefficients."""
    constants = []
    for order in (coprime, coprime[::-1]):
        common, factors = ZERO, list[Number]()
        for number in order:
            common, old, new = common.xgcd(number)
            factors = [*(old * factor for factor in factors), new]
        constants.append(lcm(*[int(factor.denom()) for factor in factors]))
    return gcd(*constants)


def _primes(number: int) -> list[int]:
    primes: list[int] = []
    for factor, _ in fmpz(number).factor_smooth(20):
        if factor.bit_length() > _MOST_FACTORED_BITS and not factor.is_probable_prime():
            raise too_many_classes()
        primes += [int(prime) for prime, _ in factor.factor()]
    return sorted(primes)


def _common_roots(polynomials: Sequence[fmpz_poly], prime: int) -> list[int]:
    ring = fmpz_mod_poly_ctx(prime)
    common = ring.zero()
    for polynomial in polynomials:
        common = common.gcd(ring(polynomial))
    return sorted(int(root) for root, _ in common.roots())


def gather(where: ResidueClass, rows: Sequence[Row], columns: Sequence[int]) -> tuple[list[Row], int]:
    """The rows after a unimodular change of some variables, of which the first row then holds only one; and that one.

    This is Euclid's algorithm on the first row's entries in these columns, which are not all 0.
    """
    changed = [list(row) for row in rows]
    first = changed[0]
    while len(used := [j for j in columns if not first[j].is_zero()]) > 1:
        checkpoint()
        target, source, multiple = _euclid_step(where, first, used)
        for row in changed:
            row[target] -= multiple * row[source]
    return [tuple(row) for row in changed], used[0]


def _euclid_step(where: ResidueClass, row: Sequence[Number], used: list[int]) -> tuple[int, int, Number]:
    """An entry, another, and the multiple of that to take from it. A step that splits the class comes last."""
    used = sorted(used, key=lambda j: (row[j].degree(), abs(row[j].leading_coefficient())))
    pairs = [(used[target], used[source]) for source, target in permutations(range(len(used)), 2) if source < target]
    for target, source in pairs:
        if where.is_whole(quotient := row[target] // row[source]):
            return target, source, quotient
    for target, source in pairs:
        if row[target].degree() == row[source].degree():
            return target, source, fmpq_poly([((row[target] // row[source])[0] + _HALF).floor()])
    target, source = min(pairs, key=lambda pair: where.variation(row[pair[0]] // row[pair[1]]))
    quotient = row[target] // row[source]
    where.settle([quotient])
    value = quotient(where.residue)
    return target, source, quotient - (value - (value + _HALF).floor())
