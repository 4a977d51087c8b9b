"""The formula of a term, from the cones of its sums and optima.

Each node has the set on which it is needed as its first child. That is where an empty minimum or a call outside a
domain is an error, and what holds there needs no guard.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from math import lcm
from typing import Any, TypeGuard

from flint import fmpz

from ...dag.asking import ask
from ...dag.logic import piecewise, terms
from ...dag.logic.anatomy import has_fold, member
from ...dag.logic.columns import Columns
from ...dag.logic.computed import Computed
from ...dag.logic.conditions import Condition, conjunction, disjunction, exists, negation
from ...dag.logic.folds import Call, Fold, Least, Place, Sum
from ...dag.logic.lowering import fresh_point, lowered
from ...dag.logic.obstacles import refusal
from ...dag.logic.piecewise import Choice, Largest, Piecewise
from ...dag.logic.splitting import cases
from ...dag.logic.terms import Atom, Monomial, Term, Variable, lone_atom
from ...dag.node import Node
from ...errors import InputError, UnsupportedError
from ...rationals import Number, simplest
from ..lowering.forms import prepared
from ..lowering.pieces import Context, term_cases, without_folds
from ..questions import FoldQuestion, FormulaQuestion, Scope
from ..table import answer


def formula_of(term: Term, scope: Scope) -> Node:
    """The node of a term as a formula, by whichever method suits it."""
    node: Node = answer(FormulaQuestion("formula", scope, term))
    return node


def called(term: Term, scope: Scope) -> Term:
    """A term as the call of its formula, which is then derived only once."""
    names = tuple([variable.name or "p" for variable in scope.variables])
    given = [terms.of_atom(variable) for variable in scope.variables]
    return terms.of_atom(Call(formula_of(term, scope), lowered(scope.condition, scope.variables), names, given))


def value_of_sum(question: FoldQuestion) -> Number | float:
    """A sum of counts, sums or optima, as a formula without parameters."""
    total: Number | float = value_by_formula(terms.of_atom(Sum(question.variables, question.condition, question.term)))
    return total


def value_by_formula(term: Term) -> Any:
    """The value of a term without free variables, as that of its formula."""
    return number(ask("formula_value", formula_of(term, Scope([], True, ())), payload=()))


def number(value: Fraction | Sequence[Number]) -> Any:
    """A value of a formula. An infinity is given by its sign, alone in a tuple; a longer tuple is a point."""
    if not isinstance(value, Sequence):
        return simplest(value)
    return value[0] * float("inf") if len(value) == 1 else tuple(map(simplest, value))


def is_one_part(question: FormulaQuestion) -> bool:
    """Whether a term is one fold, or a polynomial in parameters and floors."""
    term = question.term
    return isinstance(lone_atom(term), Fold) or (terms.is_polynomial(term) and not piecewise.first_piecewise(term))


def by_cones(question: FormulaQuestion) -> Node:
    """The node for one part."""
    scope, term = question.scope, question.term
    match atom := lone_atom(term):
        case Sum(bound=bound, condition=condition, body=body):
            return _sum(scope, bound, condition, body)
        case Least():
            return _least(atom, scope)
        case Place():
            return _place(atom, scope)
        case Call():
            return _call(atom, scope)
        case Fold():
            return scope.node("formula_infinity", payload=1)
    atoms = terms.atoms_in([term])
    factors = [(tuple(map(m.count, atoms)), Fraction(c)) for m, c in terms.coefficients_of(term).items()]
    payload = (rows_of(scope, list(map(terms.of_atom, atoms))), tuple(sorted(factors)))
    return scope.node("formula_polynomial", payload=payload)


def has_parts(question: FormulaQuestion) -> bool:
    """Whether a term has cases, or is a sum or a product of atoms that may each have a formula."""
    if question.shared.get("is_nearest_integer"):  # its choice by the sign mostly does not matter
        return False
    if (atom := lone_atom(question.term)) is not None:
        return isinstance(atom, Piecewise) and (atom.has_linear_cases or _is_choice(atom))
    is_ratio = any(isinstance(a, Computed) and a.operation == "reciprocal" for a in terms.atoms_in([question.term]))
    return not is_ratio and not is_one_part(question)


def _is_choice(atom: Atom | None) -> TypeGuard[Piecewise]:
    """Whether an atom is a choice, or the largest of some terms with folds."""
    return isinstance(atom, Choice) or (isinstance(atom, Largest) and has_fold(*atom.options))


def by_parts(question: FormulaQuestion) -> Node:
    """The monomials are split into cases apart from each other, so that the cases add and do not multiply."""
    scope, term = question.scope, question.term
    if _is_choice(atom := lone_atom(term)) and not atom.has_linear_cases:
        ways = zip(atom.regions(), atom.options, strict=True)
        return total_of(scope, [(1, _sum(scope, [], region, option)) for region, option in ways])
    groups: dict[frozenset[Atom], dict[Monomial, Number]] = {}
    parts: list[tuple[Number, Node]] = []
    for monomial, factor in terms.coefficients_of(term).items():
        if hard := [atom for atom in monomial if not atom.has_linear_cases]:
            plain = terms.product([terms.of_atom(atom) for atom in monomial if atom.has_linear_cases])
            factors = [formula_of(each, scope) for each in [*map(terms.of_atom, hard), plain] if each != 1]
            parts.append((factor, reduce(lambda a, b: scope.node("formula_product", a, b), factors)))
        else:
            atoms = frozenset([atom for atom in monomial if isinstance(atom, Piecewise)])
            groups.setdefault(atoms, {})[monomial] = factor
    for group in groups.values():
        parts += [(1, _sum(scope, [], region, plain)) for region, (plain,) in cases([terms.from_coefficients(group)])]
    return total_of(scope, parts)


def total_of(scope: Scope, parts: list[tuple[Number, Node]]) -> Node:
    """The sum of multiples of some formulas."""
    factors, nodes = zip(*parts, strict=True)
    return nodes[0] if factors == (1,) else scope.node("formula_combination", *nodes, payload=factors)


def _pairs(scope: Scope, bound: Sequence[Variable], condition: Condition) -> Node:
    """The parameters and the variables that meet a condition. Cones need its cells, so it must have a form."""
    condition = without_folds(condition, Context().within(scope.condition))
    return prepared(lowered(condition, [*scope.variables, *bound]))


def _sum(scope: Scope, bound: Sequence[Variable], condition: Condition, body: Term | None) -> Node:
    if condition is True and not bound and body is not None:
        return formula_of(body, scope)
    pairs = _pairs(scope, bound, condition)
    if body is None:
        return scope.node("formula_count", pairs)
    return scope.node("formula_sum", pairs, formula_of(body, scope.where(condition, bound)))


def witness(scope: Scope, condition: Condition) -> str | None:
    """The words for a value of the parameters that meets a condition, None if there is none."""
    point = ask("formula_witness", _pairs(scope, [], conjunction([scope.condition, condition])))
    if point is None:
        return None
    values = ", ".join(f"{name} = {fmpz(entry)}" for name, entry in zip(scope.names, point, strict=False))
    return f" for {values}" if values else f" where the bound variables are {', '.join(str(fmpz(a)) for a in point)}"


_Option = tuple[Sequence[Variable], Condition, Sequence[Term]]


def _linear_options(options: Sequence[_Option], scope: Scope, word: str) -> tuple[list[_Option], int]:
    """The options of an optimum in cases with linear keys, and the denominator of the first keys.

    It is an error if they leave no value for some parameters.
    """
    context = Context().within(scope.condition)
    options = [(bound, without_folds(condition, context), keys) for bound, condition, keys in options]
    is_inhabited = disjunction([exists(bound, condition) for bound, condition, _ in options])
    if (place := witness(scope, negation(is_inhabited))) is not None:
        raise InputError(
            f"an empty set has no {word}, and this one is empty{place}",
            "leave such values out, as in `for n in D if not is_empty(S(n))`",
        )
    found: list[_Option] = []
    for bound, condition, (first, *rest) in options:
        for piece, value in term_cases(first, context.within(condition)):
            if isinstance(value, float):
                raise UnsupportedError(f"a {word} in a formula cannot take infinite values", "leave those out")
            if not all(map(terms.is_linear, [value, *rest])):
                raise refusal(value, *rest)
            found += [(bound, conjunction([condition, piece, region]), keys) for region, keys in cases([value, *rest])]
    return found, lcm(*[terms.denominator(keys[0]) for _, _, keys in found])


def _least(least: Least, scope: Scope) -> Node:
    """The least integer level that scale · some value reaches, divided by the scale."""
    given = [(bound, condition, [term]) for bound, condition, term in least.options]
    options, scale = _linear_options(given, scope, "maximum" if least.is_maximum else "minimum")
    level, ways = Variable(), []
    for bound, condition, (plain,) in options:
        slack = terms.minus(terms.of_atom(level), terms.scaled(scale, plain))
        ways.append(exists(bound, conjunction([condition, piecewise.sign_condition(slack, ">=")])))
    pairs = _pairs(scope, [level], disjunction(ways))
    return total_of(scope, [(Fraction(1, scale), scope.node("quantifiers_least", pairs))])


def _place(place: Place, scope: Scope) -> Node:
    """A coordinate of the least point among the keys. All coordinates share that node."""
    options, scale = _linear_options(place.options, scope, place.word)
    variables, point = fresh_point(len(place.options[0][2]))
    ways = [
        exists(bound, conjunction([condition, piecewise.equal_points(point, [terms.scaled(scale, first), *rest])]))
        for bound, condition, (first, *rest) in options
    ]
    whole = scope.node("quantifiers_least_point", _pairs(scope, variables, disjunction(ways)), payload=place.sign)
    return scope.node("quantifiers_coordinate", whole, payload=place.axis)


def outside(domain: Node, names: tuple[str, ...], what: str) -> InputError:
    """The error for an argument that is not in the domain of a formula."""
    text = ask("formula_domain_text", domain, payload=names)
    return InputError(f"{what} is outside the domain of this formula, which is {text}")


def _call(call: Call, scope: Scope) -> Node:
    if not all(map(terms.is_linear, call.point)):
        raise refusal(*call.point)
    if (place := witness(scope, negation(member(call.point, call.domain)))) is not None:
        if any(terms.denominator(term) > 1 for term in call.point):
            raise InputError(f"the argument is not whole, or is outside the domain{place}")
        raise outside(call.domain, call.names, f"the argument{place}")
    parts: list[tuple[Number, Node]] = []
    for region, point in cases(call.point):
        payload = rows_of(scope, [piecewise.floor(term) for term in point])
        node = scope.where(region).node("formula_call", call.formula, payload=payload)
        parts.append((1, node if region is True else scope.node("formula_sum", _pairs(scope, [], region), node)))
    return total_of(scope, parts)


def rows_of(scope: Scope, point: Sequence[Term]) -> tuple[object, ...]:
    """Whole linear terms as plain data: their floors, and rows in the parameters and those."""
    columns = Columns(scope.variables, point)
    return tuple(columns.floors), columns.rows(point)
