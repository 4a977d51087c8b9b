"""Sums, products and powers of series that are expanded on a common side."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from flint import fmpq

from ..cells.cell import Cell
from ..cells.geometry import cell_rays
from ..errors import InputError
from ..linear import Vector, plus, scaled
from .multisets import side_by_side
from .poles import common_side
from .rational import sums
from .rational.directions import positive_form
from .rational.sums import ONE, check_bits, combination
from .series import Product, Series, aligned, constant, from_product, in_dimension

_MOST_COPIES = 64  # of a cell; beyond that its cones are found once, and multiplied as terms
_MOST_VARIABLES = 6  # of a product of cells: its vertices multiply, where terms with equal denominators would merge


def total(summands: Sequence[Series]) -> Series:
    """The sum."""
    dimension = next((series.dimension for series in summands if series.dimension), 0)
    summands = [in_dimension(series, dimension) for series in summands]
    side = common_side(summands)
    if side is None:
        raise InputError(
            "these series are expanded on opposite sides, so their sum would run to infinity both ways along a line",
            "keep the two apart, or cut one of them to a finite range",
        )
    return linear_combination(dimension, side, [(ONE, series) for series in summands])


def linear_combination(dimension: int, side: frozenset[Vector], parts: Sequence[tuple[fmpq, Series]]) -> Series:
    """Σ factor · function, expanded on a given side."""
    cells = _merged((factor * weight, cell) for factor, series in parts for cell, weight in series.cells.items())
    fractions = combination((factor, series.fractions) for factor, series in parts)
    return Series(dimension, side, fractions, cells, all(factor >= 0 and f.nonnegative for factor, f in parts))


def product(left: Series, right: Series) -> Series:
    """The product."""
    left, right = aligned(left, right)
    side = common_side([left, right])
    if side is None:
        raise InputError(
            "these series are expanded on opposite sides, so their product has no side of expansion: "
            "a coefficient may be an infinite sum"
        )
    nonnegative = left.nonnegative and right.nonnegative
    if isinstance(first := left.written, Product) and isinstance(second := right.written, Product):
        powers = Counter(first.powers)
        powers.update(second.powers)
        exponent = plus(first.exponent, second.exponent)
        written = Product(first.coefficient * second.coefficient, exponent, {b: r for b, r in powers.items() if r})
        return Series(left.dimension, side, written, nonnegative=nonnegative)
    cells = _product_of_cells(left, right)
    if cells is None:
        return Series(left.dimension, side, sums.product(left.terms, right.terms), nonnegative=nonnegative)
    return Series(left.dimension, side, sums.product(left.fractions, right.fractions), cells, nonnegative)


def power(series: Series, exponent: int) -> Series:
    """The product of so many copies."""
    if exponent < 0:
        raise InputError("only a product of numbers, monomials and factors 1 - monomial has negative powers")
    if exponent == 0:
        return in_dimension(constant(1), series.dimension)
    if isinstance(base := series.written, Product):
        check_bits((base.coefficient.height_bits() - 1) * exponent)
        coefficient = base.coefficient ** (exponent if base.coefficient.height_bits() > 1 else 2 - exponent % 2)
        powers = {step: r * exponent for step, r in base.powers.items()}
        return replace(from_product(Product(coefficient, scaled(exponent, base.exponent), powers)), side=series.side)
    if exponent == 1:
        return series
    if sums.size(series.terms) > 1:
        sums.check_size(exponent * exponent // 1000)  # as many terms as the exponent, of as many bits
    if len(series.terms) > 1:  # squaring would pair many denominators that then merge
        result = series
        for _ in range(exponent - 1):
            result = product(result, series)
        return result
    check_bits(
        max((c.height_bits() - 1 for above in series.terms.values() for c in above.values()), default=0) * exponent
    )
    result = series
    for bit in bin(exponent)[3:]:
        result = product(result, result)
        result = product(result, series) if bit == "1" else result
    return result


def _product_of_cells(left: Series, right: Series) -> dict[Cell, fmpq] | None:
    """The part of a product that involves cells, as cells; None where terms serve better."""
    pairs = []
    for one, other in ((left, right), (right, left)):
        if one.cells and (any(other.fractions) or sums.size(other.fractions) + len(other.cells) > _MOST_COPIES):
            return None
        for cell, weight in one.cells.items():
            for shift, factor in other.fractions.get((), {}).items():
                mapping = tuple((row[0] + entry, *row[1:]) for row, entry in zip(cell.mapping, shift, strict=True))
                pairs.append((weight * factor, cell._replace(mapping=mapping)))
    if left.cells and right.cells:
        rays = set[Vector]().union(*map(cell_rays, [*left.cells, *right.cells]))
        variables = sum(max(cell.variables for cell in series.cells) for series in (left, right))
        if variables > _MOST_VARIABLES or positive_form(left.dimension, rays) is None:
            return None
        for cell, weight in left.cells.items():
            for partner, factor in right.cells.items():
                first, second = side_by_side(cell, partner)
                pairs.append((weight * factor, first._replace(mapping=tuple(map(plus, first.mapping, second.mapping)))))
    return _merged(pairs)


def _merged(cells: Iterable[tuple[fmpq, Cell]]) -> dict[Cell, fmpq]:
    weights: dict[Cell, fmpq] = {}
    for weight, cell in cells:
        weights[cell] = weights.get(cell, 0) + weight
    return {cell: weight for cell, weight in weights.items() if weight}
