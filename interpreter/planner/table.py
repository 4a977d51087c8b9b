"""The table of methods, and the one function that answers a question by it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from ..control import settings
from ..dag.logic.anatomy import expressions_in, has_fold, shapes_in
from ..dag.logic.computed import Computed, is_constant_power
from ..dag.logic.conditions import Condition
from ..dag.logic.factors import has_coefficient
from ..dag.logic.folds import Least, Sum
from ..dag.logic.obstacles import scale_of
from ..dag.logic.terms import Atom, Variable, atoms_in, of_atom
from ..dag.node import Node
from .questions import FOLD_KINDS, SET_KINDS, FormulaQuestion, Question
from .racing import first_to_finish
from .rows import Row, method
from .symmetry_rows import SYMMETRY_ROWS, is_about_orbits

_SEVERAL_VARIABLES = 4  # with fewer, the cones of a formula are never too many (the suite `readable`)
_MANY_FACETS = 100
_MANY_SUMMANDS = 8  # with fewer, cells count a box with one sum in a millisecond (suite spellings)


def _at_once(_: Question) -> int:
    """The estimate of a method that is the natural one wherever it applies."""
    return 0


def _unless_stated(question: Question) -> int | None:
    """The same for a formula, unless the row "coefficients" has taken the whole term, as it does for each part."""
    return None if "coefficients" in question.shared else 0


def _compares_semigroup(difference: Node) -> bool:
    return difference.dimension > 1 and any(side.operation == "semigroup" for side in difference.children)


def _is_crowded(node: Node) -> bool:
    """Whether a set is cut from a polyhedron with far more facets than coordinates, and with no shorter form."""
    shapes = [part.payload for part in (node, *node.children) if part.operation == "polyhedron" and not part.children]
    least = 0 if settings().method == "generators" else max(_MANY_FACETS, node.dimension**2 // 2)
    return any(len(shape.inequalities) > least for shape in shapes)


def _if_computed(name: str) -> Callable[[FormulaQuestion], bool]:
    """A test that is made, and loaded, only for a term that is no polynomial in variables, floors and cases."""
    test = method(name)
    return lambda question: (
        any(isinstance(e, Computed) for e in expressions_in(question.term, only_hard=True)) and test(question)
    )


def _is_large_sum(question: FormulaQuestion, name: str | None = None) -> bool:
    """Whether a term is a count or a sum in several variables, or in any number if a method is forced by its name."""
    atoms = atoms_in([question.term])
    if len(atoms) != 1 or not isinstance(fold := atoms[0], Sum) or question.term != of_atom(fold):
        return False
    is_large = len(fold.bound) >= _SEVERAL_VARIABLES or settings().method == name
    return is_large and bool(question.scope.names) and fold.condition is not False and not has_fold(fold.condition)


def _rival_of_cones(name: str, reason: str) -> Row:
    estimate, run = method(f"cheap_counts.estimate_{name}"), method(f"cheap_counts.by_{name}")
    return Row(name, reason, ("formula",), lambda question: _is_large_sum(question, name), estimate, run)


def _estimate_cones(question: FormulaQuestion) -> int | None:
    if _unless_stated(question) is None:
        return None
    return int(method("cheap_counts.estimate_cones")(question)) if _is_large_sum(question) else 0


def _lone(question: FormulaQuestion) -> Atom | None:
    atoms = atoms_in([question.term])
    return atoms[0] if len(atoms) == 1 and question.term == of_atom(atoms[0]) else None


def _binds_words(variables: Sequence[Variable], condition: Condition) -> bool:
    return any(shape.word in [*map(of_atom, variables)] for shape in shapes_in(condition))


def _is_over_words(question: FormulaQuestion) -> bool:
    atom = _lone(question)
    if isinstance(atom, Sum):
        return _binds_words(atom.bound, atom.condition)
    return isinstance(atom, Least) and any(_binds_words(bound, condition) for bound, condition, _ in atom.options)


ROWS = (
    # Queries about a set
    Row(
        "cells",
        None,
        (*SET_KINDS, "is_finite", "listed", "distribution"),
        lambda question: question.has_cells and not question.facts.has_condition and not is_about_orbits(question),
        method("cells.estimate"),
        method("cells.run"),
    ),
    Row(
        "search",
        "depth-first search: the conditions leave few branches",
        (*SET_KINDS, "listed"),
        method("diagrams.applies"),
        method("diagrams.estimate"),
        method("diagrams.by_search"),
        is_stepwise=True,
    ),
    Row(
        "diagram",
        "decision diagram: many points share their states",
        (*SET_KINDS, "listed", "distribution"),
        method("diagrams.applies"),
        method("diagrams.estimate"),
        method("diagrams.by_diagram"),
        is_stepwise=True,
    ),
    Row(
        "binomials",
        "binomials: a box with one sum",
        ("count",),
        lambda question: question.node.operation == "polyhedron" and question.node.dimension >= _MANY_SUMMANDS,
        method("one_sum.estimate"),
        method("one_sum.run"),
        is_far_ahead=True,
    ),
    Row(
        "curves",
        None,
        (*SET_KINDS, "is_finite"),
        lambda question: not question.facts.is_linear,
        method("curves.estimate"),
        method("curved_sets.of_set"),
    ),
    Row(
        "lowering",
        None,
        (*SET_KINDS, "is_finite"),
        lambda question: question.facts.has_condition,
        method("conditions.estimate"),
        method("conditions.run"),
    ),
    Row(
        "generators",
        "Hilbert basis: a cone lies in a semigroup if its generators do",
        ("is_empty", "is_subset"),
        lambda question: question.node.operation == "difference" and _compares_semigroup(question.node),
        method("generators.estimate_inclusion"),
        method("generators.is_included"),
        is_far_ahead=True,
    ),
    Row(
        "generators",
        None,
        ("count", "sum", "first_points", "nth"),
        lambda question: question.node.operation in ("polyhedron", "intersection") and _is_crowded(question.node),
        method("generators.estimate_layer"),
        method("generators.by_few_vertices"),
        is_far_ahead=True,
    ),
    *SYMMETRY_ROWS,
    # The sum or the optimum of a term
    Row(
        "sets",
        None,
        FOLD_KINDS,
        lambda question: not has_fold(question.term),
        _at_once,
        method("folds.by_sets"),
    ),
    Row(
        "curves",
        None,
        FOLD_KINDS,
        lambda question: scale_of(question.term) is None and not has_fold(question.term),
        method("curves.estimate_fold"),
        method("curved_sets.of_fold"),
    ),
    Row(
        "formula",
        None,
        ("sum of a term",),
        lambda question: has_fold(question.term),
        _at_once,
        method("formulas.value_of_sum"),
    ),
    Row(
        "pieces",
        "pieces: the optimum is taken on each piece of a formula",
        ("least of a term", "place of the least"),
        lambda question: has_fold(question.term),
        _at_once,
        method("pieces.of_optimum"),
    ),
    # The formula of a term
    Row("ratio", None, ("formula",), _if_computed("quotients.has_divisor"), _at_once, method("quotients.by_ratio")),
    Row(
        "rounding", None, ("formula",), _if_computed("quotients.is_rounded"), _at_once, method("quotients.by_rounding")
    ),
    Row(
        "residues",
        "residues: on each class the condition is linear",
        ("formula",),
        _if_computed("quotients.has_periodic_condition"),
        _at_once,
        method("quotients.by_residues"),
    ),
    Row(
        "coefficients",
        None,
        ("formula",),
        lambda question: has_coefficient(question.term, {*question.scope.variables}),
        method("coefficients.estimate"),
        method("coefficients.run"),
    ),
    Row("cones", None, ("formula",), method("formulas.is_one_part"), _estimate_cones, method("formulas.by_cones")),
    Row("parts", None, ("formula",), method("formulas.has_parts"), _unless_stated, method("formulas.by_parts")),
    _rival_of_cones("factors", "factors: the set is a product"),
    _rival_of_cones("colourings", "colourings: values from one range must differ in pairs"),
    _rival_of_cones("numerator", "numerator of a box: many of its corners have the same sum"),
    _rival_of_cones("series", "Ehrhart series: the sets are the multiples of one polytope"),
    _rival_of_cones("intersections", "intersections: the Moebius function of the hyperplanes that are left out"),
    _rival_of_cones("interpolation", "interpolation: degree, period and threshold are bounded, and values are cheap"),
    # Lengths and exponents
    Row(
        "transfer",
        None,
        (*SET_KINDS, "is_finite"),
        lambda question: question.facts.has_words,
        _at_once,
        method("words.of_set"),
        is_alone=True,
    ),
    Row(
        "transfer",
        None,
        FOLD_KINDS,
        lambda question: _binds_words(question.variables, question.condition),
        _at_once,
        method("words.of_fold"),
        is_alone=True,
    ),
    Row("transfer", None, ("formula",), _is_over_words, _at_once, method("words.of_formula"), is_alone=True),
    Row(
        "powers",
        "powers: geometric series on the cones",
        ("sum of a term",),
        lambda question: (
            not has_fold(question.term) and any(map(is_constant_power, expressions_in(question.term, only_hard=True)))
        ),
        method("powers.estimate"),
        method("formulas.value_of_sum"),
    ),
    Row(
        "powers",
        None,
        ("formula",),
        lambda question: is_constant_power(_lone(question)),
        _at_once,
        method("powers.of_formula"),
    ),
    Row(
        "local",
        "local minima: few points have no better neighbour",
        ("formula",),
        lambda question: any(isinstance(atom, Least) for atom in atoms_in([question.term])),
        method("local_minima.estimate"),
        method("local_minima.run"),
    ),
    # A loop that is not linear
    Row(
        "listing",
        "listing: the first values decide",
        ("loop",),
        lambda question: question.first_values is not None,
        _at_once,
        lambda question: question.first_values(),
    ),
    Row(
        "whole",
        None,
        ("loop",),
        lambda question: question.whole is not None,
        method("loops.estimate_whole"),
        lambda question: question.whole(),
    ),
    Row(
        "tables",
        "tables: of the calls that no gate computes",
        ("loop",),
        lambda question: question.tables is not None,
        method("loops.estimate_tables"),
        lambda question: question.tables(),
    ),
    Row(
        "listing",
        "listing: few values",
        ("loop",),
        lambda question: question.listing is not None,
        method("loops.estimate_listing"),
        lambda question: question.listing(),
    ),
)

PROJECTION_METHODS = ("testset", "families", "flatness")
"""These force the row "cells", and within it one way to project."""

METHOD_NAMES = ("auto", *PROJECTION_METHODS, *dict.fromkeys(row.name for row in ROWS))
"""What `--method` takes."""

_ROWS_FOR = {kind: [row for row in ROWS if kind in row.kinds] for each in ROWS for kind in each.kinds}


def answer(question: Question) -> Any:
    """The answer of the first method to finish. One that the settings force goes first, wherever it applies."""
    forced = settings().method
    rows = [row for row in _ROWS_FOR[question.kind] if row.applies(question)]
    rows = [row for row in rows if row.is_alone] or rows
    return first_to_finish(question, rows, "cells" if forced in PROJECTION_METHODS else forced)
