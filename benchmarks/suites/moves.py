"""Markov, Groebner and Graver bases and circuits beside 4ti2. Both programs read the matrix from a file."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, product
from random import Random

from lps.linear import Rows

from .. import rivals
from ..model import Instance

_FUNCTIONS = {"markov": "markov_basis", "groebner": "groebner_basis", "graver": "graver_basis", "circuits": "circuits"}


def margins(levels: Sequence[int], order: int) -> Rows:
    """The matrix that takes a table to its sums with `order` indices fixed."""
    cells = list(product(*map(range, levels)))
    return [
        [int(tuple(cell[i] for i in face) == margin) for cell in cells]
        for face in combinations(range(len(levels)), order)
        for margin in product(*(range(levels[i]) for i in face))
    ]


def _random_rows(height: int, width: int, greatest: int) -> Rows:
    chance = Random(width)
    return [[chance.randint(1, greatest) for _ in range(width)] for _ in range(height)]


def instance(name: str, program: str, matrix: Rows) -> Instance:
    """4ti2 lists one vector of each opposite pair. A cost of many digits leaves no ties."""
    files, cost = {".mat": rivals.matrix_text(matrix)}, ""
    if program == "groebner":
        rows = _random_rows(1, len(matrix[0]), 10**6)
        files[".cost"], cost = rivals.matrix_text(rows), f", {rows[0]}"
    signs = 2 if program in ("graver", "circuits") else 1
    peer = rivals.four_ti_two(program, files, lambda text: str(signs * int(text.split()[0])))
    script = f'count({_FUNCTIONS[program]}(read("problem.mat", "4ti2-matrix"){cost}))'
    return Instance(name, script, [peer], files={"problem.mat": files[".mat"]})


def instances() -> Iterator[Instance]:
    for levels in ((3, 3, 3), (3, 3, 4), (3, 3, 5)):
        yield instance(f"Markov basis of {' by '.join(map(str, levels))} tables", "markov", margins(levels, 2))
    yield instance("Markov basis of 8 by 8 tables", "markov", margins((8, 8), 1))
    yield instance("Markov basis of 10 weights of 5 digits", "markov", _random_rows(1, 10, 10**5))
    yield instance("Markov basis of a random 4 by 10 matrix", "markov", _random_rows(4, 10, 20))
    yield instance("Groebner basis of 3 by 3 by 4 tables", "groebner", margins((3, 3, 4), 2))
    yield instance("Groebner basis of a random 3 by 12 matrix", "groebner", _random_rows(3, 12, 9))
    yield instance("Graver basis of 3 by 3 by 3 tables", "graver", margins((3, 3, 3), 2))
    yield instance("Graver basis of 5 by 5 tables", "graver", margins((5, 5), 1))
    yield instance("circuits of 3 by 3 by 3 tables", "circuits", margins((3, 3, 3), 2))
    yield instance("circuits of 5 by 6 tables", "circuits", margins((5, 6), 1))
