"""`lps export`."""

from __future__ import annotations

from ..api.export import FORMATS, exported
from ..errors import InputError
from .options import Options
from .run import computing, last_query, new_driver
from .writing import write_atomically


def run(options: Options) -> int:
    """Write the last query whole, in a file or on standard output."""
    if options.to is None:
        raise InputError("`lps export` needs a format", f"add `--to` and one of {', '.join(FORMATS)}")
    driver = new_driver(options)
    with computing(options) as screen:
        outcome = last_query(driver, options, "name the value: `lps export FILE -e EXPR --to FORMAT`")
        with driver.active(outcome):
            text = exported(outcome.value, options.to)
        if options.output is None:
            screen.print(text.removesuffix("\n"))
        else:
            write_atomically(options.output, text.encode())
    return 0
