"""The cases of a formula in one parameter, from its stretches.

A stretch grows over its neighbours as far as they agree with it. The single points that are left form runs of linear
functions: below the conductor of a semigroup, say, a count follows no other pattern.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, takewhile
from math import lcm

from flint import fmpq, fmpq_poly

from ....control import Budget
from ....series.rational.univariate import divisors
from ...formula import Formula
from ...steps.forms import coordinates
from ...steps.terms import Term, indicator
from ...stretches import MOST_POINTS, Stretch, congruent, constant_waves, stretches_of
from ...waves import Waves, multivariate
from ..expressions import Branch
from .candidates import MOST_TABULATED, Table, of_table, of_waves
from .periodic import least_table
from .spellings import Judge

(_T,) = coordinates(1)
_LEAST_STRETCH = 3  # a line through fewer unrelated points says less than their values
_LEAST_PER_CASE, _LEAST_BY_CLASSES, _LEAST_PER_DEGREE = 20, 28, 2  # characters
_MOST_CLASSES = 4  # up to so many, each residue class may get its own case
_WORTH_OF_CLASSES = 1.4  # cases may be this many times longer than an expression whose leading coefficient is periodic


def chain_of(formula: Formula, judge: Judge, budget: Budget) -> list[Branch]:
    """The shortest branches found for a formula in one parameter."""
    stretches = _grown(stretches_of(formula, budget), budget)
    if not stretches:
        return [Branch([()], indicator((), 0))]
    if len(stretches) == 1 and not judge.wants_factors and not formula.infinite:
        table = _table(stretches[0]) or ()
        if len(table) == 1 and table[0] is not None:  # a polynomial is multiplied out
            return [Branch([()], Term((), (_T,), multivariate(table[0])))]
    budget.spend(sum(sum(stretch.waves.tables) + stretch.waves.degree**2 // 4 for stretch in stretches) // 2)
    short = [stretch for stretch in stretches if stretch.high - stretch.low < MOST_POINTS]
    for stretch in short:
        if stretch.high == stretch.low + 1:
            low, rise = int(stretch.low), stretch.at(int(stretch.high)) - stretch.at(int(stretch.low))
            stretch.waves = Waves([[fmpq_poly([stretch.at(low) - rise * low, rise])]])
    way = _with_runs(stretches, [stretch for stretch in short if stretch.high == stretch.low])
    written = {id(stretch): _branches(stretch, judge, formula.is_whole) for stretch in way}
    ways = [way]
    if periodic := [stretch for stretch in short if stretch.waves.period > 1]:
        by_runs = _with_runs(stretches, periodic + [stretch for stretch in short if stretch.low == stretch.high])
        if _LEAST_PER_CASE * (len(by_runs) - len(way)) < sum(len(judge.spelling.chain(b)) for b in written.values()):
            written |= {id(s): _branches(s, judge, formula.is_whole) for s in by_runs if id(s) not in written}
            ways.append(by_runs)
    chains = (chain for way in ways for chain in _chains(way, [written[id(stretch)] for stretch in way], judge))
    return judge.shortest_chain(chains)


def _grown(stretches: list[Stretch], budget: Budget) -> list[Stretch]:
    """The stretches after each, the longest first, has taken in the neighbours that agree with it."""
    stretches = list(stretches)
    for stretch in sorted(stretches, key=lambda stretch: (stretch.low - stretch.high, -stretch.high)):
        for step in (-1, 1):
            while (at := next((k for k, other in enumerate(stretches) if other is stretch), None)) is not None:
                if not 0 <= at + step < len(stretches):
                    break
                other = stretches[at + step]
                if not _takes_in(stretch, other, budget):
                    if other.waves.tables and other.high - other.low < MOST_POINTS:
                        _take_end(stretch, other, step)
                    break
                del stretches[at + step]
                stretch.low, stretch.high = min(stretch.low, other.low), max(stretch.high, other.high)
    return stretches


def _take_end(stretch: Stretch, other: Stretch, step: int) -> None:
    """Move to a stretch the nearest points of a neighbour as far as they agree, if that leaves the neighbour few."""
    points = list(other.points())[::step]
    taken = len(list(takewhile(lambda t: stretch.inside.constituent(t) and stretch.at(t) == other.at(t), points)))
    if taken and len(points) - taken <= max(_LEAST_STRETCH, other.waves.degree + 1):
        stretch.low, stretch.high = min(stretch.low, points[taken - 1]), max(stretch.high, points[taken - 1])
        other.low, other.high = min(points[taken:]), max(points[taken:])


def _takes_in(stretch: Stretch, other: Stretch, budget: Budget) -> bool:
    """Whether the function of a stretch is right on another one, and is kept on the classes that this has."""
    period = lcm(stretch.waves.period, other.waves.period, stretch.inside.period, other.inside.period)
    is_same = stretch.waves.tables == other.waves.tables and stretch.inside.tables == other.inside.tables
    enough = 0 if is_same else period * (max(stretch.waves.degree, other.waves.degree, 0) + 1)
    for point in islice(other.points(), min(enough, 1 << 30)):
        budget.spend(point % 8 == 0)
        if not stretch.inside.constituent(point) or stretch.at(point) != other.at(point):
            return False
    return True


def _with_runs(stretches: list[Stretch], listed: list[Stretch]) -> list[Stretch]:
    """The stretches with some replaced by runs of linear functions."""
    found: list[Stretch] = []
    points: list[tuple[int, fmpq]] = []
    for stretch in stretches:
        if any(stretch is other for other in listed):
            points += [(point, stretch.at(point)) for point in stretch.points()]
        else:
            found += [*_runs(points), stretch]
            points = []
    return found + list(_runs(points))


def _runs(points: list[tuple[int, fmpq]]) -> Iterator[Stretch]:
    start = 0
    while start < len(points):
        (first, value), (second, next_value) = points[start], points[min(start + 1, len(points) - 1)]
        slope = (next_value - value) / max(second - first, 1)
        line, end = fmpq_poly([value - slope * first, slope]), start + 1
        while end < len(points) and line(points[end][0]) == points[end][1]:
            end += 1
        if slope and end - start < _LEAST_STRETCH:
            line, end = fmpq_poly([value]), start + 1
        yield Stretch(first, points[end - 1][0], Waves([[line]]), constant_waves(fmpq(1)))
        start = end


def _table(stretch: Stretch) -> Table | None:
    """The constituents on the classes of the domain; None if they are many."""
    waves, inside = stretch.waves, stretch.inside
    if (period := lcm(waves.period, inside.period)) > MOST_TABULATED:
        return None
    return least_table([waves.constituent(t) if inside.constituent(t) else None for t in range(period)])


def _branches(stretch: Stretch, judge: Judge, is_whole: bool) -> list[Branch]:
    """The function of a stretch as one expression, or by residue classes."""
    if (table := _table(stretch)) is None:
        return [Branch([()], of_waves(stretch.waves, _T, judge, is_whole))]
    flat = [Branch([()], of_table(table, _T, judge))]
    degree = max(part.degree() for part in table if part is not None)
    is_steady = degree < 1 or len({part[degree] for part in table if part is not None}) == 1
    longest = len(judge.spelling.chain(flat)) * (1 if is_steady else _WORTH_OF_CLASSES) if len(table) > 1 else 0
    if longest <= _LEAST_BY_CLASSES + _LEAST_PER_DEGREE * degree or not (by_classes := list(_by_classes(table, judge))):
        return flat
    best = judge.shortest_chain(by_classes)
    return best if len(judge.spelling.chain(best)) < longest else flat


def _by_classes(table: Table, judge: Judge) -> Iterator[list[Branch]]:
    """A case for each class, if they are few or if the function is 0 on all but one."""
    for modulus in sorted(divisors(len(table)))[1:]:
        classes = [rest for rest in range(modulus) if any(table[rest::modulus])]
        if len(classes) == 1 or len(table) == modulus <= _MOST_CLASSES:
            parts = [[part if t % modulus == rest else None for t, part in enumerate(table)] for rest in classes]
            branches = [
                Branch([congruent(r, modulus)], of_table(p, _T, judge)) for r, p in zip(classes, parts, strict=True)
            ]
            if any(part is not None and t % modulus not in classes for t, part in enumerate(table)):
                branches.append(Branch([], indicator((), 0)))
            yield [*branches[:-1], Branch([()], branches[-1].value)]


def _chains(stretches: list[Stretch], written: list[list[Branch]], judge: Judge) -> Iterator[list[Branch]]:
    """From left to right, so that one bound tells each stretch from the rest; or with one value for the rest."""
    texts = [judge.spelling.chain(branches) for branches in written]
    last = len(stretches) - 1
    fallbacks = [text for text in dict.fromkeys(texts[::-1]) if text == "0" or texts.count(text) > 1]
    for fallback in [*sorted(fallbacks, key=lambda text: text != "0")[:2], texts[-1]]:
        chain: list[Branch] = []
        is_first = True  # whether all points further left have their branch
        for k, (stretch, branches) in enumerate(zip(stretches, written, strict=True)):
            if texts[k] == fallback:
                is_first = False
                continue
            bounds = [_T.shifted(-int(stretch.low))] if not is_first else []
            bounds += [_T.times(-1).shifted(int(stretch.high))] if k < last else []
            chain += [Branch([(*bounds, *regions[0])], value) for regions, value in branches]
        yield _joined(chain, judge) + written[texts.index(fallback)]


def _joined(chain: list[Branch], judge: Judge) -> list[Branch]:
    """Neighbouring branches with one value, as one."""
    found: list[Branch] = []
    for regions, value in chain:
        if found and judge.spelling.value(found[-1].value) == judge.spelling.value(value):
            regions = found.pop().regions + regions
        found.append(Branch(regions, value))
    return found
