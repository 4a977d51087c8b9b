"""A slice of the campaign, and a check that it notices what it is meant to."""

import pytest

from campaign.families import FAMILIES, generated, report
from campaign.program import ERROR, Line, Program


@pytest.mark.parametrize("family", FAMILIES)
def test_generated_programs(trials, family):
    for seed in trials(25):
        failure = report(seed, *generated(seed, FAMILIES[family]), seconds=120)
        assert failure is None, failure[1]


@pytest.mark.parametrize(
    ("query", "expected", "kind"),
    [("count(S1)", 4, "disagreement"), ("count(S1)", ERROR, "disagreement"), ("nth(S1, 9)", 9, "error")],
)
def test_a_failure_is_reported_as_a_short_script(query, expected, kind):
    program = Program(0)
    program.define("1..3")
    program.ask(f"count({program.define('N')})", float("inf"))
    program.ask(query, expected)
    found, script = report(0, "by hand", program, seconds=120)
    assert found == kind
    assert script.splitlines()[2:] == ["S1 = 1..3", str(Line(query, str(expected)))]


def test_a_dear_spelling_is_reported():
    program = Program(0)
    program.method = "auto"
    program.respell(["count(1..20000)", "len([n for n in 1..20000])"], 20000)
    found, script = report(0, "by hand", program, seconds=120)
    assert found == "spelling"
    assert "len(" in script.splitlines()[-1]
