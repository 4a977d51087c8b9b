"""An order of the variables that keeps the layers of a diagram narrow.

A gate whose variables lie on both sides of a cut is open there, and a state needs some bits for it: no more than its
own values take, nor than its variables on either side.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from math import log2
from typing import NamedTuple

from ..control import checkpoint
from .problem import Problem

_WORTH_A_CHANGE = 1  # bits; the estimate is rough, and the order as written is often the best
_DEEP = 8  # so many open sums, each with a state of its own, outweigh all else (suite spellings)


class _Link(NamedTuple):
    variables: frozenset[int]
    bits: float


def narrow_order(problem: Problem, is_objective: bool) -> list[int]:
    """The order as written, unless another promises fewer states."""
    written, links = list(range(problem.variables)), _links(problem, is_objective)
    if all(len(link.variables) == problem.variables for link in links):
        return written
    if (nested := _inside_out(problem)) != written:
        return nested
    sizes = [log2(high - low + 1) for low, high in problem.box]
    touching: list[list[_Link]] = [[] for _ in written]
    for link in links:
        for variable in link.variables if len(link.variables) < problem.variables else ():
            touching[variable].append(link)
    orders = [written, _greedy(touching), *_line_by_line(links, problem.variables)]
    return min(orders, key=lambda order: _cost(order, touching, sizes) + _WORTH_A_CHANGE * (order is not written))


def _inside_out(problem: Problem) -> list[int]:
    """If many sums or extremes of variables lie within each other, the inner ones first. Then they share one state."""
    long = [
        frozenset(gate.operands)
        for gate in problem.gates
        if len(gate.operands) > 2 and gate.operation != "distinct" and max(gate.operands) < problem.variables
    ]
    chain: list[frozenset[int]] = []
    for variables in sorted(set(long), key=lambda variables: (-len(variables), sorted(variables))):
        if not chain or variables < chain[-1]:
            chain.append(variables)
    first = [variable for variables in chain[::-1] for variable in sorted(variables)] * (len(chain) >= _DEEP)
    return list(dict.fromkeys([*first, *range(problem.variables)]))


def _line_by_line(links: Sequence[_Link], size: int) -> list[list[int]]:
    """For a table, its shortest lines one after another, so that only the few long ones stay open."""
    shortest = min(len(link.variables) for link in links)
    lines = sorted([sorted(link.variables) for link in links if len(link.variables) == shortest])
    order = [variable for line in lines for variable in line]
    return [order] if len(order) == len(set(order)) == size else []


def _links(problem: Problem, is_objective: bool) -> list[_Link]:
    spans, supports = problem.spans(), [frozenset([variable]) for variable in range(problem.variables)]
    bits: dict[frozenset[int], float] = {}
    for number, gate in enumerate(problem.gates[problem.variables :], problem.variables):
        supports.append(support := frozenset().union(*[supports[operand] for operand in gate.operands]))
        is_gained = is_objective and number in problem.outputs and gate.operation == "linear"
        if len(support) > 1 and not is_gained:
            low, high = spans[gate.operands[0] if gate.operation == "distinct" else number]
            own = min(high - low + 1, 64) if gate.operation == "distinct" else log2(high - low + 1)
            bits[support] = max(own, bits.get(support, 0))
    return [_Link(*pair) for pair in bits.items()]


def _greedy(touching: Sequence[Sequence[_Link]]) -> list[int]:
    """Next comes the variable that opens the least, and goes the furthest in closing what is open."""
    scores = {variable: sum(link.bits for link in links) for variable, links in enumerate(touching)}
    left: dict[_Link, int] = {}
    order: list[int] = []
    while scores:
        checkpoint()
        order.append(chosen := min(scores, key=scores.__getitem__))
        del scores[chosen]
        for link in touching[chosen]:
            before = -link.bits / left[link] if link in left else link.bits
            left[link] = left.get(link, len(link.variables)) - 1
            for variable in link.variables & scores.keys():
                scores[variable] -= link.bits / left[link] + before
    return order


def _cost(order: Sequence[int], touching: Sequence[Sequence[_Link]], sizes: Sequence[float]) -> float:
    """The logarithm of the estimated number of states in the widest layer, and a little for the others."""
    before: defaultdict[_Link, float] = defaultdict(float)
    last = {link: variable for variable in order for link in touching[variable]}
    totals = {link: sum([sizes[variable] for variable in link.variables]) for link in last}
    uses, width, held, widths = [len(links) for links in touching], 0.0, 0.0, []
    for variable in order:
        held += sizes[variable] * bool(uses[variable])
        for link in touching[variable]:
            width -= min(link.bits, before[link], totals[link] - before[link])
            before[link] += sizes[variable]
            width += min(link.bits, before[link], totals[link] - before[link])
            for other in link.variables if last[link] == variable else ():
                uses[other] -= 1
                held -= sizes[other] * (not uses[other])
        widths.append(min(width, held))
    widest = max(widths)
    return widest + log2(sum([2 ** (bits - widest) for bits in widths]))
