"""The methods that make polyhedra from polyhedra. A payload holds the arguments of the function."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...dag.node import Node
from ...polyhedra.geometry import face_lists, fibres, images, mixed_volume
from . import Method

if TYPE_CHECKING:
    from ...formulas.kind import Kind


def _volume(node: Node) -> Kind:
    from ...formulas.piecewise import Piecewise
    from ...formulas.volumes import moving_volume

    return Piecewise(moving_volume(*node.payload))


def _on_all_integers(node: Node, ehrhart: Kind) -> Kind:
    from ...formulas.piecewise import Piecewise
    from ...formulas.reciprocity import continued

    return Piecewise(continued(ehrhart.plain()))


METHODS: dict[str, Method] = {"constructions_volume": _volume, "constructions_on_all_integers": _on_all_integers}

QUERIES: dict[str, Method] = {
    "constructions_sum": lambda node: images.minkowski_sum(node.payload),
    "constructions_transform": lambda node: images.transform(*node.payload),
    "constructions_fibre_interiors": lambda node: fibres.fibre_interiors(*node.payload),
    "constructions_fibre_coordinates": lambda node: fibres.in_fibre_coordinates(*node.payload),
    "constructions_faces": lambda node: face_lists.faces(*node.payload),
    "constructions_triangulation": lambda node: face_lists.triangulation(node.payload),
    "constructions_mixed_volume": lambda node: mixed_volume.mixed_volume(node.payload),
}
