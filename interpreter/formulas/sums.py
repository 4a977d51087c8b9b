"""Counts, sums and minima over a set that moves with parameters. It is given as one set of pairs (p, x).

Its cells are polytopes in x for each p, or else they are cut off at |x| <= M. For the explicit terms M is a further
parameter. What is wanted is a quasi-polynomial in M once that is large: so the guards are read for large M, and the
polynomials at M = 0. For the fibred terms M is a bound that is linear in p on each orthant.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import factorial

from ..cells.cell import Cell
from ..cells.geometry import recession_rays
from ..cells.normal_form import CellSum, is_inhabited, is_positive
from ..control import checkpoint
from ..errors import InputError
from ..linear import Vector, compose, dot, identity_map, minus, negated, unit
from ..polyhedra.polyhedron import Polyhedron
from ..polyhedra.vertices import generators
from ..series.multisets import multisets
from ..series.series import Series, in_dimension
from ..sets import operations
from ..sets.lattice_set import LatticeSet
from .fibres import Fibred, explicit, floor_by_floor
from .formula import Domain, Formula, located, some_point
from .steps.forms import Form, combination, constant, coordinates, substituted
from .steps.regions import Region, has_lattice_point
from .steps.terms import Term, Terms, far_out, indicator, ring

Ends = list[tuple[int, int]]
"""Coordinates of x, each with the sign of a direction."""

_ONE = [Fibred(0, indicator())]
_MINUS_ONE = [Fibred(0, indicator((), -1))]


def count(domain: Domain, pairs: LatticeSet) -> Formula:
    """The number of x for each p."""
    return _sum(domain, pairs, None, [(1, points) for points in _endless(domain.dimension, pairs)])


def total(domain: Domain, pairs: LatticeSet, body: Formula) -> Formula:
    """The sum over x of a formula on the pairs."""
    for points in _endless(domain.dimension, pairs):
        if (point := some_point(operations.intersection([domain.points, points]))) is not None:
            raise InputError(
                f"this sum runs over an infinite set{located(point)}", "cut the set down, as in S & 0..1000"
            )
    parameters = identity_map(pairs.dimension)[: domain.dimension]
    infinite = [(sign, operations.intersection([pairs, points])) for sign, points in body.infinite.items()]
    return _sum(domain, pairs, body, [(sign, operations.image(points, parameters)) for sign, points in infinite])


def least(domain: Domain, pairs: LatticeSet) -> Formula:
    """The least v for each p, in a set of pairs (p, v) that has some for each p, and (p, v + 1) with each.

    Up to M there are M + 1 - least of them.
    """
    dimension = domain.dimension
    falling = [piece for piece in pairs.cover() if (-1,) in _signs(dimension, piece)]

    def fibred() -> Iterator[Fibred]:
        for orthant, bound in _bounds(domain, pairs):
            yield Fibred(0, Term(orthant, (bound,), ring(1).gen(0) + 1))
            yield from _within(dimension, pairs, _MINUS_ONE, orthant, bound)

    return Formula(
        domain,
        fibred,
        lambda: [indicator(), *_far_terms(domain, pairs, _MINUS_ONE)],
        [(-1, points) for points in _parameters_of(dimension, falling)],
        is_whole=True,
    )


def coefficients(domain: Domain, series: Series) -> Formula:
    """The coefficient of x^p in a series."""
    dimension, parts = domain.dimension, multisets(in_dimension(series, domain.dimension))

    def fibred() -> Iterator[Fibred]:
        for weight, cell, binomials in parts:
            polynomial = ring(len(binomials)).constant(weight)
            for variable, (_, order) in zip(polynomial.context().gens(), binomials, strict=True):
                for step in range(1, order + 1):
                    polynomial *= variable + step
                polynomial /= factorial(order)
            forms = tuple([_after(dimension, row) for row, _ in binomials])
            yield Fibred(cell.variables, Term(_fibre(dimension, dimension, cell), forms, polynomial))

    return Formula(domain, fibred, is_whole=all(part.weight.q == 1 for part in parts))


def _sum(domain: Domain, pairs: LatticeSet, body: Formula | None, infinite: list[tuple[int, LatticeSet]]) -> Formula:
    dimension, cells = domain.dimension, _inhabited(domain.dimension, pairs)
    bounded = {cell: weight for cell, weight in cells.items() if not _signs(dimension, cell)}

    is_whole = body is None or body.is_whole

    def summed() -> list[Fibred]:
        return [part for fibred in body.fibred for part in floor_by_floor(fibred)] if body else _ONE

    if len(bounded) == len(cells) or is_positive(cells):  # then an unbounded cell is empty wherever the sum is finite
        return Formula(domain, lambda: over_cells(dimension, bounded, summed()), None, infinite, is_whole)
    return Formula(
        domain,
        lambda: (part for limits in _bounds(domain, pairs) for part in _within(dimension, pairs, summed(), *limits)),
        lambda: _far_terms(domain, pairs, summed()),
        infinite,
        is_whole,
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


def over_cells(dimension: int, cells: CellSum, body: list[Fibred], ends: Ends | None = None) -> Iterator[Fibred]:
    """The sums of a body over the fibres of cells. With ends there is one more parameter M, at which they are cut."""
    before = dimension + (ends is not None)
    for cell, weight in cells.items():
        size = before + cell.variables
        values = [_after(before, row) for row in cell.mapping[dimension:]]
        guard = _fibre(dimension, before, cell)
        guard += tuple([Form(minus(unit(size + 1, before), values[k].times(sign).row)) for k, sign in ends or ()])
        images = (*coordinates(size)[:dimension], *values)
        for fibred in body:
            summed, term = fibred.substituted(images, before, before=cell.variables)
            widened = tuple([Form(form.row + (0,) * fibred.summed) for form in guard])
            yield Fibred(summed, Term(widened + term.guard, term.forms, term.polynomial * weight))


def _far_terms(domain: Domain, pairs: LatticeSet, body: list[Fibred]) -> Iterable[Term]:
    """The sum over the x between -M and M, as it is for large M, at M = 0."""
    dimension = domain.dimension
    axes = coordinates(dimension + 1)[:dimension]
    context = tuple([substituted(form, axes, dimension + 1) for form in domain.context])
    terms = Terms(dimension + 1, context)
    for cell, weight in _inhabited(dimension, pairs).items():
        for fibred in over_cells(dimension, {cell: weight}, body, _ends(dimension, [cell])):
            terms.extend(far_out(explicit(dimension + 1, context, fibred)))
    return terms.substituted((*coordinates(dimension), constant(dimension, 0)), dimension)


def _within(dimension: int, pairs: LatticeSet, body: list[Fibred], orthant: Region, bound: Form) -> Iterator[Fibred]:
    """The sum over the x between -bound and bound, for the p of an orthant."""
    cells = _inhabited(dimension, pairs)
    for fibred in over_cells(dimension, cells, body, _ends(dimension, cells)):
        yield fibred.substituted((*coordinates(dimension), bound), dimension).times(
            Fibred(0, indicator(orthant)), dimension
        )


def _bounds(domain: Domain, pairs: LatticeSet) -> Iterator[tuple[Region, Form]]:
    """The orthants that meet a domain, each with a bound on |x| in a finite fibre, and on a least x in Z.

    Such a point is a mean of vertices plus multiples of rays, of which those that keep p are taken less than once.
    """
    dimension, orthants = domain.dimension, [tuple[Form, ...]()]
    for axis in coordinates(dimension):
        halves = [(*orthant, side) for orthant in orthants for side in (axis, axis.violation())]
        orthants = [half for half in halves if has_lattice_point(dimension, domain.context + half)]
    for orthant in orthants:
        size = combination(constant(dimension, 0), [(1, side.shifted(-side.row[0])) for side in orthant])  # Σ|p_i|
        offset = slope = 0
        for variables, rows, mapping in pairs.cover():
            checkpoint()
            walls = compose([side.row for side in (size, *orthant)], mapping[:dimension], variables)
            vertices, rays, _ = generators(Polyhedron(variables, (*rows, *walls[1:])))
            steps = [
                (dot(walls[0][1:], ray), max(abs(dot(row[1:], ray)) for row in mapping[dimension:])) for ray in rays
            ]
            slope = max([slope, *[-(-rise // run) for run, rise in steps if run]])
            start = max(
                [abs(dot(row, vertex)) // vertex[0] + 1 for vertex in vertices for row in mapping[dimension:]],
                default=0,
            )
            offset = max(offset, start + sum(rise for run, rise in steps if not run))
        yield orthant, combination(constant(dimension, offset), [(slope, size)])


def _ends(dimension: int, cells: Iterable[Cell]) -> Ends:
    """Where some of the cells is unbounded for a given p."""
    return sorted(
        {(k, sign) for cell in cells for ray in _signs(dimension, cell) for k, sign in enumerate(ray) if sign}
    )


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


def _endless(dimension: int, pairs: LatticeSet) -> list[LatticeSet]:
    """The p with infinitely many x, if there may be any."""
    cells = _inhabited(dimension, pairs)
    if not any(_signs(dimension, cell) for cell in cells):
        return []
    pieces = cells if is_positive(cells) else pairs.cover()
    return _parameters_of(dimension, [piece for piece in pieces if any(map(any, _signs(dimension, piece)))])


def _parameters_of(dimension: int, pieces: list[Cell]) -> list[LatticeSet]:
    shadows = [piece._replace(mapping=piece.mapping[:dimension]) for piece in pieces]
    return [operations.from_cells(dimension, shadows)] if shadows else []
