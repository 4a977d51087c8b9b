"""The rational function of a cell whose points carry a polynomial weight."""

from __future__ import annotations

from functools import cache
from itertools import product
from math import prod

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from ..cells.cell import Cell
from ..control import checkpoint
from ..linear import Matrix, Vector, apply, dot, identity_map
from .one_cell import cell_terms
from .rational.specialisation import specialised
from .rational.sums import RationalSum, check_size


def weighted_terms(cell: Cell, forms: Matrix, weight: fmpq_mpoly) -> RationalSum:
    """Σ weight(forms(p)) · x^mapping(p) over the points of a full-dimensional cell with finite fibres.

    On a unimodular cone the weight is a polynomial in the multiples k of the generators, and Σ k^n y^k is a
    combination of powers of 1 / (1 - y).
    """
    fractions = []
    for denominator, numerator in cell_terms(cell._replace(mapping=identity_map(cell.variables))).items():
        steps = [step for step, _ in denominator]  # independent, so that none is repeated
        ring = fmpq_mpoly_ctx.get(("k", len(steps)), "lex")
        along = [
            sum((dot(form[1:], step) * k for step, k in zip(steps, ring.gens(), strict=True)), ring.constant(0))
            for form in forms
        ]
        for apex, sign in numerator.items():
            on_cone = weight.compose(*[a + value for a, value in zip(along, apply(forms, apex), strict=True)], ctx=ring)
            for powers, factor in _by_poles(on_cone).items():
                fractions.append((tuple(zip(steps, powers, strict=True)), {apex: sign * factor}))
        check_size(len(fractions))
    return specialised(fractions, cell.mapping)


def _by_poles(polynomial: fmpq_mpoly) -> dict[Vector, fmpq]:
    """The c_r with Σ polynomial(k) y^k = Σ c_r / Π(1 - y_i)^r_i."""
    found: dict[Vector, fmpq] = {}
    for exponent, coefficient in polynomial.terms():
        checkpoint()
        for choice in product(*[enumerate(_power_sum(int(n)), 1) for n in exponent]):
            powers = tuple([power for power, _ in choice])
            found[powers] = found.get(powers, 0) + coefficient * prod([factor for _, factor in choice])
    return {powers: factor for powers, factor in found.items() if factor}


@cache
def _power_sum(exponent: int) -> Vector:
    """The c_1, c_2, ... with Σ k^exponent y^k = Σ c_r / (1 - y)^r. A factor k takes u^r to r·(u^(r+1) - u^r)."""
    factors = [1]
    for _ in range(exponent):
        pairs = enumerate(zip([0, *factors], [*factors, 0], strict=True))
        factors = [r * lower - (r + 1) * same for r, (lower, same) in pairs]
    return tuple(factors)
