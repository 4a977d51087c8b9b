"""Where the fibres of a parametric polytope are empty, thin or wide (sections 4 and 5 of the paper).

A convex body whose lattice width reaches the flatness constant holds a lattice point. The width of a fibre along one
direction is a concave function of the parameters, and so is the least width. Hence the parameters with wide fibres form
a polyhedron, found by cutting off vertices with thin fibres. Each cut leaves a half-open region with one direction
along which a constant number of lattice hyperplanes meet the fibre. The directions are optimal for a linear function
on a cone of directions, so in a fixed dimension they are polynomially many (Eisenbrand and Shmonin).
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property, partial
from itertools import combinations
from math import ceil, lcm
from typing import NamedTuple

from ..cells.normal_form import violation
from ..control import Budget, record
from ..linear import (
    Matrix,
    Vector,
    dot,
    minus,
    negated,
    plus,
    primitive,
    reducing_transform,
    scaled,
    tightened,
    transposed,
)
from ..polyhedra.linear_programming import irredundant, is_feasible
from ..polyhedra.polyhedron import Polyhedron
from ..polyhedra.vertices import generators
from ..polyhedra.width import narrowest_direction

_STEPS_PER_ROW = 30
_STEPS_PER_FIBRE = 500


def flatness_constant(dimension: int) -> Fraction:
    """A lattice width from which on a convex body holds a lattice point.

    In the plane 1 + 2/√3 is sharp (Hurkens), and in space 3.972 is enough (Averkov, Codenotti, Macchia and Santos).
    Dimension n adds at most √n times Hermite's constant: by John's ellipsoid, a body of that width holds a translate of
    a lattice vector, and its shadow along the vector is no thinner than itself. That gives 6.81, 10.2 and 14.3. From
    there on n² serves, by Banaszczyk's transference theorem.
    """
    return Fraction(13, 6) if dimension == 2 else Fraction({3: 4, 4: 7, 5: 11, 6: 15}.get(dimension, dimension**2))


class Cut(NamedTuple):
    """An inequality of the wide region. Where it fails, a coordinate t of the fibre lies between two close bounds."""

    wide: Vector  # over the parameters
    lower: Vector  # over the parameters and t, which is last
    upper: Vector
    rows: Matrix  # the family in coordinates in which t is the first of the fibre


def _width(point: Vector, cut: Cut) -> Fraction:
    """The distance between the bounds of a cut over (denominator, numerators...), times that denominator."""
    return Fraction(dot(cut.lower, point), cut.lower[-1]) - Fraction(dot(cut.upper, point), cut.upper[-1])


class Family:
    """The bounded fibres {x in R^rank : rows(p, x) >= 0}, for the integer parameters p that satisfy what is known."""

    def __init__(self, parameters: int, rank: int, rows: Matrix, known: Matrix, budget: Budget) -> None:
        self.parameters, self.rank, self.rows, self.known, self.budget = parameters, rank, rows, known, budget
        self._slices: dict[int, Family] = {}

    @cached_property
    def shadow(self) -> Matrix | None:
        """The inequalities beyond the known ones under which the fibre has a real point; None if it never has."""
        rows = self._projected(self.rows, self.parameters)
        return None if rows is None else tuple(tightened(row) for row in rows if row not in self.known)

    @cached_property
    def cuts(self) -> list[Cut]:
        """Inequalities under which a fibre with a real point has a lattice point. None of them is redundant."""
        if not self.rank:
            return []
        region = (*self.known, *(self.shadow or ()))
        cuts = self._cuts_along((1,)) if self.rank == 1 else self._cuts_of_thin_vertices(region)
        if (needed := irredundant(self.parameters, [*region, *(cut.wide for cut in cuts)])) and not needed[1]:
            cuts = [cut for cut in cuts if cut.wide in needed[0]]
        for cut in list(cuts):
            others = [other.wide for other in cuts if other is not cut]
            self.budget.spend(_STEPS_PER_ROW * len(cuts))
            if not is_feasible(self.parameters, [*region, *others, violation(cut.wide)]):
                cuts = [other for other in cuts if other is not cut]
        record(thin_regions=len(cuts))
        return cuts

    @property
    def hyperplanes(self) -> int:
        """How many lattice hyperplanes can meet a thin fibre."""
        return ceil(flatness_constant(self.rank))

    def slices(self, index: int) -> Family:
        """The fibres cut by t = constant, t being one more parameter, where this cut is the first to fail."""
        if index not in self._slices:
            cut = self.cuts[index]
            region = (*self.known, *(self.shadow or ()), *(c.wide for c in self.cuts[:index]), violation(cut.wide))
            known = tuple((*row, 0) for row in region)
            self._slices[index] = Family(self.parameters + 1, self.rank - 1, cut.rows, known, self.budget)
        return self._slices[index]

    def _cuts_of_thin_vertices(self, region: Matrix) -> list[Cut]:
        cuts: list[Cut] = []
        offered: list[Cut] = []  # all cuts along the directions met so far
        wide: set[Vector] = set()
        while True:
            vertices, rays, _ = generators(Polyhedron(self.parameters, (*region, *(cut.wide for cut in cuts))))
            if vertices and not offered:  # the fibre over a vertex may be a point, which suggests no direction
                inner = tuple(map(sum, zip(*vertices, *((0, *ray) for ray in rays), strict=True)))
                offered = self._cuts_along(self._narrowest(inner)[0])
            before = len(cuts)
            for vertex in vertices:
                if vertex in wide or any(dot(cut.wide, vertex) < 0 for cut in cuts[before:]):
                    continue
                if all(dot(cut.wide, vertex) >= 0 for cut in offered):
                    direction, width = self._narrowest(vertex)
                    if width >= flatness_constant(self.rank):
                        wide.add(vertex)
                        continue
                    offered = offered + self._cuts_along(direction)
                cuts.append(min((cut for cut in offered if dot(cut.wide, vertex) < 0), key=partial(_width, vertex)))
            if len(cuts) == before:
                return cuts

    def _narrowest(self, point: Vector) -> tuple[Vector, Fraction]:
        """The direction of least width, and that width, of the fibre over (denominator, numerators...)."""
        self.budget.spend(_STEPS_PER_FIBRE * self.rank**2)
        start = self.parameters + 1
        rows = tuple((dot(row, point), *row[start:]) for row in self.rows)
        vertices = generators(Polyhedron(self.rank, rows)).vertices
        scale = lcm(*(vertex[0] for vertex in vertices))
        corners = [scaled(scale // vertex[0], vertex[1:]) for vertex in vertices]
        differences = tuple(minus(first, second) for first, second in combinations(corners, 2))
        direction = narrowest_direction(differences, self.rank)
        return direction, Fraction(max((abs(dot(direction, d)) for d in differences), default=0), scale * point[0])

    def _cuts_along(self, direction: Vector) -> list[Cut]:
        """One cut for each pair of a lower and an upper bound on direction·x."""
        *flat, step = reducing_transform([(entry,) for entry in direction])
        start = self.parameters + 1
        level = transposed([[dot(row[start:], axis) for axis in flat] for row in self.rows], len(flat))
        flat = [
            tuple(dot(weights, column) for column in zip(*flat, strict=True)) for weights in reducing_transform(level)
        ]
        rows = tuple((*row[:start], *(dot(row[start:], axis) for axis in (step, *flat))) for row in self.rows)
        bounds = self._projected(rows, start) or ()
        cuts = []
        for lower in (row for row in bounds if row[-1] > 0):
            for upper in (row for row in bounds if row[-1] < 0):
                a, b = lower[-1], -upper[-1]
                room = plus(scaled(b, lower), scaled(a, upper))[:-1]  # a·b times the width
                if self.rank == 1:
                    wide = (room[0] - (a - 1) * (b - 1), *room[1:])
                else:
                    wide = (room[0] - ceil(a * b * flatness_constant(self.rank)), *room[1:])
                cuts.append(Cut(tightened(wide), lower, upper, rows))
        return cuts

    def _projected(self, rows: Sequence[Vector], kept: int) -> Matrix | None:
        """The real projection, with what is known, onto the first variables; None if it is empty."""
        size = self.parameters + self.rank
        while True:
            self.budget.spend(_STEPS_PER_ROW * len(rows))
            padding = (0,) * (size - self.parameters)
            candidates = dict.fromkeys([*((*row, *padding) for row in self.known), *map(primitive, rows)])
            system = irredundant(size, list(candidates))
            if system is None:
                return None
            rows = (*system[0], *system[1], *map(negated, system[1]))
            if size == kept:
                return tuple(rows)
            pairs = ((f, g) for f in rows if f[-1] > 0 for g in rows if g[-1] < 0)
            combined = [plus(scaled(-g[-1], f), scaled(f[-1], g)) for f, g in pairs]
            rows = [row[:-1] for row in (*(row for row in rows if not row[-1]), *combined)]
            size -= 1
