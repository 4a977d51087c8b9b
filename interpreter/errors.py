"""The one family of exceptions. Each class says whose move it is; the library raises and the front end prints."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Place:
    """Where in a script or data file something went wrong. Lines and columns count from 1."""

    file: str
    line: int
    column: int
    width: int
    text: str  # the whole line, without its end


class LpsError(Exception):
    """Anything that lps reports to its user: a cause, and where known a remedy and a place."""

    exit_status = 2

    def __init__(self, cause: str, remedy: str | None = None, place: Place | None = None) -> None:
        super().__init__(cause)
        self.cause = cause
        self.remedy = remedy
        self.place = place
        self.notes: list[tuple[str, Place]] = []  # other places that bear on it

    def __str__(self) -> str:
        return self.cause


class InputError(LpsError):
    """A wrong script, file, option or argument, or a question that has no answer."""


class UnsupportedError(InputError):
    """Input that has a meaning, but one that lps does not implement."""


class AssertionFailedError(LpsError):
    """An `assert` statement whose condition is false."""

    exit_status = 1


class LimitError(LpsError):
    """A stated limit, the time allowed or the memory was passed."""

    exit_status = 3


class InternalError(LpsError):
    """A fault of lps itself, caught by one of its own checks before it became a wrong number."""


class LpsWarning(UserWarning):
    """A form that runs, but is probably not what was meant. It changes no value and no exit status."""

    def __init__(self, cause: str, remedy: str, place: Place | None = None) -> None:
        super().__init__(cause, remedy, place)
        self.cause = cause
        self.remedy = remedy
        self.place = place

    def __str__(self) -> str:
        where = f"{self.place.file}:{self.place.line}:{self.place.column}: " if self.place else ""
        return f"{where}{self.cause}; {self.remedy}"
