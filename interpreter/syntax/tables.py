"""The LALR tables of the grammar, built once and then loaded from a cache.

Lark stores its tables with pickle, so the cache must be as trustworthy as the code. It is kept beside the grammar's
own byte code, or, if the installation is read-only, in a folder that only the user can write to. Lark checks the
cache against a hash of the grammar, and builds the tables again if it is stale or cut short.
"""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from functools import cache
from importlib import import_module

import lark

_FOLDER = import_module("..grammar", __package__).__path__[0]
_CACHE_NAME = f"lps-{sys.implementation.cache_tag}-lark-{lark.__version__}.tables"


@cache
def lalr_parser() -> lark.Lark:
    """The parser of the grammar. Its trees keep every token."""
    with open(os.path.join(_FOLDER, "lps.lark"), encoding="utf-8") as file:
        text = file.read()
    return lark.Lark(
        text,
        start="script",
        parser="lalr",
        lexer="basic",
        postlex=_KeepSeparators(),
        maybe_placeholders=False,
        cache=cache_file() or False,
    )


class _KeepSeparators(lark.lark.PostLex):
    """Tells Lark to lex the tokens that end statements, though no rule names them."""

    always_accept = ("NEWLINE", "SEMICOLON")

    def process(self, stream: Iterator[lark.Token]) -> Iterator[lark.Token]:
        return stream


def cache_file() -> str | None:
    """Where the tables are kept, or None if there is no safe place."""
    beside_code = os.path.join(_FOLDER, "__pycache__")
    if _make_writable(beside_code, 0o777):
        return os.path.join(beside_code, _CACHE_NAME)
    for folder in _user_folders():
        if _make_writable(folder, 0o700) and _is_private(folder):
            return os.path.join(folder, _CACHE_NAME)
    return None


def _user_folders() -> Iterator[str]:
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    if os.path.isabs(home):
        yield os.path.join(home, "lps")
    if hasattr(os, "getuid"):
        import tempfile

        yield os.path.join(tempfile.gettempdir(), f"lps-{os.getuid()}")


def _make_writable(folder: str, mode: int) -> bool:
    try:
        os.makedirs(folder, mode, exist_ok=True)
    except OSError:
        return False
    return os.access(folder, os.W_OK)


def _is_private(folder: str) -> bool:
    status = os.lstat(folder)
    return not hasattr(os, "getuid") or (status.st_uid == os.getuid() and not status.st_mode & 0o022)
