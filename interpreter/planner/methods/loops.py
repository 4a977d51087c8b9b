"""What the ways through a loop that is not linear are likely to cost. The compiler carries them out."""

from __future__ import annotations

from ...control import MILLISECOND
from ..questions import LoopQuestion

_SMALL_CIRCUIT = 30 * MILLISECOND  # to load, build and run one: as much as listing 3000 values (suite scripts)
_SMALL_FORMULA = 100 * MILLISECOND  # as much as 100 counts (suite loop_nests)


def estimate_whole(question: LoopQuestion) -> int:
    """What no gate computes, such as an inner count, is likely to take a formula."""
    return _SMALL_CIRCUIT if question.fits_circuit else _SMALL_FORMULA


def estimate_tables(question: LoopQuestion) -> int:
    """Tables are only made where they are short beside the loop, so their circuit decides."""
    return _SMALL_CIRCUIT


def estimate_listing(question: LoopQuestion) -> int:
    """The number of values, times the cost of one."""
    return max(question.listing_steps, _SMALL_FORMULA + 1 if question.lists_last else 1)
