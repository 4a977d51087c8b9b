"""Each function of the library takes a point of `Z^(2, 2)` as the matrix that it is, or warns, or refuses."""

from campaign.families.matrices import calls_of, functions, is_doubted
from scripts import check, run

from lps.api.driver import Driver

POINT = "A = min({ X in Z^(2, 2) : X == [[1, 2], [3, 1]] })"


def test_no_function_flattens_a_matrix_in_silence():
    calls = [call for name in functions() for call in calls_of(name) if not is_doubted(call)]
    assert {"rank({})", "kernel({})", "graver_basis({})", "image((0..1)^2, {})"} <= set(calls)
    answers = {call: run(f"{POINT}; {call.format('A')} == {call.format('rows(A)')}") for call in calls}
    assert [call for call in calls if answers[call] != ["true"]] == []


def test_counts_of_matrices():
    check("""
        count({ A in (0..1)^(2, 2) : rank(A) == 2 })  #=> 6
        count({ A in (0..1)^(2, 2) : len(kernel(A)) == 1 })  #=> 9
        count({ A in (0..1)^(2, 2) : is_empty(graver_basis(A)) })  #=> 6
        count({ A in (0..1)^(2, 2) : count(polyhedron(A, 1) & (0..1)^2) == 4 })  #=> 9
        image((0..1)^4, max((0..1)^(2, 2)))  #=> {0, 1, 2, 3, 4}
    """)


def test_where_a_point_is_a_fair_reading_it_stays_and_warns():
    warnings = []
    text = f"{POINT}; len(A); hull(A); generators(semigroup(A)); len(concat(A)); count(hull(A, A)); sum(A)"
    assert run(text, Driver(report=warnings.append)) == ["4", "{(1, 2, 3, 1)}", "[(1, 2, 3, 1)]", "4", "1", "7"]
    assert [warning.cause.split()[0] for warning in warnings] == ["`len`", "`hull`", "`semigroup`"]
    assert "`rows(A)`" in warnings[0].remedy
