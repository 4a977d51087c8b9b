"""A box around a region, proved from its conditions. The cheap arguments come first, and the others only if needed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import ceil, floor

from flint import fmpq, fmpz, fmpz_mat

from ..control import MICROSECOND, charge, poll
from ..linear import identity_map, unit
from ..polyhedra.linear_programming import ranges
from .conditions import (
    Condition,
    Junction,
    Power,
    Region,
    Sign,
    UnboundedError,
    all_of,
    atoms,
    between,
    compared,
    conjuncts,
    inequalities,
    opposite,
)
from .intervals import Box, FiniteBox, common, finite, hull, narrowed, values
from .polynomials import fixing, from_terms, hessian, terms, variables
from .quadrics import centre_of, is_definite
from .roots import Run
from .sectors import extent
from .shadows import shadow

_STEPS_PER_ATOM = 100 * MICROSECOND
_ROUNDS = 3  # of narrowing that only moves bounds, as that can go on for as long as the numbers are large
_MOST_CASES = 64  # into which alternatives are split, each with all conditions beside it
_MOST_SHADOWS = 16  # variables, since each is kept in turn while all others are eliminated
_LONGEST_POWER = 1 << 16  # bits


class _EmptyError(Exception):
    """The region has no point."""


def box_around(region: Region) -> Box | None:
    """Bounds on each variable, as far as they are proved; None if the region is seen to be empty."""
    charge(_STEPS_PER_ATOM * sum(1 for _ in atoms(region.condition)))
    return _remembered(region)


def finite_box(region: Region) -> FiniteBox | None:
    """The same, with an UnboundedError if a bound is missing."""
    if (box := box_around(region)) is None:
        return None
    if (sides := finite(box)) is None:
        raise UnboundedError
    return sides


def is_bounded(region: Region) -> bool:
    """Whether no bound is missing."""
    return (box := box_around(region)) is None or finite(box) is not None


def within(box: Box) -> Condition:
    """The condition that a point is in a box."""
    return all_of(between(axis, *side) for axis, side in zip(variables(len(box)), box, strict=True))


@lru_cache(maxsize=256)
def _remembered(region: Region) -> Box | None:
    return _within(region, [(None, None)] * region.dimension, _MOST_CASES)


def _within(region: Region, given: Box, cases: int) -> Box | None:
    box = list(given)
    try:
        _tighten(region, box, cases)
    except _EmptyError:
        return None
    return tuple(box)


def _tighten(region: Region, box: list[Run], cases: int) -> None:
    if region.condition is False:
        raise _EmptyError
    parts, known = conjuncts(region.condition), inequalities(region)
    powers = [part for part in parts if isinstance(part, Power)]
    choices = [part for part in parts if isinstance(part, Junction)]
    for sign in known:
        _by_ellipsoid(sign, box)
    while True:
        missing = _missing(box)
        _propagate(known, powers, box)
        _by_programs(known, box)
        for choice in choices:
            _by_cases(Region(region.dimension, choice), box, 0)
        if not _missing(box):
            return
        if _missing(box) == missing:
            break
    if more := [sign for sign in dict.fromkeys(_by_factors(known)) if sign not in known]:
        known += more
        _propagate(known, powers, box)
        _by_programs(known, box)
    for argument in (_by_leading_powers, _by_shadows, _by_planes):
        if _missing(box):
            argument(known, box)
            _propagate(known, powers, box)
    if _missing(box) and choices and len(choices[0].parts) <= cases:
        beside = [part for part in parts if part is not choices[0]]
        split = Junction(False, tuple(all_of([*beside, part]) for part in choices[0].parts))
        _by_cases(Region(region.dimension, split), box, cases // len(choices[0].parts))


def _missing(box: Box) -> int:
    return sum(end is None for side in box for end in side)


def _narrow(box: list[Run], axis: int, side: Run | None) -> None:
    if side is None or (side := common(box[axis], side)) is None:
        raise _EmptyError
    box[axis] = side


def _propagate(known: Sequence[Sign], powers: Sequence[Power], box: list[Run]) -> None:
    """Each condition bounds each of its variables by the bounds of the others."""
    pending, rounds = sorted(known, key=lambda sign: len(sign.axes)), 0
    while rounds < _ROUNDS:
        poll()
        before = list(box)
        for sign in [*pending, *(sign for power in powers for sign in _of_power(power, box))]:
            for axis in sign.axes:
                _narrow(box, axis, narrowed(sign.terms, box, axis))
        if box == before:
            return
        rounds += _missing(box) == _missing(before)
        pending = [s for s in known if s.degree + len(s.axes) > 2 and any(box[a] != before[a] for a in s.axes)]


def _of_power(power: Power, box: Box) -> list[Sign]:
    """What value = base^exponent says of each of the three, by the bounds of the other two."""
    value, base, exponent = power.polynomials
    (least, most), (low, high), (first, last) = (values(terms(each), box) for each in power.polynomials)
    first = max(first or 0, 0)
    smallest = max(low or 0, -(high or 0), 0)
    found = [compared(exponent)]
    if low is not None and low >= 0:
        found.append(compared(value - (low ** min(first, _LONGEST_POWER // low.bit_length()) if low else 0)))
        least = 0
    largest = None if low is None or high is None else max(-low, high, 1)
    if largest == 1 or (largest and last is not None and last * largest.bit_length() <= _LONGEST_POWER):
        top = largest ** max(last or 0, 0)
        found += [compared(top - value), compared(top + value)]
    if least is not None and most is not None:
        size = max(-least, most, 1)
        if smallest > 1:
            found.append(compared(_logarithm(size, smallest) - exponent))
        if first:
            root = int(fmpz(size).root(min(first, size.bit_length())))
            found += [compared(root - base), compared(root + base)]
    if (whole := all_of(found)) is False:
        raise _EmptyError
    return inequalities(Region(len(box), whole))


def _logarithm(number: int, base: int) -> int:
    exponent = (number.bit_length() - 1) // base.bit_length()
    reached = base ** (exponent + 1)
    while reached <= number:
        exponent, reached = exponent + 1, reached * base
    return exponent


def _by_ellipsoid(sign: Sign, box: list[Run]) -> None:
    """Completes the square: around the centre, a variable reaches as far as the inverse of the form says."""
    if sign.degree != 2 or len(sign.axes) < 2 or not is_definite(form := hessian(-sign.polynomial, sign.axes)):
        return
    centre, inverse = centre_of(sign.polynomial, sign.axes), fmpz_mat(form).inv()
    if (peak := sign.polynomial(*centre)) < 0:
        raise _EmptyError
    for place, axis in enumerate(sign.axes):
        above, below = centre[axis].p, centre[axis].q
        reach = (2 * peak * inverse[place, place] * below**2).floor().isqrt()
        _narrow(box, axis, (int(-((reach - above) // below)), int((above + reach) // below)))


def _by_programs(known: Sequence[Sign], box: list[Run]) -> None:
    rows = [sign.row for sign in known if sign.degree == 1 and len(sign.axes) > 1]
    if len(rows) > 1:
        rows += [side.row for side in inequalities(Region(len(box), within(box)))]
        if (found := ranges(len(box), rows, identity_map(len(box)))) is None:
            raise _EmptyError
        for axis, (low, high) in enumerate(found):
            _narrow(box, axis, (None if low is None else ceil(low), None if high is None else floor(high)))


def _by_cases(choice: Region, box: list[Run], cases: int) -> None:
    assert isinstance(choice.condition, Junction)
    boxes = [_within(Region(choice.dimension, part), box, cases) for part in choice.condition.parts]
    if not (inhabited := [each for each in boxes if each is not None]):
        raise _EmptyError
    box[:] = map(hull, zip(*inhabited, strict=True))


def _by_factors(known: Sequence[Sign]) -> Iterator[Sign]:
    """Integers whose product lies between two bounds, and is not 0, are no larger than those bounds."""
    offsets = {sign.shape: sign.offset for sign in known}
    for sign in known:
        if sign.degree < 2 or sign.shape[0][0] < 0 or (facing := offsets.get(opposite(sign.shape))) is None:
            continue
        shape = from_terms(sign.dimension, sign.shape)
        shifts = [fmpq(0)]
        if sign.degree == 2 and fmpz_mat(hessian(shape, sign.axes)).det():
            shifts.append(shape(*centre_of(shape, sign.axes)))
        for shift in shifts:
            content, factors = (shape - shift).factor()
            ends = [(end - shift) / content for end in (-sign.offset, facing)]
            if sum(times for _, times in factors) > 1 and (ends[0] * ends[1] > 0 or len(factors) == 1):
                size = max(map(abs, ends)).floor()
                bounded = all_of(between(f, -int(size.root(k)), int(size.root(k))) for f, k in factors)
                if bounded is False:
                    raise _EmptyError
                yield from inequalities(Region(sign.dimension, bounded))


def _by_leading_powers(known: Sequence[Sign], box: list[Run]) -> None:
    """A mixed term is at most a mean of pure powers of the sizes, and even powers may outweigh those."""
    for sign in known:
        if sign.degree < 3:
            continue
        size = len(box)
        above: defaultdict[tuple[int, ...], fmpq] = defaultdict(fmpq, {(0,) * size: fmpq(sign.offset)})
        for coefficient, *powers in sign.shape:
            total, is_even = sum(powers), not any(exponent % 2 for exponent in powers)
            if is_even and total in powers:
                above[tuple(powers)] += coefficient
            elif not is_even or coefficient > 0:
                for axis, exponent in enumerate(powers):
                    above[unit(size, axis, total)] += fmpq(abs(coefficient) * exponent, total)
        bound = terms(from_terms(size, [(coefficient, *powers) for powers, coefficient in above.items()]))
        sizes = [(0, None if low is None or high is None else max(-low, high)) for low, high in box]
        for axis in sign.axes if bound else ():
            reach = narrowed(bound, sizes, axis)
            _narrow(box, axis, reach and (None if reach[1] is None else -reach[1], reach[1]))


def _by_shadows(known: Sequence[Sign], box: list[Run]) -> None:
    if len(box) > _MOST_SHADOWS or all(sign.degree == 1 for sign in known):
        return
    for kept in (axis for axis in range(len(box)) if None in box[axis]):
        left, others = list(known), [axis for axis in range(len(box)) if axis != kept]
        while others:
            others.sort(key=lambda axis: max((r[axis + 1] * sum(r[1:]) for s in left for r in s.shape), default=0))
            if (fewer := shadow(left, box, others.pop(0))) is None:
                raise _EmptyError
            left = fewer
        _propagate(left, [], box)


def _by_planes(known: Sequence[Sign], box: list[Run]) -> None:
    """The inequalities in two variables alone have an exact extent."""
    for pair in dict.fromkeys(tuple(sign.axes) for sign in known if len(sign.axes) == 2 and sign.degree > 1):
        if any(None in box[axis] for axis in pair):
            own = Region(len(box), all_of(sign for sign in known if set(sign.axes) <= set(pair)))
            images = fixing(len(box), {axis: 0 for axis in range(len(box)) if axis not in pair})
            plane = own.through(images, 2).where(within([box[axis] for axis in pair]))
            _narrow(box, pair[0], extent(plane.condition))
            _narrow(box, pair[1], extent(plane.through(variables(2)[::-1], 2).condition))
