"""The terms of isl's notation: affine, with floors, `min` and `max`, and with isl's own precedence."""

from __future__ import annotations

from collections.abc import Mapping

from ...errors import LimitError
from ...limits import MAX_NUMBER_DIGITS
from ..presburger import Form, Greatest, Rounded, combined, divided, scaled
from ..scanner import Scanner, quoted

Names = Mapping[str, int]
"""The variables in scope, and their numbers."""

_REMAINDER = ("mod", "%")
_SUFFIXES = frozenset((*_REMAINDER, "*", "/", "//"))


def has_fractions(term: Form) -> bool:
    """Whether a term has a coefficient that is not whole, outside its floors."""
    return any(
        entry.denominator != 1 or (isinstance(key, Greatest) and any(map(has_fractions, key.options)))
        for key, entry in term.items()
    )


def read_term(scanner: Scanner, names: Names) -> Form:
    """A sum of signed factors."""
    total = _read_signed(scanner, names)
    while (operator := scanner.peek()) in ("+", "-"):
        scanner.take()
        total = combined(total, _read_signed(scanner, names), 1 if operator == "+" else -1)
    return total


def _read_signed(scanner: Scanner, names: Names) -> Form:
    """A sign belongs to a number that follows it, and else to the whole factor: -7 mod 3 is 2, -x mod 3 at most 0."""
    sign = _read_sign(scanner)
    is_number = scanner.peek()[:1].isdigit()
    factor = _read_multiple(scanner, names, sign) if is_number else _read_primary(scanner, names)
    while scanner.peek().lower() in _SUFFIXES:  # isl takes one group; any more apply from left to right
        factor = _read_suffixes(scanner, factor)
    return factor if is_number or sign > 0 else scaled(-1, factor)


def _read_multiple(scanner: Scanner, names: Names, sign: int) -> Form:
    """A number, perhaps times a factor with one group of suffixes: 2x mod 4 // 3 is (2 * (x mod 4)) // 3."""
    number = sign * _read_constant(scanner, "a number")
    if not (scanner.accept("*") or scanner.peek() in names):
        return {0: number}
    number *= _read_sign(scanner)
    scanner.descend()
    factor = _read_multiple(scanner, names, 1) if scanner.peek()[:1].isdigit() else _read_primary(scanner, names)
    scanner.ascend()
    return scaled(number, _read_suffixes(scanner, factor))


def _read_sign(scanner: Scanner) -> int:
    sign = 1
    while scanner.peek() in ("+", "-"):
        sign *= -1 if scanner.take() == "-" else 1
    return sign


def _read_suffixes(scanner: Scanner, term: Form) -> Form:
    """One `mod`, or else any of `* factor`, `/ divisor` and `// divisor`, in that order."""
    operator = scanner.peek().lower()
    if operator not in _SUFFIXES:
        return term
    if operator in _REMAINDER:
        scanner.take()
        modulus = _read_divisor(scanner)
        return combined(term, _floor(term, modulus), -modulus)
    while scanner.accept("*"):
        term = scaled((-1 if scanner.accept("-") else 1) * _read_constant(scanner, "a constant factor"), term)
    if scanner.accept("/"):
        term = divided(term, _read_divisor(scanner))
    return _floor(term, _read_divisor(scanner)) if scanner.accept("//") else term


def _read_constant(scanner: Scanner, what: str, least: int = 0) -> int:
    """A numeral, perhaps with exponents, which isl applies from left to right."""
    value = scanner.integer(what, least)
    while scanner.accept("^"):
        exponent = scanner.integer("an exponent")
        if (value.bit_length() - 1) * exponent > 3 * MAX_NUMBER_DIGITS:
            raise LimitError(f"this power has more than the limit of {MAX_NUMBER_DIGITS} digits", place=scanner.place())
        value **= exponent
    return value


def _read_divisor(scanner: Scanner) -> int:
    return _read_constant(scanner, "a constant divisor", 1)


def _floor(term: Form, divisor: int = 1) -> Form:
    return {Rounded(term if divisor == 1 else divided(term, divisor)): 1}


def _read_primary(scanner: Scanner, names: Names) -> Form:
    word = scanner.take()
    if word in names:
        return {names[word]: 1}
    scanner.descend()
    if word in ("(", "["):
        term = read_term(scanner, names)
        scanner.expect(")" if word == "(" else "]", "after the term")
        term = term if word == "(" else _floor(term)
    elif (function := word.lower()) in ("floor", "ceil", "floord", "ceild", "min", "max"):
        scanner.expect("(", f"after `{word}`")
        term = (_read_extreme if function in ("min", "max") else _read_rounded)(scanner, names, function)
        scanner.expect(")", f"to close `{word}`")
    elif word[:1].isidentifier():
        raise scanner.error(
            f"{quoted(word)} is not a variable here", "name it in the tuple, after `exists`, or as `[n] -> { ... }`"
        )
    else:
        raise scanner.error(f"expected a term, found {quoted(word)}")
    scanner.ascend()
    return term


def _read_rounded(scanner: Scanner, names: Names, function: str) -> Form:
    term, divisor = read_term(scanner, names), 1
    if function.endswith("d"):
        scanner.expect(",", "before the divisor")
        divisor = _read_divisor(scanner)
    return _floor(term, divisor) if function.startswith("floor") else scaled(-1, _floor(scaled(-1, term), divisor))


def _read_extreme(scanner: Scanner, names: Names, function: str) -> Form:
    sign = 1 if function == "max" else -1
    options = [read_term(scanner, names)]
    while scanner.accept(","):
        options.append(read_term(scanner, names))
    if len(options) > 1 and any(map(has_fractions, options)):
        scanner.warn(
            f"this `{function}` of fractions is read exactly, but isl misreads it where they differ by less than 1",
            f"multiply by the denominator, as in `2y >= {function}(x, 0)`, for a set that both read alike",
        )
    return {Greatest([scaled(sign, option) for option in options]): sign}
