"""Functions of variables with known bounds that no linear constraint can express. Only a circuit computes them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

from . import terms
from .terms import Atom, Polynomial, Term

Operation = Literal["floor", "reciprocal", "remainder", "element", "table", "gcd", "root", "prime"]


class Computed(Atom):
    """An operation on terms. It may have no value at some points, as a reciprocal at 0.

    The arguments of "element" are an index from 1 and the items. That of "table" is an index from 0 into `entries`, of
    which None stands for no value.
    """

    is_linear = False
    is_computed = True

    def __init__(self, operation: Operation, arguments: Sequence[Term], entries: Sequence[int | None] = ()) -> None:
        super().__init__(terms.variables_in(arguments))
        self.operation = operation
        self.arguments = arguments
        self.entries = entries


def reciprocal(term: Term) -> Polynomial:
    """1 / term."""
    return terms.of_atom(Computed("reciprocal", [term]))


def remainder(dividend: Term, divisor: Term) -> Polynomial:
    """`dividend mod divisor`, which has the sign of the divisor."""
    return terms.of_atom(Computed("remainder", [dividend, divisor]))


def element(index: Term, items: Sequence[Term]) -> Polynomial:
    """`items[index]`."""
    return terms.of_atom(Computed("element", [index, *items]))
