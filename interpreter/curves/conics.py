"""The integer points of an irreducible conic with a centre.

Around the centre the equation sets a binary form to a number. If the form has linear factors, their values are divisors
of the number. Otherwise the points are a few orbits of the form's symmetry: finite for an ellipse, and for a hyperbola
infinite, as those of Pell's equation.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import gcd, isqrt, lcm

from flint import fmpq

from ..control import MICROSECOND, charge, checkpoint, record
from .conditions import Condition, Sign, atoms, holds
from .factors import divisors, factored
from .forms import BinaryForm, Change, Point, inverse, moved
from .polynomials import Polynomial, conic, from_terms
from .quadrics import centre_of
from .roots import root_bound
from .sectors import meetings

_STEPS_PER_DIVISOR = 3 * MICROSECOND


def discriminant(curve: Polynomial) -> int:
    """That of the part of degree 2: negative for an ellipse, and 0 where there is no centre."""
    a, b, c, *_ = conic(curve)
    return b * b - 4 * a * c


class CentralConic:
    """In the coordinates scale·(point - centre) the conic is form = value."""

    def __init__(self, curve: Polynomial) -> None:
        self._curve, centre = curve, centre_of(curve, (0, 1))
        self._scale = lcm(*(int(entry.q) for entry in centre))
        self._centre = [int(entry * self._scale) for entry in centre]
        a, b, c, *_ = conic(curve)
        divisor = gcd(a, b, c) * (-1 if a < 0 else 1)
        self._form = a // divisor, b // divisor, c // divisor
        value = -curve(*centre) * self._scale**2 / divisor
        self._value = int(value) if value.q == 1 else None
        square = discriminant(curve)
        self._has_factors = square > 0 and isqrt(square) ** 2 == square
        self.has_orbits = square > 0 and not self._has_factors and bool(self._value)
        self._symmetry: Change = (1, 0, 0, 1)
        self._starts: list[Point] = []
        if self._value and not self._has_factors:
            record("reduction of forms: the equation has degree 2 in two variables")
            form = BinaryForm(self._form)
            self._symmetry, self._starts = form.symmetry, list(form.representations(self._value))

    def points(self, reach: int | None = None) -> list[Point]:
        """The points; of infinite orbits at least those whose x is at most `reach` in size."""
        if not self._value:
            found = [(0, 0)] * (self._value == 0)
        elif self._has_factors:
            found = list(self._by_divisors(self._value))
        elif self.has_orbits:
            assert reach is not None
            found = [point for walk in self._walks(reach) for point in walk[1][:-1]]
        else:
            found, turned = [], self._starts
            for _ in range(6):  # the most symmetries that a definite form has
                found += (turned := [moved(self._symmetry, point) for point in turned])
        (x0, y0), scale = self._centre, self._scale
        return [((x + x0) // scale, (y + y0) // scale) for x, y in set(found) if self._is_whole((x, y))]

    def last_change(self, condition: Condition) -> int:
        """A size of x beyond which no polynomial of a condition changes its sign along the conic."""
        crossings = [meetings(self._curve, atom.polynomial) for atom in atoms(condition) if isinstance(atom, Sign)]
        crossings.append(meetings(self._curve, self._curve.derivative(1)))
        return max(root_bound(crossing.numer()) for crossing in crossings if crossing)

    def goes_on(self, condition: Condition, reach: int) -> bool:
        """Whether infinitely many points meet a condition on signs, whose last change is within the reach."""
        for change, walk in self._walks(reach):
            far = [fmpq(entry + shift, self._scale) for entry, shift in zip(walk[-1], self._centre, strict=True)]
            if holds(condition, far) and any(map(self._is_whole, self._residues(change, walk[-1]))):
                return True
        return False

    def _is_whole(self, point: Point) -> bool:
        return not any((entry + shift) % self._scale for entry, shift in zip(point, self._centre, strict=True))

    def _residues(self, change: Change, point: Point) -> Iterator[Point]:
        """An orbit modulo the scale, once round."""
        start = point = point[0] % self._scale, point[1] % self._scale
        while True:
            checkpoint()
            yield point
            x, y = moved(change, point)
            if (point := (x % self._scale, y % self._scale)) == start:
                return

    def _walks(self, reach: int) -> Iterator[tuple[Change, list[Point]]]:
        """Each half of each orbit, up to its first point past the reach that leads further out."""
        limit = reach * self._scale + abs(self._centre[0])
        for start in (*self._starts, *((-x, -y) for x, y in self._starts)):
            for change in (self._symmetry, inverse(self._symmetry)):
                walk = [start, moved(change, start)]
                while abs(walk[-1][0]) <= max(limit, abs(walk[-2][0])):
                    charge(_STEPS_PER_DIVISOR)
                    walk.append(moved(change, walk[-1]))
                yield change, walk

    def _by_divisors(self, value: int) -> Iterator[Point]:
        record("divisors: the equation sets a product to a number")
        a, b, c = self._form
        content, factors = from_terms(2, [(a, 2, 0), (b, 1, 1), (c, 0, 2)]).factor()
        (p, q), (r, s) = ((int(factor[1, 0]), int(factor[0, 1])) for factor, _ in factors)
        value, determinant = int(value / content), p * s - q * r
        for divisor in divisors(factored(value)):
            charge(_STEPS_PER_DIVISOR)
            x, y = s * divisor - q * (value // divisor), p * (value // divisor) - r * divisor
            if x % determinant == 0 and y % determinant == 0:
                yield from ((x // determinant, y // determinant), (-x // determinant, -y // determinant))
