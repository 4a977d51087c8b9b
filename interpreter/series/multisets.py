"""A series as a sum of multisets that are polyhedra: the form in which it is cut, and multiplied point by point.

The term x^p / Π(1 - x^b)^r is the orthant of all k >= 0 under k -> p + Σ k·b, where a point counts
Π C(k + r - 1, r - 1) times. So a factor that is often repeated costs a polynomial weight, and no further dimension.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import comb, factorial, prod
from typing import NamedTuple

from flint import fmpq

from ..cells.cell import Cell
from ..cells.geometry import cell_rays, full_dimensional
from ..control import checkpoint
from ..linear import Matrix, Rows, Vector, apply, compose, dot, identity_map, minus, solve_equations, transposed
from .from_cells import gathered
from .one_cell import cell_terms
from .rational.specialisation import specialised
from .rational.sums import (
    ONE,
    Denominator,
    Polynomial,
    RationalSum,
    check_bits,
    check_size,
    combination,
    oriented,
    size,
)
from .series import Series

_MOST_REPETITIONS = 2  # so few become variables of their own, which leaves the work to the counting kernel


class Multiset(NamedTuple):
    """A cell whose point p counts weight · Π C(form(p) + n, n) times, over the pairs (form, n) of `binomials`."""

    weight: fmpq
    cell: Cell
    binomials: tuple[tuple[Vector, int], ...] = ()


def multisets(series: Series) -> list[Multiset]:
    """Multisets that add up to the series, and lie in one pointed polyhedron."""
    if series.members is not None and len(series.members) <= len(series.cells) + size(series.fractions):
        return [Multiset(fmpq(weight), cell) for weight, cell in series.members]
    cells, terms, form = series.parts()
    found = [Multiset(weight, cell) for cell, weight in cells.items()]
    for denominator, numerator in oriented(terms, form):
        found += fraction_multisets(denominator, numerator)
    return found


def fraction_multisets(denominator: Denominator, numerator: Polynomial) -> Iterator[Multiset]:
    """An orthant for each term of a fraction whose factors expand as they are written."""
    if sum(power - 1 for _, power in denominator) <= _MOST_REPETITIONS:
        denominator = tuple((step, 1) for step, power in denominator for _ in range(power))
    orthant = identity_map(len(denominator))
    binomials = tuple((row, power - 1) for row, (_, power) in zip(orthant, denominator, strict=True) if power > 1)
    for exponent, weight in numerator.items():
        mapping = transposed([exponent, *(step for step, _ in denominator)], len(exponent))
        yield Multiset(weight, Cell(len(orthant), orthant, mapping), binomials)


def restricted_multiset(multiset: Multiset, equations: Rows) -> Multiset | None:
    """The part of a multiset on which affine forms of its variables vanish; None if they have no integer solution."""
    solutions = solve_equations(equations, multiset.cell.variables)
    if solutions is None:
        return None
    variables, inner = solutions
    rows = compose(multiset.cell.inequalities, inner, variables)
    if any(row[0] < 0 and not any(row[1:]) for row in rows):
        return None
    cell = Cell(variables, tuple(row for row in rows if any(row[1:])), compose(multiset.cell.mapping, inner, variables))
    return Multiset(
        multiset.weight, cell, tuple((compose([form], inner, variables)[0], n) for form, n in multiset.binomials)
    )


def side_by_side(left: Cell, right: Cell) -> tuple[Cell, Cell]:
    """The Cartesian product of two polyhedra, with the map of the first and with that of the second."""
    first = _padded(left.inequalities + left.mapping, 0, right.variables)
    second = _padded(right.inequalities + right.mapping, left.variables, 0)
    i, j = len(left.inequalities), len(right.inequalities)
    variables, rows = left.variables + right.variables, first[:i] + second[:j]
    return Cell(variables, rows, first[i:]), Cell(variables, rows, second[j:])


def _padded(rows: Rows, before: int, after: int) -> Matrix:
    return tuple([(row[0], *(0,) * before, *row[1:], *(0,) * after) for row in rows])


def fibre_product(left: Multiset, right: Multiset) -> Multiset | None:
    """The multiset whose multiplicities are the products of those of two (Lemma 3.4); None if it is plainly empty."""
    checkpoint()
    first, second = side_by_side(left.cell, right.cell)
    binomials = [(_padded([form], 0, right.cell.variables)[0], n) for form, n in left.binomials]
    binomials += [(_padded([form], left.cell.variables, 0)[0], n) for form, n in right.binomials]
    both = Multiset(left.weight * right.weight, first, tuple(binomials))
    return restricted_multiset(both, list(map(minus, first.mapping, second.mapping)))


def assembled(dimension: int, found: Iterable[Multiset | None]) -> Series:
    """The series of multisets that lie in one pointed polyhedron."""
    plain, weighted = [], []
    rays: set[Vector] = set()
    for multiset in filter(None, found):
        if not multiset.binomials:
            plain.append((multiset.weight, multiset.cell))
        elif cell := full_dimensional(multiset.cell._replace(mapping=multiset.cell.mapping + _forms(multiset))):
            visible = cell._replace(mapping=cell.mapping[:dimension])
            rays |= cell_rays(visible)
            orders = (n for _, n in multiset.binomials)
            weighted.append(
                (multiset.weight, _weighted_terms(visible, list(zip(cell.mapping[dimension:], orders, strict=True))))
            )
        check_size(len(plain))
    side, terms, cells = gathered(plain)
    return Series(dimension, side | rays, combination([(ONE, terms), *weighted]), cells)


def cut(series: Series, inequalities: Rows) -> Series:
    """The terms of a series whose exponents satisfy some inequalities."""

    def inside(cell: Cell) -> Cell:
        return cell._replace(inequalities=cell.inequalities + compose(inequalities, cell.mapping, cell.variables))

    return assembled(
        series.dimension, (multiset._replace(cell=inside(multiset.cell)) for multiset in multisets(series))
    )


def _forms(multiset: Multiset) -> Matrix:
    return tuple(form for form, _ in multiset.binomials)


def _weighted_terms(cell: Cell, binomials: list[tuple[Vector, int]]) -> RationalSum:
    """The rational function of a full-dimensional cell under a weight, from that of each of its cones."""
    fractions = []
    for denominator, numerator in cell_terms(cell._replace(mapping=identity_map(cell.variables))).items():
        steps = [step for step, _ in denominator]  # independent, so that none is repeated
        for apex, sign in numerator.items():
            for powers, weight in _on_cone(binomials, apex, steps).items():
                fractions.append((tuple(zip(steps, powers, strict=True)), {apex: sign * weight}))
        check_size(len(fractions))
    return specialised(fractions, cell.mapping)


def _on_cone(binomials: list[tuple[Vector, int]], apex: Vector, steps: list[Vector]) -> dict[Vector, fmpq]:
    """The weight at apex + Σ k·step, in the basis of the coefficients c_r(k) of 1 / (1 - y)^r, for each step.

    One linear factor is multiplied in at a time, by k · c_r(k) = r · (c_(r+1)(k) - c_r(k)).
    """
    values = apply([form for form, _ in binomials], apex)
    if not steps:
        orders = [(value, n) for value, (_, n) in zip(values, binomials, strict=True)]
        check_bits(
            sum(min(value, n) * (1 + max(value, n) // max(min(value, n), 1)).bit_length() for value, n in orders)
        )
        return {(): ONE * prod(comb(value + n, n) for value, n in orders)}
    check_size(sum(n for _, n in binomials) ** 2 // 10)
    weights = {(1,) * len(steps): 1}
    for value, (form, n) in zip(values, binomials, strict=True):
        slopes = [(axis, slope) for axis, step in enumerate(steps) if (slope := dot(form[1:], step))]
        for constant in range(value + 1, value + n + 1):
            checkpoint()
            previous, weights = weights, {}
            for powers, weight in previous.items():
                rest = constant
                for axis, slope in slopes:
                    raised = (*powers[:axis], powers[axis] + 1, *powers[axis + 1 :])
                    weights[raised] = weights.get(raised, 0) + weight * slope * powers[axis]
                    rest -= slope * powers[axis]
                weights[powers] = weights.get(powers, 0) + weight * rest
            check_size(len(weights))
    scale = prod(factorial(n) for _, n in binomials)
    return {powers: fmpq(weight, scale) for powers, weight in weights.items() if weight}
