"""The playground's Python, without a browser. The page itself is tested by `make test-playground`."""

from fractions import Fraction
from itertools import pairwise
from random import Random

import pytest
from flint import fmpz_mat

from lps.api.driver import Driver
from lps.syntax.source import Source
from playground.lps_playground.drawings import drawing_of
from playground.lps_playground.reduction import exact_lll


def test_exact_lll_gives_a_reduced_basis_of_the_same_lattice_after_the_relations():
    chance = Random(0)
    for _ in range(60):
        height, width, bits = chance.randint(1, 5), chance.randint(1, 4), chance.choice([3, 40, 120])
        matrix = fmpz_mat(height, width, [chance.getrandbits(bits) - 4 for _ in range(height * width)])
        reduced, transform = exact_lll(matrix, is_gram=False)
        assert abs(transform.det()) == 1 and transform * matrix == reduced
        rows = [list(map(int, row)) for row in reduced.tolist()]
        assert list(map(any, rows)) == [False] * (height - matrix.rank()) + [True] * matrix.rank()
        gram = fmpz_mat(basis := list(filter(any, rows))) * fmpz_mat(basis).transpose()
        minors = [1, *(int(fmpz_mat([row[:k] for row in gram.tolist()[:k]]).det()) for k in range(1, len(basis) + 1))]
        assert all(a <= 2 * b for a, b in pairwise(Fraction(b, a) for a, b in pairwise(minors)))
        assert exact_lll(gram, is_gram=True)[0] == gram


@pytest.mark.parametrize(
    ("text", "tag", "number"),
    [
        ("{5}", "circle", 1),
        ("{10^400, 3 * 10^400}", "circle", 2),
        ("0..10^9", "rect", 1),
        ("dilate(simplex(2), 3)", "line", 3),
        ("dilate(simplex(3), 2)", "circle", 10),
        ("formula(7 for n in 1..9)", "circle", 9),
        ("formula(10^500 * n for n in 1..9)", "circle", 9),
        ("formula(m * n for m in 1..3 for n in 1..4)", "rect", 12),
    ],
)
def test_a_drawing_has_its_marks_inside_the_frame(text, tag, number):
    (outcome,) = (driver := Driver()).run(Source(text))
    with driver.active():
        _, frame, *marks = drawing_of(outcome.value)
    width, height = map(int, frame["viewBox"].split()[2:])
    assert [mark[0] for mark in marks].count(tag) == number
    for _, at, *_ in marks:
        assert 0 <= at.get("cx", at.get("x", at.get("x1"))) <= width
        assert 0 <= at.get("cy", at.get("y", at.get("y1"))) <= height
