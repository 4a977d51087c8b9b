"""Many short coordinates, beside the recursion that a student would write, and beside CP-SAT listing all solutions."""

from __future__ import annotations

from collections.abc import Iterable
from statistics import geometric_mean

from ..model import Instance, Result
from ..rivals import python_program

_RECURSION = """\
import sys
from functools import cache
sys.setrecursionlimit(10**5)
{}
"""

_WEIGHTED_SUM = """
weights, low, high = {weights}, {low}, {high}
@cache
def ways(k, left):
    if k == len(weights):
        return int(left == 0)
    return sum(ways(k + 1, left - weights[k] * x) for x in range(low, high + 1) if weights[k] * x <= left)
print(ways(0, {total}))"""

_TABLES = """
n, most, margin = {n}, {most}, {margin}
@cache
def ways(k, row, columns):
    if k == n * n:
        return 1
    j, total = k % n, 0
    for x in range(min(most, row, columns[j]) + 1):
        if j < n - 1 or x == row:
            total += ways(k + 1, row - x if j < n - 1 else margin, columns[:j] + (columns[j] - x,) + columns[j + 1 :])
    return total
print(ways(0, margin, (margin,) * n))"""

_GRID = """
n, values = {n}, {values}
@cache
def ways(k, last):
    if k == n * n:
        return 1
    neighbours = [*last[:1] * (k >= n), *last[-1:] * (k % n > 0)]
    return sum(ways(k + 1, (*last, a)[-n:]) for a in values if all({holds} for b in neighbours))
print(ways(0, ()))"""

_CP_SAT = """\
import sys
from ortools.sat.python import cp_model
model, n = cp_model.CpModel(), {n}
{model}
class Counter(cp_model.CpSolverSolutionCallback):
    found = 0
    def on_solution_callback(self):
        self.found += 1
solver, counter = cp_model.CpSolver(), Counter()
solver.parameters.enumerate_all_solutions = True
solver.parameters.num_workers = 1
solver.solve(model, counter)
print(counter.found)
"""

_QUEENS = """\
q = [model.new_int_var(1, n, "") for _ in range(n)]
for slope in (0, 1, -1):
    model.add_all_different(q[i] + slope * i for i in range(n))"""

_LATIN = """\
x = [[model.new_int_var(1, n, "") for _ in range(n)] for _ in range(n)]
for line in (*x, *zip(*x)):
    model.add_all_different(line)"""

_MAGIC = """\
x = [[model.new_int_var(1, n * n, "") for _ in range(n)] for _ in range(n)]
model.add_all_different(sum(x, []))
for line in (*x, *zip(*x), [x[i][i] for i in range(n)], [x[i][-1 - i] for i in range(n)]):
    model.add(sum(line) == n * (n * n + 1) // 2)"""


def _beside_python(name: str, condition: str, program: str) -> Instance:
    return Instance(name, f"count({{ {condition} }})", [python_program("Python", _RECURSION.format(program))])


def _beside_cp_sat(name: str, condition: str, n: int, model: str, expected: int) -> Instance:
    rival = python_program("CP-SAT", _CP_SAT.format(n=n, model=model))
    return Instance(name, f"count({{ {condition} }})", [rival], str(expected), timeout=120)


def _queens(n: int) -> str:
    return f"q in permutations({n}) : distinct(q[i] + i for i in 1..{n}), distinct(q[i] - i for i in 1..{n})"


def _weighted_sums() -> Iterable[Instance]:
    for dice, faces in ((600, 6), (150, 20)):
        total = dice * (faces + 1) // 2
        program = _WEIGHTED_SUM.format(weights=[1] * dice, low=1, high=faces, total=total)
        yield _beside_python(
            f"{dice} dice with {faces} faces", f"x in (1..{faces})^{dice} : sum(x) == {total}", program
        )
    for name, weights in (("1..200", list(range(1, 201))), ("80 squares", [i * i for i in range(1, 81)])):
        total = sum(weights) // 2
        program = _WEIGHTED_SUM.format(weights=weights, low=0, high=1, total=total)
        yield _beside_python(
            f"subset sums of {name}", f"x in (0..1)^{len(weights)} : dot({weights}, x) == {total}", program
        )


def _tables_and_grids() -> Iterable[Instance]:
    for n, most, margin in ((8, 1, 3), (6, 6, 6)):
        condition = f"x in (0..{most})^({n}, {n}) : all(sum(v) == {margin} for v in concat(rows(x), columns(x)))"
        program = _TABLES.format(n=n, most=most, margin=margin)
        yield _beside_python(f"{n} by {n} tables with margins {margin}", condition, program)
    for name, n, most, holds in (("independent sets", 16, 1, "a + b <= 1"), ("3-colourings", 11, 2, "a != b")):
        across, down = (
            holds.replace("a", a).replace("b", b) for a, b in (("x[i, j]", "x[i, j + 1]"), ("x[j, i]", "x[j + 1, i]"))
        )
        condition = f"x in (0..{most})^({n}, {n}) : all({across} and {down} for i in 1..{n} for j in 1..{n - 1})"
        program = _GRID.format(n=n, values=list(range(most + 1)), holds=holds)
        yield _beside_python(f"{name} of a {n} by {n} grid", condition, program)


def instances() -> Iterable[Instance]:
    """The last is long enough to show what threads give."""
    yield from _weighted_sums()
    yield from _tables_and_grids()
    lines = "for line in concat(rows(x), columns(x))"
    yield _beside_cp_sat("11 queens", _queens(11), 11, _QUEENS, 2680)
    yield _beside_cp_sat(
        "Latin squares of order 5", f"x in (1..5)^(5, 5) : all(distinct(line) {lines})", 5, _LATIN, 161280
    )
    diagonals = "sum(x[i, i] for i in 1..4) == 34, sum(x[i, 5 - i] for i in 1..4) == 34"
    magic = f"x in (1..16)^(4, 4) : distinct(x), all(sum(line) == 34 {lines}), {diagonals}"
    yield _beside_cp_sat("magic squares of order 4", magic, 4, _MAGIC, 7040)
    yield Instance("15 queens", f"count({{ {_queens(15)} }})", expected="2279184", timeout=120)


def summary(results: list[Result]) -> Iterable[str]:
    """The geometric mean against each rival."""
    for tool in ("Python", "CP-SAT"):
        if ratios := [ratio for result in results if (ratio := result.speedup(tool))]:
            yield f"against {tool}: {geometric_mean(ratios):.1f} times as fast, and at least {min(ratios):.1f} times"
