"""The meaning of a Normaliz file: generators and constraints, intersected. Constants come last in its rows.

A matrix without rows has two effects at most: its type can make the input inhomogeneous, and some types of
inequalities cancel the default x >= 0.
"""

from __future__ import annotations

from collections import defaultdict

from ...control import warn
from ...dag import leaves
from ...dag.node import Node
from ...errors import InputError, UnsupportedError
from ...linear import Vector, dot, identity, identity_map, negated, unit
from ...polyhedra.polyhedron import Polyhedron
from ...polyhedra.vertices import from_generators, generators
from ..contents import Congruence, CongruentPolyhedron
from ..lattices import coset_conditions, with_congruences
from ..numbers import cleared
from .gradings import doubt_grading, implicit_level, span
from .items import NormalizScanner, read_items
from .kinds import ADDED_CONSTRAINTS, ADDED_GENERATORS, INHOMOGENEOUS, LATTICES, MONOIDS, check_items
from .monoids import monoid_generators, monoid_of
from .rewriting import with_moved_vertex, with_whole_lattice

_Rows = defaultdict[str, list[Vector]]

_RAYS = ("cone", "cone_and_lattice", "extreme_rays")
_LINES = ("subspace", "maximal_subspace")
_GENERATORS = (*_RAYS, *_LINES, "polytope", "rees_algebra", "vertices", "polyhedron")
_CUTTING = ("inequalities", "equations", "congruences", "signs")
_INEQUALITIES = {"inequalities", "inhom_inequalities", "strict_inequalities", "signs", "strict_signs"}


def _rows_by_type(text: str, name: str) -> tuple[int, set[str], _Rows]:
    """The dimension of the space, the types that are named, and their rows without denominators."""
    scanner = NormalizScanner(text, name)
    dimension, items = read_items(scanner)
    check_items(scanner, items)
    items = with_moved_vertex(scanner, dimension, with_whole_lattice(scanner, dimension, items))
    rows: _Rows = defaultdict(list)
    for item in items:
        rows[item.kind] += [cleared((*row, 1) if item.kind == "polytope" else row) for row in item.rows]
    return dimension, {item.kind for item in items}, rows


def read_normaliz(text: str, name: str, sliced: bool = False) -> Polyhedron | CongruentPolyhedron | Node:
    """The polyhedron, polytope, cone, monoid or lattice; if `sliced`, a cone is cut where its grading is 1."""
    dimension, kinds, rows = _rows_by_type(text, name)
    sliced = sliced and not (rows["dehomogenization"] or rows["polytope"] or kinds & INHOMOGENEOUS)
    if kind := next((kind for kind in MONOIDS if kind in kinds), None):
        return monoid_of(name, kind, dimension, rows[kind], rows["grading"] if sliced else None)

    shape, congruences = _constraints(dimension, rows)
    if rows["polytope"]:
        shape, congruences = _at_height_one(shape, congruences)
    if any(rows[kind] for kind in _GENERATORS) or "extreme_rays" in kinds:
        shape = _intersection(_generated(dimension, rows), shape)
    elif not kinds & _INEQUALITIES and not shape.strict:
        shape = _intersection(Polyhedron(dimension, identity_map(dimension)), shape)
    _doubt_vertices(name, rows)
    shape = _with_additions(name, shape, congruences, rows)

    levels = [(-1, *level) for level in rows["grading" if sliced else "dehomogenization"]]
    if sliced and not levels:
        levels = [implicit_level(name, shape, congruences)]
    elif sliced:
        is_spanned = {kind for kind in rows if rows[kind]} <= {*_GENERATORS, "grading", "congruences"}
        doubt_grading(name, rows["grading"][0], shape.equations if is_spanned else span(shape), congruences)
    shape = _intersection(shape, Polyhedron(shape.dimension, (), tuple(levels)))
    if rows["projection_coordinates"]:
        return _shadow(name, shape, rows["projection_coordinates"][0])
    return with_congruences(shape, congruences)


