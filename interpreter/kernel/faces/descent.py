"""Sums over a triangulation that is never written down: the plain twin of descent.hpp.

A face is tiled by the pyramids from one of its rays over the opposite facets. Many paths lead down to the same face,
and its sum is computed once (Lasserre; Bruns and Ichim). A face is measured in its shadow on some free coordinates.
Its facet a·x = 0 loses the first of them, x_j, that a uses, and the pyramid from v has height a·v / |a_j|.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from ...linear import Rows, Vector, dot, minus, primitive, scaled, to_flint
from .incidence import Face, members_of, whole_cone


def simplex_sums(
    rays: Rows, facets: Rows, weights: Sequence[int], places: Rows, exponents: Rows, most: int, jobs: int
) -> list[int] | None:
    """Coefficients of Σ |det| · Π weight / (1 - place·c), over the simplicial cones and the rays of each.

    The cone is pointed and of full dimension. There is one coefficient for each of the `exponents` of c, or None if
    more than `most` monomials divide those. The twin has no threads.
    """
    monomials = _divisors(map(tuple, exponents), most)
    if len(monomials) > most:
        return None
    known: dict[int, dict[Vector, int]] = {}

    def raised(series: dict[Vector, int], ray: int) -> dict[Vector, int]:
        result: dict[Vector, int] = {}
        for monomial, lower in monomials.items():
            result[monomial] = weights[ray] * series[monomial] + sum(places[ray][i] * result[m] for i, m in lower)
        return result

    def of_simplex(face: Face, free: list[int]) -> dict[Vector, int]:
        corners = members_of(face.rays)
        index = abs(int(to_flint([[rays[ray][j] for j in free] for ray in corners], len(free)).det()))
        series = {monomial: 0 if any(monomial) else index for monomial in monomials}
        for ray in corners:
            series = raised(series, ray)
        return series

    def of_face(face: Face, free: list[int], forms: Mapping[int, Sequence[int]]) -> dict[Vector, int]:
        if face.is_simplicial():
            return of_simplex(face, free)
        apex, bases = face.pyramids()
        total = dict.fromkeys(monomials, 0)
        for label in bases:
            form = forms[label]
            lost = next(j for j in free if form[j])
            if (members := face.facets[label]) not in known:
                base = face.facet(label)
                on_base = {other: _without(forms[other], form, lost) for other in base.facets}
                known[members] = of_face(base, [j for j in free if j != lost], on_base)
            height = abs(dot(form, rays[apex]))
            for monomial, value in known[members].items():
                total[monomial] += value * height // abs(form[lost])
        return raised(total, apex)

    series = of_face(whole_cone(rays, facets), list(range(len(rays[0]))), dict(enumerate(facets)))
    return [series[tuple(monomial)] for monomial in exponents]


def _without(other: Sequence[int], form: Sequence[int], column: int) -> Vector:
    """A multiple of `other` on the hyperplane of a form, written without one coordinate."""
    return primitive(minus(scaled(form[column], other), scaled(other[column], form)))


def _divisors(exponents: Iterable[Vector], most: int) -> dict[Vector, list[tuple[int, Vector]]]:
    """The monomials that divide any of some, increasing, each with its variables and what is left without one."""
    found: dict[Vector, list[tuple[int, Vector]]] = {}
    pending = list(exponents)
    while pending and len(found) <= most:
        if (monomial := pending.pop()) not in found:
            lower = [(i, (*monomial[:i], power - 1, *monomial[i + 1 :])) for i, power in enumerate(monomial) if power]
            found[monomial] = lower
            pending += [divisor for _, divisor in lower]
    return dict(sorted(found.items()))
