"""Digits in base t, which take the parameter out of the coefficients.

With each variable written in digits, a row is L_0 + t·L_1 + t^2·L_2 + ..., where the L_i have integer coefficients.
The carry floor(L_0 / t) has only a few values. For each of them, the row has the sign of (carry + L_1) + t·L_2 + ...
So the tree becomes an ordinary one, in which t is a variable like the others.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence

from flint import fmpq

from ...control import MICROSECOND, charge
from ..expressions import All, Condition, Exists, Not, Some, all_of, some_of
from ..numbers.classes import ONE, ZERO, Number, Proof, T, final_sign
from ..polytopes import weights
from ..polytopes.weights import Weight
from .trees import Linear, NoRowsError, compared, denominator

BASE = -2
"""The variable that stands for t."""

Range = tuple[Number, Number]
"""A lower and an upper bound, of degree at most 1."""

_MOST_CARRIES = 60


def with_base_as_variable(form: Weight) -> Weight:
    """A polynomial whose coefficients are numbers, with `BASE` in place of t."""
    return weights.collected(
        ((BASE,) * power + monomial, ONE * coefficient)
        for monomial, entry in form.items()
        for power, coefficient in enumerate(entry.coeffs())
    )


class Digits:
    """A change of variables, which is one to one for each t >= `start` >= 1."""

    def __init__(self, proof: Proof, fresh: Callable[[int], tuple[int, ...]], start: int) -> None:
        self._proof, self._fresh, self._start = proof, fresh, start
        self.places: dict[int, tuple[int, ...]] = {}  # the digits of each variable, from the lowest
        self.offsets: dict[int, int] = {}
        self._ranges: dict[int, Range] = {}

    def split(self, variable: int, low_digits: int, top: Range | None = None, offset: int = 0) -> None:
        """Give variable - offset so many digits from 0 to t - 1, and a highest one whose bounds may be known."""
        self.places[variable] = places = self._fresh(low_digits + 1)
        self._ranges.update(dict.fromkeys(places[:-1], (ZERO, T - 1)))
        self.offsets[variable] = offset
        if top is not None:
            self._ranges[places[-1]] = top

    def of(self, variables: Iterable[int]) -> tuple[int, ...]:
        """The digits of some variables."""
        return tuple([digit for variable in variables for digit in self.places[variable]])

    def form(self, form: Weight) -> Weight:
        """A polynomial in the digits, whose coefficients still hold t."""
        images: Mapping[int, Weight] = {
            variable: weights.of_row(
                (ONE * self.offsets[variable], *[T**k for k in range(len(self.places[variable]))]),
                self.places[variable],
            )
            for variable in weights.variables_of([form])
        }
        return weights.substituted(form, images)

    def limits(self, variables: Iterable[int]) -> list[Condition]:
        """The bounds of the digits of some variables."""
        return [
            self._plain(weights.plus({(digit,): sign * ONE}, weights.of_number(-sign * end)))
            for digit in self.of(variables)
            if digit in self._ranges
            for sign, end in zip((1, -1), self._ranges[digit], strict=True)
        ]

    def tree(self, tree: Condition) -> Condition:
        """The tree in the digits and `BASE`, where the digits of its free variables keep their limits."""
        match tree:
            case Linear(form=form, is_equation=is_equation) if weights.degree(form) <= 1:
                return self._carried(self.form(weights.scaled(denominator(form), form)), "==" if is_equation else ">=")
            case All(parts=parts):
                return all_of(map(self.tree, parts))
            case Some(parts=parts):
                return some_of(map(self.tree, parts))
            case Not(body=body):
                return Not(self.tree(body))
            case Exists(bound=bound, body=body):
                return Exists(self.of(bound), all_of([*self.limits(bound), self.tree(body)]))
        raise NoRowsError

    def _plain(self, form: Weight, relation: str = ">=") -> Condition:
        return compared(self._proof, with_base_as_variable(form), relation)

    def _carried(self, form: Weight, relation: str) -> Condition:
        if all(entry.degree() <= (not monomial) for monomial, entry in form.items()):
            return self._plain(form, relation)
        charge(200 * MICROSECOND)
        low = weights.collected((monomial, ONE * entry[0]) for monomial, entry in form.items())
        high = weights.collected((monomial, entry.right_shift(1)) for monomial, entry in form.items())
        carries, cases = self._carries(low), []
        for carry in carries:
            rest = weights.plus(low, weights.of_number(-carry * T))
            if relation == "==":
                tests = [self._plain(rest, "==")]
            else:
                tests = [self._plain(rest)] if carry > carries[0] else []
                tests += (
                    [self._plain(weights.plus({(): T}, weights.scaled(-1, rest)), ">")] if carry < carries[-1] else []
                )
            cases.append(all_of([*tests, self._carried(weights.plus(high, weights.of_number(carry * ONE)), relation)]))
        return some_of(cases)

    def _carries(self, form: Weight) -> Sequence[int]:
        """The values of floor(form / t). Its bounds are monotone in t, so they are extreme at the ends."""
        least = most = form.get((), ZERO)
        for monomial, entry in form.items():
            if monomial:
                if monomial[0] not in self._ranges:
                    raise NoRowsError
                first, last = self._ranges[monomial[0]][:: final_sign(entry)]
                least, most = least + entry * first, most + entry * last
        first_carry = min(least[1], least(self._start) / self._start).floor()
        last_carry = (most(self._start) / fmpq(self._start)).floor() if most[0] >= 0 else most[1].ceil() - 1
        if last_carry - first_carry > _MOST_CARRIES:
            raise NoRowsError
        return range(int(first_carry), int(last_carry) + 1)
