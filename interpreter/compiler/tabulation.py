"""Calls whose arguments depend on variables with known bounds: as a gate, or as a table of all results."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import reduce
from itertools import product
from math import lcm

from ..control import checkpoint
from ..diagrams.problem import problem_of, volume
from ..errors import InputError, LimitError
from ..limits import MAX_UNROLLED
from ..linear import Vector
from .arithmetic import vectors
from .arithmetic.rationals import simplest
from .logic import piecewise, terms
from .logic.computed import Computed, reciprocal
from .logic.gates import TermCircuit
from .logic.terms import Polynomial, Term
from .names.definitions import Builtin
from .values import Value, is_number, is_sequence, is_term, variables_of

_SHORT_TABLE = 256  # a longer one must be a small part of the box, or the loop might as well be listed
_LONGEST_ENTRY = 1 << 1024


def called(function: Value, arguments: list[Value], call: Callable[[list[Value]], Value]) -> Value:
    """What stands for a call that has failed on its variables; None if nothing can."""
    items = list(arguments[0]) if len(arguments) == 1 and is_sequence(arguments[0]) else arguments
    if isinstance(function, Builtin) and all(map(is_term, items)):
        if function.name == "gcd":
            return reduce(_gcd, items[1:] or [0], items[0])
        if function.name == "lcm":
            return reduce(_lcm, [1, *items])
        if function.name == "isqrt" and is_term(arguments[0]):
            return terms.of_atom(Computed("root", arguments))
        if function.name == "is_prime" and is_term(arguments[0]):
            return piecewise.sign_condition(terms.of_atom(Computed("prime", arguments)), ">")
    return tabulated(lambda *values: call(list(values)), arguments)


def _gcd(left: Term, right: Term) -> Term:
    return terms.of_atom(Computed("gcd", [left, right]))


def _lcm(left: Term, right: Term) -> Term:
    both = terms.times(left, right)
    size = piecewise.largest([both, terms.scaled(-1, both)])
    return piecewise.floor(terms.times(size, reciprocal(piecewise.largest([_gcd(left, right), 1]))))


def tabulated(function: Callable[..., Value], arguments: Sequence[Value]) -> Value:
    """A function that gives numbers or truth values, by its results for all values of the variables or of the terms
    in its arguments, whichever are fewer. None if those are too many, or the results of another kind.
    """
    keys: dict[Polynomial, None] = {}
    vectors.mapped(lambda entry: keys.setdefault(entry) if isinstance(entry, Polynomial) else None, list(arguments))
    variables = variables_of(arguments)
    if (
        not terms.are_bounded(variables)
        or any(v.bounds and v.bounds[0] > v.bounds[1] for v in variables)
        or variables != terms.variables_in(keys)
        or _has_other_unknowns(arguments)
    ):
        return None
    box = {variable: variable.bounds for variable in terms.in_order(variables) if variable.bounds}
    circuit = TermCircuit(box)
    ratios = [circuit.ratio(key) for key in keys]
    scales = [scale for _, below in ratios if (scale := circuit.known(below)) is not None]
    if len(scales) < len(keys):
        return None
    axes = [
        (terms.scaled(scale, key), circuit.spans[above])
        for key, scale, (above, _) in zip(keys, scales, ratios, strict=True)
    ]
    numerators: Callable[[Vector], Vector] = tuple
    if volume(list(box.values())) <= volume([ends for _, ends in axes]):
        axes = [(terms.of_atom(variable), ends) for variable, ends in box.items() if ends[0] < ends[1]]
        numerators = problem_of(circuit, circuit.constant(1), [above for above, _ in ratios]).outputs_at
    size = volume([ends for _, ends in axes])
    if not 0 < size <= min(MAX_UNROLLED, max(_SHORT_TABLE, *[variable.room // 4 for variable in variables])):
        return None
    results: list[Value] = []
    for point in product(*[range(low, high + 1) for _, (low, high) in axes]):
        checkpoint("table", len(results), size)
        values = [
            n if scale == 1 else simplest(Fraction(n, scale))
            for n, scale in zip(numerators(point), scales, strict=True)
        ]
        results.append(_result(function, arguments, dict(zip(keys, values, strict=True))))
    index: Term = 0
    for axis, (low, high) in axes:
        index = terms.total([terms.scaled(high - low + 1, index), axis, -low])
    return _table(index, results) if isinstance(index, Polynomial) else results[0]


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
        if not is_number(result) or (scale := lcm(scale, result.denominator)) > _LONGEST_ENTRY:
            return None
    entries = [None if result is None else int(result * scale) for result in results]
    return terms.scaled(Fraction(1, scale), terms.of_atom(Computed("table", [index], entries)))
