"""Volumes, interiors and images of polyhedra that depend on bound variables."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations, product
from typing import NamedTuple

from ..control import checkpoint
from ..dag import leaves
from ..dag.asking import ask
from ..dag.logic import folds, piecewise, terms
from ..dag.logic.conditions import And, Condition, Constraint, Or, conjunction, disjunction, free_variables
from ..dag.logic.lowering import fresh_point, satisfiable
from ..dag.logic.opening import opened
from ..dag.logic.terms import Atom, Term, Variable
from ..dag.node import interned
from ..linear import Matrix, Vector, unit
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
    branches = _branches(value, fresh_point(value.dimension)[0], "volume")
    return terms.total(
        _measured(guard, parameters, shape.inequalities + shape.strict, value.dimension)
        for guard, parameters, shape in branches
        if not shape.equations
    )


def relative_volume(value: SetValue) -> Term:
    """A term for the volume in the affine hull, whose dimension may change with the outer variables."""
    parts = []
    for guard, parameters, shape in _branches(value, fresh_point(value.dimension)[0], "relative_volume"):
        for part in ask("constructions_fibre_interiors", payload=(shape, len(parameters))):
            shadow, rows = ask("constructions_fibre_coordinates", payload=(part, len(parameters)))
            within = conjunction([guard, _holds(parameters, shadow)])
            parts.append(_measured(within, parameters, tuple(filter(any, rows)), len(rows[0]) - len(parameters) - 1))
    return terms.total(parts)


def _measured(guard: Condition, parameters: list[Term], rows: Matrix, dimension: int) -> Term:
    """The volume of the fibre of some inequalities where a guard holds, and 0 elsewhere."""
    if rows:
        node = interned("constructions_volume", (), (size := len(parameters), rows), size)
        names = tuple(f"p{index + 1}" for index in range(size))
        measure: Term = terms.of_atom(folds.Call(node, leaves.everything(size), names, parameters))
    else:
        measure = folds.as_term(math.inf if dimension else 1, parameters[0])
    return (measure if guard else 0) if isinstance(guard, bool) else piecewise.choice(guard, measure, 0)


def _holds(point: Sequence[Term], shape: Polyhedron) -> Condition:
    return opened(leaves.polyhedron(shape), point)


def image(values: Sequence[SetValue], matrix: Matrix, denominator: int, name: str) -> SetValue:
    """The image of the product of some polyhedra under matrix / denominator, for each value of the outer variables."""
    (variables, point), options = fresh_point(len(matrix)), []
    spare = next(variable for value in values for variable in value.parameters)
    for choice in product(*(_branches(value, fresh_point(value.dimension)[0], name, spare) for value in values)):
        checkpoint()
        parameters = list(dict.fromkeys(term for branch in choice for term in branch.parameters))
        size, sides = len(parameters), list[list[Vector]]([[], [], []])
        start, width = 1 + size, 1 + size + len(matrix[0])
        for _, own, shape in choice:
            places = [0, *(1 + parameters.index(term) for term in own), *range(start, width)]
            for kind, rows in zip(sides, (shape.inequalities, shape.equations, shape.strict), strict=True):
                entries = [dict(zip(places, row, strict=False)) for row in rows]
                kind += [tuple([row.get(j, 0) for j in range(width)]) for row in entries]
            start += shape.dimension - len(own)
        mapping = (*(unit(width - 1, k, denominator) for k in range(size)), *((0,) * size + row for row in matrix))
        whole = ask(
            "constructions_transform", payload=(Polyhedron(width - 1, *map(tuple, sides)), mapping, denominator)
        )
        options.append(conjunction([*(branch.guard for branch in choice), _holds([*parameters, *point], whole)]))
    return set_where(variables, disjunction(options))


def interior(value: SetValue) -> SetValue:
    """The relative interior, for each value of the outer variables."""
    variables, point = fresh_point(value.dimension)
    options = [
        conjunction([guard, _holds([*parameters, *point], part)])
        for guard, parameters, shape in _branches(value, variables, "interior")
        for part in ask("constructions_fibre_interiors", payload=(shape, len(parameters)))
    ]
    return set_where(variables, disjunction(options), value.columns)


def _branches(value: SetValue, own: list[Variable], name: str, spare: Variable | None = None) -> list[_Branch]:
    """Polyhedra with disjoint guards. If the set has no such form, the error makes its loop go value by value."""
    condition = opened(value.node, [terms.of_atom(variable) for variable in (*value.parameters, *own)])
    ways = _ways(condition, frozenset(own))
    found = [_branch(guard, sides, own, spare or value.parameters[0]) for guard, sides in ways or ()]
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
    if isinstance(condition, Or) and (weakest := _weakest(condition.parts, own)) is not None:
        return weakest
    ways: list[tuple[Condition, list[Constraint]]] = [(True, [])] if isinstance(condition, And) else []
    for part in condition.parts:
        if (more := _ways(part, own)) is None or len(ways) > _MOST_BRANCHES:
            return None
        if isinstance(condition, And):
            ways = [(conjunction([a, b]), first + second) for (a, first), (b, second) in product(ways, more)]
        else:
            ways += more
    return ways


def _weakest(parts: Sequence[Condition], own: frozenset[Variable]) -> list[tuple[Condition, list[Constraint]]] | None:
    """Of parallel inequalities, as in x <= max(a, b), each where it is the weakest. None for any other conditions."""
    sides = [part for part in parts if isinstance(part, Constraint) and not own.isdisjoint(part.variables)]
    if len(sides) < len(parts) or {side.relation for side in sides} not in ({">="}, {">"}):
        return None
    if not (leads := [atom for atom in sides[0].term.atoms if atom in own]):
        return None
    factors = [side.term.coefficients.get((leads[0],), 0) for side in sides]
    slacks = [
        terms.scaled(1 / abs(Fraction(factor or 1)), side.term) for side, factor in zip(sides, factors, strict=True)
    ]
    if not own.isdisjoint(free_variables(*(terms.minus(slack, slacks[0]) for slack in slacks))):
        return None
    guards = [
        conjunction([piecewise.sign_condition(terms.minus(a, b), ">" if j < i else ">=") for j, b in enumerate(slacks)])
        for i, a in enumerate(slacks)
    ]
    return [(guard, [side]) for guard, side in zip(guards, sides, strict=True)]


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
