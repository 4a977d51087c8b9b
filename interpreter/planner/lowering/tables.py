"""Lays out the table of a function whose arguments are terms in variables with known bounds."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from ...dag.logic import terms
from ...dag.logic.anatomy import Item
from ...dag.logic.conditions import conjunction, conjuncts
from ...dag.logic.obstacles import fits_circuit, scale_of
from ...dag.logic.piecewise import equal_points
from ...dag.logic.substitution import substituted
from ...dag.logic.terms import Polynomial, Reach, Term, Variable
from ...diagrams.problem import fits_words, points_of, problem_of, volume
from ...errors import UnsupportedError
from ...limits import MAX_UNROLLED
from ...linear import Vector
from ...rationals import Number, simplest
from .bounds import Box, exact_bounds
from .gates import TermCircuit

_SHORT_TABLE = 256  # a longer one must be at most a quarter of the loop, or that might as well be listed


class Layout(NamedTuple):
    """The index from 0 into a table, its size, and for each entry the values of the terms, unless none reach it."""

    index_term: Term
    size: int
    rows: Iterator[list[Number] | None]


def fit_words(items: Sequence[Item], box: Box) -> bool:
    """Whether some terms stay within a machine word on a box. Those that gates cannot compute there count as short."""
    circuit = TermCircuit(box)
    for item in items:
        if isinstance(item, Polynomial) and item.variables <= box.keys() and fits_circuit(item):
            with suppress(UnsupportedError):
                circuit.ratio(item)
    return all(fits_words(gate, own, circuit.spans) for gate, own in zip(circuit.gates, circuit.spans, strict=True))


def layout(keys: Sequence[Polynomial]) -> Layout | None:
    """A table over the values of the variables or of the terms, whichever are fewer. None if those are too many."""
    reaches = {variable: variable.reach for variable in terms.in_order(terms.variables_in(keys)) if variable.reach}
    box = {variable: (reach.low, reach.high) for variable, reach in reaches.items()}
    if not volume(list(box.values())) or not fits_circuit(*keys):
        return None
    circuit = TermCircuit(box)
    try:
        ratios = [circuit.ratio(key) for key in keys]
    except UnsupportedError:  # a key holds a quantifier
        return None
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
    size = volume(sides := [ends for _, ends in axes])
    if size > min(MAX_UNROLLED, max(_SHORT_TABLE, *[reach.room // 4 for reach in reaches.values()])):
        return None
    index: Term = 0
    for axis, (low, high) in axes:
        index = terms.total([terms.scaled(high - low + 1, index), axis, -low])
    ranges = [_guarded_range(key, reaches) for key in keys]

    def row(point: Vector) -> list[Number] | None:
        values = [simplest(Fraction(n, s)) if s > 1 else n for n, s in zip(numerators(point), scales, strict=True)]
        return (
            values if all(own is None or own[0] <= a <= own[1] for a, own in zip(values, ranges, strict=True)) else None
        )

    return Layout(index, size, map(row, points_of(sides)))


def _guarded_range(key: Polynomial, reaches: dict[Variable, Reach]) -> tuple[int, int] | None:
    """The values of a whole linear term in several variables, where the loop's linear conditions hold.

    Outside them a recursion may never end.
    """
    guards = {reaches[variable].guard for variable in key.variables}
    if len(key.variables) < 2 or len(guards) > 1 or not terms.is_linear(key) or scale_of(key) != 1:
        return None
    (guard,) = guards
    if all(len(part.variables) < 2 for part in conjuncts(guard)):
        return None
    value, term = Variable(), substituted(key, {v: terms.of_atom(reaches[v].stand_in) for v in key.variables})
    known = conjunction([guard, equal_points([terms.of_atom(value)], [term])])
    return exact_bounds(known, value)
