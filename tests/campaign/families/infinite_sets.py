"""Programs about infinite sets of integers, which are periodic in both directions beyond some distance."""

import math
import operator
from itertools import product
from typing import NamedTuple

from lps.linear import dot

from .. import sets
from ..conditions import ATOM
from ..program import ERROR, written
from . import queries

_MOST_SPAN = 400


class Periodic(NamedTuple):
    """A set with the members `near` in [-span, span], and beyond `start` either way a period."""

    name: str
    start: int
    period: int
    near: frozenset

    @property
    def span(self):
        return self.start + self.period

    def __contains__(self, n):
        if abs(n) > self.span:
            n = (self.start + 1 + (abs(n) - self.start - 1) % self.period) * (1 if n > 0 else -1)
        return n in self.near

    def within(self, radius):
        return [n for n in range(-radius, radius + 1) if n in self]

    def is_unbounded(self, sign):
        return any(sign * n > self.start for n in self.near)


def _made(program, text, start, period, has):
    """The set, or None if brute force would take long."""
    if start + period > _MOST_SPAN:
        return None
    return Periodic(
        program.define(text), start, period, frozenset(filter(has, range(-start - period, start + period + 1)))
    )


def _leaf(program):
    kind, a, m = program.randrange(6), program.randint(-6, 6), program.randint(2, 6)
    if kind == 0:
        generators = [program.randint(2, 11) for _ in range(program.randint(1, 4))]
        has, start = sets.semigroup_test([(g,) for g in generators]), min(generators) * max(generators)
        text = f"semigroup({', '.join(map(str, generators))})"
        return _made(program, text, start, math.gcd(*generators), lambda n: has((n,)))
    if kind == 1:
        return _made(program, f"{{ n : (n + {a}) mod {m} <= {m // 3} }}", 0, m, lambda n: (n + a) % m <= m // 3)
    if kind == 2:
        return _made(program, f"{a}..{a + m}", abs(a) + m, 1, lambda n: a <= n <= a + m)
    if kind == 3:
        b = program.randint(2, 6)
        text = f"{{ {m}i - {b}j for (i, j) in N^2 if j <= 2 }}"
        return _made(program, text, 2 * b, m, lambda n: any(n + b * j >= 0 == (n + b * j) % m for j in range(3)))
    sign = program.choice((1, 1, -1))
    return _made(program, f"{{ n : {sign * m}n >= {a} }}", abs(a), 1, lambda n: sign * m * n >= a)


def _combination(program, left, right):
    kind, k = program.randrange(9), program.choice((-3, -2, -1, 2, 3))
    a, b, period = left.name, right.name, math.lcm(left.period, right.period)
    if kind < 4:
        sign, rule = program.choice((("|", operator.or_), ("&", operator.and_), ("\\", operator.gt)))
        start = max(left.start, right.start)
        return _made(program, f"{a} {sign} {b}", start, period, lambda n: rule(n in left, n in right))
    if kind == 4:
        return _made(program, f"complement({a}) + {k}", left.start + 3, left.period, lambda n: n - k not in left)
    if kind == 5:
        start = abs(k) * left.start
        return _made(program, f"{k} * {a}", start, abs(k) * left.period, lambda n: n % k == 0 and n // k in left)
    if kind == 6:
        return _made(program, f"{{ n : {k}n + 1 in {a} }}", left.start + 1, left.period, lambda n: k * n + 1 in left)
    start = left.start + right.start + 2 * period
    if start > _MOST_SPAN:
        return None
    reach = 3 * (start + period)
    is_sumset = kind == 7
    mask, sums = sum(1 << n + reach for n in range(-reach, reach + 1) if (n in left) == is_sumset), 0
    for n in right.within(reach):
        sums |= mask << n + reach
    text = f"{a} + {b}" if is_sumset else f"{{ n : forall m in {b} : n - m in {a} }}"
    return _made(program, text, start, period, lambda n: (sums >> n + 2 * reach & 1) == is_sumset)


def _periodic(program, depth):
    if not depth:
        return _leaf(program)
    left = _periodic(program, depth - 1)
    return _combination(program, left, _periodic(program, program.randrange(depth))) or left


def integer_sets(program):
    """Sumsets, differences and quantifiers over semigroups, rays and residue classes, decided as infinite sets."""
    made = _periodic(program, program.randint(1, 3))
    below, above = made.is_unbounded(-1), made.is_unbounded(1)
    shift = program.number(-3, 3)
    name = program.define(f"{made.name} + {shift}")
    members = [n + shift for n in made.within(made.span + 3 * made.period)]
    program.ask(f"count({name})", math.inf if below or above else len(members))
    kind, far = program.randrange(6), program.number(-500, 500)
    if kind == 0:
        program.ask(f"min({name})", -math.inf if below else min(members, default=ERROR))
        program.ask(f"max({name})", math.inf if above else max(members, default=ERROR))
    elif kind == 1 and members:
        index = program.randrange(len(members))
        program.ask(f"nth({name}, {index + 1})", ERROR if below else members[index])
    elif kind == 2:
        program.ask(f"coefficient(gf({name}), {far})", ERROR if below and above else int(far - shift in made))
    elif kind == 3:
        other = _periodic(program, program.randint(0, 1))
        radius = max(made.start, other.start) + math.lcm(made.period, other.period)
        first, second = set(made.within(radius)), set(other.within(radius))
        program.ask(f"[{made.name} <= {other.name}, {made.name} == {other.name}]", [first <= second, first == second])
    elif kind == 4:
        program.ask(f"sum(n^2 for n in {name})", ERROR if below or above else sum(n * n for n in members))
    program.ask(f"{far} in {name}", far - shift in made)
    periods = program.number(1, 9)
    low, high = made.start + 1, made.start + periods * made.period
    program.ask(f"count({made.name} & {low}..{high})", periods * sum(n >= low for n in made.near))


def regions(program):
    """Infinite sets in two and three dimensions, through a window and through identities that hold for all sets."""
    dimension = program.choice((2, 2, 2, 3))
    left, right = (sets.any_set(program, dimension, depth) for depth in (program.randint(0, 2), 0))
    a, b = program.define(left.text), program.define(right.text)
    corner = program.point(dimension, 3, 0.2)
    window = list(product(*(range(x, x + 6 - dimension) for x in corner)))
    text = f"({a} & box({written(window[0])}, {written(window[-1])}))"
    queries.interrogate(program, sets.finite(text, ATOM, dimension, filter(left.has, window)), 2)
    kind = program.randrange(4)
    if kind == 0:
        program.ask(f"({a} \\ {b}) | ({a} & {b}) == {a}", True)
    elif kind == 1 and any(left.has(point) and not right.has(point) for point in window):
        program.ask(f"{a} <= {b}", False)
    elif kind == 2 and (inside := list(filter(left.has, window))):
        row = list(program.point(dimension, 3))
        program.ask(f"{dot(row, inside[0])} in image({a}, [{row}])", True)
    elif kind == 3:
        program.ask(f"is_finite({a}) and is_finite(complement({a}))", False)


SHARES = {integer_sets: 2, regions: 2}
