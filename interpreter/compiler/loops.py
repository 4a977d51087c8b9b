"""`for` clauses and quantifiers. A name runs over its set as a bound variable where it can, and else value by value."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from ..control import Budget, BudgetSpentError, checkpoint
from ..dag import leaves
from ..errors import InputError, LimitError
from ..limits import MAX_UNROLLED
from ..race import Steady, UnsuitedError, race
from ..syntax import tree
from . import doubts, expect, listing
from .binders import Evaluate, Locals, narrowed, shares_domain, symbolic_member, with_names
from .logic.conditions import Condition, conjunction
from .logic.lowering import lowered
from .logic.piecewise import number_of_cases
from .logic.terms import NotLinearError, Variable, are_bounded
from .values import SetValue, Value, is_sequence, is_term, variables_of

Result = TypeVar("Result")

_FEW = 256
"""The values that listing may take in its turn. They cost about as much as one question about a set."""

_WORTH_A_CIRCUIT = 3000
"""The values that take as long as loading, building and running a small circuit."""

_POINTS_PER_VALUE = 30_000
"""The points that the kernel tries while one value of an outer clause leads to a set of the inner ones."""

_TOO_MANY = (
    f"this `for` takes more values one by one than the limit of {MAX_UNROLLED}",
    "a set, a sum or an optimum of an expression in whole numbers lists nothing",
)

_FEW_OUTER = 3
"""A quantifier is a circuit, and then a list of where it holds, only if it depends on at most so many variables."""

_FEW_CASES = 16
"""A value with more cases than this is better computed than split, if its set is short."""

_MANY = 10**5
"""From this many values on, it pays to ask which of them the later clauses let through."""


class Iteration(NamedTuple):
    """The body has this value wherever the variables meet the condition. `bound` is what each `for` stands for."""

    variables: list[Variable]
    condition: Condition
    bound: tuple[Value, ...]
    value: Value


Owners = dict[Variable, tuple[int, SetValue, Locals, Condition]]
"""For each variable the index of its clause, its domain, and the names and the condition in force there."""


def _space(binder: tree.Binder) -> SetValue:
    return SetValue(leaves.everything(len(binder.names)))


def _with_few_cases(iteration: Iteration) -> Iteration:
    entries = iteration.value if is_sequence(iteration.value) else [iteration.value]
    if not iteration.variables or number_of_cases(*[entry for entry in entries if is_term(entry)]) <= _FEW_CASES:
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


class Loop:
    """A body under clauses, each a binder or a condition."""

    def __init__(self, evaluate: Evaluate, clauses: Sequence[tree.Syntax], body: tree.Syntax, local: Locals) -> None:
        self._evaluate, self._clauses, self._body, self._local = evaluate, clauses, body, local
        self._unrolled: set[int] = set()  # the clauses that go value by value
        self._decisive: bool | None = None
        self._has_equal_rows = False
        self._worth_a_circuit = _WORTH_A_CIRCUIT
        self._room: float | None = None  # while the variables get bounds, the most points that their box may have

    @property
    def parts(self) -> tuple[Evaluate, Sequence[tree.Syntax], tree.Syntax, Locals]:
        """What the loop was made from."""
        return self._evaluate, self._clauses, self._body, self._local

    def items(self) -> list[Value]:
        """The values of the body, in order."""
        self._unrolled = set(range(len(self._clauses)))
        self._has_equal_rows = _has_equal_rows(self._clauses, self._body)
        iterations = self._all_iterations()
        expect.known(
            [iteration.condition for iteration in iterations if iteration.condition is not True],
            "the length of this list",
        )
        return [iteration.value for iteration in iterations]

    def symbolic(self) -> list[Iteration]:
        """The iterations with each name that runs over a set left a variable, whatever the body makes of that."""
        return self._all_iterations()

    def names(self) -> list[list[str]]:
        """The names of each binder."""
        return [[name.name for name in clause.names] for clause in self._clauses if isinstance(clause, tree.Binder)]

    def binds(self, variable: Variable) -> bool:
        """Whether a variable is one of this loop's, in its last attempt."""
        return variable in self._owners

    def reduced(
        self, reduce: Callable[[list[Iteration]], Result], list_few: bool, decisive: bool | None = None
    ) -> Result:
        """What `reduce` makes of the iterations. The loop ends at a `decisive` value.

        With `list_few`, listing plain values has the first turn. Otherwise the names stay variables. If one of them is
        used in a way that is not linear, they all get bounds where that pays, and else it is unrolled.
        """
        self._decisive = decisive
        if not list_few:
            return self._unlisted(reduce)
        listed = {"listing: few values": lambda budget: reduce(self._all_iterations(few=budget))}
        return race(listed, _FEW, Steady(None, lambda _: self._unlisted(reduce)))

    def members(self, reduce: Callable[[list[Iteration]], Result]) -> Result:
        """As `reduced`, for the head of a set and its condition: the value is what the head stands for."""
        self._worth_a_circuit = 0
        return self._unlisted(lambda found: reduce([each._replace(value=each.bound[0]) for each in found]))

    def _unlisted(self, reduce: Callable[[list[Iteration]], Result]) -> Result:
        listed, tried = 1, set[frozenset[int]]()
        while True:
            try:
                return reduce([_with_few_cases(iteration) for iteration in self._all_iterations()])
            except NotLinearError as error:
                if error.variables.isdisjoint(self._owners):
                    raise
                owners, is_head = self._owners, not self._worth_a_circuit
                if is_head and (found := self._in_circuit(reduce, error, math.inf, tried)):
                    return found[0]
                size, index = self._best_to_unroll(error, owners)
                listed *= size
                if (
                    not is_head
                    and listed > self._worth_a_circuit
                    and (found := self._in_circuit(reduce, error, listed, tried))
                ):
                    return found[0]
                if size <= MAX_UNROLLED:
                    self._unrolled.add(index)
                    continue
                if not self._is_plain_limit(error):
                    raise
                if size < math.inf:
                    raise LimitError(*_TOO_MANY, error.place) from None
                error.remedy = "any expression is allowed only over a finite set: bound each variable"
                raise

    def _is_plain_limit(self, error: NotLinearError) -> bool:
        """Whether nothing but the size of the set stands in the way."""
        return error.remedy == NotLinearError.REMEDY and error.variables.isdisjoint(self._outer_variables())

    def _outer_variables(self) -> frozenset[Variable]:
        names = {name.name for part in (*self._clauses, self._body) for name in tree.names_in(part)}
        return variables_of([value for name, value in self._local.items() if name in names])

    def _in_circuit(
        self,
        reduce: Callable[[list[Iteration]], Result],
        error: NotLinearError,
        listed: float,
        tried: set[frozenset[int]],
    ) -> list[Result]:
        """The result with bounds on all variables, unless that fails or unrolling so many values looks better."""
        outer, unrolled, can_list = self._outer_variables(), self._unrolled, listed <= MAX_UNROLLED
        if outer and (self._decisive is None or len(outer) > _FEW_OUTER or not are_bounded(outer)):
            if (
                self._decisive is not None
                and all(variable.is_listable for variable in outer)
                and not are_bounded(outer)
            ):
                error.variables |= outer
                raise error
            return []
        try:
            if self._decisive is not None and can_list and not outer and not tried and self._is_soon_decided():
                return [reduce(self._iterations)]
            for kept in dict.fromkeys([frozenset[int](), frozenset(unrolled)]):
                if kept not in tried:
                    self._unrolled, self._room = set(kept), listed * _POINTS_PER_VALUE if can_list else math.inf
                    try:
                        return [reduce([self._checked(each, can_list, bool(outer)) for each in self._all_iterations()])]
                    except BudgetSpentError:
                        continue
                    except (InputError, LimitError) as failure:
                        checkpoint()
                        if not can_list and not isinstance(failure, NotLinearError):
                            raise
                    tried.add(kept)
            return []
        finally:
            self._unrolled, self._room = unrolled, None

    def _is_soon_decided(self) -> bool:
        """Whether the first values decide the result."""
        self._unrolled = set(range(len(self._clauses)))
        try:
            self._all_iterations(first=Budget(_WORTH_A_CIRCUIT))
        except (BudgetSpentError, InputError):
            return False
        return True

    def _checked(self, iteration: Iteration, can_list: bool, is_inner: bool) -> Iteration:
        """An iteration on variables with bounds, ready to be reduced; or the error at its first faulty point."""
        from . import bounded

        if (place := bounded.first_fault(iteration, only_words=can_list)) is None:
            return bounded.with_named_values(iteration)
        local, values = self._local, iter(place)
        for clause in () if is_inner else (*self._clauses, self._body):
            if isinstance(clause, tree.Binder):
                local = with_names(local, clause, next(values))
            elif self._evaluate(clause, local) is False:
                break
        raise NotLinearError("this is not linear in its bound variables", iteration.variables)

    def _all_iterations(self, few: Budget | None = None, first: Budget | None = None) -> list[Iteration]:
        """All sets are listed if a budget for `few` covers them, or until one for the `first` values is spent."""
        self._few, self._first, self._steps, self._is_foreseen = few, first, 0, False
        self._iterations: list[Iteration] = []
        self._owners: Owners = {}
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
            self._owners.update(dict.fromkeys(variables, (index, domain or _space(clause), local, iteration.condition)))
            if self._room is not None:
                self._bound(variables, index, domain, local, iteration.condition)
            iteration = Iteration(
                iteration.variables + variables,
                conjunction([iteration.condition, inside]),
                (*iteration.bound, point),
                None,
            )
            return self._expand(index + 1, with_names(local, clause, point), iteration, domain)
        for value in values:
            checkpoint() if self._first is None else self._first.spend()
            inner = Iteration(iteration.variables, iteration.condition, (*iteration.bound, value), None)
            if self._expand(index + 1, with_names(local, clause, value), inner, domain):
                return True
        return False

    def _bound(self, variables: list[Variable], index: int, domain: Value, local: Locals, given: Condition) -> None:
        from .bounded import give_bounds

        clauses = [*self._clauses[index:], self._body] if self._decisive else self._clauses[index:]
        give_bounds(variables, self._evaluate, clauses, domain, local, given)
        if variables and variables[0].room > (self._room or 0):
            raise BudgetSpentError

    def _values(self, index: int, domain: Value, local: Locals, given: Condition) -> Sequence[Value] | None:
        """The values of a binder, or None if it stays a variable."""
        binder = self._clauses[index]
        assert isinstance(binder, tree.Binder)
        if is_sequence(domain):
            doubts.check_loop(binder, domain, [*self._clauses[index + 1 :], self._body])
            self._spend(len(domain))
            return list(domain)
        if domain is None and (index not in self._unrolled or self._few is not None):
            return None
        domain = _space(binder) if domain is None else domain
        if not isinstance(domain, SetValue):
            raise expect.wrong(domain, "what a name runs over", "a set or a list", "a range is written `1..n`")
        if self._first is not None:
            return listing.first_points(expect.known_set(domain, "the set that is listed"), _WORTH_A_CIRCUIT + 1)
        if index in self._unrolled:
            domain = self._worth_listing(index, expect.known_set(domain, "the set that is listed"), local, given)
            if (size := listing.size(domain)) is None:
                raise InputError(
                    "an infinite set cannot be listed",
                    "cut it, or for a set write `{ }` in place of `[ ]`",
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

    def _worth_listing(self, index: int, domain: SetValue, local: Locals, given: Condition) -> SetValue:
        """The domain of a clause; of a large one, only what the other clauses may let through."""
        if index + 1 == len(self._clauses) or ((size := listing.size(domain)) is not None and size < _MANY):
            return domain
        self._is_foreseen = True  # a count of the domains would say nothing
        return narrowed(self._evaluate, self._clauses[index:], domain, local, given)

    def _spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > MAX_UNROLLED or (self._steps > max(_MANY // 4, steps) and self._foresees_too_many()):
            raise LimitError(*_TOO_MANY)

    def _foresees_too_many(self) -> bool:
        """Counts, once, the values that nested clauses will take, if all are unrolled and none can end the loop."""
        binders = [index for index, clause in enumerate(self._clauses) if isinstance(clause, tree.Binder)]
        if self._is_foreseen or self._decisive is not None or not self._unrolled.issuperset(binders):
            return False
        self._is_foreseen = True
        outline = Loop(self._evaluate, self._clauses[: binders[-1] + 1], tree.Literal(self._body.span, 0), self._local)
        try:
            parts = [(each.variables, each.condition) for each in outline._all_iterations()]
        except InputError:
            return False
        if not all(variables_of(condition).issubset(variables) for variables, condition in parts):
            return False
        sizes = [listing.size(SetValue(lowered(c, variables))) if variables else 1 for variables, c in parts]
        return sum(filter(None, sizes)) > MAX_UNROLLED

    def _best_to_unroll(self, error: NotLinearError, owners: Owners) -> tuple[float, int]:
        """The size and index of the smallest clause that binds the error's variables, or what their sets depend on."""
        sizes: dict[int, float] = {}
        pending, seen = list(error.variables), set(error.variables)
        while pending:
            if (owner := owners.get(pending.pop())) is None:
                continue
            index, domain, _, _ = owner
            if domain.parameters:
                pending.extend(set(domain.parameters) - seen)
                seen.update(domain.parameters)
            else:
                size = listing.size(self._worth_listing(*owner))
                sizes[index] = max(math.inf if size is None else min(size, 2 * MAX_UNROLLED), sizes.get(index, 0))
        error.variables = frozenset(seen)
        return min([(size, index) for index, size in sizes.items()], default=(math.inf, 0))
