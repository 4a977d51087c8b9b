"""Counting subsets of Z whose cells are unbounded."""

from itertools import product
from random import Random

import pytest

from lps.cells.cell import Cell
from lps.sets import sizes


def wedge(steps, slope, start):
    """The values of the (x, y) with x >= start and 0 <= y - slope · x <= 2, which lie on three rays."""
    return Cell(2, ((-start, 1, 0), (0, -slope, 1), (2, slope, -1)), ((0, *steps),))


@pytest.mark.parametrize("is_dear", [False, True])
def test_tails_cancel_whether_they_are_cut_or_summed(is_dear, trials, monkeypatch):
    monkeypatch.setattr(sizes, "_is_dear_to_cut", lambda terms: is_dear)
    for seed in trials(20):
        chance = Random(seed)
        steps, slope, end = (chance.randint(3, 10**30), 1), chance.randint(1, 5), chance.randint(1, 9)
        points = {steps[0] * x + y for x, y in product(range(end), range(50)) if 0 <= y - slope * x <= 2}
        assert sizes.size(1, {wedge(steps, slope, 0): 1, wedge(steps, slope, end): -1}) == len(points), seed
        assert sizes.size(1, {wedge(steps, slope, 0): 1, wedge((2 * steps[0] + slope, 1), slope, 0): -1}) is None, seed


def test_only_a_far_longer_side_is_dear():
    assert sizes._is_dear_to_cut({wedge((10**50, 1), 2, 0): 1})
    assert not sizes._is_dear_to_cut({wedge((10**50, 1), 10**20, 0): 1})
    assert not sizes._is_dear_to_cut({wedge((1000, 1), 2, 0): 1})
