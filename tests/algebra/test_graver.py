"""Graver bases, universal test sets and neighbors against their definitions."""

from itertools import product
from random import Random

import pytest
from scripts import check

from lps.algebra import graver
from lps.algebra import neighbors as neighbors_module
from lps.algebra.hilbert import hilbert_basis
from lps.algebra.neighbors import neighbors
from lps.control import Budget, configured
from lps.kernel.hilbert.identities import primitive_identities
from lps.kernel.hilbert.lifting import minimal_vectors
from lps.linear import dot, integer_kernel, negated, rank
from lps.polyhedra.integer_programming import has_point
from lps.polyhedra.polyhedron import Polyhedron
from lps.sets.operations import from_cells
from lps.sets.order import first_points


def random_matrix(chance, height, width, size):
    return tuple(tuple(chance.randint(-size, size) for _ in range(width)) for _ in range(height))


def of_full_rank(chance, height, width, size):
    while rank(matrix := random_matrix(chance, height, width, size)) < min(height, width):
        pass
    return matrix


def listed(found):
    points = first_points(found, None)
    assert found.count() == len(points)
    return points


@pytest.fixture(params=["by completion", "by chambers", "by families"])
def either_method(request, monkeypatch):
    for budget in ("_SHORT_LIST", "_STEPS_PER_CHAMBER"):
        monkeypatch.setattr(graver, budget, 10**9 if request.param == "by completion" else -1)
    with configured(method="families" if request.param == "by families" else "auto"):
        yield


@pytest.mark.parametrize(("width", "size"), [(2, 9), (3, 6), (4, 4), (5, 2)])
def test_the_graver_basis_equals_brute_force(either_method, trials, width, size):
    """The entries of a minimal solution of one equation are at most the greatest coefficient."""
    for seed in trials(6):
        (row,) = matrix = of_full_rank(Random(seed), 1, width, size)
        solutions = [z for z in product(range(-size, size + 1), repeat=width) if any(z) and not dot(row, z)]
        expected = []
        for z in sorted(solutions, key=lambda z: sum(map(abs, z))):
            if not any(all(0 <= a <= b or b <= a <= 0 for a, b in zip(g, z, strict=True)) for g in expected):
                expected.append(z)
        assert listed(graver.lattice_graver_basis(width, integer_kernel(matrix, width))) == sorted(expected), matrix


@pytest.mark.parametrize(("width", "size"), [(1, 5), (2, 9), (3, 3), (4, 2)])
def test_the_universal_test_set_is_the_union_of_hilbert_bases(either_method, trials, width, size):
    for seed in trials(4):
        chance = Random(seed)
        matrix = of_full_rank(chance, width + chance.randint(0, 1), width, size)
        expected = set()
        for rows in product(*((row, negated(row)) for row in matrix)):
            expected.update(first_points(hilbert_basis(Polyhedron(width, tuple((0, *row) for row in rows))), None))
        assert listed(graver.universal_test_set(matrix)) == sorted(expected), matrix


def test_completion_equals_its_twin(on_both_kernels, trials):
    for seed in trials(15):
        chance = Random(seed)
        width = chance.randint(1, 3)
        forms = of_full_rank(chance, width + chance.randint(0, 2), width, 3)
        on_both_kernels(lambda forms=forms: minimal_vectors(forms, True, Budget()))


def is_neighbor(matrix, z):
    return any(z) and not has_point(len(z), [(max(dot(row, z), 0) - 1, *negated(row)) for row in matrix])


@pytest.mark.parametrize(
    ("width", "size", "radius"), [(1, 2, 3), (2, 2, 5), (2, 9, 6), (3, 1, 2), (3, 4, 2), (4, 2, 1)]
)
@pytest.mark.parametrize("method", ["auto", "families"])
def test_neighbors_equal_their_definition(trials, method, width, size, radius):
    for seed in trials(12 if width < 4 else 3):
        chance = Random(seed)
        matrix = random_matrix(chance, chance.randint(1, width + 2), width, size)
        if chance.random() < 0.8:
            matrix += (negated(map(sum, zip(*matrix, strict=True))),)
        with configured(method=method):
            found = neighbors(matrix)
        for z in product(range(-radius, radius + 1), repeat=width):
            assert found.contains(z) == is_neighbor(matrix, z), (matrix, z)
        if found.count() is not None:
            assert all(is_neighbor(matrix, z) for z in listed(found)), matrix


def test_neighbors_from_sails_equal_those_from_free_bodies(trials):
    for seed in trials(15):
        chance = Random(seed)
        rows = [(1, chance.randint(5, 60)), *random_matrix(chance, chance.randint(1, 3), 2, chance.choice((3, 200)))]
        rows = tuple(row for row in (*rows, negated(map(sum, zip(*rows, strict=True)))) if any(row))
        found = neighbors(rows)
        if not integer_kernel(rows, 2) and found.count() is not None:
            cells = neighbors_module._from_free_bodies(rows)
            assert listed(found) == listed(from_cells(2, cells, True)), rows


def test_known_test_sets():
    check("""
        count(graver_basis([[1, 2, 3, 4, 5, 6]]))  #=> 204
        t = 10^12
        count(graver_basis([[t, t + 1, 1]]))  #=> 2000000000006
        count(graver_basis([[1, 2, 3, 6 * 10^6, 6 * 10^6 + 1]]))  #=> 12000027000025000054
        u = 6 * 10^11
        count(neighbors(transpose(kernel([[u^2 - u, u^2 - 1, u^2 + u, u^2 + 2u - 1]]))))  #=> 2400000000022
        graver_basis([[1, 0], [0, 1]])  #=> {}
        graver_basis([[0, 0]])  #=> {(-1, 0), (0, -1), (0, 1), (1, 0)}
        count(universal_test_set([[-13, 7], [4, -19], [11, 6]]))  #=> 48
        neighbors([[1, 0], [0, 1]])  #=> {}
        square = neighbors([[1, 0], [0, 1], [-1, 0], [0, -1]])
        square == { (x, y) : (x, y) != 0, min(abs(x), abs(y)) <= 1 }  #=> true
        count(square)  #=> infinity
        universal_test_set([[1, 2]])  #=> error: pointed
    """)


def test_the_identities_of_one_equation_are_its_graver_basis(on_both_kernels, trials):
    for seed in trials(25):
        chance = Random(seed)
        size, reach = chance.choice(((2, 128), (3, 70), (4, 20), (6, 7)))
        row = tuple(chance.choice((1, -1)) * chance.randint(1, reach) for _ in range(size))
        basis = integer_kernel([row], size)
        wanted = minimal_vectors(tuple(zip(*basis, strict=True)), True, Budget(), basis=basis)
        assert on_both_kernels(lambda: primitive_identities(row, 10**6)) == wanted, seed  # noqa: B023
    assert on_both_kernels(lambda: primitive_identities((1, 2, 3, 4), 29)) is None
    check("count(graver_basis([[k for k in 1..10]]))  #=> 4930")
