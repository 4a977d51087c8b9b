"""The moves of a Groebner basis that grows with t, as that of four quadratic generators may.

The generators then have relations with constant entries, and the moves fall into a few cosets of the lattice of those.
A basis at a moderate t shows which. Each vector of such a coset that points down, which is to say that its first
entry other than 0 is negative, is taken as a move.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from math import gcd, lcm

from flint import fmpq_poly

from ...control import Budget
from ...kernel.completion.groebner import initial_ideal
from ...kernel.completion.staircase import staircase
from ...linear import Matrix, Vector, integer_kernel, negated, solve_equations, transposed
from ..expressions import Condition, Exists, Not, all_of, some_of
from ..logic.regions import Region
from ..logic.trees import Linear, compared, negation
from ..numbers.arithmetic import Row, dot, key
from ..numbers.classes import ONE, Proof, ResidueClass, T
from ..polytopes import weights
from .staircases import groebner_basis

_STEPS = 400_000


class Lines:
    """The constant relations of some generators, and one relation of each coset that has been seen so far."""

    def __init__(self, generators: Row) -> None:
        self.generators, self._scale = generators, lcm(*[int(generator.denom()) for generator in generators])
        self._length = max(map(len, generators))
        self._matrix = transposed(list(map(self._coefficients, generators)), self._length)
        self.constant: Matrix = tuple([min(row, negated(row)) for row in integer_kernel(self._matrix, len(generators))])
        self.size = max(abs(entry) for row in (*self.constant, *self._matrix) for entry in row)
        self._starts: dict[object, list[Row]] = {}

    def _coefficients(self, polynomial: fmpq_poly) -> Vector:
        return tuple([int((polynomial[n] * self._scale).p) for n in range(self._length)])

    def starts(self, where: ResidueClass) -> list[Row]:
        """The relations that are whole on a class, one of each coset."""
        found = (next((row for row in rows if all(map(where.is_whole, row))), None) for rows in self._starts.values())
        return [row for row in found if row is not None]

    def look_at(self, where: ResidueClass, t: int) -> bool:
        """Add the cosets of the basis at a member of the class, and ask for the split on which they are whole.

        The combination of the generators by a move vanishes at t, and the quotient by that root names its coset.
        """
        if (moves := groebner_basis(self.generators, t, _STEPS)) is None:
            return False
        labels = {key([label := dot(self.generators, move) // (T - t)]): (label, move) for move in moves}
        rows = []
        for name, (label, move) in labels.items():
            if label:
                if (slopes := self._combination(label)) is None:
                    return False
                rows.append(tuple([entry - slope * (T - t) for entry, slope in zip(move, slopes, strict=True)]))
                self._starts.setdefault(name, []).append(rows[-1])
        where.settle_at_once(entry for row in rows for entry in row)
        return True

    def _combination(self, polynomial: fmpq_poly) -> Row | None:
        """Rational factors of the generators that give a polynomial, with the least common denominator."""
        rows = [(-entry, *row) for entry, row in zip(self._coefficients(polynomial), self._matrix, strict=True)]
        if not (multiples := [vector[0] for vector in integer_kernel(rows, len(rows[0])) if vector[0]]):
            return None
        times = gcd(*multiples)
        solved = solve_equations([(row[0] * times, *row[1:]) for row in rows], len(self.generators))
        assert solved is not None
        return tuple([ONE * row[0] / times for row in solved[1]])

    def regions(self, where: ResidueClass) -> Iterator[Region]:
        """The values of the other generators at the points to which no move applies.

        There is one region for each box under the constant moves, since those have far fewer dimensions.
        """
        size = len(self.generators)
        numbers = itertools.count(size)

        def fresh(count: int) -> tuple[int, ...]:
            return tuple(itertools.islice(numbers, count))

        corners = tuple(
            [tuple([max(entry, 0) for entry in move[1:]]) for move in initial_ideal(self.constant, Budget())]
        )
        for lows, highs in staircase(corners, size - 1, Budget()):
            free = [axis for axis, high in enumerate(highs) if high is None]
            for fixed in itertools.product(
                *[range(low, 1 + (low if high is None else high)) for low, high in zip(lows, highs, strict=True)]
            ):
                point = [weights.of_row((ONE * x, ONE * (axis in free)), [axis]) for axis, x in enumerate(fixed)]
                parts: list[Condition] = [Linear({(axis,): ONE}) for axis in free]
                parts += [
                    Not(self._applies(where.proof, start, point, fresh(len(self.constant))))
                    for start in self.starts(where)
                ]
                value = weights.plus(*map(weights.scaled, self.generators[1:], point))
                yield Region(where, free, all_of(parts), [value], fresh)

    def _applies(self, proof: Proof, start: Row, point: Sequence[weights.Weight], steps: tuple[int, ...]) -> Condition:
        """Some move of a coset applies to a point."""
        columns = zip(start, *self.constant, strict=True)
        move = [weights.of_row(tuple([ONE * entry for entry in column]), steps) for column in columns]
        slacks = [weights.plus(x, weights.scaled(-1, entry)) for x, entry in zip(point, move[1:], strict=True)]
        return Exists(steps, all_of([*[compared(proof, slack) for slack in slacks], _points_down(proof, move)]))


def _points_down(proof: Proof, move: Sequence[weights.Weight]) -> Condition:
    cases, zeros = [], list[Condition]()
    for entry in move:
        cases.append(all_of([*zeros, negation(compared(proof, entry))]))
        zeros.append(compared(proof, entry, "=="))
    return some_of(cases)
