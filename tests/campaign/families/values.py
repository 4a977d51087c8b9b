"""Programs about numbers, lists and functions, against Python's arithmetic."""

import math
from fractions import Fraction
from itertools import product

from lps.linear import dot

from .. import conditions
from ..conditions import ATOM, OPEN, OR, POWER, PRODUCT, SIGNED, SUM, Formula, operand
from ..program import ERROR, Line

_OPERATORS = {
    "+": (SUM, lambda a, b: a + b),
    "-": (SUM, lambda a, b: a - b),
    "*": (PRODUCT, lambda a, b: a * b),
    "/": (PRODUCT, lambda a, b: a / b),
}


def _number(program, names, depth):
    """An expression with a rational value, which may divide by zero."""
    kind = program.randrange(2, 12) if depth else program.randrange(2)
    if kind == 0 and names:
        name = program.choice(names)
        return Formula(name, ATOM, lambda v: Fraction(v[name]))
    if kind < 2:
        text = program.choice(("0.25", "1e3", "1_000", *[str(program.number(0, 9))] * 6))
        return Formula(text, ATOM, lambda v: Fraction(text))
    a, b = _number(program, names, depth - 1), _number(program, names, program.randrange(depth))
    if kind < 7:
        sign = program.choice(list(_OPERATORS))
        level, rule = _OPERATORS[sign]
        return Formula(f"{operand(a, level)} {sign} {operand(b, level + 1)}", level, lambda v: rule(a.at(v), b.at(v)))
    if kind == 7:
        n = program.randint(-2, 3)
        return Formula(f"-{operand(a, ATOM)}^{n}", SIGNED, lambda v: -(a.at(v) ** n))
    if kind == 8:
        name, rule = program.choice((("floor", math.floor), ("ceil", math.ceil), ("abs", abs)))
        return Formula(f"{name}({a.text})", ATOM, lambda v: Fraction(rule(a.at(v))))
    if kind == 9:
        name, rule = program.choice((("gcd", math.gcd), ("lcm", math.lcm), ("min", min), ("max", max)))
        text = f"{name}(floor({a.text}), ceil({b.text}))"
        return Formula(text, ATOM, lambda v: Fraction(rule(math.floor(a.at(v)), math.ceil(b.at(v)))))
    if kind == 10:
        m = program.number(1, 9)
        return Formula(f"floor({a.text}) mod {m}", PRODUCT, lambda v: Fraction(math.floor(a.at(v)) % m))
    text = f"if {operand(a, SUM)} < {operand(b, SUM)} then {operand(a, OR)} else {operand(b, POWER)}"
    return Formula(text, OPEN, lambda v: min(a.at(v), b.at(v)))


def values(program):
    """Precedence, exact arithmetic, recursion, list comprehensions and matrices."""
    body, name = _number(program, ["a", "b"], program.randint(1, 4)), program.name("f")
    program.lines.append(Line(f"{name}(a, b) = {body.text}"))
    a, b = program.number(-5, 5), Fraction(program.number(-5, 5), program.randint(1, 3))
    try:
        expected = [body.at({"a": a, "b": b}), *(body.at({"a": i, "b": a}) for i in range(3))]
    except ZeroDivisionError:
        expected = ERROR
    program.ask(f"concat([{name}({a}, {b})], [{name}(i, {a}) for i in 0..2])", expected)
    step, name, steps = conditions.term(program, ["n", "last"], 2), program.name("r"), program.randint(0, 6)
    program.lines.append(Line(f"{name}_step(n, last) = {step.text}"))
    program.lines.append(Line(f"{name}(n) = if n == 0 then {a} else {name}_step(n, {name}(n - 1))"))
    for n in range(1, steps + 1):
        a = step.at({"n": n, "last": a})
    program.ask(f"{name}({steps})", a)
    matrix, vector = [list(program.point(3, 5, 0.3)) for _ in range(2)], program.point(3, 5, 0.3)
    name = program.define(matrix, "A")
    program.ask(f"[({name} * {vector})[2], transpose({name})[3, 1]]", [dot(matrix[1], vector), matrix[0][2]])


def tables(program):
    """Matrices of unknowns, with constraints that `all` and `sum` build."""
    height, width, cap = 2, program.randint(2, 3), program.randint(1, 3)
    rows, columns = [program.randint(0, 3) for _ in range(height)], [program.randint(1, 4) for _ in range(width)]
    lines = [[line for line in product(range(cap + 1), repeat=width) if sum(line) == total] for total in rows]
    found = [
        sum(table, ())
        for table in product(*lines)
        if all(sum(column) <= most for column, most in zip(zip(*table, strict=True), columns, strict=True))
    ]
    r, c = program.define(rows, "r"), program.define(columns, "c")
    name = program.define(
        f"{{ x in N^({height}, {width}) : x <= {cap},\n"
        f"  all(sum(x[i, j] for j in 1..{width}) == {r}[i] for i in 1..{height}),\n"
        f"  all(sum(x[i, j] for i in 1..{height}) <= {c}[j] for j in 1..{width}) }}"
    )
    program.ask(f"count({name})", len(found))
    program.ask(f"sum(x[1, 2] * x[2, 1] for x in {name})", sum(x[1] * x[width] for x in found))
    program.ask(f"{{ (x[1, 1], x[2, 2]) for x in {name} }}", {(x[0], x[width + 1]) for x in found})


SHARES = {values: 2, tables: 0.5}
