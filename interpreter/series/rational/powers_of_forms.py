"""A polynomial as a combination of powers of linear forms: Σ w[y][n] · (y·m)^n / n!.

The forms y are small offsets from a free base, which is chosen so that no term of a series has a pole along any.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import product
from math import comb, factorial, prod

from flint import fmpq, fmpq_mpoly_ctx

from ...control import checkpoint
from ...linear import Vector, plus
from .directions import candidate_forms
from .sums import Polynomial

Weights = dict[Vector, dict[int, fmpq]]
"""For each form, the weight of each of its powers over the factorial."""


def powers_of_forms(dimension: int, polynomial: Polynomial, is_usable: Callable[[Vector], bool]) -> Weights:
    """The polynomial on usable forms, which all but finitely many hyperplanes of forms are.

    Finite differences suit a few monomials in many variables, and interpolation a dense polynomial in a few.
    """
    degree = max(map(sum, polynomial), default=0)
    used = sum(map(any, zip(*polynomial, strict=True)))
    by_differences = min(sum(prod(n + 1 for n in exponent) for exponent in polynomial), comb(degree + used, used))
    if 2 * comb(degree + dimension - 1, degree) < by_differences:
        grid = [(0, *offset) for offset in _simplex(dimension - 1, degree)]
        base = next(y for y in candidate_forms(dimension) if y[0] and all(is_usable(plus(y, p)) for p in grid))
        weights = _by_interpolation(polynomial, base)
    else:
        weights = _by_differences(polynomial)
        base = next(y for y in candidate_forms(dimension) if all(is_usable(plus(y, p)) for p in weights))
    return {plus(base, offset): by_degree for offset, by_degree in weights.items()}


def _by_differences(polynomial: Polynomial) -> Weights:
    """The monomial m^α is the α-th finite difference in y of (y·m)^n / n!, for n = |α|, around any point."""
    weights: Weights = {}
    for exponent, coefficient in polynomial.items():
        degree = sum(exponent)
        for offset in product(*(range(entry + 1) for entry in exponent)):
            checkpoint()
            weight = coefficient * prod(map(comb, exponent, offset)) * (-1) ** (degree - sum(offset))
            by_degree = weights.setdefault(offset, {})
            by_degree[degree] = by_degree.get(degree, 0) + weight
    return weights


def _by_interpolation(polynomial: Polynomial, base: Vector) -> Weights:
    """Weights on the offsets (0, u) alone.

    With base·m as the first coordinate, the weights of degree n are a functional that takes u^γ to α! times the
    coefficient of m^α, where α = (n - |γ|, γ). Newton's formula turns its values on the binomials C(u, β) into weights.
    """
    ring = fmpq_mpoly_ctx.get(("m", len(base)), "lex")
    first, *others = ring.gens()
    solved = (first - sum((y * m for y, m in zip(base[1:], others, strict=True)), ring.constant(0))) / base[0]
    by_degree: dict[int, Polynomial] = {}
    for exponent, coefficient in ring.from_dict(polynomial).compose(solved, *others).terms():
        alpha = tuple(map(int, exponent))
        by_degree.setdefault(sum(alpha), {})[alpha[1:]] = coefficient * prod(map(factorial, alpha))
    weights: Weights = {}
    for degree, given in by_degree.items():
        values = {gamma: given.get(gamma, fmpq(0)) for gamma in _simplex(len(others), degree)}
        for axis, done in product(range(len(others)), range(1, degree + 1)):
            checkpoint()
            values = {
                g: (value - (done - 1) * values[(*g[:axis], g[axis] - 1, *g[axis + 1 :])]) / done
                if g[axis] >= done
                else value
                for g, value in values.items()
            }
        newton = ring.from_dict({(0, *beta): value for beta, value in values.items()})
        for offset, weight in newton.compose(first, *(shift - 1 for shift in others)).terms():
            weights.setdefault(tuple(map(int, offset)), {})[degree] = weight
    return weights


def _simplex(dimension: int, degree: int) -> list[Vector]:
    """The natural points whose sum is at most the degree."""
    points: list[Vector] = [()]
    for _ in range(dimension):
        points = [(*point, n) for point in points for n in range(degree - sum(point) + 1)]
    return points
