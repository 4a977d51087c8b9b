"""`--cache`: the answers of queries in an SQLite file, by the digest of their node and the engine's version.

An entry is JSON with a checksum, so reading one runs no code and a damaged one is noticed. No fault of the cache stops
a computation: it gives a warning, and the answer is computed again.
"""

from __future__ import annotations

import json
import sqlite3
from collections.abc import Callable
from fractions import Fraction
from hashlib import blake2b
from pathlib import Path
from typing import Any
from weakref import finalize

from ..dag.node import Node
from ..errors import InputError
from ..polyhedra.polyhedron import Polyhedron
from .engine import engine_version

_SCHEMA = "CREATE TABLE IF NOT EXISTS answers (key TEXT PRIMARY KEY, value BLOB, checksum BLOB)"
_LOCK_SECONDS = 10
_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)


class Cache:
    """A Store for the evaluator. Each answer is committed at once, and several processes may share the folder."""

    def __init__(self, folder: str | Path, warn: Callable[[str], None]) -> None:
        self.path = Path(folder) / "answers.sqlite"
        self._warn = warn
        self._connection: sqlite3.Connection | None = None
        self._is_usable = True
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
        except (OSError, ValueError) as error:
            reason = "it is a file" if isinstance(error, FileExistsError) else getattr(error, "strerror", str(error))
            raise InputError(f"cannot use {folder} as the cache: {reason.lower()}", "name a folder") from None

    def load(self, node: Node) -> Any:
        """What was saved for a node, or None."""
        key = _key(node)
        rows = self._execute("SELECT CAST(value AS BLOB), CAST(checksum AS BLOB) FROM answers WHERE key = ?", key)
        for value, checksum in rows:
            try:
                if checksum == _checksum(key, value):
                    return _decoded(json.loads(value))
            except (ValueError, TypeError, ZeroDivisionError):
                pass
            self._warn(f"an entry of the cache {self.path} is damaged; computing it again")
        return None

    def save(self, node: Node, value: Any) -> None:
        """Keep a value made of None, booleans, exact numbers, strings, tuples, lists and polyhedra."""
        key, text = _key(node), json.dumps(_encoded(value), separators=(",", ":")).encode()
        self._execute("INSERT OR REPLACE INTO answers VALUES (?, ?, ?)", key, text, _checksum(key, text))

    def _execute(self, statement: str, *values: str | bytes) -> list[Any]:
        """The rows of a statement. A damaged file is replaced once; after any other fault the cache is left alone."""
        for is_first_try in (True, False) if self._is_usable else ():
            try:
                return self._connected().execute(statement, values).fetchall()
            except sqlite3.DataError:
                return []  # an answer too large for SQLite is not kept
            except sqlite3.Error as error:
                if is_first_try and error.sqlite_errorcode & 0xFF in _DAMAGE and self._discard():
                    self._warn(f"the cache {self.path} is damaged; starting a new one")
                    continue
                self._warn(f"going on without the cache {self.path}: {error}")
                self._is_usable = False
                break
        return []

    def _connected(self) -> sqlite3.Connection:
        if self._connection is None:
            connection = sqlite3.connect(
                self.path, timeout=_LOCK_SECONDS, isolation_level=None, check_same_thread=False
            )
            finalize(self, connection.close)
            connection.execute("PRAGMA synchronous = OFF")  # what a power cut damages is computed again
            connection.execute(_SCHEMA)
            self._connection = connection
        return self._connection

    def _discard(self) -> bool:
        if self._connection is not None:
            self._connection.close()
            self._connection = None
        try:
            self.path.unlink(missing_ok=True)
        except OSError:
            return False
        return True


def _key(node: Node) -> str:
    return f"{engine_version()}:{node.digest}"


def _checksum(key: str, value: bytes) -> bytes:
    return blake2b(key.encode() + value, digest_size=16).digest()


def _encoded(value: Any) -> Any:
    """Tuples become arrays, and numbers hexadecimal strings, which have no limit of length. The rest is tagged."""
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, tuple):
        return [_encoded(item) for item in value]
    if isinstance(value, str):
        return {"text": value}
    if isinstance(value, list):
        return {"list": _encoded(tuple(value))}
    if isinstance(value, Polyhedron):
        return {"polyhedron": _encoded((value.dimension, value.inequalities, value.equations, value.strict))}
    return f"{value.numerator:x}/{value.denominator:x}" if isinstance(value, Fraction) else f"{value:x}"


def _decoded(data: Any) -> Any:
    match data:
        case str():
            numerator, _, denominator = data.partition("/")
            return Fraction(int(numerator, 16), int(denominator, 16)) if denominator else int(numerator, 16)
        case list():
            return tuple([_decoded(item) for item in data])
        case {"text": text}:
            return text
        case {"list": items}:
            return list(_decoded(items))
        case {"polyhedron": parts}:
            return Polyhedron(*_decoded(parts))
    return data
