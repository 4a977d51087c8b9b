"""Each method of projection against brute force, and against the others where the sets are too large for that."""

from collections import Counter
from itertools import product
from math import gcd
from random import Random

import pytest
from random_polytopes import brute_points, random_polytope

from lps.cells import listing
from lps.cells.cell import Cell
from lps.cells.listing import values
from lps.cells.normal_form import box_cell, normalised, within
from lps.control import Budget, configured
from lps.linear import apply, dot, identity, integer_kernel, unit
from lps.projection import box_sums, flatness, staircases
from lps.projection.elimination import eliminated, fibre_lattice
from lps.projection.images import complement_cells, image_cells
from lps.sets.order import least_value
from lps.sets.sizes import size


def seen(terms, window):
    """How often weighted cells take each value in a window of (low, high) sides."""
    dimension = len(window)
    walls = [(-low, *unit(dimension, j)) for j, (low, _) in enumerate(window)]
    walls += [(high, *unit(dimension, j, -1)) for j, (_, high) in enumerate(window)]
    total = Counter()
    for cell, weight in terms.items():
        if (part := within(cell, walls)) is not None:
            for point in values(part, Budget()):
                total[point] += weight
    return total


def assert_partition(piece, image, window):
    everything = set(product(*(range(low, high + 1) for low, high in window)))
    assert seen(image_cells(piece), window) == Counter(image & everything)
    assert seen(Counter(complement_cells(piece)), window) == Counter(everything - image)


def random_map(chance, dimension, variables, size):
    return tuple(tuple(chance.randint(-size, size) for _ in range(variables + 1)) for _ in range(dimension))


@pytest.mark.parametrize("method", ["auto", "testset", "flatness"])
@pytest.mark.parametrize(
    ("variables", "dimension", "number"), [(2, 1, 20), (3, 2, 10), (3, 1, 30), (4, 2, 8), (4, 1, 3)]
)
def test_image_and_complement_equal_brute_force(method, variables, dimension, number, trials):
    """Small coefficients put many points on the walls of thin regions, tie widths, and leave fibres empty or flat."""
    for seed in trials(number):
        chance = Random(seed)
        rows = random_polytope(chance, variables)
        mapping = random_map(chance, dimension, variables, 12 if dimension == 1 else 3)
        image = {apply(mapping, point) for point in brute_points(variables, rows)}
        window = [(min(column) - 2, max(column) + 2) for column in zip(*image or [(0,) * dimension], strict=True)]
        with configured(method=method):
            assert_partition(Cell(variables, rows, mapping), image, window)


@pytest.mark.parametrize("method", ["testset", "flatness"])
def test_unbounded_pieces_equal_a_sieve(method, trials):
    for seed in trials(12):
        chance = Random(seed)
        coins = [chance.randint(5, 40) for _ in range(chance.choice((3, 3, 4)))]
        paid = {0}
        for amount in range(400):
            if any(amount - coin in paid for coin in coins):
                paid.add(amount)
        piece = Cell(len(coins), tuple((0, *row) for row in identity(len(coins))), ((0, *coins),))
        with configured(method=method):
            assert_partition(piece, {(amount,) for amount in paid}, [(-30, 399)])


def test_unbounded_fibres_and_lines():
    """x + 2y >= 0 and z >= x hold for some y, z whatever x is; 6x + 4w takes the even values."""
    piece = Cell(4, ((0, 1, 2, 0, 0), (0, -1, 0, 1, 0)), ((0, 6, 0, 0, 4),))
    assert_partition(piece, {(n,) for n in range(-10, 11, 2)}, [(-10, 10)])


def test_a_long_piece_between_two_lattice_planes_has_no_value_to_test():
    rows = ((-1, 1, -1, 0), (1, -4, -1, 0), (3, 3, 5, 0), (0, 0, 0, 1), (10**30, 0, 0, -1))
    assert listing.tested_values(Cell(3, rows, ((0, 1, 0, 0), (0, 0, 0, 1))), Budget(100)) == []


def test_wide_fibres_with_large_coefficients(trials):
    """Beyond brute force, a test set and flatness must give the same count."""
    for seed in trials(3):
        chance = Random(seed)
        rows = [(0, *row) for row in identity(3)] + [(10**3, *(-chance.randint(1, 9) for _ in range(3))) for _ in "ab"]
        piece = Cell(3, tuple(rows), random_map(chance, 1, 3, 10**4))
        counts = set()
        for method in ("testset", "flatness"):
            with configured(method=method):
                counts.add(size(1, image_cells(piece)))
        assert len(counts) == 1, seed


def planted_generators(chance, t):
    """Four positive numbers near t^2 with a short relation that has no entry 1 or -1."""
    while True:
        short = [chance.choice((2, 3, 4, 5)) * sign for sign in (1, -1, chance.choice((1, -1)), -1)]
        basis = integer_kernel([short], 4)
        weights = [chance.randint(-3, 3) * t * t + chance.randint(-9, 9) * t + chance.randint(-9, 9) for _ in basis]
        coins = [dot(weights, column) for column in zip(*basis, strict=True)]
        if min(coins) > t and len(set(coins)) == 4 and gcd(*coins) == 1:
            return coins


def test_both_routes_agree_on_planted_lattices(trials):
    for seed in trials(4):
        coins = planted_generators(Random(seed), 60)
        piece = eliminated(Cell(4, tuple((0, *row) for row in identity(4)), ((0, *coins),)))
        kernel = fibre_lattice(piece)
        naturals = Cell(1, ((0, 1),), ((0, 1),))
        inside, gaps, _, _ = flatness.partition(piece, len(kernel), Budget())
        genus = size(1, {naturals: 1} | dict.fromkeys(staircases.inside(piece, kernel, Budget()), -1))
        assert size(1, dict.fromkeys(gaps, 1)) == genus, coins
        assert size(1, {naturals: 1} | dict.fromkeys(inside, -1)) == genus, coins
        violating, _ = staircases.violating_first(piece, kernel, Budget())
        assert least_value(gaps, (0, -1)) == least_value(violating, (0, -1)), coins


@pytest.mark.parametrize("bits_per_step", [4096, 10**-9])
def test_sums_over_a_box(bits_per_step, monkeypatch, trials):
    """Dear bits send the sum to the progressions."""
    monkeypatch.setattr(box_sums, "_BITS_PER_STEP", bits_per_step)
    for seed in trials(60):
        chance = Random(seed)
        sides = [
            (low := chance.randint(-3, 3), low + chance.choice((1, 2, 9, 40))) for _ in range(chance.randint(1, 6))
        ]
        (form,) = mapping = random_map(chance, 1, len(sides), chance.choice((6, 40)))
        image = {form[0]}
        for factor, (low, high) in zip(form[1:], sides, strict=True):
            image = {value + factor * k for value in image for k in range(low, high + 1)}
        terms = box_sums.box_sums(box_cell(sides, mapping), Budget(10**6))
        assert seen(terms, [(-(10**5), 10**5)]) == Counter(zip(image)), seed


def test_testing_each_possible_value(trials):
    for seed in trials(20):
        chance = Random(seed)
        rows, mapping = random_polytope(chance, 3), random_map(chance, chance.randint(1, 2), 3, 2)
        if (piece := normalised(Cell(3, rows, mapping))) is not None:
            expected = sorted({apply(mapping, point) for point in brute_points(3, rows)})
            assert listing.tested_values(piece, Budget()) == expected, seed
