"""The points of a hull from its shadows, and the questions that the planner gives to generators."""

from random import Random

from scripts import check

from lps.linear import rank
from lps.polyhedra.counting import count_points
from lps.polyhedra.geometry.shadows import points_by_shadows
from lps.polyhedra.vertices import cone_generators


def test_shadows_give_each_point_once(on_both_kernels, trials):
    for seed in trials(30):
        chance = Random(seed)
        size, shear = chance.randint(1, 4), chance.choice((0, 3, 2**62, 2**130))
        points = [(chance.randint(1, 2), *(chance.randint(-3, 3) for _ in range(size))) for _ in range(size + 3)]
        corners = tuple((*point[:-1], point[-1] + shear * point[-2]) for point in points)
        if rank(corners) > size:
            facets, _ = cone_generators(size + 1, corners)
            number, found = on_both_kernels(lambda: points_by_shadows(corners, facets, 20))  # noqa: B023
            assert number == count_points(size, facets) and len(set(found)) == min(number, 20), seed
            assert all(sum(map(int.__mul__, facet, point)) >= 0 for facet in facets for point in found), seed


def test_the_cut_monoid_of_five_nodes_in_any_spelling():
    check("""
        S = semigroup([concat([1], [abs(s[i] - s[j]) for i in 1..5 for j in 1..i - 1]) for s in {0} * (0..1)^4])
        [is_normal(S), is_empty(holes(S)), saturation(S) == S, S <= saturation(S)]  #=> [false, false, false, true]
        count(hull(generators(S)))  #=> 16
        cone((1, 0), (1, 2)) <= semigroup((1, -1), (0, 1))  #=> true
        cone((1, 0), (1, 2)) <= semigroup((1, -1), (0, 2))  #=> false
    """)
