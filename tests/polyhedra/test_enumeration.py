"""Listing against brute force, in plain and in disguised coordinates."""

from random import Random

import pytest
from random_polytopes import WORD_EDGES, brute_points, disguised, random_polytope, unimodular_map

from lps.control import Budget, BudgetSpentError
from lps.linear import apply, compose, to_flint, unit
from lps.polyhedra.enumeration import flat_directions, list_points
from lps.polyhedra.linear_programming import ranges


def box(*lengths):
    size = len(lengths) + 1
    return [row for j, n in enumerate(lengths, 1) for row in (unit(size, j), (n, *unit(size, j, -1)[1:]))]


def test_points_equal_brute_force(kernel, trials):
    for seed in trials(150):
        chance = Random(seed)
        dimension = chance.randint(0, 4 if kernel == "compiled" else 3)
        rows = random_polytope(chance, dimension)
        expected = brute_points(dimension, rows)
        assert sorted(list_points(dimension, rows, Budget())) == expected, seed
        mapping = unimodular_map(chance, dimension, chance.choice((3, 10**30, *WORD_EDGES)))
        hidden = compose(rows, mapping, dimension)
        assert sorted(apply(mapping, x) for x in list_points(dimension, hidden, Budget())) == expected, seed
        assert len(list_points(dimension, hidden, Budget(), 2)) == min(2, len(expected)), seed


def test_one_point_of_a_thin_polytope_takes_few_steps(kernel, trials):
    """A knapsack equation with 40-digit weights, left as two inequalities, with a planted solution."""
    for seed in trials(12):
        chance = Random(seed)
        dimension = chance.randint(2, 5)
        weights = [2 * chance.randrange(10**40) for _ in range(dimension)]
        total = sum(weight * chance.randrange(10 ** chance.randint(1, 30)) for weight in weights)
        for odd in (0, 1):
            rows = [unit(dimension + 1, j + 1) for j in range(dimension)]
            rows += [(-total - odd, *weights), (total + odd, *(-weight for weight in weights))]
            rows = disguised(chance, dimension, rows, 10**20)
            points = list_points(dimension, rows, Budget(300), 1)
            assert len(points) == 1 - odd, seed
            assert all(min(apply(rows, point)) >= 0 for point in points), seed


def test_the_budget_is_charged_and_enforced(kernel):
    budget = Budget(1000)
    assert len(list_points(2, box(9, 9), budget)) == 100
    assert 800 < budget.steps <= 900
    with pytest.raises(BudgetSpentError):
        list_points(2, box(99, 99), budget)


def test_an_unbounded_polyhedron_is_refused(kernel):
    for rows in ([(0, 1, 0), (0, 0, 1)], [(0, 1, 0), (3, -1, 0)]):
        with pytest.raises(ValueError, match="not bounded"):
            list_points(2, rows, Budget())


def test_flat_directions_find_the_sides_of_a_disguised_box(kernel, trials):
    for seed in trials(20):
        chance = Random(seed)
        lengths = [10**power for power in chance.sample(range(0, 200, 5), chance.randint(1, 5))]
        dimension = len(lengths)
        rows = disguised(chance, dimension, box(*lengths), chance.choice((5, 10**30, 10**100)))
        forms = flat_directions(dimension, rows)
        assert abs(to_flint(forms, dimension).det()) == 1, seed
        widths = [high - low for low, high in ranges(dimension, rows, [(0, *form) for form in forms])]
        assert widths[0] == min(lengths), seed
        assert widths == sorted(widths), seed
