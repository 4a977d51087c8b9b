"""The true poles of a series, as opposed to those of single terms, and the least side that it needs.

The poles lie on tori x^r = ζ, with r primitive and ζ a root of unity. The directions r of the true poles, each turned
to the side of expansion, generate the least cone within which the exponents run to infinity.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..cells.geometry import cell_rays
from ..linear import Vector, dot, integer_kernel, negated, primitive
from .hadamard import hadamard
from .moments import series_total
from .rational.directions import generic_form, positive_form
from .rational.specialisation import linear_map, specialised
from .rational.sums import RationalSum, directions
from .series import Series, from_terms
from .vanishing import is_zero


def possible_poles(series: Series) -> list[Vector]:
    """Primitive, lexicographically positive directions, among which are those of all true poles."""
    if not series.side:
        return []
    steps = set(map(primitive, directions(series.fractions))).union(*map(cell_rays, series.cells))
    return sorted({max(step, negated(step)) for step in steps})


def has_pole_at_one(terms: RationalSum, direction: Vector) -> bool:
    """Whether x^direction = 1 is a true pole: whether a negative power remains in the expansion around it."""
    orders = {below: sum(r for step, r in below if primitive(step) == direction) for below in terms}
    polar = [(below, terms[below]) for below, order in orders.items() if order]
    across = linear_map(integer_kernel([direction], len(direction)))
    return any(
        not is_zero(from_terms(len(across), specialised(polar, across, order)))
        for order in range(max(orders.values(), default=0), 0, -1)
    )


def has_pole(terms: RationalSum, direction: Vector) -> bool:
    """Whether x^direction = ζ is a true pole for some root of unity ζ.

    The terms with such a factor are expanded with the direction as an edge of their side. There is a pole exactly when
    some line along that edge holds infinitely many exponents, and then the squares of the coefficients have one at 1.
    """
    polar = {below: above for below, above in terms.items() if any(primitive(step) == direction for step, _ in below)}
    if has_pole_at_one(polar, direction):
        return True
    steps = directions(polar)
    if all(step == direction for step in steps if primitive(step) == direction):
        return False
    across = integer_kernel([direction], len(direction))
    shadows = [shadow for step in steps if any(shadow := tuple(dot(row, step) for row in across))]
    outward = generic_form(len(across), shadows)
    steep = 1 + max(abs(dot(direction, step)) for step in steps)
    form = tuple(entry + steep * dot(outward, [row[j] for row in across]) for j, entry in enumerate(direction))
    series = from_terms(len(direction), polar, form)
    return has_pole_at_one(hadamard(series, series).terms, direction)


def with_least_side(series: Series) -> Series:
    """The same series, knowing that it runs to infinity along each edge of its side."""
    candidates = possible_poles(series)
    if not candidates or (series.nonnegative and series_total(series) is not None):
        return replace(series, side=frozenset())
    form = generic_form(series.dimension, candidates, series.side)
    is_pole = has_pole_at_one if series.nonnegative else has_pole
    poles = [step for step in candidates if is_pole(series.terms, step)]
    return replace(series, side=frozenset(step if dot(form, step) > 0 else negated(step) for step in poles))


def common_side(summands: Sequence[Series]) -> frozenset[Vector] | None:
    """A side on which all of some series in the same variables are expanded; None if there is none."""
    sides = {series.side for series in summands} - {frozenset()}
    rays = frozenset[Vector]().union(*sides)
    if len(sides) <= 1 or positive_form(summands[0].dimension, rays) is not None:
        return rays
    rays = frozenset[Vector]().union(*(with_least_side(series).side for series in summands))
    return None if positive_form(summands[0].dimension, rays) is None else rays
