"""The generating function of a formula with powers and coefficients, and through it the proof that one vanishes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product

from flint import fmpq, fmpq_mpoly

from ...cells.cell import Cell
from ...cells.geometry import full_dimensional, restricted
from ...cells.normal_form import CellSum
from ...control import checkpoint
from ...formulas.steps.forms import coordinates, cycle_of, substituted
from ...formulas.steps.regions import Lifting
from ...formulas.steps.terms import Term
from ...linear import Matrix, Vector, dot, identity_map, minus
from ...series.multisets import side_by_side
from ...series.rational.specialisation import specialised, twisted
from ...series.rational.sums import Polynomial, check_size
from ...series.weights import weighted_terms
from ...sets.lattice_set import LatticeSet
from ...sets.sizes import pointed_parts, with_true_rays
from ..series.fractions import Rational, from_dictionaries, geometric, power_product, total
from .cell_series import coefficient_series, weighted
from .factors import Factors
from .values import Summands


def function_of(dimension: int, summands: Summands, cells: CellSum) -> Rational:
    """Σ F(p) x^p over some cells without a line, as a rational function."""
    found = []
    for factors, formula in summands.items():
        for term in formula.terms:
            for cell, weight in _cells(dimension, term, factors, cells):
                mapping, forms = cell.mapping[:dimension], cell.mapping[dimension:]
                own, exponents = forms[: len(term.forms)], forms[len(term.forms) :]
                part = cell_function(cell._replace(mapping=mapping), own, term.polynomial, factors, exponents)
                found.append(part.scaled(weight))
    return total(dimension, found)


def vanishes(summands: Summands, points: LatticeSet) -> bool:
    """Whether a formula is 0 on a set: in each orthant, if need be, its series is 0."""
    parts = pointed_parts(points.dimension, with_true_rays(points.cells()))
    return not any(function_of(points.dimension, summands, part) for part in parts)


def _cells(dimension: int, term: Term, factors: Factors, cells: CellSum) -> Iterator[tuple[Cell, int]]:
    """A term on each cell, with the parameters and all forms as values.

    Where coefficients are multiplied, each residue class of their floors is taken apart, so that their exponents are
    seen to be parallel.
    """
    axes = coordinates(dimension)
    exponents = [form for each in factors.coefficients for form in each.forms]
    cycle = cycle_of(exponents) if len(exponents) > 1 else 1
    check_size(1000 * cycle**dimension)
    for start in product(range(cycle), repeat=dimension):
        images = [axis.times(cycle).shifted(rest) for axis, rest in zip(axes, start, strict=True)]
        guard, values = (
            [substituted(form, images, dimension) for form in forms]
            for forms in (term.guard, (*axes, *term.forms, *factors.forms))
        )
        lifting = Lifting(dimension, (*guard, *values))
        own = Cell(lifting.variables, lifting.rows(guard), tuple(map(lifting.row, values)))
        for other, weight in cells.items():
            checkpoint()
            first, second = side_by_side(own, other)
            cell = full_dimensional(restricted(first, list(map(minus, first.mapping, second.mapping))))
            if cell is not None:
                yield cell, weight


def cell_function(cell: Cell, forms: Matrix, polynomial: fmpq_mpoly, factors: Factors, exponents: Matrix) -> Rational:
    """Σ polynomial(forms) · factors(exponents) · x^mapping over a full-dimensional cell with finite fibres."""
    if not factors.coefficients and cell.variables:
        return _with_powers(cell, forms, polynomial, [base for base, _ in factors.powers], exponents)
    series = in_variables(cell, forms, polynomial, factors, exponents)
    rows = [row[1:] for row in cell.mapping]
    offset = tuple([row[0] for row in cell.mapping])
    is_injective = cell.variables == len(rows)
    return series.mapped(len(rows), lambda v: tuple([dot(row, v) for row in rows]), offset, is_injective)


def in_variables(cell: Cell, forms: Matrix, polynomial: fmpq_mpoly, factors: Factors, exponents: Matrix) -> Rational:
    """The same sum with x^v for a point v of the cell."""
    bases, rest = [fmpq(base) for base, _ in factors.powers], iter(exponents[len(factors.powers) :])
    placed = [(series, tuple([next(rest) for _ in own])) for series, own in factors.coefficients]
    series = weighted(coefficient_series(cell.variables, cell.inequalities, placed), forms, polynomial)
    number, *point = (
        power_product(bases, [row[k] for row in exponents[: len(bases)]]) for k in range(cell.variables + 1)
    )
    return series.twisted(point).scaled(number)


def _with_powers(
    cell: Cell, forms: Matrix, polynomial: fmpq_mpoly, bases: Sequence[int], exponents: Matrix
) -> Rational:
    """The short function with a further variable for each prime, which is then put in. No factor vanishes by that."""
    terms, sign = weighted_terms(cell._replace(mapping=identity_map(cell.variables)), forms, polynomial), 1
    if bases and bases[0] == -1:
        terms, sign = twisted(terms, tuple([entry % 2 for entry in exponents[0][1:]])), (-1) ** (exponents[0][0] % 2)
        bases, exponents = bases[1:], exponents[1:]
    dimension, primes, found = len(cell.mapping), list(map(fmpq, bases)), []

    def apart(exponent: Vector) -> tuple[Vector, fmpq]:
        return exponent[:dimension], power_product(primes, exponent[dimension:])

    for denominator, numerator in specialised(terms.items(), (*cell.mapping, *exponents)).items():
        above: Polynomial = {}
        for (p, power), factor in zip(map(apart, numerator), numerator.values(), strict=True):
            above[p] = above.get(p, 0) + sign * factor * power
        found.append(from_dictionaries(dimension, above))
        for (step, ratio), times in [(apart(step), times) for step, times in denominator]:
            found[-1] = (
                found[-1] * geometric(step, ratio) ** times if any(step) else found[-1].scaled((1 - ratio) ** -times)
            )
    return total(dimension, found)
