"""`for` clauses and quantifiers. A name runs over its set as a bound variable where it can, and else value by value."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import TypeVar

from ..control import Budget, BudgetSpentError, checkpoint
from ..errors import InputError, LimitError
from ..limits import MAX_UNROLLED
from ..race import Steady, race
from ..syntax import tree
from . import expect, listing
from .binders import Evaluate, Locals
from .iterations import Iteration, Parts, Pass, too_many_values
from .logic.piecewise import number_of_cases
from .logic.terms import NotLinearError, Variable, are_bounded
from .values import Value, is_sequence, is_term, variables_of

__all__ = ["Iteration", "Loop"]

Result = TypeVar("Result")
Reduce = Callable[[list[Iteration]], Result]

_FEW = 256
"""The values that listing may take in its turn. They cost about as much as one question about a set."""

_WORTH_A_CIRCUIT = 3000
"""The values that take as long as loading, building and running a small circuit."""

_VALUES_PER_SET, _POINTS_PER_SET = 100, 30_000
"""A value of one clause that leads to a set of the others costs as much as so many values, or points of the kernel."""

_FEW_OUTER = 3
"""A quantifier is a circuit, and then a list of where it holds, only if it depends on at most so many variables."""

_FEW_CASES = 16
"""A value with more cases than this is better computed than split, if its set is short."""


class Loop:
    """A body under clauses, each a binder or a condition."""

    def __init__(self, evaluate: Evaluate, clauses: Sequence[tree.Syntax], body: tree.Syntax, local: Locals) -> None:
        self.parts = Parts(evaluate, clauses, body, local)
        self._decisive: bool | None = None
        self._last: Pass | None = None

    def items(self) -> list[Value]:
        """The values of the body, in order."""
        _, clauses, body, _ = self.parts
        iterations = Pass(self.parts, range(len(clauses)), has_equal_rows=_has_equal_rows(clauses, body)).iterations()
        expect.known(
            [iteration.condition for iteration in iterations if iteration.condition is not True],
            "the length of this list",
        )
        return [iteration.value for iteration in iterations]

    def symbolic(self) -> list[Iteration]:
        """The iterations with each name that runs over a set left a variable, whatever the body makes of that."""
        self._last = Pass(self.parts)
        return self._last.iterations()

    def names(self) -> list[list[str]]:
        """The names of each binder."""
        binders = [clause for clause in self.parts.clauses if isinstance(clause, tree.Binder)]
        return [[name.name for name in binder.names] for binder in binders]

    def binds(self, variable: Variable) -> bool:
        """Whether a variable is one of this loop's, in its last attempt."""
        return self._last is not None and variable in self._last.owners

    def reduced(self, reduce: Reduce[Result], list_few: bool, decisive: bool | None = None) -> Result:
        """What `reduce` makes of the iterations. The loop ends at a `decisive` value.

        With `list_few`, listing plain values has the first turn. Otherwise the names stay variables. If one of them is
        used in a way that is not linear, they all get bounds where that pays, and else it is unrolled.
        """
        self._decisive = decisive
        if not list_few:
            return self._unlisted(reduce)
        listed = {"listing: few values": lambda few: reduce(Pass(self.parts, (), decisive, few=few).iterations())}
        return race(listed, _FEW, Steady(None, lambda _: self._unlisted(reduce)))

    def members(self, reduce: Reduce[Result]) -> Result:
        """As `reduced`, for the head of a set and a condition that is not linear. The value is the head's point."""

        def of_points(iterations: list[Iteration]) -> Result:
            return reduce([iteration._replace(value=iteration.bound[0]) for iteration in iterations])

        found = self._in_circuit(of_points, (), math.inf)
        return found[0] if found else self._unlisted(of_points, may_bound=False)

    def _unlisted(self, reduce: Reduce[Result], may_bound: bool = True) -> Result:
        unrolled: set[int] = set()
        listed: float = 1
        while True:
            self._last = last = Pass(self.parts, unrolled, self._decisive)
            try:
                return reduce([_with_few_cases(iteration) for iteration in last.iterations()])
            except NotLinearError as error:
                if error.variables.isdisjoint(last.owners):
                    raise
                size, index = _best_to_unroll(error, last)
                listed *= size
                leaves_sets = any(owner.clause != index for owner in last.owners.values())
                if may_bound and listed * (_VALUES_PER_SET if leaves_sets else 1) > _WORTH_A_CIRCUIT:
                    if listed > _WORTH_A_CIRCUIT:
                        self._leave_to_outer_loop(error)
                    if found := self._in_circuit(reduce, tuple(unrolled), listed):
                        return found[0]
                if size > MAX_UNROLLED:
                    raise self._refusal(error, size) from None
                unrolled.add(index)

    def _outer_variables(self) -> frozenset[Variable]:
        _, clauses, body, local = self.parts
        names = {name.name for part in (*clauses, body) for name in tree.names_in(part)}
        return variables_of([value for name, value in local.items() if name in names])

    def _leave_to_outer_loop(self, error: NotLinearError) -> None:
        """A long quantifier does better once the variables around it have bounds or values, if they can get them."""
        outer = self._outer_variables() if self._decisive is not None else frozenset()
        if not are_bounded(outer) and all(variable.is_listable for variable in outer):
            error.variables |= outer
            raise error

    def _refusal(self, error: NotLinearError, size: float) -> Exception:
        """Where nothing but the size of the set stands in the way, the error says so."""
        if error.remedy == NotLinearError.REMEDY and error.variables.isdisjoint(self._outer_variables()):
            if size < math.inf:
                return too_many_values(error.place)
            error.remedy = "`for` allows any condition, but only over a finite set: bound each variable"
        return error

    def _in_circuit(self, reduce: Reduce[Result], unrolled: tuple[int, ...], listed: float) -> list[Result]:
        """The result with bounds on all variables, unless that fails, or unrolling so many values looks better."""
        outer, can_list = self._outer_variables(), listed <= MAX_UNROLLED
        if outer and (self._decisive is None or len(outer) > _FEW_OUTER or listed <= _WORTH_A_CIRCUIT):
            return []
        if self._decisive is not None and can_list and not outer and (first := self._first_iterations()) is not None:
            return [reduce(first)]
        from .bounded import checked

        for kept in dict.fromkeys([(), unrolled]):
            attempt = Pass(self.parts, kept, self._decisive, room=listed * _POINTS_PER_SET if can_list else math.inf)
            try:
                return [reduce([checked(each, self.parts, can_list) for each in attempt.iterations()])]
            except (BudgetSpentError, NotLinearError):
                continue
            except (InputError, LimitError):
                checkpoint()
                if not can_list:  # else the failing point may never be reached
                    raise
        return []

    def _first_iterations(self) -> list[Iteration] | None:
        """Those of the first values, if they decide the result."""
        try:
            return Pass(self.parts, (), self._decisive, first=Budget(_WORTH_A_CIRCUIT)).iterations()
        except (BudgetSpentError, InputError):
            return None


