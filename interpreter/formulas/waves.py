"""A quasi-polynomial in one variable as a sum of waves, one for each divisor of its period (Sylvester).

The wave of period m has the mean 0 on each residue class modulo each proper divisor of m. So the waves are unique, and
a function with the period 7·11·13·17 may take four short tables.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from math import lcm

from flint import fmpq_mpoly, fmpq_poly

from ..control import Budget
from ..series.rational.univariate import divisors
from .steps.forms import cycle_of, relaxed
from .steps.terms import Term, ring

_ENTRIES_PER_STEP = 10  # of a table; a step is about one small linear program


class Waves:
    """The function whose polynomial on the class of t is the sum of table[t mod m] over the tables of length m."""

    def __init__(self, tables: Iterable[Sequence[fmpq_poly]]) -> None:
        found: dict[int, list[fmpq_poly]] = {}
        for table in tables:
            for period, wave in waves_in(table).items():
                found[period] = _added(found[period], wave) if period in found else wave
        self.tables = {period: found[period] for period in sorted(found) if any(found[period])}
        self.period = lcm(*self.tables)
        self.degree = max((part.degree() for table in self.tables.values() for part in table), default=-1)

    def constituent(self, t: int) -> fmpq_poly:
        """The polynomial on the residue class of t."""
        return sum((table[t % period] for period, table in self.tables.items()), fmpq_poly())

    @cached_property
    def constituents(self) -> list[fmpq_poly]:
        """The polynomials for the remainders 0, 1, and so on."""
        return list(map(self.constituent, range(self.period)))


def waves_in(table: Sequence[fmpq_poly]) -> dict[int, list[fmpq_poly]]:
    """The waves of one table that are not 0, by their periods. Each is the mean on classes, less the shorter waves."""
    found: dict[int, list[fmpq_poly]] = {}
    for period in sorted(divisors(len(table))):
        wave = [sum(table[rest::period], fmpq_poly()) / (len(table) // period) for rest in range(period)]
        for shorter, other in found.items():
            if period % shorter == 0:
                wave = [part - other[rest % shorter] for rest, part in enumerate(wave)]
        if any(wave):
            found[period] = wave
    return found


def _added(left: Sequence[fmpq_poly], right: Sequence[fmpq_poly]) -> list[fmpq_poly]:
    return [a + b for a, b in zip(left, right, strict=True)]


def waves_of(terms: Iterable[Term], budget: Budget) -> Waves:
    """The sum of terms in one parameter whose guards are periodic. Each is tabulated over its own period alone."""
    cycles = [(cycle_of((*term.guard, *term.forms)), term) for term in terms]
    budget.spend(sum(cycle for cycle, _ in cycles) // _ENTRIES_PER_STEP)
    tables: dict[int, list[fmpq_poly]] = {}
    for cycle, term in cycles:
        table = list(map(on_classes(term), range(cycle)))
        tables[cycle] = _added(tables[cycle], table) if cycle in tables else table
    budget.spend(sum(cycle * len(divisors(cycle)) for cycle in tables) // (10 * _ENTRIES_PER_STEP))
    return Waves(tables.values())


def on_classes(term: Term) -> Callable[[int], fmpq_poly]:
    """The polynomial that a term with a periodic guard is on the class of t, where each of its forms is a line."""
    guard, forms, polynomial = term
    slopes, (x,) = [relaxed(form)[0][1] for form in forms], ring(1).gens()
    plain = univariate(polynomial) if len(forms) == 1 else None

    def on_class(t: int) -> fmpq_poly:
        if not all(form.at((1, t)) >= 0 for form in guard):
            return fmpq_poly()
        if plain is not None:
            return plain(fmpq_poly([forms[0].at((1, t)) - slopes[0] * t, slopes[0]]))
        lines = [form.at((1, t)) + slope * (x - t) for form, slope in zip(forms, slopes, strict=True)]
        return univariate(polynomial.compose(*lines, ctx=ring(1)))

    return on_class


def univariate(polynomial: fmpq_mpoly) -> fmpq_poly:
    """A polynomial of a ring with one variable, as a dense one."""
    return fmpq_poly([polynomial[n,] for n in range(polynomial.total_degree() + 1)])


def multivariate(polynomial: fmpq_poly) -> fmpq_mpoly:
    """The reverse."""
    return ring(1).from_dict({(n,): c for n, c in enumerate(polynomial.coeffs()) if c})
