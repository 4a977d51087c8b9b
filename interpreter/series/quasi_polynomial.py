"""The Ehrhart function t -> count(t·P), read off the unimodular cones at the vertices of P.

Dilation moves each cone and leaves its generators alone. Along a generic direction a cone contributes a fixed
polynomial of the height of its lowest lattice point, and that height is linear in t and in fractional parts {r·t}.
So the size of the result does not grow with the period.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import factorial, lcm
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz_mat

from ..control import checkpoint, record
from ..kernel.signed_cones import split
from ..linear import Matrix, Vector, dot, primitive, to_flint
from ..polyhedra.polyhedron import Polyhedron
from ..polyhedra.volume import vertex_bases
from .directions import candidate_forms
from .ehrhart_series import Dilates, dilates_of
from .laurent import balanced_sum, todd_product
from .terms import fraction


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
    """A unimodular cone: normals·x >= normals·(s · apex + ε · drift), for an infinitely small ε > 0."""

    sign: int
    normals: Matrix
    apex: Vector  # a denominator, then the numerators
    drift: Vector


def ehrhart(polytope: Polyhedron) -> QuasiPolynomial:
    """The quasi-polynomial that equals the number of lattice points of t·P for every t >= 1."""
    dilates = dilates_of(polytope)
    if dilates is None or not dilates.shape.dimension:
        return QuasiPolynomial(dilates, fmpq_poly([int(dilates is not None)]), ())
    cones = list(_cones(dilates))
    record("cones at the vertices: no interpolation", cones=len(cones))
    attempts = (_summands(cones, form) for form in candidate_forms(dilates.shape.dimension))
    summands = next(attempt for attempt in attempts if attempt is not None)
    steady = (part.polynomial(fmpq_poly([part.offset, part.slope])) for part in summands if not part.waves)
    return QuasiPolynomial(dilates, balanced_sum(steady), tuple(part for part in summands if part.waves))


def _cones(dilates: Dilates) -> Iterator[_Cone]:
    """The signed cones of the polytope with its open sides moved inwards by ε.

    The normals are decomposed, so what is dropped holds lines, wherever the apex lies.
    """
    shape = dilates.shape
    rows = shape.inequalities + shape.strict
    is_open = [0] * len(shape.inequalities) + [1] * len(shape.strict)
    # By Hadamard's bound on the minors, 1 / large acts as ε does.
    large = (len(rows) * max(sum(map(abs, row)) for row in rows)) ** (shape.dimension + 1) if shape.strict else 1
    moved = [(row[0] * large - side, *row[1:]) for row, side in zip(rows, is_open, strict=True)]
    for done, basis in enumerate(vertex_bases(shape.dimension, moved)):
        normals = to_flint([rows[i][1:] for i in basis], shape.dimension)
        sides = to_flint([(-rows[i][0], is_open[i]) for i in basis], 2)
        solution, below = fmpq_mat(normals).solve(fmpq_mat(sides)).numer_denom()
        entries = [int(entry) for entry in solution.entries()]
        apex, drift = (int(below), *entries[::2]), tuple(entries[1::2])
        pending = [(1, tuple((0, *primitive(rows[i][1:])) for i in basis))]
        while pending:
            checkpoint("vertices", done)
            cone = pending.pop()
            if children := split(cone):
                pending += children
            else:
                yield _Cone(cone[0], tuple(row[1:] for row in cone[1]), apex, drift)


def _summands(cones: list[_Cone], form: Vector) -> list[Summand] | None:
    """The constant terms of the cones along a form, those of equal height added; None if the form is not generic."""
    dimension = len(form)
    column = to_flint([[entry] for entry in form], 1)
    groups: dict[tuple[fmpq, int, tuple[tuple[fmpq, int], ...]], list[fmpq_poly]] = {}
    found: list[list[int]] = []
    for cone in cones:
        checkpoint("cones", len(found), len(cones))
        found.append([int(entry.p) for entry in fmpz_mat(cone.normals).transpose().solve(column).entries()])
        if not all(found[-1]):
            return None
    for done, ((sign, normals, (below, *apex), drift), slopes) in enumerate(zip(cones, found, strict=True)):
        checkpoint("cones", done, len(cones))
        offset, waves = 0, dict[int, int]()
        for normal, slope in zip(normals, slopes, strict=True) if below > 1 or any(drift) else ():
            # The least integer above a is a + 1 - {a}, and the least that is not below a is a + {-a}.
            is_open = dot(normal, drift) > 0
            rate = (dot(normal, apex) if is_open else -dot(normal, apex)) % below
            offset += slope * is_open
            waves[rate] = waves.get(rate, 0) + (-slope if is_open else slope)
        pairs = tuple((fmpq(rate, below), weight) for rate, weight in sorted(waves.items()) if rate and weight)
        todd = todd_product([(slope, 1) for slope in slopes], dimension + 1)
        groups.setdefault((fmpq(dot(form, apex), below), offset, pairs), []).append(todd if sign > 0 else -todd)
    totals = ((height, balanced_sum(parts)) for height, parts in groups.items())
    return [
        Summand(fmpq_poly([todd[dimension - n] / factorial(n) for n in range(dimension + 1)]), *height)
        for height, todd in totals
        if todd
    ]
