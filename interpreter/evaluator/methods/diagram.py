"""The series of a finite set under a substitution, which a decision diagram finds by a few running sums."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from flint import fmpq

from ...dag.facts import facts_of
from ...dag.node import Node
from ...linear import Matrix, Vector
from ...planner.lowering.forms import prepared
from ...planner.prospects import favours_diagrams
from ...planner.questions import SetQuestion
from ...planner.table import answer
from ...series.series import Series, from_terms, term_count
from ...series.substitution import substitute
from ...sets.lattice_set import LatticeSet
from ...sets.queries import generating_function
from . import Method


class _Distribution(NamedTuple):
    """How often a linear map takes each value: what to make of that, and how cells get the same."""

    matrix: Matrix
    read: Callable[[dict[Vector, int]], Series]
    by_cells: Callable[[], Series]


def _substituted_series(node: Node, source: LatticeSet) -> Series:
    """Cells give a series at once, and leave the work to its terms. So it is those that race, unless it has no cell."""

    @cache
    def by_cells() -> Series:
        return substitute(generating_function(source), node.payload)

    def with_terms() -> Series:
        term_count(by_cells())
        return by_cells()

    def polynomial(counts: dict[Vector, int]) -> Series:
        return from_terms(node.dimension, {(): {value: fmpq(n) for value, n in counts.items()}} if counts else {})

    points = prepared(node.children[0])
    if not favours_diagrams(points) or (not facts_of(points).needs_circuit and not by_cells().cells):
        return by_cells()
    payload = _Distribution(node.payload, polynomial, with_terms)
    series: Series = answer(SetQuestion("distribution", points, payload, [source]))
    return series


METHODS: dict[str, Method] = {"diagram_series": _substituted_series}

QUERIES: dict[str, Method] = {}
