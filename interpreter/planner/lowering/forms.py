"""Chooses the form of a condition that was kept whole: a circuit, its cases, or one set for each value of a variable.

The result has no `condition` node. A circuit is a `where` node, which lies in a box.
"""

from __future__ import annotations

from itertools import product
from weakref import WeakKeyDictionary

from ...control import checkpoint
from ...dag import build, leaves
from ...dag.asking import ask
from ...dag.boxes import finite_box
from ...dag.facts import facts_of, operands
from ...dag.logic import terms
from ...dag.logic.anatomy import expressions_in, has_fold
from ...dag.logic.columns import Columns
from ...dag.logic.conditions import (
    Condition,
    Distinct,
    Exists,
    Junction,
    Member,
    Not,
    OpenCondition,
    Unsplit,
    conjunction,
    conjuncts,
    disjunction,
    exists,
    free_variables,
)
from ...dag.logic.frozen import stated
from ...dag.logic.lowering import FEW_OUTER, SOME_COORDINATES, lowered, lowered_by_parts, projected
from ...dag.logic.naming import MANY_CASES
from ...dag.logic.obstacles import obstacles, refusal, scale_of, unbounded
from ...dag.logic.opening import condition_of, opened
from ...dag.logic.piecewise import equal_points
from ...dag.logic.rules import solved_for
from ...dag.logic.spans import Spanned
from ...dag.logic.splitting import estimated_cases, split
from ...dag.logic.substitution import rewritten, substituted
from ...dag.logic.terms import Expression, Term, Variable
from ...dag.node import Node
from ...dag.rewrite import made
from ...errors import UnsupportedError
from ...limits import MAX_CASES, MAX_UNROLLED
from .bounds import Box, bounds_on, is_short, plain_bounds, volume, within
from .exponents import by_exponents
from .few_cases import with_few_cases_split
from .periods import by_residues
from .pieces import holds_fold, unfolded

_POINTS_PER_SET = 30_000
"""One linear set costs as much as this many points of a search in the kernel (suite short_coordinates)."""

_SMALL_CIRCUITS = 10**4  # points, whose cells take about a second (suite spellings)
_FEW_TOGETHER = 1000  # cases of all comparisons, with which cells may still beat a circuit (the same suite)
_LISTS_AND_SHAPES = ("points", "polyhedron")

_prepared: WeakKeyDictionary[Node, Node] = WeakKeyDictionary()
_whole_forms: WeakKeyDictionary[Node, Node] = WeakKeyDictionary()


def prepared(node: Node) -> Node:
    """The same set without `condition` nodes. An UnsupportedError says that a variable needs bounds and has none."""
    if not facts_of(node).has_condition:
        return node
    if node not in _prepared:
        if holds_fold(node):
            _prepared[node] = prepared(unfolded(node))
        elif node.operation == "condition":
            _prepared[node] = _form(*stated(node))
        elif not facts_of(node).is_test or all(map(_has_form, node.children)):
            _prepared[node] = made(node.operation, map(prepared, node.children), node.payload, node.dimension)
        else:  # the other operands may bound the variables
            _prepared[node] = _form(*condition_of(node))
        if _has_small_circuits(_prepared[node]):
            _prepared[node] = _with_circuits_listed(_prepared[node])
    return _prepared[node]


def _has_small_circuits(node: Node) -> bool:
    """Whether the circuits in a set are so small beside it that lists of their points serve better, having cells."""
    if node.operation == "where" or not 0 < (points := facts_of(node).circuit_points) <= _SMALL_CIRCUITS:
        return False
    return (
        (box := finite_box(node)) is not None and volume(box) > _POINTS_PER_SET * points and facts_of(node).is_testable
    )


def _with_circuits_listed(node: Node) -> Node:
    if node.operation == "where":
        return leaves.points(node.dimension, ask("first_points", node, payload=_SMALL_CIRCUITS))
    if not facts_of(node).needs_circuit:
        return node
    return made(node.operation, map(_with_circuits_listed, node.children), node.payload, node.dimension)


def _has_form(node: Node) -> bool:
    try:
        prepared(node)
    except UnsupportedError:
        return False
    return True


