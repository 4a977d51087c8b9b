"""Ellipsoids and shells by each of their methods, against brute force and against known theta series."""

import random
from collections import Counter
from itertools import product

import pytest
from flint import fmpq, fmpz
from plain_regions import NAMES, function, polynomial, region

from lps.curves.bounds import finite_box
from lps.curves.ellipsoids import count_of_ellipsoid
from lps.curves.nests import Nest
from lps.curves.theta import by_series
from lps.curves.totals import count

E8 = "x*x + y*y + z*z + w*w + u*u + v*v + s*s + t*t - x*y - y*z - z*w - w*u - u*v - v*s - u*t"


def check_shell(seed):
    rng = random.Random(seed)
    size = rng.choice([3, 3, 4])
    names, is_mixed = NAMES[:size], rng.random() < 0.7
    squares = [f"{rng.randint(1, 2)}*({name} + {rng.randint(-1, 1) * rng.randint(0, 1)})**2" for name in names]
    squares += [f"({' + '.join(f'{rng.randint(-2, 2)}*{name}' for name in names)})**2"] * is_mixed
    text, high = " + ".join(squares), rng.randint(-1, 24)
    low = rng.choice([-5, high, high - rng.randint(0, 9)])
    value = function(size, text)
    wanted = sum(low <= value(*point) <= high for point in product(range(-5, 6), repeat=size))
    shell = region(size, f"{low} <= {text} <= {high}" if low != -5 else f"{text} <= {high}")
    assert count(shell) == wanted, text
    assert count_of_ellipsoid(shell) in (wanted, None), text
    if (box := finite_box(shell)) is not None:
        assert Nest.over(shell, box).total(polynomial(size, "1")) == wanted, text
        assert (offer := by_series(shell, polynomial(size, "1"), box)) is None or offer.run() == wanted, text


@pytest.mark.parametrize("seed", range(20))
def test_shells(seed):
    check_shell(seed)


@pytest.mark.parametrize("norm", [1, 4, 300])
def test_the_theta_series_of_e8(norm):
    assert count_of_ellipsoid(region(8, f"{E8} == {norm}")) == 240 * fmpz(norm).divisor_sigma(3)


def test_a_weighted_sum_over_a_sum_of_cubes():
    cubes = region(4, "x >= 0 and y >= 1 and z >= 0 and w >= 0 and 200 <= x**3 + y**3 + 2*z**3 + w**2 <= 500")
    points = product(range(8), range(1, 8), range(8), range(23))
    levels = Counter((x**3 + y**3 + 2 * z**3 + w * w, x * w + 1) for x, y, z, w in points)
    wanted = sum(weight * times for (level, weight), times in levels.items() if 200 <= level <= 500)
    assert by_series(cubes, polynomial(4, "x*w + 1"), finite_box(cubes)).run() == fmpq(wanted)
