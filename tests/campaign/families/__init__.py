"""The kinds of generated programs, and the program that belongs to a seed."""

from ..program import Program, cut_down, run
from . import algebra, infinite_sets, projections, queries, series, shapes, values

_SHARES = {
    queries.finite_sets: 6,
    queries.related_sets: 2,
    queries.disguised_sets: 1,
    infinite_sets.integer_sets: 2,
    infinite_sets.regions: 2,
    projections.bounded_coins: 1,
    projections.quadrant_sets: 1,
    series.series: 2,
    shapes.polytopes: 2,
    algebra.numerical_semigroups: 1,
    algebra.cones: 1,
    algebra.graver_bases: 0.5,
    algebra.plane_test_sets: 0.5,
    values.values: 2,
    values.tables: 0.5,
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
