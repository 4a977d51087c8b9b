"""Keeps the process within its time and memory, also inside libraries that do not ask."""

from __future__ import annotations

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from ..errors import LimitError

_GRACE = 0.25
"""Seconds for a checkpoint to notice the deadline, before the alarm does."""

_STACK_BYTES = 120 << 20


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Raise a LimitError in the block once the time is up, wherever Python code is running."""

    def ring(*_: object) -> None:
        raise LimitError("the time allowed has run out", "raise --timeout")

    if not hasattr(signal, "setitimer") or threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGALRM, ring)
    signal.setitimer(signal.ITIMER_REAL, min(seconds, 10**8) + _GRACE)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)


def widen_stack() -> None:
    """Make room for comparing and freeing values that are nested as deeply as the limits allow."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_STACK)
        if 0 <= soft < _STACK_BYTES:
            with suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_STACK, (_STACK_BYTES if hard < 0 else min(hard, _STACK_BYTES), hard))
