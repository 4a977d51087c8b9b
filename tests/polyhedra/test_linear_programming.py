"""Linear programs against the vertices of the polyhedron, which are found by another method."""

from fractions import Fraction
from random import Random

import pytest
from random_polytopes import WORD_EDGES, disguised, random_polytope

from lps.kernel.linear_programs import simplex
from lps.linear import dot, rank, scaled
from lps.polyhedra.linear_programming import irredundant, is_feasible, ranges
from lps.polyhedra.polyhedron import Polyhedron
from lps.polyhedra.vertices import generators


def random_polyhedron(seed):
    """Often unbounded, and with numbers near the end of a machine word."""
    chance = Random(seed)
    dimension = chance.randint(0, 4)
    rows = [row for row in random_polytope(chance, dimension) if chance.random() < 0.8]
    if seed % 3 == 1:
        rows = disguised(chance, dimension, rows, chance.choice((*WORD_EDGES, 10**30)))
    if seed % 3 == 2:
        edge = chance.choice(WORD_EDGES)
        rows = [[entry * (edge // 2) + chance.randint(-1, 1) for entry in row] for row in rows]
    return chance, dimension, tuple(map(tuple, rows))


def extreme(shape, form, sign):
    if any(dot(form[1:], line) for line in shape.lines) or any(sign * dot(form[1:], ray) > 0 for ray in shape.rays):
        return None
    return sign * max(Fraction(sign * dot(form, vertex), vertex[0]) for vertex in shape.vertices)


def test_ranges_are_reached_at_vertices(kernel, trials):
    for seed in trials(300):
        chance, dimension, rows = random_polyhedron(seed)
        shape = generators(Polyhedron(dimension, rows))
        forms = [*rows[:2], [chance.randint(-3, 3) for _ in range(dimension + 1)]]
        assert is_feasible(dimension, rows) == bool(shape.vertices), seed
        expected = [(extreme(shape, f, -1), extreme(shape, f, 1)) for f in forms] if shape.vertices else None
        assert ranges(dimension, rows, forms) == expected, seed


def test_irredundant_keeps_the_polyhedron_and_nothing_else(kernel, trials):
    for seed in trials(200):
        _, dimension, rows = random_polyhedron(seed)
        result = irredundant(dimension, rows)
        assert result == simplex.irredundant(dimension, rows), seed
        shape = generators(Polyhedron(dimension, rows))
        assert (result is None) == (not shape.vertices), seed
        if result is None:
            continue
        needed, equations = result
        assert rank(equations) == len(equations), seed
        assert all(extreme(shape, row, 1) == 0 for row in equations), seed
        assert all(extreme(shape, row, 1) != 0 for row in needed), seed
        for left_out in (None, *needed):
            rest = generators(Polyhedron(dimension, tuple(row for row in needed if row != left_out), equations))
            lows = [extreme(rest, row, -1) for row in rows]
            assert all(low is not None and low >= 0 for low in lows) == (left_out is None), seed


def test_the_twins_agree_on_many_rows_with_repeats(trials):
    for seed in trials(25):
        chance, dimension, rows = random_polyhedron(seed)
        more = [(chance.randint(3, 9), *(chance.randint(-3, 3) for _ in range(dimension))) for _ in range(45)]
        rows = [*rows, *more]
        rows += [scaled(chance.randint(1, 3), row) for row in chance.sample(rows, 15)]
        chance.shuffle(rows)
        assert irredundant(dimension, rows) == simplex.irredundant(dimension, rows), seed


@pytest.mark.parametrize("edge", [2**31, 2**63, 2**64, 2**127, 2**128])
def test_numbers_pass_through_unchanged(kernel, edge):
    for value in (edge - 1, edge, edge + 1, -edge - 1, -edge, 1 - edge):
        assert ranges(1, [(-value, 1), (value, -1)], [(0, 1), (0, -1)]) == [(value, value), (-value, -value)]