def _best_to_unroll(error: NotLinearError, last: Pass) -> tuple[float, int]:
    """The size and index of the smallest clause that binds the error's variables, or what their sets depend on."""
    sizes: dict[int, float] = {}
    pending, seen = list(error.variables), set(error.variables)
    while pending:
        if (owner := last.owners.get(pending.pop())) is None:
            continue
        if parameters := owner.domain.parameters:
            pending.extend(set(parameters) - seen)
            seen.update(parameters)
        else:
            size = listing.size(last.worth_listing(owner))
            known = sizes.get(owner.clause, 0)
            sizes[owner.clause] = max(math.inf if size is None else min(size, MAX_UNROLLED + 1), known)
    error.variables = frozenset(seen)
    return min([(size, index) for index, size in sizes.items()], default=(math.inf, 0))


def _with_few_cases(iteration: Iteration) -> Iteration:
    entries = iteration.value if is_sequence(iteration.value) else [iteration.value]
    if not iteration.variables or number_of_cases(*filter(is_term, entries)) <= _FEW_CASES:
        return iteration
    from .bounded import with_few_cases

    return with_few_cases(iteration)


def _has_equal_rows(clauses: Sequence[tree.Syntax], body: tree.Syntax) -> bool:
    """Whether a list is `[[... for j in B] for i in A]` with B free of i, so that its first row tells its size."""
    if len(clauses) > 1 or not isinstance(body, tree.Generator) or body.bracket != "[":
        return False
    assert isinstance(clauses[0], tree.Binder)
    outer = {name.name for name in clauses[0].names}
    return not any(name.name in outer for clause in body.clauses for name in tree.names_in(clause))
