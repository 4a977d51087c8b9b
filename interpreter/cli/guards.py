"""Keeps the process within its time and memory, also inside libraries that do not ask."""

from __future__ import annotations

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress

from ..errors import LimitError

_GRACE = 0.25
"""Seconds for a checkpoint to notice the deadline, before the alarm does."""

_STACK_BYTES = 120 << 20
_WATCH_SECONDS = 0.02
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


@contextmanager
def _timer(name: str, timer: str, ring: Callable[[], None], seconds: float, again: float = 0) -> Iterator[None]:
    """Call a function from a signal, where the system has timers. The kernel polls for signals too."""
    if not hasattr(signal, "setitimer") or threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(getattr(signal, name), lambda *_: ring())
    signal.setitimer(getattr(signal, timer), seconds, again)
    try:
        yield
    finally:
        signal.setitimer(getattr(signal, timer), 0)
        signal.signal(getattr(signal, name), before)


def time_limit(seconds: float) -> AbstractContextManager[None]:
    """Raise a LimitError in the block once the time is up."""

    def ring() -> None:
        raise LimitError("the time allowed has run out", "raise --timeout")

    return _timer("SIGALRM", "ITIMER_REAL", ring, min(seconds, 10**8) + _GRACE)


def memory_limit() -> AbstractContextManager[None]:
    """Raise a LimitError in the block when the memory is nearly used up.

    Waiting for an allocation to fail is not enough: FLINT then aborts, and Linux may kill the process before that.
    """
    if sys.platform != "linux" or not os.path.exists("/proc/self/statm"):
        return nullcontext()
    import resource

    page = resource.getpagesize()
    limits = (
        resource.getrlimit(resource.RLIMIT_AS)[0],
        min([os.sysconf("SC_PHYS_PAGES") * page, *_container_limits()]),
    )

    def ring() -> None:
        with open("/proc/self/statm", "rb") as file:
            mapped_and_resident = map(int, file.read().split())
        for pages, limit in zip(mapped_and_resident, limits, strict=False):
            if 0 < 0.9 * limit < pages * page:
                signal.setitimer(signal.ITIMER_PROF, 0)
                raise LimitError(f"the memory has run out: there are {limit >> 20} MB")

    return _timer("SIGPROF", "ITIMER_PROF", ring, _WATCH_SECONDS, _WATCH_SECONDS)


def _container_limits() -> Iterator[int]:
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError), open(path, "rb") as file:
            yield int(file.read())


def widen_stack() -> None:
    """Make room for comparing and freeing values that are nested as deeply as the limits allow."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_STACK)
        if 0 <= soft < _STACK_BYTES:
            with suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_STACK, (_STACK_BYTES if hard < 0 else min(hard, _STACK_BYTES), hard))
