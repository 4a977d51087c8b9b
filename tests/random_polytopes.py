"""Seeded small polytopes, their points by brute force, and disguises that keep the count."""

from itertools import product
from random import Random

from lps.linear import apply, compose, identity, negated, plus, scaled, unit

RADIUS = 3
WORD_EDGES = (2**31, 2**53, 2**62, 2**63, 2**127)


def random_polytope(chance: Random, dimension: int, size: int = 4):
    """A box of radius at most RADIUS, cut at random: often degenerate, flat or empty."""
    rows = [
        plus(unit(dimension + 1, 0, chance.randint(0, RADIUS)), unit(dimension + 1, j + 1, sign))
        for j in range(dimension)
        for sign in (1, -1)
    ]
    for _ in range(chance.randint(0, 4)):
        row = (chance.randint(-1, 2 * size), *(chance.randint(-size, size) for _ in range(dimension)))
        rows += [row, negated(row)] if chance.random() < 0.1 else [row]
    chance.shuffle(rows)
    return tuple(rows)


def brute_points(dimension: int, rows, radius: int = RADIUS):
    """The sorted lattice points within a radius."""
    window = product(range(-radius, radius + 1), repeat=dimension)
    return [point for point in window if min(apply(rows, point), default=0) >= 0]


def unimodular_map(chance: Random, dimension: int, size: int):
    """An affine bijection of Z^dimension with entries of about that size or more."""
    rows = list(identity(dimension))
    for _ in range(dimension if dimension > 1 else 0):
        i, j = chance.sample(range(dimension), 2)
        rows[i] = plus(rows[i], scaled(chance.choice((-1, 1)) * (size + chance.randint(-2, 2)), rows[j]))
    return tuple((size + chance.randint(-2, 2), *row) for row in rows)


def disguised(chance: Random, dimension: int, rows, size: int):
    """The same polytope in other lattice coordinates."""
    return compose(rows, unimodular_map(chance, dimension, size), dimension)
