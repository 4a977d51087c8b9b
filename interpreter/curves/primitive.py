"""Sums over the points at which some polynomials are coprime, by Moebius inversion.

The sum is Σ μ(d) times the sum over the points at which d divides them all. For linear forms those points are d times
a lattice, so the region shrinks by d. If its conditions are homogeneous but for constants c, it depends only on the
quotients of the c by powers of d. The d with equal quotients form a group, and Mertens's function sums their μ.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from math import lcm

from flint import fmpq, fmpq_mat, fmpz, fmpz_mat

from ..control import MICROSECOND, MILLISECOND, charge, poll, record
from ..errors import LimitError
from ..kernel.curves.mertens import mertens_sums, moebius_values
from ..limits import MAX_COMMON_DIVISOR, MAX_SIEVED
from ..linear import Matrix, dot, from_flint, solve_equations, transposed, unimodular_inverse, unit
from ..polyhedra.counting import count_all
from .bounds import box_around
from .conditions import Coprime, Region, Sign, all_of, atoms, between, compared, conjuncts, inequalities, without
from .factors import factored
from .intervals import FiniteBox, finite, values
from .nests import Nest
from .polynomials import (
    Polynomial,
    Substitution,
    affine_map,
    affine_row,
    composed,
    constant_term,
    degree,
    denominator,
    fixing,
    from_terms,
    primitive,
    terms,
    univariate,
    variables,
)

Total = Callable[[Region, Polynomial], fmpq]
Share = tuple[int, int]
"""A d that stands for its group, and the factor of its sum."""

_MOST_CLASSES = 64  # of d, where the forms take only the values of a sublattice
_TABLE = 1 << 23  # entries of the table of Mertens's function
_BATCH = 1024  # polytopes
_WORTH_A_PART = 3 * MILLISECOND


def primitive_total(region: Region, atom: Coprime, weight: Polynomial, box: FiniteBox, total: Total) -> fmpq:
    """The sum over a region in a box, of which `atom` is a conjunct that wants coprimality. `total` sums the rest."""
    record("Moebius inversion: some coordinates are coprime")
    size, rest, forms = region.dimension, without(region, atom), list(atom.polynomials)
    if is_linear := all(degree(form) <= 1 for form in forms):
        rows = [affine_row(size, terms(form)) for form in forms]
        echelon = [row for row in from_flint(fmpz_mat([(*row[1:], row[0]) for row in rows]).hnf()) if any(row)]
        forms = affine_map(size, [(row[-1], *row[:-1]) for row in echelon])
    if number := next((int(constant_term(form)) for form in forms if form.is_constant()), 0):
        shares = [(1, 1)]
        for prime in factored(number):
            shares += [(d * prime, -sign) for d, sign in shares if d * prime <= _largest(atom.polynomials, box, number)]
        return _one_by_one(rest, forms, weight, shares, total)
    largest = _largest(atom.polynomials, box, None)
    zero = rest.where(*(compared(form, "==") for form in forms))
    is_scalable = is_linear and all(isinstance(part, Sign) for part in conjuncts(rest.condition))
    if not is_scalable or (result := _by_scaling(rest, forms, weight, largest, total)) is None:
        result = _one_by_one(rest, forms, weight, list(_each(largest)), total)
    return result - _at_zero(zero, weight, largest, total)


def _largest(forms: Sequence[Polynomial], box: FiniteBox, number: int | None) -> int:
    """A bound on the common divisors at the points where not all forms vanish."""
    spans = [(low or 0, high or 0) for low, high in (values(terms(form), box) for form in forms)]
    sizes = [max(-low, high) for low, high in spans if low > 0 or high < 0]
    return min(sizes, default=abs(number) if number else max(max(-low, high) for low, high in spans))


def _at_zero(zero: Region, weight: Polynomial, largest: int, total: Total) -> fmpq:
    """Every d divides 0, so the points where all forms vanish have been taken Σ μ(d) times."""
    value = total(zero, weight)
    return value * _mertens([largest], 0, 1)[0][0] if value else value


def _each(largest: int) -> Iterator[Share]:
    if largest > MAX_SIEVED:
        raise LimitError(f"this needs each common divisor up to {largest}, and the limit is {MAX_SIEVED}")
    charge(50 * largest)
    return ((d, value - 1) for d, value in enumerate(moebius_values(largest)) if value != 1)


def _one_by_one(rest: Region, forms: list[Polynomial], weight: Polynomial, shares: list[Share], total: Total) -> fmpq:
    """Each quotient of a form by d is a further variable."""
    size = rest.dimension + len(forms)
    own, quotients = variables(size)[: rest.dimension], variables(size)[rest.dimension :]
    wider, weight, forms = rest.through(own, size), composed(weight, own, size), [composed(f, own, size) for f in forms]
    result = fmpq(0)
    for done, (d, factor) in enumerate(shares):
        poll("divisors", done, len(shares))
        multiples = (compared(form - d * quotient, "==") for form, quotient in zip(forms, quotients, strict=True))
        result += factor * total(wider.where(*multiples), weight)
    return result


def _by_scaling(rest: Region, forms: list[Polynomial], weight: Polynomial, largest: int, total: Total) -> fmpq | None:
    """Takes the independent linear forms as the first coordinates. Those points are a coset of a lattice."""
    size, count = rest.dimension, len(forms)
    rows = [affine_row(size, terms(form)) for form in forms]
    change = fmpz_mat([row[1:] for row in rows]).transpose().hnf(True)[1]
    rows += [(0, *row) for row in transposed(unimodular_inverse(from_flint(change)), size)[count:]]
    inverse = fmpq_mat(fmpz_mat([unit(size + 1, 0), *rows])).inv().tolist()[1:]
    if (modulus := lcm(*(int(entry.q) for row in inverse for entry in row))) > _MOST_CLASSES:
        return None
    back = affine_map(size, inverse)
    region, weight = rest.through(back, size), composed(weight, back, size)
    d, *inner = variables(size + 1)
    shrunk = region.through([d * y if axis < count else y for axis, y in enumerate(inner)], size + 1)
    if (box := box_around(shrunk.where(compared(d - 1)))) is None:
        return fmpq(0)
    largest = min(largest, box[0][1] or largest)
    ends = _ends_of_groups(region, count, largest)
    congruences = [[int(entry * modulus) for entry in row] for row in inverse]
    by_degree: defaultdict[int, Polynomial] = defaultdict(lambda: weight * 0)
    for powers, coefficient in weight.terms():
        by_degree[int(sum(powers[:count])) if ends else 0] += from_terms(size, [(coefficient, *powers)])
    result = fmpq(0)
    for power, own in by_degree.items():
        for residue, shares in _shares(ends, largest, power, modulus).items():
            if (lattice := _coset(congruences, modulus, residue, count)) is not None:
                points = [composed(form, inner, size + 1) for form in lattice]
                images = [d * point if axis < count else point for axis, point in enumerate(points)]
                summand = composed(own, points if ends else images, size + 1)
                result += _family_total(region.through(images, size + 1), summand, shares, total)
    return result


def _coset(congruences: list[list[int]], modulus: int, residue: int, count: int) -> Substitution | None:
    """The y for which (d·y_1, ..., d·y_count, y_count+1, ...) meets the congruences, for the d of one residue."""
    size = len(congruences)
    if modulus == 1:
        return variables(size)
    rows = [
        (row[0], *(residue * entry for entry in row[1 : count + 1]), *row[count + 1 :], *unit(size, k, modulus))
        for k, row in enumerate(congruences)
    ]
    solved = solve_equations(rows, 2 * size)
    if solved is None:
        return None
    origin, *steps = zip(*solved[1][:size], strict=True)
    return affine_map(size, zip(origin, *from_flint(fmpz_mat(steps).hnf()), strict=True))


def _ends_of_groups(region: Region, count: int, largest: int) -> list[int] | None:
    """The last d of each group; None if some condition changes with each d."""
    ends = {largest}
    constants = set()
    for sign in atoms(region.condition):
        assert isinstance(sign, Sign)
        scaled = {sum(row[1 : count + 1]) for row in sign.shape}
        if len(scaled) > 1:
            return None
        if power := scaled.pop():
            offsets = [sign.offset] if sign.relation == ">=" else [sign.offset, -sign.offset]
            constants |= {(offset if offset >= 0 else -offset - 1, power) for offset in offsets}
    if largest > MAX_COMMON_DIVISOR:
        raise LimitError(f"a common divisor may be {largest} here, and the limit is {MAX_COMMON_DIVISOR}")
    for number, power in constants:
        d = 1
        while d < largest and (quotient := number // d**power):
            charge(MICROSECOND)
            d = number // quotient if power == 1 else int(fmpz(number // quotient).root(power))
            ends.add(min(d, largest))
            d += 1
    return sorted(ends)


def _shares(ends: list[int] | None, largest: int, power: int, modulus: int) -> dict[int, list[Share]]:
    """For each residue of d, its groups with their sums of μ(d) d^power."""
    found: defaultdict[int, list[Share]] = defaultdict(list)
    if ends is None:
        for d, factor in _each(largest):
            found[d % modulus].append((d, factor))
        return found
    before = (0,) * modulus
    for end, sums in zip(ends, _mertens(ends, power, modulus), strict=True):
        for residue in range(modulus):
            if sums[residue] != before[residue]:
                found[residue].append((end, sums[residue] - before[residue]))
        before = sums
    return found


def _mertens(ends: list[int], power: int, modulus: int) -> Matrix:
    (t,) = variables(1)
    sums = [primitive((residue + modulus * (t - 1)) ** power, 0) for residue in range(modulus)]
    scale = lcm(*map(denominator, sums))
    rows = [[int(c) for c in univariate(scale * each, 0).coeffs()] for each in sums]
    rows = [row + [0] * (power + 2 - len(row)) for row in rows]
    sieved = max(min(int(fmpz(ends[-1] ** 2).root(3)), _TABLE // modulus), 1)
    charge(10 * modulus * sieved)
    return mertens_sums(ends, power, rows, scale, sieved)


def _family_total(family: Region, weight: Polynomial, shares: list[Share], total: Total) -> fmpq:
    """The sum of the shares, where d is the first variable. The large members go alone, and the others together."""
    size = family.dimension - 1
    if family.condition is False:
        return fmpq(0)
    if weight.is_constant() and all(row[1] < 2 and sum(row[2:]) < 2 for s in inequalities(family) for row in s.shape):
        return constant_term(weight) * _count_polytopes(family, shares)
    result, nest, planned = fmpq(0), None, 0
    for done, (value, factor) in enumerate(shares):
        poll("divisors", done, len(shares))
        if value > 4 * planned:
            nest, planned = _nest_of(family, value, shares[-1][0]), value
        if nest is not None and nest.cost((value,)) < _WORTH_A_PART * (size - 1) ** 2:
            return result + nest.totals(weight, [(factor, (value, value)) for value, factor in shares[done:]])
        images = fixing(size + 1, {0: value})
        result += factor * total(family.through(images, size), composed(weight, images, size))
    return result


def _nest_of(family: Region, first: int, last: int) -> Nest | None:
    """The loops for the d in first..last. A condition whose constant has one quotient for them all is freed of d."""
    d, parts = variables(family.dimension)[0], list(conjuncts(family.condition))
    for place, sign in enumerate(parts):
        assert isinstance(sign, Sign)
        (power, *others) = {row[1] for row in sign.shape}
        if not others and sign.relation == ">=" and sign.offset // first**power == sign.offset // last**power:
            parts[place] = compared((sign.polynomial - sign.offset) / d**power + sign.offset // first**power)
    family = Region(family.dimension, all_of([*parts, between(d, first, last)]))
    if (box := box_around(family)) is None or (sides := finite(box)) is None:
        return None
    return Nest.over(
        family, sides, [0, *sorted(range(1, len(sides)), key=lambda axis: sides[axis][1] - sides[axis][0])]
    )


def _count_polytopes(family: Region, shares: list[Share]) -> int:
    size, known, result = family.dimension - 1, inequalities(family), 0
    pairs = [
        [affine_row(size, [(row[0], *row[2:]) for row in sign.terms if row[1] == power]) for power in (0, 1)]
        for sign in known
    ]
    for done in range(0, len(shares), _BATCH):
        poll("divisors", done, len(shares))
        batch = shares[done : done + _BATCH]
        charge(len(batch) * len(pairs) * MICROSECOND)
        polytopes = [(size, tuple(_row_at(fixed, growing, d) for fixed, growing in pairs)) for d, _ in batch]
        result += dot([factor for _, factor in batch], count_all(polytopes))
    return result


def _row_at(fixed: Sequence[int], growing: Sequence[int], d: int) -> tuple[int, ...]:
    if any(fixed[1:]):
        return tuple([a + d * b for a, b in zip(fixed, growing, strict=True)])
    return (fixed[0] // d + growing[0], *growing[1:])
