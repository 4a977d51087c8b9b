"""Programs about semigroups, Hilbert bases and test sets, against their definitions."""

import math
from itertools import combinations, product

from flint import fmpz_mat

from lps.linear import dot, minus, rank

from .. import sets
from ..conditions import ATOM
from ..program import written
from . import queries


def numerical_semigroups(program):
    """The invariants of a semigroup of natural numbers."""
    generators = [program.randint(2, 24) for _ in range(program.randint(2, 5))]
    name = program.define(f"semigroup({written(generators)})")
    if math.gcd(*generators) > 1:
        program.ask(f"[genus({name}), frobenius({name})]", [math.inf, math.inf])
        return
    top = min(generators) * max(generators) + 60
    ways = [1] + [0] * top
    for generator in generators:
        for n in range(generator, top + 1):
            ways[n] += ways[n - generator]

    def has(n):
        return n > top or (n >= 0 and ways[n] > 0)

    gaps = [n for n in range(top) if not has(n)]
    m, n = program.choice(generators), program.randrange(top)
    derived = {
        f"gaps({name})": gaps,
        f"apery({name}, {m})": (s for s in range(top) if has(s) and not has(s - m)),
        f"pseudo_frobenius({name})": (x for x in gaps if all(has(x + g) for g in generators)),
        f"minimal_generators({name})": (g for g in generators if not any(has(s) and has(g - s) for s in range(1, g))),
        f"N \\ quotient({name}, 3)": (x // 3 for x in gaps if x % 3 == 0),
    }
    text = program.choice(list(derived))
    queries.interrogate(program, sets.finite(text, ATOM, 1, ((x,) for x in derived[text])), 2)
    given = program.choice((name, written(generators)))
    facts = {
        f"[genus({given}), frobenius({given})]": [len(gaps), gaps[-1]],
        f"is_symmetric({given})": all(has(gaps[-1] - x) for x in gaps),
        f"count(representations({generators}, {n}))": ways[n],
        f"coefficient(hilbert_series({name}), {n})": int(has(n)),
    }
    program.ask(*program.choice(list(facts.items())))


def _in_cone(rays):
    """Membership in a full-dimensional cone, by Carathéodory's theorem."""
    inverses = [
        fmpz_mat(basis).inv().transpose().numer_denom()[0].tolist()
        for basis in combinations(rays, len(rays[0]))
        if fmpz_mat(basis).det()
    ]
    rows = [[list(map(int, row)) for row in inverse] for inverse in inverses]
    return lambda point: any(all(dot(row, point) >= 0 for row in each) for each in rows)


def _irreducible(points, has):
    """The points that are no sum of a smaller irreducible one and a member. No coordinate is negative."""
    found = []
    for point in sorted(points, key=sum):
        if any(point) and not any(has(minus(point, smaller)) for smaller in found):
            found.append(point)
    return found


def cones(program):
    """Hilbert bases of cones, also under a congruence and a shear; holes and series of affine semigroups."""
    dimension = program.choice((2, 2, 2, 3))
    rays = []
    while rank(rays) < dimension or not all(map(any, rays)):
        rays = [
            tuple(program.randint(0, 8 - 2 * dimension) for _ in range(dimension))
            for _ in range(dimension + program.randint(0, 1))
        ]
    in_cone, in_semigroup, given = _in_cone(rays), sets.semigroup_test(rays), ", ".join(map(written, rays))
    kind, modulus = program.randrange(5), program.choice((1, 1, 2)) if dimension == 2 else 1
    window = list(product(*(range(modulus * sum(column) + 1) for column in zip(*rays, strict=True))))
    if kind < 3:

        def has(point):
            return point[-1] % modulus == 0 and in_cone(point)

        skew = program.number(-2, 2, 0.8)

        def sheared(point):
            return (point[0] + skew * point[-1], *point[1:])

        cone = f"cone({', '.join(written(sheared(ray)) for ray in rays)})"
        cone = cone if modulus == 1 else f"{{ x in {cone} : x[{dimension}] mod {modulus} == 0 }}"
        basis = map(sheared, _irreducible(filter(has, window), has))
        queries.interrogate(program, sets.finite(f"hilbert_basis({cone})", ATOM, dimension, basis), 2)
        return
    name, degree = program.define(f"semigroup({given})"), program.randint(0, 6)
    program.ask(f"minimal_generators({name})", set(_irreducible(set(rays), in_semigroup)))
    layer = [point for point in product(range(degree + 1), repeat=dimension) if sum(point) == degree]
    program.ask(f"coefficient(hilbert_series({name}, {[1] * dimension}), {degree})", sum(map(in_semigroup, layer)))
    if dimension == 2:
        index = math.gcd(*(p[0] * q[1] - p[1] * q[0] for p, q in combinations(rays, 2)))
        spanned = (m for m in window if all((m[0] * q[1] - m[1] * q[0]) % index == 0 for q in rays))
        holes = {m for m in spanned if in_cone(m) and not in_semigroup(m)}
        queries.interrogate(program, sets.finite(f"holes({name}) & box(0, {written(window[-1])})", ATOM, 2, holes), 2)
    point = program.choice(window)
    program.ask(f"{written(point)} in {name}", in_semigroup(point))


def graver_bases(program):
    """The Graver basis of one equation, whose entries are at most the largest coefficient."""
    size = program.choice((3, 3, 3, 4))
    most = 9 - 2 * size + program.randint(1, 2) * (size == 3) + (size == 4)
    row = [program.randint(1, most) * program.choice((1, -1)) for _ in range(size)]
    kernel = [z for z in product(range(-most, most + 1), repeat=size) if any(z) and not dot(row, z)]
    basis = _conformally_least({z: z for z in kernel})
    scale = program.number(1, 2)
    queries.interrogate(program, sets.finite(f"graver_basis([{[scale * a for a in row]}])", ATOM, size, basis), 2)


def plane_test_sets(program):
    """Scarf's neighbours and Schrijver's test set of a matrix with two columns, within a window."""
    rows = [[program.randint(1, 4), program.randint(-3, 3)], [-program.randint(1, 4), program.randint(1, 3)]]
    rows.append([-rows[0][0] - rows[1][0], -rows[0][1] - rows[1][1]])
    rows += [list(program.point(2, 3))] * program.randint(0, 1)
    if rank(rows[:2]) < 2:
        return graver_bases(program)
    images = {z: [dot(row, z) for row in rows] for z in product(range(-8, 9), repeat=2) if any(z)}
    if program.chance(0.5):
        basis = _conformally_least(images)
        return queries.interrogate(program, sets.finite(f"universal_test_set({rows})", ATOM, 2, basis), 2)

    def is_neighbor(z):
        """The first three rows add up to 0, so they bound the first two from both sides."""
        tops = [max(0, entry) for entry in images[z]]
        (a, b), (c, d) = rows[:2]
        for u, v in product(range(-tops[1] - tops[2], tops[0]), range(-tops[0] - tops[2], tops[1])):
            (x, r), (y, s) = divmod(d * u - b * v, a * d - b * c), divmod(a * v - c * u, a * d - b * c)
            if not r and not s and all(dot(row, (x, y)) < top for row, top in zip(rows, tops, strict=True)):
                return False
        return True

    near = filter(is_neighbor, (z for z in images if max(map(abs, z)) <= 3))
    return queries.interrogate(program, sets.finite(f"neighbors({rows}) & (-3..3)^2", ATOM, 2, near), 2)


def _conformally_least(images):
    """The points whose image has no other below it in its orthant."""
    found = {}
    for z, image in sorted(images.items(), key=lambda item: sum(map(abs, item[1]))):
        if not any(all(a * b >= 0 and abs(a) <= abs(b) for a, b in zip(g, image, strict=True)) for g in found.values()):
            found[z] = image
    return list(found)


SHARES = {numerical_semigroups: 1, cones: 1, graver_bases: 0.5, plane_test_sets: 0.5}
