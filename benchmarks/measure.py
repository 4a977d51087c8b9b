"""Runs lps and its peers on an instance, each in a fresh process and a scratch folder."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal, NamedTuple

from . import rivals
from .model import Instance, Measurement, Result, Rival

_HERE = Path(__file__).absolute().parent
_RESOLUTION = 0.001  # seconds; a shorter time is rounded up to it
_SHORT = 0.1  # seconds; a shorter run is made twice, and not made again on all cores


class _Run(NamedTuple):
    status: Literal["done", "timeout", "failed"]
    seconds: float
    megabytes: float
    output: str
    complaint: str


@dataclass
class Bench:
    """The conditions of a run. Without a search path for the peers, lps runs alone."""

    search_path: str | None
    timeout: float = 10
    cpu_time: bool = False  # on a busy machine; then nothing runs on all cores
    counted: Literal["work", "modules", "all"] = "work"  # how much of each tool's start-up is in its time
    _start_ups: dict[str, float] = field(default_factory=dict)

    def result(self, instance: Instance) -> Result:
        """All tools on one thread, then the longer runs of those that have threads on all cores."""
        timeout, cores = instance.timeout or self.timeout, os.cpu_count() or 1
        installed = [rival for rival in instance.rivals if self._is_installed(rival)]
        runs: dict[str, Callable[[int], Measurement]] = {"lps": partial(self._ours, instance, 3 * timeout)}
        runs |= {rival.tool: partial(self._best_mode, rival, timeout) for rival in installed}
        single = {tool: _repeated_if_short(run) for tool, run in runs.items()}
        have_threads = ["lps", *(rival.tool for rival in installed if "{jobs}" in str(rival.modes))]
        threaded = {
            tool: runs[tool](cores)
            for tool in have_threads
            if cores > 1 and not self.cpu_time and single[tool].status == "done" and single[tool].seconds >= _SHORT
        }
        return Result(instance, single.pop("lps"), single, threaded)

    def start_up(self, command: Sequence[str]) -> float:
        """The least time of a few runs of a command."""
        return min(self._launch(command, {}, (), self.timeout).seconds for _ in range(7))

    def _is_installed(self, rival: Rival) -> bool:
        programs = (command[0] for command in rival.modes.values())
        return self.search_path is not None and all(shutil.which(name, path=self.search_path) for name in programs)

    def _ours(self, instance: Instance, timeout: float, jobs: int) -> Measurement:
        command = [sys.executable, "-P", str(_HERE / "probe.py"), "problem.lps", str(jobs), instance.method]
        files = {**instance.files, "problem.lps": instance.script}
        run = self._launch(command + ["cold"] * (self.counted != "work"), files, ("stdout",), timeout)
        if run.status != "done":
            return Measurement(run.status, run.seconds, run.megabytes, complaint=run.complaint)
        report = json.loads(run.output)
        seconds = max(report["cpu" if self.cpu_time else "wall"], _RESOLUTION)
        if self.counted == "all":
            words = ["-m", "lps", "run", "--jobs", str(jobs), "--method", instance.method, "problem.lps"]
            seconds = self._launch([sys.executable, "-P", *words], files, (), timeout).seconds
        return Measurement("done", seconds, run.megabytes, report["answer"], sizes=report["sizes"])

    def _best_mode(self, rival: Rival, timeout: float, jobs: int) -> Measurement:
        """Each mode is cut off once it cannot beat the best so far, at twice that time to allow for noise."""
        if rival.tool not in self._start_ups:
            idle = rivals.trivial(rival.tool)
            self._start_ups[rival.tool] = min(self._mode(idle, "", self.timeout, 1).seconds for _ in range(7))
        runs = []
        for mode in rival.modes:
            runs.append(run := self._mode(rival, mode, timeout, jobs))
            if run.status == "done":
                timeout = min(timeout, 2 * run.seconds + 0.05)
        best = min(runs, key=lambda run: (("done", "timeout", "failed").index(run.status), run.seconds))
        return replace(
            best, seconds=max(best.seconds - self._start_ups[rival.tool] * (self.counted != "all"), _RESOLUTION)
        )

    def _mode(self, rival: Rival, mode: str, timeout: float, jobs: int) -> Measurement:
        command = [word.replace("{jobs}", str(jobs)) for word in rival.modes[mode]]
        run = self._launch(command, rival.files, rival.outputs, timeout)
        try:
            answer = rival.answer(run.output) if rival.answer and run.status == "done" else None
        except ValueError as error:
            return Measurement("failed", run.seconds, run.megabytes, mode=mode, complaint=str(error))
        return Measurement(run.status, run.seconds, run.megabytes, answer, mode, complaint=run.complaint)

    def _launch(self, command: Sequence[str], files: Mapping[str, str], outputs: Sequence[str], timeout: float) -> _Run:
        launcher = [sys.executable, "-I", "-S", str(_HERE / "launcher.py"), str(timeout)]
        environment = {**os.environ, "PATH": self.search_path or os.defpath}
        with TemporaryDirectory(prefix="lps-benchmark-") as scratch:
            folder = Path(scratch)
            for name, text in files.items():
                (folder / name).write_text(text, encoding="utf-8")
            used = subprocess.check_output([*launcher, *command], cwd=folder, env=environment, stdin=subprocess.DEVNULL)
            status, wall, cpu, kilobytes = map(float, used.split())
            output = "".join(_text(folder / name) for name in outputs)
            complaint = _text(folder / "stderr").strip().rpartition("\n")[2][:200] or f"exit status {status:g}"
        seconds, megabytes = cpu if self.cpu_time else wall, kilobytes / 1024
        if status == 0 and wall < timeout:
            return _Run("done", seconds, megabytes, output, "")
        return _Run("timeout" if wall >= timeout else "failed", seconds, megabytes, "", complaint)


def _text(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace") if path.exists() else ""


def _repeated_if_short(run: Callable[[int], Measurement]) -> Measurement:
    first = run(1)
    if first.status != "done" or first.seconds >= _SHORT:
        return first
    return min(first, run(1), key=lambda measurement: (measurement.status != "done", measurement.seconds))
