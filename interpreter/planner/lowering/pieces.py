"""Replaces the counts, sums, optima and formulas in a condition or a term by the pieces of their formulas.

A formula is derived only where the linear conditions around it hold. So those guard it: a call outside its domain, or
an empty minimum, is an error only there. What comes out is an ordinary condition, linear wherever the pieces are.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from ...dag.asking import ask, value_of
from ...dag.facts import COMBINED, facts_of
from ...dag.logic import piecewise, terms
from ...dag.logic.anatomy import Item, apart, expressions_in, has_fold
from ...dag.logic.conditions import (
    And,
    Condition,
    Exists,
    Junction,
    Member,
    Not,
    OpenCondition,
    Or,
    Relation,
    Unsplit,
    conjunction,
    conjuncts,
    disjunction,
    exists,
    free_variables,
    negation,
)
from ...dag.logic.folds import Call, Fold, Place
from ...dag.logic.frozen import stated
from ...dag.logic.lowering import fresh_point, lowered
from ...dag.logic.obstacles import scale_of
from ...dag.logic.opening import condition_of, opened
from ...dag.logic.piecewise import Piecewise, sign_condition
from ...dag.logic.substitution import substituted
from ...dag.logic.terms import Atom, Term, Variable
from ...dag.node import Node, interned
from ...dag.rewrite import made
from ...errors import InputError, LimitError, UnsupportedError
from ..questions import FormulaQuestion, Scope
from ..table import answer
from .spelled import as_condition, as_term

_COORDINATE = "quantifiers_coordinate"

_holds_fold: WeakKeyDictionary[Node, bool] = WeakKeyDictionary()
_unfolded: WeakKeyDictionary[Node, Node] = WeakKeyDictionary()


class Context(NamedTuple):
    """Linear conditions that hold where something is evaluated. The `costly` ones are used only to avoid an error."""

    plain: tuple[Condition, ...] = ()
    costly: tuple[Condition, ...] = ()

    def within(self, condition: Condition) -> Context:
        """With the linear conjuncts of a condition."""
        known = [part for part in conjuncts(condition) if part.is_linear and not _needs_pieces(part)]
        return self._replace(plain=(*self.plain, *known))

    def after(self, condition: Condition) -> Context:
        """With a condition that has been tested before, and whose own folds are replaced."""
        return self._replace(costly=(*self.costly, *[part for part in conjuncts(condition) if part.is_linear]))


def holds_fold(node: Node) -> bool:
    """Whether a condition within a set holds a count, a sum, an optimum or a formula."""
    if facts_of(node).is_linear:
        return False
    if node not in _holds_fold:
        is_condition = node.operation == "condition"
        _holds_fold[node] = _needs_pieces(stated(node)[1]) if is_condition else any(map(holds_fold, node.children))
    return _holds_fold[node]


def _needs_pieces(condition: Condition) -> bool:
    return has_fold(condition) or any(
        isinstance(part, Member) and holds_fold(part.node) for part in expressions_in(condition)
    )


def unfolded(node: Node) -> Node:
    """The same set without such conditions."""
    if not holds_fold(node):
        return node
    if node not in _unfolded:
        if node.operation in COMBINED:
            try:
                _unfolded[node] = made(node.operation, map(unfolded, node.children), node.payload, node.dimension)
            except InputError:  # the other operands may guard the one that failed
                if node.operation == "sumset":
                    raise
        if node not in _unfolded:
            variables, condition = stated(node) if node.operation == "condition" else condition_of(node)
            _unfolded[node] = lowered(without_folds(condition, Context()), variables)
    return _unfolded[node]


def without_folds(condition: Condition, context: Context) -> Condition:
    """A condition that is the same where the context holds."""
    return disjunction(alternatives(condition, context))


def alternatives(condition: Condition, context: Context) -> list[Condition]:
    """The same as disjoint conditions. A piece that is not linear stands alone, unless it is under another operator."""
    if not isinstance(condition, OpenCondition) or not _needs_pieces(condition):
        return [condition]
    if isinstance(condition, Junction | Exists) and (atoms := _coordinates_in(condition)):
        with suppress(InputError):  # a part of the condition may guard the point
            return _with_named_point(condition, atoms, context)
    match condition:
        case And(parts=parts):
            context, found = context.within(condition), list[Condition]([True])
            for part in parts:
                ways = alternatives(part, context)
                context = context.after(disjunction(ways)) if ways != [part] else context
                ways = ways if len(found) == 1 else [disjunction(ways)]
                found = [conjunction([earlier, way]) for earlier in found for way in ways]
            return found
        case Or(parts=parts):
            done = []
            for part in parts:
                done.append(without_folds(part, context))
                context = context.after(negation(done[-1]))
            return [disjunction(done)]
        case Not(body=body):
            return [negation(without_folds(body, context))]
        case Exists(bound=bound, body=body):
            return [exists(bound, without_folds(body, context))]
        case Member(point=point, node=node) if not has_fold(condition):
            return alternatives(opened(node, point), context) if node.operation != "sumset" else [_in(point, node)]
        case Unsplit(term=term, relation=relation) if _is_polynomial_in_folds(term):
            return _compared(term, relation, context)
    return _by_pieces(condition, context)


def _by_pieces(condition: OpenCondition, context: Context) -> list[Condition]:
    """One atom is replaced by its pieces. A quotient or a remainder may have better ones than its operands have."""
    ways, failure = list[Condition](), None
    try:
        for region, new in _by_one_atom(condition, context):
            ways += alternatives(conjunction([region, new]), context)
    except (UnsupportedError, LimitError) as error:
        failure = error
    if isinstance(condition, Unsplit) and (failure or not all(isinstance(way, bool) or way.is_linear for way in ways)):
        with suppress(UnsupportedError, LimitError):
            return _compared(condition.term, condition.relation, context)
    if failure:
        raise failure
    return ways


def _coordinates_in(condition: OpenCondition) -> list[Atom]:
    """The coordinates of moving points that a condition reads, if it does so more than once."""
    found, pending = list[Atom](), [condition]
    while pending:
        if isinstance(part := pending.pop(), Junction | Exists | Not):
            pending += apart(part).items
        elif not part.is_linear:
            found += [
                atom
                for atom in terms.atoms_in(apart(part).items)
                if isinstance(atom, Place) or (isinstance(atom, Call) and atom.formula.operation == _COORDINATE)
                if atom.variables <= condition.variables and scale_of(terms.of_atom(atom)) == 1
            ]
    return sorted(set(found), key=lambda atom: atom.serial) if len(found) > 1 else []


def _with_named_point(condition: OpenCondition, atoms: list[Atom], context: Context) -> list[Condition]:
    """A variable for each coordinate, tied to the graph of the point, whose cases are then split only once."""
    given = [terms.of_atom(atom) for atom in atoms]
    variables, formula = _formula(given, context.within(condition))
    names, point = fresh_point(len(atoms))
    value_of(graph := interned("quantifiers_graph", [formula], None, len(variables) + len(names)))
    tie = Member([*map(terms.of_atom, variables), *point], graph, False)
    named = conjunction([tie, substituted(condition, dict(zip(atoms, point, strict=True)))])
    return [exists(names, without_folds(named, context))]


def _compared(term: Term, relation: Relation, context: Context) -> list[Condition]:
    """`term relation 0`, by the formula of the whole term: its linear part, and then each curved piece."""
    variables, formula = _formula([term], context)
    node = interned("quantifiers_threshold", [formula], relation, len(variables))
    point = list(map(terms.of_atom, variables))
    curved = [
        conjunction([as_condition(piece.guard, variables), sign_condition(as_term(piece, variables), relation)])
        for piece in value_of(node).curved
    ]
    return [Member(point, node, False) if point else bool(ask("contains", node, payload=())), *curved]


def _in(point: Sequence[Term], node: Node) -> Condition:
    return Member(point, unfolded(node), False)


def term_cases(term: Term, context: Context) -> list[tuple[Condition, Term | float]]:
    """Disjoint conditions that cover the context, each with what a term is there, free of folds. It may be infinite."""
    if not has_fold(term):
        return [(True, term)]
    if _is_polynomial_in_folds(term):
        variables, formula = _formula([term], context)
        return [
            (as_condition(region, variables), value if isinstance(value, float) else as_term(value, variables))
            for region, value in value_of(interned("quantifiers_parts", [formula]))
        ]
    return [
        (conjunction([known, inner]), value)
        for region, new in _by_one_atom(term, context)
        if (known := without_folds(region, context)) is not False
        for inner, value in term_cases(new, context.within(known))
    ]


def least_value(term: Term, condition: Condition) -> Fraction | None:
    """The minimum of a term under a condition, by bisection of its pieces; None if that does not find it."""
    context = Context().within(condition)
    if not _is_polynomial_in_folds(term) or condition is False or len(context.plain) < len(conjuncts(condition)):
        return None
    variables, formula = _formula([term], context)
    least: Fraction | None = ask("quantifiers_minimum", formula) if variables else None
    return least


def _is_polynomial_in_folds(term: Term) -> bool:
    return all(isinstance(atom, Fold) or atom.has_linear_cases for atom in terms.atoms_in([term]))


def _by_one_atom(item: Item, context: Context) -> Iterator[tuple[Condition, Any]]:
    """Disjoint conditions, each with an item in which a choice is made or a fold is replaced by one of its pieces."""
    atom = _first_atom(item)
    if isinstance(atom, Piecewise):
        ways: Sequence[tuple[Condition, Term | float]] = list(zip(atom.regions(), atom.options, strict=True))
    else:
        ways = term_cases(terms.of_atom(atom), context)
    for region, value in ways:
        if isinstance(value, float):
            raise InputError(
                "a count or an optimum is infinite here, and can only be compared", "leave such values out of the set"
            )
        yield region, substituted(item, {atom: value})


def _first_atom(item: Item) -> Atom:
    """The outermost fold of a term or a comparison, or the choice or maximum that holds it."""
    parts = apart(item).items if isinstance(item, OpenCondition) else [item]
    atom = next(atom for atom in terms.atoms_in(parts) if has_fold(terms.of_atom(atom)))
    if isinstance(atom, Fold | piecewise.Choice | piecewise.Largest):
        return atom
    return _first_atom(next(inner for inner in apart(atom).items if has_fold(inner)))


def _formula(point: Sequence[Term], context: Context) -> tuple[list[Variable], Node]:
    """The variables of one or more terms, and the formula for those on the shadow of the context."""
    variables = terms.in_order(free_variables(*point))

    def derived(known: Sequence[Condition]) -> Node:
        condition = conjunction(known)
        domain = exists(terms.in_order(free_variables(condition).difference(variables)), condition)
        if not variables:
            domain = True
        scope = Scope(variables, domain, [v.name for v in variables] if all(v.name for v in variables) else ())
        parts: list[Node] = [answer(FormulaQuestion("formula", scope, term)) for term in point]
        ask("formula_size", node := parts[0] if len(parts) == 1 else scope.node("quantifiers_point", *parts))
        return node

    try:
        return variables, derived(context.plain)
    except InputError:
        if not context.costly:
            raise
        return variables, derived([*context.plain, *context.costly])
