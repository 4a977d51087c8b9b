"""Runs a script by the driver of the command, and sends the page one message for each value, warning and error."""

from __future__ import annotations

import html
import json
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any
from xml.etree.ElementTree import Element as Xml

from lps.api.driver import Driver, Outcome
from lps.cli.report import as_lps_error, formatted
from lps.compiler.values import FormulaValue, SeriesValue, SetValue
from lps.control import configured
from lps.dag.asking import value_of
from lps.errors import LpsError, LpsWarning
from lps.syntax.source import Source

_NAME = "script"
_SECONDS_TO_SHOW = 5  # for each typeset formula and each picture; after that the value stays as text
_SECONDS_BETWEEN_NEWS = 0.2


def run(text: str, post: Callable[[str], None]) -> None:
    """All values come first, and then their typeset forms and pictures. Each message is a JSON object with a `kind`."""
    last_news = time.monotonic()

    def send(kind: str, **fields: Any) -> None:
        post(json.dumps({"kind": kind, **fields}))

    def complain(complaint: LpsError | LpsWarning) -> None:
        places = [complaint.place, *(place for _, place in getattr(complaint, "notes", ()))]
        place = next((place for place in places if place and place.file == _NAME), None)
        where = {"line": place.line, "column": place.column, "width": place.width} if place else {}
        kind = "warning" if isinstance(complaint, LpsWarning) else "error"
        send(kind, text=complaint.cause, whole=formatted(complaint), **where)

    def progress(phase: str, done: int, total: int | None) -> None:
        nonlocal last_news
        if time.monotonic() > last_news + _SECONDS_BETWEEN_NEWS:
            last_news = time.monotonic()
            send("progress", text=f"{phase}: {done}" + f" of {total}" * (total is not None))

    driver, outcomes = Driver(report=complain), []
    with configured(jobs=1, progress=progress):
        try:
            for outcome in driver.run(Source(text, _NAME)):
                line = outcome.span.source.line_of(outcome.span.end)
                send("value", index=len(outcomes), line=line, query=outcome.span.text, text=driver.shown(outcome))
                outcomes.append(outcome)
        except Exception as error:
            complain(as_lps_error(error))
            _dismantle(error)
        send("answered")
        for kind, show in (("typeset", _typeset), ("picture", _picture)):
            for index, outcome in enumerate(outcomes):
                if element := _in_time(driver, outcome, show):
                    send(kind, index=index, element=element)


def _dismantle(error: BaseException | None) -> None:
    """Frees a traceback link by link. Python would recurse along it, and overflow a browser's stack."""
    links = []
    while error is not None:
        link, error.__traceback__ = error.__traceback__, None
        while link is not None:
            links.append(link)
            link = link.tb_next
            links[-1].tb_next = None
        error = error.__context__
    while links:
        links.pop()  # the innermost first, since a frame holds its caller


def _in_time(driver: Driver, outcome: Outcome, show: Callable[[Any], Any]) -> Any:
    """None if it fails for any reason, since the value has been shown as text already."""
    with suppress(Exception), configured(deadline=time.monotonic() + _SECONDS_TO_SHOW), driver.active():
        return show(outcome.value)
    return None


def _typeset(value: Any) -> list[Any] | None:
    """MathML, which browsers set by themselves."""
    if isinstance(value, FormulaValue):
        latex = value_of(value.node).latex(value.names)
    elif isinstance(value, SeriesValue):
        from lps.series.writing.printing import series_latex

        latex = series_latex(value_of(value.node))
    else:
        return None
    from latex2mathml.converter import convert_to_element

    return _as_lists(convert_to_element(latex, display="block"))


def _as_lists(element: Xml) -> list[Any]:
    return [element.tag, element.attrib, html.unescape(element.text or ""), *map(_as_lists, element)]


def _picture(value: Any) -> list[Any] | None:
    if not isinstance(value, SetValue | FormulaValue):
        return None
    from .drawings import drawing_of

    return drawing_of(value)
