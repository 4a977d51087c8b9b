"""The cones into which hyperplanes through the origin cut space."""

from __future__ import annotations

from ..control import checkpoint
from ..linear import Matrix, dot, negated
from .vertices import cone_generators


def chambers(dimension: int, forms: Matrix) -> list[Matrix]:
    """The closed full cones on which each linear form keeps its sign, as inequalities without constants."""
    found: list[Matrix] = [()]
    for form in forms:
        checkpoint()
        found = [part for chamber in found for part in _cut(dimension, chamber, form)]
    return found


def _cut(dimension: int, chamber: Matrix, form: tuple[int, ...]) -> list[Matrix]:
    rays, lines = cone_generators(dimension, chamber)
    values = [dot(form, ray) for ray in (*rays, *lines, *map(negated, lines))]
    return [(*chamber, form), (*chamber, negated(form))] if min(values) < 0 < max(values) else [chamber]
