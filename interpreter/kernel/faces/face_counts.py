"""The numbers of faces of a pointed cone: the plain twin of face_counts.hpp."""

from __future__ import annotations

from ...linear import Rows
from .incidence import whole_cone


def face_counts(rays: Rows, facets: Rows, jobs: int) -> list[int]:
    """For each rank from 0 on, the number of faces of a pointed cone of full dimension. The twin has no threads."""
    level, counts = [whole_cone(rays, facets)], []
    while level:
        counts.append(len(level))
        below = {members: (face, label) for face in level for label, members in face.facets.items()}
        level = [face.facet(label) for face, label in below.values()]
    return counts[::-1]
