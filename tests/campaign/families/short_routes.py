"""Programs that force the search by families of moves, against the listing methods and against sets of bits."""

import math
from itertools import product

from lps.algebra.hilbert_listing import list_hilbert_basis
from lps.control import Budget
from lps.kernel.hilbert.lifting import minimal_vectors
from lps.linear import dot, integer_kernel, matrix_product, negated, rank, transposed
from lps.polyhedra.integer_programming import has_point
from lps.polyhedra.vertices import cone_generators

from ..program import written
from . import projections


def _skewed_rows(program, height, width):
    """Small entries and one or two larger ones, so that some moves lie in long rows."""
    rows = []
    while rank(rows) < min(height, width) or not all(map(any, rows)):
        rows = [[program.randint(0, 2) for _ in range(width)] for _ in range(height)]
        for _ in range(program.randint(1, 2)):
            program.choice(rows)[program.randrange(width)] += program.randint(1, 40 if width < 5 else 20)
    return [tuple(row) for row in rows]


def _ask_for(program, text, points):
    program.method = "families"
    name = program.define(text)
    program.ask(f"count({name})", len(points))
    program.ask(f"points({name})", sorted(points))


def searched_hilbert_bases(program):
    """Cones of dimension 2 to 5."""
    dimension = program.choice((2, 3, 3, 4, 4, 4, 4, 5))
    rays = _skewed_rows(program, dimension + (dimension < 5 and program.chance(0.3)), dimension)
    facets, _ = cone_generators(dimension, rays)
    _ask_for(program, f"hilbert_basis(cone({written(rays)}))", list_hilbert_basis(dimension, facets))


def searched_test_sets(program):
    """Graver bases and universal test sets of rank 2 to 4."""
    size = program.choice((2, 3, 3, 4))
    if size == 4 or program.chance(0.5):
        (row,) = _skewed_rows(program, 1, size + 1)
        basis = integer_kernel([row], size + 1)
        forms = tuple(form for form in transposed(basis, size + 1) if any(form))
        _ask_for(program, f"graver_basis([{list(row)}])", matrix_product(minimal_vectors(forms, True, Budget()), basis))
    else:
        rows = _skewed_rows(program, size + program.randint(0, 1), size)
        text = f"universal_test_set({[list(row) for row in rows]})"
        _ask_for(program, text, minimal_vectors(tuple(rows), True, Budget()))


def searched_neighbors(program):
    """Neighbours of rank 2 and 3 within a window, by an integer program for each point."""
    size = program.choice((2, 3, 3))
    rows = _skewed_rows(program, size + program.randint(0, 1), size)
    rows.append(negated(map(sum, zip(*rows, strict=True))))
    radius = 12 if size == 2 else 3
    near = [
        z
        for z in product(range(-radius, radius + 1), repeat=size)
        if any(z) and not has_point(size, [(max(dot(row, z), 0) - 1, *negated(row)) for row in rows])
    ]
    _ask_for(program, f"neighbors({[list(row) for row in rows]}) & (-{radius}..{radius})^{size}", near)


def _members(generators, top):
    """The elements of a semigroup below `top`, as bits."""
    bits = 1
    for step in generators:
        while step < top:
            bits, step = (bits | bits << step) & (1 << top) - 1, 2 * step
    return bits


def searched_semigroups(program):
    """Three to five generators that lie close together, and so have short relations and long families."""
    base, generators = program.randint(20, 400), [2, 4]
    while math.gcd(*generators) > 1:
        generators = [base * program.randint(1, 2) + program.randint(0, 9) for _ in range(program.randint(3, 5))]
    top = min(generators) * max(generators)
    gaps = _members(generators, top) ^ (1 << top) - 1
    program.method = "families"
    program.ask(f"[genus({generators}), frobenius({generators})]", [gaps.bit_count(), gaps.bit_length() - 1])


def searched_images(program):
    """The projections of other families, with the search forced."""
    program.choice((projections.bounded_coins, projections.quadrant_sets))(program)
    program.method = "families"


def joint_semigroups(program):
    """Sums of gaps, quantifiers over a semigroup, and Boolean operations on several."""
    top, lists = 4000, []
    while len(lists) < 3:
        generators = [program.randint(2, program.choice((12, 40))) for _ in range(program.randint(2, 4))]
        lists += [generators] * (math.gcd(*generators) == 1) * program.randint(1, 2)
    (s, t, u), everything = (program.define(f"semigroup({generators})") for generators in lists[:3]), (1 << top) - 1
    first, second, third = (_members(generators, top) for generators in lists[:3])
    program.method, kind = "auto", program.randrange(3)
    if kind == 0:
        text, bits = f"gaps({s}) + gaps({t})", 0
        for gap in range(top // 2):
            bits |= 0 if first >> gap & 1 else (second ^ everything) << gap
    elif kind == 1:
        least, bits = program.choice((0, 1, 1, program.randint(2, 60))), (1 << top // 2) - 1
        text = f"{{ x in 0..{top // 2 - 1} : forall s in {s} : s < {least} or x + s in {t} }}"
        for element in range(least, top // 2):
            bits &= second >> element if first >> element & 1 else everything
    else:
        text, bits = f"(N \\ ({s} & {t} & {u})) \\ ({u} + 5)", everything & ~(first & second & third) & ~(third << 5)
    name = program.define(text)
    members = [n for n, digit in enumerate(reversed(f"{bits:b}")) if digit == "1"]
    program.ask(f"count({name})", len(members))
    program.ask(f"[min({name}), max({name}), sum(n for n in {name})]", [members[0], members[-1], sum(members)])


SHARES = {
    searched_hilbert_bases: 0.2,
    searched_test_sets: 0.1,
    searched_neighbors: 0.1,
    searched_semigroups: 0.2,
    searched_images: 0.2,
    joint_semigroups: 0.4,
}
