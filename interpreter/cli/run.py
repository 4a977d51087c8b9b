"""`lps run`, and what the other commands share with it."""

from __future__ import annotations

import os
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from ..api.driver import Driver, Outcome
from ..api.printing import as_json
from ..compiler.values import kind_of
from ..control import configured
from .guards import time_limit
from .options import Options, sources

_MOST_JOBS = 4 * (os.cpu_count() or 1) + 60


def new_driver(options: Options, may_redefine: bool = False) -> Driver:
    """A driver with the user's options."""
    return Driver(overrides=options.overrides, may_redefine=may_redefine)


@contextmanager
def computing(options: Options) -> Iterator[None]:
    """Within the block the user's settings are in force, and the time allowed runs."""
    with ExitStack() as stack:
        stack.enter_context(configured(method=options.method))
        if options.jobs is not None:
            stack.enter_context(configured(jobs=min(options.jobs, _MOST_JOBS)))
        if options.timeout is not None:
            stack.enter_context(configured(deadline=time.monotonic() + options.timeout))
            stack.enter_context(time_limit(options.timeout))
        yield


def run_scripts(options: Options) -> int:
    """Print the value of each query as soon as it is known."""
    driver, scripts = new_driver(options), sources(options)
    with computing(options):
        for source in scripts:
            for outcome in driver.run(source):
                print(_json_line(driver, outcome) if options.json else driver.shown(outcome), flush=True)
    return 0


def _json_line(driver: Driver, outcome: Outcome) -> str:
    import json

    with driver.active(outcome):
        value = as_json(outcome.value)
    return json.dumps(
        {"line": outcome.line, "query": outcome.span.text, "kind": kind_of(outcome.value), "value": value}
    )
