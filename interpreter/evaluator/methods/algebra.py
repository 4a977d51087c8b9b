"""The methods for Hilbert bases, semigroups and test sets."""

from __future__ import annotations

from ...algebra.generators import minimal_generators
from ...algebra.graver import universal_test_set
from ...algebra.hilbert import hilbert_basis
from ...algebra.neighbors import neighbors
from ...algebra.representations import representable
from . import Method

METHODS: dict[str, Method] = {
    "hilbert_basis": lambda node: hilbert_basis(*node.payload),
    "minimal_generators": lambda node, source: minimal_generators(source),
    "representable": lambda node: representable(*node.payload),
    "universal_test_set": lambda node: universal_test_set(node.payload),
    "neighbors": lambda node: neighbors(node.payload),
}

QUERIES: dict[str, Method] = {}
