"""Barvinok's signed decomposition of simplicial cones: the plain twin of {splitting,simplicial}.hpp."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import gcd, prod
from typing import Any

from flint import fmpz_mat

from ...control import checkpoint
from ...linear import Matrix, Rows, Vector, dot, from_flint, minus, negated, scaled, tightened, to_flint
from ..linear_programs.bases import walk_bases

SignedCone = tuple[int, Matrix]
"""A sign, and d independent inequalities on Z^d."""

UnimodularCone = tuple[int, Vector, Matrix]
"""The term sign · x^apex / Π(1 - x^g), as its sign, apex and generators g."""


def vertex_cones(dimension: int, inequalities: Rows) -> Iterator[SignedCone]:
    """Simplicial cones whose rational functions add up to that of a line-free polyhedron (Brion)."""
    rows = [tightened(row) for row in inequalities]
    for basis in walk_bases(dimension, rows):
        if len(basis) < dimension:
            raise ValueError("the polyhedron contains a line")
        yield 1, tuple(rows[index] for index in basis)


def split(cone: SignedCone) -> list[SignedCone] | None:
    """Cones of smaller index with the same rational function in sum; None if the cone is unimodular.

    The generators are the normals or the primitive rays, whichever have the smaller determinant D. A short lattice
    vector Σ k_i g_i / D replaces each g_i in turn, which gives determinant |k_i| and the sign of k_i, provided that
    some k_i is positive.
    """
    sign, rows = cone
    normals = _normals(rows)
    index = abs(int(normals.det()))
    if index == 1:
        return None
    lattice = scaled_inverse(normals, index)
    heights = [index // gcd(*column) for column in zip(*from_flint(lattice), strict=True)]  # of normal j on ray j
    if (ray_index := prod(heights) // index) < index:
        coordinates = [
            [entry * ray_index // height for entry in row] for row, height in zip(rows, heights, strict=True)
        ]
        return _split_rays(sign, tuple(map(tuple, coordinates)), ray_index)
    short = _short_vector(lattice, index)
    # What is dropped has a line, so its function is 0 (Brion). Rounding the new constant loses no lattice point.
    new = tightened(dot(short, column) // index for column in zip(*rows, strict=True))
    return [(sign if k > 0 else -sign, (*rows[:i], new, *rows[i + 1 :])) for i, k in enumerate(short) if k]


def _split_rays(sign: int, rows: Matrix, index: int) -> list[SignedCone]:
    """The step on the side of the rays, whose coefficients times the index are the linear parts of the rows.

    Facet j is thought moved out by ε^j. Then no new facet holds a lattice point, and so nothing that is dropped does.
    """
    short = _short_vector(_normals(rows).transpose(), index)

    def facet(i: int, j: int) -> Vector:
        along = rows[i] if short[i] > 0 else negated(rows[i])
        row = along if i == j else minus(scaled(abs(short[i]), rows[j]), scaled(short[j], along))
        is_open = short[i] < 0 if i == j else i < j and short[i] * short[j] > 0
        return tightened((row[0] - is_open, *row[1:]))

    places = range(len(rows))
    return [(sign if k > 0 else -sign, tuple(facet(i, j) for j in places)) for i, k in enumerate(short) if k]


def _short_vector(lattice: fmpz_mat, index: int) -> Vector:
    centred = ([(entry + index // 2) % index - index // 2 for entry in vector] for vector in from_flint(lattice.lll()))
    short = tuple(min(filter(any, centred), key=lambda vector: sum(map(abs, vector))))
    return short if max(short) > 0 else negated(short)


def decomposed(cones: Iterable[SignedCone]) -> Iterator[UnimodularCone]:
    """The unimodular cones of some simplicial ones, depth first."""
    for root in cones:
        pending = [root]
        while pending:
            checkpoint()
            sign, rows = cone = pending.pop()
            if children := split(cone):
                pending += children
            else:
                inverse = from_flint(scaled_inverse(_normals(rows), 1)) if rows else ()
                constants = [-row[0] for row in rows]
                yield sign, tuple([dot(line, constants) for line in inverse]), tuple(zip(*inverse, strict=True))


def unimodular_cones(dimension: int, inequalities: Rows) -> Iterator[UnimodularCone]:
    """Terms that add up to the rational function of a line-free polyhedron."""
    return decomposed(vertex_cones(dimension, inequalities))


def scaled_inverse(matrix: fmpz_mat, factor: int) -> fmpz_mat:
    """The inverse times a multiple of the determinant, which is an integer matrix."""
    inverse: Any = matrix.inv()  # a rational matrix, which FLINT's type hints do not say
    result: fmpz_mat = (inverse * factor).numer_denom()[0]
    return result


def _normals(rows: Matrix) -> fmpz_mat:
    return to_flint([row[1:] for row in rows], len(rows))
