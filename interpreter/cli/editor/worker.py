"""The process that runs a document for the language server.

It reads one job as JSON, and answers with a line for each statement that it was asked to run.
"""

from __future__ import annotations

import json
import os
import sys
from dataclasses import asdict, replace
from typing import Any

from ...api.driver import Driver
from ...api.labels import shortened
from ...errors import LimitError, LpsError, LpsWarning
from ...syntax import tree
from ..guards import widen_stack
from ..marks import mark_in
from ..options import Options
from ..report import as_lps_error
from ..run import computing
from .document import Document

_VALUE_WIDTH = 120
_POLITENESS = 5


def _answer(document: Document, statement: tree.Statement, driver: Driver, options: Options) -> dict[str, Any]:
    """The value of a statement, or its error, or that its time ran out."""
    line = statement.span.place.line
    try:
        with computing(options):
            if isinstance(statement, tree.Query):
                return {"value": shortened(driver.shown(driver.perform(statement)).replace("\n", "; "), _VALUE_WIDTH)}
            if isinstance(statement, tree.Assertion):
                driver.perform(statement)
            elif isinstance(statement, tree.Definition) and statement.parameters is None:
                binding = next(b for _, b in document.defined if b.span == statement.span)
                driver.perform(tree.Query(statement.span, replace(statement.name, meaning=binding)))
    except Exception as fault:
        error = as_lps_error(fault)
        if isinstance(error, LimitError) and "time allowed" in error.cause:
            return {"is_late": True}
        if not _is_expected(document, error):
            # The error of a definition stops a script only if a query needs it.
            finding = replace(document.finding(error, line), is_error=not isinstance(statement, tree.Definition))
            return {"findings": [asdict(finding)]}
    return {}


def _is_expected(document: Document, error: LpsError) -> bool:
    """Whether a `#=> error: ...` or `#=> limit` comment stands at an error."""
    places = [place for place in (error.place, *(p for _, p in error.notes)) if place and place.file == document.path]
    return any((mark := mark_in(place.text)) and mark.value.startswith(("error", "limit")) for place in places)


def main() -> None:
    """Run the statements at the given positions in the document's sound ones."""
    widen_stack()
    sys.set_int_max_str_digits(0)
    if hasattr(os, "nice"):
        os.nice(_POLITENESS)
    job, warnings = json.loads(sys.stdin.buffer.read()), list[LpsWarning]()
    document, driver = Document(job["text"], job["path"]), Driver(report=warnings.append)
    print(flush=True)  # the clock of the first statement starts here
    for position in job["positions"]:
        statement = document.sound[position]
        answer = _answer(document, statement, driver, Options(timeout=job["seconds"], jobs=job["jobs"]))
        heard = [asdict(document.finding(warning, statement.span.place.line)) for warning in warnings]
        warnings.clear()
        print(json.dumps({**answer, "findings": heard + answer.get("findings", [])}), flush=True)


if __name__ == "__main__":
    main()
