"""Ordinary formulas, sets and polynomials as the expressions of this package."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import cast

from flint import fmpq_mpoly

from ..formulas.formula import Formula
from ..formulas.steps import terms
from ..formulas.steps.forms import Form
from ..formulas.steps.regions import Region, on_a_remainder
from ..formulas.writing import layout
from ..series.rational.sums import fraction
from ..sets.lattice_set import LatticeSet
from . import expressions as ex
from .direct import NotDirectError, direct_value
from .expressions import Condition, Term
from .numbers.classes import Number, ResidueClass
from .polytopes.weights import Weight

_STEPS_FOR_CASES = 2000  # a step is about one small linear program

Value = Callable[[terms.Term], Term]
"""Writes the polynomial of a term."""


def of_polynomial(polynomial: fmpq_mpoly, atoms: Sequence[Term]) -> Term:
    """A polynomial of some terms."""
    monomials = [
        (fraction(factor), tuple([atom for atom, n in zip(atoms, powers, strict=True) for _ in range(n)]))
        for powers, factor in polynomial.terms()
    ]
    return plainest(monomials)


def plainest(monomials: Sequence[tuple[Fraction, tuple[Term, ...]]]) -> Term:
    """A sum of monomials, in which a monomial that is only a multiple of a polynomial is opened."""
    total: dict[tuple[Term, ...], Fraction] = {}
    for factor, atoms in monomials:
        for inner, own in ex.monomials_of(atoms[0]) if len(atoms) == 1 else [(Fraction(1), atoms)]:
            total[own] = total.get(own, Fraction(0)) + factor * inner
    kept = sorted([(factor, atoms) for atoms, factor in total.items() if factor], key=lambda pair: -len(pair[1]))
    return kept[0][1][0] if len(kept) == 1 and kept[0][0] == 1 and len(kept[0][1]) == 1 else ex.Polynomial(tuple(kept))


def folded(expression: ex.Same) -> ex.Same:
    """An expression without folds, with its numbers combined, and its comparisons of numbers decided."""
    expression = ex.rebuilt(expression, folded)
    if isinstance(expression, ex.Sign) and not expression.variables:
        with suppress(NotDirectError):
            return cast(
                ex.Same, ex.TRUE if direct_value(ex.Choice(expression, ex.number(1), ex.number(0)), ()) else ex.FALSE
            )
    if isinstance(expression, ex.All | ex.Some):
        return cast(ex.Same, (ex.all_of if isinstance(expression, ex.All) else ex.some_of)(expression.parts))
    if isinstance(expression, ex.Choice):
        return cast(ex.Same, choice(expression.condition, expression.yes, expression.no))
    if not isinstance(expression, ex.Polynomial):
        return expression
    monomials = []
    for factor, atoms in expression.monomials:
        numbers = [atom for atom in atoms if isinstance(atom, ex.Polynomial) and not any(m[1] for m in atom.monomials)]
        value = math.prod(sum(c for c, _ in number.monomials) for number in numbers)
        monomials.append((factor * value, tuple([atom for atom in atoms if atom not in numbers])))
    return cast(ex.Same, plainest(monomials))


def of_weight(weight: Weight, parameter: Term, atoms: Mapping[int, Term]) -> Term:
    """A polynomial in t and in variables, with a term for each."""
    monomials = [
        (fraction(factor), (*(parameter,) * power, *[atoms[variable] for variable in monomial]))
        for monomial, entry in weight.items()
        for power, factor in enumerate(entry.coeffs())
    ]
    return plainest(monomials)


def of_number(number: Number, parameter: Term) -> Term:
    """A polynomial in t."""
    return of_weight({(): number}, parameter, {})


def of_class(where: ResidueClass, parameter: Term) -> Condition:
    """That the parameter lies in a class, whatever its size."""

    def congruent(modulus: int, residue: int) -> Condition:
        return ex.Sign(
            ex.combination([(1, ex.Remainder(parameter, ex.number(modulus))), (-residue, ex.number(1))]), "=="
        )

    own = [congruent(*where.progression)] * (where.modulus > 1)
    return ex.all_of([*own, *[ex.Not(congruent(*hole)) for hole in where.holes]])


def of_form(form: Form, atoms: Sequence[Term]) -> Term:
    """An affine form in some terms and in floors."""
    floors = [(factor, ex.Floor(of_form(inner, atoms), ex.number(divisor))) for (divisor, inner), factor in form.floors]
    pairs = [*zip(form.row[1:], atoms, strict=True), *floors]
    return plainest([*[(Fraction(factor), (atom,)) for factor, atom in pairs], (Fraction(form.row[0]), ())])


def of_region(region: Region, atoms: Sequence[Term], are_digits: bool = False) -> Condition:
    """That some forms are all >= 0. With `are_digits`, no atom that is a remainder is negative."""
    parts: list[Condition] = []
    for form in region:
        if found := on_a_remainder(form):
            (divisor, inner), low, high = found
            rest = ex.Remainder(of_form(inner, atoms), ex.number(divisor))
            side = (1, -low) if low else (-1, high)
            parts.append(
                ex.Sign(ex.combination([(side[0], rest), (side[1], ex.number(1))]), "==" if low == high else ">=")
            )
        elif are_digits and isinstance(of_form(form.times(-1), atoms), ex.Remainder):
            parts.append(ex.Sign(of_form(form.times(-1), atoms), "=="))
        elif form.times(-1) not in region:
            parts.append(ex.Sign(of_form(form, atoms)))
        elif form > form.times(-1):
            parts.append(ex.Sign(of_form(form, atoms), "=="))
    return ex.all_of(parts)


def of_set(points: LatticeSet, atoms: Sequence[Term], context: Region = ()) -> Condition:
    """That a point lies in a set, if the context holds."""
    found = layout.membership(points, context)
    if isinstance(found, terms.Terms):
        return ex.Sign(_added(found, atoms, lambda term: of_term(term, atoms)), ">")
    return ex.some_of(of_region(region, atoms) for region in found)


def of_term(term: terms.Term, atoms: Sequence[Term]) -> Term:
    """The polynomial of a term, without its guard."""
    return of_polynomial(term.polynomial, [of_form(form, atoms) for form in term.forms])


def of_formula(
    formula: Formula, atoms: Sequence[Term], value: Value | None = None, endless: Term | None = None
) -> Term:
    """A formula at a point of its domain: in few cases if those are found.

    A `value` is given for a formula in digits. `endless` may stand for its infinities.
    """
    are_digits, value = value is not None, value or (lambda term: of_term(term, atoms))
    if cases := layout.cases(formula, _STEPS_FOR_CASES):
        result = value(cases[-1].value)
        for regions, term in reversed(cases[:-1]):
            result = choice(ex.some_of(of_region(region, atoms, are_digits) for region in regions), value(term), result)
    else:
        result = _added(formula.terms, atoms, value)
    for sign, points in formula.infinite.items():
        result = choice(of_set(points, atoms, formula.domain.context), endless or ex.Infinity(sign), result)
    return result


def _added(sum_of_terms: terms.Terms, atoms: Sequence[Term], value: Value) -> Term:
    return ex.combination((1, choice(of_region(term.guard, atoms), value(term), ex.number(0))) for term in sum_of_terms)


def choice(condition: Condition, yes: Term, no: Term) -> Term:
    """`if condition then yes else no`, without what is plainly needless."""
    return (
        yes if ex.is_true(condition) or yes == no else no if ex.is_false(condition) else ex.Choice(condition, yes, no)
    )
