"""Counts, sums and minima over a set that moves with parameters. It is given as one set of pairs (p, x).

Its cells are polytopes in x for each p, or else they are cut off at a further parameter M. What is wanted does not
depend on M once that is large, and is then a quasi-polynomial in M: so the guards are read for large M, and the
polynomials at M = 0.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import factorial

from ..cells.cell import Cell
from ..cells.geometry import recession_rays
from ..cells.normal_form import CellSum, is_inhabited, is_positive
from ..errors import InputError
from ..linear import Vector, dot, identity_map, minus, negated, unit
from ..series.multisets import multisets
from ..series.series import Series, in_dimension
from ..sets import operations
from ..sets.lattice_set import LatticeSet
from .fibres import Fibred, explicit
from .formula import Domain, Formula, located, some_point
from .steps.forms import Form, constant, coordinates, substituted
from .steps.terms import Term, Terms, far_out, indicator, ring

_ONE = [Fibred(0, indicator())]


def count(domain: Domain, pairs: LatticeSet) -> Formula:
    """The number of x for each p."""
    cells = _inhabited(domain.dimension, pairs)
    return _sum(domain, cells, None, [(1, points) for points in _endless(domain.dimension, pairs, cells)])


def total(domain: Domain, pairs: LatticeSet, body: Formula) -> Formula:
    """The sum over x of a formula on the pairs."""
    cells = _inhabited(domain.dimension, pairs)
    for points in _endless(domain.dimension, pairs, cells):
        if (point := some_point(operations.intersection([domain.points, points]))) is not None:
            raise InputError(
                f"this sum runs over an infinite set{located(point)}", "cut the set down, as in S & 0..1000"
            )
    parameters = identity_map(pairs.dimension)[: domain.dimension]
    infinite = [(sign, operations.intersection([pairs, points])) for sign, points in body.infinite.items()]
    return _sum(domain, cells, body, [(sign, operations.image(points, parameters)) for sign, points in infinite])


def least(domain: Domain, pairs: LatticeSet) -> Formula:
    """The least v for each p, in a set of pairs (p, v) that has some for each p, and (p, v + 1) with each.

    Up to M there are M + 1 - least of them.
    """
    dimension = domain.dimension
    falling = [piece for piece in pairs.cover() if (-1,) in _signs(dimension, piece)]

    def terms() -> list[Term]:
        below = _cut_off(domain, _inhabited(dimension, pairs), _ONE)
        return [indicator(), *(term.scaled(-1) for term in below)]

    return Formula(domain, terms=terms, infinite=[(-1, points) for points in _parameters_of(dimension, falling)])


def coefficients(domain: Domain, series: Series) -> Formula:
    """The coefficient of x^p in a series."""
    dimension = domain.dimension

    def fibred() -> Iterator[Fibred]:
        for weight, cell, binomials in multisets(in_dimension(series, dimension)):
            polynomial = ring(len(binomials)).constant(weight)
            for variable, (_, order) in zip(polynomial.context().gens(), binomials, strict=True):
                for step in range(1, order + 1):
                    polynomial *= variable + step
                polynomial /= factorial(order)
            forms = tuple([_after(dimension, row) for row, _ in binomials])
            yield Fibred(cell.variables, Term(_fibre(dimension, dimension, cell), forms, polynomial))

    return Formula(domain, fibred)


def _sum(domain: Domain, cells: CellSum, body: Formula | None, infinite: list[tuple[int, LatticeSet]]) -> Formula:
    dimension = domain.dimension
    bounded = {cell: weight for cell, weight in cells.items() if not _signs(dimension, cell)}
    if len(bounded) < len(cells) and not is_positive(cells):
        return Formula(domain, None, lambda: _cut_off(domain, cells, body.fibred if body else _ONE), infinite)
    return Formula(
        domain, lambda: _fibred(dimension, dimension, bounded, body.fibred if body else _ONE), None, infinite
    )


def _after(before: int, row: Vector) -> Form:
    """A form in the variables of a cell, which come after some others."""
    return Form((row[0], *(0,) * before, *row[1:]))


def _fibre(dimension: int, before: int, cell: Cell) -> tuple[Form, ...]:
    """That the variables of a cell lie in it, and that its first values are the `dimension` parameters."""
    width = 1 + before + cell.variables
    equations = [minus(_after(before, row).row, unit(width, k)) for k, row in enumerate(cell.mapping[:dimension], 1)]
    sides = [Form(side) for row in equations for side in (row, negated(row))]
    return (*sides, *[_after(before, row) for row in cell.inequalities])


def _fibred(dimension: int, before: int, cells: CellSum, body: list[Fibred]) -> Iterator[Fibred]:
    """The sums of a body over the fibres of cells. If `before` is one more than the dimension, they end at ±M."""
    for cell, weight in cells.items():
        size = before + cell.variables
        values = [_after(before, row) for row in cell.mapping[dimension:]]
        guard = _fibre(dimension, before, cell)
        if before > dimension:
            ends = {(axis, sign) for ray in _signs(dimension, cell) for axis, sign in enumerate(ray) if sign}
            guard += tuple([Form(minus(unit(size + 1, before), values[k].times(sign).row)) for k, sign in sorted(ends)])
        images = (*coordinates(size)[:dimension], *values)
        for fibred in body:
            summed, term = fibred.substituted(images, before, before=cell.variables)
            widened = tuple([Form(form.row + (0,) * fibred.summed) for form in guard])
            yield Fibred(summed, Term(widened + term.guard, term.forms, term.polynomial * weight))


def _cut_off(domain: Domain, cells: CellSum, body: list[Fibred]) -> Iterable[Term]:
    """The sum over the x between -M and M, as it is for large M, at M = 0."""
    dimension = domain.dimension
    axes = coordinates(dimension + 1)[:dimension]
    context = tuple([substituted(form, axes, dimension + 1) for form in domain.context])
    terms = Terms(dimension + 1, context)
    for fibred in _fibred(dimension, dimension + 1, cells, body):
        terms.extend(far_out(explicit(dimension + 1, context, fibred)))
    return terms.substituted((*coordinates(dimension), constant(dimension, 0)), dimension)


def _signs(dimension: int, piece: Cell) -> set[Vector]:
    """The signs of the directions in x of the rays along which p stays. That of a hidden ray is 0."""
    fixed = [side for row in piece.mapping[:dimension] for side in (row[1:], negated(row[1:]))]
    rays = (
        recession_rays(piece.variables, (*[row[1:] for row in piece.inequalities], *fixed)) if piece.variables else ()
    )
    steps = ([dot(row[1:], ray) for row in piece.mapping[dimension:]] for ray in rays)
    return {tuple([(entry > 0) - (entry < 0) for entry in step]) for step in steps}


def _inhabited(dimension: int, pairs: LatticeSet) -> CellSum:
    """The cells, without those that are unbounded for a given p and have no lattice point."""
    return {cell: weight for cell, weight in pairs.cells().items() if not _signs(dimension, cell) or is_inhabited(cell)}


def _endless(dimension: int, pairs: LatticeSet, cells: CellSum) -> list[LatticeSet]:
    """The p with infinitely many x, if there may be any."""
    if not any(_signs(dimension, cell) for cell in cells):
        return []
    pieces = cells if is_positive(cells) else pairs.cover()
    return _parameters_of(dimension, [piece for piece in pieces if any(map(any, _signs(dimension, piece)))])


def _parameters_of(dimension: int, pieces: list[Cell]) -> list[LatticeSet]:
    shadows = [piece._replace(mapping=piece.mapping[:dimension]) for piece in pieces]
    return [operations.from_cells(dimension, shadows)] if shadows else []
