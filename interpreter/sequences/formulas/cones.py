"""The sum of a polynomial times powers over a polyhedron whose facets move with parameters.

By Brion's theorem it is the sum over the cones at the vertices, as for a polynomial alone. On a unimodular cone it is a
product of geometric series and their derivatives. Where a ratio is 1 there is a pole, and the constant term along a
generic direction is taken.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import factorial

from flint import fmpq, fmpq_mpoly, fmpq_poly

from ...control import checkpoint
from ...formulas.cones import Row, along_rays, generators_of, possible_vertices, short_direction
from ...formulas.fibres import FibreSum, lifted
from ...formulas.steps.forms import Form, combination, constant, floor_of
from ...formulas.steps.regions import Region
from ...formulas.steps.terms import Term, ring
from ...linear import Vector, dot
from ...series.rational.laurent import todd_derivative
from ..series.fractions import power_product
from .factors import Factors


def ratio_along(factors: Factors, exponents: Sequence[Row], step: Vector) -> fmpq:
    """The factor by which the powers change in one step."""
    bases = [fmpq(base) for base, _ in factors.powers]
    return power_product(bases, [dot(row.normal, step) for row in exponents[: len(bases)]])


def power_terms(
    dimension: int, context: Region, problem: FibreSum, factors: Factors, exponents: Sequence[Row]
) -> Iterator[tuple[Term, Sequence[Form]]]:
    """Terms, each with the forms of its factors. `exponents` stand for those forms, and only powers move."""
    size, (rows, polynomial) = problem.size, problem.weight
    if not size:
        term = Term(tuple([row.side for row in problem.rows]), tuple([row.side for row in rows]), polynomial)
        yield term, [row.side for row in exponents]
        return
    lifting, given, own = lifted(dimension, context, size, problem.rows)
    vertices = possible_vertices(lifting.variables, size, given + own)
    ratios = {step: ratio_along(factors, exponents, step) for step in generators_of(vertices)}
    height = Row(constant(dimension, 0), short_direction(size, {step for step in ratios if ratios[step] == 1}))
    for done, (sides, index, cones) in enumerate(vertices):
        guard = tuple(map(lifting.form, sides))
        for sign, steps, bounds in cones:
            checkpoint("vertices", done, len(vertices))
            apex = [floor_of(lifting.form(bound), index) for bound in bounds]
            rates = [tuple([dot(row.normal, step) for step in steps]) for row in (*rows, height, *exponents)]
            values = [
                combination(row.side, zip(rate, apex, strict=True))
                for row, rate in zip((*rows, height, *exponents), rates, strict=True)
            ]
            summed = _on_cone(polynomial, rates[: len(rows)], rates[len(rows)], [ratios[step] for step in steps])
            yield Term(guard, tuple(values[: len(rows) + 1]), summed * sign), values[len(rows) + 1 :]


def _on_cone(polynomial: fmpq_mpoly, rates: list[Vector], slopes: Vector, ratios: list[fmpq]) -> fmpq_mpoly:
    """The constant term of Σ polynomial(y + rates·k) · ratios^k · exp((h + slopes·k)·t) over k >= 0, in y and h."""
    size, total = len(rates), ring(len(rates) + 1).constant(0)
    for powers, factor in along_rays(polynomial, rates, len(slopes)).items():
        checkpoint()
        order = sum([power + 1 for power, ratio in zip(powers, ratios, strict=True) if ratio == 1])
        series = fmpq_poly([1])
        for slope, power, ratio in zip(slopes, powers, ratios, strict=True):
            if ratio == 1:
                own = todd_derivative(slope, power, order + 1)
            else:
                own = fmpq_poly(
                    [_eulerian(power + n)(1 / (1 - ratio)) * slope**n / factorial(n) for n in range(order + 1)]
                )
            series = series.mul_low(own, order + 1)
        in_height = {(*(0,) * size, n): series[order - n] / factorial(n) for n in range(order + 1)}
        total += factor * ring(size + 1).from_dict(in_height)
    return total


@lru_cache(maxsize=1024)
def _eulerian(power: int) -> fmpq_poly:
    """Σ k^power y^k over k >= 0, as a polynomial in u = 1 / (1 - y). A factor k is u (u - 1) d/du."""
    polynomial = fmpq_poly([0, 1])
    for _ in range(power):
        polynomial = polynomial.derivative() * fmpq_poly([0, -1, 1])
    return polynomial
