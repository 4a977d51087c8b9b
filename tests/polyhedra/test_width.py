"""Lattice widths against a search over directions."""

import itertools
import random
from fractions import Fraction

import pytest
from random_polytopes import unimodular_map

from lps.errors import InputError
from lps.linear import dot
from lps.polyhedra.vertices import from_generators
from lps.polyhedra.width import lattice_width, narrowest_direction


def spread(direction, differences):
    return max((abs(dot(direction, d)) for d in differences), default=0)


def directions(dimension, radius):
    return [c for c in itertools.product(range(-radius, radius + 1), repeat=dimension) if any(c)]


def test_no_direction_is_narrower_and_a_disguise_changes_nothing(kernel, trials):
    for seed in trials(120):
        rng = random.Random(seed)
        dimension = rng.choice([1, 2, 2, 3])
        differences = [tuple(rng.randint(-9, 9) for _ in range(dimension)) for _ in range(rng.randint(0, 7))]
        best = narrowest_direction(tuple(differences), dimension)
        width = spread(best, differences)
        assert any(best) and width <= min(spread(c, differences) for c in directions(dimension, 4)), seed
        shear = [row[1:] for row in unimodular_map(rng, dimension, 10**40)]
        sheared = tuple(tuple(dot(row, d) for row in shear) for d in differences)
        assert spread(narrowest_direction(sheared, dimension), sheared) == width, seed


def test_the_width_of_a_polytope_is_that_of_all_its_differences(kernel, trials):
    for seed in trials(30):
        rng = random.Random(seed)
        dimension = rng.randint(1, 4)
        points = [[rng.randint(-9, 9) for _ in range(dimension)] for _ in range(rng.randint(1, 8))]
        differences = tuple(tuple(a - b for a, b in zip(p, q, strict=True)) for p in points for q in points)
        expected = Fraction(spread(narrowest_direction(differences, dimension), differences), 3)
        assert lattice_width(from_generators(dimension, [(3, *p) for p in points])) == expected, seed


def test_unbounded_and_empty_polyhedra():
    assert lattice_width(from_generators(2, [(1, 0, 0), (2, 1, 0)], [(2, 3)])) == Fraction(3, 2)
    assert lattice_width(from_generators(2, [(1, 0, 0)], [(1, 0), (0, 1)])) is None
    with pytest.raises(InputError, match="empty"):
        lattice_width(from_generators(2, []))
