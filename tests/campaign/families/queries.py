"""Programs that build a finite set and ask it questions."""

from fractions import Fraction
from math import prod

from lps.linear import dot, plus

from .. import conditions, sets
from ..conditions import UNION
from ..program import ERROR, written


def finite_sets(program):
    """Set algebra, conditions, quantifiers and projections, under every query."""
    made = sets.finite_set(program, program.choice((1, 1, 2, 2, 3)), program.randint(1, 3))
    interrogate(program, made, 3)


def disguised_sets(program):
    """The same after a unimodular map with large entries, which keeps the answers but for their coordinates."""
    made = sets.finite_set(program, program.choice((2, 2, 3)), program.randint(1, 2))
    program.edge = program.edge or 10**30
    matrix = [[int(i == j) for j in range(made.dimension)] for i in range(made.dimension)]
    for _ in range(made.dimension):
        i, j = program.sample(range(made.dimension), 2)
        factor = program.number(-3, 3, 0.7)
        matrix[i] = [a + factor * b for a, b in zip(matrix[i], matrix[j], strict=True)]
    points = (tuple(dot(row, point) for row in matrix) for point in made.points)
    interrogate(program, sets.finite(f"image({made.text}, {matrix})", conditions.ATOM, made.dimension, points), 3)


def related_sets(program):
    """Boolean expressions in three sets that overlap, compared with each other and then projected."""
    dimension = program.choice((1, 2, 2))
    parts = [sets.finite_set(program, dimension, program.randint(0, 2)) for _ in range(3)]
    parts = [part._replace(text=program.define(part.text), level=conditions.ATOM) for part in parts]

    def expression(depth):
        if not depth:
            return program.choice(parts)
        return sets.combined(
            program, program.choice("||&\\"), expression(depth - 1), expression(program.randrange(depth))
        )

    for _ in range(2):
        left, right = expression(program.randint(0, 2)), expression(program.randint(1, 3))
        a, b = conditions.operand(left, UNION), conditions.operand(right, UNION)
        answers = [left.points <= right.points, right.points <= left.points, left.points == right.points]
        program.ask(f"[{a} <= {b}, {b} <= {a}, {a} == {b}]", answers)
    shifted = right.points | {plus(point, (1,) * dimension) for point in right.points}
    text = f"({b}) + {written({(0,) * dimension, (1,) * dimension})}"
    interrogate(program, sets.finite(text, conditions.SUM, dimension, shifted), 2)


def interrogate(program, made, number):
    """Add so many questions about a finite set, and always its count."""
    made = made._replace(text=program.define(made.text), level=conditions.ATOM)
    program.ask(f"count({made.text})", len(made.points))
    for question in program.sample(_QUESTIONS, number - 1):
        question(program, made, made.text, sorted(made.points))


def _listing(program, made, name, points):
    if len(points) <= 100 and program.chance(0.5):
        program.ask(name, made.points)
    elif program.chance(0.5):
        program.ask(f"points({name})", points)
    else:
        program.ask(f"points({name}, {(first := program.randint(0, min(4, len(points))))})", points[:first])


def _order(program, made, name, points):
    index = program.randint(1, len(points) + 1)
    program.ask(f"nth({name}, {index})", points[index - 1] if index <= len(points) else ERROR)
    end = program.choice((min, max))
    program.ask(f"{end.__name__}({name})", end(points, default=ERROR))


def _membership(program, made, name, points):
    near = program.choice(points or [(0,) * made.dimension])
    for point in (near, plus(near, program.point(made.dimension, 1))):
        program.ask(f"{written(point)} in {name}", point in made.points)
    program.ask(f"is_empty({name}) or not is_finite({name})", not points)
    if points:
        program.ask(f"sample({name}, {program.randrange(100)}) in {written(made.points)}", True)


def _comparison(program, made, name, points):
    other = sets.any_set(program, made.dimension, 0)
    program.ask(f"{name} <= {conditions.operand(other, UNION)}", all(map(other.has, points)))
    if len(points) <= 30:
        listed = frozenset(points[program.randint(0, 1) :])
        program.ask(f"{name} == {written(listed)}", listed == made.points)


def _sum(program, made, name, points):
    pattern, names = sets.bound_point(program, made.dimension)
    factors = [conditions.linear(program, names) for _ in range(program.randint(1, 3))]
    weight = Fraction(program.randint(1, 3), program.randint(1, 2))
    total = sum(weight * prod(f.at(dict(zip(names, point, strict=True))) for f in factors) for point in points)
    program.ask(f"sum({weight} * {' * '.join(f'({f.text})' for f in factors)} for {pattern} in {name})", total)


def _optimum(program, made, name, points):
    pattern, names = sets.bound_point(program, made.dimension)
    form, end = conditions.term(program, names, int(program.chance(0.2))), program.choice((min, max))
    values = {point: form.at(dict(zip(names, point, strict=True))) for point in points}
    loop = f"({conditions.operand(form, conditions.OR)} for {pattern} in {name})"
    program.ask(f"{end.__name__}{loop}", end(values.values(), default=ERROR))
    program.ask(f"arg{end.__name__}{loop}", end(points, key=values.get, default=ERROR))


def _series(program, made, name, points):
    near = plus(program.choice(points or [(0,) * made.dimension]), program.point(made.dimension, 1))
    program.ask(f"coefficient(gf({name}), {written(near)})", int(near in made.points))
    is_small = all(abs(entry) < 200 for point in points for entry in point)
    at = tuple(Fraction(program.choice((1, -1, 2, "1/2") if is_small else (1, -1))) for _ in near)
    powers = (map(pow, at, point if is_small else (entry % 2 for entry in point)) for point in points)
    program.ask(f"evaluate(gf({name}), {written(at)})", sum(map(prod, powers)))


def _fibres(program, made, name, points):
    row = list(program.point(made.dimension, 2))
    height = dot(row, program.choice(points or [row]))
    program.ask(f"coefficient(substitute(gf({name}), {row}), {height})", sum(dot(row, p) == height for p in points))
    if 0 < len(points) <= 12:
        program.ask(f"gf({name}) == {' + '.join(f'monomial({written(point)})' for point in points)}", True)


_QUESTIONS = (_listing, _order, _membership, _comparison, _sum, _optimum, _series, _fibres)


SHARES = {finite_sets: 6, related_sets: 2, disguised_sets: 1}
