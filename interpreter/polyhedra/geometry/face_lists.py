"""The faces of one dimension and a triangulation of the closure of a polyhedron, each as a polyhedron.

A face is held as a set of bits, one for each ray of the cone over the polyhedron. Its own facets are the greatest
among its intersections with the facets of the whole, and the same holds with the roles of rays and facets exchanged.
"""

from __future__ import annotations

from collections.abc import Sequence

from ...control import checkpoint
from ...errors import InputError, LimitError
from ...limits import MAX_LIST_LENGTH
from ...linear import Matrix, dot, unit
from ..polyhedron import Polyhedron
from ..triangulation import triangulate
from ..vertices import from_generators
from .faces import equations, facets
from .frames import frame_of


def faces(shape: Polyhedron, dimension: int) -> list[Polyhedron]:
    """The faces of a dimension, in the order of their sorted generators. The walk starts at the nearer end."""
    if (frame := frame_of(shape)) is None:
        return []
    size, own = frame.shape.dimension, dimension - len(frame.lines)
    if not 0 <= own <= size:
        return []
    corners, sides, flat = _in_order(frame.corners()), facets(shape), equations(shape)
    bounds = (*sides, unit(shape.dimension + 1, 0))  # the last one holds the rays at infinity
    on_side = _incidences(bounds, corners)
    if 2 * own >= size:
        found = _level(on_side, len(corners), size - own)
    else:
        at_corner = _incidences(corners, bounds)
        dual_faces = _level(at_corner, len(bounds), own + 1)
        found = {sum(1 << i for i, held in enumerate(at_corner) if held & dual == dual) for dual in dual_faces}
    result: list[Polyhedron] = []
    for face in sorted((face for face in found if face & ~on_side[-1]), key=_members):
        checkpoint("faces", len(result), len(found))
        side_of = {face & held: side for side, held in zip(sides, on_side, strict=False)}
        walls = tuple(side_of[part] for part in _greatest(face, on_side) if part & ~on_side[-1])
        tight = tuple(side for side, held in zip(sides, on_side, strict=False) if face & held == face)
        result.append(Polyhedron(shape.dimension, walls, flat + tight))
    return result


def triangulation(shape: Polyhedron) -> list[Polyhedron]:
    """Parts that meet in common faces, each the hull of independent vertices and rays of the polyhedron."""
    if (frame := frame_of(shape)) is None:
        return []
    if frame.lines:
        raise InputError("this polyhedron contains a line, so it has no vertices", "triangulate `modulo_lines(P)`")
    corners, result = _in_order(frame.corners()), list[Polyhedron]()
    for members in (simplices := triangulate(corners)):
        checkpoint("simplices", len(result), len(simplices))
        own = [corners[index] for index in members]
        vertices, rays = [row for row in own if row[0]], [row[1:] for row in own if not row[0]]
        result.append(from_generators(shape.dimension, vertices, rays))
    return result


def _in_order(corners: Matrix) -> Matrix:
    """The vertices in lexicographic order, and then the rays."""
    places = 2 * max(corner[0].bit_length() for corner in corners)  # tell any two fractions apart
    return tuple(sorted(corners, key=lambda row: (not row[0], [(entry << places) // (row[0] or 1) for entry in row])))


def _incidences(rows: Matrix, others: Matrix) -> list[int]:
    """For each row, the set of the others on which it vanishes."""
    found = []
    for row in rows:
        checkpoint()
        found.append(sum(1 << index for index, other in enumerate(others) if not dot(row, other)))
    return found


def _members(face: int) -> list[int]:
    found = []
    while face:
        found.append(face & -face)
        face &= face - 1
    return found


def _greatest(face: int, cuts: Sequence[int]) -> list[int]:
    """The greatest proper subsets among the intersections of a face with some sets."""
    kept: list[int] = []
    for part in sorted({face & cut for cut in cuts} - {face}, key=int.bit_count, reverse=True):
        if all(part & other != part for other in kept):
            kept.append(part)
    return kept


def _level(cuts: Sequence[int], members: int, depth: int) -> set[int]:
    """The faces that lie so many steps below the whole."""
    level = {(1 << members) - 1}
    for _ in range(depth):
        below: set[int] = set()
        for face in level:
            checkpoint()
            below.update(_greatest(face, cuts))
            if len(below) > MAX_LIST_LENGTH:
                raise LimitError(f"there are more faces than the limit of {MAX_LIST_LENGTH}", "`f_vector` counts them")
        level = below
    return level
