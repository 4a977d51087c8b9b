"""A group of permutations as symmetric factors under a smaller group, which is taken apart in the same way."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property, lru_cache
from math import factorial, prod

from ..control import MILLISECOND, charge, forgettable
from ..errors import InputError, LimitError
from ..limits import MAX_GROUP_ENTRIES
from ..linear import Vector
from .factors import Factor, Factors, symmetric_factors
from .groups import Group, joined
from .matrices import action_on_forms
from .permutations import elements

_SMALL = 2000  # elements, which are listed sooner than SymPy is loaded


class Structure:
    """Each element is, in one way, an element of `top` times one of the `factors`. Without factors there is no top.

    The top is the subgroup that takes each letter of a factor to the same letter of some factor.
    """

    def __init__(self, generators: Iterable[Vector], degree: int) -> None:
        self.degree = degree
        self.generators = [element for element in dict.fromkeys(generators) if element != tuple(range(degree))]

    @cached_property
    def factors(self) -> Factors:
        """Symmetric groups whose product is a normal subgroup."""
        return symmetric_factors(self.generators)

    @cached_property
    def top(self) -> Structure:
        """A complement of the factors."""
        return Structure(map(self.factors.straightened, self.generators), self.degree)

    @cached_property
    def commuting(self) -> tuple[list[Factor], Structure]:
        """The factors with those of the tops, as far as they commute; and the group that is left above them all."""
        factors, rest = list[Factor](), self
        while rest.factors and all(own.commutes_with(other) for own in rest.factors for other in factors):
            factors, rest = [*factors, *rest.factors], rest.top
        return factors, rest

    @cached_property
    def order(self) -> int:
        """The number of elements. For a large group without factors it is found by Schreier and Sims's method."""
        if self.factors:
            return self.top.order * prod(factorial(factor.size) for factor in self.factors)
        if (listed := elements(self.generators, self.degree, _SMALL)) is not None:
            return len(listed)
        from sympy.combinatorics import Permutation, PermutationGroup

        charge(MILLISECOND * self.degree)
        return int(PermutationGroup([Permutation(list(element)) for element in self.generators]).order())

    @cached_property
    def elements(self) -> list[Vector]:
        """All elements, the identity first."""
        is_listable = self.order * self.degree <= MAX_GROUP_ENTRIES
        if not is_listable or (listed := elements(self.generators, self.degree, self.order)) is None:
            raise LimitError(
                f"this needs a list of {self.order} elements of a group on {self.degree} points, which has more "
                f"entries than the limit of {MAX_GROUP_ENTRIES}",
                "symmetric groups on coordinates, rows, columns or vertices are never listed",
            )
        return listed


@forgettable
@lru_cache(maxsize=8)
def structure_of(group: Group) -> Structure:
    """That of the group on the coordinates. With maps it permutes the forms of `action_on_forms`."""
    if group.maps:
        action = action_on_forms(group)
        return Structure(action.permutations, len(action.forms))
    return Structure(group.permutations, group.dimension or 0)


def order(group: Group) -> int:
    """The number of elements of a group."""
    return structure_of(group).order * prod(factorial(len(alphabet)) for alphabet in group.alphabets)


def are_equal(left: Group, right: Group) -> bool:
    """Whether two groups on the same coordinates have the same elements."""
    if left.alphabets != right.alphabets or len({left.dimension, right.dimension} - {None}) > 1:
        return False
    try:
        return order(left) == order(right) == order(joined([left, replace(right, columns=None)]))
    except InputError:  # together they are infinite
        return False
