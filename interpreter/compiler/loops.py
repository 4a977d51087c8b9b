"""`for` clauses and quantifiers. A name runs over its set as a bound variable where it can, and else value by value."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from ..control import checkpoint
from ..errors import InputError, LimitError
from ..limits import MAX_UNROLLED
from ..syntax import tree
from . import doubts, expect, listing
from .binders import Evaluate, Locals, narrowed, shares_domain, symbolic_member, with_names
from .logic.conditions import Condition, conjunction
from .logic.terms import NotLinearError, Variable
from .values import SetValue, Value, is_sequence

Result = TypeVar("Result")

_FEW = 256
"""Up to this many values, evaluating the body for each is quicker than one question about a set."""

_MANY = 10**5
"""From this many values on, it pays to ask which of them the later clauses let through."""


class Iteration(NamedTuple):
    """The body has this value wherever the variables meet the condition. `bound` is what each `for` stands for."""

    variables: list[Variable]
    condition: Condition
    bound: tuple[Value, ...]
    value: Value


class _NotFewError(Exception):
    """The values are more than a few."""


def _has_equal_rows(clauses: Sequence[tree.Syntax], body: tree.Syntax) -> bool:
    """Whether a list is `[[... for j in B] for i in A]` with B free of i, so that its first row tells its size."""
    if len(clauses) > 1 or not isinstance(body, tree.Generator) or body.bracket != "[":
        return False
    assert isinstance(clauses[0], tree.Binder)
    outer = {name.name for name in clauses[0].names}
    return not any(name.name in outer for clause in body.clauses for name in tree.names_in(clause))


class Loop:
    """A body under clauses, each a binder or a condition."""

    def __init__(self, evaluate: Evaluate, clauses: Sequence[tree.Syntax], body: tree.Syntax, local: Locals) -> None:
        self._evaluate, self._clauses, self._body, self._local = evaluate, clauses, body, local
        self._unrolled: set[int] = set()  # the clauses that go value by value
        self._decisive: bool | None = None
        self._has_equal_rows = False

    @property
    def parts(self) -> tuple[Evaluate, Sequence[tree.Syntax], tree.Syntax, Locals]:
        """What the loop was made from."""
        return self._evaluate, self._clauses, self._body, self._local

    def items(self) -> list[Value]:
        """The values of the body, in order."""
        self._unrolled = set(range(len(self._clauses)))
        self._has_equal_rows = _has_equal_rows(self._clauses, self._body)
        iterations = self._all_iterations(few_only=False)
        expect.known(
            [iteration.condition for iteration in iterations if iteration.condition is not True],
            "the length of this list",
        )
        return [iteration.value for iteration in iterations]

    def symbolic(self) -> list[Iteration]:
        """The iterations with each name that runs over a set left a variable, whatever the body makes of that."""
        return self._all_iterations(few_only=False)

    def names(self) -> list[list[str]]:
        """The names of each binder."""
        return [[name.name for name in clause.names] for clause in self._clauses if isinstance(clause, tree.Binder)]

    def binds(self, variable: Variable) -> bool:
        """Whether a variable is one of this loop's, in its last attempt."""
        return variable in self._owners

    def reduced(
        self, reduce: Callable[[list[Iteration]], Result], list_few: bool, decisive: bool | None = None
    ) -> Result:
        """What `reduce` makes of the iterations. A variable that is used in a way that is not linear is unrolled.

        With `list_few`, a few plain values are unrolled from the start. The loop ends at a `decisive` value.
        """
        self._decisive = decisive
        while True:
            try:
                return reduce(self._all_iterations(few_only=list_few))
            except _NotFewError:
                list_few = False
            except NotLinearError as error:
                if (index := self._best_to_unroll(error)) is None:
                    raise
                self._unrolled.add(index)

    def _all_iterations(self, few_only: bool) -> list[Iteration]:
        self._few_only, self._steps = few_only, 0
        self._iterations: list[Iteration] = []
        self._owners: dict[Variable, tuple[int, SetValue, Locals, Condition]] = {}
        self._expand(0, self._local, Iteration([], True, (), None), None)
        return self._iterations

    def _expand(self, index: int, local: Locals, iteration: Iteration, domain: Value) -> bool:
        """Collect the iterations of the clauses from an index on; true once the result is decided."""
        if index == len(self._clauses):
            value = self._evaluate(self._body, local)
            if self._has_equal_rows:
                expect.listable(self._steps * len(value))
            self._iterations.append(Iteration(iteration.variables, iteration.condition, iteration.bound, value))
            return value is self._decisive and iteration.condition is True
        clause = self._clauses[index]
        if not isinstance(clause, tree.Binder):
            condition = conjunction([iteration.condition, expect.condition(self._evaluate(clause, local))])
            return condition is not False and self._expand(
                index + 1, local, iteration._replace(condition=condition), None
            )
        if not index or not shares_domain(self._clauses[index - 1], clause):
            domain = clause.domain and self._evaluate(clause.domain, local)
        if (values := self._values(index, domain, local, iteration.condition)) is None:
            variables, point, inside = symbolic_member(clause, domain)
            if domain is not None:
                self._owners.update(dict.fromkeys(variables, (index, domain, local, iteration.condition)))
            iteration = Iteration(
                iteration.variables + variables,
                conjunction([iteration.condition, inside]),
                (*iteration.bound, point),
                None,
            )
            return self._expand(index + 1, with_names(local, clause, point), iteration, domain)
        for value in values:
            checkpoint()
            inner = Iteration(iteration.variables, iteration.condition, (*iteration.bound, value), None)
            if self._expand(index + 1, with_names(local, clause, value), inner, domain):
                return True
        return False

    def _values(self, index: int, domain: Value, local: Locals, given: Condition) -> Sequence[Value] | None:
        """The values of a binder, or None if it stays a variable."""
        if is_sequence(domain):
            binder = self._clauses[index]
            assert isinstance(binder, tree.Binder)
            doubts.check_loop(binder, domain, [*self._clauses[index + 1 :], self._body])
            self._spend(len(domain))
            return list(domain)
        if domain is None:
            return None
        if not isinstance(domain, SetValue):
            raise expect.wrong(domain, "what a name runs over", "a set or a list", "a range is written `1..n`")
        if index in self._unrolled:
            domain = self._worth_listing(index, expect.known_set(domain, "the set that is listed"), local, given)
            if (size := listing.size(domain)) is None:
                raise InputError("an infinite set cannot be listed", "for a set, write `{ ... }` in place of `[ ... ]`")
        elif domain.fits_any_dimension:
            return []
        elif not self._few_only:
            return None
        else:
            size = None if domain.parameters else listing.plain_size(domain)
            if size is None or (self._steps + size > _FEW and domain.node.operation != "points"):
                raise _NotFewError
        self._spend(size)
        return listing.all_points(domain)

    def _worth_listing(self, index: int, domain: SetValue, local: Locals, given: Condition) -> SetValue:
        """The domain of a clause; of a large one, only what the other clauses may let through."""
        if index + 1 == len(self._clauses) or ((size := listing.size(domain)) is not None and size < _MANY):
            return domain
        return narrowed(self._evaluate, self._clauses[index:], domain, local, given)

    def _spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > MAX_UNROLLED:
            raise LimitError(
                f"this `for` takes more values one by one than the limit of {MAX_UNROLLED}",
                "a set `{ expr for ... }` of a linear expression, and `sum` of a polynomial, list nothing",
            )

    def _best_to_unroll(self, error: NotLinearError) -> int | None:
        """Of the clauses that bind the error's variables, or what their sets depend on, that of the smallest set."""
        sizes: dict[int, float] = {}
        pending, seen = list(error.variables), set(error.variables)
        while pending:
            if (owner := self._owners.get(pending.pop())) is None:
                continue
            index, domain, _, _ = owner
            if domain.parameters:
                pending.extend(set(domain.parameters) - seen)
                seen.update(domain.parameters)
            else:
                size = listing.size(self._worth_listing(*owner))
                sizes[index] = max(math.inf if size is None else size, sizes.get(index, 0))
        error.variables = frozenset(seen)
        if allowed := [(size, index) for index, size in sizes.items() if size <= MAX_UNROLLED]:
            return min(allowed)[1]
        if sizes and error.remedy == NotLinearError.REMEDY:
            error.remedy = f"any expression is allowed only over a set of at most {MAX_UNROLLED} points"
        return None
