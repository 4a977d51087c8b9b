"""The ways to write a quotient of two formulas."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from textwrap import indent

from flint import fmpq

from ...control import Budget, BudgetSpentError
from ..formula import Domain, Formula
from ..pieces.quotients import Quotient, quotient_cases, quotient_pieces
from ..pieces.residues import in_remainders
from ..steps.forms import coordinates, cycle_of
from ..steps.regions import Region
from ..steps.terms import Term, indicator
from ..stretches import congruent
from .expressions import Added, Branch, Expression, Polynomial, Product, Remainder, in_factors, primitive, product_of
from .layout import Layout, summands
from .short.spellings import Judge

_MOST_CLASSES = 12  # up to this period, each residue class is also brought to lowest terms by itself


class RatioLayout(Layout):
    """Each case is in lowest terms. `defined` is the domain that an export checks."""

    def __init__(self, defined: Domain, above: Formula, below: Formula, wants_factors: bool) -> None:
        super().__init__(Formula(defined, list), wants_factors)
        self.above, self.below = above, below

    @property
    def size(self) -> int:
        return len(self.above.terms) + len(self.below.terms)

    def as_sum(self) -> list[Branch]:
        above, below = (Added(summands(side.terms)) for side in (self.above, self.below))
        return [Branch([()], Product(fmpq(1), ((above, 1), (below, -1))))]

    def plain(self, steps: int) -> list[Branch] | None:
        form = in_factors if self.wants_factors else primitive
        with suppress(BudgetSpentError):
            return [
                Branch(
                    regions,
                    product_of(zip([form(Polynomial(t.polynomial, t.forms)) for t in pair], (1, -1), strict=True)),
                )
                for regions, pair in self._cases([()], steps)
            ]
        return None

    def short(self, names: Sequence[str], steps: int, longest: int | None = None) -> list[Branch] | None:
        judge, found = Judge(names, self.wants_factors), []
        forms = [
            form for side in (self.above, self.below) for term in side.terms for form in (*term.guard, *term.forms)
        ]
        cycle = cycle_of(forms) if self.formula.dimension == 1 else 1
        partitions: list[list[Region]] = [[()]]
        partitions += [[congruent(rest, cycle) for rest in range(cycle)]] if 1 < cycle <= _MOST_CLASSES else []
        for classes in partitions:
            with suppress(BudgetSpentError):
                found.append(
                    [Branch(regions, self._shortest(pair, judge)) for regions, pair in self._cases(classes, steps)]
                )
        if len(found) == 2 and self._degree(found[1]) < self._degree(found[0]):  # only the classes show a common factor
            return found[1]
        return judge.shortest_chain(found) if found else None

    def start(self) -> Expression:
        return Product(fmpq(1), ((Layout(self.above).start(), 1), (Layout(self.below).start(), -1)))

    def _cases(self, classes: list[Region], steps: int) -> list[tuple[list[Region], Quotient]]:
        budget, dimension = Budget(steps), self.formula.dimension
        if not (pieces := quotient_pieces(self.above, self.below, budget, classes)):
            return [([()], Quotient(*[indicator((), c).in_forms(coordinates(dimension)) for c in (0, 1)]))]
        return quotient_cases(dimension, pieces, budget)

    def _shortest(self, pair: Quotient, judge: Judge) -> Expression:
        above, below = (judge.shortest(self._products(side, judge)) for side in pair)
        if (
            pair.below.polynomial.is_constant()
            and not self.wants_factors
            and not any(f.floors for f in pair.above.lean().forms)
        ):
            return pair.above  # a polynomial is multiplied out
        return product_of([(above, 1), (below, -1)])

    def _products(self, side: Term, judge: Judge) -> Iterator[Product]:
        size = self.formula.dimension
        values = [Polynomial(side.polynomial, side.forms)]
        if len(side.forms) > size:
            floors, polynomial = in_remainders(size, side)
            values.append(Polynomial(polynomial, (*coordinates(size), *[Remainder(form, m) for m, form in floors])))
        for value in values:
            yield in_factors(value)
            if not judge.wants_factors:
                yield primitive(value)

    @staticmethod
    def _degree(branches: list[Branch]) -> int:
        """The highest degree of a denominator in the parameter."""
        return max(
            sum(
                -n * base.polynomial.total_degree()
                for base, n in value.powers
                if n < 0 and isinstance(base, Polynomial)
            )
            if isinstance(value, Product)
            else 0
            for _, value in branches
        )


_PYTHON_QUOTIENT = """\
def _numerator():
{above}
    return f

def _denominator():
{below}
    return f

def f({names}, _sides=(_numerator(), _denominator())):
    from fractions import Fraction

    value = Fraction(_sides[0]({names})) / _sides[1]({names})
    return int(value) if value % 1 == 0 else value
"""


def quotient_program(above: str, below: str, names: Sequence[str], format: str) -> str:
    """A program in "python" or "lps" for the quotient of the functions `f` that two such programs define."""
    if format == "python":
        parameters = above[above.rindex("def f(") :].partition("(")[2].partition(")")[0]  # as that export names them
        return _PYTHON_QUOTIENT.format(above=indent(above, "    "), below=indent(below, "    "), names=parameters)
    head = f"f({', '.join(names)}) = "
    (first, _, top), (second, _, bottom) = (text.rpartition(head) for text in (above, below))
    lines = dict.fromkeys((first + second).splitlines(keepends=True))
    return f"{''.join(lines)}{head}({top.strip()})/({bottom.strip()})\n"
