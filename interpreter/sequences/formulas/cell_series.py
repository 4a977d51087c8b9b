"""The rational function of a polyhedron whose points carry a polynomial, powers and coefficients of series.

The exponent g of the coefficients is taken for a parameter. The points with a given g form a polyhedron, whose cones
have apexes that are affine in g on each residue class. So each cone gives a part of the series under a monomial
substitution, times geometric series. This covers partial sums and convolutions alike.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial, reduce
from itertools import product
from math import gcd

from flint import fmpq, fmpq_mpoly

from ...control import checkpoint
from ...formulas.cones import possible_vertices
from ...kernel.cones.moving_cones import MovingVertex
from ...kernel.cones.signed_cones import scaled_inverse
from ...linear import Matrix, Vector, dot, from_flint, integer_kernel, negated, plus, scaled, to_flint, transposed
from ...series.rational.sums import check_size
from ..series import far, parts
from ..series.fractions import Rational, from_dictionaries, geometric, total

Placed = tuple[Rational, Matrix]
"""A series, and the affine forms that give the exponent of its coefficient."""


def coefficient_series(variables: int, rows: Matrix, placed: Sequence[Placed]) -> Rational:
    """Σ (the product of the coefficients) · x^v over the v at which all rows are >= 0, which hold no line."""
    number, merged = _merged(placed)
    forms = [form for _, own in merged for form in own]
    series, before = from_dictionaries(len(forms), {(0,) * len(forms): number}), 0
    for factor, own in merged:
        padding = (0,) * before, (0,) * (len(forms) - before - len(own))
        series *= factor.mapped(len(forms), partial(_padded, *padding), is_injective=True)
        before += len(own)
    return _pulled_back(variables, rows, series, tuple(forms))


def _padded(before: Vector, after: Vector, exponent: Vector) -> Vector:
    return (*before, *exponent, *after)


def _merged(placed: Sequence[Placed]) -> tuple[fmpq, list[Placed]]:
    """The same product, with the coefficients that move along one linear form as that of one series."""
    number, others, along = fmpq(1), [], dict[Vector, list[Rational]]()
    for series, forms in placed:
        if not (moving := [form[1:] for form in forms if any(form[1:])]):
            number *= far.coefficient(series, tuple([form[0] for form in forms]))
            continue
        direction = tuple([entry // gcd(*moving[0]) for entry in moving[0]])
        steps = [dot(form[1:], direction) // dot(direction, direction) for form in forms]
        if any(form[1:] != scaled(step, direction) for form, step in zip(forms, steps, strict=True)):
            others.append((series, forms))
        elif len(forms) == 1:
            along.setdefault(direction, []).append(parts.subsequence(series, steps[0], forms[0][0]))
        else:
            line = tuple([(form[0], step) for form, step in zip(forms, steps, strict=True)])
            along.setdefault(direction, []).append(_pulled_back(1, (), series, line))
    return number, [*others, *[(reduce(parts.termwise, each), ((0, *way),)) for way, each in along.items()]]


def _pulled_back(variables: int, rows: Matrix, series: Rational, forms: Matrix) -> Rational:
    """The same for one series. In a unimodular basis v = (u, w), of which u determines the exponent, and w is free."""
    series = series.scaled(1, negated([form[0] for form in forms]))
    echelon, basis = map(from_flint, to_flint([form[1:] for form in forms], variables).transpose().hnf(True))
    images = [row for row in echelon if any(row)]
    rank, pivots = len(images), [next(k for k, entry in enumerate(row) if entry) for row in images]
    for equation in integer_kernel(images, len(forms)):
        series = parts.level(series, (0, *equation))
    square = to_flint([[row[k] for k in pivots] for row in images], rank)
    scale = int(square.det())
    inverse = from_flint(scaled_inverse(square, scale)) if rank else ()
    readers = [  # scale · u, as linear forms of the exponent
        tuple([column[pivots.index(k)] if k in pivots else 0 for k in range(len(forms))])
        for column in transposed(inverse, rank)
    ]
    moved = [(row[0], *[dot(row[1:], vector) for vector in basis]) for row in rows]
    axes, found = transposed(basis, variables), []
    for guard, index, cones in _vertices(rank, variables - rank, moved):
        inside = series
        for row in guard:
            inside = parts.cut(inside, (scale * row[0], *[dot(row[1:], c) for c in transposed(readers, len(forms))]))
        for start, part in _by_residues(inside, readers, images, scale, index):
            for sign, steps, bounds in cones:
                checkpoint()

                def point(
                    u: Vector, lead: int, steps: Matrix = steps, bounds: Matrix = bounds, q: int = index
                ) -> Vector:
                    heights = [dot(bound, (lead, *u)) // q for bound in bounds]
                    w = [dot(heights, column) for column in transposed(steps, variables - rank)]
                    return tuple([dot(axis, (*u, *w)) for axis in axes])

                term = part.mapped(
                    variables, lambda g: point(tuple([dot(r, g) // scale for r in readers]), 0), point(start, 1), True
                )
                for step in steps:
                    term *= geometric(tuple([dot(axis[rank:], step) for axis in axes]))
                found.append(term.scaled(sign))
    return total(variables, found)


def _vertices(parameters: int, size: int, rows: Sequence[Vector]) -> list[MovingVertex]:
    return possible_vertices(parameters, size, tuple(rows)) if size else [(tuple(rows), 1, [(1, (), ())])]


def _by_residues(
    series: Rational, readers: list[Vector], images: list[Vector], scale: int, modulus: int
) -> Iterator[tuple[Vector, Rational]]:
    """For each residue class of u, its least point and its part of the series, moved so that this point is at 0."""
    check_size(1000 * modulus ** len(readers))
    for start in product(range(modulus), repeat=len(readers)):
        offset = reduce(plus, map(scaled, start, images), (0,) * series.dimension)
        part = series.scaled(1, negated(offset))
        for reader in readers:
            part = parts.congruent(part, (0, *reader), scale * modulus)
        if part:
            yield start, part


def weighted(series: Rational, forms: Matrix, polynomial: fmpq_mpoly) -> Rational:
    """The series with each coefficient times a polynomial of some affine forms of its exponent."""
    known = {(0,) * len(forms): series}

    def monomial(exponent: Vector) -> Rational:
        for axis, form in enumerate(forms):
            for power in range(1, exponent[axis] + 1):
                key = (*exponent[:axis], power, *(0,) * (len(forms) - axis - 1))
                if key not in known:
                    known[key] = known[(*key[:axis], power - 1, *key[axis + 1 :])].weighted(form)
        return known[exponent]

    return total(series.dimension, [monomial(tuple(map(int, p))).scaled(c) for p, c in polynomial.terms()])
