"""`lps plot`, and `:plot` in the REPL."""

from __future__ import annotations

import os

from ..api.driver import Driver, Outcome
from ..compiler.values import FormulaValue
from ..errors import InputError
from .options import Options
from .progress import Screen
from .run import computing, last_query, new_driver
from .writing import write_atomically

_FORMATS = ("svg", "png", "pdf")


def run(options: Options) -> int:
    """Draw the last query."""
    driver = new_driver(options)
    if options.output is not None:
        format_of(options.output)
    with computing(options) as screen:
        outcome = last_query(driver, options, "name the set: `lps plot FILE -e SET -o picture.svg`")
        draw(driver, outcome, options.output, screen)
    return 0


def format_of(path: str) -> str:
    """The format that the name of a picture asks for."""
    if (format := os.path.splitext(path)[1][1:].lower()) not in _FORMATS:
        raise InputError(f"cannot tell the format of the picture {path}", "end its name in .svg, .png or .pdf")
    return format


def draw(driver: Driver, outcome: Outcome, path: str | None, screen: Screen) -> None:
    """Draw the value of a query in a file, or without one in the terminal."""
    if path is None:
        from .text.graph import text_graph
        from .text.picture import text_picture

        with driver.active(outcome):
            screen.print((text_graph if isinstance(outcome.value, FormulaValue) else text_picture)(outcome.value))
        return
    from ..api.pictures.canvas import rendered
    from ..api.pictures.drawing import figure_of

    format = format_of(path)
    with driver.active(outcome):
        figure = figure_of(outcome.value, outcome.span.text)
    write_atomically(path, rendered(figure, format))
