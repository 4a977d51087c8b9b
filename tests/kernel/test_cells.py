"""The loops over the rows of cells, in C++ and in Python, against the points of small cells.

The two may choose other coordinates and cuts, so each is compared with brute force by the values that it leaves.
"""

from collections import Counter
from itertools import product
from math import inf
from random import Random

import pytest

from lps.control import Budget, BudgetSpentError
from lps.kernel.cells import cutting, elimination, fibre_products, merging, normal_form, points, shifts, slicing
from lps.kernel.cells.cell import Cell, box_cell
from lps.linear import apply, compose, dot, identity_map, rank, shift_map, unit
from lps.polyhedra.enumeration import list_points

pytestmark = pytest.mark.usefixtures("kernel")

SIDE = 3
FAR = (0, 0, 2**62, 2**126)  # the origin is moved so far that each integer type has its turn


def satisfies(rows, point):
    return all(value >= 0 for value in apply(rows, point))


def random_rows(chance, count, size, largest=3):
    return tuple(
        (chance.randint(-2, 8), *(chance.randint(-largest, largest) for _ in range(size))) for _ in range(count)
    )


def random_cell(chance, size, mapping=None):
    """A part of a cube, perhaps flat or empty, and its lattice points."""
    rows = box_cell([(-SIDE, SIDE)] * size, ()).inequalities + random_rows(chance, chance.randint(0, 3), size)
    if chance.random() < 0.3:
        (row,) = random_rows(chance, 1, size, 4)
        rows += (row, (chance.randint(0, 2) - row[0], *(-entry for entry in row[1:])))
    inside = [point for point in product(range(-SIDE, SIDE + 1), repeat=size) if satisfies(rows, point)]
    return Cell(size, rows, mapping or identity_map(size)), inside


def disguised(chance, cell):
    """The same cell in sheared variables, with a far origin."""
    size = cell.variables
    inner = [[chance.choice(FAR), *unit(size, i)] for i in range(size)]
    inner[0][-1] += (size > 1) * chance.choice((0, 2, 2**40))
    return Cell(size, compose(cell.inequalities, inner, size), compose(cell.mapping, inner, size))


def values(*cells):
    """How often each value is taken."""
    listed = ((cell, list_points(cell.variables, cell.inequalities, Budget())) for cell in cells if cell is not None)
    return Counter(apply(cell.mapping, point) for cell, inside in listed for point in inside)


def test_normal_forms_keep_the_points(trials):
    for seed in trials(40):
        chance = Random(seed)
        cell, inside = random_cell(chance, chance.randint(1, 3))
        given = disguised(chance, cell)
        for function in (normal_form.full_dimensional, normal_form.normalised, normal_form.pruned):
            assert values(function(given)) == Counter(inside), seed
        assert (normal_form.pruned(given) is not None) == bool(inside), seed
        assert points.has_point(given.variables, given.inequalities, Budget()) == bool(inside), seed
        equations = random_rows(chance, chance.randint(1, 2), cell.variables, 6)
        part = normal_form.restricted(given, compose(equations, given.mapping, given.variables))
        assert values(part) == Counter(point for point in inside if not any(apply(equations, point))), seed
        if inside:
            ends = [(min(column), max(column)) for column in zip(*inside, strict=True)]
            bounds = normal_form.spans(full := normal_form.normalised(given), full.mapping)
            assert all(-SIDE <= a <= b and c <= d <= SIDE for (a, d), (b, c) in zip(bounds, ends, strict=True)), seed


def test_unbounded_polyhedra():
    strip = ((-1, 3, -3, 0), (2, -3, 3, 0), (0, 1, 1, 1))
    assert not points.has_point(3, strip, Budget()) and not points.is_bounded(3, strip)
    assert points.has_point(3, ((0, 3, -3, 0), *strip[1:]), Budget())
    part = points.bounded_part(3, strip)
    assert (len(part.axes), len(part.unbounded), dot(part.axes[0], part.coordinates[0])) == (1, 2, 1)
    assert not any(dot(part.coordinates[0], vector) for vector in part.unbounded)
    assert normal_form.spans(Cell(2, ((0, 1, 1), (0, 1, -1)), ()), [(3, 2, 0), (0, 0, 1)]) == [(3, inf), (-inf, inf)]


def test_conditions_describe_the_values(trials):
    described = 0
    for seed in trials(60):
        chance = Random(seed)
        size = chance.randint(1, 2)
        cell, inside = random_cell(chance, size, random_rows(chance, chance.randint(size, 3), size, 2))
        if (rows := normal_form.conditions(cell)) is not None:
            described += 1
            image = Counter(apply(cell.mapping, point) for point in inside)
            assert values(Cell(len(cell.mapping), rows, identity_map(len(cell.mapping)))) == image, seed
    assert described
    assert normal_form.conditions(Cell(1, (), ((0, 2), (1, 4)))) is None


