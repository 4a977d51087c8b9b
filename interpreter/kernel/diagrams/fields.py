"""The bit fields of a state: the plain twin of fields.hpp."""

from __future__ import annotations

from typing import NamedTuple


class Field(NamedTuple):
    """Where a state holds a register, less its least value. A field lies within one word."""

    register: int
    offset: int
    bits: int
    low: int

    def raw(self, state: int) -> int:
        """Its bits in a state."""
        return state >> self.offset & (1 << self.bits) - 1

    def replaced(self, state: int, raw: int) -> int:
        """The state with other bits in this field."""
        return state ^ (self.raw(state) ^ raw) << self.offset
