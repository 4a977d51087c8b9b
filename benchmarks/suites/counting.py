"""Counting polytopes: knapsacks, tables, simplices of large determinant, degenerate polytopes."""

from __future__ import annotations

from collections.abc import Iterator

from lps.polyhedra.polyhedron import Polyhedron

from .. import polytopes, rivals
from ..model import Instance


def _instance(name: str, polytope: Polyhedron, is_listable: bool = False) -> Instance:
    """Normaliz counts by listing, so it is asked only where the points are few enough."""
    peers = [rivals.latte_count(rivals.latte_text(polytope)), rivals.barvinok_count(polytope)]
    if is_listable:
        peers.append(rivals.normaliz_count(rivals.normaliz_text(polytope)))
    return polytopes.count_instance(name, polytope, peers)


def instances() -> Iterator[Instance]:
    yield _instance("knapsack simplex, 5 weights of 4 digits", polytopes.knapsack_simplex(5, 4))
    yield _instance("knapsack equation, 7 weights of 3 digits", polytopes.knapsack_equation(7, 3))
    yield _instance("knapsack equation, 10 weights of 1 digit", polytopes.knapsack_equation(10, 1), is_listable=True)
    yield _instance("4 by 4 tables, entries of 6 digits", polytopes.contingency_tables(4, 4, 6))
    yield _instance("4 by 5 tables, entries of 3 digits", polytopes.contingency_tables(4, 5, 3))
    yield _instance("simplex in Z^3, 20 digits", polytopes.random_hull(3, 4, 20))
    yield _instance("simplex in Z^4, 3 digits", polytopes.random_hull(4, 5, 3), is_listable=True)
    yield _instance("simplex in Z^5, 2 digits", polytopes.random_hull(5, 6, 2), is_listable=True)
    yield _instance("hull of 8 points in Z^4, 2 digits", polytopes.random_hull(4, 8, 2), is_listable=True)
    yield _instance("cyclic polytope, 10 points in Z^4", polytopes.cyclic_polytope(4, 10), is_listable=True)
    yield _instance("cross-polytope in Z^6, radius 10^6", polytopes.cross_polytope(6, 10**6))
    yield _instance("4 by 4 magic squares, sum 10^9", polytopes.magic_squares(4, 10**9))
    yield _instance("Birkhoff polytope B4, times 10^6", polytopes.magic_squares(4, 10**6, diagonals=False))
    yield _instance("5 by 5 magic squares, sum 2", polytopes.magic_squares(5, 2), is_listable=True)
