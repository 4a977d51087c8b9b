"""Programs about rational polytopes, whose vertices, volumes and multiples are found by brute force."""

from fractions import Fraction
from itertools import combinations, product

from flint import fmpz_mat

from lps.linear import apply, dot, rank

from .. import sets
from ..conditions import ATOM
from ..program import written
from . import queries


def _vertices(dimension, rows):
    found = set()
    for chosen in combinations(rows, dimension):
        normals = fmpz_mat([row[1:] for row in chosen])
        if normals.det():
            solution = normals.solve(fmpz_mat([[-row[0]] for row in chosen])).entries()
            found.add(tuple(Fraction(int(entry.p), int(entry.q)) for entry in solution))
    return sorted(point for point in found if min(apply(rows, point)) >= 0)


def _area(corners):
    """By the lower and the upper chain of a convex polygon, from sorted vertices."""
    (a, b), (c, d) = corners[0], corners[-1]
    sides = {point: (c - a) * (point[1] - b) - (d - b) * (point[0] - a) for point in corners}
    ring = [p for p in corners if sides[p] <= 0] + [p for p in reversed(corners) if sides[p] > 0]
    return abs(sum(p[0] * q[1] - p[1] * q[0] for p, q in zip(ring, ring[1:] + ring[:1], strict=True))) / 2


def polytopes(program):
    """Dilation, interiors, vertices, volumes, widths and Ehrhart functions."""
    dimension = program.choice((1, 2, 2, 2, 3))
    rows = [
        (1, *(sign * program.randint(1, 2) * (j == axis) for j in range(dimension)))
        for axis in range(dimension)
        for sign in (1, -1)
    ]
    for _ in range(program.randint(0, 2)):
        edgy = 0.5 if dimension < 3 else 0
        row = (program.number(-1, 3, edgy), *program.point(dimension, 3, edgy))
        rows += [row, tuple(-entry for entry in row)] if program.chance(0.1) else [row]
    corners = _vertices(dimension, rows)
    if corners and program.chance(0.5):
        name = program.define(f"hull({', '.join(map(written, corners))})", "P")
    else:
        name = program.define(f"polyhedron({[[-a for a in row[1:]] for row in rows]}, {[row[0] for row in rows]})", "P")
    t = program.randint(1, 5 - dimension)
    multiple = [(t * row[0], *row[1:]) for row in rows]
    inside = [x for x in product(range(-t, t + 1), repeat=dimension) if min(apply(multiple, x)) >= 0]
    sides = [scaled for scaled, row in zip(multiple, rows, strict=True) if any(apply([row], v)[0] for v in corners)]
    interior = [x for x in inside if min(apply(sides, x), default=1) > 0]
    kind = program.randrange(7)
    if kind == 0:
        queries.interrogate(program, sets.finite(f"interior(dilate({name}, {t}))", ATOM, dimension, interior), 2)
    elif kind == 1:
        program.ask(f"coefficient(ehrhart_series({name}), {t})", len(inside))
        program.ask(f"coefficient(ehrhart_series(interior({name})), {t})", len(interior))
    elif kind < 4:
        far = program.number(10, 10**6)
        program.ask(f"[ehrhart({name})({t}), abs(ehrhart({name})({-t}))]", [len(inside), len(interior)])
        program.ask(f"ehrhart({name})({far}) == count(dilate({name}, {far}))", True)
    elif kind == 4 and corners and not program.edge:
        scale = program.define(f"lcm({[Fraction(x).denominator for corner in corners for x in corner]})", "k")
        program.ask(f"{scale} mod period(ehrhart({name}))", 0)
    elif kind == 5 and corners and dimension == 2 and not program.edge:
        values = ([dot(form, v) for v in corners] for form in product(range(7), range(-6, 7)) if any(form))
        program.ask(f"lattice_width({name})", min(max(each) - min(each) for each in values))
    program.ask(f"vertices({name})", corners)
    if dimension == 2:
        is_full = rank([[int(x * p[0].denominator * p[1].denominator) for x in (1, *p)] for p in corners]) == 3
        program.ask(f"volume({name})", _area(corners) if is_full else 0)


SHARES = {polytopes: 2}
