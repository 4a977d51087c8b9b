"""Semigroups, lattices, cones and hulls whose generators depend on bound variables."""

from __future__ import annotations

from typing import Literal

from ..dag.logic import terms
from ..dag.logic.conditions import exists
from ..dag.logic.frozen import stated
from ..dag.logic.lowering import fresh_point
from ..dag.logic.piecewise import equal_points
from ..dag.logic.spans import Spanned
from . import expect, listing
from .membership import set_where
from .values import SetValue, Value, variables_of


def moving_span(kind: Literal["semigroup", "lattice", "cone", "hull"], arguments: tuple[Value, ...]) -> SetValue | None:
    """The set, or None if its generators are known or are given as a set."""
    if len(arguments) == 1 and isinstance(given := arguments[0], SetValue):
        return given if kind == "semigroup" and is_moving_semigroup(given) else None
    if not variables_of(items := listing.items_of(arguments, "the generators")):
        return None
    generators = [expect.coordinates(item, "a generator") for item in items]
    for generator in generators:
        expect.same_dimension(len(generators[0]), len(generator), "the generators")
    variables, point = fresh_point(len(generators[0]))
    if kind == "lattice":
        factors, multiples = fresh_point(len(generators))
        sums = [terms.total(map(terms.times, column, multiples)) for column in zip(*generators, strict=True)]
        return set_where(variables, exists(factors, equal_points(point, sums)))
    if kind == "hull":
        return set_where(variables, Spanned("cone", [1, *point], [(1, *generator) for generator in generators]))
    return set_where(variables, Spanned(kind, point, generators))


def is_moving_semigroup(value: SetValue) -> bool:
    """Whether a set was made as a semigroup of generators that depend on bound variables."""
    if not value.parameters or value.node.operation != "condition":
        return False
    variables, condition = stated(value.node)
    own = variables[len(value.parameters) :]
    return (
        isinstance(condition, Spanned)
        and condition.span == "semigroup"
        and [*condition.point] == [*map(terms.of_atom, own)]
        and terms.variables_in(condition.entries).isdisjoint(own)
    )
