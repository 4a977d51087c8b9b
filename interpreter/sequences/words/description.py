"""How a question about words is written down: folds over ranges, and entries at indices that may go round the end."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import inf
from typing import NamedTuple

from ...control import checkpoint
from ...errors import LimitError, UnsupportedError
from .expressions import End
from .reading import FoldKind, Reading

MOST_UNROLLED = 5000
"""The positions that a range or an index may spell out one by one."""


class NotLocalError(UnsupportedError):
    """A condition needs infinitely many states. If it is known, `part` is the index of the condition at fault."""

    def __init__(self, cause: str, part: int | None = None) -> None:
        super().__init__(cause)
        self.part = part


class Question(NamedTuple):
    """The sum of weight · y^gains over the words that meet all conditions."""

    conditions: Sequence[int]
    weight: int
    gains: Sequence[int] = ()


class Words(Reading):
    """The expressions for words of one given length, or else for all lengths from `least` on."""

    def __init__(self, alphabets: Sequence[Sequence[int]], length: int | None = None, countdown: int = 0) -> None:
        """With a `countdown`, a further row says how many columns follow, up to one more than that number.

        An entry near the end is then picked up as it passes, and the states need not hold all the last letters.
        """
        super().__init__([*alphabets, range(countdown + 2)] if countdown else alphabets)
        self.deepest = 0  # the greatest distance from the end at which an entry is read
        self._countdown = countdown
        self.size = self.length if length is None else self.constant(length)  # what a description calls the length
        self.least = 0
        self._depth = 0

    def at(self, row: int, index: int) -> int:
        """The entry at an index that is a constant away from a position or from an end, perhaps by cases."""
        constant, terms = self.form(index)
        moving = {term: factor for term, factor in terms.items() if not self.is_bounded(term)}
        for term, factor in moving.items():
            if (cases := self._cases(term)) is not None:
                yes, no = (self.linear([(index, 1), (term, -factor), (value, factor)]) for value in cases[1:])
                return self.choice(cases[0], self.at(row, yes), self.at(row, no))
        beyond = self.spans[self.minus(index, self.size)][0]
        if not moving:
            self._check_near(self.spans[index][1])
            return self.undefined if beyond > 0 else self.entry(row, index)
        if list(moving.values()) == [1] and self.parts[next(iter(moving))].operation in ("length", "position"):
            self._check_near(abs(constant))
            self.least = max(self.least, 1 - constant if self.length in moving else 0)
            if terms != {self.length: 1} or constant >= 0:
                return self.entry(row, index)
            self.deepest = max(self.deepest, -constant)
            return self._picked_up(row, -constant) if self._countdown else self.entry(row, index)
        if self.spans[index][1] < inf:
            places = [self.constant(k) for k in range(1, self._check_near(self.spans[index][1]) + 1)]
        elif beyond > -inf:
            places = [self.scaled(self.size, 1, -k) for k in range(self._check_near(-beyond) + 1)]
        else:
            raise NotLocalError("it reads an entry that is not a constant away from its index or from an end")
        result = self.undefined
        for place in places:
            result = self.choice(self.zero(self.minus(index, place)), self.at(row, place), result)
        return result

    def _picked_up(self, row: int, distance: int) -> int:
        position, low = self.position(self._depth), self.alphabets[row][0]
        is_there = self.zero(self.scaled(self.entry(len(self.alphabets) - 1, position), 1, -distance))
        return self.fold(
            "maximum", self._depth, self.choice(is_there, self.entry(row, position), self.constant(low)), low
        )

    def counts_down(self) -> int:
        """The condition that the row of the countdown is right. It leaves that row one value for each word."""
        if not self._countdown:
            return self.true
        position, top = self.position(0), self.constant(self._countdown + 1)
        here, later = (self.entry(len(self.alphabets) - 1, self.scaled(position, 1, step)) for step in (0, 1))
        is_last = self.zero(self.minus(self.length, position))
        follows = self.zero(self.minus(here, self.extreme("minimum", [self.scaled(later, 1, 1), top])))
        return self.fold("minimum", 0, self.choice(is_last, self.zero(here), follows), 1)

    def _check_near(self, distance: End) -> int:
        if distance > MOST_UNROLLED:
            raise LimitError(
                f"an index is further from its position and from both ends than the limit of {MOST_UNROLLED}"
            )
        return int(distance)

    def _cases(self, term: int) -> tuple[int, ...] | None:
        """A choice, a minimum or a maximum as a condition and two values."""
        operation, operands, _ = self.parts[term]
        if operation not in ("minimum", "maximum"):
            return operands if operation == "choice" else None
        first, rest = operands[0], self.extreme(operation, operands[1:])
        is_greater = self.nonnegative(self.minus(first, rest))
        return (is_greater, first, rest) if operation == "maximum" else (is_greater, rest, first)

    def wrapped(self, dividend: int, divisor: int) -> int:
        """`dividend mod divisor`, where the divisor is about the length and the dividend about a position."""
        offset = self.known(self.minus(divisor, self.size))
        dividend = self.linear([(dividend, 1), (divisor, -self.form(dividend)[1].get(self.length, 0))])
        low, over = self.spans[dividend][0], self.spans[self.minus(dividend, divisor)][1]
        if offset is None or low == -inf or over == inf:
            raise NotLocalError("it takes a remainder by a number that grows with the length")
        self.least = max(self.least, self._check_near(max(-low, over + 1, 1) - offset))
        after = self.minus(dividend, divisor)
        inner = self.choice(self.nonnegative(after), after, dividend)
        return self.choice(self.nonnegative(dividend), inner, self.linear([(dividend, 1), (divisor, 1)]))

    def over(
        self, kind: FoldKind, lows: Sequence[int], highs: Sequence[int], body: Callable[[int], int], neutral: int
    ) -> int:
        """The fold of a body over an index that is at least each of `lows` and at most each of `highs`.

        The body must be `neutral` wherever the index is outside these bounds.
        """
        widths = [(self.spans[self.minus(high, low)][1], low) for low in lows for high in highs]
        width, start = min(widths, default=(inf, 0))
        if width < inf:
            places = [self.scaled(start, 1, step) for step in range(self._check_near(width) + 1)]
            return self.joined(kind, [self.constant(neutral), *map(body, places)])
        first = max([self.spans[low][0] for low in lows], default=-inf)
        slopes = range(1, 1 + len(self.alphabets))  # a flat index runs through several rows of each column
        ends = [(q, self.spans[self.linear([(high, 1), (self.size, -q)])][1]) for high in highs for q in slopes]
        slope, over = min([end for end in ends if end[1] < inf], default=(0, 0))
        if first == -inf or not slope:
            raise NotLocalError("the ends of one of its ranges are not a constant away from 1 and from the length")
        places = [self.constant(-step) for step in range(self._check_near(-first) + 1)]
        places += [self.scaled(self.size, slope, step + 1) for step in range(self._check_near(over))]
        parts = [self.constant(neutral), *map(body, places)]
        label, self._depth = self._depth, self._depth + 1
        bodies = [body(self.scaled(self.position(label), slope, -back)) for back in range(slope)]
        self._depth = label
        for each in bodies if kind == "sum" else self.opened(kind, bodies):
            parts += self._looking_ahead(kind, label, each, neutral)
        return self.joined(kind, parts)

    def guarded(self, kind: FoldKind, guard: int, value: int, neutral: int) -> int:
        """The value where the guard holds, and else the neutral number, in the form that suits a fold."""
        if kind in ("minimum", "maximum") and neutral == (kind == "minimum") and self.is_truth(value):
            if kind == "maximum":
                return self.all_of([guard, value])
            return self.all_of([self.any_of([self.negation(guard), part]) for part in self.opened(kind, [value])])
        if kind == "sum" and not self.is_bounded(value):
            return self.product([guard, value])
        return self.choice(guard, value, self.constant(neutral))

    def _looking_ahead(self, kind: FoldKind, label: int, body: int, neutral: int) -> list[int]:
        """The parts of a fold whose body reads nothing before its position, so that no state holds raw entries."""
        checkpoint()
        position = self.position(label)
        indices = [
            self.form(self.parts[e].operands[0]) for e in self.within(body) if self.parts[e].operation == "entry"
        ]
        back = -min([0, *[constant for constant, terms in indices if terms == {position: 1}]])

        def moved(place: int) -> int:
            is_inside = self.nonnegative(self.minus(self.size, place))
            return self.guarded(kind, is_inside, self.substituted(body, {position: place}), neutral)

        rest = moved(self.scaled(position, 1, back)) if back else body
        return [*[moved(self.constant(k + 1)) for k in range(back)], self.fold(kind, label, rest, neutral)]
