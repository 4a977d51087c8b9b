"""The lazy values of the two sets that a group makes: the least points of orbits, and one orbit."""

from __future__ import annotations

from functools import cached_property

from ..dag.asking import ask, value_of
from ..dag.node import Node
from ..errors import InputError, UnsupportedError
from ..linear import Vector
from ..sets.lattice_set import LatticeSet
from ..sets.leaves import Points
from ..symmetry.images import Images, orbit
from .lazy_sets import Planned, StandIn
from .questions import SetQuestion
from .table import answer


class Orbits(Planned):
    """Its cells are those of a list or of a region. A set with parameters is checked for invariance only then."""

    def _find(self) -> LatticeSet:
        if self._node.payload[1]:
            try:
                ask("symmetry_invariance", self._node)
            except InputError as error:  # another method may need it for fewer values of the parameters
                raise UnsupportedError(error.cause, error.remedy) from None
        found: LatticeSet = answer(SetQuestion("listed", self._node, None, [self]))
        return found

    def _holds(self, point: Vector) -> bool:
        group, parameters = self._node.payload
        own = point[parameters:]
        return value_of(self._node.children[0]).contains(point) and Images(group).least(own) == own


class Orbit(StandIn):
    """Its size is the order of the group over that of a stabiliser, so only its cells need a list."""

    def __init__(self, node: Node) -> None:
        super().__init__(node)
        self._group, self._point = node.payload

    @cached_property
    def _images(self) -> Images:
        return Images(self._group)

    def _find(self) -> LatticeSet:
        return Points(self.dimension, sorted(orbit(self._group, self._point)))

    def count(self) -> int:
        return self._images.number(self._point)

    def is_empty(self) -> bool:
        return False

    def is_finite(self) -> bool:
        return True

    def _holds(self, point: Vector) -> bool:
        return self._images.least(point) == self._images.least(self._point)
