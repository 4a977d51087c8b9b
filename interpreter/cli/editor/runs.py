"""Runs the statements of a document in a process that can be stopped at any moment."""

from __future__ import annotations

import asyncio
import json
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from subprocess import DEVNULL, PIPE

from ...errors import Place
from .document import Document, Finding

_START_SECONDS = 60
_GRACE = 2
"""Seconds for the worker to notice a time-out by itself, which it cannot do inside FLINT."""

_LONGEST_ANSWER = 1 << 28


@dataclass(frozen=True)
class Answer:
    """What became of a statement."""

    value: str | None = None
    findings: Sequence[Finding] = ()
    is_late: bool = False


async def run_statements(
    document: Document, positions: Sequence[int], seconds: float, jobs: int | None, take: Callable[[int, Answer], None]
) -> None:
    """Give each of some sound statements so many seconds, and pass on its position and answer as they come.

    A worker that hangs or dies is replaced, and its statement counts as late.
    """
    pending = list(positions)
    while pending:
        job = {"text": document.text, "path": document.path, "positions": pending, "seconds": seconds, "jobs": jobs}
        command = [sys.executable, "-P", "-m", f"{__package__}.worker"]  # -P: no module of the user's folder is run
        worker = await asyncio.create_subprocess_exec(
            *command, stdin=PIPE, stdout=PIPE, stderr=DEVNULL, limit=_LONGEST_ANSWER
        )
        assert worker.stdin and worker.stdout
        try:
            worker.stdin.write(json.dumps(job).encode())
            worker.stdin.close()
            await asyncio.wait_for(worker.stdout.readline(), _START_SECONDS)
            while pending:
                answer = _decoded(await asyncio.wait_for(worker.stdout.readline(), seconds + _GRACE))
                take(pending.pop(0), answer)
        except (TimeoutError, ValueError):
            take(pending.pop(0), Answer(is_late=True))
        finally:
            with suppress(ProcessLookupError):
                worker.kill()
            await worker.wait()


def _decoded(line: bytes) -> Answer:
    data = json.loads(line)
    findings = [Finding(Place(**found["place"]), found["message"], found["is_error"]) for found in data["findings"]]
    return Answer(data.get("value"), findings, data.get("is_late", False))
