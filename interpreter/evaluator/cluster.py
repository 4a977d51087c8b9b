"""An executor on a Dask cluster. Dask itself repeats the tasks of a worker that dies."""

from __future__ import annotations

import logging
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from ..control import Method, Result, Task, checkpoint, configured, record, settings
from ..errors import InputError, LimitError, LpsError
from .engine import engine_version

CONNECT_SECONDS = 5.0
"""How long a scheduler may take to answer."""

WORKER_SECONDS = 60.0
"""How long a cluster may be without workers."""

_POLL_SECONDS = 0.02
_SAME_INSTALL = "install the same version of lps-lang on every worker"


class Cluster:
    """Runs tasks on the workers of a `dask.distributed.Client`."""

    def __init__(self, client: Any) -> None:
        self._client = client

    def map(self, function: Callable[[Task], Result], tasks: Sequence[Task]) -> list[Result]:
        """The results in the order of the tasks. After an error, a time-out or Ctrl-C, waiting tasks are withdrawn."""
        record("cluster: a scheduler was given", batches=len(tasks))
        remote = partial(_run_on_worker, engine_version(), settings().method, function)
        try:
            return self._results([partial(remote, task) for task in tasks])
        except (LpsError, MemoryError):
            raise
        except Exception as error:
            raise _explained(error) from error

    def _results(self, calls: Sequence[Callable[[], Result]]) -> list[Result]:
        """Dask blames a worker's death on every task that it held. So a task that is given up runs again alone."""
        futures = []
        try:
            # Bound to a function, a task is not searched by Dask for keys and nested tasks.
            futures = [self._client.submit(call, pure=False) for call in calls]
            self._wait(futures)
            for index, future in enumerate(futures):
                if _is_given_up(future):
                    futures[index] = self._client.submit(calls[index], pure=False)
                    future.release()
                    self._wait([futures[index]])
                    futures[index].result()
            self._wait(futures)
            return list(self._client.gather(futures))
        finally:
            for future in futures:
                future.release()

    def _wait(self, futures: Sequence[Any]) -> None:
        looked = had_workers = time.monotonic()
        while unfinished := [future for future in futures if future.status != "finished" and not _is_given_up(future)]:
            checkpoint("batches on the cluster", len(futures) - len(unfinished), len(futures))
            for future in unfinished:
                if future.status in ("error", "cancelled") and not _is_given_up(future):
                    future.result()
            time.sleep(_POLL_SECONDS)
            if time.monotonic() > looked + min(1, WORKER_SECONDS):
                looked = time.monotonic()
                if self._client.sync(self._client.scheduler.ncores, callback_timeout=WORKER_SECONDS):
                    had_workers = looked
                elif looked > had_workers + WORKER_SECONDS:
                    raise InputError("the scheduler has no workers", "start some with `dask worker ADDRESS`")


def _is_given_up(future: Any) -> bool:
    return future.status == "error" and _is_of_dead_workers(future.exception())


def _is_of_dead_workers(error: Exception) -> bool:
    return type(error).__name__ == "KilledWorker"


def _run_on_worker(version: str, method: Method, function: Callable[[Task], Result], task: Task) -> Result:
    """Each of a worker's threads takes one task, so a task uses one thread."""
    if version != engine_version():
        raise InputError("a worker has another version of lps", _SAME_INSTALL)
    with configured(jobs=1, method=method, executor=None):
        return function(task)


def _explained(error: Exception) -> LpsError:
    if isinstance(error, ImportError) or isinstance(error.__cause__, ImportError):
        return InputError("the cluster cannot import lps", f"{_SAME_INSTALL}, and on the scheduler")
    if _is_of_dead_workers(error):
        return LimitError("several workers died on one batch, which they ran alone", "give the workers more memory")
    reason = str(error).strip().partition("\n")[0] or type(error).__name__
    return InputError(f"the cluster failed: {reason}", "check that the scheduler is running, and read its log")


def _within(seconds: float, function: Any, *arguments: Any, **keywords: Any) -> Any:
    """The result of a call, or a TimeoutError. Dask's own time-out does not cover a port that accepts and is silent."""
    result: Future[Any] = Future()

    def run() -> None:
        try:
            result.set_result(function(*arguments, **keywords))
        except Exception as error:
            result.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return result.result(seconds)


@contextmanager
def connected(address: str) -> Iterator[Cluster]:
    """The cluster of the scheduler at an address such as tcp://host:8786."""
    try:
        import distributed
    except ImportError:
        raise InputError("a scheduler needs Dask", "pip install 'lps-lang[cluster]'") from None
    if not address.strip():
        raise InputError("the address of the scheduler is empty", "write it as tcp://HOST:PORT")
    logging.getLogger("distributed").setLevel(logging.CRITICAL)  # its faults are reported as ours
    try:
        client = _within(
            2 * CONNECT_SECONDS, distributed.Client, address, timeout=CONNECT_SECONDS, set_as_default=False
        )
    except (ValueError, TypeError):
        raise InputError(f"{address} is not the address of a scheduler", "write it as tcp://HOST:PORT") from None
    except OSError:
        raise InputError(f"cannot reach the scheduler at {address}", "check that `dask scheduler` runs there") from None
    try:
        yield Cluster(client)
    finally:
        with suppress(OSError):
            client.close(timeout=CONNECT_SECONDS)
