"""Programs about the faces and measures of small polyhedra, which are found from their definitions by brute force."""

from fractions import Fraction
from itertools import combinations, product
from math import comb, factorial, gcd, prod

from flint import fmpz_mat

from lps.linear import dot, integer_kernel, minus, negated, plus, primitive, rank, unit

from ..program import ERROR, written


def extreme_vectors(rows, size):
    """The extreme rays of a pointed cone row·x >= 0, from all choices of rows."""
    kernels = (integer_kernel(chosen, size) for chosen in combinations(rows, size - 1))
    lines = {kernel[0] for kernel in kernels if len(kernel) == 1}
    return sorted({v for line in lines for v in (line, negated(line)) if all(dot(row, v) >= 0 for row in rows)})


def _faces(rays, facets):
    found = {frozenset(rays)}
    for facet in facets:
        found |= {frozenset(ray for ray in face if not dot(facet, ray)) for face in found}
    return found


def _f_vector(rays, facets):
    ranks = [rank(list(face)) for face in _faces(rays, facets) if any(ray[0] for ray in face)]
    return [ranks.count(k) for k in range(1, max(ranks) + 1)]


def _lattice_polytope(program, size, radius):
    """The vertices and facets, both with a first entry for the height, of a random one of full dimension."""
    while True:
        points = [(1, *(program.randint(0, radius) for _ in range(size))) for _ in range(size + program.randint(1, 3))]
        if rank(points) > size:
            facets = extreme_vectors(points, size + 1)
            return extreme_vectors(facets, size + 1), facets


def _multiple(facets, size, radius, factor):
    box = product(range(factor * radius + 1), repeat=size)
    return {x for x in box if all(dot(facet, (factor, *x)) >= 0 for facet in facets)}


def _disguised(program, corners):
    """A hull that is isomorphic to a lattice polytope with its lattice: sheared, perhaps flat, perhaps in a coset."""
    points = [corner[1:] for corner in corners]
    if program.chance(0.4):
        points = [(*point, 0) for point in points]
    size = len(points[0])
    steps = [unit(size, axis) for axis in range(size)]
    scale = program.choice((1, 1, 2, 3))
    for _ in range(2 * (size > 1)):
        (i, j), factor = program.sample(range(size), 2), program.number(-2, 2)
        points, steps = ([plus(v, unit(size, i, factor * v[j])) for v in each] for each in (points, steps))
    shift = program.point(size, 3, 0.3)
    text = f"hull({', '.join(written(plus(shift, (scale * p[0], *p[1:]))) for p in points)})"
    if scale > 1:
        cut = f"{text} & lattice({written([(scale * v[0], *v[1:]) for v in steps])}) + {written(shift)}"
        congruence = f"{{ x in {text} : (x{'[1]' * (size > 1)} - ({shift[0]})) mod {scale} == 0 }}"
        text = program.choice((cut, congruence))
    return program.define(text, "P")


def lattice_polytopes(program):
    """h*, normality, volumes and face numbers, which no isomorphism of lattices changes."""
    size = program.choice((1, 2, 3, 3, 3, 4))
    radius = {3: 2, 4: 1}.get(size, 4)
    corners, facets = _lattice_polytope(program, size, radius)
    multiples = [_multiple(facets, size, radius, factor) for factor in range(size + 1)]
    h_star = [sum((-1) ** j * comb(size + 1, j) * len(multiples[i - j]) for j in range(i + 1)) for i in range(size + 1)]
    name = _disguised(program, corners)
    program.ask(f"relative_volume({name})", Fraction(sum(h_star), factorial(size)))
    while not h_star[-1]:
        h_star.pop()
    program.ask(f"h_star({name})", h_star)
    sums = ({plus(x, y) for x in multiples[1] for y in multiples[k - 1]} == multiples[k] for k in range(2, size + 1))
    program.ask(f"is_normal_polytope({name})", all(sums))
    program.ask(f"f_vector({name})", _f_vector(corners, facets))
    program.ask(f"len(facets({name}))", len(facets))
    program.ask(
        f"[count(dilate({name}, {size})), coefficient(ehrhart_series({name}), {size})]", [len(multiples[-1])] * 2
    )


def integrals(program):
    """Σ f(x) over the points of tP is a polynomial in t, and for homogeneous f its top coefficient is the integral."""
    size = program.choice((1, 2, 2, 3))
    radius = 4 - size
    corners, facets = _lattice_polytope(program, size, radius)
    factors = [program.point(size, 2, 0.2) for _ in range(program.randint(0, 5 - size))]
    top = size + len(factors)
    sums = [
        sum(prod(dot(form, x) for form in factors) for x in _multiple(facets, size, radius, t)) for t in range(top + 1)
    ]
    value = Fraction(sum((-1) ** (top - t) * comb(top, t) * sums[t] for t in range(top + 1)), factorial(top))
    shrink, names = program.randint(1, 3), "xyz"[:size]
    name = program.define(f"hull({written([tuple(Fraction(a, shrink) for a in v[1:]) for v in corners])})", "P")
    point = written(tuple(names))
    body = " * ".join(f"({' + '.join(f'({a}) * {x}' for a, x in zip(form, names, strict=True))})" for form in factors)
    body, value = body or "1", value / shrink**top
    program.ask(f"integral({body} + 2 for {point} in {name}) - 2 * volume({name})", value)
    program.ask(f"integral({body} * (max(x, 1) + min(x, 1) - x) for {point} in {name})", value)
    program.ask(f"integral(floor(x) for {point} in {name})", ERROR)


