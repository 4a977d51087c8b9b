"""Rules that use up an equation of a region: each gives its solutions as fewer variables, or as simpler equations."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import product
from typing import NamedTuple

from ..control import checkpoint
from ..linear import Vector, solve_equations
from .bounds import box_around
from .conditions import (
    Region,
    Sign,
    UnboundedError,
    atoms,
    compared,
    holds,
    signs,
    without,
)
from .conics import CentralConic, discriminant
from .factors import TooHardError, divisors, factored, root_classes
from .intervals import finite, lines
from .polynomials import (
    Polynomial,
    Substitution,
    affine_map,
    by_powers,
    composed,
    constant_term,
    fixing,
    from_terms,
    support,
    univariate,
    variables,
)
from .roots import real_roots

LINES_PER_PART = 100_000
"""A loop in the kernel takes so many lines in the time that one more part costs."""

_MOST_RESIDUES = 10**5  # that are tried, where a congruence holds several variables
_MOST_LINES = 10**10  # that a loop takes instead of an equation that is past a limit


class Part(NamedTuple):
    """A region under a polynomial map that is one to one; None stands for the identity."""

    region: Region
    images: Substitution | None = None
    is_infinite: bool = False  # marks a hyperbola with infinitely many points, which no rule takes further


Split = Iterable[Part | Vector] | None
"""Disjoint parts and single points that make up a region; None if a rule does not apply."""


def mapped(region: Region, images: Substitution, dimension: int) -> Part:
    """The part that a map takes into a region."""
    return Part(region.through(images, dimension), images)


def fixed(region: Region, values: dict[int, int]) -> Part:
    """The part in which some variables have these values."""
    return mapped(region, fixing(region.dimension, values), region.dimension - len(values))


def is_short(region: Region, most_lines: int) -> bool:
    """Whether a region is seen to lie in a box with at most so many lines."""
    box = box_around(region)
    return box is None or ((sides := finite(box)) is not None and lines(sides) <= most_lines)


def by_linear_equations(region: Region) -> Split:
    """The linear equations leave a lattice."""
    if not (rows := [sign.row for sign in signs(region, "==") if sign.degree == 1]):
        return None
    if (solved := solve_equations(rows, region.dimension)) is None:
        return []
    return [mapped(region, affine_map(*solved), solved[0])]


def by_factors(region: Region) -> Split:
    """One of the factors of an equation vanishes. An irreducible one in one variable has no integer root."""
    for sign in signs(region, "=="):
        if len(sign.axes) == 1:
            roots = real_roots([univariate(sign.polynomial, sign.axes[0])])
            return [fixed(region, {sign.axes[0]: root.floor()}) for root in roots if root.is_integer()]
        factors = [factor for factor, times in sign.polynomial.factor()[1] for _ in range(times)]
        if len(factors) > 1:
            rest = without(region, sign)
            return [
                Part(rest.where(compared(factor, "=="), *(compared(other, "!=") for other in factors[:k])))
                for k, factor in enumerate(factors)
                if factor not in factors[:k]
            ]
    return None


def solvable_for(sign: Sign) -> Iterator[tuple[int, int]]:
    """The variables that occur only in one term of degree 1, each with its coefficient."""
    for axis in sign.axes:
        (row, *more) = [row for row in sign.shape if row[axis + 1]]
        if not more and sum(row[1:]) == 1:
            yield axis, row[0]


def by_substitution(region: Region) -> Split:
    """An equation c·v = p gives v, on each residue class of the other variables on which c divides p."""
    choices = [(abs(c), -axis, sign) for sign in signs(region, "==") for axis, c in solvable_for(sign)]
    for modulus, place, sign in sorted(choices, key=lambda choice: choice[:2]):
        rest, slope = by_powers(sign.polynomial, -place)
        varying = support(from_terms(region.dimension, [row for row in sign.shape if row[0] % modulus]))
        if len(varying) > 1 and modulus ** len(varying) > _MOST_RESIDUES:
            continue
        if modulus == 1 or not is_short(region, LINES_PER_PART * modulus ** max(len(varying) - 1, 0)):
            return _by_classes(region, -place, rest / -constant_term(slope), _classes(rest, varying, modulus))
    return None


def _classes(polynomial: Polynomial, axes: list[int], modulus: int) -> Iterator[dict[int, tuple[int, int]]]:
    """The residue classes of some variables on which a number divides a polynomial, whatever the others are."""
    own = polynomial.subs({axis: 0 for axis in support(polynomial) if axis not in axes})
    if len(axes) == 1:
        yield from ({axes[0]: each} for each in root_classes(univariate(own, axes[0]).numer(), factored(modulus)))
        return
    for residues in product(range(modulus), repeat=len(axes)):
        checkpoint()
        if int(constant_term(own.subs(dict(zip(axes, residues, strict=True))))) % modulus == 0:
            yield {axis: (residue, modulus) for axis, residue in zip(axes, residues, strict=True)}


def _by_classes(
    region: Region, solved: int, value: Polynomial, classes: Iterable[dict[int, tuple[int, int]]]
) -> Iterator[Part]:
    for own in classes:
        images = fixing(region.dimension, {solved: 0})
        for axis, (residue, modulus) in own.items():
            images[axis] = residue + modulus * images[axis]
        images[solved] = composed(value, images, region.dimension - 1)
        yield mapped(region, images, region.dimension - 1)


def by_conics(region: Region) -> Split:
    """An equation of degree 2 in two variables is solved, unless a loop is as quick."""
    for sign in signs(region, "=="):
        if sign.degree != 2 or len(sign.axes) != 2:
            continue
        plane = fixing(region.dimension, {axis: 0 for axis in range(region.dimension) if axis not in sign.axes})
        curve = composed(sign.polynomial, plane, 2)
        if discriminant(curve) == 0:
            if not any(solvable_for(sign)) and not is_short(region, LINES_PER_PART):
                return [_along_the_axis(region, sign, curve)]
        elif not is_short(region, LINES_PER_PART // 10):
            try:
                if (split := _on_conic(region, sign, CentralConic(curve))) is not None:
                    return split
            except TooHardError:
                if not is_short(region, _MOST_LINES):
                    raise
    return None


def _along_the_axis(region: Region, sign: Sign, curve: Polynomial) -> Part:
    """The coordinates in which the part of degree 2 of a parabola is the square of one variable."""
    ((form, _),) = from_terms(2, [(curve[k, 2 - k], k, 2 - k) for k in range(3)]).factor()[1]
    p, q = int(form[1, 0]), int(form[0, 1])
    r = pow(p, -1, abs(q)) if q else p
    s = (1 - p * r) // q if q else 0
    images = variables(region.dimension)
    u, v = (images[axis] for axis in sign.axes)
    images[sign.axes[0]], images[sign.axes[1]] = r * u - q * v, s * u + p * v
    return mapped(region, images, region.dimension)


def _on_conic(region: Region, sign: Sign, conic: CentralConic) -> Split:
    reach = None
    if conic.has_orbits:
        low, high = (box_around(region) or [(0, 0)] * region.dimension)[sign.axes[0]]
        if low is not None and high is not None:
            reach = max(-low, high)
        elif region.dimension > 2:
            return None
        else:
            reach = conic.last_change(region.condition)
            relaxed = without(region, *(atom for atom in atoms(region.condition) if not isinstance(atom, Sign)))
            if conic.goes_on(relaxed.condition, reach):
                if relaxed != region:
                    raise UnboundedError
                return [Part(region, None, is_infinite=True)]
    points = sorted(conic.points(reach))
    if region.dimension == 2:
        return [point for point in points if holds(region.condition, point)]
    return (fixed(region, dict(zip(sign.axes, point, strict=True))) for point in points)


def by_divisors(region: Region) -> Split:
    """Where an equation sets a product to a number, one factor is a divisor of it."""
    for sign in signs(region, "=="):
        if sign.offset and (sign.degree > 2 or len(sign.axes) > 2):
            factors = from_terms(region.dimension, sign.shape).factor()[1]
            if sum(times for _, times in factors) > 1 and not is_short(region, 10 * LINES_PER_PART):
                factor, times = min(factors, key=lambda each: (each[0].total_degree(), -each[1]))
                own = divisors({prime: exponent // times for prime, exponent in factored(sign.offset).items()})
                rest, other = without(region, sign), (sign.polynomial - sign.offset) / factor**times
                return (
                    Part(rest.where(compared(factor - d, "=="), compared(other * d**times + sign.offset, "==")))
                    for d in (*own, *(-d for d in own))
                )
    return None
