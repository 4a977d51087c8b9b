"""Sets in isl's notation, against isl's own reading of the same text."""

from itertools import product

import islpy
import pytest
from scripts import run

import lps
from lps.api.driver import Driver
from lps.compiler.file_values import file_value
from lps.formats.isl.sets import read_isl

WINDOW = list(product(range(-4, 5), repeat=2))


def ours(text):
    driver = Driver()
    with driver.active():
        value = file_value(read_isl(text, "a.isl"))
    return driver.call("points", driver.call("intersection", value, driver.call("box", WINDOW[0], WINDOW[-1])))


def theirs(text):
    found, whole = [], islpy.Set(text).reset_tuple_id()
    values = lambda point: tuple(point.get_coordinate_val(islpy.dim_type.set, i).to_python() for i in (0, 1))  # noqa: E731
    (whole & islpy.Set("{ [-4:4, -4:4] }")).foreach_point(lambda point: found.append(values(point)))
    return sorted(found)


@pytest.mark.parametrize(
    "text",
    [
        "{ S[i, j] : 0 <= i, j < 3 } # a comment",
        "[] -> { [i, j] : i >= 0 && (j = 1 || j = i) ; [i, i + 1] }",
        "{ [0:2, j = -1:1]; [3:, :-3]; [i, j = 2i] }",
        "{ [i, j] : exists (a, b = floor(i / 2) : j = 3a + b) }",
        "{ [i, j] : not exists a, b : a, b >= 0 and i + j = 2a + 5b }",
        "{ [i, j] : i > 0 implies j > i }",
        "{ [i, j] : i, j << 1, 2 and i, j >>= -1, 0 }",
        "{ [i, i'] : 2i mod 3 = i' % 2 \\/ [i / 3] = ceild(i', 2) }",
        "{ [i, j] : max(0, j - 2) <= i <= min(3, j, 2j - 1) and i != 1 }",
        "{ [i, j] : (i + j) / 2 <= j // 3 AND true }",
        "{ [i, j] : false }",
        "{ [i, j] : j = 2i mod 4 // 3 }",
        "{ [i, j] : j = 3 * i * 2 mod 4 }",
        "{ [i, j] : j = 5 - -7 % 2 and i = -7 mod 3 }",
        "{ [i, j] : j = 2 * -i % 3 or j = -2^2 + 2^2i }",
        "{ [*, [7/2]] }",
    ],
)
def test_the_notation_means_what_it_means_to_isl(text):
    assert ours(text) == theirs(text)


@pytest.mark.parametrize(
    ("text", "query", "value"),
    [
        ("[n, m] -> { S[i, n] : 0 <= i < m }", "S(7, 2)", "{(0, 7), (1, 7)}"),
        ("[n, m] -> { S[i, n] : 0 <= i < m }", "S((7, 1))", "{(0, 7)}"),
        ("[n] -> { [i] : exists a : i = 2a and 0 <= i <= n }", "{ n in N : count(S(4)) == n, 4 in S(n + 1) }", "{3}"),
        ("[n] -> { : n > 0 }", "[count(S(0)), count(S(1))]", "[0, 1]"),
        ("{ A[i] -> B[i + 1, j] : 0 <= i, j < 2 and i != j }", "S", "{(0, 1, 1), (1, 2, 0)}"),
        ("{ [A[i] -> [2i]] -> [3i] : i = 1 }", "S", "{(1, 2, 3)}"),
    ],
)
def test_parameters_maps_and_nested_tuples(tmp_path, text, query, value):
    (tmp_path / "a.isl").write_text(text)
    assert run(f'S = read("a.isl"); {query}', folder=str(tmp_path)) == [value]


@pytest.mark.parametrize(
    "piece",
    [
        "[x, y] : exists i : 0 <= i <= 1 and x = 3i + {a} and y = floor((x + 7 * {b} + {a})/4)",
        "[x, y] : 0 <= x <= 1 and y = (x + {b}) mod 3 + {a} and x != 2 * y",
        "[x, y] : x = {a}/2 and y = floor(floor((x + 9)/2)/2) - {b}",
        "[x, y] : x = {a} and {b} <= y <= 2",
        "[{a}, 2 * {b}]",
        "[1, y] : y = 2",
    ],
)
def test_pieces_that_differ_in_constants_keep_their_union(piece):
    shifts = [(a, b) for a in range(-3, 3) for b in range(-2, 3) if (a + b) % 4]
    text = "{ [4, -4]; " + "; ".join(piece.format(a=a, b=b) for a, b in shifts) + " }"
    assert ours(text) == theirs(text)


def test_the_accesses_of_a_stencil_are_united(tmp_path):
    pieces = [f"[x] : exists i : 0 <= i < 9 and x = floor((100i + {shift})/8)" for shift in range(20)]
    (tmp_path / "a.isl").write_text(f"{{ {'; '.join(pieces)} }}")
    lines = {(100 * i + shift) // 8 for i in range(9) for shift in range(20)}
    assert lps.evaluate("count(read(path))", path=tmp_path / "a.isl") == len(lines)


def test_an_extreme_of_fractions_is_read_exactly_with_a_warning(tmp_path):
    (tmp_path / "a.isl").write_text("{ [x, y] : x = 1 and 1 >= y >= max(x/2, 0) }")
    with pytest.warns(lps.LpsWarning, match="a.isl:1: this `max` of fractions"):
        assert list(lps.evaluate("read(path)", path=tmp_path / "a.isl")) == [(1, 1)]


def test_a_negated_projection_is_not_expanded(tmp_path):
    text = "G := { [n] : n >= 0 and not exists a, b : a, b >= 0 and n = 1000003a + 2000003b };"
    (tmp_path / "gaps.isl").write_text(text)
    assert lps.evaluate("count(read(path))", path=tmp_path / "gaps.isl") == 1000002 * 2000002 // 2


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("{ [x] :\n x < y }", 2, "`y` is not a variable"),
        ("[n, n] -> { [x] : x < n }", 1, "a name of its own"),
        ("{ [x,\n x > 0 ? x : 0] }", 2, "`\\? :`"),
        ("{ rat: [x] }", 1, "rational"),
        ("{ [x] : x * x > 0 }", 1, "constant factor"),
        ("{ [x] : x > 0 }\n{ [x] }", 2, "after the set"),
        ("{ [x] : x > 0", 1, "`}`"),
        ("{ [x, y] : y > x/2 }", 1, "fractions"),
        ("card { [x] : 0 < x < 3 };", 1, "script of iscc"),
        ("{ }", 1, "no dimension"),
    ],
)
def test_what_is_wrong_or_unsupported_is_named(text, line, cause):
    with pytest.raises(lps.InputError, match=cause) as raised:
        read_isl(text, "a.isl")
    assert raised.value.place.line == line
