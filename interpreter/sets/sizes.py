"""Counting a signed sum of cells, of which some may be infinite."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from math import prod

from ..cells.cell import Cell, SignedCells
from ..cells.geometry import box_bounds, cell_rays
from ..cells.normal_form import CellSum, cells_within, is_inhabited, is_positive, violation
from ..control import checkpoint
from ..errors import InternalError
from ..linear import Vector, dot, unit
from ..polyhedra.counting import count_all, count_points
from ..polyhedra.integer_programming import bounded_part
from ..polyhedra.linear_programming import lie_on_one_side
from ..polyhedra.polyhedron import Polyhedron
from ..polyhedra.vertices import generators

_DEAR_CUT = 8  # times the digits; the cones then outweigh that the kernel takes each 80 times faster than a series does
_SHORT_BITS = 4


def size(dimension: int, terms: CellSum) -> int | None:
    """The number of points, None if it is infinite."""
    if dimension == 1 and (tails := _tails(terms)) is not None:
        return _size_on_a_line(tails, {cell: weight for cell, weight in terms.items() if cell not in tails})
    terms = with_true_rays(terms)
    if is_positive(terms) and any(map(rays, terms)):
        return None
    total = 0
    for part in pointed_parts(dimension, terms):
        is_cut = dimension == 1 and not _is_dear_to_cut(part)
        count = _size_up_to_the_tail(part) if is_cut else count_cells(dimension, weighted(part))
        if count is None:
            return None
        total += count
    return total


def count_cells(dimension: int, cells: SignedCells) -> int | None:
    """The size of the set that the cells add up to, None if it is infinite. They lie in one pointed polyhedron."""
    total: int | Fraction = 0
    polytopes, unbounded = [], []
    for weight, cell in cells:
        checkpoint()
        bounds = box_bounds(cell)
        lengths = [max(high - low + 1, 0) for low, high in bounds or () if low is not None and high is not None]
        if bounds is not None and len(lengths) == cell.variables:
            total += weight * prod(lengths)
        elif bounds is None and not cell_rays(cell):
            polytopes.append((weight, cell))
        else:
            unbounded.append((weight, cell))
    if unbounded:
        from ..series.moments import cells_total  # a plain count loads no series

        if (rest := cells_total(dimension, unbounded)) is None:
            return None
        total += rest
    counts = count_all([(cell.variables, cell.inequalities) for _, cell in polytopes])
    total += sum(weight * count for (weight, _), count in zip(polytopes, counts, strict=True))
    if total.denominator != 1 or total < 0:
        raise InternalError(f"the cells of a set add up to {total} points")
    return int(total)


def _is_dear_to_cut(terms: CellSum) -> bool:
    """Whether a bound on the values in Z would be a side with far more digits than any other, and so more cones."""
    unbounded = [cell for cell in terms if rays(cell)]
    sides = max((entry.bit_length() for cell in unbounded for row in cell.inequalities for entry in row[1:]), default=0)
    cut = max((entry.bit_length() for cell in unbounded for entry in cell.mapping[0][1:]), default=0)
    return cut > _DEAR_CUT * max(sides, _SHORT_BITS)


def _size_up_to_the_tail(terms: CellSum) -> int | None:
    """Counts a subset of Z whose cells all run one way, as polytopes, which the kernel does without storing cones.

    An unbounded cell is a bundle of parallel rays. Beyond the last vertex of any cell the set is periodic, so it ends
    there if the densities of the rays cancel, and is infinite otherwise.
    """
    density, ends, unbounded, sign = Fraction(0), [], {}, 1
    for cell, weight in terms.items():
        if rays(cell):
            ((sign,),) = rays(cell)
            part = bounded_part(cell.variables, cell.inequalities)
            lines = count_points(len(part.axes), part.inequalities)
            density += Fraction(weight * lines, abs(dot(cell.mapping[0][1:], part.unbounded[0])))
            vertices = generators(Polyhedron(cell.variables, cell.inequalities)).vertices
            ends += [sign * dot(cell.mapping[0], vertex) // vertex[0] for vertex in vertices]
            unbounded[cell] = weight
    if density:
        return None
    bounded = {cell: weight for cell, weight in terms.items() if not rays(cell)}
    return _bounded_size(bounded) + _bounded_size(cells_within(unbounded, [(max(ends, default=0), -sign)]))


def _bounded_size(terms: CellSum) -> int:
    """The weighted number of points of bounded cells, which is negative if they are only part of a set."""
    added = count_cells(1, [(weight, cell) for cell, weight in terms.items() if weight > 0])
    subtracted = count_cells(1, [(-weight, cell) for cell, weight in terms.items() if weight < 0])
    return (added or 0) - (subtracted or 0)


def with_true_rays(terms: CellSum) -> CellSum:
    """The same sum without the unbounded cells that have no lattice point, whose rays would mislead."""
    return {cell: weight for cell, weight in terms.items() if not rays(cell) or is_inhabited(cell)}


def weighted(terms: CellSum) -> list[tuple[int, Cell]]:
    """The terms as the series take them."""
    return [(weight, cell) for cell, weight in terms.items()]


def rays(cell: Cell) -> set[Vector]:
    """The directions in which the values of a cell run to infinity."""
    return cell_rays(cell) if cell.variables else set()


def are_pointed(dimension: int, cells: Iterable[Cell]) -> bool:
    """Whether the cells lie in one pointed polyhedron: some linear form grows along all their rays."""
    directions = sorted({ray for cell in cells for ray in rays(cell)})
    return lie_on_one_side(dimension, directions)


def pointed_parts(dimension: int, terms: CellSum, axis: int = 0) -> Iterator[CellSum]:
    """The set cut by the signs of as many coordinates as it takes to put each part into a pointed polyhedron."""
    if are_pointed(dimension, terms):
        yield terms
        return
    half = unit(dimension + 1, axis + 1)
    for side in (half, violation(half)):
        yield from pointed_parts(dimension, cells_within(terms, [side]), axis + 1)


Tail = tuple[int, int, Fraction]
"""A weighted box of rays in Z: the step, how many rays there are, and their mean start."""


def _tails(terms: CellSum) -> dict[Cell, Tail] | None:
    """The unbounded cells of a subset of Z, if each is a box with one endless side."""
    tails = {}
    for cell, weight in terms.items():
        checkpoint()
        sides = box_bounds(cell)
        if sides is None:
            if rays(cell):
                return None
            continue
        constant, *steps = cell.mapping[0]
        endless = [(step, low, high) for step, (low, high) in zip(steps, sides, strict=True) if None in (low, high)]
        if not endless:
            continue
        (step, low, high), *more = endless
        if more or (low is None and high is None):
            return None
        finite = [(a, b, c) for a, (b, c) in zip(steps, sides, strict=True) if b is not None and c is not None]
        doubled = 2 * (constant + step * (low or high or 0)) + sum(a * (b + c) for a, b, c in finite)
        tails[cell] = (
            -step if low is None else step,
            weight * prod(c - b + 1 for _, b, c in finite),
            Fraction(doubled, 2),
        )
    return tails


def _size_on_a_line(tails: dict[Cell, Tail], bounded: CellSum) -> int | None:
    """A ray w + aN has on average (X - w) / a + 1/2 points up to a far bound X + 1/2 (Selmer's formula, for gaps)."""
    total = Fraction(0)
    for sign in (1, -1):
        side = [(sign * step, count, sign * start) for step, count, start in tails.values() if sign * step > 0]
        counts: Counter[int] = Counter()
        starts: defaultdict[int, Fraction] = defaultdict(Fraction)
        for step, count, start in side:
            counts[step] += count
            starts[step] += count * start
        if sum(Fraction(count, step) for step, count in counts.items()):
            return None
        total += sum(Fraction(count, 2) - starts[step] / step for step, count in counts.items())
    total += _bounded_size(bounded)
    if total.denominator != 1 or total < 0:
        raise InternalError(f"the cells of a set add up to {total} points")
    return int(total)


def directions(piece: Cell) -> set[Vector]:
    """The directions in which the image of a piece runs to infinity."""
    return set(filter(any, rays(piece)))
