"""One version of an open file, and what is found out about it until the next keystroke."""

from __future__ import annotations

import asyncio
from collections.abc import Callable, Sequence
from functools import cached_property, partial

from ...syntax import tree
from ..options import Options
from .document import Document, Finding
from .runs import Answer, run_statements

_PAUSE = 0.2
"""Seconds without a keystroke before a draft is checked."""

_PATIENCE = 0.5
"""Seconds for which the values that are ready wait for the others."""

_CHECK_SECONDS = 1.0
"""The time of each statement in the check, which looks for errors and warnings and is not asked for."""

_VALUE_SECONDS = 10.0
"""The time of each query when its value is asked for, unless --timeout is given."""


class Draft:
    """Checks itself in the background, and calls `publish` whenever there is more to say.

    It calls `refresh` when a value arrives that the last answer of `values` lacked. Not every editor has that.
    """

    def __init__(
        self,
        text: str,
        path: str,
        options: Options,
        publish: Callable[[Draft], None],
        refresh: Callable[[], None] | None,
    ) -> None:
        self._refresh, self._is_shown = refresh, False
        self._text, self._path, self._jobs, self._publish = text, path, options.jobs, publish
        self._seconds = options.timeout or _VALUE_SECONDS
        self._answers: dict[int, Answer] = {}
        self._given_up: set[int] = set()  # the statements that their full time was not enough for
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
        """The last line of each query with its value so far, or with the time that was not enough.

        It waits a moment for slow queries. If it cannot ask for a refresh, it waits for the check too.
        """
        self._values = self._values or asyncio.ensure_future(self._finished())
        if self._refresh is None:
            await asyncio.wait([self._check])
        await asyncio.wait([self._values], timeout=_PATIENCE)  # which leaves it running, if this request is cancelled
        if self._values.cancelled():
            return []
        late, found, self._is_shown = f"no value in {self._seconds:g} s", [], True
        for position, answer in sorted(self._answers.items()):
            statement = self.document.sound[position]
            if isinstance(statement, tree.Query) and (position in self._given_up or answer.value is not None):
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
        await self._run(positions, min(_CHECK_SECONDS, self._seconds), 1)

    async def _finished(self) -> None:
        await self._check
        late = [at for at, answer in self._answers.items() if answer.is_late]
        queries = [at for at in late if not isinstance(self.document.sound[at], tree.Definition)]
        if self._seconds > _CHECK_SECONDS:
            await self._run(queries, self._seconds, self._jobs)

    async def _run(self, positions: Sequence[int], seconds: float, jobs: int | None) -> None:
        await run_statements(self.document, positions, seconds, jobs, partial(self._take, seconds))

    def _take(self, seconds: float, position: int, answer: Answer) -> None:
        if answer.is_late and seconds == self._seconds:
            self._given_up.add(position)
        if self._refresh and self._is_shown and (answer.value is not None or position in self._given_up):
            self._is_shown = False
            self._refresh()
        self._answers[position], before = answer, dict(self._found)
        for finding in answer.findings:
            if finding.is_error or (finding.place, finding.message) not in self._found:
                self._found[finding.place, finding.message] = finding
        if self._found != before:
            self._publish(self)
