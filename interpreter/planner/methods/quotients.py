"""The formula of a term that divides: by another term, or by a number under a floor. Also of an item of a list."""

from __future__ import annotations

from collections import Counter
from fractions import Fraction
from itertools import pairwise, product

from ...dag.logic import piecewise, terms
from ...dag.logic.anatomy import Item, expressions_in
from ...dag.logic.computed import Computed, is_constant_power
from ...dag.logic.conditions import Unsplit, conjunction, exists, linear_part
from ...dag.logic.folds import Sum
from ...dag.logic.obstacles import scale_of
from ...dag.logic.piecewise import Choice, Floor
from ...dag.logic.substitution import rewritten, substituted
from ...dag.logic.terms import Atom, Expression, Polynomial, Term, lone_atom
from ...dag.node import Node
from ...race import UnsuitedError
from ..questions import FormulaQuestion, Scope
from .formulas import called, formula_of, total_of

_MOST_CLASSES = 400  # into which a condition on the remainders of a polynomial is split


def _is(atom: Expression | None, operation: str) -> bool:
    return isinstance(atom, Computed) and atom.operation == operation


def has_divisor(question: FormulaQuestion) -> bool:
    """Whether a monomial of the term has a divisor."""
    return any(_is(atom, "reciprocal") for atom in terms.atoms_in([question.term]))


def by_ratio(question: FormulaQuestion) -> Node:
    """The term over the product of its divisors."""
    monomials = []
    for monomial, factor in terms.coefficients_of(question.term).items():
        divisors = Counter([a.arguments[0] for a in monomial if isinstance(a, Computed) and _is(a, "reciprocal")])
        rest = tuple([atom for atom in monomial if not _is(atom, "reciprocal")])
        monomials.append((terms.from_coefficients({rest: factor}), divisors))
    common: Counter[Term] = Counter()
    for _, divisors in monomials:
        common |= divisors
    above = terms.total([terms.product([rest, *(common - divisors).elements()]) for rest, divisors in monomials])
    scope = question.scope
    node = formula_of(above, scope)
    for divisor in common.elements():
        node = scope.node("formula_quotient", node, formula_of(divisor, scope))
    return node


def without_outer_divisions(term: Term) -> Term:
    """A term that lacks a value just where the given one does, but for the zeros of the divisors of a ratio."""

    def rule(expression: Expression) -> Item | None:
        if isinstance(expression, Computed) and expression.operation == "reciprocal":
            return without_outer_divisions(expression.arguments[0])
        if isinstance(expression, Choice | Sum) and expression.may_fail:
            return None
        return terms.of_atom(expression) if isinstance(expression, Atom) else expression  # type: ignore[return-value]

    found: Term = rewritten(term, rule)
    return found


def _is_by_numbers(*items: Item, has_powers: bool = False) -> bool:
    """Whether all that is computed in some items is a floor, a remainder by a number or an item of a list.

    With `has_powers` it may also be a power of a number.
    """
    return all(
        part.operation in ("floor", "element")
        or (has_powers and is_constant_power(part))
        or (part.operation == "remainder" and not isinstance(part.arguments[1], Polynomial))
        for part in expressions_in(*items, only_hard=True)
        if isinstance(part, Computed)
    )


def is_rounded(question: FormulaQuestion) -> bool:
    """Whether a term is a floor, a remainder by a number, a nearest integer or an item of a list."""
    atom = lone_atom(question.term)
    if isinstance(atom, Choice):
        question.shared["is_nearest_integer"] = _rounded_value(atom) is not None and _is_by_numbers(question.term)
        return bool(question.shared["is_nearest_integer"])
    if isinstance(atom, Computed) and not is_constant_power(atom):
        return atom.operation == "element" or _is_by_numbers(question.term, has_powers=True)
    return False


def _rounded_value(choice: Choice) -> Term | None:
    """x, if the choice is round(x): that is -floor(1/2 - x) for x < 0, and else floor(x + 1/2)."""
    if not isinstance(condition := choice.condition, Unsplit) or condition.relation != ">":
        return None
    value = terms.scaled(-1, condition.term)
    for sign, option in zip((-1, 1), choice.options, strict=True):
        atom = lone_atom(terms.scaled(sign, option))
        wanted = terms.total([terms.scaled(sign, value), Fraction(1, 2)])
        if not isinstance(atom, Computed) or atom.operation != "floor" or atom.arguments[0] != wanted:
            return None
    return value


