"""The sets that compilers write, beside iscc: footprints, cache lines, tiles, dependences and misses."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product
from statistics import geometric_mean

from .. import rivals
from ..model import Instance, Result

_BEFORE = "before(p, q) = any(p[k] < q[k] and all(p[m] == q[m] for m in 1..k - 1) for k in 1..len(p))\n"
_ALLOWANCE = 0.010  # seconds beyond twice the time of iscc

# Shifts of a stencil: as lps writes them, and whether a vector of the cube is one.
_STENCILS = {
    "cube": ("points((-{r}..{r})^{d})", lambda v, r: True),
    "star": (
        "[[if b == a then s else 0 for b in 1..{d}] for a in 1..{d} for s in -{r}..{r}]",
        lambda v, r: v.count(0) >= len(v) - 1,
    ),
    "diamond": (
        "[v for v in points((-{r}..{r})^{d}) if sum(abs(v[a]) for a in 1..{d}) <= {r}]",
        lambda v, r: sum(map(abs, v)) <= r,
    ),
}


def _instance(name: str, script: str, statements: str) -> Instance:
    return Instance(name, f"{script}\n", [rivals.iscc(statements, rivals.first_match(r"\{ (\d+) \}"))])


def _address(indices: Sequence[str], row: int, line: int = 1) -> str:
    """The row-major offset of a cell, or its cache line."""
    offset = " + ".join(f"{row**power} * ({index})" for power, index in enumerate(reversed(indices)))
    return offset if line == 1 else f"floor(({offset})/{line})"


def _ranges(names: Sequence[str], low: int, high: int) -> str:
    return " and ".join(f"{low} <= {name} <= {high}" for name in names)


def _count(name: str, names: str, condition: str) -> Instance:
    script = f"count({{ ({names}) : {condition} }})"
    return _instance(name, script, f"card {{ [{names}] : {condition.replace('==', '=')} }};")


def _image(name: str, value: str, names: Sequence[str], condition: str) -> Instance:
    variables = ", ".join(names)
    script = f"count({{ ({value}) for ({variables}) in Z^{len(names)} if {condition} }})"
    return _instance(name, script, f"card range {{ [{variables}] -> [{value}] : {condition.replace('==', '=')} }};")


def _nests() -> Iterator[Instance]:
    owner = "floor(i/64) mod 4 == 1 and floor(j/64) mod 8 == 0"
    yield _count("block-cyclic LU", "i, j, k", f"0 <= k < i < 1000 and k < j < 1000 and {owner}")
    yield _count("one cache set", "i, j", "0 <= j <= i < 1000000 and floor((1000001i + j)/8) mod 64 == 3")
    tiles = " and ".join(f"32{a} <= {i} < 32{a} + 32" for a, i in zip("abc", "ijk", strict=True))
    yield _count("tiled product", "a, b, c, i, j, k", f"0 <= k <= i < 1000 and 0 <= j < 1000 and {tiles}")
    yield _count("tiled tetrahedron", "a, b, c, i, j, k", f"0 <= k <= j <= i < 1000 and {tiles}")


def _footprints() -> Iterator[Instance]:
    triangle, plane = "0 <= j <= i < 1000", f"0 <= t < 100000 and {_ranges('ij', 1, 99998)}"
    yield _image("strided triangle", "6i + 9j + 3", "ij", triangle)
    yield _image("strided tetrahedron", "6i + 10j + 15k", "ijk", "0 <= k <= j <= i < 1000")
    yield _image("lines of a triangle", _address("ij", 1001, 8), "ij", triangle)
    yield _image("lines of a tetrahedron", _address("ijk", 1001, 8), "ijk", "0 <= k <= j <= i < 1000")
    yield _image("lines of a band", _address("ij", 1003, 16), "ij", f"{_ranges('ij', 0, 999)} and -20 <= i - j <= 20")
    yield _image("lines of every third cell", _address(("i", "3j"), 3001, 8), "ij", _ranges("ij", 0, 999))
    yield _image("sets of a block", f"{_address('ij', 1000, 8)} mod 512", "ij", _ranges("ij", 0, 31))
    yield _image("skewed tiles", "floor(t/32), floor((2t + i)/32), floor((2t + j)/32)", "tij", plane)
    yield _image("diamond tiles", "floor((t + i)/32), floor((t - i)/32), floor((t + j)/24)", "tij", plane)
    taps = f"0 <= c < 32 and {_ranges('yx', 0, 999)} and {_ranges('rs', 0, 6)}"
    yield _image("convolution", "c, 4y + 3r, 4x + 3s", "cyxrs", taps)
    yield _image("lines of a convolution", _address(("c", "4y + 3r", "4x + 3s"), 4020, 8), "cyxrs", taps)
    for indices, row, line, high in (
        (4, 1000, 1, 980),
        (6, 1000, 1, 980),
        (4, 1001, 8, 1000),
        (5, 1000, 8, 980),
        (6, 1000, 8, 980),
        (5, 999, 512, 700),
    ):
        names = "abcdef"[:indices]
        name = f"block with {indices} indices, rows of {row}, lines of {line}"
        yield _image(name, _address(names, row, line), names, _ranges(names, 1, high))


def _stencil(kind: str, dimension: int, radius: int, row: int | None, line: int = 1) -> Instance:
    """One access at a time: of a flat array with such rows, or of a simplex in an array with several indices."""
    names, (written, holds) = "ijk"[:dimension], _STENCILS[kind]
    shifts = [v for v in product(range(-radius, radius + 1), repeat=dimension) if holds(v, radius)]
    variables = ", ".join(names)

    def access(shift: Sequence[object]) -> str:
        indices = [f"{name} + ({step})" for name, step in zip(names, shift, strict=True)]
        return ", ".join(indices) if row is None else _address(indices, row, line)

    if row is None:
        domain = f"{radius} <= {' <= '.join(reversed(names))} <= {999 - radius}"
        member = f"{{ ({variables}) : {domain} }} + v"
    else:
        domain = _ranges(names, radius, 999 - radius)
        cell = access([f"v[{axis + 1}]" for axis in range(dimension)])
        member = f"{{ {cell} for ({variables}) in ({radius}..{999 - radius})^{dimension} }}"
    script = f"count(union({member} for v in {written.format(r=radius, d=dimension)}))"
    accesses = "; ".join(f"[{variables}] -> [{access(shift)}]" for shift in shifts)
    where = "a simplex" if row is None else f"rows of {row}, lines of {line}"
    name = f"{len(shifts)}-point {kind} in Z^{dimension}, {where}"
    return _instance(name, script, f"A := {{ {accesses} }};\ncard A({{ [{variables}] : {domain} }});")


def _stencils() -> Iterator[Instance]:
    yield from (_stencil("cube", 3, 1, 1008), _stencil("cube", 3, 1, 1001, 8), _stencil("cube", 2, 4, 1024, 16))
    yield from (_stencil("star", 3, 1, 1001, 8), _stencil("star", 3, 4, 1008), _stencil("star", 2, 2, 1003, 8))
    yield from (_stencil("diamond", 3, 2, 1001, 8), _stencil("diamond", 2, 3, 1001))
    yield from (_stencil("cube", 3, 2, None), _stencil("star", 3, 4, None), _stencil("diamond", 3, 2, None))
    for names in ("ij", "ijk"):
        variables, others = ", ".join(names), ", ".join(name.upper() for name in names)
        blocks = " and ".join(f"floor({name}/16) mod 4 == 1" for name in names)
        own = f"{_ranges(names, 0, 999)} and {blocks}"
        near = " and ".join(f"-1 <= {name.upper()} - {name} <= 1" for name in names)
        yield _instance(
            f"halo in Z^{len(names)}",
            f"Own = {{ ({variables}) : {own} }}\ncount((Own + (-1..1)^{len(names)}) \\ Own)",
            f"O := {{ [{variables}] : {own.replace('==', '=')} }};\n"
            f"A := {{ [{variables}] -> [{others}] : {near} }};\ncard (A(O) - O);",
        )


def _when(indices: Sequence[object], tile: int) -> str:
    """The time of an iteration, for the lexicographic order."""
    tiles = [index // tile if isinstance(index, int) else f"floor({index}/{tile})" for index in indices]
    return ", ".join(map(str, [*tiles, *indices] if tile > 1 else indices))


def _first_touches(name: str, depth: int, size: int, tile: int, cells: Sequence[str]) -> Instance:
    """The iterations that are the first with their value of some forms in {0}, {1}, ..."""
    own, other = "ijkl"[:depth], "pqrs"[:depth]
    same = " and ".join(f"{cell.format(*own)} == {cell.format(*other)}" for cell in cells)
    x, y, earlier, later = ", ".join(own), ", ".join(other), _when(other, tile), _when(own, tile)
    script = (
        f"{_BEFORE}D = (0..{size - 1})^{depth}\n"
        f"count({{ ({x}) in D : not exists ({y}) in D : before(({earlier}), ({later})), {same} }})"
    )
    before = f"{_ranges(other, 0, size - 1)} and {earlier} << {later} and {same.replace('==', '=')}"
    return _instance(name, script, f"card {{ [{x}] : {_ranges(own, 0, size - 1)} and not exists {y} : {before} }};")


def _reuse(size: int, tile: int, first: Sequence[int], last: Sequence[int]) -> Instance:
    """The cache lines that a matrix product touches between two iterations."""
    start, now, end = (_when(indices, tile) for indices in (first, "ijk", last))
    lines = [_address((str(array), *indices), size, 8) for array, indices in enumerate(("ik", "kj", "ij"))]
    script = (
        f"{_BEFORE}W = {{ (i, j, k) in (0..{size - 1})^3 : before(({start}), ({now})), before(({now}), ({end})) }}\n"
        f"count({' | '.join(f'{{ {line} for (i, j, k) in W }}' for line in lines)})"
    )
    window = f"{{ [i, j, k] : {_ranges('ijk', 0, size - 1)} and {start} << {now} and {now} << {end} }}"
    accesses = "; ".join(f"[i, j, k] -> [{line}]" for line in lines)
    return _instance(f"reuse, size {size}, tiles of {tile}", script, f"A := {{ {accesses} }};\ncard A({window});")


def _orders() -> Iterator[Instance]:
    for depth, size, tile in ((4, 1000, 1), (2, 1000, 32), (3, 1000, 32), (2, 1001, 1), (3, 1001, 1), (2, 1001, 32)):
        line = _address([f"{{{axis}}}" for axis in reversed(range(depth))], size, 8)
        yield _first_touches(f"cold misses, depth {depth}, size {size}, tiles of {tile}", depth, size, tile, [line])
    yield _first_touches("cold misses of a product, size 1001", 3, 1001, 32, [_address(("{2}", "{1}"), 1001, 8)])
    yield _first_touches("first writes", 3, 1000, 1, ["2{0} + 3{1}", "{1} + {2}"])
    yield _first_touches("first reads of a tiled filter", 2, 1000, 16, ["{0} + {1}"])
    yield _first_touches("first reads of a strided filter", 4, 1000, 1, ["2{0} + {2}", "2{1} + {3}"])
    yield from (_reuse(1001, 32, (3, 40, 50), (35, 40, 50)), _reuse(1000, 16, (70, 4, 500), (70, 20, 500)))
    yield _reuse(1001, 1, (3, 40, 50), (4, 40, 50))
    for own, other in (("ij", "pq"), ("ijk", "pqr")):
        x, y = ", ".join(own), ", ".join(other)
        tx, ty = (", ".join(f"floor({name}/32)" for name in names) for names in (own, other))
        is_reversed = f"before(({x}), ({y})), before(({ty}), ({tx}))"
        yield _instance(
            f"pairs that tiling reverses, depth {len(own)}",
            f"{_BEFORE}count({{ ({x}, {y}) in (0..999)^{2 * len(own)} : {is_reversed} }})",
            f"card {{ [{x}, {y}] : {_ranges(own + other, 0, 999)} and {x} << {y} and {ty} << {tx} }};",
        )


def instances() -> Iterator[Instance]:
    for kind in (_nests, _footprints, _stencils, _orders):
        yield from kind()


def summary(results: list[Result]) -> Iterator[str]:
    """The mean speed-up, and the sets on which lps takes more than twice the time of iscc and an allowance."""
    compared = [(result, speedup) for result in results if (speedup := result.speedup("iscc")) is not None]
    if compared:
        limits = ((result, 2 * result.rivals["iscc"].seconds + _ALLOWANCE) for result, _ in compared)
        behind = [result.instance.name for result, limit in limits if result.ours.seconds > limit]
        mean = geometric_mean(speedup for _, speedup in compared)
        yield f"{mean:.1f} times as fast as iscc on {len(compared)} sets; far behind on: {', '.join(behind) or 'none'}"
