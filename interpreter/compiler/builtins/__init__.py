"""The functions of the library that are written in Python, one module a subject. A docstring is the user's help."""

from . import numbers, lists, sets, queries, series, polyhedra, algebra, files  # isort: skip  # noqa: F401
from .registry import BUILTINS, CONSTANTS

__all__ = ["BUILTINS", "CONSTANTS"]
