"""Conditions about words as expressions of the engine, with the values 0 and 1."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from itertools import combinations

from ...dag.asking import ask
from ...dag.logic import terms
from ...dag.logic.conditions import (
    And,
    Condition,
    Constraint,
    Distinct,
    Exists,
    Member,
    Not,
    OpenCondition,
    Or,
    Unsplit,
    disjunction,
)
from ...dag.logic.opening import opened
from ...dag.logic.piecewise import equal_points
from ...dag.logic.terms import Term
from ...dag.logic.words import IsWord
from ...dag.node import Node
from ...sequences.words.description import NotLocalError
from ...sequences.words.expressions import Function
from .translation import MOST_LISTED, Translation


class Comparisons(Translation):
    """A translation of conditions too. ranges.py adds the quantifiers."""

    def quantified(self, exists: Exists, holds: bool) -> int:
        raise NotImplementedError

    def has_letters(self, shape: IsWord) -> int:
        raise NotImplementedError

    def condition(self, condition: Condition, holds: bool = True) -> int:
        """Whether a condition holds, or else whether it fails. A negation is pushed inwards, to give conjuncts."""
        words = self.words
        match condition:
            case bool():
                return words.constant(int(condition == holds))
            case Not(body=body):
                return self.condition(body, not holds)
            case And(parts=parts) | Or(parts=parts):
                is_all, found = isinstance(condition, And) == holds, []
                for part in parts:
                    found.append(self.condition(part, holds))
                    if words.known(found[-1]) == (not is_all):
                        break
                return words.all_of(found) if is_all else words.any_of(found)
            case Exists():
                return self.quantified(condition, holds)
            case Member(point=point, node=node) if not isinstance(spelled := _spelled(point, node), Member):
                return self.condition(spelled, holds)
        assert isinstance(condition, OpenCondition)
        return self._test(condition) if holds else words.negation(self._test(condition))

    def _test(self, condition: OpenCondition) -> int:
        words = self.words
        match condition:
            case Constraint(term=term, relation=relation) | Unsplit(term=term, relation=relation):
                value = self.term(term)[0]
                value = value if words.is_bounded(value) else self.near_ends(value)
                return (
                    words.zero(value)
                    if relation == "=="
                    else words.nonnegative(words.scaled(value, 1, -(relation == ">")))
                )
            case Distinct(terms=items):
                pairs = combinations(self._alike(items)[0], 2)
                return words.all_of([words.negation(words.zero(words.minus(a, b))) for a, b in pairs])
            case IsWord(word=word) if word in self.rows:
                return self.has_letters(condition)
            case Member(point=point, node=node):
                values, below = self._alike(point)
                return words.applied(_membership(node, below), values, (0, 1))
        raise NotLocalError("it holds another word within one of its ranges")


def _spelled(point: Sequence[Term], node: Node) -> Condition:
    """A membership as comparisons, where that is short."""
    if node.operation == "points" and len(node.payload) <= MOST_LISTED:
        return disjunction([equal_points(point, member) for member in node.payload])
    if any(terms.denominator(term) > 1 for term in point) or node.operation in ("points", "semigroup", "lattice"):
        return Member(point, node, False)
    return opened(node, point)


@cache
def _membership(node: Node, below: int) -> Function:
    return lambda *point: int(
        not any(x % below for x in point) and ask("contains", node, payload=tuple([x // below for x in point]))
    )
