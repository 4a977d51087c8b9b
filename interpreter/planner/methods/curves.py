"""How the engine for curves is likely to fare against circuits. The engine is not loaded to find that out."""

from __future__ import annotations

from ...control import MILLISECOND
from ...dag.logic.anatomy import expressions_in
from ...dag.logic.computed import Computed
from ...dag.logic.conditions import Condition, Unsplit, conjuncts
from ...dag.logic.folds import Fold
from ...dag.logic.frozen import stated
from ...dag.logic.opening import condition_of
from ...dag.logic.terms import Atom, Variable, atoms_in
from ..lowering.bounds import is_short, plain_bounds, volume
from ..lowering.periods import is_periodic
from ..questions import FoldQuestion, SetQuestion

_AT_ONCE = MILLISECOND
_AFTER_A_SMALL_CIRCUIT = 50 * MILLISECOND  # loading the engine takes about as long
_FAR_BEHIND = 2000 * MILLISECOND
_STEPS_PER_POINT = 10  # of a box that a circuit searches
_FEW_VARIABLES = 4  # with floors and the like; in more, only a single form is sure to suit it (suite curves)
_MOST_VARIABLES = 64


def estimate(question: SetQuestion) -> int | None:
    """It leads where the linear conditions leave no short box, and follows elsewhere."""
    node = question.node
    if question.facts.width > _MOST_VARIABLES:
        return None
    variables, condition = stated(node) if node.operation == "condition" else condition_of(node)
    others = [part for part in expressions_in(condition) if isinstance(part, Atom) and not isinstance(part, Variable)]
    if any(map(_is_untold, others)):
        return None
    if is_periodic(condition):
        return _FAR_BEHIND
    is_suited = _is_suited(variables, condition, others)
    if len(box := plain_bounds(condition)) >= len(variables) and is_short(box):
        return _AFTER_A_SMALL_CIRCUIT if is_suited else _FAR_BEHIND
    if not is_suited:
        return _AFTER_A_SMALL_CIRCUIT
    steps = _STEPS_PER_POINT * volume(box.values()) if len(box) >= len(variables) else _FAR_BEHIND
    question.shared["needs curved bounds"] = True
    question.shared["steps of a circuit"] = min(steps, _FAR_BEHIND)
    return _AT_ONCE


def estimate_fold(question: FoldQuestion) -> int | None:
    """A term with powers has no coordinate of its own, so it is not asked of a set. It needs a curved condition."""
    return None if getattr(question.condition, "is_linear", True) else _AT_ONCE


def _is_untold(atom: Atom) -> bool:
    return isinstance(atom, Fold) or (isinstance(atom, Computed) and atom.operation in ("prime", "table"))


def _is_suited(variables: list[Variable], condition: Condition, others: list[Atom]) -> bool:
    divisors = [atom for atom in others if isinstance(atom, Computed) and atom.operation == "gcd"]
    further = [atom for atom in others if atom not in divisors]
    inner = {inner for atom in divisors for inner in atoms_in(atom.arguments)}
    if sum(atom not in inner and len(atom.variables) > 1 for atom in divisors) > 1:
        return False  # each common divisor of one needs all those of the other
    if len(variables) + len(further) <= _FEW_VARIABLES:
        return True
    tying = [part for part in conjuncts(condition) if len(part.variables) > 1]
    monomials = [monomial for part in tying if isinstance(part, Unsplit) for monomial in part.term.coefficients]
    return not further and len(tying) <= 2 and sum(len(monomial) > 2 for monomial in monomials) <= len(variables)
