"""The Pygments lexer, which Sphinx, MkDocs and minted find under the name `lps`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from pygments.lexer import Lexer  # type: ignore[import-untyped]
from pygments.token import string_to_tokentype  # type: ignore[import-untyped]

_STYLES = {"comment": "Comment.Single", "library": "Name.Builtin", "space": "Text.Whitespace", "wrong": "Error"}
"""The kinds of pieces that Pygments calls otherwise."""


class LpsLexer(Lexer):  # type: ignore[misc]
    """Highlights by the grammar's own tokens."""

    name = "lps"
    aliases = ("lps",)
    filenames = ("*.lps",)
    mimetypes = ("text/x-lps",)

    def get_tokens_unprocessed(self, text: str) -> Iterator[tuple[int, Any, str]]:
        from ..guide.colours import pieces  # Pygments loads every lexer whenever it looks for one

        position = 0
        for kind, piece in pieces(text):
            yield position, string_to_tokentype(_STYLES.get(kind, kind.title())), piece
            position += len(piece)
