"""The quotient of two formulas of any kinds. It is defined where its denominator, as it was given, is not 0."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from typing import Any

from flint import fmpq

from ..control import Budget, BudgetSpentError
from ..errors import InputError, LimitError, UnsupportedError
from ..linear import Vector, identity_map
from ..series.rational.sums import ONE
from ..sets import operations
from ..sets.lattice_set import LatticeSet
from . import sums
from .formula import Domain, Formula, from_terms, located, some_point
from .kind import Kind, Multiples, leader
from .pieces.quotients import Quotient, quotient_pieces
from .piecewise import Piecewise, calls_to_repay
from .signs import zeros
from .steps.forms import Form, constant, coordinates
from .steps.regions import Region
from .steps.terms import indicator
from .writing.layout import STEPS_TO_PRINT, Layout
from .writing.ratios import RatioLayout, quotient_program

_LEAST_OTHER_RANK = 10  # from here on the plain form of a kind may be far too long


class Ratio(Piecewise):
    """above / below, where neither is a ratio. It answers as a piecewise quasi-polynomial if it is one."""

    noun, rank = "a ratio", 30

    def __init__(self, domain: Domain, above: Kind, below: Kind) -> None:
        Kind.__init__(self, domain)
        self.above, self.below = above, below

    @classmethod
    def of(cls, domain: Domain, left: Kind, right: Kind) -> Ratio:
        """left / right. It has no value where either has none."""
        for side in (left, right):
            if len(side.coordinates()) > 1:
                raise side.cannot("a quotient")
        (a, b), (c, d) = _sides(domain, left), _sides(domain, right)
        if isinstance(right, Ratio):
            c, d = _times(domain, c, d), _times(domain, d, d)
        return cls(domain, _times(domain, a, d), _times(domain, b, c))

    def at(self, point: Vector) -> Fraction:
        above, below = self.above.at(point), self.below.at(point)
        if below == 0:
            raise InputError(f"division by zero: the denominator of this ratio is 0{located(point)}")
        if not isinstance(above, Fraction | int) or not isinstance(below, Fraction | int):
            raise InputError(f"a ratio divides finite numbers, and this one does not{located(point)}")
        return Fraction(above) / below

    def derive(self) -> int:
        return self.above.derive() + self.below.derive()

    def calls_before_export(self) -> int | None:
        is_exact = self._has_plain_sides and self._zeros is not None
        return calls_to_repay(self.derive()) if is_exact else None

    def plain(self) -> Formula:
        pieces = self._lowest
        if pieces is None or self._zeros is None or not all(pair.below.polynomial.is_constant() for _, pair in pieces):
            raise UnsupportedError(
                "this needs a quasi-polynomial, and this ratio is none",
                "ask it of `numerator(R)` or `denominator(R)`, or take `limit(R)`",
            )
        return from_terms(self._defined, [pair.above._replace(guard=region) for region, pair in pieces])

    def side(self, is_below: bool) -> Kind:
        if not self._has_plain_sides or self._lowest is None:
            return self.below if is_below else self.above
        terms = [pair.whole()[is_below]._replace(guard=region) for region, pair in self._lowest]
        return Piecewise(from_terms(self.domain, terms))

    def layout(self) -> Layout:
        return RatioLayout(self._defined, *self._plain_sides, self.wants_factors)

    def text(self, names: Sequence[str]) -> str:
        if self._has_plain_sides:
            return super().text(names)
        return f"({self.above.text(names)})/({self.below.text(names)})"

    def latex(self, names: Sequence[str]) -> str:
        if self._has_plain_sides:
            return super().latex(names)
        return rf"\frac{{{self.above.latex(names)}}}{{{self.below.latex(names)}}}"

    def exported(self, names: Sequence[str], format: str) -> str:
        if format == "isl":
            return Piecewise(self.plain()).exported(names, format)
        if self._has_plain_sides:
            return super().exported(names, format)
        if format == "latex":
            return self.latex(names) + "\n"
        if format == "c":
            raise UnsupportedError(
                "a ratio of such formulas has no export to C", "export `numerator(R)` and `denominator(R)`"
            )
        return quotient_program(self.above.exported(names, format), self.below.exported(names, format), names, format)

    def to_sympy(self, symbols: Sequence[Any]) -> Any:
        above, below = (self.side(is_below) for is_below in (False, True))
        above, below = (above.factored(), below.factored()) if self.wants_factors else (above, below)
        return above.to_sympy(symbols) / below.to_sympy(symbols)

    @classmethod
    def are_equal(cls, left: Kind, right: Kind) -> bool:
        """Both must also be defined at the same points."""
        if left.domain.dimension != right.domain.dimension:
            return False
        points = operations.intersection([left.domain.points, right.domain.points])
        common = Domain(points, (*left.domain.context, *right.domain.context))
        (a, b), (c, d) = _sides(left.domain, left), _sides(right.domain, right)
        for own, below in ((left, b), (right, d)):
            if not _is_zero(own.domain._replace(points=operations.difference(own.domain.points, points)), below):
                return False
        cross = _added(common, [(ONE, _times(common, a, d)), (-ONE, _times(common, c, b))])
        if not _is_zero(common, cross):
            return False
        return _is_zero(common, _added(common, [(ONE, b), (-ONE, d)])) or (
            _shares_zeros(common, b, d) and _shares_zeros(common, d, b)
        )

    @classmethod
    def combination(cls, domain: Domain, multiples: Multiples) -> Kind:
        above, below = _number(domain, 0), _number(domain, 1)
        for factor, part in multiples:
            top, bottom = _sides(domain, part)
            above = _added(domain, [(ONE, _times(domain, above, bottom)), (factor, _times(domain, top, below))])
            below = _times(domain, below, bottom)
        return Ratio(domain, above, below)

    @classmethod
    def product(cls, domain: Domain, left: Kind, right: Kind) -> Kind:
        (a, b), (c, d) = _sides(domain, left), _sides(domain, right)
        return Ratio(domain, _times(domain, a, c), _times(domain, b, d))

    @classmethod
    def limit(cls, above: Kind, below: Kind) -> Fraction | float:
        points = operations.intersection([above.domain.points, below.domain.points])
        ratio = cls.of(Domain(points, (*above.domain.context, *below.domain.context)), above, below)
        return leader([ratio.above, ratio.below]).limit(ratio.above, ratio.below)

    def composed(self, domain: Domain, arguments: Sequence[Form]) -> Kind:
        return Ratio(domain, self.above.composed(domain, arguments), self.below.composed(domain, arguments))

    def summed(self, domain: Domain, pairs: LatticeSet) -> Kind:
        """The denominator may not depend on what is summed over. Where nothing is summed, the sum is 0/1."""
        size, extra = domain.dimension, pairs.dimension - domain.dimension
        below = self.below
        if extra:
            terms = [term.lean() for term in below.plain().terms]
            if any(form.uses(size) for term in terms for form in (*term.guard, *term.forms)):
                with suppress(UnsupportedError):
                    return Piecewise(self.plain()).summed(domain, pairs)
                raise UnsupportedError(
                    "a sum whose divisor depends on what is summed over has no formula",
                    "make a table `[expr for n in 1..9]`",
                )
            images = (*coordinates(size), *[constant(size, 0)] * extra)
            below = Piecewise(from_terms(domain, [term.substituted(images, size) for term in terms]))
        inhabited = operations.image(pairs, identity_map(pairs.dimension)[:size]) if extra else pairs
        inside = Piecewise(sums.count(domain, inhabited))
        parts = [(ONE, below.summed(domain, inhabited)), (ONE, _number(domain, 1)), (-ONE, inside)]
        return Ratio(domain, self.above.summed(domain, pairs), _added(domain, parts))

    @property
    def _has_plain_sides(self) -> bool:
        """Whether both sides are piecewise quasi-polynomials that can be written as such."""
        with suppress(LimitError, UnsupportedError):
            return max(self.above.rank, self.below.rank) < _LEAST_OTHER_RANK and bool(self._plain_sides)
        return False

    @cached_property
    def _plain_sides(self) -> tuple[Formula, Formula]:
        above, below = (_restricted(self.domain, side) for side in (self.above, self.below))
        for points in (*above.infinite.values(), *below.infinite.values()):
            raise InputError(
                f"a ratio divides finite numbers, and this one does not{located(some_point(points) or ())}"
            )
        return above, below

    @cached_property
    def _zeros(self) -> LatticeSet | None:
        return zeros(self._plain_sides[1])

    @cached_property
    def _defined(self) -> Domain:
        """The domain without the zeros of the denominator, if those can be found."""
        if self._zeros is None or self._zeros.is_empty():
            return self.domain
        return self.domain._replace(points=operations.difference(self.domain.points, self._zeros))

    @cached_property
    def _lowest(self) -> list[tuple[Region, Quotient]] | None:
        with suppress(BudgetSpentError):
            return quotient_pieces(*self._plain_sides, Budget(STEPS_TO_PRINT))
        return None


def quotient(domain: Domain, left: Kind, right: Kind) -> Kind:
    """left / right. A power that is a factor of the denominator moves up, where it may cancel, as it does in a mean."""
    ratio = Ratio.of(domain, left, right)
    if (inverse := ratio.below.inverse_power()) is None:
        return ratio
    above, below = _times(domain, ratio.above, inverse), Piecewise(_times(domain, ratio.below, inverse).plain())
    with suppress(UnsupportedError):
        above = Piecewise(above.plain())
    value = below.at(point) if (point := some_point(domain.points)) else 0
    if isinstance(value, Fraction) and value:
        scale = fmpq(value.numerator, value.denominator)
        if _is_zero(domain, _added(domain, [(ONE, below), (-scale, _number(domain, 1))])):
            return _added(domain, [(1 / scale, above)])
    return Ratio(domain, above, below)


def _number(domain: Domain, value: int | fmpq) -> Kind:
    return Piecewise(from_terms(domain, [indicator((), value)]))


def _sides(domain: Domain, function: Kind) -> tuple[Kind, Kind]:
    return (function.above, function.below) if isinstance(function, Ratio) else (function, _number(domain, 1))


def _times(domain: Domain, left: Kind, right: Kind) -> Kind:
    return leader([left, right]).product(domain, left, right)


def _added(domain: Domain, multiples: Multiples) -> Kind:
    return leader(part for _, part in multiples).combination(domain, multiples)


def _restricted(domain: Domain, function: Kind) -> Formula:
    return _added(domain, [(ONE, function)]).plain()


def _is_zero(domain: Domain, function: Kind) -> bool:
    if domain.points.is_empty():
        return True
    sides = [_added(domain, [(ONE, function)]), _number(domain, 0)]
    return leader(sides).are_equal(*sides)


def _shares_zeros(domain: Domain, first: Kind, second: Kind) -> bool:
    """Whether the second function is 0 wherever the first is."""
    found = zeros(_restricted(domain, first), _restricted(domain, second))
    if found is None:
        raise UnsupportedError(
            "these ratios agree where both are defined, "
            "but lps cannot decide whether their denominators have the same zeros",
            "multiply them out: compare `numerator(R) * denominator(S)` with `numerator(S) * denominator(R)`",
        )
    return _is_zero(domain._replace(points=found), second)