def with_whole_forms(node: Node) -> Node:
    """A prepared set as a circuit should see it: a polyhedron with many facets by its short condition, if that pays."""
    if not facts_of(node).has_whole_form:
        return node
    if node not in _whole_forms:
        if node.operation != "polyhedron":
            _whole_forms[node] = made(
                node.operation, map(with_whole_forms, operands(node)), node.payload, node.dimension
            )
        else:
            _whole_forms[node] = prepared(node.children[0])
    return _whole_forms[node]


def _form(variables: list[Variable], condition: Condition) -> Node:
    if any(isinstance(part, Member) and facts_of(part.node).has_condition for part in expressions_in(condition)):
        condition = rewritten(condition, _with_prepared_set)
    if not isinstance(condition, OpenCondition):
        return lowered(condition, variables)
    if condition.is_linear:
        return _linear_form(variables, condition)
    if not condition.fits_circuit and (plainer := by_exponents(condition)) is not condition:
        return prepared(lowered(plainer, variables))
    if has_fold(condition):
        raise refusal(condition)
    needed = free_variables(*[part for part in conjuncts(condition) if not part.is_linear])
    definitions = _definitions(condition, plain_bounds(condition))
    needed = needed.difference(definitions)
    box = bounds_on(condition, needed)
    if not volume(box.values()):
        return lowered(False, variables)
    if any(isinstance(part, Exists) for part in expressions_in(condition, only_hard=True)):
        return prepared(lowered(rewritten(condition, lambda part: _as_membership(part, box)), variables))
    if (periodic := by_residues(condition, box)) is not condition:
        return prepared(lowered(periodic, variables))
    if not (needed <= box.keys() and is_short(box)):
        from .curved import solved

        if (solutions := solved(condition)) is not None:
            return prepared(lowered(solutions, variables))
    box = {variable: side for variable, side in box.items() if variable not in definitions}
    definitions = _definitions(condition, box)
    has_gates = not any(isinstance(part, Spanned) for part in expressions_in(condition, only_hard=True))
    is_boxed = has_gates and needed <= {*box, *definitions}
    if (fixed := _worth_fixing(condition, box, is_boxed)) is not None:
        pieces = _written_out(condition, fixed, keeps_values=True)
        return prepared(build.union([lowered(piece, variables) for piece in [False, *pieces]]))
    if not is_boxed:
        loose = terms.in_order(needed - {*box, *definitions})
        raise unbounded(loose, condition) if loose else refusal(condition)
    return _with_circuit(variables, condition, box, definitions)


def _with_prepared_set(part: Expression) -> Condition | None:
    """A set that has no form by itself may get bounds from the condition around it."""
    if not isinstance(part, Member) or not facts_of(part.node).has_condition:
        return None
    if _has_form(part.node):
        point = [rewritten(term, _with_prepared_set) for term in part.point]
        return Member(point, prepared(part.node), False, part.is_split)
    if part.node.operation == "sumset" or any(scale_of(term) != 1 for term in part.point):
        raise refusal(condition_of(part.node)[1])
    return opened(part.node, part.point)


def _linear_form(variables: list[Variable], condition: OpenCondition) -> Node:
    """Many cases stay whole on a short box. With long coordinates or parameters they are split."""
    inside = [part for part in conjuncts(condition) if _has_no_other_set(part)]
    hard = [part for part in inside if not part.is_split]
    if hard or (condition.is_split and len(variables) >= SOME_COORDINATES):
        definitions = _definitions(condition, box := plain_bounds(condition))
        if (plain := with_few_cases_split(condition, MANY_CASES if definitions else _FEW_TOGETHER)) is not condition:
            return prepared(lowered(plain, variables))
        cases = max([estimated_cases([part.term]) for part in hard if isinstance(part, Unsplit)], default=0)
        is_crowded = any(
            isinstance(part, Distinct) and len(part.terms) > SOME_COORDINATES for part in expressions_in(*hard)
        )
        if len(box) + len(definitions) == len(variables) and (is_short(box) or is_crowded or cases > MAX_CASES):
            return _with_circuit(variables, condition, box, definitions)
    parts = conjunction([split(part) if _has_no_quantifier(part) else part for part in conjuncts(condition)])
    if isinstance(parts, OpenCondition):
        return prepared(lowered_by_parts(parts, variables))
    return lowered(parts, variables)


def _has_no_quantifier(condition: OpenCondition) -> bool:
    return not any(isinstance(part, Exists) for part in _clauses(condition))


