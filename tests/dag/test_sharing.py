"""Equal expressions are one node, and the evaluator computes a node once."""

import os
import subprocess
import sys

import pytest
from scripts import run

from lps.api.driver import Driver

SETS = "A = { (x, y) in N^2 : x + 2y <= 9 }; B = box((1, 1), (7, 3)); C = semigroup((1, 2), (2, 1)) & B"


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("count(A | B | C)", "count(C | (B | A))"),
        ("count(A & C)", "count(C & A & C)"),
        ("count(A \\ C)", "count({ p in A : p not in C })"),
        ("count(A)", "count({ (u, v) : 0 <= v, 4v + 2u <= 18, u >= 0 })"),
        ("count({ 3x + 5y for (x, y) in A })", "count({ 5b + 3a for (a, b) in A })"),
        ("count({ 3x + 5y for (x, y) in A })", "count(image(A, [[3, 5]]))"),
        ("max({ n : exists p in A : n == 2p[1] + p[2] })", "max({ m : exists q in A : q[2] + 2q[1] == m })"),
        ("genus(5, 7, 9)", "count(N \\ semigroup(9, 7, 5))"),
        ("coefficient(gf(A) * gf(B), (3, 3))", "coefficient(gf(B) * gf(A), (3, 3))"),
    ],
)
def test_the_same_question_in_other_words_computes_nothing(first, second):
    driver = Driver()
    answer = run(f"{SETS}; {first}", driver)
    before = driver.evaluator.evaluations.total()
    assert before > 0
    assert run(second, driver) == answer
    assert driver.evaluator.evaluations.total() == before


def test_a_shared_subexpression_is_computed_once():
    driver = Driver()
    run(f"{SETS}; count(project(A, [1]) \\ {{3}}); count(project(A, [1]) * B)", driver)
    assert driver.evaluator.evaluations["image"] == 1


def test_a_definition_alone_computes_nothing():
    driver = Driver()
    run(f"{SETS}; n = count(C)", driver)
    assert not driver.evaluator.evaluations


def test_digests_do_not_depend_on_the_hash_seed():
    code = (
        "from lps.api.driver import Driver, Source;"
        f"print(next(Driver().run(Source('{SETS}; {{ max(x, y) mod 3 for (x, y) in A | C }}'))).value.node.digest)"
    )
    command = [sys.executable, "-c", code]
    assert len({subprocess.check_output(command, env={**os.environ, "PYTHONHASHSEED": seed}) for seed in "12"}) == 1
