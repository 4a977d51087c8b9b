"""What `:help` and `lps help` say."""

from __future__ import annotations

import re
import shutil
import textwrap
from collections.abc import Iterator
from itertools import groupby

from ...api.driver import Driver
from ...api.labels import shortened
from ...compiler.names import library
from ...compiler.names.suggestions import advice, nearest
from ...errors import InputError
from .topics import TOPICS, topic_of

COMMANDS = {
    "help": ("[NAME]", "what a name, keyword or operator means; so does ?NAME"),
    "load": ("FILE", "run a script here, and keep its definitions"),
    "save": ("FILE", "write this session as a script that gives the same answers"),
    "explain": ("[QUERY]", "how a query, or the last one, is answered"),
    "time": ("QUERY", "a value, and how long it took"),
    "plot": ("[VALUE] [-o FILE]", "draw a set or a formula, or the last value, here or in a file"),
    "quit": ("", "leave; so does Ctrl-D"),
}

_OVERVIEW = """Type a definition or a query:

  S = semigroup(6, 9, 20)
  max(N \\ S)
  count({{ (x, y) in N^2 : 3x + 5y <= 10^20 }})

`_` is the last value. Tab completes names, and Ctrl-C stops a computation.
A statement goes on while a bracket is open; an empty line ends it anyway.
`:help library` lists the functions, and `:help syntax` the forms of the language.

{commands}"""


def help_text(driver: Driver, topic: str) -> str:
    """The overview, an index, or the signature and doc comment of a name, a form of the language or a command."""
    if not topic:
        return _OVERVIEW.format(commands="\n".join(map(_command_line, COMMANDS)))
    topic = re.sub(r"(?<=\w)\(.*", "", topic)
    if found := driver.help(topic):
        signature, doc = found
        binding = driver.bindings.get(topic)
        heading = shortened(binding.span.text, 200) if binding and binding.span else signature
        return "\n".join([heading, *_laid_out(doc)])
    if topic == "library":
        return _index()
    if topic == "syntax":
        return "\n".join(f"  {form.words.split()[0]:<13}{form.heading}" for form in dict.fromkeys(TOPICS.values()))
    if topic.removeprefix(":") in COMMANDS:
        return _command_line(topic.removeprefix(":"))
    if form := topic_of(topic):
        return "\n".join([form.heading, *_laid_out(form.doc)])
    close = nearest(topic, [*driver.names(), *TOPICS])
    remedy = f"did you mean `{close}`?" if close else "the help for `library` and for `syntax` lists what there is"
    raise InputError(f"`{topic}` is not defined", advice(topic) or remedy)


def first_sentence(doc: str) -> str:
    """The start of a doc comment, for a line of a menu."""
    return shortened(re.split(r"(?<=\.)\s|\n\n", doc, maxsplit=1)[0], 110)


def _width() -> int:
    return max(50, min(shutil.get_terminal_size().columns, 100) - 1)


def _laid_out(doc: str) -> Iterator[str]:
    """Prose is wrapped to the terminal, and the indented examples are kept as they are."""
    for is_prose, lines in groupby(doc.splitlines(), lambda line: bool(line[:1].strip())):
        if is_prose:
            yield textwrap.fill(" ".join(lines), _width(), initial_indent="  ", subsequent_indent="  ")
        else:
            yield from (f"  {line}".rstrip() for line in lines)


def _command_line(name: str) -> str:
    arguments, meaning = COMMANDS[name]
    return f"  {f':{name} {arguments}':<25}{meaning}"


def _index() -> str:
    paragraphs = []
    for subject, entries in groupby(library.entries(), lambda entry: entry.subject):
        start, names = f"{subject.replace('_', ' '):<19}", " ".join(entry.name for entry in entries)
        paragraphs.append(textwrap.fill(names, _width(), initial_indent=start, subsequent_indent=" " * len(start)))
    return "\n".join(paragraphs)
