"""The planner's race, among rows whose work is known."""

import pytest
from scripts import run

from lps import Session
from lps.control import MILLISECOND, charge, configured
from lps.dag.asking import Decision, answered_by
from lps.errors import InputError, LimitError, UnsupportedError
from lps.planner.questions import Question
from lps.planner.racing import first_to_finish
from lps.planner.rows import Row
from lps.planner.table import METHOD_NAMES
from lps.race import UnsuitedError

ENDLESS = 10**9  # milliseconds


def row(name, estimate, needs, error=None, is_stepwise=False):
    """A method that is estimated at so many milliseconds, needs so many, and then gives its name or fails."""

    def steps(_):
        for _ in range(needs):
            charge(MILLISECOND)
            yield MILLISECOND
        if error:
            raise error
        return name

    def whole(question):
        for _ in steps(question):
            pass
        return name

    return Row(name, None, (), bool, lambda _: estimate * MILLISECOND, steps if is_stepwise else whole, is_stepwise)


def raced(*rows, forced="auto"):
    """The winner, the milliseconds of work that all have done, and the trace."""
    charges, trace = [], []
    with configured(pause=charges.append), answered_by(None, trace):
        winner = first_to_finish(Question("test"), list(rows), forced)
    return winner, sum(charges) // MILLISECOND, trace


@pytest.mark.parametrize("is_stepwise", [False, True])
def test_a_good_favourite_runs_alone(is_stepwise):
    winner, work, trace = raced(row("slow", 500, 500, is_stepwise=is_stepwise), row("quick", 10, 10))
    assert (winner, work) == ("quick", 10)
    assert trace == [Decision("test", ("slow", "quick"), "quick")]


@pytest.mark.parametrize("is_stepwise", [False, True])
@pytest.mark.parametrize("estimate", [1, 300, 10**12])
def test_a_bad_estimate_costs_a_constant_factor(estimate, is_stepwise):
    winner, work, _ = raced(row("stuck", 0, ENDLESS), row("good", estimate, 2000, is_stepwise=is_stepwise))
    assert winner == "good"
    assert work < 40 * 2000


@pytest.mark.parametrize("reason", [UnsuitedError(), UnsupportedError("no"), LimitError("too long")])
@pytest.mark.parametrize("is_stepwise", [False, True])
def test_a_method_may_leave_the_race(reason, is_stepwise):
    assert raced(row("first", 0, 30, reason, is_stepwise), row("second", 5, 100))[0] == "second"
    assert raced(row("first", 0, 100), row("second", 5, 3, reason, is_stepwise))[0] == "first"


def test_where_all_leave_a_limit_is_the_reason_given():
    with pytest.raises(LimitError, match="too long"):
        raced(row("a", 0, 1, LimitError("too long")), row("b", 1, 50, UnsupportedError("no")))
    with pytest.raises(UnsupportedError, match="no method"):
        raced(row("a", 0, 1, UnsuitedError(), is_stepwise=True))


def test_the_error_of_a_rival_is_not_swallowed_by_the_paused_method():
    def forgiving(_):
        while True:
            try:
                charge(MILLISECOND)
            except InputError:
                return "swallowed"

    with pytest.raises(InputError, match="empty"):
        raced(Row("paused", None, (), bool, lambda _: 0, forgiving), row("rival", 5, 5, InputError("empty")))


def test_a_forced_method_goes_first_and_the_others_only_if_it_leaves():
    assert raced(row("quick", 0, 1), row("slow", 900, 900), forced="slow")[:2] == ("slow", 900)
    assert raced(row("quick", 0, 1), row("slow", 900, 9, UnsuitedError()), forced="slow")[0] == "quick"


@pytest.mark.parametrize("method", METHOD_NAMES)
def test_no_method_changes_an_answer(method):
    text = "count({ x in (0..2)^8 : sum(x) == 5 }); sum(k * k mod 5 for k in 1..300); formula(count(1..n) for n in N)"
    with configured(method=method):
        assert run(text) == ["504", "600", "n"]


def test_explain_shows_the_question_the_candidates_and_the_winner():
    text = Session(method="search").explain("count({ x in (0..9)^3 : x[1] + 2x[2] <= x[3] })")
    assert "count: `search` wins among cells, search, diagram" in text
