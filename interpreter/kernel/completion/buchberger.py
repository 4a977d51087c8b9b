"""Buchberger's completion on lattice vectors.

A vector v stands for the move s -> s - v, allowed where s >= max(v, 0), its lead. It is oriented so that it lowers
the first cost that it changes. If it changes none, its first non-zero entry is negative: it goes up in lexicographic
order.
"""

from __future__ import annotations

from collections.abc import Sequence
from heapq import heappop, heappush
from itertools import chain

from ...control import Budget, checkpoint
from ...linear import Matrix, Rows, Vector, dot, minus, negated, scaled
from ..native import compiled
from .divisor_index import DivisorIndex, members

Limits = Matrix
"""Rows (b, w) with weights w >= 0 that vanish on the lattice. Only the fibres with w·x <= b in each are wanted."""

_LONG_WALK = 64  # steps of one reduction, after which it is searched for rounds that repeat


def is_within(limits: Rows, move: Vector) -> bool:
    """Whether the fibre of the two ends of a move is wanted."""
    return all(sum(w * entry for w, entry in zip(row[1:], move, strict=True) if entry > 0) <= row[0] for row in limits)


def complete(
    moves: Matrix,
    constrained: Sequence[int],
    bounded: Sequence[int],
    weights: Vector,
    budget: Budget,
    costs: Matrix = (),
    limits: Limits = (),
) -> Matrix:
    """The reduced Groebner basis, sorted, where only the `constrained` coordinates must stay non-negative.

    The moves must connect every fibre, and no fibre may have an endless chain of moves. `bounded` are constrained
    coordinates that take finitely many values on each fibre. The positive weights only say what to try first.
    A step of the budget is about a microsecond of the kernel.
    """
    if native := compiled("completion"):
        return tuple(native.complete(moves, constrained, bounded, weights, costs, False, limits, budget))
    return _Completion(constrained, bounded, weights, costs, limits, budget).run(moves)


def minimal_moves(moves: Matrix, grading: Vector, budget: Budget, costs: Matrix = (), limits: Limits = ()) -> Matrix:
    """A least set of moves, sorted, that connects the same finite fibres as the given ones, which connect them all.

    The moves of lower degree leave some components in a fibre. There is one move to the best point of the fibre from
    the best point of each other component, so the result depends only on the lattice and the order.
    """
    everything = range(len(grading))
    if native := compiled("completion"):
        return tuple(native.complete(moves, everything, everything, grading, costs, True, limits, budget))
    return _Completion(everything, everything, grading, costs, limits, budget).run_for_minimal(moves)


