"""Programs that put counts in conditions and under optima, ask for points as formulas, and simplify sets."""

from itertools import product

from .. import conditions
from ..program import Line, written
from .formulas import _family, counted, optimised, summed

_RELATIONS = {">": int.__gt__, "<=": int.__le__, "==": int.__eq__, "!=": int.__ne__}


def _window(program, dimension):
    names = [program.name("n") for _ in range(dimension)]
    points = [dict(zip(names, point, strict=True)) for point in product(range(-3, 4), repeat=dimension)]
    return names, f"{written(tuple(names))} in (-3..3)^{dimension}", points


def counts_in_conditions(program):
    """The set is too small to need its formula, so the way that lists nothing is forced."""
    program.edge, program.method = 0, "whole"
    names, head, points = _window(program, program.choice((1, 1, 2)))
    inner = program.choice((counted, counted, summed, optimised))(program, names)
    values = [int(2 * inner.at(point)) for point in points]
    relation, bound = program.choice(list(_RELATIONS)), program.choice(values)
    kept = {tuple(p.values()) for p, value in zip(points, values, strict=True) if _RELATIONS[relation](value, bound)}
    program.ask(f"{{ {head} : 2 * ({inner.text}) {relation} {bound} }}", kept)
    program.ask(f"max(2 * ({inner.text}) for {head})", max(values))


def least_points(program):
    program.edge = 0
    names, head, points = _window(program, program.choice((1, 2)))
    family, best = _family(program, names, 2), program.choice((min, max))
    listed = {tuple(point.values()): family.points(point) for point in points}
    place = written(tuple(family.names))
    if program.chance(0.5):
        text = f"{best.__name__}({{ {place} {family.clauses} }})"
        keys = [lambda v, name=name: (1 if best is min else -1) * v[name] for name in family.names]
    else:
        cost = conditions.term(program, [*names, *family.names], program.randint(0, 1))
        text = f"arg{best.__name__}({cost.text} {family.clauses})"
        keys = [lambda v: (1 if best is min else -1) * cost.at(v), *[lambda v, x=x: v[x] for x in family.names]]
    formula = program.define(f"formula({text} for {head} if any(true {family.clauses}))", "F")
    inhabited = [point for point, members in listed.items() if members]
    winners = [min(listed[point], key=lambda v: [key(v) for key in keys]) for point in inhabited]
    expected = [tuple(winner[name] for name in family.names) for winner in winners]
    program.ask(f"[{', '.join(f'{formula}({written(point)})' for point in inhabited)}]", expected)


def curved_optima(program):
    """The optimum of a quadratic over a range that moves, which its local optima give."""
    program.edge = 0
    a, b, c, step = (
        program.choice((-2, -1, 1, 3)),
        program.randint(-3, 3),
        program.randint(-9, 9),
        program.randint(1, 2),
    )
    low, best = program.randint(-1, 0), program.choice((min, max))
    text = f"{best.__name__}(({a}) * i^2 + ({b}) * i * n + ({c}) * i for i in ({low}) * n..{step}n)"
    formula = program.define(f"formula({text} for n in N)", "F")
    values = [best(a * i * i + b * i * n + c * i for i in range(low * n, step * n + 1)) for n in (*range(12), 100)]
    program.ask(f"[{formula}(n) for n in concat(points(0..11), [100])]", values)


def places_of_curved_optima(program):
    """The point of a moving segment at which a quadratic is best. Ties go to the least point."""
    program.edge = 0
    a, b, c, step = (
        program.choice((-2, -1, 1, 3)),
        program.randint(-2, 2),
        program.randint(-9, 9),
        program.randint(1, 3),
    )
    best, objective = program.choice((min, max)), f"({a}) * x * y + ({b}) * y^2 + ({c}) * y"
    text = f"arg{best.__name__}({objective} for (x, y) in N^2 if x + {step}y == n)"
    segments = [sorted((n - step * y, y) for y in range(n // step + 1)) for n in (*range(12), 100)]
    places = [best(points, key=lambda p: a * p[0] * p[1] + b * p[1] ** 2 + c * p[1]) for points in segments]
    formula = program.define(f"formula({text} for n in N)", "F")
    program.ask(f"[{formula}(n) for n in concat(points(0..11), [100])]", places)


def unbeaten_points(program):
    """`not exists` a better point, with the order in one of several spellings, among the same points or others."""
    program.edge = 0
    (n,), head, points = _window(program, 1)
    own = _family(program, [n], 2)
    families = [own, own if program.chance(0.6) else _family(program, [n], 2)]
    kept, rivals = (program.name("S") for _ in families)
    for name, family in zip((kept, rivals), families, strict=True):
        program.lines.append(Line(f"{name}({n}) = {{ {written(tuple(family.names))} {family.clauses} }}"))
    order, beats = program.choice(list(_ORDERS.items()))
    found = set()
    for point in points:
        first, second = ([tuple(v[x] for x in family.names) for v in family.points(point)] for family in families)
        found |= {(point[n], *u) for u in first if not any(beats(u, w) for w in second)}
    inner = f"{{ u in {kept}({n}) : not exists w in {rivals}({n}) : {order} }}"
    result = program.define(f"{{ concat({n}, u) for {head} for u in {inner} }}")
    program.ask(f"points({result})", sorted(found))
    program.ask(f"points(simplify({result}))", sorted(found))


_ORDERS = {
    "lex_less(u, w)": lambda u, w: u < w,
    "lex_less(w, u)": lambda u, w: w < u,
    "not lex_less(w, u)": lambda u, w: u <= w,
    "not lex_less(u, w) and u != w": lambda u, w: w < u,
    "lex_less((u[2], -u[1]), (w[2], -w[1]))": lambda u, w: (u[1], -u[0]) < (w[1], -w[0]),
    "lex_less((sum(w), w[1]), (sum(u) + 1, u[1]))": lambda u, w: (sum(w), w[0]) < (sum(u) + 1, u[0]),
    "(w[1] < u[1] or w[2] < u[2])": lambda u, w: w[0] < u[0] or w[1] < u[1],
}

SHARES = {
    counts_in_conditions: 2,
    least_points: 2,
    unbeaten_points: 2,
    curved_optima: 0.5,
    places_of_curved_optima: 0.3,
}
