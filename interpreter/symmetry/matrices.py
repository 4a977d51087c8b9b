"""A group of affine maps as a group of permutations of some affine forms, or the proof that it is infinite."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from random import Random
from typing import Any, NamedTuple

from flint import fmpz_mat

from ..control import charge, forgettable
from ..errors import InputError, LimitError
from ..limits import MAX_GROUP_POINTS
from ..linear import Matrix, Vector, from_flint, over_denominator, rank, reducing_transform, to_flint, unit
from .groups import Group

_SAMPLES = 24  # elements, which are enough to tell short forms from long ones
_MORE_SAMPLES = 200  # each time that the forms have doubled
_FEW_FORMS = 500


class Action(NamedTuple):
    """A generator g has the permutation p with forms[k]∘g = forms[p[k]]. The forms span all affine forms."""

    forms: list[Vector]
    permutations: list[Vector]
    basis: list[int]  # the places of independent forms
    undone: Any  # the inverse of their matrix, which is rational

    def as_map(self, permutation: Sequence[int]) -> Matrix:
        """The affine map of any element."""
        images = to_flint([self.forms[permutation[place]] for place in self.basis], len(self.basis))
        return from_flint(over_denominator(self.undone * images)[0])[1:]


@forgettable
@lru_cache(maxsize=8)
def action_on_forms(group: Group) -> Action:
    """The orbits of forms that are short in a metric which the group nearly keeps, since those have few images."""
    size = (group.dimension or 0) + 1
    matrices = [to_flint([unit(size, 0), *mapping], size) for mapping in group.affine_generators()]
    sampler = _Sampler(matrices)
    samples = [from_flint(sampler.checked()) for _ in range(_SAMPLES)]
    short = reducing_transform([[entry for sample in samples for entry in sample[row]] for row in range(size)])
    forms, basis, images = list[Vector](), list[int](), [list[int]() for _ in matrices]
    for form in short:
        if len(basis) < size and rank([*[forms[place] for place in basis], form]) > len(basis):
            _add_orbit(form, matrices, sampler, forms, images)
            basis = independent(forms, size)
    return Action(forms, list(map(tuple, images)), basis, to_flint([forms[place] for place in basis], size).inv())


def independent(rows: Sequence[Vector], width: int) -> list[int]:
    """The places of the rows that are not in the span of the earlier ones."""
    echelon, _, found = to_flint(rows, width).transpose().rref()
    return [next(place for place, entry in enumerate(row) if entry) for row in from_flint(echelon)[:found]]


def _add_orbit(
    first: Vector, matrices: Sequence[fmpz_mat], sampler: _Sampler, forms: list[Vector], images: list[list[int]]
) -> None:
    places, checked = {first: len(forms)}, _FEW_FORMS
    forms.append(first)
    while (done := len(images[0])) < len(forms):
        fresh = to_flint(forms[done:], len(first))
        for matrix, own in zip(matrices, images, strict=True):
            charge(500 * len(first) * fresh.nrows())
            for form in from_flint(fresh * matrix):
                own.append(places.setdefault(form, len(forms)))
                if own[-1] == len(forms):
                    forms.append(form)
        if len(places) > checked:
            checked *= 2
            for _ in range(_MORE_SAMPLES):
                sampler.checked()
        if len(forms) > MAX_GROUP_POINTS:
            raise LimitError(f"this group is not finite, or moves more vectors than the limit of {MAX_GROUP_POINTS}")


class _Sampler:
    """Walks through the group, and raises at a proof that it is infinite.

    That is an element of infinite order, or two elements that are congruent modulo 3, which by Minkowski's theorem no
    finite group has.
    """

    def __init__(self, generators: Sequence[fmpz_mat]) -> None:
        self._chance, self._pool = Random(0), [*generators] * (1 + 6 // len(generators))
        self._seen: dict[Vector, fmpz_mat] = {}
        for generator in generators:
            self._check(generator, "a generator")

    def checked(self) -> fmpz_mat:
        """A further element."""
        pool = self._pool
        for _ in range(len(pool) // 2):
            first, second = self._chance.sample(range(len(pool)), 2)
            pool[first] *= pool[second]
        self._check(pool[first], "a product of its generators")
        return pool[first]

    def _check(self, element: fmpz_mat, what: str) -> None:
        charge(20 * element.nrows() ** 3 + 50_000)
        residues, (_, factors) = tuple([int(entry) % 3 for entry in element.entries()]), element.minpoly().factor()
        has_finite_order = all(times == 1 and factor.is_cyclotomic() for factor, times in factors)
        if not has_finite_order or self._seen.setdefault(residues, element) != element:
            raise InputError(f"this group is not finite: no power of {what} is the identity")
