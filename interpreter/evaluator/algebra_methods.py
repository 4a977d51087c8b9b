"""The methods for Hilbert bases, semigroups and test sets."""

from __future__ import annotations

from ..sets.hilbert import hilbert_basis
from ..sets.semigroups import minimal_generators
from .methods import Method

METHODS: dict[str, Method] = {
    "hilbert_basis": lambda node: hilbert_basis(*node.payload),
    "minimal_generators": lambda node, source: minimal_generators(source),
}
