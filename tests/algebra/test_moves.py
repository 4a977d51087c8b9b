"""Markov bases, Groebner bases and circuits against their definitions, and the kernel against its twin."""

from functools import partial
from heapq import heappop, heappush
from itertools import combinations, product
from random import Random

import pytest
from campaign.families.moves import components, fibres, random_matrix
from scripts import check

from lps.algebra.moves import circuits, groebner_basis, kernel_basis, markov_basis
from lps.control import Budget, configured
from lps.kernel.completion.groebner import initial_ideal
from lps.kernel.completion.positive_circuits import positive_circuits, positive_grading
from lps.linear import dot, integer_kernel, matrix_product, minus, negated, reduced_basis, to_flint, transposed


def margins(levels, faces):
    cells = list(product(*map(range, levels)))
    return [
        [int(tuple(cell[i] for i in face) == margin) for cell in cells]
        for face in faces
        for margin in product(*(range(levels[i]) for i in face))
    ]


def no_three_way(*levels):
    return kernel_basis(margins(levels, list(combinations(range(3), 2))))


def random_lattice(chance, size, entries=2):
    """Perhaps not saturated, and perhaps with vectors >= 0."""
    rows = [[chance.randint(-entries, entries) for _ in range(size)] for _ in range(chance.randint(1, size))]
    return reduced_basis(rows) or ((1,) * size,)


def hermite(rows):
    return [row for row in to_flint(rows, len(rows[0])).hnf().tolist() if any(row)]


def test_the_kernel_from_an_echelon_form_is_the_whole_kernel(trials):
    for seed in trials(60):
        chance = Random(seed)
        matrix = [[chance.choice((0, 0, 1, 1, -1, 2)) for _ in range(5)] for _ in range(chance.randint(1, 4))]
        assert hermite(kernel_basis(matrix)) == hermite(integer_kernel(matrix, 5)), seed


def test_a_markov_basis_connects_every_fibre_and_needs_each_move(kernel, trials):
    for seed in trials(25 if kernel == "compiled" else 6):
        matrix = random_matrix(Random(seed))
        moves = markov_basis(kernel_basis(matrix))
        degrees = [tuple(dot(row, [max(entry, 0) for entry in move]) for row in matrix) for move in moves]
        for degree, fibre in fibres(matrix, max(degrees, default=(0,))[0] + 2).items():
            assert len(components(fibre, moves)) == 1, seed
            lower = [move for move, own in zip(moves, degrees, strict=True) if own != degree]
            assert len(components(fibre, lower)) == 1 + degrees.count(degree), seed


def test_a_groebner_basis_of_any_lattice_improves_every_point_that_is_not_the_best(kernel, trials):
    for seed in trials(60 if kernel == "compiled" else 15):
        chance = Random(seed)
        size = chance.randint(1, 4)
        basis, cost = random_lattice(chance, size), tuple(chance.randint(0, 3) for _ in range(size))
        moves = groebner_basis(basis, (cost,))

        def is_improving(v, cost=cost):
            return (dot(cost, v), sum(v), *negated(reversed(v))) > (0,) * (len(v) + 2)

        def fitting(v, moves=moves):
            return [move for move in moves if all(a <= max(b, 0) for a, b in zip(move, v, strict=True))]

        assert hermite(moves) == hermite(basis), seed
        assert all(is_improving(move) and fitting(move) == [move] and not fitting(negated(move)) for move in moves), (
            seed
        )
        vectors = matrix_product(list(product(range(-3, 4), repeat=len(basis))), basis)
        assert all(map(fitting, filter(is_improving, vectors))), seed


def test_a_markov_basis_of_any_lattice_gives_its_groebner_basis(trials):
    """Each move of a Groebner basis is a walk in N^n, and with unbounded fibres it may lead far out."""
    for seed in trials(40):
        chance = Random(seed)
        basis = random_lattice(chance, size := chance.randint(1, 4), entries=1 + seed % 2)
        moves = markov_basis(basis)
        assert hermite(moves) == hermite(basis), seed
        steps, room = [*moves, *map(negated, moves)], 6 * max(max(map(abs, move)) for move in moves) + 6
        for target in groebner_basis(basis, ((0,) * size,)):
            start = tuple(max(entry, 0) for entry in target)
            end, seen, nearest = minus(start, target), {start}, [(0, start)]
            while nearest and end not in seen:
                x = heappop(nearest)[1]
                for y in {y for v in steps if min(y := minus(x, v)) >= 0 and max(y) <= room} - seen:
                    seen.add(y)
                    heappush(nearest, (sum(map(abs, minus(y, end))), y))
            assert end in seen, seed


