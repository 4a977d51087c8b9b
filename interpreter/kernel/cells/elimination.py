"""Exact eliminations: the steps of a projection that leave one piece with the same image and smaller fibres.

This is the plain twin of elimination.hpp.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...control import checkpoint
from ...linear import (
    Matrix,
    Rows,
    Vector,
    compose,
    dot,
    identity,
    integer_kernel,
    matrix_product,
    plus,
    reducing_transform,
    scaled,
    tightened,
    transposed,
)
from ..linear_programs.simplex import irredundant
from .cell import Cell, native
from .normal_form import full_dimensional, normalised, spans
from .points import may_have_point
from .slicing import slices, thin_directions

FEW_VALUES = 3
"""A direction with no more values is searched for the slices that hold a lattice point."""

_MOST_PAIRS = 400  # of a lower and an upper bound, each of which makes a row of the shadow


@native
def fibre_lattice(piece: Cell) -> Matrix:
    """A basis of the vectors that the map of a piece sends to zero. Its length is the dimension of a fibre."""
    return integer_kernel([row[1:] for row in piece.mapping], piece.variables)


def slopes(rows: Rows, vectors: Rows) -> Matrix:
    """For each vector, by how much it changes each row."""
    return tuple(tuple([dot(row[1:], vector) for row in rows]) for vector in vectors)


def eliminated(given: Cell) -> Cell | None:
    """A piece with the same image, bounded fibres, and no direction left along which real projection is exact."""
    piece: Cell | None = given
    while (piece := full_dimensional(piece)) is not None:
        checkpoint()
        if not (kernel := fibre_lattice(piece)):
            break
        if (smaller := _without_rays(piece, kernel) or _exact_shadow(piece, kernel) or _only_slice(piece)) is None:
            break
        piece = smaller
    return normalised(piece)


@native
def each_eliminated(pieces: Sequence[Cell], jobs: int) -> list[Cell | None]:
    """The same for several pieces. Python runs one thread, whatever `jobs` allows."""
    return list(map(eliminated, pieces))


def _only_slice(piece: Cell) -> Cell | None:
    """A slice that holds all lattice points: an equation that the real points do not show."""
    for direction in thin_directions(piece):
        if direction[2] > FEW_VALUES:
            break
        parts = [part for part in slices(piece, direction) if may_have_point(part.variables, part.inequalities)]
        if len(parts) < 2:
            return parts[0] if parts else Cell(0, ((-1,),), tuple(row[:1] for row in piece.mapping))
    return None


def _without_rays(piece: Cell, kernel: Matrix) -> Cell | None:
    """Far along a ray of the fibre every inequality that the ray loosens holds, so those and the ray can go."""
    normals = transposed(slopes(piece.inequalities, kernel), len(piece.inequalities))
    _, equations = irredundant(len(kernel), [(0, *normal) for normal in normals if any(normal)]) or ((), ())
    if len(equations) == len(kernel):
        return None
    rays = matrix_product(integer_kernel([row[1:] for row in equations], len(kernel)), kernel)
    return _modulo(piece, [row for row in piece.inequalities if not any(dot(row[1:], ray) for ray in rays)], rays)


def _exact_shadow(piece: Cell, kernel: Matrix) -> Cell | None:
    """Fourier-Motzkin elimination along a vector of the fibre, where every line in the shadow holds a lattice point.

    Between a·u >= L and b·u <= U there is an integer u if a·U - b·L >= (a - 1)(b - 1) (Pugh's dark shadow). A step that
    adds inequalities is taken only if it is the last, since test sets grow with their number.
    """
    for vector in _candidates(piece, kernel):
        (changes,) = slopes(piece.inequalities, [vector])
        rows = list(zip(changes, piece.inequalities, strict=True))
        lower, upper = [(a, row) for a, row in rows if a > 0], [(-b, row) for b, row in rows if b < 0]
        if len(lower) * len(upper) > _MOST_PAIRS:
            continue
        pairs = [((a - 1) * (b - 1), plus(scaled(b, f), scaled(a, g))) for a, f in lower for b, g in upper]
        dark = [tightened((row[0] - room, *row[1:])) for room, row in pairs]
        doubtful = [row for row, (room, _) in zip(dark, pairs, strict=True) if room]
        if any(low < 0 for low, _ in spans(piece, doubtful)):
            continue
        level = [row for change, row in rows if not change]
        shadow = _modulo(piece, level + dark, [vector])
        simplest = full_dimensional(shadow)
        if simplest is None or len(kernel) == 1 or len(simplest.inequalities) <= len(piece.inequalities):
            return simplest or shadow
    return None


def _candidates(piece: Cell, kernel: Matrix) -> Iterator[Vector]:
    """The variables that the map ignores, and the vectors of the fibre that change the inequalities least."""
    axes = [axis for axis in identity(piece.variables) if not any(dot(row[1:], axis) for row in piece.mapping)]
    yield from axes
    for vector in matrix_product(reducing_transform(slopes(piece.inequalities, kernel)), kernel):
        if vector not in axes:
            yield vector


def _modulo(piece: Cell, rows: Rows, vectors: Rows) -> Cell:
    """Inequalities and the map on the quotient by a saturated lattice that changes neither."""
    size = piece.variables - len(vectors)
    used = [j for j in range(piece.variables) if any(vector[j] for vector in vectors)]
    units = [j for j in used if abs(vectors[0][j]) == 1]
    if len(used) == len(vectors) or (len(vectors) == 1 and units):
        dropped = used if len(used) == len(vectors) else units[-1:]
        axes = tuple(axis for j, axis in enumerate(identity(piece.variables)) if j not in dropped)
    else:
        forms = integer_kernel(vectors, piece.variables)
        axes = reducing_transform(transposed(forms, piece.variables))[len(vectors) :]
    inner = [(0, *row) for row in transposed(axes, piece.variables)]
    return Cell(size, compose(rows, inner, size), compose(piece.mapping, inner, size))
