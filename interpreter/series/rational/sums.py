"""Short rational functions: sums of terms c·x^p / Π(1 - x^b)^r, grouped by denominator.

These are functions, with no side of expansion. Since 1 / (1 - x^b) = -x^-b / (1 - x^-b), every b is held
lexicographically positive, so that equal denominators meet. No coefficient is zero and no numerator is empty.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction

from flint import fmpq, fmpq_mpoly_ctx

from ...control import checkpoint
from ...errors import LimitError
from ...limits import MAX_NUMBER_DIGITS, MAX_SERIES_TERMS
from ...linear import Vector, dot, minus, negated, plus, scaled

Number = int | Fraction
Polynomial = dict[Vector, fmpq]
"""A Laurent polynomial, from exponents to coefficients."""

Denominator = tuple[tuple[Vector, int], ...]
"""Π(1 - x^b)^r, as pairs (b, r)."""

RationalSum = dict[Denominator, Polynomial]

ONE = fmpq(1)

_FEW_TERMS = 8  # so few shifted copies are added sooner than a polynomial is handed to FLINT and back


def rational(value: Number) -> fmpq:
    """A number as FLINT holds it."""
    return fmpq(value.numerator, value.denominator)


def fraction(value: fmpq) -> Fraction:
    """A FLINT rational as Python holds it."""
    return Fraction(int(value.p), int(value.q))


def size(terms: RationalSum) -> int:
    """The number of terms."""
    return sum(map(len, terms.values()))


def directions(terms: RationalSum) -> list[Vector]:
    """The distinct b of the factors 1 - x^b, sorted."""
    return sorted({step for denominator in terms for step, _ in denominator})


def check_size(count: int) -> None:
    """Refuse a series with more terms than can be held."""
    if count > MAX_SERIES_TERMS:
        raise LimitError(f"a series of more than {MAX_SERIES_TERMS} terms is needed")


def check_bits(bits: int) -> None:
    """Refuse a number of about so many bits, if that is more than can be held."""
    if 3 * bits > 10 * MAX_NUMBER_DIGITS:
        raise LimitError(f"a number of more than {MAX_NUMBER_DIGITS} digits is needed")


def add_shifted(total: Polynomial, polynomial: Polynomial, factor: fmpq, shift: Vector) -> None:
    """Add factor · x^shift · polynomial to the total, in place."""
    moved = any(shift)
    for exponent, coefficient in polynomial.items():
        exponent = plus(exponent, shift) if moved else exponent
        if value := total.get(exponent, 0) + factor * coefficient:
            total[exponent] = value
        else:
            total.pop(exponent, None)


def polynomial_product(left: Polynomial, right: Polynomial) -> Polynomial:
    """The product of two sparse polynomials."""
    short, long = sorted((left, right), key=len)
    if len(short) > _FEW_TERMS:
        return _long_product(short, long)
    total: Polynomial = {}
    for exponent, coefficient in short.items():
        checkpoint()
        add_shifted(total, long, coefficient, exponent)
        check_size(len(total))
    return total


def _long_product(short: Polynomial, long: Polynomial) -> Polynomial:
    """The product by FLINT, in slices that keep the size in check and let a time-out through."""
    ring = fmpq_mpoly_ctx.get(("x", len(next(iter(short)))), "lex")
    corners = [tuple(map(min, zip(*polynomial, strict=True))) for polynomial in (short, long)]
    items = [(minus(p, corners[0]), c) for p, c in short.items()]
    whole, total = ring.from_dict({minus(p, corners[1]): c for p, c in long.items()}), ring.constant(0)
    stride = max(MAX_SERIES_TERMS // 5 // len(long), 1)
    for start in range(0, len(items), stride):
        checkpoint()
        total += ring.from_dict(dict(items[start : start + stride])) * whole
        check_size(len(total))
    corner = plus(*corners)
    return {plus(map(int, p), corner): c for p, c in total.terms()}


def binomial_power(step: Vector, power: int) -> Polynomial:
    """(1 - x^step)^power, multiplied out."""
    check_size(power * power // 1000)  # its coefficients have about `power` bits each
    result, coefficient = {}, ONE
    for index in range(power + 1):
        result[scaled(index, step)] = coefficient
        coefficient = coefficient * (index - power) / (index + 1)
    return result


def turned(
    factors: Iterable[tuple[Vector, int]], is_forward: Callable[[Vector], bool]
) -> tuple[Denominator, int, Vector]:
    """1 / factors as sign · x^shift / denominator with all steps forward. The shift is () where none was turned."""
    powers: dict[Vector, int] = {}
    sign = 1
    shift: Vector = ()
    for step, power in factors:
        if not is_forward(step):
            step = negated(step)
            sign = -sign if power % 2 else sign
            shift = plus(shift, scaled(power, step)) if shift else scaled(power, step)
        powers[step] = powers.get(step, 0) + power
    return tuple(sorted(powers.items())), sign, shift


def is_positive(step: Vector) -> bool:
    """Whether the first non-zero entry is positive."""
    return step > (0,) * len(step)


def add_fraction(
    total: RationalSum, numerator: Polynomial, factors: Iterable[tuple[Vector, int]], by: fmpq = ONE
) -> None:
    """Add by · numerator / factors to the total, in place. The factors may repeat and point either way."""
    denominator, sign, shift = turned(factors, is_positive)
    add_shifted(total.setdefault(denominator, {}), numerator, sign * by, shift)
    if not total[denominator]:
        del total[denominator]


def combination(parts: Iterable[tuple[fmpq, RationalSum]]) -> RationalSum:
    """A linear combination."""
    total: RationalSum = {}
    for factor, terms in parts:
        for denominator, numerator in terms.items():
            checkpoint()
            add_shifted(total.setdefault(denominator, {}), numerator, factor, ())
    return {denominator: numerator for denominator, numerator in total.items() if numerator}


def product(left: RationalSum, right: RationalSum) -> RationalSum:
    """The product, term by term."""
    check_size(len(left) * len(right))
    total: RationalSum = {}
    for first, above_first in left.items():
        for second, above_second in right.items():
            add_fraction(total, polynomial_product(above_first, above_second), first + second)
    return total


def oriented(terms: RationalSum, direction: Vector) -> Iterator[tuple[Denominator, Polynomial]]:
    """The same fractions with direction·b > 0 in every factor, so that all expand as geometric series at once."""
    for factors, numerator in terms.items():
        checkpoint()
        denominator, sign, shift = turned(factors, lambda step: dot(direction, step) > 0)
        yield denominator, {plus(p, shift): sign * c for p, c in numerator.items()} if shift else numerator


def quotient(numerator: Polynomial, step: Vector, most: int) -> Polynomial | None:
    """numerator / (1 - x^step), if that is a polynomial of at most `most` terms.

    Along each line p + Z·step the quotient holds the running sums of the coefficients, which must end at zero.
    """
    axis = next(index for index, entry in enumerate(step) if entry)
    lines: dict[Vector, list[tuple[int, fmpq]]] = {}
    for exponent, coefficient in numerator.items():
        position = exponent[axis] // step[axis]
        lines.setdefault(minus(exponent, scaled(position, step)), []).append((position, coefficient))
    runs = []
    for origin, entries in lines.items():
        running, start = fmpq(0), 0
        for position, coefficient in sorted(entries):
            if running:
                runs.append((origin, start, position, running))
            running, start = running + coefficient, position
        if running:
            return None
    if sum(end - start for _, start, end, _ in runs) > most:
        return None
    return {plus(origin, scaled(k, step)): value for origin, start, end, value in runs for k in range(start, end)}
