"""Conditions that compare each coordinate with a sum or an extreme of many. Most programs force the guesses."""

from itertools import product
from math import gcd, isqrt
from operator import ge, gt, le, lt

from ..program import ERROR


def _shared(program, size):
    weights = [program.choice((1, 1, 2, -1, 3)) for _ in range(size)]
    return program.choice(
        [
            ("sum(x)", sum),
            ("sum(x)", sum),
            (f"dot({weights}, x)", lambda x: sum(map(int.__mul__, weights, x))),
            ("dot(x, x)", lambda x: sum(v * v for v in x)),
            ("max(x)", max),
            ("min(x)", min),
            ("(max(x) - min(x))", lambda x: max(x) - min(x)),
            ("(sum(x) mod 4)", lambda x: sum(x) % 4),
        ]
    )


def _test(program, size):
    """The text of a condition on x[i] and the shared value, and the condition on a point and an index from 0."""
    (s, value), k, c = _shared(program, size), program.choice((1, 1, 2, size, -1)), program.randint(-1, 2)
    text, holds = program.choice(
        [
            (f"({k})*x[i] + ({c}) == {s}", lambda a, b, s: k * a + c == s),
            (f"({k})*x[i] + ({c}) < {s}", lambda a, b, s: k * a + c < s),
            (f"x[i] + x[i mod {size} + 1] != {s}", lambda a, b, s: a + b != s),
            (f"abs(({k})*x[i] - {s}) <= {c + 2}", lambda a, b, s: abs(k * a - s) <= c + 2),
            (f"{s} mod (x[i] + 3) == 0", lambda a, b, s: s % (a + 3) == 0),
            (f"x[i] * {s} >= {c}", lambda a, b, s: a * s >= c),
            (f"gcd({s}, x[i]) == 1", lambda a, b, s: gcd(s, a) == 1),
            (f"isqrt(abs({s} - x[i])) == 1", lambda a, b, s: isqrt(abs(s - a)) == 1),
            (f"[2, 0, 1][({s} + x[i]) mod 3 + 1] > 0", lambda a, b, s: (s + a) % 3 != 1),
        ]
    )
    return text, lambda x: [holds(x[i], x[(i + 1) % size], shared) for shared in [value(x)] for i in range(size)]


def _running_test(program, size):
    """The same for a condition on x[i] and the coordinates before it, after it, or beside it."""
    others, chosen = program.choice(
        [
            ("for j in 1..i - 1", lambda x, i: x[:i]),
            (f"for j in i + 1..{size}", lambda x, i: x[i + 1 :]),
            (f"for j in 1..{size} if j != i", lambda x, i: x[:i] + x[i + 1 :]),
            (f"for j in 1..{size}", lambda x, i: x),
        ]
    )
    (sign, compare), c = program.choice([("<", lt), ("<=", le), (">", gt), (">=", ge)]), program.randint(-1, 1)
    text, holds = program.choice(
        [
            (f"all(x[j] {sign} x[i] + ({c}) {others})", lambda a, v: all(compare(b, a + c) for b in v)),
            (f"any(x[j] {sign} x[i] + ({c}) {others})", lambda a, v: any(compare(b, a + c) for b in v)),
            (f"all(2x[j] + x[i] {sign} ({c}) {others})", lambda a, v: all(compare(2 * b + a, c) for b in v)),
            (f"sum(x[j] {others}) {sign} ({c})", lambda a, v: compare(sum(v), c)),
        ]
    )
    return text, lambda x: [holds(x[i], chosen(x, i)) for i in range(size)]


def shared_values(program):
    """How many coordinates pass a test, as a condition, as a weight and as an objective."""
    program.method, program.edge = program.choice(("guesses", "guesses", "guesses", "auto")), 0
    size, low = program.randint(6, 7), program.randint(-2, 1)
    (first, passes), (second, also) = (program.choice((_test, _running_test))(program, size) for _ in range(2))
    level = program.randint(0, size)
    text, holds = program.choice(
        [
            (f"count({{ i in 1..{size} : {first} }}) >= {level}", lambda x: sum(passes(x)) >= level),
            (f"count({{ i in 1..{size} : {first} }}) == {level // 2}", lambda x: sum(passes(x)) == level // 2),
            (f"all(({first}) or ({second}) for i in 1..{size})", lambda x: all(map(max, passes(x), also(x)))),
            (f"any({first} for i in 1..{size})", lambda x: any(passes(x))),
        ]
    )
    name = program.define(f"{{ x in ({low}..{low + 2})^{size} : {text} }}")
    points = list(filter(holds, product(range(low, low + 3), repeat=size)))
    weight = f"count({{ i in 1..{size} : {second} }})"
    program.ask(f"count({name})", len(points))
    program.ask(f"sum({weight} + x[1] for x in {name})", sum(sum(also(x)) + x[0] for x in points))
    program.ask(f"max({weight} - x[2] for x in {name})", max((sum(also(x)) - x[1] for x in points), default=ERROR))
    program.ask(f"count({{ sum(x) + 5x[1] for x in {name} }})", len({sum(x) + 5 * x[0] for x in points}))


SHARES = {shared_values: 1}
