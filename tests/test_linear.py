import itertools
import random

from lps.linear import apply, dot, integer_kernel, rank, solve_equations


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
