"""The value of one case as a tree, which says how it is written."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal, NamedTuple, TypeAlias

from flint import fmpq, fmpq_mpoly

from ..steps.forms import Form
from ..steps.regions import Region
from ..steps.terms import Term

Summand = tuple[Region, list[Term]]
"""A guard, and terms without guards that count where it holds."""


class Polynomial(NamedTuple):
    """A polynomial of some atoms, multiplied out."""

    polynomial: fmpq_mpoly
    atoms: tuple[Expression, ...]


class Product(NamedTuple):
    """A number times some powers, written as one fraction. An exponent may be negative."""

    number: fmpq
    powers: tuple[tuple[Expression, int], ...]


class Rounded(NamedTuple):
    """A rounded value plus a whole number. The value is never half way between two integers where the name is round."""

    name: Literal["floor", "round", "ceil"]
    value: Product
    shift: int = 0


class Remainder(NamedTuple):
    """dividend mod divisor."""

    dividend: Expression
    divisor: int


class Periodic(NamedTuple):
    """The entry of a list at a form modulo its length, counted from 0."""

    entries: tuple[int, ...]
    position: Form


class Added(NamedTuple):
    """A sum of guarded terms."""

    summands: list[Summand]


Expression: TypeAlias = Form | Term | Polynomial | Product | Rounded | Remainder | Periodic | Added
"""A `Term` is written without its guard, in floors or in remainders."""


class Branch(NamedTuple):
    """The value on a union of regions, unless an earlier branch holds. The last one has the one region ()."""

    regions: list[Region]
    value: Expression


def content_of(polynomial: fmpq_mpoly) -> fmpq:
    """The number by which a polynomial is divided to get coprime integers, the first of them positive."""
    content = fmpq(0)
    for coefficient in polynomial.coeffs():
        content = content.gcd(coefficient)
    return content if not polynomial or polynomial.leading_coefficient() > 0 else -content


def primitive(value: Polynomial) -> Product:
    """A number times a polynomial with coprime whole coefficients. A monomial is a product of its atoms."""
    if len(value.polynomial) <= 1:
        return in_factors(value)
    content = content_of(value.polynomial)
    return Product(content, ((value._replace(polynomial=value.polynomial / content), 1),))


def over_denominator(value: Polynomial) -> Product:
    """A polynomial with whole coefficients, over a number."""
    if len(value.polynomial) <= 1:
        return in_factors(value)
    denominator = content_of(value.polynomial).q
    return Product(fmpq(1, denominator), ((value._replace(polynomial=value.polynomial * denominator), 1),))


def in_factors(value: Polynomial) -> Product:
    """A polynomial as a number times its irreducible factors. The plainest come first: n*(n - 1)*(n - 2)."""
    number, found = value.polynomial.factor()

    def plainness(pair: tuple[fmpq_mpoly, int]) -> tuple[object, ...]:
        factor = pair[0]
        first = min(axis for axis, degree in enumerate(factor.degrees()) if degree > 0)
        return factor.total_degree(), len(factor), first, [abs(c) for c in factor.coeffs()], factor.coeffs()

    found.sort(key=plainness)
    for k, (factor, power) in enumerate(found):
        if number < 0 and power % 2 and factor.total_degree() == 1 and min(factor.coeffs()) < 0:  # 5 - n, not -(n - 5)
            number, found[k] = -number, (-factor, power)
    return Product(fmpq(number), tuple([(Polynomial(factor, value.atoms), int(power)) for factor, power in found]))


def product_of(factors: Iterable[tuple[Expression, int]]) -> Product:
    """The product of some powers, in which products are opened."""
    number, powers = fmpq(1), list[tuple[Expression, int]]()
    for base, exponent in factors:
        if isinstance(base, Polynomial) and base.polynomial.is_constant():
            number *= (base.polynomial.leading_coefficient() if base.polynomial else fmpq(0)) ** exponent
        elif isinstance(base, Product):
            inner = product_of(base.powers)
            number *= (base.number * inner.number) ** exponent
            powers += [(factor, power * exponent) for factor, power in inner.powers]
        else:
            powers.append((base, exponent))
    return Product(number, tuple(powers) if number else ())
