"""Ehrhart series.

The answer is the exact value at 1/7. LattE is only timed: it writes up to 50 MB of fractions that it does not add.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from fractions import Fraction
from math import prod

from lps.polyhedra.polyhedron import Polyhedron
from lps.polyhedra.vertices import generators

from .. import polytopes, rivals
from ..model import Instance

_AT = Fraction(1, 7)


def _normaliz_answer(output: str) -> str:
    above = rivals.first_match(r"Ehrhart series:\n(.*)")(output).split()
    below = re.findall(r"(\d+): *(\d+)", rivals.first_match(r"denominator with \d+ factors:\n(.*)")(output))
    numerator = sum(int(entry) * _AT**degree for degree, entry in enumerate(above))
    return str(numerator / prod((1 - _AT ** int(step)) ** int(power) for step, power in below))


def _instance(name: str, shape: str, polytope: Polyhedron, timeout: float, with_latte: bool = True) -> Instance:
    peers = [rivals.normaliz(rivals.normaliz_text(polytope), ["--EhrhartSeries"], _normaliz_answer)]
    if with_latte:
        peers.insert(0, rivals.latte(rivals.latte_text(polytope), ["--ehrhart-series"], None))
    return Instance(name, f"evaluate(ehrhart_series({shape}), {_AT})", peers, timeout=timeout)


def _squares(name: str, order: int, diagonals: bool, timeout: float, with_latte: bool = True) -> Instance:
    each = f"for i in 1..{order}"
    sums = [f"all(sum({entry} for j in 1..{order}) == 1 {each})" for entry in ("x[i, j]", "x[j, i]")]
    sums += [f"sum({entry} {each}) == 1" for entry in ("x[i, i]", f"x[i, {order + 1} - i]") if diagonals]
    shape = f"{{ x in N^({order}, {order}) : {', '.join(sums)} }}"
    return _instance(name, shape, polytopes.magic_squares(order, 1, diagonals), timeout, with_latte)


def _hull(name: str, polytope: Polyhedron) -> Instance:
    return _instance(name, f"hull({[vertex[1:] for vertex in generators(polytope).vertices]})", polytope, 5)


def instances() -> Iterator[Instance]:
    yield _squares("4 by 4 magic squares", 4, True, 10)
    yield _squares("Birkhoff polytope B4", 4, False, 10)
    yield _squares("Birkhoff polytope B5", 5, False, 60, with_latte=False)
    yield _hull("cyclic polytope, 8 points in Z^4", polytopes.cyclic_polytope(4, 8))
    yield _hull("simplex in Z^4, 3 digits", polytopes.random_hull(4, 5, 3))
