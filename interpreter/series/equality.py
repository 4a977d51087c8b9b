"""Exact equality of series: the same rational function, expanded on the same side."""

from __future__ import annotations

from .arithmetic import linear_combination
from .poles import common_side
from .rational.sums import ONE
from .series import Product, Series, aligned
from .vanishing import is_zero


def are_equal(left: Series, right: Series) -> bool:
    """Whether all coefficients agree."""
    left, right = aligned(left, right)
    side = common_side([left, right])
    if side is None:
        return False
    if isinstance(left.written, Product) and isinstance(right.written, Product):
        return left.written.normal_form() == right.written.normal_form()
    return is_zero(linear_combination(left.dimension, side, [(ONE, left), (-ONE, right)]))
