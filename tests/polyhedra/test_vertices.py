"""Vertices against all intersections of facets, and triangulations against points of the cone."""

from itertools import combinations
from random import Random

import pytest
from random_polytopes import WORD_EDGES, disguised, random_polytope

from lps.kernel.native import compiled
from lps.linear import dot, integer_kernel, negated, plus, rank, scaled, to_flint
from lps.polyhedra.linear_programming import irredundant
from lps.polyhedra.polyhedron import Polyhedron
from lps.polyhedra.triangulation import triangulate
from lps.polyhedra.vertices import cone_generators, from_generators, generators


def brute_vertices(dimension, rows):
    kernels = (integer_kernel(chosen, dimension + 1) for chosen in combinations(rows, dimension))
    points = {basis[0] if basis[0][0] > 0 else negated(basis[0]) for basis in kernels if len(basis) == 1}
    return tuple(sorted(point for point in points if point[0] and all(dot(row, point) >= 0 for row in rows)))


def test_vertices_equal_brute_force_and_give_the_polytope_back(kernel, trials):
    for seed in trials(60):
        chance = Random(seed)
        dimension = chance.randint(1, 3)
        rows = disguised(chance, dimension, random_polytope(chance, dimension), chance.choice((1, *WORD_EDGES)))
        shape = generators(Polyhedron(dimension, rows))
        assert shape == (brute_vertices(dimension, rows), (), ()), seed
        assert generators(from_generators(dimension, shape.vertices)) == shape, seed


def test_rays_and_lines(kernel):
    rays, lines = cone_generators(3, [(1, 0, 0), (-1, 2, 0)])
    assert {ray[:2] for ray in rays} == {(0, 1), (2, 1)}
    assert lines in (((0, 0, 1),), ((0, 0, -1),))


def test_more_inequalities_than_a_word_has_bits(kernel):
    corners = [(1, n, n * n) for n in range(150)]
    assert generators(from_generators(2, corners)).vertices == tuple(corners)


@pytest.mark.skipif(compiled("cones") is None, reason="the C++ kernel is not in use")
def test_few_vertices_on_many_facets(trials):
    """Every point of the moment curve is a vertex. Repeated and redundant rows are mixed in."""
    for seed in trials(4):
        chance = Random(seed)
        dimension, count = chance.choice(((4, 22), (5, 18), (6, 14)))
        corners = sorted(tuple(t**n for n in range(dimension + 1)) for t in range(-5, count - 5))
        facets = from_generators(dimension, corners).inequalities
        assert len(facets) >= 8 * count
        rows = [*facets, *(plus(*chance.choices(facets, k=2)) for _ in range(20)), scaled(2, facets[0])]
        assert irredundant(dimension, rows) == (facets, ()), seed
        assert generators(Polyhedron(dimension, tuple(rows))) == (tuple(corners), (), ()), seed


def test_a_generic_point_lies_in_one_simplex(kernel, trials):
    for seed in trials(100):
        chance = Random(seed)
        size, scale = chance.randint(1, 5), chance.choice((1, 1, *WORD_EDGES))
        rays = [(1, *(scale * chance.randint(-1, 1) for _ in range(size - 1))) for _ in range(chance.randint(1, 9))]
        simplices = triangulate(rays)
        assert all(rank([rays[i] for i in simplex]) == len(simplex) == rank(rays) for simplex in simplices), seed
        for _ in range(5):
            weights = to_flint([[chance.randrange(10**9, 10 ** chance.randint(10, 14)) for _ in rays]], len(rays))
            point = (weights * to_flint(rays, size)).transpose()
            bases = [to_flint([rays[i] for i in simplex], size) for simplex in simplices]
            assert sum(min((b * b.transpose()).solve(b * point).entries()) > 0 for b in bases) == 1, seed
