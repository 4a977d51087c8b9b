"""The methods for unions, sums and quantifiers of projections, each alone against brute force."""

import math
from itertools import product
from random import Random

import pytest
from scripts import check

from lps.cells.cell import Cell
from lps.cells.normal_form import box_cell, holds, normalised, universe
from lps.control import Budget
from lps.linear import apply, identity_map
from lps.projection import ideals, remainders
from lps.projection.corners import without_slanted_rows
from lps.projection.families import Moves, Search, by_flatness
from lps.race import resumed
from lps.sets import operations
from lps.sets.bit_windows import window
from lps.sets.combinations import Complement, Intersection


def times_held(terms, point):
    return sum(weight for cell, weight in terms.items() if holds(cell, point))


def test_the_remainder_is_what_no_piece_covers(trials):
    for seed in trials(12):
        chance, pieces = Random(seed), []
        for size in chance.choices((2, 3, 4), k=chance.randint(1, 3)):
            mapping = tuple(tuple(chance.randint(0, 4) for _ in range(size + 1)) for _ in range(2))
            pieces.append(box_cell([(0, chance.choice((None, None, 2, 30))) for _ in range(size)], mapping))
        cells = dict.fromkeys(resumed(remainders._uncovered(universe(2), pieces))(Budget(10**9)), 1)
        for point in [(chance.randint(-1, far), chance.randint(-1, far)) for far in (9, 200) for _ in range(20)]:
            assert times_held(cells, point) == (not any(holds(piece, point) for piece in pieces)), (seed, point)


def test_flatness_finds_the_points_that_the_search_finds(trials):
    for seed in trials(6):
        chance = Random(seed)
        a, b = chance.randint(1, 30), chance.randint(31, 60)
        nonzero = ((0, 0, 1), (0, b, -a), (-1, b, 1 - a))
        tasks = [(normalised(Cell(2, nonzero, identity_map(2))), (Moves(nonzero, [r[1:] for r in nonzero], nonzero),))]
        searched, flat = (
            dict.fromkeys(c, 1) for c in (Search(tasks, 0).finished(Budget()), by_flatness(tasks, Budget()))
        )
        assert times_held(searched, (a // math.gcd(a, b), b // math.gcd(a, b))) == 1
        for point in ((y * a // b + x, y) for x in range(3) for y in range(b + 2)):
            assert times_held(flat, point) == times_held(searched, point), (seed, point)


def test_a_box_without_a_corner_keeps_its_image(trials):
    split = 0
    for seed in trials(20):
        chance = Random(seed)
        steps = chance.sample(range(20, 60), 2)
        sides = [(low := chance.randint(-1, 0), low + 3) for _ in range(4)]
        row = (-chance.randint(-90, 20), *(chance.choice((1, 1, -1)) * step for step in steps), 0, 0)
        box = box_cell(sides, ((0, *steps, *steps),))
        points = [x for x in product(*(range(low, high + 1) for low, high in sides)) if apply([row], x)[0] >= 0]
        piece = box._replace(inequalities=(*box.inequalities, row))
        parts, values = without_slanted_rows(piece), {apply(box.mapping, x) for x in points}
        split += parts != [piece]
        for value in {apply(box.mapping, x) for x in product(range(-2, 5), range(-2, 5), (-1, 2), (-1, 2))}:
            assert any(holds(part, value) for part in parts) == (value in values), (seed, value)
    assert split


def test_bits_show_a_boolean_combination(trials):
    def operand(chance, depth):
        kind = chance.randrange(3, 7) if depth else chance.randrange(3)
        if kind < 2:
            return operations.semigroup(1, [(7,), (chance.choice((9, 11, 20)),), (chance.randint(3, 30),)])
        if kind == 2:
            sides = [(chance.randint(-3, 0), chance.randint(1, 4)) for _ in range(3)]
            return operations.from_cells(1, [box_cell(sides, ((0, *chance.sample(range(-9, 12), 3)),))])
        if kind == 3:
            return operations.image(operand(chance, depth - 1), ((chance.randint(-9, 9), 1),))
        combine = (Intersection, operations.union, lambda pair: Intersection([pair[0], Complement(pair[1])]))[kind - 4]
        return combine([operand(chance, depth - 1), operand(chance, 0)])

    for seed in trials(20):
        chance = Random(seed)
        frame = operations.from_cells(1, [Cell(1, ((chance.randint(0, 80), 1), (100, -1)), ((0, 2),))], True)
        source = Intersection([frame, Complement(operand(chance, 1)), operand(chance, 2)])
        found, members = window(source, Budget()), [n for n in range(-160, 201, 2) if source.contains((n,))]
        cells = found.cells(Budget())
        assert found.size() == len(members), seed
        assert [n for n in range(-170, 210) if times_held(cells, (n,))] == members, seed


@pytest.mark.parametrize(
    "script",
    [
        "G = gaps(100003, 141427, 173209)\ncount(G + G)  #=> 145106745",
        "gaps(2, 7) + gaps(2, 5)  #=> {2, 4, 6, 8}",
        """S = semigroup(4142137, 7320509, 9869609)
        count({ x in 0..10^12 : forall s in S : s == 0 or x + s in S })  #=> 976257309479""",
        """S = semigroup(100003, 141427, 173209, 223621) & semigroup(104729, 130363, 161803, 271829)
        count(N \\ (S & semigroup(112909, 150001, 198491, 244957)))  #=> 16734766""",
        """G = { (x, y) in N^2 : 3x + 5y <= 60, (x + 2y) mod 7 != 3 }
        count(G + G + G + G)  #=> 1971""",
        """t = 12 * 10^11
        count(hilbert_basis(cone((0, 0, 0, 1), (t, 0, 0, 1), (0, 0, 1, 1), (1, t, 1, 1)))) - t^2  #=> 3
        rays = [(0, 0, 0, 0, 1), (1, 0, 0, 0, 1), (0, 1, 0, 0, 1), (0, 0, 1, 0, 1), (1, 2, 3, t + 1, 1)]
        count(hilbert_basis(cone(rays))) - t  #=> 5""",
    ],
)
def test_large_instances(script):
    check(script)


def test_staircases_hold_each_point_of_the_shifts_of_a_semigroup_once(trials):
    for seed in trials(10):
        chance = Random(seed)
        dimension, size = chance.choice(((1, 2), (1, 3), (1, 4), (2, 4)))
        edges = [[chance.randint(1, 30 // dimension**3) for _ in range(size)] for _ in range(dimension)]
        signs = [chance.choice((1, -1))] * size
        pieces = []
        for _ in range(4):
            ends = [chance.randint(-1, 1) for _ in range(size)]
            sides = [(end, None) if sign > 0 else (None, end) for end, sign in zip(ends, signs, strict=True)]
            pieces.append(box_cell(sides, tuple((chance.randint(0, 9), *row) for row in edges)))
        cells = ideals._Ideal(*ideals._as_ideal(pieces)).cells(Budget())
        for point in product(range(-90, 90, 2) if dimension == 1 else range(-9, 19, 3), repeat=dimension):
            assert times_held(cells, point) == any(holds(piece, point) for piece in pieces), (seed, point)
