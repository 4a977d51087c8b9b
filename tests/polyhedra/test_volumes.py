"""The two methods for a volume agree, and the vertices of a product are those of the double description."""

from fractions import Fraction
from math import factorial
from random import Random

from lps.linear import identity_map, negated
from lps.polyhedra.dilation import vertex_list
from lps.polyhedra.geometry import volume
from lps.polyhedra.geometry.frames import frame_of
from lps.polyhedra.geometry.integrals import moments
from lps.polyhedra.polyhedron import Polyhedron
from lps.polyhedra.vertices import generators


def cut_simplex(chance, size, reach):
    """The cuts go through the origin, where they make a vertex that is not simple."""
    cuts = [(chance.choice((0, 0, 1)), *(chance.randint(-reach, reach) for _ in range(size))) for _ in range(3)]
    return Polyhedron(size, (*identity_map(size), (2, *(-1,) * size), *cuts))


def test_the_cones_at_the_vertices_give_the_volume_of_descent(on_both_kernels, trials, monkeypatch):
    for seed in trials(40):
        chance = Random(seed)
        monkeypatch.setattr(volume, "_FIRST_BITS", chance.choice((1, 28, 70)))
        frame = frame_of(cut_simplex(chance, chance.randint(1, 5), chance.choice((1, 2, 10**9))))
        if frame and (size := frame.shape.dimension):
            wanted = moments(frame, [(0,) * (len(frame.basis[0]) - 1)])[0] * factorial(size) * frame.stride**size
            assert on_both_kernels(lambda: volume._of_cones(*frame.cone())) == wanted, seed  # noqa: B023


def test_the_vertices_of_a_sheared_product(trials):
    for seed in trials(6):
        chance = Random(seed)
        normals = [tuple(chance.randint(-2, 2) + 9 * (i == j) for j in range(8)) for i in range(8)]
        sides = [(chance.randint(1, 3), *side) for normal in normals for side in (normal, negated(normal))]
        shape = Polyhedron(8, tuple(sides[seed % 2 :]))
        wanted = sorted(tuple(Fraction(entry, q) for entry in point) for q, *point in generators(shape).vertices)
        assert vertex_list(shape) == wanted
