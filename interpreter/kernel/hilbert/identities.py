"""The Graver basis of one equation with small coefficients: the plain twin of identities_module.cpp.

Its vectors are the *primitive partition identities*, such as 5 + 5 = 4 + 3 + 3: no part of one side has the sum of a
part of the other. Each is built in one order (Lambert, 1987). Both sides go from their greatest terms down, and the
next term joins the side that is behind. The signed sums of the subsets so far are kept as bits, and none may be 0.
"""

from __future__ import annotations

from ...control import MICROSECOND, charge
from ...linear import Matrix, Vector, negated
from ..native import twin_of


@twin_of("identities")
def primitive_identities(row: Vector, most: int) -> Matrix | None:
    """The minimal solutions of row·z = 0 with both signs, sorted; None if they are more than `most`. No entry is 0."""
    order = sorted(range(len(row)), key=lambda j: -abs(row[j]))
    zero = 2 * max(map(abs, row)) ** 2  # the bit of the sum 0
    found: list[Vector] = []
    pending = [
        (k, k + 1, abs(row[j]), 1 << zero + abs(row[j]), _with(row, (0,) * len(row), j, 1)) for k, j in enumerate(order)
    ]
    while pending:
        left, right, total, sums, vector = pending.pop()  # each side goes on from a position in the order
        charge(3 * MICROSECOND)
        sign = -1 if total > 0 else 1
        for k in range(right if total > 0 else left, len(row)):
            term = sign * abs(row[order[k]])
            if total + term == 0:
                found += [solution := _with(row, vector, order[k], sign), negated(solution)]
            elif not sums >> zero - term & 1:
                more = sums | (sums << term if term > 0 else sums >> -term) | 1 << zero + term
                starts = (left, k) if total > 0 else (k, right)
                pending.append((*starts, total + term, more, _with(row, vector, order[k], sign)))
        if len(found) > most:
            return None
    return tuple(sorted(found))


def _with(row: Vector, vector: Vector, column: int, side: int) -> Vector:
    return (*vector[:column], vector[column] + (side if row[column] > 0 else -side), *vector[column + 1 :])
