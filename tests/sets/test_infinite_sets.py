"""Random sets that may be infinite, flat or without coordinates: all descriptions of one set agree in a window.

Thresholds are moved so that small sets take the routes of large ones, and questions are cut off and asked again.
"""

from collections import Counter
from contextlib import suppress
from itertools import count, product
from random import Random
from types import SimpleNamespace

from lps import control
from lps.cells import boolean, joins, normal_form, overlaps
from lps.cells.listing import values
from lps.errors import InputError, LimitError
from lps.kernel.cells import points
from lps.linear import apply, dot, minus, plus, shift_map, unit
from lps.polyhedra.polyhedron import Polyhedron
from lps.projection import planner
from lps.sets import combinations, lattice_set, operations, order

RADIUS = (0, 15, 3, 1)  # by dimension
THRESHOLDS = [
    (boolean, "MOST_TALLIED", 0),
    (boolean, "_FEW_MEMBERS", 1),
    (points, "_PRUNING_STEPS", 0),
    (combinations, "_MANY_CELLS", 0),
    (combinations, "_SHORT_LIST", -1),
    (joins, "_MOST_SHIFTS", 1),
    (lattice_set, "_LARGEST_TREE", 3),
    (order, "_FIRST_WINDOW", 1),
    (order, "_LARGEST_WINDOW", 2),
    (order, "_NEAR_THE_START", 0),
    (overlaps, "_LEAF", 1),
    (overlaps, "_MANY", 2),
    (planner, "FIRST_BUDGET", 1),
]


def window(dimension):
    return list(product(range(-RADIUS[dimension], RADIUS[dimension] + 1), repeat=dimension))


def vectors(chance, number, size, low=-3, high=3):
    return tuple(tuple(chance.randint(low, high) for _ in range(size)) for _ in range(number))


def leaf(chance, dimension):
    kind = chance.choice(["polyhedron", "polyhedron", "points", "semigroup"])
    if kind == "points":
        return operations.from_points(dimension, vectors(chance, chance.randint(0, 4), dimension))
    if kind == "semigroup":
        low, high = chance.choice((-2, 0, 1)), 12 if dimension == 1 else 3
        return operations.semigroup(dimension, vectors(chance, chance.randint(0, 3), dimension, low, high))
    rows = tuple((chance.randint(-3, 9), *row) for row in vectors(chance, chance.randint(0, dimension + 2), dimension))
    return operations.from_polyhedron(
        Polyhedron(dimension, rows, vectors(chance, chance.random() < 0.2, dimension + 1))
    )


def expression(chance, dimension, depth):
    """A set, and a test that it passes in the window: its definition, or for a projection one half of that."""
    if not depth:
        return leaf(chance, dimension), lambda _: True
    kind = chance.choice(["image", "preimage", "product", "sumset", "union", "intersection", "difference"])
    size = chance.randint(0, {"image": dimension + 1, "preimage": 2}.get(kind, dimension))
    a, _ = expression(chance, size if kind in ("image", "preimage", "product") else dimension, (depth - 1) * (size < 3))
    everywhere = set(window(dimension))

    def exactly(condition):
        return lambda points: points == set(filter(condition, everywhere))

    def members(source):
        return filter(source.contains, window(source.dimension))

    if kind == "image":
        mapping = vectors(chance, dimension, size + 1)
        return operations.image(a, mapping), ({apply(mapping, p) for p in members(a)} & everywhere).issubset
    if kind == "preimage":
        (row,), divisor = vectors(chance, 1, dimension + 1), chance.randint(1, 4)
        mapping = vectors(chance, size, dimension + 2, -2, 2)
        definition = exactly(lambda p: a.contains(apply(mapping, (*p, dot(row, (1, *p)) // divisor))))
        return operations.preimage(a, dimension, mapping, [(row, divisor)]), definition
    b, _ = expression(chance, dimension - size if kind == "product" else dimension, (depth - 1) * (kind != "sumset"))
    if kind == "product":
        return operations.product([a, b]), exactly(lambda p: a.contains(p[:size]) and b.contains(p[size:]))
    if kind == "sumset":
        return operations.sumset(a, b), ({plus(p, q) for p, q in product(members(a), members(b))} & everywhere).issubset
    if kind == "union":
        return operations.union([a, b]), exactly(lambda p: a.contains(p) or b.contains(p))
    if kind == "intersection":
        return operations.intersection([a, b]), exactly(lambda p: a.contains(p) and b.contains(p))
    return operations.difference(a, b), exactly(lambda p: a.contains(p) and not b.contains(p))


def weights(terms, dimension):
    walls = [(RADIUS[dimension], *unit(dimension, axis, sign)) for axis in range(dimension) for sign in (1, -1)]
    total = Counter()
    for cell, weight in terms.items():
        if (part := normal_form.within(cell, walls)) is not None:
            taken = values(part, control.Budget())
            assert len(taken) == len(set(taken)), "a cell takes each value once"
            total.update(dict.fromkeys(taken, weight))
    return total


def covered(pieces, dimension):
    return {point for point in window(dimension) if any(normal_form.holds(piece, point) for piece in pieces)}


def answer(chance, question):
    """The answer after a time-out at some checkpoint; None if it is refused."""
    with suppress(InputError):
        with suppress(LimitError), control.configured(deadline=control.time.monotonic() + chance.randint(1, 60)):
            question()
        return question()
    return None


def assert_consistent(chance, source, is_right):
    dimension, far = source.dimension, (10**400,) * source.dimension
    questions = {
        "cells": source.cells,
        "cover": source.cover,
        "cocover": source.cocover,
        "count": lambda: source.count(),
        "is_finite": lambda: source.is_finite(),
        "first": lambda: order.first_points(source, 5),
        "fifth": lambda: order.nth(source, 5),
        "least, far away": lambda: order.least_point(operations.image(source, shift_map(far))),
    }
    found = {name: answer(chance, questions[name]) for name in chance.sample(list(questions), len(questions))}
    points = set(filter(source.contains, window(dimension)))
    assert is_right(points)
    assert weights(found["cells"], dimension) == Counter(points)
    assert covered(found["cover"], dimension) == points
    assert covered(found["cocover"], dimension) == set(window(dimension)) - points
    assert found["is_finite"] == (found["count"] is not None)
    if found["is_finite"]:
        assert len(found["first"]) == min(found["count"], 5)
    first = found["first"] or []
    assert found["fifth"] == (first[4] if len(first) == 5 else None)
    if first:
        assert first[0] == minus(found["least, far away"], far)
        assert {point for point in points if point <= first[-1]} <= set(filter(source.contains, first))


def test_all_descriptions_agree(monkeypatch, trials):
    monkeypatch.setattr(control, "time", SimpleNamespace(monotonic=count().__next__))  # a tick for each checkpoint
    for seed in trials(150):
        chance = Random(seed)
        with monkeypatch.context() as patch:
            for module, name, value in THRESHOLDS:
                if chance.random() < 0.4:
                    patch.setattr(module, name, value)
            print("seed", seed)
            assert_consistent(chance, *expression(chance, chance.choice((0, 1, 1, 2, 2)), chance.randint(1, 3)))
