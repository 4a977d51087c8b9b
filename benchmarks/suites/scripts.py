"""Long scripts: ten times the lines, definitions or disjoint members of a union."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from ..model import Instance, Result

_SIZES = (1000, 10_000)


def _lines(size: int) -> tuple[str, int]:
    return "".join(f"assert count({i}..{2 * i}) == {i + 1}\n" for i in range(size)) + "0", 0


def _definitions(size: int) -> tuple[str, int]:
    return "a0 = 0\n" + "".join(f"a{i + 1} = a{i} + 1\n" for i in range(size)) + f"a{size}", size


def _intervals(size: int) -> tuple[str, int]:
    return f"count({' | '.join(f'{10 * i}..{10 * i + 4}' for i in range(size))})", 5 * size


def _triangles(size: int) -> tuple[str, int]:
    members = " | ".join(f"T + ({10 * (i % 100)}, {10 * (i // 100)})" for i in range(size))
    return f"T = dilate(simplex(2), 3)\ncount({members})", 10 * size


def _growing_union(size: int) -> tuple[str, int]:
    steps = "".join(f"U{i + 1} = U{i} | {10 * i}..{10 * i + 4}\n" for i in range(size))
    return f"U0 = {{}}\n{steps}count(U{size})", 5 * size


def _indexed_rows(size: int) -> tuple[str, int]:
    matrix = ", ".join(f"[{i}, 1]" for i in range(size))
    return f"M = [{matrix}]\nsum(M[i, 1] * rows(M)[i][2] for i in 1..{size})", size * (size - 1) // 2


_FAMILIES: dict[str, Callable[[int], tuple[str, int]]] = {
    "lines": _lines,
    "definitions": _definitions,
    "union of intervals": _intervals,
    "union of triangles": _triangles,
    "union grown line by line": _growing_union,
    "rows that a loop indexes": _indexed_rows,
}


def instances() -> Iterable[Instance]:
    """Each family at both sizes."""
    for name, family in _FAMILIES.items():
        for size in _SIZES:
            script, answer = family(size)
            yield Instance(f"{name}, {size}", script, expected=str(answer), timeout=60)


def summary(results: list[Result]) -> Iterable[str]:
    """The growth from the smaller size to the larger."""
    runs = {result.instance.name: result.ours for result in results if result.ours.status == "done"}
    for name in _FAMILIES:
        small, large = (runs.get(f"{name}, {size}") for size in _SIZES)
        if small and large:
            time, memory = large.seconds / small.seconds, large.megabytes / small.megabytes
            yield f"{name}: ten times the size takes {time:.1f} times the time and {memory:.1f} times the memory"
