"""A fold in several parameters, of which a given one is in the coefficients.

It is tried by digits, which give few cases, and then by moving cones. Below the threshold of the proof, each value of
that parameter gives an ordinary formula in the others.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property, partial, reduce

from flint import fmpz_poly

from ...control import record
from ...errors import LimitError
from ...formulas.equality import vanishes
from ...formulas.formula import Domain, Formula
from .. import expressions as ex
from ..conversion import choice, of_class, of_form, of_number, of_set
from ..evaluation import Evaluation
from ..expressions import Condition, Term
from ..logic.floors import Summand, UndefinedError
from ..logic.reading import Reading, Scope
from ..logic.trees import NoRowsError, leaves
from ..numbers.classes import ONE, TABLE, Number, Proof, ResidueClass, T, final_sign
from ..rays import ends
from ..writing.script import length
from .levels import InDigits
from .moving import MovingSum

_MOST_SINGLE_VALUES = 200
_MOST_TERMS_IN_DIGITS = 250
_WORTH_AN_OFFSET = 400  # characters; a longer term is dear to derive again, and stays long


class _LongError(Exception):
    """Digits give so many terms that cones may give fewer."""


class ByParameter:
    """The methods for one domain. Each raises `NoRowsError` if the parameter does not make the fold linear."""

    def __init__(self, domain: Domain) -> None:
        self._domain, self._parameters = domain, range(domain.dimension)
        self._atoms: list[Term] = list(map(ex.Variable, self._parameters))

    @cached_property
    def _context(self) -> list[Condition]:
        return [ex.Sign(of_form(form, self._atoms)) for form in self._domain.context if not form.floors]

    def _by_parameter(self, fold: Term, parameter: int) -> Term:
        """On each ray of the parameter one term serves, and each value between the rays has its own."""
        atom, (low, high), rays = self._atoms[parameter], ends(self._domain.points, parameter), []
        for sign, first, last in ((1, max(low, 0), high), (-1, max(-high, 1), -low)):
            if first < last:
                rays.append((sign, *self._on_ray(fold, parameter, sign, int(first))))
        gap = [min(high, s * (start - 1)) if s > 0 else max(low, s * (start - 1)) for s, start, _ in rays]
        first = next((end for (s, _, _), end in zip(rays, gap, strict=True) if s < 0), low)
        last = next((end for (s, _, _), end in zip(rays, gap, strict=True) if s > 0), high)
        if last - first >= _MOST_SINGLE_VALUES:
            raise LimitError(
                f"this formula needs a case for each value of a parameter from {first} to {last}, "
                f"more than the limit of {_MOST_SINGLE_VALUES}",
                f"let the domain start after {last}, or {TABLE}",
            )
        result = rays[0][2] if rays else ex.number(0)
        if len(rays) == 2:
            result = choice(ex.Sign(atom), result, rays[1][2])
        general = result
        for value in range(int(last), int(first) - 1, -1):
            own = self._on_class(fold, {parameter: ONE * value}, ResidueClass(Proof()), atom)
            if not self._agrees(own, general, {parameter: ONE * value}):
                result = choice(ex.Sign(ex.combination([(1, atom), (-value, ex.number(1))]), "=="), own, result)
        return result

    def _on_ray(self, fold: Term, parameter: int, sign: int, first: int) -> tuple[int, Term]:
        """The threshold of sign · parameter, and the term from there on. Digits take any linear base."""

        def by(base: Number, by_cones: bool, most: float = math.inf) -> tuple[int, Term]:
            root, values = _root(base, parameter, sign, first)
            term = of_number(base(sign * T), self._atoms[parameter])
            *cases, (_, result) = root.cases(lambda part: self._on_class(fold, values, part, term, by_cones, most))
            for part, own in cases:
                result = choice(of_class(part, term), own, result)
            return _start(root, base), result

        for base in self._bases(fold, parameter, sign, first):
            with suppress(NoRowsError):
                try:
                    return by(base, by_cones=False, most=_MOST_TERMS_IN_DIGITS)
                except _LongError:
                    with suppress(NoRowsError, LimitError):
                        return by(T, by_cones=True)
                    return by(base, by_cones=False)
        return by(T, by_cones=True)

    def _bases(self, fold: Term, parameter: int, sign: int, first: int) -> Iterator[Number]:
        """The linear factor that the coefficients share, if there is one."""

        def coefficients(where: ResidueClass) -> list[Number]:
            summands = self._read(fold, {parameter: sign * T}, where)[1]
            return [
                e for s in summands for leaf in leaves(s.tree) for m, e in leaf.form.items() if m and e.degree() > 0
            ]

        with suppress(UndefinedError):
            _, found = next(ResidueClass(Proof(first)).cases(coefficients))
            linear = [entry * entry.denom() for entry in found if entry.degree() == 1]
            if linear:
                common = reduce(fmpz_poly.gcd, [entry.numer() for entry in linear]) * ONE
                common = common if all(entry.degree() == 1 for entry in found) else common / common.numer().content()
            else:
                common = found[0].numer().factor()[1][0][0] * ONE if found else T
            if common.degree() == 1:
                yield common * final_sign(common)

    def _read(
        self, fold: Term, values: dict[int, Number], where: ResidueClass
    ) -> tuple[Reading, list[Summand], list[Condition]]:
        evaluation = Evaluation(values)
        reading = evaluation.reading(where)
        scope: Scope = {**{p: {(p,): ONE} for p in self._parameters}, **evaluation.scope()}
        context = [reading.tree(part, scope) for part in self._context if not part.variables <= values.keys()]
        return reading, reading.summands(fold, scope), context

    def _in_digits(self, fold: Term, values: dict[int, Number], where: ResidueClass, offset: int = 0) -> InDigits:
        reading, summands, context = self._read(fold, values, where)
        start = where.proof.threshold if any(value.degree() > 0 for value in values.values()) else None
        return InDigits(reading, summands, [p for p in self._parameters if p not in values], context, start, offset)

    def _on_class(
        self,
        fold: Term,
        values: dict[int, Number],
        where: ResidueClass,
        base: Term,
        by_cones: bool = False,
        most: float = math.inf,
    ) -> Term:
        try:
            if not by_cones:
                is_count = isinstance(fold, ex.Sum) and fold.body is None
                if len((found := self._in_digits(fold, values, where)).formula.terms) > most:
                    raise _LongError
                term = found.term(base, is_count)
                for offset in (1, -1) if base.variables and any(not v.is_constant() for v in values.values()) else ():
                    if isinstance(term, ex.Choice) and length(term) <= _WORTH_AN_OFFSET:
                        with suppress(NoRowsError):
                            term = min(
                                term, self._in_digits(fold, values, where, offset).term(base, is_count), key=length
                            )
                record("digits: the coefficients are powers of one parameter")
                return term
            reading, summands, context = self._read(fold, values, where)
        except UndefinedError as error:
            return ex.Undefined(error.cause)
        moving = MovingSum(reading, base, context)
        term = ex.combination((1, moving.total(summand)) for summand in summands)
        record("moving cones: the coefficients hold one parameter, and the constants others")
        return term

    def _agrees(self, own: Term, general: Term, values: dict[int, Number]) -> bool:
        """Whether two explicit terms are equal at a value of the parameter. It is false where that is dear to tell."""
        if any(isinstance(part, ex.Ratio) for part in ex.walk(general)):
            return False
        with suppress(NoRowsError, UndefinedError):
            return _is_zero(
                self._in_digits(ex.combination([(1, own), (-1, general)]), values, ResidueClass(Proof())).formula
            )
        return False

    def plain(self, term: Term) -> Formula:
        """An explicit term as an ordinary formula. It raises `NoRowsError` if a parameter divides."""
        found = self._in_digits(term, {}, ResidueClass(Proof())).formula
        return Formula(self._domain, lambda: found.fibred, lambda: found.terms, found.infinite.items())

    def _vanishes(self, term: Term, parameter: int) -> bool:
        return all(map(_is_zero, self._all_in_digits(term, parameter)))

    def _all_in_digits(self, term: Term, parameter: int) -> Iterator[Formula]:
        """Ordinary formulas that together have the values of a term on the domain, and are 0 off it."""
        term = choice(of_set(self._domain.points, self._atoms), term, ex.number(0))
        low, high = ends(self._domain.points, parameter)
        for sign, first, last in ((1, max(low, 0), high), (-1, max(-high, 1), -low)):
            if first <= last:
                if (base := next(self._bases(term, parameter, sign, int(first)), None)) is None:
                    raise NoRowsError
                root, values = _root(base, parameter, sign, int(first))
                yield from (found.formula for _, found in root.cases(partial(self._in_digits, term, values)))
                if (start := _start(root, base)) - first > _MOST_SINGLE_VALUES:
                    raise NoRowsError
                for value in range(int(first), start):
                    yield self._in_digits(term, {parameter: ONE * sign * value}, ResidueClass(Proof())).formula


def _root(base: Number, parameter: int, sign: int, first: int) -> tuple[ResidueClass, dict[int, Number]]:
    """The values of a linear base at sign · parameter >= first, as a class; and the parameter in terms of the base."""
    shift, slope = int(base[0].p), int(base[1].p)
    return ResidueClass(Proof(max(slope * first + shift, 1)), slope, shift % slope), {
        parameter: sign * (T - shift) / slope
    }


def _start(root: ResidueClass, base: Number) -> int:
    """The least t at which the base has reached the threshold."""
    return int(((root.proof.threshold - base[0]) / base[1]).ceil())


def _is_zero(formula: Formula) -> bool:
    return not formula.infinite and vanishes(formula)
