"""The short rational function of a polyhedron's lattice points (Barvinok; Theorem 3.1 of Barvinok and Woods)."""

from __future__ import annotations

from collections.abc import Iterable

from ..kernel.cones import signed_cones
from ..kernel.cones.signed_cones import UnimodularCone
from ..kernel.native import compiled
from ..linear import Rows


def unimodular_cones(dimension: int, inequalities: Rows) -> Iterable[UnimodularCone]:
    """Triples (sign, apex, generators) whose terms sign · x^apex / Π(1 - x^g) add up to the rational function.

    The polyhedron contains no line. It may be unbounded, flat or empty; each cone has `dimension` generators.
    """
    cones: Iterable[UnimodularCone] = (compiled("cones") or signed_cones).unimodular_cones(dimension, inequalities)
    return cones
