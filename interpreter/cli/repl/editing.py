"""The line editor's knowledge of the language: colours, completion, and when an input is complete."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator

from lark import Token, UnexpectedCharacters
from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.lexers import Lexer
from prompt_toolkit.styles import Style

from ...api.driver import Driver
from ...api.labels import shortened
from ...compiler.names import library
from ...errors import LpsError
from ...syntax.parser import parse
from ...syntax.source import Source
from ...syntax.tables import lalr_parser
from ...syntax.tokens import UnfinishedError
from .conversation import split_command
from .manual import COMMANDS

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

_KEYWORDS = ("and", "assert", "else", "exists", "for", "forall", "if", "import", "in", "mod", "not", "or", "then")
_LONGEST_COLOURED = 2000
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

    def __init__(self) -> None:
        self._library = frozenset(library.names())

    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        return lambda number: list(self._pieces(document.lines[number]))

    def _pieces(self, line: str) -> Iterator[tuple[str, str]]:
        start = command.end() if (command := re.match(r"\s*:(?:[a-z]+\b|$)", line)) else 0
        yield "class:command", line[:start]
        line, position = line[start:], 0
        try:
            for token in lalr_parser().lex(line[:_LONGEST_COLOURED]):
                yield "", line[position : token.start_pos]
                yield self._style(token), str(token)
                position = token.end_pos or 0
        except UnexpectedCharacters:
            pass
        rest = line[position:]
        yield {"#": "class:comment", '"': "class:string"}.get(rest.lstrip()[:1], ""), rest

    def _style(self, token: Token) -> str:
        if token.type in ("NUMBER", "STRING"):
            return f"class:{token.type.lower()}"
        return "class:keyword" if token in _KEYWORDS else "class:library" if token in self._library else ""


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
        elif "#" not in before and (word := re.search(r"[^\W\d]\w*$", before[-200:])):
            yield from self._names(word[0])

    def _names(self, start: str) -> Iterator[Completion]:
        for name in sorted({*self._driver.names(), *_KEYWORDS}):
            if name.startswith(start):
                signature, doc = self._driver.help(name) or (name, "")
                yield Completion(name, -len(start), signature, display_meta=_first_sentence(doc))

    def hint(self, text_before_cursor: str) -> str:
        """The signature of the innermost call that is open at the cursor."""
        open_calls = []
        for match in re.finditer(r"(?:([^\W\d]\w*)\s*)?[(\[{]|[)\]}]", text_before_cursor[-_LONGEST_COLOURED:]):
            if match[0][-1] in "([{":
                open_calls.append(match[1] if match[0][-1] == "(" else None)
            elif open_calls:
                open_calls.pop()
        found = next(filter(None, (self._driver.help(name) for name in reversed(open_calls) if name)), None)
        return f"{found[0]}  {_first_sentence(found[1])}" if found else ""


def _first_sentence(doc: str) -> str:
    return shortened(re.split(r"(?<=\.)\s|\n\n", doc, maxsplit=1)[0], 110)
