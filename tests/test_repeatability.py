"""A script prints the same bytes with any clock, any number of threads, and whatever is remembered or cached."""

import itertools
import time

import pytest

from lps.api.driver import Driver
from lps.control import afresh, configured
from lps.evaluator.cache import Cache
from lps.syntax.source import Source

# Definitions, a query that leaves something in memory, and queries whose answers show the cells of a set.
SCRIPTS = {
    "a close race": (
        "H = hilbert_basis(cone((0,0,0,1), (1,0,0,1), (0,1,0,1), (1,1,9000,1)))",
        "count(H)",
        "terms(gf(H))",
    ),
    "a known part": (
        "A = semigroup(52, 40) | semigroup(29, 41); B = 0..5000 \\ A",
        "count(A & 0..10^9); count(N \\ A)",
        "terms(gf(B)); gf(B)",
    ),
    "known operands": (
        "A = semigroup(101, 137, 190); B = semigroup(97, 150, 211); C = A & B & 0..3000",
        "count(A & 0..10^9); count(B & 0..10^9)",
        "terms(gf(C)); formula(count(A & 0..n) for n in 0..300)",
    ),
}


def printed(text, store=None, **settings):
    driver = Driver(store)
    with configured(**settings):
        return [driver.shown(outcome) for outcome in driver.run(Source(text))]


@pytest.fixture
def racing_clocks(monkeypatch):
    """Call it to have each look at a clock take a second."""

    def install():
        ticks = itertools.count()
        for name in ("monotonic", "perf_counter", "process_time", "thread_time"):
            monkeypatch.setattr(time, name, lambda: float(next(ticks)))
            monkeypatch.setattr(time, f"{name}_ns", lambda: next(ticks) * 10**9)

    return install


@pytest.mark.parametrize("name", SCRIPTS)
def test_the_output_depends_on_the_script_alone(name, racing_clocks, tmp_path):
    definitions, earlier, shown = SCRIPTS[name]
    alone = printed(f"{definitions}\n{shown}", jobs=1)
    printed(f"{definitions}\n{earlier}", Cache(str(tmp_path), pytest.fail), jobs=2)
    assert (
        printed(f"{definitions}\n{earlier}\n{shown}", Cache(str(tmp_path), pytest.fail), jobs=2)[-len(alone) :] == alone
    )
    racing_clocks()
    assert printed(f"{definitions}\n{earlier}\n{shown}", jobs=5)[-len(alone) :] == alone


def test_work_that_is_done_afresh_is_charged_alike_step_by_step(racing_clocks):
    def charges(jobs):
        with afresh():
            printed(
                "count(N \\ semigroup(1001, 1371, 1903, 2500) \\ 0..9)\n"
                + SCRIPTS["a close race"][0].replace("9000", "900")
                + "\ncount(H)",
                jobs=jobs,
                pause=(log := []).append,
            )
        return log

    printed("count(N \\ 0..9 \\ semigroup(3, 5))")  # the library is read once
    first = charges(1)
    racing_clocks()
    assert len(first) > 50
    assert charges(4) == first
