"""Sums of guarded polynomials in forms: the explicit shape of a formula.

A polynomial is held in its own few forms. A cone's is one of high degree in a single form, which multiplied out in
the parameters and their floors could have thousands of monomials.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import groupby
from math import comb
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from ...control import checkpoint
from ...errors import LimitError
from ...limits import MAX_FORMULA_TERMS
from ...linear import Vector
from .forms import Form, coordinates, relaxed, substituted
from .regions import Region, tidied, within

_MOST_MULTIPLIED_OUT = 21  # monomials; up to so many, a polynomial without floors is merged with the others at once
_MONOMIALS_PER_TERM = 30  # that take as much memory


@cache
def ring(variables: int) -> fmpq_mpoly_ctx:
    """The rational polynomials in so many variables."""
    return fmpq_mpoly_ctx.get(("v", variables), "deglex")


def linear(row: Sequence[int]) -> fmpq_mpoly:
    """An affine form as a polynomial."""
    space = ring(len(row) - 1)
    return sum((entry * v for entry, v in zip(row[1:], space.gens(), strict=True) if entry), space.constant(row[0]))


def too_large() -> LimitError:
    """The error for a formula that cannot be held."""
    return LimitError(
        f"this formula would be larger than the limit of {MAX_FORMULA_TERMS} terms",
        "give some parameters a value; `count` at given parameters holds no terms",
    )


class Term(NamedTuple):
    """polynomial(forms) where the guard holds, and 0 elsewhere."""

    guard: Region
    forms: tuple[Form, ...]
    polynomial: fmpq_mpoly

    def times(self, other: Term) -> Term:
        """The product."""
        guard = self.guard + other.guard
        if len(self.polynomial) * len(other.polynomial) > _MONOMIALS_PER_TERM * MAX_FORMULA_TERMS:
            raise too_large()
        if self.forms == other.forms:
            return Term(guard, self.forms, self.polynomial * other.polynomial)
        forms = tuple(dict.fromkeys(self.forms + other.forms))
        return Term(guard, forms, self.in_forms(forms).polynomial * other.in_forms(forms).polynomial)

    def scaled(self, factor: fmpq | int) -> Term:
        """The term times a number."""
        return Term(self.guard, self.forms, self.polynomial * factor)

    def substituted(self, images: Sequence[Form], dimension: int) -> Term:
        """The term with each variable replaced by a form in `dimension` variables."""
        guard, forms = (tuple([substituted(form, images, dimension) for form in given]) for given in self[:2])
        return Term(guard, forms, self.polynomial)

    def lean(self) -> Term:
        """The same term without the forms that are constant, repeated or not used."""
        used = (form for form, degree in zip(self.forms, self.polynomial.degrees(), strict=True) if degree > 0)
        forms = tuple(dict.fromkeys([form for form in used if not form.is_constant]))
        return self.in_forms(forms)

    def in_forms(self, forms: tuple[Form, ...]) -> Term:
        """The same term as a polynomial of other forms, which include all that it uses and are not constant."""
        if forms == self.forms:
            return self
        space = ring(len(forms))
        images = [space.gen(forms.index(form)) if form in forms else space.constant(form.row[0]) for form in self.forms]
        return Term(self.guard, forms, self.polynomial.compose(*images, ctx=space))


def indicator(guard: Iterable[Form] = (), weight: fmpq | int = 1) -> Term:
    """The term that is a number on a region."""
    return Term(tuple(guard), (), ring(0).constant(weight))


def guarded(terms: Iterable[Term], region: Region) -> Iterator[Term]:
    """The terms on a region, and 0 elsewhere."""
    for guard, group in groupby(terms, lambda term: term.guard):
        both = guard + region
        yield from (Term(both, forms, polynomial) for _, forms, polynomial in group)


class Terms:
    """A sum of terms in `dimension` variables, sorted by their guards. It is right where the context holds."""

    def __init__(self, dimension: int, context: Region = (), terms: Iterable[Term] = ()) -> None:
        self.dimension = dimension
        self.context = context
        self.bodies: dict[Region, dict[tuple[Form, ...], fmpq_mpoly]] = {}
        self._size = 0
        self.extend(terms)

    def __len__(self) -> int:
        return self._size

    def __iter__(self) -> Iterator[Term]:
        for guard, body in self.bodies.items():
            for forms, polynomial in body.items():
                yield Term(guard, forms, polynomial)

    def extend(self, terms: Iterable[Term]) -> None:
        """Add terms. Those that follow each other with one guard share the work on it."""
        given: Region = ()
        guard: Region | None = ()
        for term in terms:
            checkpoint()
            if term.guard is not given:
                given, guard = term.guard, tidied(term.guard)
                guard = guard and within(guard, self.context)
            if guard is not None:
                self._add(guard, *self._compact(term))

    def at(self, point: Vector) -> fmpq:
        """The value at a point."""
        lifted, total = (1, *point), fmpq(0)
        for guard, body in self.bodies.items():
            if all(form.at(lifted) >= 0 for form in guard):
                checkpoint()
                for forms, polynomial in body.items():
                    total += polynomial(*[form.at(lifted) for form in forms])
        return total

    def times(self, other: Terms) -> Terms:
        """The product, in the context of this one."""
        if len(self) * len(other) > MAX_FORMULA_TERMS:
            raise too_large()
        product = Terms(self.dimension, self.context)
        for first, left in self.bodies.items():
            for second, right in other.bodies.items():
                pairs = (Term((), *a).times(Term((), *b)) for a in left.items() for b in right.items())
                product.extend(guarded(pairs, first + second))
        return product

    def substituted(self, images: Sequence[Form], dimension: int) -> Iterator[Term]:
        """The terms with each variable replaced by a form in `dimension` variables."""
        for guard, body in self.bodies.items():
            moved = tuple([substituted(form, images, dimension) for form in guard])
            if tidied(moved) is not None:
                yield from guarded((Term((), *part).substituted(images, dimension) for part in body.items()), moved)

    def _compact(self, term: Term) -> tuple[tuple[Form, ...], fmpq_mpoly]:
        standard = coordinates(self.dimension)
        if term.forms == standard:
            return term.forms, term.polynomial
        is_lean = len(term.forms) == 1 and not term.forms[0].is_constant and not term.polynomial.is_constant()
        _, forms, polynomial = term if is_lean else term.lean()
        if not any(form.floors for form in forms):
            used = sum(map(any, zip(*[form.row[1:] for form in forms], strict=True)))
            if used <= 1 or comb(max(polynomial.total_degree(), 0) + used, used) <= _MOST_MULTIPLIED_OUT:
                return standard, polynomial.compose(*[linear(form.row) for form in forms], ctx=ring(self.dimension))
        return forms, polynomial

    def _add(self, guard: Region, forms: tuple[Form, ...], polynomial: fmpq_mpoly) -> None:
        body = self.bodies.setdefault(guard, {})
        if forms in body:
            polynomial = polynomial + body.pop(forms)
            self._size -= 1
        if not polynomial.is_zero():
            body[forms] = polynomial
            self._size += 1
        elif not body:
            del self.bodies[guard]
        if self._size > MAX_FORMULA_TERMS:
            raise too_large()


def far_out(terms: Iterable[Term]) -> Iterator[Term]:
    """The terms as they are once the last variable is large, for given values of the others."""
    for term in terms:
        slopes = [relaxed(form)[0][-1] for form in term.guard]
        if all(slope >= 0 for slope in slopes):
            yield term._replace(guard=tuple([form for form, s in zip(term.guard, slopes, strict=True) if not s]))
