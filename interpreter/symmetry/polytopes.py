"""The affine maps of a polytope's hull that keep the polytope and the lattice of the hull.

They permute the facets of the cone over it, and so keep the scalar product that makes those an isotropic system
(Bremner, Dutour Sikirić, Pasechnik, Rehn and Schürmann). The images of a basis are chosen one by one under that product
and under the lattice, along a chain of stabilisers, as Plesken and Souvignier do for lattices.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Sequence

from flint import fmpz_mat

from ..control import charge
from ..errors import InputError, UnsupportedError
from ..linear import (
    Matrix,
    Vector,
    from_flint,
    over_denominator,
    rank,
    reducing_transform,
    to_flint,
    transposed,
    unimodular_inverse,
    unit,
)
from ..polyhedra.geometry.frames import frame_of
from ..polyhedra.polyhedron import Polyhedron
from .groups import Group, joined, of_map

_FEW_FACETS = 100  # with more, the vertices may be fewer, and serve instead


def symmetries(shape: Polyhedron) -> Group:
    """As maps of the whole space. They fix a complement of the hull, and are linear wherever that can be arranged."""
    frame = frame_of(shape)
    if frame is None or not frame.is_bounded():
        raise InputError(f"`symmetries` needs a polytope, but this is {'empty' if frame is None else 'unbounded'}")
    if frame.shape.strict:
        raise UnsupportedError("`symmetries` needs a closed polytope, but this has an open side", "write <= for <")
    size, facets = frame.shape.dimension + 1, frame.shape.inequalities
    if size == 1:
        return Group(shape.dimension)
    if len(facets) > _FEW_FACETS and len(vertices := frame.cone()[0]) < len(facets):
        matrices = _Search(vertices, [vertex[0] for vertex in vertices]).generators()
    else:
        on_forms = _Search([*facets, unit(size, 0)], [0] * len(facets) + [1]).generators()
        matrices = [matrix.transpose() for matrix in on_forms]
    whole = _completed(frame.basis)
    undone, hull = to_flint(unimodular_inverse(whole), len(whole)), to_flint(frame.basis, len(whole))
    images = [to_flint([*from_flint(matrix * hull), *whole[size:]], len(whole)) for matrix in matrices]
    return joined([Group(shape.dimension), *[of_map(from_flint((undone * image).transpose())[1:]) for image in images]])


def _completed(basis: Matrix) -> Matrix:
    """A basis of the whole lattice that begins with one of a saturated part. The origin is in it, if it can be."""
    size = len(basis[0])
    for rows in ([*basis, unit(size, 0)], basis):
        if rank(rows) == len(rows):
            dual = transposed(unimodular_inverse(reducing_transform(transposed(rows, size))), size)
            if abs(to_flint(whole := (*rows, *dual[: size - len(rows)]), size).det()) == 1:
                break
    return whole


class _Search:
    """Finds the unimodular matrices that permute some spanning rows, each within its colour."""

    def __init__(self, rows: Sequence[Vector], colours: Sequence[int]) -> None:
        self._rows, self._size = rows, len(rows[0])
        self._matrix = matrix = to_flint(rows, self._size)
        charge(100 * len(rows) ** 2 + 100 * self._size**3)
        duals = matrix * over_denominator((matrix.transpose() * matrix).inv())[0]
        self._duals, self._products = from_flint(duals), from_flint(duals * matrix.transpose())
        self._places = {row: place for place, row in enumerate(rows)}
        self._tags: dict[Hashable, int] = {}
        first = [self._tag((colour, *sorted(row))) for colour, row in zip(colours, self._products, strict=True)]
        self._basis, self._colours = list[int](), [first]  # the colours after each row of the basis is fixed
        while len(self._basis) < self._size:
            sizes, chosen = Counter(colours := self._colours[-1]), [rows[place] for place in self._basis]
            rarest = sorted(range(len(rows)), key=lambda place: sizes[colours[place]])
            self._basis.append(next(place for place in rarest if rank([*chosen, rows[place]]) > len(chosen)))
            self._colours.append(self._refined(colours, self._basis[-1]))
        self._shapes = [self._shape(self._basis[:length]) for length in range(1, self._size + 1)]
        self._sizes = list(map(Counter, self._colours))

    def _tag(self, label: Hashable) -> int:
        return self._tags.setdefault(label, len(self._tags))

    def _refined(self, colours: Sequence[int], place: int) -> list[int]:
        charge(400 * len(colours))
        return [self._tag(pair) for pair in zip(colours, self._products[place], strict=True)]

    def _shape(self, places: Sequence[int]) -> list[fmpz_mat]:
        """Hermite forms that are equal just if a unimodular matrix takes some rows to others; also of their duals."""
        charge(500 * self._size * len(places))
        chosen = [[rows[place] for place in places] for rows in (self._rows, self._duals)]
        return [to_flint(rows, self._size).transpose().hnf() for rows in chosen]

    def generators(self) -> list[fmpz_mat]:
        """From the end of the basis on: those that fix the earlier rows, until a row has all its possible images."""
        matrices, permutations = [], []
        for level, own in reversed(list(enumerate(self._basis))):
            colours, known = self._colours[level], [own]
            for image in [place for place, colour in enumerate(colours) if colour == colours[own]]:
                if image not in known:
                    if found := self._extended([*self._basis[:level], image], colours):
                        matrices.append(found[0])
                        permutations.append(found[1])
                    known = _closed([*known, image], permutations)
        return matrices

    def _extended(self, images: list[int], colours: Sequence[int]) -> tuple[fmpz_mat, list[int]] | None:
        """A matrix that takes the first rows of the basis to these, and its permutation."""
        level, colours = len(images), self._refined(colours, images[-1])
        if Counter(colours) != self._sizes[level] or self._shape(images) != self._shapes[level - 1]:
            return None
        if level == self._size:
            before, after = [to_flint([self._rows[k] for k in own], level) for own in (self._basis, images)]
            matrix = over_denominator(before.solve(after))[0]
            return matrix, [self._places[row] for row in from_flint(self._matrix * matrix)]
        wanted = self._colours[level][self._basis[level]]
        options = (self._extended([*images, k], colours) for k, colour in enumerate(colours) if colour == wanted)
        return next(filter(None, options), None)


def _closed(places: Sequence[int], permutations: Sequence[Sequence[int]]) -> list[int]:
    found = list(places)
    seen = set(found)
    for place in found:
        fresh = {permutation[place] for permutation in permutations} - seen
        seen |= fresh
        found += fresh
    return found
