"""The table of methods, and the one function that answers a question by it."""

from __future__ import annotations

from typing import Any

from ..control import settings
from ..dag.logic.anatomy import has_fold
from ..dag.logic.factors import has_coefficient
from ..dag.node import Node
from .questions import FOLD_KINDS, SET_KINDS, Question
from .racing import first_to_finish
from .rows import Row, method

_MANY_FACETS = 100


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


ROWS = (
    # Queries about a set
    Row(
        "cells",
        None,
        (*SET_KINDS, "is_finite", "listed", "distribution"),
        lambda question: question.has_cells and not question.facts.has_condition,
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
    Row(
        "coefficients",
        None,
        ("formula",),
        lambda question: has_coefficient(question.term, {*question.scope.variables}),
        method("coefficients.estimate"),
        method("coefficients.run"),
    ),
    Row("cones", None, ("formula",), method("formulas.is_one_part"), _unless_stated, method("formulas.by_cones")),
    Row("parts", None, ("formula",), method("formulas.has_parts"), _unless_stated, method("formulas.by_parts")),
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
    return first_to_finish(question, rows, "cells" if forced in PROJECTION_METHODS else forced)
