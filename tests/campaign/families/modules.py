"""Programs about truncated bases, minimal points and normality, against listed fibres and sums."""

from itertools import product

from lps.linear import minus, plus

from ..program import written
from .moves import fibres, random_matrix


def truncated_bases(program):
    """They are the moves of the whole basis that fit under a point of the fibre, which is listed."""
    matrix = random_matrix(program)
    matrix += [[program.randint(0, 1) for _ in matrix[0]] for _ in range(program.randint(0, len(matrix[0]) > 3))]
    listed = fibres(matrix, 12)
    side = program.choice(sorted(listed))
    side = plus(side, program.point(len(side), 1)) if program.chance(0.2) and side[0] < 12 else side
    fibre, cost = listed.get(side, []), [program.randint(-3, 3) for _ in matrix[0]]
    fits = f"any([min(x - v) >= 0 for x in {written(fibre)}])"
    for start in (f"markov_basis({matrix}", f"groebner_basis({matrix}, {cost}"):
        program.ask(f"points({start}, {list(side)})) == [v for v in points({start})) if {fits}]", True)
    if fibre:
        kernel = f"{{ v in Z^{len(cost)} : {matrix} * v == 0 }}"
        program.ask(f"markov_basis({kernel}, {written(fibre[0])}) == markov_basis({matrix}, {list(side)})", True)


def _sums(generators, top):
    """The sums whose first coordinate, which is positive on the generators, is at most `top`."""
    found = [(0,) * len(generators[0])]
    seen = set(found)
    for point in found:
        fresh = {plus(point, step) for step in generators if point[0] + step[0] <= top} - seen
        seen |= fresh
        found += fresh
    return seen


def affine_monoids(program):
    """Minimal generators, normality, and the generators of the cone and of an ideal as modules."""
    size = program.randint(2, 5)
    reach = 1 if size > 3 else 2
    given = {
        (program.choice((1, 1, 1, 2)), *(program.randint(0, reach) for _ in range(size - 1))) for _ in range(size + 2)
    }
    given = sorted(given | {plus(*program.choices(sorted(given), k=2))})
    name, members = program.define(f"semigroup({written(given)})"), _sums(given, 4)
    program.ask(
        f"minimal_generators({name})", {g for g in given if not any(minus(g, h) in members for h in given if h != g)}
    )
    program.ask(
        f"is_normal({name}) == all([h in {written(set(given))} for h in points(hilbert_basis(saturation({name})))])",
        True,
    )
    shift = program.point(size, 1)
    cone, top = program.define(f"cone({name}) + {written(shift)}", "C"), 2
    box = product(range(top + 1), *[range(top * reach + 1)] * (size - 1))
    low = program.define(f"[x for x in {written([plus(x, shift) for x in box])} if x in {cone}]", "L")
    found = f"{{ x in module_generators({cone}, {name}) : x[1] <= {top + shift[0]} }}"
    if size < 5:
        program.ask(
            f"points({found}) == [x for x in {low} if all([x - g not in {cone} for g in {written(given)}])]", True
        )
    if size == 2:
        ideal = f"{written(set(given))} + {name}"
        program.ask(f"module_generators({ideal}, {name}) == minimal_generators({name})", True)


SHARES = {truncated_bases: 0.7, affine_monoids: 0.7}
