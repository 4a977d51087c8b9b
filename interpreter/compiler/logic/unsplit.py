"""Lowers a condition that was not split: to a `where` node, which holds it whole as a circuit, or after all to cases.

What is not linear has no other way. What is linear case by case stays whole if the cases are many and the coordinates
short. With long coordinates or parameters it keeps its cells.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import prod

from ...dag import build
from ...dag.node import Node
from ...dag.unsplit import WHOLE_FORMS
from ...limits import MAX_CASES
from ..questions import ask
from . import piecewise, terms
from .conditions import (
    Condition,
    Constraint,
    Distinct,
    Exists,
    Junction,
    Member,
    Not,
    OpenCondition,
    Or,
    Unsplit,
    conjunction,
    conjuncts,
)
from .lowering import Columns, is_shaped, lowered, lowered_by_parts
from .piecewise import Largest
from .splitting import estimated_cases, split
from .terms import Polynomial, Term, Variable

Box = dict[Variable, tuple[int, int]]

_FEW_POINTS = 1 << 22
_SHORT_BITS = 7  # of an average coordinate
_SOME_COORDINATES = 6
_MOST_FACETS = 1 << 13  # a polyhedron with up to so many is written out, and so keeps its shape


def lowered_whole_or_split(whole: OpenCondition, variables: Sequence[Variable]) -> Node:
    """See `lowered`."""
    if not whole.is_split and is_shaped(whole) and sum(map(_facets, conjuncts(whole))) <= _MOST_FACETS:
        node = lowered(split(whole), variables)
        if all(map(_fits_circuit, parts := conjuncts(whole))) and (box := _box_for(parts, whole, variables)):
            WHOLE_FORMS[node] = _where(parts, box, variables)
        return node
    inside = [part for part in conjuncts(whole) if _fits_circuit(part)]
    outside = conjunction([part for part in conjuncts(whole) if not _fits_circuit(part)])
    if box := _box_for(inside, whole, variables):
        held = [part for part in inside if part.variables.issubset(box)]
        others = conjunction([outside, *[part for part in inside if not part.variables.issubset(box)]])
        return build.intersection([_where(held, box, variables), lowered(others, variables)])
    if all(part.is_split for part in inside):
        return lowered_by_parts(whole, variables)
    return lowered(conjunction([*map(split, inside), outside]), variables)


def _facets(part: OpenCondition) -> int:
    return estimated_cases([part.term]) if isinstance(part, Unsplit) else 0


def _fits_circuit(condition: OpenCondition) -> bool:
    """Whether it speaks of no other set, so that a circuit can hold it without a list of points."""
    if isinstance(condition, Junction):
        return all(map(_fits_circuit, condition.parts))
    if isinstance(condition, Not):
        return _fits_circuit(condition.body)
    if isinstance(condition, Member):
        return not condition.is_split or condition.node.operation == "polyhedron"
    return not isinstance(condition, Exists)


def _box_for(parts: Sequence[OpenCondition], whole: OpenCondition, variables: Sequence[Variable]) -> Box | None:
    """Bounds on the variables of a `where` node, if the parts are to be one."""
    if not all(part.is_linear for part in parts):
        box = {variable: variable.bounds for variable in variables if variable.bounds is not None}
        if loose := {v for part in parts if not part.is_linear for v in part.variables}.difference(box):
            raise terms.NotLinearError("this is not linear in its bound variables", loose)
        return box
    hard = [part for part in parts if not part.is_split]
    if not hard and (len(variables) < _SOME_COORDINATES or not whole.is_split):
        return None
    if (found := box_around(whole, variables, is_exact=False)) is None:
        return None
    cases = max([estimated_cases([part.term]) for part in hard if isinstance(part, Unsplit)], default=0)
    is_crowded = any(_longest_distinct(part) > _SOME_COORDINATES for part in hard)
    return found if is_short(found) or is_crowded or cases > MAX_CASES else None


def _longest_distinct(condition: OpenCondition) -> int:
    if isinstance(condition, Junction):
        return max(map(_longest_distinct, condition.parts))
    if isinstance(condition, Not):
        return _longest_distinct(condition.body)
    return len(condition.terms) if isinstance(condition, Distinct) else 0


def is_short(box: Box) -> bool:
    """Whether a box is one for which many cases are worse than none."""
    volume = prod(max(high - low + 1, 0) for low, high in box.values())
    return volume <= _FEW_POINTS or (len(box) >= _SOME_COORDINATES and volume.bit_length() <= _SHORT_BITS * len(box))


def box_around(condition: Condition, variables: Sequence[Variable], is_exact: bool) -> Box | None:
    """Bounds on the variables, which include the free ones, from the linear conjuncts.

    Unless it `is_exact`, the search for them is cheap, and may fail on a finite set.
    """
    parts = conjuncts(condition) if isinstance(condition, OpenCondition) else []
    known = [c for part in parts for c in ([part] if part.is_split else _consequences(part))]
    for variable in variables:
        if variable.bounds is not None:
            point, (low, high) = terms.of_atom(variable), variable.bounds
            known += [
                Constraint(side, ">=")
                for side in (terms.minus(point, low), terms.minus(high, point))
                if isinstance(side, Polynomial)
            ]
    plain = [part for part in known if not isinstance(part, Or)]
    for chosen in (plain, known) if len(plain) < len(known) else (known,):
        whole = conjunction([condition is not False, *chosen])
        node = lowered_by_parts(whole, variables) if isinstance(whole, OpenCondition) else lowered(whole, variables)
        if (box := ask("box", node, payload=is_exact and chosen is known)) is not None:
            return dict(zip(variables, box, strict=True))
    return None


def _consequences(condition: OpenCondition) -> Iterator[OpenCondition]:
    """If a number is at least a sum of terms that are never negative, such as absolute values, it is at least each."""
    if not isinstance(condition, Unsplit):
        return
    for term in (condition.term, terms.scaled(-1, condition.term))[: 1 + (condition.relation == "==")]:
        parts = {key: factor for key, factor in terms.coefficients_of(term).items() if key}
        if all(len(key) == 1 and factor < 0 and _is_never_negative(key[0]) for key, factor in parts.items()):
            for key, factor in parts.items():
                rest = terms.from_coefficients({key: factor, (): terms.coefficients_of(term).get((), 0)})
                if terms.is_linear(rest) and isinstance(bound := piecewise.sign_condition(rest, ">="), OpenCondition):
                    yield from (part for part in conjuncts(bound) if part.is_split)


def _is_never_negative(atom: terms.Atom) -> bool:
    options: Sequence[Term] = atom.options if isinstance(atom, Largest) else ()
    return any(terms.scaled(-1, o) in options or (not isinstance(o, Polynomial) and o >= 0) for o in options)


def _where(parts: Sequence[OpenCondition], box: Box, variables: Sequence[Variable]) -> Node:
    from .gates import TermCircuit

    circuit = TermCircuit(box)
    node = circuit.node_where(circuit.truth(conjunction(parts)))
    coordinates = (
        Columns(variables).rows([terms.of_atom(variable) for variable in box]) if len(box) < len(variables) else None
    )
    return node if coordinates is None else build.preimage(node, len(variables), coordinates)
