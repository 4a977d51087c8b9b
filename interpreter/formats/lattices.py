"""Between the generators of a lattice and the equations and congruences that define it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import gcd, lcm

from ..linear import (
    Matrix,
    Rows,
    Vector,
    dot,
    integer_kernel,
    reduced_basis,
    reducing_transform,
    to_flint,
    transposed,
    unit,
)
from ..polyhedra.polyhedron import Polyhedron
from .contents import Congruence, CongruentPolyhedron


def coset_conditions(generators: Rows, offset: Vector) -> tuple[Matrix, list[Congruence]]:
    """Equations and congruences for offset + lattice. A saturated lattice needs no congruence.

    For a basis B, a unimodular matrix splits into forms that vanish on B and forms F that are coordinates on its span.
    There x = y·B means F·x = (F·Bᵀ)·y, and x lies in the lattice when that y is integer.
    """
    basis = reduced_basis(generators)
    equations = tuple((-dot(row, offset), *row) for row in integer_kernel(basis, len(offset)))
    if not basis:
        return equations, []
    forms = to_flint(reducing_transform(transposed(basis, len(offset)))[-len(basis) :], len(offset))
    congruences = []
    for row in (forms * to_flint(basis, len(offset)).transpose()).solve(forms).tolist():
        if (modulus := lcm(*(int(entry.q) for entry in row))) > 1:
            form = [int(entry * modulus) % modulus for entry in row]
            congruences.append(((-dot(form, offset) % modulus, *form), modulus))
    return equations, congruences


def solution_basis(dimension: int, equations: Rows, congruences: Sequence[Congruence]) -> Matrix:
    """A basis of the solutions of equations and congruences, whose constants are ignored."""
    extra = len(congruences)
    system = [(*row[1:], *(0,) * extra) for row in equations]
    system += [(*row[1:], *unit(extra, index, modulus)) for index, (row, modulus) in enumerate(congruences)]
    return tuple(solution[:dimension] for solution in integer_kernel(system, dimension + extra))


def values_on_lattice(form: Vector, equations: Rows, congruences: Sequence[Congruence]) -> int:
    """The gcd of a linear form on those solutions."""
    return gcd(*(dot(form, solution) for solution in solution_basis(len(form), equations, congruences)))


def with_congruences(shape: Polyhedron, congruences: Iterable[Congruence]) -> Polyhedron | CongruentPolyhedron:
    """The polyhedron, with those congruences that some point fails."""
    binding = tuple((form, modulus) for form, modulus in congruences if gcd(modulus, *form) != modulus)
    return CongruentPolyhedron(shape, binding) if binding else shape
