"""Hilbert and Graver bases: listed beside Normaliz and 4ti2, and counted where they are too large to list."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random

from lps.linear import Rows

from .. import polytopes, rivals
from ..model import Instance, Rival

_SIZE = rivals.first_match(r"(\d+) Hilbert basis elements")


def _normaliz(kind: str, rows: Rows) -> Rival:
    """In the mode that it chooses itself."""
    lines = "".join(" ".join(map(str, row)) + "\n" for row in rows)
    return rivals.normaliz(f"amb_space {len(rows[0])}\n{kind} {len(rows)}\n{lines}HilbertBasis\n", [], _SIZE)


def _from_rays(name: str, rays: Rows) -> Instance:
    return Instance(name, f"count(hilbert_basis(cone({[tuple(ray) for ray in rays]})))", [_normaliz("cone", rays)])


def _from_equations(name: str, rows: Rows) -> Instance:
    script = f"count(hilbert_basis({{ x in N^{len(rows[0])} : {[list(row) for row in rows]} * x == 0 }}))"
    peer = rivals.four_ti_two("hilbert", {".mat": rivals.matrix_text(rows)}, rivals.first_match(r"(\d+)"))
    return Instance(name, script, [_normaliz("equations", rows), peer])


def _graver(name: str, rows: Rows) -> Instance:
    """4ti2 lists one vector of each opposite pair."""
    peer = rivals.four_ti_two("graver", {".mat": rivals.matrix_text(rows)}, lambda text: str(2 * int(text.split()[0])))
    return Instance(name, f"count(graver_basis({[list(row) for row in rows]}))", [peer])


def _random_rays(dimension: int, size: int) -> Rows:
    chance = Random(dimension)
    return [[chance.randint(-size, size) for _ in range(dimension)] for _ in range(dimension)]


def _random_polytope(dimension: int, points: int, values: range) -> Rows:
    """The rays of the cone over it."""
    chance = Random(dimension)
    return [[*(chance.choice(values) for _ in range(dimension)), 1] for _ in range(points)]


def instances() -> Iterator[Instance]:
    first, *sums = (row[1:] for row in polytopes.magic_squares(5, 0).equations)
    magic = [[a - b for a, b in zip(first, row, strict=True)] for row in sums]
    yield _from_equations("5 by 5 magic squares", magic)
    yield _from_rays("simplicial cone in Z^4, 2 digits", _random_rays(4, 99))
    yield _from_rays("simplicial cone in Z^6, 1 digit", _random_rays(6, 9))
    yield _from_rays("cone over 20 points in Z^6", _random_polytope(6, 20, range(-2, 3)))
    yield _from_rays("cone over 22 corners of the 11-cube", _random_polytope(11, 22, range(2)))
    yield _from_rays("cone in Z^3 of determinant 600001", [(1, 0, 0), (0, 1, 0), (2, 3, 600001)])
    yield _from_rays("simplicial cone in Z^3, 10 digits", _random_rays(3, 10**10))
    yield _graver("Graver basis of (1, 2, ..., 10)", [range(1, 11)])
    yield _graver("Graver basis of (1000, 1001, 1)", [(1000, 1001, 1)])
