"""The grammar's tokens in a text, by one regular expression that takes the blanks before a token along with it.

Lark's own lexer makes a token of each blank and tracks four positions for each, which takes three times as long.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache

from lark import Token

from .source import Source
from .tables import lalr_parser


def tokens_of(source: Source) -> Iterator[Token]:
    """The tokens, with their offsets, line and column. Raises an InputError at a character that starts none."""
    line, line_start = 1, 0
    for found in token_pattern().finditer(source.text):
        if (kind := found.lastgroup) is None:
            return
        start, end = found.span(kind)
        if kind == "_STRAY":
            from .complaints import about_character

            raise about_character(source, start)
        token = str.__new__(Token, text := found[kind])  # Lark's constructor takes three times as long
        token.type, token.value, token.start_pos, token.end_pos = kind, text, start, end
        token.line, token.column, token.end_line, token.end_column = line, start - line_start + 1, None, None
        yield token
        if kind == "NEWLINE":
            line, line_start = line + 1, end


@cache
def token_pattern() -> re.Pattern[str]:
    """Blanks and comments, then a token in a group named for its terminal. These are tried in Lark's order."""
    lexer = lalr_parser().lexer_conf
    terminals = sorted(
        lexer.terminals, key=lambda t: (-t.priority, -t.pattern.max_width, -len(t.pattern.value), t.name)
    )
    blanks = "|".join(t.pattern.to_regexp() for t in terminals if t.name in lexer.ignore)
    kinds = "|".join(f"(?P<{t.name}>{t.pattern.to_regexp()})" for t in terminals if t.name not in lexer.ignore)
    return re.compile(rf"(?:{blanks})*(?:{kinds}|(?P<_STRAY>.)|\Z)")
