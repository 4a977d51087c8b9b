"""What pictures show, and the files and characters that they become."""

from fractions import Fraction
from itertools import product
from pathlib import Path
from xml.etree import ElementTree

import pytest

import lps
from lps.api.driver import Driver
from lps.api.pictures.outline import edges
from lps.api.pictures.picture import picture_of, window_of
from lps.syntax.source import Source


def pictured(text, fits=True, grid=()):
    driver = Driver()
    (outcome,) = driver.run(Source(text))
    with driver.active():
        return picture_of(outcome.value, window_of(outcome.value), fits, 0, grid)


def test_the_window_of_a_semigroup_shows_all_its_holes():
    for text, sign in (("semigroup(23, 29, 44) + 5", 1), ("-semigroup(23, 29, 44) - 5", -1)):
        holes = [sign * hole - 5 for (hole,) in pictured(text).others]
        assert (len(holes), max(holes)) == (122, 239)


@pytest.mark.parametrize(
    ("semigroup", "cut"),
    [("semigroup(46, 58, 88)", "Z"), ("2 * N^2", "Z^2"), ("semigroup((4, 0), (3, 1), (0, 4))", "Z^2"),
     ("semigroup((2, 0), (3, 0), (0, 2))", "box((1, 0), (5, 5))")],
)  # fmt: skip
def test_a_hole_is_what_holes_gives(semigroup, cut):
    picture = pictured(f"{semigroup} & {cut}")
    low, high = zip(*picture.window, strict=True)
    holes = lps.evaluate(f"holes({semigroup}) & box(low, high)", low=low, high=high)
    assert picture.others_name == "hole" and lps.Set(picture.others) == holes


def test_a_hilbert_basis_comes_with_its_cone_and_origin(command):
    assert command("plot", "-e", "hilbert_basis(cone((2, 1), (1, 3)))")[1].splitlines() == [
        "3  · ● +",
        "2  · ● +",
        "1  · ● ●",
        "0  ■ · ·",
        "   0   2",
        "4 points; ● in the set, + in its cone, ■ the origin",
    ]


def test_any_other_set_shows_what_it_misses_of_its_hull():
    assert pictured("{(0, 0), (2, 0), (0, 2)}").others == [(0, 1), (1, 0), (1, 1)]
    assert pictured("{(0, 0), (2, 2)}").others == [(1, 1)]


def test_blocks_hold_the_exact_counts():
    points = [(x, y) for x, y in product(range(50), range(31)) if 2 * y <= x or (x + y) % 7 == 0]
    picture = pictured("{ (x, y) in box((0, 0), (49, 30)) : 2y <= x or (x + y) mod 7 == 0 }", False, (7, 6))
    for ((a, b), (c, d)), number in picture.blocks.items():
        assert number == sum(a <= x <= b and c <= y <= d for x, y in points)
    assert sum(picture.blocks.values()) == len(points)


def test_the_outline_has_the_polyhedrons_own_edges():
    def outline(text, window):
        return list(edges(lps.evaluate(text)._value.node.payload, window))

    assert len(outline("box((0, 0, 0), (1, 2, 3))", ((0, 3),) * 3)) == 12
    found = {edge.is_open: set(edge.ends) for edge in outline("{ (x, y) : 2x > 1, y >= 0 }", ((0, 4), (0, 4)))}
    half = Fraction(1, 2)
    assert found == {True: {(half, 0), (half, 5)}, False: {(half, 0), (5, 0)}}


@pytest.mark.parametrize(
    "text",
    [
        "{}",
        "{7}",
        "semigroup(6, 9, 20)",
        "1000 * (0..9) + 10^400",
        "10^400 * (0..10^4)",
        "{ (x, y) : 1 <= 3x <= 2, 0 <= y <= 1 }",
        "semigroup((1, 3), (2, 1))",
        "hilbert_basis(cone((1, 0), (1, 10^12)))",
        "hilbert_basis(cone((1, 0, 1), (0, 1, 1), (-1, -1, 2)))",
        "{(0, 0), (10^400, 1)}",
        "dilate(simplex(2), 10^400)",
        "dilate(simplex(3), 3)",
    ],
)
def test_every_kind_of_set_is_drawn(command, text):
    assert command("plot", "-e", text, "-o", "a.png") == (0, "", "")
    assert Path("a.png").read_bytes().startswith(b"\x89PNG")
    status, output, _ = command("plot", "-e", text)
    assert status == 0 and "in the set" in output


def test_an_svg_is_repeatable_and_keeps_a_users_text_as_text(command):
    Path("a.lps").write_text("S = 1..6\n1/0\n")
    for name in ("a.svg", "b.svg"):
        assert command("plot", "a.lps", "-e", '{sample(S, "$\\\\oops$ --><script>&名")}', "-o", name) == (0, "", "")
    assert Path("a.svg").read_bytes() == Path("b.svg").read_bytes()
    assert not [element for element in ElementTree.parse("a.svg").iter() if "script" in element.tag]


def test_the_terminal_shows_points_and_holes(command):
    assert command("plot", "-e", "{(0, 0), (2, 0), (0, 1)}")[1].splitlines() == [
        "1  ● · ·",
        "0  ● ○ ●",
        "   0   2",
        "3 points; ● in the set, ○ in its hull only",
    ]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("-e", "N^4", "-o", "a.svg"), "project"),
        (("-e", "3", "-o", "a.svg"), "a set"),
        (("-e", "S = N", "-o", "a.svg"), "nothing to plot"),
        (("-e", "{1}", "-o", "a.doc"), ".svg"),
        (("-e", "{1}", "-o", "missing/a.svg"), "cannot write"),
        (("-e", "(1..1000)^3", "-o", "a.svg"), "point by point"),
    ],
)
def test_what_cannot_be_drawn_is_refused(command, words, cause):
    status, _, errors = command("plot", *words)
    assert status == 2 and cause in errors and not list(Path().iterdir())


def test_a_formula_is_drawn_from_its_exact_values(command):
    table = command("plot", "-e", "formula(count(1..a) * b for a in 0..2 for b in a..2)")[1]
    assert table.splitlines() == [" a \\ b 0 1 2", "     0 0 0 0", "     1 . 1 2", "     2 . . 4"]
    dots = command("plot", "-e", "formula(n^2 for n in 0..3)")[1].splitlines()
    assert (dots[0], dots[8], dots[-2:]) == ("9 |      ●", "  |    ●", ["0 |●", "n  0     3"])
    assert "fix all but" in command("plot", "-e", "formula(a for (a, b, c) in N^3)")[2]
    assert "empty" in command("plot", "-e", "formula(a for a in 1..0)")[2]


@pytest.mark.parametrize(
    "text",
    [
        "ehrhart(simplex(2))",
        "formula(10^400 * n for n in 1000 * (1..10^400))",
        "formula(count({ x in N : x <= a or b > 3 }) for (a, b) in N^2)",
        "formula(if n < 3 then 1 else count(N + n) for n in Z)",
    ],
)
def test_every_kind_of_formula_is_drawn(command, text):
    assert command("plot", "-e", text, "-o", "a.png") == (0, "", "")
    assert command("plot", "-e", text)[::2] == (0, "")
