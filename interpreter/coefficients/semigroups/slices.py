"""The points of N^3 under some lines of moves that all have one direction u: the staircase of four generators.

Since u is itself a move, the points lie in a few planes. In each plane a line of moves is a run of corners with a
constant step, so on each residue class of the first axis the staircase is bounded by level and by parallel lines.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...control import MICROSECOND, charge
from ...linear import Vector
from ..numbers.arithmetic import Row, dot, final_order, floor, least_of
from ..numbers.classes import ONE, ZERO, Number, ResidueClass
from .blocks import Trapezoid


class OpenError(Exception):
    """The moves leave infinitely many points."""


class _Roof(NamedTuple):
    """From p = first on, q < level. If there is a `last`, then only up to that, and q < level - slope · p."""

    first: Number
    last: Number | None
    level: Number


def trapezoids(where: ResidueClass, generators: Row, direction: Vector, starts: Sequence[Row]) -> Iterator[Trapezoid]:
    """The values of the last three generators under the moves start + j · direction that point down, as it does."""
    lows = [0] * 4
    firsts = [(start, first) for start in starts for first in _first_step(where, start, direction)]
    for fixed in [axis for axis in (1, 2, 3) if direction[axis] > 0]:
        a, b = sorted({1, 2, 3} - {fixed}, key=lambda axis: -direction[axis])
        is_slanted = direction[a] > 0 > direction[b]
        stride, slope = (direction[a], -direction[b]) if is_slanted else (1, 0)
        for level in range(direction[fixed]):
            charge(40 * MICROSECOND * (1 + stride) * len(starts))
            runs = [(start, first, floor(where, (level - start[fixed]) / direction[fixed])) for start, first in firsts]
            runs = [run for run in runs if run[1] is None or where.proof.is_natural(run[2] - run[1])]
            for offset in range(lows[a], lows[a] + stride):
                roofs = []
                for start, first, last in runs:
                    across, up = start[a] - offset, start[b] - lows[b]
                    roofs += _roofs(where, (across, up), (direction[a], direction[b]), first, last)
                corner = dot([generators[j] for j in (fixed, a, b)], (level, offset, lows[b]))
                for left, width, height, fall in _columns(where, roofs, slope):
                    step = generators[a] * stride
                    yield Trapezoid(corner + step * left, step, generators[b], width, height, fall)
        lows[fixed] = direction[fixed]


def _first_step(where: ResidueClass, start: Row, direction: Vector) -> list[Number | None]:
    """The least j for which the move points down. It is None if all do, and missing if none does."""
    lead = next(axis for axis, entry in enumerate(direction) if entry)
    for entry in start[:lead]:
        if sign := where.proof.sign(entry):
            return [None] if sign < 0 else []
    tie = [entry * -direction[lead] + start[lead] * step for entry, step in zip(start, direction, strict=True)]
    is_down_at_a_tie = where.proof.sign(next(filter(None, tie), ONE)) < 0
    return [-floor(where, (start[lead] + (not is_down_at_a_tie)) / direction[lead])]


def _roofs(
    where: ResidueClass, corner: tuple[Number, Number], step: tuple[int, int], first: Number | None, last: Number
) -> list[_Roof]:
    """What the corners corner + j · step forbid, for j from first to last. The first step is the larger."""
    (p, q), (across, up) = corner, step
    if across <= 0:
        return [_Roof(p + last * across, None, q + last * up)]
    if up >= 0:
        if first is None:
            return [_Roof(ZERO, None, ZERO if up else q)]
        return [_Roof(p + first * across, None, q + first * up)]
    shift = -floor(where, -p / across)  # the corner j applies from the column j + shift on
    return [
        _Roof(ZERO if first is None else first + shift, last + shift, q - shift * up),
        _Roof(last + shift, None, q + last * up),
    ]


def _columns(where: ResidueClass, roofs: list[_Roof], slope: int) -> Iterator[tuple[Number, Number, Number, int]]:
    """The points of N^2 under the roofs, as runs of columns: the first, how many, the first height and the slope."""
    proof, left = where.proof, ZERO
    waiting = sorted(roofs, key=lambda roof: final_order(-roof.first))
    level: Number | None = None
    active: list[tuple[Number, Number]] = []
    while True:
        while waiting and proof.weak_sign(left - waiting[-1].first) >= 0:
            _, last, height = waiting.pop()
            if last is None:
                level = least_of(proof, [height] if level is None else [height, level])
            else:
                active.append((last, height))
        active = [(last, height) for last, height in active if proof.weak_sign(last - left) > 0]
        slanted = least_of(proof, [height for _, height in active]) - slope * left if active else None
        if any(height is not None and proof.weak_sign(height) <= 0 for height in (level, slanted)):
            return
        ends = [roof.first for roof in waiting]
        if slanted is not None and (level is None or proof.weak_sign(level - slanted) >= 0):
            ends.append(left - floor(where, -slanted / slope))
            height, fall = slanted, slope
        elif level is not None:
            ends += [] if slanted is None else [left - floor(where, (level - slanted) / slope)]
            height, fall = level, 0
        else:
            raise OpenError
        if not ends:
            raise OpenError
        right = least_of(proof, ends)
        proof.sign(right - left)
        yield left, right - left, height, fall
        left = right
