"""From exact coordinates of any size to the floats of a drawing."""

from __future__ import annotations

from fractions import Fraction
from math import log10

from ..labels import number_text

_PLAIN = 10**6


class Ruler:
    """An axis over low..high. A narrow range far from 0 is measured from its start, and a wide one in powers of ten."""

    def __init__(self, name: str, low: int, high: int) -> None:
        self._origin = low if min(abs(low), abs(high)) > max(_PLAIN, 1000 * (high - low)) else 0
        reach = max(abs(low - self._origin), abs(high - self._origin))
        exponent = int(log10(reach)) if reach > _PLAIN else 0
        self._unit = 10**exponent
        shift = f"{name} {'+' if self._origin < 0 else '-'} {number_text(abs(self._origin))}" if self._origin else name
        self.label = f"{shift}, in units of 10^{exponent}" if exponent else shift
        self.is_integer = not exponent

    def __call__(self, coordinate: int | Fraction) -> float:
        return float((coordinate - self._origin) / self._unit)
