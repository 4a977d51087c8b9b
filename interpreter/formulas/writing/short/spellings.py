"""The ways to write one polynomial, or to round it, and the choice among them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from flint import fmpq, fmpz

from ...steps.forms import Form, combination, constant, coordinates, floor_of, of_floor
from ...steps.regions import Lifting
from ...steps.terms import linear, ring
from ..expressions import (
    Branch,
    Expression,
    Polynomial,
    Product,
    Remainder,
    Rounded,
    content_of,
    in_factors,
    over_denominator,
    product_of,
)
from ..spelling import Spelling

_MOST_FACTORED_MONOMIALS = 200  # a longer polynomial is factored only on request
_FEW_FRACTIONS = 3  # more are longer than one common denominator
_MARGIN = 2  # characters that a form must save to replace one that was offered before it


class Judge:
    """Measures expressions by their text. With `wants_factors` it is offered each polynomial in factors only."""

    def __init__(self, names: Sequence[str], wants_factors: bool = False) -> None:
        self.spelling, self.wants_factors = Spelling(names), wants_factors
        self._last_rounded: tuple[Product | None, int] = None, 0

    def length(self, value: Expression) -> int:
        """The number of characters. `ceil` gains nothing by being a short word, and factors are worth a little."""
        if isinstance(value, Rounded):
            if self._last_rounded[0] is not value.value:  # the ways to round one product follow each other
                self._last_rounded = value.value, len(self.spelling.value(value.value))
            return len("floor()") + self._last_rounded[1] + (len(f" + {fmpz(abs(value.shift))}") if value.shift else 0)
        return len(self.spelling.value(value)) - _MARGIN * (isinstance(value, Product) and len(value.powers) > 1)

    def shortest(self, candidates: Iterable[Expression]) -> Expression:
        """The shortest of one or more candidates. A first one without fractions stays unless another saves enough."""
        first, *others = candidates
        margin = _MARGIN * (isinstance(first, Polynomial) and content_of(first.polynomial).q == 1)
        lengths = [self.length(first) - margin, *map(self.length, others)] if others else [0]
        return [first, *others][lengths.index(min(lengths))]

    def shortest_chain(self, candidates: Iterable[list[Branch]]) -> list[Branch]:
        """The same for lists of branches."""
        first, *others = candidates
        return min([first, *others], key=lambda branches: len(self.spelling.chain(branches))) if others else first

    def spellings(self, value: Polynomial) -> Iterator[Expression]:
        """A polynomial multiplied out, over a common denominator, and in factors."""
        is_constant = value.polynomial.is_constant()
        has_many_fractions = sum(c.q > 1 for c in value.polynomial.coeffs()) > _FEW_FRACTIONS
        if is_constant or not (self.wants_factors or has_many_fractions):
            yield value
        if not is_constant:
            yield from (p for p in self.products(value) if self.wants_factors or p != Product(fmpq(1), ((value, 1),)))

    def products(self, value: Polynomial) -> Iterator[Product]:
        """Those of the spellings that are one fraction."""
        if not self.wants_factors:
            yield over_denominator(value)
        is_composite = value.polynomial.total_degree() > 1 or abs(content_of(value.polynomial).p) > 1
        if self.wants_factors or (is_composite and 1 < len(value.polynomial) <= _MOST_FACTORED_MONOMIALS):
            yield product_of([(in_factors(value), 1)])

    def roundings(self, value: Polynomial, low: fmpq, high: fmpq) -> Iterator[Rounded]:
        """Expressions for the whole number that is a polynomial plus something between `low` and `high`."""
        half, nearest = fmpq(1, 2), (low + fmpq(1, 2)).floor()
        products = list(self.products(value)) if high - low < 1 and value.polynomial else []
        for product in products:
            if high.ceil() - low < 1:
                yield Rounded("floor", product, int(high.ceil()))
            if nearest - half < low and high < nearest + half:
                yield Rounded("round", product, int(nearest))
            if high - low.floor() < 1:
                yield Rounded("ceil", product, int(low.floor()))

    def shifted_roundings(self, value: Polynomial, low: fmpq, high: fmpq) -> Iterator[Rounded]:
        """The same, also with a constant added to the polynomial: the least one that lets a floor do."""
        if high - low < 1 and value.polynomial:
            yield from self.roundings(value, low, high)
            unit = fmpq(1, content_of(value.polynomial).q)
            first, last = int((high / unit).ceil()), int(((low + 1) / unit).ceil()) - 1
            shift = high if first > last else unit * (first if first > 0 else min(last, 0))
            yield from self.roundings(value._replace(polynomial=value.polynomial + shift), low - shift, high - shift)


def in_floors(value: Polynomial) -> Polynomial | None:
    """The same polynomial with floors in place of its remainders; None if it has none, or has a list."""
    used = [atom for atom, degree in zip(value.atoms, value.polynomial.degrees(), strict=True) if degree > 0]
    rests = [atom for atom in used if not isinstance(atom, Form)]
    if not rests or not all(isinstance(atom, Remainder) for atom in rests):
        return None
    size = _as_form(rests[0]).dimension
    forms = [_as_form(atom) if atom in used else constant(size, 0) for atom in value.atoms]
    lifting = Lifting(size, forms)
    whole = value.polynomial.compose(*[linear(lifting.row(form)) for form in forms], ctx=ring(lifting.variables))
    return Polynomial(whole, (*coordinates(size), *map(of_floor, lifting.floors)))


def _as_form(atom: Expression) -> Form:
    if isinstance(atom, Remainder) and isinstance(atom.dividend, Form):
        return combination(atom.dividend, [(-atom.divisor, floor_of(atom.dividend, atom.divisor))])
    assert isinstance(atom, Form)
    return atom
