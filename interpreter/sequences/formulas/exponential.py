"""The kind of formula that is a sum of piecewise quasi-polynomials times powers and coefficients of series."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

from flint import fmpq

from ...control import record
from ...errors import UnsupportedError
from ...formulas import formula, sums
from ...formulas.formula import Domain, Formula, some_point
from ...formulas.kind import Kind, Multiples
from ...formulas.piecewise import Piecewise
from ...formulas.steps.forms import Form, coordinates, substituted
from ...formulas.steps.terms import Term, indicator
from ...linear import Vector
from ...polyhedra.polyhedron import Polyhedron
from ...series.series import Series
from ...sets import operations, order
from ...sets.lattice_set import LatticeSet
from ...sets.sizes import rays, with_true_rays
from ..series import roots
from ..series.fractions import Rational
from ..series.short import shortened
from . import generating, tails, values, writing
from .factors import Coefficient, Factors, power
from .layout import Layout, by_terms, layouts
from .remainders import fractional_parts
from .sums import summed
from .values import Summands

_PLAIN = Factors()


class Exponential(Piecewise):
    """Σ factors · formula. What only a piecewise quasi-polynomial has is found if the series shows it to be one."""

    noun = "a formula with powers or a recurrence"
    rank = 20

    def __init__(self, domain: Domain, summands: Summands) -> None:
        Kind.__init__(self, domain)
        self.summands = summands

    @cached_property
    def series(self) -> Rational:
        """Σ self(p) x^p, for a domain that is bounded below."""
        if not self._is_bounded_below():
            raise UnsupportedError(f"{self.noun} has a series only on a domain that is bounded below")
        return generating.function_of(self.domain.dimension, self.summands, with_true_rays(self.domain.points.cells()))

    def _is_bounded_below(self) -> bool:
        return all(min(ray, default=0) >= 0 for piece in self.domain.points.cover() for ray in rays(piece))

    def at(self, point: Vector) -> Fraction:
        return values.exact(values.value_at(self.summands, point))

    def derive(self) -> int:
        for factors in self.summands:
            for coefficient in factors.coefficients:
                coefficient.check_rational()
        record(terms=(size := sum([len(part.terms) for part in self.summands.values()])))
        return size

    def plain(self) -> Formula:
        if self._is_bounded_below() and isinstance(series := shortened(self.series), Series):
            return sums.coefficients(self.domain, series)
        raise UnsupportedError(
            "this needs a piecewise quasi-polynomial, but the formula holds powers or follows another recurrence",
            "ask for `growth(F, 10)` or `recurrence(F)`, or make a table, as in `[expr for n in 1..9]`",
        )

    @cached_property
    def _layout(self) -> Layout:
        return writing.shortest(list(layouts(self.domain, self.summands, lambda: self.series)), self.domain.dimension)

    def text(self, names: Sequence[str]) -> str:
        return writing.text(self._layout, names)

    def latex(self, names: Sequence[str]) -> str:
        return writing.latex(self._layout, names)

    def exported(self, names: Sequence[str], format: str) -> str:
        from .programs import program

        if format in ("python", "c"):
            inside = sums.count(Domain(self.domain.points), self.domain.points)
            return program(self._layout, by_terms(self.domain.dimension, {_PLAIN: inside}), names, format)
        if format == "latex":
            return writing.LatexExpression(names).whole(self._layout) + "\n"
        return writing.script(self._layout, names) if format == "lps" else super().exported(names, format)

    def to_sympy(self, symbols: Sequence[Any]) -> Any:
        from .symbolic import to_sympy

        return to_sympy(self._layout, symbols)

    def floored(self, domain: Domain) -> Kind:
        if domain.dimension != 1:
            raise self.cannot("a floor or a remainder in several parameters")
        least = order.least_point(domain.points) if not domain.points.is_empty() else (0,)
        onwards = domain if least is None else Domain(operations.from_polyhedron(Polyhedron(1, ((-least[0], 1),))))
        series = Exponential(onwards, self.summands).series  # a far end of the domain would only make it long
        parts = Piecewise(formula.from_terms(domain, list(fractional_parts(series))))
        return self.combination(domain, [(fmpq(1), self), (fmpq(-1), parts)])

    def inverse_power(self) -> Kind | None:
        if self.domain.dimension != 1 or not self._is_bounded_below():
            return None
        match self.series.polynomials[1].factor()[1]:
            case [(factor, _)] if factor.degree() == 1:
                return of_power(self.domain, -factor[0] / factor[1])
        return None

    @classmethod
    def are_equal(cls, left: Kind, right: Kind) -> bool:
        first, second = left.domain.points, right.domain.points
        if first.dimension != second.dimension or not operations.difference(first, second).is_empty():
            return False
        if not operations.difference(second, first).is_empty():
            return False
        summands = summands_of(cls.combination(left.domain, [(fmpq(1), left), (fmpq(-1), right)]))
        if (point := some_point(first)) is None:
            return True
        if max(map(abs, point), default=0) < 100 and values.exact(values.value_at(summands, point)):
            return False
        return generating.vanishes(summands, first)

    @classmethod
    def combination(cls, domain: Domain, multiples: Multiples) -> Kind:
        return gathered(domain, [(f, c, part) for c, kind in multiples for f, part in summands_of(kind).items()])

    @classmethod
    def product(cls, domain: Domain, left: Kind, right: Kind) -> Kind:
        pairs = [(a, b) for a in summands_of(left).items() for b in summands_of(right).items()]
        return gathered(domain, [(*f.times(g)[::-1], formula.product(domain, a, b)) for (f, a), (g, b) in pairs])

    @classmethod
    def limit(cls, above: Kind, below: Kind) -> Fraction | float:
        return tails.limit(*[tail_of(side) for side in (above, below)])

    def composed(self, domain: Domain, arguments: Sequence[Form]) -> Kind:
        moved = []
        for factors, part in self.summands.items():
            number, own = factors.with_forms([substituted(form, arguments, domain.dimension) for form in factors.forms])
            moved.append((own, number, formula.composition(domain, part, arguments)))
        return gathered(domain, moved)

    def summed(self, domain: Domain, pairs: LatticeSet) -> Kind:
        if pairs.dimension == domain.dimension:
            return gathered(
                domain, [(f, fmpq(1), sums.total(domain, pairs, part)) for f, part in self.summands.items()]
            )
        return of_terms(domain, (t for f, part in self.summands.items() for t in summed(domain, pairs, f, part)))

    def gf(self) -> Any:
        return shortened(self.series)


def summands_of(kind: Kind) -> Summands:
    """Any formula of a lower rank, in the form of this kind."""
    if isinstance(kind, Exponential):
        return kind.summands
    if kind.plain().infinite:
        raise UnsupportedError(
            "a formula that is infinite somewhere cannot meet powers or recurrences",
            "leave those parameters out of the domain",
        )
    return {_PLAIN: kind.plain()}


def tail_of(kind: Kind) -> Rational:
    """For one parameter, a series whose coefficients end by being the values, and 0 outside the domain."""
    if not isinstance(kind, Exponential) and (series := tails.short_tail(summands_of(kind)[_PLAIN])) is not None:
        return series
    return tails.tail(summands_of(kind), kind.domain)


def growth_of(kind: Kind, places: int) -> fmpq:
    """For one parameter, the upper limit of the n-th root of the size of the n-th value, rounded."""
    if not isinstance(kind, Exponential):
        return fmpq(int(kind.degree() >= 0))
    return roots.growth(tail_of(kind).polynomials[1], places)


def gathered(domain: Domain, summands: Iterable[tuple[Factors, fmpq, Formula]]) -> Kind:
    """Σ factors · number · formula. It is an ordinary formula if no factor is left."""
    groups: dict[Factors, list[tuple[fmpq, Formula]]] = {}
    for factors, number, part in summands:
        groups.setdefault(factors, []).append((number, part))
    merged = {factors: formula.combination(domain, group) for factors, group in groups.items()}
    merged = {factors: part for factors, part in merged.items() if len(groups[factors]) == 1 or len(part.terms)}
    return (
        Exponential(domain, merged)
        if set(merged) - {_PLAIN}
        else Piecewise(formula.combination(domain, groups.get(_PLAIN, [])))
    )


def of_terms(domain: Domain, terms: Iterable[tuple[Factors, Term]]) -> Kind:
    """Σ factors · term."""
    groups: dict[Factors, list[Term]] = {}
    for factors, term in terms:
        groups.setdefault(factors, []).append(term)
    parts = {factors: formula.from_terms(domain, group) for factors, group in groups.items()}
    return gathered(domain, [(factors, fmpq(1), part) for factors, part in parts.items() if len(part.terms)])


def of_power(domain: Domain, base: fmpq) -> Kind:
    """t -> base^t. For the base 0 the domain has no negative t."""
    (t,) = coordinates(1)
    if not base:
        return of_terms(domain, [(_PLAIN, indicator([t.times(-1)]))])
    return of_terms(domain, [(power(base, t)[1], indicator())])


def of_series(domain: Domain, series: Rational, forms: Sequence[Form] | None = None) -> Kind:
    """p -> the coefficient of a series at some forms, by default at p."""
    coefficient = Coefficient(series, coordinates(domain.dimension) if forms is None else tuple(forms))
    return of_terms(domain, [(Factors((), (coefficient,)), indicator())] if series else [])
