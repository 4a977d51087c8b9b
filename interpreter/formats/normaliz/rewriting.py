"""The input types that stand for others: a rational lattice for scaled axes, and open facets for a moved vertex."""

from __future__ import annotations

from fractions import Fraction
from math import gcd, lcm, prod
from operator import mul, truediv

from flint import fmpq_mat

from ...linear import integer_kernel, rank, to_flint
from ..contents import Row
from ..numbers import cleared
from ..scanner import Scanner
from .kinds import RATIONAL, Item

_FORMS = ("inequalities", "equations", "excluded_faces", "grading", "dehomogenization")


def with_whole_lattice(scanner: Scanner, dimension: int, items: list[Item]) -> list[Item]:
    """Each axis is scaled by the least factor that makes `rational_lattice` and `rational_offset` whole."""
    if not (rational := [item for item in items if item.kind in RATIONAL]):
        return items
    scales = [lcm(*(row[j].denominator for item in rational for row in item.rows)) for j in range(dimension)]
    if prod(scales) > 1:
        scanner.warn(
            f"as in Normaliz, the coordinates are multiplied by ({', '.join(map(str, scales))}), so that "
            "the lattice is whole",
            "divide the coordinates of a result by these numbers",
            rational[0].offset,
        )
    result = []
    for kind, rows, offset in items:
        if kind == "polytope" and scales[-1] > 1:
            raise scanner.error_at(offset, "`polytope` needs a lattice whose last coordinate is whole")
        if not kind.endswith("signs") and kind != "projection_coordinates":
            operation = truediv if kind.endswith(_FORMS) else mul
            rows = [(*map(operation, map(Fraction, row), scales), *row[dimension:]) for row in rows]
        if kind in ("grading", "dehomogenization") and any(entry.denominator > 1 for entry in rows[0]):
            raise scanner.error_at(offset, f"`{kind}` must be whole in the scaled coordinates of the rational lattice")
        result.append(Item(kind.removeprefix("rational_"), rows, offset))
    return result


def with_moved_vertex(scanner: Scanner, dimension: int, items: list[Item]) -> list[Item]:
    """An open facet of a simplicial cone moves inwards by 1, as measured in the lattice of the cone over it."""
    if (marked := next((item for item in items if item.kind == "open_facets"), None)) is None:
        return items
    rays: list[Row] = [(*row, 0) for item in items if item.kind == "cone" for row in item.rows]
    vertex, *others = [row for item in items if item.kind == "vertices" for row in item.rows] or [
        (0,) * dimension + (1,)
    ]
    whole = [cleared(row) for row in (*rays, vertex)]
    if not rays or others or rank(whole) < len(whole):
        raise scanner.error_at(
            marked.offset, "`open_facets` needs a `cone` of independent rows, and at most one vertex"
        )
    matrix = to_flint(whole, dimension + 1)
    lattice = to_flint(integer_kernel(integer_kernel(whole, dimension + 1), dimension + 1), dimension + 1)
    coordinates = fmpq_mat(matrix * matrix.transpose()).solve(fmpq_mat(matrix * lattice.transpose())).tolist()
    point = [Fraction(entry, whole[-1][-1]) for entry in whole[-1]]
    for is_open, ray, values in zip(marked.rows[0], whole[:-1], coordinates, strict=False):
        step = is_open * Fraction(gcd(*(int(value.p) for value in values)), lcm(*(int(value.q) for value in values)))
        point = [entry + step * along for entry, along in zip(point, ray, strict=True)]
    kept = [item for item in items if item.kind not in ("open_facets", "vertices")]
    return [*kept, Item("vertices", [tuple(point)], marked.offset)]
