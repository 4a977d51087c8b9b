"""Numbers that print as decimals."""

from __future__ import annotations

from fractions import Fraction

from flint import fmpz


class FixedPoint(Fraction):
    """A multiple of 10^-places that prints with all its places. Arithmetic on it gives plain numbers."""

    places: int

    @classmethod
    def of(cls, number: int | Fraction, places: int) -> FixedPoint:
        """A number that is such a multiple already, for at least one place."""
        result = cls(number)
        result.places = places
        return result

    @property
    def text(self) -> str:
        """The digits, as in `-0.50`."""
        units = fmpz(abs(self.numerator)) * fmpz(10) ** self.places // self.denominator
        digits = str(units).rjust(self.places + 1, "0")
        return f"{'-' * (self < 0)}{digits[: -self.places]}.{digits[-self.places :]}"
