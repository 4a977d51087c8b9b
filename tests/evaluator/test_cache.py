"""`--cache`."""

import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from scripts import run

from lps.api.driver import Driver
from lps.evaluator import cache
from lps.evaluator.cache import Cache

SCRIPT = """G = N \\ semigroup(3, 5); P = hull((0, 0), (7/2, 0), (0, 3))
G; count(N \\ G); 4 in G; max(G); sum(x^2 for (x, y) in dilate(P, 1000)); count(dilate(interior(P), 10^2500))
vertices(P); volume(P); gf(G); terms(gf(P)); ehrhart(P); ehrhart(P)(5); evaluate(gf(G), 1/2); hull(G)
monomial(2) == monomial(2)
hilbert_basis(cone((1, 0), (2, 5))); graver_basis([[1, 2, 3]]); minimal_generators(semigroup(3, 5, 8))
"""


def cached(folder, warnings):
    return Driver(Cache(folder, warnings.append))


def test_a_second_run_computes_no_node(tmp_path):
    first, second = cached(tmp_path, warnings := []), cached(tmp_path, warnings)
    assert run(SCRIPT, first) == run(SCRIPT, second)
    assert first.evaluator.evaluations and not second.evaluator.evaluations and not warnings


def test_a_script_that_stopped_resumes(command):
    assert command("--cache", "c", "-e", "count(simplex(3)); 1/0")[:2] == (2, "4\n")
    output = command("explain", "--cache", "c", "-e", "count(simplex(3)); count(simplex(4))")[1]
    assert output.count("from the cache") == 1
    command("-e", "count(simplex(5))")
    assert [path.name for path in Path().iterdir()] == ["c"]


def test_another_engine_does_not_see_the_entries(tmp_path, monkeypatch):
    run("count(simplex(3))", cached(tmp_path, []))
    monkeypatch.setattr(cache, "engine_version", lambda: "other")
    run("count(simplex(3))", driver := cached(tmp_path, []))
    assert driver.evaluator.evaluations["count"] == 1


@pytest.mark.parametrize("damage", ["value = '[\"5\"]'", "value = NULL", "checksum = 7", "value = x'ff00'", None])
def test_damage_is_computed_again_with_one_warning(tmp_path, damage):
    run("count(simplex(3))", cached(tmp_path, []))
    if damage is None:
        (tmp_path / "answers.sqlite").write_bytes(b"not a database" * 100)
    else:
        with closing(sqlite3.connect(tmp_path / "answers.sqlite")) as connection, connection:
            connection.execute(f"UPDATE answers SET {damage}")
    warnings = []
    assert [run("count(simplex(3))", cached(tmp_path, warnings)) for _ in range(2)] == [["4"], ["4"]]
    assert len(warnings) == 1 and "damaged" in warnings[0]


def test_a_cache_that_cannot_be_used_is_named(command):
    Path("file").touch()
    status, _, errors = command("--cache", "file", "-e", "1")
    assert status == 2 and "it is a file" in errors
    Path("c/answers.sqlite").mkdir(parents=True)
    status, output, errors = command("--cache", "c", "-e", "count(simplex(2)); count(simplex(3))")
    assert (status, output, errors.count("going on without the cache")) == (0, "3\n4\n", 1)


def test_two_processes_share_a_cache(tmp_path):
    script = "sum([count(dilate(simplex(2), k)) for k in 1..100])"
    words = [sys.executable, "-m", "lps", "--cache", tmp_path, "-e", script]
    processes = [subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE) for _ in range(2)]
    assert [process.communicate(timeout=60) for process in processes] == [(b"176850\n", b"")] * 2
    run(script, driver := cached(tmp_path, []))
    assert not driver.evaluator.evaluations
