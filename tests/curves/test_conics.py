"""Equations of degree 2 in two variables, without bounds."""

import random
from math import isqrt

import pytest
from plain_regions import polynomial, region

from lps.curves import optima, order
from lps.curves.bounds import within
from lps.curves.pieces import pieces_of
from lps.errors import LimitError

REACH = 300


def by_columns(a, b, c, d, e, f):
    for x in range(-REACH, REACH + 1):
        linear, rest = b * x + e, a * x * x + d * x + f
        if c and (square := linear * linear - 4 * c * rest) >= 0:
            tried = {(sign * isqrt(square) - linear) // (2 * c) for sign in (1, -1)}
        else:
            tried = [] if c else [-rest // linear] if linear else range(-REACH, REACH + 1) if not rest else []
        yield from ((x, y) for y in sorted(tried) if abs(y) <= REACH and c * y * y + linear * y + rest == 0)


def check_conic(seed):
    rng = random.Random(seed)
    a, b, c, d, e = (rng.randint(-6, 6) * (rng.random() < 0.8) for _ in range(5))
    if rng.random() < 0.2:
        a, b, c = a * a, 2 * a * c, c * c
    x, y = rng.randint(-9, 9), rng.randint(-9, 9)
    f = rng.choice([0, 0, 0, 1]) - (a * x * x + b * x * y + c * y * y + d * x + e * y)
    if not any((a, b, c)):
        return
    text = f"{a}*x*x + {b}*x*y + {c}*y*y + {d}*x + {e}*y + {f} == 0"
    points, found = list(by_columns(a, b, c, d, e, f)), pieces_of(region(2, text))
    near = found.where(within([(-(10**9), 10**9)] * 2)).where(within([(-REACH, REACH)] * 2))
    assert near.listed() == points, text
    far = found.where(within([(-(10**300), 10**300)] * 2)).count()
    further = found.where(within([(-(10**600), 10**600)] * 2)).count()
    assert found.count() == (far if far == further else None), text


@pytest.mark.parametrize("seed", range(40))
def test_all_kinds_of_conic(seed):
    check_conic(seed)


def test_the_solutions_of_pells_equation_come_in_order():
    found = pieces_of(region(2, "x*x - 61*y*y == 1 and x > 0 and y > 0"))
    x, y = 1766319049, 226153980
    assert order.first_points(found, 2) == [(x, y), (x * x + 61 * y * y, 2 * x * y)]
    assert optima.least_value(found, polynomial(2, "-y")) is None


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("x*x - 3*y*y == -1", 0),
        ("x*x - 2*y*y == 1 and x >= 0 and y >= 0 and 100*x > 142*y", 2),
        ("x*x - 2*y*y == 1 and x >= 0 and y >= 0 and 100*x > 141*y", None),
        ("x*x + y*y == 5**100 * 13", 4 * 101 * 2),
        ("x*y == 2**127 - 1", 4),
        ("x*x + y*y == (2**127 - 1) * (2**89 - 1) and 0 <= x <= 1000", 0),
    ],
)
def test_counts(text, number):
    assert pieces_of(region(2, text)).count() == number


def test_a_number_past_the_limit_is_not_factored():
    with pytest.raises(LimitError, match="factors"):
        pieces_of(region(2, "x*y == (2**521 - 1) * (2**607 - 1)"))
