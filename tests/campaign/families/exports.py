"""Programs that export a formula, and compare the values of the text with those of loops."""

from fractions import Fraction

import lps

from ..exports import READERS
from ..program import Line, written
from .formulas import any_function, window


def _compare(program, definition, names, points, wanted):
    """The script holds what each export gave as a literal, so a finding shows its format and its values."""
    name = program.define(definition, "F")
    each = f"for p in {written(points)}]"
    program.ask(f"[{name}(p) {each}", wanted)
    formula = lps.evaluate(definition)
    for format in [each for each in READERS if each != "c" or program.chance(0.1)]:
        found = READERS[format](formula.export(format), names, points)
        program.ask(f'["{format}", {written(found)}][2]', wanted)
    program.lines += [Line(line) for line in formula.export("lps").splitlines() if not line.startswith("#")]
    program.ask(f"[f({', '.join(f'p[{k + 1}]' for k in range(len(names)))}) {each}", wanted)


def exported_formulas(program):
    """Counts, sums and optima in every format."""
    function = any_function(program)
    points, wanted = map(list, zip(*window(function), strict=True))
    names = function.parameters
    _compare(program, f"formula({function.text} for {written(tuple(names))} in Z^{len(names)})", names, points, wanted)


def exported_ehrhart_functions(program):
    """Of a box with rational sides, at negative arguments too."""
    sides = [Fraction(program.randint(1, 5), program.randint(1, 3)) for _ in range(program.randint(1, 2))]
    points = [(t,) for t in range(-7, 8)]
    wanted = [(sides[0] * t // 1 + 1) * (sides[1] * t // 1 + 1 if sides[1:] else 1) for (t,) in points]
    _compare(program, f"ehrhart(box(0, {written(tuple(sides))}))", ["t"], points, wanted)


SHARES = {exported_formulas: 0.5, exported_ehrhart_functions: 0.1}
