"""Short expressions for the polynomial of one piece, in any number of parameters and floors."""

from __future__ import annotations

from collections.abc import Iterator

from flint import fmpq

from ....control import Budget
from ...pieces.residues import classes_of, in_remainders
from ...steps.forms import coordinates, floors_in
from ...steps.terms import Term, ring
from ..expressions import Expression, Polynomial, Remainder
from .spellings import Judge

_MOST_REMAINDERS = 8  # more of them are not tried in place of floors
_MOST_LEADING = 3  # monomials of the highest degree, from which a reader can still tell the leading term


def of_piece(dimension: int, piece: Term, judge: Judge, is_whole: bool) -> Expression:
    """The shortest expression found for a piece, whose forms are the parameters and then single floors."""
    return judge.shortest(_candidates(dimension, piece, judge, is_whole))


def _candidates(dimension: int, piece: Term, judge: Judge, is_whole: bool) -> Iterator[Expression]:
    floors = floors_in(piece.forms)
    is_led_by_floors = sum(sum(e) == piece.polynomial.total_degree() for e in piece.polynomial.monoms()) > _MOST_LEADING
    if dimension > 1 or len(floors) <= 1 or len(floors) > _MOST_REMAINDERS or not is_led_by_floors:
        yield from judge.spellings(Polynomial(piece.polynomial, piece.forms))
    if not floors or len(floors) > _MOST_REMAINDERS:
        return
    floors, polynomial = in_remainders(dimension, piece)
    value = Polynomial(polynomial, (*coordinates(dimension), *[Remainder(form, m) for m, form in floors]))
    yield from judge.spellings(value)
    if is_whole and (points := classes_of(dimension, floors, Budget())) is not None:
        periodic = {exponent: c for exponent, c in polynomial.terms() if not any(exponent[:dimension])}
        constant = ring(len(value.atoms)).from_dict(periodic)
        zeros = (0,) * dimension
        errors: list[fmpq] = [constant(*zeros, *[form.at((1, *p)) % m for m, form in floors]) for p in points]
        yield from judge.shifted_roundings(value._replace(polynomial=polynomial - constant), min(errors), max(errors))
