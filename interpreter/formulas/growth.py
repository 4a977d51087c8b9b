"""A formula in one parameter as that grows: degree, least period, coefficients and limits. All are proved.

From some point on the formula is a polynomial on each residue class of a known cycle. Few classes are compared one by
one. For many, some classes suggest the answer, and a finite difference that vanishes proves it.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cache, cached_property
from math import comb
from random import Random

from flint import fmpq, fmpq_poly, fmpz

from ..control import Budget, checkpoint
from ..errors import InputError, LimitError
from ..polyhedra.polyhedron import Polyhedron
from ..series.rational.laurent import balanced_sum
from ..series.rational.sums import fraction
from ..sets import operations, order
from ..sets.lattice_set import LatticeSet
from .fibres import Fibred
from .formula import Formula, from_terms
from .generating import series_vanishes
from .periodic import from_constituents
from .pieces.chambers import indicator_terms
from .steps.forms import Form, combination, coordinates, cycle_of, floors_in, relaxed
from .steps.terms import Term, Terms, far_out, ring
from .waves import multivariate, on_classes, waves_of

_MOST_RESIDUES = 3000  # beyond so many, a series proves what comparing each would
_MOST_LISTED_RESIDUES = 10**5  # for the questions that no series answers
_MOST_FACTORED_BITS = 180


def _from_on(start: int) -> LatticeSet:
    return operations.from_polyhedron(Polyhedron(1, ((-start, 1),)))


class Tail:
    """The quasi-polynomial that a formula in one parameter equals on its domain, from some point on."""

    def __init__(self, formula: Formula) -> None:
        self.formula = formula
        self.terms = Terms(1, (), far_out(formula.terms)) if any(formula.terms.bodies) else formula.terms
        self._ahead = operations.intersection([formula.finite, _from_on(0)])
        if any(not operations.intersection([part, _from_on(0)]).is_finite() for part in formula.infinite.values()):
            raise InputError("this formula is infinite for arbitrarily large parameters, so it has no growth")
        if self._ahead.is_finite():
            raise InputError("the domain of this formula is bounded above, so its parameter cannot grow")
        self._missed = operations.difference(_from_on(0), self._ahead)
        self._inside = None if self._missed.is_finite() else indicator_terms(self._ahead)
        self._classes = None if self._inside is None else Terms(1, (), far_out(self._inside))
        self._forms = [form for term in (*self.terms, *(self._classes or ())) for form in (*term.guard, *term.forms)]
        self.cycle = cycle_of(self._forms)
        self._slopes = {form: relaxed(form)[0][1] for form in self._forms}
        self._known = cache(self.constituent)
        self._on_classes = list(map(on_classes, self.terms))

    def constituent(self, t: int) -> fmpq_poly | None:
        """The polynomial on the residue class of t; None if the domain leaves that class."""
        if self._classes is not None and not self._classes.at((t,)):
            return None
        return balanced_sum(part(t) for part in self._on_classes)

    def _class_from(self, t: int) -> int:
        """The first residue class from that of t on that the domain meets."""
        if self._classes is None or self._classes.at((t,)):
            return t
        start = t % self.cycle + self.cycle * (order.nth(self._far, 1)[0] // self.cycle + 1)
        return order.nth(operations.intersection([self._far, _from_on(start)]), 1)[0]

    @property
    def is_zero(self) -> bool:
        """Whether the function ends by being 0."""
        return not any(self._seen) and (self._is_listed or self._difference_vanishes(0, 0))

    @cached_property
    def degree(self) -> int:
        """The highest degree on any class, -1 for the function 0."""
        degree = max((part.degree() for part in self._seen), default=-1)
        highest = max((term.polynomial.total_degree() for term in self.terms), default=-1)
        while degree < highest and not self._is_listed and not self._difference_vanishes(self.cycle, degree + 1):
            degree += 1
        return degree

    @cached_property
    def period(self) -> int:
        """The least p such that the function is one polynomial on each residue class modulo p.

        On all of N the periods are the multiples of the least, so a known one is divided by each prime for as long as
        it stays one.
        """
        if self._classes is not None:
            return self._period_on_some_classes()
        least = self.cycle
        for prime in _primes({floor.divisor for floor in floors_in(self._forms)}):
            while least % prime == 0 and self._has_period(least // prime, least):
                least //= prime
        return least

    def constituents(self, period: int) -> list[fmpq_poly]:
        """The polynomials for the remainders modulo a period. A class that the domain leaves has 0."""
        if self._classes is None and self.cycle > period:
            return [self.constituent(t) or fmpq_poly() for t in range(period)]
        if self._classes is None:
            waves = waves_of(self.terms, Budget())
            return list(map(waves.constituent, range(period)))
        parts = {t % period: part for t in _all_residues(self.cycle) if (part := self.constituent(t)) is not None}
        return [parts.get(rest, fmpq_poly()) for rest in range(period)]

    def eventual(self) -> Formula:
        """The formula that is its constituents on the whole domain."""
        if self._classes is None:
            return from_terms(self.formula.domain, self.terms)
        return from_constituents(self.formula.domain, self.constituents(self.period))

    def coefficient(self, power: int) -> Formula:
        """The coefficient of t^power, as a periodic function."""
        return from_terms(self.formula.domain, [self._coefficient_of(term, power) for term in self.terms])

    def constant_coefficient(self, power: int) -> fmpq | None:
        """The coefficient of t^power, if it is the same on all classes."""
        values = {part[power] for part in self._seen}
        if len(values) > 1:
            return None
        if self._is_listed:
            return values.pop()
        if not values:
            raise _too_many_classes(self.cycle)
        top = self._seen[0].right_shift(power).left_shift(power)
        rest = Terms(1, (), [*self.coefficient(power).terms, _as_term(fmpq_poly([-top[power]]))])
        if not rest or (
            all((part - top).degree() < power for part in self._seen)
            and self._difference_vanishes(self.cycle, power, -top)
        ):
            return top[power]
        return top[power] if series_vanishes(1, [Fibred(0, term) for term in rest], self._far.cells()) else None

    @property
    def _is_listed(self) -> bool:
        return self.cycle <= _MOST_RESIDUES

    @cached_property
    def _seen(self) -> list[fmpq_poly]:
        """The constituents of all classes, or of some if they are many."""
        residues = (
            _residues(self.cycle) if self._is_listed else dict.fromkeys(map(self._class_from, _residues(self.cycle)))
        )
        return [part for part in map(self.constituent, residues) if part is not None]

    @cached_property
    def _far(self) -> LatticeSet:
        """The part of the domain beyond the last change of a guard or of the domain."""
        guards = (*self.formula.terms.bodies, *(self._inside.bodies if self._inside else ()))
        lines = [relaxed(form) for guard in guards for form in guard]
        ends = [int(((abs(offset) + error) / abs(slope)).ceil()) for (offset, slope), error in lines if slope]
        if self._inside is None and not self._missed.is_empty():
            ends += order.greatest_point(self._missed) or ()
        return operations.intersection([self._ahead, _from_on(max(ends, default=-1) + 1)])

    def _coefficient_of(self, term: Term, power: int) -> Term:
        """Each form is slope · t and a periodic rest, of which a multiple is a form again."""
        slopes = [self._slopes[form] for form in term.forms]
        pairs = list(zip(term.forms, slopes, strict=True))
        rests = tuple([combination(Form((0, -int(s.p))), [(int(s.q), form)]) for form, s in pairs])
        t, *others = ring(len(rests) + 1).gens()
        images = [slope * t + other / slope.q for slope, other in zip(slopes, others, strict=True)]
        whole = term.polynomial.compose(*images, ctx=t.context())
        return Term(
            term.guard, rests, ring(len(rests)).from_dict({e[1:]: c for e, c in whole.terms() if e[0] == power})
        )

    def _has_period(self, candidate: int, known: int) -> bool:
        if not all(self._known(t) == self.constituent(t + candidate) for t in _residues(known)):
            return False
        return known <= _MOST_RESIDUES or self._difference_vanishes(candidate, self.degree + 1)

    def _period_on_some_classes(self) -> int:
        parts = [(t, part) for t in _all_residues(self.cycle) if (part := self.constituent(t)) is not None]

        def holds(period: int) -> bool:
            first: dict[int, fmpq_poly] = {}
            return all(first.setdefault(t % period, part) == part for t, part in parts)

        return next(period for period in range(1, self.cycle + 1) if self.cycle % period == 0 and holds(period))

    def _difference_vanishes(self, step: int, times: int, added: fmpq_poly | None = None) -> bool:
        """Whether the difference of this order and step is 0 far out, for the formula plus a polynomial."""
        fibred = [*self.formula.fibred, *([] if added is None else [Fibred(0, _as_term(added))])]
        shifted = [
            ((-1) ** j * comb(times, j), part.substituted([Form((j * step, 1))], 1))
            for j in range(times + 1)
            for part in fibred
        ]
        return series_vanishes(1, [Fibred(n, term.scaled(sign)) for sign, (n, term) in shifted], self._far.cells())


def limit(above: Tail, below: Tail) -> Fraction | float:
    """The limit of the quotient, on the residue classes that both domains reach."""
    cycle = math.lcm(above.cycle, below.cycle)
    residues: Iterable[int] = _all_residues(cycle)
    is_steady = cycle > _MOST_RESIDUES and below.constant_coefficient(max(below.degree, 0))
    if is_steady and (above.degree < below.degree or above.constant_coefficient(above.degree) is not None):
        common = operations.intersection([above._far, below._far])  # any class will do: the leading terms agree
        residues = () if common.is_finite() else order.nth(common, 1)
    found: set[Fraction | float] = set()
    for t in residues:
        if (first := above.constituent(t)) is not None and (second := below.constituent(t)) is not None:
            found.add(_ratio(first, second))
            if len(found) > 1:
                values = " and ".join(str(value).replace("inf", "infinity") for value in sorted(found))
                raise InputError(
                    f"there is no limit: the residue classes disagree, with {values}",
                    "take one class, as in `formula(F(2t) for t in N)`",
                )
    if not found:
        raise InputError("the domains of the two formulas have no large parameters in common")
    return found.pop()


def _ratio(above: fmpq_poly, below: fmpq_poly) -> Fraction | float:
    if below.is_zero():
        raise InputError("there is no limit: the second formula is 0 on a residue class")
    if above.degree() > below.degree():
        return math.inf if above.leading_coefficient() * below.leading_coefficient() > 0 else -math.inf
    return fraction(above[below.degree()] / below.leading_coefficient())


def _residues(cycle: int) -> Iterator[int]:
    """All residues if they are few, and else some."""
    chance = Random(0)
    return iter(range(cycle) if cycle <= _MOST_RESIDUES else (0, 1, -1, *(chance.randrange(cycle) for _ in range(8))))


def _all_residues(cycle: int) -> Iterator[int]:
    """All residues, after some that may settle the question at once."""
    if cycle > _MOST_RESIDUES:
        yield from _residues(cycle)
    if cycle > _MOST_LISTED_RESIDUES:
        raise _too_many_classes(cycle)
    yield from range(cycle)


def _too_many_classes(cycle: int) -> LimitError:
    return LimitError(
        f"this needs each of {fmpz(cycle)} residue classes, more than the limit of {_MOST_LISTED_RESIDUES}"
    )


def _as_term(polynomial: fmpq_poly) -> Term:
    return Term((), coordinates(1), multivariate(polynomial))


def _primes(numbers: set[int]) -> list[int]:
    """The primes that divide some of the numbers."""
    primes: set[int] = set()
    for number in sorted(numbers):
        checkpoint()
        for prime in primes:
            while number % prime == 0:
                number //= prime
        for factor, _ in fmpz(number).factor_smooth(32):
            if factor.bit_length() > _MOST_FACTORED_BITS and not factor.is_probable_prime():
                raise LimitError(f"the least period needs the prime factors of a number of {len(str(factor))} digits")
            primes.update(int(prime) for prime, _ in factor.factor())
    return sorted(primes)
