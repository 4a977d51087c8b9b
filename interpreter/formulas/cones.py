"""The sum of a polynomial over a polytope whose facets move with parameters, by Brion's theorem.

Each basis of the normals gives its cones, under the guard that it is a vertex. Along a generic direction a unimodular
cone contributes a fixed polynomial of the height of its lowest lattice point, and that height is linear in floors of
the parameters. So the size of the result grows neither with the number of chambers nor with the period.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import count
from math import factorial
from types import ModuleType
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly, fmpq_poly

from ..control import checkpoint, record, settings
from ..kernel.cones import moving_cones
from ..kernel.cones.moving_cones import MovingVertex
from ..kernel.native import compiled
from ..limits import MAX_FORMULA_TERMS
from ..linear import Matrix, Rows, Vector, dot, transposed
from ..series.rational.laurent import todd_derivative, todd_product
from .steps.forms import Form, combination, constant, floor_of
from .steps.regions import Lifting
from .steps.terms import Term, linear, ring, too_large


class Row(NamedTuple):
    """side(p) + normal · z, for parameters p and summed variables z."""

    side: Form
    normal: Vector


class Weight(NamedTuple):
    """What is summed: a polynomial of some rows."""

    rows: tuple[Row, ...]
    polynomial: fmpq_mpoly


ONE = Weight((), ring(0).constant(1))


def _kernel() -> ModuleType:
    return compiled("moving") or moving_cones


def polytope_terms(lifting: Lifting, dimension: int, rows: Matrix, weight: Weight) -> Iterator[Term]:
    """The sum over z in Z^dimension under rows in the variables of the lifting and z, which bound z."""
    found = _kernel().possible_bases(lifting.variables, dimension, rows, MAX_FORMULA_TERMS)
    if found is None:
        raise too_large()
    vertices = vertices_of(lifting.variables, dimension, rows, *found)
    return vertex_terms(lifting, vertices, _short_direction(dimension, generators_of(vertices)), weight)


def vertices_of(
    parameters: int, dimension: int, rows: Rows, bases: Sequence[Vector], order: Vector
) -> list[MovingVertex]:
    """The guard and the cones of each basis, for rows that are relaxed in the given order."""
    vertices: list[MovingVertex] | None = _kernel().moving_vertices(
        parameters, dimension, rows, bases, order, MAX_FORMULA_TERMS, settings().jobs
    )
    if vertices is None:
        raise too_large()
    record("cones at the vertices: no interpolation", cones=sum(len(cones) for _, _, cones in vertices))
    return vertices


def generators_of(vertices: list[MovingVertex]) -> set[Vector]:
    """The generators of all cones."""
    return {step for _, _, cones in vertices for _, generators, _ in cones for step in generators}


def _short_direction(dimension: int, steps: set[Vector]) -> Vector:
    """A form that vanishes on no step. Each entry is as small as those before it allow, and so are the coefficients."""
    by_last: list[list[Vector]] = [[] for _ in range(dimension)]
    for step in steps:
        by_last[max(axis for axis, entry in enumerate(step) if entry)].append(step)
    direction: list[int] = []
    for axis, ending in enumerate(by_last):
        quotients = (divmod(-dot(direction, step), step[axis]) for step in ending)
        barred = {quotient for quotient, rest in quotients if not rest}
        direction.append(next(entry for size in count() for entry in (size, -size) if entry not in barred))
    return tuple(direction)


def vertex_terms(lifting: Lifting, vertices: list[MovingVertex], direction: Vector, weight: Weight) -> Iterator[Term]:
    """The constant term of each cone under the guard of its vertex, along a direction that no generator annuls."""
    slope_of = {step: dot(direction, step) for step in generators_of(vertices)}
    origin = constant(lifting.dimension, 0)
    for done, (rows, index, cones) in enumerate(vertices):
        checkpoint("vertices", done, len(vertices))
        guard = tuple(map(lifting.form, rows))
        for sign, generators, bounds in cones:
            slopes = [slope_of[step] for step in generators]
            if index == 1 and not weight.rows:
                height = lifting.form(tuple([dot(slopes, side) for side in transposed(bounds, 0)]))
                yield Term(guard, (height,), _counted(tuple(sorted(slopes))) * (sign * weight.polynomial()))
                continue
            apex = [floor_of(lifting.form(bound), index) for bound in bounds]
            height = combination(origin, zip(slopes, apex, strict=True))
            rates = tuple([tuple([dot(row.normal, step) for step in generators]) for row in weight.rows])
            values = [
                combination(row.side, zip(rate, apex, strict=True))
                for row, rate in zip(weight.rows, rates, strict=True)
            ]
            yield Term(guard, (*values, height), _summed(weight.polynomial, rates, slopes) * sign)


@lru_cache(maxsize=1 << 12)
def _counted(slopes: Vector) -> fmpq_mpoly:
    """The constant term of exp(h·t) / Π(1 - exp(slope·t)), as a polynomial in h."""
    return _in_height(todd_product([(slope, 1) for slope in slopes], len(slopes) + 1), len(slopes), 0)


def _summed(polynomial: fmpq_mpoly, rates: Matrix, slopes: list[int]) -> fmpq_mpoly:
    """The constant term of Σ polynomial(y + rates·k) · exp((h + slopes·k)·t) over k >= 0, in y and h."""
    if not rates:
        return _counted(tuple(sorted(slopes))) * polynomial()
    size, space = len(rates), ring(len(rates) + 1)
    moved = [linear((0, *(int(i == j) for j in range(size)), *rate)) for i, rate in enumerate(rates)]
    by_powers: dict[Vector, dict[Vector, fmpq]] = {}
    for exponent, factor in polynomial.compose(*moved, ctx=ring(size + len(slopes))).terms():
        by_powers.setdefault(tuple(map(int, exponent[size:])), {})[(*exponent[:size], 0)] = factor
    total = space.constant(0)
    for powers, factors in by_powers.items():
        checkpoint()
        order, series = len(slopes) + sum(powers), fmpq_poly([1])
        for slope, power in zip(slopes, powers, strict=True):
            series = series.mul_low(todd_derivative(slope, power, order + 1), order + 1)
        total += space.from_dict(factors) * _in_height(series, order, size)
    return total


def _in_height(series: fmpq_poly, order: int, others: int) -> fmpq_mpoly:
    """The constant term of exp(h·t) · series / t^order, with h as the last variable after some others."""
    before = (0,) * others
    return ring(others + 1).from_dict({(*before, n): series[order - n] / factorial(n) for n in range(order + 1)})
