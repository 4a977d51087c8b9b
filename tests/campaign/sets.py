"""Random expressions for sets. A finite one carries its points, an infinite one a test of membership."""

import operator
from collections.abc import Callable
from functools import cache
from itertools import product
from typing import NamedTuple

from lps.linear import dot, minus, negated, plus, scaled

from . import conditions
from .conditions import AND, ATOM, INTERSECTION, POWER, PRODUCT, RANGE, SIGNED, SUM, UNION, operand
from .program import written

MOST_POINTS = 150


class Set(NamedTuple):
    text: str
    level: int
    dimension: int
    has: Callable
    points: frozenset | None = None


def finite(text, level, dimension, points):
    points = frozenset(points)
    return Set(text, level, dimension, points.__contains__, points)


def named(program, made):
    """The set, often under a name."""
    return made._replace(text=program.define(made.text), level=ATOM) if program.chance(0.5) else made


def bound_point(program, dimension):
    """A pattern that binds a point, and its coordinates as terms."""
    if dimension > 1 and program.chance(0.2):
        name = program.name("p")
        return name, [f"{name}[{axis + 1}]" for axis in range(dimension)]
    names = [program.name("x") for _ in range(dimension)]
    return written(tuple(names)), names


def _box(program, dimension):
    reach = 6 // dimension or 1
    low = tuple(program.randint(-reach, 0) for _ in range(dimension))
    high = tuple(program.randint(0, reach) for _ in range(dimension))
    points = product(*(range(a, b + 1) for a, b in zip(low, high, strict=True)))
    if dimension == 1:
        return finite(f"{low[0]}..{high[0]}", RANGE, 1, points)
    return finite(f"box({written(low)}, {written(high)})", ATOM, dimension, points)


def _where(program, within, depth):
    """The points of a set that satisfy a condition."""
    pattern, names = bound_point(program, within.dimension)
    others = [any_set(program, program.randint(1, 2), depth - 1)] if depth and program.chance(0.5) else []
    tests = [conditions.condition(program, names, program.randint(0, 2), others)]
    if program.chance(0.25):
        tests.insert(0, conditions.comparison(program, names))
    joint = " and " if tests[0].text.endswith(tuple(names)) else ", "  # `a <= x, y <= b` reads two ways
    body = joint.join(operand(test, AND) for test in tests) if len(tests) > 1 else tests[0].text
    text = f"{{ {pattern} in {operand(within, INTERSECTION)} {program.choice('::|')} {body} }}"

    def has(point):
        values = dict(zip(names, point, strict=True))
        return within.has(point) and all(test.at(values) for test in tests)

    if within.points is None:
        return Set(text, ATOM, within.dimension, cache(has))
    return finite(text, ATOM, within.dimension, filter(has, within.points))


def _comprehension(program, dimension, depth):
    sources = [finite_set(program, program.randint(1, 3), depth - 1)]
    if len(sources[0].points) <= 20 and program.chance(0.3):
        sources.append(_box(program, 1))
    bound = [bound_point(program, source.dimension) for source in sources]
    names = [name for _, each in bound for name in each]
    values = [conditions.term(program, names, int(program.chance(0.4))) for _ in range(dimension)]
    test = conditions.condition(program, names, 1) if program.chance(0.3) else None
    loops = " ".join(f"for {p} in {operand(source, UNION)}" for (p, _), source in zip(bound, sources, strict=True))
    head = written(tuple(operand(value, conditions.OR) for value in values))
    places = (dict(zip(names, sum(parts, ()), strict=True)) for parts in product(*(s.points for s in sources)))
    points = (tuple([value.at(v) for value in values]) for v in places if test is None or test.at(v))
    return finite(f"{{ {head} {loops}{f' if {test.text}' if test else ''} }}", ATOM, dimension, points)


def _linear_image(program, dimension, depth):
    source = finite_set(program, program.randint(1, 4 if dimension > 1 else 3), depth - 1)
    if source.dimension >= dimension and program.chance(0.3):
        kept = program.sample(range(source.dimension), dimension)
        points = (tuple(point[axis] for axis in kept) for point in source.points)
        return finite(f"project({source.text}, {[axis + 1 for axis in kept]})", ATOM, dimension, points)
    matrix = [list(program.point(source.dimension, 5, 0.3)) for _ in range(dimension)]
    points = (tuple(dot(row, point) for row in matrix) for point in source.points)
    if program.chance(0.5):
        return finite(f"image({source.text}, {matrix})", ATOM, dimension, points)
    return finite(f"{matrix} * {operand(source, SIGNED)}", PRODUCT, dimension, points)


