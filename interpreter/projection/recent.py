"""A memo for answers that take a budget to find. The budget is no part of the key, which rules out `lru_cache`."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from ..control import forgettable

Key = TypeVar("Key")
Value = TypeVar("Value")


class Recent(dict[Key, Value]):
    """The values of the last keys that were added."""

    def __init__(self, most: int) -> None:
        super().__init__()
        self._most = most
        forgettable(self)

    def cache_clear(self) -> None:
        """Forget everything."""
        self.clear()

    def found(self, key: Key, find: Callable[[], Value]) -> Value:
        """The value of a key, which `find` computes unless it is remembered."""
        if key in self:
            return self[key]
        self.keep(key, value := find())
        return value

    def keep(self, key: Key, value: Value) -> None:
        """Remember a value, in place of the oldest if there is no room."""
        if len(self) >= self._most:
            del self[next(iter(self))]
        self[key] = value
