"""The magics `%%lps` and `%lps` for IPython and Jupyter. All cells share one session."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from typing import Any

from IPython.core.magic import no_var_expand

from ..api.driver import are_lines
from ..api.functions import Formula
from ..api.handle import Handle
from ..api.session import Session
from ..compiler.printing import shown
from ..errors import InputError, LpsError
from .report import formatted

_MOST_FORMULAS = 12  # of a list, such as the constituents of a formula


class _Printed:
    """A plain value that a notebook shows as the language prints it, and a fraction also in LaTeX."""

    def __init__(self, value: Any) -> None:
        self._value = value

    def __repr__(self) -> str:
        if isinstance(value := self._value, list | tuple):
            items = [repr(_Printed(item)) for item in value]
            if are_lines(value):
                return "\n".join(items)
            return f"[{', '.join(items)}]" if isinstance(value, list) else f"({', '.join(items)})"
        if isinstance(value, Decimal):
            return f"{value:f}"
        return repr(value) if isinstance(value, Handle) else shown(value)

    def _repr_latex_(self) -> str | None:
        if isinstance(value := self._value, list) and value and all(isinstance(item, Formula) for item in value):
            items = [item._repr_latex_().strip("$").removeprefix(r"\displaystyle ") for item in value[:_MOST_FORMULAS]]
            items += [r"\dots"] * (len(value) > _MOST_FORMULAS)
            return rf"$\displaystyle \left[{', '.join(items)}\right]$"
        if not isinstance(value, Fraction):
            return None
        return f"${'-' * (value < 0)}\\dfrac{{{shown(abs(value.numerator))}}}{{{shown(value.denominator)}}}$"


def register(shell: Any) -> None:
    """Add the magics to a shell, and their session under the name `lps_session`."""
    shell.user_ns["lps_session"] = Session()

    def lps(line: str, cell: str | None = None) -> Any:
        """`%%lps NAME...` runs a cell with these Python variables and shows each query. `%lps TEXT` gives a value."""
        session: Session = shell.user_ns.setdefault("lps_session", Session())  # `%reset` deletes it
        with _without_traceback():
            if cell is None:
                return session.evaluate(line)
            for name in line.split():
                if name not in shell.user_ns:
                    raise InputError(f"`{name}` is not a Python variable", "the statements start on the next line")
                session[name] = shell.user_ns[name]
            for value in session.results(cell):
                _display(shell, value if isinstance(value, Handle) else _Printed(value))
        return None

    shell.register_magic_function(no_var_expand(lps), "line_cell")  # braces are sets, not Python to be evaluated


def _display(shell: Any, value: object) -> None:
    repr(value)  # an error in computing it is raised here, where IPython would swallow it
    data, metadata = shell.display_formatter.format(value)
    shell.display_pub.publish(data=data, metadata=metadata)


@contextmanager
def _without_traceback() -> Iterator[None]:
    """The cell fails with the message that the command would give."""
    try:
        yield
    except LpsError as error:
        lines = formatted(error).splitlines()
        error.__dict__["_render_traceback_"] = lambda: lines
        raise
