"""A set of lattice points as a Python object."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from ..compiler import expect
from ..compiler.arithmetic import operators, set_algebra
from ..compiler.arithmetic.comparisons import compare
from ..compiler.remainders import remainder_of_call
from ..errors import InputError, LimitError, LpsError
from ..limits import MAX_LIST_LENGTH
from .conversion import point_from_python, set_from_python
from .handle import Handle
from .islpy_objects import is_islpy_set, set_to_islpy
from .series import Series

_DISPLAY_SECONDS = 5
_FEW = 12  # a notebook writes out so many points, and draws more


class Set(Handle):
    """A subset of Z^d, finite or not. A point is a tuple, or an int if d is 1.

    `|`, `&`, `-`, `^`, `in` and the comparisons mean what they mean for Python's sets, and `~` is the complement.
    `+`, `*` and `**` work as in the language, `S - point` shifts, and `matrix @ S` is the image.
    """

    __hash__ = None  # type: ignore[assignment]

    def __init__(self, points: Iterable[object] | str = (), /) -> None:
        """The set of the items of a collection, of the rows of an array, or that a text of the language describes."""
        self._session = session = points._session if isinstance(points, Set) else Handle._new_session()
        with session._computing():
            self._value = set_from_python(Handle._new_session().evaluate(points) if isinstance(points, str) else points)

    @property
    def dimension(self) -> int:
        """The number of coordinates of a point."""
        return expect.any_set(self._value, "the dimension").dimension

    def count(self, modulus: int | None = None) -> int | float:
        """The number of points, or `math.inf`; or its remainder, for which a set of words may have any length."""
        if modulus is not None:
            return int(self._session._apply(remainder_of_call, "count", [self], modulus))
        size: int | float = self._session.call("count", self)
        return size

    def is_finite(self) -> bool:
        """Whether there are finitely many points."""
        return bool(self._session.call("is_finite", self))

    def min(self) -> Any:
        """The lexicographically least point."""
        return self._session.call("min", self)

    def max(self) -> Any:
        """The lexicographically greatest point."""
        return self._session.call("max", self)

    def nth(self, index: int) -> Any:
        """The point at an index in lexicographic order, counted from 1."""
        return self._session.call("nth", self, index)

    def sample(self, seed: int | str) -> Any:
        """A uniformly random point, the same for the same seed."""
        return self._session.call("sample", self, seed)

    def gf(self) -> Series:
        """The generating function."""
        series: Series = self._session.call("gf", self)
        return series

    def union(self, *others: Iterable[object]) -> Set:
        """The points of this set or of any other."""
        return self._made(set_algebra.union, [self, *map(_as_set, others)])

    def intersection(self, *others: Iterable[object]) -> Set:
        """The points that all the sets have."""
        return self._made(set_algebra.intersection, [self, *map(_as_set, others)])

    def difference(self, *others: Iterable[object]) -> Set:
        """The points that are in none of the others."""
        return self - Set().union(*others)

    def symmetric_difference(self, other: Iterable[object]) -> Set:
        """The points that are in exactly one of the two."""
        return self ^ _as_set(other)

    def issubset(self, other: Iterable[object]) -> bool:
        """Whether the other has every point of this set."""
        return self <= _as_set(other)

    def issuperset(self, other: Iterable[object]) -> bool:
        """Whether this set has every point of the other."""
        return self >= _as_set(other)

    def isdisjoint(self, other: Iterable[object]) -> bool:
        """Whether the two have no point in common."""
        return not self.intersection(other)

    def copy(self) -> Set:
        """The set itself, since it cannot be changed."""
        return self

    def to_sympy(self) -> Any:
        """A FiniteSet for at most 1000 points, and otherwise a SymPy set that follows the definition."""
        from .sympy_sets import set_to_sympy

        with self._session._computing():
            return set_to_sympy(self._value)

    def to_islpy(self, parameters: Sequence[str] = (), inputs: int | None = None) -> Any:
        """An `islpy.Set`, whose first coordinates are the named parameters. With `inputs`, a Map from the next ones."""
        return set_to_islpy(self.export("isl"), self.dimension, parameters, inputs)

    def plot(self, title: str = "") -> Any:
        """A matplotlib Figure of a set in dimension 1, 2 or 3."""
        from .pictures.drawing import figure_of

        with self._session._computing():
            return figure_of(self._value, title)

    def __iter__(self) -> Iterator[Any]:
        """The points in lexicographic order, found a batch at a time."""
        from .iteration import points_in_order

        return points_in_order(self._session, self._value.node)

    def __len__(self) -> int:
        """The count of a set that could be listed, so that `list(S)` refuses any other at once."""
        if (size := self.count()) > MAX_LIST_LENGTH:
            raise LimitError("this set is too large to list", "use `S.count()`, or `itertools.islice(S, k)`")
        return int(size)

    def __bool__(self) -> bool:
        return not self._session.call("is_empty", self)

    def __contains__(self, point: object) -> bool:
        is_shapeless = self._value.fits_any_dimension or self._value.fills_any_dimension
        value = point_from_python(point, None if is_shapeless else self.dimension)
        return value is not None and bool(self._session._apply(compare, value, "in", self))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        """A row for each point, or an entry if d is 1. Beyond 64 bits the entries are Python's integers."""
        import numpy

        points = self._session.call("points", self)
        shape = (len(points),) if self.dimension == 1 else (len(points), self.dimension)
        try:
            return numpy.array(points, numpy.int64 if dtype is None else dtype).reshape(shape)
        except OverflowError:
            return numpy.array(points, object if dtype is None else dtype).reshape(shape)

    def _compared(self, relation: str, other: object) -> bool:
        return bool(self._session._apply(compare, self, relation, other)) if _is_set(other) else NotImplemented

    def __eq__(self, other: object) -> bool:
        return self._compared("==", other)

    def __le__(self, other: object) -> bool:
        return self._compared("<=", other)

    def __lt__(self, other: object) -> bool:
        return self._compared("<", other)

    def __ge__(self, other: object) -> bool:
        return self._compared(">=", other)

    def __gt__(self, other: object) -> bool:
        return self._compared(">", other)

    def _made(self, operation: Any, *operands: object) -> Set:
        result: Set = self._session._apply(operation, *operands)
        return result

    def __or__(self, other: object) -> Set:
        return self._made(operators.set_chain, [self, other], ["|"])

    def __and__(self, other: object) -> Set:
        return self._made(operators.set_chain, [self, other], ["&"])

    def __sub__(self, other: object) -> Set:
        if _is_set(other):
            return self._made(operators.set_chain, [self, other], ["\\"])
        return self._made(operators.subtract, self, other)

    def __rsub__(self, other: object) -> Set:
        return ~self & other if _is_set(other) else -self + other

    def __xor__(self, other: object) -> Set:
        return (self | other) - (self & other)

    def __invert__(self) -> Set:
        return self._made(set_algebra.complement, self)

    def __neg__(self) -> Set:
        return self._made(operators.negative, self)

    def __add__(self, other: object) -> Set:
        return self._made(operators.add, self, other)

    def __mul__(self, other: object) -> Set:
        return self._made(operators.multiply, self, other)

    def __rmul__(self, other: object) -> Set:
        return self._made(operators.multiply, other, self)

    def __rmatmul__(self, matrix: object) -> Set:
        result: Set = self._session.call("image", self, matrix)
        return result

    def __pow__(self, exponent: int) -> Set:
        return self._made(operators.power, self, exponent)

    __ror__, __rand__, __rxor__, __radd__ = __or__, __and__, __xor__, __add__

    def _repr_latex_(self) -> str | None:
        with suppress(LpsError):
            if self.count() <= _FEW:
                return f"$\\{{{repr(self)[1:-1]}\\}}$"
        return None

    def _repr_png_(self) -> bytes | None:
        """A picture, if there is one to be had in a few seconds."""
        with suppress(InputError, LimitError):
            if self.count() > _FEW:
                with self._session._computing(_DISPLAY_SECONDS):
                    from .pictures.canvas import rendered
                    from .pictures.drawing import figure_of

                    return rendered(figure_of(self._value, ""), "png", dots_per_inch=100)
        return None


def _as_set(points: Iterable[object]) -> Set:
    return points if isinstance(points, Set) else Set(points)


def _is_set(value: object) -> bool:
    return isinstance(value, Set | set | frozenset | range) or is_islpy_set(value)
