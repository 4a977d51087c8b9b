"""Conditions that put variables in an order. Said for all pairs, or with `distinct`, they come down to a chain."""

from __future__ import annotations

from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

from ...rationals import Number
from . import terms
from .conditions import Condition, Constraint, Distinct, OpenCondition, constraint
from .terms import Atom, Variable

_Gap = tuple[Number, bool]
"""By how much one variable exceeds another at least, and whether by more than that."""


class _Step(NamedTuple):
    """A constraint that puts one variable above another."""

    low: Atom
    high: Atom
    gap: _Gap


def with_chains(parts: list[OpenCondition]) -> list[Condition] | None:
    """Without the steps that follow from others, and with strict steps for `distinct` on a chain. The shape stays."""
    steps = {step: part for part in parts if (step := _as_step(part)) is not None}
    lists = [part for part in parts if isinstance(part, Distinct)]
    if len(steps) < 2 or (not lists and len(steps) <= len({atom for step in steps for atom in step[:2]})):
        return None
    below: defaultdict[Atom, list[_Step]] = defaultdict(list)
    for step in steps:
        below[step.high].append(step)
    try:
        order = list(
            TopologicalSorter({high: [step.low for step in own] for high, own in below.items()}).static_order()
        )
    except CycleError:
        return None
    gaps, needless = _widest_gaps(order, below)
    dropped = {*lists, *[steps[step] for step in needless]}
    kept: list[Condition] = [part for part in parts if part not in dropped]
    for part in lists:
        chain = sorted(map(terms.lone_atom, part.terms), key=lambda atom: len(gaps.get(atom, ())))
        if all(low in gaps.get(high, ()) for low, high in pairwise(chain)):
            kept += [
                constraint(terms.minus(terms.of_atom(b), terms.of_atom(a)), ">") for a, b in pairwise(chain) if a and b
            ]
        else:
            kept.append(part)
    return None if set(kept) == set(parts) else kept


def _as_step(part: OpenCondition) -> _Step | None:
    if not isinstance(part, Constraint) or part.relation == "==" or len(part.variables) != 2:
        return None
    coefficients = part.term.coefficients
    by_sign = {factor: monomial[0] for monomial, factor in coefficients.items() if monomial}
    gap = -coefficients.get((), 0)
    if by_sign.keys() != {1, -1} or len(part.term.atoms) != 2 or gap < 0:
        return None
    is_plain = all(isinstance(atom, Variable) for atom in by_sign.values())
    return _Step(by_sign[-1], by_sign[1], (gap, part.relation == ">")) if is_plain else None


def _widest_gaps(
    order: list[Atom], below: dict[Atom, list[_Step]]
) -> tuple[dict[Atom | None, dict[Atom, _Gap]], set[_Step]]:
    """How far each variable lies above those below it, and the steps that a way through other variables implies.

    The steps down from a variable are taken from the nearest on, so all other ways to the end of one are known by then.
    """
    place = {atom: index for index, atom in enumerate(order)}
    gaps, needless = dict[Atom | None, dict[Atom, _Gap]](), set[_Step]()
    for high in order:
        own = gaps[high] = {}
        for step in sorted(below.get(high, ()), key=lambda step: (place[step.low], step.gap), reverse=True):
            if step.low in own and own[step.low] >= step.gap:
                needless.add(step)
                continue
            own[step.low] = step.gap
            for low, (size, is_strict) in gaps[step.low].items():
                further = (size + step.gap[0], is_strict or step.gap[1])
                own[low] = max(own.get(low, further), further)
    return gaps, needless
