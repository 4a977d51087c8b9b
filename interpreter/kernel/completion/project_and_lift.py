"""Moves that connect every fibre of a graded lattice: a generating set of its ideal (Hemmecke and Malkin, 2009).

project_and_lift.hpp starts from one circuit of the coordinates, so that most completions work in a low rank, and keeps
to machine words. groebner.py works in the full rank from a reduced basis, which suits many digits, and is its twin.
"""

from __future__ import annotations

from functools import partial
from types import ModuleType

from ...control import MILLISECOND, Budget
from ...linear import Matrix, Vector, reduced_basis
from ...race import Steady, UnsuitedError, priced, race
from ..native import compiled
from .buchberger import Limits
from .groebner import initial_ideal

_FROM_A_CIRCUIT = "project-and-lift: from one circuit of the coordinates"
_FROM_A_REDUCED_BASIS = "project-and-lift: from a reduced basis"

_SMALL_ENTRY = 100  # with no greater entry a lattice is too little skewed for the second method to gain
_FIRST_BUDGET = 3 * MILLISECOND  # about what that method spends in Python before its first step
_SHARE = 8


def connecting_moves(basis: Matrix, grading: Vector, limits: Limits = ()) -> Matrix:
    """Some such moves, for the lattice of independent rows on which the positive grading vanishes.

    The fibres beyond the limits may be left unconnected.
    """
    methods = {_FROM_A_REDUCED_BASIS: priced(lambda budget: initial_ideal(reduced_basis(basis), budget))}
    if native := compiled("completion"):
        is_small = max(map(max, basis)) <= _SMALL_ENTRY and min(map(min, basis)) >= -_SMALL_ENTRY
        steady = Steady(_FROM_A_CIRCUIT, priced(partial(_in_words, native, basis, grading, limits)), share=_SHARE)
        try:
            return race({} if is_small else methods, _FIRST_BUDGET, steady)
        except UnsuitedError:
            pass
    return race({}, _FIRST_BUDGET, Steady(_FROM_A_REDUCED_BASIS, methods[_FROM_A_REDUCED_BASIS]))


def _in_words(native: ModuleType, basis: Matrix, grading: Vector, limits: Limits, budget: Budget) -> Matrix:
    moves: Matrix | None = native.project_and_lift(basis, grading, limits, budget)
    if moves is None:
        raise UnsuitedError
    return moves
