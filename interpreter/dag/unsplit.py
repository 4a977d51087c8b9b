"""Polyhedra whose many facets are the cases of one short condition, as for a bound on a sum of absolute values.

Such a node keeps its shape and its cells. Diagrams and searches do better with the condition, so it is noted here.
"""

from __future__ import annotations

from weakref import WeakKeyDictionary

from .node import Node

WHOLE_FORMS: WeakKeyDictionary[Node, Node] = WeakKeyDictionary()
"""For a polyhedron, a `where` node with the same points."""
