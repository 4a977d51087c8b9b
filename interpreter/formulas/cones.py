"""The sum of a polynomial over a polytope whose facets move with parameters, by Brion's theorem.

Each basis of the normals gives its cones, under the guard that it is a vertex. Along a generic direction a unimodular
cone contributes a fixed polynomial of the height of its lowest lattice point, and that height is linear in floors of
the parameters. So the size of the result grows neither with the number of chambers nor with the period.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count, islice
from math import factorial
from types import ModuleType
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly, fmpq_poly

from ..control import checkpoint, record, settings
from ..kernel.cones import constant_terms, moving_cones
from ..kernel.cones.moving_cones import MovingVertex
from ..kernel.native import compiled
from ..limits import MAX_FORMULA_TERMS
from ..linear import Matrix, Rows, Vector, dot
from ..series.rational.laurent import todd_derivative
from .steps.forms import Floor, Form, combination, constant, floor_of
from .steps.regions import Lifting
from .steps.terms import Term, linear, ring, too_large

_VERTICES_AT_ONCE = 1000  # enough for the threads, and little to hold twice
_ENTRIES_PER_TERM = 64  # a cone with more numbers than these counts for more towards the limit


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


def _most_cones(parameters: int, dimension: int) -> int:
    return MAX_FORMULA_TERMS * _ENTRIES_PER_TERM // max(_ENTRIES_PER_TERM, dimension * (dimension + parameters + 1))


def polytope_terms(lifting: Lifting, dimension: int, rows: Matrix, weight: Weight) -> Iterator[Term]:
    """The sum over z in Z^dimension under rows in the variables of the lifting and z, which bound z."""
    vertices = possible_vertices(lifting.variables, dimension, rows)
    return vertex_terms(lifting, vertices, short_direction(dimension, generators_of(vertices)), weight)


def possible_vertices(parameters: int, dimension: int, rows: Matrix) -> list[MovingVertex]:
    """The guard and the cones of each basis that is a vertex for some parameters."""
    found = _kernel().possible_bases(parameters, dimension, rows, _most_cones(parameters, dimension))
    if found is None:
        raise too_large()
    return vertices_of(parameters, dimension, rows, *found)


def vertices_of(
    parameters: int, dimension: int, rows: Rows, bases: Sequence[Vector], order: Vector
) -> list[MovingVertex]:
    """The guard and the cones of each basis, for rows that are relaxed in the given order."""
    vertices: list[MovingVertex] | None = _kernel().moving_vertices(
        parameters, dimension, rows, bases, order, _most_cones(parameters, dimension), settings().jobs
    )
    if vertices is None:
        raise too_large()
    record("cones at the vertices: no interpolation", cones=sum(len(cones) for _, _, cones in vertices))
    return vertices


def generators_of(vertices: list[MovingVertex]) -> set[Vector]:
    """The generators of all cones."""
    return {step for _, _, cones in vertices for _, generators, _ in cones for step in generators}


def short_direction(dimension: int, steps: set[Vector]) -> Vector:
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
    if weight.rows:
        return _weighted_terms(lifting, vertices, direction, weight)
    return _plain_terms(lifting, vertices, direction, weight.polynomial())


def _plain_terms(lifting: Lifting, vertices: list[MovingVertex], direction: Vector, factor: fmpq) -> Iterator[Term]:
    kernel, powers = compiled("moving") or constant_terms, [(n,) for n in range(len(direction) + 1)]
    cumulants = constant_terms.scaled_cumulants(len(direction))
    for start in range(0, len(vertices), _VERTICES_AT_ONCE):
        batch = vertices[start : start + _VERTICES_AT_ONCE]
        found = iter(kernel.constant_terms(batch, direction, cumulants, settings().jobs))
        for rows, _, cones in batch:
            guard = tuple(map(lifting.form, rows))
            for row, floors, numerators, denominator in islice(found, len(cones)):
                if lifting.floors:
                    steps = [(c, floor_of(lifting.form(numerator), m)) for m, numerator, c in floors]
                    height = combination(lifting.form(row), steps)
                else:
                    height = Form(row, tuple([(Floor(m, Form(numerator)), c) for m, numerator, c in floors]))
                polynomial = ring(1).from_dict(dict(zip(powers, numerators, strict=True)))
                yield Term(guard, (height,), polynomial * (factor / denominator))


def _weighted_terms(
    lifting: Lifting, vertices: list[MovingVertex], direction: Vector, weight: Weight
) -> Iterator[Term]:
    rows = [*weight.rows, Row(constant(lifting.dimension, 0), direction)]
    for done, (sides, index, cones) in enumerate(vertices):
        checkpoint("vertices", done, len(vertices))
        guard = tuple(map(lifting.form, sides))
        for sign, generators, bounds in cones:
            apex = [floor_of(lifting.form(bound), index) for bound in bounds]
            rates = [tuple([dot(row.normal, step) for step in generators]) for row in rows]
            values = [
                combination(row.side, zip(rate, apex, strict=True)) for row, rate in zip(rows, rates, strict=True)
            ]
            yield Term(guard, tuple(values), _summed(weight.polynomial, rates[:-1], rates[-1]) * sign)


def along_rays(polynomial: fmpq_mpoly, rates: list[Vector], rays: int) -> dict[Vector, fmpq_mpoly]:
    """For each power of k, its factor in polynomial(y + rates·k), as a polynomial in y and one further variable."""
    size = len(rates)
    moved = [linear((0, *(int(i == j) for j in range(size)), *rate)) for i, rate in enumerate(rates)]
    by_powers: dict[Vector, dict[Vector, fmpq]] = {}
    for exponent, factor in polynomial.compose(*moved, ctx=ring(size + rays)).terms():
        by_powers.setdefault(tuple(map(int, exponent[size:])), {})[(*exponent[:size], 0)] = factor
    return {powers: ring(size + 1).from_dict(factors) for powers, factors in by_powers.items()}


def _summed(polynomial: fmpq_mpoly, rates: list[Vector], slopes: Vector) -> fmpq_mpoly:
    """The constant term of Σ polynomial(y + rates·k) · exp((h + slopes·k)·t) over k >= 0, in y and h."""
    size, total = len(rates), ring(len(rates) + 1).constant(0)
    for powers, factor in along_rays(polynomial, rates, len(slopes)).items():
        checkpoint()
        order, series = len(slopes) + sum(powers), fmpq_poly([1])
        for slope, power in zip(slopes, powers, strict=True):
            series = series.mul_low(todd_derivative(slope, power, order + 1), order + 1)
        total += factor * _in_height(series, order, size)
    return total


def _in_height(series: fmpq_poly, order: int, others: int) -> fmpq_mpoly:
    """The constant term of exp(h·t) · series / t^order, with h as the last variable after some others."""
    before = (0,) * others
    return ring(others + 1).from_dict({(*before, n): series[order - n] / factorial(n) for n in range(order + 1)})
