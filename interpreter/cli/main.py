"""The `lps` command: chooses what to run, and turns every way of stopping into a message and an exit status."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from ..errors import InputError, InternalError, LimitError, LpsError
from .report import report

_INTERRUPTED = 130
_PIPE_CLOSED = 141


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command line and return the exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    sys.set_int_max_str_digits(0)
    failure: LpsError
    try:
        return _dispatch(sys.argv[1:] if arguments is None else arguments)
    except KeyboardInterrupt:
        print("lps: interrupted", file=sys.stderr)
        return _INTERRUPTED
    except BrokenPipeError:
        _discard_output()
        return _PIPE_CLOSED
    except LpsError as error:
        failure = error
    except MemoryError:
        failure = LimitError("the memory has run out")
    except OSError as error:
        _discard_output()
        failure = InputError(f"{error.filename or 'cannot write the output'}: {error.strerror or error}")
    except Exception as error:
        if os.environ.get("LPS_DEBUG"):
            raise
        remedy = "please report it with the script; LPS_DEBUG=1 shows where it happened"
        failure = InternalError(f"a fault in lps itself: {type(error).__name__}: {error}", remedy)
    report(failure)
    return failure.exit_status


def _dispatch(arguments: Sequence[str]) -> int:
    from .guards import widen_stack
    from .options import parse_options

    options = parse_options(arguments)
    if options.version:
        print(_version())
        return 0
    widen_stack()
    command = import_module(f".{options.command}", __package__)
    status: int = getattr(command, "run_scripts" if options.command == "run" else f"run_{options.command}")(options)
    return status


def _version() -> str:
    from importlib.metadata import version

    from ..kernel.native import compiled

    return f"lps {version('lps-lang')}, {'compiled C++' if compiled('cones') else 'Python'} kernel"


def _discard_output() -> None:
    """Python flushes standard output as it exits, which would fail again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
