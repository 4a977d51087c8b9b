"""Random terms and Presburger conditions, each with a function that evaluates it at given values of its variables.

Brackets are written only where the precedence needs them, so the parser is tested too.
"""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from .program import written

OPEN, OR, AND, NOT, RELATION, UNION, INTERSECTION, RANGE, SUM, PRODUCT, SIGNED, POWER, ATOM = range(13)
RELATIONS = {"<=": operator.le, "<": operator.lt, ">=": operator.ge, ">": operator.gt}
RELATIONS |= {"==": operator.eq, "!=": operator.ne}


class Formula(NamedTuple):
    text: str
    level: int
    at: Callable  # from a dictionary of the variables' values


def operand(expression, level):
    """The text of an expression where one that binds at least so tightly is needed."""
    return expression.text if expression.level >= level else f"({expression.text})"


def linear(program, names, size=3, edgy=0.25):
    """An affine form that mentions at least one of the variables."""
    weights = {name: weight for name in names if (weight := program.number(-size, size, edgy))} or {names[-1]: 1}
    constant = program.number(-4, 4, edgy) if program.chance(0.5) else 0
    star = program.choice(("", "", " * "))
    parts = [(w < 0, name if abs(w) == 1 else f"{abs(w)}{star}{name}") for name, w in weights.items()]
    parts += [(constant < 0, str(abs(constant)))] if constant else []
    text = "".join(f" {program.spelled('-') if is_negative else '+'} {part}" for is_negative, part in parts)
    text = ("-" if parts[0][0] else "") + text[3:]
    pairs = list(weights.items())
    return Formula(text, ATOM if text in names else SUM, lambda v: sum([w * v[name] for name, w in pairs], constant))


