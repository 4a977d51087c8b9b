"""Orbits against following each one, and diagrams with and without sorted states on nearly symmetric conditions."""

from itertools import combinations, permutations, product

from lps.linear import dot

from .. import conditions, sets
from ..program import ERROR, written
from .queries import interrogate


def _moving(places):
    return lambda x: tuple(x[place] for place in places)


def _on_cells(m, n, *moves):
    return [_moving([i * n + j for i, j in (move(*cell) for cell in product(range(m), range(n)))]) for move in moves]


def _coordinate_group(program):
    """The text of a group, the shape of its points, and functions that generate it."""
    n, m = program.randint(2, 5), program.randint(2, 3)
    turn, flip = _moving([*range(1, n), 0]), _moving(range(n)[::-1])
    some = [program.sample(range(n), n) for _ in range(program.randint(1, 2))]
    rows = _on_cells(m, 2, *[lambda i, j, p=p: (p[i], j) for p in permutations(range(m))])
    columns = _on_cells(m, 2, lambda i, j: (i, 1 - j))
    mirrors = _on_cells(m, 2, lambda i, j: (m - 1 - i, j), lambda i, j: (j, i) if m == 2 else (i, 1 - j))
    both = _on_cells(m, m, *[lambda i, j, p=p: (p[i], p[j]) for p in permutations(range(m))])
    return program.choice(
        [
            (f"cyclic_group({n})", (n,), [turn]),
            (f"dihedral_group({n})", (n,), [turn, flip]),
            (f"symmetric_group({n})", (n,), list(map(_moving, permutations(range(n))))),
            (f"group({written([tuple(k + 1 for k in p) for p in some])})", (n,), list(map(_moving, some))),
            (f"row_group({m}, 2)", (m, 2), rows),
            (f"column_group({m}, 2)", (m, 2), columns),
            (f"group(row_group({m}, 2), column_group({m}, 2))", (m, 2), rows + columns),
            (f"grid_group({m}, 2)", (m, 2), mirrors),
            (f"graph_group({m})", (m, m), both),
        ]
    )


def _orbit(point, moves):
    found = [point]
    for known in found:
        found += {move(known) for move in moves}.difference(found)
    return found


def _ask_about_orbits(program, text, points, group, moves):
    if any(move(point) not in points for point in points for move in moves):
        program.ask(f"count(orbits({text}, {group}))", ERROR)
        return
    least, left = set(), set(points)
    while left:
        least.add(point := min(left))
        left.difference_update(_orbit(point, moves))
    name = program.define(f"orbits({text}, {group})")
    if points:
        point = program.choice(sorted(points))
        program.ask(
            f"[count(orbit({written(point)}, {group})), {written(point)} in {name}]",
            [len(_orbit(point, moves)), point in least],
        )
        program.ask(f"sample({name}, {program.randrange(99)}) in {written(least)}", True)
        interrogate(program, sets.finite(name, conditions.ATOM, len(point), least), 3)
    program.ask(f"count({name})", len(least))
    if points and len(point) > 1:
        level = program.randint(0, len(point))
        text, weight = program.choice(
            [("sum(x)", sum), ("dot(x, x)", lambda x: dot(x, x)), ("max(x)", max), ("min(x) + 1", lambda x: min(x) + 1)]
        )
        program.ask(f"sum({text} for x in {name})", sum(map(weight, least)))
        program.ask(f"count({{ x in {name} : {text} <= {level} }})", sum(weight(x) <= level for x in least))


def orbits_of_permutations(program):
    """Named groups and random ones, with or without renamed values, on sets that are invariant or nearly so."""
    program.method, program.edge = program.choice(("auto", "auto", "burnside", "walls", "orderly")), 0
    group, shape, moves = _coordinate_group(program)
    size = shape[0] * shape[-1] if len(shape) == 2 else shape[0]
    high, level = (1 if size > 6 else program.randint(1, 2 + (size < 5))), program.randint(0, size)
    if program.chance(0.4):
        alphabet = program.sample(range(high + 1), program.randint(2, high + 1)) + [9] * program.chance(0.1)
        group = f"group({group}, value_group({written(set(alphabet))}))"
        swaps = [{a: b, b: a} for a, b in combinations(alphabet, 2)]
        moves = moves + [lambda x, names=names: tuple(names.get(v, v) for v in x) for names in swaps]
    ring = f"for i in 1..{size}"

    def at(index):
        place, width = f"(({index}) mod {size})", shape[-1]
        return f"{place} + 1" if len(shape) == 1 else f"floor({place} / {width}) + 1, {place} mod {width} + 1"

    condition, holds = program.choice(
        [
            ("true", lambda x: True),
            (f"sum(x) <= {level}", lambda x: sum(x) <= level),
            (f"2 * sum(x) == {high * size}", lambda x: 2 * sum(x) == high * size),
            ("dot(x, x) mod 3 != 1", lambda x: dot(x, x) % 3 != 1),
            ("not distinct(x)", lambda x: len(set(x)) < size),
            ("max(x) > min(x)", lambda x: max(x) > min(x)),
            (f"all(x[{at('i - 1')}] != x[{at('i')}] {ring})", lambda x: all(x[i] != x[i - 1] for i in range(size))),
            (
                f"all(count(i {ring} if x[{at('i')}] == v) <= {level} for v in 0..{high})",
                lambda x: max(map(x.count, x)) <= level,
            ),
        ]
    )
    space = f"(0..{high})^{written(shape)}"
    points = set(filter(holds, product(range(high + 1), repeat=size)))
    _ask_about_orbits(program, f"{{ x in {space} : {condition} }}", points, group, moves)


