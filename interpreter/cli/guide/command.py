"""`lps help`."""

from __future__ import annotations

from ...api.driver import Driver
from ..flags import usage
from ..options import Options
from .manual import help_text


def run(options: Options) -> int:
    """Print the help for each name or form, or without one that of the command."""
    print("\n\n".join(help_text(Driver(), topic) for topic in options.files) or usage().rstrip())
    return 0
