"""The Ehrhart function t -> count(t·P): the formula of a polytope whose facets all move with t.

It is read off the Ehrhart series where that is one short fraction, and else it is a sum over the cones at the vertices.
The same bases are the vertices for every t >= 1, so no term has a guard, and the terms make sense for every integer.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, cached_property, partial

from flint import fmpq, fmpq_poly

from ..control import MILLISECOND, Budget, BudgetSpentError, charge, record
from ..errors import LimitError
from ..kernel.cones.moving_cones import MovingVertex
from ..kernel.linear_programs.bases import vertex_bases
from ..limits import MAX_FORMULA_TERMS
from ..linear import Vector, identity
from ..polyhedra.geometry.frames import frame_of
from ..polyhedra.polyhedron import Polyhedron
from ..race import Steady, UnsuitedError, counted, priced, race
from ..series.ehrhart_series import dilates_of
from ..series.graded_cones import ehrhart_fraction
from ..series.rational.directions import generic_form
from ..series.rational.sums import ONE as UNIT
from ..sets import operations
from .cones import ONE, generators_of, vertex_terms, vertices_of
from .counts.interpolation import ehrhart_values
from .counts.rational import waves_of_fraction
from .fibres import Fibred
from .formula import Domain, Formula, combination, composition, from_terms, product
from .growth import Tail
from .periodic import wave_terms
from .steps.forms import Form, coordinates, floor_of, floors_in, remainder
from .steps.regions import Lifting
from .steps.terms import Term, Terms, indicator, too_large
from .waves import Waves

(_T,) = coordinates(1)

_SERIES = "Ehrhart series: its denominator has a small degree"
_CONES = "cones at the vertices: they are few"
_COUNTS = "interpolation: degree and period are bounded, and the values are cheap"
_GRACE = 20 * MILLISECOND  # a series that ends so soon has no rival
_FIRST_ROUND = 3 * MILLISECOND
_STEPS_PER_ENTRY = 300  # of the inequalities, for each vertex
_FAVOUR = 3  # how many times more steps the series gets than a rival
_PRICE_OF_CONES = 3  # they start over in each round, while the counts are kept


class QuasiPolynomial(Formula):
    """The function that counts the lattice points of t·P for every t >= 1.

    At t = stride · s it is `reduced` at s, and at every other t it is 0. For t < 0 it counts the interior, up to sign.
    """

    def __init__(self, polytope: Polyhedron, count: Callable[[Polyhedron], int] | None = None) -> None:
        """`count` gives the number of points of a polytope by the best method there is."""
        domain = Domain(operations.from_polyhedron(Polyhedron(1, (_T.row,))))
        dilates = dilates_of(polytope)
        self.stride = dilates.stride if dilates else 1
        self.degree = dilates.shape.dimension if dilates else -1
        self._shape = dilates.shape if dilates and self.degree else None
        self.waves: Waves | None = None  # of the reduced function, unless that comes from the cones
        if (shape := self._shape) is None:
            self.reduced = from_terms(domain, [indicator((), int(dilates is not None))])
        else:
            found = _derived(polytope, shape, count if self.stride == 1 else None)
            self.waves = found if isinstance(found, Waves) else None
            terms = list(wave_terms(found)) if isinstance(found, Waves) else found
            is_polynomial = self.waves is not None and self.waves.period == 1
            self.reduced = Formula(domain, None if is_polynomial else lambda: self._multiples(shape), lambda: terms)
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
        return self.stride * (self.waves.period if self.waves else self.tail.period)

    def constituent(self, t: int) -> fmpq_poly:
        """The polynomial that the function equals on the residue class of t."""
        part = None if t % self.stride else (self.waves or self.tail).constituent(t // self.stride)
        return fmpq_poly() if part is None else part(fmpq_poly([0, fmpq(1, self.stride)]))

    def by_cones(self, steps: int) -> Terms | None:
        """The reduced function as a sum over its cones; None if those take more steps."""
        if self.waves is None or (shape := self._shape) is None:
            return self.reduced.terms
        with suppress(BudgetSpentError, LimitError):
            return counted(lambda: Terms(1, self.domain.context, _terms(shape)), 0)(Budget(steps))
        return None

    def on_all_integers(self) -> Formula:
        """The formula on Z that has the values of this function, at negative t too."""
        integers = Domain(operations.from_polyhedron(Polyhedron(1)))
        return Formula(integers, terms=lambda: self.terms, is_whole=True)

    def is_same(self, other: QuasiPolynomial) -> bool:
        """Whether two Ehrhart functions agree at every integer."""
        if (self.stride, self.degree) != (other.stride, other.degree):
            return False
        if self.waves and other.waves:
            return self.waves.tables == other.waves.tables
        return Tail(combination(self.domain, [(UNIT, self.reduced), (-UNIT, other.reduced)])).is_zero

    def _multiples(self, shape: Polyhedron) -> list[Fibred]:
        """The cone over the polytope. With an open side it is empty at 0, where the function need not vanish."""
        guard = [Form((0, *row)) for row in shape.inequalities] + [Form((-1, *row)) for row in shape.strict]
        cone = Fibred(shape.dimension, indicator(guard))
        return [cone, Fibred(0, indicator([_T, _T.times(-1)], self.reduced.terms.at((0,))))] if shape.strict else [cone]


def _derived(polytope: Polyhedron, shape: Polyhedron, count: Callable[[Polyhedron], int] | None) -> Waves | list[Term]:
    """The reduced function from its series, from counts or from its cones, whichever comes first."""
    frame = frame_of(polytope)
    assert frame is not None

    def by_series() -> Waves | list[Term]:
        fraction = ehrhart_fraction(frame._replace(basis=identity(shape.dimension + 1)))
        if fraction is None:
            raise UnsuitedError
        return waves_of_fraction(*fraction)

    def by_cones() -> Waves | list[Term]:
        try:
            return list(_terms(shape))
        except LimitError as error:
            if "terms" not in error.cause:
                raise
            raise UnsuitedError from None

    rivals = {_CONES: priced(counted(by_cones, 0), _PRICE_OF_CONES)}
    if count is not None:
        values = partial(ehrhart_values, polytope, cache(count))
        rivals[_COUNTS] = counted(lambda: waves_of_fraction(*values().fraction()), 0)
    try:
        return race(rivals, _FIRST_ROUND, Steady(_SERIES, counted(by_series, _GRACE), head_start=0, share=_FAVOUR), 2)
    except UnsuitedError:
        return list(_terms(shape))


def _terms(shape: Polyhedron) -> Iterator[Term]:
    """The terms of a full-dimensional polytope whose open sides are moved inwards by an infinitely small δ."""
    rows = [(0, row[0], 0, *row[1:]) for row in shape.inequalities] + [
        (0, row[0], -1, *row[1:]) for row in shape.strict
    ]
    # By Hadamard's bound on the minors, 1 / large acts as δ does.
    large = (len(rows) * max(sum(map(abs, row)) for row in rows)) ** (shape.dimension + 1) if shape.strict else 1
    bases: list[Vector] = []
    for basis in vertex_bases(shape.dimension, [(row[1] * large + row[2], *row[3:]) for row in rows]):
        charge(_STEPS_PER_ENTRY * shape.dimension * len(rows))  # in advance, for its cones too
        bases.append(basis)
        if len(bases) > MAX_FORMULA_TERMS:
            raise too_large()
    vertices: list[MovingVertex] = [
        ((), index, [(sign, steps, tuple([_in_t(bound, index) for bound in bounds])) for sign, steps, bounds in cones])
        for _, index, cones in vertices_of(2, shape.dimension, rows, bases, tuple(range(len(rows))))
    ]
    return vertex_terms(Lifting(1, ()), vertices, generic_form(shape.dimension, generators_of(vertices)), ONE)


def _in_t(bound: Vector, index: int) -> Vector:
    """A bound in t and δ as one in t. Where δ moves it, that decides whether a whole number is reached or passed."""
    rounding, slope, drift = bound
    return (index - (drift < 0) if drift else rounding, slope)
