"""Curved regions. Each curve passes through a lattice point, so that boundary points are met."""

from fractions import Fraction
from itertools import product
from math import gcd, isqrt

from ..program import ERROR, written

METHODS = ("curves", "curves", "curves", "auto", "lowering")
NAMES = "xyz"


class _Writer:
    """Terms and conditions, each as its text and as a Python function of a point."""

    def __init__(self, program, size):
        self.program, self.size = program, size

    def linear(self, most=3):
        row = [self.program.randint(-most, most) for _ in range(self.size)]
        shift = self.program.randint(-5, 5)
        text = " + ".join(f"({factor}) * {name}" for factor, name in zip(row, NAMES, strict=False))
        return f"({text} + ({shift}))", lambda p: shift + sum(a * x for a, x in zip(row, p, strict=True))

    def quadric(self):
        """Definite, indefinite, with rational asymptotes, a parabola, or a pair of lines."""
        (a, f), (b, g), (c, h), k = self.linear(), self.linear(), self.linear(), self.program.randint(1, 7)
        return self.program.choice(
            [
                (f"{a}^2 + {k} * {b}^2", lambda p: f(p) ** 2 + k * g(p) ** 2),
                (f"{a}^2 - {k} * {b}^2", lambda p: f(p) ** 2 - k * g(p) ** 2),
                (f"{a} * {b}", lambda p: f(p) * g(p)),
                (f"{a} * {b} + {c}", lambda p: f(p) * g(p) + h(p)),
                (f"{a}^2 + {b}", lambda p: f(p) ** 2 + g(p)),
                (f"{a}^2", lambda p: f(p) ** 2),
            ]
        )

    def term(self):
        (q, f), (a, g), (b, h), m = self.quadric(), self.linear(), self.linear(1), self.program.randint(2, 5)
        others = [
            (a, g),
            (f"{a} mod {m}", lambda p: g(p) % m),
            (f"({q}) mod {m}", lambda p: f(p) % m),
            (f"floor(({q}) / {m})", lambda p: f(p) // m),
            (f"abs({q}) + max({a}, {b})", lambda p: abs(f(p)) + max(g(p), h(p))),
            (f"({q}) * {b}", lambda p: f(p) * h(p)),
            (f"isqrt(abs({a}) + {m})", lambda p: isqrt(abs(g(p)) + m)),
            (f"floor(100 / ({b}^2 + 1))", lambda p: 100 // (h(p) ** 2 + 1)),
            (f"{a} / (2 * {b} + 1)", lambda p: Fraction(g(p), 2 * h(p) + 1)),
            (f"gcd({a}, {b})", lambda p: gcd(g(p), h(p))),
        ]
        return (q, f) if self.program.chance(0.55) else self.program.choice(others)

    def condition(self, depth):
        program = self.program
        if depth and program.chance(0.5):
            (s, f), (t, g) = self.condition(depth - 1), self.condition(depth - 1)
            if program.chance(0.5):
                return f"({s} or {t})", lambda p: f(p) or g(p)
            return f"({s} and not {t})", lambda p: f(p) and not g(p)
        if self.size > 1 and program.chance(0.1):
            return f"(gcd({', '.join(NAMES[: self.size])}) == 1)", lambda p: gcd(*p) == 1
        text, f = self.term()
        level = f(program.point(self.size, 5))
        relation, signs = program.choice([("<=", (-1, 0)), ("<", (-1,)), (">=", (0, 1)), ("==", (0,)), ("!=", (-1, 1))])
        return f"({text} {relation} {written(level)})", lambda p: (f(p) > level) - (f(p) < level) in signs


def curved_regions(program):
    """A ball that no box gives away, cut by further curves."""
    program.method, size = program.choice(METHODS), program.choice((1, 2, 2, 2, 3))
    writer, radius = _Writer(program, size), program.randint(2, (60, 14, 5)[size - 1])
    text, holds = writer.condition(program.randint(0, 2 - size // 3))
    head = f"({', '.join(NAMES[:size])})" if size > 1 else "x"
    ball = " + ".join(f"{name}^2" for name in NAMES[:size])
    name = program.define(f"{{ {head} : {ball} <= {radius**2}, {text} }}")
    box = product(range(-radius, radius + 1), repeat=size)
    points = [point for point in box if sum(x * x for x in point) <= radius**2 and holds(point)]
    (term, f), index = writer.quadric(), program.randint(1, len(points) + 1)
    program.ask(f"count({name})", len(points))
    queries = [
        (f"sum({term} for {head} in {name})", sum(map(f, points))),
        (f"min({term} for {head} in {name})", min(map(f, points), default=ERROR)),
        (f"argmax({term} for {head} in {name})", max(points, key=f, default=ERROR)),
        (f"max({name})", max(points, default=ERROR)),
        (f"nth({name}, {index})", points[index - 1] if index <= len(points) else ERROR),
    ]
    for query in program.sample(queries, 2):
        program.ask(*query)


def far_conics(program):
    """A few columns of a plane region whose numbers are long, so that only walks and roots can count it."""
    program.method, writer = "curves", _Writer(program, 2)
    (text, f), far = writer.quadric(), program.edge or 10 ** program.randint(6, 14)
    x0, y0, width = program.randint(-far, far), program.randint(-far, far), program.randint(1, 300)
    level, total = f((x0, y0)), 0
    for x in range(x0, x0 + width + 1):
        at = [f((x, y)) for y in (0, 1, -1)]
        a, b, c = (at[1] + at[2]) // 2 - at[0], (at[1] - at[2]) // 2, at[0] - level
        roots = (
            [(s * isqrt(max(b * b - 4 * a * c, 0)) - b) // (2 * a) for s in (1, -1)] if a else [-c // b] if b else []
        )
        ends = sorted({-2 * far, 2 * far + 1, *(r + k for r in roots for k in range(-2, 4) if abs(r + k) <= 2 * far)})
        total += sum(high - low for low, high in zip(ends, ends[1:], strict=False) if f((x, low)) <= level)
    region = f"{{ (x, y) in ({x0}..{x0 + width}) * (-{2 * far}..{2 * far}) : {text} < {level} or {text} == {level} }}"
    program.ask(f"count({region})", total)
    program.ask(f"count({region.replace('==', '<=')} | {{ (x, y) : x^2 + y^2 < 0 }})", total)


def conic_equations(program):
    """An equation of degree 2 without a box. Its solutions near the origin are known by trial."""
    program.method, writer = "curves", _Writer(program, 2)
    text, f = writer.quadric()
    level = f(program.point(2, 6)) + program.chance(0.2)
    name = program.define(f"{{ (x, y) : {text} == {level} }}")
    near = [point for point in product(range(-25, 26), repeat=2) if f(point) == level]
    far = f"{name} & (-10^30..10^30)^2"
    program.ask(f"count({far}) - count({far} \\ (-25..25)^2)", len(near))
    if near:
        program.ask(f"is_empty({name})", False)


SHARES = {curved_regions: 3, far_conics: 1, conic_equations: 1}
