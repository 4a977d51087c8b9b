"""The points of an invariant set that one element of a group fixes, as a condition in fewer variables.

Under a permutation they have one variable for each cycle. If values are renamed too, the later coordinates of a cycle
are the renamed values of its first.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from math import ceil, floor, inf
from typing import NamedTuple

from ...components import components
from ...control import charge
from ...dag.logic import piecewise, terms
from ...dag.logic.computed import computed
from ...dag.logic.conditions import (
    Condition,
    Constraint,
    OpenCondition,
    Relation,
    conjunction,
    conjuncts,
    constraint,
    disjunction,
)
from ...dag.logic.lowering import fresh_point
from ...dag.logic.substitution import substituted
from ...dag.logic.terms import Term, Variable
from ...linear import identity_map, minus, solve_equations
from ...rationals import Number
from ...symmetry.classes import Class, Renaming
from ...symmetry.groups import Group
from ...symmetry.matrices import action_on_forms
from ...symmetry.permutations import cycles

Bounds = tuple[float, float]
Row = tuple[Relation, Number, tuple[tuple[int, Number], ...]]
"""A linear constraint: its relation, its constant, and the factor of each variable by its number."""

_LONGEST_TABLE = 1000
_STEPS_PER_ROW = 2000


class Fixed(NamedTuple):
    """The values of a point where some variables meet a condition. Each is taken once."""

    variables: list[Variable]
    condition: Condition
    point: Sequence[Term]


class Invariant:
    """The points that meet a condition, under a group. The condition may have parameters.

    Most classes of a large group differ only in the names of their variables. So linear constraints are held as rows,
    from which a key tells in a small part of the time whether a fixed set has been met before.
    """

    def __init__(self, variables: Sequence[Variable], condition: Condition, group: Group) -> None:
        self.variables, self.condition, self.group = variables, condition, group
        parts = conjuncts(condition) if condition is not False else []
        self._parameters = terms.in_order({v for part in parts for v in part.variables}.difference(variables))
        self._numbers = {variable: number for number, variable in enumerate([*variables, *self._parameters])}
        self.bounds: list[Bounds] = [(-inf, inf)] * len(variables)
        self._rows, self._others = list[Row](), list[OpenCondition]()
        for part in parts:
            if not isinstance(part, Constraint) or not terms.is_affine(part.term):
                self._others.append(part)
            elif not self._is_bound(row := self._row(part)):
                self._rows.append(row)
        self._copies = [  # the pairs of coordinates that are equal
            [place for place, _ in factors]
            for relation, constant, factors in self._rows
            if (relation, constant, len(factors)) == ("==", 0, 2)
            and factors[0][1] == -factors[1][1]
            and max(factors)[0] < len(variables)
        ]

    def _row(self, part: Constraint) -> Row:
        factors = [(self._numbers[v], part.term.coefficients[v,]) for v in terms.in_order(part.variables)]
        return part.relation, part.term.coefficients.get((), 0), tuple(factors)

    def _is_bound(self, row: Row) -> bool:
        """Takes in a bound on one coordinate."""
        relation, constant, ((number, factor), *others) = row
        if others or number >= len(self.variables):
            return False
        low, high = self.bounds[number]
        for sign in (1, -1)[: 1 + (relation == "==")]:
            room = Fraction(sign * constant) / abs(Fraction(factor))
            most = ceil(room) - 1 if relation == ">" else floor(room)
            low, high = (max(low, -most), high) if sign * factor > 0 else (low, min(high, most))
        self.bounds[number] = (low, high)
        return True

    def key(self, element: Class) -> Hashable:
        """Equal for classes whose fixed sets have the same condition."""
        if self.group.maps:
            return element.permutation
        charge(_STEPS_PER_ROW * (len(self._rows) + len(self.variables)))
        rounds = self._cycles(element)
        sides = tuple([(*self._bounds_of(cycle), _excluded(element.renaming, len(cycle))) for cycle in rounds])
        rows = self._rows if _renames(element) else self._merged_rows(rounds)
        if not rows and not self._others and all(keeps(self.group, own) for own in set(self.bounds)):
            return frozenset(Counter(sides).items())
        if _renames(element):
            return element.permutation, element.renaming
        return sides, frozenset(rows), frozenset(map(frozenset, rounds if self._others else ()))

    def _cycles(self, element: Class) -> list[list[int]]:
        """The cycles. If no value is renamed, those that an equation makes equal are joined.

        Under many conditions they stay in their order, in which neighbours are mostly near.
        """
        rounds = cycles(element.permutation)
        if self._copies and not _renames(element):
            parts = [*rounds, *self._copies]
            rounds = sorted([[p for k in own if k < len(rounds) for p in parts[k]] for own in components(parts)])
        return rounds if self._others or len(self._rows) - len(self._copies) > 2 else sorted(rounds, key=len)

    def _bounds_of(self, cycle: Sequence[int]) -> Bounds:
        """The set is invariant, so a bound on one coordinate holds for all that a permutation can put in its place."""
        return max([self.bounds[place][0] for place in cycle]), min([self.bounds[place][1] for place in cycle])

    def _merged_rows(self, rounds: Sequence[Sequence[int]]) -> frozenset[Row]:
        names = {place: number for number, cycle in enumerate(rounds) for place in cycle}
        names |= {len(self.variables) + k: len(rounds) + k for k in range(len(self._parameters))}
        rows = set[Row]()
        for relation, constant, factors in self._rows:
            sums: dict[int, Number] = {}
            for place, factor in factors:
                sums[names[place]] = sums.get(names[place], 0) + factor
            rows.add((relation, constant, tuple(sorted([pair for pair in sums.items() if pair[1]]))))
        return frozenset(rows - {("==", 0, ())})

    def fixed(self, element: Class) -> Fixed:
        """The points that an element fixes."""
        if self.group.maps:
            return self._fixed_by_map(element)
        rounds = self._cycles(element)
        variables, firsts = fresh_point(len(rounds))
        point: list[Term] = [0] * len(self.variables)
        conditions: list[Condition] = [self.condition is not False]
        is_renamed = _renames(element)
        for cycle, first in zip(rounds, firsts, strict=True):
            bounds, excluded = self._bounds_of(cycle), _excluded(element.renaming, len(cycle))
            bounds = _without(bounds, excluded)
            conditions += [within(first, bounds), *[outside(first, run) for run in runs(excluded, bounds)]]
            for step, place in enumerate(cycle):
                point[place] = renamed(first, _power(element.renaming, len(cycle), step), bounds)
                if is_renamed and not keeps(self.group, self.bounds[place]):
                    conditions.append(within(point[place], self.bounds[place]))
        operands = [*(point if is_renamed else firsts), *map(terms.of_atom, self._parameters)]
        for relation, constant, factors in self._rows if is_renamed else sorted(self._merged_rows(rounds)):
            total = terms.total([constant, *[terms.scaled(factor, operands[number]) for number, factor in factors]])
            conditions.append(piecewise.sign_condition(total, relation))
        conditions.append(substituted(conjunction(self._others), dict(zip(self.variables, point, strict=True))))
        return Fixed(variables, conjunction(conditions), point)

    def _fixed_by_map(self, element: Class) -> Fixed:
        size, mapping = len(self.variables), action_on_forms(self.group).as_map(element.permutation)
        if (solved := solve_equations(list(map(minus, mapping, identity_map(size))), size)) is None:
            return Fixed([], False, [0] * size)
        variables, free = fresh_point(solved[0])
        point = [affine(row, free) for row in solved[1]]
        return Fixed(variables, substituted(self.condition, dict(zip(self.variables, point, strict=True))), point)


def _renames(element: Class) -> bool:
    return any(len(cycle) > 1 for cycle in element.renaming.cycles)


def keeps(group: Group, bounds: Bounds) -> bool:
    """Whether no renaming takes a value within some bounds out of them."""
    return all(len({bounds[0] <= value <= bounds[1] for value in alphabet}) == 1 for alphabet in group.alphabets)


def affine(row: Sequence[int], point: Sequence[Term]) -> Term:
    """The value of an affine form."""
    return terms.total([row[0], *[terms.scaled(a, term) for a, term in zip(row[1:], point, strict=True) if a]])


def _excluded(renaming: Renaming, length: int) -> frozenset[int]:
    """The values that do not come back after so many steps."""
    return frozenset(
        [*renaming.absent, *[value for cycle in renaming.cycles if length % len(cycle) for value in cycle]]
    )


def _power(renaming: Renaming, length: int, step: int) -> dict[int, int]:
    usable = [cycle for cycle in renaming.cycles if length % len(cycle) == 0]
    return {value: cycle[(place + step) % len(cycle)] for cycle in usable for place, value in enumerate(cycle)}


def _without(bounds: Bounds, excluded: frozenset[int]) -> Bounds:
    low, high = bounds
    while low in excluded:
        low += 1
    while high in excluded:
        high -= 1
    return low, high


def runs(values: frozenset[int], bounds: Bounds) -> list[tuple[int, int]]:
    """The values within some bounds, as spans."""
    inside = {value for value in values if bounds[0] <= value <= bounds[1]}
    firsts, lasts = [sorted([value for value in inside if value + step not in inside]) for step in (-1, 1)]
    return list(zip(firsts, lasts, strict=True))


def within(term: Term, bounds: Bounds) -> Condition:
    """That a term lies between two ends, which may be infinite."""
    sides = [
        terms.scaled(sign, terms.minus(term, end))
        for sign, end in zip((1, -1), bounds, strict=True)
        if isinstance(end, int)
    ]
    return conjunction([piecewise.sign_condition(side, ">=") for side in sides])


def outside(term: Term, span: tuple[int, int]) -> Condition:
    """That a variable lies outside a span."""
    return disjunction([constraint(terms.minus(span[0], term), ">"), constraint(terms.minus(term, span[1]), ">")])


def renamed(variable: Term, names: Mapping[int, int], bounds: Bounds) -> Term:
    """The new name of a variable within some bounds: an affine term if that can be, else a table, else cases."""
    low, high = bounds
    shifts = {value: name - value for value, name in names.items() if name != value and low <= value <= high}
    if shifts and isinstance(low, int) and isinstance(high, int) and high - low < _LONGEST_TABLE:
        entries = [names.get(value, value) for value in range(low, high + 1)]
        if len(steps := {b - a for a, b in zip(entries, entries[1:], strict=False)} or {0}) == 1:
            return terms.total([entries[0], terms.scaled(min(steps), terms.minus(variable, low))])
        return computed("table", [terms.minus(variable, low)], tuple(entries))
    shift: Term = 0
    for amount in sorted(set(shifts.values())):
        own = runs(frozenset([value for value in shifts if shifts[value] == amount]), bounds)
        shift = piecewise.choice(disjunction([within(variable, run) for run in own]), amount, shift)
    return terms.total([variable, shift])
