"""Counts against brute force, closed formulas and the Python twin, by every method and on any number of threads."""

import time
from itertools import product
from math import comb, factorial, gcd, prod
from random import Random

import pytest
from random_polytopes import WORD_EDGES, brute_points, disguised, random_polytope

from lps.control import Budget, Work, configured
from lps.errors import LimitError
from lps.kernel.cones import todd
from lps.kernel.cones.signed_cones import vertex_cones
from lps.kernel.cones.tangent_cones import tangent_cones
from lps.kernel.counting import planner
from lps.kernel.counting.polygon import floor_sum
from lps.kernel.native import compiled
from lps.linear import dot, negated, to_flint, unit
from lps.polyhedra.counting import count_all, count_points
from lps.polyhedra.enumeration import list_points
from lps.polyhedra.vertices import from_generators

needs_compiled = pytest.mark.skipif(compiled("counting") is None, reason="the C++ kernel is not in use")


def orthant(dimension):
    return tuple(unit(dimension + 1, j + 1) for j in range(dimension))


def knapsack(weights, total):
    return len(weights), (*orthant(len(weights)), (total, *negated(weights)))


def knapsack_count(weights, total):
    ways = [1] * (total + 1)
    for weight in weights:
        for n in range(weight, total + 1):
            ways[n] += ways[n - weight]
    return ways[total]


def lattice_simplex(chance, dimension, size, factor=1):
    while True:
        corners = [(1, *(chance.randint(-size, size) for _ in range(dimension))) for _ in range(dimension + 1)]
        if volume := abs(int(to_flint(corners, dimension + 1).det())):
            rows = from_generators(dimension, corners).inequalities
            return dilated(rows, factor), volume


def dilated(rows, factor):
    return tuple((factor * row[0], *row[1:]) for row in rows)


def by_cones(kernel, dimension, rows, source=vertex_cones):
    """The count by cones alone, whatever the planner would choose."""
    cones = list(source(dimension, rows))
    return todd.exact_sum(dimension, 80, lambda primes, direction: kernel.cone_sum(cones, primes, direction, 1))


def test_counts_equal_brute_force_in_any_coordinates(kernel, trials):
    for seed in trials(150 if kernel == "compiled" else 50):
        chance = Random(seed)
        dimension = chance.randint(0, 4)
        rows = random_polytope(chance, dimension)
        expected = len(brute_points(dimension, rows))
        assert count_points(dimension, rows) == expected, seed
        hidden = disguised(chance, dimension, rows, chance.choice((3, 10**30, *WORD_EDGES)))
        assert count_points(dimension, hidden) == expected, seed


