"""A region as disjoint single points and parts that no rule simplifies. All questions start from these."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from flint import fmpq

from ..control import MICROSECOND, charge
from ..linear import Vector, identity
from .bounds import box_around, is_bounded
from .conditions import (
    Condition,
    Junction,
    Power,
    Region,
    Sign,
    are_signs,
    atoms,
    compared,
    conjuncts,
    negation,
    opposite,
    polyhedron_rows,
    signs,
    without,
)
from .conditions import power as raised
from .equations import (
    LINES_PER_PART,
    Part,
    Split,
    by_conics,
    by_divisors,
    by_factors,
    by_linear_equations,
    by_substitution,
    is_short,
    mapped,
    solvable_for,
)
from .intervals import finite, values, volume
from .polynomials import (
    Polynomial,
    Substitution,
    affine_map,
    composed,
    constant,
    from_terms,
    hessian,
    support,
    terms,
    variables,
)
from .quadrics import centre_of, is_definite, is_semidefinite, short_basis
from .roots import Run

_STEPS_PER_ATOM = 40 * MICROSECOND
_FEW_EXPONENTS = 2
_THIN_SLAB = 16  # values, which are taken one by one without a second thought
_WIDEST_SLAB = 10**5


def parts(region: Region, images: Substitution | None = None) -> Iterator[Part | Vector]:
    """The parts and points of a region, under a map that is one to one if one is given."""
    pending: list[tuple[Iterator[Part | Vector], Substitution]] = [
        (iter([Part(region)]), variables(region.dimension) if images is None else images)
    ]
    while pending:
        found, outer = pending[-1]
        if (part := next(found, None)) is None:
            pending.pop()
        elif not isinstance(part, Part):
            yield image_of(outer, part)
        elif (own := part.region).condition is not False:
            charge(_STEPS_PER_ATOM * (1 + len(conjuncts(own.condition))))
            whole = outer if part.images is None else [composed(each, part.images, own.dimension) for each in outer]
            if not own.dimension:
                yield image_of(whole, ())
            elif not part.is_infinite and (split := _split(own)) is not None:
                pending.append((iter(split), whole))
            else:
                yield Part(own, whole, part.is_infinite)


def image_of(images: Substitution, point: Vector) -> Vector:
    """Where a map takes a point."""
    return tuple([int(image(*point)) for image in images])


def _split(region: Region) -> Split:
    return next((split for rule in _RULES if (split := rule(region)) is not None), None)


def alternatives(region: Region, choice: Junction) -> Iterator[Region]:
    """The parts of a region in which each alternative of one conjunct is the first to hold."""
    rest = without(region, choice)
    for part in choice.parts:
        if box_around(own := rest.where(part)) is not None:
            yield own
            rest = rest.where(negation(part))


def conjunctions(region: Region) -> Iterator[Region]:
    """Disjoint parts of a region that have no alternatives."""
    choice = next((part for part in conjuncts(region.condition) if isinstance(part, Junction)), None)
    if choice is None:
        yield region
    else:
        for own in alternatives(region, choice):
            yield from conjunctions(own)


def _by_alternatives(region: Region) -> Split:
    """Alternatives are split, but for those between inequalities in the plane, which is cut only once for all."""
    for choice in conjuncts(region.condition):
        if isinstance(choice, Junction) and not all(_is_plain(atom, region.dimension) for atom in atoms(choice)):
            return map(Part, alternatives(region, choice))
    return None


def _is_plain(atom: Condition, dimension: int) -> bool:
    return isinstance(atom, Sign) and (dimension == 1 or (dimension == 2 and atom.relation != "=="))


def _by_exponents(region: Region) -> Split:
    """Each value of an exponent makes its power a polynomial. Past the first few, a bound may be easier to see."""
    for power in conjuncts(region.condition):
        if not isinstance(power, Power):
            continue
        value, base, exponent = power.polynomials
        if (run := _values(region, exponent)) is None:
            return []
        first = max(run[0] or 0, 0)
        later = _values(region.where(compared(exponent - first - _FEW_EXPONENTS)), exponent)
        last = min(
            (end for end in (run[1], (later or (0, first + _FEW_EXPONENTS))[1]) if end is not None), default=None
        )
        if last is not None:
            rest = without(region, power)
            return (
                Part(rest.where(compared(exponent - k, "=="), raised(value, base, 0 * exponent + k)))
                for k in range(first, last + 1)
            )
    return None


def _values(region: Region, polynomial: Polynomial) -> Run | None:
    return None if (box := box_around(region)) is None else values(terms(polynomial), box)


def _by_slabs(region: Region) -> Split:
    """Where a polynomial lies between two near bounds, as a remainder does, each value is an equation to solve."""
    known = {sign.shape: sign for sign in signs(region, ">=") if len(sign.axes) > 1}
    slabs = [
        (sign.offset + facing.offset + 1, sign)
        for shape, sign in known.items()
        if shape[0][0] > 0 and (facing := known.get(opposite(shape)))
        if any(solvable_for(sign)) or _is_thin_shell(region, sign, sign.offset + facing.offset + 1)
    ]
    if not slabs or polyhedron_rows(region) is not None:
        return None
    width, sign = min(slabs, key=lambda slab: slab[0])
    if width > _WIDEST_SLAB:
        return None
    if width > _THIN_SLAB or region.dimension > 2:
        is_plane = region.dimension == 2 and is_bounded(region)
        if is_plane or (are_signs(region) and is_short(region, LINES_PER_PART * width)):
            return None
    return (Part(region.where(Sign(sign.shape, sign.offset - k, "=="))) for k in range(width))


def _is_thin_shell(region: Region, sign: Sign, width: int) -> bool:
    is_conic = sign.degree == 2 == len(sign.axes)
    return is_conic and width <= _THIN_SLAB and not is_short(region, 10 * LINES_PER_PART * width)


def _by_reduction(region: Region) -> Split:
    """New coordinates in which the ellipsoids are as round as can be and lie around the origin, if that helps."""
    size = region.dimension
    shapes = dict.fromkeys(
        atom.shape if atom.shape[0][0] > 0 else opposite(atom.shape)
        for atom in atoms(region.condition)
        if isinstance(atom, Sign) and atom.degree == 2 and len(atom.axes) > 1
    )
    bowls = [each for shape in shapes if is_semidefinite(hessian(each := from_terms(size, shape), support(each)))]
    if not bowls or any(sign.degree == 2 == len(sign.axes) for sign in signs(region, "==")):
        return None  # the rules for a conic choose coordinates of their own
    bowl = sum(bowls, constant(size, 0))
    axes = [axis for axis in support(bowl) if bowl.degrees()[axis] == 2]
    form = hessian(bowl, axes)
    is_round = is_definite(form)
    shift = [int((entry + fmpq(1, 2)).floor()) for entry in centre_of(bowl, axes)] if is_round else [0] * size
    if any(shift):
        return [mapped(region, [axis + entry for axis, entry in zip(variables(size), shift, strict=True)], size)]
    mixed = [(entry, min(row[i], form[j][j])) for i, row in enumerate(form) for j, entry in enumerate(row[:i]) if entry]
    if not mixed or (len(axes) == 2 and 2 * abs(mixed[0][0]) <= mixed[0][1]):
        return None
    rows = [[0, *row] for row in identity(size)]
    for column, vector in zip(axes, short_basis(form), strict=True):
        for axis, entry in zip(axes, vector, strict=True):
            rows[axis][column + 1] = entry
    reduced = mapped(region, affine_map(size, rows), size)
    is_parabola = len(axes) == 2 and not is_round and size == 2
    return [reduced] if is_parabola or _room(reduced.region) < _room(region) else None


def _room(region: Region) -> tuple[int, int]:
    """Orders regions by the bounds that are missing, and then by the volume of their boxes."""
    if (box := box_around(region)) is None:
        return 0, 0
    return sum(end is None for side in box for end in side), volume(finite(box) or [])


_RULES: list[Callable[[Region], Split]] = [
    by_linear_equations,
    _by_exponents,
    _by_alternatives,
    by_factors,
    by_substitution,
    _by_slabs,
    by_conics,
    by_divisors,
    _by_reduction,
]
