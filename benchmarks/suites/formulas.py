"""Counts as formulas in parameters, beside barvinok's calculator. The answer is the value at one large point.

`python -m benchmarks.suites.formulas ISCC` compares the length of the exported Python with that of iscc's answer.
"""

from __future__ import annotations

import subprocess
import sys
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import lps

from .. import rivals
from ..model import Instance

_PATIENCE = 10  # seconds for iscc's answer, when lengths are compared


class _Problem(NamedTuple):
    """The number of values of some variables for which others exist, under conditions that both tools read."""

    name: str
    parameters: Sequence[str]
    counted: Sequence[str]
    conditions: Sequence[str]
    hidden: Sequence[str] = ()

    def formula(self) -> str:
        body = (f"exists {', '.join(self.hidden)} : " if self.hidden else "") + " and ".join(self.conditions)
        points = f"{{ ({', '.join(self.counted)}) : {body} }}"
        return f"formula(count({points}) for ({', '.join(self.parameters)}) in N^{len(self.parameters)})"

    def card(self) -> str:
        body = " and ".join([*(f"{name} >= 0" for name in self.parameters), *self.conditions]).replace("==", "=")
        body = f"exists {', '.join(self.hidden)} : {body}" if self.hidden else body
        return f"card {{ [{', '.join(self.parameters)}] -> [{', '.join(self.counted)}] : {body} }}"


def _problem(name: str, parameters: str, counted: str, conditions: str, hidden: str = "") -> _Problem:
    return _Problem(name, parameters.split(), counted.split(), conditions.split(", "), hidden.split())


def _coins(*values: int) -> _Problem:
    names = [f"x{index}" for index in range(len(values))]
    total = " + ".join(f"{value}{name}" for value, name in zip(values, names, strict=True))
    return _Problem(
        f"coins {', '.join(map(str, values))}", ["n"], names, [*(f"{x} >= 0" for x in names), f"{total} == n"]
    )


def _tables(height: int, width: int) -> _Problem:
    """The last column takes what is left."""
    cells = [[f"x{i}{j}" for j in range(width)] for i in range(height)]
    margins = {f"r{i}": row for i, row in enumerate(cells)} | {f"c{j}": [r[j] for r in cells] for j in range(width - 1)}
    names = [name for row in cells for name in row]
    conditions = [*(f"{x} >= 0" for x in names), *(f"{' + '.join(line)} == {m}" for m, line in margins.items())]
    return _Problem(f"{height} by {width} tables", list(margins), names, conditions)


def _cut_box(size: int) -> _Problem:
    names = [f"x{index}" for index in range(size)]
    conditions = [*(f"0 <= {x} <= u{x}" for x in names), f"{' + '.join(names)} <= n"]
    return _Problem(f"box of {size} free sides under a plane", [*(f"u{x}" for x in names), "n"], names, conditions)


_PROBLEMS = [
    _problem("triangular nest", "n", "i j", "0 <= j <= i < n"),
    _problem("band matrix", "n m b", "i j", "0 <= i < n, 0 <= j < m, i - b <= j <= i + b"),
    _problem("three loops, four bounds", "n m p q", "i j k", "0 <= i <= n, i <= j <= m, 0 <= k <= p, 2k + j <= q + i"),
    _problem(
        "five skewed loops",
        "n m p",
        "a b c d e",
        "0 <= a < n, a <= b < m, 0 <= c <= a + b, c <= p, c <= 2d <= n + b, 0 <= e <= d - a",
    ),
    _cut_box(5),
    _problem("tiles of a triangle", "n", "a b", "0 <= j <= i < n, 0 <= i - 32a < 32, 0 <= j - 32b < 32", "i j"),
    _problem("points of one tile", "n a b", "i j", "0 <= j <= i < n, 0 <= i - 32a < 32, 0 <= j - 32b < 32"),
    _problem(
        "tiles of a skewed stencil",
        "n m",
        "a b c",
        "0 <= t < m, 1 <= i < n, 1 <= j < n, 0 <= t - 16a < 16, 0 <= 2t + i - 32b < 32, 0 <= 2t + j - 32c < 32",
        "t i j",
    ),
    _problem(
        "diamond tiles", "n m", "a b", "0 <= t < m, 0 <= i < n, 0 <= t + i - 24a < 24, 0 <= t - i - 24b < 24", "t i"
    ),
    _problem("footprint 6i + 9j", "n m", "x", "x == 6i + 9j, 0 <= i <= n, 0 <= j <= m", "i j"),
    _problem("footprint 1009i + 1511j", "n m", "x", "x == 1009i + 1511j, 0 <= i <= n, 0 <= j <= m", "i j"),
    _problem(
        "footprint 35i + 21j + 15k", "n", "x", "x == 35i + 21j + 15k, 0 <= i <= n, 0 <= j <= n, 0 <= k <= n", "i j k"
    ),
    _problem("footprint of a triangle", "n m", "x", "x == 17i + 29j, 0 <= j <= i <= n, j <= m", "i j"),
    _problem("cache lines of a triangle", "n", "c", "0 <= j <= i < n, j < 100, 0 <= 100i + j - 8c < 8", "i j"),
    _coins(3, 5),
    _coins(1, 5, 10, 25),
    _coins(1, 2, 3, 4, 5, 6, 7),
    _coins(1, 2, 5, 10, 20, 50, 100, 200),
    _coins(10007, 15013, 23021, 31013),
    _coins(101, 157, 233, 311, 419),
    _tables(2, 3),
    _tables(2, 4),
    _tables(3, 3),
    _tables(2, 5),
    _tables(3, 4),
    _tables(4, 4),
]


def instances() -> Iterator[Instance]:
    for problem in _PROBLEMS:
        point = ", ".join(str(10**12 // 41**index) for index in range(len(problem.parameters)))
        peer = rivals.iscc(f"F := {problem.card()};\nF({{ [{point}] }});\n", rivals.first_match(r"(\d+)"))
        yield Instance(problem.name, f"F = {problem.formula()}\nF({point})", [peer])


def _compare_lengths(iscc: str) -> None:
    print("| Formula | Python, bytes | iscc, bytes |\n|---|---|---|")
    for problem in _PROBLEMS:
        try:
            run = subprocess.run(
                [iscc], input=f"{problem.card()};\n", capture_output=True, text=True, timeout=_PATIENCE
            )
        except subprocess.TimeoutExpired:
            continue
        print(f"| {problem.name} | {len(lps.evaluate(problem.formula()).export('python'))} | {len(run.stdout)} |")


if __name__ == "__main__":
    _compare_lengths(sys.argv[1])
