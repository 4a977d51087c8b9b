"""One coefficient of a series: the number of points in a fibre of each of its polyhedra."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from flint import fmpq

from ..control import checkpoint
from ..linear import Vector, dot
from ..polyhedra.counting import count_all
from .multisets import Multiset, assembled, fraction_multisets, restricted_multiset
from .rational.sums import Denominator, Polynomial, fraction, oriented
from .rational.univariate import degree_of, dense, far_coefficient, powers_of
from .series import Series, in_dimension

_MOST_DENSE_DEGREE = 10**6
_MOST_DENSE_FACTORS = 2000
_COST_OF_A_FACTOR = 6  # each distinct factor is a dimension of the fibre, and multiplies its cones by about this


def coefficient(series: Series, exponent: Vector) -> Fraction:
    """The coefficient of x^exponent."""
    return fraction(coefficients(in_dimension(series, len(exponent)), [exponent])[0])


def coefficients(series: Series, exponents: Sequence[Vector]) -> list[fmpq]:
    """The coefficients at several exponents."""
    cells, terms, form = series.parts()
    fractions = list(oriented(terms, form))
    values = []
    for exponent in exponents:
        checkpoint()
        total, height = fmpq(0), dot(form, exponent)
        found = [Multiset(weight, cell) for cell, weight in cells.items()]
        for denominator, numerator in fractions:
            if not denominator:
                total += numerator.get(exponent, 0)
            elif below := {p: c for p, c in numerator.items() if dot(form, p) <= height}:
                if series.dimension == 1 and (value := _by_halving(denominator, below, exponent[0])) is not None:
                    total += value
                else:
                    found += fraction_multisets(denominator, below)
        values.append(total + _multiplicity(found, exponent))
    return values


def _multiplicity(found: list[Multiset], exponent: Vector) -> fmpq:
    """How often some multisets take a value."""
    plain: list[Multiset] = []
    weighted: list[Multiset] = []
    for done, multiset in enumerate(found):
        checkpoint("terms", done, len(found))
        equations = [(row[0] - entry, *row[1:]) for row, entry in zip(multiset.cell.mapping, exponent, strict=True)]
        if fibre := restricted_multiset(multiset._replace(cell=multiset.cell._replace(mapping=())), equations):
            (weighted if fibre.binomials else plain).append(fibre)
    counts = count_all([(multiset.cell.variables, multiset.cell.inequalities) for multiset in plain])
    total = assembled(0, weighted).terms.get((), {}).get((), fmpq(0))
    return sum((multiset.weight * count for multiset, count in zip(plain, counts, strict=True)), total)


def _by_halving(denominator: Denominator, numerator: Polynomial, index: int) -> fmpq | None:
    """The coefficient of a fraction in one variable, if dense polynomials promise to be faster than its fibres."""
    powers = powers_of(denominator)
    gaps = sorted(((abs(index - p), value) for (p,), value in numerator.items()), reverse=True)
    degree = min(degree_of(powers), gaps[0][0])
    if len(powers) < 2 or sum(powers.values()) > _MOST_DENSE_FACTORS:
        return None
    if degree > min(_COST_OF_A_FACTOR ** len(powers) * sum(powers.values()), _MOST_DENSE_DEGREE):
        return None
    runs: list[list[tuple[int, fmpq]]] = []
    for gap, value in gaps:
        if not runs or runs[-1][0][0] - gap > degree:
            runs.append([])
        runs[-1].append((gap, value))
    parts = (far_coefficient(dense((run[0][0] - gap, c) for gap, c in run), powers, run[0][0]) for run in runs)
    return sum(parts, fmpq(0))
