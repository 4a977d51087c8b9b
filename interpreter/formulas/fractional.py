"""The floor of a formula. What it takes away is periodic on each piece, and is found as a table.

A polynomial with the denominator q, in forms that are linear along a cycle, has a fractional part of period q · cycle.
The least period is often far smaller: that of the numerator in round((n + 3)^2/12) is 6. A shift is a period if it
changes the polynomial by whole numbers, and that shows at the few points that determine a polynomial of its degree.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import combinations_with_replacement, product
from math import comb, lcm, prod

from flint import fmpq, fmpq_poly, fmpz

from ..control import Budget, BudgetSpentError, checkpoint
from ..errors import LimitError
from ..linear import Vector, plus, unit
from ..series.rational.sums import ONE
from .formula import Formula, combination, from_terms
from .periodic import wave_terms
from .pieces.chambers import chambers_of
from .steps import forms
from .steps.forms import Form, coordinates, cycle_of, floor_of
from .steps.terms import Term, Terms, guarded, ring
from .stretches import Stretch, stretches_of
from .waves import Waves

MOST_CLASSES = 10_000
"""The residue classes for which a fractional part is tabulated."""

_STEPS = 50_000
_MOST_PROBES = 200_000


def floored(formula: Formula, most: int = MOST_CLASSES) -> Formula:
    """The floor of each value. Raises LimitError if the fractional part has more than `most` residue classes."""
    if formula.is_whole:
        return formula
    try:
        terms = list(_in_one_parameter(formula, most) if formula.dimension == 1 else _in_several(formula, most))
    except BudgetSpentError:
        raise _too_many(most) from None
    result = combination(formula.domain, [(ONE, formula), (-ONE, from_terms(formula.domain, terms))])
    result.is_whole = True
    return result


def _too_many(most: int) -> LimitError:
    return LimitError(
        f"this needs a table of the remainders of a polynomial, with more residue classes than the limit of {most}",
        "the formula still has its values, as in `F(10)`",
    )


def _in_one_parameter(formula: Formula, most: int) -> Iterator[Term]:
    for stretch in stretches_of(formula, Budget(_STEPS)):
        waves = stretch.waves
        denominator = lcm(*[int(part.denom()) for table in waves.tables.values() for part in table])
        value = partial(_value_on, stretch)
        (period,) = _periods(value, [lcm(waves.period, stretch.inside.period)], waves.degree, denominator, most)
        table = [fmpq_poly([_fractional(value((t,)))]) for t in range(period)]
        yield from guarded(wave_terms(Waves([table])), stretch.bounds())


def _value_on(stretch: Stretch, point: Vector) -> fmpq:
    """0 on the residue classes that the domain leaves, which may have a far longer period."""
    return stretch.at(*point) if stretch.inside.constituent(*point) else fmpq(0)


def _in_several(formula: Formula, most: int) -> Iterator[Term]:
    size = formula.dimension
    for region, terms in chambers_of(formula, Budget(_STEPS)):
        classes = tuple([form for form in region if not any(forms.relaxed(form)[0][1:])])
        used = [*classes, *(form for term in terms for form in term.lean().forms)]
        cycles = [cycle_of(used) if any(_moves_a_floor(f, axis) for f in used) else 1 for axis in range(size)]
        degree = max((term.polynomial.total_degree() for term in terms), default=0)
        denominator = lcm(*[int(c.q) for term in terms for c in term.polynomial.coeffs()])
        value = Terms(size, (), guarded(terms, classes)).at
        yield from guarded(_table_terms(value, _periods(value, cycles, degree, denominator, most)), region)


def _moves_a_floor(form: Form, axis: int) -> bool:
    return any(floor.numerator.row[axis + 1] for floor in forms.floors_in([form]))


def _fractional(value: fmpq) -> fmpq:
    return value - value.floor()


def _periods(
    value: Callable[[Vector], fmpq], cycles: Sequence[int], degree: int, denominator: int, most: int
) -> list[int]:
    """The least period of the fractional part along each axis, for a polynomial on each class of the cycles."""
    size, degree = len(cycles), max(degree, 0)
    if prod(cycles) * comb(size + degree, size) > _MOST_PROBES:
        raise _too_many(most)
    steps = [
        [c * axes.count(k) for k, c in enumerate(cycles)]
        for axes in combinations_with_replacement(range(size + 1), degree)
    ]
    probes = [(p, value(p)) for rests in product(*map(range, cycles)) for step in steps for p in [plus(rests, step)]]
    periods = []
    for axis, cycle in enumerate(cycles):
        multiple = denominator
        for prime, _ in fmpz(denominator).factor_smooth(20):
            while multiple % prime == 0:
                checkpoint()
                shift = unit(size, axis, cycle * multiple // int(prime))
                if any((value(plus(point, shift)) - own).q != 1 for point, own in probes):
                    break
                multiple //= int(prime)
        periods.append(cycle * multiple)
    if prod(periods) > most:
        raise _too_many(most)
    return periods


def _table_terms(value: Callable[[Vector], fmpq], periods: Sequence[int]) -> Iterator[Term]:
    """Terms for the fractional part: products of the forms that are 1 on a residue class of a coordinate."""
    size = len(periods)
    for rests in product(*map(range, periods)):
        checkpoint()
        if part := _fractional(value(rests)):
            sides = [(x.shifted(-r), p) for x, r, p in zip(coordinates(size), rests, periods, strict=True) if p > 1]
            marks = [forms.combination(floor_of(x, p), [(-1, floor_of(x.shifted(-1), p))]) for x, p in sides]
            yield Term((), tuple(marks), prod(ring(len(marks)).gens(), start=ring(len(marks)).constant(part)))
