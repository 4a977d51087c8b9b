"""Groebner bases, staircases and residue tables against their definitions."""

import itertools
import random
from math import prod
from operator import ge

import pytest

from lps.control import Budget, BudgetSpentError
from lps.kernel.completion.groebner import initial_ideal
from lps.kernel.completion.residues import least_in_each_class
from lps.kernel.completion.staircase import hilbert_numerator, staircase, weight_under
from lps.linear import dot, integer_kernel, minus, negated, rank, transposed


def random_lattice(rng, dimension, entries=3):
    """A basis whose columns span positively, with zero, parallel and opposite columns among them."""
    while True:
        columns = [tuple(rng.randint(-entries, entries) for _ in range(dimension)) for _ in range(dimension)]
        if rank(columns) == dimension:
            break
    if rng.random() < 0.5:
        columns += map(negated, columns[:])
    else:
        weights = [rng.randint(1, 2) for _ in columns]
        columns.append(tuple(-dot(weights, row) for row in zip(*columns, strict=True)))
    columns += [tuple(rng.randint(-2, 2) for _ in range(dimension)) for _ in range(rng.randint(0, 2))]
    rng.shuffle(columns)
    return transposed(columns, dimension)


def leads(moves):
    return tuple(tuple(max(entry, 0) for entry in move) for move in moves)


def is_above(point, corners):
    return any(all(map(ge, point, corner)) for corner in corners)


def test_every_improving_vector_is_above_a_lead(kernel, trials):
    for seed in trials(60):
        rng = random.Random(seed)
        basis = random_lattice(rng, rng.randint(1, 3))
        moves = initial_ideal(basis, Budget())
        corners = leads(moves)
        assert all(move < (0,) * len(move) for move in moves), seed
        assert not any(is_above(corner, corners[:k] + corners[k + 1 :]) for k, corner in enumerate(corners)), seed
        for weights in itertools.product(range(-4, 5), repeat=len(basis)):
            vector = tuple(dot(weights, column) for column in zip(*basis, strict=True))
            assert vector >= (0,) * len(vector) or is_above(vector_lead(vector), corners), seed


def vector_lead(vector):
    return leads([vector])[0]


@pytest.mark.parametrize(("count", "digits"), [(2, 30), (3, 100), (4, 100), (5, 40), (6, 15)])
def test_the_staircase_of_a_semigroup_has_one_point_for_each_residue(kernel, count, digits):
    rng = random.Random(digits)
    generators = [rng.randrange(10 ** (digits - 1), 10**digits) for _ in range(count - 1)]
    generators.append(generators[0] * 2 + 1)
    moves = initial_ideal(integer_kernel([generators], count), Budget())
    assert not any(dot(move, generators) for move in moves)
    boxes = staircase(tuple(lead[1:] for lead in leads(moves)), count - 1, Budget())
    assert sum(prod(b - a + 1 for a, b in zip(low, high, strict=True)) for low, high in boxes) == generators[0]


@pytest.mark.parametrize(("count", "digits"), [(3, 400), (4, 57), (4, 114), (5, 75), (6, 30), (7, 9)])
def test_the_kernel_equals_its_twin(on_both_kernels, count, digits):
    rng = random.Random(count)
    basis = integer_kernel([[rng.randrange(10 ** (digits - 1), 10**digits) for _ in range(count)]], count)
    corners = leads(on_both_kernels(lambda: initial_ideal(basis, Budget())))
    on_both_kernels(lambda: staircase(corners, count, Budget()))
    on_both_kernels(lambda: hilbert_numerator(corners, count, Budget()))
    on_both_kernels(lambda: weight_under(tuple(corner[1:] for corner in corners), tuple(range(1, count)), Budget()))
    generators = [rng.randrange(10**digits) for _ in range(count)]
    on_both_kernels(lambda: least_in_each_class(360, generators, [-(10**digits), 5]))


def test_three_generators_take_few_steps_however_skewed(kernel, trials):
    for seed in trials(60):
        rng = random.Random(seed)
        large = rng.randrange(10**30)
        generators = [rng.randint(1, 9) * large + rng.randrange(10 ** rng.randint(1, 30)) for _ in range(3)]
        assert len(initial_ideal(integer_kernel([generators], 3), Budget(2000))) <= 3, generators


@pytest.mark.parametrize(
    "offsets", [range(9), range(0, 49, 7), (0, 3, 14, 30, 32, 37), [(2**k - 1) * (10**20 + 1) for k in range(7)]]
)
def test_generators_with_many_short_relations_take_few_steps(kernel, offsets):
    generators = [10**20 + offset for offset in offsets]
    moves = initial_ideal(integer_kernel([generators], len(generators)), Budget(30_000))
    boxes = staircase(tuple(lead[1:] for lead in leads(moves)), len(generators) - 1, Budget())
    assert sum(prod(b - a + 1 for a, b in zip(low, high, strict=True)) for low, high in boxes) == 10**20


def test_a_huge_basis_spends_its_budget(kernel):
    t = 6 * 10**12
    bresinsky = [t * (t - 1), (t - 1) * (t + 1), t * (t + 1), t * (t + 1) + t - 1]
    with pytest.raises(BudgetSpentError):
        initial_ideal(integer_kernel([bresinsky], 4), Budget(3000))


def test_boxes_and_numerator_describe_the_points_above_no_corner(kernel, trials):
    for seed in trials(60):
        rng = random.Random(seed)
        size = rng.randint(0, 4)
        corners = tuple(tuple(rng.randint(0, 3) for _ in range(size)) for _ in range(rng.randint(0, 7)))
        boxes, numerator = staircase(corners, size, Budget()), hilbert_numerator(corners, size, Budget())
        for point in itertools.product(range(5), repeat=size):
            expected = int(not is_above(point, corners))
            inside = [
                all(a <= x and (b is None or x <= b) for x, a, b in zip(point, low, high, strict=True))
                for low, high in boxes
            ]
            assert sum(inside) == expected, seed
            assert sum(c for u, c in numerator.items() if min(minus(point, u), default=0) >= 0) == expected, seed


def test_residue_tables_equal_a_sieve(kernel, trials):
    for seed in trials(60):
        rng = random.Random(seed)
        modulus = rng.randint(1, 12)
        generators = [rng.randint(1, 20) for _ in range(rng.randint(0, 3))]
        starts = [rng.randint(-20, 20) for _ in range(rng.randint(0, 3))]
        reached = set(starts)
        for n in range(-20, 300):
            if any(n - generator in reached for generator in generators):
                reached.add(n)
        expected = [min((n for n in reached if n % modulus == r), default=None) for r in range(modulus)]
        assert least_in_each_class(modulus, generators, starts) == expected, seed