def read_polytope(text: str, name: str) -> Polyhedron | CongruentPolyhedron | Node:
    """The same, but a cone is cut where its grading is 1."""
    return read_normaliz(text, name, sliced=True)


def read_monoid(text: str, name: str) -> Node:
    """The semigroup of the generators that the file gives for its cone. The points of `polytope` end in 1."""
    dimension, kinds, rows = _rows_by_type(text, name)
    if kind := next((kind for kind in MONOIDS if kind in kinds), None):
        return leaves.semigroup(*monoid_generators(kind, dimension, rows[kind]))
    if kinds.isdisjoint(_GENERATORS):
        raise InputError(
            f"{name} gives no generators", "for the Hilbert basis of its cone write `hilbert_basis(read(...))`"
        )
    if cutting := sorted(kind for kind in kinds if rows[kind] and kind.endswith(_CUTTING)):
        warn(f"the generators of {name} are taken without regard to `{cutting[0]}`", "cut the semigroup with `&`")
    lines = [row for kind in (*_LINES, "add_subspace") for row in rows[kind]]
    return leaves.semigroup(
        dimension, [*rows["polytope"], *_rays(dimension, rows), *rows["add_cone"], *lines, *map(negated, lines)]
    )


def _constant_first(row: Vector) -> Vector:
    return (row[-1], *row[:-1])


def _intersection(left: Polyhedron, right: Polyhedron) -> Polyhedron:
    rows = (left.inequalities + right.inequalities, left.equations + right.equations, left.strict + right.strict)
    return Polyhedron(left.dimension, *rows)


def _constraints(dimension: int, rows: _Rows) -> tuple[Polyhedron, list[Congruence]]:
    """What the file states outright, and what its generators of a lattice imply."""

    def forms(kind: str) -> list[Vector]:
        return [(0, *row) for row in rows[kind]] + [_constant_first(row) for row in rows[f"inhom_{kind}"]]

    def signs(kind: str) -> list[Vector]:
        return [unit(dimension, index, sign) for row in rows[kind] for index, sign in enumerate(row) if sign]

    inequalities = forms("inequalities") + [(0, *row) for row in signs("signs")]
    inequalities += [(-1, *row) for row in rows["strict_inequalities"] + signs("strict_signs")]
    equations = forms("equations")
    congruences = [((0, *row[:-1]), abs(row[-1])) for row in rows["congruences"]]
    congruences += [(_constant_first(row[:-1]), abs(row[-1])) for row in rows["inhom_congruences"]]
    if (spanning := _lattice_generators(rows)) or rows["offset"]:
        flat, conditions = coset_conditions(spanning, rows["offset"][0] if rows["offset"] else (0,) * dimension)
        equations += flat
        congruences += [] if rows["saturation"] else conditions
    return Polyhedron(dimension, tuple(inequalities), tuple(equations), tuple(forms("excluded_faces"))), congruences


def _lattice_generators(rows: _Rows) -> list[Vector]:
    return [row for kind in LATTICES for row in rows[kind]] + (rows["subspace"] if rows["cone_and_lattice"] else [])


def _at_height_one(shape: Polyhedron, congruences: list[Congruence]) -> tuple[Polyhedron, list[Congruence]]:
    """The constraints with 1 put in for the last coordinate."""

    def lowered(form: Vector) -> Vector:
        return (form[0] + form[-1], *form[1:-1])

    groups = (tuple(map(lowered, rows)) for rows in (shape.inequalities, shape.equations, shape.strict))
    return Polyhedron(shape.dimension - 1, *groups), [(lowered(form), modulus) for form, modulus in congruences]


