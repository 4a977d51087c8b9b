"""The flags of the command line, and its usage."""

from __future__ import annotations

import argparse
import math
import re
from collections.abc import Sequence
from typing import Any, NoReturn

from ..errors import InputError
from ..planner.table import METHOD_NAMES

_USAGE = """lps [OPTIONS]                the REPL; with piped input, a script
       lps [run] FILE               print the value of each query
       lps -e 'count(1..10)'        run this text, after FILE if one is given
       lps -i FILE                  run a script, and stay in the REPL
       lps check FILE|FOLDER...     compare each query with its  #=> value  comment
       lps explain FILE             show the DAG, the methods chosen, sizes and times
       lps plot FILE -e SET -o OUT  draw a set or a formula
       lps export FILE --to FORMAT  write the last query for another program
       lps help NAME                describe a function, keyword or operator; `library` and `syntax` list them
       lps lsp                      the language server, for editors"""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        from difflib import get_close_matches

        word = message.partition("unrecognized arguments: ")[2].partition(" ")[0].partition("=")[0]
        close = get_close_matches(word, re.findall(r"--\w+", self.format_help()), 1, 0.7)
        raise InputError(message, f"did you mean {close[0]}?" if close else "`lps --help` lists the options")


def _positive(kind: type[int] | type[float]) -> Any:
    def convert(text: str) -> float:
        try:
            if 0 < (number := kind(text)) < math.inf:
                return number
        except ValueError:
            pass
        raise argparse.ArgumentTypeError(f"`{text}` is not a positive {'integer' if kind is int else 'number'}")

    return convert


def _override(text: str) -> tuple[str, str]:
    name, _, value = text.partition("=")
    if not name.strip().isidentifier() or not value.strip():
        raise argparse.ArgumentTypeError(f"`{text}` is not of the form NAME=VALUE")
    return name.strip(), value.strip()


def _parser() -> _Parser:
    description = "Count, sum and optimise over sets of lattice points, exactly and without listing them."
    parser = _Parser(prog="lps", usage=_USAGE, description=description, allow_abbrev=False)
    add = parser.add_argument
    add("files", nargs="*", help=argparse.SUPPRESS)
    add("-e", dest="expressions", action="append", default=[], metavar="TEXT", help="statements to run")
    add("-i", dest="interactive", action="store_true", help="start the REPL after the script")
    add(
        "-D",
        dest="overrides",
        action="append",
        default=[],
        type=_override,
        metavar="NAME=VALUE",
        help="replace a definition",
    )
    add("--json", action="store_true", help="print an object a line: for each query, or in check for each file")
    add("--jobs", type=_positive(int), metavar="N", help="threads to use (default: all cores)")
    add("--timeout", type=_positive(float), metavar="SECONDS", help="stop after this long, with exit status 3")
    add("--cache", metavar="DIR", help="keep results there from one run to the next")
    add("--scheduler", metavar="ADDRESS", help="send work to a Dask cluster")
    add(
        "--method",
        choices=METHOD_NAMES,
        default="auto",
        metavar="NAME",
        help="try this method first, where it applies",
    )
    add("--record", action="store_true", help="with check: write the  #=>  comments")
    add("--dot", action="store_true", help="with explain: write the DAG for Graphviz")
    add("-o", "--output", metavar="FILE", help="with plot: the picture, .svg or .png; with export: the file")
    add("--to", metavar="FORMAT", help="with export: lps, python, c, latex, isl, csv, latte, cdd, normaliz or 4ti2")
    add("--stdio", action="store_true", help=argparse.SUPPRESS)  # editors pass it to a language server
    add("-V", "--version", action="store_true", help="show the version and which kernel is in use")
    return parser


def usage() -> str:
    """What `lps --help` prints."""
    return _parser().format_help()


def _with_texts_attached(arguments: Sequence[str]) -> list[str]:
    """The text after -e may start with a minus sign, which argparse would take for an option."""
    result: list[str] = []
    for argument in arguments:
        if result[-1:] == ["-e"] and argument.startswith("-"):
            result[-1] += "=" + argument
        else:
            result.append(argument)
    return result


def values_of(arguments: Sequence[str]) -> dict[str, Any]:
    """The value of each field of Options, or an InputError."""
    values = vars(_parser().parse_intermixed_args(_with_texts_attached(arguments)))
    return values | {"overrides": dict(values["overrides"])}
