"""Integer feasibility and optimisation against brute force, also in disguise and with unbounded directions."""

from random import Random

from random_polytopes import brute_points, random_polytope, unimodular_map

from lps.linear import apply, compose
from lps.polyhedra.integer_programming import has_point, integer_minimum, integer_point


def test_points_and_minima(kernel, trials):
    for seed in trials(40):
        chance = Random(seed)
        bounded, free = chance.randint(1, 3), chance.randint(0, 2)
        size = bounded + free
        rows = random_polytope(chance, bounded)
        points = brute_points(bounded, rows)
        loose = [(*(chance.randint(-9, 9) for _ in range(size)), 2) for _ in range(2 if free else 0)]
        form = tuple(chance.randint(-50, 50) for _ in range(bounded + 1))
        disguise = unimodular_map(chance, size, chance.choice((3, 10**20)))
        system = compose([*((*row, *(0,) * free) for row in rows), *loose], disguise, size)
        found = integer_point(size, system)
        assert has_point(size, system) == (found is not None) == bool(points), seed
        if points:
            assert min(apply(system, found)) >= 0, seed
            (objective,) = compose([(*form, *(0,) * free)], disguise, size)
            assert integer_minimum(size, system, objective) == min(apply([form], point)[0] for point in points), seed
            if free:
                assert integer_minimum(size, system, tuple(-entry for entry in system[-1])) is None, seed


def test_a_minimum_far_from_the_real_one():
    """A multiple of n that is 1 modulo n + 1 is at least n^2, though the real minimum is 0."""
    n = 10**30
    assert integer_minimum(2, [(0, 1, 0), (-1, n, -n - 1), (1, -n, n + 1)], (0, n, 0)) == n * n
