"""The sum of a polynomial over a region, and so its count: the choice among the methods."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from math import prod

from flint import fmpq

from ..cells.cell import Cell
from ..components import components
from ..control import MILLISECOND, poll
from ..kernel.cells.normal_form import normalised
from ..linear import Matrix, Vector, identity_map
from ..polyhedra.counting import count_points
from ..polyhedra.integer_programming import has_point
from .bounds import box_around, finite_box, is_bounded, within
from .conditions import (
    Condition,
    Coprime,
    Region,
    Sign,
    UnboundedError,
    all_of,
    are_signs,
    axes_of,
    compared,
    conjuncts,
    holds,
    negation,
    polyhedron_rows,
    signs,
    without,
)
from .ellipsoids import count_of_ellipsoid
from .equations import Part, fixed
from .intervals import FiniteBox, finite, lines, volume
from .nests import Nest
from .parts import conjunctions, parts
from .plane import plane_total
from .polynomials import (
    Polynomial,
    by_powers,
    composed,
    constant,
    constant_term,
    degree,
    fixing,
    from_terms,
    replaced,
    summed,
    variables,
)
from .primitive import primitive_total
from .sectors import solved_on_a_line
from .symmetries import by_sizes_of_factors, folded
from .theta import by_series

# In benchmarks/suites/curves.py, a plane region costs about 2 ms before its first step, and a nest 1 ms.
_WORTH_A_PLANE = 2 * MILLISECOND
_WORTH_A_SPLIT = 20 * MILLISECOND
_WORTH_A_SERIES = MILLISECOND
_FEW_COLUMNS = 50_000
_FEW_POINTS = 300  # are tested one by one for coprimality


def total(region: Region, weight: Polynomial) -> fmpq | None:
    """The sum, or None if the region is proved to be infinite. If neither is proved, there is an UnboundedError."""
    return total_of(parts(region), weight)


def count(region: Region) -> int | None:
    """The same for the number of points."""
    number = total(region, constant(region.dimension, 1))
    return None if number is None else int(number)


def total_of(found: Iterable[Part | Vector], weight: Polynomial) -> fmpq | None:
    """The same for the parts of a region."""
    result = fmpq(0)
    for part in found:
        if not isinstance(part, Part):
            result += weight(*part)
            continue
        own = weight if part.images is None else composed(weight, part.images, part.region.dimension)
        if part.is_infinite or (value := _of_part(part.region, own)) is None:
            return None
        result += value
    return result


def _finite_total(region: Region, weight: Polynomial) -> fmpq:
    if (value := total(region, weight)) is None:
        raise UnboundedError
    return value


def _of_part(region: Region, weight: Polynomial) -> fmpq | None:
    if region.dimension == 1 and are_signs(region):
        runs = finite(solved_on_a_line(region.condition))
        return None if runs is None else sum((constant_term(summed(weight, 0, *run)) for run in runs), fmpq(0))
    if weight.is_constant() and (number := count_of_ellipsoid(region)) is not None:
        return constant_term(weight) * number
    if len(groups := independent_groups(region)) > 1:
        return _of_product(region, weight, groups)
    if (rows := polyhedron_rows(region)) is not None:
        return _of_polyhedron(region, rows, weight)
    if (box := finite_box(region)) is None:
        return fmpq(0)
    if not are_signs(region):
        return _with_coprimality(region, weight, box)
    if (sums := _without_quotient(region, weight)) is not None:
        around = [(min(low, 0), max(high, 0)) for low, high in box]
        return sum((_finite_total(_kept_finite(own, around), summand) for own, summand in sums), fmpq(0))
    is_conjunction = all(isinstance(part, Sign) and part.relation != "!=" for part in conjuncts(region.condition))
    if region.dimension == 2 and not (is_conjunction and lines(box) <= _FEW_COLUMNS):
        return plane_total(region.condition, weight, box[0])
    for sign in signs(region, "!="):
        wider = _kept_finite(without(region, sign), box)
        return _finite_total(wider, weight) - _finite_total(wider.where(negation(sign)), weight)
    return _by_loops(region, weight, box)


def _kept_finite(region: Region, box: FiniteBox) -> Region:
    """A region that has lost a condition, within the box that it had unless it has one of its own."""
    return region if is_bounded(region) else region.where(within(box))


def independent_groups(region: Region) -> list[tuple[list[int], Region]]:
    """The finest groups of variables that no condition links, each with its own region."""
    size, own = region.dimension, conjuncts(region.condition)
    groups = components([*([axis] for axis in range(size)), *map(axes_of, own)])
    if len(groups) == 1:
        return [(list(range(size)), region)]
    found = []
    for group in groups:
        alone = Region(size, all_of(own[k - size] for k in group if k >= size))
        found.append(
            ([k for k in group if k < size], fixed(alone, {k: 0 for k in range(size) if k not in group}).region)
        )
    return found


def _of_product(region: Region, weight: Polynomial, groups: list[tuple[list[int], Region]]) -> fmpq | None:
    counts, failure = [], None
    for _, own in groups:
        try:
            counts.append(count(own))
        except UnboundedError as error:
            failure = error
        if 0 in counts:
            return fmpq(0)
    if failure is not None:
        raise failure
    if None in counts:
        return None
    known = [{(0,) * len(axes): fmpq(number or 0)} for (axes, _), number in zip(groups, counts, strict=True)]
    result = fmpq(0)
    for powers, coefficient in weight.terms():
        for (axes, own), sums in zip(groups, known, strict=True):
            if (key := tuple(int(powers[axis]) for axis in axes)) not in sums:
                sums[key] = _finite_total(own, from_terms(len(axes), [(1, *key)]))
            coefficient *= sums[key]
        result += coefficient
    return result


def _of_polyhedron(region: Region, rows: Matrix, weight: Polynomial) -> fmpq | None:
    if (box := box_around(region)) is None:
        return fmpq(0)
    if (sides := finite(box)) is None:
        return None if has_point(region.dimension, rows) else fmpq(0)
    if weight.is_constant():
        return constant_term(weight) * count_points(region.dimension, rows)
    if lines(sides) <= _FEW_COLUMNS:
        return Nest.over(region, sides).total(weight)
    from ..series.moments import polynomial_sum  # a plain count loads no series

    if (cell := normalised(Cell(region.dimension, rows, identity_map(region.dimension)))) is None:
        return fmpq(0)
    summand = {tuple(map(int, powers)): Fraction(int(c.p), int(c.q)) for powers, c in weight.terms()}
    value = polynomial_sum(region.dimension, [(1, cell)], summand)
    return fmpq(value.numerator, value.denominator)


def _with_coprimality(region: Region, weight: Polynomial, box: FiniteBox) -> fmpq:
    if volume(box) <= _FEW_POINTS:
        return sum((weight(*p) for p in Nest.over(region, box).points() if holds(region.condition, p)), fmpq(0))
    if len(pieces := list(conjunctions(region))) != 1 or pieces[0] != region:
        return sum((_finite_total(piece, weight) for piece in pieces), fmpq(0))
    for part in conjuncts(region.condition):
        if (isinstance(part, Coprime) and not part.is_wanted) or (isinstance(part, Sign) and part.relation == "!="):
            wider = _kept_finite(without(region, part), box)
            return _finite_total(wider, weight) - _finite_total(wider.where(negation(part)), weight)
    is_long_curve = lines(box) > _FEW_COLUMNS and any(sign.degree > 1 for sign in signs(region))
    if is_long_curve and (halves := folded(region, weight, box)) is not None:
        return sum((_finite_total(*each) for each in halves), fmpq(0))
    wanted = [part for part in conjuncts(region.condition) if isinstance(part, Coprime)]
    atom = min(wanted, key=lambda part: min(map(degree, part.polynomials)))  # a number has few divisors
    return primitive_total(region, atom, weight, box, _finite_total)


def _without_quotient(region: Region, weight: Polynomial) -> list[tuple[Region, Polynomial]] | None:
    """A variable q = floor(a / b) that only the weight reads: w(q) is the sum of its differences from 0 to q.

    That leaves one curve instead of two, and a weight of lower degree. Each b is positive.
    """
    users: defaultdict[int, list[Condition]] = defaultdict(list)
    for part in conjuncts(region.condition):
        for axis in axes_of(part):
            users[axis].append(part)
    for axis, own in users.items():
        if len(own) != 2 or not all(isinstance(part, Sign) and part.relation == ">=" for part in own):
            continue
        pair = [part for part in own if isinstance(part, Sign)]
        for upper, lower in (pair, pair[::-1]):
            above, *slope = by_powers(upper.polynomial, axis)
            if len(slope) == 1 and upper.polynomial + lower.polynomial == -slope[0] - 1:
                q, rest = variables(region.dimension)[axis], without(region, *own).where(compared(-slope[0] - 1))
                step = weight - replaced(weight, axis, q - 1)
                sums = [(rest.where(upper, compared(q - 1)), step), (rest.where(negation(upper), compared(-q)), -step)]
                return [(rest.where(compared(q, "==")), weight), *(sums if step else [])]
    return None


def _by_loops(region: Region, weight: Polynomial, box: FiniteBox) -> fmpq:
    """Series, symmetries and slices, where they beat the plain loops."""
    size, nest = region.dimension, Nest.over(region, box)
    cost = nest.cost()
    offer = by_series(region, weight, box) if cost > _WORTH_A_SERIES else None
    halves = folded(region, weight, box) if cost > _WORTH_A_SPLIT else None
    if offer is not None and offer.cost < cost // (2**size if halves else 1):
        return offer.run()
    if halves is not None and (offer is None or size < 4):
        return sum((_finite_total(*each) for each in halves), fmpq(0))
    if offer is not None and offer.cost < cost:
        return offer.run()
    if cost > _WORTH_A_SPLIT * 10 and (orders := by_sizes_of_factors(region)):
        boxes = [(each, sides) for each in orders if (sides := finite_box(each)) is not None]
        if sum(Nest.over(*each).cost() + _WORTH_A_SPLIT for each in boxes) < cost // 2:
            return sum((_finite_total(each, weight) for each, _ in boxes), fmpq(0))
    if cost > _WORTH_A_SPLIT and (axis := _best_slices(region, nest, box, cost)) is not None:
        (low, high), result = box[axis], fmpq(0)
        if axis == nest.order[0]:
            low, high = nest.first_run()
        for value in range(low, high + 1):
            poll("slices", value - low, high - low + 1)
            images = fixing(size, {axis: value})
            result += _finite_total(region.through(images, size - 1), composed(weight, images, size - 1))
        return result
    return nest.total(weight)


def _best_slices(region: Region, nest: Nest, box: FiniteBox, cost: int) -> int | None:
    """A variable whose slices have a better method than loops: they are polyhedra, or in the end long plane regions."""
    curved = [row for sign in signs(region) for row in sign.shape if sum(row[1:]) > 1]
    prices = [
        (_WORTH_A_PLANE * (high - low + 1), axis)
        for axis, (low, high) in enumerate(box)
        if all(sum(row[1:]) - row[axis + 1] < 2 for row in curved)
    ]
    prices.append((_WORTH_A_PLANE * 2 * prod(nest.widths()[: region.dimension - 2]), nest.order[0]))
    price, axis = min(prices)
    return axis if price < cost and region.dimension > 2 else None
