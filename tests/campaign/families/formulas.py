"""Programs that derive a formula, and compare it with loops on a window of parameters and with counts far out."""

import math
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from .. import conditions, sets
from ..conditions import AND, ATOM, operand
from ..program import ERROR, Line, written

_RADIUS = 4  # of the window of parameters


class Function(NamedTuple):
    """An expression in some parameters, and its value at a dictionary of them."""

    parameters: list
    text: str
    at: object


class _Family(NamedTuple):
    """A finite set that moves with the parameters: the clauses of a `for`, and its points as dictionaries."""

    names: list
    clauses: str
    points: object


def _family(program, outer, dimension):
    names = [program.name("x") for _ in range(dimension)]
    ends = [[conditions.linear(program, outer, 1, 0) for _ in range(2)] for _ in names]
    semigroup = [_semigroup(program)] if program.chance(0.15) else []
    test = conditions.condition(program, [*outer, *names], program.choice((0, 0, 1)), semigroup)
    ranges = " ".join(f"for {x} in ({a.text}) - 2..({b.text}) + 2" for x, (a, b) in zip(names, ends, strict=True))

    def points(values):
        box = product(*(range(low.at(values) - 2, high.at(values) + 3) for low, high in ends))
        return [inner for point in box if test.at(inner := values | dict(zip(names, point, strict=True)))]

    return _Family(names, f"{ranges} if {operand(test, AND)}", points)


def _semigroup(program):
    generators = program.sample(range(3, 9), 2)
    has = sets.semigroup_test([(generator,) for generator in generators])
    return sets.Set(f"semigroup({written(generators)})", ATOM, 1, has, None)


def counted(program, outer):
    """The size of a moving set, or of its image."""
    family = _family(program, outer, program.choice((1, 2, 2)))
    if program.chance(0.7):
        point = written(tuple(family.names))
        return Function(outer, f"count({{ {point} {family.clauses} }})", lambda v: len(family.points(v)))
    form = conditions.linear(program, family.names, 4, 0)
    return Function(
        outer, f"count({{ {form.text} {family.clauses} }})", lambda v: len({*map(form.at, family.points(v))})
    )


def summed(program, outer):
    """The sum of a product of terms, or of a term and a count."""
    family = _family(program, outer, program.choice((1, 1, 2)))
    names = [*outer, *family.names]
    first, second = (conditions.term(program, names, program.randint(0, 1)) for _ in range(2))
    if len(names) == 2 and program.chance(0.5):
        inner = _family(program, names, 1)
        second = Function(names, f"count({{ {inner.names[0]} {inner.clauses} }})", lambda v: len(inner.points(v)))
    text = f"sum(({first.text}) * ({second.text}) / 2 {family.clauses})"
    return Function(outer, text, lambda v: Fraction(sum(first.at(w) * second.at(w) for w in family.points(v)), 2))


def optimised(program, outer):
    """An optimum, and 7 where there is nothing to optimise over."""
    family, best = _family(program, outer, program.choice((1, 1, 2))), program.choice((min, max))
    value = conditions.term(program, [*outer, *family.names], program.randint(0, 1))
    text = f"if any(true {family.clauses}) then {best.__name__}({value.text} {family.clauses}) else 7"
    return Function(outer, text, lambda v: best(map(value.at, family.points(v)), default=7))


def endless(program, outer):
    """A ray less a few of its residue classes, which is all of them for some parameters."""
    start, end, modulus = *(conditions.linear(program, outer, 2, 0) for _ in range(2)), program.randint(2, 4)
    tail = f"{{ {modulus}k + r for k in N + 1 for r in 0..{end.text} }}"

    def size(values):
        if end.at(values) < modulus - 1:
            return math.inf
        return max(modulus - start.at(values), 0)

    return Function(outer, f"count((N + ({start.text})) \\ {tail})", size)


def _gaps_beyond(program, outer):
    """A finite difference of infinite sets."""
    first, second = program.choice(((3, 5), (4, 7), (5, 6), (7, 9)))
    start, has = conditions.linear(program, outer, 2, 0), sets.semigroup_test([(first,), (second,)])
    text = f"count((N + ({start.text})) \\ {{ {first}a + {second}b for (a, b) in N^2 }})"
    return Function(outer, text, lambda v: sum(not has((x,)) for x in range(start.at(v), first * second)))


def any_function(program):
    """A function of one or two parameters."""
    program.edge = 0
    outer = ["n", "m"][: program.choice((1, 1, 2))]
    return program.choice((counted, counted, counted, summed, summed, optimised, endless))(program, outer)


def window(function):
    """The small parameters, walls and empty sets among them, each with the value there."""
    size = len(function.parameters)
    for point in product(
        range(-_RADIUS, _RADIUS + 1) if size > 1 else range(-2 * _RADIUS, 2 * _RADIUS + 1), repeat=size
    ):
        yield point, function.at(dict(zip(function.parameters, point, strict=True)))


def _defined(program, function):
    head = written(tuple(function.parameters))
    plain = program.name("f")
    program.lines.append(Line(f"{plain}({', '.join(function.parameters)}) = {function.text}"))
    return program.define(f"formula({function.text} for {head} in Z^{len(function.parameters)})", "F"), plain


def formula_values(program):
    """Counts, sums and optima as formulas: each value of a window, and the plain computation at huge parameters."""
    function = any_function(program)
    name, plain = _defined(program, function)
    points, values = zip(*window(function), strict=True)
    program.ask(f"[{name}(p) for p in {written(list(points))}]", list(values))
    for _ in range(2):
        point = ", ".join(str(program.randint(-3, 3) * 10**20 + program.randint(-9, 9)) for _ in function.parameters)
        program.ask(f"{name}({point}) == {plain}({point})", True)


def formula_identities(program):
    """Equality, series, growth and long sums of a formula in one parameter."""
    program.edge = 0
    function = program.choice((counted, counted, summed, optimised, _gaps_beyond))(program, ["n"])
    name, _ = _defined(program, function)
    test = conditions.comparison(program, ["n"], 0).text
    parts = f"(if {test} then {name}(n) else 0) + (if {test} then 0 else {function.text})"
    program.ask(f"{name} == formula({parts} for n in Z)", True)
    far = program.randint(-(10**12), 10**12)
    program.ask(f"{name} == formula({parts} + (if n == {far} then 1 else 0) for n in Z)", False)
    values = [function.at({"n": n}) for n in range(8)]
    program.ask(f"[coefficient(gf(formula({name}(n) for n in N)), k) for k in 0..7]", values)
    partial = program.define(f"formula(sum({name}(n) for n in 0..k) for k in N)", "G")
    program.ask(f"{partial}(7)", sum(values))
    program.ask(f"{partial}(-1)", ERROR)
    program.ask(f"sum({function.text} for n in 0..10^15) - {partial}(10^15 - 1) == {name}(10^15)", True)
    degree, period = program.define(f"degree({name})", "d"), program.define(f"period({name})", "q")
    difference = f"sum((-1)^j * binomial({degree} + 1, j) * {name}(10^9 + r + j * {period}) for j in 0..{degree} + 1)"
    program.ask(f"all({difference} == 0 for r in 0..5)", True)


SHARES = {formula_values: 3, formula_identities: 1}
