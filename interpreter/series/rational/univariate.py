"""Fractions in one variable whose denominators have a small degree, on FLINT's dense polynomials.

Here the cost follows the degree and hardly the number of factors, each of which would be a dimension of a polyhedron.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from ...control import checkpoint
from .sums import Denominator, Polynomial, RationalSum, add_fraction

Powers = Mapping[int, int]
"""Π(1 - x^b)^r with every b > 0, as b -> r."""


def powers_of(denominator: Denominator) -> dict[int, int]:
    """A denominator in one variable."""
    return {abs(step): power for (step,), power in denominator}


def degree_of(powers: Powers) -> int:
    """The degree of a denominator."""
    return sum(step * power for step, power in powers.items())


def dense(coefficients: Iterable[tuple[int, fmpq]]) -> fmpq_poly:
    """The polynomial with these pairs of a natural exponent and a coefficient."""
    given = dict(coefficients)
    return fmpq_poly([given.get(n, 0) for n in range(max(given, default=-1) + 1)])


def sparse(polynomial: fmpq_poly, shift: int = 0) -> Polynomial:
    """x^shift times a dense polynomial."""
    return {(n,): value for n, value in enumerate(polynomial.coeffs(), shift) if value}


def times_factors(polynomial: fmpq_poly, powers: Powers) -> fmpq_poly:
    """The product with a denominator."""
    for step, power in powers.items():
        for _ in range(power):
            checkpoint()
            polynomial = polynomial - polynomial.left_shift(step)
    return polynomial


def leading_coefficients(terms: RationalSum, start: int, length: int) -> fmpq_poly:
    """The expansion in rising powers over x^start, modulo x^length. No numerator has an exponent below `start`."""
    total = fmpq_poly()
    for denominator, numerator in terms.items():
        part = dense((p - start, value) for (p,), value in numerator.items() if p - start < length)
        for (step,), power in denominator:
            for _ in range(power):
                checkpoint()
                span = step
                while span < length:  # 1 / (1 - y) = (1 + y)(1 + y²)(1 + y⁴)...
                    part, span = part + part.truncate(length - span).left_shift(span), 2 * span
        total += part
    return total


def far_coefficient(numerator: fmpq_poly, powers: Powers, index: int) -> fmpq:
    """One coefficient of a fraction, in as many steps as the index has bits (Bostan and Mori).

    Multiplying above and below by 1 + x^b for each odd b leaves a denominator in x², so only the exponents of the
    parity of the index matter.
    """
    above: fmpz_poly = numerator.numer()
    steps = [step for step, power in powers.items() for _ in range(power)]
    while index and above:
        steps = [step for step in steps if step <= index]
        for step in steps:
            checkpoint()
            if step % 2:
                above += above.left_shift(step)
        above = fmpz_poly(above.coeffs()[index % 2 : min(index + 1, above.length()) : 2])
        steps, index = [step if step % 2 else step // 2 for step in steps], index // 2
    return fmpq(above[0], numerator.denom())


def divisors(number: int) -> list[int]:
    """The positive divisors of a positive number that is small enough to factor."""
    found = [1]
    for prime, power in fmpz(number).factor():
        found = [divisor * int(prime) ** n for divisor in found for n in range(power + 1)]
    return found


def pole_orders(powers: Powers) -> Counter[int]:
    """How often the k-th cyclotomic polynomial divides a denominator, for each k."""
    orders: Counter[int] = Counter()
    for step, power in powers.items():
        orders.update(dict.fromkeys(divisors(step), power))
    return orders


def possible_orders(terms: RationalSum) -> Counter[int]:
    """For each k, the highest order of a pole that one of the terms has at the primitive k-th roots of unity."""
    orders: Counter[int] = Counter()
    for denominator in terms:
        checkpoint()
        orders |= pole_orders(powers_of(denominator))
    return orders


def covering(orders: Counter[int]) -> dict[int, int]:
    """A denominator with at least these orders, from the largest k down."""
    powers: dict[int, int] = {}
    for step in sorted(orders, reverse=True):
        if (missing := orders[step] - sum(r for b, r in powers.items() if b % step == 0)) > 0:
            powers[step] = missing
    return powers


def reduced_fraction(numerator: fmpq_poly, powers: Powers, shift: int = 0) -> RationalSum:
    """x^shift · numerator / denominator, over the product of factors 1 - x^b that its true poles ask for."""
    orders, rest = pole_orders(powers), numerator
    for k in sorted(orders):
        cyclotomic = fmpq_poly(fmpz_poly.cyclotomic(k))
        while orders[k] and not (division := divmod(rest, cyclotomic))[1]:
            checkpoint()
            rest = division[0]
            orders[k] -= 1
    needed = covering(orders)
    if degree_of(needed) < degree_of(powers):
        numerator, powers = times_factors(numerator, needed) // times_factors(fmpq_poly([1]), powers), needed
    terms: RationalSum = {}
    add_fraction(terms, sparse(numerator, shift), [((step,), power) for step, power in powers.items()])
    return terms
