"""Programs that force each rival of the cones on a count that suits it, and that round and divide formulas."""

import math
from fractions import Fraction
from itertools import combinations, product

from ..program import ERROR, Line, written

_FAR = (41, 10**9 + 7)  # parameters beyond all values that an interpolation sees
_FUNCTIONS = {"count": len, "distinct": lambda *items: len(set(items)) == len(items)}


class _Set:
    """The x of a box that meet some conditions. Each bound and condition is text that Python reads too."""

    def __init__(self, size, low, high):
        self.names, self.ends, self.conditions = [f"x{k}" for k in range(size)], [(low, high)] * size, []

    def clauses(self):
        ranges = " ".join(f"for {x} in ({low})..({high})" for x, (low, high) in zip(self.names, self.ends, strict=True))
        return ranges + "".join(f" if {condition}" for condition in self.conditions)

    def total(self, weight, t):
        text = " and ".join(f"({condition})" for condition in self.conditions) or "True"
        test = compile(text.replace(" mod ", " % "), "", "eval")
        box = product(*(range(eval(low, {"t": t}), eval(high, {"t": t}) + 1) for low, high in self.ends))
        points = ({"t": t, **_FUNCTIONS, **dict(zip(self.names, point, strict=True))} for point in box)
        return sum(eval(weight, point) for point in points if eval(test, point))


def _form(program, names, size):
    return " + ".join(f"({program.randint(-size, size) or 1})*{name}" for name in names)


def _colourings(program):
    points = _Set(program.randint(2, 4), str(program.randint(-1, 1)), program.choice(("t", "t - 1", "3 - t")))
    pairs = list(combinations(points.names, 2))
    points.conditions = [f"{a} != {b}" for a, b in program.sample(pairs, program.randint(1, len(pairs)))]
    return points


def _numerator(program):
    points = _Set(program.randint(2, 5), "0", "2")
    points.ends = [(program.choice(("0", "1", "-1")), program.choice(("2", "2", "t", "4 - t"))) for _ in points.names]
    relation = program.choice(("==", "<=", ">="))
    points.conditions = [f"{_form(program, points.names, 3)} {relation} {program.randint(-2, 2)}*t + 1"]
    return points


def _series(program):
    shift, margin = program.randint(-2, 2), program.randint(0, 1)
    points = _Set(program.randint(1, 3), str(margin), f"t + {shift}")
    for _ in range(program.randint(0, 2)):
        relation = program.choice(("<=", "<=", "==", *("<",) * (shift == margin == 0)))
        moved = [f"({name} - {margin})" for name in points.names]
        points.conditions.append(
            f"{_form(program, moved, 3)} {relation} {program.randint(-1, 2)}*(t + {shift - margin})"
        )
    return points


def _intersections(program):
    points = _Set(program.randint(2, 3), "0", "t")
    for _ in range(program.randint(1, 4)):
        first, second = (_form(program, program.sample(points.names, program.randint(1, 2)), 2) for _ in range(2))
        level = f"{program.randint(0, 1)}*t + {program.randint(-1, 1)}"
        points.conditions.append(f"abs({first}) != abs({second})" if program.chance(0.15) else f"{first} != {level}")
    points.conditions += [f"{_form(program, points.names, 2)} {program.choice(('<=', '=='))} t"] * program.chance(0.4)
    return points


def _interpolation(program):
    if program.chance(0.2):
        return _series(program)
    points = _Set(program.randint(2, 3), str(program.randint(-1, 1)), f"t + {program.randint(-1, 1)}")

    def comparison():
        a, b = program.sample(points.names, 2)
        level = f"{program.choice((0, 0, 1))}*t + {program.randint(-2, 2)}"
        return f"{a} {program.choice('--+')} {b} {program.choice(('<=', '>', '!=', '=='))} {level}"

    def by_signs_and_remainders():
        a, b = program.sample(points.names, 2)
        every, modulus = ", ".join(points.names), program.randint(2, 3)
        return program.choice(
            [
                f"({_form(program, [a, b, 't'], 2)}) mod {modulus} {program.choice(('==', '!=', '<'))} 1",
                f"({a} mod 2) + ({b} mod {modulus}) == 1 or {comparison()}",
                f"count({{{every}, {program.choice(('t', '1', a + ' + 1'))}}}) == {program.randint(2, 3)}",
                f"not distinct({every}, {program.choice(('t', '0'))})",
                f"max({every}) - min({a}, {b}) {program.choice(('==', '>'))} {program.randint(0, 2)}",
            ]
        )

    if program.chance(0.4):
        points.conditions = [by_signs_and_remainders() for _ in range(program.randint(1, 2))]
    elif program.chance(0.3):
        points.conditions = [f"{_form(program, points.names, 3)} <= t + {program.randint(-4, 4)}"]
    else:
        points.conditions = [" or ".join(comparison() for _ in range(program.randint(1, 2))) for _ in range(2)]
    return points


def _factors(program):
    points = _Set(4, "0", program.choice(("t", "t - 1")))
    points.conditions = ["x0 != x1 + 1 or x0 == 2", f"{_form(program, ['x2', 'x3'], 2)} <= t"][: program.randint(0, 2)]
    return points


