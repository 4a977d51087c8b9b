"""The exact value of a numeral."""

from __future__ import annotations

from fractions import Fraction

from flint import fmpq, fmpz

from ..errors import LimitError
from ..limits import MAX_NUMBER_DIGITS
from ..rationals import from_flint
from .source import Span


def value_of_numeral(span: Span) -> int | Fraction:
    """The value of `12`, `1_000`, `0.25` or `1e-6`. FLINT reads the digits, since Python's `int` refuses long ones."""
    text = span.text
    if len(text) < 100 and text.isdigit():
        return int(text)
    mantissa, _, exponent = text.lower().replace("_", "").replace("−", "-").replace("+", "").partition("e")
    whole, _, decimals = mantissa.partition(".")
    shift = int(fmpz(exponent or "0")) - len(decimals)
    if max(len(whole + decimals) + max(shift, 0), -shift) > MAX_NUMBER_DIGITS:
        raise LimitError(f"this number has more than the limit of {MAX_NUMBER_DIGITS} digits", place=span.place)
    return from_flint(fmpz(whole + decimals) * fmpq(10) ** shift)
