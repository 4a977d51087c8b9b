"""Orders, classes, least images and symmetries of polytopes, against listing the whole group."""

from collections import Counter
from itertools import combinations, permutations, product
from math import factorial
from random import Random

import pytest
from flint import fmpz_mat

from lps.errors import InputError
from lps.linear import apply, compose, dot, identity_map, unimodular_inverse
from lps.polyhedra.vertices import from_generators, generators
from lps.symmetry import orderly
from lps.symmetry.classes import classes
from lps.symmetry.groups import Group, joined, of_map, of_permutation
from lps.symmetry.images import Images, orbit
from lps.symmetry.permutations import conjugacy_classes, cycles, elements, inverse, permuted
from lps.symmetry.polytopes import symmetries
from lps.symmetry.structure import order, structure_of
from lps.symmetry.walls import walls


def on(points, moves):
    """The group on some points that some functions of them generate."""
    places = {point: place for place, point in enumerate(points, 1)}
    return joined(of_permutation([places[move(point)] for point in points]) for move in moves)


def random_group(chance):
    """Random permutations of letters, which act on themselves, on pairs, on a table or on blocks."""
    m, n = chance.randint(2, 5), chance.randint(2, 3)
    some = [chance.sample(range(m), m) for _ in range(chance.randint(1, 2))]
    others = [chance.sample(range(n), n) for _ in range(chance.randint(1, 2))]
    table = list(product(range(min(m, 3)), range(n)))
    few = [chance.sample(range(min(m, 3)), min(m, 3)) for _ in range(2)]
    rows = [lambda x, p=p: (p[x[0]], x[1]) for p in few]
    points, moves = chance.choice(
        [
            (list(range(m + 1)), [lambda x, p=p: [*p, m][x] for p in some]),
            (list(combinations(range(m), 2)), [lambda x, p=p: tuple(sorted((p[x[0]], p[x[1]]))) for p in some]),
            (table, rows + [lambda x, p=p: (x[0], p[x[1]]) for p in others]),
            (table, rows + [lambda x, p=p: (x[0], x[1] if x[0] else p[x[1]]) for p in others]),
            (
                list(product(range(3), repeat=2)),
                [lambda x: x[::-1], lambda x: ((x[0] + 1) % 3, x[1]), lambda x: (2 - x[0], x[1])],
            ),
        ]
    )
    if chance.random() < 0.4:
        chance.shuffle(points)
    return on(points, moves)


def test_orders_and_classes(trials):
    for seed in trials(60):
        group = random_group(Random(seed))
        listed = elements(group.permutations, group.dimension, 10**5)
        assert order(group) == len(listed), seed

        def least_conjugate(element, listed=listed):
            if len(listed) > 100:
                return tuple(sorted(map(len, cycles(element))))
            return min(permuted(g, permuted(element, inverse(g))) for g in listed)

        found = Counter()
        for own in classes(group):
            assert own.permutation in listed
            found[least_conjugate(own.permutation)] += own.size
        assert found == Counter(map(least_conjugate, listed)), seed


def test_least_images_and_sizes_of_orbits(trials):
    for seed in trials(100):
        group = random_group(chance := Random(seed))
        group = joined([group, Group(alphabets=chance.choice([(), (), ((0, 1),), ((0, 2, 3),)]))])
        point = tuple(chance.randint(0, chance.randint(1, 3)) for _ in range(group.dimension))
        every, images = orbit(group, point), Images(group)
        assert (images.least(point), images.number(point)) == (min(every), len(every)), seed


def test_orderly_generation_and_walls(trials):
    for seed in trials(12):
        group = random_group(chance := Random(seed))
        group = joined([group, Group(alphabets=chance.choice([(), (), ((0, 1),)]))])
        points = list(product(range(2 + (group.dimension < 6)), repeat=group.dimension))
        least = list(orderly.among(group, points))
        assert list(orderly.least_points(group, dict(enumerate(points)).get, len(points))) == least, seed
        if (rows := walls(group)) is not None:
            assert [x for x in points if all(apply(own, x) >= (0,) * len(own) for own in rows)] == least, seed


