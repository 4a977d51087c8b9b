"""The functions of the library that are written in Python, one module a subject. A docstring is the user's help."""

from . import numbers, lists, everyday, sets, finite, queries, series, formulas  # isort: skip  # noqa: F401
from . import polyhedra, faces, algebra, moves, pieces, files  # isort: skip  # noqa: F401
from . import constructions, matrices, modules, sequences  # isort: skip  # noqa: F401
from . import groups  # isort: skip  # noqa: F401
from .registry import BUILTINS, CONSTANTS

__all__ = ["BUILTINS", "CONSTANTS"]
