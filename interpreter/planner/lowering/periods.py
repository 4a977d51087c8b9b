"""Remainders of polynomials and of powers by numbers repeat, so a condition on them is one on residue classes."""

from __future__ import annotations

from collections import defaultdict
from itertools import product
from math import gcd, lcm, prod
from typing import Any, cast

from ...control import checkpoint
from ...dag import leaves
from ...dag.logic import piecewise, terms
from ...dag.logic.anatomy import expressions_in, member
from ...dag.logic.computed import Computed
from ...dag.logic.conditions import Condition, OpenCondition, conjunction, conjuncts, disjunction, linear_part
from ...dag.logic.lowering import satisfiable
from ...dag.logic.substitution import substituted
from ...dag.logic.terms import Atom, Monomial, Polynomial, Term, Variable
from ...linear import Vector
from ...rationals import Number
from .bounds import Box, plain_bounds, volume

_MOST_CLASSES = 20_000  # that are gone through, each in some microseconds
_POINTS_PER_CLASS = 3000  # one class costs as much as this many points of a search in the kernel (suite spellings)


def by_residues(condition: OpenCondition, box: Box) -> Condition:
    """The condition with such remainders replaced, where their classes are far fewer than the points."""
    guard = linear_part(condition)
    parts = [part if part.is_linear else _by_residues(part, guard, box) for part in conjuncts(condition)]
    return condition if parts == conjuncts(condition) else conjunction(parts)


def is_periodic(condition: Condition) -> bool:
    """Whether residue classes leave nothing that is not linear."""
    if not isinstance(condition, OpenCondition) or condition.is_linear:
        return False
    return getattr(by_residues(condition, plain_bounds(condition)), "is_linear", True)


def _by_residues(part: OpenCondition, guard: Condition, box: Box) -> Condition:
    periods = {
        atom: period
        for atom in expressions_in(part, only_hard=True)
        if isinstance(atom, Computed) and atom.variables <= part.variables and (period := _period(atom, guard))
    }
    variables, period = terms.in_order(terms.variables_in(map(terms.of_atom, periods))), lcm(*periods.values())
    if not periods or (classes := period ** len(variables)) > _MOST_CLASSES:
        return part
    if all(v in box for v in variables) and volume([box[v] for v in variables]) < _POINTS_PER_CLASS * classes:
        return part
    groups: defaultdict[tuple[int, ...], list[Vector]] = defaultdict(list)
    for residues in product(range(period), repeat=len(variables)):
        checkpoint()
        at = dict(zip(variables, residues, strict=True))
        groups[tuple([_value(atom, at) for atom in periods])].append(residues)
    ways: defaultdict[Condition, list[Vector]] = defaultdict(list)
    for values, members in groups.items():
        way = substituted(part, dict(zip(periods, values, strict=True)))
        if isinstance(way, OpenCondition) and not way.is_linear:  # nothing is gained
            return part
        ways[way] += members
    point = [piecewise.remainder(terms.of_atom(variable), period) for variable in variables]
    return disjunction(
        [conjunction([member(point, leaves.points(len(point), members)), way]) for way, members in ways.items() if way]
    )


def _value(remainder: Computed, at: dict[Any, int]) -> int:
    dividend, modulus = cast(tuple[Polynomial, int], remainder.arguments)
    total = 0
    for monomial, factor in _reduced(dividend, modulus).items():
        total += int(factor) * prod([_factor(atom, at, modulus) for atom in monomial])
    return gcd(total, modulus) if remainder.operation == "gcd" else total % modulus


def _reduced(dividend: Term, modulus: int) -> dict[Monomial, Number]:
    """The monomials that are not plainly multiples of the modulus. The floors of `(n mod 30)^3 mod 30` are."""
    return {monomial: factor for monomial, factor in terms.coefficients_of(dividend).items() if factor % modulus}


def _factor(atom: Atom, at: dict[Any, int], modulus: int) -> int:
    if not isinstance(atom, Computed):
        return at[atom] if atom in at else cast(int, substituted(terms.of_atom(atom), at))
    base, exponent = cast(tuple[int, Polynomial], atom.arguments)
    return pow(base, cast(int, substituted(exponent, at)), abs(modulus))


def _period(atom: Computed, guard: Condition) -> int | None:
    """A period in each variable, for the remainder or gcd of a whole polynomial in variables, floors and powers."""
    dividend, modulus = atom.arguments[0], atom.arguments[-1]
    if atom.operation not in ("remainder", "gcd") or not isinstance(modulus, int) or not modulus:
        return None
    if terms.denominator(dividend) > 1:
        return None
    atoms = {each for monomial in _reduced(dividend, modulus) for each in monomial}
    if not all(isinstance(each, Variable | piecewise.Floor) for each in {*terms.atoms_in([dividend])} - atoms):
        return None
    periods = [_shift(each, abs(modulus)) or _order(each, abs(modulus), guard) for each in atoms]
    return None if None in periods else lcm(*filter(None, periods))


def _shift(atom: Atom, modulus: int) -> int | None:
    """A period modulo a number, for a variable or for the floor of a form in variables."""
    if isinstance(atom, piecewise.Floor) and terms.is_affine(atom.numerator):
        return modulus * atom.divisor
    return modulus if isinstance(atom, Variable) else None


def _order(power: Atom, modulus: int, guard: Condition) -> int | None:
    """That of the base, if it is a unit and the exponent is a whole linear form that is never negative."""
    if not isinstance(power, Computed) or power.operation != "power" or modulus > _MOST_CLASSES:
        return None
    base, exponent = power.arguments
    is_form = terms.degree(exponent) == 1 and all(isinstance(atom, Variable) for atom in terms.atoms_in([exponent]))
    if not isinstance(base, int) or gcd(base, modulus) > 1 or not is_form or terms.denominator(exponent) > 1:
        return None
    negative = conjunction([guard, piecewise.sign_condition(terms.scaled(-1, exponent), ">")])
    if isinstance(negative, OpenCondition) and satisfiable(terms.in_order(negative.variables), negative):
        return None
    return next(order for order in range(1, modulus + 1) if pow(base, order, modulus) == 1 % modulus)
