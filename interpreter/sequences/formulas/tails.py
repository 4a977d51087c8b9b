"""How a formula in one parameter ends: its series from some point on, and the limit of a quotient."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any, NamedTuple

from flint import acb, arb, arb_poly, ctx, fmpq_poly

from ...cells.geometry import cell_rays
from ...control import checkpoint
from ...errors import InputError, UnsupportedError
from ...formulas.formula import Domain, Formula, from_terms
from ...formulas.generating import series_of
from ...formulas.steps.terms import far_out
from ...limits import MAX_ORDER
from ...polyhedra.polyhedron import Polyhedron
from ...series.rational.sums import fraction
from ...series.simplification import simplify
from ...sets import operations
from ...sets.lattice_set import LatticeSet
from ...sets.sizes import with_true_rays
from ..series.fractions import Rational
from ..series.short import as_rational
from .generating import function_of
from .values import Summands

_PRECISION = 256  # bits; roots whose moduli agree so far are taken for a tie, and the limit is refused
_REMEDY = "a far quotient comes close, as in `decimal(F(1000) / G(1000), 10)`"


def _upwards(domain: Domain) -> LatticeSet:
    points = operations.intersection([domain.points, operations.from_polyhedron(Polyhedron(1, ((0, 1),)))])
    if points.count() is not None:
        raise InputError("the domain of this formula must have no upper bound")
    return points


def short_tail(formula: Formula) -> Rational | None:
    """The series of a piecewise quasi-polynomial from 0 on, from its sums, if that is one short fraction."""
    series = simplify(series_of(Formula(Domain(_upwards(formula.domain)), lambda: formula.fibred)))
    exponents = [abs(p[0]) for below, above in series.terms.items() for p in (*above, *dict(below))]
    return as_rational(series, 1) if len(series.terms) <= 1 and max(exponents, default=0) <= MAX_ORDER else None


def tail(summands: Summands, domain: Domain) -> Rational:
    """A series whose coefficients end by being the values, with 0 outside the domain. Thresholds play no part."""
    points = _upwards(domain)
    cells = {
        cell: weight for cell, weight in with_true_rays(points.cells()).items() if cell.variables and cell_rays(cell)
    }
    free = Domain(points)
    return function_of(1, {factors: from_terms(free, far_out(part.terms)) for factors, part in summands.items()}, cells)


class _Pole(NamedTuple):
    """An inverse root of an irreducible factor of a denominator."""

    size: arb
    factor: fmpq_poly
    order: int


def _roots(polynomial: Any) -> list[acb]:
    return [root for root, _ in polynomial.complex_roots()]


def _poles(below: fmpq_poly) -> list[_Pole]:
    found = []
    for factor, order in below.factor()[1]:
        checkpoint()
        found += [_Pole(1 / abs(root), factor, order) for root in _roots(factor)]
    return found


def _leader(poles: list[_Pole]) -> _Pole | None:
    """The pole that outgrows all others. Of equal moduli, a root and its negative are recognised."""
    largest = max(poles, key=lambda pole: pole.size.mid())
    tied = [pole for pole in poles if not pole.size < largest.size]
    mirrored = largest.factor(fmpq_poly([0, -1]))
    is_exact = all(pole.factor in (largest.factor, mirrored, -mirrored) for pole in tied)
    highest = [pole for pole in tied if pole.order == max(pole.order for pole in tied)]
    return highest[0] if len(highest) == 1 and (len(tied) == 1 or (is_exact and largest.factor.degree() == 1)) else None


def limit(above: Rational, below: Rational) -> Fraction | float:
    """The limit of the quotient of the coefficients, where one pole of the two series outgrows all others."""
    if below.is_polynomial:
        raise InputError("the second formula ends by being 0, so the quotient has no limit")
    (p, q), (r, s) = above.polynomials, below.polynomials
    with ctx.workprec(_PRECISION):
        own, whole = _leader(_poles(s)), _leader(_poles(q * s // q.gcd(s)))
        if own is None:
            raise UnsupportedError("no single power outgrows the others in the second formula", _REMEDY)
        if all(pole.size < own.size or (pole.factor == own.factor and pole.order < own.order) for pole in _poles(q)):
            return Fraction(0)
    if whole is None:
        raise UnsupportedError("no single power outgrows the others in these formulas", _REMEDY)
    if whole.factor == own.factor and whole.order == own.order:
        shift, common = above.shift[0] - below.shift[0], q.gcd(s)
        top = (p * (s // common)).left_shift(max(shift, 0)) % own.factor
        bottom = (r * (q // common)).left_shift(max(-shift, 0)) % own.factor
        if top * bottom.leading_coefficient() != bottom * top.leading_coefficient():
            raise UnsupportedError("this limit is not a rational number", _REMEDY)
        return fraction(top.leading_coefficient() / bottom.leading_coefficient())
    signs = [_final_sign(series, pole) for series, pole in ((above, whole), (below, own))]
    if 0 in signs:
        raise UnsupportedError("one of these formulas changes its sign for ever", _REMEDY)
    return signs[0] * signs[1] * math.inf


def _final_sign(series: Rational, pole: _Pole) -> int:
    """The sign of the far coefficients, and 0 unless the leading pole is positive."""
    above, below = series.polynomials
    for _ in range(pole.order):
        below = below.derivative()
    with ctx.workprec(_PRECISION + 2 * below.numer().height_bits()):
        root = min(_roots(pole.factor), key=lambda root: abs(root).mid()).real
        value = (-1) ** pole.order * arb_poly(above.coeffs())(root) * arb_poly(below.coeffs())(root)
        return 0 if not root > 0 else 1 if value > 0 else -1 if value < 0 else 0
