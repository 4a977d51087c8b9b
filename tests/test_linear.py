import itertools
import random
import subprocess
import sys

import pytest

from lps.linear import apply, dot, integer_kernel, rank, reduced_basis, solve_equations, to_flint


def test_solutions_of_equations_equal_brute_force(trials):
    for seed in trials(300):
        rng = random.Random(seed)
        size = rng.randint(1, 3)
        entries = rng.choice([range(-3, 4), [0, 2, 3, -4, 6, -5]])
        equations = [[rng.choice(entries) for _ in range(size + 1)] for _ in range(rng.randint(1, 2))]
        window = set(itertools.product(range(-3, 4), repeat=size))
        wanted = {x for x in window if not any(apply(equations, x))}
        solved = solve_equations(equations, size)
        free, mapping = solved or (0, None)
        reach = range(-9, 10) if free < 3 else range(-3, 4)
        found = [apply(mapping, z) for z in itertools.product(reach, repeat=free)] if solved else []
        assert len(set(found)) == len(found), seed
        assert not any(any(apply(equations, x)) for x in found), seed
        assert set(found) & window == wanted, seed


def test_kernel_has_full_rank_with_large_entries(trials):
    for seed in trials(50):
        rng = random.Random(seed)
        rows = [[rng.randint(-(10**30), 10**30) for _ in range(5)] for _ in range(rng.randint(1, 4))]
        rows.append(rows[0])
        basis = integer_kernel(rows, 5)
        assert len(basis) == rank(basis) == 5 - rank(rows), seed
        assert all(dot(row, vector) == 0 for row in rows for vector in basis), seed


def test_a_basis_of_very_many_rows_spans_their_lattice():
    rng = random.Random(0)
    rows = [[6 * rng.randint(-9, 9) for _ in range(4)] for _ in range(1000)]
    rows[500], rows[-1] = [2, 0, 0, 0], [0, 0, 3, 3]
    assert to_flint(reduced_basis(rows), 4).hnf().tolist() == [[2, 0, 0, 0], [0, 6, 0, 0], [0, 0, 3, 3], [0, 0, 0, 6]]


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory is Linux's")
def test_a_matrix_that_does_not_fit_is_a_limit_and_no_abort():
    capped = 'ulimit -v 2000000; exec "$0" -m lps -e "kernel([[k for k in 1..30000]])"'
    done = subprocess.run(["sh", "-c", capped, sys.executable], capture_output=True, text=True, timeout=100)
    assert done.returncode == 3 and "memory" in done.stderr
