"""The sum of the cones, evaluated at a point modulo a prime, against the sum over the lattice points."""

from math import prod
from random import Random

import pytest
from random_polytopes import WORD_EDGES, brute_points, random_polytope, unimodular_map

from lps.linear import apply, compose, to_flint
from lps.polyhedra.decomposition import unimodular_cones

PRIME = 2**61 - 1


def monomial(x, exponents):
    return prod(pow(base, exponent % (PRIME - 1), PRIME) for base, exponent in zip(x, exponents, strict=True))


def value(cones, power):
    terms = (sign * power(apex) * pow(prod(1 - power(g) for g in rays), -1, PRIME) for sign, apex, rays in cones)
    return sum(terms) % PRIME


def test_the_cones_add_up_to_the_points(kernel, trials):
    for seed in trials(60):
        chance = Random(seed)
        dimension = chance.randint(0, 3)
        rows = random_polytope(chance, dimension, chance.choice((4, 30)) if dimension != 2 else 2**70)
        mapping = unimodular_map(chance, dimension, chance.choice((1, 10**30, *WORD_EDGES)))
        cones = list(unimodular_cones(dimension, compose(rows, mapping, dimension)))
        assert all(abs(to_flint(rays, dimension).det()) == 1 for _, _, rays in cones), seed
        x = [chance.randrange(2, PRIME) for _ in range(dimension)]
        linear = [(0, *row[1:]) for row in mapping]
        images = [(sign, apply(mapping, apex), [apply(linear, g) for g in rays]) for sign, apex, rays in cones]
        expected = sum(monomial(x, point) for point in brute_points(dimension, rows)) % PRIME
        assert value(images, lambda exponents, x=x: monomial(x, exponents)) == expected, seed


def test_an_unbounded_polyhedron(kernel):
    """y >= x/3 >= 0 has the points (0, 0), (1, 1), (2, 1) plus the multiples of (0, 1) and (3, 1)."""
    expected = [(1, apex, [(0, 1), (3, 1)]) for apex in ((0, 0), (1, 1), (2, 1))]
    cones = unimodular_cones(2, [(0, 1, 0), (0, -1, 3)])
    assert value(cones, lambda e: monomial((5, 7), e)) == value(expected, lambda e: monomial((5, 7), e))


def test_a_line_is_refused(kernel):
    with pytest.raises(ValueError, match="line"):
        list(unimodular_cones(2, [(0, 1, 0)]))
