"""Barvinok's signed decomposition of simplicial cones: the plain twin of cpp/decomposition.hpp."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import gcd

from flint import fmpz_mat

from ..control import checkpoint
from ..linear import Matrix, Rows, Vector, dot, from_flint, negated, to_flint
from .bases import walk_bases

SignedCone = tuple[int, Matrix]
"""A sign, and d independent inequalities on Z^d."""

UnimodularCone = tuple[int, Vector, Matrix]
"""The term sign · x^apex / Π(1 - x^g), as its sign, apex and generators g."""


def tightened(row: Iterable[int]) -> Vector:
    """The inequality with the same lattice points whose coefficients have no common factor."""
    entries = tuple(row)
    divisor = gcd(*entries[1:])
    return tuple([entry // divisor for entry in entries]) if divisor > 1 else entries


def vertex_cones(dimension: int, inequalities: Rows) -> Iterator[SignedCone]:
    """Simplicial cones whose rational functions add up to that of a line-free polyhedron (Brion)."""
    rows = [tightened(row) for row in inequalities]
    for basis in walk_bases(dimension, rows):
        if len(basis) < dimension:
            raise ValueError("the polyhedron contains a line")
        yield 1, tuple(rows[index] for index in basis)


def split(cone: SignedCone) -> list[SignedCone] | None:
    """Cones of smaller determinant with the same sum, modulo cones with lines; None if the cone is unimodular.

    A short lattice vector w = Σ k_i a_i / D replaces each normal a_i in turn, which gives determinant |k_i| and the
    sign of k_i, provided that some k_i is positive. Its constant is rounded down, which loses no lattice point.
    """
    sign, rows = cone
    normals = _normals(rows)
    index = abs(int(normals.det()))
    if index == 1:
        return None
    basis = from_flint((normals.inv() * index).numer_denom()[0].lll())
    centred = ([(entry + index // 2) % index - index // 2 for entry in vector] for vector in basis)
    short = tuple(min(filter(any, centred), key=lambda vector: sum(map(abs, vector))))
    short = short if max(short) > 0 else negated(short)
    new = tightened(dot(short, column) // index for column in zip(*rows, strict=True))
    return [(sign if k > 0 else -sign, (*rows[:i], new, *rows[i + 1 :])) for i, k in enumerate(short) if k]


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
                inverse = from_flint(_normals(rows).inv().numer_denom()[0]) if rows else ()
                constants = [-row[0] for row in rows]
                yield sign, tuple([dot(line, constants) for line in inverse]), tuple(zip(*inverse, strict=True))


def unimodular_cones(dimension: int, inequalities: Rows) -> Iterator[UnimodularCone]:
    """Terms that add up to the rational function of a line-free polyhedron."""
    return decomposed(vertex_cones(dimension, inequalities))


def _normals(rows: Matrix) -> fmpz_mat:
    return to_flint([row[1:] for row in rows], len(rows))
