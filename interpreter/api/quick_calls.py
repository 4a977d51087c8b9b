"""A formula that is called often from Python runs as the function that its export to Python defines."""

from __future__ import annotations

import ast
from collections.abc import Callable
from typing import Any

_FRAME = """
def f({parameters}, /, *f_more):
    if {are_integers} and not f_more:
        try:
            pass
        except (ValueError, ZeroDivisionError):
            pass
    return f_otherwise(*[f_given for f_given in ({names},) if f_given is not f_missing], *f_more)
"""


def compiled(source: str, otherwise: Callable[..., Any]) -> Callable[..., Any]:
    """The function `f` of an exported module. Where that fails, or is not given plain integers, `otherwise` answers.

    The body is moved into the frame that checks this, since a second call would double the cost of a short formula.
    """
    module = ast.parse(source)
    *definitions, exported = module.body
    assert isinstance(exported, ast.FunctionDef), "an exported module ends with its function"
    names = [argument.arg for argument in exported.args.args]
    (frame,) = ast.parse(
        _FRAME.format(
            parameters=", ".join(f"{name}=f_missing" for name in names),
            are_integers=" and ".join(f"f_type({name}) is int" for name in names),
            names=", ".join(names),
        )
    ).body
    next(node for node in ast.walk(frame) if isinstance(node, ast.Try)).body = exported.body
    module.body = [*definitions, frame]
    scope: dict[str, Any] = {"f_otherwise": otherwise, "f_missing": object(), "f_type": type}
    exec(compile(module, "<formula>", "exec"), scope)
    function: Callable[..., Any] = scope["f"]
    return function
