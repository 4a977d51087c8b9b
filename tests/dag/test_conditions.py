"""Conditions as nodes: they come back from their table, and the rules bring equal ones to one node."""

from itertools import product

import pytest
from campaign.families.short_coordinates import _Writer
from campaign.program import Program

from lps.api.driver import Driver
from lps.dag.logic import frozen
from lps.dag.logic.lowering import satisfiable
from lps.dag.logic.substitution import substituted
from lps.errors import LpsError
from lps.syntax.source import Source


def node_of(text, driver=None):
    return list((driver or Driver()).run(Source(text, "test.lps")))[-1].value.node


def test_the_table_of_a_node_holds_its_condition(trials):
    seen = 0
    for seed in trials(80):
        text, holds = _Writer(Program(seed), 2, is_linear=False).condition(2)
        try:
            node = node_of(f"{{ x in (1..400)^2 : {text} }}", driver := Driver())
        except LpsError:  # it has no value somewhere, or names a function of the campaign
            continue
        if node.operation == "condition":
            seen += 1
            with driver.active():
                variables, condition = frozen._read(node)
                for point in product((1, 2, 7), repeat=2):
                    truth = satisfiable([], substituted(condition, dict(zip(variables, point, strict=True))))
                    assert truth == bool(holds(point)), (text, point)
    assert seen > 5


SAME = {
    "names": ["{ (a, b) : a * b <= 9 }", "{ x in Z^2 : x[1] * x[2] <= 9 }"],
    "nested quantifiers": [
        "{ n in 1..300 : exists a, b in 1..300 : a*a + b*b == n*n }",
        "{ n in 1..300 : exists a in 1..300 : exists b in 1..300 : a*a + b*b == n*n }",
        "{ n in 1..300 : not (forall a in 1..300 : all(a^2 + b^2 != n^2 for b in 1..300)) }",
    ],
    "cliques": [
        "{ x in (1..9)^5 : distinct(x) }",
        "{ x in (1..9)^5 : all(x[i] != x[j] for i in 1..5 for j in 1..i - 1) }",
        "{ x in (1..9)^5 : count({ c for c in x }) == 5 }",
    ],
    "fixed variables": ["{ (x, y) : x + y <= 9 }", "{ (x, y) : exists s : s == x + y, s <= 9 }"],
    "sparse values": ["{1, 1000}", "{ x : x == 1 or x == 1000 }", "{ x : x in [1000, 1] }"],
    "sumsets": [
        "G + G + 1",
        "(G + 1) + G",
        "{ a + b + 1 for a in G for b in G }",
        "{ n : exists a in G : n - a - 1 in G }",
        "{ n : exists a, b in G : n == a + b + 1 }",
    ],
}


@pytest.mark.parametrize("kind", SAME)
def test_equal_questions_are_one_node(kind):
    assert len({node_of(f"G = gaps(5, 7); {text}") for text in SAME[kind]}) == 1


def test_different_questions_are_not():
    assert node_of("{ (a, b) : a * b <= 9 }") is not node_of("{ (a, b) : a * a <= 9 }")
