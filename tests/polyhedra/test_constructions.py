"""Polyhedra from polyhedra: known values, degenerate cases and refusals. The campaign has the random ones."""

import re
from pathlib import Path

import pytest
from scripts import check, refusal, run

from lps.api.driver import Driver
from lps.compiler.builtins import BUILTINS
from lps.polyhedra.geometry import mixed_volume


def test_sums_and_images():
    check("""
        vertices(minkowski_sum(0..1, 1/2, hull(0, 1/3)))  #=> [1/2, 11/6]
        is_empty(minkowski_sum(simplex(2), hull([])))  #=> true
        minkowski_sum(interior((0..2)^2), (0..1)^2) == (1..2)^2  #=> true
        transform({ (x, y) in N^2 : x + y < 2, x - y > 0 }, [[3, 0]])  #=> {1, 2, 3, 4, 5}
        transform({ (x, y) in N^2 : x + y < 2, x - y > 0 }, [[0, 3]])  #=> {0, 1, 2}
        len(vertices(transform((0..1)^40, [[1 for k in 1..40], [k for k in 1..40]])))  #=> 80
        transform(0..2, [[1], [1/2]])  #=> {(0, 0), (2, 1)}
    """)


def test_faces_and_polars():
    check("""
        [len(faces((0..1)^8, k)) for k in [1, 7, 8, 9]]  #=> [1024, 16, 1, 0]
        [len(faces(N^2 * Z, k)) for k in 0..3]  #=> [0, 1, 2, 1]
        faces({ x in 0..5 : x mod 2 == 1 }, 0)  #=> [{}, {5}]
        [rays(C) for C in triangulation(cone((1, 0), (1, 1), (1, 3)))]  #=> [[(1, 0), (1, 3)]]
        rays(polar(cone((1, 0), (1, 2))))  #=> [(0, 1), (2, -1)]
        polar({ (x, y) : x >= -1/2 })  #=> {(0, 0), (1, 0), (2, 0)}
        [is_reflexive(P) for P in [(-1..1)^3, simplex(2), N, hull((-1, 0), (1, 0)), polar((-2..2)^2)]]
        #=> [true, false, false, false, false]
    """)


CYCLIC = """
    monomial_at(n, start, k) = [if (j - start) mod n < k then 1 else 0 for j in 1..n]
    newton(n, k) = hull(concat([monomial_at(n, s, k) for s in 1..n], if k == n then [monomial_at(n, 1, 0)] else []))
    mixed_volume([newton(5, k) for k in 1..5])  #=> 70
"""


@pytest.mark.parametrize("bits", [1, 20])
def test_the_cyclic_five_roots_also_from_heights_that_tie(monkeypatch, bits):
    monkeypatch.setattr(mixed_volume, "_FIRST_BITS", bits)
    check(CYCLIC)


def test_determinants_of_unknowns():
    check("""
        count({ A in (0..1)^(3, 3) : det(A) != 0 })  #=> 174
        count({ A in (0..2)^(2, 2) : smith_form(A) == [2, 2] })  #=> 6
        A(x) = [[if i == j then x else 1 for j in 1..10] for i in 1..10]
        formula(det(A(x)) for x in Z) == formula((x + 9) * (x - 1)^9 for x in Z)  #=> true
    """)


def test_modules():
    check("""
        module_generators(N, semigroup(3, 5))  #=> {0, 1, 2}
        module_generators(semigroup(3, 5, 7), semigroup(3))  #=> {0, 5, 7}
        module_generators(2 * N + 1, semigroup(4))  #=> {1, 3}
        module_generators(N^2, semigroup((1, 0))) == {0} * N  #=> true
        count(module_generators(N^3, semigroup((10^9, 0, 0), (0, 10^9, 0), (0, 0, 10^9), (1, 1, 1))))
        #=> 2999999997000000001
    """)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("polar(simplex(2))", "0 in its interior"),
        ("polar(hull((-1, 0), (1, 0)))", "full dimension"),
        ("polar({(1, 2), (3, 5), (0, 0)})", "`polar` must be a polyhedron"),
        ("is_reflexive({ x in -2..2 : x mod 2 == 0 })", "cut by a lattice"),
        ("minkowski_sum(simplex(2), simplex(3))", "different dimensions, 2 and 3"),
        ("mixed_volume(simplex(2), simplex(3))", "different dimensions, 2 and 3"),
        ("mixed_volume(simplex(3), simplex(3))", "needs 3 polytopes"),
        ("mixed_volume(N^2, simplex(2))", "unbounded"),
        ("transform(simplex(2), [[1, 2, 3]])", "3 columns"),
        ("triangulation(N * Z)", "contains a line"),
        ("det([[1, 2, 3], [4, 5, 6]])", "square matrix, but this one is 2 by 3"),
        ("smith_form([[1/2]])", "integer"),
        ("volume(hull((0, 0), (3/2, 0)) + hull((0, 0), (0, 3/2)))", "minkowski_sum(P, Q)"),
        ("volume([[1, 1]] * simplex(2))", "transform(P, M)"),
        ("module_generators(0..5, semigroup(2))", "leads out"),
        ("module_generators(Z, semigroup(2))", "for ever"),
        ("module_generators(Z, semigroup(2, -3))", "sum of non-zero elements"),
        ("markov_basis([[1, 2, 3]], [1, 2])", "1 row"),
    ],
)
def test_an_error_names_its_cause(text, words):
    error = refusal(text)
    assert words in f"{error.cause} {error.remedy}"


def test_the_library_defines_no_name_twice():
    texts = [path.read_text("utf-8") for path in (Path(__file__).parents[2] / "stdlib").glob("*.lps")]
    names = [*BUILTINS, *re.findall(r"(?m)^(\w+)\(", "\n".join(texts))]
    assert sorted(names) == sorted(set(names))


def test_patterns_and_moving_shapes():
    check("""
        count({ (p, q, r) in simplex(2)^3 : p + q + r == (1, 1) })  #=> 6
        formula(sum(u) + v[2] for (u, v) in N^2 * N^2)  #=> u1 + u2 + v2
        [[[1, 1]], [[1, 0]]] in (0..1)^(2, 1, 2)  #=> true
        formula(volume({ (x, y) in N^2 : x <= a, x - y <= 1 }) for a in Z)  #=> if a >= 1 then infinity else 0
        L = ehrhart(hull((0, 0), (3/2, 0), (0, 2)))
        sum(L(t) for t in -1000..1000) == sum([L(t) for t in -1000..1000])  #=> true
        { (u, v) in N^2 * N^2 * N^2 : true }  #=> error: a product of 3 factors
    """)


def test_an_integral_warns_if_inequalities_flatten_its_polytope():
    warnings = []
    text = "integral(1 for (x, y) in (0..1)^2 if x + y <= 0)\nintegral(x for (x, y) in (0..1)^2 if x + y == 1)"
    assert run(f"{text}\nintegral(x for (x, y) in hull((0, 0), (1, 1)))", Driver(report=warnings.append)) == [
        "1",
        "1/2",
        "1/2",
    ]
    assert [(warning.place.line, "from 2 to 0" in warning.cause) for warning in warnings] == [(1, True)]
