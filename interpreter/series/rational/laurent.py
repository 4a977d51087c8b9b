"""The expansion of a short rational function around x = 1, along the curve x = exp(t·direction)."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from math import factorial, lcm, prod
from operator import mul

from flint import fmpq, fmpq_poly

from ...control import checkpoint
from ...linear import Vector, dot
from .sums import RationalSum


@lru_cache(maxsize=64)
def _todd(length: int) -> fmpq_poly:
    """t / (1 - exp(t)), whose coefficients are minus the Bernoulli numbers over factorials."""
    return fmpq_poly([fmpq(1, 2) if n == 1 else -fmpq.bernoulli(n) / factorial(n) for n in range(length)])


@lru_cache(maxsize=4096)
def _scaled_todd(slope: int, length: int) -> fmpq_poly:
    return _todd(length)(fmpq_poly([0, slope])) / slope


@lru_cache(maxsize=4096)
def todd_derivative(slope: int, power: int, length: int) -> fmpq_poly:
    """t^(power + 1) · Σ k^power exp(slope·k·t) over k >= 0, modulo t^length."""
    falling = [entry * prod(range(n - power, n)) for n, entry in enumerate(_scaled_todd(slope, length).coeffs())]
    return fmpq_poly([entry / slope**power for entry in falling])


def todd_product(slopes: Iterable[tuple[int, int]], length: int) -> fmpq_poly:
    """Π (t / (1 - exp(b·t)))^r modulo t^length, over pairs (b, r) with b non-zero."""
    result = fmpq_poly([1])
    for slope, power in slopes:
        factor = _scaled_todd(slope, length)
        result = result.mul_low(factor if power == 1 else factor.pow_trunc(power, length), length)
    return result


def exponential_sum(heights: list[int], weights: Iterable[fmpq], length: int) -> fmpq_poly:
    """Σ weight · exp(height·t) modulo t^length."""
    weights = list(weights)
    common = lcm(*(int(weight.q) for weight in weights))
    powers = [int((weight * common).p) for weight in weights]
    scale = top = factorial(length - 1)
    coefficients = [sum(powers) * scale]
    for n in range(1, length):
        checkpoint()
        powers, scale = list(map(mul, powers, heights)), scale // n
        coefficients.append(sum(powers) * scale)
    return fmpq_poly(coefficients, top * common)


def balanced_sum(parts: Iterable[fmpq_poly]) -> fmpq_poly:
    """The sum, taken pairwise, so that the large common denominators arise only in the last few additions."""
    stack: list[fmpq_poly] = []
    for done, part in enumerate(parts, 1):
        checkpoint("terms", done)
        for _ in range((done & -done).bit_length() - 1):
            part = part + stack.pop()
        stack.append(part)
    return sum(reversed(stack), fmpq_poly())


def expansion(terms: RationalSum, direction: Vector, degree: int) -> tuple[list[fmpq], list[fmpq]]:
    """The coefficients of the negative powers of t, and those of 1, t, ..., t^degree.

    The direction is orthogonal to no factor.
    """
    orders = [sum(power for _, power in denominator) for denominator in terms]
    depth = max(orders, default=0)
    total = balanced_sum(
        todd_product([(dot(direction, step), power) for step, power in denominator], length := order + degree + 1)
        .mul_low(exponential_sum([dot(direction, p) for p in numerator], numerator.values(), length), length)
        .left_shift(depth - order)
        for order, (denominator, numerator) in zip(orders, terms.items(), strict=True)
    )
    return [total[n] for n in range(depth)], [total[depth + n] for n in range(degree + 1)]
