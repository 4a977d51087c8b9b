"""The series of a finite set under a substitution, which a decision diagram finds by a few running sums."""

from __future__ import annotations

from functools import cache

from flint import fmpq

from ...dag.node import Node
from ...linear import Vector
from ...series.series import Series, from_terms, term_count
from ...series.substitution import substitute
from ...sets import finite
from ...sets.lattice_set import LatticeSet
from ...sets.queries import generating_function
from . import Method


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

    recipe = finite.recipe_of(source)
    if not finite.favours_diagrams(recipe) or (not recipe.needs_circuit and not by_cells().cells):
        return by_cells()
    return finite.asked_of_diagram(recipe, lambda answers: answers.distribution(node.payload, polynomial), with_terms)


METHODS: dict[str, Method] = {"diagram_series": _substituted_series}

QUERIES: dict[str, Method] = {}
