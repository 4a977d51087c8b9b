"""Quasi-polynomials in one parameter that are given by their constituents."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from flint import fmpq_poly

from .formula import Domain, Formula, from_terms
from .steps.forms import combination, coordinates, floor_of
from .steps.terms import Term, ring
from .waves import Waves

(_T,) = coordinates(1)


def from_constituents(domain: Domain, constituents: Sequence[fmpq_poly]) -> Formula:
    """The formula that is constituents[t mod their number] at t."""
    return from_terms(domain, wave_terms(Waves([constituents])))


def wave_terms(waves: Waves) -> Iterator[Term]:
    """Terms without guards for a quasi-polynomial. They are about as many as the entries of its waves."""
    for table in waves.tables.values():
        yield from periodic_terms(table)


def periodic_terms(constituents: Sequence[fmpq_poly]) -> Iterator[Term]:
    """Terms without guards for the function that is constituents[t mod their number] at t.

    With p constituents, floor(t/p) - floor((t - r)/p) is 1 where t mod p < r, and else 0. So each change from one
    constituent to the next takes one term.
    """
    period, (t, below) = len(constituents), ring(2).gens()
    yield Term((), (_T,), ring(1).from_dict({(n,): c for n, c in enumerate(constituents[-1].coeffs())}))
    for rest in range(1, period):
        if change := constituents[rest - 1] - constituents[rest]:
            step = combination(floor_of(_T, period), [(-1, floor_of(_T.shifted(-rest), period))])
            yield Term((), (_T, step), below * sum(c * t**n for n, c in enumerate(change.coeffs())))
