"""What every kind of formula can be asked. The value of a formula node is an instance of a subclass of `Kind`.

A new kind overrides what it can do, and the rest is refused in words that name it. Where kinds meet in a sum, a
product or a comparison, the class of the highest rank does the work.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, ClassVar

from flint import fmpq, fmpq_poly

from ..errors import UnsupportedError
from ..linear import Vector
from ..series.series import Series
from ..sets.lattice_set import LatticeSet
from .formula import Domain, Formula
from .steps.forms import Form

Multiples = Sequence[tuple[fmpq, "Kind"]]


class Kind(ABC):
    """A function on a domain of parameters."""

    noun: ClassVar[str] = "a formula"  # how an error speaks of it
    rank: ClassVar[int] = 0  # a kind knows how to meet those of lower rank

    def __init__(self, domain: Domain) -> None:
        self.domain = domain

    @classmethod
    def cannot(cls, what: str) -> UnsupportedError:
        """The error for something that this kind does not offer."""
        return UnsupportedError(f"{what} is not available for {cls.noun}", "call it for single values, as in `F(10)`")

    @abstractmethod
    def at(self, point: Vector) -> Fraction | float | Vector:
        """The value at a point of the domain: a number, an infinity, or a point with two or more coordinates."""

    def derive(self) -> int:
        """Do the work that can fail, so that an error shows where the formula is written. Returns a size."""
        return 0

    def calls_before_export(self) -> int | None:
        """After how many calls from Python its export to Python should take over. None if that may be slow or large."""
        return None

    def plain(self) -> Formula:
        """The same function as a piecewise quasi-polynomial, if it is one."""
        raise self.cannot("this operation")

    def coordinates(self) -> list[Kind]:
        """A formula for each coordinate of the values. A number has one."""
        return [self]

    # Writing.

    @abstractmethod
    def text(self, names: Sequence[str]) -> str:
        """One line, which reads back as an expression of the language unless it is cut short."""

    def latex(self, names: Sequence[str]) -> str:
        """What a notebook shows, for math mode and without dollar signs."""
        return self.exported(names, "latex").strip()

    def exported(self, names: Sequence[str], format: str) -> str:
        """The text of a file, with its last line end, in "lps", "python", "c", "latex" or "isl"."""
        raise self.cannot(f'export to "{format}"')

    def to_sympy(self, symbols: Sequence[Any]) -> Any:
        """A SymPy expression with the same values on the domain."""
        raise self.cannot("`to_sympy`")

    def factored(self) -> Kind:
        """The same function, which writes each of its polynomials in factors."""
        raise self.cannot("`factor`")

    # Arithmetic. A class method is called on the `leader` of the operands, whose domains all hold the given one.

    def side(self, is_below: bool) -> Kind:
        """The numerator or the denominator of a ratio."""
        raise self.cannot("`denominator`" if is_below else "`numerator`")

    def floored(self, domain: Domain) -> Kind | None:
        """The floor on a part of the domain, for a kind that finds it otherwise than from its plain form."""
        return None

    def inverse_power(self) -> Kind | None:
        """A power c^n whose product with this formula is a piecewise quasi-polynomial, if it needs one for that."""
        return None

    @classmethod
    def are_equal(cls, left: Kind, right: Kind) -> bool:
        """Whether two formulas have the same domain and the same values."""
        raise cls.cannot("`==`")

    @classmethod
    def combination(cls, domain: Domain, multiples: Multiples) -> Kind:
        """The sum of factor · formula."""
        raise cls.cannot("a sum or a multiple")

    @classmethod
    def product(cls, domain: Domain, left: Kind, right: Kind) -> Kind:
        """The product."""
        raise cls.cannot("a product")

    @classmethod
    def limit(cls, above: Kind, below: Kind) -> Fraction | float:
        """The limit of the quotient as the one parameter grows."""
        raise cls.cannot("`limit`")

    def composed(self, domain: Domain, arguments: Sequence[Form]) -> Kind:
        """p -> self(arguments(p)), where the arguments take the given domain into that of this formula."""
        raise self.cannot("a call within a formula")

    def summed(self, domain: Domain, pairs: LatticeSet) -> Kind:
        """p -> the sum of self(p, x) over the pairs (p, x). If there is no x, that is self on the pairs, else 0."""
        raise self.cannot("a sum or a condition within a formula")

    def gf(self) -> Series:
        """The sum of self(p) x^p over the domain."""
        raise self.cannot("`gf`")

    # Growth. These are asked only of a formula in one parameter.

    def degree(self) -> int:
        """The degree as the parameter grows, and -1 for a function that ends by being 0."""
        raise self.cannot("`degree`")

    def period(self) -> int:
        """The least p such that the function ends by being one polynomial on each residue class modulo p."""
        raise self.cannot("`period`")

    def constituents(self) -> list[fmpq_poly]:
        """Those polynomials, for the remainders 0, 1, and so on. A class that the domain leaves has 0."""
        raise self.cannot("`constituents`")

    def threshold(self) -> int | float:
        """The least value of the domain from which on the function is its constituents, or minus infinity."""
        raise self.cannot("`threshold`")

    def constant_coefficient(self, power: int) -> fmpq | None:
        """The coefficient of a power in the constituents, or None if they differ in it."""
        raise self.cannot("`coefficient`")

    def coefficient(self, power: int) -> Kind:
        """The coefficient of a power in the constituents, as a periodic function."""
        raise self.cannot("`coefficient`")


def leader(operands: Iterable[Kind]) -> type[Kind]:
    """The class that does the arithmetic on some formulas."""
    return type(max(operands, key=lambda operand: operand.rank))
