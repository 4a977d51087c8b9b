"""The volume and the interior of a polyhedron that depends on bound variables."""

from __future__ import annotations

import math
from itertools import combinations, product
from typing import NamedTuple

from ..control import checkpoint
from ..dag import leaves
from ..dag.asking import ask
from ..dag.logic import folds, piecewise, terms
from ..dag.logic.anatomy import member
from ..dag.logic.conditions import And, Condition, Constraint, Or, conjunction, disjunction, free_variables
from ..dag.logic.lowering import fresh_point, satisfiable
from ..dag.logic.opening import opened
from ..dag.logic.terms import Atom, Term, Variable
from ..dag.node import interned
from ..linear import Vector
from ..polyhedra.polyhedron import Polyhedron
from .membership import set_where
from .values import OpenValueError, SetValue

_MOST_BRANCHES = 64


class _Branch(NamedTuple):
    """Where a guard on the outer variables holds, the set is the fibre of a polyhedron over some terms in them."""

    guard: Condition
    parameters: list[Term]
    shape: Polyhedron


def volume(value: SetValue) -> Term:
    """A term for the Euclidean volume."""
    parts: list[Term] = []
    for guard, parameters, shape in _branches(value, fresh_point(value.dimension)[0], "volume"):
        if not shape.equations and guard is not False:
            size, rows = len(parameters), shape.inequalities + shape.strict
            if rows:
                node = interned("constructions_volume", (), (size, rows), size)
                names = tuple(f"p{index + 1}" for index in range(size))
                measure: Term = terms.of_atom(folds.Call(node, leaves.everything(size), names, parameters))
            else:
                measure = folds.as_term(math.inf if value.dimension else 1, parameters[0])
            parts.append(measure if guard is True else piecewise.choice(guard, measure, 0))
    return terms.total(parts)


def interior(value: SetValue) -> SetValue:
    """The relative interior, for each value of the outer variables."""
    variables, point = fresh_point(value.dimension)
    options = [
        conjunction([guard, member([*parameters, *point], leaves.polyhedron(part), True)])
        for guard, parameters, shape in _branches(value, variables, "interior")
        for part in ask("constructions_fibre_interiors", payload=(shape, len(parameters)))
    ]
    return set_where(variables, disjunction(options), value.columns)


def _branches(value: SetValue, own: list[Variable], name: str) -> list[_Branch]:
    """Polyhedra with disjoint guards. If the set has no such form, the error makes its loop go value by value."""
    condition = opened(value.node, [terms.of_atom(variable) for variable in (*value.parameters, *own)])
    ways = _ways(condition, frozenset(own))
    found = [_branch(guard, sides, own, value.parameters[0]) for guard, sides in ways or ()]
    branches = [branch for branch in found if branch is not None]
    overlaps = (conjunction([first.guard, second.guard]) for first, second in combinations(branches, 2))
    if ways is None or len(branches) < len(found) or any(satisfiable(value.parameters, both) for both in overlaps):
        cause = f"this is not linear: the argument of `{name}` is no polyhedron whose constants move with the variables"
        raise OpenValueError(cause, value.parameters)
    return branches


def _ways(condition: Condition, own: frozenset[Variable]) -> list[tuple[Condition, list[Constraint]]] | None:
    """A condition as a disjunction of guards without some variables, each with constraints on those."""
    checkpoint()
    if own.isdisjoint(free_variables(condition)):
        return [] if condition is False else [(condition, [])]
    if isinstance(condition, Constraint):
        return [(True, [condition])]
    if not isinstance(condition, And | Or):
        return None
    ways: list[tuple[Condition, list[Constraint]]] = [(True, [])] if isinstance(condition, And) else []
    for part in condition.parts:
        if (more := _ways(part, own)) is None or len(ways) > _MOST_BRANCHES:
            return None
        if isinstance(condition, And):
            ways = [(conjunction([a, b]), first + second) for (a, first), (b, second) in product(ways, more)]
        else:
            ways += more
    return ways


def _branch(guard: Condition, sides: list[Constraint], own: list[Variable], spare: Variable) -> _Branch | None:
    """Each outer variable, and each floor of those, is a parameter. None if an own variable stands in a floor."""
    outer: list[Atom] = [atom for atom in terms.atoms_in([side.term for side in sides]) if atom not in own] or [spare]
    if any(not atom.variables.isdisjoint(own) for atom in outer):
        return None
    monomials = [(), *((atom,) for atom in (*outer, *own))]

    def rows(relation: str) -> tuple[Vector, ...]:
        chosen = [terms.scaled(terms.denominator(side.term), side.term) for side in sides if side.relation == relation]
        return tuple(tuple([int(terms.coefficients_of(term).get(m, 0)) for m in monomials]) for term in chosen)

    shape = Polyhedron(len(outer) + len(own), rows(">="), rows("=="), rows(">"))
    return _Branch(guard, [terms.of_atom(atom) for atom in outer], shape)
