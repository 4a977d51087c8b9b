"""The Ehrhart function t -> count(t·P), read off the unimodular cones at the vertices of P.

Dilation moves each cone and leaves its generators alone. Along a generic direction a cone contributes a fixed
polynomial of the height of its lowest lattice point, and that height is linear in t and in fractional parts {r·t}.
So the size of the result does not grow with the period.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import factorial, lcm
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpq_poly

from ..cells.cell import Cell
from ..control import checkpoint, record
from ..kernel.linear_programs.bases import vertex_bases
from ..linear import Matrix, Vector, dot, from_flint, plus, primitive, scaled, transposed, unimodular_inverse
from ..polyhedra.decomposition import unimodular_cones
from ..polyhedra.polyhedron import Polyhedron
from ..series.ehrhart_series import Dilates, dilates_of
from ..series.rational.directions import generic_form
from ..series.rational.laurent import balanced_sum, todd_product
from ..series.rational.sums import ONE, fraction, is_positive


class Summand(NamedTuple):
    """polynomial(slope · s + offset + Σ weight · {rate · s}), over the pairs (rate, weight) of `waves`."""

    polynomial: fmpq_poly
    slope: fmpq
    offset: int
    waves: tuple[tuple[fmpq, int], ...]


@dataclass(frozen=True, eq=False)
class QuasiPolynomial:
    """At t = stride · s the sum of a polynomial in s and some summands; 0 at every other t."""

    dilates: Dilates | None  # the polytope whose multiples it counts, None for the empty one
    polynomial: fmpq_poly
    summands: tuple[Summand, ...]

    @property
    def stride(self) -> int:
        """The least multiple of the polytope whose affine hull has a lattice point."""
        return self.dilates.stride if self.dilates else 1

    @property
    def degree(self) -> int:
        """The dimension of the polytope, -1 for the empty one."""
        return self.dilates.shape.dimension if self.dilates else -1

    @cached_property
    def cycle(self) -> int:
        """A period, which need not be the least."""
        return self.stride * lcm(*(int(rate.q) for summand in self.summands for rate, _ in summand.waves))

    def __call__(self, t: int) -> Fraction:
        """The value at any integer: for t < 0 it counts the interior, up to sign."""
        if t % self.stride:
            return Fraction(0)
        s = t // self.stride
        return fraction(
            sum((part.polynomial(part.slope * s + _lag(part, s)) for part in self.summands), self.polynomial(s))
        )

    def cells(self, ahead: int = 0) -> list[tuple[fmpq, Cell]]:
        """Cells that take each value t >= 0 as often as the function says at t + stride · ahead."""
        if self.dilates is None:
            return []
        missing = self.constituent(0)[0] if self.dilates.shape.strict and not ahead else fmpq(0)
        return [(ONE, self.dilates.cell(ahead)), (missing, Cell(0, (), ((0,),)))]

    def constituent(self, t: int) -> fmpq_poly:
        """The polynomial that the function equals on the residue class of t."""
        if t % self.stride:
            return fmpq_poly()
        s = t // self.stride
        parts = (part.polynomial(fmpq_poly([_lag(part, s), part.slope])) for part in self.summands)
        return (self.polynomial + balanced_sum(parts))(fmpq_poly([0, fmpq(1, self.stride)]))


def _lag(summand: Summand, s: int) -> fmpq:
    checkpoint()
    return sum((fmpq(weight * (rate.p * s % rate.q), rate.q) for rate, weight in summand.waves), fmpq(summand.offset))


class _Cone(NamedTuple):
    """A signed unimodular cone at s · vertex, whose lowest lattice point is s · vertex + offset + Σ lag · generator.

    A lag is ± {rate · s}, with the rate given by its numerator over the denominator of the vertex.
    """

    sign: int
    generators: Matrix
    vertex: Vector  # a denominator, then the numerators
    offset: Vector
    lags: tuple[tuple[int, int], ...]  # a sign and a rate for each generator, or none at all


def ehrhart(polytope: Polyhedron) -> QuasiPolynomial:
    """The quasi-polynomial that equals the number of lattice points of t·P for every t >= 1."""
    dilates = dilates_of(polytope)
    if dilates is None or not dilates.shape.dimension:
        return QuasiPolynomial(dilates, fmpq_poly([int(dilates is not None)]), ())
    cones = list(_cones(dilates))
    record("cones at the vertices: no interpolation", cones=len(cones))
    steps = {generator for cone in cones for generator in cone.generators}
    summands = _summands(cones, generic_form(dilates.shape.dimension, steps))
    steady = (part.polynomial(fmpq_poly([part.offset, part.slope])) for part in summands if not part.waves)
    return QuasiPolynomial(dilates, balanced_sum(steady), tuple(part for part in summands if part.waves))


def _cones(dilates: Dilates) -> Iterator[_Cone]:
    """The signed cones of the polytope with its open sides moved inwards by an infinitely small ε."""
    shape = dilates.shape
    rows = shape.inequalities + shape.strict
    is_open = [0] * len(shape.inequalities) + [1] * len(shape.strict)
    # By Hadamard's bound on the minors, 1 / large acts as ε does.
    large = (len(rows) * max(sum(map(abs, row)) for row in rows)) ** (shape.dimension + 1) if shape.strict else 1
    moved = [(row[0] * large - side, *row[1:]) for row, side in zip(rows, is_open, strict=True)]
    for done, basis in enumerate(vertex_bases(shape.dimension, moved)):
        normals = fmpq_mat([rows[i][1:] for i in basis])
        solution, below = normals.solve(fmpq_mat([(-rows[i][0], is_open[i], -1) for i in basis])).numer_denom()
        apex, inwards, outwards = from_flint(solution.transpose())
        vertex = primitive((int(below), *apex))
        for sign, lowest, generators in unimodular_cones(shape.dimension, [(0, *rows[i][1:]) for i in basis]):
            checkpoint("vertices", done)
            if vertex[0] == 1 and not any(inwards):
                yield _Cone(sign, generators, vertex, lowest, ())
            else:
                yield _at_vertex(sign, generators, vertex, (inwards, outwards))


def _at_vertex(sign: int, generators: Matrix, vertex: Vector, drifts: Matrix) -> _Cone:
    """A cone at a vertex that is moved by ε, ε², ... times the drifts and then the unit vectors.

    No hyperplane through that point holds a lattice point, so a decomposition that is right up to cones of lower
    dimension and cones with lines, at the origin, is right at every multiple of the vertex.
    """
    offset, lags = scaled(0, generators[0]), []
    normals = unimodular_inverse(transposed(generators, len(generators)))
    for normal, generator in zip(normals, generators, strict=True):
        coordinate = dot(normal, vertex[1:])
        if is_positive((*(dot(normal, drift) for drift in drifts), *normal)):
            offset = plus(offset, generator)  # the least integer above a is a + 1 - {a}
            lags.append((-1, coordinate % vertex[0]))
        else:
            lags.append((1, -coordinate % vertex[0]))  # the least that is not below a is a + {-a}
    return _Cone(sign, generators, vertex, offset, tuple(lags))


def _summands(cones: list[_Cone], form: Vector) -> list[Summand]:
    """The constant terms of the cones along a generic form, those of equal height added."""
    dimension = len(form)
    groups: dict[tuple[fmpq, int, tuple[tuple[fmpq, int], ...]], list[fmpq_poly]] = {}
    for done, (sign, generators, (below, *apex), offset, lags) in enumerate(cones):
        checkpoint("cones", done, len(cones))
        slopes = [dot(form, generator) for generator in generators]
        waves: Counter[int] = Counter()
        for (side, rate), slope in zip(lags, slopes, strict=False):
            waves[rate] += side * slope
        pairs = tuple((fmpq(rate, below), weight) for rate, weight in sorted(waves.items()) if rate and weight)
        todd = todd_product([(slope, 1) for slope in slopes], dimension + 1)
        groups.setdefault((fmpq(dot(form, apex), below), dot(form, offset), pairs), []).append(todd * sign)
    totals = ((height, balanced_sum(parts)) for height, parts in groups.items())
    return [
        Summand(fmpq_poly([todd[dimension - n] / factorial(n) for n in range(dimension + 1)]), *height)
        for height, todd in totals
        if todd
    ]
