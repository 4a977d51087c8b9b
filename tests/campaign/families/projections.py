"""Projections that lps does not list: of boxes with up to 10^9 points, and of infinite subsets of N^2."""

import math
from itertools import product

from lps.linear import dot, plus

from .. import sets
from ..conditions import ATOM
from ..program import ERROR, written
from . import queries


def _bounded_sums(coins, bounds):
    """The amounts that so many of each coin can pay, as the bits of a number."""
    amounts = 1
    for coin, left in zip(coins, bounds, strict=True):
        batch = 1
        while left:
            batch = min(batch, left)
            amounts |= amounts << batch * coin
            left, batch = left - batch, 2 * batch
    return amounts


def bounded_coins(program):
    """Images of large boxes in Z, their differences and residue classes, against sets of bits."""
    size = program.choice((2, 3, 3, 3, 4))
    names, scale = [program.name("k") for _ in range(size)], program.number(1, 1)

    def image():
        coins = [program.randint(1, program.choice((30, 1000))) for _ in names]
        bounds = [program.randint(1, program.choice((10, 200))) for _ in names]
        total = " + ".join(f"{scale * coin}{name}" for coin, name in zip(coins, names, strict=True))
        text = f"{{ {total} for {written(tuple(names))} in box(0, {written(tuple(bounds))}) }}"
        return program.define(text), _bounded_sums(coins, bounds)

    name, bits = image()
    if size < 4 and program.chance(0.4):
        other, more = image()
        sign, bits = program.choice((("|", bits | more), ("&", bits & more), ("\\", bits & ~more)))
        name = program.define(f"{name} {sign} {other}")
    program.ask(f"count({name})", bits.bit_count())
    kind, cut = program.randrange(4), program.randint(0, bits.bit_length())
    if kind == 0:
        program.ask(
            f"max({name} & 0..{scale * cut})", scale * (low.bit_length() - 1) if (low := bits % (2 << cut)) else ERROR
        )
    elif kind == 1:
        digits = bin(bits)[:1:-1]
        program.ask(f"count({{ n in {name} : n mod {3 * scale} == {scale} }})", digits[1::3].count("1"))
    elif kind == 2:
        program.ask(f"count({name} \\ ({name} + {scale * 7}))", (bits & ~(bits << 7)).bit_count())
    else:
        program.ask(f"coefficient(gf({name}), {scale * cut})", bits >> cut & 1)


_SIDE = 11
_WINDOW = list(product(range(_SIDE), repeat=2))


def _in_quadrant(program, depth):
    """A subset of N^2 and its points in the window, which depend on nothing outside the window."""
    kind = program.randrange(2, 7) if depth else program.randrange(2)
    if kind == 0:
        generators = [g for _ in range(program.randint(1, 4)) if any(g := program.choice(_WINDOW[:50]))] or [(2, 1)]
        text, points = f"semigroup({written(generators)})", filter(sets.semigroup_test(generators), _WINDOW)
    elif kind == 1:
        (a, b), c, m = program.point(2, 3), program.randint(-3, 3), program.randint(1, 3)
        text = f"{{ (x, y) in N^2 : {a}x + {b}y >= {c}, (x + 2y) mod {m} == 0 }}"
        points = ((x, y) for x, y in _WINDOW if a * x + b * y >= c and (x + 2 * y) % m == 0)
    else:
        (left, first), (right, second) = _in_quadrant(program, depth - 1), _in_quadrant(program, 0)
        if kind < 4:
            text, points = f"{left} + {right}", {plus(p, q) for p in first for q in second}.intersection(_WINDOW)
        else:
            sign, points = (("|", first | second), ("&", first & second), ("\\", first - second))[kind - 4]
            text = f"{left} {sign} {right}"
    return program.define(text), frozenset(points)


def quadrant_sets(program):
    """Sumsets, images and integer programs over infinite sets, on which a positive form has finite fibres."""
    name, points = _in_quadrant(program, program.randint(1, 2))
    row = [program.randint(1, 3), program.randint(1, 3)]
    values = sorted({value for point in points if (value := dot(row, point)) < _SIDE})
    kind = program.randrange(4)
    if kind == 0:
        queries.interrogate(program, sets.finite(f"{name} & (0..{_SIDE - 1})^2", ATOM, 2, points), 2)
    elif kind == 1:
        program.ask(f"image({name}, [{row}]) & 0..{_SIDE - 1}", set(values))
    elif kind == 2 and values:
        best = min(point for point in points if dot(row, point) == values[0])
        program.ask(f"argmin(dot({row}, p) for p in {name})", best)
        program.ask(f"(max(dot({row}, p) for p in {name}) == {written(math.inf)}) == is_finite({name})", False)
    else:
        height = program.randrange(_SIDE)
        program.ask(f"coefficient(substitute(gf({name}), {row}), {height})", sum(dot(row, p) == height for p in points))


SHARES = {bounded_coins: 1, quadrant_sets: 1}
