"""What bounds on a gate say about its operands: the plain twin of narrowing.hpp."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from flint import fmpz

from .gates import Gate, Span, span

Bounds = Iterator[tuple[int, int | None, int | None]]
"""Operands, each with a lower and an upper bound if there is one."""


def narrow(gate: Gate, wanted: Span, spans: list[Span]) -> bool:
    """Cut the spans of a gate's operands, losing no values that put it in the wanted span. False if none are left."""
    for operand, low, high in _bounds(gate, *wanted, spans):
        least, most = spans[operand]
        least, most = least if low is None else max(least, low), most if high is None else min(most, high)
        if least > most:
            return False
        spans[operand] = least, most
    return True


def _bounds(gate: Gate, low: int, high: int, spans: Sequence[Span]) -> Bounds:
    operands = gate.operands
    match gate.operation:
        case "linear":
            least, most = span(gate, spans)
            for factor, operand in zip(gate.numbers[1:], operands, strict=True):
                rise, fall = (high - least) // abs(factor), (most - low) // abs(factor)
                start, end = spans[operand]
                yield (operand, end - fall, start + rise) if factor > 0 else (operand, end - rise, start + fall)
        case "nonnegative" if low == high:
            yield (operands[0], 0, None) if low else (operands[0], None, -1)
        case "zero" if low:
            yield operands[0], 0, 0
        case "maximum":
            yield from ((operand, None, high) for operand in operands)
        case "minimum":
            yield from ((operand, low, None) for operand in operands)
        case "product":
            for operand, other in (operands, operands[::-1]):
                if spans[other][0] > 0 or spans[other][1] < 0:
                    corners = [(end, divisor) for end in (low, high) for divisor in spans[other]]
                    yield operand, min(-(-a // b) for a, b in corners), max(a // b for a, b in corners)
        case "power":
            radius = int(fmpz(max(-low, high)).root(gate.numbers[0]))
            yield operands[0], -radius, radius
        case "element" if (index := spans[operands[0]])[0] == index[1]:
            yield operands[1 + index[0]], low, high
