"""One large count on an executor: its cones travel as plain inequalities, and come back as residues."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from math import prod

from ..control import checkpoint, settings
from ..kernel.cones import todd
from ..kernel.cones.signed_cones import SignedCone, split
from ..kernel.cones.tangent_cones import tangent_cones
from ..kernel.linear_programs.bases import vertex_bases
from ..kernel.native import compiled
from ..linear import Matrix, Vector, tightened

Batch = tuple[list[SignedCone], list[int], Vector]
"""Cones, primes and a direction."""

_BATCHES = 64
_CONES_A_ROUND = 200_000  # bounds what the client holds and sends at once


def count_by_batches(dimension: int, inequalities: Matrix, bits: int, by_rays: bool) -> int:
    """The count, known to be below 2^bits, of a polytope of full dimension, by the executor of the settings.

    The cones at its vertices are triangulated on the side of their rays or of their normals.
    """
    executor = settings().executor
    assert executor is not None

    def attempt(primes: list[int], direction: Vector) -> tuple[int, int] | None:
        total = done = 0
        for cones in _rounds((tangent_cones if by_rays else _normal_cones)(dimension, inequalities)):
            checkpoint("cones", done)
            batches = [(cones[first::_BATCHES], primes, direction) for first in range(min(_BATCHES, len(cones)))]
            for result in executor.map(sum_batch, batches):
                if result is None:
                    return None
                total, done = total + result[0], done + result[1]
        return total % prod(primes), done

    return todd.exact_sum(dimension, bits, attempt)


def sum_batch(batch: Batch) -> tuple[int, int] | None:
    """A worker's task, on one thread: see `todd.cone_sum`."""
    result: tuple[int, int] | None = (compiled("counting") or todd).cone_sum(*batch, 1)
    return result


def _normal_cones(dimension: int, inequalities: Matrix) -> Iterator[SignedCone]:
    rows = [tightened(row) for row in inequalities]
    for basis in vertex_bases(dimension, rows):
        yield 1, tuple(rows[index] for index in basis)


def _rounds(source: Iterator[SignedCone]) -> Iterator[list[SignedCone]]:
    """The cones, many at a time. Where they are too few to go round, as for a simplex, they are split first."""
    while cones := list(islice(source, _CONES_A_ROUND)):
        while len(cones) < _BATCHES:
            finer = [child for cone in cones for child in split(cone) or [cone]]
            if finer == cones:
                break
            cones = finer
        yield cones
