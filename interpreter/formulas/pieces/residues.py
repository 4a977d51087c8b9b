"""Rewrites a step polynomial with as few floors as will do.

Floors obey many identities, such as floor(n/2) + floor((n + 1)/2) = n, and cones know none of them. In the remainders
that belong to the floors, the coefficient of each power of the parameters is a function on a finite group. If that is
small, linear algebra on its table finds the remainders that are needed.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations_with_replacement
from math import comb, prod

from flint import fmpq, fmpq_mat, fmpq_mpoly

from ...control import Budget
from ...linear import Vector, plus, unit
from ..steps.forms import Floor, Form, coordinates, floor_of, floors_in, of_floor, relaxed, remainder
from ..steps.regions import Lifting
from ..steps.terms import Term, linear, ring

_MOST_CLASSES = 1100
_MOST_MONOMIALS = 330
_MOST_SMALL_MODULUS = 12  # up to here, every shift of a floor is offered in place of those that the cones gave
_ENTRIES_PER_STEP = 600


def with_few_floors(dimension: int, piece: Term, budget: Budget) -> Term:
    """A piece with the same values on its guard, whose forms are the parameters and then the floors that it uses."""
    piece = _used_floors(dimension, piece)
    floors = floors_in(piece.forms)
    congruences = [form for form in piece.guard if not any(relaxed(form)[0][1:])]
    if not floors or (classes := _classes(dimension, floors_in((*piece.forms, *congruences)), budget)) is None:
        return piece
    points = [(1, *point) for point in classes if all(form.at((1, *point)) >= 0 for form in congruences)]
    powers, table = _table(dimension, floors, in_remainders(dimension, piece)[1], points, budget)
    degree = piece.polynomial.total_degree()
    offered = sorted({*floors, *_plain_floors(dimension, floors)}, key=_complexity)
    trials = [[], *([floor] for floor in offered)]
    for chosen in trials:
        if (found := _fitted(dimension, chosen, degree, points, powers, table, budget)) is not None:
            return found._replace(guard=piece.guard)
    best = None
    for length in range(2, len(offered) + 1):  # the shortest start of the list that will do, less what it can spare
        if (best := _fitted(dimension, offered[:length], degree, points, powers, table, budget)) is not None:
            break
    if best is None:
        return piece
    for floor in sorted(floors_in(best.forms), key=_complexity, reverse=True)[1:]:
        fewer = [other for other in floors_in(best.forms) if other != floor]
        best = _fitted(dimension, fewer, degree, points, powers, table, budget) or best
    return (best if len(best.polynomial) <= 2 * len(piece.polynomial) else piece)._replace(guard=piece.guard)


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


def _complexity(floor: Floor) -> tuple[int, int, int, int, Floor]:
    row = floor.numerator.row
    return len(floor.numerator.floors), floor.divisor, sum(map(abs, row[1:])), row[0], floor


def _plain_floors(dimension: int, floors: Sequence[Floor]) -> list[Floor]:
    """Floors with the directions of the given ones that a person might have written."""
    found: list[Form] = []
    for divisor, numerator in floors:
        if not numerator.floors:
            shifts = range(divisor) if divisor <= _MOST_SMALL_MODULUS else (0, divisor - 1)
            found += [floor_of(Form((shift, *numerator.row[1:])), divisor) for shift in shifts]
            if sum(map(bool, numerator.row[1:])) == 1:
                found.append(floor_of(Form((0, *map(int, map(bool, numerator.row[1:])))), divisor))
    return floors_in(found)


def _classes(dimension: int, floors: Sequence[Floor], budget: Budget) -> list[Vector] | None:
    """A point for each combination of remainders that occurs; None if those are many."""
    if max(floor.divisor for floor in floors) > _MOST_CLASSES:
        return None
    rests, points = list(map(remainder, floors)), [(0,) * dimension]
    seen = {tuple([rest.at((1, *points[0])) for rest in rests])}
    for point in points:
        for axis in range(dimension):
            neighbour = plus(point, unit(dimension, axis))
            if (key := tuple([rest.at((1, *neighbour)) for rest in rests])) not in seen:
                seen.add(key)
                points.append(neighbour)
        if len(points) > _MOST_CLASSES:
            break
    budget.spend(10 * len(points) * dimension * len(floors) // _ENTRIES_PER_STEP)
    return points if len(points) <= _MOST_CLASSES else None


def _table(
    dimension: int, floors: Sequence[Floor], polynomial: fmpq_mpoly, points: list[Vector], budget: Budget
) -> tuple[list[Vector], list[list[fmpq]]]:
    """The powers of the parameters, and for each class their coefficients."""
    by_power: dict[Vector, dict[Vector, fmpq]] = {}
    for exponent, factor in polynomial.terms():
        by_power.setdefault(exponent[:dimension], {})[exponent[dimension:]] = factor
    factors = [ring(len(floors)).from_dict(monomials) for monomials in by_power.values()]
    budget.spend(len(points) * (len(polynomial) + 10 * len(floors) * len(factors)) // _ENTRIES_PER_STEP)
    rests = list(map(remainder, floors))
    values = ([rest.at(point) for rest in rests] for point in points)
    return list(by_power), [[factor(*value) for factor in factors] for value in values]


def _fitted(
    dimension: int,
    floors: Sequence[Floor],
    degree: int,
    points: list[Vector],
    powers: list[Vector],
    table: list[list[fmpq]],
    budget: Budget,
) -> Term | None:
    """The function of a table in the remainders of some floors, with the first monomials that will do; or None."""
    size, rests = len(floors), list(map(remainder, floors))
    rows: dict[Vector, list[fmpq]] = {}
    for point, row in zip(points, table, strict=True):
        if rows.setdefault(tuple([rest.at(point) for rest in rests]), row) != row:
            return None
    if comb(size + degree, size) > _MOST_MONOMIALS:
        return None
    monomials = [m for n in range(degree + 1) for m in combinations_with_replacement(range(size), n)]
    budget.spend(1 + 10 * len(rows) * (len(monomials) + len(powers)) // _ENTRIES_PER_STEP)
    entries: list[list[int | fmpq]] = [
        [*(prod([values[i] for i in m]) for m in monomials), *row] for values, row in rows.items()
    ]
    reduced, rank = fmpq_mat(entries).rref()
    columns = Lifting(dimension, map(of_floor, floors))
    total = ring(columns.variables).constant(0)
    for line in reduced.tolist()[:rank]:
        pivot = next(index for index, entry in enumerate(line) if entry)
        if pivot >= len(monomials):
            return None
        factors = zip(powers, line[len(monomials) :], strict=True)
        part = ring(columns.variables).from_dict({(*p, *(0,) * len(columns.floors)): c for p, c in factors if c})
        total += prod([linear(columns.row(rests[i])) for i in monomials[pivot]], start=part)
    if total.total_degree() > degree:
        return None
    return _used_floors(dimension, Term((), (*coordinates(dimension), *map(of_floor, columns.floors)), total))