def _has_no_other_set(condition: OpenCondition) -> bool:
    """Whether a circuit can hold a linear condition without asking for the cells of a set."""
    return not any(
        isinstance(part, Exists)
        or (isinstance(part, Member) and part.is_split and part.node.operation not in _LISTS_AND_SHAPES)
        for part in _clauses(condition)
    )


def _clauses(condition: OpenCondition) -> list[OpenCondition]:
    """What `and`, `or` and `not` join."""
    if isinstance(condition, Junction):
        return [clause for part in condition.parts for clause in _clauses(part)]
    return _clauses(condition.body) if isinstance(condition, Not) else [condition]


def _definitions(condition: OpenCondition, box: Box) -> dict[Variable, Term]:
    """The variables without bounds that an equation fixes as whole terms in the others."""
    found: dict[Variable, Term] = {}
    for part in conjuncts(condition):
        loose = [variable for variable in part.variables if variable not in box and variable not in found]
        if not part.is_split and len(loose) == 1 and (value := solved_for(part, loose[0])) is not None:
            found[loose[0]] = value
    return found


def _with_circuit(
    variables: list[Variable], condition: OpenCondition, box: Box, definitions: dict[Variable, Term]
) -> Node:
    """A `where` node on the variables that have bounds, and beside it the linear conjuncts that need more."""
    from .gates import TermCircuit

    held = [variable for variable in variables if variable in box or variable in definitions]
    inside, outside = list[OpenCondition](), list[OpenCondition]()
    for part in conjuncts(condition):
        fits = part.variables.issubset(held) and (not part.is_linear or _has_no_other_set(part))
        (inside if fits else outside).append(part)
    circuit = TermCircuit({variable: box[variable] for variable in held if variable in box}, definitions)
    whole = conjunction(inside)
    if any(isinstance(part, Exists) for part in expressions_in(whole)):
        whole = rewritten(whole, lambda part: _as_membership(part, {}, also_linear=True))
    node = circuit.node_where(circuit.truth(whole), held)
    if len(held) < len(variables):
        node = build.preimage(node, len(variables), Columns(variables).rows(list(map(terms.of_atom, held))))
    return build.intersection([node, prepared(lowered(conjunction(outside), variables))])


def _as_membership(part: Expression, box: Box, also_linear: bool = False) -> Condition | None:
    """A quantifier as the set of the points at which it holds. With many outer variables it is written out."""
    if not isinstance(part, Exists) or (part.is_linear and not also_linear):
        return None
    free = terms.in_order(part.variables)
    body = conjunction([within({variable: box[variable] for variable in free if variable in box}), part.body])
    if len(free) > FEW_OUTER and not part.is_linear:
        own = {variable: side for variable, side in bounds_on(body, part.bound).items() if variable in part.bound}
        if own and volume(own.values()) <= MAX_UNROLLED:
            return disjunction([exists(part.bound, piece) for piece in _written_out(part.body, own)])
    node = prepared(projected(body, free, part.bound))
    return Member(list(map(terms.of_atom, free)), node, False)


def _worth_fixing(condition: OpenCondition, box: Box, is_boxed: bool) -> Box | None:
    """Short variables whose values leave the condition linear, if the others are unbounded or far longer."""
    if is_boxed and max(volume([side]) for side in [(0, 0), *box.values()]) < _POINTS_PER_SET:
        return None
    fixed: Box = {}
    while left := obstacles(condition, given=fixed.keys()):
        if not (bounded := [variable for variable in terms.in_order(left) if variable in box]):
            return None
        shortest = min(bounded, key=lambda variable: volume([box[variable]]))
        fixed[shortest] = box[shortest]
        values = volume(fixed.values())
        if values > MAX_UNROLLED or (is_boxed and values**2 * _POINTS_PER_SET > volume(box.values())):
            return None
    return fixed or None


def _written_out(condition: OpenCondition, fixed: Box, keeps_values: bool = False) -> list[Condition]:
    """The condition for each value of some variables; with `keeps_values`, beside the equations that fix them."""
    pieces, point = [], list(map(terms.of_atom, fixed))
    for values in product(*[range(low, high + 1) for low, high in fixed.values()]):
        checkpoint()
        if (piece := substituted(condition, dict(zip(fixed, values, strict=True)))) is not False:
            pieces.append(conjunction([equal_points(point, values), piece]) if keeps_values else piece)
    return pieces
