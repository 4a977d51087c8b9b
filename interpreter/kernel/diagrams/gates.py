"""The gates of a circuit on integers, and the span of a gate's values: the plain twin of gates.hpp.

A circuit is a sequence of gates, each of which names earlier ones as its operands. A truth value is 0 or 1.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Sequence
from math import gcd, isqrt
from typing import NamedTuple

from flint import fmpz

Span = tuple[int, int]
"""The integers from one to the other, inclusive."""

MASK_BITS = 60
"""The values that one mask of used values holds."""


class Gate(NamedTuple):
    """An operation of `_VALUES` on earlier gates and on fixed numbers, or a "variable" whose numbers are its span."""

    operation: str
    operands: tuple[int, ...] = ()
    numbers: tuple[int, ...] = ()


def _is_among(value: int, members: Sequence[int]) -> bool:
    return (place := bisect_left(members, value)) < len(members) and members[place] == value


_VALUES: dict[str, Callable[[Sequence[int], Sequence[int]], int]] = {
    "linear": lambda x, numbers: numbers[0] + sum([a * b for a, b in zip(numbers[1:], x, strict=True)]),
    "product": lambda x, _: x[0] * x[1],
    "power": lambda x, numbers: x[0] ** numbers[0],
    "quotient": lambda x, _: x[0] // x[1],  # the divisor is positive
    "remainder": lambda x, _: x[0] % x[1],
    "maximum": lambda x, _: max(x),  # also `or`
    "minimum": lambda x, _: min(x),  # also `and`
    "nonnegative": lambda x, _: x[0] >= 0,
    "zero": lambda x, _: x[0] == 0,
    "element": lambda x, _: x[1 + x[0]],  # the index counts from 0, and is in range
    "table": lambda x, numbers: numbers[x[0]],
    "among": lambda x, numbers: _is_among(x[0], numbers),  # the numbers are sorted
    "distinct": lambda x, _: len(set(x)) == len(x),
    "gcd": lambda x, _: gcd(*x),
    "root": lambda x, _: isqrt(max(x[0], 0)),
    "prime": lambda x, _: x[0] > 1 and bool(fmpz(x[0]).is_prime()),
    "clamp": lambda x, numbers: min(max(x[0], numbers[0]), numbers[1]),
    "bit": lambda x, _: 1 << x[0] if 0 <= x[0] < MASK_BITS else 0,
    "common_bits": lambda x, _: x[0] & x[1],
    "all_bits": lambda x, _: x[0] | x[1],
}


def value(gate: Gate, values: Sequence[int]) -> int:
    """The value of a gate, given those of all earlier ones."""
    return int(_VALUES[gate.operation]([values[operand] for operand in gate.operands], gate.numbers))


def span(gate: Gate, spans: Sequence[Span]) -> Span:
    """Bounds on a gate, given those of all earlier ones. They are exact if each operand has one value."""
    operation, numbers = gate.operation, gate.numbers
    if operation == "linear":
        low = high = numbers[0]
        for factor, operand in zip(numbers[1:], gate.operands, strict=True):
            least, most = spans[operand]
            low += factor * (least if factor > 0 else most)
            high += factor * (most if factor > 0 else least)
        return low, high
    lows, highs = zip(*[spans[operand] for operand in gate.operands], strict=True)
    if lows == highs:
        exact = int(_VALUES[operation](lows, numbers))
        return exact, exact
    return _open_span(operation, numbers, lows, highs)


def _open_span(operation: str, numbers: Sequence[int], lows: Sequence[int], highs: Sequence[int]) -> Span:
    low, high, apply = lows[0], highs[0], _VALUES[operation]
    match operation:
        case "maximum" | "minimum" | "nonnegative" | "root" | "clamp":  # they never decrease
            return int(apply(lows, numbers)), int(apply(highs, numbers))
        case "product" | "quotient":
            corners = [apply((a, b), numbers) for a in (low, high) for b in (lows[1], highs[1])]
            return min(corners), max(corners)
        case "power":
            corners = [low ** numbers[0], high ** numbers[0], *[0] * (low < 0 < high)]
            return min(corners), max(corners)
        case "remainder":
            if lows[1] == highs[1] and low // lows[1] == high // lows[1]:
                return low % lows[1], high % lows[1]
            return 0, min(high, highs[1] - 1) if low >= 0 else highs[1] - 1
        case "zero":
            return 0, int(low <= 0 <= high)
        case "element":
            return min(lows[1 + low : 2 + high]), max(highs[1 + low : 2 + high])
        case "table":
            return min(numbers[low : high + 1]), max(numbers[low : high + 1])
        case "among":
            inside = bisect_left(numbers, high + 1) - bisect_left(numbers, low)
            return int(inside > high - low), int(inside > 0)
        case "distinct":
            known = [a for a, b in zip(lows, highs, strict=True) if a == b]
            return 0, int(len(set(known)) == len(known) and max(highs) - min(lows) + 1 >= len(lows))
        case "gcd":
            sizes = [(max(-a, b), a <= 0 <= b) for a, b in zip(lows, highs, strict=True)]
            bounds = [size for size, may_vanish in sizes if not may_vanish]
            return (1, min(bounds)) if bounds else (0, max(sizes)[0])
        case "prime":
            return 0, int(high > 1)
        case "bit":
            return 0, 1 << min(max(high, 0), MASK_BITS - 1)
        case "common_bits":
            return 0, min(highs)
    return 0, (1 << max(highs).bit_length()) - 1  # of "all_bits"