def _convolution(program):
    points = _Set(4, "-2", str(program.randint(0, 2)))
    parts = [
        f"({program.choice((1, 1, 2, -1))})*max({x}, {program.randint(-3, -1)}*{x} - 1, {program.randint(0, 1)})"
        for x in points.names
    ]
    relation = program.choice(("==", "<=", ">"))
    points.conditions = [f"{' + '.join(parts)} {relation} {program.choice((1, 2, -1))}*t + {program.randint(0, 4)}"]
    return points


METHODS = {
    make.__name__[1:]: make
    for make in (_colourings, _numerator, _series, _intersections, _interpolation, _factors, _convolution)
}


def cheap_count(program, method):
    """A set that suits a method, and what is summed over it."""
    points = METHODS[method](program)
    a, b = points.names[0], points.names[-1]
    weights = (f"{a}*{b} + t", f"max({a}, {b} - 1)", f"({a} + {b} + 1)*({a} - t)")
    is_weighted = method in ("interpolation", "factors") and program.chance(0.5)
    return points, program.choice(weights[:: 1 + (method == "factors")]) if is_weighted else "1"


def cheap_formulas(program):
    """Each value of a window by loops, and far values by the plain sum."""
    program.edge, program.method = 0, program.choice(list(METHODS))
    points, weight = cheap_count(program, program.method)
    program.lines.append(Line(f"f(t) = sum({weight} {points.clauses()})"))
    name, window = program.define(f"formula(sum({weight} {points.clauses()}) for t in Z)", "F"), list(range(-3, 7))
    program.ask(f"[{name}(t) for t in {written(window)}]", [points.total(weight, t) for t in window])
    for t in (*_FAR, *[-t for t in _FAR]):
        program.ask(f"{name}({t}) == f({t})", True)


def far_values(program):
    """One long coordinate and two short ones, under conditions whose constants lie near multiples of one number."""
    program.edge, program.method, unit = 0, "far", program.randint(930, 1100)

    def comparison():
        level = program.randint(-1, 3) * unit + program.randint(-4, 4)
        side = program.choice([_form(program, ["x0", "x1", "x2"], 3), "abs(2*x0 - 3*x1)", "max(x0, x1) + x0 - x2"])
        return program.choice([f"{side} {program.choice(('<=', '>', '!=', '=='))} {level}", "(x0 + x1) mod 3 > 0"])

    points = _Set(3, "0", "2")
    points.ends[0] = ("0", str(unit))
    points.conditions = [" or ".join(comparison() for _ in range(program.randint(1, 2))) for _ in range(2)]
    conditions = " and ".join(f"({condition})" for condition in points.conditions)
    program.ask(f"count({{ (x0, x1, x2) in (0..{unit}) * (0..2)^2 : {conditions} }})", points.total("1", 0))
    weight = program.choice(("x0*x1 - x2", f"max(x0, {unit // 2})"))
    program.ask(f"sum({weight} {points.clauses()})", points.total(weight, 0))


def _nearest(value):
    return math.floor(abs(value) + Fraction(1, 2)) * (1 if value > 0 else -1)


def rounded_term(program, names):
    """The text of a term with a rounded polynomial or a periodic list, and its value at a dictionary of the names."""
    n, m = names[0], names[-1]
    text = " + ".join(f"({program.randint(-4, 4)})*{part}" for part in (f"{n}*{m}", f"{n}*{n}*{n}", n, "1", f"{m}*{m}"))
    divisor, kind = program.randint(2, 12 if len(names) == 1 else 3), program.randint(0, 4)
    if kind == 4:
        entries = [program.randint(-3, 3) for _ in range(divisor)]
        return f"{written(entries)}[({n} + 1) mod {divisor} + 1]*{m}", lambda v: entries[(v[n] + 1) % divisor] * v[m]
    if kind == 3:
        return f"(({text}) mod {divisor})", lambda v: eval(text, dict(v)) % divisor
    word, rounding = (("floor", math.floor), ("ceil", math.ceil), ("round", _nearest))[
        kind if len(names) == 1 else kind % 2
    ]
    return f"{word}(({text})/{divisor})", lambda v: rounding(Fraction(eval(text, dict(v)), divisor))


def rounded_formulas(program):
    """Floors of polynomials: their values, their sums, conditions on them, and their quotients."""
    program.edge = 0
    (first, above), (second, below) = (rounded_term(program, ["n"]) for _ in range(2))
    window = list(range(-7, 9))
    name = program.define(f"formula({first} for n in Z)", "F")
    program.ask(f"[{name}(n) for n in {written(window)}]", [above({"n": n}) for n in window])
    program.ask(f"formula(sum({first} for n in -7..k) for k in Z)(8)", sum(above({"n": n}) for n in window))
    program.ask(f"{name} == formula({name}(n) + (if n == 10^9 then 1 else 0) for n in Z)", False)
    modulus, rest = program.randint(2, 7), program.randint(0, 1)
    squares = f"formula(count({{ x in 0..k : (x^2 + x*k) mod {modulus} == {rest} }}) for k in N)(20)"
    program.ask(squares, sum((x * x + 20 * x) % modulus == rest for x in range(21)))
    ratio = program.define(f"formula({first} / (n - 2 + {second}) for n in Z)", "R")
    for n in (-3, 0, 2, 10**12):
        divisor = n - 2 + below({"n": n})
        program.ask(f"{ratio}({n})", Fraction(above({"n": n}), divisor) if divisor else ERROR)


SHARES = {far_values: 1, cheap_formulas: 2, rounded_formulas: 1}
