"""Polynomials in numbered variables, whose coefficients are polynomials in t."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from ..numbers.arithmetic import Row
from ..numbers.classes import ONE, ZERO, Number

Monomial = tuple[int, ...]
"""The variables of a product, sorted, each as often as its exponent says."""

Weight = Mapping[Monomial, Number]
"""The coefficients that are not 0."""

UNIT: Weight = {(): ONE}


def collected(terms: Iterable[tuple[Monomial, Number]]) -> Weight:
    """The sum of terms."""
    total: dict[Monomial, Number] = {}
    for monomial, factor in terms:
        total[monomial] = total[monomial] + factor if monomial in total else factor
    return {monomial: factor for monomial, factor in total.items() if not factor.is_zero()}


def of_number(number: Number) -> Weight:
    """A polynomial in t alone."""
    return collected([((), number)])


def of_row(row: Row, variables: Sequence[int] | None = None) -> Weight:
    """An affine form. Its variables are 0, 1, ... unless they are given."""
    monomials = [(), *[(variable,) for variable in variables or range(len(row) - 1)]]
    return collected(zip(monomials, row, strict=True))


def as_row(weight: Weight, variables: Sequence[int]) -> Row:
    """The coefficients of a polynomial of degree at most 1 in these variables."""
    return (weight.get((), ZERO), *[weight.get((variable,), ZERO) for variable in variables])


def plus(*weights: Weight) -> Weight:
    """The sum."""
    return collected(term for weight in weights for term in weight.items())


def scaled(factor: Number | int, weight: Weight) -> Weight:
    """A multiple."""
    return collected((monomial, entry * factor) for monomial, entry in weight.items())


def times(left: Weight, right: Weight) -> Weight:
    """The product."""
    return collected((tuple(sorted(m + n)), a * b) for m, a in left.items() for n, b in right.items())


def substituted(weight: Weight, images: Mapping[int, Weight]) -> Weight:
    """The polynomial with some variables replaced."""
    powers: dict[Monomial, Weight] = {(): UNIT}
    for monomial in weight:
        for length, variable in enumerate(monomial, 1):
            if monomial[:length] not in powers:
                image = images.get(variable, {(variable,): ONE})
                powers[monomial[:length]] = times(powers[monomial[: length - 1]], image)
    return collected(
        (m, factor * entry) for monomial, factor in weight.items() for m, entry in powers[monomial].items()
    )


def variables_of(weights: Iterable[Weight]) -> set[int]:
    """The variables that occur."""
    return {variable for weight in weights for monomial in weight for variable in monomial}


def degree(weight: Weight) -> int:
    """The degree in the variables. It is 0 for the polynomial 0."""
    return max(map(len, weight), default=0)
