"""The line editor's knowledge of the language: colours, completion, and when an input is complete."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator

from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.lexers import Lexer
from prompt_toolkit.styles import Style

from ...api.driver import Driver
from ...errors import LpsError
from ...syntax.parser import parse
from ...syntax.source import Source
from ...syntax.tokens import UnfinishedError
from ..guide.colours import pieces
from ..guide.cursor import is_in_code, open_calls, word_begun
from ..guide.manual import COMMANDS, first_sentence
from ..guide.topics import KEYWORDS
from .conversation import split_command

STYLE = Style.from_dict(
    {
        "prompt": "ansiblue bold",
        "keyword": "ansimagenta",
        "number": "ansicyan",
        "string": "ansigreen",
        "library": "ansiblue",
        "comment": "ansibrightblack",
        "command": "ansiyellow",
        "bottom-toolbar": "noreverse ansibrightblack",
    }
)

_TAKE_TEXT = (None, "explain", "time", "plot")


def is_unfinished(text: str) -> bool:
    """Whether another line could complete an input."""
    command, rest = split_command(text)
    try:
        parse(Source(rest if command in _TAKE_TEXT else ""))
    except (LpsError, RecursionError) as error:
        return isinstance(error, UnfinishedError)
    return False


class Colours(Lexer):
    """Highlights by the grammar's own tokens. No token spans two lines."""

    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        return lambda number: list(self._pieces(document.lines[number]))

    def _pieces(self, line: str) -> Iterator[tuple[str, str]]:
        start = command.end() if (command := re.match(r"\s*:(?:[a-z]+\b|$)", line)) else 0
        yield "class:command", line[:start]
        yield from ((f"class:{kind}", text) for kind, text in pieces(line[start:]))


class Names(Completer):
    """Completes commands, paths, keywords, and the names in scope with their signatures."""

    def __init__(self, driver: Driver) -> None:
        self._driver = driver

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterable[Completion]:
        before = document.current_line_before_cursor
        if command := re.fullmatch(r"\s*:(\w*)", document.text_before_cursor):
            for name, (arguments, meaning) in COMMANDS.items():
                if name.startswith(command[1]):
                    yield Completion(name, -len(command[1]), f":{name} {arguments}", display_meta=meaning)
        elif path := re.fullmatch(r'(?:\s*:(?:load|save)\s+"?|(?:[^"]*"[^"]*")*[^"]*")([^"]*)', before):
            yield from PathCompleter(expanduser=True).get_completions(Document(path[1]), complete_event)
        elif is_in_code(before) and (word := word_begun(before)):
            yield from self._names(word)

    def _names(self, start: str) -> Iterator[Completion]:
        for name in sorted({*self._driver.names(), *KEYWORDS}):
            if name.startswith(start):
                signature, doc = self._driver.help(name) or (name, "")
                yield Completion(name, -len(start), signature, display_meta=first_sentence(doc))

    def hint(self, text_before_cursor: str) -> str:
        """The signature of the innermost call that is open at the cursor."""
        found = next(filter(None, (self._driver.help(call.name) for call in open_calls(text_before_cursor))), None)
        return f"{found[0]}  {first_sentence(found[1])}" if found else ""
