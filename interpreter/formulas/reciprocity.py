"""An Ehrhart function at negative arguments, where it counts interior points up to sign."""

from __future__ import annotations

from ..polyhedra.polyhedron import Polyhedron
from ..sets import operations
from .fibres import Fibred
from .formula import Domain, Formula
from .steps.forms import coordinates
from .steps.terms import guarded


def continued(ehrhart: Formula) -> Formula:
    """The formula on Z with the same terms. From 0 on it keeps the few sums that they came from."""

    def fibred() -> list[Fibred]:
        ahead = [Fibred(n, *guarded([term], coordinates(1 + n)[:1])) for n, term in ehrhart.fibred]
        return ahead + [Fibred(0, term) for term in guarded(ehrhart.terms, (coordinates(1)[0].violation(),))]

    return Formula(Domain(operations.from_polyhedron(Polyhedron(1))), fibred, lambda: ehrhart.terms, is_whole=True)
