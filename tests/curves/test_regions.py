"""Every question about a curved region against brute force, with each of the methods forced in turn."""

import random

import pytest
from plain_regions import boxed, brute, function, polynomial, random_condition, random_form, random_polynomial, region

from lps.curves import equations, optima, order, parts, pieces, totals, witnesses
from lps.curves.bounds import box_around
from lps.curves.pieces import pieces_of

RADIUS = {1: 60, 2: 24, 3: 7}


@pytest.fixture(params=["loops", "short cuts"])
def method(request, monkeypatch):
    if request.param == "short cuts":
        force_short_cuts(monkeypatch)


def force_short_cuts(monkeypatch):
    monkeypatch.setattr(equations, "LINES_PER_PART", 0)
    monkeypatch.setattr(parts, "LINES_PER_PART", 0)
    for name in ("_FEW_COLUMNS", "_FEW_POINTS", "_WORTH_A_PLANE", "_WORTH_A_SPLIT", "_WORTH_A_SERIES"):
        monkeypatch.setattr(totals, name, 0)
    for module in (optima, order, witnesses):
        monkeypatch.setattr(module, "FEW_POINTS", 2)
    monkeypatch.setattr(pieces, "_WORTH_A_COUNT", 100)


def check_totals(seed):
    rng = random.Random(seed)
    dimension = rng.choice([1, 2, 2, 2, 2, 3])
    text = boxed(dimension, random_condition(rng, dimension, 1 + (dimension < 3)), RADIUS[dimension])
    points, found = brute(dimension, text, RADIUS[dimension]), pieces_of(region(dimension, text))
    assert found.count() == len(points), text
    weight = f"{random_form(rng, dimension)} * {random_form(rng, dimension)}"
    value = function(dimension, weight)
    assert found.total(polynomial(dimension, weight)) == sum(value(*point) for point in points), (text, weight)


def check_points(seed):
    rng = random.Random(seed)
    dimension = rng.choice([1, 2, 2, 2, 3])
    text = boxed(dimension, random_condition(rng, dimension, 1), RADIUS[dimension] // 2)
    points, found = brute(dimension, text, RADIUS[dimension] // 2), pieces_of(region(dimension, text))
    assert found.listed() == points, text
    index = rng.randint(1, len(points) + 2)
    assert order.nth(found, index) == (points[index - 1] if index <= len(points) else len(points)), (text, index)
    assert order.first_points(found, index) == points[:index], (text, index)
    assert witnesses.some_point(found) in (points or [None]), text
    if points:
        assert order.extreme_point(found, -1, dimension) == points[-1], text
        objective = random_polynomial(rng, dimension)
        value = function(dimension, objective)
        least = optima.least_value(found, polynomial(dimension, objective))
        assert least == min(value(*point) for point in points), (text, objective)


def check_bounds(seed):
    rng = random.Random(seed)
    dimension = rng.choice([1, 2, 2, 3])
    text = " and ".join(random_condition(rng, dimension, 1) for _ in range(rng.randint(1, 3)))
    box = box_around(region(dimension, text))
    for point in brute(dimension, text, RADIUS[dimension]):
        assert box is not None, text
        assert all(
            (low is None or low <= x) and (high is None or x <= high) for x, (low, high) in zip(point, box, strict=True)
        ), text


@pytest.mark.parametrize("seed", range(40))
def test_counts_and_sums(seed, method):
    check_totals(seed)


@pytest.mark.parametrize("seed", range(12))
def test_points_in_order_and_optima(seed, method):
    check_points(seed)


@pytest.mark.parametrize("seed", range(40))
def test_the_box_holds_every_point(seed):
    check_bounds(seed)
