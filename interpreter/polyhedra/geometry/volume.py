"""The volume of a polyhedron, by descent through its faces or from the cones at its vertices."""

from __future__ import annotations

from fractions import Fraction
from itertools import islice
from math import factorial, lcm, prod
from random import Random

from flint import fmpq

from ...control import MICROSECOND, MILLISECOND, checkpoint, record, settings
from ...kernel.cones.corner_sums import corner_sums, corner_terms, large_primes
from ...linear import Matrix, Rows
from ...race import Steady, counted, race
from ..polyhedron import Polyhedron
from .frames import Frame, Lattice, frame_of
from .integrals import moments
from .products import factors_of

_LONG_DENOMINATOR = 2000  # bits; descent takes all vertices to one denominator, and then computes with its powers
_FIRST_BITS, _MORE_BITS = 28, 8  # of the entries of a generic form

_CONES = "cones at the vertices: they are fewer than the faces"
_DESCENT = "descent: the faces are fewer than the cones at the vertices"
_FEW_VERTICES = 100  # with no more, descent ends before a race has begun
_FACETS_PER_DIMENSION = 2  # with no more, the cones are the likelier method
_FIRST_BUDGET = 3 * MILLISECOND
_GRACE_PER_VERTEX = 10 * MICROSECOND  # about what the other method needs before it counts its work
_SHARE = 12  # the likelier method's steps for each step of the other's last round


def volume(shape: Polyhedron) -> Fraction | None:
    """The Euclidean volume: 0 unless the polyhedron is full-dimensional, and then None if it is unbounded."""
    frame = frame_of(shape)
    if frame is None or frame.shape.dimension + len(frame.lines) < shape.dimension:
        return Fraction(0)
    return relative_volume(shape)


def relative_volume(shape: Polyhedron, lattice: Lattice = None) -> Fraction | None:
    """The volume in the affine hull, where a cell of the parallel lattice has volume 1. None if it is unbounded."""
    if (frame := frame_of(shape, lattice)) is None:
        return Fraction(0)
    if not frame.is_bounded():
        return None
    factors, index = factors_of(frame)
    record("volume of each factor: the polytope is a product" if len(factors) > 1 else None)
    total = prod(map(_of_factor, factors), start=fmpq(index))
    return Fraction(int(total.p), int(total.q))


def _of_factor(frame: Frame) -> fmpq:
    size, (corners, facets) = frame.shape.dimension, frame.cone()

    def by_descent() -> fmpq:
        return moments(frame, [(0,) * (len(frame.basis[0]) - 1)])[0]

    def by_cones() -> fmpq:
        return fmpq(_of_cones(corners, facets) / (factorial(size) * frame.stride**size))

    if len(corners) <= len(facets):
        return by_descent()
    if _common_denominator(corners) is None:
        record("cones at the vertices: few facets, and many denominators")
        return by_cones()
    if len(corners) <= _FEW_VERTICES:
        return by_descent()
    methods = [(_CONES, by_cones), (_DESCENT, by_descent)]
    likelier, other = methods if len(facets) <= _FACETS_PER_DIMENSION * size else methods[::-1]
    steady = Steady(likelier[0], counted(likelier[1], _GRACE_PER_VERTEX * len(corners)), head_start=0, share=_SHARE)
    return race({other[0]: counted(other[1], 0)}, _FIRST_BUDGET, steady)


def _common_denominator(corners: Matrix) -> int | None:
    """That of all vertices; None if it is long."""
    common = 1
    for denominator in {row[0] for row in corners}:
        if (common := lcm(common, denominator)).bit_length() > _LONG_DENOMINATOR:
            return None
    return common


def _of_cones(corners: Matrix, facets: Matrix) -> fmpq:
    """d! times the volume. A form that is not generic shows, and is drawn again with more bits."""
    size, chance, bits = len(facets[0]) - 1, Random(0), _FIRST_BITS
    reach, common = max(max(map(max, corners)), -min(map(min, corners))), _common_denominator(corners)
    while True:
        form = [chance.getrandbits(bits) for _ in range(size)]
        rows = [(1 + reach * sum(form), *form), *facets]
        if common is None:
            total = _in_pairs(list(corner_terms(size, rows)))
        else:
            total = _from_residues(rows, common**size, factorial(size) * (2 * reach) ** size, bits)
        if total is not None:
            return total
        bits += _MORE_BITS


def _from_residues(rows: Rows, denominator: int, bound: int, bits: int) -> fmpq | None:
    """The sum, which is a multiple of 1 / denominator between 0 and a bound. Each attempt has primes of its own."""
    start = bits - _FIRST_BITS
    primes = list(islice(large_primes(), start, start + (denominator * bound).bit_length() // 61 + 1))
    if (residues := corner_sums(len(rows[0]) - 1, rows, primes, settings().jobs)) is None:
        return None
    value, modulus = 0, 1
    for residue, prime in zip(residues, primes, strict=True):
        value += modulus * ((residue * denominator - value) * pow(modulus, -1, prime) % prime)
        modulus *= prime
    return fmpq(value, denominator)


def _in_pairs(terms: list[fmpq | None]) -> fmpq | None:
    """The sum, so that large denominators arise late; None if a term is."""
    if len(parts := [term for term in terms if term is not None]) < len(terms):
        return None
    while len(parts) > 1:
        checkpoint()
        parts = [sum(parts[index : index + 2], fmpq(0)) for index in range(0, len(parts), 2)]
    return parts[0]
