"""The Ehrhart function t -> count(t·P): the formula of a polytope whose facets all move with t.

The same bases are the vertices for every t >= 1, so no term has a guard, and the terms make sense for every integer.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from ..control import record
from ..kernel.cones.moving_cones import MovingVertex
from ..kernel.linear_programs.bases import vertex_bases
from ..linear import Vector
from ..polyhedra.polyhedron import Polyhedron
from ..series.ehrhart_series import dilates_of
from ..series.rational.directions import generic_form
from ..series.rational.sums import ONE as UNIT
from ..sets import operations
from .cones import ONE, generators_of, vertex_terms, vertices_of
from .fibres import Fibred
from .formula import Domain, Formula, combination, composition, from_terms, product
from .growth import Tail
from .steps.forms import Form, coordinates, floor_of, floors_in, remainder
from .steps.regions import Lifting
from .steps.terms import Term, indicator

(_T,) = coordinates(1)


class QuasiPolynomial(Formula):
    """The function that counts the lattice points of t·P for every t >= 1.

    At t = stride · s it is `reduced` at s, and at every other t it is 0. For t < 0 it counts the interior, up to sign.
    """

    def __init__(self, polytope: Polyhedron) -> None:
        domain = Domain(operations.from_polyhedron(Polyhedron(1, (_T.row,))))
        dilates = dilates_of(polytope)
        self.stride = dilates.stride if dilates else 1
        self.degree = dilates.shape.dimension if dilates else -1
        if dilates and dilates.shape.dimension:
            shape = dilates.shape
            self.reduced = Formula(domain, lambda: self._multiples(shape), lambda: _terms(shape))
        else:
            self.reduced = from_terms(domain, [indicator((), int(dilates is not None))])
        whole = self.reduced
        if self.stride > 1:
            quotient = floor_of(_T, self.stride)
            divisible = indicator([remainder(*floors_in([quotient])).times(-1)])
            whole = product(domain, from_terms(domain, [divisible]), composition(domain, whole, [quotient]))
        super().__init__(domain, lambda: whole.fibred, lambda: whole.terms, is_whole=True)
        record(terms=len(self.reduced.terms))

    @cached_property
    def tail(self) -> Tail:
        """The growth of the reduced function."""
        return Tail(self.reduced)

    @property
    def period(self) -> int:
        """The least period. No prime of the stride can go, since the function vanishes exactly off its multiples."""
        return self.stride * self.tail.period

    def on_all_integers(self) -> Formula:
        """The formula on Z that has the values of this function, at negative t too."""
        integers = Domain(operations.from_polyhedron(Polyhedron(1)))
        return Formula(integers, terms=lambda: self.terms, is_whole=True)

    def is_same(self, other: QuasiPolynomial) -> bool:
        """Whether two Ehrhart functions agree at every integer."""
        if (self.stride, self.degree) != (other.stride, other.degree):
            return False
        return Tail(combination(self.domain, [(UNIT, self.reduced), (-UNIT, other.reduced)])).is_zero

    def _multiples(self, shape: Polyhedron) -> list[Fibred]:
        """The cone over the polytope. With an open side it is empty at 0, where the function need not vanish."""
        guard = [Form((0, *row)) for row in shape.inequalities] + [Form((-1, *row)) for row in shape.strict]
        cone = Fibred(shape.dimension, indicator(guard))
        return [cone, Fibred(0, indicator([_T, _T.times(-1)], self.reduced.terms.at((0,))))] if shape.strict else [cone]


def _terms(shape: Polyhedron) -> Iterator[Term]:
    """The terms of a full-dimensional polytope whose open sides are moved inwards by an infinitely small δ."""
    rows = [(0, row[0], 0, *row[1:]) for row in shape.inequalities] + [
        (0, row[0], -1, *row[1:]) for row in shape.strict
    ]
    # By Hadamard's bound on the minors, 1 / large acts as δ does.
    large = (len(rows) * max(sum(map(abs, row)) for row in rows)) ** (shape.dimension + 1) if shape.strict else 1
    bases = list(vertex_bases(shape.dimension, [(row[1] * large + row[2], *row[3:]) for row in rows]))
    vertices: list[MovingVertex] = [
        ((), index, [(sign, steps, tuple([_in_t(bound, index) for bound in bounds])) for sign, steps, bounds in cones])
        for _, index, cones in vertices_of(2, shape.dimension, rows, bases, tuple(range(len(rows))))
    ]
    return vertex_terms(Lifting(1, ()), vertices, generic_form(shape.dimension, generators_of(vertices)), ONE)


def _in_t(bound: Vector, index: int) -> Vector:
    """A bound in t and δ as one in t. Where δ moves it, that decides whether a whole number is reached or passed."""
    rounding, slope, drift = bound
    return (index - (drift < 0) if drift else rounding, slope)
