"""Faces as the sets of rays that they hold: the plain twin of incidence.hpp. A set is the bits of an integer."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from ...control import checkpoint
from ...linear import Matrix, Rows, dot, matrix_product, primitive, transposed


class Face(NamedTuple):
    """A face of a pointed cone. Each of its facets is named by a facet of the whole cone that cuts it out."""

    rank: int
    rays: int
    facets: Mapping[int, int]

    def is_simplicial(self) -> bool:
        """Whether its rays are independent."""
        return self.rays.bit_count() == self.rank

    def facet(self, label: int) -> Face:
        """One of its facets. The facets of that are its largest intersections with the others."""
        checkpoint()
        rays = self.facets[label]
        ridges = {other: rays & members for other, members in self.facets.items() if other != label}
        return Face(self.rank - 1, rays, _maximal(ridges))

    def pyramids(self) -> tuple[int, list[int]]:
        """The first ray that lies on the most facets, and the facets opposite it. Their pyramids tile the face."""
        apex = max(members_of(self.rays), key=lambda ray: sum(members >> ray & 1 for members in self.facets.values()))
        return apex, [label for label, members in self.facets.items() if not members >> apex & 1]


def members_of(bits: int) -> list[int]:
    """The members of a set, increasing."""
    return [index for index in range(bits.bit_length()) if bits >> index & 1]


def whole_cone(rays: Rows, facets: Rows) -> Face:
    """A pointed cone of full dimension, from all its extreme rays and all its facets."""
    return Face(len(rays[0]), (1 << len(rays)) - 1, _zero_sets(facets, rays))


def extreme_rows(rows: Rows, others: Rows, rank: int) -> list[int]:
    """The increasing positions of the facets among valid inequalities, given vectors that generate a cone of a rank.

    Of equivalent rows the first is taken. By duality it also finds the extreme rays among generators.
    """
    sets = _zero_sets(rows, others).items()
    return list(_maximal({index: zeros for index, zeros in sets if rank - 1 <= zeros.bit_count() < len(others)}))


def primitive_values(rows: Rows, others: Rows) -> Matrix:
    """For each row, its values on one or more others, divided by their common factor."""
    return tuple(map(primitive, matrix_product(rows, transposed(others, len(others[0])))))


def _zero_sets(rows: Rows, others: Rows) -> dict[int, int]:
    return {i: sum(1 << j for j, other in enumerate(others) if not dot(row, other)) for i, row in enumerate(rows)}


def _maximal(sets: Mapping[int, int]) -> dict[int, int]:
    kept: dict[int, int] = {}
    for label in sorted(sets, key=lambda label: -sets[label].bit_count()):
        checkpoint()
        if all(sets[label] & ~larger for larger in kept.values()):
            kept[label] = sets[label]
    return dict(sorted(kept.items()))
