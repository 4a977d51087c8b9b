"""`lps check`: compare each query with its `#=> value` comment, or record the values."""

from __future__ import annotations

import glob
import json
import os
from collections.abc import Iterator

from ..api.driver import Driver, Outcome
from ..api.labels import shortened
from ..compiler.printing import noting_formulas
from ..compiler.values import FormulaValue
from ..errors import AssertionFailedError, InputError, LimitError, LpsError, LpsWarning, Place
from ..formats.text import load
from ..limits import MAX_SCRIPT_BYTES
from ..syntax.source import Source
from .marks import Mark, mark_in, with_marks
from .options import Options, sources
from .report import report
from .run import computing, new_driver
from .writing import write_atomically

_SHOWN = 2000
_RECORD = "if the new value is right, run `lps check --record`"


class _Sheet:
    """The marks of a script beside the values of its queries, both by the number of the line that holds the mark."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self._lines = source.text.split("\n")
        self.marks: dict[int, Mark] = {n: mark for n, line in enumerate(self._lines, 1) if (mark := mark_in(line))}
        self.values: dict[int, str] = {}
        self.formulas: dict[int, dict[str, FormulaValue]] = {}  # those that each line shows, by their texts
        self.in_earlier_forms: set[int] = set()  # the lines whose marks pass although they read otherwise

    def add(self, outcome: Outcome, value: str, formulas: dict[str, FormulaValue]) -> None:
        """A query's mark is on one of its lines, or alone on the next. The values of one line are joined by `; `."""
        last = self.source.line_of(outcome.span.end)
        below = [last + 1] if last + 1 in self.marks and self.marks[last + 1].stands_alone else []
        inside = [line for line in range(outcome.line, last) if line not in self.values]
        line = next((line for line in (last, *below, *inside) if line in self.marks), last)
        self.values[line] = f"{self.values[line]}; {value}" if line in self.values else value
        self.formulas.setdefault(line, {}).update({text: each for text, each in formulas.items() if text in value})

    def admit_earlier_forms(self, driver: Driver, is_recording: bool) -> None:
        """Let a mark pass that writes the same formulas otherwise. One that was cut short passes with a warning."""
        for number, value in self.changed().items():
            if number in self.marks and self.formulas.get(number) and not is_recording:
                from ..api.earlier_forms import compared

                verdict = compared(driver, self.marks[number].value, value, self.formulas[number])
                if verdict != "different":
                    self.in_earlier_forms.add(number)
                if verdict == "cut short":
                    cause = "this formula was recorded in an earlier form that is cut short, so it cannot be compared"
                    report(LpsWarning(cause, _RECORD, self._place(number)))

    def _place(self, number: int) -> Place:
        mark = self.marks[number]
        return Place(self.source.name, number, mark.start + 1, mark.end - mark.start, self._lines[number - 1])

    def take_error(self, error: LpsError) -> bool:
        """Whether the script expects to end in this error, by `#=> error: words` or `#=> limit`."""
        for place in (error.place, *(place for _, place in error.notes)):
            if place and place.file == self.source.name and (mark := self.marks.get(place.line)):
                kind, _, words = (part.strip() for part in mark.value.lower().partition(":"))
                is_kind = kind == ("limit" if isinstance(error, LimitError) else "error")
                if is_kind and words in f"{error.cause} {error.remedy or ''}".lower():
                    self.values[place.line] = mark.value
                    return True
        return False

    def changed(self) -> dict[int, str]:
        """The values that their marks do not give, or that have no mark."""
        lines = [(n, value) for n, value in self.values.items() if n not in self.in_earlier_forms]
        return {n: value for n, value in lines if n not in self.marks or not self.marks[n].gives(value)}

    def as_json(self) -> list[dict[str, object]]:
        """For each line with a query or a mark, the value and what the mark expects. Either may be None."""
        expected = {number: mark.value for number, mark in self.marks.items()}
        numbers = sorted({*self.values, *expected})
        return [{"line": n, "value": self.values.get(n), "expected": expected.get(n)} for n in numbers]

    def failures(self, is_recording: bool) -> Iterator[LpsError]:
        """The marks without a query, and unless they are about to be replaced, the wrong ones."""
        for number, mark in self.marks.items():
            place = self._place(number)
            if number not in self.values:
                yield AssertionFailedError("no query gave a value for this comment", "move it or delete it", place)
            elif not mark.gives(self.values[number]) and number not in self.in_earlier_forms and not is_recording:
                found, expected = shortened(self.values[number], _SHOWN), shortened(mark.value, _SHOWN) or "nothing"
                yield AssertionFailedError(f"the value is {found}, but the comment says {expected}", _RECORD, place)


