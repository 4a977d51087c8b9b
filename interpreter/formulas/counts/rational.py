"""From a fraction in one variable, over a product of factors 1 - z^b, to the formula of its coefficients."""

from __future__ import annotations

from collections.abc import Iterator

from flint import fmpq, fmpq_poly, fmpz_poly

from ...control import MICROSECOND, charge
from ...series.rational.univariate import Powers, degree_of, pole_orders, times_factors
from ..periodic import wave_terms
from ..steps.forms import Form
from ..steps.terms import Term, guarded, indicator
from ..waves import Waves

_X = fmpq_poly([0, 1])


def waves_of_fraction(numerator: fmpq_poly, powers: Powers, shift: int = 0) -> Waves:
    """The quasi-polynomial that the coefficients of z^shift · numerator / denominator end by being.

    The wave of period k comes from the partial fraction over the k-th cyclotomic polynomial.
    """
    denominator, tables = times_factors(fmpq_poly([1]), powers), []
    for period, order in sorted(pole_orders(powers).items()):
        charge(((period * order) ** 2 // 10 + 10 * period * order + degree_of(powers)) * MICROSECOND)
        pole = fmpq_poly(fmpz_poly.cyclotomic(period)) ** order
        inverse = ((denominator // pole) % pole).xgcd(pole)[1]
        above = (numerator % pole * inverse % pole) * ((1 - _X**period) ** order // pole)
        table = [_on_class(above.coeffs()[rest::period], order, rest + shift, period) for rest in range(period)]
        tables.append([table[(rest - shift) % period] for rest in range(period)])
    return Waves(tables)


def _on_class(numerator: list[fmpq], order: int, start: int, period: int) -> fmpq_poly:
    """The coefficient of y^s in numerator / (1 - y)^order, as a polynomial in t = start + period · s."""
    total, binomial = fmpq_poly(), fmpq_poly([1])
    for k in range(1, order):
        binomial *= (_X + k) / k
    for j, coefficient in enumerate(numerator):
        total += binomial * coefficient
        binomial = binomial * (_X - j) // (_X + order - 1 - j)
    return total((_X - start) / period)


def fraction_terms(numerator: fmpq_poly, powers: Powers, shift: int = 0) -> Iterator[Term]:
    """Terms for the coefficient of z^t in z^shift · numerator / denominator, at every integer t."""
    waves = waves_of_fraction(numerator, powers, shift)
    exceptions = (numerator // times_factors(fmpq_poly([1]), powers)).coeffs()
    if powers:
        yield from guarded(wave_terms(waves), (Form((-shift, 1)),))
    for t, value in enumerate(exceptions, shift):
        if value:
            yield indicator([Form((-t, 1)), Form((t, -1))], value)
