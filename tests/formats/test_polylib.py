"""PolyLib's matrices, with a context or with existential variables."""

import re

import pytest
from scripts import refusal, run

TRIANGLE = "a triangle\n3 5 rows\n# f i j n const\n1 0 1 0 0 ]\n\n1 1 -1 0 0 9\n  # note\n1 -1 0 +1 -1#note\n"
EVEN = "3 5\n0 1 -2 0 0\n1 1 0 0 0\n1 -1 0 1 0\n"


def script(folder, text, query):
    (folder / "a").write_text(text)
    return f'S = read("a", "polylib"); {query}', None, str(folder)


@pytest.mark.parametrize(
    ("text", "query", "value"),
    [
        (TRIANGLE + "1 3\n1 1 -2\n\nn\n", "[S(1), S(2), S]", "[{}, {(0, 0), (1, 0), (1, 1)}, the function S(n)]"),
        (TRIANGLE + "0 3\nEach row is 1 2 3\n", "volume(S(3))", "2"),
        (TRIANGLE + "0 3\n", "{ n in 0..9 : (2, 1) in S(n) }", "{3, 4, 5, 6, 7, 8, 9}"),
        (EVEN + "E 1\nwords\nP1\n", "S(5)", "{0, 2, 4}"),
        (EVEN + "E 2\nP 1\n", "[count(S(-1)), count(S(0))]", "[0, 1]"),
        (EVEN + "E 2\nP 0\n", "S == 2 * N", "true"),
        ("2\n1 4\n0 1 -1 0\n1 4\n0 1 1 0\n0 3\n", "S(4)", "{-4, 4}"),
        (EVEN + "3 4 is the size of nothing\nE 1\nP 1\n", "S(3)", "{0, 2}"),
        ("2 3\n1 1 0\n7 -2 5\n0 2\n", "vertices(S)", "[0, 5/2]"),
        ("2 3\n1 1 0\n1 -2 5\nname", "S", "{0, 1, 2}"),
        ("vertices\n2 4\n1 1 1 2\n1 0 1 0\n", "[vertices(S), count(S)]", "[[(1/2, 1/2)], 0]"),
    ],
)
def test_a_file_gives_its_set_or_function(tmp_path, text, query, value):
    assert run(*script(tmp_path, text, query)) == [value]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 3\n1 1\n0\n", "a:2:3: expected an integer as entry 3 of 3 in row 1, found the end of the line"),
        ("1 3\n1 1 7/2\n", "a:2:5: .*`7/2`"),
        ("1 3\n1 1 0\nE 1\n", "a line `P`"),
        ("1 3\n1 1 0\n0 4\n", "only 1 variables"),
        ("2\n1 3\n1 1 0\n0 2\n", "a:4:1: a matrix of this union needs 3 columns"),
        ("0 3\n-1\n1 3\n1 1 0\n", "a:2:1: a problem of PIP"),
        ("words", "no line `rows columns`"),
    ],
)
def test_a_wrong_file_is_named(tmp_path, text, message):
    assert re.search(message, refusal(*script(tmp_path, text, "S")).cause)


@pytest.mark.parametrize(("query", "cause"), [("S(1, 2)", "but 2 are given"), ("S(1/2)", "must be an integer")])
def test_the_parameters_are_checked(tmp_path, query, cause):
    assert cause in refusal(*script(tmp_path, TRIANGLE + "0 3\n", query)).cause


@pytest.mark.filterwarnings("ignore::lps.LpsWarning")
@pytest.mark.parametrize("name", ["a", "a.in", "a.txt"])
@pytest.mark.parametrize(
    ("text", "query", "value"),
    [
        (TRIANGLE + "1 3\n1 1 -2\n\nn\n", "count(S(4))", "10"),
        ("2 4\n1 1 0 0\n1 -1 1 0\n0 3\n", "S(2)", "{0, 1, 2}"),
        (EVEN + "E 1\nP 1\n", "S(5)", "{0, 2, 4}"),
        ("2\n1 4\n0 1 -1 0\n1 4\n0 1 1 0\n0 3\n", "S(4)", "{-4, 4}"),
        ("# { x : 0,5 <= x }\n1 3\n1 2 -1\n", "min(S)", "1"),
        ("2 3\n1 1 0\n1 -2 5\n", "S", "{0, 1, 2}"),
        ("vertices\n2 3\n1 1 2\n1 5 2\n", "S", "{1, 2}"),
    ],
)
def test_the_content_tells_the_format(tmp_path, name, text, query, value):
    (tmp_path / name).write_text(text)
    assert run(f'S = read("{name}"); {query}', None, str(tmp_path)) == [value]


def test_what_other_tools_could_mean_is_not_guessed(tmp_path):
    (tmp_path / "simplex").write_text("3 3\n0 1 0\n0 0 1\n1 -1 -1\n")
    assert '"polylib"' in refusal('read("simplex")', None, str(tmp_path)).remedy
    (tmp_path / "a.in").write_text("2 3\n7 1 0\n1 -2 5\n")
    assert '"polylib"' in refusal('read("a.in")', None, str(tmp_path)).remedy
