"""Functions of terms that no linear constraint can express."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Literal, TypeGuard

from flint import fmpz

from ... import rationals
from ...rationals import Number
from . import terms
from .terms import Atom, Polynomial, Term

Operation = Literal["floor", "reciprocal", "remainder", "power", "element", "table", "gcd", "root", "prime"]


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
