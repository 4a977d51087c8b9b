"""Exact numbers from their text, and rows of them cleared of denominators."""

from __future__ import annotations

import re
from collections.abc import Sequence
from fractions import Fraction
from math import lcm

from flint import fmpz

from ..errors import LimitError
from ..limits import MAX_NUMBER_DIGITS
from ..linear import Vector

_NUMBER = r"(?a)([+-]?)(?=\.?\d)(\d*)(?:/(\d+)|(?:\.(\d*))?(?:[eE]\+?(-?\d+))?)"  # compiled when first needed


def parse_number(text: str) -> int | Fraction | None:
    """The value of `-12`, `7/2`, `0.25` or `1e-6`, or None for any other text.

    FLINT reads the digits, since Python's `int` refuses long ones.
    """
    if len(text) < 100 and text.isascii() and text.removeprefix("-").isdigit():
        return int(text)
    match = re.fullmatch(_NUMBER, text) if text else None
    if match is None:
        return None
    sign, whole, divisor, decimals, exponent = match.groups("")
    shift = int(fmpz(exponent or "0")) - len(decimals)
    if max(len(whole + decimals) + max(shift, 0), -shift, len(divisor)) > MAX_NUMBER_DIGITS:
        raise LimitError(f"this number has more than the limit of {MAX_NUMBER_DIGITS} digits")
    numerator = int(fmpz(sign.strip("+") + whole + decimals) * fmpz(10) ** max(shift, 0))
    denominator = int(fmpz(divisor or "1") * fmpz(10) ** max(-shift, 0))
    if denominator == 0:
        return None
    return Fraction(numerator, denominator) if numerator % denominator else numerator // denominator


def cleared(row: Sequence[int | Fraction]) -> Vector:
    """The least positive integer multiple of a row that is integer."""
    scale = lcm(*(entry.denominator for entry in row))
    return tuple([entry.numerator * (scale // entry.denominator) for entry in row])
