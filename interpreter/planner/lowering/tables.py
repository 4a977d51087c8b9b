"""Lays out the table of a function whose arguments are terms in variables with known bounds."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from ...dag.logic import terms
from ...dag.logic.obstacles import fits_circuit
from ...dag.logic.terms import Polynomial, Term
from ...diagrams.problem import points_of, problem_of, volume
from ...errors import UnsupportedError
from ...limits import MAX_UNROLLED
from ...linear import Vector
from ...rationals import Number, simplest
from .gates import TermCircuit

_SHORT_TABLE = 256  # a longer one must be at most a quarter of the loop, or that might as well be listed


class Layout(NamedTuple):
    """The index from 0 into a table, its size, and for each entry in turn the values of the terms."""

    index_term: Term
    size: int
    rows: Iterator[list[Number] | None]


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
    rows = (
        [n if scale == 1 else simplest(Fraction(n, scale)) for n, scale in zip(numerators(point), scales, strict=True)]
        for point in points_of(sides)
    )
    return Layout(index, size, rows)
