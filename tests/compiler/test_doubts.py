"""Warnings of forms that run but are probably not meant, and the error for an entry that is used as a row."""

import pytest
from scripts import check, refusal, run

import lps
from lps.api.driver import Driver

REEVE = "hull((0, 0, 0), (1, 0, 0), (0, 1, 0), (1, 1, 3))"


def heard(text):
    """What a script prints, and the column and remedy of each warning."""
    warnings = []
    printed = run(text, Driver(report=warnings.append))
    return printed, [(warning.place.column, warning.remedy) for warning in warnings]


@pytest.mark.parametrize(
    "text, value, columns, word",
    [
        ("count({ A in (0..2)^(2, 2) : A[1] == A[4] })", "27", [30, 38], "rows"),
        ("count({ A in (0..1)^(2, 2) : all(A[i] == 0 for i in 1..3) })", "2", [34], "rows"),
        ("count({ A in (0..1)^(2, 2) : all(r == 0 for r in A) })", "1", [45], "rows"),
        ("count({ A in (0..1)^(2, 2) : max(A[1], 0) == 1 })", "8", [34], "rows"),
        ("f(A) = A[2]; sum(f(A) for A in (0..1)^(2, 2))", "8", [8], "rows"),
        (f"is_normal({REEVE})", "true", [1], "is_normal_polytope"),
    ],
)
def test_a_doubtful_form_keeps_its_value_and_warns_once_for_each_place(text, value, columns, word):
    printed, warnings = heard(text)
    assert printed == [value]
    assert [column for column, _ in warnings] == columns
    assert all(word in remedy for _, remedy in warnings)


@pytest.mark.parametrize(
    "text",
    [
        "count({ A in (0..1)^(2, 2) : A[1, 2] == rows(A)[2][1], sum(A) == 2 })",
        "count({ A in (0..1)^(3, 1) : sum(A[1]) == 1 })",
        "count({ x in (0..1)^4 : sum(x[1]) == 1, all(e >= 0 for e in x) })",
        "is_normal(2..5); is_normal((2, 0), (1, 1)); is_normal({(2, 0), (1, 1)})",
        f"is_normal(P) = true; is_normal({REEVE})",
    ],
)
def test_a_plain_form_gives_no_warning(text):
    assert heard(text)[1] == []


@pytest.mark.parametrize(
    "use",
    [
        *[f"{name}(A[1]) == 1" for name in ("sum", "len", "min", "max", "total", "twice")],
        "dot([1], (A[1])) == 1",
        "A[1][1] == 1",
        "all(sum(r) == 1 for r in A)",
        "all(r[1] == 1 for r in A)",
        "all(twice(r) == 2 for r in A)",
        "all(a == b for (a, b) in A)",
    ],
)
def test_an_entry_that_is_used_as_a_list_is_refused(use):
    script = f"total(r) = sum(r); twice(r) = 2 * total(r); count({{ A in (0..1)^(2, 2) : {use} }})"
    assert "rows(A)" in refusal(script, Driver(report=[].append)).remedy


def test_a_name_that_is_bound_anew_is_no_entry():
    text = "count({ A in (0..1)^(2, 2) : all(r <= sum(sum(r) for r in [[0, 0]]) for r in A) })"
    assert heard(text)[0] == ["1"]


def test_rows_and_columns():
    check("""
        count({ A in N^(3, 3) : all(sum(line) == 5 for line in concat(rows(A), columns(A))) })  #=> 231
        rows(nth((0..1)^(2, 3), 2))  #=> [[0, 0, 0], [0, 0, 1]]
        columns(nth((0..1)^(2, 3), 2))  #=> [[0, 0], [0, 0], [0, 1]]
    """)


def test_python_gets_a_warning_of_its_own_class():
    with pytest.warns(lps.LpsWarning, match="1:30: .*rows"):
        assert lps.evaluate("count({ A in (0..2)^(2, 2) : A[1] == 0 })") == 27


def test_the_command_writes_a_warning_to_standard_error(command):
    status, output, errors = command("-e", "count({ A in (0..2)^(2, 2) : A[1] == 0 })")
    assert (status, output) == (0, "27\n")
    assert ":1:30: warning: " in errors and "hint: " in errors
