"""How far the factorisations in a semigroup are from unique. The atoms are its minimal generators."""

from __future__ import annotations

from fractions import Fraction

from ..control import Budget
from ..kernel.completion.buchberger import minimal_moves
from ..kernel.completion.positive_circuits import positive_grading
from ..kernel.completion.project_and_lift import connecting_moves
from ..linear import Matrix, identity, negated, transposed
from ..polyhedra.linear_programming import ranges
from .moves import kernel_basis


def catenary_degree(atoms: Matrix) -> int:
    """The least N such that exchanges of at most N atoms connect the factorisations of every element.

    It is the greatest length that the shortest factorisation in a class of a Betti element has (Chapman and others,
    2006). When the cost is the length, those factorisations are the leads of the minimal moves.
    """
    if not atoms or not (relations := kernel_basis(transposed(atoms, len(atoms[0])))):
        return 0
    grading = positive_grading(relations)
    moves = minimal_moves(connecting_moves(relations, grading), grading, Budget(), ((1,) * len(atoms),))
    return max(sum(entry for entry in move if entry > 0) for move in moves)


def elasticity(atoms: Matrix) -> Fraction:
    """The greatest ratio of the lengths of two factorisations of one element.

    Rational factorisations have the same ratios, so this is the most that atoms with weights x >= 0 can add up to while
    their sum is in the hull of the atoms. By duality it is the least t with 1 <= f(a) <= t on all atoms, for a form f.
    """
    if not atoms:
        return Fraction(1)
    size = len(atoms[0]) + 1
    rows = [row for atom in atoms for row in ((-1, 0, *atom), (0, 1, *negated(atom)))]
    extremes = ranges(size, rows, [identity(size + 1)[1]])
    assert extremes is not None  # the semigroup is pointed, so some form is positive on all atoms
    return extremes[0][0] or Fraction(1)
