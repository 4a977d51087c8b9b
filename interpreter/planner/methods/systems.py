"""Reads the condition of a count as rows: inequalities, equations, hyperplanes that are left out, and the rest."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from ...dag.logic import piecewise, terms
from ...dag.logic.anatomy import expressions_in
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
    unequal_term,
)
from ...dag.logic.lowering import is_shaped, lowered, satisfiable
from ...dag.logic.substitution import substituted
from ...dag.logic.terms import Term, Variable, is_affine
from ...formulas.counts.system import System
from ...linear import Vector, negated
from ...race import UnsuitedError
from .deciders import Deciders

_MOST_PLANES = 12  # of a conjunct that is tested for being the complement of some of them
_FAR_APART = 10**9 + 7  # its powers lie on no plane that one would write


def system_of(
    parameters: Sequence[Variable], bound: Sequence[Variable], condition: Condition
) -> tuple[System, Deciders]:
    """The conjuncts that a system can hold, and what decides the others. Memberships must have been opened.

    Raises UnsuitedError if one holds a quantifier, a floor outside a remainder, or anything that is not linear.
    """
    variables = [*parameters, *bound]
    further = Deciders(variables)
    inequalities, equations, holes = (list[Vector]() for _ in range(3))
    if not isinstance(condition, OpenCondition):
        raise UnsuitedError
    others: dict[frozenset[Variable], list[OpenCondition]] = {}
    for part in conjuncts(condition):
        if isinstance(part, Constraint) and is_affine(part.term):
            (equations if part.relation == "==" else inequalities).append(further.row(part.term, part.relation))
        elif isinstance(part, Distinct) and all(map(is_affine, part.terms)):
            holes += [_plane(further, terms.minus(a, b)) for a, b in combinations(part.terms, 2)]
        elif is_shaped(part) and (node := lowered(part, variables)).operation == "polyhedron":
            inequalities += node.payload.lattice_inequalities()
            equations += node.payload.equations
        elif (form := unequal_term(part)) is not None and is_affine(form):
            holes.append(_plane(further, form))
        else:
            others.setdefault(part.variables, []).append(part)
    for parts in others.values():  # the negation of one comparison with cases may have become several conjuncts
        group = And(parts) if len(parts) > 1 else parts[0]
        if walls := _walls(variables, further, group):
            holes += walls
        else:
            further.add_condition(group)
    rows = (tuple(dict.fromkeys(found)) for found in (inequalities, equations, holes))
    return System(len(parameters), len(bound), *rows), further


def _plane(reader: Deciders, term: Term) -> Vector:
    row = reader.row(term, "==")
    return max(row, negated(row))


def _walls(variables: list[Variable], reader: Deciders, condition: OpenCondition) -> list[Vector] | None:
    """Hyperplanes such that the condition holds exactly off them, as for abs(x) != abs(y); None if none are seen."""
    parts = [part for part in expressions_in(condition) if isinstance(part, OpenCondition)]
    if not all(is_affine(p.term) if isinstance(p, Constraint) else isinstance(p, And | Or | Not) for p in parts):
        return None
    offered = {_plane(reader, part.term): part.term for part in parts if isinstance(part, Constraint)}
    if len(offered) > _MOST_PLANES:
        return None
    planes = {row: piecewise.sign_condition(term, "==") for row, term in offered.items()}
    generic = {variable: _FAR_APART**rank for rank, variable in enumerate(variables, 1)}
    if substituted(condition, generic) is False:  # this spares the tests below, which may be slow
        return None
    walls = {row: on for row, on in planes.items() if not satisfiable(variables, conjunction([on, condition]))}
    elsewhere = conjunction([negation(condition), *map(negation, walls.values())])
    return list(walls) if walls and not satisfiable(variables, elsewhere) else None
