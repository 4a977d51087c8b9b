"""Splits that make the loops over a region shorter: by its mirror images, and by the order of its variables."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise, permutations, product
from math import factorial, prod

from .conditions import Region, compared, conjuncts, signs
from .intervals import FiniteBox
from .polynomials import Polynomial, Substitution, composed, variables

Weighted = tuple[Region, Polynomial]
"""A sum of a polynomial over a region."""

_MOST_SORTED = 6  # variables; they give 2^(k - 1) patterns of ties
_MOST_FACTORS = 4  # they give k! orders


def _keeps(region: Region, images: Substitution) -> bool:
    return set(conjuncts(region.through(images, region.dimension).condition)) == set(conjuncts(region.condition))


def folded(region: Region, weight: Polynomial, box: FiniteBox) -> list[Weighted] | None:
    """Sums with the same total over a part of the region, if it has a symmetry that is seen."""
    size, axes = region.dimension, variables(region.dimension)
    mirrors = [low + high - axis for axis, (low, high) in zip(axes, box, strict=True)]
    moving = [k for k in range(size) if box[k][0] < box[k][1]]
    singles = [(k, [*axes[:k], mirrors[k], *axes[k + 1 :]]) for k in moving]
    for k, images in singles:
        if _keeps(region, images):
            return _halved(region, weight, k, images)
    if len(alike := _interchangeable(region, weight)[:_MOST_SORTED]) > 1:
        return list(_sorted(region, weight, alike))
    if moving and _keeps(region, mirrors):
        return _halved(region, weight, min(moving, key=lambda k: box[k][1] - box[k][0]), mirrors)
    return None


def _halved(region: Region, weight: Polynomial, axis: int, images: Substitution) -> list[Weighted]:
    side = variables(region.dimension)[axis] - images[axis]
    both = weight + composed(weight, images, region.dimension)
    return [(region.where(compared(side - 1)), both), (region.where(compared(side, "==")), weight)]


def _interchangeable(region: Region, weight: Polynomial) -> list[int]:
    """The most variables whose order matters neither to the region nor to the weight."""
    classes: list[list[int]] = []
    for axis in range(region.dimension):
        for members in classes:
            images = variables(region.dimension)
            images[axis], images[members[0]] = images[members[0]], images[axis]
            if composed(weight, images, region.dimension) == weight and _keeps(region, images):
                members.append(axis)
                break
        else:
            classes.append([axis])
    return max(classes, key=len)


def _sorted(region: Region, weight: Polynomial, alike: list[int]) -> Iterator[Weighted]:
    """For each pattern of ties, the points whose coordinates rise, times the number of their rearrangements."""
    axes = variables(region.dimension)
    gaps = [axes[right] - axes[left] for left, right in pairwise(alike)]
    for ties in product((False, True), repeat=len(gaps)):
        ends = [0, *(k + 1 for k, is_tied in enumerate(ties) if not is_tied), len(alike)]
        ways = factorial(len(alike)) // prod(factorial(end - start) for start, end in pairwise(ends))
        steps = [compared(gap, "==") if is_tied else compared(gap - 1) for gap, is_tied in zip(gaps, ties, strict=True)]
        yield region.where(*steps), ways * weight


def by_sizes_of_factors(region: Region) -> list[Region]:
    """The parts of a region with each order of the variables in its longest product. The least of them is short."""
    rows = [row for sign in signs(region) for row in sign.shape]
    factors = max(([k for k, exponent in enumerate(row[1:]) if exponent] for row in rows), key=len, default=[])
    if not 2 <= len(factors) <= _MOST_FACTORS:
        return []
    axes = variables(region.dimension)
    return [
        region.where(*(compared(axes[right] - axes[left] - int(left > right)) for left, right in pairwise(order)))
        for order in permutations(factors)
    ]
