"""The sum of a formula with powers and coefficients over a set that moves with parameters.

Each cell is first reduced to few variables. If only powers move with them, the cones give the sum. Coefficients that
move with one variable are summed by partial sums, and all others through the generating function.
"""

from __future__ import annotations

from collections.abc import Iterator

from ...cells.cell import Cell
from ...cells.geometry import cell_rays, full_dimensional, recession_rays
from ...cells.normal_form import is_positive
from ...errors import UnsupportedError
from ...formulas.fibres import Fibred, FibreSum, lifted, reduced
from ...formulas.formula import Domain, Formula, located, some_point
from ...formulas.steps.forms import Form, coordinates, substituted
from ...formulas.steps.terms import Term, indicator, ring
from ...formulas.sums import over_cells
from ...linear import compose, dot, identity_map, negated
from ...polyhedra.polyhedron import Polyhedron
from ...polyhedra.vertices import cone_generators, generators
from ...sets import operations
from ...sets.lattice_set import LatticeSet
from ...sets.sizes import with_true_rays
from ..series.parts import divergent, summed_out
from .cones import power_terms, ratio_along
from .factors import Coefficient, Factors
from .generating import in_variables
from .partial_sums import Part, Rows, partial_sums


def summed(domain: Domain, pairs: LatticeSet, factors: Factors, formula: Formula) -> Iterator[Part]:
    """The terms of p -> Σ factors(p, x) · formula(p, x) over the pairs (p, x)."""
    dimension, cells, added = domain.dimension, with_true_rays(pairs.cells()), len(factors.forms)
    walls = () if is_positive(cells) or not any(map(cell_rays, cells)) else _walls(pairs)
    body = formula.fibred if any(each.summed for each in formula.fibred) else [Fibred(0, t) for t in formula.terms]
    for inner, (guard, forms, polynomial) in body:
        size = pairs.dimension + inner
        more = [substituted(form, coordinates(size)[: pairs.dimension], size) for form in (*factors.forms, *walls)]
        space = ring(len(forms) + added)
        wide = polynomial.compose(*space.gens()[: len(forms)], ctx=space)
        term = Term((*guard, *more[added:]), (*forms, *more[:added]), wide)
        for fibred in over_cells(dimension, cells, [Fibred(inner, term)]):
            if (problem := reduced(dimension, domain.context, fibred)) is not None:
                rows, own = problem.weight.rows, ring(len(forms))
                narrow = problem.weight.polynomial.compose(*own.gens(), *[own.constant(0)] * added, ctx=own)
                weight = problem.weight._replace(rows=rows[: len(forms)], polynomial=narrow)
                yield from _over_fibre(domain, problem._replace(weight=weight), factors, rows[len(forms) :])


def _walls(pairs: LatticeSet) -> tuple[Form, ...]:
    """Inequalities that hold on a set and leave only the rays that it has. Signed cells may have others."""
    pieces = pairs.cover()
    rays = sorted({ray for piece in pieces if piece.variables for ray in cell_rays(piece) if any(ray)})
    normals, lines = cone_generators(pairs.dimension, tuple(rays))
    walls = []
    for normal in (*normals, *lines, *map(negated, lines)):
        lows = [0]
        for variables, rows, mapping in pieces:
            (form,) = compose([(0, *normal)], mapping, variables)
            lows += [dot(form, vertex) // vertex[0] for vertex in generators(Polyhedron(variables, rows))[0]]
        walls.append(Form((-min(lows), *normal)))
    return tuple(walls)


def _over_fibre(domain: Domain, problem: FibreSum, factors: Factors, exponents: Rows) -> Iterator[Part]:
    rays = recession_rays(problem.size, tuple([row.normal for row in problem.rows])) if problem.size else ()
    if any(any(row.normal) for row in exponents[len(factors.powers) :]):
        found = partial_sums(problem, factors, exponents) if problem.size == 1 else None
        yield from _by_series(domain, problem, factors, exponents, bool(rays)) if found is None else found
    elif any(abs(ratio_along(factors, exponents, ray)) >= 1 for ray in rays):
        shadow = operations.from_cells(domain.dimension, [_as_cell(domain, problem, ())[0]])
        if (point := some_point(operations.intersection([domain.points, shadow]))) is not None:
            raise divergent(located(point))
    else:
        for term, forms in power_terms(domain.dimension, domain.context, problem, factors, exponents):
            number, moved = factors.with_forms(forms)
            yield moved, term.scaled(number)


def _as_cell(domain: Domain, problem: FibreSum, values: Rows) -> tuple[Cell, tuple[tuple[int, ...], ...]]:
    """The parameters, their floors and the summed variables as one cell that is mapped to the parameters."""
    lifting, given, rows = lifted(domain.dimension, domain.context, problem.size, [*problem.rows, *values])
    variables, count = lifting.variables + problem.size, len(problem.rows)
    return Cell(variables, given + rows[:count], identity_map(variables)[: domain.dimension]), rows[count:]


def _by_series(domain: Domain, problem: FibreSum, factors: Factors, exponents: Rows, is_endless: bool) -> list[Part]:
    """The series in the parameters and the summed variables, in which these are then set to 1."""
    dimension, (rows, polynomial) = domain.dimension, problem.weight
    cell, values = _as_cell(domain, problem, (*rows, *exponents))
    last = identity_map(cell.variables)[-1]
    way = last if all(row.normal[-1] >= 0 for row in problem.rows) else negated(last)
    if (full := full_dimensional(cell._replace(mapping=(*cell.mapping, way, *values)))) is None:
        return []
    kept = full._replace(mapping=full.mapping[: dimension + is_endless])
    if (is_endless and problem.size > 1) or (full.variables and any(min(ray) < 0 for ray in cell_rays(kept))):
        raise UnsupportedError(
            "a sum of coefficients must have its parameters bounded below, and at most one unbounded variable",
            "cut the set down, or make a table, as in `[expr for n in 1..9]`",
        )
    own, moved = full.mapping[dimension + 1 :][: len(rows)], full.mapping[dimension + 1 + len(rows) :]
    series = in_variables(full, own, polynomial, factors, moved).mapped(
        len(kept.mapping),
        lambda v: tuple([dot(row[1:], v) for row in kept.mapping]),
        tuple([row[0] for row in kept.mapping]),
    )
    if is_endless:
        series = summed_out(series, dimension)
    return [(Factors((), (Coefficient(series, coordinates(dimension)),)), indicator())] if series else []
