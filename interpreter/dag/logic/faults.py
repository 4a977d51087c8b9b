"""The points at which a term or a condition has no value, such as those where it divides by zero."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache

from .. import leaves
from . import piecewise, terms
from .anatomy import Item, apart, member
from .computed import Computed
from .conditions import Condition, OpenCondition, conjunction, disjunction, either, exists, negation
from .obstacles import scale_of
from .piecewise import sign_condition
from .terms import Expression, Polynomial, Term


def fault(item: Item, is_possible: Callable[[Condition], bool] = bool) -> Condition:
    """Where evaluating an item from left to right meets an operation without a value.

    A quantifier or a fold counts as looking at all its values. A cause that is not possible, in the caller's judgement,
    is left out.
    """

    def of_item(part: Item) -> Condition:
        if isinstance(part, Polynomial):
            return disjunction([of_expression(atom) for atom in part.atoms if atom.may_fail])
        return isinstance(part, OpenCondition) and part.may_fail and of_expression(part)

    @cache
    def of_expression(expression: Expression) -> Condition:
        kind, items, _, _, bound = apart(expression)
        if kind == "choice":
            yes, no = of_item(items[1]), of_item(items[2])
            return disjunction([of_item(items[0]), (yes is not False or no is not False) and either(items[0], yes, no)])
        if kind == "least":
            return exists(bound, disjunction([in_turn(items[at : at + 2]) for at in range(0, len(items), 2)]))
        if kind in ("and", "or", "sum"):
            return exists(bound, in_turn(items, goes_on=kind != "or"))
        causes = _causes(expression) if isinstance(expression, Computed) else []
        own = [cause for cause in causes if cause is not False and is_possible(cause)]
        return exists(bound, disjunction([*map(of_item, items), *own]))

    def in_turn(items: Sequence[Condition], goes_on: bool = True) -> Condition:
        later: Condition = False
        for part in reversed(items):
            if later is not False:
                later = conjunction([part if goes_on else negation(part), later])
            later = disjunction([of_item(part), later])
        return later

    return of_item(item)


def _causes(atom: Computed) -> list[Condition]:
    """Where an operation has no value although its arguments have one."""
    first, last = atom.arguments[0], atom.arguments[-1]
    match atom.operation:
        case "reciprocal" | "remainder":
            return [sign_condition(last, "==")]
        case "power":
            return [_is_fraction(last), conjunction([sign_condition(first, "=="), _is_below(last, 0)])]
        case "element":
            return [_is_fraction(first), _is_below(first, 1), _is_below(len(atom.arguments) - 1, first)]
        case "table":
            gaps = leaves.points(1, [(index,) for index, entry in enumerate(atom.entries) if entry is None])
            in_gap = not leaves.is_plainly_empty(gaps) and member([first], gaps)
            return [_is_below(first, 0), _is_below(len(atom.entries) - 1, first), in_gap]
        case "gcd" | "prime":
            return list(map(_is_fraction, atom.arguments))
        case "root":
            return [_is_below(first, 0)]
    return []


def _is_below(small: Term, large: Term) -> Condition:
    return sign_condition(terms.minus(large, small), ">")


def _is_fraction(term: Term) -> Condition:
    return scale_of(term) != 1 and _is_below(piecewise.floor(term), term)
