"""A term in several parameters without its counts, sums and optima: a piecewise polynomial in floors of quotients.

Each fold may have its own parameter in the coefficients, and one that has two is split into independent factors.
"""

from __future__ import annotations

import math
from contextlib import suppress
from fractions import Fraction
from typing import Any

from ...errors import InputError, LimitError, UnsupportedError
from ...formulas.formula import Domain, some_point
from ...formulas.signs import zeros
from ...formulas.steps.forms import Form, coordinates
from ...linear import unit
from ...sets import operations
from .. import expressions as ex
from ..conversion import choice, folded, of_formula
from ..evaluation import EMPTY_MINIMUM
from ..expressions import Condition, Term
from ..logic.trees import NoRowsError
from ..numbers.classes import TABLE, Proof, ResidueClass
from ..rays import Line, interval, undefined
from .by_parameter import ByParameter
from .constants import with_named_constants
from .equality import cancels
from .separation import separated

_MOST_CONSTANTS = 3


_FOLDS = (ex.Sum, ex.Least, ex.Gcd)
_QUANTIFIERS = (ex.Exists, ex.InSemigroup, ex.InCone)


def _may_fail(term: Term) -> bool:
    return any(isinstance(part, (*_FOLDS, *_QUANTIFIERS, ex.Undefined)) for part in ex.walk(term))


class LinkedError(UnsupportedError):
    """No one parameter accounts for all that is not linear."""


class Solver(ByParameter):
    """Solves terms on one domain."""

    def __init__(self, domain: Domain, names_constants: bool = True) -> None:
        super().__init__(domain)
        self._names_constants = names_constants

    def explicit(self, expression: Any) -> Any:
        """A term or a condition with the same values, and without folds and quantifiers."""
        if isinstance(expression, _QUANTIFIERS):
            found = self._solved(ex.Choice(expression, ex.number(1), ex.number(0)))
            is_plain = isinstance(found, ex.Choice) and (found.yes, found.no) == (ex.number(1), ex.number(0))
            return found.condition if isinstance(found, ex.Choice) and is_plain else ex.Sign(found, ">")
        if isinstance(expression, ex.Choice) and any(map(_may_fail, (expression.yes, expression.no))):
            return self._guarded(self.explicit(expression.condition), expression.yes, expression.no)
        return self._solved(expression) if isinstance(expression, _FOLDS) else ex.rebuilt(expression, self.explicit)

    def _guarded(self, guard: Condition, yes: Term, no: Term) -> Term:
        """A choice. Each option needs a value only where it is taken, so it is solved on that part of the domain."""
        outside = None
        with suppress(NoRowsError, InputError):
            outside = zeros(self.plain(ex.Choice(guard, ex.number(1), ex.number(0))))
        if outside is None:
            return self._under_a_hard_guard(guard, yes, no)
        parts = ((operations.difference(self._domain.points, outside), yes), (outside, no))
        options = [
            Solver(Domain(part, self._domain.context), self._names_constants)._option(option)
            for part, option in parts
            if not part.is_empty()
        ]
        return choice(guard, options[0], options[-1]) if options else ex.number(0)

    def _option(self, option: Term) -> Term:
        if isinstance(option, ex.Undefined) and (point := some_point(self._domain.points)):
            raise undefined(option.cause, point)
        found: Term = self.explicit(option)
        return found

    def _under_a_hard_guard(self, guard: Condition, yes: Term, no: Term) -> Term:
        try:
            return choice(guard, self.explicit(yes), self.explicit(no))
        except InputError as error:
            raise UnsupportedError(
                f"lps cannot decide whether a condition that is not linear avoids this: {error.cause}",
                "leave such values out of the domain",
            ) from None

    def _solved(self, fold: Term) -> Term:
        if len(fold.variables) <= 1:
            return self._in_one_parameter(fold, min(fold.variables, default=0))
        if isinstance(fold, ex.Least) and separated(fold) is None:
            return self._least(fold)
        if not isinstance(fold, ex.Least):
            with suppress(NoRowsError):
                return self._on_class(fold, {}, ResidueClass(Proof()), ex.number(0))
            if self._names_constants and (found := self.in_constants(fold)) is not None:
                return found
            for parameter in sorted(fold.variables):
                with suppress(NoRowsError):
                    return self._by_parameter(fold, parameter)
        if (parts := separated(fold)) is None:
            raise LinkedError(
                "two parameters stand in the coefficients of linked conditions, or something else is not linear here",
                f"give all but one of them a value, or {TABLE}",
            )
        whole: Term = self.explicit(parts)
        return whole

    def in_constants(self, fold: Term) -> Term | None:
        """The explicit term that treats the large constants as parameters; None if it has none, or if that fails."""
        size = self._domain.dimension
        general, values = with_named_constants(fold, size)
        if not 0 < len(values) <= _MOST_CONSTANTS:
            return None
        points = operations.product([self._domain.points, *[interval(0, math.inf)] * len(values)])
        context = [Form((*form.row, *[0] * len(values))) for form in self._domain.context if not form.floors]
        domain = Domain(points, (*context, *coordinates(points.dimension)[size:]))
        with suppress(LinkedError, LimitError):
            found: Term = Solver(domain, names_constants=False).explicit(general)
            return folded(ex.substituted(found, dict(enumerate(map(ex.number, values), size))))
        return None

    def _in_one_parameter(self, fold: Term, parameter: int) -> Term:
        shadow = Domain(operations.image(self._domain.points, (unit(self._domain.dimension + 1, parameter + 1),)))
        line = Line(shadow, ex.substituted(fold, {parameter: ex.Variable(0)}))
        return of_formula(line.formula(), [self._atoms[parameter]])

    def _least(self, fold: ex.Least) -> Term:
        """The least value is the one level that is reached while the level below it is not."""
        polynomials = [part for part in ex.walk(fold.body) if isinstance(part, ex.Polynomial)]
        scale = math.prod(math.lcm(*[factor.denominator for factor, _ in p.monomials]) for p in polynomials)
        level = ex.Variable(max(ex.fresh_variable(fold), self._domain.dimension))
        slack = ex.combination([(1, level), (-scale, fold.body)])
        reached, passed = (ex.Exists(fold.bound, ex.all_of([fold.condition, ex.Sign(slack, r)])) for r in (">=", ">"))
        is_least = ex.all_of([reached, ex.Not(passed)])
        value = self._solved(ex.Sum((level.number,), is_least, ex.combination([(Fraction(1, scale), level)])))
        found = self._solved(ex.Sum((level.number,), is_least))
        with suppress(NoRowsError, LimitError):
            if found == ex.number(1) or self.are_equal(found, ex.number(1)):
                return value
        otherwise = choice(
            self.explicit(ex.Exists(fold.bound, fold.condition)), ex.Infinity(-1), ex.Undefined(EMPTY_MINIMUM)
        )
        return choice(ex.Sign(found, ">"), value, otherwise)

    def are_equal(self, left: Term, right: Term) -> bool:
        """Whether two explicit terms are equal on the domain. It raises `NoRowsError` if digits cannot tell."""
        difference = ex.combination([(1, left), (-1, right)])
        for parameter in sorted(difference.variables):
            with suppress(NoRowsError):
                return self._vanishes(difference, parameter)
        with suppress(LinkedError):
            if cancels(difference, self._domain.dimension, lambda atom: self._solved(ex.Sum((), ex.TRUE, atom))):
                return True
        raise NoRowsError
