"""The kinds of work at which Normaliz and 4ti2 are best. Both tools read the same file."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, permutations
from random import Random
from statistics import geometric_mean

from lps.linear import Rows, dot, identity, negated, plus, unit

from .. import report, rivals
from ..model import Instance, Result, Rival
from . import moves, polyhedra


def _monoid(kind: str, name: str, generators: Rows) -> Instance:
    """Normaliz asks for normality in the lattice of the generators under `cone_and_lattice`."""
    if kind == "normality":
        text, query = polyhedra.file(len(generators[0]), cone_and_lattice=generators), "is_normal(S)"
        verdict = rivals.first_match(r"original monoid is (not|integrally)")
        peer = rivals.normaliz(f"{text}IsIntegrallyClosed\n", [], lambda out: str(verdict(out) != "not").lower())
    else:
        text, query = polyhedra.file(len(generators[0]), monoid=generators), "count(minimal_generators(S))"
        peer = rivals.normaliz(f"{text}HilbertBasis\n", [], rivals.first_match(r"(\d+) Hilbert basis elements"))
    return Instance(f"{kind}: {name}", f'S = read("p.in", "normaliz-monoid")\n{query}', [peer], files={"p.in": text})


def _with_sums(generators: Rows, count: int, terms: int) -> Rows:
    chance = Random(count)
    sums = [[sum(column) for column in zip(*chance.choices(generators, k=terms), strict=True)] for _ in range(count)]
    return [*generators, *sums]


def _edges(nodes: int, count: int) -> Rows:
    """The edges of a random graph."""
    return [
        plus(unit(nodes, a), unit(nodes, b)) for a, b in Random(0).sample(list(combinations(range(nodes), 2)), count)
    ]


def _points(name: str, vertices: Rows) -> Instance:
    text = polyhedra.hull_file(vertices)
    peer = rivals.normaliz_count(text, ("NumberLatticePoints", "Deg1Elements"))
    return Instance(f"points: {name}", 'count(read("p.in"))', [peer], files={"p.in": text})


def _parallelotope(dimension: int) -> str:
    chance = Random(dimension)
    normals = [[chance.randint(-9, 9) for _ in range(dimension)] for _ in range(dimension)]
    return polyhedra.inequalities_file([(20, *side) for normal in normals for side in (normal, negated(normal))])


def _voting(wins: list[tuple[int, int]], leads: list[tuple[int, int]]) -> str:
    """The shares of the orders of 4 candidates under which some beat others in pairs, and by first places."""
    orders = list(permutations(range(4)))
    sides = [[1 if order.index(a) < order.index(b) else -1 for order in orders] for a, b in wins]
    sides += [[(order[0] == a) - (order[0] == b) for order in orders] for a, b in leads]
    return polyhedra.file(24, inequalities=[*identity(24), *sides]) + "total_degree\n"


def _volume(name: str, text: str) -> Instance:
    instance = polyhedra.volume(name, text, 23)
    (peer,) = instance.rivals
    modes = {mode: ["normaliz", "-x={jobs}", f"--{mode}", "problem"] for mode in ("SignedDec", "Descent")}
    return replace(instance, rivals=[replace(peer, modes=modes)], timeout=10)


def _partition_identities(size: int) -> Instance:
    answer = rivals.first_match(r"(\d+)")
    peer = Rival("4ti2", {"": ["ppi", str(size)]}, {}, (f"ppi{size}.gra",), lambda out: str(2 * int(answer(out))))
    return Instance(f"Graver basis: (1, ..., {size})", f"count(graver_basis([[k for k in 1..{size}]]))", [peer])


def _truncated(levels: tuple[int, ...], total: int) -> Instance:
    """The fibres below that of a random table with so many counts."""
    matrix = moves.margins(levels, 2)
    cells = Random(total).choices(range(len(matrix[0])), k=total)
    table = [cells.count(cell) for cell in range(len(matrix[0]))]
    files = {".mat": rivals.matrix_text(matrix), ".zsol": rivals.matrix_text([table])}
    peer = rivals.four_ti_two("markov", files, lambda text: text.split()[0], ["--truncation=ip"])
    script = f'count(markov_basis(read("p.mat"), {[dot(row, table) for row in matrix]}))'
    name = f"truncated Markov basis: {' by '.join(map(str, levels))} tables of {total}"
    return Instance(name, script, [peer], files={"p.mat": files[".mat"]})


def instances() -> Iterator[Instance]:
    yield _monoid("normality", "margins of 4 by 4 by 3 tables", polyhedra.margins(4, 4, 3))
    yield _monoid("normality", "margins of 5 by 3 by 3 tables", polyhedra.margins(5, 3, 3))
    yield _monoid("normality", "cuts of 6 nodes", [(1, *cut) for cut in polyhedra.cuts(6)])
    yield _monoid("normality", "32 edges on 20 nodes", _edges(20, 32))
    yield _monoid("normality", "20 points of {0, ..., 3}^10", [(1, *p) for p in polyhedra.random_points(10, 20, 3)])
    yield _monoid(
        "generators", "margins of 4 by 3 by 3 tables, and sums", _with_sums(polyhedra.margins(4, 3, 3), 60, 3)
    )
    yield _monoid("generators", "200 points of Z^6", polyhedra.random_points(6, 200, 6))
    yield _monoid("generators", "30 points of Z^8, and sums", _with_sums(polyhedra.random_points(8, 30, 9), 100, 4))
    yield _points("margins of 4 by 4 by 3 tables", polyhedra.margins(4, 4, 3))
    yield _points("30 corners of the 12-cube", polyhedra.random_points(12, 30, 1))
    yield _points("20 points of {0, ..., 3}^10", polyhedra.random_points(10, 20, 3))
    yield polyhedra.vertices("parallelotope of dimension 16", _parallelotope(16))
    yield polyhedra.vertices("5 by 5 magic squares", polyhedra.squares_file(5, True))
    yield polyhedra.vertices("35 sides in dimension 10", polyhedra.inequalities_file(polyhedra.random_sides(10, 35)))
    first = [(0, 1), (0, 2), (0, 3)]
    yield _volume("the Condorcet winner leads", _voting(first, first))
    yield _volume("a strict order by majorities", _voting(list(combinations(range(4), 2)), []))
    yield _volume("the second wins the run-off", _voting([(1, 0)], [(0, 1), (1, 2), (1, 3)]))
    for size in (12, 14, 16):
        yield _partition_identities(size)
    for levels in ((3, 3, 3), (3, 3, 4)):
        yield moves.instance(
            f"Markov basis: {' by '.join(map(str, levels))} tables", "markov", moves.margins(levels, 2)
        )
    yield _truncated((3, 4, 4), 20)
    yield _truncated((4, 4, 4), 24)


def summary(results: list[Result]) -> Iterator[str]:
    """The mean and the least ratio of each kind."""
    kinds = defaultdict(list)
    for result in results:
        kinds[result.instance.name.partition(":")[0]] += filter(None, map(result.speedup, result.rivals))
    for kind, ratios in kinds.items():
        if ratios:
            yield f"{kind}: mean {report.factor(geometric_mean(ratios))}, least {report.factor(min(ratios))}."
