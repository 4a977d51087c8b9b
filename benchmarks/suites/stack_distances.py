"""A model of a cache: the stack distances of seven kernels beside iscc, and their misses beside a simulation in C."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .. import rivals
from ..model import Instance

_SIZE, _LINE = 1000, 8


class _Statement(NamedTuple):
    """Where a statement runs, when, and the cells that it touches in turn, each as `array, row, column`."""

    variables: str
    domain: str
    time: str
    cells: Sequence[str]


_CUBE = "0 <= i < n and 0 <= j < n and 0 <= k < n"
_STRIP, _PLANE = "0 <= t < n and 0 < i < n - 1", "0 <= t < n and 0 < i < n - 1 and 0 < j < n - 1"
_CROSS = ("i, j", "i, j - 1", "i, j + 1", "i + 1, j", "i - 1, j")

KERNELS = {
    "matmul": [_Statement("i, j, k", _CUBE, "i, j, k", ["0, i, k", "1, k, j", "2, i, j"])],
    "gemm": [
        _Statement("i, j", "0 <= i < n and 0 <= j < n", "i, 0, 0, j", ["2, i, j"]),
        _Statement("i, j, k", _CUBE, "i, 1, k, j", ["0, i, k", "1, k, j", "2, i, j"]),
    ],
    "trisolv": [
        _Statement("i", "0 <= i < n", "i, 0, 0", ["2, 0, i", "1, 0, i"]),
        _Statement("i, j", "0 <= j < i < n", "i, 1, j", ["0, i, j", "1, 0, j", "1, 0, i"]),
        _Statement("i", "0 <= i < n", "i, 2, 0", ["0, i, i", "1, 0, i"]),
    ],
    "syrk": [
        _Statement("i, j", "0 <= j <= i < n", "i, 0, 0, j", ["1, i, j"]),
        _Statement("i, j, k", "0 <= j <= i < n and 0 <= k < n", "i, 1, k, j", ["0, i, k", "0, j, k", "1, i, j"]),
    ],
    "lu": [
        _Statement("k, j", "0 <= k < j < n", "k, 0, 0, j", ["0, k, k", "0, k, j"]),
        _Statement("k, i, j", "0 <= k < i < n and k < j < n", "k, 1, i, j", ["0, i, k", "0, k, j", "0, i, j"]),
    ],
    "jacobi-1d": [
        _Statement("t, i", _STRIP, f"t, {a}, i", [f"{a}, 0, i - 1", f"{a}, 0, i", f"{a}, 0, i + 1", f"{1 - a}, 0, i"])
        for a in (0, 1)
    ],
    "jacobi-2d": [
        _Statement("t, i, j", _PLANE, f"t, {a}, i, j", [*(f"{a}, {cell}" for cell in _CROSS), f"{1 - a}, i, j"])
        for a in (0, 1)
    ],
}


def _accesses(kernel: str, size: int) -> Iterator[tuple[str, str, str, str]]:
    """For each access its variables, their domain, its time and its cache line."""
    for variables, domain, time, cells in KERNELS[kernel]:
        for place, cell in enumerate(cells):
            start, column = cell.rsplit(", ", 1)
            line = f"{start}, floor(({column})/{_LINE})"
            yield variables, re.sub(r"\bn\b", str(size), domain), f"{time}, {place}", line


def model(kernel: str, size: int) -> str:
    """A script that defines `times`, and on them the formula `distance`."""
    accesses = list(_accesses(kernel, size))
    sets = [
        f"{{ ({time}, {line}) for ({v}) in Z^{v.count(',') + 1} if {domain} }}" for v, domain, time, line in accesses
    ]
    depth = accesses[0][2].count(",") + 1
    return (
        f"accesses = {' | '.join(sets)}\n"
        f"times = project(accesses, {list(range(1, depth + 1))})\n"
        "same(u, t) = exists l in Z^3 : concat(u, l) in accesses, concat(t, l) in accesses\n"
        f"previous(t) = {{ u in Z^{depth} : lex_less(u, t), same(u, t),\n"
        f"    not exists w in Z^{depth} : lex_less(u, w), lex_less(w, t), same(w, t) }}\n"
        f"between(t) = {{ l in Z^3 : exists p in previous(t), v in Z^{depth} :\n"
        "    concat(v, l) in accesses, not lex_less(v, p), lex_less(v, t) }\n"
        "distance = formula(count(between(t)) for t in times)\n"
    )


def _distances(kernel: str) -> Instance:
    """Both tools derive the formula, and give its value at the last access."""
    maps = [f"{{ [{v}] -> [[{time}] -> [{line}]] : {domain} }}" for v, domain, time, line in _accesses(kernel, _SIZE)]
    statements = (
        f"A := unwrap (ran ({' + '.join(maps)}));\nD := dom A;\nP := lexmax ((A . A^-1) * (D >> D));\n"
        "F := card (((P . (D <<= D)) * (D >> D)) . A);\nF(lexmax D);\n"
    )
    rival = rivals.iscc(statements, rivals.first_match(r"(\d+) \}"))
    return Instance(f"distances of {kernel}", model(kernel, _SIZE) + "distance(max(times))\n", [rival], timeout=20)


_SIMULATION = r"""
#include <stdio.h>

enum { N = %d, PER_ROW = (N + 7) / 8, LINES = 3 * N * PER_ROW, CAPACITY = %d };
static int newer[LINES + 1], older[LINES + 1], held;  /* a ring through LINES, from the newest to the oldest */
static char state[LINES];                             /* 0 never touched, 1 in the cache, 2 evicted */
static long long misses;

static inline void unlink_line(int line) { newer[older[line]] = newer[line], older[newer[line]] = older[line]; }

static inline void touch(int array, int row, int column) {
    const int line = (array * N + row) * PER_ROW + column / 8;
    if (state[line] == 1) unlink_line(line);
    else {
        misses += state[line] == 2, state[line] = 1;
        if (held < CAPACITY) ++held;
        else state[newer[LINES]] = 2, unlink_line(newer[LINES]);
    }
    older[line] = older[LINES], newer[line] = LINES, newer[older[LINES]] = line, older[LINES] = line;
}

int main(void) {
    newer[LINES] = older[LINES] = LINES;
    for (int i = 0; i < N; ++i)
        for (int j = 0; j < N; ++j)
            for (int k = 0; k < N; ++k) touch(0, i, k), touch(1, k, j), touch(2, i, j);
    printf("%%lld\n", misses);
}
"""


def _misses(capacity: int, expected: int) -> Instance:
    """The accesses of matmul that find their line evicted, in a fully associative cache that drops the oldest."""
    script = model("matmul", _SIZE) + f"count({{ t in times : distance(t) > {capacity} }})\n"
    rival = rivals.c_program(_SIMULATION % (_SIZE, capacity))
    return Instance(f"misses of matmul, {capacity} lines", script, [rival], str(expected), timeout=15)


def instances() -> Iterator[Instance]:
    yield from map(_distances, KERNELS)
    yield _misses(512, 1124750000)
    yield _misses(16384, 124875000)
