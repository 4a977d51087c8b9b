"""Whether a group keeps a set. Most conditions are seen to, since a generator only reorders their parts."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator

from flint import fmpz

from ...control import checkpoint
from ...dag.asking import ask
from ...dag.logic import terms
from ...dag.logic.anatomy import Item, apart
from ...dag.logic.conditions import (
    And,
    Condition,
    Constraint,
    Distinct,
    Not,
    OpenCondition,
    Or,
    conjunction,
    conjuncts,
    negation,
)
from ...dag.logic.lowering import lowered
from ...dag.logic.substitution import substituted
from ...dag.logic.terms import Expression, Polynomial, Term, Variable
from ...errors import InputError
from ...linear import Vector
from ..questions import Scope
from .fixed_points import Invariant, affine, keeps, renamed
from .forms import prepared

_UNORDERED = ("and", "or", "distinct", "largest")
_SHOWN = 200  # coordinates of a point in a message


def check_invariant(points: Invariant, scope: Scope) -> None:
    """An InputError with a point that a generator takes out of the set, if there is one within the scope."""
    keys = _Keys()
    known = {keys.of(part) for part in conjuncts(points.condition)} if points.condition is not False else None
    for number, moved in enumerate(_moved_conditions(points) if known is not None else ()):
        doubtful = conjunction([part for part in moved if keys.of(part) not in (known or ())])
        if doubtful is True:
            continue
        condition = conjunction([scope.condition, points.condition, negation(doubtful)])
        if not ask("is_empty", node := lowered(condition, [*scope.variables, *points.variables])):
            found = (ask("is_finite", node) and ask("least_point", node)) or ask("formula_witness", prepared(node))
            point = tuple(found[len(scope.variables) :])
            values = ", ".join(f"{name} = {fmpz(value)}" for name, value in zip(scope.names, found, strict=False))
            raise InputError(
                f"the set is not invariant under the group: {f'for {values} ' if values else ''}it holds "
                f"{_text(point)}, but not its image {_text(points.group.images(point)[number])}",
                "leave out the conditions that break the symmetry, since `orbits` picks one point of each orbit itself",
            )


def keeps_term(points: Invariant, term: Term) -> bool:
    """Whether each generator plainly keeps a term: it only reorders its parts. One that renames values never does."""
    group, point, keys = points.group, list(map(terms.of_atom, points.variables)), _Keys()
    images: list[list[Term]] = [[point[place] for place in permutation] for permutation in group.permutations]
    images += [[affine(row, point) for row in mapping] for mapping in group.maps]
    moved = (substituted(term, dict(zip(points.variables, image, strict=True))) for image in images)
    return not (group.alphabets and isinstance(term, Polynomial)) and all(keys.of(a) == keys.of(term) for a in moved)


def _text(point: Vector) -> str:
    entries = ", ".join(str(fmpz(entry)) for entry in point[:_SHOWN]) + ", ..." * (len(point) > _SHOWN)
    return entries if len(point) == 1 else f"({entries})"


def _moved_conditions(points: Invariant) -> Iterator[list[Condition]]:
    """For each generator, in the order of `Group.images`, conditions that say together that the image is in the set."""
    group, variables, parts = points.group, points.variables, conjuncts(points.condition)
    point = [terms.of_atom(variable) for variable in variables]

    def at(image: list[Term], parts: list[OpenCondition]) -> list[Condition]:
        moved = substituted(conjunction(parts), dict(zip(variables, image, strict=True)))
        return [False] if moved is False else [*conjuncts(moved)]

    for permutation in group.permutations:
        yield at([point[place] for place in permutation], parts)
    for mapping in group.maps:
        yield at([affine(row, point) for row in mapping], parts)
    loose = {variable for variable, own in zip(variables, points.bounds, strict=True) if not keeps(group, own)}
    named = [part for part in parts if not _is_blind(part, {*variables}) and not _is_bound(part, loose)]
    for names in group.renamings():
        yield at([renamed(term, names, own) for term, own in zip(point, points.bounds, strict=True)], named)


def _is_bound(part: OpenCondition, loose: set[Variable]) -> bool:
    """Whether it bounds one variable, whose bounds are kept."""
    return (
        isinstance(part, Constraint)
        and len(part.variables) == 1
        and part.term.atoms[0] in part.variables - loose
        and len(part.term.atoms) == 1
    )


def _is_blind(part: OpenCondition, variables: set[Variable]) -> bool:
    """Whether it only asks which coordinates are equal, so that no renaming changes it."""
    match part:
        case Distinct(terms=items):
            return set(items) <= {terms.of_atom(variable) for variable in part.variables & variables}
        case Constraint(relation="==", term=term):
            return _is_difference(term, variables)
        case Or(parts=options):
            sides = [o.term for o in options if isinstance(o, Constraint) and o.relation == ">"]
            paired = [side for side in sides if _is_difference(side, variables) and terms.scaled(-1, side) in sides]
            return len(paired) + sum(_is_blind(option, variables) for option in options) == len(options)
        case And(parts=options):
            return all(_is_blind(option, variables) for option in options)
    return isinstance(part, Not) and _is_blind(part.body, variables)


def _is_difference(term: Polynomial, variables: set[Variable]) -> bool:
    return sorted(term.coefficients.values()) == [-1, 1] and all(
        len(m) == 1 and m[0] in variables for m in term.coefficients
    )


class _Keys:
    """Numbers that are equal for terms and conditions which differ only in the order of their parts."""

    def __init__(self) -> None:
        self._numbers: dict[Hashable, int] = {}
        self._known: dict[Expression, int] = {}

    def of(self, item: Item) -> int:
        if isinstance(item, OpenCondition):
            return self._of_expression(item)
        if not isinstance(item, Polynomial):
            return self._number((isinstance(item, bool), item))
        monomials = [(*sorted(map(self._of_expression, atoms)), (c,)) for atoms, c in item.coefficients.items()]
        return self._number(frozenset(Counter(monomials).items()))

    def _number(self, key: Hashable) -> int:
        return self._numbers.setdefault(key, len(self._numbers))

    def _of_expression(self, expression: Expression) -> int:
        if expression not in self._known:
            self._known[expression] = self._number(
                expression if isinstance(expression, Variable) else self._key(expression)
            )
        return self._known[expression]

    def _key(self, expression: Expression) -> Hashable:
        checkpoint()
        kind, items, data, nodes, bound = apart(expression)
        if is_equation := data == "==":
            items = [items[0], terms.scaled(-1, items[0])]
        keys = tuple(map(self.of, items))
        return (
            kind,
            frozenset(Counter(keys).items()) if kind in _UNORDERED or is_equation else keys,
            data,
            *nodes,
            *bound,
        )
