"""Terms about words as expressions of the engine. A term is an integer expression over a denominator."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cache
from itertools import product
from math import gcd, inf, lcm, prod
from typing import NamedTuple

from ...dag.logic import terms
from ...dag.logic.computed import Computed, Operation, computed
from ...dag.logic.conditions import (
    Condition,
)
from ...dag.logic.folds import Least, Sum
from ...dag.logic.piecewise import Choice, Floor, FloorOfCases, Largest
from ...dag.logic.terms import Atom, Term
from ...dag.logic.words import Entry
from ...dag.node import Node
from ...sequences.words.description import MOST_UNROLLED, NotLocalError, Words
from ...sequences.words.expressions import Function

Ratio = tuple[int, int]
"""An expression, and a positive denominator."""

_MOST_TRIED = 20_000  # arguments of a function that are tried for its span
MOST_LISTED = 64  # points of a set, or values of an exponent, that become cases
_LARGEST_DIVISOR = 200


class Rows(NamedTuple):
    """Where a word lies among the rows of the engine. If it `is_flat`, one index runs through them column by column."""

    first: int
    size: int
    is_flat: bool
    letters: Node | None  # the alphabet, if the word has only one


class Translation:
    """The expressions for given values of the variables. comparisons.py adds conditions, and ranges.py folds."""

    def __init__(self, words: Words, rows: Mapping[Term, Rows], known: dict[Atom, Ratio], fixed: int | None) -> None:
        """If the length is `fixed`, a number near a multiple of it is read as that multiple plus a rest."""
        self.words, self.rows, self.known, self.fixed = words, rows, known, fixed

    def condition(self, condition: Condition, holds: bool = True) -> int:
        raise NotImplementedError

    def folded(self, atom: Sum | Least) -> Ratio:
        raise NotImplementedError

    def term(self, term: Term) -> Ratio:
        """A term in lowest terms."""
        words, summands = self.words, []
        for monomial, factor in terms.coefficients_of(term).items():
            atoms = [self.atom(atom) for atom in monomial]
            value = atoms[0][0] if len(atoms) == 1 else words.product([expression for expression, _ in atoms])
            summands.append((value, Fraction(factor, prod([below for _, below in atoms]))))
        below = lcm(*[factor.denominator for _, factor in summands])
        above = words.linear([(value, int(factor * below)) for value, factor in summands])
        constant, factors = words.form(above)
        common = gcd(below, constant, *factors.values())
        return (words.quotient(above, common) if common > 1 else above), below // common

    def times(self, scale: int, ratio: Ratio) -> int:
        """A multiple of a term that is known to be whole."""
        common = gcd(scale, ratio[1])
        above = self.words.scaled(ratio[0], scale // common)
        return above if common == ratio[1] else self.words.quotient(above, ratio[1] // common)

    def whole(self, term: Term) -> int:
        """A term that has no value where it is a fraction."""
        words, (above, below) = self.words, self.term(term)
        if below == 1 or not terms.denominator(term) > 1:
            return self.times(1, (above, below))
        return words.choice(words.zero(words.remainder(above, below)), words.quotient(above, below), words.undefined)

    def near_ends(self, expression: int) -> int:
        """The same, in which a constant near a multiple of the fixed length is written with the length."""
        if self.fixed is None or self.words.size != self.words.length:
            return expression
        multiple = (2 * (constant := self.words.form(expression)[0]) + self.fixed) // (2 * self.fixed)
        if abs(constant - multiple * self.fixed) > min(self.fixed // 4, MOST_UNROLLED):
            return expression
        return self.words.linear([(expression, 1), (self.words.length, multiple)], -multiple * self.fixed)

    def atom(self, atom: Atom) -> Ratio:
        """An atom, which is worked out once."""
        if atom not in self.known:
            self.known[atom] = self._atom(atom)
        return self.known[atom]

    def _atom(self, atom: Atom) -> Ratio:
        words = self.words
        match atom:
            case Entry(word=word, row=row, index=index) if word in self.rows:
                return self.entry(self.rows[word], self.whole(row), self.near_ends(self.whole(index))), 1
            case Floor(numerator=numerator, divisor=divisor):
                return self._floor(terms.scaled(Fraction(1, divisor), numerator))
            case FloorOfCases(options=[option]):
                return self._floor(option)
            case Largest(options=options):
                values, below = self._alike(options)
                if not all(map(words.is_bounded, values)):
                    values = list(map(self.near_ends, values))
                return words.extreme("maximum", values), below
            case Choice(condition=condition, options=options):
                if (truth := words.known(test := self.condition(condition))) is not None:
                    return self.term(options[1 - truth])
                values, below = self._alike(options)
                return words.choice(test, *values), below
            case Computed():
                return self._computed(atom)
            case Sum() | Least():
                return self.folded(atom)
        raise NotLocalError("it holds a formula, a parameter or another word within one of its ranges")

    def _alike(self, items: Sequence[Term]) -> tuple[list[int], int]:
        ratios = list(map(self.term, items))
        below = lcm(*[ratio[1] for ratio in ratios])
        return [self.times(below, ratio) for ratio in ratios], below

    def entry(self, rows: Rows, row: int, index: int) -> int:
        """The entry of a word, by cases if its row is not known."""
        words = self.words
        if rows.is_flat and rows.size > 1:
            before = words.scaled(index, 1, -1)
            row = words.scaled(words.remainder(words.linear(self._rests(before, rows.size)), rows.size), 1, 1)
            index = words.scaled(words.quotient(before, rows.size), 1, 1)
        low, high = words.spans[row]
        places = range(max(low, 1), min(high, rows.size) + 1)
        return self._element(row, {place: words.at(rows.first + place - 1, index) for place in places})

    def _rests(self, expression: int, modulus: int) -> list[tuple[int, int]]:
        constant, factors = self.words.form(expression)
        return [(self.words.true, constant), *[(term, factor % modulus) for term, factor in factors.items()]]

    def _element(self, index: int, options: Mapping[int, int]) -> int:
        words, result = self.words, self.words.undefined
        if options and (min(options), max(options)) == words.spans[index] and index != result:
            result = options[max(options)]
        for place, option in options.items():
            result = words.choice(words.zero(words.scaled(index, 1, -place)), option, result)
        return result

    def _remainder(self, dividend: int, divisor: int) -> int:
        words, moving = self.words, not self.words.is_bounded(dividend)
        if moving or not words.is_bounded(divisor):
            dividend, divisor = self.near_ends(dividend), self.near_ends(divisor)
        if not words.is_bounded(divisor):
            return words.wrapped(dividend, divisor)
        if (modulus := words.known(divisor)) is None:
            return self._applied(_function("remainder"), [dividend, divisor])
        sign = 1 if modulus > 0 else -1
        return (
            words.scaled(words.remainder(words.scaled(dividend, sign), abs(modulus)), sign)
            if modulus
            else words.undefined
        )

    def _floor(self, term: Term) -> Ratio:
        """A floor is written with a remainder, so that a sum under it is still seen to be a sum."""
        words, (above, below) = self.words, self.term(term)
        rest = self._remainder(above, words.constant(below))
        return words.minus(above, rest), below

    def _computed(self, atom: Computed) -> Ratio:
        words, (first, *others) = self.words, atom.arguments
        match atom.operation:
            case "floor":
                return self._floor(first)
            case "remainder":
                values, below = self._alike(atom.arguments)
                return self._remainder(*values), below
            case "element":
                low, high = words.spans[index := self.whole(first)]
                places = range(max(low, 1), min(high, len(others)) + 1)
                values, below = self._alike([others[place - 1] for place in places])
                return self._element(index, dict(zip(places, values, strict=True))), below
            case "reciprocal":
                above, below = self.term(first)
                if (largest := max(map(abs, words.spans[above]))) > _LARGEST_DIVISOR:
                    raise NotLocalError("it divides by a number that takes too many values")
                scale = lcm(*range(1, largest + 1))
                return self._applied(_function("reciprocal", (), scale * below), [above]), scale
            case "power":
                return self._power(first, self.whole(others[0]))
        return self._applied(_function(atom.operation, tuple(atom.entries)), list(map(self.whole, atom.arguments))), 1

    def _power(self, base: Term, exponent: int) -> Ratio:
        words, (above, below) = self.words, self.term(base)
        number, exponent = words.known(above), exponent if words.is_bounded(exponent) else self.near_ends(exponent)
        low, high = words.spans[exponent]
        if number is not None and below == 1 and abs(number) <= 1:
            return (words.power(-1, exponent), 1) if number < 0 else (words.true if number else words.zero(exponent), 1)
        if number is not None and high - low <= MOST_LISTED and low >= -MOST_LISTED:
            values, scale = self._alike([computed("power", [base, k]) for k in range(low, high + 1)])
            return self._element(exponent, dict(enumerate(values, low))), scale
        if below == 1 and number is not None and low > -inf:
            scale = abs(number) ** -min(low, 0)
            return words.scaled(
                words.power(number, words.scaled(exponent, 1, -min(low, 0))), scale // number ** -min(low, 0)
            ), scale
        if below == 1 and low >= 0:
            return self._applied(_function("power"), [above, exponent]), 1
        raise NotLocalError("it holds a power whose denominator grows with the length")

    def _applied(self, function: Function, arguments: list[int]) -> int:
        words = self.words
        spans = [words.spans[argument] for argument in arguments]
        if not all(map(words.is_bounded, arguments)) or prod([high - low + 1 for low, high in spans]) > _MOST_TRIED:
            return words.applied(function, arguments)
        values = {function(*point) for point in product(*[range(low, high + 1) for low, high in spans])}
        known = [value for value in values if value is not None] or [0]
        return words.applied(function, arguments, (min(known), max(known) + (None in values)))


@cache
def _function(operation: Operation, entries: tuple[int | None, ...] = (), scale: int = 1) -> Function:
    """An operation on integers times a scale, and None where it has no value."""

    def function(*numbers: int) -> int | None:
        fails: dict[str, Callable[[], bool]] = {
            "reciprocal": lambda: not numbers[-1],
            "remainder": lambda: not numbers[-1],
            "root": lambda: numbers[0] < 0,
            "table": lambda: not 0 <= numbers[0] < len(entries) or entries[numbers[0]] is None,
        }
        return None if fails.get(operation, bool)() else int(scale * computed(operation, numbers, entries))  # type: ignore[operator]

    return function