def test_large_groups_are_not_listed():
    chance = Random(1)
    shuffled = on(range(25), [chance.sample(range(25), 25).__getitem__ for _ in range(4)])
    assert (order(shuffled), len(classes(shuffled))) == (factorial(25), 1958)
    moves = [(1, 0, *range(2, 12)), (*range(1, 12), 0)]
    edges = on(list(combinations(range(12), 2)), [lambda x, p=p: tuple(sorted((p[x[0]], p[x[1]]))) for p in moves])
    assert sum(own.size * 2 ** len(cycles(own.permutation)) for own in classes(edges)) == 165091172592 * factorial(12)


def test_an_alternating_group_has_both_halves_of_a_split_class():
    group = on(range(8), [(1, 2, 0, 3, 4, 5, 6, 7).__getitem__, (0, 2, 3, 4, 5, 6, 7, 1).__getitem__])
    structure = structure_of(group)
    assert len(classes(group)) == 14
    own = [own.permutation for own in classes(group)]
    members = [*own, *structure.elements]
    assert list(conjugacy_classes(members, structure.generators)) == [(c.permutation, c.size) for c in classes(group)]


def shear(chance, size):
    matrix = [list(row) for row in identity_map(size)]
    for _ in range(2 * size):
        (a, b), factor = chance.sample(range(size), 2), chance.randint(-2, 2)
        matrix[a] = [x + factor * y for x, y in zip(matrix[a], matrix[b], strict=True)]
    return tuple((chance.randint(-3, 3), *row[1:]) for row in matrix)


def test_symmetries_against_every_permutation_of_the_vertices(trials):
    for seed in trials(30):
        chance = Random(seed)
        size, scale = chance.randint(2, 3), chance.choice((1, 1, 2))
        box = list(product(range(-1, chance.randint(1, 2)), repeat=size))
        points = chance.sample(box, min(len(box), chance.randint(size + 1, size + 2)))
        shape = from_generators(size, [(scale, *point) for point in points])
        if shape.equations:
            continue
        vertices = generators(shape).vertices
        expected = sum(_is_unimodular(vertices, images) for images in permutations(vertices))
        mapping = shear(chance, size + 1)  # into a hyperplane of a larger space
        lifted = [(q, *[dot(row, (q, *p, 0)) for row in mapping]) for q, *p in vertices]
        for own in (vertices, lifted):
            group = symmetries(from_generators(len(own[0]) - 1, own))
            assert order(group) == expected, seed
            for generator in group.affine_generators():
                assert {(v[0], *[dot(row, v) for row in generator]) for v in own} == set(own), seed


def _is_unimodular(vertices, images):
    before, after = fmpz_mat(vertices), fmpz_mat(images)
    matrix = (before.transpose() * before).solve(before.transpose() * after)
    keeps_heights = all(a[0] == b[0] for a, b in zip(vertices, images, strict=True))
    return keeps_heights and before * matrix == after and matrix.numer_denom()[1] == 1


def test_a_sheared_group_of_matrices_keeps_its_order():
    size, mapping = 7, shear(Random(2), 7)
    undone = unimodular_inverse([(1, *[0] * size), *mapping])[1:]
    turn = [(0, *row[2:], row[1]) for row in identity_map(size)]
    swap = [identity_map(size)[k] for k in (1, 0, *range(2, size))]
    mirror = [(5, -1, *[0] * (size - 1)), *identity_map(size)[1:]]
    group = joined(of_map(compose(undone, compose(g, mapping, size), size)) for g in (turn, swap, mirror))
    assert order(group) == 2**size * factorial(size)
    assert len(walls(group)) == size**2


@pytest.mark.parametrize(
    "maps",
    [
        [((0, 1, 1), (0, 0, 1))],
        [((0, 0, -1), (0, 1, 0)), ((0, 0, -1), (0, 1, 1))],
        [((0, -1),), ((1, -1),)],
        [((0, 0, -1), (0, 1, 1)), ((1, -1, 0), (0, 0, -1))],
    ],
)
def test_an_infinite_group_is_seen(maps):
    with pytest.raises(InputError, match="not finite"):
        order(joined(map(of_map, maps)))