def term(program, names, depth=1):
    """An integer-valued term."""
    kind = program.randrange(14) if depth else 13
    first = term(program, names, depth - 1) if kind < 6 else linear(program, names)
    divisor = program.number(2, 5, 0.25)
    if kind < 2:
        text = f"{operand(first, ATOM)} {program.spelled('mod')} {divisor}"
        return Formula(text, PRODUCT, lambda v: first.at(v) % divisor)
    if kind == 2:
        name, sign = program.choice((("floor", 1), ("ceil", -1)))
        text = f"{name}({operand(first, PRODUCT)} / {divisor})"
        return Formula(text, ATOM, lambda v: sign * (sign * first.at(v) // divisor))
    if kind == 3:
        return Formula(f"abs({first.text})", ATOM, lambda v: abs(first.at(v)))
    if kind > 6:
        return first
    second = term(program, names, depth - 1)
    if kind == 4:
        pick = program.choice((min, max))
        return Formula(f"{pick.__name__}({first.text}, {second.text})", ATOM, lambda v: pick(first.at(v), second.at(v)))
    if kind == 5:
        test = comparison(program, names, 0)
        text = f"if {test.text} then {operand(first, OR)} else {operand(second, OR)}"
        return Formula(text, OPEN, lambda v: first.at(v) if test.at(v) else second.at(v))
    text = f"{operand(first, SUM)} - {operand(second, PRODUCT)}"
    return Formula(text, SUM, lambda v: first.at(v) - second.at(v))


def comparison(program, names, depth=1):
    """A term against a number or another term, a chain, or points against points."""
    left, kind = term(program, names, depth), program.randrange(10)
    sign = program.choice(("<=", "<=", "<", ">=", ">=", ">", "==", "!="))
    holds, relation = RELATIONS[sign], program.spelled(sign)
    sample = left.at({name: program.randint(-2, 2) for name in names})  # a bound that cuts, however large the term
    if kind == 0:
        high = sample + program.number(0, 6)
        text = f"{sample} <= {operand(left, UNION)} < {high}"
        return Formula(text, RELATION, lambda v: sample <= left.at(v) < high)
    if kind == 1:
        scale, bound = Fraction(program.randint(1, 4), program.randint(2, 4)), Fraction(sample, 2)
        text = f"{scale} * {operand(left, ATOM)} {relation} {bound}"
        return Formula(text, RELATION, lambda v: holds(scale * left.at(v), bound))
    if kind > 4:
        return Formula(f"{operand(left, UNION)} {relation} {sample}", RELATION, lambda v: holds(left.at(v), sample))
    right = term(program, names, 0)
    if kind == 2:
        combine = any if sign == "!=" else all
        text = f"({operand(left, OR)}, {right.text}) {relation} {written((sample, 0))}"
        return Formula(text, RELATION, lambda v: combine((holds(left.at(v), sample), holds(right.at(v), 0))))
    return Formula(
        f"{operand(left, UNION)} {relation} {right.text}", RELATION, lambda v: holds(left.at(v), right.at(v))
    )


def condition(program, names, depth, sets=()):
    """A condition. It may ask about any of `sets`, and quantify over those of them that are small."""
    kind = program.randrange(12) if depth else program.choice((8, 9, 9, 9, 9))
    if kind < 4:
        word, level = program.choice((("and", AND), ("or", OR)))
        a, b = condition(program, names, depth - 1, sets), condition(program, names, depth - 1, sets)
        text = f"{operand(a, level)} {program.spelled(word)} {operand(b, level)}"
        return Formula(text, level, (lambda v: a.at(v) and b.at(v)) if word == "and" else lambda v: a.at(v) or b.at(v))
    if kind == 4:
        inner = condition(program, names, depth - 1, sets)
        return Formula(f"{program.spelled('not')} {operand(inner, NOT)}", NOT, lambda v: not inner.at(v))
    if kind < 7:
        return _quantified(program, names, depth, sets)
    if kind == 7:
        return _solvable(program, names)
    if kind == 8 and sets:
        target, word = program.choice(sets), program.choice(("in", "in", "not in"))
        forms = [linear(program, names, 1, 0) for _ in range(target.dimension)]
        text = f"{written(tuple(form.text for form in forms))} {program.spelled(word)} {operand(target, UNION)}"
        return Formula(text, RELATION, lambda v: target.has(tuple([form.at(v) for form in forms])) == (word == "in"))
    return comparison(program, names)


def _quantified(program, names, depth, sets):
    small = [each for each in sets if each.points is not None and len(each.points) <= 8 and each.dimension <= 2]
    if small and program.chance(0.5):
        domain = program.choice(small)
        over, points = operand(domain, UNION), sorted(domain.points)
        bound = [program.name("u") for _ in range(domain.dimension)]
    else:
        low, high = program.randint(-2, 0), program.randint(0, 3)
        over, points, bound = f"{low}..{high}", [(n,) for n in range(low, high + 1)], [program.name("u")]
    body = condition(program, [*names, *bound], depth - 1, sets)
    word, combine = program.choice((("exists", any), ("exists", any), ("forall", all)))

    def at(v):
        return combine(body.at(v | dict(zip(bound, point, strict=True))) for point in points)

    binder = f"{written(tuple(bound))} {program.spelled('in')} {over}"
    if program.chance(0.2):
        return Formula(f"{combine.__name__}({body.text} for {binder})", ATOM, at)
    return Formula(f"{program.spelled(word)} {binder} : {body.text}", OPEN, at)


def _solvable(program, names):
    """A quantifier over an infinite range whose truth elementary number theory gives."""
    value, u, w = linear(program, names), program.name("u"), program.name("u")
    a, b = program.number(2, 7), program.number(2, 7)
    if program.chance(0.5):
        slack = program.randint(0, 2)
        text = f"exists {u}, {w} : 0 <= {a}{u} - {b}{w} - ({value.text}) <= {slack}"
        return Formula(text, OPEN, lambda v: -value.at(v) % math.gcd(a, b) <= slack)
    common = math.gcd(a, b)
    inverse = pow(a // common, -1, b // common)

    def is_sum(v):
        n = value.at(v)
        return n % common == 0 and n // common * inverse % (b // common) * a <= n

    return Formula(f"exists {u}, {w} in N : {a}{u} + {b}{w} == {value.text}", OPEN, is_sum)
