"""The sum or the optimum of a term, as queries about sets on which the term is a polynomial in the coordinates."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any, NamedTuple

from ...dag import build, leaves
from ...dag.asking import ask
from ...dag.boxes import finite_box
from ...dag.facts import facts_of
from ...dag.logic import piecewise, terms
from ...dag.logic.columns import Columns
from ...dag.logic.conditions import Member, conjunction, conjuncts, constraint
from ...dag.logic.lowering import lowered
from ...dag.logic.naming import MANY_CASES, named
from ...dag.logic.opening import with_members_opened
from ...dag.logic.splitting import cases
from ...dag.logic.terms import Term, Variable
from ...dag.node import Node
from ...linear import Vector, dot, negated, plus, scaled, unit
from ...polyhedra.polyhedron import Polyhedron
from ...rationals import Number, simplest
from ..lowering.bounds import is_short, plain_bounds, volume
from ..prospects import diagrams_lead
from ..questions import FoldQuestion

_WORD = 1 << 58


class _Part(NamedTuple):
    """A set, a variable for each coordinate, and what the term is there. The variables of the question come first."""

    node: Node
    coordinates: list[Variable]
    term: Term


def by_sets(question: FoldQuestion) -> Any:
    """The answer."""
    parts = _parts(question)
    if question.kind == "sum of a term":
        return simplest(sum(map(_sum, parts), Fraction(0)))
    minima = [(least, part) for part in parts if (least := _least(part)) is not None]
    if question.kind == "least of a term":
        return min([least for least, _ in minima], default=None)
    places = [_place(part, question.least) for least, part in minima if least == question.least]
    return None if None in places else min(place[: len(question.variables)] for place in places if place is not None)


def _parts(question: FoldQuestion) -> list[_Part]:
    """Disjoint sets that cover the points. A term that cannot or should not be split gets a coordinate of its own."""
    variables, condition, term = question.variables, question.condition, question.term
    if isinstance(atom := next(iter(terms.atoms_in([term])), None), piecewise.Choice) and _is_one_choice(atom, term):
        ways = zip(atom.regions(), atom.options, strict=True)
        halves = [(conjunction([condition, region]), terms.substituted(term, atom, option)) for region, option in ways]
        return [part for own, plain in halves for part in _parts(FoldQuestion(question.kind, variables, own, plain))]
    is_plain = terms.is_polynomial(term) if question.kind == "sum of a term" else terms.is_linear(term)
    if not is_plain or _is_better_computed(question):
        name, definition, term = named(term)
        variables, condition = [*variables, name], conjunction([condition, definition])
    parts = []
    for region, (plain,) in cases([term]):
        coordinates, required = list(variables), [condition, region]
        for atom in terms.atoms_in([plain]):
            if isinstance(atom, piecewise.Floor):
                coordinates.append(Variable())
                value = terms.of_atom(coordinates[-1])
                rest = terms.minus(atom.numerator, terms.scaled(atom.divisor, value))
                required += [constraint(side, ">=") for side in (rest, terms.minus(atom.divisor - 1, rest))]
                plain = terms.substituted(plain, atom, value)
        parts.append(_Part(lowered(conjunction(required), coordinates), coordinates, plain))
    return parts


def _is_one_choice(atom: piecewise.Choice, term: Term) -> bool:
    """Whether the only choice in a term has a condition that is not linear. Each of its two sets is then a part."""
    return not atom.condition.is_linear and piecewise.number_of_cases(term) == 2


def _is_better_computed(question: FoldQuestion) -> bool:
    """Whether a term has many cases on a short box, or any at all beside a condition that needs a circuit."""
    if (number := piecewise.number_of_cases(question.term)) == 1:
        return False
    condition = question.condition
    if any(isinstance(part, Member) and facts_of(part.node).has_condition for part in conjuncts(condition)):
        condition = with_members_opened(condition)
    if not getattr(condition, "is_linear", True):
        return True
    if number <= MANY_CASES:
        return False
    box = plain_bounds(condition)
    return all(variable in box for variable in question.variables) and is_short(box)


def _sum(part: _Part) -> Fraction:
    monomials = terms.coefficients_of(part.term).items()
    polynomial = sorted([(tuple(map(atoms.count, part.coordinates)), Fraction(c)) for atoms, c in monomials])
    if polynomial and not isinstance(part.term, terms.Polynomial) and (size := ask("count", part.node)) is not None:
        return Fraction(size * part.term)
    total: Fraction = ask("sum", part.node, payload=tuple(polynomial)) if polynomial else Fraction(0)
    return total


def _least(part: _Part) -> Number | float | None:
    if ask("is_empty", part.node):
        return None
    least: int | None = ask("minimum", part.node, payload=Columns(part.coordinates).row(part.term))
    return -math.inf if least is None else simplest(Fraction(least, terms.denominator(part.term)))


def _place(part: _Part, least: Term) -> Vector | None:
    """The least point at which the term has its least value."""
    if not facts_of(part.node).has_condition and diagrams_lead(part.node) and (box := finite_box(part.node)):
        form = Columns(part.coordinates).row(part.term)
        if (place := _by_ranks(part.node, form, box)) is not None:
            return place
    form = Columns(part.coordinates).row(terms.minus(part.term, least))
    rows = (negated(form),)  # on a curve an inequality is easier than an equation, and here it says the same
    shape = Polyhedron(len(part.coordinates), *((), rows) if facts_of(part.node).is_linear else (rows,))
    level = leaves.polyhedron(shape)
    found: Vector | None = ask("least_point", build.intersection([part.node, level]))
    return found


def _by_ranks(node: Node, form: Vector, box: list[tuple[int, int]]) -> Vector | None:
    """Appends the next coordinates to the objective as its lowest digits, as many as fit a machine word.

    A diagram carries an objective at no cost, where an equation on it would multiply the states.
    """
    room = _WORD // (
        1 + abs(form[0]) + sum(abs(a) * max(-low, high) for a, (low, high) in zip(form[1:], box, strict=True))
    )
    if any(2 * max(-low, high) + 1 > room for low, high in box):
        return None
    place: list[int] = []
    while (start := len(place)) < len(box):
        end = start + 1
        while end < len(box) and volume(box[start : end + 1]) <= room:
            end += 1
        weights = [volume(box[axis + 1 : end]) for axis in range(start, end)]
        digits = (-dot(weights, [low for low, _ in box[start:end]]), *[0] * start, *weights, *[0] * (len(box) - end))
        fixed = tuple((-entry, *unit(len(box), axis)) for axis, entry in enumerate(place))
        rest = build.intersection([node, leaves.polyhedron(Polyhedron(len(box), equations=fixed))])
        rank = ask("minimum", rest, payload=plus(scaled(size := volume(box[start:end]), form), digits)) % size
        place += [
            low + rank // weight % (high - low + 1) for weight, (low, high) in zip(weights, box[start:end], strict=True)
        ]
    return tuple(place)
