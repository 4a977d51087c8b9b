"""The conditions of isl's notation: chains of comparisons, connectives and `exists`."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...control import checkpoint
from ..presburger import AllOf, AnyOf, Comparison, Denial, Form, ForSome, Statement, combined
from ..scanner import Scanner, quoted
from .terms import Names, has_fractions, read_term

_AND = ("and", "&&", "&", "/\\")
_OR = ("or", "||", "|", "\\/")
_LEXICOGRAPHIC = ("<<", "<<=", ">>", ">>=")
_RELATIONS = frozenset(("=", "==", "!=", "<", "<=", ">", ">=", *_LEXICOGRAPHIC))
_KEYWORDS = {"and", "or", "not", "implies", "exists", "true", "false", "mod", "min", "max"}
_KEYWORDS |= {"floor", "ceil", "floord", "ceild", "nan", "infty", "infinity"}
_LANDMARKS = r"(?i)#.*|[()]|([<>=]|\b(?:true|false)\b)"


def is_name(word: str) -> bool:
    """Whether a word can name a variable."""
    return word.rstrip("'").isidentifier() and word.lower() not in _KEYWORDS


def compared(left: Form, relation: str, right: Form) -> Statement:
    """`left relation right`. Where the relation is strict, both sides must be whole."""
    if relation == "!=":
        return AnyOf([compared(left, "<", right), compared(left, ">", right)])
    slack = combined(right, left, -1) if relation[0] == "<" else combined(left, right, -1)
    if relation in ("<", ">"):
        slack[0] = slack.get(0, 0) - 1
    return Comparison(slack, "==" if relation[0] == "=" else ">=")


def read_condition(scanner: Scanner, names: Names, last: int) -> Statement:
    """A whole condition. The numbers up to `last` are taken by the variables around it."""
    scanner.descend()
    condition = _read_disjunction(scanner, names, last)
    if _accept_any(scanner, ("implies",)):
        condition = AnyOf([Denial(condition), _read_disjunction(scanner, names, last)])
    scanner.ascend()
    return condition


def _accept_any(scanner: Scanner, words: tuple[str, ...]) -> bool:
    return scanner.peek().lower() in words and bool(scanner.take())


def _read_disjunction(scanner: Scanner, names: Names, last: int) -> Statement:
    alternatives: list[Statement] = []
    while not alternatives or _accept_any(scanner, _OR):
        literals: list[Statement] = []
        while not literals or _accept_any(scanner, _AND):
            literals.append(_read_literal(scanner, names, last))
        alternatives.append(AllOf(literals) if len(literals) > 1 else literals[0])
    return AnyOf(alternatives) if len(alternatives) > 1 else alternatives[0]


def _read_literal(scanner: Scanner, names: Names, last: int) -> Statement:
    checkpoint()
    word = scanner.peek().lower()
    if word not in ("not", "!", "true", "false", "exists") and not (word == "(" and _encloses_condition(scanner)):
        return _read_comparisons(scanner, names)
    scanner.take()
    if word in ("true", "false"):
        return AllOf([]) if word == "true" else AnyOf([])
    if word == "exists":
        return _read_exists(scanner, names, last)
    if word == "(":
        condition = read_condition(scanner, names, last)
        scanner.expect(")", "after the condition")
        return condition
    scanner.descend()
    denied = _read_literal(scanner, names, last)
    scanner.ascend()
    return Denial(denied)


def _encloses_condition(scanner: Scanner) -> bool:
    """Whether the parenthesis that comes next holds a condition, and not a term."""
    depth = 0
    for match in re.compile(_LANDMARKS).finditer(scanner.text, scanner.end):
        if match[1]:
            return True
        depth += (match[0] == "(") - (match[0] == ")")
        scanner.check_nesting(depth)
        if match[0] == ")" and depth == 0:
            break
    return False


def _read_exists(scanner: Scanner, outer: Names, last: int) -> Statement:
    """`a, b = term : condition`, perhaps in parentheses."""
    is_enclosed = scanner.accept("(")
    names, first, parts = dict(outer), last + 1, []
    while last < first or scanner.accept(","):
        if not is_name(name := scanner.take()):
            raise scanner.error(f"expected a name after `exists`, found {quoted(name)}")
        names[name] = last = last + 1
        scanner.check_dimension(last)
        if scanner.accept("="):
            parts.append(compared({last: 1}, "=", read_term(scanner, names)))
    scanner.expect(":", "after the names")
    parts.append(read_condition(scanner, names, last))
    if is_enclosed:
        scanner.expect(")", "to close `exists`")
    return ForSome(range(first, last + 1), AllOf(parts))


def _read_comparisons(scanner: Scanner, names: Names) -> Statement:
    """A chain such as `0 <= i, j < n`, where each term of a list is compared with each of the next."""
    left, parts = _read_terms(scanner, names), list[Statement]()
    while not parts or scanner.peek() in _RELATIONS:
        if (relation := scanner.take()) not in _RELATIONS:
            raise scanner.error(f"expected a comparison, found {quoted(relation)}")
        right = _read_terms(scanner, names)
        if relation not in ("=", "==", "<=", ">=") and any(map(has_fractions, left + right)):
            raise scanner.error(
                f"isl reads `{relation}` between fractions as a difference of at least 1",
                "multiply both sides by the denominator",
            )
        if relation not in _LEXICOGRAPHIC:
            parts += [compared(a, relation, b) for a in left for b in right]
        elif len(left) == len(right):
            parts.append(_ordered(left, relation, right))
        else:
            raise scanner.error(f"`{relation}` compares lists of the same length")
        left = right
    return AllOf(parts)


def _read_terms(scanner: Scanner, names: Names) -> list[Form]:
    terms = [read_term(scanner, names)]
    while scanner.accept(","):
        terms.append(read_term(scanner, names))
    return terms


def _ordered(left: Sequence[Form], relation: str, right: Sequence[Form]) -> Statement:
    """A lexicographic comparison, split by the first place at which the lists differ."""
    equal = [compared(a, "=", b) for a, b in zip(left, right, strict=True)]
    relations = [relation[0]] * (len(left) - 1) + [relation[1:]]
    return AnyOf([AllOf([*equal[:k], compared(left[k], relations[k], right[k])]) for k in range(len(left))])
