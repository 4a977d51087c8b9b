"""The race of methods under budgets."""

from contextlib import suppress
from itertools import product

import pytest

from lps.control import MILLISECOND, Budget, BudgetSpentError, Work, charge, configured
from lps.errors import InternalError
from lps.kernel.native import compiled
from lps.race import Steady, UnsuitedError, counted, priced, race


def needing(steps, log=None):
    """A method that takes so many steps, and gives their number."""

    def run(budget):
        for _ in range(steps):
            budget.spend()
            if log is not None:
                log.append(steps)
        return steps

    return run


def unsuited(budget):
    raise UnsuitedError


def test_the_cheapest_method_wins_at_a_bounded_cost_and_is_recorded():
    log, work = [], Work()
    with configured(work=work):
        assert race({"slow": needing(10**9, log), "fast": needing(500, log)}, 1) == 500
    assert work.methods == {"fast": 1}
    assert len(log) < 2 * 8 * 500


def test_the_steady_method_never_starts_over():
    log = []
    assert race({"slow": needing(10**9)}, 1, Steady("steady", needing(300, log))) == 300
    assert len(log) == 300


def test_a_round_stops_the_steady_method_from_inside_another_race():
    def nested(budget):
        return race({}, 1, Steady("inner", lambda _: needing(10**9)(budget)))

    assert race({"fast": needing(50)}, 1, Steady("outer", nested)) == 50


def test_an_unsuited_method_leaves():
    assert race({"unsuited": unsuited, "other": needing(50)}, 1) == 50
    with pytest.raises(InternalError):
        race({"unsuited": unsuited}, 1)


def charging(steps, portion, log=None):
    """A function that charges so many steps, in portions."""

    def run():
        for _ in range(steps // portion):
            charge(portion)
            if log is not None:
                log.append(portion)
        return "charged"

    return run


@pytest.mark.parametrize("portion", [MILLISECOND // 4, MILLISECOND, 50 * MILLISECOND])
def test_the_winner_follows_from_the_steps_and_not_from_their_portions(portion):
    def winner(rival_milliseconds):
        rival = priced(needing(rival_milliseconds), MILLISECOND)
        return race({"rival": rival}, MILLISECOND, Steady("steady", counted(charging(10**8, portion), 0)), growth=2)

    assert (winner(64), winner(65)) == (64, "charged")  # the rounds up to 32 add up to 63, and the next to 127


def test_a_counted_method_is_stopped_even_where_it_catches_spent_budgets():
    def stubborn():
        with suppress(BudgetSpentError):
            charge(10 * MILLISECOND)
        return "went on"

    with pytest.raises(BudgetSpentError):
        counted(stubborn, 0)(Budget(MILLISECOND))
    assert counted(stubborn, 9 * MILLISECOND)(Budget(MILLISECOND)) == "went on"


def test_a_counted_method_pays_for_all_methods_of_a_race_inside_it():
    def inner():
        return race({"lost": counted(charging(10**12, 10**6), 0)}, 10**7, Steady(None, counted(lambda: 0, 0)))

    counted(inner, 0)(budget := Budget(10**9))
    assert 10**7 <= 10**9 - budget.steps <= 10**7 + 10**6


@pytest.mark.skipif(not compiled("faces"), reason="only the kernel has threads")
def test_the_kernel_charges_the_same_steps_on_any_number_of_threads_and_after_any_call():
    cube = [(1, *(sign * (i == j) for j in range(11))) for i in range(11) for sign in (1, -1)]
    corners = [(1, *corner) for corner in product((1, -1), repeat=11)]

    def charges(jobs):
        with configured(pause=(log := []).append):
            compiled("faces").face_counts(corners, cube, jobs)
        return log

    assert len(first := charges(1)) > 3
    assert [charges(jobs) for jobs in (1, 2, 5)] == [first] * 3
