"""Eliminating a variable from polynomial inequalities: what is left holds wherever some value of it fits."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..control import poll
from ..polyhedra.linear_programming import irredundant
from .conditions import Region, Sign, all_of, compared, inequalities
from .intervals import Box, hull, values
from .polynomials import Polynomial, by_powers, degree, denominator, from_terms, replaced, terms, variables
from .roots import Run

_MOST_CURVED = 12  # inequalities that are kept, since their number may square with each variable
_MOST_LINEAR = 24  # beyond these, the needless ones are sought; and twice as many are kept
_MOST_DEGREE = 24


def shadow(given: Sequence[Sign], box: Box, axis: int) -> list[Sign] | None:
    """Inequalities without one variable that follow from some inequalities within a box; None if they cannot hold."""
    variable, (low, high) = variables(len(box))[axis], box[axis]
    lower = [] if low is None else [variable * 0 + low]
    upper = [] if high is None else [variable * 0 + high]
    curved = []
    for sign in given:
        if axis in sign.axes:
            coefficients = by_powers(sign.polynomial, axis)
            if len(coefficients) == 2 and coefficients[1].is_constant():
                slope = coefficients[1].leading_coefficient()
                (lower if slope > 0 else upper).append(coefficients[0] / -slope)
            else:
                curved.append((sign, coefficients))
    poll()
    found = [top - bottom for top in upper for bottom in lower]
    for sign, coefficients in curved:
        found += _consequences(sign, coefficients, box, axis, lower, upper)
    kept = [sign for sign in given if axis not in sign.axes]
    whole = all_of([*kept, *(compared(each) for each in found if degree(each) <= _MOST_DEGREE)])
    return None if whole is False else _few(inequalities(Region(len(box), whole)), box)


def _consequences(
    sign: Sign, coefficients: list[Polynomial], box: Box, axis: int, lower: list[Polynomial], upper: list[Polynomial]
) -> Iterator[Polynomial]:
    """What one inequality says of the other variables: at an end where it is monotone, else at its peak."""
    slope, is_monotone = terms(sign.polynomial.derivative(axis)), False
    for ends, side in ((lower, 1), (upper, 0)):
        for end in ends:
            wider = [*box[:axis], hull([box[axis], span(end, box)]), *box[axis + 1 :]]
            steepest = values(slope, wider)[side]
            if steepest is not None and (steepest <= 0 if side else steepest >= 0):
                is_monotone = True
                yield replaced(sign.polynomial, axis, end)
    if is_monotone:
        return
    if len(coefficients) == 3 and (bend := values(terms(coefficients[2]), box)[1]) is not None and bend < 0:
        yield coefficients[1] ** 2 - 4 * coefficients[2] * coefficients[0]
    elif (most := values([row for row in sign.terms if row[axis + 1]], box)[1]) is not None:
        yield from_terms(len(box), [row for row in sign.terms if not row[axis + 1]]) + most


def span(polynomial: Polynomial, box: Box) -> Run:
    """Integer bounds on the values of a polynomial with rational coefficients."""
    (low, high), scale = values(terms(polynomial), box), denominator(polynomial)
    return None if low is None else low // scale, None if high is None else -(-high // scale)


def is_certain(sign: Sign, box: Box) -> bool:
    """Whether an inequality is seen to hold all over a box."""
    least = values(sign.terms, box)[0]
    return least is not None and least >= 0


def _few(found: list[Sign], box: Box) -> list[Sign] | None:
    found = [sign for sign in found if not is_certain(sign, box)]
    linear = [sign for sign in found if sign.degree == 1]
    if len(linear) > _MOST_LINEAR:
        if (needed := irredundant(len(box), [sign.row for sign in linear])) is None:
            return None
        linear = [sign for sign in linear if sign.row in needed[0] or sign.row in needed[1]][: 2 * _MOST_LINEAR]
    curved = sorted((sign for sign in found if sign.degree > 1), key=lambda sign: sign.degree)
    return linear + curved[:_MOST_CURVED]
