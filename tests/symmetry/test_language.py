"""Groups and orbits, as scripts and Python meet them."""

import pickle
from collections import Counter
from math import comb, factorial

import pytest
from scripts import check, refusal, run

import lps
from lps.api.driver import Driver
from lps.errors import LimitError
from lps.evaluator.cache import Cache

GRAPHS = "graphs(n) = { A in (0..1)^(n, n) : A == transpose(A), all(A[i, i] == 0 for i in 1..n) }\n"
LATIN = "{ A in (1..4)^(4, 4) : all(distinct(v) for v in concat(rows(A), columns(A))) }"

SCRIPTS = {
    "orders": f"""
        [order(cyclic_group(1)), order(dihedral_group(2)), order(grid_group(1, 1)), order(group())]  #=> [1, 2, 1, 1]
        order(symmetric_group(60))                                      #=> {factorial(60)}
        order(group(row_group(9, 8), column_group(9, 8), value_group(1..3)))  #=> {factorial(9) * factorial(8) * 6}
        order(group([(2, 1, 3), (1, 3, 2)])) == order(group(permutations(3)))  #=> true
        [dihedral_group(3) == symmetric_group(3), dihedral_group(4) == symmetric_group(4)]  #=> [true, false]
        order(group(value_group(1..2), value_group({{2, 5}})))          #=> 6
        order(symmetries({{ x in Z^5 : sum(abs(x)) <= 1 }}))            #=> 3840
        order(symmetries({{ x in N^3 : 2 * sum(x) == 1 }}))             #=> 6""",
    "counts": f"""{GRAPHS}
        count(orbits(graphs(6), group(graph_group(6))))                 #=> 156
        count(orbits((1..40)^8, value_group(1..40)))                    #=> 4140
        count(orbits({LATIN}, group(row_group(4, 4), column_group(4, 4), value_group(1..4))))  #=> 2
        count(orbits((0..2)^100, symmetric_group(100)))                 #=> {comb(102, 2)}
        count(orbits(N^2, cyclic_group(2)))                             #=> infinity
        count(orbits({{}}, cyclic_group(2)))                            #=> 0
        count(orbit([i mod 3 for i in 1..30], symmetric_group(30)))     #=> {factorial(30) // factorial(10) ** 3}""",
    "points": f"""{GRAPHS}
        points(orbits(N^3, cyclic_group(3)), 2)                         #=> [(0, 0, 0), (0, 0, 1)]
        [sum(A) / 2 for A in points(orbits(graphs(8), graph_group(8)), 5)]  #=> [0, 1, 2, 3, 3]
        max(x - y for (x, y) in orbits((-10^30..10^30)^2, group([[0, -1], [1, 0]])))  #=> 0
        sum(x[1] for x in orbits((0..9)^2, symmetric_group(2)))         #=> 165
        count(orbits((0..1)^6, cyclic_group(6)) & {{ x in Z^6 : sum(x) == 3 }})  #=> 4
        sample(orbits((0..1)^90, dihedral_group(90)), 1) in orbits((0..1)^90, dihedral_group(90))  #=> true""",
    "formulas": """
        formula(count(orbits((1..k)^3, cyclic_group(3))) for k in N)    #=> 1/3*k^3 + 2/3*k
        formula(count(orbits((1..k)^2, value_group(1..2))) for k in 2..infinity)(10)  #=> 82
        [count(orbits((1..k)^4, dihedral_group(4))) for k in 1..4]      #=> [1, 6, 21, 55]
        sum(count(orbits((1..k)^2, cyclic_group(2))) for k in 1..10^9) == binomial(10^9 + 2, 3)  #=> true""",
}


@pytest.mark.parametrize("name", SCRIPTS)
def test_known_values(name):
    check("\n".join(line.strip() for line in SCRIPTS[name].splitlines()))


@pytest.mark.parametrize(
    ("script", "words"),
    [
        ("orbits({ x in (0..3)^3 : x[1] <= x[2] }, cyclic_group(3))", "(0, 1, 0), but not its image (1, 0, 0)"),
        ("orbits((1..2)^3, value_group(1..3))", "not invariant"),
        ("formula(count(orbits((1..k) * (1..3), cyclic_group(2))) for k in N)", "for k = 1"),
        ("group((1, 1, 3))", "no permutation"),
        ("group([[2, 0], [0, 1]])", "determinant is 2"),
        ("group([[2, 1, 3], [2, 3, 1]])", "square"),
        ("group([[0, -1], [1, 0]], [[0, -1], [1, 1]])", "not finite"),
        ("group((2, 1), (2, 3, 1))", "different numbers of coordinates"),
        ("orbits((0..1)^4, cyclic_group(3))", "3 coordinates"),
        ("orbits((0..1)^(3, 2), row_group(2, 3))", "2 by 3"),
        ("orbit((1, 2), cyclic_group(3))", "3 coordinates"),
        ("order((2, 1))", "must be a group"),
        ("value_group(N)", "finite set"),
        ("row_group(0, 3)", "at least 1"),
        ("symmetries(N^2)", "unbounded"),
    ],
)
def test_bad_input_names_its_cause(script, words):
    assert words in refusal(script).cause


def test_too_many_classes_are_a_limit():
    with pytest.raises(LimitError, match="classes"):
        run("count(orbits((0..1)^(25, 25), group(row_group(25, 25), column_group(25, 25))))")


def test_samples_are_uniform_over_orbits_of_different_sizes():
    drawn = Counter(run("O = orbits((0..1)^4, cyclic_group(4))\n" + "\n".join(f"sample(O, {k})" for k in range(180))))
    assert len(drawn) == 6
    assert min(drawn.values()) > 18


def test_a_group_is_a_python_object_that_reads_back():
    cube = lps.symmetries(lps.evaluate("(0..8)^3"))
    assert isinstance(cube, lps.Group)
    assert (cube.order(), len(cube.orbit((0, 0, 1)))) == (48, 24)
    for group in (cube, lps.group(lps.grid_group(2, 2), lps.value_group({1, 2, 7})), lps.cyclic_group(1)):
        assert pickle.loads(pickle.dumps(group)) == group == lps.evaluate(group.export("lps"))
    necklaces = pickle.loads(pickle.dumps(lps.orbits(lps.evaluate("(0..1)^5"), lps.group((2, 3, 4, 5, 1)))))
    assert lps.evaluate(necklaces.export("lps")) == necklaces
    assert len(necklaces) == 8


def test_answers_come_from_the_cache(tmp_path):
    script = "P = (0..8)^3; count(orbits(P, symmetries(P)))"
    drivers = [Driver(Cache(tmp_path, pytest.fail)) for _ in range(2)]
    assert [run(script, driver) for driver in drivers] == [["35"], ["35"]]
    assert not drivers[1].evaluator.evaluations


def test_equal_parts_of_a_sum_count_as_often_as_they_stand():
    lopsided = "(x[1]^2 mod 3) + (x[1]^2 mod 3) + (x[2]^2 mod 3)"
    check(f"orbits({{ x in (0..2)^2 : {lopsided} == 2 }}, cyclic_group(2))  #=> error: not invariant")
    check(f"sum({lopsided} for x in orbits((0..2)^2, cyclic_group(2)))  #=> 11")
