"""The Pygments lexer, which Sphinx, MkDocs and minted find under the name `lps`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from pygments.lexer import Lexer
from pygments.token import Comment, Error, Keyword, Name, Number, Operator, Punctuation, String, Whitespace

_STYLES = {"comment": Comment.Single, "keyword": Keyword, "library": Name.Builtin, "name": Name, "number": Number}
_STYLES |= {"operator": Operator, "punctuation": Punctuation, "space": Whitespace, "string": String, "wrong": Error}


class LpsLexer(Lexer):
    """Highlights by the grammar's own tokens."""

    name = "lps"
    aliases = ("lps",)
    filenames = ("*.lps",)
    mimetypes = ("text/x-lps",)

    def get_tokens_unprocessed(self, text: str) -> Iterator[tuple[int, Any, str]]:
        from ..guide.colours import pieces  # Pygments loads every lexer whenever it looks for one

        position = 0
        for kind, piece in pieces(text):
            yield position, _STYLES[kind], piece
            position += len(piece)