class _Completion:
    """The plain twin of buchberger.hpp and move_set.hpp."""

    def __init__(
        self,
        constrained: Sequence[int],
        bounded: Sequence[int],
        weights: Vector,
        costs: Matrix,
        limits: Limits,
        budget: Budget,
    ) -> None:
        self.constrained, self.bounded, self.weights = constrained, bounded, weights
        self.costs, self.budget = costs, budget
        self.limits = [row for row in limits if all(j in constrained for j, weight in enumerate(row[1:]) if weight)]
        self.moves: list[Vector] = []
        self.index = DivisorIndex(len(constrained))
        self.pending: list[tuple[int, Vector]] = []
        self.seen: set[Vector] = set()
        self.last = 0  # the position of the move of the latest step

    def run(self, moves: Matrix) -> Matrix:
        """All given moves go in before any pair, since a long one may end a long walk over shorter pairs."""
        for move in sorted(moves, key=self._length):
            self._take(self._oriented(move))
        while self.pending:
            self._take(heappop(self.pending)[1])
        return tuple(sorted(self._tail_reduced(self.moves[k]) for k in members(self.index.alive)))

    def run_for_minimal(self, moves: Matrix) -> Matrix:
        """The weights are a grading, and a given move is needed if the pairs up to its degree do not give it."""
        needed = []
        for move in sorted(moves, key=self._length):
            while self.pending and self.pending[0][0] <= self._length(move):
                self._take(heappop(self.pending)[1])
            if self._take(self._oriented(move)):
                needed.append(self.moves[-1])
        return tuple(sorted(map(self._tail_reduced, needed)))

    def _take(self, move: Vector) -> bool:
        if not is_within(self.limits, move):
            return False
        if is_new := any(move := self._reduced(move)):
            self._insert(move)
        return is_new

    def _oriented(self, v: Vector) -> Vector:
        changes = chain((-dot(cost, v) for cost in self.costs), v)
        return negated(v) if next(filter(None, changes), 0) > 0 else v

    def _length(self, move: Vector) -> int:
        return dot(self.weights, map(abs, move))

    def _push(self, move: Vector) -> None:
        heappush(self.pending, (self._length(move), move))

    def _lead(self, move: Vector) -> Vector:
        return tuple([move[j] if move[j] > 0 else 0 for j in self.constrained])

    def _step(self, v: Vector, start: int = 0) -> Vector | None:
        """v less the greatest multiple of a move that fits under its positive part; None if no move fits.

        It is the first such move from a position on, or else the first of all.
        """
        self.budget.spend(1)
        lead = self._lead(v)
        fitting = self.index.divisors(lead)
        if not fitting:
            return None
        k = self.last = next(members(fitting >> start << start or fitting))
        times = min(have // need for have, need in zip(lead, self.index.points[k], strict=True) if need)
        return tuple([a - times * b for a, b in zip(v, self.moves[k], strict=True)])

    def _reduced(self, move: Vector) -> Vector:
        taken = 0
        while (smaller := self._step(move)) is not None:
            taken += 1
            move = self._oriented(self._climbed(smaller) if taken >= _LONG_WALK else smaller)
            if not any(move):
                return move
        return self._tail_reduced(move)

    def _tail_reduced(self, move: Vector) -> Vector:
        """Moving the tail up can only shrink the lead, so a reduced lead stays reduced."""
        tail, taken = negated(move), 0
        while (smaller := self._step(tail)) is not None:
            taken += 1
            tail = self._climbed(smaller) if taken >= _LONG_WALK else smaller
        return negated(tail)

    def _climbed(self, v: Vector) -> Vector:
        """v after steps until no move fits, for a long v on which each short move only makes room for another.

        The moves take turns, so that a few cannot hold up the rest. The steps since an anchor can be repeated while
        each coordinate that they lower stays non-negative at its lowest, and all those rounds are taken at once.
        The anchor moves on after 1, 2, 4, ... steps (Brent's search for a cycle).
        """
        anchor, lowest, taken, window = v, v, 0, 1
        while (smaller := self._step(v, self.last + 1)) is not None:
            v, lowest, taken = smaller, tuple(map(min, lowest, smaller)), taken + 1
            drop = minus(anchor, v)
            rounds = min((lowest[j] // drop[j] for j in self.constrained if drop[j] > 0), default=0)
            if rounds > window:
                v, window = minus(v, scaled(rounds, drop)), 1
            elif taken < window:
                continue
            else:
                window *= 2
            anchor, lowest, taken = v, v, 0
        return v

    def _insert(self, move: Vector) -> None:
        lead = self._lead(move)
        self.budget.spend(1 + self.index.alive.bit_count() // 16)
        checkpoint("Groebner basis", len(self.moves))
        superseded = self.index.multiples(lead)
        for k in self.index.nearest(lead):
            if not superseded >> k & 1 and self._is_critical(move, self.moves[k]):
                difference = self._oriented(minus(move, self.moves[k]))
                if difference not in self.seen:
                    self.seen.add(difference)
                    self._push(difference)
        for k in members(superseded):
            self._push(self._oriented(minus(move, self.moves[k])))
        self.index.remove(superseded)
        self.index.add(lead)
        self.moves.append(move)

    def _is_critical(self, u: Vector, v: Vector) -> bool:
        """Moves with disjoint leads commute; tails that share a bounded coordinate meet in a smaller fibre."""
        return any(u[j] > 0 and v[j] > 0 for j in self.constrained) and not any(
            u[j] < 0 and v[j] < 0 for j in self.bounded
        )
