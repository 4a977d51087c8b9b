"""The methods that make polyhedra from polyhedra. A payload holds the arguments of the function."""

from __future__ import annotations

from ...polyhedra.geometry import face_lists, images, mixed_volume
from . import Method

METHODS: dict[str, Method] = {}

QUERIES: dict[str, Method] = {
    "constructions_sum": lambda node: images.minkowski_sum(node.payload),
    "constructions_transform": lambda node: images.transform(*node.payload),
    "constructions_faces": lambda node: face_lists.faces(*node.payload),
    "constructions_triangulation": lambda node: face_lists.triangulation(node.payload),
    "constructions_mixed_volume": lambda node: mixed_volume.mixed_volume(node.payload),
}