def _generated(dimension: int, rows: _Rows) -> Polyhedron:
    """Rays start at the origin if there are no vertices, except those of `polyhedron`."""
    if rows["polytope"]:
        return from_generators(dimension - 1, list(map(_constant_first, rows["polytope"])))
    vertices = [_constant_first(row) for row in rows["vertices"] + rows["polyhedron"] if row[-1]]
    rays = _rays(dimension, rows)
    origin = [] if rows["polyhedron"] else [unit(dimension + 1, 0)]
    return from_generators(dimension, vertices or origin, rays, [row for kind in _LINES for row in rows[kind]])


def _rays(dimension: int, rows: _Rows) -> list[Vector]:
    rays = [row for kind in _RAYS for row in rows[kind]] + [row[:-1] for row in rows["polyhedron"] if not row[-1]]
    if rows["rees_algebra"]:
        rays += [*((*row, 1) for row in rows["rees_algebra"]), *identity(dimension)[:-1]]
    return rays


def _with_additions(name: str, shape: Polyhedron, congruences: list[Congruence], rows: _Rows) -> Polyhedron:
    """The types `add_...` change the finished polyhedron, and leave its lattice and its excluded faces as they are."""
    if not any(rows[kind] for kind in ADDED_GENERATORS + ADDED_CONSTRAINTS):
        return shape
    size = shape.dimension + bool(rows["polytope"])
    added: _Rows = defaultdict(list, {kind.removeprefix("add_"): rows[kind] for kind in ADDED_CONSTRAINTS})
    if any(added.values()):
        cuts, _ = _constraints(size, added)
        return _intersection(shape, _at_height_one(cuts, [])[0] if rows["polytope"] else cuts)
    points = list(map(_constant_first, rows["add_vertices"]))
    homogeneous = [*points, *((0, *row) for row in rows["add_cone"] + rows["add_subspace"])]
    if any(dot(form, row) % modulus for form, modulus in congruences for row in homogeneous):
        warn(
            f"{name} adds a generator outside its lattice: it is read as it is, but Normaliz moves it",
            "multiply the row so that it lies in the lattice",
        )
    vertices, rays, lines = generators(Polyhedron(size, shape.inequalities, shape.equations))
    larger = from_generators(size, [*vertices, *points], [*rays, *rows["add_cone"]], [*lines, *rows["add_subspace"]])
    spanned: _Rows = defaultdict(list, {kind: rows[kind] for kind in (*LATTICES, "subspace", "offset")})
    return _intersection(larger, Polyhedron(size, (), _constraints(size, spanned)[0].equations, shape.strict))


def _shadow(name: str, shape: Polyhedron, marks: Vector) -> Polyhedron:
    """The real projection to the marked coordinates. The marks of a `polytope` have one more, for its height."""
    if shape.strict:
        raise UnsupportedError(f"{name} has `projection_coordinates` beside excluded faces, which is not supported")
    if not all(marks[shape.dimension :]) or not any(marks[: shape.dimension]):
        raise InputError(f"the `projection_coordinates` of {name} must keep the last coordinate, and another")
    kept = [index for index in range(shape.dimension) if marks[index]]
    vertices, rays, lines = generators(shape)
    points = [(row[0], *(row[index + 1] for index in kept)) for row in vertices]
    directions = ([[row[index] for index in kept] for row in rows] for rows in (rays, lines))
    return from_generators(len(kept), points, *directions)


def _doubt_vertices(name: str, rows: _Rows) -> None:
    if rows["cone_and_lattice"] and rows["vertices"]:
        equations, congruences = coset_conditions(_lattice_generators(rows), (0,) * len(rows["cone_and_lattice"][0]))
        points = [(0, *row[:-1]) for row in rows["vertices"]]
        if any(dot(form, p) for form in equations for p in points) or any(
            dot(form, p) % modulus for form, modulus in congruences for p in points
        ):
            warn(
                f"{name} has a vertex outside its `cone_and_lattice`: it is read as it is, but Normaliz moves it",
                "give the rows as `cone` and again as `lattice`, for a set that both read alike",
            )
