"""The sets that compilers write, against running the loops: row-major maps, stencils, tilings, lexicographic orders."""

from collections.abc import Callable
from itertools import combinations, product
from typing import NamedTuple

from lps.linear import dot, plus

from ..program import Line, written

_BEFORE = "before(p, q) = any(p[k] < q[k] and all(p[m] == q[m] for m in 1..k - 1) for k in 1..len(p))"
_SIDES = {2: (5, 40), 3: (4, 12), 4: (3, 6)}  # by the depth of a nest


class Function(NamedTuple):
    """A function of an iteration: its text, given the texts of the indices, and its value."""

    text: Callable
    value: Callable


def _nest(program, depth):
    """A box, a triangle, a band or one processor's blocks; its iterations in order; and the extent of an index."""
    size, low, block = program.randint(*_SIDES[depth]), program.randint(0, 1), program.randint(2, 4)
    names = "ijkl"[:depth]
    a, b = program.sample(range(depth), 2)
    text, holds = program.choice(
        (
            ("true", lambda x: True),
            ("true", lambda x: True),
            (f"{names[a]} <= {names[b]}", lambda x: x[a] <= x[b]),
            (f"-{block} <= {names[a]} - {names[b]} <= 1", lambda x: -block <= x[a] - x[b] <= 1),
            (f"floor({names[a]}/{block}) mod 2 == 0", lambda x: x[a] // block % 2 == 0),
        )
    )
    name = program.define(f"{{ ({', '.join(names)}) in ({low}..{size - 1})^{depth} : {text} }}", "D")
    return name, list(filter(holds, product(range(low, size), repeat=depth))), size


def _floor(row, constant, divisor):
    def text(indices):
        total = " + ".join([*(f"{factor} * ({x})" for factor, x in zip(row, indices, strict=True)), str(constant)])
        return total if divisor == 1 else f"floor(({total})/{divisor})"

    return Function(text, lambda x: (dot(row, x) + constant) // divisor)


def _subscript(program, depth):
    """An index, a multiple of one, or a sum of two."""
    row = [0] * depth
    for axis in program.sample(range(depth), program.choice((1, 1, 1, 2))):
        row[axis] = program.choice((1, 1, 1, 2, 3))
    return row


def _line(program, depth, size):
    """The cache line of a cell of a flat array, whose rows may be padded, or so short that they overlap."""
    if program.chance(0.6):
        axes = program.sample(range(depth), program.randint(2, depth))
        rows = [[int(axis == other) for other in range(depth)] for axis in axes]
    else:
        rows = [_subscript(program, depth) for _ in range(2)]
    width = size + program.choice((0, 0, 1, 3, -1)) + program.edge * program.chance(0.5)
    address = [sum(width**power * row[axis] for power, row in enumerate(rows)) for axis in range(depth)]
    return _floor(address, program.randint(0, 5), program.choice((1, 2, 4, 8)))


def _schedule(program, depth):
    """The time of an iteration: its loops in some order, within tiles or not."""
    order = program.sample(range(depth), depth)
    units = [[int(axis == other) for other in range(depth)] for axis in order]
    parts = [_floor(row, 0, program.choice((2, 3, 4))) for row in units if program.chance(0.6)]
    return _tuple(parts + [_floor(row, 0, 1) for row in units])


def _tuple(parts):
    return Function(
        lambda indices: f"({', '.join(part.text(indices) for part in parts)})",
        lambda x: tuple(part.value(x) for part in parts),
    )


def _indices(name, depth):
    return [f"{name}[{axis + 1}]" for axis in range(depth)]


def footprints(program):
    """The cache lines of two accesses, and the non-empty tiles of a skewed nest."""
    depth = program.choice((2, 2, 3, 3, 4))
    nest, iterations, size = _nest(program, depth)
    program.method = "auto" if depth > 2 else program.method
    x, seen = _indices("x", depth), []
    for access in (_line(program, depth, size), _line(program, depth, size)):
        name = program.define(f"{{ {access.text(x)} for x in {nest} }}")
        seen.append((name, set(map(access.value, iterations))))
        program.ask(f"count({name})", len(seen[-1][1]))
    (first, one), (second, other) = seen
    sign, lines = program.choice((("|", one | other), ("&", one & other), ("\\", one - other)))
    program.ask(f"count({first} {sign} {second})", len(lines))
    tiles = _tuple([_floor(_subscript(program, depth), 0, program.randint(2, 5)) for _ in range(2)])
    program.ask(f"count({{ {tiles.text(x)} for x in {nest} }})", len(set(map(tiles.value, iterations))))


def stencils(program):
    """Unions of shifted accesses: over a box of shifts, one with a stride, a star, or any few."""
    depth = program.choice((2, 2, 3))
    nest, iterations, size = _nest(program, depth)
    program.method = "auto" if depth > 2 else program.method
    stride = program.choice((1, 1, 1, 2, size))
    cube = list(product(range(-stride, stride + 1, stride), repeat=depth))
    shifts = program.choice((cube, cube, [v for v in cube if v.count(0) >= depth - 1], program.sample(cube, 5)))
    listed, line = program.define(written(shifts), "V"), _line(program, depth, size + 2)
    read = {plus(x, v) for x in iterations for v in shifts}
    lines = set(map(line.value, read))
    program.ask(f"count(union({nest} + v for v in {listed}) \\ {nest})", len(read - set(iterations)))
    if program.chance(0.5):
        moved = [f"{x} + {v}" for x, v in zip(_indices("x", depth), _indices("v", depth), strict=True)]
        name = program.define(f"union({{ {line.text(moved)} for x in {nest} }} for v in {listed})")
    else:
        moved = ([f"{x} + {step}" for x, step in zip(_indices("x", depth), v, strict=True)] for v in shifts)
        name = program.define(" | ".join(f"{{ {line.text(indices)} for x in {nest} }}" for indices in moved))
    program.ask(f"count({name})", len(lines))
    program.ask(f"sum(n for n in {name})", sum(lines))


def schedules(program):
    """Cold misses, the lines touched between two iterations, and the pairs that two schedules order differently."""
    depth = program.choice((2, 2, 3))
    nest, iterations, size = _nest(program, depth)
    program.method = "auto"
    program.lines.append(Line(_BEFORE))
    when, line = _schedule(program, depth), _line(program, depth, size)
    x, y = _indices("x", depth), _indices("y", depth)
    ordered, kind = sorted(iterations, key=when.value), program.randrange(3)
    if kind == 0:
        firsts = {line.value(point): point for point in reversed(ordered)}.values()
        earlier = f"before({when.text(y)}, {when.text(x)}), {line.text(y)} == {line.text(x)}"
        name = program.define(f"{{ x in {nest} : not exists y in {nest} : {earlier} }}")
        program.ask(f"count({name})", len(firsts))
        program.ask(f"sum(x[1] for x in {name})", sum(point[0] for point in firsts))
    elif kind == 1 and len(ordered) > 1:
        start, end = sorted(program.sample(range(len(ordered)), 2))
        first, last = (written(when.value(ordered[place])) for place in (start, end))
        between = f"before({first}, {when.text(x)}), before({when.text(x)}, {last})"
        lines = {line.value(point) for point in ordered[start + 1 : end]}
        program.ask(f"count({{ {line.text(x)} for x in {nest} if {between} }})", len(lines))
    elif len(ordered) < 400:
        reversed_pairs = sum(earlier > later for earlier, later in combinations(ordered, 2))
        pairs = f"for x in {nest} for y in {nest} if before({when.text(x)}, {when.text(y)}), before(y, x)"
        program.ask(f"count({{ concat(x, y) {pairs} }})", reversed_pairs)


SHARES = {footprints: 1, stencils: 1, schedules: 1}