def _hull_of(points, rays, size):
    """The vertices of conv(points) + cone(rays) in the plane or on the line: the only minima of some forms."""
    forms = (form for form in product(range(-13, 14), repeat=size) if all(dot(form, ray) > 0 for ray in rays))
    found = set()
    for form in forms:
        least = min(dot(form, point) for point in points)
        if len(best := [point for point in points if dot(form, point) == least]) == 1:
            found |= set(best)
    return sorted(found)


def unbounded_polyhedra(program):
    """Facets, rays, minimal points and integer hulls of polyhedra in the orthant, perhaps cut by a congruence."""
    size = program.choice((1, 2, 2, 3))
    rows = [unit(size + 1, axis + 1) for axis in range(size)]
    rows += [(program.randint(-4, 2), *(program.randint(-1, 2) for _ in range(size))) for _ in range(2)]
    modulus, residue, form = program.choice((1, 1, 2, 3)), program.randint(0, 1), (1, *program.point(size - 1, 1))
    modulus = min(modulus, 2) if size == 3 else modulus
    cone = extreme_vectors([unit(size + 1, 0), *rows], size + 1)
    point = written(tuple("xyz"[:size]))
    shape = f"polyhedron({[list(negated(row[1:])) for row in rows]}, {[row[0] for row in rows]})"
    congruence = f"(dot({list(form)}, [{', '.join('xyz'[:size])}]) - {residue}) mod {modulus} == 0"
    name = program.define(f"{{ {point} in {shape} : {congruence} }}", "P")
    if not any(ray[0] for ray in cone):
        program.ask(f"[f_vector({name}), rays({name}), facets({name}), relative_volume({name})]", [[], [], [], 0])
        return
    rays = sorted(tuple(modulus // gcd(modulus, dot(form, r[1:])) * a for a in r[1:]) for r in cone if not r[0])
    program.ask(f"rays({name})", rays)
    program.ask(f"f_vector({name})", _f_vector(cone, rows))
    program.ask(f"len(equations({name}))", size + 1 - rank(cone))
    if rank(cone) > size:
        facets = {primitive(row) for row in rows if rank([r for r in cone if not dot(row, r)]) == size and any(row[1:])}
        program.ask(f"facets({name})", sorted(map(list, facets)))
    reach = [max(r[i + 1] // r[0] for r in cone if r[0]) + sum(ray[i] for ray in rays) + 1 for i in range(size)]
    if prod(bound + 1 for bound in reach) > 3000:
        return
    box = product(*(range(bound + 1) for bound in reach))
    inside = [x for x in box if all(dot(row, (1, *x)) >= 0 for row in rows) and (dot(form, x) - residue) % modulus == 0]
    minimal = []
    for x in inside:
        if not any(all(dot(row[1:], minus(x, y)) >= 0 for row in rows) for y in minimal):
            minimal.append(x)
    minimal = [x for x in minimal if sum(all(dot(r[1:], minus(x, y)) >= 0 for r in rows) for y in minimal) == 1]
    program.ask(f"points(module_generators({name}))", minimal)
    if minimal and size < 3 and max(reach) < 7:
        program.ask(f"vertices(integer_hull({name}))", _hull_of(minimal, rays, size))
    program.ask(f"integer_hull({name}) == {name}", True)
    if rays:
        program.ask(f"recession_cone({name}) == {{ {point} in cone({written(rays)}) : dot({list(form)}, "
                    f"[{', '.join('xyz'[:size])}]) mod {modulus} == 0 }}", True)  # fmt: skip


def prisms(program):
    """A product of polytopes and lines in sheared coordinates has the faces and the volume that its factors promise."""
    parts = [_lattice_polytope(program, program.randint(1, 2), 2) for _ in range(program.randint(2, 4))]
    free = program.choice((0, 0, 1, 2))
    size, rows, start, counts, volume = sum(len(p[0][0]) - 1 for p in parts) + free, [], 0, [0] * free + [1], 1
    for corners, facets in parts:
        width = len(corners[0]) - 1
        rows += [(row[0], *(0,) * start, *row[1:], *(0,) * (size - start - width)) for row in facets]
        own = _f_vector(corners, facets)
        counts = [
            sum(a * own[k - i] for i, a in enumerate(counts) if 0 <= k - i <= width) for k in range(len(counts) + width)
        ]
        first, second, third = (len(_multiple(facets, width, 2, t)) for t in range(3))
        volume *= second - first if width == 1 else Fraction(third - 2 * second + first, 2)
        start += width
    while not (
        matrix := fmpz_mat([[program.choice((0, 0, 1, -1)) + (i == j) for j in range(size)] for i in range(size)])
    ).det():
        pass
    normals = (fmpz_mat([row[1:] for row in rows]) * matrix).tolist()
    name = program.define(f"polyhedron({[[-int(a) for a in row] for row in normals]}, {[row[0] for row in rows]})", "P")
    program.ask(f"f_vector({name})", counts)
    program.ask(f"[len(lines({name})), len(facets({name})), rays({name})]", [free, len(rows), []])
    program.ask(f"f_vector(modulo_lines({name}))", counts[free:])
    if not free:
        program.ask(f"volume({name})", volume / Fraction(abs(int(matrix.det()))))
        body = f"(x[1] + 2 * x[{size}] - 1)^2 * x[2]"
        program.ask(f"integral({body} for x in {name}) == integral({body} for x in hull(vertices({name})))", True)


SHARES = {lattice_polytopes: 1, integrals: 1, unbounded_polyhedra: 1, prisms: 0.3}
