"""A slice of the random files. islpy is always at hand; the other peers serve where LPS_PEERS names their folder."""

import os
from pathlib import Path

import pytest

from benchmarks import peers
from campaign.files import isl
from campaign.files.trial import AGREED, FAMILIES, WRONG, trial


@pytest.mark.parametrize("family", FAMILIES)
def test_random_files_mean_what_they_mean_to_their_tool(trials, family):
    folder = os.environ.get("LPS_PEERS")
    if family != "isl" and not folder:
        pytest.skip("LPS_PEERS names no folder of peers")
    outcomes = [trial(family, seed, peers.search_path(Path(folder or "."))) for seed in trials(24)]
    assert [detail for outcome, detail in outcomes if outcome == WRONG] == []
    assert 2 * sum(outcome == AGREED for outcome, _ in outcomes) >= len(outcomes)


def test_a_misreading_is_noticed(monkeypatch):
    monkeypatch.setattr(isl, "reading", lambda sample, run: ("1", "2"))
    assert WRONG in [trial("isl", seed, "")[0] for seed in range(5)]
