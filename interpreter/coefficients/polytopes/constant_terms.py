"""What a cone with a constant determinant adds to a count or a sum, on each of its own residue classes.

In the coordinates y = normals · x the cone is an orthant, and Z^d becomes a lattice that depends only on t modulo
the determinant. On a class where that lattice and the orthant's corner in it stand still, the ordinary decomposition
at one t serves for all. Along x = exp(s · direction), the constant term of a unimodular cone is a rational function
of t. The sum over a polytope is whole on each class and so a polynomial; therefore only the polynomial parts are kept.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from math import factorial, prod

from flint import fmpq

from ...control import MICROSECOND, charge
from ...linear import Matrix, Vector, apply, matrix_product, transposed
from ...polyhedra.decomposition import unimodular_cones
from ..numbers.arithmetic import Quotient, Row, at, dot
from ..numbers.classes import ONE, ZERO, Number, Progression, ResidueClass
from . import weights
from .cones import Cone
from .weights import Monomial, Weight


class PoleError(Exception):
    """The direction is orthogonal to a generator for all t, so another must be taken."""


def constant_terms(
    where: ResidueClass, cone: Cone, vertex: Row, denominator: Number, weight: Weight, direction: Vector
) -> Iterator[tuple[Progression, Number]]:
    """The terms of the cone with its apex at vertex / denominator."""
    index = cone.determinant[0]
    inverse = cone.inverse
    slopes = [dot(ray, direction) / index for ray in cone.rays]
    corner = [Quotient(where.proof, -dot(normal, vertex), denominator) for normal in cone.normals]

    for outer, fixed in where.cases(lambda part: fixed_inverse(part, cone)):
        normals = tuple([at(normal, outer.residue) for normal in cone.normals])
        orthant = _Orthant(normals, inverse, slopes, weight)

        def fixed_corner(part: ResidueClass, fixed: list[Row] = fixed) -> list[Number]:
            bounds = [-quotient.floor(part) for quotient in corner]
            if index != 1:
                part.settle(dot(line, bounds) for line in fixed)
            return bounds

        for part, bounds in outer.cases(fixed_corner):
            yield part.progression, cone.sign * orthant.term(bounds, part)


def fixed_inverse(where: ResidueClass, cone: Cone) -> list[Row]:
    """The inverse of the normals at one t of a class, which is split until their lattice stands still."""
    fixed = [tuple([ONE * entry(where.residue) for entry in line]) for line in cone.inverse]
    if not cone.determinant.is_one():
        where.settle(dot(line, column) for line in fixed for column in zip(*cone.normals, strict=True))
    return fixed


class _Orthant:
    """The points y >= bounds of the lattice normals · Z^d, where x = inverse · y and direction · x = slopes · y."""

    def __init__(self, normals: Matrix, inverse: list[Row], slopes: list[Number], weight: Weight) -> None:
        self._normals, self._inverse, self._slopes, self._weight = normals, inverse, slopes, weight
        self._steps: dict[Matrix, tuple[Matrix, list[Number]]] = {}
        self._kernels: dict[tuple[Matrix, Monomial], tuple[list[Number], Number]] = {}

    def term(self, bounds: list[Number], where: ResidueClass) -> Number:
        rows = [(-bound, *normal) for bound, normal in zip(at(bounds, where.residue), self._normals, strict=True)]
        height, total = dot(self._slopes, bounds), ZERO
        for sign, apex, generators in unimodular_cones(len(rows), rows):
            charge(25 * MICROSECOND * len(rows) * (1 + weights.degree(self._weight)) ** 2)
            offset = apply(rows, apex)
            top = height + dot(self._slopes, offset)
            for monomial, factor in self._along_generators(bounds, offset, generators).items():
                coefficients, below = self._kernel(generators, monomial)
                value = ZERO
                for coefficient in coefficients:
                    value = value * top + coefficient
                total += (sign * factor * value) // below
        return total

    def _along_generators(self, bounds: list[Number], offset: Vector, generators: Matrix) -> Weight:
        """The weight at apex + Σ k_i · generator_i, as a polynomial in k."""
        if not weights.degree(self._weight):
            return self._weight
        apex, steps = [bound + shift for bound, shift in zip(bounds, offset, strict=True)], self._moves(generators)[0]
        images = [weights.of_row((dot(line, apex), *[dot(line, step) for step in steps])) for line in self._inverse]
        return weights.substituted(self._weight, dict(enumerate(images)))

    def _moves(self, generators: Matrix) -> tuple[Matrix, list[Number]]:
        """The generators in the coordinates y, and their slopes."""
        if generators not in self._steps:
            steps = matrix_product(generators, transposed(self._normals, len(generators)))
            self._steps[generators] = steps, [dot(self._slopes, step) for step in steps]
        return self._steps[generators]

    def _kernel(self, generators: Matrix, monomial: Monomial) -> tuple[list[Number], Number]:
        if (generators, monomial) not in self._kernels:
            self._kernels[generators, monomial] = todd_polynomial(self._moves(generators)[1], monomial)
        return self._kernels[generators, monomial]


def todd_polynomial(slopes: Sequence[Number], monomial: Monomial) -> tuple[list[Number], Number]:
    """The constant term of exp(s·h) Σ_k k^monomial exp(s·slopes·k), as coefficients in h over a divisor.

    The highest coefficient comes first.
    """
    order, series, below = len(slopes) + len(monomial), [ONE], ONE
    for i, slope in enumerate(slopes):
        if slope.is_zero():
            raise PoleError
        exponent = monomial.count(i)
        factors = [slope**n * factor for n, factor in enumerate(_power_sum(exponent, order))]
        series = [_coefficient_of_product(series, factors, n) for n in range(order + 1)]
        below *= slope ** (exponent + 1)
    return [coefficient / factorial(order - n) for n, coefficient in enumerate(series)], below


def _coefficient_of_product(left: Sequence[Number], right: Sequence[Number], power: int) -> Number:
    return sum((entry * right[power - n] for n, entry in enumerate(left[: power + 1])), ZERO)


@cache
def _power_sum(exponent: int, order: int) -> list[fmpq]:
    """The series of z^(exponent + 1) · Σ_k k^exponent exp(k·z), from the derivatives of 1 / (1 - exp(z))."""
    return [-fmpq.bernoulli(n) / factorial(n) * prod(range(n - exponent, n)) for n in range(order + 1)]
