"""Exact eliminations: the steps of a projection that leave one piece with the same image and smaller fibres."""

from __future__ import annotations

from ..kernel.cells.elimination import eliminated as eliminated
from ..kernel.cells.elimination import fibre_lattice as fibre_lattice
from ..kernel.cells.elimination import slopes as slopes
from ..linear import Matrix, rank


def is_injective(mapping: Matrix, variables: int) -> bool:
    """Whether an affine map is one to one."""
    return not variables or (variables <= len(mapping) and rank([row[1:] for row in mapping]) == variables)
