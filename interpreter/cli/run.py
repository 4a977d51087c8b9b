"""`lps run`, and what the other commands share with it."""

from __future__ import annotations

import os
import re
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from ..api.driver import Driver, Outcome
from ..compiler.printing import as_json
from ..compiler.values import kind_of
from ..control import configured
from ..errors import InputError
from .guards import memory_limit, time_limit
from .options import Options, sources
from .progress import Screen, screen_with_progress
from .report import report, warn

_MOST_JOBS = 4 * (os.cpu_count() or 1) + 60


def new_driver(options: Options, may_redefine: bool = False) -> Driver:
    """A driver with the user's options."""
    store = None
    if options.cache is not None:
        from ..evaluator.cache import Cache

        store = Cache(options.cache, warn)
    words = re.findall(r"\w+", " ".join(options.expressions))
    return Driver(store, options.overrides, may_redefine, used_later=words, report=report)


@contextmanager
def computing(options: Options) -> Iterator[Screen]:
    """Within the block the user's settings are in force, the time allowed runs, and results go to the screen given."""
    with screen_with_progress() as screen, ExitStack() as stack:
        stack.enter_context(configured(method=options.method))
        stack.enter_context(memory_limit())
        if options.jobs is not None:
            stack.enter_context(configured(jobs=min(options.jobs, _MOST_JOBS)))
        if options.timeout is not None:
            stack.enter_context(configured(deadline=time.monotonic() + options.timeout))
            stack.enter_context(time_limit(options.timeout))
        yield screen


def run(options: Options) -> int:
    """Print the value of each query as soon as it is known."""
    driver, scripts = new_driver(options), sources(options)
    with computing(options) as screen:
        for source in scripts:
            for outcome in driver.run(source):
                screen.print(_json_line(driver, outcome) if options.json else driver.shown(outcome))
    return 0


def last_query(driver: Driver, options: Options, remedy: str) -> Outcome:
    """Run the last script for its last query. With -e, the file gives its definitions, and its queries are not run."""
    *earlier, last = sources(options)
    for source in earlier:
        driver.take_definitions(source)
    if not (outcomes := list(driver.run(last))):
        raise InputError(f"there is nothing to {options.command}", remedy)
    return outcomes[-1]


def _json_line(driver: Driver, outcome: Outcome) -> str:
    import json

    with driver.active(outcome):
        value = as_json(outcome.value)
    return json.dumps(
        {"line": outcome.line, "query": outcome.span.text, "kind": kind_of(outcome.value), "value": value}
    )
