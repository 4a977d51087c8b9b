"""Reads the condition of a count as rows: inequalities, equations, hyperplanes that are left out, and the rest."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from ...dag.logic import piecewise, terms
from ...dag.logic.anatomy import expressions_in
from ...dag.logic.columns import Columns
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
from ...dag.logic.opening import with_members_opened
from ...dag.logic.piecewise import Choice, Largest
from ...dag.logic.terms import Term, Variable
from ...formulas.counts.system import System
from ...linear import Matrix, Vector, negated, primitive, tightened
from ...race import UnsuitedError

_MOST_PLANES = 12  # of a conjunct that is tested for being the complement of some of them


def system_of(parameters: Sequence[Variable], bound: Sequence[Variable], condition: Condition) -> tuple[System, Matrix]:
    """The conjuncts that a system can hold, and the forms that the others compare with 0.

    Raises UnsuitedError if one holds a floor, a quantifier or anything that is not linear.
    """
    variables = [*parameters, *bound]
    columns = Columns(variables)
    inequalities, equations, holes, further = (list[Vector]() for _ in range(4))
    if not isinstance(condition := with_members_opened(condition), OpenCondition):
        raise UnsuitedError
    others: dict[frozenset[Variable], list[OpenCondition]] = {}
    for part in conjuncts(condition):
        if isinstance(part, Constraint):
            (equations if part.relation == "==" else inequalities).append(_row(columns, part))
        elif isinstance(part, Distinct):
            holes += [columns.row(_plain(terms.minus(a, b))) for a, b in combinations(part.terms, 2)]
        elif is_shaped(part) and (node := lowered(part, variables)).operation == "polyhedron":
            inequalities += node.payload.lattice_inequalities()
            equations += node.payload.equations
        elif (form := unequal_term(part)) is not None:
            holes.append(columns.row(_plain(form)))
        else:
            others.setdefault(part.variables, []).append(part)
    for parts in others.values():  # the negation of one comparison with cases may have become several conjuncts
        group = And(parts) if len(parts) > 1 else parts[0]
        walls = _walls(variables, columns, group)
        holes += walls or []
        further += [] if walls else _compared_forms(columns, group)
    rows = (tuple(dict.fromkeys(found)) for found in (inequalities, equations, map(_either_sign, holes)))
    return System(len(parameters), len(bound), *rows), tuple(dict.fromkeys(further))


def cases_of_weight(variables: Sequence[Variable], weight: Term) -> Matrix:
    """The forms whose signs decide which polynomial a weight is. Raises UnsuitedError if it is none."""
    columns, found = Columns(variables), list[Vector]()
    for part in expressions_in(weight):
        if isinstance(part, Largest):
            found += [primitive(columns.row(_plain(terms.minus(a, b)))) for a, b in combinations(part.options, 2)]
        elif isinstance(part, Choice):
            found += _compared_forms(columns, part.condition)
        elif not isinstance(part, Variable | OpenCondition):
            raise UnsuitedError
    return tuple(dict.fromkeys(found))


def _compared_forms(columns: Columns, condition: OpenCondition) -> list[Vector]:
    """The forms that a condition compares with 0. Of an inequality and its negation, that with the smaller constant."""
    found = []
    for comparison in _comparisons(condition):
        row = _row(columns, comparison)
        is_turned = comparison.relation != "==" and row[0] < 0
        found.append((-row[0] - 1, *negated(row[1:])) if is_turned else row)
    return found


def _either_sign(row: Vector) -> Vector:
    return max(primitive(row), negated(primitive(row)))


def _plain(term: Term) -> Term:
    if not terms.is_linear(term) or not all(isinstance(atom, Variable) for atom in terms.atoms_in([term])):
        raise UnsuitedError
    return term


def _row(columns: Columns, comparison: Constraint) -> Vector:
    row = columns.row(_plain(comparison.term))
    return (
        primitive(row) if comparison.relation == "==" else tightened((row[0] - (comparison.relation == ">"), *row[1:]))
    )


def _comparisons(condition: OpenCondition) -> list[Constraint]:
    parts = [part for part in expressions_in(condition) if isinstance(part, OpenCondition)]
    if not all(isinstance(part, Constraint | And | Or | Not) for part in parts):
        raise UnsuitedError
    return [part for part in parts if isinstance(part, Constraint)]


def _walls(variables: list[Variable], columns: Columns, condition: OpenCondition) -> list[Vector] | None:
    """Hyperplanes such that the condition holds exactly off them, as for abs(x) != abs(y); None if none are seen."""
    comparisons = _comparisons(condition)
    offered = {_either_sign(columns.row(_plain(part.term))): part.term for part in comparisons}
    if len(offered) > _MOST_PLANES:
        return None
    planes = {row: piecewise.sign_condition(term, "==") for row, term in offered.items()}
    walls = {row: on for row, on in planes.items() if not satisfiable(variables, conjunction([on, condition]))}
    elsewhere = conjunction([negation(condition), *map(negation, walls.values())])
    return list(walls) if walls and not satisfiable(variables, elsewhere) else None
