"""Counts, sums and optima over words, by a transfer matrix. A fixed length is a formula without parameters."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, cast

from ...dag import leaves
from ...dag.asking import ask
from ...dag.logic import piecewise, terms
from ...dag.logic.anatomy import member, shapes_in
from ...dag.logic.computed import Computed
from ...dag.logic.conditions import (
    Condition,
    Exists,
    conjunction,
    conjuncts,
    disjunction,
    exists,
    negation,
)
from ...dag.logic.folds import Call, Least, Sum
from ...dag.logic.opening import condition_of
from ...dag.logic.piecewise import sign_condition
from ...dag.logic.substitution import rewritten
from ...dag.logic.terms import Expression, Monomial, Term, Variable, lone_atom
from ...dag.node import Node, interned
from ...errors import InputError, LimitError, UnsupportedError
from ...limits import MAX_DIMENSION
from ...polyhedra.polyhedron import Polyhedron
from ...rationals import Number
from ..lengths.marks import Marks
from ..lengths.statement import TABLE, Statement, not_local
from ..lengths.views import implies_word, in_some_view, only_counts, words_among
from ..questions import FoldQuestion, FormulaQuestion, Scope, SetQuestion
from .formulas import formula_of, value_by_formula, witness

_NATURAL = Polyhedron(1, ((0, 1),))
_LEAVE = "leave such values out of the domain, as in `for n in 1..infinity`"


def of_set(question: SetQuestion) -> Any:
    """The size of a set of words, or whether it has none."""
    variables, condition = condition_of(question.node)
    if question.kind not in ("count", "is_empty", "is_subset") or not words_among(variables, condition):
        raise LimitError(f"this needs all coordinates of the set, and they are more than the limit of {MAX_DIMENSION}")
    if question.kind != "count" and not terms.variables_in([shape.length for shape in shapes_in(condition)]):
        return inhabited(variables, condition) is False
    size = value_by_formula(terms.of_atom(Sum(variables, condition)))
    return (None if isinstance(size, float) else size) if question.kind == "count" else size == 0


def of_fold(question: FoldQuestion) -> Any:
    """The sum or the least value of a term over words of a fixed length."""
    variables, condition, term = question.variables, question.condition, question.term
    if question.kind == "sum of a term":
        return value_by_formula(terms.of_atom(Sum(variables, condition, term)))
    if question.kind != "least of a term":
        raise only_counts()
    if inhabited(variables, condition) is False:
        return None
    return value_by_formula(terms.of_atom(Least([(variables, condition, term)], False)))


def of_formula(question: FormulaQuestion) -> Node:
    """The node for a sum or an optimum that binds words. Its other variables are bound further out."""
    scope, atom = question.scope, lone_atom(question.term)
    if isinstance(atom, Least):
        return formula_of(_least(scope, atom), scope)
    assert isinstance(atom, Sum)
    words = words_among(atom.bound, atom.condition)
    outer = conjunction([part for part in conjuncts(atom.condition) if part.variables.isdisjoint(words)])
    inner = conjunction([part for part in conjuncts(atom.condition) if not part.variables.isdisjoint(words)])
    if (others := [variable for variable in atom.bound if variable not in words]) or outer is not True:
        return formula_of(terms.of_atom(Sum(others, outer, terms.of_atom(Sum(words, inner, atom.body)))), scope)
    body = 1 if atom.body is None else atom.body
    return formula_of(in_some_view(words, inner, body, lambda *view: _sum(scope, *view)), scope)


def _lengths(gaps: Sequence[Any], length: Term) -> Condition:
    """That a length is among some, which repeat with a period from a start on."""
    found, start, period = gaps
    late = [(n % period,) for n in found if n >= start]
    is_late = member([piecewise.remainder(length, period)], leaves.points(1, late)) if late else False
    is_early = member([length], leaves.points(1, [(n,) for n in found])) if found else False
    return disjunction([is_early, conjunction([sign_condition(terms.minus(length, start), ">="), is_late])])


def _check(scope: Scope, transfer: Node, length: Term) -> None:
    """Refuse the parameters at which the plain count has no value."""
    if (place := _where(scope, negation(member([length], leaves.polyhedron(_NATURAL))))) is not None:
        raise InputError(f"the exponent of a set must be a whole number that is at least 0, and is not{place}", _LEAVE)
    if (place := _where(scope, _lengths(ask("sequence_undefined", transfer), length))) is not None:
        raise InputError(f"an index is out of range, or something else has no value{place}", _LEAVE)


def _where(scope: Scope, condition: Condition) -> str | None:
    if not scope.variables:
        return "" if condition is True and scope.condition is True else None
    return None if condition is False else witness(scope, condition)


def _called(operation: str, transfer: Node, point: list[Term]) -> Term:
    domain = leaves.everything(len(point))
    return terms.of_atom(Call(interned(operation, [domain, transfer], None, len(point)), domain, (), point))


def _by_outer(term: Term, statement: Statement) -> dict[Monomial, Term]:
    """For each product of atoms that the states do not hold, the polynomial that multiplies it."""
    own, groups = {statement.length, *statement.words}, dict[Monomial, dict[Monomial, Number]]()
    for monomial, factor in terms.coefficients_of(term).items():
        is_power = [isinstance(atom, Computed) and atom.operation == "power" for atom in monomial]
        is_inner = [a.has_words and a.variables <= own and not p for a, p in zip(monomial, is_power, strict=True)]
        outer, inner = (tuple([a for a, k in zip(monomial, is_inner, strict=True) if k == side]) for side in (0, 1))
        groups.setdefault(outer, {})[inner] = factor
    return {outer: terms.from_coefficients(group) for outer, group in groups.items()}


def _sum(scope: Scope, statement: Statement, length: Term, body: Term) -> Term:
    """The sum as a term in the parameters: over the marks, the coefficients of a series times what is left."""
    found = []
    for outer, weight in (_by_outer(body, statement) or {(): 0}).items():
        marks = Marks(statement, length)
        is_marked = {part: marks.is_needed(part) for part in conjuncts(statement.condition)}
        left = [marks.marked(part) for part in is_marked if is_marked[part]]
        factor = marks.marked(terms.from_coefficients({outer: 1}))
        local = conjunction([part for part in is_marked if not is_marked[part]])
        if not all(implies_word(local, terms.of_atom(word)) for word in statement.words):
            raise not_local("a second parameter chooses between sets of words", None)
        scale = marks.scale_of(weight)
        transfer = statement._replace(condition=local).node(terms.scaled(scale, weight), marks.gains)  # type: ignore[arg-type]
        _check(scope, transfer, length)
        counts = _called("sequence_count", transfer, [length, *map(terms.of_atom, marks.variables)])
        if marks.variables and not ask("formula_size", cast(Call, lone_atom(counts)).formula):
            continue  # no word has any weight, and the marks would run over an infinite set
        total = terms.times(factor, counts)
        parts = conjuncts(conjunction(left))
        for variable in reversed(marks.variables):
            here, parts = ([part for part in parts if (variable in part.variables) == side] for side in (True, False))
            total = terms.of_atom(Sum([variable], conjunction(here), total))
        found.append(
            terms.scaled(
                Fraction(1, scale), terms.of_atom(Sum([], conjunction([*parts, conjunction(left) is not False]), total))
            )
        )
    return terms.total(found)


def _without_parameters(statement: Statement, *items: Term) -> None:
    if not terms.variables_in(items) | statement.condition.variables <= {statement.length, *statement.words}:
        raise UnsupportedError("an optimum over words cannot depend on a parameter other than their length", TABLE)


def _least(scope: Scope, least: Least) -> Term:
    (bound, condition, objective), *others = least.options
    if others or words_among(bound, condition) != list(bound):
        raise UnsupportedError("an optimum over words of any length cannot run over other variables too", TABLE)
    if (place := _where(scope, negation(inhabited(bound, condition)))) is not None:
        raise InputError(
            f"an empty set has no {'maximum' if least.is_maximum else 'minimum'}, and this one is empty{place}",
            "leave such values out, as in `for n in D if not is_empty(S(n))`",
        )
    monomials = terms.coefficients_of(objective).items()
    outer = terms.from_coefficients({m: c for m, c in monomials if all(a.variables.isdisjoint(bound) for a in m)})
    inner = conjunction([part for part in conjuncts(condition) if not part.variables.isdisjoint(bound)])

    def optimum(statement: Statement, length: Term, term: Term) -> Term:
        _without_parameters(statement, term)
        scale = Marks(statement, length).scale_of(term)
        _check(scope, transfer := statement.node(1, [terms.scaled(scale, term)]), length)
        return terms.scaled(Fraction(1, scale), _called("sequence_least", transfer, [length]))

    return terms.total([outer, in_some_view(list(bound), inner, terms.minus(objective, outer), optimum)])


def inhabited(variables: Sequence[Variable], condition: Condition) -> Condition:
    """That there are such words, as a linear condition on their length."""

    def lengths(statement: Statement, length: Term, _: Term) -> Condition:
        _without_parameters(statement)
        if not terms.variables_in([length]):
            _check(Scope([], True, ()), statement.node(1, []), length)
        found = _lengths(ask("sequence_inhabited", statement.node(1, [])), length)
        return conjunction([member([length], leaves.polyhedron(_NATURAL)), found])

    words = words_among(variables, condition)
    others = [variable for variable in variables if variable not in words]  # an inner quantifier has joined this one
    moving = [part for part in conjuncts(condition) if not part.variables.isdisjoint(others)]
    if not words or shapes_in(conjunction(moving)):
        raise only_counts()
    condition = conjunction(
        [*[p for p in conjuncts(condition) if p not in moving], exists(others, conjunction(moving))]
    )
    outer = [part for part in conjuncts(condition) if part.variables.isdisjoint(words)]
    inner = conjunction([part for part in conjuncts(condition) if part not in outer])
    return conjunction([*outer, in_some_view(list(words), inner, 0, lengths)])


def without_words(condition: Condition) -> Condition:
    """A condition on parameters, in which each quantifier over words has become a condition on their length."""

    def rule(part: Expression) -> Condition | None:
        return (
            inhabited(part.bound, part.body)
            if isinstance(part, Exists) and words_among(part.bound, part.body)
            else None
        )

    result: Condition = rewritten(condition, rule)
    return result
