"""Programs about moves, factorisations and gaps, against their definitions on listed fibres."""

import math
from collections import defaultdict
from fractions import Fraction
from itertools import combinations, product

from lps.linear import dot, integer_kernel, minus, negated, plus, transposed

from .. import sets
from ..program import written


def random_matrix(chance):
    """Its first row is positive."""
    size = chance.randint(2, 5)
    rows = [[chance.randint(1, 3 if size > 3 else 7) for _ in range(size)]]
    return rows + [[chance.randint(-1, 1) for _ in range(size)] for _ in range(chance.randint(0, size > 2))]


def fibres(matrix, top):
    """The points of N^n by their images, up to a value of the first row, which is positive."""
    points = [((), 0)]
    for weight in matrix[0]:
        points = [((*x, k), d + k * weight) for x, d in points for k in range((top - d) // weight + 1)]
    found = defaultdict(list)
    for point, _ in points:
        found[tuple(dot(row, point) for row in matrix)].append(point)
    return found


def _classes(points, neighbours):
    left, found = set(points), []
    while left:
        found.append(reached := [left.pop()])
        for point in reached:
            near = left.intersection(neighbours(point))
            left -= near
            reached += near
    return found


def components(fibre, moves):
    """Of the graph whose edges are the moves."""
    return _classes(fibre, lambda x: [step(x, move) for move in moves for step in (plus, minus)])


def _linked(fibre, is_edge):
    return _classes(fibre, lambda x: [y for y in fibre if is_edge(x, y)])


def _share(x, y):
    return any(map(min, x, y))


def _circuits(matrix):
    size, found = len(matrix[0]), set()
    for count in range(1, len(matrix) + 2):
        for support in combinations(range(size), count):
            line = integer_kernel([[row[j] for j in support] for row in matrix], count)
            if len(line) == 1 and all(line[0]):
                entries = dict(zip(support, line[0], strict=True))
                found.add(tuple(entries.get(j, 0) for j in range(size)))
    return found | set(map(negated, found))


def _lead(move):
    return tuple(max(entry, 0) for entry in move)


def lattice_moves(program):
    """Circuits; Markov and Groebner bases up to a degree; the same from a basis of the kernel."""
    matrix, top = random_matrix(program), 9
    size = len(matrix[0])
    basis = integer_kernel(matrix, size)
    given = program.choice((str(matrix), f"lattice({', '.join(map(written, basis))})" if basis else str(matrix)))
    low = f"dot({matrix[0]}, max(v, 0 * v)) <= {top}"
    program.ask(f"circuits({given})", _circuits(matrix))
    program.ask(f"circuits({given}) <= graver_basis({given})", True)
    listed = fibres(matrix, top)
    needed = sum(len(_linked(fibre, _share)) - 1 for fibre in listed.values())
    program.ask(f"len([v for v in points(markov_basis({given})) if {low}])", needed)
    cost = [program.randint(-3, 3) for _ in range(size)]
    best = {}
    for fibre in listed.values():
        best |= dict.fromkeys(fibre, min(fibre, key=lambda x: (dot(cost, x), sum(x), negated(reversed(x)))))

    def is_corner(x):
        lower = ((*x[:j], x[j] - 1, *x[j + 1 :]) for j in range(size) if x[j])
        return best[x] != x and all(best[y] == y for y in lower)

    expected = sorted(minus(x, best[x]) for x in filter(is_corner, best))
    program.ask(f"[v for v in points(groebner_basis({given}, {cost})) if {low}]", expected)


def factorisations(program):
    """Betti elements, the catenary degree and the elasticity. The Graver basis has no greater degree than is listed."""
    if program.chance(0.6):
        generators = sorted({(program.randint(3, 11),) for _ in range(program.randint(2, 4))})
        top = math.prod(g for (g,) in generators[-2:])
    else:
        generators = sorted({(program.randint(1, 2), program.randint(0, 2)) for _ in range(program.randint(2, 4))})
        top = 16
    atoms = [g for g in generators if not sets.semigroup_test([h for h in generators if h != g] or [plus(g, g)])(g)]
    matrix = transposed(atoms, len(atoms[0]))
    listed = fibres(matrix, top)
    betti = {degree: fibre for degree, fibre in listed.items() if len(_linked(fibre, _share)) > 1}

    def is_chained(fibre, most):
        return len(_linked(fibre, lambda x, y: max(sum(_lead(minus(x, y))), sum(_lead(minus(y, x)))) <= most)) == 1

    catenary = next(most for most in range(top + 1) if all(is_chained(fibre, most) for fibre in betti.values()))
    elasticity = max(Fraction(max(map(sum, f)), min(map(sum, f))) for degree, f in listed.items() if any(degree))
    name = program.define(f"semigroup({', '.join(map(written, generators))})")
    program.ask(f"betti_elements({name})", set(betti))
    program.ask(f"[catenary_degree({name}), elasticity({name})]", [catenary, elasticity])


def canonical_ideals(program):
    """The canonical ideal, almost symmetry by K + M in M, and Wilf's number."""
    least = program.randint(2, 12)
    generators = [least, least * program.randint(1, 2) + 1, *(program.randint(least, 25) for _ in range(2))]
    test = sets.semigroup_test([(g,) for g in generators])
    members = {n for n in range(least * 26 + 60) if test((n,))}
    frobenius = max(set(range(least * 26)) - members)
    canonical = {x for x in range(frobenius + 2) if frobenius - x not in members}
    atoms = {g for g in generators if not any(g - s in members for s in members if 0 < s < g)}
    name = program.define(f"semigroup({written(generators)})")
    program.ask(f"points(canonical_ideal({name}) & (-3..{frobenius + 1})) == {sorted(canonical)}", True)
    program.ask(f"is_almost_symmetric({name})", all(x + g in members for x in canonical for g in generators))
    program.ask(f"wilf_number({name})", len(atoms) * sum(s < frobenius for s in members) - frobenius - 1)


def gaps_in_the_plane(program):
    """Semigroups that hold all but finitely many points of N^2."""
    a, b = program.randint(1, 3), program.randint(1, 3)
    generators = [(a, 0), (a + 1, 0), (0, b), (0, b + 1), (1, program.randint(1, 2)), (program.randint(1, 2), 1)]
    has = sets.semigroup_test(generators)
    gaps = {x for x in product(range(30), repeat=2) if not has(x)}
    special = {x for x in gaps if all(has(plus(x, y)) for y in (x, *generators))}
    name = program.define(f"semigroup({', '.join(map(written, generators))})")
    program.ask(*program.choice([(f"gaps({name})", gaps), (f"genus({name})", len(gaps))]))
    program.ask(f"special_gaps({name})", special)


SHARES = {lattice_moves: 0.6, factorisations: 0.3, canonical_ideals: 0.2, gaps_in_the_plane: 0.1}
