"""Integrals of polynomials over polytopes.

Over a simplex of dimension k with vertices v, the integral of exp(c·x) has in degree m the terms of
k! · volume / Π(1 - c·v), divided by (m + k)!. The kernel adds those products over a triangulation.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import product
from math import factorial, lcm, prod

from flint import fmpq

from ...control import checkpoint, record, settings
from ...errors import InputError, LimitError
from ...kernel.faces import descent
from ...kernel.native import compiled
from ...limits import MAX_SERIES_TERMS
from ...linear import Vector, matrix_product, minus, scaled
from ..polyhedron import Polyhedron
from .frames import Frame, Lattice, frame_of
from .products import factors_of

Polynomial = Sequence[tuple[Vector, int | Fraction]]
"""Different exponents, each with its coefficient."""


def integral(shape: Polyhedron, lattice: Lattice, parts: Sequence[tuple[Polyhedron, Polynomial]]) -> Fraction:
    """The integral, in the measure of `relative_volume`, of a function that is a polynomial on each of some regions."""
    if (whole := frame_of(shape, lattice)) is None:
        return Fraction(0)
    if not whole.is_bounded():
        raise InputError("an integral needs a polytope, but this polyhedron is unbounded")
    total = fmpq(0)
    for region, polynomial in parts:
        part = Polyhedron(
            shape.dimension,
            shape.inequalities + region.inequalities,
            shape.equations + region.equations,
            shape.strict + region.strict,
        )
        if (frame := frame_of(part, lattice)) is not None and frame.shape.dimension == whole.shape.dimension:
            total += _over_product(frame, polynomial)
    return Fraction(int(total.p), int(total.q))


def moments(frame: Frame, exponents: Sequence[Vector]) -> list[fmpq]:
    """For each exponent m, the integral of x^m / m! over a polytope."""
    record("descent through the faces: each is measured once")
    size, (corners, facets) = frame.shape.dimension, frame.cone()
    common = lcm(*(corner[0] for corner in corners))
    weights = [common // corner[0] for corner in corners]
    used = [j for j, column in enumerate(zip(*exponents, strict=True)) if any(column)]
    places = matrix_product(corners, [[row[j + 1] for j in used] for row in frame.basis])
    sums = (compiled("faces") or descent).simplex_sums(
        corners,
        facets,
        weights,
        [scaled(weight, place) for weight, place in zip(weights, places, strict=True)],
        [[exponent[j] for j in used] for exponent in exponents],
        MAX_SERIES_TERMS,
        settings().jobs,
    )
    if sums is None:
        raise _too_many_monomials()
    degrees = [size + sum(exponent) for exponent in exponents]
    below = {degree: common * (common * frame.stride) ** degree * factorial(degree) for degree in set(degrees)}
    return [fmpq(above, below[degree]) for above, degree in zip(sums, degrees, strict=True)]


def _over_product(frame: Frame, polynomial: Polynomial) -> fmpq:
    """A point is a sum of one from each factor. The binomial theorem gives each in turn its share of x^m / m!."""
    factors, index = factors_of(frame)
    record("integral over each factor: the polytope is a product" if len(factors) > 1 else None)
    moving = [[any(column) for column in zip(*factor.basis, strict=True)][1:] for factor in factors]
    pending = {m: fmpq(c.numerator * prod(map(factorial, m)), c.denominator) for m, c in polynomial}
    for position, factor in enumerate(factors):
        later = [any(column) for column in zip(*moving[position + 1 :], strict=True)]
        shares = {m: _shares(m, moving[position], later) if later else [m] for m in pending}
        if not (wanted := list({share for each in shares.values() for share in each})):
            return fmpq(0)
        values = dict(zip(wanted, moments(factor, wanted), strict=True))
        rest: defaultdict[Vector, fmpq] = defaultdict(fmpq)
        for monomial, coefficient in pending.items():
            checkpoint()
            for share in shares[monomial]:
                rest[minus(monomial, share)] += coefficient * values[share]
        pending = rest
    return index * sum(pending.values(), fmpq(0))


def _shares(monomial: Vector, moving: Sequence[bool], later: Sequence[bool]) -> list[Vector]:
    """The divisors of a monomial in the variables that a factor moves, whose quotient the later factors can take."""
    choices = [
        range(0 if is_later else power, (power if moves else 0) + 1)
        for power, moves, is_later in zip(monomial, moving, later, strict=True)
    ]
    if prod(map(len, choices)) > MAX_SERIES_TERMS:
        raise _too_many_monomials()
    return list(product(*choices))


def _too_many_monomials() -> LimitError:
    return LimitError(f"the monomials of this polynomial have more divisors than the limit of {MAX_SERIES_TERMS}")
