"""The command line."""

from __future__ import annotations

import argparse
import math
import os
import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NoReturn, get_args

from ..control import Method
from ..errors import InputError
from ..limits import MAX_SCRIPT_BYTES
from ..syntax.source import Source

COMMANDS = ("run", "check", "explain", "plot", "export", "help", "lsp")
_GIVE_WAY = ("export", "help", "lsp")  # to a script that has such a name
_OWN_OPTIONS = {
    "record": ("check",),
    "dot": ("explain",),
    "output": ("plot", "export"),
    "to": ("export",),
    "stdio": ("lsp",),
}

_DATA_EXTENSIONS = (".latte", ".ine", ".ext", ".mat", ".csv", ".isl")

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


@dataclass
class Options:
    """What the user asked for. The command is `repl` or one of COMMANDS."""

    command: str = "run"
    files: list[str] = field(default_factory=list)
    expressions: list[str] = field(default_factory=list)
    overrides: dict[str, str] = field(default_factory=dict)
    json: bool = False
    jobs: int | None = None
    timeout: float | None = None
    cache: str | None = None
    scheduler: str | None = None
    method: Method = "auto"
    record: bool = False
    dot: bool = False
    output: str | None = None
    to: str | None = None
    interactive: bool = False
    stdio: bool = False
    version: bool = False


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
    add("--method", choices=get_args(Method), default="auto", help="how fibres are projected")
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


def parse_options(arguments: Sequence[str]) -> Options:
    """The options of a command line, or an InputError."""
    options = Options(**vars(_parser().parse_intermixed_args(_with_texts_attached(arguments))))
    options.overrides = dict(options.overrides)
    if _starts_with_command(options):
        options.command = options.files.pop(0)
        if not (options.files or options.expressions or options.command in ("help", "lsp")) and _is_interactive():
            raise InputError(f"`lps {options.command}` needs a file", "`lps` alone starts the REPL")
    elif not options.files and not options.expressions and _is_interactive():
        options.command = "repl"
    if options.interactive:
        if options.command not in ("run", "repl"):
            raise InputError(f"-i starts the REPL, so it is no option of `lps {options.command}`")
        options.command = "repl"
    for flag, commands in _OWN_OPTIONS.items():
        if getattr(options, flag) and options.command not in commands:
            raise InputError(f"--{flag} is an option of {' and '.join(f'`lps {command}`' for command in commands)}")
    if len(options.files) > 1 and options.command not in ("check", "help"):
        cause = f"one script at a time, but these were given: {' '.join(options.files)}"
        raise InputError(cause, _remedy_for_several(options.files))
    return options


def _starts_with_command(options: Options) -> bool:
    word = options.files[0] if options.files else None
    is_script = word in _GIVE_WAY and len(options.files) == 1 and not options.to and os.path.isfile(word)
    return word in COMMANDS and not is_script


def _remedy_for_several(words: list[str]) -> str:
    if assignments := [word for word in words[1:] if "=" in word]:
        return f"to replace a definition, write `-D {assignments[0]}`"
    if words[0] == "count":
        return f"to count the points of a data file, write: lps -e 'count(read(\"{words[-1]}\"))'"
    return f"the commands are {', '.join(COMMANDS)}; a script takes in another with `import`"


def _is_interactive() -> bool:
    return sys.stdin is not None and sys.stdin.isatty()


def sources(options: Options) -> list[Source]:
    """The scripts to run in order: the file, then the texts of -e as one. Standard input is `-`, and the default."""
    names = options.files or ([] if options.expressions else ["-"])
    for name in names:
        _check_is_script(name)
    found = [_standard_input() if name == "-" else Source.from_file(name) for name in names]
    if options.expressions:
        found.append(Source.from_bytes(os.fsencode("\n".join(options.expressions)), "<-e>"))
    return found


def _check_is_script(name: str) -> None:
    """Refuse, with the likeliest cure, a word that was not meant as the name of a script."""
    if os.path.isfile(name) and name.endswith(_DATA_EXTENSIONS):
        raise InputError(f"{name} is a data file, not a script", f"write: lps -e 'count(read(\"{name}\"))'")
    if os.path.isdir(name):
        raise InputError(f"cannot read {name}: is a directory", f"name a script in it, or write `lps check {name}`")
    if name == "-" or os.path.lexists(name):
        return
    if os.path.exists(f"{name}.lps"):
        remedy = f"did you mean {name}.lps?"
    elif name in ("version", "repl"):
        remedy = "`lps` alone starts the REPL" if name == "repl" else "write `lps --version`"
    elif re.search(r"[(+*^{]|\d\.\.", name):
        remedy = "to run text and not a file, put it in quotes after -e"
    else:
        return
    raise InputError(f"cannot read {name}: no such file", remedy)


def _standard_input() -> Source:
    return Source.from_bytes(sys.stdin.buffer.read(MAX_SCRIPT_BYTES + 1) if sys.stdin else b"", "<stdin>")
