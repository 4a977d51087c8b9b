"""How each peer is run, and how its answer is read."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

from lps.linear import Rows, identity_map
from lps.polyhedra.polyhedron import Polyhedron

from .model import Rival

Answer = Callable[[str], str] | None

_PRIMAL = ("--irrational-primal", "--maxdet=500", "--exponential")


def first_match(pattern: str) -> Callable[[str], str]:
    """An answer that is the first group of a pattern. Without a match the peer has failed."""

    def answer(output: str) -> str:
        if (match := re.search(pattern, output)) is None:
            raise ValueError("no answer in its output")
        return match[1]

    return answer


def latte(text: str, options: Sequence[str], answer: Answer) -> Rival:
    """LattE's `count` in one mode. `answer` reads its standard output and the rational function, if there is one."""
    return Rival("LattE", {"": ["count", *options, "problem"]}, {"problem": text}, ("stdout", "problem.rat"), answer)


def latte_count(text: str, options: Sequence[str] = ()) -> Rival:
    """LattE counting in the better of its default dual mode and its primal mode."""
    modes = {"primal": ["count", *options, *_PRIMAL, "problem"], "dual": ["count", *options, "problem"]}
    return Rival("LattE", modes, {"problem": text}, ("numOfLatticePoints",), first_match(r"(\d+)"))


def normaliz(text: str, options: Sequence[str], answer: Answer) -> Rival:
    """Normaliz in one mode. `answer` reads its .out file."""
    command = ["normaliz", "-x={jobs}", *options, "problem"]
    return Rival("Normaliz", {"": command}, {"problem.in": text}, ("problem.out",), answer)


def normaliz_count(text: str, goals: Sequence[str] = ("NumberLatticePoints",)) -> Rival:
    """Normaliz counting under the best of some goals, without dividing the grading by a common factor."""
    start = ["normaliz", "-x={jobs}", "--NoGradingDenom"]
    modes = {goal * (len(goals) > 1): [*start, f"--{goal}", "problem"] for goal in goals}
    return replace(normaliz(text, (), first_match(r"(\d+) lattice points in poly")), modes=modes)


def four_ti_two(program: str, files: Mapping[str, str], answer: Answer, options: Sequence[str] = ()) -> Rival:
    """A program of 4ti2 on files given by their extensions. `answer` reads the file of its result."""
    result = "problem." + {"markov": "mar", "zsolve": "zhom"}.get(program, program[:3])
    named = {"problem" + extension: text for extension, text in files.items()}
    return Rival("4ti2", {"": [program, "-q", *options, "problem"]}, named, (result,), answer)


def iscc(statements: str, answer: Answer) -> Rival:
    """barvinok's calculator on some statements. `answer` reads what it prints."""
    return Rival("iscc", {"": ["iscc"]}, {"stdin": statements}, ("stdout",), answer)


def iscc_count(text: str) -> Rival:
    """iscc counting a set in isl's notation."""
    return iscc(f"card {text};\n", _number_or_zero)


def barvinok_count(polytope: Polyhedron) -> Rival:
    """barvinok's own program for a polytope, in the best of its dual and primal modes."""
    options = {"primal": ["--primal", "--index=500"], "dual, index 500": ["--index=500"], "dual": []}
    modes = {mode: ["barvinok_count", *words] for mode, words in options.items()}
    return Rival("barvinok", modes, {"stdin": polylib_text(polytope)}, ("stdout",), first_match(r"(\d+)\s*$"))


def barvinok_semigroup(generators: Sequence[int]) -> Rival:
    """barvinok's series of a numerical semigroup, by Scarf's complex. It does not go on to count the gaps."""
    size = len(generators)
    graph = Polyhedron(size + 1, identity_map(size + 1)[:size], ((0, *generators, -1),))
    command = ["barvinok_enumerate_e", "--scarf", "--series"]
    return Rival("barvinok", {"": command}, {"stdin": f"{polylib_text(graph)}E {size}\nP 1\n"}, ("stdout",), None)


def python_program(tool: str, program: str) -> Rival:
    """A program that prints the answer: plain "Python", or "CP-SAT" from OR-Tools. Its argument is the threads."""
    command = ["python", "problem.py", *["{jobs}"] * (tool == "CP-SAT")]
    return Rival(tool, {"": command}, {"problem.py": program}, ("stdout",), str.strip)


def c_program(program: str) -> Rival:
    """A program in C that prints the answer. The time to compile it counts as start-up."""
    command = ["sh", "-c", "cc -O2 problem.c -o problem -lm && ./problem"]
    return Rival("C", {"": command}, {"problem.c": program}, ("stdout",), str.strip)


def pari(program: str) -> Rival:
    """A program for PARI's `gp` that prints the answer."""
    return Rival("PARI", {"": ["gp", "-q", "-f"]}, {"stdin": program + "\n"}, ("stdout",), str.strip)


def _number_or_zero(output: str) -> str:
    return first_match(r"^\{ (\d*) \}")(output) or "0"


def trivial(tool: str) -> Rival:
    """A problem that takes a peer no time beyond its start-up."""
    rival = {
        "LattE": latte("2 2\n0 1\n9 -1\n", (), None),
        "Normaliz": normaliz_count("amb_space 2\npolytope 2\n0\n9\n"),
        "4ti2": four_ti_two("groebner", {".mat": "1 2\n1 1\n"}, None),
        "iscc": iscc_count("{ [x] : 0 <= x <= 9 }"),
        "barvinok": replace(barvinok_count(Polyhedron(1, ((0, 1), (9, -1)))), modes={"": ["barvinok_count"]}),
        "Python": python_program("Python", ""),
        "C": c_program('#include <stdio.h>\nint main(void) { puts(""); }\n'),
        "PARI": pari("1"),
        "CP-SAT": python_program("CP-SAT", "from ortools.sat.python import cp_model"),
    }[tool]
    return replace(rival, answer=None)


def _lines(rows: Iterable[Sequence[int]]) -> str:
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def matrix_text(rows: Rows) -> str:
    """A matrix with its header, as LattE and 4ti2 read it."""
    return f"{len(rows)} {len(rows[0])}\n{_lines(rows)}"


def latte_text(polytope: Polyhedron) -> str:
    """A closed polytope in LattE's format."""
    numbers = range(1, len(polytope.equations) + 1)
    linearity = f"linearity {len(numbers)} {_lines([numbers])}" if numbers else ""
    return matrix_text(polytope.equations + polytope.inequalities) + linearity


def polylib_text(polytope: Polyhedron) -> str:
    """A closed polyhedron in the format of PolyLib, which barvinok reads."""
    kinds = enumerate((polytope.equations, polytope.inequalities))
    return matrix_text([(kind, *row[1:], row[0]) for kind, rows in kinds for row in rows])


def normaliz_text(polytope: Polyhedron) -> str:
    """A closed polytope in Normaliz's format."""
    blocks = {"inhom_inequalities": polytope.inequalities, "inhom_equations": polytope.equations}
    items = (f"{kind} {len(rows)}\n{_lines((*row[1:], row[0]) for row in rows)}" for kind, rows in blocks.items())
    return f"amb_space {polytope.dimension}\n{''.join(items)}"
