"""Sets in isl's notation, as nodes of the DAG.

isl's own reader is not used: it eliminates the quantifiers under a negation as it reads, which cannot be interrupted
and takes minutes for the gaps of <101, 157, 233>.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..dag import build, leaves
from ..dag.node import Node
from ..linear import identity_map
from .isl_comparisons import LEXICOGRAPHIC, RELATIONS, compared, compared_lexicographically
from .isl_terms import Term, has_fractions, read_term, variable
from .scanner import Scanner, quoted

_TOKENS = re.compile(r"(?:\s|\\\n|#.*)*+(\d+|[^\W\d]\w*'*|->|:=|<<=?|>>=?|[<>=!]=|&&|\|\||/\\|\\/|//|\S|)")
_AND = ("and", "&&", "&", "/\\")
_OR = ("or", "||", "|", "\\/")
_ONLY_IN_CONDITIONS = {*RELATIONS, *LEXICOGRAPHIC, "true", "false"}
_KEYWORDS = {"and", "or", "not", "implies", "exists", "true", "false", "mod", "min", "max"}
_KEYWORDS |= {"floor", "ceil", "floord", "ceild"}


class _Scope(NamedTuple):
    """A condition is a subset of Z^dimension, some of whose coordinates have names."""

    dimension: int
    names: dict[str, int]


def read_isl(text: str, name: str) -> Node:
    """The one set `{ [tuple] : condition; ... }` of a file. As in iscc, it may be written `name := ...;`."""
    scanner = Scanner(text, name, _TOKENS)
    if scanner.peek().isidentifier():
        scanner.take()
        scanner.expect(":=", "after the name of the set")
    if scanner.accept("["):
        if scanner.take() != "]":
            raise scanner.unsupported("a parameter", "put a number in its place, or make it a coordinate")
        scanner.expect("->", "after the parameters")
    scanner.expect("{", "at the start of the set")
    if scanner.accept("}"):
        raise scanner.error("this set has no dimension", "write `{ [x] : false }` for an empty set")
    space, first = _read_piece(scanner)
    pieces = [first]
    while scanner.accept(";") and scanner.peek() != "}":
        other, piece = _read_piece(scanner)
        if other != space or piece.dimension != first.dimension:
            raise scanner.unsupported("a union of tuples with different names or lengths", "keep one kind in a file")
        pieces.append(piece)
    scanner.expect("}", "at the end of the set")
    scanner.accept(";")
    scanner.expect("", "after the set")
    return build.union(pieces)


def _read_piece(scanner: Scanner) -> tuple[str, Node]:
    """`Name[entries] : condition`, as the name and the set."""
    space = scanner.take() if scanner.peek().isidentifier() else ""
    if space.lower() == "rat":
        raise scanner.unsupported("a set of rational points")
    scanner.expect("[", "at the start of a tuple")
    inside = list(_words_within_brackets(scanner))
    if (1, "->") in inside:
        raise scanner.unsupported("a nested tuple", "write its coordinates in one tuple")
    if not inside:
        raise scanner.error("a tuple needs at least one coordinate")
    scope = _Scope(inside.count((1, ",")) + 1, {})
    scanner.check_dimension(scope.dimension)
    conditions = [leaves.everything(scope.dimension)]
    for position in range(1, scope.dimension + 1):
        conditions += _read_entry(scanner, scope, position)
        scanner.expect("," if position < scope.dimension else "]", "in the tuple")
    if scanner.accept("->"):
        raise scanner.unsupported("a map", "write the coordinates of both sides in one tuple")
    if scanner.accept(":") and scanner.peek() not in ("}", ";"):
        conditions.append(_read_condition(scanner, scope))
    return space, build.intersection(conditions)


def _words_within_brackets(scanner: Scanner) -> Iterator[tuple[int, str]]:
    """Look ahead from an opening bracket to its partner: each word with the number of brackets around it."""
    depth = 1
    for match in _TOKENS.finditer(scanner.text, scanner.end):
        depth += (match[1] in ("(", "[")) - (match[1] in (")", "]"))
        if depth == 0 or match[1] in ("", "}"):
            return
        scanner.check_nesting(depth)
        yield depth, match[1].lower()


def _is_name(word: str) -> bool:
    return word.rstrip("'").isidentifier() and word.lower() not in _KEYWORDS


def _read_entry(scanner: Scanner, scope: _Scope, position: int) -> list[Node]:
    """The conditions that `name`, `term`, `low:high` or `name = ...` puts on a coordinate. A new name is bound."""
    if _is_name(scanner.peek()) and scanner.peek() not in scope.names:
        scope.names[scanner.take()] = position
        if not scanner.accept("="):
            return []
    bounds = [] if scanner.peek() == ":" else [(">=", read_term(scanner, scope.names))]
    if not scanner.accept(":"):
        bounds = [("=", bounds[0][1])]
    elif scanner.peek() not in (",", "]"):
        bounds.append(("<=", read_term(scanner, scope.names)))
    return [compared(scope.dimension, variable(position), relation, term) for relation, term in bounds]


def _read_condition(scanner: Scanner, scope: _Scope) -> Node:
    with scanner.nested():
        premise = _read_disjunction(scanner, scope)
        if not _accept_any(scanner, ("implies",)):
            return premise
        return build.union([build.complement(premise), _read_disjunction(scanner, scope)])


def _accept_any(scanner: Scanner, words: tuple[str, ...]) -> bool:
    return scanner.peek().lower() in words and bool(scanner.take())


def _read_disjunction(scanner: Scanner, scope: _Scope) -> Node:
    conjunctions = [[_read_literal(scanner, scope)]]
    while (is_new := _accept_any(scanner, _OR)) or _accept_any(scanner, _AND):
        if is_new:
            conjunctions.append([])
        conjunctions[-1].append(_read_literal(scanner, scope))
    return build.union([build.intersection(literals) for literals in conjunctions])


def _read_literal(scanner: Scanner, scope: _Scope) -> Node:
    if _accept_any(scanner, ("not", "!")):
        with scanner.nested():
            return build.complement(_read_literal(scanner, scope))
    if _accept_any(scanner, ("true",)):
        return leaves.everything(scope.dimension)
    if _accept_any(scanner, ("false",)):
        return leaves.empty(scope.dimension)
    if _accept_any(scanner, ("exists",)):
        return _read_exists(scanner, scope)
    resume = scanner.end
    if scanner.accept("(") and any(word in _ONLY_IN_CONDITIONS for _, word in _words_within_brackets(scanner)):
        condition = _read_condition(scanner, scope)
        scanner.expect(")", "after the condition")
        return condition
    scanner.end = resume
    return _read_comparisons(scanner, scope)


def _read_exists(scanner: Scanner, outer: _Scope) -> Node:
    """`a, b = term : condition`, perhaps in parentheses: a projection from a space with more coordinates."""
    is_enclosed = scanner.accept("(")
    names, dimension, definitions = dict(outer.names), outer.dimension, []
    while dimension == outer.dimension or scanner.accept(","):
        if not _is_name(name := scanner.take()):
            raise scanner.error(f"expected a name after `exists`, found {quoted(name)}")
        names[name] = dimension = dimension + 1
        scanner.check_dimension(dimension)
        if scanner.accept("="):
            definitions.append((variable(dimension), read_term(scanner, names)))
    scanner.expect(":", "after the names")
    conditions = [compared(dimension, left, "=", right) for left, right in definitions]
    conditions.append(_read_condition(scanner, _Scope(dimension, names)))
    if is_enclosed:
        scanner.expect(")", "to close `exists`")
    return build.image(build.intersection(conditions), identity_map(dimension)[: outer.dimension])


def _read_comparisons(scanner: Scanner, scope: _Scope) -> Node:
    """A chain such as `0 <= i, j < n`, where each term of a list is compared with each of the next."""
    left, conditions = _read_terms(scanner, scope), list[Node]()
    while not conditions or scanner.peek() in RELATIONS + LEXICOGRAPHIC:
        if (relation := scanner.take()) not in RELATIONS + LEXICOGRAPHIC:
            raise scanner.error(f"expected a comparison, found {quoted(relation)}")
        right = _read_terms(scanner, scope)
        if relation not in ("=", "==", "<=", ">=") and any(map(has_fractions, left + right)):
            raise scanner.error(
                f"isl reads `{relation}` between fractions as a difference of at least 1",
                "multiply both sides by the denominator",
            )
        if relation in RELATIONS:
            conditions += [compared(scope.dimension, a, relation, b) for a in left for b in right]
        elif len(left) == len(right):
            conditions.append(compared_lexicographically(scope.dimension, left, relation, right))
        else:
            raise scanner.error(f"`{relation}` compares lists of the same length")
        left = right
    return build.intersection(conditions)


def _read_terms(scanner: Scanner, scope: _Scope) -> list[Term]:
    terms = [read_term(scanner, scope.names)]
    while scanner.accept(","):
        terms.append(read_term(scanner, scope.names))
    return terms
