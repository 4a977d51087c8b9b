"""One pass over the clauses of a loop: some names take their values one by one, and the others stay variables."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

from ..control import Budget, BudgetSpentError, checkpoint
from ..dag import leaves
from ..errors import InputError, LimitError, Place
from ..limits import MAX_UNROLLED
from ..race import UnsuitedError
from ..syntax import tree
from . import doubts, expect, listing
from .binders import Evaluate, Locals, narrowed, shares_domain, symbolic_member, with_names
from .logic.conditions import Condition, conjunction
from .logic.lowering import lowered
from .logic.terms import Variable
from .values import SetValue, Value, is_sequence, variables_of

_MANY = 10**5
"""From this many values on, it pays to ask which of them the later clauses let through."""

_WORTH_A_COUNT = 25_000
"""After this many values, nested clauses count how many they will take."""


class Iteration(NamedTuple):
    """The body has this value wherever the variables meet the condition. `bound` is what each `for` stands for."""

    variables: list[Variable]
    condition: Condition
    bound: tuple[Value, ...]
    value: Value


class Parts(NamedTuple):
    """A body under clauses, each a binder or a condition, with the names that are in force around them."""

    evaluate: Evaluate
    clauses: Sequence[tree.Syntax]
    body: tree.Syntax
    local: Locals


class Owner(NamedTuple):
    """The clause that binds a variable, its domain, and the names and the condition in force there."""

    clause: int
    domain: SetValue
    local: Locals
    given: Condition


def too_many_values(place: Place | None = None) -> LimitError:
    """The error for a loop that is too long to go value by value."""
    return LimitError(
        f"this `for` takes more values one by one than the limit of {MAX_UNROLLED}",
        "a set, a sum or an optimum of an expression in whole numbers lists nothing",
        place,
    )


class Pass:
    """Collects iterations up to one with the `decisive` value. Lists and the `unrolled` clauses go value by value.

    With a budget for `few`, so do all sets, if it plainly covers them. With one for the `first` values, so do all sets
    until it is spent. With some `room`, the variables get bounds, if their box has no more points than that. Each
    raises BudgetSpentError otherwise.
    """

    def __init__(
        self,
        parts: Parts,
        unrolled: Collection[int] = (),
        decisive: bool | None = None,
        *,
        few: Budget | None = None,
        first: Budget | None = None,
        room: float | None = None,
        has_equal_rows: bool = False,
    ) -> None:
        self.owners: dict[Variable, Owner] = {}
        self._evaluate, self._clauses, self._body, self._local = parts
        self._unrolled, self._decisive, self._has_equal_rows = unrolled, decisive, has_equal_rows
        self._few, self._first, self._room = few, first, room
        self._iterations: list[Iteration] = []
        self._steps, self._may_count = 0, decisive is None

    def iterations(self) -> list[Iteration]:
        """Make the pass."""
        self._expand(0, self._local, Iteration([], True, (), None), None)
        return self._iterations

    def _expand(self, index: int, local: Locals, iteration: Iteration, domain: Value) -> bool:
        """Collect the iterations of the clauses from an index on; true once the result is decided."""
        variables, condition, bound, _ = iteration
        if index == len(self._clauses):
            value = self._evaluate(self._body, local)
            if self._has_equal_rows:
                expect.listable(self._steps * len(value))
            self._iterations.append(Iteration(variables, condition, bound, value))
            return value is self._decisive and condition is True
        clause = self._clauses[index]
        if not isinstance(clause, tree.Binder):
            condition = conjunction([condition, expect.condition(self._evaluate(clause, local))])
            return condition is not False and self._expand(
                index + 1, local, Iteration(variables, condition, bound, None), None
            )
        if not index or not shares_domain(self._clauses[index - 1], clause):
            domain = clause.domain and self._evaluate(clause.domain, local)
        if (values := self._values(index, clause, domain, local, condition)) is None:
            own, point, inside = symbolic_member(clause, domain)
            self.owners.update(dict.fromkeys(own, Owner(index, domain or _space(clause), local, condition)))
            if self._room is not None and own:
                self._give_bounds(own, self._room)
            inner = Iteration(variables + own, conjunction([condition, inside]), (*bound, point), None)
            return self._expand(index + 1, with_names(local, clause, point), inner, domain)
        spend = checkpoint if self._first is None else self._first.spend
        for value in values:
            spend()
            inner = Iteration(variables, condition, (*bound, value), None)
            if self._expand(index + 1, with_names(local, clause, value), inner, domain):
                return True
        return False

    def _give_bounds(self, variables: list[Variable], room: float) -> None:
        from .bounded import give_bounds

        index, domain, local, given = self.owners[variables[0]]
        clauses = [*self._clauses[index:], self._body] if self._decisive else self._clauses[index:]
        give_bounds(variables, self._evaluate, clauses, domain, local, given)
        if variables[0].room > room:
            raise BudgetSpentError

    def _values(
        self, index: int, binder: tree.Binder, domain: Value, local: Locals, given: Condition
    ) -> Sequence[Value] | None:
        """The values of a binder, or None if it stays a variable."""
        if is_sequence(domain):
            doubts.check_loop(binder, domain, [*self._clauses[index + 1 :], self._body])
            self._spend(len(domain))
            return list(domain)
        if not isinstance(domain := _space(binder) if domain is None else domain, SetValue):
            raise expect.wrong(domain, "what a name runs over", "a set or a list", "a range is written `1..n`")
        if self._first is not None:
            return listing.first_points(
                expect.known_set(domain, "the set that is listed"), (self._first.steps or 0) + 1
            )
        if index in self._unrolled:
            domain = self.worth_listing(Owner(index, expect.known_set(domain, "the set that is listed"), local, given))
            if (size := listing.size(domain)) is None:
                raise InputError(
                    "an infinite set cannot be listed", "cut it, or for a set write `{ }` in place of `[ ]`"
                )
        elif domain.fits_any_dimension:
            return []
        elif self._few is None:
            return None
        elif (size := None if domain.parameters else listing.plain_size(domain)) is None:
            raise UnsuitedError
        elif domain.node.operation != "points":
            self._few.spend(size)
        self._spend(size)
        return listing.all_points(domain)

    def worth_listing(self, owner: Owner) -> SetValue:
        """The domain of a clause; of a large one, only what the other clauses may let through."""
        index, domain, local, given = owner
        if index + 1 == len(self._clauses) or ((size := listing.size(domain)) is not None and size < _MANY):
            return domain
        self._may_count = False  # the sizes of the domains would say nothing
        return narrowed(self._evaluate, self._clauses[index:], domain, local, given)

    def _spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > MAX_UNROLLED or (self._steps > max(_WORTH_A_COUNT, steps) and self._foreseen() > MAX_UNROLLED):
            raise too_many_values()

    def _foreseen(self) -> int:
        """Once, and if all clauses are unrolled, the number of values that the last will take; else 0."""
        binders = [index for index, clause in enumerate(self._clauses) if isinstance(clause, tree.Binder)]
        if not self._may_count or not all(index in self._unrolled for index in binders):
            return 0
        self._may_count = False
        outline = Parts(self._evaluate, self._clauses[: binders[-1] + 1], tree.Literal(self._body.span, 0), self._local)
        try:
            parts = [(each.variables, each.condition) for each in Pass(outline).iterations()]
        except InputError:
            return 0
        if not all(variables_of(condition).issubset(variables) for variables, condition in parts):
            return 0
        return sum((listing.size(SetValue(lowered(c, variables))) or 0) if variables else 1 for variables, c in parts)


def _space(binder: tree.Binder) -> SetValue:
    return SetValue(leaves.everything(len(binder.names)))
