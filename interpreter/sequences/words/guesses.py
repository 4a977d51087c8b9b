"""Case distinctions on what a fold needs long before it can be read, such as the last entry or the greatest one.

Each value is guessed at the start, and a further condition checks the guess. A word passes under exactly one guess, so
the cases add up.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from math import lcm, prod

from ...control import checkpoint
from .description import Question, Words

_MOST_CASES = 20_000


def cases_of(words: Words, question: Question) -> Iterator[Question]:
    """Questions with one condition each, whose answers add up to that of the given one."""
    roots = [words.all_of(question.conditions), question.weight, *question.gains]
    found = sorted({e for root in roots for e in words.within(root)})
    free, is_late = _facts(words, found)
    inside = {e for fold in found if words.parts[fold].operation == "fold" for e in _inner(words, fold, free)}
    guessed = sorted([e for e in inside if not free[e] and is_late[e] and words.is_bounded(e)])
    turning = [e for e in sorted(inside) if free[e] and words.parts[e].operation == "remainder"]
    turning = [e for e in turning if words.length in words.form(words.parts[e].operands[0])[1]]
    cycle = words.remainder(words.length, lcm(*[words.parts[e].data for e in turning]))
    ranges = [range(words.spans[e][0], words.spans[e][1] + 1) for e in (*guessed, cycle)]
    if prod([values.stop - values.start for values in ranges]) > _MOST_CASES:
        guessed, turning, cycle, ranges = [], [], words.false, [range(1)]
    words.least = max(words.least, int(bool(guessed)))
    for values in product(*ranges):
        checkpoint()
        images = dict(zip(guessed, map(words.constant, values), strict=False))
        for remainder in turning:
            _, (dividend,), modulus = words.parts[remainder]
            factor = words.form(dividend)[1][words.length]
            settled = words.linear([(dividend, 1), (words.length, -factor)], factor * values[-1])
            images[remainder] = words.remainder(words.substituted(settled, images), modulus)
        checks = [words.zero(words.scaled(e, 1, -value)) for e, value in zip((*guessed, cycle), values, strict=True)]
        checks = [_within_folds(words, check, images) for check in checks]
        condition, weight, *gains = (_within_folds(words, root, images) for root in roots)
        yield Question([words.all_of([condition, *checks])], weight, gains)


def _within_folds(words: Words, expression: int, images: dict[int, int]) -> int:
    """The expression with the guesses put into the bodies of its folds."""
    if not images:
        return expression
    if words.parts[expression].operation == "fold":
        return words.rebuilt(expression, lambda body: words.substituted(body, images))
    return words.rebuilt(expression, lambda operand: _within_folds(words, operand, images))


def _facts(words: Words, found: list[int]) -> tuple[dict[int, set[int]], dict[int, bool]]:
    """For each expression, the labels of its free positions, and whether it depends on the end of the word."""
    free: dict[int, set[int]] = {}
    is_late: dict[int, bool] = {}
    for expression in found:
        operation, operands, data = words.parts[expression]
        free[expression] = {data} if operation == "position" else set().union(*[free[e] for e in operands])
        if operation == "fold":
            free[expression].discard(data[1])
        is_late[expression] = operation in ("fold", "length") or any(is_late[e] for e in operands)
    return free, is_late


def _inner(words: Words, fold: int, free: dict[int, set[int]]) -> set[int]:
    """The parts of a fold's body, down to those that are bounded and do not depend on a position."""
    found, pending = set(), list(words.parts[fold].operands)
    while pending:
        if (expression := pending.pop()) not in found:
            found.add(expression)
            if free[expression] or not words.is_bounded(expression):
                pending += words.parts[expression].operands
    return found
