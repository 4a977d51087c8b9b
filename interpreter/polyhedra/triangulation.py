"""Cutting a cone into simplicial ones."""

from __future__ import annotations

from ..kernel.linear_programs.bases import vertex_bases
from ..linear import Rows


def triangulate(rays: Rows) -> list[tuple[int, ...]]:
    """A regular triangulation of a pointed cone of any dimension, as sorted sets of indices of its generators.

    It is the normal fan of {y : ray_i·y >= -ε^i}. A generator that is not extreme may or may not be used.
    """
    dimension = len(rays[0]) if rays else 0
    return sorted(vertex_bases(dimension, [(0, *ray) for ray in rays]))
