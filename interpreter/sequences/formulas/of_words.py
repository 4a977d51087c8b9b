"""The answers of a transfer matrix as formulas in the length and the gains."""

from __future__ import annotations

from collections.abc import Iterator

from flint import fmpq, fmpq_poly

from ...formulas.formula import Domain, from_terms
from ...formulas.kind import Kind
from ...formulas.periodic import periodic_terms
from ...formulas.piecewise import Piecewise
from ...formulas.steps.forms import combination, coordinates, floor_of
from ...formulas.steps.terms import Term, indicator, ring
from ..words.answers import Transfer
from ..words.optima import least_gains
from .exponential import of_series


def total(domain: Domain, transfer: Transfer) -> Kind:
    """(n, g) -> the total weight of the words of length n with the gains g."""
    if transfer.fixed is not None and not transfer.marks and (value := transfer.value(transfer.fixed)) is not None:
        return Piecewise(from_terms(domain, [indicator((), value)]))
    (series, drift), (length, *gains) = transfer.graded(), coordinates(domain.dimension)
    forms = [combination(gain, [(-rate, length)]) for gain, rate in zip(gains, drift, strict=True)]
    return of_series(domain, series, [length, *forms])


def least(domain: Domain, transfer: Transfer) -> Kind:
    """n -> the least gain, where there is a word."""
    first, lines = least_gains(transfer)
    start, period = len(first), len(lines)
    constituents = [fmpq_poly()] * period
    for length, line in enumerate(lines, start):
        if line is not None:
            constituents[length % period] = line[0] + fmpq_poly([-length, 1]) * fmpq(line[1], period)
    known = next((constituents[length % period] for length, line in enumerate(lines, start) if line), fmpq_poly())
    for length, line in enumerate(lines, start):
        constituents[length % period] = known if line is None else constituents[length % period]
    terms = list(periodic_terms(constituents))
    for rest, constituent in enumerate(constituents):
        errors = [None if v is None else v - constituent(k) for k, v in list(enumerate(first))[rest::period]]
        terms += _runs(errors, rest, period)
    return Piecewise(from_terms(domain, terms))


def _runs(errors: list[fmpq | None], start: int, step: int) -> Iterator[Term]:
    """Terms with the k-th error at start + k · step: one for each run that is linear. None stands for any value."""
    (n,), first = coordinates(1), 0
    while first < len(errors):
        last, error, slope = first, errors[first], fmpq(0)
        if error and first + 2 < len(errors) and (later := errors[first + 1]) is not None:
            slope = later - error
            while last + 1 < len(errors) and errors[last + 1] == error + slope * (last + 1 - first):
                last += 1
        if error:
            since = n.shifted(-start - first * step)
            guard = (
                since,
                since.times(-1).shifted((last - first) * step),
                combination(since.times(-1), [(step, floor_of(since, step))]),
            )
            yield Term(guard, (since,), ring(1).gen(0) * slope / step + error)
        first = last + 1
