"""How a set was put together, before anything was split into cells. Diagrams and searches start from this."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ..linear import Matrix

if TYPE_CHECKING:
    from ..diagrams.answers import Answers
    from .enclosures import Box
    from .lattice_set import LatticeSet

_CONDITIONS = (
    "polyhedron",
    "points",
    "where",
    "union",
    "intersection",
    "difference",
    "complement",
    "product",
    "preimage",
)
_SMALL_GENERATOR = 1000


class Recipe:
    """An operation of the DAG with its payload, on other recipes. `source` is the set, where there is one.

    It is *testable* if a circuit can tell whether a point is in it, and *generable* if a circuit can at least give its
    points as values. It *needs a circuit* if some part has no cells but its listed points.
    """

    def __init__(self, operation: str, payload: Any, dimension: int, operands: Sequence[Recipe] = ()) -> None:
        self.operation, self.payload, self.dimension, self.operands = operation, payload, dimension, operands
        self.source: LatticeSet | None = None
        self.box: Box | None = None
        self.answers: Answers | None = None
        self.needs_circuit: bool = operation == "where" or any(part.needs_circuit for part in operands)
        self.width: int = max([dimension, *[part.width for part in operands]])  # the most coordinates of any part
        self.floors: int = sum(part.floors for part in operands) + (len(payload[1]) if operation == "preimage" else 0)
        self.size: int = 1 + sum(part.size for part in operands)
        self.is_condition = operation in _CONDITIONS or (operation == "image" and is_signed_permutation(payload))
        untested = [part for part in operands if not part.is_testable]
        self.is_testable: bool = (self.is_condition and not untested) or _has_few_cells(operation, payload, dimension)
        self.is_generable: bool = self.is_testable or (
            all(part.is_generable for part in untested)
            and (
                operation in ("image", "product")
                or (operation == "intersection" and len(untested) == 1)
                or (operation == "difference" and operands[1].is_testable)
            )
        )


def _has_few_cells(operation: str, payload: Any, dimension: int) -> bool:
    if operation == "semigroup" and dimension == 1:
        return all(abs(generator) <= _SMALL_GENERATOR for (generator,) in payload)
    return operation == "lattice"


def is_signed_permutation(mapping: Matrix) -> bool:
    """Whether an affine map only shifts, exchanges and reflects the coordinates."""
    if not mapping or len(mapping[0]) != len(mapping) + 1:
        return False
    linear = [row[1:] for row in mapping]
    return all(sum(map(abs, line)) == 1 for line in (*linear, *zip(*linear, strict=True)))
