"""A term in one parameter on a whole domain: a quasi-polynomial on each ray to infinity, and single values between."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from math import gcd

from flint import fmpz

from ..control import MICROSECOND, charge, checkpoint, record
from ..errors import InputError, LimitError
from ..formulas.formula import Domain, Formula, located, some_point
from ..formulas.steps.forms import Form, combination, coordinates, floor_of
from ..formulas.steps.terms import Term as OrdinaryTerm
from ..formulas.steps.terms import guarded, indicator, ring
from ..limits import MAX_EXCEPTIONS
from ..polyhedra.polyhedron import Polyhedron
from ..series.rational.sums import fraction, rational
from ..sets import operations, order
from ..sets.lattice_set import LatticeSet
from .evaluation import Evaluation, value_at, within_limit
from .expressions import Term
from .logic.floors import UndefinedError
from .numbers.classes import TABLE, Progression, Proof, ResidueClass, T, too_much_work
from .numbers.quasi import Quasi

(_T,) = coordinates(1)
_SHORT = 8  # so few negative parameters are not worth a ray of their own


def interval(low: float, high: float) -> LatticeSet:
    """The integers between two ends, which may be infinite."""
    rows = [(-sign * int(end), sign) for sign, end in ((1, low), (-1, high)) if abs(end) != math.inf]
    return operations.from_polyhedron(Polyhedron(1, tuple(rows)))


def ends(points: LatticeSet, axis: int = 0) -> tuple[float, float]:
    """The least and the greatest value of a coordinate on a set that is not empty."""
    form = [0] * (points.dimension + 1)
    found = [order.minimum(points, (*form[: axis + 1], sign, *form[axis + 2 :])) for sign in (1, -1)]
    return -math.inf if found[0] is None else found[0], math.inf if found[1] is None else -found[1]


def checked_value(term: Term, point: tuple[int, ...]) -> Fraction | float:
    """The value at a point, or an error that names the point."""
    try:
        return value_at(term, point)
    except UndefinedError as error:
        raise undefined(error.cause, point) from None


def undefined(cause: str, point: tuple[int, ...]) -> InputError:
    """The error for a point of the domain at which the term has no value."""
    return InputError(f"{cause}{located(point)}", "leave such values out of the domain")


class Ray:
    """The term where the parameter is sign · t, for t >= `start`."""

    def __init__(self, term: Term, points: LatticeSet, sign: int, least: int) -> None:
        modulus, residue = _progression(points)
        root = ResidueClass(Proof(least), modulus, sign * residue % modulus)
        outcome = within_limit(lambda: Evaluation({0: sign * T}).outcome(term, root), too_much_work)
        record(classes=root.proof.classes)
        self.sign, self.start, self._outcome, self._root = sign, root.proof.threshold, outcome, root
        ahead = interval(self.start, math.inf) if sign > 0 else interval(-math.inf, -self.start)
        for cause in outcome.unusual:
            if isinstance(cause, str) and (
                point := some_point(operations.intersection([points, ahead, self._set(cause)]))
            ):
                raise undefined(cause, point)

    @property
    def is_everywhere_finite(self) -> bool:
        """Whether it was derived on all residue classes, and is a number on each."""
        return self._root.modulus == 1 and not self._outcome.unusual

    @cached_property
    def normal(self) -> Quasi:
        """The finite values, in the normal form."""
        return self._outcome.finite.normal(self._root.progression)

    def at(self, parameter: int) -> Fraction | float | None:
        """The value of the quasi-polynomial, on the ray or before it. None where it has none."""
        t = self.sign * parameter
        for kind, places in self._outcome.indicators.items():
            if places.constituent(t):
                return None if isinstance(kind, str) else kind
        return fraction(self.normal.constituent(t)(t))

    def terms(self) -> Iterator[OrdinaryTerm]:
        """The finite values as ordinary terms."""
        t, (x, flag) = _T.times(self.sign), ring(2).gens()
        for (modulus, residue), polynomial in self.normal:
            value = sum((c * x**n for n, c in enumerate(polynomial.coeffs())), 0 * x)
            below = floor_of(t.shifted(-residue), modulus)
            if modulus == self._root.modulus:
                yield OrdinaryTerm((), (t, t), value)
            elif len(self.normal.tables[modulus]) == 1:
                yield OrdinaryTerm((combination(t.times(-1).shifted(residue), [(modulus, below)]),), (t, t), value)
            else:
                step = combination(below, [(-1, floor_of(t.shifted(-residue - 1), modulus))])
                yield OrdinaryTerm((), (t, step), value * flag)

    def infinite(self) -> list[tuple[int, LatticeSet]]:
        """Where the quasi-polynomial is each infinity."""
        return [(1 if kind > 0 else -1, self._set(kind)) for kind in self._outcome.unusual if isinstance(kind, float)]

    def _set(self, kind: float | str) -> LatticeSet:
        def members(modulus: int, residue: int) -> LatticeSet:
            return operations.image(interval(-math.inf, math.inf), ((self.sign * residue, modulus),))

        parts = []
        for where in self._outcome.unusual[kind]:
            parts.append(members(*where.progression))
            for hole in where.holes:
                parts[-1] = operations.difference(parts[-1], members(*hole))
        return operations.union(parts)


def _progression(points: LatticeSet) -> Progression:
    """A progression that holds a set."""
    rows = [cell.mapping[0] for cell in points.cover()]
    modulus = gcd(*[entry for row in rows for entry in (row[0] - rows[0][0], *row[1:])]) or 1
    return modulus, rows[0][0] % modulus


class Line:
    """The term on a domain of one parameter."""

    def __init__(self, domain: Domain, term: Term) -> None:
        self._domain, self._term, self._values = domain, term, dict[int, Fraction | float]()
        self.low, self.high = (1.0, 0.0) if domain.points.is_empty() else ends(domain.points)
        self.right = self._ray(1, max(self.low, 0), self.high)
        self.left = self._ray(-1, max(-self.high, 1), -self.low) if self.low < -_SHORT or not self.right else None
        self._gap = (1 - self.left.start if self.left else self.low, self.right.start - 1 if self.right else self.high)

    def _ray(self, sign: int, first: float, last: float) -> Ray | None:
        """A short stretch needs no ray, if none is found."""
        if first <= last:
            with suppress(*[LimitError] * (last - first < MAX_EXCEPTIONS)):
                return Ray(self._term, self._domain.points, sign, int(first))
        return None

    def _nearest(self, t: int) -> Ray | None:
        return self.left if self.left and (t < 0 or not self.right) else self.right

    def at(self, t: int) -> Fraction | float:
        """The value at a point of the domain."""
        if (ray := self._nearest(t)) and ray.sign * t >= ray.start and (value := ray.at(t)) is not None:
            return value
        if t not in self._values:
            self._values[t] = checked_value(self._term, (t,))
        return self._values[t]

    def between(self, most: int, is_falling: bool = False) -> list[int]:
        """The first points of the domain that lie on no ray, or the last ones from the greatest down."""
        inside, sign = operations.intersection([self._domain.points, interval(*self._gap)]), -1 if is_falling else 1
        return [sign * t for (t,) in order.first_points(operations.image(inside, ((0, sign),)), most)]

    def _is_exception(self, t: int) -> bool:
        checkpoint("values below the threshold")
        ray = self._nearest(t)
        return ray is None or ray.at(t) != self.at(t)

    @cached_property
    def exceptions(self) -> dict[int, Fraction | float] | None:
        """The values that the nearest ray does not give; None if too many points would have to be looked at."""
        if len(points := self.between(MAX_EXCEPTIONS + 1)) <= MAX_EXCEPTIONS:
            with suppress(_TooManyError):
                return within_limit(lambda: {t: self.at(t) for t in points if self._is_exception(t)}, _TooManyError)
        return None

    def ahead(self) -> Domain:
        """The part of the domain that lies beyond all the points between."""
        start = int(self._gap[1]) + 1
        return Domain(operations.intersection([self._domain.points, interval(start, math.inf)]), (_T.shifted(-start),))

    def _last_where(self, test: Callable[[int], bool]) -> int | None:
        """The greatest point between that passes a test. Ever more are listed, until the work reaches its limit."""

        def search() -> int | None:
            done, most = 0, 16
            while len(points := self.between(most, is_falling=True)) > done:
                for t in points[done:]:
                    charge(60 * MICROSECOND)
                    if test(t):
                        return t
                done, most = len(points), 4 * most
            return None

        return within_limit(search, self.too_many)

    def holds_between(self, test: Callable[[int], bool]) -> bool:
        """Whether a test holds at each point that lies on no ray."""
        return self._last_where(lambda t: not test(t)) is None

    def last_exception(self) -> int | None:
        """The greatest point that the nearest ray does not give, if there is one."""
        return self._last_where(self._is_exception)

    def too_many(self) -> LimitError:
        """The error for a question that needs each value below the threshold."""
        low, high = (str(fmpz(int(end))) for end in self._gap)
        return LimitError(
            f"this needs each value from {low} to {high}, where the formula is not proved to be a quasi-polynomial: "
            f"that is past the limit of {MAX_EXCEPTIONS} values, or of work",
            f"let the domain start after {high}, or {TABLE}",
        )

    def on_ray(self, ray: Ray, domain: Domain) -> Formula:
        """The quasi-polynomial of a ray, on any domain."""
        return _formula(domain, list(ray.terms()), ray.infinite())

    def formula(self) -> Formula:
        """The whole function."""
        if (exceptions := self.exceptions) is None:
            raise self.too_many()
        rays, terms, infinite = [ray for ray in (self.left, self.right) if ray], list[OrdinaryTerm](), []
        listed = operations.from_points(1, zip(exceptions))
        for ray in rays:
            side = ((-(ray.sign < 0), ray.sign),) * (len(rays) > 1)
            terms += guarded(ray.terms(), tuple(map(Form, side)))
            half = operations.difference(operations.from_polyhedron(Polyhedron(1, side)), listed)
            infinite += [(sign, operations.intersection([half, points])) for sign, points in ray.infinite()]
        for t, value in exceptions.items():
            if isinstance(value, float):
                infinite.append((1 if value > 0 else -1, operations.from_points(1, [(t,)])))
            else:
                nearest = self._nearest(t)
                given = nearest.normal.constituent(nearest.sign * t)(nearest.sign * t) if nearest else 0
                terms.append(indicator((_T.shifted(-t), _T.times(-1).shifted(t)), rational(value) - given))
        return _formula(self._domain, terms, infinite)


def _formula(domain: Domain, terms: list[OrdinaryTerm], infinite: list[tuple[int, LatticeSet]]) -> Formula:
    return Formula(domain, terms=lambda: terms, infinite=infinite)


class _TooManyError(LimitError):
    def __init__(self) -> None:
        super().__init__("too many values")
