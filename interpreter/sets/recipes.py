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

    It is *testable* if a circuit can tell whether a point is in it. It is *described* if it is so but for images, whose
    points a circuit may give as its values. It *needs a circuit* if some part has no cells but its listed points.
    """

    def __init__(
        self, operation: str, payload: Any, dimension: int, operands: Sequence[Recipe] = (), has_cells: bool = False
    ) -> None:
        self.operation, self.payload, self.dimension, self.operands = operation, payload, dimension, operands
        self.source: LatticeSet | None = None
        self.box: Box | None = None
        self.answers: Answers | None = None
        self.is_condition = operation in _CONDITIONS or (operation == "image" and is_signed_permutation(payload))
        self.is_testable: bool = self.is_condition or _has_few_cells(operation, payload, dimension)
        self.is_described: bool = self.is_testable or operation == "image"
        self.needs_circuit: bool = operation == "where" and not has_cells
        self.width: int = dimension  # the most coordinates of any part
        self.floors: int = len(payload[1]) if operation == "preimage" else 0
        self.size: int = 1
        self.equations: int = len(payload.equations) if operation == "polyhedron" else 0
        for part in operands:
            self.is_testable &= part.is_testable
            self.is_described &= part.is_described
            self.needs_circuit |= part.needs_circuit
            self.width = max(self.width, part.width)
            self.floors += part.floors
            self.size += part.size
            self.equations += part.equations if operation in ("intersection", "product", "image") else 0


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
