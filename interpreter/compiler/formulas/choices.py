"""Whether a `sum`, `min` or `max` goes value by value or becomes a formula.

Value by value gives a term, which a condition can use and a tally cannot. And a few counts at given parameters are
quicker than their formula.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

from ...errors import InputError, LimitError
from ...limits import MAX_UNROLLED
from .. import listing
from ..arithmetic import vectors
from ..logic.conditions import Condition, OpenCondition, conjunction, conjuncts
from ..logic.lowering import lowered
from ..logic.terms import NotLinearError, Variable
from ..loops import Iteration
from ..values import SetValue, Tally, Value, is_sequence, is_term, variables_of
from .tallies import Combination, Extreme, Sum

_FEW_TERMS = 256  # more cases than these are of no use to a condition
_FEW_COUNTS = 2000  # a formula takes about as long as so many counts, at worst

_is_for_formula: ContextVar[bool] = ContextVar("is_for_formula", default=False)


class FewValuesError(NotLinearError):
    """The loop should go value by value if it can."""


@contextmanager
def for_formula() -> Iterator[None]:
    """Within the block an optimum is more likely wanted as a formula than for a condition."""
    token = _is_for_formula.set(True)
    try:
        yield
    finally:
        _is_for_formula.reset(token)


def settled(total: Value, may_list: bool) -> Value:
    """The result of a `sum`: a number in place of a tally that depends on nothing."""
    if is_sequence(total):
        return vectors.mapped(lambda entry: settled(entry, may_list), total)
    if not isinstance(total, Tally):
        return total
    parts = total.operands if isinstance(total, Combination) and total.operator == "+" else [total]
    sums = [part for part in parts if isinstance(part, Sum) and part.body is not None]
    if total.variables:
        if may_list and sums and all(is_term(part.body) for part in sums):
            _prefer_listing([(part.bound, part.condition) for part in sums], _FEW_TERMS, total)
        return total
    ranges = [(part.bound, part.condition) for part in sums]
    if may_list:
        _prefer_listing(ranges, _FEW_COUNTS, total)
    from .nodes import number_of

    try:
        return number_of(total)
    except (InputError, LimitError):  # the values one by one may be defined where the formula is not
        if may_list:
            _prefer_listing(ranges, MAX_UNROLLED, total)
        raise


def moving_extreme(iterations: list[Iteration], sign: int) -> Extreme | None:
    """The optimum as a tally, if it depends on a variable from further out and is not better taken value by value."""
    if not all(is_term(iteration.value) for iteration in iterations):
        return None
    if not any(variables_of(condition).difference(variables) for variables, condition, _, _ in iterations):
        if not any(variables and variables_of(value).difference(variables) for variables, _, _, value in iterations):
            return None
        most = _FEW_TERMS if _is_for_formula.get() else MAX_UNROLLED
        if _are_few([(variables, condition) for variables, condition, _, _ in iterations], most):
            return None
    return Extreme([(variables, condition, value) for variables, condition, _, value in iterations], sign)


def _prefer_listing(ranges: Sequence[tuple[list[Variable], Condition]], most: int, total: Tally) -> None:
    if _are_few(ranges, most):
        variables = total.variables.union(*[bound for bound, _ in ranges])
        raise FewValuesError("this is not linear: the set that is summed over depends on a bound variable", variables)


def _are_few(ranges: Sequence[tuple[list[Variable], Condition]], most: int) -> bool:
    """Whether the conditions on the bound variables alone leave them at most so many values."""
    for bound, condition in ranges:
        parts = conjuncts(condition) if isinstance(condition, OpenCondition) else []
        own = conjunction([part for part in parts if part.variables.issubset(bound)])
        size = listing.size(SetValue(lowered(own, bound)))
        if size is None or (most := most - size) < 0:
            return False
    return True
