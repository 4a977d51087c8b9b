"""Progress on standard error, for anything that takes over a second on a terminal."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

from ..control import configured
from .terminal import is_terminal

if TYPE_CHECKING:
    from rich.live import Live

_DELAY = 1.0
_REFRESH = 0.1
_STALE = 2.0  # a phase that has been silent for so long may be over


class Screen:
    """Standard output, and below it a line of progress that a thread draws and that each value printed wipes."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._live: Live | None = None
        self._since = time.monotonic()
        self._latest: tuple[float, str, int, int | None] = (-_STALE, "", 0, None)

    def print(self, text: str) -> None:
        """Write a result. The clock starts again."""
        with self._lock:
            self._wipe()
            print(text, flush=True)
            self._since = time.monotonic()

    def note(self, phase: str, done: int, total: int | None) -> None:
        """Called at checkpoints, so it does no more than remember."""
        self._latest = (time.monotonic(), phase, done, total)

    def draw_until(self, finished: threading.Event) -> None:
        """The thread's loop."""
        with suppress(OSError, MemoryError):
            try:
                while not finished.wait(_REFRESH):
                    with self._lock:
                        if time.monotonic() >= self._since + _DELAY:
                            self._draw()
            finally:
                with self._lock:
                    self._wipe()

    def _draw(self) -> None:
        from rich.console import Console
        from rich.live import Live
        from rich.progress_bar import ProgressBar
        from rich.table import Table
        from rich.text import Text

        if self._live is None:
            console = Console(stderr=True)
            self._live = Live(
                console=console, transient=True, auto_refresh=False, redirect_stdout=False, redirect_stderr=False
            )
            self._live.start()
        now, (when, phase, done, total) = time.monotonic(), self._latest
        if when < max(self._since, now - _STALE):
            phase, done, total = "computing", 0, None
        text = f"{phase}: {done:,} of {total:,}" if total else f"{phase}: {done:,}" if done else phase
        bar = [ProgressBar(total, done, width=30, complete_style="blue")] if total else []
        line = Table.grid(padding=(0, 2))
        line.add_row(Text(f"{now - self._since:.0f} s", "dim"), *bar, Text(text, no_wrap=True))
        self._live.update(line, refresh=True)

    def _wipe(self) -> None:
        if self._live is not None:
            self._live.stop()
            self._live = None


@contextmanager
def screen_with_progress() -> Iterator[Screen]:
    """Within the block, checkpoints are shown if standard error is a terminal."""
    screen = Screen()
    if not is_terminal(sys.stderr):
        yield screen
        return
    finished = threading.Event()
    thread = threading.Thread(target=screen.draw_until, args=(finished,), daemon=True)
    thread.start()
    try:
        with configured(progress=screen.note):
            yield screen
    finally:
        finished.set()
        thread.join()
