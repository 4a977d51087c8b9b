"""Facets, vertices, face numbers, volumes and integer hulls. Both tools read the same file."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, permutations, product
from math import factorial
from random import Random

from lps.linear import Rows, identity, negated

from .. import polytopes, rivals
from ..model import Instance


def file(size: int, **blocks: Rows) -> str:
    return f"amb_space {size}\n" + "".join(
        f"{kind} {len(rows)}\n{rivals.matrix_text(rows).partition(chr(10))[2]}" for kind, rows in blocks.items()
    )


def hull_file(points: Rows) -> str:
    """A lattice polytope by its points, for Normaliz."""
    return file(len(points[0]) + 1, polytope=points)


def _instance(name: str, text: str, query: str, goal: str, answer: Callable[[str], str]) -> Instance:
    script = f'P = read("p.in", "normaliz-polytope")\n{query}'
    peer = rivals.normaliz(f"{text}{goal}\nNoMatricesOutput\n", [], answer)
    return Instance(name, script, [peer], timeout=30, files={"p.in": text})


def _facets(name: str, points: Rows) -> Instance:
    answer = rivals.first_match(r"(\d+) support hyperplanes")
    return _instance(f"facets: {name}", hull_file(points), "len(facets(P))", "SupportHyperplanes", answer)


def vertices(name: str, text: str) -> Instance:
    answer = rivals.first_match(r"(\d+) extreme rays")
    return _instance(f"vertices: {name}", text, "len(vertices(P))", "ExtremeRays", answer)


def volume(name: str, text: str, dimension: int) -> Instance:
    def answer(output: str) -> str:
        return str(
            Fraction(rivals.first_match(r"(?:multiplicity|normalized\)) = (\S+)")(output)) / factorial(dimension)
        )

    return _instance(f"volume: {name}", text, "relative_volume(P)", "Multiplicity\nNoGradingDenom", answer)


def _faces(name: str, text: str) -> Instance:
    def answer(output: str) -> str:
        return str([int(entry) for entry in rivals.first_match(r"f-vector:\s+1 (.*)")(output).split()])

    return _instance(f"faces: {name}", text, "f_vector(P)", "FVector", answer)


def random_points(dimension: int, count: int, side: int) -> Rows:
    """Seeded points of a cube."""
    chance = Random(f"{dimension} {count} {side}")
    return [[chance.randint(0, side) for _ in range(dimension)] for _ in range(count)]


def linear_orders(items: int) -> Rows:
    """For each order of some items, which pairs it inverts."""
    return [[int(a > b) for a, b in combinations(order, 2)] for order in permutations(range(items))]


def cuts(nodes: int) -> Rows:
    return [[a ^ b for a, b in combinations((0, *sides), 2)] for sides in product((0, 1), repeat=nodes - 1)]


def margins(*sides: int) -> Rows:
    """For each cell of a table with three indices, the two-way margins that it counts in."""
    planes = [(i, j, a, b) for i, j in combinations(range(3), 2) for a in range(sides[i]) for b in range(sides[j])]
    return [[int((cell[i], cell[j]) == (a, b)) for i, j, a, b in planes] for cell in product(*map(range, sides))]


def condorcet_file(candidates: int) -> str:
    """The shares of the preference orders under which the first candidate beats each other one."""
    orders = list(permutations(range(candidates)))
    wins = [[1 if order.index(0) < order.index(other) else -1 for order in orders] for other in range(1, candidates)]
    return file(len(orders), inequalities=[*identity(len(orders)), *wins]) + "total_degree\n"


def squares_file(order: int, diagonals: bool) -> str:
    first, *sums = (row[1:] for row in polytopes.magic_squares(order, 0, diagonals).equations)
    equations = [[a - b for a, b in zip(first, row, strict=True)] for row in sums]
    return file(order * order, equations=equations) + f"grading\n{' '.join(map(str, negated(first)))}\n"


def inequalities_file(rows: Rows) -> str:
    """Constants come first in the rows, and become the last coordinate."""
    return (
        file(len(rows[0]), inequalities=[(*row[1:], row[0]) for row in rows]) + f"grading unit_vector {len(rows[0])}\n"
    )


def random_sides(dimension: int, count: int) -> Rows:
    return [(20, *(entry - 4 for entry in normal)) for normal in random_points(dimension, count, 8)]


def instances() -> Iterator[Instance]:
    yield _facets("margins of 4 by 4 by 3 tables", margins(4, 4, 3))
    yield _facets("linear orders of 6 items", linear_orders(6))
    yield _facets("cuts of 6 nodes", cuts(6))
    yield _facets("40 points of {0, 1}^12", random_points(12, 40, 1))
    yield _facets("5000 points in Z^4", random_points(4, 5000, 1000))
    yield _facets("60 points in Z^8", random_points(8, 60, 20))
    yield vertices("5 by 5 magic squares", squares_file(5, True))
    yield vertices("35 sides in dimension 10", inequalities_file(random_sides(10, 35)))
    yield volume("Condorcet winner of 4 candidates", condorcet_file(4), 23)
    yield volume("Birkhoff polytope B5", squares_file(5, False), 16)
    yield volume("5 by 5 magic squares", squares_file(5, True), 14)
    yield volume("cuts of 6 nodes", hull_file(cuts(6)), 15)
    yield volume("40 points of {0, 1}^12", hull_file(random_points(12, 40, 1)), 12)
    yield volume("60 points in Z^7", hull_file(random_points(7, 60, 20)), 7)
    yield volume("16 sides in dimension 5", inequalities_file(random_sides(5, 16)), 5)
    yield _faces("linear orders of 5 items", hull_file(linear_orders(5)))
    yield _faces("Birkhoff polytope B5", squares_file(5, False))
    knapsack = "amb_space 5\ninhom_inequalities 1\n-23 -37 -41 -59 -73 1500\nnonnegative\n"
    answer = rivals.first_match(r"(\d+) vertices of polyhedron")
    hull = rivals.normaliz(f"{knapsack}IntegerHull\nNoMatricesOutput\n", ["--Projection"], answer)
    script = 'len(vertices(integer_hull(read("p.in"))))'
    hull = replace(hull, outputs=("problem.IntHull.out",))
    yield Instance("integer hull: knapsack with 5 items", script, [hull], timeout=30, files={"p.in": knapsack})