def test_cuts_are_disjoint_and_complete(trials):
    for seed in trials(25):
        chance = Random(seed)
        size = chance.randint(1, 3)
        given, inside = random_cell(chance, size)
        if (cell := normal_form.normalised(disguised(chance, given))) is None:
            continue
        walls = [random_rows(chance, chance.randint(1, 3), size) for _ in range(3)]
        holes = [compose(rows, cell.mapping, cell.variables) for rows in walls]
        first = Counter(point for point in inside if satisfies(walls[0], point))
        common, rest = cutting.divided(cell, holes[0])
        assert values(cutting.within(cell, walls[0])) == values(common) == first, seed
        assert values(*rest) == Counter(inside) - first, seed
        covered = Counter(point for point in inside if any(satisfies(rows, point) for rows in walls))
        within, outside = cutting.partitioned(cell, holes)
        assert (values(*within), values(*outside)) == (covered, Counter(inside) - covered), seed
        assert values(*slicing.sliced(cell, 4, 1)) == Counter(inside), seed


def flat_block(chance):
    """A part of a flat array with rows of 7 to 9 cells, as a cell."""
    cell, inside = random_cell(chance, 2, ((chance.randint(-9, 9), chance.choice((7, 7, 9)), 1),))
    return normal_form.normalised(cell), {apply(cell.mapping, point) for point in inside}


def test_two_cells_meet_in_their_common_values(trials):
    described = 0
    for seed in trials(25):
        chance = Random(seed)
        (cell, own), (other, theirs) = flat_block(chance), flat_block(chance)
        if cell is None or other is None:
            continue
        for is_piece in (False, True):
            assert values(*fibre_products.joined(cell, cell.mapping, other, is_piece)) == Counter(own & theirs), seed
        if (holes := fibre_products.overlap(cell, other)) is not None:
            described += 1
            assert values(*(cutting.constrained(cell, rows) for rows in holes)) == Counter(own & theirs), seed
    assert described


def test_exact_projections_keep_the_image(trials):
    for seed in trials(25):
        chance = Random(seed)
        size = chance.randint(2, 4)
        mapping = random_rows(chance, chance.randint(1, 2), size, chance.choice((1, 4, 30)))
        piece, inside = random_cell(chance, size, mapping)
        image = Counter({apply(mapping, point) for point in inside})
        (smaller,) = elimination.each_eliminated([disguised(chance, piece)], 1)
        assert set(values(smaller)) == set(image), seed
        if smaller is not None:
            kernel = elimination.fibre_lattice(smaller)
            assert len(kernel) == smaller.variables - rank([row[1:] for row in smaller.mapping]), seed
            assert not any(map(any, elimination.slopes(smaller.mapping, kernel))), seed
            ((body, cells),) = shifts.each_attempt([smaller], 20_000, 1)
            assert body.variables <= len(kernel) and (cells is None or values(*cells) == image), seed


def test_a_mixed_radix_map_has_no_differences_until_its_digits_overlap():
    def block(side):
        return box_cell([(1, side)] * 5, ((0, *(1000**power for power in range(5))),))

    assert shifts.differences(block(1000)).variables == 0
    assert (body := shifts.differences(block(1001))).variables == 4
    with pytest.raises(BudgetSpentError):
        shifts.first_points(block(1001), body, Budget(3))


def test_an_equation_that_only_the_lattice_points_satisfy_is_found():
    """8l <= 24i + j <= 8l + 7 and 8l <= 24p + q <= 8l + 7 with j and q in 0..23 force i = p."""
    lines = ((0, 24, 1, 0, 0, -8), (7, -24, -1, 0, 0, 8), (0, 0, 0, 24, 1, -8), (7, 0, 0, -24, -1, 8))
    rows = (*((*row, 0) for row in box_cell([(0, 23)] * 4, ()).inequalities), *lines, (-1, 1, 0, -1, 0, 0))
    assert elimination.each_eliminated([Cell(5, rows, identity_map(5)[:2])], 1) == [None]


def test_merging_keeps_the_union_and_finds_the_whole(trials):
    for seed in trials(25):
        chance = Random(seed)
        size = chance.randint(1, 3)
        given, inside = random_cell(chance, size)
        if (cell := normal_form.normalised(given)) is None:
            continue
        common, rest = cutting.divided(cell, random_rows(chance, 1, cell.variables))
        halves = merging.merged([part for part in (common, *rest) if part is not None])
        assert values(*halves) == Counter(inside), seed
        shift = tuple(chance.randint(-2, 2) for _ in range(size))
        moved = cell._replace(mapping=compose(shift_map(shift), cell.mapping, cell.variables))
        assert set(values(*merging.merged([cell, moved]))) == set(values(cell, moved)), seed
    stripes = [box_cell([(k, k), (0, k)], identity_map(2)) for k in (0, 1, 2, 3)]
    assert merging.merged([box_cell([(k, k), (0, 9)], identity_map(2)) for k in (0, 2, 1, 3)]) == [
        box_cell([(0, 3), (0, 9)], identity_map(2))
    ]
    assert values(*merging.merged(stripes)) == values(*stripes)


def test_threads_give_what_one_thread_gives():
    chance = Random(1)
    pieces = [random_cell(chance, 3, random_rows(chance, 1, 3, 5))[0] for _ in range(24)]
    smaller = elimination.each_eliminated(pieces, 1)
    assert elimination.each_eliminated(pieces, 3) == smaller
    kept = [piece for piece in smaller if piece is not None]
    assert shifts.each_attempt(kept, 500, 3) == shifts.each_attempt(kept, 500, 1)
