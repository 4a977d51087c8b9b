"""Programs that derive a formula with a parameter in a coefficient.

Each is compared with brute force at small values, and with the numeric answer around its threshold and near 10^30.
"""

import math
from itertools import product
from typing import NamedTuple

from ..program import Line, written

_SMALL = range(1, 5)


class Family(NamedTuple):
    """An expression in t, and its value by brute force."""

    text: str
    at: object


class Polynomial(NamedTuple):
    coefficients: tuple  # from the constant up

    def __str__(self):
        parts = [f"{c}{['', ' * t', f' * t^{n}'][min(n, 2)]}" for n, c in enumerate(self.coefficients) if c]
        return f"({' + '.join(parts[::-1]) or 0})"

    def __call__(self, t):
        return sum(c * t**n for n, c in enumerate(self.coefficients))


def _polynomial(program, degree, low=-3, top=2):
    return Polynomial((*[program.randint(low, 3) for _ in range(degree)], program.randint(1, top)))


def _signed(program, degrees):
    sign, polynomial = program.choice((1, -1)), _polynomial(program, program.choice(degrees))
    return Polynomial(tuple(sign * c for c in polynomial.coefficients))


def _number(program, depth=2):
    a, b = _signed(program, (1, 2, 3)), _polynomial(program, program.choice((1, 1, 2)), 0, 3)
    first = _number(program, depth - 1) if depth > 1 and program.chance(0.4) else Family(str(a), a)
    text, operation = program.choice(
        [
            ("floor({} / {})", lambda x, y: x // y),
            ("ceil({} / {})", lambda x, y: -(-x // y)),
            ("({} mod {})", lambda x, y: x % y),
            ("gcd({}, {})", math.gcd),
            ("min({}, t * {})", None),
        ]
    )
    at = (lambda t: operation(first.at(t), b(t))) if operation else lambda t: min(first.at(t), t * b(t))
    return Family(text.format(first.text, b), at)


def _semigroup(program):
    degrees = program.choice([(1, 1), (1, 2), (1, 1, 1), (1, 2, 2), (2, 2, 2), (1, 1, 1, 1), (1,) * 5, (2, 2, 2, 2)])
    generators = [_polynomial(program, degree, 0, 1 + (sum(degrees) < 5)) for degree in degrees]
    if degrees == (2, 2, 2, 2):
        generators = [Polynomial((program.randint(0, 2), program.randint(0, 2), 1)) for _ in degrees]
    name = program.choice(("frobenius", "genus"))

    def at(t):
        numbers = [generator(t) for generator in generators]
        if math.gcd(*numbers) > 1:
            return math.inf
        members = {0}
        for x in range(limit := min(numbers) * max(numbers)):
            members.update([x + number for number in numbers] if x in members else ())
        gaps = set(range(limit)) - members
        return len(gaps) if name == "genus" else max(gaps, default=-1)

    return Family(f"{name}({', '.join(map(str, generators))})", at)


def _form(program, names, degrees):
    """The text of an affine form, and its value at t and a point."""
    factors = [_signed(program, degrees) for _ in names]
    text = " + ".join(f"{factor} * {name}" for factor, name in zip(factors, names, strict=True))
    return text, lambda t, point: sum(factor(t) * x for factor, x in zip(factors, point, strict=True))


def _test(program, names):
    (text, at), bound = _form(program, names, (0, 0, 1)), _signed(program, (1, 2))
    if program.chance(0.15):
        return f"({text}) mod (t + 1) <= 1", lambda t, point: at(t, point) % (t + 1) <= 1
    if program.chance(0.15):
        return f"{text} == {bound}", lambda t, point: at(t, point) == bound(t)
    return f"{text} <= {bound}", lambda t, point: at(t, point) <= bound(t)


def _polytope(program):
    names = ["x", "y"][: program.choice((1, 2, 2))]
    side, (first, holds), (second, also) = _polynomial(program, 1, 0), _test(program, names), _test(program, names)
    condition, test = program.choice(
        [
            (first, holds),
            (f"{first} and {second}", lambda t, p: holds(t, p) and also(t, p)),
            (f"{first} or {second}", lambda t, p: holds(t, p) or also(t, p)),
            (f"{first} and not {second}", lambda t, p: holds(t, p) and not also(t, p)),
        ]
    )
    clauses = f"for {written(tuple(names))} in (-t..{side})^{len(names)} if x == -t or ({condition})"
    text, value = _form(program, names, (0, 0, 1))

    def values(t):
        box = product(range(-t, side(t) + 1), repeat=len(names))
        return [value(t, point) for point in box if point[0] == -t or test(t, point)]

    return program.choice(
        [
            Family(f"count({{ {written(tuple(names))} {clauses} }})", lambda t: len(values(t))),
            Family(f"sum(({text})^2 {clauses})", lambda t: sum(v * v for v in values(t))),
            Family(f"max({text} {clauses})", lambda t: max(values(t))),
        ]
    )


def _image(program):
    sides = [_polynomial(program, 1, 0, 1) for _ in range(2)]
    text, value = _form(program, ["x", "y"], (0, 1, 1))
    return Family(
        f"count({{ {text} for x in 0..{sides[0]} for y in 0..{sides[1]} }})",
        lambda t: len({value(t, point) for point in product(*[range(side(t) + 1) for side in sides])}),
    )


def _hull(program):
    corners = [(_signed(program, (0, 1)), _signed(program, (0, 0, 1))) for _ in range(3)]

    def at(t):
        """Pick's theorem, which also holds for a flat triangle if its longest side is taken twice."""
        (a, b), (c, d), (e, f) = [(x(t), y(t)) for x, y in corners]
        border = math.gcd(a - c, b - d) + math.gcd(c - e, d - f) + math.gcd(e - a, f - b)
        return (abs((c - a) * (f - b) - (e - a) * (d - b)) + border) // 2 + 1

    return Family(f"count(hull({', '.join(f'({x}, {y})' for x, y in corners)}))", at)


def coefficient_formulas(program):
    """One parameter. The numeric answers are those of the same expression at a number."""
    family = program.choice((_number, _semigroup, _semigroup, _polytope, _polytope, _image, _hull))(program)
    program.method = "auto"  # the numeric answers near 10^30 need their best method
    program.lines.append(Line(f"numeric(t) = {family.text}"))
    formula = program.define("formula(numeric(t) for t in N + 1)", "F")
    program.ask(f"[{formula}(t) for t in 1..{_SMALL[-1]}]", list(map(family.at, _SMALL)))
    far = [10**30 + program.randrange(10**6), program.randrange(5, 15), program.randrange(15, 60)]
    if not family.text.startswith(("frobenius", "genus")) or "infinity" not in written(
        list(map(family.at, range(1, 8)))
    ):
        start = program.define(f"threshold({formula})", "start")
        far += [f"max({start} - 1, 1)", start, f"{start} + 1"]
    for t in far:
        program.ask(f"{formula}({t}) == numeric({t})", True)


def tile_formulas(program):
    """A tile size t beside a size n."""
    a, b, c = (program.randint(1, 2) for _ in range(3))
    d, slope = program.randint(-2, 2), _polynomial(program, 1, 0)
    nest = f"for (i, j) in N^2 if {c} * i < n and {a} * j <= {b} * i + {d}"

    def points(n):
        return [(i, j) for i in range(n) for j in range(2 * n + 2) if c * i < n and a * j <= b * i + d]

    def under(t, n):
        return [(x, y) for x in range(n + 3) for y in range(n + 3) if a * t * x + slope(t) * y <= n + d]

    triangle = f"for (x, y) in N^2 if {a} * t * x + {slope} * y <= n + {d}"
    text, at = program.choice(
        [
            (
                f"count({{ (floor(i / t), floor(j / t)) {nest} }})",
                lambda t, n: len({(i // t, j // t) for i, j in points(n)}),
            ),
            (f"count({{ (i mod t, floor(j / t)) {nest} }})", lambda t, n: len({(i % t, j // t) for i, j in points(n)})),
            (
                f"count({{ (i, j) {nest} and (i + j) mod t == 0 }})",
                lambda t, n: sum((i + j) % t == 0 for i, j in points(n)),
            ),
            (f"sum(j * floor(i / {slope}) {nest})", lambda t, n: sum(j * (i // slope(t)) for i, j in points(n))),
            (f"count({{ (x, y) {triangle} }})", lambda t, n: len(under(t, n))),
            (f"sum(x * y + n {triangle})", lambda t, n: sum(x * y + n for x, y in under(t, n))),
            (f"max(x for x in Z if {slope} * x <= {a} * n + {d})", lambda t, n: (a * n + d) // slope(t)),
        ]
    )
    program.lines.append(Line(f"numeric(t, n) = {text}"))
    formula = program.define("formula(numeric(t, n) for (t, n) in (N + 1) * N)", "F")
    for t, n in [(program.randint(1, top), program.randint(0, 25)) for top in (1, 2, 3, 4, 6, 9)]:
        program.ask(f"{formula}({t}, {n})", at(t, n))
    far = f"{program.randint(20, 200)}, {10**30 + program.randrange(10**6)}"
    program.ask(f"{formula}({far}) == numeric({far})", True)


SHARES = {coefficient_formulas: 2, tile_formulas: 1}
