"""Checks that a value is of the kind that an operation needs. `role` says in a message what the value is for."""

from __future__ import annotations

from ..dag.facts import facts_of
from ..dag.logic.conditions import Condition
from ..dag.logic.terms import Term
from ..errors import InputError, LimitError
from ..limits import MAX_DIMENSION, MAX_LIST_LENGTH
from ..linear import Matrix, Vector
from ..polyhedra.polyhedron import Polyhedron
from ..rationals import Number
from .values import (
    FlatMatrix,
    OpenValueError,
    SetValue,
    Value,
    Word,
    described,
    is_condition,
    is_matrix,
    is_number,
    is_sequence,
    is_term,
    variables_of,
)

_HOW_TO_KEEP_A_SHAPE = (
    "`P + Q`, `M * P` and `k * P` go point by point: for the polyhedra write `minkowski_sum(P, Q)`, `transform(P, M)` "
    "and `dilate(P, k)`; `hull(S)` is the convex hull of the lattice points of a finite set"
)


def wrong(value: Value, role: str, wanted: str, remedy: str | None = None) -> InputError:
    """The error for a value of the wrong kind."""
    if isinstance(value, Word):
        return needs_entries(value, role)
    return InputError(f"{role} must be {wanted}, but is {described(value)}", remedy)


def needs_entries(value: Value, what: str) -> InputError:
    """The error for a use of words that needs all their entries. A loop over the length can go value by value."""
    items = value if isinstance(value, list) else [value]
    if lengths := variables_of([item for item in items if isinstance(item, SetValue)]).union(
        *[item.lengths for item in items if isinstance(item, Word)]
    ):
        return OpenValueError(f"{what} needs a fixed length, but this length depends on a bound variable", lengths)
    raise LimitError(
        f"{what} needs all coordinates, and they are more than the limit of {MAX_DIMENSION}",
        "counts, sums and optima under conditions on neighbouring entries take any length",
    )


def known(value: Value, role: str) -> Value:
    """A value that depends on no bound variable."""
    if variables := variables_of(value):
        raise OpenValueError(f"this is not linear: {role} depends on a bound variable", variables)
    return value


def integer(value: Value, role: str, least: int | None = None) -> int:
    """An integer, if asked for one that is not below a bound."""
    if type(value) is not int:
        raise wrong(known(value, role), role, "an integer")
    if least is not None and value < least:
        raise InputError(f"{role} must be at least {least}")
    return value


def number(value: Value, role: str) -> Number:
    """A finite number."""
    if not is_number(value):
        raise wrong(known(value, role), role, "a finite number" if isinstance(value, float) else "a number")
    result: Number = value
    return result


def term(value: Value, role: str) -> Term:
    """A finite number, or what stands for one."""
    if not is_term(value):
        raise wrong(value, role, "a finite number" if isinstance(value, float) else "a number")
    result: Term = value
    return result


def condition(value: Value, role: str = "a condition") -> Condition:
    """A boolean, or what stands for one."""
    if not is_condition(value):
        remedy = "for sets write `|`, `&`, `complement(S)` or `p in S`" if isinstance(value, SetValue) else None
        remedy = "compare it, as in `n mod 3 == 0`" if is_term(value) else remedy
        raise wrong(value, role, "true or false", remedy)
    result: Condition = value
    return result


def coordinates(value: Value, role: str) -> tuple[Term, ...]:
    """The coordinates of a point, a list of numbers or a plain number."""
    if is_term(value):
        return (value,)
    if not is_sequence(value):
        raise wrong(value, role, "a number or a point")
    return tuple([item if type(item) is int else term(item, f"a coordinate of {role}") for item in value])


def rational_point(value: Value, role: str) -> tuple[Number, ...]:
    """The coordinates of a point that is known."""
    return tuple([number(item, role) for item in coordinates(value, role)])


def lattice_point(value: Value, role: str) -> Vector:
    """The coordinates of a point that is known and whole."""
    return tuple([integer(item, f"a coordinate of {role}") for item in coordinates(value, role)])


def rows(value: Value, role: str, width: int | None = None) -> list[tuple[Term, ...]]:
    """The rows of a matrix, one at least. A list of numbers is one row.

    A point of `N^(2, 3)` has two rows. Only where the `width` of a row must be 6 are its entries one row.
    """
    if isinstance(value, FlatMatrix) and len(value) != width:
        value = value.rows
    if not isinstance(value, list | tuple) or not value:
        raise wrong(value, role, "a matrix with at least one row", "write its rows as lists: `[[1, 2], [3, 4]]`")
    found = [coordinates(row, f"a row of {role}") for row in (value if is_matrix(list(value)) else [value])]
    if any(len(row) != len(found[0]) for row in found):
        raise InputError(f"the rows of {role} differ in length")
    return found


def integer_matrix(value: Value, role: str, width: int | None = None) -> Matrix:
    """The rows of a matrix that is known and whole."""
    entry_role = f"an entry of {role}"
    return tuple(tuple([integer(entry, entry_role) for entry in row]) for row in rows(value, role, width))


def any_set(value: Value, role: str, with_words: bool = False) -> SetValue:
    """A set, which may depend on bound variables, and if so asked may be a set of words."""
    if isinstance(value, SetValue) and not with_words and facts_of(value.node).has_words:
        raise needs_entries(value, role)
    if not isinstance(value, SetValue):
        remedy = "make a set of a list `v` with `{ p for p in v }`" if isinstance(value, list) else None
        if is_number(value):
            remedy = "a set of one number is `{3}`; if `N` or `Z` is redefined, `ℕ` and `ℤ` still mean the sets"
        raise wrong(value, role, "a set", remedy)
    return value


def known_set(value: Value, role: str) -> SetValue:
    """A set that depends on no bound variable."""
    return any_set(known(value, role), role)


def shape(value: Value, role: str, remedy: str | None = None) -> Polyhedron:
    """The rational shape of a polyhedron."""
    if not known_set(value, role).is_polyhedron:
        raise InputError(
            f"{role} must be a polyhedron, but is a plain set, which has no shape",
            remedy or _HOW_TO_KEEP_A_SHAPE,
        )
    result: Polyhedron = value.node.payload
    return result


def same_dimension(first: int, second: int, what: str) -> None:
    """Refuse to combine things of different dimensions."""
    if first != second:
        raise InputError(f"{what} have different dimensions, {first} and {second}")


def matrix_fits(size: int, side: str, what: str, dimension: int) -> None:
    """Refuse a matrix whose number of rows or columns, as `side` says, is not the dimension of what it meets."""
    if size != dimension:
        raise InputError(f"the matrix has {size} {side}{'s' * (size != 1)}, but {what} has dimension {dimension}")


def listable(length: int) -> None:
    """Refuse a list that is too long."""
    if length > MAX_LIST_LENGTH:
        raise LimitError(
            f"this list would have more items than the limit of {MAX_LIST_LENGTH}",
            "`count`, `sum`, `nth` and `points(S, k)` work without listing a set",
        )


def string(value: Value, role: str) -> str:
    """A string."""
    if not isinstance(value, str):
        raise wrong(value, role, "a string", 'write it in quotes: `"text"`')
    return value