def without_signs(term: Term) -> Term:
    """The term with x in place of each round(x), whose choice by the sign of x makes no coefficient of a parameter."""
    found: Term = rewritten(
        term, lambda part: _rounded_value(part) if isinstance(part, Choice) and _is_by_numbers(*part.options) else None
    )
    return found


def by_rounding(question: FormulaQuestion) -> Node:
    """The node for such a term."""
    atom, scope = lone_atom(question.term), question.scope
    if isinstance(atom, Choice):
        return scope.node("formula_round", formula_of(_rounded_value(atom) or 0, scope))
    assert isinstance(atom, Computed)
    first, *others = atom.arguments
    if len(atom.variables) == 1 < len(scope.variables) and not _is_by_numbers(question.term):  # it holds a power
        rest = [variable for variable in scope.variables if variable not in atom.variables]
        own = Scope([*atom.variables], exists(rest, linear_part(scope.condition)), ())
        return formula_of(called(question.term, own), scope)
    if atom.operation == "floor":
        return scope.node("formula_floor", formula_of(first, scope))
    if atom.operation == "element":
        return formula_of(_by_steps(first, others), scope)
    (modulus,), whole = others, formula_of(first, scope)
    assert not isinstance(modulus, Polynomial)
    quotient = scope.node("formula_floor", total_of(scope, [(1 / Fraction(modulus), whole)]))
    return total_of(scope, [(1, whole), (-modulus, quotient)])


def _by_steps(index: Term, items: list[Term]) -> Term:
    """The item at an index from 1 to k. floor((index - j + k)/k) is 1 from the index j on, and 0 before."""
    size = len(items)
    steps = [
        terms.times(
            terms.minus(item, before), piecewise.floor(terms.scaled(Fraction(1, size), terms.total([index, size - j])))
        )
        for j, (before, item) in enumerate(pairwise(items), 2)
        if item != before
    ]
    return terms.total([items[0], *steps])


def _periodic_parts(question: FormulaQuestion) -> list[Computed]:
    atom = lone_atom(question.term)
    if not isinstance(atom, Sum | Choice) or not isinstance(atom.condition, Expression) or atom.condition.is_linear:
        return []
    parts = [part for part in expressions_in(atom.condition, only_hard=True) if isinstance(part, Computed)]
    return parts if _is_by_numbers(atom.condition) else []


def has_periodic_condition(question: FormulaQuestion) -> bool:
    """Whether the condition of a count, a sum or a choice holds the remainder of a polynomial, or an item of a list."""
    return bool(_periodic_parts(question))


def by_residues(question: FormulaQuestion) -> Node:
    """One case for each residue class of the variables of such a condition. On a class, a floor is a polynomial."""
    atom, part = lone_atom(question.term), _periodic_parts(question)[-1]
    assert isinstance(atom, Sum | Choice)
    first, last = part.arguments[0], part.arguments[-1]
    if part.operation == "element":
        return formula_of(
            substituted(question.term, {part: _by_steps(first, list(part.arguments[1:]))}), question.scope
        )
    value = (
        first if part.operation == "floor" or isinstance(last, Polynomial) else terms.scaled(1 / Fraction(last), first)
    )
    atoms, modulus = terms.atoms_in([value]), scale_of(value)
    if (
        not all(isinstance(a, terms.Variable | Floor) for a in atoms)
        or not modulus
        or modulus ** len(atoms) > _MOST_CLASSES
    ):
        raise UnsuitedError
    cases: list[Term] = []
    for rests in product(range(modulus), repeat=len(atoms)):
        at = substituted(value, dict(zip(atoms, rests, strict=True)))
        floor = terms.minus(value, terms.minus(at, piecewise.floor(at)))
        plain = floor if part.operation == "floor" else terms.minus(first, terms.times(last, floor))
        on_class = conjunction(
            piecewise.sign_condition(terms.minus(piecewise.remainder(terms.of_atom(a), modulus), rest), "==")
            for a, rest in zip(atoms, rests, strict=True)
        )
        condition = conjunction([on_class, substituted(atom.condition, {part: plain})])
        if isinstance(atom, Sum):
            cases.append(terms.of_atom(Sum(atom.bound, condition, atom.body)) if condition is not False else 0)
        else:
            cases.append(piecewise.choice(condition, terms.minus(*atom.options), 0))
    rest = atom.options[1] if isinstance(atom, Choice) else 0
    return formula_of(terms.total([rest, *cases]), question.scope)
