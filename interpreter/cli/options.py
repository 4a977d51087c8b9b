"""What a command line asks for, and the scripts that it names."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field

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


def parse_options(arguments: Sequence[str]) -> Options:
    """The options of a command line, or an InputError."""
    options = _as_given(arguments)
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


def _as_given(arguments: Sequence[str]) -> Options:
    """The commonest lines are read without argparse, which would take a twentieth of a short run."""
    words, texts = (arguments[:-2], [arguments[-1]]) if list(arguments[-2:-1]) == ["-e"] else (arguments, [])
    if not any(word.startswith("-") for word in words):
        return Options(files=list(words), expressions=texts)
    from .flags import values_of

    return Options(**values_of(arguments))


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
