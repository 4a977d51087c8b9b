"""Functions of terms that no linear constraint can express."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Literal, TypeGuard, cast

from flint import fmpz

from ... import rationals
from ...rationals import Number
from . import terms
from .terms import Atom, Polynomial, Term

Operation = Literal["floor", "reciprocal", "remainder", "power", "element", "table", "gcd", "root", "prime"]

_LEAST_LOGARITHM, _MOST_BITS = 1e-6, 10**5  # of a base, and of a power that is computed to compare it


class Computed(Atom):
    """An operation on terms. It may have no value at some points, and faults.py says where.

    "floor", "reciprocal", "root" (the floor of the square root) and "prime" (1 or 0) take one argument. "remainder",
    "power" and "gcd" take two. "element" takes an index from 1 and then the items. "table" takes an index from 0 into
    `entries`, in which None stands for no value.
    """

    has_linear_cases = False

    def __init__(self, operation: Operation, arguments: Sequence[Term], entries: Sequence[int | None] = ()) -> None:
        super().__init__(terms.variables_in(arguments))
        self.operation = operation
        self.arguments = arguments
        self.entries = entries
        self.fits_circuit = operation != "power"
        self.may_fail = operation != "floor"
        self._inherit(terms.atoms_in(arguments))


def is_constant_power(part: object) -> TypeGuard[Computed]:
    """Whether an atom is a power of a number."""
    return isinstance(part, Computed) and part.operation == "power" and not isinstance(part.arguments[0], Polynomial)


def reciprocal(term: Polynomial) -> Term:
    """1 / term. That of a product of powers of numbers is such a product again."""
    (monomial, factor), *others = term.coefficients.items()
    powers = [atom.arguments for atom in monomial if is_constant_power(atom) and atom.arguments[0]]
    if others or len(powers) < len(monomial):
        return computed("reciprocal", [term])
    inverses = [computed("power", [computed("reciprocal", [base]), exponent]) for base, exponent in powers]
    return terms.product([computed("reciprocal", [factor]), *inverses])


def in_exponent(term: Polynomial) -> Term | None:
    """A linear term with the same sign, if the term is a · c^e + b for a positive c and a whole linear form e."""
    constant = term.coefficients.get((), 0)
    if len(term.coefficients) > 1 + bool(constant):
        return None
    ((power, *others), factor), *_ = [pair for pair in term.coefficients.items() if pair[0]]
    if others or not is_constant_power(power):
        return None
    base, exponent = Fraction(cast(Number, power.arguments[0])), power.arguments[1]
    is_plain = all(isinstance(atom, terms.Variable) for atom in terms.atoms_in([exponent]))
    if base <= 0 or base == 1 or not is_plain or not terms.is_linear(exponent) or terms.denominator(exponent) > 1:
        return None
    sign, level = (1 if factor > 0 else -1), -Fraction(constant) / factor
    if level <= 0:
        return sign
    if base < 1:
        base, exponent = 1 / base, terms.scaled(-1, exponent)
    place = _logarithm(level, base)
    return None if place is None else terms.scaled(sign, terms.minus(exponent, place))


def _logarithm(number: Fraction, base: Fraction) -> Number | None:
    """The logarithm if it is whole, and else the half-integer nearest to it. None if its power is too long to try."""
    above, below = (math.log(side.numerator) - math.log(side.denominator) for side in (number, base))
    if below < _LEAST_LOGARITHM or abs(whole := math.floor(above / below)) * base.numerator.bit_length() > _MOST_BITS:
        return None
    while base**whole > number:  # the floating logarithm only proposes
        whole -= 1
    while base ** (whole + 1) <= number:
        whole += 1
    return whole if base**whole == number else whole + Fraction(1, 2)


def computed(operation: Operation, arguments: Sequence[Term], entries: Sequence[int | None] = ()) -> Term:
    """The term for an operation. On numbers it is carried out, and gives 0 where it has no value."""
    first, *others = arguments
    if operation == "element" and not isinstance(first, Polynomial):
        return others[first - 1] if isinstance(first, int) and 1 <= first <= len(others) else 0
    numbers = [argument for argument in arguments if not isinstance(argument, Polynomial)]
    if len(numbers) < len(arguments):
        return terms.of_atom(Computed(operation, arguments, entries))
    return _value(operation, numbers[0], numbers[-1], entries)


def _value(operation: Operation, first: Number, last: Number, entries: Sequence[int | None]) -> Number:
    whole = rationals.floor(first)
    match operation:
        case "reciprocal":
            return rationals.simplest(1 / Fraction(first)) if first else 0
        case "remainder":
            return rationals.modulo(first, last) if last else 0
        case "power":
            return rationals.power(first, last) if isinstance(last, int) and (first or last >= 0) else 0
        case "table":
            return entries[whole] or 0 if 0 <= whole < len(entries) else 0
        case "gcd":
            return math.gcd(whole, rationals.floor(last))
        case "root":
            return math.isqrt(max(whole, 0))
        case "prime":
            return int(whole > 1 and bool(fmpz(whole).is_prime()))
    return whole
