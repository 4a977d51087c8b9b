"""What a suite states, and what a run of it gives."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal


@dataclass(frozen=True)
class Rival:
    """How a peer solves an instance, in a scratch folder that holds `files`."""

    tool: str
    modes: Mapping[str, Sequence[str]]  # name -> command, in which {jobs} stands for the threads; the best one counts
    files: Mapping[str, str]  # one named `stdin` is the standard input
    outputs: Sequence[str]  # the files whose joined text `answer` reads; standard output is the file `stdout`
    answer: Callable[[str], str] | None  # None if the peer does only a part of the job


@dataclass(frozen=True)
class Instance:
    """A script, whose printed values joined by "; " are the answer, and the peers that solve the same problem."""

    name: str
    script: str
    rivals: Sequence[Rival] = ()
    expected: str | None = None
    method: str = "auto"
    timeout: float | None = None  # seconds for each tool, where the default is too short
    files: Mapping[str, str] = field(default_factory=dict)  # that the script reads


@dataclass(frozen=True)
class Measurement:
    """One tool on one instance. After a time-out, `seconds` is a lower bound."""

    status: Literal["done", "timeout", "failed"]
    seconds: float  # start-up aside
    megabytes: float
    answer: str | None = None
    mode: str = ""
    sizes: Mapping[str, int] = field(default_factory=dict)  # of lps: cones, cells, terms, ...
    complaint: str = ""  # of a failed run


@dataclass(frozen=True)
class Result:
    """All tools on one instance, on one thread. `threaded` has the longer runs again on all cores."""

    instance: Instance
    ours: Measurement
    rivals: Mapping[str, Measurement]
    threaded: Mapping[str, Measurement] = field(default_factory=dict)

    def speedup(self, tool: str) -> float | None:
        """The peer's time over ours: a lower bound if the peer timed out, and None without two times to compare."""
        theirs = self.rivals.get(tool)
        if theirs is None or theirs.status == "failed" or self.ours.status != "done":
            return None
        return theirs.seconds / self.ours.seconds

    def faults(self) -> list[str]:
        """What makes the run invalid: a failure of lps, or answers that differ."""
        if self.ours.status == "failed":
            return [f"lps failed: {self.ours.complaint}"]
        runs = {"lps": self.ours, **self.rivals, **{f"{tool} on all cores": run for tool, run in self.threaded.items()}}
        answers = {tool: run.answer for tool, run in runs.items()} | {"the suite": self.instance.expected}
        given = {tool: answer for tool, answer in answers.items() if answer is not None}
        if len(set(given.values())) <= 1:
            return []
        return [f"{tool} says {answer[:200]}" for tool, answer in given.items()]
