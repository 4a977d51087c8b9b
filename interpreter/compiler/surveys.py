"""The facts about one pass over a loop: what it depends on, what keeps it from being linear, and what listing costs."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import cached_property

from ..control import MICROSECOND
from ..dag.logic import terms
from ..dag.logic.anatomy import Item, expressions_in, has_fold
from ..dag.logic.conditions import Exists, OpenCondition, conjunction, free_variables, linear_part
from ..dag.logic.obstacles import BOUND_THEM, fits_circuit, may_fail, obstacles, refusal, scale_of
from ..dag.logic.terms import Polynomial, Reach, Variable
from ..dag.logic.words import Entry
from ..errors import LpsError
from ..limits import MAX_UNROLLED
from ..planner.lowering.bounds import bounds_on, plain_bounds, volume, within
from ..syntax import tree
from . import expect, listing
from .iterations import Iteration, Parts, Pass, too_many_values
from .values import OpenValueError, Value, Word, is_sequence, variables_of

_STEPS_PER_VALUE = 10 * MICROSECOND  # for a short body (suite scripts)
_VALUES_PER_SET = 100  # one inner set or count costs as much as so many listed values (the same suite)


def items_of(value: Value) -> list[Item]:
    """The open terms and conditions in a value."""
    if is_sequence(value):
        return [item for entry in value for item in items_of(entry)]
    return [value] if isinstance(value, Polynomial | OpenCondition) else []


def _flat(bound: Sequence[Value]) -> list[Value]:
    return [entry for item in bound for entry in (item if isinstance(item, tuple) else [item])]


class Survey:
    """Makes a pass. `outer` holds the variables from further out that it depends on, and `gap` its first gap."""

    def __init__(self, parts: Parts, made: Pass, takes: Callable[[Value], bool], may_multiply: bool) -> None:
        self._parts, self._made, self._may_multiply = parts, made, may_multiply
        self.iterations = made.iterations()
        self._unlisted = [each for each in self.iterations if each.variables]
        self.gap = next(filter(None, [each.gap or _untaken(each, takes) for each in self._unlisted]), None)
        self._conditions = [each.condition for each in self._unlisted if isinstance(each.condition, OpenCondition)]
        self._values = [item for each in self._unlisted for item in items_of(each.value)]
        self.items: list[Item] = [*self._conditions, *self._values]
        is_plain = terms.is_polynomial if may_multiply else terms.is_linear
        self.is_linear = not self.gap and all(
            is_plain(item) if isinstance(item, Polynomial) else item.is_linear  # type: ignore[union-attr]
            for item in self.items
        )
        everything = [(each.condition, each.value) for each in self.iterations] if self._unlisted else []
        self.outer = (variables_of(everything) | (self._named() if self.gap else frozenset())).difference(made.owners)
        hard = [part for item in self.items for part in getattr(item, "atoms", [item]) if part.has_words]
        self.binds_words = any(
            isinstance(item, Word) and item.shape for each in self._unlisted for item in _flat(each.bound)
        )
        self.reads_words = any(
            isinstance(part, Entry) and variables_of(part.word) <= self.outer
            for item in (self.items if hard else ())
            for part in expressions_in(item, only_hard=True)
        )

    def _named(self) -> frozenset[Variable]:
        _, clauses, body, local = self._parts
        names = {name.name for part in (*clauses, body) for name in tree.names_in(part)}
        return variables_of([value for name, value in local.items() if name in names])

    @property
    def fits_circuit(self) -> bool:
        """Whether gates can compute all of it."""
        return not self.gap and fits_circuit(*self.items)

    @property
    def is_dear(self) -> bool:
        """Whether it takes more than one circuit: tables, or a search for points at which it has no value."""
        return not self.fits_circuit or may_fail(*self.items)

    @property
    def is_whole(self) -> bool:
        """Whether the values of the body are plainly whole."""
        return all(scale_of(value) == 1 for value in self._values if isinstance(value, Polynomial))

    @property
    def may_give_polyhedron(self) -> bool:
        """Whether the body holds no equation, as `!=` does, so that a `forall` that is written out may have a shape."""
        return not any(getattr(part, "relation", None) == "==" for part in expressions_in(*self._values))

    @cached_property
    def _obstacles(self) -> set[Variable]:
        return self._left(frozenset())

    def _left(self, given: frozenset[Variable]) -> set[Variable]:
        found = obstacles(*self._conditions, given=given)
        return found | obstacles(*self._values, given=given, may_multiply=self._may_multiply)

    @cached_property
    def culprits(self) -> set[Variable]:
        """The loop's own variables whose values would help to make it linear."""
        return (set(self.gap.variables) if self.gap else self._obstacles) & self._made.owners.keys()

    def stays_hard(self) -> bool:
        """Whether it would not be linear even if it were written out, with the finite loops within it."""
        finite = [variable for variable in self._obstacles - self.outer if variable.values is not None]
        return bool(self._left(frozenset([*self._made.owners, *finite])))

    def values_to_fix(self, shortest: float) -> float:
        """How many values the variables take that stand in the way, with those of the quantifiers around and within."""
        inner = [part.bound for part in expressions_in(*self.items, only_hard=True) if isinstance(part, Exists)]
        found = (self.culprits if self.gap else self._obstacles).union(*inner)
        fixed = [variable for variable in found if variable.is_quantified or variable not in self.outer]
        return max(shortest, math.prod([variable.values or 1 for variable in fixed]))

    def shortest_clause(self) -> tuple[float, int]:
        """The size and index of the smallest clause that binds a culprit, or what the set of one depends on."""
        sizes: dict[int, float] = {}
        hard = [item for item in self.items if not getattr(item, "is_linear", False)]
        seen = set(self.culprits or free_variables(*hard) & self._made.owners.keys() or self._made.owners)
        pending = terms.in_order(seen)
        while pending:
            if (owner := self._made.owners.get(pending.pop())) is None:
                continue
            if parameters := owner.domain.parameters:
                pending.extend(terms.in_order(set(parameters) - seen))
                seen.update(parameters)
            elif owner.position == 0 or owner.clause not in sizes:
                size = listing.size_if_known(self._made.worth_listing(owner))
                known = sizes.get(owner.clause, 0)
                sizes[owner.clause] = max(math.inf if size is None else min(size, MAX_UNROLLED + 1), known)
        if self.gap:
            self.gap.variables |= seen
        return min([(size, index) for index, size in sizes.items()], default=(math.inf, 0))

    def needs_no_listing(self) -> bool:
        """Whether one circuit serves, on a domain of several coordinates that is too large to be worth a count."""
        if self.is_dear or not self.is_whole or len(self._unlisted) > 1:
            return False
        if any(owner.domain.dimension == 1 for owner in self._made.owners.values()):
            return False
        box, variables = plain_bounds(self._unlisted[0].condition), self._unlisted[0].variables
        return not all(variable in box for variable in variables) or volume(box.values()) > MAX_UNROLLED

    def outgrows_words(self) -> bool:
        """Whether the values of the body are too long for the compiled kernel, so that a circuit would be slow."""
        from ..planner.lowering.tables import fit_words

        return not all(fit_words(items_of(each.value), plain_bounds(each.condition)) for each in self._unlisted)

    def steps_per_value(self, clause: int) -> int:
        """What one value of a clause is likely to cost."""
        leaves_sets = any(owner.clause != clause for owner in self._made.owners.values()) or has_fold(*self.items)
        parts = 1 + sum(1 for _ in expressions_in(*self.items)) // 8
        return _STEPS_PER_VALUE * max(_VALUES_PER_SET if leaves_sets else 1, parts)

    def reaches(self) -> dict[tuple[int, int], Reach]:
        """The bounds of its variables, by clause and position; none unless all have some."""
        around = within({v: (v.reach.low, v.reach.high) for v in terms.in_order(self.outer) if v.reach})
        found: dict[tuple[int, int], Reach] = {}
        for each in self._unlisted:
            box = bounds_on(conjunction([around, each.condition]), each.variables)
            if not all(variable in box for variable in each.variables):
                return {}
            room, linear = volume(box.values()), linear_part(each.condition)
            for variable in each.variables:
                key, (low, high) = self._made.owners[variable][:2], box[variable]
                old = found.get(key) or Reach(low, high, room, variable, linear)
                guard = old.guard if key not in found else True  # with several iterations, each has its own
                found[key] = Reach(min(low, old.low), max(high, old.high), max(room, old.room), variable, guard)
        return found

    def refusal(self, size: float) -> LpsError:
        """The error if no way is open. Where nothing but the size of the set stands in the way, it says so."""
        error: LpsError = self.gap or refusal(*self.items)
        return too_many_values(error.place) if error.remedy == BOUND_THEM and size < math.inf else error


def _untaken(iteration: Iteration, takes: Callable[[Value], bool]) -> OpenValueError | None:
    """The gap of a body that the reduction takes only value by value, as a series in a sum."""
    if takes(iteration.value):
        return None
    cause = expect.wrong(iteration.value, "the body of a `for` over a large set", "a finite number").cause
    return OpenValueError(cause, iteration.variables)
