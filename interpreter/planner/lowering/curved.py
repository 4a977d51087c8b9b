"""What the engine for curves tells all methods about a condition: bounds, and the solutions of its equations."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from ...curves.bounds import box_around, within
from ...curves.conditions import Atom, Power, Sign, UnboundedError, are_signs, atoms, polyhedron_rows
from ...curves.equations import Part
from ...curves.pieces import Pieces, pieces_of
from ...curves.polynomials import affine_row, degree, denominator
from ...curves.polynomials import terms as rows_of
from ...curves.sectors import solved_on_a_line
from ...dag import build, leaves
from ...dag.logic import terms
from ...dag.logic.anatomy import expressions_in, member
from ...dag.logic.conditions import Condition, OpenCondition, Unsplit, conjunction, conjuncts, free_variables
from ...dag.logic.piecewise import Choice, sign_condition
from ...dag.logic.substitution import substituted
from ...dag.logic.terms import Monomial, Variable
from ...dag.node import Node
from ...limits import MAX_UNROLLED
from ...polyhedra.polyhedron import Polyhedron
from ...rationals import Number, simplest
from .regions import Translation

_MOST_VARIABLES = 64
_MOST_CHOICES = 8  # each doubles the regions that the engine looks at
_MOST_PARTS = 1000  # lines and runs that are written out


def curved_bounds(condition: Condition, known: dict[Variable, tuple[int, int]]) -> dict[Variable, tuple[int, int]]:
    """The bounds that follow from a condition and from some that are known."""
    own = terms.in_order({*free_variables(condition), *known})
    if len(own) > _MOST_VARIABLES or _has_many_cases(condition):
        for part in _short_consequences(condition):
            known = known | curved_bounds(part, {v: side for v, side in known.items() if v in part.variables})
        return known
    region = Translation(own, condition).region
    sides = [known.get(variable, (None, None)) for variable in own] + [(None, None)] * (region.dimension - len(own))
    if (box := box_around(region.where(within(sides)))) is None:
        return dict.fromkeys(own, (0, -1))
    return {v: (low, high) for v, (low, high) in zip(own, box, strict=False) if low is not None and high is not None}


def _has_many_cases(condition: Condition) -> bool:
    curved = [part for part in conjuncts(condition) if not part.is_linear]
    return sum(isinstance(part, Choice) for part in expressions_in(*curved)) > _MOST_CHOICES


def _short_consequences(condition: Condition) -> Iterator[OpenCondition]:
    """Conditions in few variables that follow. What bounds a sum of squares bounds the part of each variable."""
    for part in conjuncts(condition):
        if part.is_linear or _has_many_cases(part):
            continue
        if len(part.variables) <= _MOST_VARIABLES:
            yield part
        elif isinstance(part, Unsplit):
            for term in (part.term, terms.scaled(-1, part.term))[: 1 + (part.relation == "==")]:
                yield from _for_each_variable(terms.coefficients_of(term))


def _for_each_variable(coefficients: Mapping[Monomial, Number]) -> Iterator[OpenCondition]:
    """What `polynomial >= 0` leaves for each variable, if it is a sum of c - a·x^2 + b·x over them with a > 0."""
    squares = {monomial[0]: -factor for monomial, factor in coefficients.items() if len(monomial) == 2}
    is_separate = all(len(set(m)) <= 1 and len(m) <= 2 and squares.keys() >= set(m) for m in coefficients)
    if not is_separate or not all(isinstance(x, Variable) and a > 0 for x, a in squares.items()):
        return
    peaks = {x: Fraction(coefficients.get((x,), 0)) ** 2 / (4 * a) for x, a in squares.items()}
    room = coefficients.get((), 0) + sum(peaks.values())
    for x, a in squares.items():
        own = {(x, x): -a, (x,): coefficients.get((x,), 0), (): simplest(room - peaks[x])}
        yield from conjuncts(sign_condition(terms.from_coefficients(own), ">="))


def solved(condition: Condition) -> Condition | None:
    """The condition with its equations, or its polynomials in one variable, replaced by their solutions.

    None if those are neither few points nor a linear set.
    """
    own = terms.in_order(free_variables(condition))
    if len(own) > _MOST_VARIABLES or _has_many_cases(condition):
        return None
    translation = Translation(own, condition)
    if all(part.is_linear or part in translation.left_out for part in conjuncts(condition)):
        return None
    if len(own) > 1 and not any(map(_is_equation, atoms(translation.region.condition))):
        return None
    try:
        pieces, rest = pieces_of(translation.region), conjunction(translation.left_out)
        if len(pieces.parts) <= _MOST_PARTS and (node := _linear_set(pieces, len(own), rest is True)) is not None:
            return member(list(map(terms.of_atom, own)), node)
        if (number := pieces.count()) is None or number > MAX_UNROLLED:
            return None
    except UnboundedError:
        return None
    points = dict.fromkeys(point[: len(own)] for point in pieces.listed())
    truths = {point: substituted(rest, dict(zip(own, point, strict=True))) for point in points}
    if not all(isinstance(truth, bool) for truth in truths.values()):
        return None
    return member(list(map(terms.of_atom, own)), leaves.points(len(own), filter(truths.get, points)))


def _is_equation(atom: Atom) -> bool:
    return isinstance(atom, Power) or (isinstance(atom, Sign) and atom.relation == "==")


def _linear_set(pieces: Pieces, dimension: int, is_exact: bool) -> Node | None:
    """The first coordinates of some pieces, if each part is a polyhedron under an affine map."""
    nodes = [_linear_part(part, dimension) for part in pieces.parts]
    if not is_exact or None in nodes:
        return None
    return build.union([leaves.points(dimension, (point[:dimension] for point in pieces.points)), *filter(None, nodes)])


def _linear_part(part: Part, dimension: int) -> Node | None:
    region, size, images = part.region, part.region.dimension, (part.images or [])[:dimension]
    if any(degree(image) > 1 or denominator(image) > 1 for image in images):
        return None
    shapes: Sequence[Sequence[tuple[int, ...]]]
    if size == 1 and are_signs(region):
        runs = solved_on_a_line(region.condition)
        shapes = [
            [(-sign * end, sign) for end, sign in zip(run, (1, -1), strict=True) if end is not None] for run in runs
        ]
    elif (rows := polyhedron_rows(region)) is not None:
        shapes = [rows]
    else:
        return None
    source = build.union([leaves.empty(size), *(leaves.polyhedron(Polyhedron(size, tuple(each))) for each in shapes)])
    return build.image(source, tuple(affine_row(size, rows_of(image)) for image in images))
