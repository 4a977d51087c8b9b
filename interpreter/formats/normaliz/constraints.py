"""Normaliz's `constraints`, tabular and symbolic, as rows of its other input types."""

from __future__ import annotations

from ...control import checkpoint
from ..contents import Number, Row
from ..scanner import Scanner, quoted

_RELATIONS = ("=", "<=", ">=", "<", ">", "~")


def read_constraints(scanner: Scanner, dimension: int, homogeneous: bool) -> list[tuple[str, Row]]:
    """Pairs of a type and a row. In `hom_constraints` the right side is the coefficient of the last coordinate."""
    count = scanner.integer("the number of constraints")
    scanner.check_size(count, dimension)
    read_one = _read_symbolic if scanner.accept("symbolic") else _read_tabular
    result = []
    for _ in range(count):
        checkpoint()
        form, relation, modulus = read_one(scanner, dimension - homogeneous)
        if relation in ("<", ">") and homogeneous:
            raise scanner.unsupported("a strict inequality in `hom_constraints`", "give it as `excluded_faces`")
        if relation in ("<", ">") and any(entry.denominator != 1 for entry in form):
            cause = f"as in Normaliz, `{relation}` between fractions means a difference of at least 1"
            scanner.warn(cause, "multiply by the denominator if any positive difference is meant")
        if relation[0] == "<":
            form = [-entry for entry in form]
        if relation in ("<", ">"):
            form[-1] -= 1
        kind = {"=": "equations", "~": "congruences"}.get(relation, "inequalities")
        if homogeneous:
            result.append((kind, (*form, *modulus)))
        elif form[-1] or relation in ("<", ">"):
            result.append((f"inhom_{kind}", (*form, *modulus)))
        else:
            result.append((kind, (*form[:-1], *modulus)))
    return result


def _read_tabular(scanner: Scanner, variables: int) -> tuple[list[Number], str, Row]:
    """`a_1 ... a_d relation b`: the form a·x - b with its constant last, the relation, and a modulus if any."""
    form = [scanner.number(f"coefficient {index + 1} of {variables}") for index in range(variables)]
    relation = _read_relation(scanner)
    return [*form, -scanner.number("the right side")], relation, _read_modulus(scanner, relation)


def _read_symbolic(scanner: Scanner, variables: int) -> tuple[list[Number], str, Row]:
    """`3x[1] - x[2] >= 5;`, with the same result."""
    left = _read_sum(scanner, variables)
    relation = _read_relation(scanner)
    right = _read_sum(scanner, variables)
    modulus = _read_modulus(scanner, relation)
    scanner.expect(";", "after the constraint")
    return [a - b for a, b in zip(left, right, strict=True)], relation, modulus


def _read_relation(scanner: Scanner) -> str:
    if (word := scanner.take()) not in _RELATIONS:
        raise scanner.error(f"expected one of {' '.join(_RELATIONS)}, found {quoted(word)}")
    return word


def _read_modulus(scanner: Scanner, relation: str) -> Row:
    if relation != "~":
        return ()
    scanner.expect("(", "before the modulus")
    modulus = scanner.number("the modulus")
    scanner.expect(")", "after the modulus")
    return (modulus,)


def _read_sum(scanner: Scanner, variables: int) -> list[Number]:
    """Terms `c`, `x[i]` and `c x[i]`, joined by signs."""
    form: list[Number] = [0] * (variables + 1)
    while True:
        coefficient: Number = -1 if scanner.peek() == "-" else 1
        _ = scanner.accept("-") or scanner.accept("+")
        if scanner.peek() != "x":
            coefficient *= scanner.number("a number or `x[i]`")
        column = variables
        if scanner.peek() in ("*", "x"):
            scanner.accept("*")
            scanner.expect("x", "after `*`")
            scanner.expect("[", "after `x`")
            column = scanner.integer("the index of `x`", 1, variables) - 1
            scanner.expect("]", "after the index")
        form[column] += coefficient
        if not scanner.peek().startswith(("+", "-")):
            return form
