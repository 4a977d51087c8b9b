"""The `lps` command: chooses what to run, and turns every way of stopping into a message and an exit status."""

from __future__ import annotations

import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from ..errors import InputError, LpsError
from .report import as_lps_error, report

_MODULES = {"repl": "repl.prompt", "help": "guide.command", "lsp": "editor.server"}
"""Each command is the function `run` of a module, which has the command's name unless it is listed here."""

_INTERRUPTED = 130
_PIPE_CLOSED = 141


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command line and return the exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            is_legacy = sys.platform == "win32" and not stream.isatty()  # a pipe or a file gets an old code page there
            stream.reconfigure(encoding="utf-8" if is_legacy else None, errors="backslashreplace")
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
    except OSError as error:
        _discard_output()
        failure = InputError(f"{error.filename or 'cannot write the output'}: {error.strerror or error}")
    except Exception as error:
        failure = as_lps_error(error)
    finally:
        if arguments is None:
            gc.freeze()  # the process ends now, and its last collections would take longer than a small query
    report(failure)
    return failure.exit_status


def _dispatch(arguments: Sequence[str]) -> int:
    gc.set_threshold(100_000)  # syntax trees and cells hold no cycles, and at the default they are searched for often
    from .guards import widen_stack
    from .options import parse_options

    options = parse_options(arguments)
    if options.version:
        print(version_line())
        return 0
    widen_stack()
    run = import_module(f".{_MODULES.get(options.command, options.command)}", __package__).run
    if options.scheduler is None:
        return int(run(options))
    from ..control import configured
    from ..evaluator.cluster import connected

    with connected(options.scheduler) as cluster, configured(executor=cluster):
        return int(run(options))


def version_line() -> str:
    from importlib.metadata import version

    from ..kernel.native import compiled

    return f"lps {version('lps-lang')}, {'compiled C++' if compiled('cones') else 'Python'} kernel"


def _discard_output() -> None:
    """Python flushes standard output as it exits, which would fail again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
