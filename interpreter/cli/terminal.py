"""What the terminal can show."""

from __future__ import annotations

import os
import sys
from typing import TextIO


def is_ascii_only() -> bool:
    """Whether standard output cannot be trusted with lines and dots from Unicode."""
    return not (getattr(sys.stdout, "encoding", None) or "").lower().startswith("utf")


def is_terminal(stream: TextIO | None) -> bool:
    """Whether a stream is a terminal that can move its cursor."""
    return stream is not None and stream.isatty() and os.environ.get("TERM") != "dumb"


def has_colour(stream: TextIO | None) -> bool:
    """Whether colour is possible and wanted on a stream."""
    return is_terminal(stream) and not os.environ.get("NO_COLOR")
