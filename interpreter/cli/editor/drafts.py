"""One version of an open file, and what is found out about it until the next keystroke."""

from __future__ import annotations

import asyncio
from collections.abc import Callable
from functools import cached_property

from ...syntax import tree
from ..options import Options
from .document import Document, Finding
from .runs import Answer, run_statements

_PAUSE = 0.2
"""Seconds without a keystroke before a draft is checked."""

_CHECK_SECONDS = 1.0
"""The time of each statement in the check, which looks for errors and warnings and is not asked for."""

_VALUE_SECONDS = 10.0
"""The time of each query when its value is asked for, unless --timeout is given."""


class Draft:
    """Checks itself in the background, and calls `publish` whenever there is more to say."""

    def __init__(self, text: str, path: str, options: Options, publish: Callable[[Draft], None]) -> None:
        self._text, self._path, self._jobs, self._publish = text, path, options.jobs, publish
        self._seconds = options.timeout or _VALUE_SECONDS
        self._answers: dict[int, Answer] = {}
        self._found: dict[tuple[object, str], Finding] = {}
        self._check = asyncio.ensure_future(self._checked())
        self._values: asyncio.Future[None] | None = None

    @cached_property
    def document(self) -> Document:
        """The text as it is read."""
        return Document(self._text, self._path)

    @property
    def findings(self) -> list[Finding]:
        """The errors and warnings so far."""
        return [*self.document.findings, *self._found.values()]

    async def values(self) -> list[tuple[int, str]]:
        """The last line of each query with its value, or with the time that was not enough. Nothing once discarded."""
        self._values = self._values or asyncio.ensure_future(self._finished())
        await asyncio.wait([self._values])  # which leaves it running for others, if this request is cancelled
        if self._values.cancelled():
            return []
        late, found = f"no value in {self._seconds:g} s", []
        for position, answer in sorted(self._answers.items()):
            statement = self.document.sound[position]
            if isinstance(statement, tree.Query) and (answer.is_late or answer.value is not None):
                line = statement.span.source.line_of(statement.span.end)
                found.append((line, late if answer.is_late else f"=> {answer.value}"))
        return found

    def discard(self) -> None:
        """Stop all work on this version."""
        self._check.cancel()
        if self._values:
            self._values.cancel()

    async def _checked(self) -> None:
        await asyncio.sleep(_PAUSE)
        self._publish(self)
        positions = range(len(self.document.sound))
        await run_statements(self.document, positions, min(_CHECK_SECONDS, self._seconds), 1, self._take)

    async def _finished(self) -> None:
        await self._check
        late = [at for at, answer in self._answers.items() if answer.is_late]
        queries = [at for at in late if not isinstance(self.document.sound[at], tree.Definition)]
        if self._seconds > _CHECK_SECONDS:
            await run_statements(self.document, queries, self._seconds, self._jobs, self._take)

    def _take(self, position: int, answer: Answer) -> None:
        self._answers[position], before = answer, dict(self._found)
        for finding in answer.findings:
            if finding.is_error or (finding.place, finding.message) not in self._found:
                self._found[finding.place, finding.message] = finding
        if self._found != before:
            self._publish(self)
