"""Errors and warnings that point at the user's own line of Python, and show the place in the script and the remedy."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable
from functools import wraps
from types import FunctionType
from typing import ParamSpec, TypeVar

from ..errors import InternalError, LpsError, LpsWarning

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
Class = TypeVar("Class", bound=type)


def brief(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """A function whose errors show no frames of lps, unless they are faults of lps itself."""

    @wraps(function)
    def call(*arguments: Arguments.args, **named: Arguments.kwargs) -> Result:
        try:
            return function(*arguments, **named)
        except LpsError as error:
            annotate(error)
            raise

    return call


def with_brief_methods(cls: Class) -> Class:
    """A class whose public and special methods are `brief`."""
    for name, method in list(vars(cls).items()):
        if isinstance(method, FunctionType) and (name.endswith("__") or not name.startswith("_")):
            setattr(cls, name, brief(method))
    return cls


def annotate(error: LpsError) -> None:
    """Drop the frames that an error has passed so far, and let the traceback show the place and the remedy."""
    if not isinstance(error, InternalError):
        error.__traceback__, error.__suppress_context__ = None, True
    if hasattr(error, "__notes__"):
        return
    if place := error.place:
        error.add_note(f"{place.file}:{place.line}:{place.column}: {place.text.strip()[:200]}")
    if error.remedy:
        error.add_note(f"hint: {error.remedy}")


def warn_caller(warning: LpsWarning) -> None:
    """Issue a warning at the innermost frame that is not of lps."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == "lps":
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)
