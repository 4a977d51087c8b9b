"""Normaliz's types for monoids and binomial ideals, which go with no other type but a grading."""

from __future__ import annotations

from ...dag import build, leaves
from ...dag.node import Node
from ...errors import InputError, UnsupportedError
from ...linear import Matrix, Vector, integer_kernel, solve_equations, transposed, unit
from ...polyhedra.polyhedron import Polyhedron
from ...polyhedra.vertices import from_generators
from .gradings import implicit_level, level_through


def monoid_generators(kind: str, dimension: int, rows: list[Vector]) -> tuple[int, list[Vector]]:
    """A dimension and generators. For an ideal they are the unit vectors modulo the saturated lattice of the rows."""
    if kind == "monoid":
        return dimension, rows
    kernel = integer_kernel(rows, dimension) or ((0,) * dimension,)
    return len(kernel), list(transposed(kernel, dimension))


def monoid_of(
    name: str, kind: str, dimension: int, rows: list[Vector], gradings: list[Vector] | None
) -> Polyhedron | Node:
    """The semigroup, lattice or cone; with a list of gradings, its points of degree 1 under the given or implicit one.

    For the toric types a grading lists the degrees of the generators.
    """
    if kind == "lattice_ideal":
        if gradings is not None:
            raise UnsupportedError(f"{name} gives a lattice of relations, which has no slice", 'read it as "normaliz"')
        return leaves.lattice(dimension, rows)
    dimension, rows = monoid_generators(kind, dimension, rows)
    cone = from_generators(dimension, [unit(dimension + 1, 0)], rows) if kind == "normal_toric_ideal" else None
    level: Matrix = ()
    if gradings:
        level = ((-1, *(gradings[0] if kind == "monoid" else _form_with_values(name, rows, gradings[0]))),)
    elif gradings is not None and kind == "monoid":
        if any(sum(row) <= 0 and any(row) for row in rows):
            raise InputError(f"{name} has no grading, and the total degree is not positive on it", "add `grading`")
        level = ((-1, *(1,) * dimension),)
    elif gradings is not None:
        level = (implicit_level(name, cone, ()) if cone else level_through(name, dimension, rows),)
    if cone:
        return Polyhedron(dimension, cone.inequalities, cone.equations + level)
    return build.intersection([leaves.semigroup(dimension, rows), leaves.polyhedron(Polyhedron(dimension, (), level))])


def _form_with_values(name: str, generators: list[Vector], degrees: Vector) -> Vector:
    system = [(-degree, *generator) for generator, degree in zip(generators, degrees, strict=True)]
    if (solution := solve_equations(system, len(generators[0]))) is None:
        raise InputError(f"the grading of {name} gives the two sides of a relation different degrees")
    return tuple(row[0] for row in solution[1])
