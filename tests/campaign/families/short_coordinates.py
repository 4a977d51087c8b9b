"""Sets with several short coordinates, under any condition. Most programs force one of the methods."""

from fractions import Fraction
from itertools import product
from math import floor, gcd, isqrt, lcm

from flint import fmpz

from .. import conditions, sets
from ..program import ERROR, Line, written
from .queries import interrogate

METHODS = ("diagram", "diagram", "search", "search", "auto")
FUNCTIONS = """\
steps(n) = if n <= 1 then 0 else 1 + steps(if n mod 2 == 0 then n / 2 else 3n + 1)
below(n) = count({ (a, b) in N^2 : a * b < n, a + b <= 3 })"""


def _steps(n):
    return 0 if n <= 1 else 1 + _steps(n // 2 if n % 2 == 0 else 3 * n + 1)


def _below(n):
    return sum(a * b < n for a in range(4) for b in range(4 - a))


def _whole(number):
    if number.denominator != 1:
        raise ArithmeticError
    return int(number)


def _item(items, index):
    if not 1 <= _whole(index) <= len(items):
        raise ArithmeticError
    return items[int(index) - 1]


class _Writer:
    """Writes terms and conditions in the entries of x, each as a text and a function. Some may have no value."""

    def __init__(self, program, size, is_linear):
        self.program, self.size, self.is_linear = program, size, is_linear

    def linear(self):
        program = self.program
        axes = program.sample(range(self.size), program.choice((1, 1, 2, self.size)) if self.size > 1 else 1)
        scale = program.choice((1, 1, 1, 2))
        factors = [program.choice((1, 1, -1, scale * program.number(-4, 4, 0.05))) for _ in axes]
        constant = program.randint(-2, 2)
        text = " + ".join(f"{factor} * x[{axis + 1}]" for factor, axis in zip(factors, axes, strict=True))
        return f"({text} + {constant})", lambda x: sum(a * x[k] for a, k in zip(factors, axes, strict=True)) + constant

    def term(self, depth):
        program = self.program
        if not depth:
            return self.linear()
        (s, f), (t, g), m = self.term(depth - 1), self.term(program.randrange(depth)), program.randint(2, 5)
        c, holds = self.condition(depth - 1)
        table = list(program.point(m, 9))
        options = [
            (f"({s} + {t})", lambda x: f(x) + g(x)),
            (f"abs({s})", lambda x: abs(f(x))),
            (f"max({s}, {t})", lambda x: max(f(x), g(x))),
            (f"min({s}, {t} / {m})", lambda x: min(f(x), Fraction(g(x), m))),
            (f"({s} mod {m})", lambda x: f(x) % m),
            (f"floor({s} / -{m})", lambda x: f(x) // -m),
            (f"(if {c} then {s} else {t})", lambda x: f(x) if holds(x) else g(x)),
        ]
        if not self.is_linear:
            k = program.randrange(self.size)
            options += [
                (f"({s} * {t})", lambda x: f(x) * g(x)),
                (f"({s}^{m // 2 + 1})", lambda x: f(x) ** (m // 2 + 1)),
                (f"gcd(floor({s}), floor({t}))", lambda x: gcd(floor(f(x)), floor(g(x)))),
                (f"lcm(floor({s}), {m})", lambda x: lcm(floor(f(x)), m)),
                (f"isqrt(abs({s}))", lambda x: isqrt(floor(abs(f(x))))),
                (f"({s} mod (2 * {t} + 1))", lambda x: f(x) % (2 * g(x) + 1)),
                (f"floor({s} / (2 * {t} - 1))", lambda x: f(x) // (2 * g(x) - 1)),
                (f"({table}[1 + floor({s}) mod {m}])", lambda x: _item(table, 1 + floor(f(x)) % m)),
                (f"x[1 + floor({s}) mod {self.size}]", lambda x: _item(x, 1 + floor(f(x)) % self.size)),
                (f"steps(x[{k + 1}] + {m})", lambda x: _steps(x[k] + m)),
                (f"below(x[{k + 1}])", lambda x: _below(x[k])),
                (f"({m}^x[{k + 1}])", lambda x: Fraction(m) ** x[k]),
                program.choice(
                    [
                        ("dot(x, x)", lambda x: sum(a * a for a in x)),
                        (f"({s} / {t})", lambda x: Fraction(f(x)) / g(x)),
                        (f"({table}[{s}])", lambda x: _item(table, f(x))),
                    ]
                ),
            ]
        return program.choice(options)

    def condition(self, depth):
        program, m = self.program, self.program.randint(2, 4)
        (s, f), (t, g) = self.term(depth), self.term(0)
        options = [
            (f"{s} <= {t}", lambda x: f(x) <= g(x)),
            (f"{s} > {t}", lambda x: f(x) > g(x)),
            (f"{s} == {t}", lambda x: f(x) == g(x)),
            (f"{s} != {t}", lambda x: f(x) != g(x)),
            (f"{s} in {{0, 2, 3, 7}}", lambda x: f(x) in (0, 2, 3, 7)),
            (f"{s} in semigroup(2, 5)", lambda x: f(x) in (0, 2) or (f(x) >= 4 and f(x) == floor(f(x)))),
            (f"distinct({s}, {t}, x[1])", lambda x: len({f(x), g(x), x[0]}) == 3),
            (
                f"distinct(x[i] + {m - 3} * i for i in 1..{self.size})",
                lambda x: len({a + (m - 3) * i for i, a in enumerate(x)}) == len(x),
            ),
        ]
        if depth:
            (c, p), (d, q) = self.condition(depth - 1), self.condition(depth - 1)
            options += [
                (f"({c} or {d})", lambda x: p(x) or q(x)),
                (f"not ({c} and {d})", lambda x: not (p(x) and q(x))),
            ] * 2
        if not self.is_linear:
            options.append((f"is_prime(floor({s}))", lambda x: (n := floor(f(x))) > 1 and fmpz(n).is_prime()))
            squares = [k * k for k in range(m + 1)]
            options.append((f"(exists k in 0..{m} : k * k == {s})", lambda x: f(x) in squares))
        return program.choice(options)


def _box(program, size, most_points):
    """The text of a box, and its points."""
    sides = []
    for _ in range(size):
        low = program.randint(-2, 2)
        sides.append(range(low, low + program.randint(program.randint(1, 2), max(2, round(most_points ** (1 / size))))))
    return " * ".join(f"({side[0]}..{side[-1]})" for side in sides), list(product(*sides))


def _ask_about(program, box, points, parts, writer):
    """The questions about the points of a box that meet some conditions, unless one has no value at one of them."""
    text = f"{{ x in {box} : {', '.join(text for text, _ in parts)} }}"
    try:
        points = [x for x in points if all(holds(x) for _, holds in parts)]
    except ArithmeticError:
        if len(parts) == 1:
            program.ask(f"count({text})", ERROR)
        return
    name = program.define(text)
    interrogate(program, sets.finite(name, conditions.ATOM, writer.size, points), 3)
    (s, f), (t, g) = writer.term(program.randint(0, 2)), writer.term(0)
    try:
        values = [f(x) for x in points]
    except ArithmeticError:
        return
    end = program.choice((min, max))
    queries = [
        (f"sum({s} for x in {name})", sum(values)),
        (f"{end.__name__}({s} for x in {name})", end(values, default=ERROR)),
        (f"arg{end.__name__}({s} for x in {name})", end(points, key=f, default=ERROR)),
        (f"count({{ (floor({s}), {t}) for x in {name} }})", len({(floor(f(x)), g(x)) for x in points})),
    ]
    program.ask(*program.choice(queries))
    other = f"{{ x in Z^{writer.size} : {t} mod 3 == 0 }}"
    program.ask(f"count({name} \\ {other})", sum(g(x) % 3 != 0 for x in points))


def any_condition(program):
    """Conditions that are not linear, in the head of a set and in loops."""
    program.method, size = program.choice(METHODS), program.randint(1, 5)
    program.lines += map(Line, FUNCTIONS.splitlines())
    writer = _Writer(program, size, is_linear=False)
    parts = [writer.condition(program.randint(0, 2)) for _ in range(program.choice((1, 1, 2, 3)))]
    _ask_about(program, *_box(program, size, 400), parts, writer)


def short_coordinates(program):
    """Linear conditions, for which cells are a method too."""
    program.method, size = program.choice((*METHODS, "cells")), program.randint(2, 4)
    size += 3 * (program.method in ("diagram", "search"))
    writer = _Writer(program, size, is_linear=True)
    parts = [writer.condition(program.choice((0, 0, 1))) for _ in range(program.randint(1, 3))]
    _ask_about(program, *_box(program, size, 1500), parts, writer)


def many_cases(program):
    """A long sum of absolute values and choices, on a box or on all of Z."""
    program.method, size = program.choice(METHODS), program.choice((1, 2, 6))
    writer = _Writer(program, size, is_linear=True)
    if size == 1 and program.chance(0.5):
        scale, places = program.choice((1, 10**20)), [program.randint(-30, 30) for _ in range(program.randint(7, 12))]
        total = " + ".join(f"abs(x - {scale} * {place})" for place in places)
        least = min(sum(abs(x - place) for place in places) for x in places)
        program.ask(f"min({total} for x in Z)", scale * least)
        inside = [x for x in range(-99, 100) if sum(abs(x - place) for place in places) <= least + 20]
        program.ask(f"max({{ x : {total} <= {scale * (least + 20)} }}) >= {scale * inside[-1]}", True)
        program.ask(f"count({{ x : {total} == {scale * least - 1} }})", 0)
        return
    summands = [writer.term(1) for _ in range(program.randint(8, 16))]
    box, points = _box(program, size, 400)
    level = sum(f(points[len(points) // 2]) for _, f in summands)
    relation, holds = program.choice((("==", Fraction.__eq__), ("<=", Fraction.__le__), ("!=", lambda a, b: a != b)))
    text = f"{' + '.join(text for text, _ in summands)} {relation} {written(level)}"
    _ask_about(program, box, points, [(text, lambda x: holds(Fraction(sum(f(x) for _, f in summands)), level))], writer)


def digits(program):
    """Conditions on the digits of one long coordinate."""
    program.method, base, factor = (
        program.choice(METHODS[:4]),
        program.choice((2, 3, 10)),
        program.choice((1, 1, 3, -7)),
    )
    low, high, length = program.randint(-40, 40), program.randint(100, 1500), program.randint(4, 8)

    def total(n):
        return sum(n // base**i % base for i in range(length))

    level, modulus = total(factor * program.randint(low, high)), program.randint(1, 3)
    text = f"sum(floor({factor} * n / {base}^i) mod {base} for i in 0..{length - 1}) >= {level}, n mod {modulus} == 0"
    name = program.define(f"{{ n in {low}..{high} : {text} }}")
    points = [(n,) for n in range(low, high + 1) if total(factor * n) >= level and n % modulus == 0]
    program.ask(f"count({name})", len(points))
    program.ask(f"sum(n^2 for n in {name})", sum(n * n for (n,) in points))
    if points:
        index = program.randrange(len(points))
        program.ask(f"[nth({name}, {index + 1}), max({name})]", [points[index], points[-1]])


SHARES = {any_condition: 3, short_coordinates: 2, many_cases: 1, digits: 1}
