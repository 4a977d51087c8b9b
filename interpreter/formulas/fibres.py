"""From a term with summed variables to explicit terms in the parameters alone.

Variables that equations or floors determine are substituted, and the rest falls into independent blocks, whose sums
are multiplied. So floors arise only where the polytope has them, and not from the way it was written.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from math import gcd
from typing import NamedTuple

from ..components import components
from ..linear import Matrix, Vector, dot, negated, primitive, solve_equations, transposed, unit
from ..polyhedra.counting import count_points
from ..polyhedra.linear_programming import irredundant
from .cones import ONE, Row, Weight, polytope_terms
from .steps.forms import (
    Floor,
    Form,
    combination,
    constant,
    coordinates,
    floor_of,
    floors_in,
    of_floor,
    remainder,
    substituted,
)
from .steps.regions import Lifting, Region, tidied
from .steps.terms import Term, Terms, guarded, indicator, linear, ring

_MANY_FLOORS = 4  # with fewer, the cones of the whole term are few
_MANY_BLOCKS = 4  # a weight that joins so many independent blocks is multiplied out, since their vertices multiply


class Fibred(NamedTuple):
    """The sum of a term over its last `summed` variables, which its guard bounds for all values of the others."""

    summed: int
    term: Term

    def substituted(self, images: Sequence[Form], dimension: int, before: int = 0, after: int = 0) -> Fibred:
        """With forms in `dimension` + `before` variables for the parameters. Further summed variables are unused."""
        total = dimension + before + self.summed + after
        axes = coordinates(total)
        widened = [substituted(image, axes[: dimension + before], total) for image in images]
        own = axes[dimension + before :][: self.summed]
        return Fibred(total - dimension, self.term.substituted([*widened, *own], total))

    def times(self, other: Fibred, dimension: int) -> Fibred:
        """The product of two functions of `dimension` parameters."""
        first = self.substituted(coordinates(dimension), dimension, after=other.summed)
        second = other.substituted(coordinates(dimension + self.summed)[:dimension], dimension, before=self.summed)
        return Fibred(first.summed, first.term.times(second.term))


def floor_by_floor(fibred: Fibred) -> list[Fibred]:
    """One term for each floor, if a term is linear in many, as a periodic list is. In a sum each is a dimension."""
    guard, forms, polynomial = fibred.term
    if len(floors := dict.fromkeys([floor for form in forms for floor, _ in form.floors])) < _MANY_FLOORS:
        return [fibred]
    places = [place for place, form in enumerate(forms) if form.floors]
    if any(sum([exponents[place] for place in places]) > 1 for exponents in polynomial.monoms()):
        return [fibred]
    plain, slopes = tuple([Form(form.row) for form in forms]), [polynomial.derivative(place) for place in places]
    terms = [Term(guard, plain, polynomial)]
    for floor in floors:
        factor = sum(
            [slope * dict(forms[place].floors).get(floor, 0) for place, slope in zip(places, slopes, strict=True)],
            0 * polynomial,
        )
        terms.append(Term(guard, plain, factor).lean().times(Term((), (of_floor(floor),), ring(1).gen(0))))
    return [Fibred(fibred.summed, term) for term in terms if term.polynomial]


class FibreSum(NamedTuple):
    """The sum of a weight over the z in Z^size at which all rows are >= 0."""

    size: int
    rows: list[Row]
    weight: Weight


def explicit(dimension: int, context: Region, fibred: Fibred) -> Iterator[Term]:
    """Terms in `dimension` parameters that are equal to a fibred term within a context."""
    if not fibred.summed:
        yield fibred.term
        return
    problem = reduced(dimension, context, fibred._replace(term=fibred.term.lean()))
    if problem is not None:
        guard = [row.side for row in problem.rows if not any(row.normal)]
        context = (*context, *guard)
        groups = _groups(problem)
        if (
            sum(any(row.normal[axis] for row in problem.weight.rows for axis in group) for group in groups)
            >= _MANY_BLOCKS
        ):
            yield from guarded(_by_monomials(dimension, context, problem, groups), tuple(guard))
            return
        product, *factors = [_block_terms(dimension, context, block) for block in _blocks(problem)]
        for factor in factors:
            product = Terms(dimension, context, product).times(Terms(dimension, context, factor))
        yield from guarded(product, tuple(guard))


def reduced(dimension: int, context: Region, fibred: Fibred) -> FibreSum | None:
    """The same sum with few variables and rows, and a row of its weight for each form; None if it is plainly empty."""
    smaller = _with_one_variable_less(problem := _as_sum(dimension, fibred))
    while True:
        while smaller is not None:
            problem, smaller = smaller, _with_one_variable_less(smaller)
        needed = _irredundant(dimension, context, problem)
        if needed is None or (smaller := _with_one_variable_less(needed)) is None:
            return needed


def _as_sum(dimension: int, fibred: Fibred) -> FibreSum:
    """Makes a variable of each floor of a summed variable."""
    guard, forms, polynomial = fibred.term
    inner = [floor for floor in floors_in((*guard, *forms)) if floor.numerator.uses(dimension)]
    images = (*coordinates(dimension), *[Form((0,) * (dimension + 1))] * fibred.summed)

    def as_row(form: Form) -> Row:
        factors: dict[Floor, int] = dict(form.floors)
        normal = (*form.row[dimension + 1 :], *[factors.pop(floor, 0) for floor in inner])
        if not factors:
            return Row(Form(form.row[: dimension + 1]), normal)
        return Row(substituted(Form(form.row, tuple(factors.items())), images, dimension), normal)

    rests = [
        side for floor in inner for side in (remainder(floor), remainder(floor).violation().shifted(floor.divisor))
    ]
    weight = Weight(tuple(map(as_row, forms)), polynomial)
    return FibreSum(fibred.summed + len(inner), list(map(as_row, (*guard, *rests))), weight)


def lifted(dimension: int, context: Region, size: int, rows: list[Row]) -> tuple[Lifting, Matrix, Matrix]:
    """What holds of the parameters and the rows, as inequalities in the parameters, their floors and z."""
    lifting = Lifting(dimension, (*context, *[row.side for row in rows]))
    given = tuple([row + (0,) * size for row in lifting.rows(context)])
    return lifting, given, tuple([lifting.row(side) + normal for side, normal in rows])


def _irredundant(dimension: int, context: Region, problem: FibreSum) -> FibreSum | None:
    """The sum without needless rows, and with each equation as two rows. None if it is plainly empty."""
    guard = tidied([side for side, normal in problem.rows if not any(normal)])
    if guard is None:
        return None
    rows = [Row(side, (0,) * problem.size) for side in guard] + [row for row in problem.rows if any(row.normal)]
    lifting, given, own = lifted(dimension, context, problem.size, rows)
    system = irredundant(lifting.variables + problem.size, given + own)
    if system is None:
        return None
    width = lifting.variables + 1
    needed = [row for row in (*system[0], *system[1], *map(negated, system[1])) if row not in given]
    return problem._replace(rows=[Row(lifting.form(row[:width]), row[width:]) for row in needed])


def _with_one_variable_less(problem: FibreSum) -> FibreSum | None:
    """The same sum after one step, if two opposite rows are so close that they determine a variable."""
    by_normal: dict[Vector, list[Row]] = {}
    for row in problem.rows:
        if any(row.normal):
            by_normal.setdefault(row.normal, []).append(row)
    strips = [
        (min(filter(None, map(abs, low.normal))), width.row[0], low, high)
        for normal, rows in by_normal.items()
        for low in rows
        for high in by_normal.get(negated(normal), ())
        if (width := combination(low.side, [(1, high.side)])).is_constant
    ]
    for _, gap, low, high in sorted(strips):
        if gap < (divisor := gcd(*high.normal)):
            return _on_hyperplane(problem, primitive(high.normal), floor_of(high.side, divisor).times(-1))
        others = [row for row in problem.rows if row not in (low, high)]
        for axis, entry in enumerate(low.normal):
            if abs(entry) == gap + 1 and not any(row.normal[axis] for row in (*others, *problem.weight.rows)):
                return _restricted(problem._replace(rows=others), [k for k in range(problem.size) if k != axis])
    return None


def _on_hyperplane(problem: FibreSum, normal: Vector, level: Form) -> FibreSum:
    """The sum over the z with normal · z == level, for a primitive normal."""
    solutions = solve_equations([(-1, *normal)], problem.size)
    assert solutions is not None
    step, *basis = transposed(solutions[1], problem.size)

    def moved(row: Row) -> Row:
        side = combination(row.side, [(dot(row.normal, step), level)])
        return Row(side, tuple([dot(row.normal, vector) for vector in basis]))

    weight = problem.weight._replace(rows=tuple(map(moved, problem.weight.rows)))
    return FibreSum(problem.size - 1, list(map(moved, problem.rows)), weight)


def _restricted(problem: FibreSum, axes: list[int]) -> FibreSum:
    """A sum whose rows use only some variables, in those alone."""

    def narrowed(row: Row) -> Row:
        return Row(row.side, tuple([row.normal[axis] for axis in axes]))

    weight = problem.weight._replace(rows=tuple(map(narrowed, problem.weight.rows)))
    return FibreSum(len(axes), list(map(narrowed, problem.rows)), weight)


def _groups(problem: FibreSum) -> list[list[int]]:
    """The variables, in groups that no row joins."""
    supports = [[axis for axis, entry in enumerate(row.normal) if entry] for row in problem.rows if any(row.normal)]
    return [sorted({axis for position in group for axis in supports[position]}) for group in components(supports)]


def _by_monomials(dimension: int, context: Region, problem: FibreSum, groups: list[list[int]]) -> Terms:
    """The sum of a weight that joins many independent groups. That of one monomial is a product over the groups."""
    size, rows, (forms, polynomial) = problem
    sides = tuple(dict.fromkeys([row.side for row in forms if not row.side.is_constant]))
    images = [
        linear((side.row[0] * side.is_constant, *[int(side == other) for other in sides], *normal))
        for side, normal in forms
    ]

    @cache
    def moment(index: int, exponent: Vector) -> Terms:
        group = groups[index]
        axes = tuple([Row(constant(dimension, 0), unit(size, axis)) for axis in group])
        weight = Weight(axes, ring(len(group)).from_dict({exponent: 1})) if any(exponent) else ONE
        own = [row for row in rows if any(row.normal[axis] for axis in group)]
        return Terms(
            dimension, context, _block_terms(dimension, context, _restricted(FibreSum(size, own, weight), group))
        )

    # What is left of each monomial, with the sum of all that it has been multiplied by so far.
    left: dict[Vector, Terms] = {}
    for exponent, factor in polynomial.compose(*images, ctx=ring(len(sides) + size)).terms():
        powers = tuple(map(int, exponent))
        part = Term((), sides, ring(len(sides)).from_dict({powers[: len(sides)]: factor}))
        left.setdefault(powers[len(sides) :], Terms(dimension, context)).extend([part])
    for index, group in enumerate(groups):
        before, left = left, {}
        for powers, terms in before.items():
            rest = tuple([0 if axis in group else n for axis, n in enumerate(powers)])
            product = terms.times(moment(index, tuple([powers[axis] for axis in group])))
            left.setdefault(rest, Terms(dimension, context)).extend(product)
    return left.get((0,) * size, Terms(dimension, context))


def _blocks(problem: FibreSum) -> Iterator[FibreSum]:
    """Sums in disjoint sets of variables whose product is the whole, without its rows in the parameters alone."""
    supports = [{axis for axis, entry in enumerate(row.normal) if entry} for row in problem.rows]
    weighted = {axis for row in problem.weight.rows for axis, entry in enumerate(row.normal) if entry}
    joining = list(filter(None, [weighted, *supports]))
    groups = [{axis for position in group for axis in joining[position]} for group in components(joining)]
    if not groups or (problem.weight.rows and not weighted):
        groups.append(set())
    carrier = next((group for group in groups if group & weighted), groups[-1])
    for group in groups:
        rows = [row for row, support in zip(problem.rows, supports, strict=True) if support & group]
        yield _restricted(FibreSum(problem.size, rows, problem.weight if group is carrier else ONE), sorted(group))


def _block_terms(dimension: int, context: Region, block: FibreSum) -> Iterable[Term]:
    size, rows, weight = block
    if not size:
        return [Term((), tuple([row.side for row in weight.rows]), weight.polynomial)]
    if not weight.rows and all(row.side.is_constant for row in rows):
        return [indicator((), weight.polynomial() * count_points(size, [(side.row[0], *z) for side, z in rows]))]
    lifting, given, own = lifted(dimension, context, size, rows)
    return polytope_terms(lifting, size, given + own, weight)
