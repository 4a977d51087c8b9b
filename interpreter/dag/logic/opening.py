"""From a set node back to a condition, for the methods that read conditions."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from ...linear import Vector
from ..facts import facts_of, is_signed_permutation
from ..node import Node
from . import piecewise, terms
from .anatomy import member
from .conditions import Condition, Member, OpenCondition, Relation, conjunction, disjunction, exists, negation
from .frozen import stated
from .substitution import rewritten, substituted
from .terms import Expression, Term, Variable


def condition_of(node: Node) -> tuple[list[Variable], Condition]:
    """New variables for the coordinates of a set, and the condition on them, as far as `opened` can spell it."""
    variables = [Variable() for _ in range(node.dimension)]
    return variables, opened(node, [terms.of_atom(variable) for variable in variables])


def opened(node: Node, point: Sequence[Term]) -> Condition:
    """That a whole point lies in a set, with polyhedra, conditions and the operations on sets written out.

    A membership remains only for a set of another kind, such as a list of points or a semigroup.
    """
    children, payload = node.children, node.payload
    match node.operation:
        case "condition":
            variables, condition = stated(node)
            for variable, term in zip(variables, point, strict=True):
                for atom in terms.atoms_in([term])[:1]:
                    if isinstance(atom, Variable) and not atom.name:
                        atom.name = variable.name
            return with_members_opened(substituted(condition, dict(zip(variables, point, strict=True))))
        case "polyhedron" if children:
            return opened(children[0], point)
        case "polyhedron":
            kinds: dict[Relation, Sequence[Vector]] = {">=": payload.inequalities, "==": payload.equations}
            kinds[">"] = payload.strict
            return conjunction(
                piecewise.sign_condition(_value(row, point), relation) for relation in kinds for row in kinds[relation]
            )
        case "union":
            return disjunction(opened(child, point) for child in children)
        case "intersection":
            return conjunction(opened(child, point) for child in _linear_first(children))
        case "difference":
            return conjunction([opened(children[0], point), negation(opened(children[1], point))])
        case "complement":
            return negation(opened(children[0], point))
        case "product":
            rest = iter(point)
            return conjunction([opened(child, [next(rest) for _ in range(child.dimension)]) for child in children])
        case "preimage":
            extended = list(point)
            for row, divisor in payload[1]:
                extended.append(piecewise.floor(terms.scaled(Fraction(1, divisor), _value(row, extended))))
            return opened(children[0], [_value(row, extended) for row in payload[0]])
        case "image" if is_signed_permutation(payload):
            moved = [terms.minus(term, row[0]) for term, row in zip(point, payload, strict=True)]
            columns = list(zip(*payload, strict=True))[1:]
            return opened(children[0], [_value((0, *column), moved) for column in columns])
        case "image":
            return _opened_image(node, point)
    return member(point, node)


def _linear_first(children: Sequence[Node]) -> list[Node]:
    return sorted(children, key=lambda child: not facts_of(child).is_linear)


def _opened_image(node: Node, point: Sequence[Term]) -> Condition:
    """A coordinate that the map only copies needs no quantifier."""
    (child,) = node.children
    copied: dict[int, Term] = {}
    for row, term in zip(node.payload, point, strict=True):
        if not row[0] and 1 in row and sum(map(abs, row)) == 1:
            copied.setdefault(row.index(1) - 1, term)
    bound = {axis: Variable() for axis in range(child.dimension) if axis not in copied}
    source = [copied[axis] if axis in copied else terms.of_atom(bound[axis]) for axis in range(child.dimension)]
    is_mapped = piecewise.equal_points(point, [_value(row, source) for row in node.payload])
    return exists(bound.values(), conjunction([opened(child, source), is_mapped]))


def with_members_opened(condition: Condition) -> Condition:
    """A condition in which each membership of a whole linear point is opened."""

    def rule(expression: Expression) -> Condition | None:
        if isinstance(expression, Member) and expression.is_split:
            return opened(expression.node, expression.point)
        return expression if isinstance(expression, OpenCondition) and hasattr(expression, "term") else None

    result: Condition = rewritten(condition, rule)
    return result


def _value(row: Vector, point: Sequence[Term]) -> Term:
    return terms.total([row[0], *[terms.scaled(a, term) for a, term in zip(row[1:], point, strict=False) if a]])
