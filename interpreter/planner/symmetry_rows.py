"""The rows of the table for symmetry: the two halves of the diagram, and the methods for the least points of orbits."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..control import settings
from ..dag.logic.conditions import Member
from ..dag.logic.folds import Sum
from ..dag.logic.terms import atoms_in
from .questions import SET_KINDS, FormulaQuestion, SetQuestion
from .rows import Row, method


def _only_if_forced(name: str, applies: Callable[[Any], bool]) -> Callable[[Any], bool]:
    """For a part of another row's method, so that tests and benchmarks can run it alone."""
    return lambda question: settings().method == name and applies(question)


def is_about_orbits(question: SetQuestion) -> bool:
    """Whether the set is the least points of some orbits, whose cells come from these rows."""
    return question.node.operation == "symmetry_orbits"


def _counts_orbits(question: FormulaQuestion) -> bool:
    conditions = [atom.condition for atom in atoms_in([question.term]) if isinstance(atom, Sum)]
    return any(isinstance(own, Member) and own.node.operation == "symmetry_orbits" for own in conditions)


_AS_OF_THE_SET = ("is_empty", "is_finite", "least_point")
_OF_ORBITS = ("count", "sum", "minimum", "greatest_point", "first_points", "nth", "listed")

SYMMETRY_ROWS = (
    Row(
        "sorted",
        "decision diagram: it was forced to sort its states",
        SET_KINDS,
        _only_if_forced("sorted", method("diagrams.applies")),
        lambda _: 0,
        method("diagrams.by_sorted_states"),
        is_stepwise=True,
    ),
    Row(
        "unsorted",
        "decision diagram: it was forced to use no symmetry",
        SET_KINDS,
        _only_if_forced("unsorted", method("diagrams.applies")),
        lambda _: 0,
        method("diagrams.by_plain_states"),
        is_stepwise=True,
    ),
    Row("burnside", None, _AS_OF_THE_SET, is_about_orbits, lambda _: 0, method("orbits.by_the_set")),
    Row(
        "burnside",
        "Burnside's lemma: one fixed set for each class of the group",
        ("count",),
        is_about_orbits,
        method("orbits.estimate_burnside"),
        method("orbits.by_burnside"),
    ),
    Row(
        "burnside",
        "Burnside's lemma: one formula for each class of the group",
        ("formula",),
        _counts_orbits,
        method("orbits.estimate_formula"),
        method("orbits.formula_by_burnside"),
    ),
    Row(
        "walls",
        "walls: linear conditions pick the least point of each orbit",
        _OF_ORBITS,
        is_about_orbits,
        method("orbits.estimate_walls"),
        method("orbits.by_walls"),
    ),
    Row(
        "orderly",
        "orderly generation: the least points of the orbits are listed",
        _OF_ORBITS,
        is_about_orbits,
        method("orbits.estimate_listing"),
        method("orbits.by_listing"),
    ),
)
