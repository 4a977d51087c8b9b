"""The cheap tests by which the rows of the table tell that they apply. None of them loads an engine."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from ..control import MILLISECOND, settings
from ..dag.logic.anatomy import expressions_in, shapes_in
from ..dag.logic.computed import Computed, is_constant_power
from ..dag.logic.conditions import Condition, Member
from ..dag.logic.folds import Fold, Least, Sum
from ..dag.logic.obstacles import fits_circuit
from ..dag.logic.rules import counted_terms
from ..dag.logic.terms import Variable, atoms_in, is_polynomial, lone_atom, of_atom
from ..dag.node import Node
from .questions import FoldQuestion, FormulaQuestion, Question, SetQuestion
from .rows import method

_SEVERAL_VARIABLES = 4  # with fewer, the cones of a formula are never too many (the suite `readable`)
_SHORT_DIAGRAM = 100 * MILLISECOND  # most of the suite short_coordinates ends within this
_MANY_FACETS = 100
_MANY_SUMMANDS = 8  # with fewer, cells count a box with one sum in a millisecond (suite spellings)


def unless_stated(question: Question) -> int | None:
    """The same for a formula, unless the row "coefficients" has taken the whole term, as it does for each part."""
    return None if "coefficients" in question.shared else 0


def compares_semigroup(difference: Node) -> bool:
    """Whether one side of a difference is an affine semigroup."""
    return difference.dimension > 1 and any(side.operation == "semigroup" for side in difference.children)


def is_crowded(node: Node) -> bool:
    """Whether a set is cut from a polyhedron with far more facets than coordinates, and with no shorter form."""
    shapes = [part.payload for part in (node, *node.children) if part.operation == "polyhedron" and not part.children]
    least = 0 if settings().method == "generators" else max(_MANY_FACETS, node.dimension**2 // 2)
    return any(len(shape.inequalities) > least for shape in shapes)


def if_computed(name: str) -> Callable[[FormulaQuestion], bool]:
    """A test that is made, and loaded, only for a term that is no polynomial in variables, floors and cases."""
    test = method(name)
    return lambda question: (
        any(isinstance(e, Computed) for e in expressions_in(question.term, only_hard=True)) and test(question)
    )


def is_large_sum(question: FormulaQuestion, name: str | None = None) -> bool:
    """Whether a term is a count or a sum in several variables, or in any number if a method is forced by its name."""
    if not isinstance(fold := lone_atom(question.term), Sum):
        return False
    is_large = len(fold.bound) >= _SEVERAL_VARIABLES or settings().method == name
    if not is_large or not question.scope.names or fold.condition is False:
        return False
    inner = [part for part in expressions_in(fold.condition, only_hard=True) if isinstance(part, Fold)]
    return not inner or (name in (None, "interpolation") and all(map(counted_terms, inner)))


def estimate_cones(question: FormulaQuestion) -> int | None:
    """Only a large sum has rivals, and so needs a true estimate."""
    if unless_stated(question) is None:
        return None
    return int(method("cheap_counts.estimate_cones")(question)) if is_large_sum(question) else 0


def binds_words(variables: Sequence[Variable], condition: Condition) -> bool:
    """Whether one of some variables stands for a word of any length."""
    return any(shape.word in [*map(of_atom, variables)] for shape in shapes_in(condition))


def is_over_words(question: FormulaQuestion) -> bool:
    """Whether a term is a sum or an optimum over words."""
    atom = lone_atom(question.term)
    if isinstance(atom, Sum):
        return binds_words(atom.bound, atom.condition)
    return isinstance(atom, Least) and any(binds_words(bound, condition) for bound, condition, _ in atom.options)


def only_if_forced(name: str, applies: Callable[[Any], bool]) -> Callable[[Any], bool]:
    """For a part of another row's method, so that tests and benchmarks can run it alone."""
    return lambda question: settings().method == name and applies(question)


def is_about_orbits(question: SetQuestion) -> bool:
    """Whether the set is the least points of some orbits, whose cells come from these rows."""
    return question.node.operation == "symmetry_orbits"


def cuts_orbits(question: SetQuestion) -> bool:
    """Whether the set may be those least points of some orbits that meet a further condition."""
    node = question.node
    is_cut = node.operation in ("intersection", "difference", "condition")
    return is_cut and any(child.operation == "symmetry_orbits" for child in node.children)


def orbits_among(parts: Iterable[Condition]) -> list[Member]:
    """Those of some conditions which say that a point is the least of its orbit."""
    return [part for part in parts if isinstance(part, Member) and part.node.operation == "symmetry_orbits"]


def counts_orbits(question: FormulaQuestion) -> bool:
    """Whether a term holds the count of some orbits."""
    return bool(orbits_among(atom.condition for atom in atoms_in([question.term]) if isinstance(atom, Sum)))


def may_be_one_sum(question: SetQuestion) -> bool:
    """Whether a set is a polyhedron with so many coordinates that cells would take their time."""
    return question.node.operation == "polyhedron" and question.node.dimension >= _MANY_SUMMANDS


def has_many_cases(question: SetQuestion) -> bool:
    """Whether a set is a linear condition that was kept whole, or a polyhedron with the facets of such a one."""
    node, facts = question.node, question.facts
    return facts.is_linear and (
        node.operation == "condition" or (node.operation == "polyhedron" and bool(node.children))
    )


def has_many_cells(question: SetQuestion) -> bool:
    """Whether a set in several coordinates is made of many linear conditions, and is no polyhedron."""
    facts = question.facts
    if not facts.is_linear or not facts.is_test or facts.needs_circuit or facts.has_words:
        return False
    is_large = question.node.dimension >= _SEVERAL_VARIABLES and (facts.has_condition or facts.parts > _MANY_SUMMANDS)
    return is_large or settings().method == "far"


def sums_cases(question: FoldQuestion) -> bool:
    """Whether a sum in several variables is linear case by case."""
    is_large = len(question.variables) >= _SEVERAL_VARIABLES or settings().method == "far"
    return is_large and is_polynomial(question.term) and getattr(question.condition, "is_linear", False)


def may_be_curved_image(question: SetQuestion) -> bool:
    """Whether a set that is not linear has few coordinates, and hides further ones in an image or a quantifier."""
    node, facts = question.node, question.facts
    if facts.is_linear or facts.width > _SEVERAL_VARIABLES:
        return False
    return node.dimension < facts.width or (
        node.operation == "condition" and any(e[0] == "exists" for e in node.payload[1])
    )


def after_a_diagram(_: Question) -> int:
    """The estimate of a method that should not even be loaded where a diagram on short coordinates answers."""
    return _SHORT_DIAGRAM


def is_sum_of_curved_sums(question: FoldQuestion) -> bool:
    """Whether a summand is a count or a sum under a condition that is not linear, so that it has no formula."""
    inner = lone_atom(question.term)
    return isinstance(inner, Sum) and not getattr(inner.condition, "is_linear", True) and fits_circuit(inner.condition)


def powers_in_bounds(question: FormulaQuestion) -> list[Computed]:
    """If a term is one fold, the powers of the parameters alone that stand in its conditions."""
    if not isinstance(fold := lone_atom(question.term), Sum | Least):
        return []
    conditions = [fold.condition] if isinstance(fold, Sum) else [condition for _, condition, _ in fold.options]
    parts = expressions_in(*conditions, only_hard=True)
    return [part for part in parts if is_constant_power(part) and part.variables <= fold.variables]
