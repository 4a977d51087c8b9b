"""The operators on sets. A set that depends on bound variables goes through a condition for the result."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from math import prod

from ...dag import build, layouts, leaves
from ...dag.asking import ask
from ...dag.logic import piecewise, terms
from ...dag.logic.conditions import Condition, conjunction, disjunction, either, negation
from ...dag.logic.lowering import check_dimension, fresh_point, satisfiable
from ...dag.logic.terms import Term
from ...errors import InputError
from ...linear import Matrix, identity, unit
from ...polyhedra.polyhedron import Polyhedron
from .. import expect
from ..membership import (
    ANYTHING,
    NOTHING,
    fitted,
    image_where,
    may_be_fractional,
    member,
    set_where,
)
from ..values import SetValue, Value, variables_of
from . import vectors


def from_shape(shape: Polyhedron) -> SetValue:
    """The polyhedron with a shape."""
    check_dimension(shape.dimension)
    return SetValue(leaves.polyhedron(shape), is_polyhedron=True)


def between(low: Sequence[Term | None], high: Sequence[Term | None]) -> SetValue:
    """The box from one corner to another. None stands for no bound."""
    expect.same_dimension(len(low), len(high), "the corners")
    if len(low) == 1 and type(low[0]) is int and type(high[0]) is int:
        return _whole_range(low[0], high[0])
    variables, point = fresh_point(len(low))
    pairs = [pair for a, x, b in zip(low, point, high, strict=True) for pair in ((x, a), (b, x))]
    slacks = [terms.minus(above, below) for above, below in pairs if above is not None and below is not None]
    return set_where(variables, conjunction([piecewise.sign_condition(slack, ">=") for slack in slacks]))


@lru_cache(maxsize=1024)
def _whole_range(low: int, high: int) -> SetValue:
    """Inner loops ask for the same ranges again and again."""
    return from_shape(Polyhedron(1, ((-low, 1), (high, -1))))


def finite_set(items: Sequence[Value]) -> SetValue:
    """`{a, b, c}`."""
    if not items:
        return NOTHING
    if any(isinstance(item, SetValue) for item in items):
        raise InputError(
            "the members of a set are points, not sets",
            "a range needs no braces: `1..3 | {7}`; a point is `(1, 2)`, and a matrix `[[1, 2], [3, 4]]`",
        )
    points = [expect.coordinates(item, "a member of a set") for item in items]
    for point in points:
        expect.same_dimension(len(points[0]), len(point), "the members of the set")
    if variables_of(points):
        return union([image_where([], True, point) for point in points])
    members = [expect.lattice_point(point, "a member of a set") for point in points]
    return SetValue(leaves.points(check_dimension(len(points[0])), members))


def _has_no_dimension(value: SetValue) -> bool:
    return value.fits_any_dimension or value.fills_any_dimension


def matched(sets: Sequence[SetValue]) -> list[SetValue]:
    """Sets of one dimension, which `{}` and its complement take from the others."""
    dimensions = [value.dimension for value in sets if not _has_no_dimension(value)] or [1]
    for dimension in dimensions:
        expect.same_dimension(dimensions[0], dimension, "the sets")
    return [fitted(value, dimensions[0]) for value in sets]


def _columns(sets: Sequence[SetValue]) -> layouts.Layout:
    """The layout of the first set of matrices or arrays, or else of the first product."""
    found = [value.columns for value in sets if value.columns]
    return next(filter(layouts.inner_sides, found), found[0]) if found else None


def union(sets: Sequence[SetValue]) -> SetValue:
    """The union of any number of sets."""
    if all(map(_has_no_dimension, sets)):
        return ANYTHING if ANYTHING in sets else NOTHING
    sets = matched(sets)
    if variables_of(sets):
        variables, point = fresh_point(sets[0].dimension)
        return set_where(variables, disjunction([member(point, value) for value in sets]), _columns(sets))
    return SetValue(build.union([value.node for value in sets]), columns=_columns(sets))


def intersection(sets: Sequence[SetValue]) -> SetValue:
    """The intersection of one or more sets."""
    if all(map(_has_no_dimension, sets)):
        return NOTHING if NOTHING in sets else ANYTHING
    sets = matched(sets)
    if variables_of(sets):
        variables, point = fresh_point(sets[0].dimension)
        return set_where(variables, conjunction([member(point, value) for value in sets]), _columns(sets))
    is_polyhedron = all(value.is_polyhedron for value in sets)
    return SetValue(build.intersection([value.node for value in sets]), is_polyhedron, _columns(sets))


def difference(kept: SetValue, removed: SetValue) -> SetValue:
    """The points of one set that are not in another."""
    if _has_no_dimension(kept) and _has_no_dimension(removed):
        return intersection([kept, complement(removed)])
    kept, removed = matched([kept, removed])
    if kept.parameters or removed.parameters:
        return intersection([kept, complement(removed)])
    return SetValue(build.difference(kept.node, removed.node), columns=kept.columns)


def complement(value: SetValue) -> SetValue:
    """The lattice points outside a set."""
    if _has_no_dimension(value):
        return ANYTHING if value.fits_any_dimension else NOTHING
    return SetValue(build.complement(value.node), columns=value.columns, parameters=value.parameters)


def product(sets: Sequence[SetValue]) -> SetValue:
    """The Cartesian product."""
    if any(value.fits_any_dimension for value in sets):
        return NOTHING
    check_dimension(sum(value.dimension for value in sets))
    layout = layouts.of_product([(value.dimension, value.columns) for value in sets])
    if variables_of(sets):
        parts = [fresh_point(value.dimension) for value in sets]
        condition = conjunction([member(point, value) for (_, point), value in zip(parts, sets, strict=True)])
        return set_where([variable for variables, _ in parts for variable in variables], condition, layout)
    return SetValue(build.product([value.node for value in sets]), all(value.is_polyhedron for value in sets), layout)


def power(base: SetValue, exponent: Value) -> SetValue:
    """`A^n`, or with `A^(rows, columns)` the matrices with entries in A. More sides give arrays."""
    if isinstance(exponent, tuple) and len(exponent) >= 2:
        rows, *sides = (expect.integer(side, "a side of a matrix", least=1) for side in exponent)
        if base.dimension != 1:
            raise InputError(f"the entries of a matrix must come from a set of dimension 1, not {base.dimension}")
        return replace(power(base, rows * prod(sides)), columns=sides[0] if len(sides) == 1 else tuple(sides))
    size = check_dimension(expect.integer(exponent, "the exponent of a set", least=0))
    if size and base.is_polyhedron and base.node.dimension == 1 == base.dimension and not base.fits_any_dimension:
        shape = base.node.payload
        kinds = (shape.inequalities, shape.equations, shape.strict)
        spread = [[(c,) + unit(size, k, a) for c, a in rows for k in reversed(range(size))] for rows in kinds]
        return from_shape(Polyhedron(size, *map(tuple, spread)))
    return product([base] * size)


def sumset(left: SetValue, right: SetValue) -> SetValue:
    """All sums of a point of each."""
    if left.fits_any_dimension or right.fits_any_dimension:
        return NOTHING
    left, right = matched([left, right])
    if left.parameters or right.parameters:
        (first, p), (second, q) = fresh_point(left.dimension), fresh_point(left.dimension)
        point = [terms.total(pair) for pair in zip(p, q, strict=True)]
        return image_where(first + second, conjunction([member(p, left), member(q, right)]), point)
    return SetValue(build.sumset(left.node, right.node), columns=_columns([left, right]))


def shifted(value: SetValue, offset: Value) -> SetValue:
    """`A + v`."""
    shift = expect.coordinates(offset, "the shift of a set")
    if value.fits_any_dimension:
        return NOTHING
    value = fitted(value, len(shift))
    expect.same_dimension(value.dimension, len(shift), "the set and the shift")
    if value.parameters or variables_of(shift):
        if any(map(may_be_fractional, shift)):
            expect.lattice_point(shift, "the shift of a set")
        variables, point = fresh_point(value.dimension)
        moved = [terms.minus(*pair) for pair in zip(point, shift, strict=True)]
        return set_where(variables, member(moved, value), value.columns)
    if any(terms.denominator(entry) > 1 for entry in shift):
        remedy = "to move a polytope off the lattice, write `hull(p + v for p in vertices(P))`"
        raise InputError("the shift of a set must be an integer point, but holds a fraction", remedy)
    whole = expect.lattice_point(shift, "the shift of a set")
    mapping = tuple((entry, *row) for entry, row in zip(whole, identity(len(whole)), strict=True))
    return replace(value, node=build.image(value.node, mapping))


def linear_image(value: SetValue, matrix: Matrix) -> SetValue:
    """`M * A`."""
    if value.fits_any_dimension:
        return SetValue(leaves.empty(len(matrix)))
    if matrix:
        value = fitted(value, len(matrix[0]))
        expect.matrix_fits(len(matrix[0]), "column", "the set", value.dimension)
    check_dimension(len(matrix))
    if value.parameters:
        variables, point = fresh_point(value.dimension)
        return image_where(variables, member(point, value), [vectors.dot(row, point) for row in matrix])
    return SetValue(build.image(value.node, tuple((0, *row) for row in matrix)))


def scaled(factor: Value, value: SetValue) -> SetValue:
    """`k * A`."""
    if type(expect.known(factor, "the factor of a set")) is not int:
        raise expect.wrong(factor, "the factor of a set", "an integer", "write `dilate(P, t)` to scale a polyhedron")
    if value.fits_any_dimension:
        return NOTHING
    matrix = tuple(unit(value.dimension, index, factor) for index in range(value.dimension))
    return replace(linear_image(value, matrix), columns=value.columns)


def negated(value: SetValue) -> SetValue:
    """`-A`."""
    result = value if _has_no_dimension(value) else scaled(-1, value)
    return result if value.parameters else replace(result, is_polyhedron=value.is_polyhedron)


def is_empty(value: SetValue) -> Condition:
    """That a set has no point."""
    if not value.parameters:
        return bool(ask("is_empty", value.node))
    variables, point = fresh_point(value.dimension)
    return negation(satisfiable(variables, member(point, value)))


def is_subset(small: SetValue, large: SetValue) -> Condition:
    """`A <= B`."""
    small, large = matched([small, large])
    if small.parameters or large.parameters:
        return is_empty(difference(small, large))
    return small.node is large.node or bool(ask("is_subset", small.node, large.node))


def are_equal(left: SetValue, right: SetValue) -> Condition:
    """`A == B`."""
    left, right = matched([left, right])
    if left.parameters or right.parameters:
        return conjunction([is_subset(left, right), is_subset(right, left)])
    return left.node is right.node or bool(ask("are_equal", *sorted([left.node, right.node], key=lambda n: n.digest)))


def chosen(condition: Condition, yes: SetValue, no: SetValue) -> SetValue:
    """`if condition then yes else no`, for a condition on bound variables."""
    yes, no = matched([yes, no])
    variables, point = fresh_point(yes.dimension)
    return set_where(variables, either(condition, member(point, yes), member(point, no)))
