"""Bisects a region for a polynomial in the parameters and their floors, to find its sign or its least value.

It cuts only along the linear forms and remainders in which the polynomial is not linear, until bounds decide a part or
the polynomial has become linear on it. That takes few steps if there is one such form. It gives up on a long curve.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from heapq import heappop, heappush
from itertools import groupby
from math import inf, lcm, prod
from typing import Literal, NamedTuple

from flint import fmpq, fmpq_mpoly

from ..cells.cell import Cell
from ..cells.normal_form import Span, spans
from ..formulas.pieces.residues import in_remainders
from ..formulas.steps.forms import Form, combination, constant, coordinates, remainder
from ..formulas.steps.regions import Lifting, Region, tidied
from ..formulas.steps.terms import Term, linear
from ..linear import (
    Matrix,
    identity,
    integer_kernel,
    reducing_transform,
    transposed,
    unimodular_inverse,
)
from . import boolean
from .enclosures import Enclosure
from .hulls import lowest
from .slices import values_on_range

Relation = Literal[">=", ">", "=="]

_MANY_OPEN = 16  # parts at one depth, which show a curve
_MOST_ALONG_A_CURVE = 2500  # parts that a curve may be expected to take
_FEW_FLOORS = 3  # with more, the remainders of one parameter are not bisected, and its values are tried instead
_MOST_SCANNED = 1 << 14
_MOST_FUSED = 500
_MOST_FOR_A_MINIMUM = 2000
_MOST_PARTS = 50_000


class _Part(NamedTuple):
    region: Region
    box: list[Span]  # around the atoms


class Bisection:
    """A polynomial with whole coefficients in atoms: a basis of the linear forms, and the remainders of the floors."""

    def __init__(self, dimension: int, term: Term, relation: Relation) -> None:
        self._dimension, self._is_equation = dimension, relation == "=="
        self._term, self._is_strict = term, relation == ">"
        self._floors, polynomial = in_remainders(dimension, term)
        basis = _basis(dimension, polynomial)
        padding = (0,) * len(self._floors)
        images = [linear((0, *row, *padding)) for row in unimodular_inverse(basis)] if dimension else []
        polynomial = polynomial.compose(*images, *polynomial.context().gens()[dimension:]) if dimension else polynomial
        self._scale = lcm(*[int(factor.q) for factor in polynomial.coeffs()])
        self._polynomial = polynomial * self._scale - int(relation == ">")
        self._atoms = [*[Form((0, *row)) for row in basis], *map(remainder, self._floors)]

    def regions(self, region: Region) -> list[Region] | None:
        """The parts of a region on which the comparison holds; None if they would be too many."""
        if self._polynomial.total_degree() <= 1:
            return self._linear(region, self._polynomial)
        found, level, done = list[Region](), [self._whole(region)], 0
        while level:
            following: list[_Part] = []
            widest: int | float = 0
            for part in level:
                settled, width = self._step(part, following)
                found, widest = found + settled, max(widest, width)
            done += len(level)
            is_long = len(following) > _MANY_OPEN and len(following) * widest > _MOST_ALONG_A_CURVE
            if done > _MOST_PARTS or (is_long and self._is_curve):
                return None
            level = following
        return boolean.fused(self._dimension, found) if len(found) <= _MOST_FUSED else found

    def least(self, region: Region, known: fmpq | None) -> tuple[bool, fmpq | None]:
        """Whether a search from the lowest bound ends, and the lesser of a known value and the least on a region."""
        best = None if known is None else known * self._scale
        pending, done = [(False, fmpq(0), 0, self._whole(region))], 0
        while pending:
            is_bounded, bound, _, part = heappop(pending)
            if is_bounded and best is not None and bound >= best:
                break
            if (measured := self._measured(part)) is None:
                continue
            polynomial = self._on(measured[0])
            if polynomial.total_degree() <= 1:
                if isinstance(value := lowest(part.region, self._form(polynomial)), float):
                    return False, None
                best = fmpq(value) if best is None else min(best, fmpq(value))
                continue
            enclosure = Enclosure(polynomial, measured[0])
            if (low := enclosure.bounds()[0]) is None or done > _MOST_FOR_A_MINIMUM:
                return False, None
            for half in self._halves(part, *self._side(enclosure.worst_side(), polynomial, *measured), measured[0]):
                heappush(pending, (True, fmpq(low.ceil()), -(done := done + 1), half))
        return True, None if best is None else best / self._scale

    def _whole(self, region: Region) -> _Part:
        return _Part(region, [(-inf, inf)] * self._dimension + [(0, floor.divisor - 1) for floor in self._floors])

    def _on(self, box: list[Span]) -> fmpq_mpoly:
        """The polynomial with the values of the atoms that a box fixes."""
        return self._polynomial.subs({axis: int(low) for axis, (low, high) in enumerate(box) if low == high})

    @cached_property
    def _is_curve(self) -> bool:
        """Whether the polynomial reads more than one linear form, so that its sign may change along a whole line."""
        return sum(degree > 0 for degree in self._polynomial.degrees()[: self._dimension]) > 1

    def _step(self, part: _Part, following: list[_Part]) -> tuple[list[Region], int | float]:
        """Settles a part, or adds its two halves to a list. Returns where the comparison holds, and the width left."""
        if (measured := self._measured(part)) is None:
            return [], 0
        box, numerators = measured
        polynomial = self._on(box)
        if polynomial.total_degree() <= 1:
            return self._linear(part.region, polynomial), 0
        enclosure = Enclosure(polynomial, box)
        low, high = enclosure.bounds()
        if (high is not None and high < 0) or (self._is_equation and low is not None and low > 0):
            return [], 0
        if not self._is_equation and low is not None and low > -1:
            return self._linear(part.region, polynomial * 0), 0
        axis = enclosure.worst_side()
        if axis >= self._dimension == 1 and _width(box[0]) <= _MOST_SCANNED and len(self._floors) > _FEW_FLOORS:
            return self._scanned(part.region, int(box[0][0]), int(box[0][1])), 0
        axis, form, side = self._side(axis, polynomial, box, numerators)
        following += self._halves(part, axis, form, side, box)
        return [], _width(side) // 2 if _width(side) < inf else inf

    def _side(
        self, axis: int, polynomial: fmpq_mpoly, box: list[Span], numerators: list[Span]
    ) -> tuple[int, Form, Span]:
        """What to cut for an atom, with its range. A short range of a numerator settles all remainders sooner."""
        if axis >= self._dimension == 1 and _width(box[0]) < inf and len(self._floors) > _FEW_FLOORS:
            axis = 0
        if axis >= self._dimension:
            rests = zip(polynomial.degrees()[self._dimension :], box[self._dimension :], strict=True)
            own = numerators[axis - self._dimension]
            if _width(own) < prod(_width(rest) for degree, rest in rests if degree > 0):
                return -1, self._floors[axis - self._dimension].numerator, own
        return axis, self._atoms[axis], box[axis]

    def _halves(self, part: _Part, axis: int, form: Form, side: Span, box: list[Span]) -> list[_Part]:
        cut = _cut(side)
        halves = ((form.times(-1).shifted(cut), (side[0], cut)), (form.shifted(-cut - 1), (cut + 1, side[1])))
        return [
            _Part(region, [half if k == axis else old for k, old in enumerate(box)])
            for wall, half in halves
            if (region := tidied([*part.region, wall])) is not None
        ]

    def _scanned(self, region: Region, first: int, last: int) -> list[Region]:
        """The runs of one parameter on which the comparison holds, from its value at each point."""
        values = values_on_range(self._term, first, last)
        passes = [value == 0 if self._is_equation else value > 0 if self._is_strict else value >= 0 for value in values]
        (axis,), found, start = coordinates(1), [], first
        rest = [form for form in region if form.floors]
        for holds, run in groupby(passes):
            end = start + len(list(run))
            if holds and (part := tidied([*rest, axis.shifted(-start), axis.violation().shifted(end)])) is not None:
                found.append(part)
            start = end
        return [part for part in found if not rest or boolean.is_inhabited(part)]

    def _measured(self, part: _Part) -> tuple[list[Span], list[Span]] | None:
        """The box as linear programs narrow it, and the ranges of the floors' numerators. None if the part is empty."""
        forms = [*self._atoms[: self._dimension], *[floor.numerator for floor in self._floors]]
        lifting = Lifting(self._dimension, (*part.region, *forms))
        rows = lifting.rows(part.region)
        if not boolean.is_solvable(lifting.variables, rows):
            return None
        found = spans(Cell(lifting.variables, rows, ()), list(map(lifting.row, forms)))
        box, numerators = found[: self._dimension], found[self._dimension :]
        if all(low == high for low, high in box):  # then also a floor within a floor is known
            point = (1, *[int(x) for x in _solution(self._atoms[: self._dimension], [low for low, _ in box])])
            numerators = [(value := floor.numerator.at(point), value) for floor in self._floors]
        for floor, (low, high), old in zip(self._floors, numerators, part.box[self._dimension :], strict=True):
            is_short = isinstance(low, int) and isinstance(high, int) and low // floor.divisor == high // floor.divisor
            box.append((max(old[0], low % floor.divisor), min(old[1], high % floor.divisor)) if is_short else old)
        return box, numerators

    def _linear(self, region: Region, polynomial: fmpq_mpoly) -> list[Region]:
        """The part of a region on which a polynomial of degree at most 1 passes the comparison."""
        form = self._form(polynomial)
        part = boolean.lean([*region, form, *[form.times(-1)] * self._is_equation])
        return [] if part is None or not boolean.is_inhabited(part) else [part]

    def _form(self, polynomial: fmpq_mpoly) -> Form:
        form = constant(self._dimension, 0)
        for powers, factor in polynomial.terms():
            atom = self._atoms[powers.index(1)] if any(powers) else constant(self._dimension, 1)
            form = combination(form, [(int(factor.p), atom)])
        return form