@pytest.mark.parametrize("choice", ["compiled", "portable", "python"])
def test_cones_alone_count_small_polytopes(choice, monkeypatch, trials):
    """Degenerate, flat and empty ones, and simplices whose rays have the smaller determinant."""
    monkeypatch.setenv("LPS_KERNEL", choice)
    kernel, top = (compiled("counting"), 6) if compiled("counting") else (todd, 3)
    for seed in trials(200 if top == 6 else 40):
        chance = Random(seed)
        dimension = chance.randint(1, top)
        if seed % 2:
            rows = lattice_simplex(chance, dimension, chance.choice((1, 2, 3, 40 // dimension)))[0]
            rows = [(chance.randint(0, 5) + row[0], *row[1:]) for row in rows]
        else:
            dimension = min(dimension, 4)
            rows = random_polytope(chance, dimension, chance.choice((1, 4, 30) if top == 6 else (1, 4)))
        expected = len(list_points(dimension, rows, Budget()))
        rows = disguised(chance, dimension, rows, chance.choice((1, 1, *WORD_EDGES)))
        assert by_cones(kernel, dimension, rows) == expected, seed


@needs_compiled
def test_cones_whose_determinants_pass_the_ends_of_words(trials):
    for seed in trials(30):
        chance = Random(seed)
        dimension, edge = chance.randint(2, 3), chance.choice(WORD_EDGES)
        size = edge if dimension == 2 or edge < 2**60 else 2**21
        rows = [
            [a * size + chance.randint(-size // 9, size // 9) for a in row]
            for row in random_polytope(chance, dimension)
        ]
        assert by_cones(compiled("counting"), dimension, rows) == len(list_points(dimension, rows, Budget())), seed


@needs_compiled
def test_the_twins_give_the_same_residue_for_one_cone(trials):
    """Also for a prime that has no root of unity but -1, and for many primes."""
    supply = todd._primes()
    many = [next(supply) for _ in range(170)]
    for seed in trials(40):
        chance = Random(seed)
        dimension = chance.randint(1, 4)
        cones = list(vertex_cones(dimension, lattice_simplex(chance, dimension, 3, 10**30 + seed)[0]))[:1]
        primes = chance.choice(([2**47 - 1485], many[:5], many[-6:]))
        direction = tuple(chance.getrandbits(46) for _ in range(dimension))
        expected = todd.cone_sum(cones, primes, direction)[0]
        assert compiled("counting").cone_sum(cones, primes, direction, 1)[0] == expected, seed


def test_an_unlucky_direction_is_reported(kernel):
    assert (compiled("counting") or todd).cone_sum([(1, orthant(2))], [2**47 - 1485], (1, 0), 1) is None


def test_a_determinant_that_the_first_prime_divides(kernel):
    prime, n = next(todd._primes()), 10**6
    expected = sum(comb(prime * z + 2, 2) * weight for z, weight in enumerate(_cubic_weights(n)))
    assert count_points(*knapsack((1, 1, prime), prime * n)) == expected


def _cubic_weights(n):
    """Σ_{z <= n} f(z) as a combination of f(0), f(1), f(2), for quadratic f."""
    first, second, third = comb(n + 1, 1), comb(n + 1, 2), comb(n + 1, 3)
    return first - second + third, second - 2 * third, third


def test_knapsacks_equal_dynamic_programming(kernel, trials):
    for seed in trials(40 if kernel == "compiled" else 5):
        chance = Random(seed)
        size, top = (chance.randint(3, 10), chance.choice((12, 60, 300))) if kernel == "compiled" else (4, 30)
        weights, total = [chance.randint(1, top) for _ in range(size)], chance.randint(0, 8000)
        assert count_points(*knapsack(weights, total)) == knapsack_count(weights, total), seed


@needs_compiled
def test_dilated_simplices_have_their_volume_as_leading_term(trials):
    """The top difference of an Ehrhart polynomial, far out, where only primal cones are fast."""
    work = Work()
    for seed in trials(8):
        chance = Random(seed)
        dimension, start = chance.randint(3, 7), 10 ** chance.randint(2, 40)
        rows, volume = lattice_simplex(chance, dimension, 200 // dimension**2)
        with configured(work=work):
            counts = count_all([(dimension, dilated(rows, start + t)) for t in range(dimension + 1)])
        assert sum((-1) ** (dimension - t) * comb(dimension, t) * n for t, n in enumerate(counts)) == volume, seed
    assert work.methods["primal cones: many points"]


def random_hull(chance, dimension, size, extra):
    """The hull of some points with small denominators, of full dimension: many facets meet in each vertex."""
    while True:
        points = [
            (chance.choice((1, 1, 2, 3)), *(chance.randint(-size, size) for _ in range(dimension)))
            for _ in range(dimension + 1 + extra)
        ]
        if not (hull := from_generators(dimension, points)).equations:
            return hull.inequalities


def test_tangent_cones_alone_count_small_hulls(kernel, trials):
    for seed in trials(60 if kernel == "compiled" else 10):
        chance = Random(seed)
        dimension = chance.randint(1, 4 if kernel == "compiled" else 3)
        rows = random_hull(chance, dimension, chance.randint(1, 4), chance.randint(0, 5))
        count = by_cones(compiled("counting") or todd, dimension, rows, tangent_cones)
        assert count == len(list_points(dimension, rows, Budget())), seed


@needs_compiled
def test_large_hulls_equal_the_sum_of_their_dual_cones(trials):
    work = Work()
    for seed in trials(10):
        chance = Random(seed)
        dimension = chance.randint(4, 5)
        rows = dilated(
            random_hull(chance, dimension, 12 - 2 * dimension, chance.randint(2, 5)), chance.randint(50, 200)
        )
        with configured(work=work, jobs=1 + seed % 3):
            count = count_points(dimension, disguised(chance, dimension, rows, chance.choice((1, *WORD_EDGES))))
        assert count == by_cones(compiled("counting"), dimension, rows), seed
    assert work.methods["tangent cones: many facets meet in few vertices"]


@needs_compiled
def test_slices_keep_points_on_the_boundary_and_no_others(trials):
    """Facets with long coefficients pass through a lattice point, or miss it by 1 in 10^40; some rows are redundant."""
    work = Work()
    for seed in trials(60):
        chance = Random(seed)
        dimension, size = chance.randint(3, 7), chance.choice((10**3, 10**40, *WORD_EDGES))
        rows = list(random_hull(chance, dimension, 3, chance.randint(0, 2)))
        for point in list_points(dimension, rows, Budget(), chance.choice((1, 3, 80))):
            normal = [chance.randint(-size, size) for _ in range(dimension)]
            normal = negated(normal) if dot(normal, point) > 0 else normal
            rows.append((-dot(normal, point) - chance.randint(0, 1), *normal))
        with configured(work=work):
            assert count_points(dimension, rows) == len(list_points(dimension, rows, Budget())), seed
    assert work.sizes["slices"]


@needs_compiled
@pytest.mark.parametrize("centre", [0, 8150, 8189, 8191, 8194, 8300, 10**30])
def test_many_facets_anywhere(centre):
    """A cross-polytope inside, across and outside the range in which it is sliced without exact linear programs."""
    rows = [(2 - centre * signs[0], *signs) for signs in product((1, -1), repeat=7)]
    assert count_points(7, rows) == 113
    assert count_points(7, disguised(Random(centre), 7, rows, 10)) == 113
    assert count_points(7, [*rows, (-centre - 3, *(1,) * 7)]) == 0


def test_a_thin_polytope_that_is_very_long(kernel):
    n = 10**50
    rows = [*orthant(4), (5, -1, -1, 0, 0), (n, -1, -2, -1, -1)]
    assert count_points(4, rows) == sum(comb(n - x - 2 * y + 2, 2) for x in range(6) for y in range(6 - x))


def test_a_count_of_thousands_of_digits(kernel):
    n = 10**700
    assert count_points(*knapsack((1,) * 5, n)) == comb(n + 5, 5)
    assert count_points(*knapsack((1, 1, 2), 2 * n)) == (n + 1) * (n + 2) * (4 * n + 3) // 6


@needs_compiled
def test_many_dimensions():
    assert count_points(*knapsack((1,) * 70, 10**6)) == comb(10**6 + 70, 70)
    weights = (1,) * 34 + (2, 2, 3, 3, 4, 6)
    assert count_points(*knapsack(weights, 500)) == knapsack_count(weights, 500)


def test_polygons_follow_picks_theorem(kernel, trials):
    for seed in trials(60):
        chance = Random(seed)
        size = chance.choice((9, 2**15, 10**60, *WORD_EDGES))
        a, b, c, d = (chance.randint(-size, size) for _ in range(4))
        if a * d != b * c:
            rows = from_generators(2, [(1, 0, 0), (1, a, b), (1, c, d)]).inequalities
            boundary = gcd(a, b) + gcd(c, d) + gcd(a - c, b - d)
            assert count_points(2, rows) == (abs(a * d - b * c) + boundary) // 2 + 1, seed


def test_floor_sums(trials):
    for seed in trials(200):
        chance = Random(seed)
        count, start, step, divisor = (chance.randint(low, 30) for low in (0, -30, -30, 1))
        assert floor_sum(count, start, step, divisor) == sum((start + step * i) // divisor for i in range(count))


def test_permutation_matrices_and_products(kernel):
    size = 4
    lines = [[int(cell // size == k) for cell in range(size**2)] for k in range(size)]
    lines += [[int(cell % size == k) for cell in range(size**2)] for k in range(size)]
    rows = [*orthant(size**2), *(side for line in lines for side in ((-1, *line), (1, *negated(line))))]
    assert count_points(size**2, rows) == factorial(size)
    lengths = range(10**9, 10**9 + 40)
    box = [*orthant(40), *((n - 1, *unit(40, j, -1)) for j, n in enumerate(lengths))]
    assert count_points(40, box) == prod(lengths)


@needs_compiled
def test_threads_change_nothing():
    weights = (101, 203, 307, 409, 511, 613, 719, 823, 929)
    wide = [
        [10**12 * a + Random(i * 9 + j).randrange(10**11) for j, a in enumerate(row)]
        for i, row in enumerate(knapsack((1,) * 5, 24)[1])
    ]
    polytopes = [knapsack(weights, 20000), (5, wide), *(knapsack(weights[:4], 5000 + n) for n in range(40))]
    expected = [knapsack_count(weights, 20000), len(list_points(5, wide, Budget()))]
    expected += [knapsack_count(weights[:4], 5000 + n) for n in range(40)]
    for jobs in (1, 2, 7):
        with configured(jobs=jobs):
            assert count_all(polytopes) == expected
            assert [count_points(*polytope) for polytope in polytopes[:2]] == expected[:2]


@pytest.mark.parametrize("jobs", [1, 3])
def test_a_deadline_stops_a_long_count(kernel, jobs):
    chance, phases = Random(1), []
    polytope = knapsack([chance.randrange(10**12) for _ in range(12 if kernel == "compiled" else 6)], 10**30)
    limits = {"deadline": time.monotonic() + 0.2, "progress": lambda phase, done, total: phases.append(phase)}
    with configured(jobs=jobs, **limits), pytest.raises(LimitError):
        count_all([polytope] * 8)
    assert set(phases) <= {"cones", "cells"}


def test_an_unbounded_polyhedron_is_refused(kernel):
    for dimension, rows in (
        (1, ()),
        (2, orthant(2)),
        (2, [(0, 1, 1), (5, -1, -1)]),
        (3, [*orthant(3), (5, 1, -1, -1)]),
    ):
        with pytest.raises(ValueError, match="not bounded"):
            count_points(dimension, rows)


class Recorder:
    """An executor that runs its tasks here, last first."""

    def __init__(self):
        self.tasks = 0

    def map(self, function, tasks):
        self.tasks += len(tasks)
        return [function(task) for task in reversed(tasks)][::-1]


def test_an_executor_gets_cones_and_cells(kernel):
    weights = Random(0).sample(range(10**4, 10**5), 8) if kernel == "compiled" else (11, 13, 17, 19)
    small = [knapsack((2, 3, 5), n) for n in range(70)]
    hull = [[(5, dilated(random_hull(Random(0), 5, 40, 5), 10**6))]] if kernel == "compiled" else []
    for polytopes in ([knapsack(weights, 10**15)], small, *hull):
        executor = Recorder()
        with configured(executor=executor):
            counts = count_all(polytopes)
        assert executor.tasks > 10
        assert counts == (compiled("counting") or planner).count_all(polytopes, 1)
