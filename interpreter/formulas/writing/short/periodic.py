"""Periodic coefficients as remainders and lists. A table has None for a residue class on which any value will do."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cache
from math import gcd, lcm
from typing import TypeVar

from flint import fmpq, fmpq_poly

from ....series.rational.univariate import divisors
from ...steps.forms import Form
from ...steps.terms import ring
from ...waves import waves_in
from ..expressions import Expression, Periodic, Polynomial, Remainder

Entry = TypeVar("Entry")
Tables = Mapping[int, Sequence[fmpq]]
"""A periodic function as a sum of tables, by their lengths."""

_WORTH_OF_A_TERM = 6  # characters
_MOST_PEELED = 12  # up to this period, a wave is compared with that of each remainder


def least_table(table: Sequence[Entry | None]) -> list[Entry | None]:
    """The table over its least period."""
    for period in sorted(divisors(len(table))):
        short: list[Entry | None] = [None] * period
        for rest, entry in enumerate(table):
            if entry is not None:
                if short[rest % period] is None:
                    short[rest % period] = entry
                elif short[rest % period] != entry:
                    break
        else:
            break
    return short


def waves_of_numbers(table: Sequence[fmpq | None]) -> dict[int, list[fmpq]]:
    """The waves of a function that agrees with a table. A remainder, if one does."""
    short = least_table(table)
    known = [entry for entry in short if entry is not None]
    step, first = len(short) // len(known), short.index(known[0])
    if step > 1 and short[first::step] == known and len(parts := waves_of_numbers(known)) > 2:
        return _on_one_class(parts, first, step)
    if len(known) < len(short) and (rate := _rate_through(short)) is not None:
        short = list(rate)
    filled = [fmpq_poly([known[0] if entry is None else entry]) for entry in short]
    return {period: [part[0] for part in wave] for period, wave in waves_in(filled).items()}


def _on_one_class(waves: Tables, first: int, step: int) -> dict[int, list[fmpq]]:
    """The waves of a function that is given at first + step · k by its waves in k. Each is filled in by itself."""
    total: dict[int, list[fmpq]] = {}
    for wave in waves.values():
        table: list[fmpq | None] = [None] * (step * len(wave))
        table[first::step] = wave
        for period, part in waves_of_numbers(table).items():
            total[period] = [a + b for a, b in zip(part, total.get(period, [fmpq(0)] * period), strict=True)]
    return {period: wave for period, wave in total.items() if any(wave)}


def _rate_through(table: Sequence[fmpq | None]) -> list[fmpq] | None:
    """The line through the entries of a table with gaps, if they lie on one."""
    points = [(rest, entry) for rest, entry in enumerate(table) if entry is not None]
    (first, low), (last, high) = points[0], points[-1]
    line = [low + (high - low) * (rest - first) / (last - first) for rest in range(len(table))]
    return line if all(line[rest] == entry for rest, entry in points) else None


def with_periodic_coefficients(columns: Sequence[Tables], variable: Form) -> Polynomial:
    """The polynomial in a form whose coefficient of the k-th power has the waves columns[k]."""
    atoms: dict[Expression, int] = {variable: 0}
    monomials: list[tuple[int, int | None, fmpq]] = []
    for power, waves in enumerate(columns):
        constant, multiples = _in_atoms(waves, variable)
        monomials.append((power, None, constant))
        monomials += [(power, atoms.setdefault(atom, len(atoms)), factor) for factor, atom in multiples]
    exponents = {(power, *[int(k == at) for k in range(1, len(atoms))]): c for power, at, c in monomials if c}
    return Polynomial(ring(len(atoms)).from_dict(exponents), tuple(atoms))


def _in_atoms(waves: Tables, variable: Form) -> tuple[fmpq, list[tuple[fmpq, Expression]]]:
    """A number, and multiples of remainders and lists. Each takes the longest wave that is left, and shorter ones."""
    left = {period: list(wave) for period, wave in waves.items()}
    constant = left.pop(1, [fmpq(0)])[0]
    multiples: list[tuple[fmpq, Expression]] = []
    while left:
        period = max(left)
        parts = {shorter: left.pop(shorter) for shorter in list(left) if period % shorter == 0}
        table = [sum((wave[rest % m] for m, wave in parts.items()), fmpq(0)) for rest in range(period)]
        if (found := as_remainder(table) or _under_the_wave(parts[period])) is not None:
            factor, rate, shift = found
            entries = [(rate * rest + shift) % period for rest in range(period)]
            multiples.append((factor, Remainder(variable.times(rate).shifted(shift), period)))
            rest_waves = waves_of_numbers([value - factor * entry for value, entry in zip(table, entries, strict=True)])
            constant += rest_waves.pop(1, [fmpq(0)])[0]
            left |= rest_waves
        else:
            bases = [Counter(table).most_common(1)[0][0], *[-constant] * (not multiples and not left)]
            base, factor, listed = min(
                (_as_list(table, base) for base in bases),
                key=lambda way: len(str(way[2])) + _WORTH_OF_A_TERM * bool(constant + way[0]),
            )  # noqa: B023
            multiples.append((factor, Periodic(listed, variable)))
            constant += base
    return constant, multiples[::-1]


def _as_list(table: Sequence[fmpq], base: fmpq) -> tuple[fmpq, fmpq, tuple[int, ...]]:
    """A table as a base plus a number times coprime integers."""
    factor = _content([value - base for value in table])
    return base, factor, tuple([int(((value - base) / factor).p) for value in table])


def _content(values: Sequence[fmpq]) -> fmpq:
    """The number of which the values are coprime multiples, most of them positive."""
    size = fmpq(gcd(*[int(value.p) for value in values]), lcm(*[int(value.q) for value in values]))
    return size if sum((value > 0) - (value < 0) for value in values) >= 0 else -size


def as_remainder(table: Sequence[fmpq]) -> tuple[fmpq, int, int] | None:
    """c, a and b such that a table of length m is c · ((a·t + b) mod m) plus a constant, with a small."""
    period, low, high = len(table), min(table), max(table)
    found = []
    for start, end in ((low, high), (high, low)) if low < high else ():
        factor = (end - start) / (period - 1)
        shift, second = (table[0] - start) / factor, (table[1] - start) / factor
        if shift.q == 1 == second.q:
            rate = int(second.p - shift.p) % period
            if all(value == start + factor * ((rate * rest + shift.p) % period) for rest, value in enumerate(table)):
                found.append((factor, rate, int(shift.p)))
    return min(found, key=lambda each: each[1:], default=None)


def _under_the_wave(wave: Sequence[fmpq]) -> tuple[fmpq, int, int] | None:
    """The same for the wave alone of that remainder, so that shorter waves are left over."""
    if len(wave) > _MOST_PEELED:
        return None
    size = next(filter(None, wave))
    found = _remainder_waves(len(wave)).get(tuple([value / size for value in wave]))
    return found and (size / found[0], *found[1:])


@cache
def _remainder_waves(period: int) -> dict[tuple[fmpq, ...], tuple[fmpq, int, int]]:
    """The longest wave of each (t + b) mod period, over its first entry other than 0; with that entry, 1 and b."""
    found: dict[tuple[fmpq, ...], tuple[fmpq, int, int]] = {}
    for shift in range(period):
        wave = waves_of_numbers([fmpq((rest + shift) % period) for rest in range(period)])[period]
        size = next(filter(None, wave))
        found.setdefault(tuple([value / size for value in wave]), (size, 1, shift))
    return found
