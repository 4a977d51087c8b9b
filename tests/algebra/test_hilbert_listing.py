"""The methods that list a Hilbert basis against each other and their twins."""

from functools import partial
from random import Random

import pytest

from lps.algebra import subdivision
from lps.algebra.hilbert import hilbert_basis
from lps.algebra.hilbert_listing import list_hilbert_basis, list_module_generators
from lps.control import Budget, BudgetSpentError, configured
from lps.kernel.hilbert.lifting import minimal_vectors
from lps.kernel.hilbert.placing import placing
from lps.linear import dot, identity, matrix_product, rank, transposed
from lps.polyhedra.polyhedron import Polyhedron
from lps.polyhedra.vertices import cone_generators
from lps.sets.order import first_points


def full_cone(chance, dimension, size, extra=2):
    """The facets of the cone over some random points of N^dimension."""
    rays = []
    while rank(rays) < dimension:
        number = dimension + chance.randint(0, extra)
        rays = [tuple(chance.randint(0, size) for _ in range(dimension)) for _ in range(number)]
    return cone_generators(dimension, rays)[0]


def by_triangulation(facets, is_truncated=False):
    rays = cone_generators(len(facets[0]), facets)[0]
    triangulation = placing(
        rays, facets, tuple(map(sum, zip(*facets, strict=True))), is_truncated, subdivision.SMALL_INDEX
    )
    while not triangulation.is_finished():
        triangulation.advance(10)
    cover = subdivision.Subdivision(rays, triangulation.take_large_cones())
    list(cover.steps())
    return triangulation.basis(tuple(cover.points), cover.cones)


@pytest.mark.parametrize(("dimension", "size"), [(2, 300), (3, 25), (4, 6), (5, 3)])
def test_all_methods_agree(trials, monkeypatch, dimension, size):
    monkeypatch.setattr(subdivision, "SMALL_INDEX", 20)
    monkeypatch.setattr(subdivision, "_GREATEST_INDEX", 60)
    for seed in trials(8):
        facets = full_cone(Random(seed), dimension, size)
        expected = by_triangulation(facets)
        assert list_hilbert_basis(dimension, facets) == expected, seed
        basis = hilbert_basis(Polyhedron(dimension, tuple((0, *facet) for facet in facets)))
        assert (basis.count(), tuple(first_points(basis, None))) == (len(expected), expected), seed


@pytest.mark.parametrize("jobs", [1, 3])
def test_cones_with_many_rays_and_their_truncations(trials, jobs):
    for seed in trials(25):
        chance = Random(seed)
        dimension = chance.randint(3, 6)
        facets = full_cone(chance, dimension, 7 - dimension, extra=8)
        with configured(jobs=jobs):
            expected = by_triangulation(facets)
            assert len(facets) > 16 or minimal_vectors(facets, False, Budget()) == expected, seed
            low = tuple(point for point in expected if dot(facets[0], point) <= 1)
            assert by_triangulation(facets, is_truncated=True) == low, seed
            assert len(facets) > 16 or minimal_vectors(facets, False, Budget(), is_truncated=True) == low, seed
            assert list_module_generators(dimension, facets) == tuple(x for x in low if dot(facets[0], x)), seed


def test_threads_give_the_same_bases():
    facets = ((3, 5, -7, 2, -11, 13, -6, -4), *identity(8))
    simplicial = cone_generators(
        5, [(1, 0, 0, 0, 3), (9, 8, 0, 1, 0), (0, 7, 19, 3, 1), (5, 0, 2, 23, 1), (1, 4, 6, 0, 17)]
    )
    found = []
    for jobs in (1, 3):
        with configured(jobs=jobs):
            found.append((minimal_vectors(facets, True, Budget()), by_triangulation(simplicial[0])))
    assert found[0] == found[1]
    assert min(map(len, found[0])) > 1000


def test_the_race_keeps_to_the_budget_of_its_caller():
    facets = cone_generators(
        5, [(1, 0, 0, 0, 3), (99, 8, 0, 1, 0), (0, 7, 91, 3, 1), (5, 0, 2, 83, 1), (1, 4, 6, 0, 77)]
    )
    for steps in (10, 8_000, 30_000):
        with pytest.raises(BudgetSpentError):
            list_hilbert_basis(5, facets[0], Budget(steps))


@pytest.mark.parametrize("shear", [1, 2**14, 2**31, 2**62, 2**63, 2**127])
@pytest.mark.parametrize("is_truncated", [False, True])
def test_the_kernel_equals_its_twin(on_both_kernels, trials, shear, is_truncated):
    for seed in trials(3):
        change = ((1, shear, 0, -1), *identity(4)[1:])
        facets = matrix_product(full_cone(Random(seed), 4, 2), transposed(change, 4))
        completed = on_both_kernels(partial(minimal_vectors, facets, False, Budget(), is_truncated))
        assert on_both_kernels(partial(by_triangulation, facets, is_truncated)) == completed, seed
