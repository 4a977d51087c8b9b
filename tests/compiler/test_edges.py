"""Shifts that hide a fraction, and limits that can be seen before the work."""

import math
import random

import pytest
from scripts import check, refusal, run

from lps.compiler import listing


@pytest.mark.parametrize("shift", ["max(x / 2, 0)", "abs(x / 2)", "(if x > 2 then x / 2 else 0)", "min(x, 1 / 2)"])
def test_a_fractional_shift_is_refused_in_any_branch(shift):
    assert "shift" in refusal(f"{{ x in 0..5 : 3 in (0..2) + {shift} }}").cause


def test_a_shift_that_is_always_whole_is_accepted():
    check("""
        { x in N : 3 in (0..2) + 2 * max(x / 2, 0) }  #=> {1, 2, 3}
        { x in N : 3 in (0..1) + (if x mod 2 == 0 then x / 2 else 0) }  #=> {4, 6}
    """)


@pytest.mark.parametrize("numbers", ["1..10^7", "-10^7..-1", "10^9..10^9 + 9 * 10^6"])
def test_the_lcm_of_a_long_range_is_refused_without_listing_it(numbers, monkeypatch):
    monkeypatch.delattr(listing, "all_points")
    assert refusal(f"lcm({numbers})").exit_status == 3


def test_lcm_against_python(trials):
    for seed in trials(50):
        chance = random.Random(seed)
        numbers = [chance.randint(-30, 30) for _ in range(chance.randint(0, 7))]
        assert run(f"lcm({numbers}); lcm(-3..{seed})") == [str(math.lcm(*numbers)), "0"]
