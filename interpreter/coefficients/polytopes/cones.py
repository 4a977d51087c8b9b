"""Barvinok's signed decomposition, until each determinant is a number. It needs no residue classes.

A new normal w = Σ k_i a_i / D replaces each normal a_i in turn, which gives the determinant k_i and the sign of k_i.
If D has positive degree, some w with integer coefficients makes all k_i of lower degree, and one LLL finds a short one.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flint import fmpq_poly, fmpz_mat

from ...control import MICROSECOND, charge
from ..numbers.arithmetic import Row, content, dot
from ..numbers.classes import Number, Proof, final_sign


class Cone(NamedTuple):
    """Normals with integer coefficients, and the rays for which normals[i] · rays[j] is the determinant or 0."""

    sign: int
    normals: tuple[Row, ...]
    rays: tuple[Row, ...]
    determinant: Number  # finally positive

    @property
    def inverse(self) -> list[Row]:
        """The inverse of the matrix of normals, if the determinant is a number."""
        return [tuple([entry / self.determinant[0] for entry in line]) for line in zip(*self.rays, strict=True)]


def constant_cones(proof: Proof, cone: Cone) -> Iterator[Cone]:
    """Signed cones with constant determinants that add up to a cone, but for cones that hold a line."""
    pending = [cone]
    while pending:
        cone = _primitive(proof, pending.pop())
        if cone.determinant.is_constant():
            yield cone
            continue
        normal = _lowering_normal(cone)
        heights = [dot(normal, ray) for ray in cone.rays]
        if all(final_sign(height) <= 0 for height in heights):
            normal, heights = tuple([-entry for entry in normal]), [-height for height in heights]
        pending += [_replaced(cone, i, normal, heights) for i, height in enumerate(heights) if proof.sign(height)]


def _primitive(proof: Proof, cone: Cone) -> Cone:
    """The same cone, without a common factor in any normal."""
    sign, normals, rays, determinant = cone
    for i, normal in enumerate(cone.normals):
        if not (factor := content(normal)).is_one():
            proof.sign(factor)
            normals = (*normals[:i], tuple([entry // factor for entry in normal]), *normals[i + 1 :])
            rays = tuple([ray if j == i else tuple([entry // factor for entry in ray]) for j, ray in enumerate(rays)])
            determinant //= factor
    return Cone(sign, normals, rays, determinant)


def _replaced(cone: Cone, place: int, normal: Row, heights: Sequence[Number]) -> Cone:
    sign, kept = final_sign(heights[place]), cone.rays[place]
    below = cone.determinant * sign
    rays = [
        tuple([(heights[place] * a - height * b) // below for a, b in zip(ray, kept, strict=True)])
        for ray, height in zip(cone.rays, heights, strict=True)
    ]
    rays[place] = tuple([entry * sign for entry in kept])
    normals = (*cone.normals[:place], normal, *cone.normals[place + 1 :])
    return Cone(cone.sign * sign, normals, tuple(rays), heights[place] * sign)


def _lowering_normal(cone: Cone) -> Row:
    """Its entries have lower degrees than the columns of the normals. High powers of t weigh far more than low ones."""
    size = len(cone.normals)
    degrees = [max(normal[j].degree() for normal in cone.normals) for j in range(size)]
    unknowns = [(j, power) for j in range(size) for power in range(degrees[j])]
    images = [[ray[j].left_shift(power).numer() for ray in cone.rays] for j, power in unknowns]
    length = max(entry.length() for image in images for entry in image)
    bits = 16 + 2 * max(entry.height_bits() for image in images for entry in image)
    while True:
        charge(60 * MICROSECOND * len(unknowns) * size)
        lattice = fmpz_mat([[entry[n] << (bits * n) for entry in image for n in range(length)] for image in images])
        candidates: list[tuple[tuple[int, int], int, Row]] = []
        for factors in lattice.lll(True)[1].tolist():
            coefficients = iter(factors)
            normal = tuple([fmpq_poly([next(coefficients) for _ in range(degree)]) for degree in degrees])
            heights = [dot(normal, ray) for ray in cone.rays]
            if max(height.degree() for height in heights) < cone.determinant.degree():
                candidates.append((_cost(heights), len(candidates), normal))
        if candidates:
            return min(candidates)[2]
        bits *= 2


def _cost(heights: Sequence[Number]) -> tuple[int, int]:
    return sum(size * size for size in map(len, heights)), sum(int(abs(h.leading_coefficient().p)) for h in heights)
