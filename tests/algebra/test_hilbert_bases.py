"""Hilbert bases against their definition, by every method."""

from itertools import product
from operator import le
from random import Random

import pytest
from scripts import check, run

from lps.algebra.hilbert import hilbert_basis
from lps.linear import dot
from lps.polyhedra.vertices import from_generators
from lps.sets.order import first_points


def random_rays(chance, dimension, size, number=None):
    """Non-zero rays in N^dimension. They may span less."""
    number = number or chance.randint(1, dimension + 2)
    rays = [tuple(chance.randint(0, size) for _ in range(dimension)) for _ in range(number)]
    return [ray for ray in rays if any(ray)] or [(1,) * dimension]


def irreducible(points):
    """The definition, for the non-zero points of a semigroup in N^d that lie in a box at the origin."""
    members, basis = set(points), []
    for point in sorted(members, key=sum):
        if not any(
            all(map(le, b, point)) and tuple(x - y for x, y in zip(point, b, strict=True)) in members for b in basis
        ):
            basis.append(point)
    return sorted(basis)


def cone_points(cone, highs):
    window = product(*(range(high + 1) for high in highs))
    return [
        point
        for point in window
        if any(point)
        and all(dot(row[1:], point) >= 0 for row in cone.inequalities)
        and not any(dot(row[1:], point) for row in cone.equations)
    ]


def cone_of(rays):
    return from_generators(len(rays[0]), [(1,) + (0,) * len(rays[0])], rays)


@pytest.mark.parametrize(("dimension", "size"), [(1, 5), (2, 12), (3, 5), (4, 2)])
def test_the_basis_equals_brute_force(kernel, trials, dimension, size):
    for seed in trials(25 if kernel == "compiled" else 4):
        rays = random_rays(Random(seed), dimension, size)
        cone = cone_of(rays)
        expected = irreducible(cone_points(cone, map(sum, zip(*rays, strict=True))))
        basis = hilbert_basis(cone)
        assert (basis.count(), first_points(basis, None)) == (len(expected), expected), seed


@pytest.mark.parametrize(("dimension", "size"), [(2, 4), (3, 2), (4, 1)])
def test_a_cone_cut_by_a_congruence_equals_brute_force(trials, dimension, size):
    for seed in trials(8):
        chance = Random(seed)
        rays, modulus = random_rays(chance, dimension, size, dimension), chance.randint(2, 3)
        form = [chance.randint(0, 3) for _ in range(dimension)]
        points = cone_points(cone_of(rays), [modulus * sum(column) for column in zip(*rays, strict=True)])
        expected = irreducible([point for point in points if dot(form, point) % modulus == 0])
        script = f"points(hilbert_basis({{ x in cone({rays}) : dot({form}, x) mod {modulus} == 0 }}))"
        assert run(script) == [str(expected)], script


@pytest.mark.parametrize(("dimension", "size"), [(2, 9), (3, 3)])
def test_the_basis_is_what_the_paper_defines(trials, dimension, size):
    for seed in trials(6):
        rays = random_rays(Random(seed), dimension, size, dimension)
        origin = (0,) * dimension
        check(f"""
            C = cone({rays})
            Q = {{ x in C : sum(x) >= 1 }}
            Q == C \\ {{{origin}}}  #=> true
            hilbert_basis(C) == Q \\ (Q + Q)  #=> true
        """)


def test_known_bases():
    check("""
        M = { x in N^(4, 4) : all(sum(x[i, j] for j in 1..4) == sum(x[j, j] for j in 1..4) for i in 1..4),
              all(sum(x[i, j] for i in 1..4) == sum(x[i, 5 - i] for i in 1..4) for j in 1..4) }
        count(hilbert_basis(M))  #=> 20
        t = 25769803776
        count(hilbert_basis(cone((1, 0, 0), (1, t, 0), (1, 2, t + 1))))  #=> 332041393352541732866
        sum(y for (x, y) in hilbert_basis(cone((1, 0), (1, 10^12))))  #=> 500000000000500000000000
        hilbert_basis(N^2 & lattice((1, 1), (3, 0)))  #=> {(0, 3), (1, 1), (3, 0)}
        hilbert_basis({ (x, y) : x >= 0 } & lattice((2, 4)))  #=> {(2, 4)}
        hilbert_basis({ x : x >= 0, x > -3 })  #=> {1}
        count(hilbert_basis(cone((1, 0), (1, 10^12)) * N^2))  #=> 1000000000003
        count(hilbert_basis(cone((1, 0, 0), (1, t, 0), (1, 2, t + 1)) * N))  #=> 332041393352541732867
        hilbert_basis(N & -N)  #=> {}
    """)


@pytest.mark.parametrize(
    "script",
    [
        "hilbert_basis(N * Z)  #=> error: pointed",
        "hilbert_basis(N^2 + (1, 0))  #=> error: does not hold the origin",
        "hilbert_basis(interior(N^2))  #=> error: does not hold the origin",
        "hilbert_basis(simplex(2))  #=> error: side elsewhere",
        "hilbert_basis(N - 1)  #=> error: side elsewhere",
        "hilbert_basis(semigroup(3, 5))  #=> error: minimal_generators",
    ],
)
def test_refusals(script):
    check(script)
