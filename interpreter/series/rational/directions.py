"""Linear forms that are positive on a cone, or orthogonal to none of some vectors."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from itertools import count
from random import Random

from ...control import checkpoint
from ...errors import InternalError
from ...linear import Vector, dot, plus, primitive, scaled, unit
from ...polyhedra.vertices import cone_generators


def positive_form(dimension: int, rays: Collection[Vector]) -> Vector | None:
    """A form that is positive on every ray; None if one of them is zero or their cone holds a line."""
    for guess in ((1,) * dimension, (-1,) * dimension):
        if all(dot(guess, ray) > 0 for ray in rays):
            return guess
    dual_rays, _ = cone_generators(dimension, list(rays))
    form = primitive([sum(ray[axis] for ray in dual_rays) for axis in range(dimension)])
    return form if all(dot(form, ray) > 0 for ray in rays) else None


def candidate_forms(dimension: int) -> Iterator[Vector]:
    """An endless fixed sequence of forms: simple ones first, for the sake of small numbers, then ever larger ones."""
    yield (1,) * dimension
    yield from (unit(dimension, axis) for axis in range(min(dimension, 4)))
    chance = Random(0)
    for bits in count(2):
        checkpoint()
        yield tuple(chance.getrandbits(bits) for _ in range(dimension))


def generic_form(dimension: int, steps: Collection[Vector], rays: Collection[Vector] = ()) -> Vector:
    """A form that vanishes on none of the non-zero steps and is positive on the rays, which span a pointed cone."""
    inward = positive_form(dimension, rays)
    if inward is None:
        raise InternalError("a series was given no side of expansion")

    def pulled_inside(form: Vector) -> Vector:
        pull = max((-dot(form, ray) // dot(inward, ray) + 1 for ray in rays), default=0)
        return primitive(plus(form, scaled(max(pull, 0), inward)))

    return next(form for form in map(pulled_inside, candidate_forms(dimension)) if all(dot(form, b) for b in steps))
