"""The kinds of generated programs, and the program that belongs to a seed.

Each module here has a table SHARES: its families, and how often each is drawn.
"""

import pkgutil
from importlib import import_module

from ..program import Program, cut_down, run

_SHARES = {
    family: share
    for module in pkgutil.iter_modules(__path__)
    for family, share in import_module(f".{module.name}", __name__).SHARES.items()
}
FAMILIES = {family.__name__: family for family in _SHARES}


def generated(seed, family=None):
    """The name of a family, by default one that the seed draws, and its program for the seed."""
    program = Program(seed)
    (drawn,) = program.choices(list(_SHARES), list(_SHARES.values()))
    family = family or drawn
    family(program)
    if program.edge and program.method == "testset":
        program.method = "auto"  # with such entries a test set may be as large as they are
    return family.__name__, program


def report(seed, name, program, seconds):
    """None if a program gives all its answers; else the kind of the finding, and a script that shows it."""
    finding = run(program.lines, program.method, seconds)
    if finding is None:
        return None
    comments = [f"{finding.kind} in {name}, seed {seed}, --method {program.method}", *finding.detail.splitlines()]
    lines = cut_down(program.lines, finding, program.method, seconds)
    return finding.kind, "\n".join([*(f"# {comment}" for comment in comments), *map(str, lines)])
