"""The order in which the letters of a column are read."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from ...control import checkpoint


def row_order(rows: int, ties: Sequence[Collection[int]]) -> list[int]:
    """An order that leaves few conditions half read. `ties` has the rows that each condition reads.

    The written order stays, unless a greedy one promises at most half as many states.
    """
    ties = [set(tie) for tie in {frozenset(tie) for tie in ties} if len(tie) > 1]

    def half_read(read: set[int]) -> int:
        return sum([not read.isdisjoint(tie) and not read.issuperset(tie) for tie in ties])

    def cost(order: list[int]) -> int:
        return sum([1 << half_read(set(order[:end])) for end in range(rows)])

    written, greedy = list(range(rows)), list[int]()
    if cost(written) <= 4 * rows:
        return written
    while len(greedy) < rows:
        checkpoint()
        greedy.append(min([row for row in written if row not in greedy], key=lambda row: half_read({*greedy, row})))
    return greedy if 2 * cost(greedy) <= cost(written) else written
