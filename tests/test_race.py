"""The race of methods under budgets."""

import pytest

from lps.control import Work, configured
from lps.errors import InternalError
from lps.race import Steady, UnsuitedError, race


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
