"""The answers of a transfer matrix as formulas in the length and the gains."""

from __future__ import annotations

from flint import fmpq, fmpq_poly

from ...formulas.formula import Domain, from_terms
from ...formulas.kind import Kind
from ...formulas.periodic import periodic_terms
from ...formulas.piecewise import Piecewise
from ...formulas.steps.forms import combination, coordinates
from ...formulas.steps.terms import indicator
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
    (first, lines), (n,) = least_gains(transfer), coordinates(1)
    start, period = len(first), len(lines)
    constituents = [fmpq_poly()] * period
    for length, line in enumerate(lines, start):
        if line is not None:
            constituents[length % period] = line[0] + fmpq_poly([-length, 1]) * fmpq(line[1], period)
    known = next((constituents[length % period] for length, line in enumerate(lines, start) if line), fmpq_poly())
    for length, line in enumerate(lines, start):
        constituents[length % period] = known if line is None else constituents[length % period]
    terms = list(periodic_terms(constituents))
    for length, value in enumerate(first):
        if value is not None and (error := value - constituents[length % period](length)):
            terms.append(indicator([n.shifted(-length), n.times(-1).shifted(length)], error))
    return Piecewise(from_terms(domain, terms))
