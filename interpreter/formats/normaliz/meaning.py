"""The meaning of a Normaliz file: generators and constraints, intersected. Constants come last in its rows."""

from __future__ import annotations

from collections import defaultdict
from math import gcd, lcm

from ...errors import InputError
from ...linear import Matrix, Vector, dot, integer_kernel, reduced_basis, to_flint, unit
from ...polyhedra.polyhedron import Polyhedron
from ...polyhedra.vertices import from_generators
from ..contents import Congruence, CongruentPolyhedron
from ..numbers import cleared
from ..scanner import Scanner
from .items import Item, read_items, scanner_for

_Rows = defaultdict[str, list[Vector]]

_GENERATORS = {"cone", "cone_and_lattice", "subspace", "polytope", "vertices"}
_INEQUALITIES = {"inequalities", "inhom_inequalities", "strict_inequalities", "signs", "strict_signs"}
_LATTICES = {"lattice", "saturation", "cone_and_lattice"}
_INHOMOGENEOUS = {
    *("vertices", "offset", "strict_inequalities", "strict_signs"),
    *("inhom_inequalities", "inhom_equations", "inhom_congruences"),
}
_INTEGRAL = {"grading", "offset", "congruences", "inhom_congruences", "strict_inequalities"} | _LATTICES
_EXCLUDES = {
    "polytope": {"cone", "cone_and_lattice", "subspace", "grading"} | _INHOMOGENEOUS,
    "cone_and_lattice": {"cone", "subspace", "lattice", "saturation"},
    "lattice": {"saturation"},
    "grading": {"grading"},
    "offset": {"offset"},
}


def read_normaliz(text: str, name: str, sliced: bool = False) -> Polyhedron | CongruentPolyhedron:
    """The polyhedron, polytope or cone; if `sliced`, a cone is cut where its grading is 1."""
    scanner = scanner_for(text, name)
    dimension, items = read_items(scanner)
    _check(scanner, items)
    kinds = {item.kind for item in items}
    rows: _Rows = defaultdict(list)
    for item in items:
        rows[item.kind] += [cleared((*row, 1) if item.kind == "polytope" else row) for row in item.rows]

    inequalities, equations, congruences = _constraints(dimension, rows)
    if kinds & _GENERATORS:
        generated = _generated(dimension, rows, "vertices" in kinds)
        inequalities += generated.inequalities
        equations += generated.equations
    elif not kinds & _INEQUALITIES:
        inequalities += [unit(dimension + 1, index + 1) for index in range(dimension)]
    if kinds & _LATTICES:
        span, conditions = _lattice_conditions(dimension, rows)
        equations += span
        congruences += conditions
    if "polytope" in kinds:
        dimension -= 1
        inequalities, equations = list(map(_at_height_one, inequalities)), list(map(_at_height_one, equations))
        congruences = [(_at_height_one(form), modulus) for form, modulus in congruences]
    elif sliced and not kinds & _INHOMOGENEOUS:
        if not rows["grading"]:
            raise InputError(f"{name} has no grading at which to slice its cone", "add `grading` or `total_degree`")
        equations.append((-1, *rows["grading"][0]))
    polyhedron = Polyhedron(dimension, tuple(inequalities), tuple(equations))
    binding = tuple((form, modulus) for form, modulus in congruences if gcd(modulus, *form) != modulus)
    return CongruentPolyhedron(polyhedron, binding) if binding else polyhedron


def _check(scanner: Scanner, items: list[Item]) -> None:
    """Refuse entries and combinations of types that have no meaning."""
    seen: set[str] = set()
    for item in items:
        clashes = (
            old for old in sorted(seen) if old in _EXCLUDES.get(item.kind, ()) or item.kind in _EXCLUDES.get(old, ())
        )
        if clash := next(clashes, None):
            raise scanner.error_at(item.offset, f"`{item.kind}` after `{clash}` is not supported")
        if fault := _fault(item):
            raise scanner.error_at(item.offset, f"`{item.kind}` {fault}")
        seen.add(item.kind)
    if "offset" in seen and not seen & _LATTICES:
        offset = next(item.offset for item in items if item.kind == "offset")
        raise scanner.error_at(offset, "`offset` without a `lattice` is not supported")


def _fault(item: Item) -> str | None:
    entries = {entry for row in item.rows for entry in row}
    if item.kind in _INTEGRAL and any(entry.denominator != 1 for entry in entries):
        return "takes integers only"
    if item.kind.endswith("signs") and not entries <= {-1, 0, 1}:
        return "takes -1, 0 and 1 only"
    if item.kind in ("grading", "offset") and len(item.rows) != 1:
        return "takes one row"
    if item.kind.endswith("congruences") and not all(row[-1] for row in item.rows):
        return "has a modulus 0"
    if item.kind == "vertices" and not all(row[-1] > 0 for row in item.rows):
        return "needs a positive denominator at the end of each row"
    return None


def _constant_first(row: Vector) -> Vector:
    return (row[-1], *row[:-1])


def _at_height_one(form: Vector) -> Vector:
    """An affine form with 1 put in for the last coordinate."""
    return (form[0] + form[-1], *form[1:-1])


def _constraints(dimension: int, rows: _Rows) -> tuple[list[Vector], list[Vector], list[Congruence]]:
    """The inequalities, equations and congruences that the file states outright."""

    def forms(kind: str) -> list[Vector]:
        return [(0, *row) for row in rows[kind]] + [_constant_first(row) for row in rows[f"inhom_{kind}"]]

    def signs(kind: str) -> list[Vector]:
        return [unit(dimension, index, sign) for row in rows[kind] for index, sign in enumerate(row) if sign]

    inequalities = forms("inequalities") + [(0, *row) for row in signs("signs")]
    inequalities += [(-1, *row) for row in rows["strict_inequalities"] + signs("strict_signs")]
    congruences = [((0, *row[:-1]), abs(row[-1])) for row in rows["congruences"]]
    congruences += [(_constant_first(row[:-1]), abs(row[-1])) for row in rows["inhom_congruences"]]
    return inequalities, forms("equations"), congruences


def _generated(dimension: int, rows: _Rows, has_vertices: bool) -> Polyhedron:
    vertices = [_constant_first(row) for row in rows["vertices"]] if has_vertices else [unit(dimension + 1, 0)]
    rays = rows["cone"] + rows["cone_and_lattice"] + rows["polytope"]
    return from_generators(dimension, vertices, rays, rows["subspace"])


def _lattice_conditions(dimension: int, rows: _Rows) -> tuple[Matrix, list[Congruence]]:
    """Equations and congruences for offset + lattice.

    With a basis B, a point x of the span is y·B for y = x·Bᵀ(B·Bᵀ)⁻¹, and lies in the lattice when y is integer.
    """
    offset = rows["offset"][0] if rows["offset"] else (0,) * dimension
    basis = reduced_basis(rows["lattice"] + rows["saturation"] + rows["cone_and_lattice"])
    equations = tuple((-dot(row, offset), *row) for row in integer_kernel(basis, dimension))
    if not basis or rows["saturation"]:
        return equations, []
    matrix = to_flint(basis, dimension)
    congruences = []
    for row in (matrix * matrix.transpose()).solve(matrix).tolist():
        modulus = lcm(*(int(entry.q) for entry in row))
        form = [int(entry * modulus) for entry in row]
        congruences.append(((-dot(form, offset), *form), modulus))
    return equations, congruences


def read_polytope(text: str, name: str) -> Polyhedron | CongruentPolyhedron:
    """The same, but a cone is cut where its grading is 1."""
    return read_normaliz(text, name, sliced=True)
