"""The ways in which a binary quadratic form takes a value, by Gauss's reduction.

A form takes m at a primitive point exactly if a change of coordinates turns it into (m, B, C), where B^2 is the
discriminant modulo 4m. So each such root B gives a form to compare with the given one, and two forms are the same in
other coordinates exactly if their reduced forms agree, or for indefinite ones lie on one cycle.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import isqrt

from flint import fmpz_poly

from ..control import MICROSECOND, charge
from ..limits import MAX_PELL_PERIOD
from .factors import TooHardError, check_solutions, divisors, factored, root_classes

Form = tuple[int, int, int]
"""a x^2 + b xy + c y^2."""

Change = tuple[int, int, int, int]
"""A matrix of determinant 1, by rows."""

Point = tuple[int, int]

_STEPS_PER_TURN = 2 * MICROSECOND


def moved(change: Change, point: Point) -> Point:
    """The matrix times the point."""
    return change[0] * point[0] + change[1] * point[1], change[2] * point[0] + change[3] * point[1]


def inverse(change: Change) -> Change:
    """The inverse matrix."""
    return change[3], -change[1], -change[2], change[0]


def _product(left: Change, right: Change) -> Change:
    (a, c), (b, d) = moved(left, (right[0], right[2])), moved(left, (right[1], right[3]))
    return a, b, c, d


def _change(turns: Sequence[int]) -> Change:
    """The product of the matrices of some turns, by halves, as its entries grow with their number."""
    if len(turns) > 8:
        return _product(_change(turns[: len(turns) // 2]), _change(turns[len(turns) // 2 :]))
    a, b, c, d = 1, 0, 0, 1
    for turn in turns:
        a, b, c, d = b, turn * b - a, d, turn * d - c
    return a, b, c, d


class BinaryForm:
    """A form with coprime coefficients whose discriminant is no square. If it is definite, it is positive.

    With -1, `symmetry` generates the changes of coordinates that keep it. For an indefinite form it has infinite
    order, and moves each branch of a hyperbola along itself.
    """

    def __init__(self, form: Form) -> None:
        a, b, c = form
        self.discriminant = b * b - 4 * a * c
        self._root = isqrt(max(self.discriminant, 0))
        start, self._to_start = self._reduced(form)
        self._places, self._turns = {start: 0}, list[int]()
        if self.discriminant < 0:
            t, u = {-3: (1, 1), -4: (0, 1)}.get(self.discriminant, (-2, 0))
            self.symmetry: Change = (t - b * u) // 2, -c * u, a * u, (t + b * u) // 2
            return
        while True:
            start, turn = self._turned(start)
            self._turns.append(turn)
            if start in self._places:
                break
            self._places[start] = len(self._turns)
            if len(self._turns) > MAX_PELL_PERIOD:
                raise TooHardError(
                    f"the continued fraction of this equation has a period past the limit of {MAX_PELL_PERIOD}"
                )
        p, q, r, s = _product(_product(self._to_start, _change(self._turns)), inverse(self._to_start))
        self.symmetry = (p, q, r, s) if p + s > 0 else (-p, -q, -r, -s)

    def representations(self, value: int) -> Iterator[Point]:
        """One point of each orbit on which the form takes a value that is not 0."""
        if value < 0 and self.discriminant < 0:
            return
        factors = factored(value)
        for scale in divisors({prime: exponent // 2 for prime, exponent in factors.items()}):
            rest = value // scale**2
            modulus = {prime: _valuation(4 * rest, prime) for prime in (2, *factors)}
            for residue, step in root_classes(fmpz_poly([-self.discriminant, 0, 1]), modulus):
                check_solutions(2 * abs(rest) // step)
                for middle in range(residue, 2 * abs(rest), step):
                    reduced, change = self._reduced((rest, middle, (middle**2 - self.discriminant) // (4 * rest)))
                    if reduced in self._places:
                        along = _change(self._turns[: self._places[reduced]])
                        yield moved(self._to_start, moved(along, moved(inverse(change), (scale, 0))))

    def _turned(self, form: Form) -> tuple[Form, int]:
        """The neighbour (c, b', c') of a form, in which b' = 2ck - b is in its standard range, and that k."""
        charge(_STEPS_PER_TURN)
        _, b, c = form
        top = max(abs(c), self._root)
        middle = top - (top + b) % (2 * abs(c))
        return (c, middle, (middle**2 - self.discriminant) // (4 * c)), (middle + b) // (2 * c)

    def _reduced(self, form: Form) -> tuple[Form, Change]:
        turns = []
        while not self._is_reduced(*form):
            form, turn = self._turned(form)
            turns.append(turn)
        return form, _change(turns)

    def _is_reduced(self, a: int, b: int, c: int) -> bool:
        if self.discriminant < 0:
            return -a < b <= a and (a < c or (a == c and b >= 0))
        return 0 < b <= self._root and self._root - b < 2 * abs(a) <= self._root + b


def _valuation(number: int, prime: int) -> int:
    exponent = 0
    while number % prime == 0:
        number, exponent = number // prime, exponent + 1
    return exponent
