"""The lexicographically least point of a set that moves with parameters, which is given as a set of pairs (p, x).

Its coordinates are linear in the parameters and their floors on each of some regions. Where those regions are too
many to find, the formula cannot be written down, but each of its values is still an integer program.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property

from ..control import MILLISECOND, Budget, BudgetSpentError, afresh, record
from ..errors import InputError, LimitError
from ..formulas import sums
from ..formulas.formula import Domain, Formula, located
from ..formulas.kind import Kind
from ..formulas.pieces.chambers import multiplied_out
from ..formulas.piecewise import Piecewise
from ..formulas.steps.forms import Form, coordinates
from ..formulas.steps.regions import lattice_point
from ..formulas.steps.terms import Term, ring
from ..linear import Vector, identity_map, scaled, unit
from ..race import counted
from ..sets import operations, order
from ..sets.lattice_set import LatticeSet
from . import boolean
from .cases import Case, grouped
from .description import regions_of
from .optima import least_values
from .points import PointFormula
from .simplex import Piece

_STEPS = 3000 * MILLISECOND
_NAME = "parametric integer programs: the coefficients are small"


def least_pieces(domain: Domain, pairs: LatticeSet, steps: int = _STEPS) -> list[Piece] | None:
    """The least x for the p of a domain, on disjoint regions; None if the steps are not enough to find them."""
    size, total = domain.dimension, pairs.dimension

    def find() -> list[Piece]:
        allowed = operations.preimage(domain.points, total, identity_map(total)[:size])
        regions = boolean.intersection(regions_of(allowed), regions_of(pairs))
        return least_values(size, total, regions, coordinates(total)[size:])

    try:
        with afresh():
            found = counted(find, 0)(Budget(steps))
    except BudgetSpentError:
        return None
    record(_NAME, pieces=len(found))
    return found


def _terms(pieces: list[Piece], axis: int) -> Iterator[Term]:
    return (_as_term(values[axis])._replace(guard=region) for region, values in pieces if len(values) > axis)


def least_value(domain: Domain, pairs: LatticeSet) -> Formula:
    """As `sums.least`, but with terms of degree 1 where they can be found."""
    general = sums.least(domain, pairs)

    if (pieces := least_pieces(domain, pairs, _STEPS // 10)) is None:
        return general
    return Formula(domain, None, lambda: _terms(pieces, 0), general.infinite.items(), is_whole=True)


class LeastPoint(PointFormula):
    """The least x for each p, times a sign. There is some x for each p of the domain."""

    def __init__(self, domain: Domain, pairs: LatticeSet, sign: int) -> None:
        super().__init__(domain, [_Coordinate(self, domain, k) for k in range(pairs.dimension - domain.dimension)])
        self._pairs, self._sign = pairs, sign

    @cached_property
    def pieces(self) -> list[Piece] | None:
        """The regions with their points, if the budget finds them."""
        found = least_pieces(self.domain, self._pairs)
        for region, values in found or ():
            if len(values) < len(self.coordinates()):
                raise _endless(lattice_point(self.domain.dimension, region))
        return found and [Piece(region, tuple([v.times(self._sign) for v in values])) for region, values in found]

    def derive(self) -> int:
        return len(self.pieces or ())

    def at(self, point: Vector) -> Vector:
        lifted = (1, *point)
        for region, values in self.pieces or ():
            if all(form.at(lifted) >= 0 for form in region):
                return tuple([value.at(lifted) for value in values])
        size = len(self.coordinates())
        mapping = (*[unit(size + 1, 0, entry) for entry in point], *identity_map(size))
        if (found := order.least_point(operations.preimage(self._pairs, size, mapping))) is None:
            raise _endless(point)
        return scaled(self._sign, found)


def _endless(point: Vector) -> InputError:
    return InputError(
        f"every point of this set has a better one{located(point)}", "bound the set, or leave those parameters out"
    )


def point_formula(domain: Domain, parts: Sequence[Kind]) -> PointFormula:
    """The formula with these coordinates. If they belong to one least point, its pieces are their cases."""
    own = [part for part in parts if isinstance(part, _Coordinate)]
    if len(own) == len(parts) and len({part.whole for part in own}) == 1 and own[0].whole.pieces is not None:
        return _Coordinates(domain, own)
    return PointFormula(domain, parts)


class _Coordinates(PointFormula):
    def __init__(self, domain: Domain, parts: Sequence[_Coordinate]) -> None:
        super().__init__(domain, parts)
        self._pieces, self._axes = parts[0].whole.pieces or [], [part.axis for part in parts]

    def find_cases(self, budget: Budget) -> list[Case]:
        size = self.domain.dimension
        found = [
            Case([region], tuple([multiplied_out(size, [_as_term(values[k])], Budget()) for k in self._axes]))
            for region, values in self._pieces
        ]
        try:
            return grouped(size, found, budget)
        except BudgetSpentError:
            return found


def _as_term(value: Form) -> Term:
    return Term((), (value,), ring(1).gen(0))


class _Coordinate(Piecewise):
    """One coordinate of a least point."""

    def __init__(self, whole: LeastPoint, domain: Domain, axis: int) -> None:
        Kind.__init__(self, domain)
        self.whole, self.axis = whole, axis

    def at(self, point: Vector) -> Fraction:
        return Fraction(self.whole.at(point)[self.axis])

    def derive(self) -> int:
        return self.whole.derive()

    def calls_before_export(self) -> int | None:
        return None

    def text(self, names: Sequence[str]) -> str:
        return "too many cases to write ..." if self.whole.pieces is None else super().text(names)

    def plain(self) -> Formula:
        return self._formula

    @cached_property
    def _formula(self) -> Formula:
        if (pieces := self.whole.pieces) is None:
            raise LimitError(
                "this point has too many cases to write down", "call the formula for single values, as in `F(10)`"
            )
        return Formula(self.domain, terms=lambda: _terms(pieces, self.axis), is_whole=True)