def test_circuits_are_the_vectors_of_minimal_support(kernel, trials):
    for seed in trials(30):
        chance = Random(seed)
        basis = random_lattice(chance, size := chance.randint(1, 6))
        expected = set()
        for zeros in combinations(transposed(basis, size), len(basis) - 1):
            if len(line := integer_kernel(zeros, len(basis))) == 1:
                expected.update(matrix_product([*line, negated(line[0])], basis))
        assert sorted(circuits(basis)) == sorted(expected), seed


@pytest.mark.parametrize(("count", "largest"), [(7, 6), (6, 300), (5, 40_000), (4, 10**9), (4, 10**25), (3, 10**80)])
def test_the_kernel_equals_its_twin(on_both_kernels, trials, count, largest):
    for seed in trials(3):
        chance = Random(seed)
        basis = kernel_basis([[chance.randint(1, largest) for _ in range(count)] for _ in range(1 + (largest < 10))])
        on_both_kernels(partial(markov_basis, basis))
        on_both_kernels(partial(groebner_basis, basis, (tuple(chance.randint(-9, 9) for _ in range(count)),)))
        on_both_kernels(partial(circuits, basis))
        on_both_kernels(partial(positive_circuits, basis))
        on_both_kernels(partial(positive_grading, random_lattice(chance, count, largest)))


def test_tables_on_both_kernels(on_both_kernels):
    assert len(on_both_kernels(partial(markov_basis, no_three_way(3, 3, 3)))) == 81


@pytest.mark.parametrize("jobs", [1, 3])
def test_published_sizes(on_both_kernels, jobs):
    """Aoki and Takemura, 2003; Develin and Sullivant, 2003."""
    with configured(jobs=jobs):
        assert len(markov_basis(no_three_way(3, 3, 4))) == 450
        assert len(markov_basis(no_three_way(3, 3, 5))) == 2670
        assert len(markov_basis(kernel_basis(margins([2] * 4, list(combinations(range(4), 2)))))) == 60
        assert len(circuits(kernel_basis(margins((5, 5), [(0,), (1,)])))) == 2 * 3940  # the cycles of K(5, 5)
        assert len(initial_ideal(no_three_way(3, 3, 3), Budget())) == 110


def test_known_moves():
    check("""
        markov_basis([[1, 2], [3, 4]])  #=> {}
        markov_basis([[1, -1]])  #=> {(1, 1)}
        markov_basis([[0, 2, 3]])  #=> {(0, 3, -2), (1, 0, 0)}
        markov_basis(lattice(6, 10))  #=> {2}
        count(markov_basis([[1, 10^9, 10^9 + 1, 10^18]]))  #=> 3
        markov_basis({ (x, y) : x + y == 0, x mod 3 == 0 })  #=> {(3, -3)}
        count(markov_basis(Z^3))  #=> 3
        groebner_basis([[1, 1, 1]], [0, 0, 0])  #=> {(0, 1, -1), (1, 0, -1)}
        groebner_basis([[1, 1, 1]], [[0, 0, 1], [1/3, 1/2, 0]])  #=> {(-1, 0, 1), (-1, 1, 0)}
        groebner_basis([[1, -1]], [1, -1])  #=> {(1, 1)}
        graver_basis(lattice((2, 0), (1, 1))) & N^2  #=> {(0, 2), (1, 1), (2, 0)}
        circuits(lattice((2, 0), (1, 1)))  #=> {(-2, 0), (0, -2), (0, 2), (2, 0)}
        circuits(lattice((0, 0)))  #=> {}
        [catenary_degree(1), catenary_degree(0), elasticity(0), elasticity(-2, -3)]  #=> [0, 0, 1, 3/2]
        betti_elements(4, 6)  #=> {12}
        betti_elements(0)  #=> {}
        betti_elements(cone((1, 0), (1, 2)))  #=> {(2, 2)}
        is_almost_symmetric(4, 6)  #=> false
    """)


@pytest.mark.parametrize(
    "script",
    [
        "groebner_basis([[1, -1]], [1, -2])  #=> error: no minimum",
        "groebner_basis([[1, -1]], [[1, -1], [-1, 0]])  #=> error: no minimum",
        "groebner_basis([[1, 1]], [1, 2, 3])  #=> error: one entry for each",
        "markov_basis(semigroup(3, 5))  #=> error: a matrix or a lattice",
        "markov_basis(N^2)  #=> error: a matrix or a lattice",
        "circuits([[1/2, 1]])  #=> error: integer",
        "elasticity(1, -1)  #=> error: no factorisations",
        "canonical_ideal(4, 6)  #=> error: finitely many gaps",
        "wilf_number(2, -3)  #=> error: finitely many gaps",
        "conductor((2, 0), (0, 2))  #=> error: dimension 1",
    ],
)
def test_refusals(script):
    check(script)
