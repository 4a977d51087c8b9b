"""The quick look for a hole, against the Hilbert basis."""

from random import Random

from lps.algebra.hilbert_listing import list_hilbert_basis
from lps.algebra.holes import shows_a_hole
from lps.linear import dot, rank
from lps.polyhedra.vertices import cone_generators, values_on


def test_a_hole_is_shown_only_if_there_is_one_and_then_mostly():
    with_holes = shown = 0
    for seed in range(150):
        chance = Random(seed)
        size = chance.randint(2, 5)
        points = {(1, *[chance.randint(0, 2) for _ in range(size)]) for _ in range(chance.randint(size + 2, 14))}
        generators = tuple(sorted(points))
        if rank(generators) > size:
            facets, _ = cone_generators(size + 1, generators)
            has_holes = not points.issuperset(list_hilbert_basis(size + 1, facets))
            is_shown = shows_a_hole(generators, facets)
            assert has_holes or not is_shown, generators
            with_holes, shown = with_holes + has_holes, shown + is_shown
    assert 2 * shown > with_holes > 50


def test_values_keep_their_common_factor():
    points, forms = [(2, 4), (0, 0), (-3, 10**30), (0, -5)], [(0, 3), (6, -3), (9, 0)]
    assert values_on(points, forms) == tuple(tuple(dot(point, form) for form in forms) for point in points)
