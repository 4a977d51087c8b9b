"""Counts, sums and optima over words, by a transfer matrix. A fixed length is a formula without parameters."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import gcd
from typing import Any

from ...dag import leaves
from ...dag.asking import ask
from ...dag.logic import piecewise, terms
from ...dag.logic.anatomy import Item, apart, expressions_in, member, shapes_in
from ...dag.logic.computed import Computed
from ...dag.logic.conditions import (
    And,
    Condition,
    Exists,
    Member,
    Or,
    conjunction,
    conjuncts,
    disjunction,
    negation,
)
from ...dag.logic.folds import Call, Least, Sum
from ...dag.logic.opening import condition_of, opened
from ...dag.logic.piecewise import sign_condition
from ...dag.logic.substitution import rewritten, substituted
from ...dag.logic.terms import Expression, Monomial, Polynomial, Term, Variable
from ...dag.logic.words import IsWord
from ...dag.node import Node, interned
from ...errors import InputError, LimitError, UnsupportedError
from ...limits import MAX_DIMENSION
from ...polyhedra.polyhedron import Polyhedron
from ...rationals import Number
from ..lengths.marks import Marks
from ..lengths.statement import TABLE, Statement, not_local
from ..questions import FoldQuestion, FormulaQuestion, Scope, SetQuestion
from .formulas import formula_of, lone_atom, number, witness

_LARGEST_BLOCK = 8
_NATURAL = Polyhedron(1, ((0, 1),))
_LEAVE = "leave such values out of the domain, as in `for n in 1..infinity`"


def of_set(question: SetQuestion) -> Any:
    """The size of a set of words, or whether it has none."""
    variables, condition = condition_of(question.node)
    if question.kind not in ("count", "is_empty", "is_subset") or not _words(variables, condition):
        raise LimitError(f"this needs all coordinates of the set, and they are more than the limit of {MAX_DIMENSION}")
    if question.kind != "count" and _words(variables, condition) == variables:
        return inhabited(variables, condition) is False
    size = _value(terms.of_atom(Sum(variables, condition)))
    return (None if isinstance(size, float) else size) if question.kind == "count" else size == 0


def only_counts() -> UnsupportedError:
    """The error for any other question."""
    return UnsupportedError(
        f"of a set whose length is a parameter or above {MAX_DIMENSION}, lps takes only counts, sums and optima", TABLE
    )


def of_fold(question: FoldQuestion) -> Any:
    """The sum or the least value of a term over words of a fixed length."""
    variables, condition, term = question.variables, question.condition, question.term
    if question.kind == "sum of a term":
        return _value(terms.of_atom(Sum(variables, condition, term)))
    if question.kind != "least of a term":
        raise only_counts()
    if inhabited(variables, condition) is False:
        return None
    return _value(terms.of_atom(Least([(variables, condition, term)], False)))


def _value(term: Term) -> Any:
    return number(ask("formula_value", formula_of(term, Scope([], True, ())), payload=()))


def of_formula(question: FormulaQuestion) -> Node:
    """The node for a sum or an optimum that binds words. Its other variables are bound further out."""
    scope, atom = question.scope, lone_atom(question.term)
    if isinstance(atom, Least):
        return formula_of(_least(scope, atom), scope)
    assert isinstance(atom, Sum)
    words = _words(atom.bound, atom.condition)
    outer = conjunction([part for part in conjuncts(atom.condition) if part.variables.isdisjoint(words)])
    inner = conjunction([part for part in conjuncts(atom.condition) if not part.variables.isdisjoint(words)])
    if (others := [variable for variable in atom.bound if variable not in words]) or outer is not True:
        return formula_of(terms.of_atom(Sum(others, outer, terms.of_atom(Sum(words, inner, atom.body)))), scope)
    body = 1 if atom.body is None else atom.body
    return formula_of(_in_some_view(words, inner, body, lambda *view: _sum(scope, *view)), scope)


def _words(variables: Sequence[Variable], condition: Condition) -> list[Variable]:
    return [variable for variable in variables if shapes_in(condition, variable)]


def _implies_word(condition: Condition, word: Term) -> bool:
    if isinstance(condition, And | Or):
        return (any if isinstance(condition, And) else all)(_implies_word(part, word) for part in condition.parts)
    return isinstance(condition, IsWord) and condition.word == word


def _reads_as_number(words: Sequence[Variable], *items: Item) -> bool:
    """Whether a word stands anywhere but in the first place of an `Entry` or an `IsWord`."""
    inner = [apart(part) for part in expressions_in(*items) if not isinstance(part, Variable)]
    used = [item for kind, own, *_ in inner for item in own[kind in ("entry", "is_word") :]]
    return any(word in item.atoms for item in (*items, *used) if isinstance(item, Polynomial) for word in words)


def _spelled_out(part: Expression) -> Condition | None:
    """A range as inequalities, in which the parameters of the length cancel once it has a name."""
    return opened(part.node, part.point) if isinstance(part, Member) and part.is_split else None


def _in_some_view(
    words: list[Variable], condition: Condition, term: Term, use: Callable[[Statement, Term, Term], Any]
) -> Any:
    """use(statement, its length, the term), with single letters as columns, or else with pairs for a length 2n."""
    shapes = [shape for word in words for shape in shapes_in(condition, word)]
    length = shapes[0].length
    if not all(_implies_word(condition, terms.of_atom(word)) for word in words):
        raise only_counts()
    if _reads_as_number(words, condition, term):
        raise only_counts()
    if any(shape.length != length for shape in shapes):
        raise not_local("its words have different lengths", None)
    condition, term = (rewritten(item, _spelled_out) for item in (condition, term))
    factors = list(terms.coefficients_of(length).values())
    block = gcd(*map(int, factors)) if terms.variables_in([length]) and terms.denominator(length) == 1 else 1

    def viewed(block: int) -> Any:
        own, columns = Variable(), terms.scaled(Fraction(1, block), length)
        images = {}
        for atom in terms.atoms_in([columns])[-1:]:
            factor = terms.coefficients_of(columns)[atom,]
            rest = terms.minus(columns, terms.scaled(factor, terms.of_atom(atom)))
            images[atom] = terms.scaled(1 / Fraction(factor), terms.minus(terms.of_atom(own), rest))
        statement = Statement(own, words, substituted(condition, images), None if images else length, block)  # type: ignore[arg-type]
        return use(statement, columns, substituted(term, images))

    try:
        return viewed(1)
    except UnsupportedError:
        if not 1 < block <= _LARGEST_BLOCK or any(shape.rows for shape in shapes):
            raise
    return viewed(block)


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
        if not all(_implies_word(local, terms.of_atom(word)) for word in statement.words):
            raise not_local("a second parameter chooses between sets of words", None)
        scale = marks.scale_of(weight)
        transfer = statement._replace(condition=local).node(terms.scaled(scale, weight), marks.gains)  # type: ignore[arg-type]
        _check(scope, transfer, length)
        total = terms.times(factor, _called("sequence_count", transfer, [length, *map(terms.of_atom, marks.variables)]))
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
    if others or _words(bound, condition) != list(bound):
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

    return terms.total([outer, _in_some_view(list(bound), inner, terms.minus(objective, outer), optimum)])


def inhabited(words: Sequence[Variable], condition: Condition) -> Condition:
    """That there are such words, as a linear condition on their length."""

    def lengths(statement: Statement, length: Term, _: Term) -> Condition:
        _without_parameters(statement)
        if not terms.variables_in([length]):
            _check(Scope([], True, ()), statement.node(1, []), length)
        found = _lengths(ask("sequence_inhabited", statement.node(1, [])), length)
        return conjunction([member([length], leaves.polyhedron(_NATURAL)), found])

    if _words(words, condition) != list(words):
        raise only_counts()
    outer = [part for part in conjuncts(condition) if part.variables.isdisjoint(words)]
    inner = conjunction([part for part in conjuncts(condition) if part not in outer])
    return conjunction([*outer, _in_some_view(list(words), inner, 0, lengths)])


def without_words(condition: Condition) -> Condition:
    """A condition on parameters, in which each quantifier over words has become a condition on their length."""

    def rule(part: Expression) -> Condition | None:
        return inhabited(part.bound, part.body) if isinstance(part, Exists) and _words(part.bound, part.body) else None

    result: Condition = rewritten(condition, rule)
    return result
