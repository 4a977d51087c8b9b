"""Ehrhart series.

The answer is the exact value at 1/7. LattE is only timed: it writes up to 50 MB of fractions that it does not add.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from fractions import Fraction
from math import prod

from lps.linear import Rows, unit
from lps.polyhedra.polyhedron import Polyhedron
from lps.polyhedra.vertices import generators

from .. import polytopes, rivals
from ..model import Instance
from .polyhedra import condorcet_file, hull_file, linear_orders, random_points

_AT = Fraction(1, 7)


def _normaliz_answer(output: str) -> str:
    above = rivals.first_match(r"(?:Ehrhart|Hilbert) series:\n(.*)")(output).split()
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


def _points(name: str, points: Rows) -> Instance:
    peer = rivals.normaliz(hull_file(points), ["--EhrhartSeries"], _normaliz_answer)
    return Instance(name, f"evaluate(ehrhart_series(hull({list(map(tuple, points))})), {_AT})", [peer], timeout=30)


def _condorcet() -> Instance:
    text = condorcet_file(4)
    script = f'evaluate(ehrhart_series(read("p.in", "normaliz-polytope")), {_AT})'
    peer = rivals.normaliz(text, ["--EhrhartSeries"], _normaliz_answer)
    return Instance("Condorcet winner of 4 candidates", script, [peer], timeout=60, files={"p.in": text})


def instances() -> Iterator[Instance]:
    yield _squares("4 by 4 magic squares", 4, True, 10)
    yield _squares("Birkhoff polytope B4", 4, False, 10)
    yield _squares("Birkhoff polytope B5", 5, False, 60, with_latte=False)
    yield _hull("cyclic polytope, 8 points in Z^4", polytopes.cyclic_polytope(4, 8))
    yield _hull("simplex in Z^4, 3 digits", polytopes.random_hull(4, 5, 3))
    for dimension, count, side in ((3, 10, 5), (4, 12, 3), (5, 20, 4), (6, 12, 2), (6, 40, 8), (8, 20, 1), (10, 30, 1)):
        yield _points(f"{count} points of (0..{side})^{dimension}", random_points(dimension, count, side))
    yield _points("cross-polytope in Z^8", [unit(8, axis, sign) for axis in range(8) for sign in (1, -1)])
    yield _points("linear orders of 5 items", linear_orders(5))
    yield _squares("5 by 5 magic squares", 5, True, 60, with_latte=False)
    yield _condorcet()
