"""The loops of the kernel against their Python twins, and both against plain loops."""

import random
from itertools import product
from math import isqrt, prod

import pytest
from flint import fmpz

from lps.kernel.curves.hull import walk_hull
from lps.kernel.curves.mertens import mertens_sums, moebius_values
from lps.kernel.curves.nest import run_nest
from lps.kernel.curves.paths import exponents
from lps.kernel.curves.stairs import walk_stairs


def both(function, *arguments):
    answer = function(*arguments)
    assert answer == function.__wrapped__(*arguments)
    return answer


def moments(height, first, last, orders):
    return tuple(sum(x**a * height(x) ** b for x in range(first, last + 1)) for a, b in exponents(orders))


@pytest.mark.parametrize("bits", [12, 22, 50, 110, 300])
@pytest.mark.parametrize("orders", [(0, 1, 1), (2, 2, 3)])
def test_walks_along_a_circle(bits, orders):
    rng = random.Random(bits)
    square = rng.getrandbits(2 * bits) | 1 << 2 * bits - 1
    first = rng.randrange(isqrt(square // 2) - 400)
    last = first + 399

    def height(x):
        return isqrt(square - x * x)

    heights, wanted = (height(last), height(first)), moments(height, first, last, orders)
    conic, tests = (-1, 0, -1, 0, 0, square), [([(square + 1, 0, 0), (-1, 2, 0), (-1, 0, 2)], False)]
    for walk, arc in ((walk_hull, conic), (walk_stairs, tests)):
        assert both(walk, arc, heights, orders, [(first, last)], 10**6, 2)[0][:2] == (last + 1, wanted)
        ((reached, part, _),) = both(walk, arc, heights, orders, [(first, last)], 10, 1)
        assert part == moments(height, first, reached - 1, orders)


def test_a_flat_stretch_of_a_huge_circle_takes_few_steps():
    ((reached, _, steps),) = both(walk_hull, (-1, 0, -1, 0, 0, 10**60), (0, 10**30), (0, 1, 1), [(0, 10**16)], 10**6, 1)
    assert reached == 10**16 + 1 and steps < 10**4


@pytest.mark.parametrize("seed", range(40))
def test_nests(seed):
    rng = random.Random(seed)
    size, scale = rng.randint(1, 3), rng.choice([1, 1, 10**18, 10**40])

    def polynomial(last):
        powers = {tuple(rng.randint(0, rng.choice([1, 2, 4])) * (k <= last) for k in range(size)) for _ in range(4)}
        return [(scale * rng.randint(-4, 4), *each) for each in sorted(powers)]

    def value(terms, point):
        return sum(term[0] * prod(map(pow, point, term[1:])) for term in terms)

    levels = [(-5, 6, [(polynomial(k), rng.random() < 0.2) for _ in range(rng.randint(0, 2))]) for k in range(size)]
    primitive, constraints = polynomial(size), [each for level in levels for each in level[2]]
    points = [
        point
        for point in product(range(-5, 7), repeat=size)
        if all(
            value(terms, point) == 0 if is_equation else value(terms, point) >= 0 for terms, is_equation in constraints
        )
    ]
    total, listed, tasks = 0, [], [(-5, 6)]
    while tasks:
        results = both(run_nest, levels, primitive, True, tasks, 20, 2)
        total += sum(result[0] for result in results)
        listed += [(*run[:-2], x) for result in results for run in result[1] for x in range(run[-2], run[-1] + 1)]
        tasks = [task for result in results for task in result[2]]
    assert sorted(listed) == points
    assert both(run_nest, levels, None, False, [(-5, 6)], 10**6, 1)[0][0] == len(points)
    both(run_nest, levels, None, False, [(-5, 6)], 20, 1)
    assert total == sum(value(primitive, p) - value(primitive, (*p[:-1], p[-1] - 1)) for p in points)


def test_sums_of_the_moebius_function():
    mu = [0] + [int(fmpz(d).moebius_mu()) for d in range(1, 3001)]
    assert [value - 1 for value in both(moebius_values, 3000)] == mu
    ends = [1, 7, 999, 3000]
    assert both(mertens_sums, ends, 0, [[0, 1]], 1, 20) == tuple((sum(mu[: end + 1]),) for end in ends)
    by_parity = tuple(tuple(sum(d * mu[d] for d in range(r, end + 1, 2)) for r in (0, 1)) for end in ends)
    assert both(mertens_sums, ends, 1, [[0, -1, 1], [0, 0, 1]], 1, 20) == by_parity


@pytest.mark.parametrize("seed", range(20))
def test_floating_roots_only_propose(seed):
    """Parabolas whose roots are integers, or miss them by far less than a float can tell."""
    rng = random.Random(seed)
    a, middle = rng.choice([1, 3, 10**9 + 7]), rng.randrange(-(10**4), 10**4)
    reach = rng.choice([0, 1, isqrt(2**60 // a)])
    terms = [(-a, 0, 2), (2 * a * middle, 0, 1), (a * (reach**2 - middle**2), 0, 0), (1, 1, 0)]
    for constraint in ((terms, False), (terms, True), ([(-row[0], *row[1:]) for row in terms], False)):
        both(run_nest, [(-2, 2, []), (-(2**31), 2**31, [constraint])], None, False, [(-2, 2)], 100, 1)