def _moved(program, source):
    """A shift, a multiple or the negative."""
    shift, factor, kind = program.point(source.dimension, 3, 0.3), program.number(-3, 3, 0.3), program.randrange(4)
    if kind == 0 and (factor or source.points is not None):
        text, level, forth = f"{factor} * {operand(source, SIGNED)}", PRODUCT, lambda p: scaled(factor, p)

        def has(point):
            return not any(x % factor for x in point) and source.has(tuple(x // factor for x in point))
    elif kind == 1:
        text, level, forth, has = f"-{operand(source, POWER)}", SIGNED, negated, lambda p: source.has(negated(p))
    else:
        text = f"{operand(source, SUM)} " + (f"+ {written(shift)}" if kind == 2 else f"- {written(negated(shift))}")
        level, forth, has = SUM, lambda p: plus(p, shift), lambda p: source.has(minus(p, shift))
    if source.points is None:
        return Set(text, level, source.dimension, has)
    return finite(text, level, source.dimension, map(forth, source.points))


def combined(program, sign, left, right):
    """A union, intersection or difference, which is finite where its operands say so."""
    level, rule = {"|": (UNION, operator.or_), "&": (INTERSECTION, operator.and_), "\\": (UNION, operator.gt)}[sign]
    text = f"{operand(left, level)} {program.spelled(sign)} {operand(right, level + 1)}"

    def has(point):
        return rule(left.has(point), right.has(point))

    if left.points is None or (sign == "|" and right.points is None):
        return Set(text, level, left.dimension, has)
    return finite(text, level, left.dimension, filter(has, left.points | right.points if sign == "|" else left.points))


def _sumset(left, right):
    text = f"{operand(left, SUM)} + {operand(right, PRODUCT)}"
    if left.points is None:
        return Set(text, SUM, left.dimension, lambda p: any(left.has(minus(p, q)) for q in right.points))
    return finite(text, SUM, left.dimension, (plus(p, q) for p in left.points for q in right.points))


def _product(left, right):
    text, cut = f"{operand(left, PRODUCT)} * {operand(right, SIGNED)}", left.dimension
    if left.points is None or right.points is None:
        return Set(text, PRODUCT, cut + right.dimension, lambda p: left.has(p[:cut]) and right.has(p[cut:]))
    return finite(text, PRODUCT, cut + right.dimension, (p + q for p in left.points for q in right.points))


def finite_set(program, dimension, depth):
    """A set of at most MOST_POINTS points."""
    kind = program.randrange(12) if depth > 0 else program.choice((0, 0, 0, 1, 1, 2))

    def smaller(size=dimension):
        return finite_set(program, size, depth - 1)

    if kind == 0:
        made = _where(program, _box(program, dimension), depth)
    elif kind == 1:
        made = _box(program, dimension)
    elif kind == 2:
        points = [program.point(dimension, 3, 0.1) for _ in range(program.randint(1, 5))]
        made = finite(f"{{{', '.join(map(written, points))}}}", ATOM, dimension, points)
    elif kind == 3:
        made = _where(program, smaller(), depth)
    elif kind == 4:
        made = _comprehension(program, dimension, depth)
    elif kind == 5:
        made = _linear_image(program, dimension, depth)
    elif kind == 6:
        made = _moved(program, smaller())
    elif kind == 7:
        made = _sumset(smaller(), finite_set(program, dimension, 0))
    elif kind == 8 and dimension > 1:
        made = _product(smaller(cut := program.randint(1, dimension - 1)), smaller(dimension - cut))
    else:
        sign = program.choice("|&\\")
        made = combined(program, sign, smaller(), smaller() if sign == "|" else any_set(program, dimension, depth - 1))
    return named(program, made) if len(made.points) <= MOST_POINTS else finite_set(program, dimension, depth - 1)


def semigroup_test(generators):
    """Membership in the semigroup of some non-zero points with no negative coordinate."""

    @cache
    def has(point):
        return min(point) >= 0 and (not any(point) or any(has(minus(point, g)) for g in generators))

    return has


def _triangular(program, dimension):
    """A lattice, a semigroup or a cone on a triangular basis, in which membership is back substitution."""
    basis = [
        (0,) * axis + (program.number(1, 4, 0.15),) + program.point(dimension - axis - 1, 3, 0.15)
        for axis in range(dimension)
    ]
    name = program.choice(("lattice", "semigroup", "cone"))

    def has(point):
        for axis, row in enumerate(basis):
            if (name != "cone" and point[axis] % row[axis]) or (name != "lattice" and point[axis] < 0):
                return False
            weight = point[axis] if name == "cone" else point[axis] // row[axis]
            point = minus(scaled(row[axis] if name == "cone" else 1, point), scaled(weight, row))
        return True

    spanning = basis + [plus(*program.choices(basis, k=2))] * program.randint(0, 1)
    return Set(f"{name}({', '.join(map(written, program.sample(spanning, len(spanning))))})", ATOM, dimension, has)


def any_set(program, dimension, depth):
    """A set that may be infinite."""
    kind = program.randrange(12) if depth > 0 else program.randrange(5)

    def smaller(size=dimension):
        return any_set(program, size, depth - 1)

    if kind < 2:
        return finite_set(program, dimension, max(depth, 0))
    if kind < 4:
        name = program.choice("NZZ")
        text = program.spelled(name) + (f"^{dimension}" if dimension > 1 else "")
        made = Set(text, POWER, dimension, lambda point: name == "Z" or min(point) >= 0)
        made = made if name == "N" and kind == 2 else _where(program, made, max(depth, 0))
    elif kind == 4:
        made = _triangular(program, dimension)
    elif kind == 5:
        inner = smaller()
        made = Set(f"complement({inner.text})", ATOM, dimension, lambda point: not inner.has(point))
    elif kind == 6:
        made = _moved(program, smaller())
    elif kind == 7:
        target = smaller(program.randint(1, 2))
        matrix = [list(program.point(dimension, 2, 0.1)) for _ in range(target.dimension)]
        text = f"preimage({target.text}, {matrix})"
        made = Set(text, ATOM, dimension, lambda point: target.has(tuple([dot(row, point) for row in matrix])))
    elif kind == 8 and len((few := finite_set(program, dimension, 0)).points) <= 8:
        made = _sumset(smaller(), few)
    elif kind == 9 and dimension > 1:
        made = _product(smaller(cut := program.randint(1, dimension - 1)), smaller(dimension - cut))
    else:
        made = combined(program, program.choice("|&\\"), smaller(), smaller())
    return named(program, made)
