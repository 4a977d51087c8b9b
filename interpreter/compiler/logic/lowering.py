"""From a condition to the set node of the integer points that satisfy it."""

from __future__ import annotations

from collections.abc import Sequence

from ...control import checkpoint
from ...dag import build, leaves
from ...dag.node import Node
from ...errors import LimitError
from ...limits import MAX_DIMENSION
from ...linear import Matrix, Vector, identity_map
from ...polyhedra.polyhedron import Polyhedron
from . import terms
from .conditions import Condition, Constraint, Exists, Member, Not, OpenCondition, Or, conjuncts, is_polyhedral
from .piecewise import Floor
from .terms import Atom, Polynomial, Term, Variable

MANY_ALTERNATIVES = 24
"""So many disjunctions side by side make more cells than can be counted, unless the dimension is low."""


def check_dimension(dimension: int) -> int:
    """Refuse a set with too many coordinates."""
    if dimension > MAX_DIMENSION:
        raise LimitError(f"this set has more coordinates than the limit of {MAX_DIMENSION}")
    return dimension


class Columns:
    """Numbers the variables, and after them the floors that some terms use, inner floors first."""

    def __init__(self, variables: Sequence[Variable], used: Sequence[Term] = ()) -> None:
        self._column: dict[Atom, int] = {variable: index for index, variable in enumerate(variables, 1)}
        self.floors: list[tuple[Vector, int]] = []
        for term in used:
            self._add_floors(term)

    def _add_floors(self, term: Term) -> None:
        for atom in term.atoms if isinstance(term, Polynomial) else []:
            if isinstance(atom, Floor) and atom not in self._column:
                self._add_floors(atom.numerator)
                self.floors.append((self.row(atom.numerator), atom.divisor))
                self._column[atom] = len(self._column) + 1

    def row(self, term: Term) -> Vector:
        """The affine form of a linear term, times the common denominator of its coefficients."""
        row, scale = [0] * (len(self._column) + 1), terms.denominator(term)
        for monomial, factor in terms.coefficients_of(term).items():
            row[self._column[monomial[0]] if monomial else 0] = int(factor * scale)
        return tuple(row)

    def rows(self, point: Sequence[Term]) -> Matrix:
        """The affine map whose coordinates are the terms."""
        return tuple(map(self.row, point))


def lowered(condition: Condition, variables: Sequence[Variable]) -> Node:
    """The points at which a condition holds. The variables, which include its free ones, are the coordinates."""
    dimension = check_dimension(len(variables))
    if not isinstance(condition, OpenCondition):
        return leaves.everything(dimension) if condition else leaves.empty(dimension)
    checkpoint()
    if not condition.is_split or sum(isinstance(part, Or) for part in conjuncts(condition)) >= MANY_ALTERNATIVES:
        from .unsplit import lowered_whole_or_split

        return lowered_whole_or_split(condition, variables)
    return lowered_by_parts(condition, variables)


def is_shaped(condition: Condition) -> bool:
    """Whether a condition gives a polyhedron in the sense of the language, once it is split."""
    if not isinstance(condition, OpenCondition) or condition.is_split:
        return is_polyhedral(condition)
    from .splitting import is_convex

    return all(is_polyhedral(part) or is_convex(part) for part in conjuncts(condition))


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
        body = lowered(formula.body, free + formula.bound)
        projection = build.image(body, identity_map(body.dimension)[: len(free)])
        formula = Member([terms.of_atom(variable) for variable in free], projection, False)
    assert isinstance(formula, Member)
    columns = Columns(variables, formula.point)
    return build.preimage(formula.node, len(variables), columns.rows(formula.point), columns.floors)
