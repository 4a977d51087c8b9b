"""Conditions in bound variables, with negations pushed down to memberships and quantifiers."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Literal

from ..node import Node
from .terms import Expression, Polynomial, Term, Variable, atoms_in, is_linear, scaled, variables_in

Relation = Literal[">=", ">", "=="]


class OpenCondition(Expression):
    """A condition whose truth depends on its free variables."""

    is_split = True  # whether it is made of linear constraints alone

    @property
    def is_linear(self) -> bool:
        """Whether it is linear, at least case by case."""
        return self.has_linear_cases

    def _speaks_of(self, terms: Sequence[Term]) -> None:
        self.variables = variables_in(terms)
        if not all(map(is_linear, terms)):
            self._inherit(atoms_in(terms))
            self.has_linear_cases = False


Condition = bool | OpenCondition


class Constraint(OpenCondition):
    """`term relation 0`, for a term that is linear in variables and floors."""

    def __init__(self, term: Polynomial, relation: Relation) -> None:
        self.term = term
        self.relation = relation
        self.variables = term.variables


class Unsplit(OpenCondition):
    """`term relation 0`, for a term that is not linear or has many cases. They are split only if cells need them."""

    is_split = False

    def __init__(self, term: Polynomial, relation: Relation) -> None:
        self.term = term
        self.relation = relation
        self._speaks_of([term])


class Distinct(OpenCondition):
    """No two of some terms are equal."""

    is_split = False

    def __init__(self, terms: Sequence[Term]) -> None:
        self.terms = terms
        self._speaks_of(terms)


class Member(OpenCondition):
    """A point lies in the set of a node. If it `is_split`, its coordinates are whole sums of variables and floors."""

    def __init__(self, point: Sequence[Term], node: Node, is_polyhedron: bool, is_split: bool = True) -> None:
        self.point = point
        self.node = node
        self.is_polyhedron = is_polyhedron
        self.is_split = is_split
        if is_split:
            self.variables = variables_in(point)
        else:
            self._speaks_of(point)


class Junction(OpenCondition):
    """Two or more conditions, joined."""

    def __init__(self, parts: list[OpenCondition]) -> None:
        self.parts = parts
        self.variables = frozenset().union(*[part.variables for part in parts])
        if unsplit := [part for part in parts if not part.is_split]:
            self.is_split = False
            self._inherit(unsplit)


class And(Junction):
    """All parts hold."""


class Or(Junction):
    """Some part holds."""


class Exists(OpenCondition):
    """The body holds for some integer values of the bound variables."""

    def __init__(self, bound: list[Variable], body: OpenCondition) -> None:
        self.bound = bound
        self.body = body
        self.variables = body.variables.difference(bound)
        self.is_split = body.is_split
        self._inherit([body])


class Not(OpenCondition):
    """The negation of anything but a junction or a constraint without a floor."""

    def __init__(self, body: OpenCondition) -> None:
        self.body = body
        self.variables = body.variables
        self.is_split = body.is_split
        self._inherit([body])


def constraint(term: Term, relation: Relation) -> Condition:
    """`term relation 0` for a term that is linear and has no cases. It is decided if the term is a number."""
    if not isinstance(term, Polynomial):
        return term >= 0 if relation == ">=" else term > 0 if relation == ">" else term == 0
    return Constraint(term, relation)


def conjunction(conditions: Iterable[Condition]) -> Condition:
    """All of the conditions."""
    return _joined(And, conditions, True)


def disjunction(conditions: Iterable[Condition]) -> Condition:
    """Any of the conditions."""
    return _joined(Or, conditions, False)


def _joined(junction: type[Junction], conditions: Iterable[Condition], neutral: bool) -> Condition:
    parts: list[OpenCondition] = []
    for condition in conditions:
        if isinstance(condition, OpenCondition):
            parts.extend(condition.parts if isinstance(condition, junction) else [condition])
        elif condition != neutral:
            return condition
    return junction(parts) if len(parts) > 1 else parts[0] if parts else neutral


def distinct(terms: Sequence[Term]) -> Condition:
    """That no two terms are equal."""
    if len(set(terms)) < len(terms) and not any(atom.may_fail for atom in atoms_in(terms)):
        return False
    return Distinct(terms) if len(terms) > 1 and variables_in(terms) else True


def conjuncts(condition: Condition) -> list[OpenCondition]:
    """The open conditions that must all hold. A boolean has none."""
    if isinstance(condition, And):
        return condition.parts
    return [condition] if isinstance(condition, OpenCondition) else []


def unequal_term(condition: Condition) -> Term | None:
    """x, if a condition is x != 0 for a linear term."""
    match condition:
        case Or(parts=[Constraint(term=first, relation=">"), Constraint(term=second, relation=">")]):
            return first if first == scaled(-1, second) else None
    return None


def linear_part(condition: Condition) -> Condition:
    """The conjuncts that are linear. They hold wherever the condition does."""
    return condition is not False and conjunction([part for part in conjuncts(condition) if part.is_linear])


def free_variables(*items: Term | Condition) -> frozenset[Variable]:
    """The variables that any of some terms and conditions depends on."""
    return frozenset().union(*[item.variables for item in items if isinstance(item, Polynomial | OpenCondition)])


def negation(condition: Condition) -> Condition:
    """The opposite condition, over the reals too. That of a polyhedron is split by the first constraint that fails."""
    if not isinstance(condition, OpenCondition):
        return not condition
    if isinstance(condition, Constraint):
        opposite = scaled(-1, condition.term)
        if condition.relation == "==":
            if not all(isinstance(atom, Variable) for atom in condition.term.atoms):
                return Not(condition)  # a congruence has no floor left once it is solved, and is cheap to subtract
            return disjunction([constraint(condition.term, ">"), constraint(opposite, ">")])
        return constraint(opposite, ">" if condition.relation == ">=" else ">=")
    if isinstance(condition, Or):
        return conjunction([negation(part) for part in condition.parts])
    if isinstance(condition, And):
        parts = condition.parts
        if all(isinstance(part, Constraint) for part in parts):
            return disjunction([conjunction([*parts[:index], negation(part)]) for index, part in enumerate(parts)])
        return disjunction([negation(part) for part in parts])
    return condition.body if isinstance(condition, Not) else Not(condition)


def either(condition: Condition, yes: Condition, no: Condition) -> Condition:
    """`if condition then yes else no`."""
    return disjunction([conjunction([condition, yes]), conjunction([negation(condition), no])])


def exists(variables: Iterable[Variable], condition: Condition) -> Condition:
    """An existential condition. Those among its conjuncts join it, so that their constraints form one polyhedron."""
    if not isinstance(condition, OpenCondition):
        return condition
    bound = [variable for variable in variables if variable in condition.variables]
    if not bound:
        return condition
    parts: list[OpenCondition] = []
    for part in conjuncts(condition):
        if isinstance(part, Exists):
            bound += part.bound
        parts.extend(conjuncts(part.body) if isinstance(part, Exists) else [part])
    return Exists(list(dict.fromkeys(bound)), And(parts) if len(parts) > 1 else parts[0])


def is_polyhedral(condition: Condition) -> bool:
    """Whether a condition is a conjunction of linear constraints and of memberships in polyhedra."""
    for part in conjuncts(condition):
        if isinstance(part, Constraint):
            terms: Sequence[Term] = [part.term]
        elif isinstance(part, Member) and part.is_polyhedron and part.is_split:
            terms = part.point
        else:
            return False
        if not all(isinstance(atom, Variable) for term in terms if isinstance(term, Polynomial) for atom in term.atoms):
            return False
    return True
