"""Sets, maps and formulas to and from islpy. They travel as text in isl's notation."""

from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module
from typing import Any

from ..compiler.builtins.files import isl
from ..compiler.membership import NOTHING
from ..compiler.values import Value
from ..errors import InputError

_SETS = ("BasicSet", "Set", "UnionSet", "BasicMap", "Map", "UnionMap")


def is_islpy_set(data: object) -> bool:
    """Whether an object is a set or a map of islpy. That package is not loaded to find out."""
    return type(data).__module__.partition(".")[0] == "islpy" and type(data).__name__ in _SETS


def from_islpy(data: Any) -> Value:
    """The set, or the pairs of a map; with parameters, a function from them to the set."""
    return NOTHING if type(data).__name__.startswith("Union") and data.is_empty() else isl(str(data))


def set_to_islpy(text: str, dimension: int, parameters: Sequence[str], inputs: int | None) -> Any:
    """The set of an exported text. Its first coordinates become parameters, and the next the inputs of a map."""
    islpy, names = _islpy(), [parameters] if isinstance(parameters, str) else list(parameters)
    if not 0 <= (inputs or 0) <= dimension - len(names):
        raise InputError(f"this set has only {dimension} coordinates for the parameters and the inputs")
    if len(set(names)) < len(names) or not all(isinstance(name, str) and name.isidentifier() for name in names):
        raise InputError("each parameter needs a name of its own")
    kinds, found = islpy.dim_type, islpy.Set(text)
    found = found.move_dims(kinds.param, 0, kinds.set, 0, len(names))
    for position, name in enumerate(names):
        found = found.set_dim_name(kinds.param, position, name)
    return found if inputs is None else islpy.Map.from_range(found).move_dims(kinds.in_, 0, kinds.out, 0, inputs)


def formula_to_islpy(text: str, has_points: bool) -> Any:
    """The function of an exported text."""
    return _islpy().PwMultiAff(text) if has_points else _islpy().PwQPolynomial(text)


def _islpy() -> Any:
    try:
        return import_module("islpy")
    except ImportError:
        raise InputError("`to_islpy` needs the package islpy", "install `lps-lang[isl]`") from None
