"""The formula of c^term. Sums and products of it are then those of any formula."""

from __future__ import annotations

from fractions import Fraction

from ...control import MILLISECOND
from ...dag import leaves
from ...dag.logic import terms
from ...dag.logic.computed import Computed
from ...dag.logic.folds import Call
from ...dag.logic.obstacles import refusal
from ...dag.logic.terms import lone_atom
from ...dag.node import Node, interned
from ..questions import FoldQuestion, FormulaQuestion
from .formulas import formula_of

_ONE_VARIABLE = 10 * MILLISECOND  # each further variable may double the vertices, and their cones are larger


def of_formula(question: FormulaQuestion) -> Node:
    """The node of one power with a constant base."""
    atom, domain = lone_atom(question.term), leaves.everything(1)
    assert isinstance(atom, Computed) and not isinstance(atom.arguments[0], terms.Polynomial)
    if not terms.is_linear(atom.arguments[1]):
        raise refusal(question.term)
    node = interned("sequence_power", [domain], Fraction(atom.arguments[0]), 1)
    return formula_of(terms.of_atom(Call(node, domain, (), atom.arguments[1:])), question.scope)


def estimate(question: FoldQuestion) -> int:
    """The steps for a sum with powers."""
    return int(_ONE_VARIABLE * 3 ** max(len(question.variables) - 1, 0))
