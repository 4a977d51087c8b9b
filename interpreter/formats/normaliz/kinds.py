"""The input types of Normaliz: their widths, their entries, and which of them go together."""

from __future__ import annotations

from typing import NamedTuple

from ..contents import Row
from ..scanner import Scanner


class Item(NamedTuple):
    """A matrix of one input type, and the offset of the word that names the type."""

    kind: str
    rows: list[Row]
    offset: int


VECTORS = (
    *("grading", "signs", "strict_signs", "offset", "rational_offset"),
    *("dehomogenization", "projection_coordinates", "open_facets"),
)
RATIONAL = ("rational_lattice", "rational_offset")
ADDED_GENERATORS = ("add_cone", "add_subspace", "add_vertices")
ADDED_CONSTRAINTS = ("add_inequalities", "add_equations", "add_inhom_inequalities", "add_inhom_equations")
MONOIDS = ("monoid", "lattice_ideal", "toric_ideal", "normal_toric_ideal")
PRECOMPUTED = ("extreme_rays", "support_hyperplanes", "maximal_subspace", "generated_lattice")
LATTICES = ("lattice", "saturation", "cone_and_lattice", "generated_lattice")
INHOMOGENEOUS = {
    *("vertices", "polyhedron", "offset", "rational_offset", "strict_inequalities", "strict_signs"),
    *("inhom_inequalities", "inhom_equations", "inhom_congruences", "inhom_excluded_faces"),
}
EXTRA_COLUMNS = {  # beyond the dimension of the space
    **dict.fromkeys((*VECTORS, *MONOIDS, *PRECOMPUTED, *LATTICES, "cone", "subspace"), 0),
    **dict.fromkeys(("inequalities", "strict_inequalities", "equations", "excluded_faces"), 0),
    **dict.fromkeys(("vertices", "polyhedron", "congruences"), 1),
    **dict.fromkeys(("inhom_inequalities", "inhom_equations", "inhom_excluded_faces"), 1),
    **dict.fromkeys(("polytope", "rees_algebra"), -1),
    "inhom_congruences": 2,
    "rational_lattice": 0,
}
EXTRA_COLUMNS |= {kind: EXTRA_COLUMNS[kind.removeprefix("add_")] for kind in ADDED_GENERATORS + ADDED_CONSTRAINTS}

_INTEGRAL = {*VECTORS, *MONOIDS, *LATTICES, "congruences", "inhom_congruences", "strict_inequalities", "rees_algebra"}
_INTEGRAL -= {"saturation", "rational_offset"}
_CONES = {"cone", "cone_and_lattice", "polytope", "rees_algebra", "polyhedron"}
_ADDED = ADDED_GENERATORS + ADDED_CONSTRAINTS
_NOT_SCALED = {*LATTICES, "congruences", "inhom_congruences", "rees_algebra", "strict_inequalities", "strict_signs"}
_EXCLUDES = {
    **{kind: _CONES - {kind} for kind in _CONES},
    **{kind: EXTRA_COLUMNS.keys() - {kind, "grading"} for kind in MONOIDS},
    **{kind: EXTRA_COLUMNS.keys() - {*PRECOMPUTED, *_ADDED, "grading", "dehomogenization"} for kind in PRECOMPUTED},
    **{kind: _NOT_SCALED | {kind.removeprefix("rational_")} for kind in RATIONAL},
    **{kind: {*ADDED_CONSTRAINTS, "polytope"} for kind in ADDED_GENERATORS},
    "open_facets": EXTRA_COLUMNS.keys() - {"cone", "vertices", "grading"},
    **{kind: {kind} for kind in ("grading", "offset", "projection_coordinates")},
    "dehomogenization": {"dehomogenization", *INHOMOGENEOUS},
    "lattice": {"saturation", "cone_and_lattice"},
    "saturation": {"cone_and_lattice"},
}
_EXCLUDES["polytope"] |= {"subspace", "grading", "dehomogenization", *INHOMOGENEOUS}
_EXCLUDES["rees_algebra"] |= {"subspace", "dehomogenization", *INHOMOGENEOUS}
_EXCLUDES["rational_offset"] |= {"rational_offset"}
_EXCLUDES["polyhedron"] |= {"subspace"}


def check_items(scanner: Scanner, items: list[Item]) -> None:
    """Refuse entries and combinations of types that have no meaning."""
    seen: dict[str, int] = {}
    for item in items:
        for old in seen:
            if old in _EXCLUDES.get(item.kind, ()) or item.kind in _EXCLUDES.get(old, ()):
                raise scanner.error_at(item.offset, f"`{item.kind}` after `{old}` is not supported")
        if fault := _fault(item):
            raise scanner.error_at(item.offset, f"`{item.kind}` {fault}")
        seen.setdefault(item.kind, item.offset)
    for kind in (kind for kind in seen if kind in _ADDED):
        if seen.keys() <= {*_ADDED, "grading"}:
            raise scanner.error_at(seen[kind], f"`{kind}` needs a cone or a polyhedron to add to")
        if kind.removeprefix("add_") in INHOMOGENEOUS and seen.keys().isdisjoint(INHOMOGENEOUS):
            raise scanner.error_at(seen[kind], f"`{kind}` needs a polyhedron to add to, with inhomogeneous input")
    given = [kind for kind in seen if kind in PRECOMPUTED]
    if given and (missing := [kind for kind in PRECOMPUTED[:2] if kind not in seen]):
        raise scanner.error_at(seen[given[0]], f"`{given[0]}` is precomputed data, and needs `{missing[0]}` beside it")


def _fault(item: Item) -> str | None:
    kind, rows = item.kind, item.rows
    if kind in _INTEGRAL and any(entry.denominator != 1 for row in rows for entry in row):
        return "takes integers only"
    if kind.endswith("signs") and not all({-1, 0, 1}.issuperset(row) for row in rows):
        return "takes -1, 0 and 1 only"
    if kind in VECTORS and not kind.endswith("signs") and len(rows) != 1:
        return "takes one row"
    if kind == "projection_coordinates" and set(rows[0]) | {0} != {0, 1}:
        return "takes 0 and 1 only, with at least one 1"
    if kind == "open_facets" and not {0, 1}.issuperset(rows[0]):
        return "takes 0 and 1 only"
    if kind.endswith("congruences") and not all(row[-1] for row in rows):
        return "has a modulus 0"
    if kind == "saturation" and rows and not any(map(any, rows)):
        return "of zero vectors alone means the origin, but Normaliz passes it over"
    if kind.endswith("vertices") and not all(row[-1] > 0 for row in rows):
        return "needs a positive denominator at the end of each row"
    if kind == "polyhedron" and not all(row[-1] >= 0 for row in rows):
        return "needs a positive denominator at the end of each point, and 0 at the end of each ray"
    return None
