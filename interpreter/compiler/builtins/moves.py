"""Markov, Groebner and Graver bases, circuits, and factorisations."""

from __future__ import annotations

from math import lcm

from ...dag import structure
from ...dag.asking import ask
from ...dag.node import interned
from ...errors import InputError
from ...linear import Matrix, Vector, integer_kernel, matrix_product, transposed
from ...rationals import Number, simplest
from .. import expect, listing
from ..values import SetValue, Value
from .algebra import minimal_generators
from .registry import builtin
from .sets import semigroup


def _lattice(name: str, value: Value) -> tuple[int, Matrix, bool]:
    """The dimension, some rows, and whether the lattice is their kernel and not their span."""
    role = f"the first argument of `{name}`"
    if not isinstance(value, SetValue):
        matrix = expect.integer_matrix(value, role)
        if not matrix[0]:
            raise InputError(f"{role} must have at least one column")
        return len(matrix[0]), matrix, True
    parts = structure.cone_and_lattice(expect.known_set(value, role).node)
    if parts is None or parts[0].inequalities or parts[0].strict or any(row[0] for row in parts[0].equations):
        raise InputError(
            f"{role} must be a matrix or a lattice, but is another set",
            "make a lattice with `lattice(rows...)`; for the relations of a semigroup give `transpose(generators(S))`",
        )
    equations, basis = tuple(row[1:] for row in parts[0].equations), parts[1]
    if basis is None:
        return value.dimension, equations or ((0,) * value.dimension,), True
    if equations and basis:
        within = integer_kernel(matrix_product(equations, transposed(basis, value.dimension)), len(basis))
        basis = matrix_product(within, basis)
    return value.dimension, basis, False


def _moves(operation: str, lattice: tuple[int, Matrix, bool], *more: Matrix) -> SetValue:
    dimension, rows, is_kernel = lattice
    return SetValue(interned(operation, (), (rows, is_kernel, *more), dimension))


def _as_given(lattice: tuple[int, Matrix, bool], given: Value) -> tuple[int, Matrix, bool]:
    """A set of equations has no order of its rows, and so no right side: it is taken by a basis."""
    dimension, rows, is_kernel = lattice
    return (dimension, integer_kernel(rows, dimension), False) if is_kernel and isinstance(given, SetValue) else lattice


def _truncated(lattice: tuple[int, Matrix, bool], costs: Matrix | None, side: Value) -> SetValue:
    """The moves for the fibres below that of a right side. For a lattice without a matrix, a point names the fibre."""
    (dimension, rows, is_kernel), point = lattice, expect.lattice_point(side, "the right side")
    if not is_kernel:
        expect.same_dimension(dimension, len(point), "the lattice and the point of its fibre")
    else:
        expect.matrix_fits(len(rows), "row", "the right side", len(point))
    return SetValue(interned("moves_truncated", (), (rows, is_kernel, costs, point), dimension))


@builtin("markov_basis(A, b)")
def markov_basis(given: Value, side: Value = None) -> SetValue:
    """A least set of moves that connects every fibre `{ x in N^n : A * x == b }`. Of v and -v it holds the greater.

    A matrix stands for its kernel, and a `lattice` may be given instead. With b, only the moves for the fibres of the c
    with b - c in the semigroup of the columns are given. Beside a lattice, b is a point of the largest such fibre.

      markov_basis([[1, 1, 1, 1], [0, 1, 2, 3]])  #=> {(0, 1, -2, 1), (1, -2, 1, 0), (1, -1, -1, 1)}
      markov_basis([[1, 1, 1, 1], [0, 1, 2, 3]], (2, 3))  #=> {(1, -1, -1, 1)}
    """
    lattice = _lattice("markov_basis", given)
    return _moves("moves_markov", lattice) if side is None else _truncated(_as_given(lattice, given), None, side)


@builtin("groebner_basis(A, cost, b)")
def groebner_basis(given: Value, cost: Value, side: Value = None) -> SetValue:
    """The reduced test set for the least `dot(cost, x)` in a fibre: x is best if no `x - v` is in the fibre too.

    The cost may have several rows, of which each breaks the ties of those before. After them the point with the smaller
    sum is better, and then that with the greater last differing entry. A is a matrix or a `lattice`. A right side b
    truncates the basis, as for `markov_basis`.

      groebner_basis([[1, 2, 3]], [1, 1, 1])  #=> {(-1, 2, -1), (1, 1, -1), (2, -1, 0)}
    """
    lattice = _lattice("groebner_basis", given)
    costs = tuple(_whole(expect.rational_point(row, "the cost")) for row in expect.rows(cost, "the cost", lattice[0]))
    if len(costs[0]) != lattice[0]:
        raise InputError(
            f"the cost must have one entry for each of the {lattice[0]} variables, but has {len(costs[0])}"
        )
    return (
        _moves("moves_groebner", lattice, costs) if side is None else _truncated(_as_given(lattice, given), costs, side)
    )


def _whole(row: tuple[Number, ...]) -> Vector:
    scale = lcm(*(entry.denominator for entry in row))
    return tuple([int(entry * scale) for entry in row])


@builtin("graver_basis(A)")
def graver_basis(given: Value) -> SetValue:
    """The non-zero z with `A * z == 0` that are no sum of two such vectors with the signs of z. Both z and -z count.

    A `lattice` may be given in place of the matrix.

      graver_basis([[1, 1, 1]]) & N * Z^2  #=> {(0, -1, 1), (0, 1, -1), (1, -1, 0), (1, 0, -1)}
    """
    return _moves("moves_graver", _lattice("graver_basis", given))


@builtin("circuits(A)")
def circuits(given: Value) -> SetValue:
    """The z with `A * z == 0` that have a minimal set of non-zero entries and are no multiple of another.

    Both z and -z count. A `lattice` may be given in place of the matrix.

      circuits([[1, 2, 3]]) & N * Z^2  #=> {(0, -3, 2), (0, 3, -2), (2, -1, 0), (3, 0, -1)}
    """
    return _moves("moves_circuits", _lattice("circuits", given))


@builtin("atoms(S...)")
def atoms(*arguments: Value) -> list[Value]:
    """The list of the minimal generators of a semigroup in which every element is a sum of them.

    atoms(5, 3, 6)  #=> [3, 5]
    """
    source = semigroup(*arguments)
    minimal = minimal_generators(source)
    if not listing.is_finite(minimal):
        raise InputError("this semigroup is not finitely generated")
    found = listing.all_points(minimal)
    if not found and not listing.is_finite(source):
        raise InputError("this semigroup has no factorisations, since a sum of non-zero elements is 0")
    return found


def _atom_rows(arguments: tuple[Value, ...]) -> Matrix:
    return tuple(expect.lattice_point(atom, "an atom") for atom in atoms(*arguments))


@builtin("catenary_degree(S...)")
def catenary_degree(*arguments: Value) -> int:
    """The least N such that exchanges of at most N atoms lead from any factorisation of an element to any other.

    catenary_degree(3, 5, 7)  #=> 4
    """
    return int(ask("moves_catenary_degree", payload=_atom_rows(arguments)))


@builtin("elasticity(S...)")
def elasticity(*arguments: Value) -> Number:
    """The greatest ratio of the lengths of two factorisations of one element.

    elasticity(3, 5, 7)  #=> 7/3
    """
    return simplest(ask("moves_elasticity", payload=_atom_rows(arguments)))
