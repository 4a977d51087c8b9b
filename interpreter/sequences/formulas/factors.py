"""What multiplies a piecewise quasi-polynomial: powers of primes, and coefficients of series, at affine forms."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from flint import fmpq, fmpz

from ...formulas.steps.forms import Form, combination, relaxed
from ...linear import integer_kernel, transposed
from ..series.fractions import Rational
from ..series.parts import sign_on

_HELD = 1 << 12  # a constant in an exponent is worked out modulo this, so that near powers can cancel
_MOST_FACTORED_BITS = 128  # a larger base is taken for a prime, which costs only that equal powers may stay apart


class Coefficient(NamedTuple):
    """The coefficient of a series at the exponent that some forms give."""

    series: Rational
    forms: tuple[Form, ...]

    def check_rational(self) -> None:
        """Refuse a diagonal: an equation that the forms satisfy must have one sign on the denominator."""
        slopes = [relaxed(form)[0][1:] for form in self.forms]
        scale = fmpz(1)
        for slope in (slope for row in slopes for slope in row):
            scale = scale.lcm(slope.q)
        rows = [[int((slope * scale).p) for slope in row] for row in slopes]
        if len(rows) > 1 and any(map(any, rows)):
            for equation in integer_kernel(transposed(rows, len(rows[0])), len(rows)):
                sign_on(self.series, equation)


class Factors(NamedTuple):
    """A product of powers, each of a prime or of -1, and of coefficients. Make one with `normal`."""

    powers: tuple[tuple[int, Form], ...] = ()
    coefficients: tuple[Coefficient, ...] = ()

    @property
    def forms(self) -> tuple[Form, ...]:
        """The exponents of the powers, and then those of the coefficients."""
        return (*[form for _, form in self.powers], *[form for each in self.coefficients for form in each.forms])

    def with_forms(self, forms: Sequence[Form]) -> tuple[fmpq, Factors]:
        """The same product at other `forms`, as a number times its normal form."""
        given = iter(forms)
        powers = [(base, next(given)) for base, _ in self.powers]
        return normal(powers, [Coefficient(f, tuple([next(given) for _ in own])) for f, own in self.coefficients])

    def times(self, other: Factors) -> tuple[fmpq, Factors]:
        """The product."""
        return normal([*self.powers, *other.powers], [*self.coefficients, *other.coefficients])


def normal(powers: Iterable[tuple[int, Form]], coefficients: Iterable[Coefficient] = ()) -> tuple[fmpq, Factors]:
    """A product as a number times factors in which each base occurs once."""
    exponents: dict[int, Form] = {}
    for base, form in powers:
        exponents[base] = combination(exponents[base], [(1, form)]) if base in exponents else form
    number, kept = fmpq(1), []
    for base, form in sorted(exponents.items()):
        if base == -1:
            form = Form(tuple([c % 2 for c in form.row]), tuple([(floor, 1) for floor, c in form.floors if c % 2]))
        held = (form.row[0] + _HELD // 2) % _HELD - _HELD // 2
        number, form = number * fmpq(base) ** held, form.shifted(-held)
        if any(form.row) or form.floors:
            kept.append((base, form))
    return number, Factors(tuple(kept), tuple(sorted(coefficients, key=lambda each: each.forms)))


def power(base: fmpq, exponent: Form) -> tuple[fmpq, Factors]:
    """base^exponent, for a base other than 0."""
    powers = [(-1, exponent)] * (base < 0)
    for side, sign in ((abs(base.p), 1), (base.q, -1)):
        primes = side.factor() if side.bit_length() <= _MOST_FACTORED_BITS else [(side, 1)]
        powers += [(int(prime), exponent.times(sign * times)) for prime, times in primes]
    return normal(powers)
