"""The sets that compilers write, at full size: their counts, and that the short routes are the ones taken."""

import pickle
from collections import Counter
from itertools import product
from random import Random

import pytest

from lps.api.driver import Driver
from lps.cells.cell import Cell
from lps.cells.listing import values
from lps.cells.normal_form import box_cell
from lps.control import Budget, configured
from lps.errors import InputError
from lps.projection.copies import folded
from lps.syntax.source import Source

BEFORE = "before(p, q) = any(p[k] < q[k] and all(p[m] == q[m] for m in 1..k - 1) for k in 1..len(p))\n"
RACES = {"test set", "families", "flatness", "listing", "testing", "progressions", "table"}


def run(text):
    """What a script prints, the routes of its sets, and the operations of its nodes."""
    driver = Driver()
    (printed,) = (driver.shown(outcome) for outcome in driver.run(Source(f"{BEFORE}n = 1000\n{text}")))
    records = driver.evaluator.records
    works = (getattr(driver.evaluator.known(node), "work", record.work) for node, record in records.items())
    return printed, {line.partition(":")[0] for work in works for line in work.methods}, driver.evaluator.evaluations


# The counts are those of iscc.
@pytest.mark.parametrize(
    ("text", "count", "route"),
    [
        ("{ dot([n^k for k in 0..5], x) for x in (1..980)^6 }", 980**6, "one to one"),
        ("{ floor(dot([n^k for k in 0..5], x)/8) for x in (1..980)^6 }", 123 * 980**5, "one to one"),
        ("{ 6i + 9j + 3 for (i, j) in Z^2 if 0 <= j <= i < n^2 }", 4999990, "shift"),
        ("{ (4y + 3r, 4x + 3s) for (y, x) in (0..n - 1)^2 for (r, s) in (0..6)^2 }", 4009**2, "differences"),
        ("union({ (i, j, k) : 2 <= k <= j <= i < n - 2 } + v for v in (-2..2)^3)", 171176940, "elimination"),
        (
            "union([{ dot((1008^2, 1008, 1), x + v) for x in (1..n - 2)^3 } for v in (-1..1)^3])",
            10**9,
            "folding",
        ),
        (
            "{ x in (0..n - 1)^3 : not exists y in (0..n - 1)^3 :"
            " before(concat(floor(y/32), y), concat(floor(x/32), x)),"
            " floor(dot((1, n, n^2), y)/8) == floor(dot((1, n, n^2), x)/8) }",
            125000000,
            "one to one",
        ),
    ],
)
def test_no_race_is_needed(text, count, route):
    printed, routes, _ = run(f"count({text})")
    assert printed == str(count)
    assert route in routes and not routes & RACES


def test_the_first_cell_that_a_block_leaves_out():
    assert run("min(N \\ { dot([n^k for k in 0..5], x) for x in (0..n - 1)^5 * (0..9) })")[0] == str(10**16)


def test_a_linear_body_is_compiled_once_and_any_other_for_each_shift():
    def union(body):
        return run(f"at(i, j) = floor((50i + j)/8)\ncount(union({body} for v in (-1..1)^2))")

    cells = list(product(range(20), range(20), range(-1, 2), range(-1, 2)))
    printed, _, nodes = union("{ at(i + v[1], j + v[2]) for (i, j) in (0..19)^2 }")
    assert (printed, nodes["image"]) == (str(len({(50 * (i + a) + j + b) // 8 for i, j, a, b in cells})), 1)
    printed, _, nodes = union("{ at(i * (v[1] + 2), j + v[2]) for (i, j) in (0..19)^2 }")
    assert (printed, nodes["image"]) == (str(len({(50 * i * (a + 2) + j + b) // 8 for i, j, a, b in cells})), 9)
    with pytest.raises(InputError, match="only integers"):
        union("{ i + v[1]/2 + v[2] for i in 0..19 }")


def test_folded_copies_have_the_same_union(trials):
    shortened = 0
    for seed in trials(30):
        chance = Random(seed)
        rows = ((0, 1, 0), (0, 0, 1), (chance.randint(2, 9), -1, -chance.randint(1, 2)))
        width, stride = chance.randint(3, 12), chance.choice((1, 1, 2, 20))
        shifts = [v for v in product(range(3), repeat=2) if chance.random() < 0.9]
        copies = [Cell(2, rows, ((stride * (width * a + b), width, 1),)) for a, b in shifts]
        fewer = folded(copies)
        shortened += len(fewer) < len(copies)
        images = [{value for piece in cover for value in values(piece, Budget())} for cover in (copies, fewer)]
        assert images[0] == images[1], seed
    assert shortened
    assert len(folded(box_cell([(a, a + 9), (b, b + 9)], ((0, 50, 1),)) for a in range(4) for b in range(3))) == 1


def test_the_races_of_a_union_go_to_the_executor_together():
    class Elsewhere:
        sent = Counter()

        def map(self, function, tasks):
            self.sent[function.__name__, len(tasks)] += 1
            with configured(executor=None):
                return [function(task) for function, task in pickle.loads(pickle.dumps([(function, t) for t in tasks]))]

    text = "count(union([{ dot((2001 + k, 3107, 4513), x) + 10^12 * k for x in (0..10^5)^3 } for k in 1..3]))"
    with configured(executor=Elsewhere()):
        printed = run(text)[0]
    assert Elsewhere.sent["raced", 3] == 1
    assert printed == run(text)[0]
