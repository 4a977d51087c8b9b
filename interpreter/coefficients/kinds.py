"""The two kinds of formula of this package. Each keeps its term, and arithmetic derives the combined term anew."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from typing import Any

from flint import fmpq

from ..errors import InputError, LimitError, UnsupportedError
from ..formulas import growth
from ..formulas.equality import samples
from ..formulas.formula import Domain, Formula
from ..formulas.kind import Kind, Multiples
from ..formulas.piecewise import Piecewise
from ..formulas.steps.forms import Form
from ..linear import Vector
from ..series.rational.sums import fraction
from ..sets import operations, order
from ..sets.queries import are_equal as are_equal_sets
from . import expressions as ex
from .checks import check_defined
from .conversion import of_form, of_formula, of_set
from .evaluation import within_limit
from .expressions import Term
from .logic.trees import NoRowsError
from .numbers.classes import TABLE, too_much_work
from .rays import Line, Ray, checked_value, interval
from .tiles.equality import cancels
from .tiles.solving import Solver
from .writing import documents
from .writing.script import length

_FEW_BETWEEN = 64  # values below the threshold, which make a short list
_SHORT = 200  # characters


def family(domain: Domain, term: Term) -> Family:
    """The formula of a term, whose variables 0, 1, ... are the parameters."""
    return Eventual(domain, term) if domain.dimension == 1 else Tiled(domain, term)


def term_of(formula: Kind, arguments: Sequence[Term] | None = None) -> Term:
    """Any formula at some terms, by default its own parameters."""
    given = arguments or list(map(ex.Variable, range(formula.domain.dimension)))
    if isinstance(formula, Family):
        return ex.substituted(formula.term, dict(enumerate(arguments or ())))
    return of_formula(formula.plain(), given)


class Family(Piecewise):
    """A formula that has a parameter in a coefficient."""

    noun = "a formula with a parameter in a coefficient"
    rank = 10

    def __init__(self, domain: Domain, term: Term) -> None:
        Kind.__init__(self, domain)
        self.term = term

    @classmethod
    def are_equal(cls, left: Kind, right: Kind) -> bool:
        points = left.domain.points
        if points.dimension != right.domain.dimension or not are_equal_sets(points, right.domain.points):
            return False
        terms = [side.term for side in (left, right) if isinstance(side, Family)]
        if len(terms) == 2 and terms[0] == terms[1]:
            return True
        if any(left.at(point) != right.at(point) for point in samples(points)):
            return False
        return cls._are_equal(left, right)

    @classmethod
    def _are_equal(cls, left: Kind, right: Kind) -> bool:
        return Piecewise.are_equal(left, right)

    @classmethod
    def combination(cls, domain: Domain, multiples: Multiples) -> Kind:
        return family(domain, ex.combination((fraction(factor), term_of(part)) for factor, part in multiples))

    @classmethod
    def product(cls, domain: Domain, left: Kind, right: Kind) -> Kind:
        return family(domain, ex.product(term_of(left), term_of(right)))

    def composed(self, domain: Domain, arguments: Sequence[Form]) -> Kind:
        parameters = list(map(ex.Variable, range(domain.dimension)))
        if self.domain.dimension == 1 < domain.dimension:
            return super().composed(domain, arguments)
        return family(domain, term_of(self, [of_form(form, parameters) for form in arguments]))


class Eventual(Family):
    """A formula in one parameter. It is a quasi-polynomial from a threshold on, and is computed on demand before."""

    @cached_property
    def line(self) -> Line:
        """The rays, and the values between them."""
        try:
            return Line(self.domain, self.term)
        except NoRowsError:
            raise UnsupportedError("this is not linear in its counted variables", TABLE) from None

    def derive(self) -> int:
        size = sum(len(ray.normal) for ray in (self.line.left, self.line.right) if ray)
        check_defined(self.domain, self.term)
        return size

    def at(self, point: Vector) -> Fraction | float:
        return self.line.at(point[0])

    def plain(self) -> Formula:
        return self._plain

    @cached_property
    def _plain(self) -> Formula:
        return self.line.formula()

    def _far(self, domain: Domain) -> Piecewise:
        """The quasi-polynomial that it ends by being."""
        far = Piecewise(self.line.on_ray(self.line.right, domain) if self.line.right else self.plain())
        far.wants_factors = self.wants_factors
        return far

    @cached_property
    def _in_quotients(self) -> Term | None:
        """A short term such as floor(1023/t) + 1, if large constants make the threshold large."""
        has_folds = any(isinstance(part, ex.Sum | ex.Least) for part in ex.walk(self.term))
        if has_folds and len(self.line.between(_FEW_BETWEEN + 1)) > _FEW_BETWEEN:
            with suppress(LimitError, UnsupportedError):
                found = within_limit(lambda: Solver(self.domain).in_constants(self.term), too_much_work)
                return found if found is not None and length(found) <= _SHORT else None
        return None

    def text(self, names: Sequence[str]) -> str:
        if self._in_quotients is not None:
            return documents.text(self._in_quotients, names)
        return documents.line_text(self.line, self.term, names, super().text, lambda: self._far(self.domain))

    def latex(self, names: Sequence[str]) -> str:
        is_ordinary = self._in_quotients is None and self.line.exceptions is not None
        return super().latex(names) if is_ordinary else self.exported(names, "latex").strip()

    def exported(self, names: Sequence[str], format: str) -> str:
        if format != "isl" and self._in_quotients is not None:
            return documents.exported(of_set(self.domain.points, [ex.Variable(0)]), self._in_quotients, names, format)
        if self.line.exceptions is not None:
            return super().exported(names, format)
        if self.line.right is None or self.line.left is not None:
            raise self.line.too_many()
        return documents.from_threshold(self._far(self.line.ahead()), self.term, self.line.right.start, names, format)

    @cached_property
    def tail(self) -> growth.Tail:
        return self._far(self.domain).tail

    @cached_property
    def _whole_ray(self) -> Ray | None:
        """The ray, if its normal form shows the growth: it is finite, and the domain has all large numbers."""
        ray, missed = self.line.right, operations.difference(interval(0, math.inf), self.domain.points)
        return ray if ray and ray.is_everywhere_finite and missed.is_finite() else None

    def degree(self) -> int:
        return self._whole_ray.normal.degree if self._whole_ray else self.tail.degree

    def period(self) -> int:
        return self._whole_ray.normal.period if self._whole_ray else self.tail.period

    def constant_coefficient(self, power: int) -> fmpq | None:
        if self._whole_ray is None:
            return self.tail.constant_coefficient(power)
        normal = self._whole_ray.normal
        return None if any(p[power] for (modulus, _), p in normal if modulus > 1) else normal.constituent(0)[power]

    def threshold(self) -> int | float:
        self.degree()  # refuses a formula that has no constituents
        if self.line.left is not None:
            return super().threshold()
        last = self.line.last_exception()
        ahead = interval(-math.inf if last is None else last + 1, math.inf)
        return order.nth(operations.intersection([self.domain.points, ahead]), 1)[0]

    @classmethod
    def _are_equal(cls, left: Kind, right: Kind) -> bool:
        """Beyond both thresholds the quasi-polynomials are compared, and before them the values."""
        lines = [side.line for side in (left, right) if isinstance(side, Eventual)]
        if any(line.left or not line.right for line in lines):
            return Piecewise.are_equal(left, right)
        if len(lines) == 2 and cancels(
            ex.combination([(1, term_of(left)), (-1, term_of(right))]), 1, lambda atom: atom
        ):
            return True
        line = max(lines, key=lambda line: line.right.start if line.right else 0)
        ahead = line.ahead()
        first, second = (
            side._far(ahead) if isinstance(side, Eventual) else Piecewise.combination(ahead, [(fmpq(1), side)])
            for side in (left, right)
        )
        return Piecewise.are_equal(first, second) and line.holds_between(lambda t: left.at((t,)) == right.at((t,)))

    @classmethod
    def limit(cls, above: Kind, below: Kind) -> Fraction | float:
        return growth.limit(*[s.tail if isinstance(s, Eventual) else growth.Tail(s.plain()) for s in (above, below)])


class Tiled(Family):
    """A formula in several parameters, which holds floors of their quotients."""

    noun = "a formula that divides by a parameter"

    @cached_property
    def explicit(self) -> Term:
        """The term without folds."""
        found: Term = within_limit(lambda: Solver(self.domain).explicit(self.term), too_much_work)
        return found

    def derive(self) -> int:
        check_defined(self.domain, self.explicit)
        return len(ex.monomials_of(self.explicit))

    def at(self, point: Vector) -> Fraction | float:
        return checked_value(self.explicit, point)

    @cached_property
    def _plain(self) -> Formula | None:
        with suppress(NoRowsError, InputError):
            return Solver(self.domain).plain(self.explicit)
        return None

    def plain(self) -> Formula:
        if self._plain is None:
            raise self.cannot("this operation")
        return self._plain

    def text(self, names: Sequence[str]) -> str:
        return super().text(names) if self._plain else documents.text(self.explicit, names)

    def latex(self, names: Sequence[str]) -> str:
        return super().latex(names) if self._plain else documents.latex(self.explicit, names)

    def exported(self, names: Sequence[str], format: str) -> str:
        if self._plain:
            return super().exported(names, format)
        if format == "isl":
            raise self.cannot('export to "isl"')
        domain = of_set(self.domain.points, list(map(ex.Variable, range(self.domain.dimension))))
        return documents.exported(domain, self.explicit, names, format)

    def to_sympy(self, symbols: Sequence[Any]) -> Any:
        return super().to_sympy(symbols) if self._plain else documents.to_sympy(self.explicit, symbols)

    @classmethod
    def _are_equal(cls, left: Kind, right: Kind) -> bool:
        first, second = (side.explicit if isinstance(side, Tiled) else term_of(side) for side in (left, right))
        if first == second:
            return True
        if all(not isinstance(side, Tiled) or side._plain for side in (left, right)):
            return Piecewise.are_equal(left, right)
        with suppress(NoRowsError):
            return within_limit(lambda: Solver(left.domain).are_equal(first, second), too_much_work)
        raise UnsupportedError(
            "these formulas agree at some points, but their equality cannot be decided",
            "compare them along a ray, as in `formula(F(t, t^2) for t in N + 1)`",
        )
