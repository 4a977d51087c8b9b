"""Tables of all results, for calls that no gate computes. Their variables have a reach, by the planner's choice."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import product
from math import inf, lcm

from ..control import checkpoint
from ..dag.logic import piecewise, terms
from ..dag.logic.computed import Computed
from ..dag.logic.conditions import conjunction
from ..dag.logic.lowering import SOME_COORDINATES, fresh_point
from ..dag.logic.rules import first_occurrences, listed_terms
from ..dag.logic.terms import Polynomial, Term
from ..errors import InputError, LimitError
from ..planner.lowering.bounds import plain_bounds, volume, within
from ..planner.lowering.tables import layout
from .arithmetic import vectors
from .membership import member
from .values import SetValue, Value, is_number, is_sequence, variables_of

_LONGEST_SCALE = 1 << 1024  # the common denominator of a table
_FEW_MEMBERS = 1000


def tabulated(function: Callable[..., Value], arguments: Sequence[Value]) -> Value:
    """What stands for a call that gives numbers or truth values. None if the table is too long, or of another kind."""
    keys: dict[Polynomial, None] = {}
    vectors.mapped(lambda entry: keys.setdefault(entry) if isinstance(entry, Polynomial) else None, list(arguments))
    if _has_other_unknowns(arguments) or (table := layout(list(keys))) is None:
        return None
    results: list[Value] = []
    for values in table.rows:
        checkpoint("table", len(results), table.size)
        results.append(None if values is None else _result(function, arguments, dict(zip(keys, values, strict=True))))
    return _table(table.index_term, results) if isinstance(table.index_term, Polynomial) else results[0]


def count_by_members(value: SetValue) -> Term | None:
    """The size of a set whose parameters have a reach, by asking for each point that it may hold, if those are few.

    A list of terms that are fewer than their values is counted by those that differ from all earlier ones.
    """
    variables, point = fresh_point(value.dimension)
    around = within({each: (each.reach.low, each.reach.high) for each in value.parameters if each.reach})
    box = plain_bounds(conjunction([around, inside := member(point, value)]))
    points = volume([box[each] for each in variables]) if all(each in box for each in variables) else inf
    if 0 < len(items := listed_terms(variables, inside)) < points:
        conditions = first_occurrences(items)
    elif points <= _FEW_MEMBERS:
        conditions = [member(each, value) for each in product(*[range(box[v][0], box[v][1] + 1) for v in variables])]
    else:
        return None
    size = terms.total([piecewise.choice(condition, 1, 0) for condition in conditions])
    if piecewise.number_of_cases(size) > piecewise.FEW_CASES or len(value.parameters) >= SOME_COORDINATES:
        return terms.of_atom(Computed("floor", [size])) if isinstance(size, Polynomial) else size  # one gate, unsplit
    return size


def _has_other_unknowns(value: Value) -> bool:
    if is_sequence(value):
        return any(map(_has_other_unknowns, value))
    return not isinstance(value, Polynomial) and bool(variables_of(value))


def _result(function: Callable[..., Value], arguments: Sequence[Value], values: dict[Polynomial, Value]) -> Value:
    """None where the function fails. That is an error only if some point of the set leads there."""
    try:
        return function(*vectors.mapped(lambda a: values[a] if isinstance(a, Polynomial) else a, list(arguments)))
    except (InputError, LimitError):
        checkpoint()
        return None


def _table(index: Term, results: list[Value]) -> Value:
    found = [result for result in results if result is not None]
    if all(isinstance(result, bool) for result in found):
        entries = [None if result is None else int(result) for result in results]
        return piecewise.sign_condition(terms.of_atom(Computed("table", [index], entries)), ">") if found else None
    if all(is_sequence(result) and len(result) == len(found[0]) for result in found):
        columns = [_table(index, [result and result[k] for result in results]) for k in range(len(found[0]))]
        return None if any(column is None for column in columns) else vectors.like(found[0], columns)
    scale = 1
    for result in found:
        if not is_number(result) or (scale := lcm(scale, result.denominator)) > _LONGEST_SCALE:
            return None
    entries = [None if result is None else int(result * scale) for result in results]
    return terms.scaled(Fraction(1, scale), terms.of_atom(Computed("table", [index], entries)))