def orbits_of_matrices(program):
    """Finite groups of the plane on the regions of invariant forms, also as formulas."""
    program.method, program.edge = program.choice(("auto", "auto", "burnside", "walls", "orderly")), 0
    is_square, radius = program.chance(0.5), program.randint(0, 4)
    square = [[[0, -1], [1, 0]], [[0, 1], [1, 0]], [[-1, 0], [0, 1]], [[-1, 0], [0, -1]]]
    hexagon = [[[0, -1], [1, 1]], [[0, 1], [1, 0]], [[-1, -1], [1, 0]], [[-1, -1], [0, 1]]]
    matrices = program.sample(square if is_square != program.chance(0.1) else hexagon, program.randint(1, 2))
    moves = [lambda x, rows=rows: tuple(dot(row, x) for row in rows) for rows in matrices]
    group = f"group({', '.join(map(written, matrices))})"
    norm = "abs(x) + abs(y)" if is_square else "max(abs(x), abs(y), abs(x + y))"

    def region(r):
        box = product(range(-r, r + 1), repeat=2)
        return {(x, y) for x, y in box if (abs(x) + abs(y) if is_square else abs(x + y)) <= r}

    _ask_about_orbits(program, f"{{ (x, y) : {norm} <= {radius} }}", region(radius), group, moves)
    text = f"formula(count(orbits({{ (x, y) : {norm} <= r }}, {group})) for r in N)(7)"
    is_invariant = all(move(point) in region(2) for point in region(2) for move in moves)
    program.ask(text, len({min(_orbit(point, moves)) for point in region(7)}) if is_invariant else ERROR)


def nearly_symmetric(program):
    """One kind of condition on all rows and one on all columns. Some lines differ, and a pair may be compared."""
    program.method, program.edge = program.choice(("sorted", "sorted", "unsorted", "auto")), 0
    m, n, high = program.choice([(3, 4, 1), (4, 3, 1), (2, 3, 3), (2, 4, 2), (3, 2, 3), (1, 5, 4)])

    def on_lines(lines):
        level, flaw = program.randint(1, len(lines[0]) * high // 2 + 1), program.choice((0, 0, 0.3))
        text, holds = program.choice(
            [
                ("sum({0}) == {1}", lambda v, k: sum(v) == k),
                ("sum({0}) <= {1}", lambda v, k: sum(v) <= k),
                ("dot({0}, {0}) >= {1}", lambda v, k: dot(v, v) >= k),
                ("(sum({0}) + {1}) mod 2 == 0", lambda v, k: (sum(v) + k) % 2 == 0),
                ("max({0}) >= ({1} mod 3)", lambda v, k: max(v) >= k % 3),
                ("(distinct({0}) or {1} == 2)", lambda v, k: len(set(v)) == len(v) or k == 2),
                ("{0}[1] != {0}[len({0})]", lambda v, k: v[0] != v[-1]),
                ("all(e != ({1} mod 3) for e in {0})", lambda v, k: k % 3 not in v),
            ]
        )
        levels = [level + program.chance(flaw) for _ in lines]
        texts = [
            text.format(f"[{', '.join(f'x[{p + 1}]' for p in line)}]", k) for line, k in zip(lines, levels, strict=True)
        ]
        return " and ".join(texts), lambda x: all(
            holds([x[p] for p in line], k) for line, k in zip(lines, levels, strict=True)
        )

    parts = [on_lines([range(i * n, i * n + n) for i in range(m)])]
    parts += [on_lines([range(j, m * n, n) for j in range(n)])] if m > 1 else []
    if program.chance(0.4):
        a, b = program.sample(range(m * n), 2)
        parts.append((f"x[{a + 1}] < x[{b + 1}]", lambda x: x[a] < x[b]))
    name = program.define(f"{{ x in (0..{high})^{m * n} : {', '.join(text for text, _ in parts)} }}")
    points = [x for x in product(range(high + 1), repeat=m * n) if all(holds(x) for _, holds in parts)]
    program.ask(f"count({name})", len(points))
    program.ask(f"sum(dot(x, x) + x[1] for x in {name})", sum(dot(x, x) + x[0] for x in points))
    program.ask(f"max(sum(x) for x in {name})", max(map(sum, points), default=ERROR))


SHARES = {orbits_of_permutations: 2, orbits_of_matrices: 1, nearly_symmetric: 2}
