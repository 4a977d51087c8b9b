"""Short expressions for a quasi-polynomial in one variable, which is a form in the parameter.

Where a periodic part of the constant term spans less than 1 and the values are whole, rounding replaces it. A function
of floor(n/k) alone is written in that variable, and a floor that divides the function is taken out.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import lcm

from flint import fmpq, fmpq_poly

from ....control import checkpoint
from ....series.rational.univariate import divisors
from ...steps.forms import Form, floor_of
from ...steps.terms import ring
from ...waves import Waves, multivariate
from ..expressions import Expression, Polynomial, Remainder, content_of, product_of
from .periodic import Tables, as_remainder, least_table, waves_of_numbers, with_periodic_coefficients
from .spellings import Judge, in_floors

Table = Sequence[fmpq_poly | None]
"""The polynomial on each residue class, or None for a class on which any value will do."""

MOST_TABULATED = 1000
"""A longer period is known by its waves alone."""

_MOST_SHIFTS = 12  # up to this modulus, each shift of a floor is tried
_FARTHEST_ROOT = 12  # a constant term is chosen so that n + k divides the polynomial, for k up to this size
_MOST_KEPT_TABLES = 2  # ways to keep a shorter period in the constant term and to round the rest


def of_waves(waves: Waves, variable: Form, judge: Judge, is_whole: bool) -> Expression:
    """The shortest expression found for a quasi-polynomial, of which it may be known that its values are whole."""
    if waves.period <= MOST_TABULATED:
        return of_table(waves.constituents, variable, judge)
    columns = [
        {
            period: [part[power] for part in table]
            for period, table in waves.tables.items()
            if any(p[power] for p in table)
        }
        for power in range(waves.degree + 1)
    ]
    found = list(judge.spellings(with_periodic_coefficients(columns, variable)))
    low, high = (sum(map(end, columns[0].values()), fmpq(0)) for end in (min, max))
    if is_whole:
        found += judge.shifted_roundings(with_periodic_coefficients([{}, *columns[1:]], variable), low, high)
    return judge.shortest(found)


def of_table(table: Table, variable: Form, judge: Judge) -> Expression:
    """The same for a table with at least one polynomial."""
    return judge.shortest(_candidates(least_table(table), variable, judge))


def _candidates(table: Table, variable: Form, judge: Judge) -> Iterator[Expression]:
    checkpoint()
    if len(table) == 1 and table[0] is not None:
        yield from judge.spellings(Polynomial(multivariate(table[0]), (variable,)))
        return
    degree = max(part.degree() for part in table if part is not None)
    numbers = [[None if part is None else part[power] for part in table] for power in range(degree + 1)]
    columns = list(map(waves_of_numbers, numbers))
    listed = with_periodic_coefficients(columns, variable)
    for value in (*_in_one_remainder(table, numbers, variable), listed):
        if (floors := in_floors(value)) is not None and _shows_its_growth(floors):
            yield from judge.spellings(floors)
        yield from judge.spellings(value)
    if all(_is_whole(part, rest, len(table)) for rest, part in enumerate(table) if part is not None) and degree > 0:
        yield from _rounded(table, columns, variable, judge)
    if not variable.floors and degree > 0:
        yield from _in_a_floor(table, variable, judge)
        yield from _with_floors_as_factors(table, variable, judge)


def _shows_its_growth(value: Polynomial) -> bool:
    """Whether a polynomial in floors has one floor or few leading monomials, which a reader can add up."""
    degree, floors = value.polynomial.total_degree(), sum(n > 0 for n in value.polynomial.degrees()[1:])
    return floors <= 1 or degree <= 1 or sum(sum(exponent) == degree for exponent in value.polynomial.monoms()) == 1


def _is_whole(part: fmpq_poly, rest: int, period: int) -> bool:
    """A polynomial of degree d that is whole at d + 1 neighbouring points of a class is whole on all of it."""
    return all(part(rest + period * step).q == 1 for step in range(part.degree() + 1))


def _in_one_remainder(table: Table, numbers: Sequence[Sequence[fmpq | None]], variable: Form) -> Iterator[Polynomial]:
    """Polynomials in the variable and one remainder, of no higher degree than the function."""
    period, degree = len(table), len(numbers) - 1
    columns = [[value for value in column if value is not None] for column in numbers]
    if len(columns[0]) < period or degree < 2:
        return
    leading = as_remainder(next(column for column in columns[::-1] if len(set(column)) > 1))
    plain = [(1, shift) for shift in range(period)] if period <= _MOST_SHIFTS else [(1, 0)]
    for rate, shift in [leading[1:]] if leading and period > 2 else plain:
        order = sorted(range(period), key=lambda rest: (rate * rest + shift) % period)  # noqa: B023
        monomials: dict[tuple[int, ...], fmpq] = {}
        for power, column in enumerate(columns):
            if (fitted := _through([column[rest] for rest in order], degree - power)) is None:
                break
            monomials |= {(power, n): c for n, c in enumerate(fitted.coeffs()) if c}
        else:
            yield Polynomial(
                ring(2).from_dict(monomials), (variable, Remainder(variable.times(rate).shifted(shift), period))
            )


def _through(values: Sequence[fmpq], degree: int) -> fmpq_poly | None:
    """The polynomial of at most some degree that has these values at 0, 1, and so on; None if there is none."""
    total, binomial = fmpq_poly(), fmpq_poly([1])
    for order in range(min(degree + 1, len(values))):
        total, binomial = total + binomial * values[0], binomial * fmpq_poly([-order, 1]) / (order + 1)
        values = [after - before for before, after in zip(values, values[1:], strict=False)]
    return None if any(values) else total


def _rounded(table: Table, columns: Sequence[Tables], variable: Form, judge: Judge) -> Iterator[Expression]:
    """The higher powers with a constant term that is plainer than the true one and close to it."""
    upper = least_table([part and part - part[0] for part in table])

    def rounded(constants: Sequence[fmpq | None], is_free: bool) -> Iterator[Expression]:
        pairs = [(part, constants[rest % len(constants)]) for rest, part in enumerate(table)]
        errors = [part[0] - constant for part, constant in pairs if part is not None and constant is not None]
        if (high := max(errors)) - (low := min(errors)) < 1:
            value = with_periodic_coefficients([waves_of_numbers(constants), *columns[1:]], variable)
            yield from (judge.shifted_roundings if is_free else judge.roundings)(value, low, high)

    yield from rounded([fmpq(0)], is_free=True)
    if len(upper) <= _MOST_SHIFTS:
        yield from (each for c in _factoring_constants(upper) for each in rounded(c, is_free=False))
    unit = fmpq(1, lcm(*[int(content_of(multivariate(part)).q) for part in upper if part]))
    kept = (_close_constants(table, period, unit) for period in sorted(divisors(len(table)))[:-1])
    for _, constants in zip(range(_MOST_KEPT_TABLES), filter(None, kept), strict=False):
        if len(constants) == 1:
            break
        yield from rounded(constants, is_free=True)


def _factoring_constants(upper: Table) -> Iterator[list[fmpq | None]]:
    """Constant terms that complete a square, or give all classes one small root."""
    if all(part is None or part.degree() == 2 for part in upper):
        yield [None if part is None else part[1] ** 2 / (4 * part[2]) for part in upper]
    if any(part is not None and part.degree() > 1 for part in upper):
        for root in range(-_FARTHEST_ROOT, _FARTHEST_ROOT + 1):
            yield [None if part is None else -part(root) for part in upper]


def _close_constants(table: Table, period: int, unit: fmpq) -> list[fmpq | None] | None:
    """For each class modulo a period, a multiple of a unit whose floor with the higher powers is right; or None."""
    found: list[fmpq | None] = []
    for rest in range(period):
        constants = [part[0] for part in table[rest::period] if part is not None]
        if not constants:
            found.append(None)
            continue
        high, end = max(constants), min(constants) + 1
        if high >= end:
            return None
        choices = [*(c for c in found if c is not None), fmpq(0), unit * (high / unit).ceil(), high]
        found.append(next(c for c in choices if high <= c < end))
    return found


def _in_a_floor(table: Table, variable: Form, judge: Judge) -> Iterator[Expression]:
    """The function in floor((variable + shift) / k), for the largest k that leaves it a function of that alone."""
    period = len(table)
    changes = [
        rest
        for rest in range(period)
        if (part := table[rest]) is not None
        and (before := table[rest - 1]) is not None
        and part != before(fmpq_poly([-1, 1]))
    ]
    for size in sorted(divisors(period), reverse=True)[:-1]:
        shift = -changes[0] % size if changes else 0
        if all((rest + shift) % size == 0 for rest in changes):
            blocks: list[fmpq_poly | None] = [None] * (period // size)
            for rest, part in enumerate(table):
                block, offset = divmod(rest + shift, size)
                if part is not None:
                    moved = part(fmpq_poly([offset - shift, size]))
                    if blocks[block % len(blocks)] not in (None, moved):
                        break
                    blocks[block % len(blocks)] = moved
            else:
                yield of_table(blocks, floor_of(variable.shifted(shift), size), judge)
                return


def _with_floors_as_factors(table: Table, variable: Form, judge: Judge) -> Iterator[Expression]:
    """The product of some floors, each of which divides the function on every class, and what they leave."""
    floors: dict[Form, int] = {}
    for modulus in [m for m in sorted(divisors(len(table))) if m <= _MOST_SHIFTS]:
        while (division := _divided_by_a_floor(table, modulus)) is not None:
            shift, table = division
            floor = floor_of(variable.shifted(shift), modulus)
            floors[floor] = floors.get(floor, 0) + 1
    if any(floor.floors for floor in floors):
        yield product_of([*floors.items(), (of_table(table, variable, judge), 1)])


def _divided_by_a_floor(table: Table, modulus: int) -> tuple[int, Table] | None:
    """A shift s such that floor((t + s) / modulus) divides each polynomial, and the quotients."""
    rest, first = next(((rest, part) for rest, part in enumerate(table) if part), (0, fmpq_poly([1])))
    for root, _ in sorted(first.roots(), key=lambda pair: abs(pair[0])):
        if root.q == 1 and (rest - root.p) % modulus == 0:
            for shift in range(-int(root.p), modulus - int(root.p)):
                lines = [fmpq_poly([shift - (r + shift) % modulus, 1]) / modulus for r in range(len(table))]
                pairs = list(zip(table, lines, strict=True))
                if not any(part % line for part, line in pairs if part is not None):
                    return shift, [part and part // line for part, line in pairs]
    return None
