"""Numbers and linear constraints as text, in the notation that scripts and isl share."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction

from flint import fmpq

from ...errors import LimitError
from ...limits import MAX_DATA_BYTES
from ...linear import Vector

Affine = dict[str, int]
"""The coefficients of names, and of "" for the constant."""


def numeral(number: int | Fraction) -> str:
    """A number of any length, which Python's `str` would refuse."""
    if type(number) is int and number.bit_length() < 2000:
        return str(number)
    return str(fmpq(number.numerator, number.denominator))


def listed(numbers: Iterable[int | Fraction], separator: str = ", ") -> str:
    """Numbers in a row."""
    return separator.join(map(numeral, numbers))


def coordinate_names(dimension: int) -> list[str]:
    """x, y, z, or else x1, x2, ..."""
    return list("xyz"[:dimension]) if dimension <= 3 else [f"x{index + 1}" for index in range(dimension)]


def at_point(form: Vector, point: Sequence[Affine]) -> Affine:
    """The value of an affine form at a point whose coordinates are affine in some names."""
    total = {"": form[0]}
    for factor, coordinate in zip(form[1:], point, strict=True):
        if factor:
            for name, entry in coordinate.items():
                total[name] = total.get(name, 0) + factor * entry
    return total


def difference(left: Affine, right: Affine) -> Affine:
    """left - right."""
    return at_point((0, 1, -1), (left, right))


def floor_of(term: Affine, divisor: int) -> Affine:
    """The floor of term / divisor, as a name of its own."""
    return {within_limit(f"floor(({affine_text(term)})/{numeral(divisor)})"): 1}


def affine_text(term: Affine) -> str:
    """Such as `3*x - y + 5`."""
    summands = [(name, entry) for name, entry in term.items() if name and entry]
    summands += [("", term[""])] if term.get("") else []
    text = "".join(f" {'-' if entry < 0 else '+'} {_multiple(abs(entry), name)}" for name, entry in summands)
    return ("-" if text.startswith(" -") else "") + text[3:] or "0"


def _multiple(size: int, name: str) -> str:
    return numeral(size) if not name else name if size == 1 else f"{numeral(size)}*{name}"


def constraint_text(term: Affine, relation: str) -> str:
    """`term relation 0`, for `>=`, `>` or a sign of equality, with the constant on the right and a positive start."""
    if next((entry for name, entry in term.items() if name and entry), 0) < 0:
        term, relation = {name: -entry for name, entry in term.items()}, relation.replace(">", "<")
    return f"{affine_text(term | {'': 0})} {relation} {numeral(-term.get('', 0))}"


def all_of(conditions: Iterable[str]) -> str:
    """Conditions joined by `and`."""
    return " and ".join([condition for condition in conditions if condition != "true"]) or "true"


def within_limit(text: str) -> str:
    """The text, unless it is too long to be read again."""
    if len(text) > MAX_DATA_BYTES:
        raise LimitError(f"this export would be larger than the limit of {MAX_DATA_BYTES} bytes")
    return text
