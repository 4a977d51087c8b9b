"""Families of polytopes for the suites. The random ones are seeded, so every run has the same instances."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from random import Random

from lps.linear import Matrix, identity_map, negated
from lps.polyhedra.polyhedron import Polyhedron
from lps.polyhedra.vertices import from_generators

from .model import Instance, Rival
from .rivals import latte_text


def count_instance(
    name: str, polytope: Polyhedron, peers: Sequence[Rival] = (), timeout: float | None = None
) -> Instance:
    """Counting a closed polytope, which lps reads from the same file as LattE."""
    return Instance(name, 'count(read("p.latte"))', peers, timeout=timeout, files={"p.latte": latte_text(polytope)})


def _numbers(count: int, digits: int) -> list[int]:
    random = Random(f"{count} numbers of {digits} digits")
    return [random.randrange(10 ** (digits - 1), 10**digits) for _ in range(count)]


def knapsack_simplex(dimension: int, digits: int) -> Polyhedron:
    """x >= 0 with a·x <= b, for random weights and a capacity of twice their digits."""
    capacity = _numbers(1, 2 * digits)[0]
    return Polyhedron(dimension, (*identity_map(dimension), (capacity, *negated(_numbers(dimension, digits)))))


def knapsack_equation(items: int, digits: int) -> Polyhedron:
    """The face a·x = b of the knapsack simplex."""
    rows = knapsack_simplex(items, digits).inequalities
    return Polyhedron(items, rows[:-1], rows[-1:])


def _sums(size: int, groups: Sequence[tuple[int, Sequence[int]]]) -> Matrix:
    """Equations that give the total of each group of coordinates."""
    return tuple((total, *(-(index in members) for index in range(size))) for total, members in groups)


def _lines(height: int, width: int) -> list[range]:
    """The coordinates in each row and then each column of a matrix."""
    rows = [range(i * width, (i + 1) * width) for i in range(height)]
    return rows + [range(j, height * width, width) for j in range(width)]


def contingency_tables(height: int, width: int, digits: int) -> Polyhedron:
    """The tables with the margins of a random one."""
    size = height * width
    entries = _numbers(size, digits)
    margins = [(sum(entries[index] for index in line), line) for line in _lines(height, width)]
    return Polyhedron(size, identity_map(size), _sums(size, margins))


def magic_squares(order: int, total: int, diagonals: bool = True) -> Polyhedron:
    """Squares whose lines all have one sum. Without the diagonals this is a dilated Birkhoff polytope."""
    size, lines = order * order, _lines(order, order)
    if diagonals:
        lines += [range(0, size, order + 1), range(order - 1, size - 1, order - 1)]
    return Polyhedron(size, identity_map(size), _sums(size, [(total, line) for line in lines]))


def random_hull(dimension: int, points: int, digits: int) -> Polyhedron:
    """The hull of random lattice points: a simplex if there is one more than the dimension."""
    entries = _numbers(dimension * points, digits)
    return from_generators(dimension, [(1, *entries[index::points]) for index in range(points)])


def simplex_in_cube(dimension: int, side: int) -> Polyhedron:
    """One random simplex, scaled to a cube and rounded. Its cones grow about as the side does."""
    random = Random(dimension)
    corners = [[random.randrange(10**9) * side // 10**9 for _ in range(dimension)] for _ in range(dimension + 1)]
    return from_generators(dimension, [(1, *corner) for corner in corners])


def cross_polytope(dimension: int, radius: int) -> Polyhedron:
    """The ball of the 1-norm, in which 2^(dimension - 1) facets meet at each vertex."""
    return Polyhedron(dimension, tuple((radius, *signs) for signs in product((-1, 1), repeat=dimension)))


def cyclic_polytope(dimension: int, points: int) -> Polyhedron:
    """The hull of the first points of the moment curve."""
    return from_generators(dimension, [[t**power for power in range(dimension + 1)] for t in range(points)])
