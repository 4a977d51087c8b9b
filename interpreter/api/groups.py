"""Groups, as Python objects."""

from __future__ import annotations

from ..dag.asking import ask
from .handle import Handle
from .sets import Set


class Group(Handle):
    """A finite group that acts on points. It prints as its generators, and `==` compares its elements."""

    def order(self) -> int:
        """The number of elements."""
        return int(self._session.call("order", self))

    def orbit(self, point: object) -> Set:
        """The images of a point."""
        result: Set = self._session.call("orbit", point, self)
        return result

    def orbits(self, points: object) -> Set:
        """The lexicographically least point of each orbit in an invariant set."""
        result: Set = self._session.call("orbits", points, self)
        return result

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Group):
            return NotImplemented
        return bool(self._session._apply(lambda *both: ask("symmetry_equal", payload=both), self, other))

    def __hash__(self) -> int:
        return hash(self.order())
