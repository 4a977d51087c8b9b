"""Programs that make polyhedra from polyhedra, against hulls of listed points and against identities."""

from fractions import Fraction
from itertools import combinations, pairwise, permutations, product
from math import gcd, prod

from lps.linear import dot, plus

from ..program import ERROR, written


def _points(program, size, most=3):
    below = program.choice((1, 1, 2, 3))
    count = program.randint(1, size + most)
    return [tuple(Fraction(entry, below) for entry in program.point(size, 3, 0.1)) for _ in range(count)]


def _hull(points):
    return f"hull({written(sorted(set(points)))})"


def _same_shape(program, left, right):
    program.ask(f"[facets({left}), equations({left})] == [facets({right}), equations({right})]", True)


def sums_and_images(program):
    """The hull of all sums, or images, of the points that span the polytopes. A ray or a line goes along."""
    size = program.randint(1, 4)
    spans = [_points(program, size, 1) for _ in range(program.randint(1, 3))]
    total = program.define(f"minkowski_sum({', '.join(map(_hull, spans))})", "P")
    sums = {tuple(map(sum, zip(*each, strict=True))) for each in product(*spans)}
    _same_shape(program, total, _hull(sums))
    matrix = [list(row) for row in _points(program, size, 1)]
    images = [tuple(dot(row, point) for row in matrix) for point in sums]
    _same_shape(program, f"transform({total}, {written(matrix)})", _hull(images))
    rays = [program.point(size, 1) for _ in range(2)]
    mapped = f"minkowski_sum({_hull(images)}, cone({written([tuple(dot(row, r) for row in matrix) for r in rays])}))"
    _same_shape(program, f"transform(minkowski_sum({total}, cone({written(rays)})), {written(matrix)})", mapped)
    for t in (1, 6) * (not program.edge):
        inner = f"transform(interior({total}), {written(matrix)})"
        program.ask(f"dilate({inner}, {t}) == dilate(interior({_hull(images)}), {t})", True)


def zonotopes(program):
    """The image of a cube, which is taken factor by factor, has the sum of the minors as its volume."""
    size, count = program.randint(1, 3), program.randint(5, 7)
    steps = [program.point(size, 2, 0.1) for _ in range(count)]
    matrix = [list(row) for row in zip(*steps, strict=True)]
    program.ask(f"volume(transform((1..2)^{count}, {matrix}))", sum(abs(_det(m)) for m in combinations(steps, size)))


def _det(rows):
    def sign(order):
        return (-1) ** sum(a > b for a, b in combinations(order, 2))

    return sum(sign(p) * prod(row[j] for row, j in zip(rows, p, strict=True)) for p in permutations(range(len(rows))))


def faces_and_simplices(program):
    """The relative interiors of the faces split the polyhedron, and the simplices split its volume."""
    size, program.edge = program.randint(1, 4), 0
    polytope = program.define(_hull(_points(program, size)), "P")
    rays = [program.point(size, 1) for _ in range(program.randint(1, 3))]
    shape = program.define(program.choice((polytope, f"minkowski_sum({polytope}, cone({written(rays)}))")), "Q")
    program.ask(f"[len(faces({shape}, k)) for k in 0..len(f_vector({shape})) - 1] == f_vector({shape})", True)
    each = f"for k in 0..{size} for F in faces({shape}, k)"
    program.ask(f"all([len(equations(F)) == {size} - k {each}])", True)
    box = f"(-3..3)^{size}"
    program.ask(f"sum([count(interior(F) & {box}) {each}]) == count({shape} & {box})", True)
    parts = f"for T in triangulation({polytope})"
    program.ask(f"sum([relative_volume(T) {parts}]) == relative_volume({polytope})", True)
    program.ask(f"all([len(vertices(T)) == len(f_vector({polytope})) {parts}])", True)
    program.ask(
        f"len(lines({shape})) > 0 or union([T & {box} for T in triangulation({shape})]) == {shape} & {box}", True
    )


def polars(program):
    """The polar by its definition, on a window."""
    size, program.edge = program.randint(1, 3), 0
    axes = [tuple(Fraction(s * (i == j), 3) for j in range(size)) for i in range(size) for s in (1, -1)]
    points = [tuple(entry / 4 for entry in point) for point in _points(program, size)] + axes
    name = program.define(_hull(points), "P")
    window = product(range(-3, 4), repeat=size)
    program.ask(f"points(polar({name}))", [y for y in window if all(dot(x, y) >= -1 for x in points)])
    _same_shape(program, f"polar(polar({name}))", name)
    program.ask(f"polar({_hull([plus(point, (1,) * size) for point in points])})", ERROR)


def mixed_volumes(program):
    """Of zonotopes it is a sum of determinants, and in general an alternating sum of volumes."""
    size = program.randint(1, 5)
    segments = [[program.point(size, 2, 0.1) for _ in range(program.randint(1, 2))] for _ in range(size)]
    given = [f"minkowski_sum({', '.join(_hull([(0,) * size, step]) for step in steps)})" for steps in segments]
    program.ask(f"mixed_volume({', '.join(given)})", sum(abs(_det(rows)) for rows in product(*segments)))
    if size <= 4:
        name = program.define(f"[{', '.join(_hull(_points(program, size, 0)) for _ in range(size))}]", "L")
        subset = f"minkowski_sum([dilate({name}[i], s[i]) for i in 1..{size}])"
        total = f"sum([(-1)^({size} - sum(s)) * volume({subset}) for s in (0..1)^{size}])"
        program.ask(f"mixed_volume({name}) == {total}", True)


def determinants(program):
    """Leibniz's formula, and the Smith form from the common divisors of the minors."""
    size = program.randint(1, 4)
    matrix = [list(program.point(size, 4, 0.2)) for _ in range(size)]
    program.ask(f"det({written([[Fraction(a, 2) for a in row] for row in matrix])})", Fraction(_det(matrix), 2**size))
    wide = matrix[: program.randint(1, size)]
    divisors = [1] + [
        gcd(
            *(
                _det([[r[j] for j in js] for r in rows])
                for rows in combinations(wide, k)
                for js in combinations(range(size), k)
            )
        )
        for k in range(1, len(wide) + 1)
    ]
    program.ask(f"smith_form({wide})", [b // a if a else 0 for a, b in pairwise(divisors)])
    shifted = [[[a - x * (i == j) for j, a in enumerate(row)] for i, row in enumerate(matrix)] for x in range(-2, 3)]
    identity = [[int(i == j) for j in range(size)] for i in range(size)]
    program.ask(f"sum(det({matrix} - x * {identity}) for x in -2..2)", sum(map(_det, shifted)))


def delta_sets(program):
    """The lengths of each element, far beyond the last one that has a new step."""
    atoms = sorted(program.sample(range(5, 10), 1) + program.sample(range(10, 15), 2))
    atoms = [a for a in atoms if a == atoms[0] or a % atoms[0]]
    lengths, steps = [1], set()
    for n in range(1, 1000):
        lengths.append(0)
        for atom in atoms:
            lengths[n] |= lengths[n - atom] << 1 if n >= atom else 0
        steps |= {len(run) + 1 for run in f"{lengths[n]:b}".strip("0").split("1")[1:-1]}
    program.ask(f"delta_set({written(atoms)})", steps)


SHARES = {sums_and_images: 1, zonotopes: 0.2, faces_and_simplices: 0.7, polars: 0.3, mixed_volumes: 0.4}
SHARES |= {determinants: 0.4, delta_sets: 0.2}
