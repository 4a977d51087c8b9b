"""From a condition to the set node of the integer points that satisfy it."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from ...control import checkpoint
from ...errors import LimitError
from ...limits import MAX_DIMENSION
from ...linear import identity_map
from ...polyhedra.polyhedron import Polyhedron
from ...rationals import simplest
from .. import build, leaves
from ..asking import ask
from ..node import Node, interned
from . import conditions, terms
from .columns import Columns
from .conditions import (
    Condition,
    Constraint,
    Exists,
    Member,
    Not,
    OpenCondition,
    Or,
    Unsplit,
    conjunction,
    conjuncts,
    is_polyhedral,
)
from .frozen import condition_node
from .naming import named
from .piecewise import Floor
from .rules import as_functions, simplified
from .splitting import estimated_cases, is_convex, split
from .substitution import substituted
from .terms import Term, Variable

MANY_ALTERNATIVES, SOME_COORDINATES = 24, 6
"""With so many disjunctions side by side in so many coordinates, cells lose to diagrams (suite short_coordinates)."""

FEW_OUTER = 3
"""A quantifier becomes a projection or a table of where it holds only if it depends on at most so many variables."""

_MOST_FACETS = 1 << 13  # a convex condition with at most so many cases is written out, and so keeps its shape


def fresh_point(dimension: int) -> tuple[list[Variable], list[Term]]:
    """New variables, and the point that has them as its coordinates."""
    variables = [Variable() for _ in range(check_dimension(dimension))]
    return variables, [terms.of_atom(variable) for variable in variables]


def check_dimension(dimension: int) -> int:
    """Refuse a set with too many coordinates."""
    if dimension > MAX_DIMENSION:
        raise LimitError(f"this set has more coordinates than the limit of {MAX_DIMENSION}")
    return dimension


def lowered(condition: Condition, variables: Sequence[Variable]) -> Node:
    """The points at which a condition holds. The variables, which include its free ones, are the coordinates."""
    dimension, condition = check_dimension(len(variables)), simplified(condition)
    if not isinstance(condition, OpenCondition):
        return leaves.everything(dimension) if condition else leaves.empty(dimension)
    checkpoint()
    if condition.is_split:
        alternatives = sum(isinstance(part, Or) for part in conjuncts(condition))
        if alternatives < MANY_ALTERNATIVES or dimension < SOME_COORDINATES:
            return lowered_by_parts(condition, variables)
    elif is_shaped(condition) and sum(map(_facets, conjuncts(condition))) <= _MOST_FACETS:
        return _polyhedron_with_condition(condition, variables)
    hard = [part for part in conjuncts(condition) if not part.is_linear]
    if dimension <= FEW_OUTER and len(hard) == 1 and isinstance(quantifier := hard[0], Exists):
        parts = [quantifier.body if part is quantifier else part for part in conjuncts(condition)]
        return projected(conjunction(parts), variables, quantifier.bound)  # the others may bound its variables
    return condition_node(condition, variables)


def projected(body: Condition, free: Sequence[Variable], bound: Sequence[Variable]) -> Node:
    """The values of some variables for which there are values of the others that meet a condition.

    If equations give them as terms in the others, the set is the image under those terms, as if written with `for`.
    """
    if len(bound) >= SOME_COORDINATES and (level := _against_optimum(body, bound)) is not None:
        return lowered(level, free)
    if not (values := as_functions(body, free, bound)):
        return build.image(lowered(body, [*free, *bound]), identity_map(len(free) + len(bound))[: len(free)])
    variables, conditions, point = list(bound), [substituted(body, values)], list(values.values())
    for axis, term in enumerate(point):
        if not terms.is_linear(term):
            name, definition, point[axis] = named(term)
            variables.append(name)
            conditions.append(definition)
    return build.image(lowered(conjunction(conditions), variables), Columns(variables).rows(point))


def _against_optimum(body: Condition, bound: Sequence[Variable]) -> Condition | None:
    """`exists bound : body`, if one inequality alone links those to the others. Then only its best value matters."""
    own = [part for part in conjuncts(body) if part.variables.issubset(bound)]
    apart = [part for part in conjuncts(body) if part.variables.isdisjoint(bound)]
    match [
        part for part in conjuncts(body) if not (part.variables.issubset(bound) or part.variables.isdisjoint(bound))
    ]:
        case [Constraint(relation=">=" | ">" as relation, term=term)] if terms.is_affine(term):
            rest = substituted(term, dict.fromkeys(bound, 0))
        case _:
            return None
    if not all(part.is_linear for part in own):
        return None
    if ask("is_empty", node := lowered(conjunction(own), bound)):
        return False
    cost = terms.minus(rest, term)
    if (least := ask("minimum", node, payload=Columns(bound).row(cost))) is None:
        return conjunction(apart)
    best = terms.minus(rest, simplest(Fraction(least, terms.denominator(cost))))
    return conjunction([*apart, conditions.constraint(best, relation)])


def satisfiable(variables: Sequence[Variable], condition: Condition) -> Condition:
    """`exists variables : condition`, decided if no other variable is free."""
    if isinstance(condition, OpenCondition) and condition.variables.issubset(variables):
        return not ask("is_empty", lowered(condition, terms.in_order(condition.variables)))
    return conditions.exists(variables, condition)


def is_shaped(condition: Condition) -> bool:
    """Whether a condition gives a polyhedron in the sense of the language, once it is split."""
    return all(is_polyhedral(part) or is_convex(part) for part in conjuncts(condition))


def _facets(part: OpenCondition) -> int:
    return estimated_cases([part.term]) if isinstance(part, Unsplit) else 0


def _polyhedron_with_condition(condition: OpenCondition, variables: Sequence[Variable]) -> Node:
    """A polyhedron whose many facets are the cases of a short condition, as for a bound on a sum of absolute values.

    Diagrams and searches do better with the condition, so the node has it as a child.
    """
    node = lowered(split(condition), variables)
    if leaves.is_plainly_empty(node) or not node.payload.inequalities:
        return node
    return interned("polyhedron", [condition_node(condition, variables)], node.payload, node.dimension)


def lowered_by_parts(condition: OpenCondition, variables: Sequence[Variable]) -> Node:
    """The intersection of the conjuncts, each of which is a constraint, a membership or made of other conditions."""
    plain: list[Constraint] = []
    with_floors: list[Constraint] = []
    sets = []
    for part in conjuncts(condition):
        if isinstance(part, Constraint):
            (with_floors if any(isinstance(atom, Floor) for atom in part.term.atoms) else plain).append(part)
        else:
            sets.append(_lowered_part(part, variables))
    return build.intersection(sets + [_constrained(group, variables) for group in (plain, with_floors) if group])


def _constrained(constraints: list[Constraint], variables: Sequence[Variable]) -> Node:
    columns = Columns(variables, [constraint.term for constraint in constraints])
    size = len(variables) + len(columns.floors)
    rows = [columns.rows([c.term for c in constraints if c.relation == relation]) for relation in (">=", "==", ">")]
    node = leaves.polyhedron(Polyhedron(size, *rows))
    return build.preimage(node, len(variables), identity_map(size), columns.floors) if columns.floors else node


def _lowered_part(formula: OpenCondition, variables: Sequence[Variable]) -> Node:
    if isinstance(formula, Or):
        return build.union([lowered(part, variables) for part in formula.parts])
    if isinstance(formula, Not):
        return build.complement(lowered(formula.body, variables))
    if isinstance(formula, Exists):
        free = [variable for variable in variables if variable in formula.variables]
        projection = projected(formula.body, free, formula.bound)
        formula = Member([terms.of_atom(variable) for variable in free], projection, False)
    assert isinstance(formula, Member)
    if len(formula.point) == len(variables) and list(formula.point) == list(map(terms.of_atom, variables)):
        return formula.node
    columns = Columns(variables, formula.point)
    return build.preimage(formula.node, len(variables), columns.rows(formula.point), columns.floors)