def _solution(forms: Sequence[Form], values: Sequence[int | float]) -> list[int | float]:
    inverse = unimodular_inverse([form.row[1:] for form in forms])
    return [sum(entry * value for entry, value in zip(row, values, strict=True)) for row in inverse]


def _basis(dimension: int, polynomial: fmpq_mpoly) -> Matrix:
    """A basis of the linear forms, as few of which as possible occur in the monomials of degree 2 or more.

    The others are dual to the directions along which the derivative of the polynomial is constant.
    """
    if polynomial.total_degree() <= 1 or dimension < 2:
        return identity(dimension)
    whole = polynomial * lcm(*[int(factor.q) for factor in polynomial.coeffs()])
    slopes = [whole.derivative(axis).to_dict() for axis in range(dimension)]
    monomials = sorted({powers for slope in slopes for powers in slope if any(powers)})
    flat = integer_kernel([[int(slope[m].p) if m in slope else 0 for slope in slopes] for m in monomials], dimension)
    if all(sum(map(abs, direction)) == 1 for direction in flat):
        return identity(dimension)
    return reducing_transform(transposed(flat, dimension))


def _width(side: Span) -> int | float:
    return inf if -inf in side or inf in side else side[1] - side[0] + 1


def _cut(side: Span) -> int:
    """The last value of the lower half. A half-line is cut at twice its distance from 0."""
    low, high = side
    if isinstance(low, int):
        return (low + high) // 2 if isinstance(high, int) else low + abs(low) + 1
    return high - abs(high) - 2 if isinstance(high, int) else -1
