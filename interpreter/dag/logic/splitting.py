"""Splits terms with many cases, and drops each case as soon as a linear program shows it to be empty.

So the cases are the cells of an arrangement: 40 absolute values of one variable make 41, not 2^40.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import comb
from typing import NamedTuple

from ...control import checkpoint
from ...errors import LimitError
from ...limits import MAX_CASES
from ...linear import apply
from ...polyhedra.linear_programming import is_feasible
from .. import leaves
from ..asking import ask
from ..node import Node
from . import piecewise, terms
from .columns import Columns
from .conditions import (
    And,
    Condition,
    Constraint,
    Distinct,
    Exists,
    Junction,
    Member,
    Not,
    OpenCondition,
    Unsplit,
    conjunction,
    conjuncts,
    constraint,
    disjunction,
    exists,
    negation,
)
from .piecewise import Choice, Largest, Piecewise
from .terms import Atom, Polynomial, Term, Variable


class _Case(NamedTuple):
    """A region, and the values there of the atoms that were split."""

    region: Condition
    values: dict[Atom, Term]

    def plain(self, term: Term) -> Term:
        if not isinstance(term, Polynomial):
            return term
        parts = []
        for monomial, factor in term.coefficients.items():
            part: Term = factor
            for atom in monomial:
                part = terms.times(part, self.values.get(atom, terms.of_atom(atom)))
            parts.append(part)
        return terms.total(parts)

    def decided(self, condition: Condition) -> Condition:
        """The condition as it reads in the region."""
        if not isinstance(condition, OpenCondition) or condition.is_split:
            return condition
        if isinstance(condition, Unsplit):
            return piecewise.sign_condition(self.plain(condition.term), condition.relation)
        if isinstance(condition, Junction):
            return (conjunction if isinstance(condition, And) else disjunction)(map(self.decided, condition.parts))
        return negation(self.decided(condition.body)) if isinstance(condition, Not) else condition

    def options(self, atom: Piecewise) -> list[tuple[Condition, Term]]:
        """The regions of an atom within this one, all of whose inner atoms are split, each with its value."""
        options = [self.plain(option) for option in atom.options]
        if isinstance(atom, Choice):
            condition = self.decided(atom.condition)
            return [(condition, options[0]), (negation(condition), options[1])]
        if isinstance(atom, Largest):
            return list(zip(Largest(options).regions(), options, strict=True))
        return [(True, piecewise.floor(options[0]))]


def cases(point: Sequence[Term]) -> list[tuple[Condition, Sequence[Term]]]:
    """Disjoint regions that cover everything, each with what the terms are there, free of piecewise atoms."""
    atom = next(filter(None, map(piecewise.first_piecewise, point)), None)
    if atom is None:
        return [(True, point)]
    checkpoint()
    over_reals = any(variable.is_real for variable in terms.variables_in(point))
    if over_reals or piecewise.number_of_cases(*point) > piecewise.FEW_CASES:  # these regions are also convex
        return _inhabited_cases(point, over_reals)
    return [
        (conjunction([region, inner]), plain)
        for region, option in zip(atom.regions(), atom.options, strict=True)
        for inner, plain in cases([terms.substituted(term, atom, option) for term in point])
    ]


def _inhabited_cases(point: Sequence[Term], over_reals: bool = False) -> list[tuple[Condition, Sequence[Term]]]:
    """The cases without the regions that have no integer point, or no real one, for a plain reason."""
    atoms = _atoms_inside_out(point)
    if estimated_cases(point) > MAX_CASES:
        raise _too_many()
    found = [_Case(True, {})]
    for atom in atoms:
        finer = []
        for case in found:
            checkpoint("cases", len(found))
            options = [(part, value) for part, value in case.options(atom) if part is not False]
            for part, value in options:
                region = _pruned(conjunction([case.region, part]), over_reals) if len(options) > 1 else case.region
                if region is not False:
                    finer.append(_Case(region, {**case.values, atom: value}))
            if len(finer) > MAX_CASES:
                raise _too_many()
        found = finer
    return [(case.region, [case.plain(term) for term in point]) for case in found]


def estimated_cases(point: Sequence[Term]) -> int:
    """About how many cases are not empty, if each atom cuts the space with hyperplanes in general position."""
    planes = sum(len(atom.options) - 1 for atom in _atoms_inside_out(point))
    cells = sum(comb(planes, size) for size in range(len(terms.variables_in(point)) + 1))
    return min(piecewise.number_of_cases(*point), cells)


def _too_many() -> LimitError:
    return LimitError(
        f"`abs`, `min`, `max` and `if` split this into more than the limit of {MAX_CASES} cases",
        "over a finite set nothing is split: bound each variable",
    )


def _atoms_inside_out(point: Sequence[Term]) -> list[Piecewise]:
    found: set[Piecewise] = set()
    pending: list[Term | OpenCondition] = list(point)
    while pending:
        match item := pending.pop():
            case Polynomial():
                for atom in item.atoms:
                    if isinstance(atom, Piecewise) and atom not in found:
                        found.add(atom)
                        pending += [*atom.options, atom.condition] if isinstance(atom, Choice) else atom.options
            case Unsplit(is_linear=True):
                pending.append(item.term)
            case Junction(is_split=False):
                pending += item.parts
            case Not(is_split=False):
                pending.append(item.body)
    return sorted(found, key=lambda atom: atom.serial)


def _pruned(region: Condition, over_reals: bool) -> Condition:
    """False if the constraints among the conjuncts have no solution, with each floor a variable in its range."""
    constraints = [part for part in conjuncts(region) if isinstance(part, Constraint)]
    sides = [part.term for part in constraints]
    variables = terms.in_order(terms.variables_in(sides))
    columns = Columns(variables, sides)
    rows, size = [], len(variables) + len(columns.floors)
    for part, row in zip(constraints, columns.rows(sides), strict=True):
        rows.append((row[0] - (part.relation == ">" and not over_reals), *row[1:]))
        rows += [tuple([-entry for entry in row])] if part.relation == "==" else []
    for column, (row, divisor) in enumerate(columns.floors, len(variables) + 1):
        rest = [*row, -divisor, *[0] * (size - column)]
        rows += [tuple(rest), (divisor - 1 - rest[0], *[-entry for entry in rest[1:]])]
    return region if is_feasible(size, rows) else False


def is_convex(condition: OpenCondition) -> bool:
    """Whether a condition bounds a sum of maxima of linear terms from above, which makes it a polyhedron."""
    return isinstance(condition, Unsplit) and condition.relation != "==" and _is_concave(condition.term)


def _is_concave(term: Term) -> bool:
    return all(
        len(monomial) == 1
        and (
            isinstance(atom := monomial[0], Variable)
            or (
                isinstance(atom, Largest) and factor < 0 and all(_is_concave(terms.scaled(-1, o)) for o in atom.options)
            )
        )
        for monomial, factor in terms.coefficients_of(term).items()
        if monomial
    )


def _linear_pieces(term: Term) -> list[Term]:
    """A concave term is the least of these."""
    if 4 * estimated_cases([term]) < piecewise.number_of_cases(term):
        return [plain for _, (plain,) in _inhabited_cases([term], over_reals=True)]
    if piecewise.number_of_cases(term) > MAX_CASES:
        raise _too_many()
    pieces, pending = [], [term]
    while pending:
        checkpoint()
        if (atom := piecewise.first_piecewise(piece := pending.pop())) is None:
            pieces.append(piece)
        else:
            pending += [terms.substituted(piece, atom, option) for option in atom.options]
    return pieces


def member_by_cases(point: Sequence[Term], node: Node, is_polyhedron: bool) -> Condition:
    """That a point, which is linear case by case, lies in a set. One that is not whole lies in none."""
    return disjunction([conjunction([region, _member(plain, node, is_polyhedron)]) for region, plain in cases(point)])


def _member(point: Sequence[Term], node: Node, is_polyhedron: bool) -> Condition:
    if any(terms.denominator(term) > 1 for term in point):
        rounded = [piecewise.floor(term) for term in point]
        return conjunction([piecewise.equal_points(point, rounded), _member(rounded, node, is_polyhedron)])
    if leaves.is_everything(node) and all(map(terms.is_polynomial, point)):
        return True
    known = tuple([term for term in point if isinstance(term, int)])
    if len(known) < len(point):
        return Member(point, node, is_polyhedron, is_split=all(map(terms.is_linear, point)))
    if node.operation == "polyhedron":
        shape = node.payload
        is_within = min(apply(shape.lattice_inequalities(), known), default=0) >= 0
        return is_within and not any(apply(shape.equations, known))
    return bool(ask("contains", node, payload=known))


def split(condition: OpenCondition) -> Condition:
    """A condition that is linear case by case, with its cases written out."""
    match condition:
        case OpenCondition(is_split=True):
            return condition
        case Unsplit(term=term, relation=relation) if is_convex(condition):
            return conjunction([constraint(piece, relation) for piece in _linear_pieces(term)])
        case Unsplit(term=term, relation=relation):
            return disjunction(
                [conjunction([region, constraint(plain, relation)]) for region, (plain,) in cases([term])]
            )
        case Member(point=point, node=node, is_polyhedron=is_polyhedron):
            return member_by_cases(point, node, is_polyhedron)
        case Distinct(terms=items):
            differences = [terms.minus(a, b) for index, a in enumerate(items) for b in items[:index]]
            return conjunction([negation(piecewise.sign_condition(term, "==")) for term in differences])
        case Junction(parts=parts):
            return (conjunction if isinstance(condition, And) else disjunction)(map(split, parts))
        case Exists(bound=bound, body=body):
            return exists(bound, split(body))
    assert isinstance(condition, Not)
    return negation(split(condition.body))
