"""Comparisons that can be read in a plainer way before they are written as polynomials."""

from __future__ import annotations

from ...dag.logic import terms
from ...dag.logic.computed import Computed
from ...dag.logic.conditions import Condition, Relation, conjunction, disjunction, negation
from ...dag.logic.obstacles import scale_of
from ...dag.logic.piecewise import sign_condition
from ...dag.logic.terms import Term
from ...rationals import Number


def is_negative(term: Term) -> Condition:
    """That a term is negative; true where that is not a linear question."""
    return not terms.is_linear(term) or sign_condition(terms.scaled(-1, term), ">")


def operands(atom: Computed) -> list[Term]:
    """The arguments of nested calls of gcd."""
    found: list[Term] = []
    for term in atom.arguments:
        inner = terms.atoms_in([term])[:1]
        if inner and isinstance(inner[0], Computed) and inner[0].operation == "gcd" and term == terms.of_atom(inner[0]):
            found += operands(inner[0])
        else:
            found.append(term)
    return found


def lone_divisor(term: Term) -> tuple[Computed, Number, Number] | None:
    """The gcd g, if the term is a + b·g, with a and b."""
    match terms.atoms_in([term]):
        case [Computed(operation="gcd") as atom] if terms.degree(term) == 1:
            return atom, terms.coefficients_of(term).get((), 0), terms.coefficients_of(term)[atom,]
    return None


def without_rounding(term: Term, relation: Relation) -> Condition | None:
    """A floor or a root that is compared with a whole term needs no variable: its argument is compared instead."""
    for atom in terms.atoms_in([term]):
        if not isinstance(atom, Computed) or atom.operation not in ("floor", "root"):
            continue
        slope = terms.coefficients_of(term).get((atom,), 0)
        level = terms.minus(terms.of_atom(atom), terms.scaled(slope, term))
        if slope not in (1, -1) or atom in terms.atoms_in([level]) or scale_of(level) != 1:
            continue
        at_least, above = (_reaches(atom, terms.total([level, step])) for step in (0, 1))
        if relation == "==":
            return conjunction([at_least, negation(above)])
        if slope == 1:
            return at_least if relation == ">=" else above
        return negation(above if relation == ">=" else at_least)
    return None


def _reaches(atom: Computed, level: Term) -> Condition:
    """That a floor or a root is at least a whole term."""
    (argument,) = atom.arguments
    if atom.operation == "floor":
        return sign_condition(terms.minus(argument, level), ">=")
    beyond = sign_condition(terms.minus(argument, terms.times(level, level)), ">=")
    return disjunction([sign_condition(terms.scaled(-1, level), ">="), beyond])
