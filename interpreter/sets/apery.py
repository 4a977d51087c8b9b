"""The least element of a semigroup of integers in each class modulo one of its elements, in two forms.

A table lists them. A staircase holds them as boxes of exponents of the other generators: the points under a Groebner
basis for the order that prefers the modulus. Its size depends on the number of generators and hardly on their digits.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Protocol

from ..cells.normal_form import box_cell
from ..cells.tables import run_cell
from ..control import Budget, BudgetSpentError, checkpoint, record
from ..kernel.completion.divisor_index import DivisorIndex, members
from ..kernel.completion.groebner import initial_ideal
from ..kernel.completion.residues import least_in_each_class
from ..kernel.completion.staircase import staircase, weight_under
from ..linear import Matrix, Vector, dot, integer_kernel, minus, plus, scaled, unit
from .lattice_set import LatticeSet
from .leaves import Pieces, Points

# Measured on random generators: a Groebner basis takes 1000 steps for 6 of them and about 12 times more for each
# further one. One that takes far longer is skewed, and is left to the planner of projections.
_STEPS = 20_000
_GROWTH = 12
_LARGEST_TABLE = 2 * 10**7


class Apery(Protocol):
    """The elements of a semigroup from which the modulus cannot be taken away."""

    modulus: int

    def sum_and_greatest(self) -> tuple[int, int]:
        """Their sum, and the greatest of them."""

    def maximal(self) -> list[int]:
        """Those to which no generator can be added."""

    def as_set(self) -> LatticeSet:
        """All of them."""


def apery(modulus: int, generators: Sequence[int]) -> Apery | None:
    """The cheaper form, for positive generators and a positive element; None if the Groebner basis is huge."""
    others = [generator for generator in generators if generator != modulus]
    if table_is_cheaper(modulus, len(others) + 1):
        return AperyTable(modulus, others)
    relations = integer_kernel([[modulus, *others]], len(others) + 1)
    try:
        moves = initial_ideal(relations, Budget(_STEPS * _GROWTH ** max(0, len(others) - 4)))
    except BudgetSpentError:
        return None
    return AperyStaircase(modulus, others, moves)


def table_is_cheaper(modulus: int, count: int) -> bool:
    """Whether a table costs less than a staircase, for this many generators."""
    return count >= 4 and modulus <= _LARGEST_TABLE and modulus * (count + 50) <= 5 * _GROWTH ** (count - 2)


class AperyTable:
    """`least` has an entry for each residue, None where the semigroup has no element."""

    def __init__(self, modulus: int, others: Sequence[int]) -> None:
        record("table: many generators, and a small least one", residues=modulus)
        self.modulus, self._others = modulus, others
        self.least = least_in_each_class(modulus, others)

    def holds(self, number: int) -> bool:
        """Whether a number is in the semigroup."""
        least = self.least[number % self.modulus]
        return least is not None and least <= number

    def of_element(self, element: int) -> LatticeSet:
        """The Apéry set of any positive element: in each class, what comes before the shifted semigroup starts."""
        size, runs = self.modulus, []
        for residue, first in enumerate(self.least):
            checkpoint()
            shifted = self.least[(residue - element) % size]
            if first is not None and shifted is not None and first < shifted + element:
                runs.append(run_cell(size, residue, first // size, (shifted + element) // size - 1))
        return Pieces(1, runs, disjoint=True)

    def sum_and_greatest(self) -> tuple[int, int]:
        return sum(filter(None, self.least)), max(filter(None, self.least), default=0)

    def maximal(self) -> list[int]:
        least, modulus = self.least, self.modulus
        left = [value for value in least if value is not None]
        for generator in self._others:
            checkpoint()
            left = [value for value in left if least[(value + generator) % modulus] != value + generator]
        return left

    def as_set(self) -> LatticeSet:
        return Points(1, [(value,) for value in self.least if value is not None])


class AperyStaircase:
    """`moves` is the Groebner basis of the relations between the modulus and the other generators."""

    def __init__(self, modulus: int, others: Sequence[int], moves: Matrix) -> None:
        record("staircase: the Groebner basis of the generators is small")
        self.modulus, self._others, self._moves = modulus, tuple(others), moves
        self._corners = tuple(tuple([max(entry, 0) for entry in move[1:]]) for move in moves)

    @cached_property
    def _totals(self) -> tuple[int, int]:
        return weight_under(self._corners, self._others, Budget())

    def sum_and_greatest(self) -> tuple[int, int]:
        return self._totals

    def maximal(self) -> list[int]:
        """A maximal element is the top of its box."""
        size, index = len(self._others), DivisorIndex(len(self._others))
        for corner in self._corners:
            index.add(corner)
        found: list[int] = []
        for _, high in staircase(self._corners, size, Budget()):
            checkpoint("maximal elements", len(found))
            top = tuple([end or 0 for end in high])
            if all(self._holds_the_modulus(plus(top, unit(size, j)), index) for j in range(size)):
                found.append(dot(top, self._others))
        return found

    def _holds_the_modulus(self, exponents: Vector, index: DivisorIndex) -> bool:
        """Whether the modulus can be taken from this sum: it turns up on the way to the normal form."""
        while (k := next(members(index.divisors(exponents)), None)) is not None:
            if self._moves[k][0]:
                return True
            times = min(have // need for have, need in zip(exponents, self._corners[k], strict=True) if need)
            exponents = minus(exponents, scaled(times, self._moves[k][1:]))
        return False

    def as_set(self) -> LatticeSet:
        boxes = staircase(self._corners, len(self._others), Budget())
        cells = (box_cell(list(zip(low, high, strict=True)), ((0, *self._others),)) for low, high in boxes)
        return Pieces(1, [cell for cell in cells if cell is not None], disjoint=True)
