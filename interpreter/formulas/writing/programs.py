"""A formula as a function `f` in a script or in Python."""

from __future__ import annotations

import keyword
from collections.abc import Collection, Sequence
from math import lcm

from flint import fmpq, fmpq_mpoly, fmpz

from ..formula import Formula
from ..steps.forms import Form
from .expressions import Branch, Product
from .notation import Notation
from .spelling import Monomial


def free_names(names: Sequence[str], taken: Collection[str]) -> list[str]:
    """The names, or p1, p2, ... if the target has another use for one or cannot spell it."""
    if all(name.isascii() and name[0].isalpha() and name not in taken and not name.startswith("f_") for name in names):
        return list(names)
    return [f"p{index + 1}" for index in range(len(names))]


def denominator(polynomial: fmpq_mpoly) -> int:
    """The least common denominator of the coefficients."""
    return lcm(*[int(coefficient.q) for coefficient in polynomial.coeffs()])


class Program(Notation):
    """A notation with functions. A polynomial of long forms becomes one, so that each form is written once."""

    def __init__(self, names: Sequence[str]) -> None:
        super().__init__(names)
        self._helpers: dict[tuple[tuple[str, ...], str], str] = {}

    def whole(self, formula: Formula, cases: list[Branch]) -> str:
        """The text of a file."""
        raise NotImplementedError

    def helpers(self) -> list[tuple[str, Sequence[str], str]]:
        """The name, parameters and body of each function that was called so far."""
        return [(name, parameters, body) for (parameters, body), name in self._helpers.items()]

    def composed(self, polynomial: fmpq_mpoly, factors: Sequence[str]) -> str:
        if polynomial.total_degree() <= 1:
            return self.polynomial(polynomial, factors)
        parameters = ("h",) if len(factors) == 1 else tuple(f"h{index + 1}" for index in range(len(factors)))
        key = (parameters, self.polynomial(polynomial, parameters))
        name = self._helpers.setdefault(key, f"f_{len(self._helpers) + 1}")
        return name + (factors[0] if len(factors) == 1 and factors[0].startswith("(") else f"({', '.join(factors)})")


class Script(Program):
    """A script of the language."""

    def __init__(self, names: Sequence[str]) -> None:
        super().__init__(free_names(names, ("floor", "ceil", "round", "infinity", "error", "true", "false", "f")))

    def whole(self, formula: Formula, cases: list[Branch]) -> str:
        domain, body = self.membership(formula.domain.points), self.formula(formula, cases)
        lines = [f"{name}({', '.join(parameters)}) = {text}" for name, parameters, text in self.helpers()]
        if domain != self.TRUE:
            lines.append(f"# Where {domain}.")
        return "\n".join([*lines, f"f({', '.join(self.names)}) = {body}", ""])


class Python(Program):
    """A module that needs only the standard library."""

    TRUE, FALSE, INFINITY = "True", "False", 'float("inf")'

    def __init__(self, names: Sequence[str]) -> None:
        super().__init__(free_names(names, [*keyword.kwlist, "Q", "f", "sum", "float", "int", "ValueError"]))

    def whole(self, formula: Formula, cases: list[Branch]) -> str:
        domain, body = self.membership(formula.domain.points), self.formula(formula, cases)
        helpers = [f"def {name}({', '.join(given)}):\n    return {text}\n" for name, given, text in self.helpers()]
        lines = [f"def f({', '.join(self.names)}):"]
        if domain != self.TRUE:
            lines += [f"    if not ({domain}):", '        raise ValueError("outside the domain")']
        if not any("Q(" in text for text in (domain, body, *helpers)):
            return "\n".join([*helpers, *lines, f"    return {body}\n"])
        lines += [f"    value = {body}", "    return int(value) if value % 1 == 0 else value\n"]
        return "\n".join(["from fractions import Fraction as Q\n", *helpers, *lines])

    def polynomial(self, polynomial: fmpq_mpoly, factors: Sequence[str], growing: Sequence[bool] = ()) -> str:
        below = denominator(polynomial)
        above = super().polynomial(polynomial * below, factors, growing)
        return above if below == 1 else f"Q({above}, {_literal(below)})"

    def quotient(self, above: str, is_sum: bool, below: str, is_bare: bool) -> str:
        return f"Q({above}, {below})"

    def rounded(self, name: str, value: Product) -> str:
        below = int(value.number.q)
        added = {"floor": 0, "round": below // 2, "ceil": below - 1}[name]
        above = self.total(
            [self.product(value._replace(number=value.number * below)), *[_literal(added)] * bool(added)]
        )
        return f"(({above})//{_literal(below)})"

    def entry(self, entries: Sequence[int], position: Form) -> str:
        return f"({', '.join(map(_literal, entries))})[{self.remainder(self.factor(position), len(entries))}]"

    def monomials(self, monomials: Sequence[Monomial]) -> str:
        def product(size: fmpq, factors: list[tuple[str, int]]) -> str:
            powers = [base if n == 1 else f"{base}**{n}" for base, n in factors]
            return "*".join([_literal(int(size.p))] * (size != 1 or not factors) + powers)

        return self.total([("-" if c < 0 else "") + product(abs(c), factors) for c, factors in monomials])

    def floor(self, numerator: Form, divisor: int) -> str:
        return f"({self.factor(numerator)}//{_literal(divisor)})"

    def remainder(self, dividend: str, divisor: int) -> str:
        return f"{dividend} % {_literal(divisor)}"

    def total(self, summands: Sequence[str]) -> str:
        if len(summands) <= _LONGEST_CHAIN:
            return super().total(summands)
        return "sum([\n" + "".join(f"        {text},\n" for text in summands) + "    ])"

    def guarded(self, condition: str, value: str) -> str:
        return f"({value} if {condition} else 0)"

    def choice(self, branches: Sequence[tuple[str, str]], otherwise: str) -> str:
        lines = [f"        {value} if {condition} else\n" for condition, value in branches]
        return f"(\n{''.join(lines)}        {otherwise}\n    )"


_LONGEST_CHAIN = 30  # Python's compiler recurs along a chain of `+`, so a longer one becomes a list
_MOST_DECIMAL_BITS = 14_000  # Python refuses to read more than 4300 decimal digits


def _literal(number: int) -> str:
    return str(fmpz(number)) if number.bit_length() < _MOST_DECIMAL_BITS else hex(number)
