"""Normaliz's types for monoids and binomial ideals, which go with no other type but a grading."""

from __future__ import annotations

from ...dag import build, leaves
from ...dag.node import Node
from ...errors import InputError, UnsupportedError
from ...linear import Vector, integer_kernel, solve_equations, transposed, unit
from ...polyhedra.polyhedron import Polyhedron
from ...polyhedra.vertices import from_generators


def monoid_of(name: str, kind: str, dimension: int, rows: list[Vector], grading: Vector | None) -> Polyhedron | Node:
    """The semigroup, lattice or cone; with a grading, its points of degree 1.

    For the toric types the generators are the unit vectors modulo the saturated lattice of the rows, and the grading
    lists their degrees.
    """
    if kind == "lattice_ideal":
        if grading is not None:
            raise UnsupportedError(f"{name} gives a lattice of relations, which has no slice", 'read it as "normaliz"')
        return leaves.lattice(dimension, rows)
    if kind != "monoid":
        kernel = integer_kernel(rows, dimension) or ((0,) * dimension,)
        rows, dimension = list(transposed(kernel, dimension)), len(kernel)
        grading = grading and _form_with_values(name, rows, grading)
    level = ((-1, *grading),) if grading else ()
    if kind == "normal_toric_ideal":
        cone = from_generators(dimension, [unit(dimension + 1, 0)], rows)
        return Polyhedron(dimension, cone.inequalities, cone.equations + level)
    return build.intersection([leaves.semigroup(dimension, rows), leaves.polyhedron(Polyhedron(dimension, (), level))])


def _form_with_values(name: str, generators: list[Vector], degrees: Vector) -> Vector:
    system = [(-degree, *generator) for generator, degree in zip(generators, degrees, strict=True)]
    if (solution := solve_equations(system, len(generators[0]))) is None:
        raise InputError(f"the grading of {name} gives the two sides of a relation different degrees")
    return tuple(row[0] for row in solution[1])
