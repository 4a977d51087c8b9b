"""How sums, products, powers and fractions are written, as plain text and as LaTeX."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from flint import fmpq, fmpz

Signed = tuple[bool, str]
"""A summand: whether it is subtracted, and how it is written without its sign."""


class Text:
    """Plain ASCII, in the syntax of scripts."""

    dots = "..."

    def variables(self, dimension: int) -> list[str]:
        """The names of the variables of a series."""
        return list("xyz"[:dimension]) if dimension <= 3 else [self.indexed("x", i + 1) for i in range(dimension)]

    def indexed(self, name: str, index: int) -> str:
        return f"{name}{index}"

    def number(self, value: fmpq) -> str:
        return str(value)

    def power(self, base: str, exponent: int) -> str:
        return base if exponent == 1 else f"{base}^{fmpz(exponent)}"

    def product(self, factors: Sequence[str]) -> str:
        return "*".join(factors) or "1"

    def multiple(self, size: fmpq, factors: Sequence[str]) -> str:
        """A positive number times a product."""
        if size == 1 or not factors:
            return self.product(factors) if factors else self.number(size)
        return f"{size}{'' if size.q == 1 and factors[0][0].isalpha() else '*'}{self.product(factors)}"

    def fraction(self, above: str, is_sum: bool, below: Sequence[str]) -> str:
        divisor = self.product(below)
        return f"{f'({above})' if is_sum else above} / {f'({divisor})' if len(below) > 1 else divisor}"

    def fractional_part(self, rate: fmpq) -> str:
        return f"{{{'' if rate.p == 1 else rate.p}t/{rate.q}}}"

    def remark(self, words: str) -> str:
        return f"  ({words})"

    def term(self, coefficient: fmpq, factors: Sequence[str]) -> Signed:
        """A number times a product, as a summand."""
        return coefficient < 0, self.multiple(abs(coefficient), factors)

    def total(self, summands: Iterable[Signed]) -> str:
        """The sum, which may be empty."""
        written = "".join(f" {'-' if is_negative else '+'} {body}" for is_negative, body in summands)
        return ("-" if written.startswith(" -") else "") + written[3:] or "0"


class Latex(Text):
    """LaTeX for math mode, without dollar signs."""

    dots = r"\cdots"

    def indexed(self, name: str, index: int) -> str:
        return f"{name}_{{{index}}}"

    def number(self, value: fmpq) -> str:
        return str(value) if value.q == 1 else rf"{'-' if value < 0 else ''}\frac{{{abs(value.p)}}}{{{value.q}}}"

    def power(self, base: str, exponent: int) -> str:
        return base if exponent == 1 else f"{base}^{{{fmpz(exponent)}}}"

    def product(self, factors: Sequence[str]) -> str:
        return " ".join(factors) or "1"

    def multiple(self, size: fmpq, factors: Sequence[str]) -> str:
        return self.product(factors if size == 1 else [self.number(size), *factors])

    def fraction(self, above: str, is_sum: bool, below: Sequence[str]) -> str:
        return rf"\frac{{{above}}}{{{self.product(below)}}}"

    def fractional_part(self, rate: fmpq) -> str:
        return rf"\left\{{\frac{{{'' if rate.p == 1 else rate.p}t}}{{{rate.q}}}\right\}}"

    def remark(self, words: str) -> str:
        return rf" \quad \text{{({words})}}"