def run(options: Options) -> int:
    """Check every file, whatever became of those before it, and return the worst status."""
    if options.record and (options.expressions or options.overrides or "-" in (options.files or ["-"])):
        raise InputError("--record writes into files as they stand, so it takes no -e, -D or standard input")
    if options.files and options.expressions:
        raise InputError("`lps check` takes either files or -e")
    paths, statuses = [script for path in options.files or ["-"] for script in _scripts_in(path)], []
    for path in paths:
        try:
            statuses.append(_check(options, path))
        except LpsError as error:
            report(error)
            statuses.append(error.exit_status)
            if options.json:
                place = {"line": error.place.line} if error.place and error.place.file == path else {}
                print(
                    json.dumps({"file": path, "status": error.exit_status, "error": error.cause, **place}), flush=True
                )
    if any(map(os.path.isdir, options.files)) and not options.json:
        print(f"{statuses.count(0)} of {len(paths)} file{'s' * (len(paths) > 1)} passed")
    return max(statuses)


def _scripts_in(path: str) -> list[str]:
    """The .lps files of a folder and of those below it that are not hidden. Any other path stands for itself."""
    if not os.path.isdir(path):
        return [path]
    if not (found := sorted(glob.glob(os.path.join("**", "*.lps"), root_dir=path, recursive=True))):
        raise InputError(f"there is no .lps file in {path}")
    return [os.path.join(path, name) for name in found]


def _check(options: Options, path: str) -> int:
    data = b"" if path == "-" else load(path, MAX_SCRIPT_BYTES)
    if path == "-":
        (source,) = sources(Options(expressions=options.expressions))
    else:
        source = Source.from_bytes(data, path, os.path.dirname(path))
    sheet = _answered(options, source)
    failures, changed = list(sheet.failures(options.record)), sheet.changed()
    for failure in failures:
        report(failure)
    if options.record and changed:
        if load(path, MAX_SCRIPT_BYTES) != data:
            raise InputError(f"{path} was changed while it ran, so nothing was recorded", "run the command again")
        write_atomically(path, with_marks(data, changed))
    passed, unmarked = len(sheet.values) - len(changed), sum(line not in sheet.marks for line in sheet.values)
    totals = {"failed": len(failures)} | ({"recorded": len(changed)} if options.record else {"unmarked": unmarked})
    status = int(bool(failures))
    if options.json:
        result = {"file": source.name, "status": status, "passed": passed, **totals, "lines": sheet.as_json()}
        print(json.dumps(result), flush=True)
    else:
        others = "".join(f", {number} {what}" for what, number in totals.items() if number)
        print(f"{source.name}: {passed} passed{others.replace('unmarked', 'without a #=> comment')}", flush=True)
    return status


def _answered(options: Options, source: Source) -> _Sheet:
    driver, sheet = new_driver(options), _Sheet(source)
    try:
        with computing(options), noting_formulas() as formulas:
            for outcome in driver.run(source):
                sheet.add(outcome, driver.shown(outcome).replace("\n", "; "), formulas)
    except LpsError as error:
        if not sheet.take_error(error):
            raise
    if any(sheet.formulas.values()):
        with computing(options):
            sheet.admit_earlier_forms(driver, options.record)
    return sheet
