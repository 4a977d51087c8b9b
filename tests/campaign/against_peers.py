"""Programs too large for brute force, whose expected answers come from LattE, Normaliz, 4ti2 and barvinok."""

import os
import re
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import peers, rivals
from lps.linear import identity_map, negated, rank
from lps.polyhedra.polyhedron import Polyhedron

from . import sets
from .conditions import ATOM
from .families import queries
from .program import Program, written

_PEER_SECONDS = 3


class NoAnswerError(Exception):
    """The peer failed or ran out of time, so the program has nothing to be compared with."""


def _answer(folder, rival):
    command = [word.replace("{jobs}", "1") for word in list(rival.modes.values())[-1]]
    environment = {**os.environ, "PATH": peers.search_path(folder)}
    with TemporaryDirectory(prefix="lps-campaign-") as scratch:
        for name, text in rival.files.items():
            Path(scratch, name).write_text(text)
        try:
            given = rival.files.get("stdin", "").encode()
            done = subprocess.run(
                command,
                input=given,
                cwd=scratch,
                env=environment,
                capture_output=True,
                timeout=_PEER_SECONDS,
                check=True,
            )
            Path(scratch, "stdout").write_bytes(done.stdout)
            outputs = (Path(scratch, name) for name in rival.outputs)
            return rival.answer("".join(path.read_text() for path in outputs if path.exists()))
        except (subprocess.SubprocessError, ValueError) as error:
            raise NoAnswerError from error


def _rows(text):
    return [tuple(map(int, line.split())) for line in text.splitlines() if line.strip()]


def latte_polytopes(program, folder):
    """A full-dimensional part of a large simplex, often with degenerate vertices."""
    dimension = program.randint(2, 5)
    size, reach = 10 ** program.randint(0, 6 - dimension), program.number(10**6, 10**12, 1)
    rows = [*identity_map(dimension), (reach * size, *(-program.randint(1, size) for _ in range(dimension)))]
    for _ in range(program.randint(0, 3)):
        normal = program.point(dimension, size + 1)
        rows.append((program.choice((0, program.randint(1, reach))), *(normal if sum(normal) > 0 else negated(normal))))
    shape = Polyhedron(dimension, tuple(row for row in rows if sum(row[1:])))
    rows = [*shape.inequalities, *shape.equations, *map(negated, shape.equations)]
    script = f"count(polyhedron({[list(negated(row[1:])) for row in rows]}, {[row[0] for row in rows]}))"
    program.ask(script, _answer(folder, rivals.latte_count(rivals.latte_text(shape))))


def barvinok_sets(program, folder):
    """Unions and differences of projections with congruences, within a large box."""
    dimension, reach = program.randint(1, 2), program.number(10**3, 10**9, 1)
    names = ["x", "y"][:dimension]

    def form(variables):
        return " + ".join(f"{program.randint(-5, 5)} * {name}" for name in variables)

    def projection():
        hidden = [program.name("u") for _ in range(program.randint(1, 2))]
        tests = [f"0 <= {name} <= {program.randint(1, reach)}" for name in hidden]
        tests.append(f"0 <= {form(names + hidden)} + {program.randint(0, 9)} <= {program.choice((0, 0, 1, 2, reach))}")
        tests.append(f"{form(names + hidden)} <= {program.randint(0, reach)}")
        if program.chance(0.3):
            tests.append(f"({form(names)}) mod {program.randint(2, 5)} <= 1")
        return f"(exists {', '.join(hidden)} : {' and '.join(tests)})"

    box = " and ".join(f"{-reach} <= {name} <= {reach}" for name in names)
    test = f"{box} and ({projection()} {program.choice(('or', 'and', 'and not'))} {projection()})"
    expected = _answer(folder, rivals.iscc_count(f"{{ [{', '.join(names)}] : {test} }}"))
    program.ask(f"count({{ {written(tuple(names))} : {test} }})", expected)


def normaliz_cones(program, folder):
    """Hilbert bases of up to thousands of elements."""
    dimension = program.randint(2, 5)
    size, rays = (0, 0, 3000, 40, 7, 3)[dimension], []
    while rank(rays) < dimension - 1:
        rays = [
            (program.randint(1, size), *program.point(dimension - 1, size))
            for _ in range(dimension + program.randint(0, 2))
        ]
    text = f"amb_space {dimension}\ncone {len(rays)}\n" + rivals.matrix_text(rays).partition("\n")[2]

    def basis(output):
        blocks = re.findall(
            r"^\d+ (?:further )?(?:Hilbert basis elements|lattice points in polytope).*:\n((?:.+\n)*)", output, re.M
        )
        return _rows("".join(blocks))

    points = _answer(folder, rivals.normaliz(text, ["--HilbertBasis"], basis))
    queries.interrogate(program, sets.finite(f"hilbert_basis(cone({written(rays)}))", ATOM, dimension, points), 2)


def four_ti_two_bases(program, folder):
    """Graver bases of kernels of rank 2 to 4."""
    height, kernel = program.randint(1, 2), program.randint(2, 4)
    size = ((0, 0, 2000, 40, 9), (0, 0, 40, 6, 3))[height - 1][kernel]
    matrix = [list(program.point(height + kernel, size)) for _ in range(height)]
    half = _answer(folder, rivals.four_ti_two("graver", {".mat": rivals.matrix_text(matrix)}, _rows))[1:]
    made = sets.finite(f"graver_basis({matrix})", ATOM, height + kernel, [*half, *map(negated, half)])
    queries.interrogate(program, made, 2)


_FAMILIES = (latte_polytopes, barvinok_sets, normaliz_cones, four_ti_two_bases)


def generated(seed, folder):
    """The name of a family and its program for a seed. It has no query if the peer gave no answer."""
    program, family = Program(seed), _FAMILIES[seed % len(_FAMILIES)]
    program.method = "auto"
    try:
        family(program, folder)
    except NoAnswerError:
        return "no answer from the peer", Program(seed)
    return family.__name__, program
