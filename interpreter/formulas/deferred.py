"""Formulas that hold the floor of another. Their values take no table, so the modulus may be of any size."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from operator import mul
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq, fmpq_mpoly

from ..control import Budget, BudgetSpentError
from ..errors import LimitError, UnsupportedError
from ..linear import Vector
from ..series.rational.sums import fraction
from ..sets.queries import are_equal as are_equal_sets
from . import formula, sums
from .equality import samples, vanishes
from .formula import Domain, Formula
from .fractional import MOST_CLASSES, floored
from .kind import Kind, Multiples, leader
from .pieces.chambers import multiplied_out
from .piecewise import Piecewise, calls_to_repay
from .signs import negative_points
from .steps.forms import Form, substituted
from .steps.terms import Term, indicator, ring
from .writing import expressions
from .writing.expressions import Branch
from .writing.layout import Layout
from .writing.short.spellings import Judge

_MOST_TO_PRINT = 450  # residue classes; a longer table would not be printed whole
_STEPS_TO_MULTIPLY_OUT = 500


class Nested(NamedTuple):
    """A polynomial of forms and of the floors of further such polynomials."""

    polynomial: fmpq_mpoly
    atoms: tuple[Atom, ...]

    def at(self, point: Vector) -> fmpq:
        """The value at (1, x)."""
        return self.polynomial(*[a.at(point) if isinstance(a, Form) else a.at(point).floor() for a in self.atoms])

    def combined(self, other: Nested, operation: Callable[[fmpq_mpoly, fmpq_mpoly], fmpq_mpoly]) -> Nested:
        """A sum or a product."""
        atoms = [*self.atoms, *(atom for atom in other.atoms if not any(_is_same(atom, own) for own in self.atoms))]
        space = ring(len(atoms))

        def widened(side: Nested) -> fmpq_mpoly:
            places = [next(k for k, atom in enumerate(atoms) if _is_same(atom, own)) for own in side.atoms]
            return side.polynomial.compose(*map(space.gen, places), ctx=space)

        return Nested(operation(widened(self), widened(other)), tuple(atoms))

    def substituted(self, images: Sequence[Form], dimension: int) -> Nested:
        """With a form for each variable."""
        atoms = [
            substituted(a, images, dimension) if isinstance(a, Form) else a.substituted(images, dimension)
            for a in self.atoms
        ]
        return Nested(self.polynomial, tuple(atoms))

    def tabulated(self, domain: Domain, most: int) -> Formula:
        """The same function as a piecewise quasi-polynomial."""
        atoms = [
            formula.from_terms(domain, [Term((), (a,), ring(1).gen(0))])
            if isinstance(a, Form)
            else floored(a.tabulated(domain, most), most)
            for a in self.atoms
        ]
        monomials = []
        for exponent, factor in self.polynomial.terms():
            plain = [(a, n) for a, n in zip(self.atoms, exponent, strict=True) if isinstance(a, Form)]
            power = ring(len(plain)).from_dict({tuple([n for _, n in plain]): 1})
            part = formula.from_terms(domain, [Term((), tuple([a for a, _ in plain]), power)])
            for atom, given, n in zip(atoms, self.atoms, exponent, strict=True):
                for _ in range(0 if isinstance(given, Form) else n):
                    part = formula.product(domain, part, atom)
            monomials.append((factor, part))
        return formula.combination(domain, monomials)

    def to_sympy(self, symbols: Sequence[Any]) -> Any:
        """With its floors as they stand."""
        import sympy

        def of_form(form: Form) -> Any:
            floors = [factor * sympy.floor(of_form(floor.numerator) / floor.divisor) for floor, factor in form.floors]
            return sympy.Add(form.row[0], *map(mul, form.row[1:], symbols), *floors)

        atoms = [of_form(a) if isinstance(a, Form) else sympy.floor(a.to_sympy(symbols)) for a in self.atoms]
        monomials = [(sympy.Rational(fraction(c)), map(pow, atoms, map(int, e))) for e, c in self.polynomial.terms()]
        return sympy.Add(*[sympy.Mul(factor, *powers) for factor, powers in monomials])

    def written(self, judge: Judge) -> list[expressions.Polynomial]:
        """As an expression: with floors, and with a remainder in place of each floor of a polynomial in forms."""
        atoms = [a if isinstance(a, Form) else a.rounded(judge) for a in self.atoms]
        found = [expressions.Polynomial(self.polynomial, tuple(atoms))]
        inner = [a for a in self.atoms if isinstance(a, Nested)]
        if len(inner) == 1 and all(isinstance(a, Form) for a in inner[0].atoms) and inner[0].polynomial:
            divisor = int(expressions.content_of(inner[0].polynomial).q)
            dividend = expressions.Polynomial(inner[0].polynomial * divisor, inner[0].atoms)  # type: ignore[arg-type]
            whole = self.combined(inner[0], lambda own, _: own)
            place = next(k for k, atom in enumerate(whole.atoms) if isinstance(atom, Nested))
            images = list(whole.polynomial.context().gens())
            images[place] = self.combined(inner[0], lambda _, other: other).polynomial - images[place] / divisor
            rest = expressions.Remainder(dividend, divisor)
            found.append(
                expressions.Polynomial(
                    whole.polynomial.compose(*images), tuple([a if isinstance(a, Form) else rest for a in whole.atoms])
                )
            )
        return found

    def rounded(self, judge: Judge) -> expressions.Expression:
        """The floor of this polynomial as an expression."""
        products = [product for way in self.written(judge) for product in judge.products(way)]
        return judge.shortest(expressions.Rounded("floor", product) for product in products)


Atom: TypeAlias = Form | Nested


def _is_same(left: Atom, right: Atom) -> bool:
    if isinstance(left, Form) or isinstance(right, Form):
        return type(left) is type(right) and left == right
    return (
        len(left.atoms) == len(right.atoms)
        and left.polynomial == right.polynomial
        and all(map(_is_same, left.atoms, right.atoms))
    )


def floor_of_kind(domain: Domain, function: Kind) -> Kind:
    """The floor of a formula, on a part of its domain."""
    if (own := function.floored(domain)) is not None:
        return own
    if (inner := _nested(function)) is None:
        return Piecewise(floored(formula.combination(domain, [(fmpq(1), function.plain())])))
    return Deferred(domain, Nested(ring(1).gen(0), (inner,)))


def nearest_integer(domain: Domain, function: Kind) -> Kind:
    """The rounded formula. A half goes away from 0, so the sign matters only where the value may be one."""
    half = Piecewise(formula.from_terms(domain, [indicator((), fmpq(1, 2))]))
    up, down = (
        floor_of_kind(domain, leader([function]).combination(domain, [(fmpq(sign), function), (fmpq(1), half)]))
        for sign in (1, -1)
    )
    negative = negative_points(formula.combination(domain, [(fmpq(1), function.plain())]))
    if negative is not None and negative.is_empty():
        return up
    is_half = formula.combination(domain, [(fmpq(1), up.plain()), (fmpq(1), down.plain())])
    if vanishes(is_half):
        return up
    if negative is None:
        raise UnsupportedError(
            "`round` takes a half away from 0, and lps cannot decide where this polynomial is negative",
            "write `floor(x + 1/2)`, which takes a half upwards",
        )
    return Piecewise(
        formula.combination(domain, [(fmpq(1), up.plain()), (fmpq(-1), sums.total(domain, negative, is_half))])
    )


def _nested(function: Kind) -> Nested | None:
    """A formula as one polynomial, if it has no cases and is short."""
    if isinstance(function, Deferred):
        return function.nested
    plain = function.plain()
    if not plain.infinite and not any(plain.terms.bodies):
        with suppress(BudgetSpentError):
            _, forms, polynomial = multiplied_out(plain.dimension, plain.terms, Budget(_STEPS_TO_MULTIPLY_OUT))
            return Nested(polynomial, forms)
    return None


class Deferred(Piecewise):
    """A polynomial in nested floors. It is tabulated only for the questions that need its residue classes."""

    rank = 1

    def __init__(self, domain: Domain, nested: Nested) -> None:
        Kind.__init__(self, domain)
        self.nested = nested

    def plain(self) -> Formula:
        return self._tabulated

    @cached_property
    def _tabulated(self) -> Formula:
        return self.nested.tabulated(self.domain, MOST_CLASSES)

    def at(self, point: Vector) -> Fraction:
        return fraction(self.nested.at((1, *point)))

    def derive(self) -> int:
        return len(self.nested.polynomial)

    def calls_before_export(self) -> int | None:
        return calls_to_repay(self.derive())

    def to_sympy(self, symbols: Sequence[Any]) -> Any:
        with suppress(LimitError):
            return super().to_sympy(symbols)
        return self.nested.to_sympy(symbols)

    def layout(self) -> Layout:
        return _DeferredLayout(self)

    @classmethod
    def are_equal(cls, left: Kind, right: Kind) -> bool:
        if left.domain.dimension != right.domain.dimension or not are_equal_sets(
            left.domain.points, right.domain.points
        ):
            return False
        if any(left.at(point) != right.at(point) for point in samples(left.domain.points)):
            return False
        both = (
            cls.combination(left.domain, [(fmpq(1), left), (fmpq(-1), right)])
            if _nested(left) and _nested(right)
            else None
        )
        return (isinstance(both, Deferred) and not both.nested.polynomial) or super().are_equal(left, right)

    @classmethod
    def combination(cls, domain: Domain, multiples: Multiples) -> Kind:
        total = Nested(ring(0).constant(0), ())
        for factor, part in multiples:
            if (nested := _nested(part)) is None:
                return super().combination(domain, multiples)
            total = total.combined(nested, lambda a, b: a + b * factor)  # noqa: B023
        return Deferred(domain, total)

    @classmethod
    def product(cls, domain: Domain, left: Kind, right: Kind) -> Kind:
        if (first := _nested(left)) is None or (second := _nested(right)) is None:
            return super().product(domain, left, right)
        return Deferred(domain, first.combined(second, lambda a, b: a * b))

    def composed(self, domain: Domain, arguments: Sequence[Form]) -> Kind:
        return Deferred(domain, self.nested.substituted(arguments, domain.dimension))


class _DeferredLayout(Layout):
    """The formula as it was given, unless its table is short and gives a shorter text."""

    def __init__(self, function: Deferred) -> None:
        super().__init__(Formula(function.domain, list), function.wants_factors)
        self._function = function

    @property
    def size(self) -> int:
        return len(self._function.nested.polynomial)

    def as_sum(self) -> list[Branch]:
        return self._given(Judge(["p"] * self.formula.dimension))

    def plain(self, steps: int) -> list[Branch]:
        tabulated = Layout(self._function.plain(), self.wants_factors)
        return tabulated.plain(steps) or tabulated.as_sum()

    def short(self, names: Sequence[str], steps: int, longest: int | None = None) -> list[Branch]:
        judge, found = Judge(names, self.wants_factors), None
        with suppress(LimitError):
            found = Layout(
                self._function.nested.tabulated(self.formula.domain, _MOST_TO_PRINT), self.wants_factors
            ).short(names, steps)
        return judge.shortest_chain(filter(None, [found, self._given(judge)]))

    def _given(self, judge: Judge) -> list[Branch]:
        return [
            Branch(
                [()],
                judge.shortest(each for way in self._function.nested.written(judge) for each in judge.spellings(way)),
            )
        ]
