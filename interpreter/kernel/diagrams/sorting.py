"""Sorts the interchangeable parts of a state, so that more states merge: the plain twin of sorting.hpp.

Each step takes a state to one with the same future, so the answer never rests on the result being a canonical form.
It is one where the families do not overlap.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .fields import Field
from .gates import MASK_BITS, Span

MOST_MASKS = 64
"""The sets of values that a state may hold, if its values are to be renamed."""


class Family(NamedTuple):
    """Parts of a state that may be put in any order: blocks of fields, values, or values that each own a block."""

    blocks: Sequence[Sequence[Field]]  # of one shape
    values: Sequence[Span]  # from the greatest value down, which is the order of their blocks


class Symmetry(NamedTuple):
    """What is interchangeable in the states before a layer.

    Values are mentioned by holders, which have one each, and by masks. A mask is a row of fields, and bit b of its
    field k stands for the value `base + k * MASK_BITS + b`.
    """

    families: Sequence[Family] = ()
    rounds: int = 1  # how often the families are sorted at most, since one may disturb another
    holders: Sequence[Field] = ()
    masks: Sequence[Sequence[Field]] = ()
    base: int = 0
    alike: Sequence[Span] = ()  # ascending; in each, the unmentioned values of the next variable have equal counts


Mention = tuple[int, int, int]
"""How a state mentions a value: in how many holders, minus the number of the first, and a bit for each mask."""


def sorted_state(symmetry: Symmetry, state: int) -> int:
    """The state with each family in descending order."""
    for _ in range(symmetry.rounds):
        before = state
        for family in symmetry.families:
            state = _renamed(symmetry, family, state) if family.values else _with_sorted_blocks(family, state)
        if state == before:
            break
    return state


def choices(symmetry: Symmetry, state: int, low: int, high: int, most: int) -> Iterator[tuple[int, int]]:
    """The values to try from one to another, each with the number of values that it stands for.

    OverflowError if `most` values or more in a row stand only for themselves.
    """
    mentioned = sorted(_mentions(symmetry, state)) if symmetry.alike else []
    for first, last in [*symmetry.alike, (high + 1, high)]:
        if first - low > most:
            raise OverflowError
        inside = [value for value in mentioned if first <= value <= last]
        yield from ((value, 1) for value in [*range(low, first), *inside])
        if others := last - first + 1 - len(inside):
            yield min(set(range(first, first + len(inside) + 1)).difference(inside)), others
        low = last + 1


def _contents(family: Family, state: int) -> list[list[int]]:
    return [[field.raw(state) for field in block] for block in family.blocks]


def _filled(family: Family, state: int, contents: Sequence[Sequence[int]]) -> int:
    for block, raws in zip(family.blocks, contents, strict=False):
        for field, raw in zip(block, raws, strict=True):
            state = field.replaced(state, raw)
    return state


def _with_sorted_blocks(family: Family, state: int) -> int:
    return _filled(family, state, sorted(_contents(family, state), reverse=True))


def _mentions(symmetry: Symmetry, state: int) -> dict[int, Mention]:
    found: dict[int, Mention] = {}
    for number, mask in enumerate(symmetry.masks):
        bits = sum([field.raw(state) << MASK_BITS * place for place, field in enumerate(mask)])
        for value in [symmetry.base + bit for bit in range(bits.bit_length()) if bits >> bit & 1]:
            found[value] = (0, 0, found.get(value, (0, 0, 0))[2] | 1 << MOST_MASKS - 1 - number)
    for number, holder in enumerate(symmetry.holders):
        times, first, masks = found.get(value := holder.raw(state) + holder.low, (0, 0, 0))
        found[value] = (times + 1, first if times else -number, masks)
    return found


def _renamed(symmetry: Symmetry, family: Family, state: int) -> int:
    """The greatest values go to those with the greatest blocks, and then to those that are mentioned most."""
    mentions = _mentions(symmetry, state)
    targets = (value for low, high in family.values for value in range(high, low - 1, -1))
    if family.blocks:
        values = [value for low, high in family.values for value in range(high, low - 1, -1)]
        blocks = dict(zip(values, _contents(family, state), strict=True))
    else:
        blocks = {value: [] for value in mentions if any(low <= value <= high for low, high in family.values)}
    ranked = sorted(blocks, key=lambda value: (blocks[value], mentions.get(value, (0, 0, 0))), reverse=True)
    names = dict(zip(ranked, targets, strict=False))
    state = _filled(family, state, [blocks[value] for value in ranked])
    for holder in symmetry.holders:
        value = holder.raw(state) + holder.low
        state = holder.replaced(state, names.get(value, value) - holder.low)
    for number, mask in enumerate(symmetry.masks):
        members = [value for value, (_, _, masks) in mentions.items() if masks >> MOST_MASKS - 1 - number & 1]
        bits = sum([1 << names.get(value, value) - symmetry.base for value in members])
        for place, field in enumerate(mask):
            state = field.replaced(state, bits >> MASK_BITS * place & (1 << MASK_BITS) - 1)
    return state
