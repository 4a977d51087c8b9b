"""Integrals of polynomials, beside the better of the two methods of LattE's `integrate`."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random

from lps.linear import identity_map, negated
from lps.polyhedra.polyhedron import Polyhedron

from .. import polytopes, rivals
from ..model import Instance, Rival


def _monomials(dimension: int, degree: int, count: int) -> list[tuple[int, list[int]]]:
    chance = Random(f"{dimension} {degree} {count}")
    exponents: set[tuple[int, ...]] = set()
    while len(exponents) < count:
        exponents.add(tuple(map(chance.choices(range(dimension), k=degree).count, range(dimension))))
    return [(chance.randint(1, 99), list(exponent)) for exponent in sorted(exponents)]


def _instance(name: str, polytope: Polyhedron, degree: int, count: int) -> Instance:
    monomials, text = _monomials(polytope.dimension, degree, count), rivals.latte_text(polytope)
    start = ["integrate", "--valuation=integrate", "--monomials=polynomial"]
    modes = {mode: [*start, f"--{mode}", "problem"] for mode in ("triangulate", "cone-decompose")}
    files = {"problem": text, "polynomial": str([list(monomial) for monomial in monomials]).replace(" ", "") + "\n"}
    peer = Rival("LattE", modes, files, ("stdout",), rivals.first_match(r"Answer: (\S+)"))
    body = " + ".join(
        " * ".join([str(factor), *(f"x[{axis}]^{power}" for axis, power in enumerate(powers, 1) if power)])
        for factor, powers in monomials
    )
    title = f"{name}, {count} monomial{'s' * (count > 1)} of degree {degree}"
    return Instance(title, f'integral({body} for x in read("p.latte"))', [peer], timeout=10, files={"p.latte": text})


def instances() -> Iterator[Instance]:
    cube = Polyhedron(8, tuple(row for form in identity_map(8) for row in (form, (2, *negated(form[1:])))))
    yield _instance("simplex in Z^5", polytopes.random_hull(5, 6, 1), 30, 1)
    yield _instance("simplex in Z^10", polytopes.random_hull(10, 11, 1), 10, 20)
    yield _instance("12 points in Z^3", polytopes.random_hull(3, 12, 2), 40, 10)
    yield _instance("10 points in Z^5", polytopes.random_hull(5, 10, 1), 10, 10)
    yield _instance("cyclic polytope, 8 points in Z^4", polytopes.cyclic_polytope(4, 8), 20, 5)
    yield _instance("cube in Z^8", cube, 10, 5)
    yield _instance("cross-polytope in Z^5", polytopes.cross_polytope(5, 3), 12, 20)
    yield _instance("rational simplex in Z^6", polytopes.knapsack_simplex(6, 2), 20, 5)
