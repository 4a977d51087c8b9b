"""Rewrites a step polynomial with as few floors as will do.

Floors obey many identities, such as floor(n/2) + floor((n + 1)/2) = n, and cones know none of them. In the remainders
that belong to the floors, the coefficient of each power of the parameters is a function on a finite group. If that is
small, linear algebra on its table finds the remainders that are needed.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations_with_replacement
from math import comb, prod

from flint import fmpq, fmpq_mat, fmpq_mpoly

from ...control import Budget, BudgetSpentError
from ...linear import Vector, plus, unit
from ..steps.forms import Floor, Form, coordinates, cycle_of, floor_of, floors_in, of_floor, relaxed, remainder
from ..steps.regions import Lifting
from ..steps.terms import Term, linear, ring

_MOST_CLASSES = 1100
_MOST_MONOMIALS = 330
_MOST_SMALL_MODULUS = 12  # up to here, every shift of a floor is offered in place of those that the cones gave
_ENTRIES_PER_STEP = 100
_MOST_STEPS = 2000  # for one piece


def with_few_floors(dimension: int, piece: Term, budget: Budget) -> Term:
    """A piece with the same values on its guard, whose forms are the parameters and then the floors that it uses."""
    best = piece = _used_floors(dimension, piece)
    if len(piece.forms) > dimension:
        own = Budget(granted := min(_MOST_STEPS, budget.steps or _MOST_STEPS))
        with suppress(BudgetSpentError):
            for rival in _rewritings(dimension, piece, own):
                best = min(rival, best, key=lambda term: _length(dimension, term))
        budget.spend(granted - max(own.steps or 0, 0))
    return best._replace(guard=piece.guard)


def _length(dimension: int, piece: Term) -> int:
    """About how much there is to read: in floors or in remainders, whichever is less."""
    floors, polynomial = in_remainders(dimension, piece)
    sizes = (
        sum(2 + sum(map(bool, exponent[dimension:])) * 3 for exponent in p.monoms())
        for p in (polynomial, piece.polynomial)
    )
    return min(sizes) + sum(2 + _complexity(floor)[0] for floor in floors)


def _rewritings(dimension: int, piece: Term, budget: Budget) -> Iterator[Term]:
    """The piece with no floor or one if that will do, and else with a few for each degree in them."""
    congruences = [form for form in piece.guard if not any(relaxed(form)[0][1:])]
    floors = floors_in(piece.forms)
    plain_floors = _plain_floors(dimension, floors)
    for offered in (sorted({*floors, *plain_floors}, key=_complexity), sorted(floors, key=_complexity)):
        if (classes := classes_of(dimension, [*offered, *floors_in(congruences)], budget)) is not None:
            break
    else:
        return
    points = [(1, *point) for point in classes if all(form.at((1, *point)) >= 0 for form in congruences)]
    table = _Table(dimension, piece, points, budget)
    if (plain := table.fitted([], 0)) is not None:
        yield plain
        return
    yield from filter(None, (table.fitted([floor], table.degree) for floor in offered))
    fewest = next(length for length in range(len(offered) + 1) if table.rows_by(offered[:length]) is not None)
    trials = [(length, table.degree) for length in range(fewest, min(fewest + 2, len(offered)))]
    for degree in range(1, table.degree + 1):
        lengths = range(fewest, len(offered) + 1)
        trials += [(length, degree) for length in lengths if comb(length + degree, degree) <= _MOST_MONOMIALS][-1:]
    for length, degree in sorted(trials, key=lambda trial: comb(sum(trial), trial[1])):
        if (found := table.fitted(offered[:length], degree)) is not None:
            yield found
            for floor in sorted(floors_in(found.forms), key=_complexity, reverse=True):
                found = table.fitted([other for other in floors_in(found.forms) if other != floor], degree) or found
                yield found


def in_remainders(dimension: int, piece: Term) -> tuple[list[Floor], fmpq_mpoly]:
    """All floors of a piece, and its polynomial in the parameters and the remainders of those."""
    floors = floors_in(piece.forms)
    space = ring(dimension + len(floors))
    values: dict[Floor, fmpq_mpoly] = {}

    def value(form: Form) -> fmpq_mpoly:
        return sum((factor * values[floor] for floor, factor in form.floors), linear(form.row + (0,) * len(floors)))

    for floor, rest in zip(floors, space.gens()[dimension:], strict=True):
        values[floor] = (value(floor.numerator) - rest) / floor.divisor
    return floors, piece.polynomial.compose(*map(value, piece.forms), ctx=space)


def _used_floors(dimension: int, piece: Term) -> Term:
    degrees = piece.polynomial.degrees()
    used = [form for form, degree in list(zip(piece.forms, degrees, strict=True))[dimension:] if degree > 0]
    return piece.in_forms((*coordinates(dimension), *used))


def _complexity(floor: Floor) -> tuple[int, Floor]:
    """What makes a floor harder to read: other floors inside, several variables, factors and a shift."""
    (shift, *row), inner = floor.numerator
    used = [abs(entry) for entry in row if entry]
    return 6 * len(inner) + 3 * (len(used) - 1) + 2 * (max(used, default=1) > 1) + bool(shift), floor


def _plain_floors(dimension: int, floors: Sequence[Floor]) -> list[Floor]:
    """Floors that a person might have written in place of the given ones."""
    found = []
    for divisor, numerator in floors:
        axes = zip(coordinates(dimension), numerator.row[1:], strict=True)
        found += [floor_of(axis, divisor) for axis, entry in axes if entry]
        if not numerator.floors:
            shifts = range(divisor) if divisor <= _MOST_SMALL_MODULUS else (0, divisor - 1)
            found += [floor_of(Form((shift, *numerator.row[1:])), divisor) for shift in shifts]
    return floors_in(found)


def classes_of(dimension: int, floors: Sequence[Floor], budget: Budget) -> list[Vector] | None:
    """A point for each combination of remainders that occurs; None if those are many."""
    if cycle_of(map(of_floor, floors)) > _MOST_CLASSES:
        return None
    points, work = [(0,) * dimension], 0
    seen = {tuple([numerator.at((1, *points[0])) % divisor for divisor, numerator in floors])}
    for point in points:
        for axis in range(dimension):
            neighbour = (1, *plus(point, unit(dimension, axis)))
            if (key := tuple([numerator.at(neighbour) % divisor for divisor, numerator in floors])) not in seen:
                seen.add(key)
                points.append(neighbour[1:])
        if len(points) > _MOST_CLASSES:
            return None
        work += dimension * len(floors)
        budget.spend(work // _ENTRIES_PER_STEP)
        work %= _ENTRIES_PER_STEP
    return points


class _Table:
    """For each class of points, the coefficient of each power of the parameters in a piece."""

    def __init__(self, dimension: int, piece: Term, points: list[Vector], budget: Budget) -> None:
        self._dimension, self._points, self._budget = dimension, points, budget
        self._floors, polynomial = in_remainders(dimension, piece)
        self.degree = polynomial.total_degree()
        self._columns: dict[Floor, list[int]] = {}
        by_power: dict[Vector, dict[Vector, fmpq]] = {}
        for exponent, factor in polynomial.terms():
            by_power.setdefault(exponent[:dimension], {})[exponent[dimension:]] = factor
        factors = [ring(len(self._floors)).from_dict(monomials) for monomials in by_power.values()]
        budget.spend(len(points) * (len(polynomial) // 10 + len(self._floors) * len(factors)) // _ENTRIES_PER_STEP)
        self._powers = list(by_power)
        self._rows = [[factor(*rests) for factor in factors] for rests in self._remainders(self._floors)]

    def rows_by(self, floors: Sequence[Floor]) -> dict[Vector, list[fmpq]] | None:
        """The coefficients as a function of the remainders of some floors; None if those do not determine them."""
        rows: dict[Vector, list[fmpq]] = {}
        self._budget.spend(1 + len(self._points) // _ENTRIES_PER_STEP)
        pairs = zip(self._remainders(floors), self._rows, strict=True)
        return rows if all(rows.setdefault(rests, row) == row for rests, row in pairs) else None

    def fitted(self, floors: Sequence[Floor], degree: int) -> Term | None:
        """The piece in the first monomials that will do, in the remainders of some floors up to a degree; or None."""
        dimension, rows = self._dimension, self.rows_by(floors)
        if rows is None or comb(len(floors) + degree, degree) > _MOST_MONOMIALS:
            return None
        monomials = [m for n in range(degree + 1) for m in combinations_with_replacement(range(len(floors)), n)]
        self._budget.spend(len(rows) * (len(monomials) + len(self._powers)) // _ENTRIES_PER_STEP)
        entries: list[list[int | fmpq]] = [
            [*(prod([rests[i] for i in m]) for m in monomials), *row] for rests, row in rows.items()
        ]
        reduced, rank = fmpq_mat(len(rows), len(entries[0]), [entry for row in entries for entry in row]).rref()
        lifting = Lifting(dimension, map(of_floor, floors))
        space, padding = ring(lifting.variables), (0,) * len(lifting.floors)
        total, pivot = space.constant(0), 0
        for line in range(rank):
            while not reduced[line, pivot]:
                pivot += 1
            if pivot >= len(monomials):
                return None
            factors = {(*power, *padding): reduced[line, k] for k, power in enumerate(self._powers, len(monomials))}
            rests_used = [linear(lifting.row(remainder(floors[i]))) for i in monomials[pivot]]
            total += prod(rests_used, start=space.from_dict(factors))
        if total.total_degree() > self.degree:
            return None
        return _used_floors(dimension, Term((), (*coordinates(dimension), *map(of_floor, lifting.floors)), total))

    def _remainders(self, floors: Sequence[Floor]) -> list[Vector]:
        for floor in floors:
            if floor not in self._columns:
                self._columns[floor] = [floor.numerator.at(point) % floor.divisor for point in self._points]
        return list(zip(*[self._columns[floor] for floor in floors], strict=True)) or [()] * len(self._points)
