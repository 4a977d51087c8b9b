"""`nth` runs through `points`, and `sample` is uniform, on sets with holes."""

from collections import Counter

import pytest
from scripts import run

HOLED = "S = { (2i + 3j, j mod 2) for (i, j) in box(0, (5, 3)) } \\ { (x, y) : x mod 5 == 1 }"


@pytest.mark.parametrize(
    "definition", [HOLED, "S = N \\ semigroup(7, 11, 13)", "S = (simplex(3) * 10^30) + box(0, (0, 1, 2))"]
)
def test_nth_runs_through_the_points(definition):
    by_index, listed = run(f"{definition}\n[nth(S, k) for k in 1..count(S)]\npoints(S)")
    assert by_index == listed != "[]"


def test_samples_pass_a_chi_square_test():
    members = {(2 * i + 3 * j, j % 2) for i in range(6) for j in range(4) if (2 * i + 3 * j) % 5 != 1}
    each = 60
    drawn = Counter(run(HOLED + "".join(f"\nsample(S, {seed})" for seed in range(each * len(members)))))
    assert set(drawn) == set(map(str, members)) and len(members) == 15
    statistic = sum((times - each) ** 2 / each for times in drawn.values())
    assert 3.041 < statistic < 36.123  # the quantiles 0.001 and 0.999, for 14 degrees of freedom
