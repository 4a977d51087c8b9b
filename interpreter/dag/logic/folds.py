"""Atoms for counts, sums and optima that depend on variables from further out, and for the values of formulas.

They only record what was written. The planner turns them into formulas, or has their loop go value by value.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..node import Node
from . import terms
from .conditions import Condition, OpenCondition, free_variables
from .terms import Atom, Term, Variable


class Fold(Atom):
    """A number that takes a question of its own to compute. It may be infinite."""

    has_linear_cases = fits_circuit = False

    def __init__(self, bound: Sequence[Variable], *parts: Term | Condition) -> None:
        super().__init__(free_variables(*parts).difference(bound))
        self._inherit([part for part in parts if isinstance(part, OpenCondition)])
        self._inherit(terms.atoms_in([part for part in parts if not isinstance(part, OpenCondition)]))


class Sum(Fold):
    """The sum of a body over the values of some variables that meet a condition. Without a body, their number."""

    def __init__(self, bound: Sequence[Variable], condition: Condition, body: Term | None = None) -> None:
        super().__init__(bound, condition, body or 0)
        self.bound, self.condition, self.body = bound, condition, body


class Least(Fold):
    """The least value of some terms, each over the values of its variables that meet its condition.

    A maximum is the negative of such a minimum, and has `is_maximum` for the sake of messages.
    """

    def __init__(self, options: Sequence[tuple[Sequence[Variable], Condition, Term]], is_maximum: bool) -> None:
        bound = [variable for variables, _, _ in options for variable in variables]
        super().__init__(bound, *[part for _, condition, term in options for part in (condition, term)])
        self.options, self.is_maximum = options, is_maximum


class Place(Fold):
    """One entry, times a sign, of the lexicographically least list of keys.

    Each option gives its keys for the values of its variables that meet its condition. The least point of a set has
    the coordinates as its keys, and `argmin` has the objective before them. Only the first key may be a fraction.
    """

    def __init__(
        self, options: Sequence[tuple[Sequence[Variable], Condition, Sequence[Term]]], axis: int, sign: int, word: str
    ) -> None:
        """The word is "minimum" or "maximum", for messages."""
        bound = [variable for variables, _, _ in options for variable in variables]
        super().__init__(bound, *[part for _, condition, keys in options for part in (condition, *keys)])
        self.options, self.axis, self.sign, self.word = options, axis, sign, word


class Call(Fold):
    """The formula of a node at a point. `domain` and `names` are those of the formula."""

    def __init__(self, formula: Node, domain: Node, names: tuple[str, ...], point: Sequence[Term]) -> None:
        super().__init__((), *point)
        self.formula, self.domain, self.names, self.point = formula, domain, names, point


class Infinity(Fold):
    """Plus infinity, where it is an option of a choice or is added to another fold."""

    def __init__(self, beside: Term | Condition = 0) -> None:
        """It counts as depending on the variables of what it stands beside, so that it is never taken for a number."""
        super().__init__((), beside)


def extreme(options: Sequence[tuple[Sequence[Variable], Condition, Term]], sign: int) -> Term:
    """The minimum of some terms for the sign 1, and their maximum for -1."""
    signed = [(bound, condition, terms.scaled(sign, term)) for bound, condition, term in options]
    return terms.scaled(sign, terms.of_atom(Least(signed, sign < 0)))


def place(
    options: Sequence[tuple[Sequence[Variable], Condition, Sequence[Term]]], first: int, sign: int, word: str
) -> list[Term]:
    """The entries of the least keys from an index on, each times a sign."""
    return [terms.of_atom(Place(options, axis, sign, word)) for axis in range(first, len(options[0][2]))]


def as_term(value: Term | float, beside: Term | Condition) -> Term:
    """A term, also for an infinity."""
    return terms.scaled(1 if value > 0 else -1, terms.of_atom(Infinity(beside))) if isinstance(value, float) else value
