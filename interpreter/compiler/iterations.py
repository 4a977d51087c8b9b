"""One pass over the clauses of a loop: some names take their values one by one, and the others stay variables."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from math import prod
from typing import NamedTuple

from ..control import Budget, BudgetSpentError, checkpoint, poll
from ..dag import leaves
from ..dag.logic.conditions import Condition, Junction, OpenCondition, conjunction, disjunction, exists, linear_part
from ..dag.logic.lowering import FEW_OUTER, lowered
from ..dag.logic.terms import Reach, Variable, in_order
from ..errors import InputError, LimitError, LpsError, Place
from ..limits import MAX_UNROLLED
from ..syntax import tree
from . import doubts, expect, listing
from .binders import Evaluate, Locals, shares_domain, symbolic_member, with_names
from .membership import set_where
from .values import OpenValueError, SetValue, Value, Word, is_sequence, variables_of

WORTH_A_CIRCUIT = 3000
"""So many values take as long as loading, building and running a small circuit (suite scripts)."""

FEW = 256
"""A range of at most so many values is written out. That costs about as much as one question about a set."""

TINY = 16
"""A quantifier over at most so many values is written out even if its condition stays not linear."""

_MANY = 10**5
"""From this many values on, it pays to ask which of them the later clauses let through."""

_WORTH_A_COUNT = 25_000
"""After this many values, nested clauses count how many they will take."""


class Iteration(NamedTuple):
    """The body has this value wherever the variables meet the condition. `bound` is what each `for` stands for.

    If some part has no form as a term or a condition, `gap` says why. The condition is then only a necessary one.
    """

    variables: list[Variable]
    condition: Condition
    bound: tuple[Value, ...]
    value: Value
    gap: OpenValueError | None = None


class Parts(NamedTuple):
    """A body under clauses, each a binder or a condition, with the names that are in force around them."""

    evaluate: Evaluate
    clauses: Sequence[tree.Syntax]
    body: tree.Syntax
    local: Locals


class Owner(NamedTuple):
    """The clause that binds a variable, its position there, the domain, and the names and the condition in force."""

    clause: int
    position: int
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

    With a budget for `few`, so does each set whose size is plain and fits the budget. With one for the `first` values,
    so does each set until it is spent. Both raise BudgetSpentError otherwise, and so does `unless_long` once the first
    body of a quantifier shows that it will be long. `reaches` gives bounds to variables, by clause and position, so
    that calls on them become tables.
    """

    def __init__(
        self,
        parts: Parts,
        unrolled: Collection[int] = (),
        decisive: bool | None = None,
        *,
        few: Budget | None = None,
        first: Budget | None = None,
        reaches: Mapping[tuple[int, int], Reach] = {},
        has_equal_rows: bool = False,
        over_reals: bool = False,
        unless_long: bool = False,
    ) -> None:
        self.owners: dict[Variable, Owner] = {}
        self._evaluate, self._clauses, self._body, self._local = parts
        self._unrolled, self._decisive, self._has_equal_rows = unrolled, decisive, has_equal_rows
        self._few, self._first, self._reaches, self._over_reals = few, first, reaches, over_reals
        self._unless_long, self.looked_long = unless_long, False
        self._iterations: list[Iteration] = []
        self._steps, self._may_count = 0, decisive is None

    def iterations(self) -> list[Iteration]:
        """Make the pass."""
        self._expand(0, self._local, Iteration([], True, (), None), None)
        return self._iterations

    def _expand(self, index: int, local: Locals, iteration: Iteration, domain: Value) -> bool:
        """Collect the iterations of the clauses from an index on; true once the result is decided."""
        variables, condition, bound, _, gap = iteration
        clause = self._clauses[index] if index < len(self._clauses) else self._body
        try:
            if index == len(self._clauses):
                value = self._evaluate(clause, local)
            elif not isinstance(clause, tree.Binder):
                condition = conjunction([condition, expect.condition(self._evaluate(clause, local))])
            else:
                if not index or not shares_domain(self._clauses[index - 1], clause):
                    domain = clause.domain and self._evaluate(clause.domain, local)
                values = self._values(index, clause, domain, local, condition)
        except (InputError, LimitError) as error:
            if index < len(self._clauses) and not isinstance(clause, tree.Binder) and not clause.span.source.in_library:
                error.place = error.place or clause.span.place
            return self._go_on_with_gap(index, local, iteration, self._as_gap(error, iteration))
        if index == len(self._clauses):
            if self._has_equal_rows:
                expect.listable(self._steps * len(value))
            if self._unless_long and not self._iterations and _looks_long(value, self._steps):
                self.looked_long = True
                raise BudgetSpentError
            self._iterations.append(Iteration(variables, condition, bound, value, gap))
            return value is self._decisive and condition is True and gap is None
        if not isinstance(clause, tree.Binder):
            inner = Iteration(variables, condition, bound, None, gap)
            return condition is not False and self._expand(index + 1, local, inner, None)
        if values is None:
            own, point, inside = symbolic_member(clause, domain, self._over_reals)
            space = set_where(own, inside) if isinstance(domain, Word) else domain or _space(clause)
            for position, variable in enumerate(own):
                self.owners[variable] = Owner(index, position, space, local, condition)
                variable.reach, variable.is_quantified = (
                    self._reaches.get((index, position)),
                    self._decisive is not None,
                )
            inner = Iteration(variables + own, conjunction([condition, inside]), (*bound, point), None, gap)
            return self._expand(index + 1, with_names(local, clause, point), inner, domain)
        spend = checkpoint if self._first is None else self._first.spend
        for value in values:
            spend()
            inner = Iteration(variables, condition, (*bound, value), None, gap)
            if self._expand(index + 1, with_names(local, clause, value), inner, domain):
                return True
        return False

    def _as_gap(self, error: LpsError, iteration: Iteration) -> OpenValueError:
        """An error that values of this loop's variables may avoid. Any other is raised.

        That is one that asks for such values, or one behind a clause that may let no point through.
        """
        poll()
        if not isinstance(error, OpenValueError):
            is_guarded = isinstance(iteration.condition, OpenCondition) and not iteration.condition.is_linear
            if iteration.gap is None and not is_guarded:
                raise error
            error = iteration.gap or OpenValueError.unless_unreached(error, variables_of(iteration.condition))
        if error.variables.isdisjoint(iteration.variables):
            raise error
        return error

    def _go_on_with_gap(self, index: int, local: Locals, iteration: Iteration, gap: OpenValueError) -> bool:
        """Keep what can be stated of a clause, since it may bound the variables."""
        clause = self._clauses[index] if index < len(self._clauses) else self._body
        conditions = [iteration.condition]
        is_condition = not isinstance(clause, tree.Binder) and (index < len(self._clauses) or self._decisive)
        for part in _conjuncts(clause) if is_condition and tree.conjuncts_of(tree.without_parentheses(clause)) else ():
            with suppress(InputError, LimitError):
                conditions.append(expect.condition(self._evaluate(part, local)))
        iteration = iteration._replace(condition=conjunction(conditions), gap=iteration.gap or gap)
        if index < len(self._clauses) and not isinstance(clause, tree.Binder):
            return self._expand(index + 1, local, iteration, None)
        self._iterations.append(iteration)
        return False

    def _values(
        self, index: int, binder: tree.Binder, domain: Value, local: Locals, given: Condition
    ) -> Sequence[Value] | None:
        """The values of a binder, or None if it stays a variable."""
        if is_sequence(domain):
            doubts.check_loop(binder, domain, [*self._clauses[index + 1 :], self._body])
            self._spend(len(domain))
            return list(domain)
        if isinstance(domain, Word) and self._first is None and index not in self._unrolled:
            if self._few is not None:
                raise BudgetSpentError
            return None
        if not isinstance(domain := _space(binder) if domain is None else domain, SetValue):
            raise expect.wrong(domain, "what a name runs over", "a set or a list", "a range is written `1..n`")
        if self._first is not None:
            return listing.first_points(
                expect.known_set(domain, "the set that is listed"), (self._first.steps or 0) + 1
            )
        if index in self._unrolled:
            domain = self.worth_listing(
                Owner(index, 0, expect.known_set(domain, "the set that is listed"), local, given)
            )
            if (size := listing.size(domain)) is None:
                raise InputError(
                    "an infinite set cannot be listed", "cut it, or for a set write `{ }` in place of `[ ]`"
                )
        elif domain.fits_any_dimension:
            return []
        elif self._few is None:
            return None
        elif (size := None if domain.parameters else listing.plain_size(domain)) is None:
            raise BudgetSpentError
        elif domain.node.operation != "points":
            self._few.spend(size)
        self._spend(size)
        return listing.all_points(domain)

    def worth_listing(self, owner: Owner) -> SetValue:
        """The domain of a clause; of a large one, only what the linear parts of the later clauses may let through.

        So `for x in N if x < 4` can be listed.
        """
        index, _, domain, local, given = owner
        if index + 1 == len(self._clauses) or ((size := listing.size(domain)) is not None and size < _MANY):
            return domain
        self._may_count = False  # the sizes of the domains would say nothing
        binder = self._clauses[index]
        assert isinstance(binder, tree.Binder)
        variables, point, inside = symbolic_member(binder, domain)
        outline = Pass(Parts(self._evaluate, self._clauses[index + 1 :], tree.Literal(binder.span, 0), local))
        unknown = OpenValueError("", variables)  # with a gap from the start, no error in a later clause is final
        outline._expand(0, with_names(local, binder, point), Iteration(variables, given, (), None, unknown), domain)
        ways = [linear_part(each.condition) for each in outline._iterations]
        ways = [exists(in_order(variables_of(way).difference(variables)), way) for way in ways]
        return set_where(variables, conjunction([inside, disjunction(ways)]), domain.columns)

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
            found = Pass(outline).iterations()
        except InputError:
            return 0
        parts = [(each.variables, each.condition) for each in found]
        if any(each.gap for each in found) or not all(_is_countable(c, variables) for variables, c in parts):
            return 0
        return sum((listing.size(SetValue(lowered(c, variables))) or 0) if variables else 1 for variables, c in parts)


def _looks_long(first: Value, values: int) -> bool:
    """Whether the first body of a quantifier, in few outer variables, shows that the whole is long or not linear."""
    if not isinstance(first, OpenCondition) or len(first.variables) > FEW_OUTER or values <= TINY:
        return False
    parts = len(first.parts) if isinstance(first, Junction) else 1
    around = prod([variable.values or 1 for variable in first.variables if variable.is_quantified])
    return around * values * parts > FEW or (first.fits_circuit and not first.is_linear)


def _is_countable(condition: Condition, variables: Sequence[Variable]) -> bool:
    return not isinstance(condition, OpenCondition) or (condition.is_linear and condition.variables.issubset(variables))


def _space(binder: tree.Binder) -> SetValue:
    return SetValue(leaves.everything(len(binder.names)))


def _conjuncts(condition: tree.Syntax) -> Iterator[tree.Syntax]:
    condition = tree.without_parentheses(condition)
    if parts := tree.conjuncts_of(condition):
        for part in parts:
            yield from _conjuncts(part)
    else:
        yield condition
