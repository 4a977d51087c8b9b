"""The series of a question about words, and the lengths at which it has no answer."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import accumulate, islice
from math import prod
from operator import mul
from typing import NamedTuple

from flint import fmpz_poly

from ...control import charge, checkpoint, record
from ...kernel.walks import walk
from ...linear import Vector, dot, minus, plus, scaled
from ...series.rational.sums import check_size
from ..series.fractions import Rational, from_dictionaries, from_polynomials
from ..series.parts import cut
from ..series.recurrences import fraction_of_polynomials, fraction_of_terms
from .automaton import Automaton
from .description import Question, Words
from .states import automaton_of

Describe = Callable[[Words], Question]
"""Writes a question down in a given table. It is called for all lengths at once, and again for each of the shortest."""

Lengths = tuple[list[int], int, int]
"""Some lengths, a start and a period. Those from the start on repeat with the period."""

_DEEP = 4  # from this distance to the end on, a countdown has fewer states than the last letters
_STEPS_PER_POLYNOMIAL = 3000


class Graded(NamedTuple):
    """The words of length n with gains g have the total weight of x^n y^(g - n · drift) in the series."""

    series: Rational
    drift: Vector


class Transfer:
    """A question about the words over some alphabets, for all lengths. If one is `fixed`, only that matters."""

    def __init__(self, alphabets: Sequence[Sequence[int]], describe: Describe, fixed: int | None = None) -> None:
        self.fixed, self._alphabets, self._describe = fixed, alphabets, describe
        words = Words(alphabets)
        question = describe(words)
        if words.deepest >= _DEEP:
            question = describe(words := Words(alphabets, countdown=words.deepest))
            question = question._replace(conditions=[*question.conditions, words.counts_down()])
        self.marks = len(question.gains)
        self._whole = automaton_of(words, question)
        self.least = words.least  # the automaton is right from this length on
        self.automaton = self._whole.trimmed()
        record("transfer matrix: the condition is local")

    @cached_property
    def short(self) -> dict[int, Automaton]:
        """An automaton for each length that is too short for the general one."""
        tables = {
            length: Words(self._alphabets, length) for length in range(self.least) if self.fixed in (None, length)
        }
        return {length: automaton_of(words, self._describe(words)) for length, words in tables.items()}

    def undefined_lengths(self) -> Lengths:
        """Those at which some word has no value."""
        return self._lengths(lambda automaton: automaton.undefined)

    def inhabited_lengths(self) -> Lengths:
        """Those at which there is a word."""
        return self._lengths(lambda automaton: {state for state, (weight, _) in enumerate(automaton.ends) if weight})

    def _lengths(self, wanted: Callable[[Automaton], set[int]]) -> Lengths:
        found = [n for n, automaton in self.short.items() if wanted(automaton) & _nth(_reached(automaton), n)]
        if not (ends := wanted(self._whole)):
            return found, self.least, 1
        seen: dict[frozenset[int], int] = {}
        for length, states in islice(enumerate(_reached(self._whole)), self.least, None):
            if seen.setdefault(states, length) < length:
                break
            found += [length] * bool(states & ends)
        return found, seen[states], length - seen[states]

    def graded(self) -> Graded:
        """The series."""
        series, drift = _graded(self.automaton, self.marks)
        wrong = cut(series, (self.least - 1, -1, *scaled(0, drift)))
        for length, automaton in self.short.items():
            weights = _weights(automaton, length)
            moved = {(length, *minus(gains, scaled(length, drift))): weight for gains, weight in weights.items()}
            wrong -= from_dictionaries(1 + self.marks, moved)
        return Graded(series - wrong, drift)

    def value(self, length: int) -> int | None:
        """The total weight at one length, without gains, if walking there is quicker than finding the recurrence."""
        if length < self.least:
            return sum(_weights(self.short[length], length).values())
        matrices = self.automaton.weighted(lambda factor, *_: factor)
        if length > len(matrices.ends) or length > 2 * matrices.order_bound():
            return None
        return int(next(islice(matrices.integers(), length, None)))


def _nth(sets: Iterator[frozenset[int]], index: int) -> frozenset[int]:
    return next(islice(sets, index, None))


def _reached(automaton: Automaton) -> Iterator[frozenset[int]]:
    """The states that words of length 0, 1, and so on end at."""
    states = frozenset([target for target, _, _ in automaton.start])
    while True:
        yield states
        for layer in automaton.layers:
            checkpoint()
            states = frozenset([edge[0] for state in states for edge in layer[state]])


def _weights(automaton: Automaton, length: int) -> dict[Vector, int]:
    """The total weight of the words of one length, by their gains."""
    front: dict[tuple[int, Vector], int] = {}
    for target, factor, gains in automaton.start:
        front[target, gains] = front.get((target, gains), 0) + factor
    for layer in [*automaton.layers * length, [[(0, *end)] * bool(end[0]) for end in automaton.ends]]:
        checkpoint()
        before, front = front, {}
        for (state, gained), weight in before.items():
            for target, factor, gains in layer[state]:
                key = target, plus(gained, gains)
                front[key] = front.get(key, 0) + weight * factor
    return {gains: weight for (_, gains), weight in front.items()}


def _graded(automaton: Automaton, marks: int) -> Graded:
    if not marks:
        matrices = automaton.weighted(lambda factor, *_: factor)
        return Graded(from_polynomials(*fraction_of_terms(matrices.integers(), matrices.order_bound(), True)), ())
    groups = [[edge[2] for edges in layer for edge in edges] for layer in automaton.layers]
    groups += [[gains for factor, gains in automaton.ends if factor], [edge[2] for edge in automaton.start]]
    lows = [tuple([min([gains[k] for gains in group], default=0) for k in range(marks)]) for group in groups]
    highs = [tuple([max([gains[k] for gains in group], default=0) for k in range(marks)]) for group in groups]
    widths = list(map(minus, highs, lows))
    slopes, drift = (tuple(map(sum, zip(*ends[:-2], strict=True))) for ends in (widths, lows))
    extra = plus(widths[-2], widths[-1])

    def strides(columns: int) -> list[int]:
        """Powers of one variable stand for all monomials in the gains of so many columns."""
        sizes = [columns * slope + more + 1 for slope, more in zip(slopes, extra, strict=True)]
        check_size(prod(sizes))
        return list(accumulate(sizes, mul, initial=1))

    bits, steps = automaton.weighted(lambda factor, *_: factor).growth.bit_length() + 1, strides(1)[:-1]
    packed = automaton.weighted(lambda factor, gains, rank: factor << bits * dot(steps, minus(gains, lows[rank])))
    bound = packed.order_bound()

    def terms(steps: Sequence[int]) -> Iterator[fmpz_poly]:
        matrices = automaton.weighted(lambda c, g, rank: fmpz_poly([c]).left_shift(dot(steps, minus(g, lows[rank]))))
        walker = walk.Walk(matrices.start, matrices.layers, matrices.ends, 0)
        while True:
            charge(matrices.edges * _STEPS_PER_POLYNOMIAL)
            yield fmpz_poly() + walker.next()[0]

    above, below = fraction_of_polynomials(terms, bound, strides, slopes)
    offset = (0, *plus(lows[-2], lows[-1]))
    rates = [min([p[k + 1] // p[0] for p in below if p[0]], default=-drift[k]) for k in range(marks)]
    back = tuple([max(low, -rate) for low, rate in zip(drift, rates, strict=True)])  # as far as no exponent is negative

    def moved(polynomial: dict[Vector, int], shift: Vector) -> dict[Vector, int]:
        return {plus(p, plus(shift, (0, *scaled(p[0], back)))): c for p, c in polynomial.items()}

    series = from_dictionaries(1 + marks, moved(above, offset), moved(below, scaled(0, offset)))
    return Graded(series, minus(drift, back))
