"""A formula with powers as it is written: multiplied out, by guards, and with the powers of one exponent joined."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from math import prod
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from ...errors import LimitError, UnsupportedError
from ...formulas.formula import Domain
from ...formulas.steps.forms import Form, coordinates, cycle_of, of_floor
from ...formulas.steps.regions import Lifting, Region
from ...formulas.steps.terms import linear, ring
from ...sets import order
from ..series.fractions import Rational
from ..series.roots import as_powers
from .factors import Coefficient, Factors
from .values import Summands

_MOST_EXCEPTIONS = 12
_LONGEST_CYCLE, _HIGHEST_PRODUCT, _FARTHEST = 60, 400, 2000  # beyond these, one series is longer than the terms
_MOST_JOINED = 8  # the factor in an exponent up to which it goes into the base


class Product(NamedTuple):
    """A polynomial in the atoms of its layout, times powers and coefficients."""

    polynomial: fmpq_mpoly
    powers: tuple[tuple[fmpq, Form], ...] = ()
    coefficients: tuple[Coefficient, ...] = ()


class Layout(NamedTuple):
    """The sum of the products whose guard holds. In one parameter, a few values may be given apart."""

    atoms: tuple[Form, ...]  # the parameters and their floors
    guarded: dict[Region, list[Product]]
    exceptions: tuple[tuple[int, fmpq], ...] = ()


def layouts(domain: Domain, summands: Summands, find_series: Callable[[], Rational]) -> Iterator[Layout]:
    """Ways to write a formula. In one parameter its series shows whether it is a sum of powers."""
    own = by_terms(domain.dimension, summands)
    products = [product for group in own.guarded.values() for product in group]
    has_coefficients = any(product.coefficients for product in products)
    is_tidy = not has_coefficients and len(own.atoms) == 1 and not any(own.guarded)
    forms = [
        *own.atoms,
        *[form for guard in own.guarded for form in guard],
        *[f for key in summands for f in key.forms],
    ]
    order = max(
        [prod([len(each.series.below) for each in p.coefficients]) for p in products if len(p.coefficients) > 1],
        default=0,
    )
    is_long = (
        cycle_of(forms) > _LONGEST_CYCLE or order > _HIGHEST_PRODUCT or any(abs(f.row[0]) > _FARTHEST for f in forms)
    )
    if domain.dimension != 1 or is_tidy or is_long:
        yield own
        return
    try:
        series = find_series()
        powers = _by_roots(domain, series)
    except (LimitError, UnsupportedError):
        yield own
        return
    if not has_coefficients:
        yield own
    whole = Product(ring(1).constant(1), (), (Coefficient(series, coordinates(1)),))
    yield powers or Layout(coordinates(1), {(): [whole]})


def by_terms(dimension: int, summands: Summands) -> Layout:
    """The terms as they are held."""
    terms = [(factors, term) for factors, part in summands.items() for term in part.terms]
    lifting = Lifting(dimension, [form for _, term in terms for form in term.forms])
    space, sums = ring(lifting.variables), dict[Region, dict[Factors, fmpq_mpoly]]()
    for factors, (guard, forms, polynomial) in terms:
        group = sums.setdefault(guard, {})
        group[factors] = group.get(factors, 0) + polynomial.compose(*[linear(lifting.row(f)) for f in forms], ctx=space)
    guarded = {
        guard: _tidy([Product(p, _joined(factors), factors.coefficients) for factors, p in group.items() if p])
        for guard, group in sorted(sums.items(), key=lambda item: item[0])
        if any(group.values())
    }
    return Layout((*coordinates(dimension), *map(of_floor, lifting.floors)), guarded)


def _joined(factors: Factors) -> tuple[tuple[fmpq, Form], ...]:
    """Powers whose exponents are small multiples of one form, as one power."""
    bases: dict[Form, fmpq] = {}
    for prime, form in factors.powers:
        entries = [entry for entry in (*form.row[1:], *[factor for _, factor in form.floors], form.row[0]) if entry]
        common = next(k for k in range(_MOST_JOINED, 0, -1) if all(entry % k == 0 for entry in entries))
        common *= -1 if max(entries[: len(entries) - bool(form.row[0])] or entries) < 0 else 1
        short = Form(tuple([c // common for c in form.row]), tuple([(f, c // common) for f, c in form.floors]))
        bases[short] = bases.get(short, fmpq(1)) * fmpq(prime) ** common
    return tuple([(base, form) for form, base in bases.items()])


def _tidy(products: list[Product]) -> list[Product]:
    """The largest powers first, and a number that is a power of the base in the exponent."""
    tidy = []
    for polynomial, powers, coefficients in products:
        if powers and abs(base := powers[0][0]) != 1:
            content = fmpq(0)
            for factor in polynomial.coeffs():
                content = content.gcd(factor)
            steps = round(content.height_bits() / max(base.height_bits() - 1, 1)) + 1
            for step in [k for k in range(-steps, steps + 1) if k and abs(base) ** k == content]:
                polynomial, powers = polynomial / base**step, ((base, powers[0][1].shifted(step)), *powers[1:])
        tidy.append(Product(polynomial, powers, coefficients))
    return sorted(
        tidy, key=lambda p: (not p.coefficients, -max([abs(b) for b, _ in p.powers], default=1), len(p.powers))
    )


def _by_roots(domain: Domain, series: Rational) -> Layout | None:
    """A sum of powers with a few exceptions, if all roots are rational."""
    (t,), least = coordinates(1), order.least_point(domain.points)
    if least is None or (polynomials := as_powers(series)) is None:
        return None
    end = series.shift[0] + series.order - series.polynomials[1].degree()
    if end - least[0] > 100 * _MOST_EXCEPTIONS:
        return None
    exceptions, leading = [], series.leading(series.order)
    for n in range(least[0], end):
        value = leading[n - series.shift[0]] if n >= series.shift[0] else fmpq(0)
        if domain.points.contains((n,)) and value != sum([p(n) * root**n for root, p in polynomials.items()], fmpq(0)):
            exceptions.append((n, value))
    products = [
        Product(ring(1).from_dict({(k,): c for k, c in enumerate(p.coeffs())}), ((root, t),) * (root != 1))
        for root, p in sorted(polynomials.items(), reverse=True)
    ]
    if len(exceptions) > 1 and all(not value for _, value in exceptions) and exceptions[-1][0] < series.shift[0]:
        return Layout((t,), {(t.shifted(-exceptions[-1][0] - 1),): _tidy(products)})
    return Layout((t,), {(): _tidy(products)}, tuple(exceptions)) if len(exceptions) <= _MOST_EXCEPTIONS else None
