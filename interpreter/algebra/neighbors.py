"""Scarf's neighbors: the z != 0 whose body {x : A·x < max(0, A·z)} holds no lattice point (section 7.2)."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from math import gcd

from ..cells.cell import Cell
from ..cells.normal_form import point_cell, position
from ..control import Budget, checkpoint, record, settings
from ..kernel.completion.monotone import Bounds, corners_of
from ..kernel.completion.staircase import staircase
from ..linear import (
    Matrix,
    Vector,
    dot,
    identity_map,
    matrix_product,
    minus,
    negated,
    plus,
    primitive,
    rank,
    reducing_transform,
    scaled,
    transposed,
    unit,
)
from ..polyhedra.arrangement import chambers
from ..polyhedra.enumeration import list_points
from ..polyhedra.integer_hull import plane_sail
from ..polyhedra.integer_programming import integer_minimum, integer_point
from ..polyhedra.linear_programming import ranges
from ..polyhedra.vertices import cone_generators
from ..projection.families import Moves, Task
from ..sets.lattice_set import LatticeSet
from ..sets.operations import from_cells, from_points
from .short_route import half_of_space, listed_or_searched, with_negatives

_FEW_POINTS = 16


def neighbors(matrix: Matrix) -> LatticeSet:
    """The neighbors of the origin, for any integer matrix. They may be none, or infinitely many.

    A row counts only if it vanishes on the cone A·x <= 0: a long step inside that cone satisfies the others. The rows
    that count have bounded bodies modulo their kernel, and each vector of the kernel is a neighbor.
    """
    width = len(matrix[0])
    rays, _ = cone_generators(width, [negated(row) for row in matrix])
    rows = tuple(sorted({primitive(row) for row in matrix if not any(dot(row, ray) for ray in rays)}))
    if not rows:
        return from_points(width, [])
    if not all(map(any, rows)):
        rows = ((0,) * width,)  # nothing satisfies 0 < 0, whatever the other rows say
    transform = reducing_transform(transposed(rows, width))
    kernel, basis = transform[: width - rank(rows)], transform[width - rank(rows) :]
    reduced = matrix_product(rows, transposed(basis, width))
    found = _bounded_bodies(reduced) if basis else []
    cells = [_extended(cell, basis, kernel) for cell in found]
    inclusion = tuple((0, *column) for column in transposed(kernel, width))
    cells += [Cell(len(kernel), side, inclusion) for side in _off_the_origin(len(kernel))]
    if any(cell.variables for cell in cells):
        return from_cells(width, cells, disjoint=True)
    return from_points(width, map(position, cells))


def _extended(cell: Cell, basis: Matrix, kernel: Matrix) -> Cell:
    """The cell in the first coordinates again, with a free variable for each vector of the kernel."""
    mapping = matrix_product(transposed(basis, len(basis[0])), cell.mapping)
    return Cell(
        cell.variables + len(kernel),
        tuple(row + (0,) * len(kernel) for row in cell.inequalities),
        tuple(row + free for row, free in zip(mapping, transposed(kernel, len(mapping)), strict=True)),
    )


def _off_the_origin(size: int) -> Iterator[Matrix]:
    """Inequalities for the points whose first non-zero coordinate is at each place and of each sign."""
    forms = identity_map(size)
    for j, form in enumerate(forms):
        for sign in (1, -1):
            yield (*forms[:j], *map(negated, forms[:j]), minus(scaled(sign, form), unit(size + 1, 0)))


def _inside(rows: Matrix, bounds: Bounds) -> Vector | None:
    """If the body rows·x < bounds holds a lattice point x, the least bounds >= 0 whose body holds that point."""
    body = tuple((bound - 1, *negated(row)) for row, bound in zip(rows, bounds, strict=True) if bound is not None)
    point = integer_point(len(rows[0]), body)
    return point and tuple([max(dot(row, point) + 1, 0) for row in rows])


def _bounded_bodies(rows: Matrix) -> list[Cell]:
    """The neighbors, for rows under which every body is bounded. The body of -z is a shift of that of z."""
    if len(rows[0]) == 2 and settings().method != "families":
        return list(_in_the_plane(rows))

    def tasks() -> Iterator[Task]:
        for cell, signs in half_of_space(rows):
            bounds = tuple((-1, *scaled(max(sign, 0), row)) for sign, row in zip(signs, rows, strict=True))
            yield cell, (Moves(bounds, rows),)

    return listed_or_searched(lambda: list(_from_free_bodies(rows)), tasks, with_negatives)


def _from_free_bodies(rows: Matrix) -> Iterator[Cell]:
    """The bounds >= 0 whose body is free of lattice points are a staircase, and max(0, A·z) has to lie under it."""
    size = len(rows[0])
    corners = corners_of(len(rows), partial(_inside, rows), "neighbors")
    record("lattice-free bodies: the rank is not 2", corners=len(corners))
    for low, high in staircase(corners, len(rows), Budget()):
        checkpoint()
        box = [(bound, *negated(row)) for row, bound in zip(rows, high, strict=True) if bound is not None]
        box += [(-bound, *row) for row, bound in zip(rows, low, strict=True) if bound]
        for side in [()] if any(low) else _off_the_origin(size):
            yield from _points_or_cell(size, (*box, *side))


def _points_or_cell(size: int, inequalities: Matrix) -> list[Cell]:
    extents = ranges(size, inequalities, identity_map(size))
    if extents is None:
        return []
    if not any(None in extent for extent in extents):
        points = list_points(size, inequalities, Budget(), _FEW_POINTS + 1)
        if len(points) <= _FEW_POINTS:
            return [point_cell(point) for point in points]
    return [Cell(size, inequalities, identity_map(size))]


def _in_the_plane(rows: Matrix) -> Iterator[Cell]:
    """Runs of neighbors, chamber by chamber, each with its first wall.

    A sum of two points inside a chamber has either in its body. That leaves the walls, the sail, and the lines next
    to the walls, along which bodies only grow. The body of a point z on an edge of direction e holds a lattice point
    only if it holds one of ±e and z ± e, and two steps from the ends that no longer depends on z.
    """
    record("sails: the rank is 2")
    for facets in chambers(2, rows):
        (first, last), _ = cone_generators(2, facets)
        if first[0] * last[1] < first[1] * last[0]:
            first, last = last, first
        sail = plane_sail(first, last)
        after, before = plus(first, primitive(minus(sail[1], first))), plus(last, primitive(minus(sail[-2], last)))
        yield from _while_free(rows, first, first)
        yield from _while_free(rows, plus(after, first), first)
        yield from _while_free(rows, plus(before, scaled(2 if after == last else 1, last)), last)
        for start, end in pairwise(sail):
            checkpoint()
            length, step = gcd(*minus(end, start)), primitive(minus(end, start))
            runs = {(j, j) for j in (1, length - 1, length) if 0 < j < length + (end != last)}
            for low, high in sorted(runs) + [(2, length - 2)] * (length >= 4):
                point = plus(start, scaled(low, step))
                if _inside(rows, tuple([max(dot(row, point), 0) for row in rows])) is None:
                    yield from _run(point, step, high - low + 1)


def _while_free(rows: Matrix, start: Vector, step: Vector) -> list[Cell]:
    """The start + j·step, j >= 0, with a free body. No row has opposite signs on the two vectors."""
    bodies = [(max(dot(row, start), 0) - 1, max(dot(row, step), 0), *negated(row)) for row in rows]
    blocked = (unit(4, 1), *bodies)
    return _run(start, step, None if integer_point(3, blocked) is None else integer_minimum(3, blocked, unit(4, 1)))


def _run(start: Vector, step: Vector, length: int | None) -> list[Cell]:
    if length is not None and length <= _FEW_POINTS:
        return [point_cell(plus(start, scaled(j, step))) for j in range(length)]
    return [Cell(1, ((0, 1),) if length is None else ((0, 1), (length - 1, -1)), tuple(zip(start, step, strict=True)))]
