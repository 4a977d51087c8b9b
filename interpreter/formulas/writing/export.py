"""A whole formula for another program, by cases or as a sum, whichever is shorter."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from flint import fmpq

from ...cells.cell import Cell
from ...linear import unit
from ...sets.lattice_set import LatticeSet
from ..formula import Formula
from ..steps.forms import Form, floors_in
from ..steps.regions import Region
from . import layout
from .c_source import C
from .expressions import Added, Branch, Product, Summand
from .latex import Latex
from .notation import Notation
from .programs import Python, Script, free_names

_STEPS_TO_EXPORT = 3 * layout.STEPS_TO_PRINT
_WITHOUT_SHORT_FORMS = ("c", "isl")
_SHORT = 400  # characters of cases that are taken without a look at the sum

_ISL_WORDS = (
    "exists and or not implies true false infty infinity nan min max floor ceil floord ceild mod rat "
    "affine_hull aff after any assert before card coalesce codegen coefficients complement convex_hull cross deltas "
    "deltas_map dom domain domain_map identity last lattice_width lb lexmax lexmin lift lpoly minimizing params "
    "parse_file poly print ran range range_map read respecting sample scan schedule solutions source sum typeof ub "
    "under unwrap upoly using vertices wrap write zip"
)
"""What isl's parser or iscc does not take as a name."""


class Isl(Notation):
    """A piecewise quasi-polynomial of isl. Its pieces are added where they overlap, and it is 0 outside the domain."""

    EQUAL, INFINITY = "=", "infty"
    has_remainders = False

    def __init__(self, names: Sequence[str]) -> None:
        super().__init__(free_names(names, [name for name in names if name.lower() in _ISL_WORDS.split()]))

    def whole(self, formula: Formula, cases: list[Branch]) -> str:
        """The text of a file."""
        finite = [self.membership(formula.finite)]
        pieces = [("-" * (s < 0) + self.INFINITY, [self.membership(points)]) for s, points in formula.infinite.items()]
        for regions, value in cases:
            if isinstance(value, Added):
                pieces += [
                    (self.added([((), parts)]), [*finite, self.region(guard)]) for guard, parts in value.summands
                ]
            else:
                pieces.append((self.value(value), [*finite, self.union(regions)]))
                finite.append(f"not ({self.union(regions)})")
        lines = [
            f"  ({value}) : {self.AND.join(self.group(c) for c in conditions if c != self.TRUE) or self.TRUE}"
            for value, conditions in pieces
            if value != "0"
        ]
        return f"[{', '.join(self.names)}] -> {{\n" + ";\n".join(lines or ["  0"]) + "\n}\n"

    def membership(self, points: LatticeSet, context: Region = ()) -> str:
        found = layout.membership(points, context) if points.is_plain else None
        if isinstance(found, list):
            return self.union(found)
        return self.OR.join(map(self._image, points.cover())) or self.FALSE

    def added(self, summands: Sequence[Summand]) -> str:
        """Terms with like floors side by side, and added in pairs: isl rebuilds a sum for each floor that joins it."""
        if len(summands) != 1 or summands[0][0] or len(summands[0][1]) <= 2:
            return super().added(summands)
        parts = sorted(summands[0][1], key=lambda part: floors_in(part.forms)[::-1])
        halves = parts[: len(parts) // 2], parts[len(parts) // 2 :]
        return " + ".join(self.group(self.added([((), half)])) for half in halves)

    def product(self, value: Product) -> str:
        return self.monomials([(value.number, [(self.operand(base), n) for base, n in value.powers])])

    def multiple(self, size: fmpq, factors: Sequence[str]) -> str:
        return " * ".join([str(size)] * (size != 1 or not factors) + list(factors))

    def _image(self, piece: Cell) -> str:
        hidden, size = [f"f_{index}" for index in range(piece.variables)], len(self.names)
        inner = Isl(self.names)
        inner.names += hidden
        rows = [Form((row[0], *(0,) * size, *row[1:])) for row in piece.inequalities if any(row[1:])]
        for axis, row in enumerate(piece.mapping):
            equation = Form((row[0], *unit(size, axis, -1), *row[1:]))
            rows += [equation, equation.times(-1)]
        condition = inner.region(tuple(rows))
        return self.group(f"exists ({', '.join(hidden)} : {condition})" if hidden else condition)


_WRITERS: dict[str, Callable[[Sequence[str]], Callable[[Formula, list[Branch]], str]]] = {
    "lps": lambda names: Script(names).whole,
    "python": lambda names: Python(names).whole,
    "c": lambda names: C(names).whole,
    "isl": lambda names: Isl(names).whole,
    "latex": lambda names: lambda formula, cases: Latex(names).formula(formula, cases) + "\n",
}


def exported(ways: layout.Layout, names: Sequence[str], format: str) -> str:
    """The text of a file."""
    formula = ways.formula
    cases = ways.plain(_STEPS_TO_EXPORT) if format in _WITHOUT_SHORT_FORMS else ways.short(names, _STEPS_TO_EXPORT)
    if cases is None:
        cases = ways.as_sum()
    elif (length := len(Script(names).chain(cases))) > _SHORT and not ways.wants_factors:
        as_sum = ways.as_sum()
        cases = as_sum if len(Script(names).whole(formula, as_sum)) * layout.WORTH_A_SUM < length else cases
    return _WRITERS[format](names)(formula, cases)
