"""Reads terms and conditions on one residue class, as polynomials and trees in variables."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction

from flint import fmpq

from ...control import MICROSECOND, charge
from .. import expressions as ex
from ..expressions import FALSE, TRUE, Condition, Term, all_of, some_of
from ..numbers.arithmetic import Row
from ..numbers.classes import ONE, ZERO, Number, ResidueClass
from ..polytopes import weights
from ..polytopes.hulls import walls
from ..polytopes.weights import UNIT, Weight
from .elimination import eliminated
from .floors import Floors, Summand, UndefinedError
from .pieces import is_possible
from .trees import Generated, Linear, NoRowsError, compared, denominator, negation

Scope = Mapping[int, Weight]
"""What each free variable of an expression stands for."""

Case = tuple[Condition, Weight]


class _InfiniteError(NoRowsError):
    """An infinity stands where only a comparison can take it."""

    def __init__(self, sign: int) -> None:
        super().__init__()
        self.sign = sign


class Reading(Floors):
    """`value_of` gives the value of a term that has only `known` variables."""

    def __init__(
        self, where: ResidueClass, known: frozenset[int], value_of: Callable[[Term], Number | float], eliminates: bool
    ) -> None:
        super().__init__(where)
        self.known, self._value_of, self._eliminates = known, value_of, eliminates

    def entered(self, bound: Sequence[int], scope: Scope) -> tuple[tuple[int, ...], Scope]:
        """New variables for those that an expression binds, and the scope within it."""
        fresh = self.fresh(len(bound))
        return fresh, {**scope, **{old: {(new,): ONE} for old, new in zip(bound, fresh, strict=True)}}

    def number(self, term: Term) -> Number:
        """The finite value of a term that must not depend on a variable."""
        if not term.variables <= self.known:
            raise NoRowsError
        if isinstance(value := self._value_of(term), float):
            raise _InfiniteError(1 if value > 0 else -1)
        return value

    def cases(self, term: Term, scope: Scope) -> list[Case]:
        """Disjoint trees that cover everything, each with the polynomial that the term is there."""
        if isinstance(term, ex.Polynomial):
            atoms = list({id(atom): atom for _, factors in term.monomials for atom in factors}.values())
            try:
                return [(tree, _expanded(term, dict(zip(map(id, atoms), values, strict=True))))
                        for tree, values in self._jointly(atoms, scope)]  # fmt: skip
            except _InfiniteError:
                raise self._infinite_sum(term) from None
        if term.variables <= self.known:
            return [(TRUE, weights.of_number(self.number(term)))]
        try:
            return self._open_cases(term, scope)
        except _InfiniteError:
            raise NoRowsError from None

    def _open_cases(self, term: Term, scope: Scope) -> list[Case]:
        match term:
            case ex.Variable(number=number):
                return [(TRUE, scope[number])]
            case ex.Floor(above=above, below=below):
                return [(tree, self.floor_of(form, self.number(below))) for tree, form in self.cases(above, scope)]
            case ex.Remainder(above=above, below=below):
                divisor, cases = self.number(below), self.cases(above, scope)
                return [
                    (tree, weights.plus(x, weights.scaled(-divisor, self.floor_of(x, divisor)))) for tree, x in cases
                ]
            case ex.Ratio(above=above, below=below) if (divisor := self.number(below)).degree() == 0:
                return [(tree, weights.scaled(ONE / divisor[0], form)) for tree, form in self.cases(above, scope)]
            case ex.Choice(condition=condition, yes=yes, no=no):
                holds = self.tree(condition, scope)
                branches = [(side, part) for side, part in ((holds, yes), (negation(holds), no)) if side != FALSE]
                return [
                    (all_of([side, tree]), form) for side, part in branches for tree, form in self.cases(part, scope)
                ]
        raise NoRowsError

    def _infinite_sum(self, term: ex.Polynomial) -> NoRowsError:
        closed = ex.Polynomial(tuple([m for m in term.monomials if all(atom.variables <= self.known for atom in m[1])]))
        value = self._value_of(closed)
        return _InfiniteError(1 if value > 0 else -1) if isinstance(value, float) else NoRowsError()

    def _jointly(self, terms: Iterable[Term], scope: Scope) -> Iterator[tuple[Condition, list[Weight]]]:
        for choice in itertools.product(*[self.cases(term, scope) for term in terms]):
            charge(20 * MICROSECOND * len(choice))
            yield all_of(tree for tree, _ in choice), [form for _, form in choice]

    def summands(self, term: Term, scope: Scope) -> list[Summand]:
        """A term as a sum of sums, for the body of a sum. So a sum of counts is one sum over all their variables."""
        if not term.variables <= self.known:
            match term:
                case ex.Sum():
                    return self.inside(term, scope)
                case ex.Polynomial(monomials=monomials) if not all(isinstance(p, _PLAIN) for p in term.children()):
                    return [part for factor, atoms in monomials for part in self._product(factor, atoms, scope)]
                case ex.Choice(condition=condition, yes=yes, no=no):
                    holds = self.tree(condition, scope)
                    return [*self._under((), holds, yes, scope), *self._under((), negation(holds), no, scope)]
        return [Summand((), tree, form) for tree, form in self.cases(term, scope) if form]

    def inside(self, total: ex.Sum, scope: Scope) -> list[Summand]:
        """The summands of a sum or a count."""
        variables, scope = self.entered(total.bound, scope)
        return self._under(variables, self.tree(total.condition, scope), total.body or ex.number(1), scope)

    def _under(self, variables: tuple[int, ...], tree: Condition, body: Term, scope: Scope) -> list[Summand]:
        try:
            parts = [] if ex.is_false(tree) else self.summands(body, scope)
        except UndefinedError:
            if is_possible(self.where.proof, tree):
                raise
            return []
        return [Summand(variables + part.variables, all_of([tree, part.tree]), part.weight) for part in parts]

    def _product(self, factor: Fraction, atoms: Sequence[Term], scope: Scope) -> list[Summand]:
        parts = [Summand((), TRUE, weights.of_number(ONE * fmpq(factor.numerator, factor.denominator)))]
        for atom in atoms:
            parts = [
                Summand(a.variables + b.variables, all_of([a.tree, b.tree]), weights.times(a.weight, b.weight))
                for b in self.summands(atom, scope)
                for a in parts
            ]
        return parts

    def tree(self, condition: Condition, scope: Scope) -> Condition:
        """A condition as a tree."""
        proof = self.where.proof
        match condition:
            case ex.Sign(term=term, relation=relation):
                try:
                    cases = self.cases(term, scope)
                except _InfiniteError as infinite:
                    return TRUE if infinite.sign > 0 and relation != "==" else FALSE
                return some_of((all_of([tree, compared(proof, form, relation)]) for tree, form in cases), True)
            case ex.All(parts=parts):
                return self._conjunction(parts, scope)
            case ex.Some(parts=parts, is_exclusive=is_exclusive):
                return some_of((self.tree(part, scope) for part in parts), is_exclusive)
            case ex.Not(body=body):
                return negation(self.tree(body, scope))
            case ex.Exists(bound=bound, body=body):
                variables, scope = self.entered(bound, scope)
                return self.quantified(variables, self.tree(body, scope))
            case ex.InSemigroup(element=element, generators=generators):
                numbers = tuple(map(self.number, generators))
                cases = self.cases(element, scope)
                return some_of((all_of([tree, self._generated(form, numbers)]) for tree, form in cases), True)
            case ex.InCone(point=point, generators=vectors):
                sides = walls(proof, len(point), [tuple(map(self.number, vector)) for vector in vectors])
                found = self._jointly(point, scope)
                return some_of((all_of([tree, *self._within(sides, forms)]) for tree, forms in found), True)
        raise NoRowsError

    def _conjunction(self, parts: Sequence[Condition], scope: Scope) -> Condition:
        """A part may have no value, as one that divides by 0, if the other parts leave no point."""
        trees, faults = [], []
        for part in parts:
            try:
                trees.append(self.tree(part, scope))
            except UndefinedError as error:
                faults.append(error)
            if trees and ex.is_false(trees[-1]):
                return FALSE
        if faults and is_possible(self.where.proof, all_of(trees)):
            raise faults[0]
        return FALSE if faults else all_of(trees)

    def quantified(self, variables: tuple[int, ...], body: Condition) -> Condition:
        """The tree for `exists`."""
        variables, body, _ = self.with_floors(Summand(variables, body, UNIT))
        if not body.variables.intersection(variables):
            return body
        tree = ex.Exists(variables, body)
        return (eliminated(self.where, tree, self.floor_of) if self._eliminates else None) or tree

    def _within(self, sides: tuple[list[Row], list[Row]], point: list[Weight]) -> Iterator[Condition]:
        for rows, relation in zip(sides, (">=", "=="), strict=True):
            for row in rows:
                yield compared(self.where.proof, weights.plus(*map(weights.scaled, row, point)), relation)

    def _generated(self, form: Weight, generators: Row) -> Condition:
        self.where.settle(generators)
        if not all(map(self.where.is_whole, generators)):
            raise UndefinedError("a generator of a semigroup must be an integer")
        signs = list(map(self.where.proof.sign, generators))
        if min(signs, default=0) >= 0 and any(signs) and denominator(form) == 1:
            return Generated(form, tuple([generator for generator in generators if generator]))
        factors = self.fresh(len(generators))
        rest = weights.plus(form, weights.of_row((ZERO, *[-generator for generator in generators]), factors))
        parts = [compared(self.where.proof, rest, "=="), *[Linear({(factor,): ONE}) for factor in factors]]
        return self.quantified(factors, all_of(parts))


_PLAIN = (ex.Variable, ex.Floor, ex.Remainder)


def _expanded(polynomial: ex.Polynomial, values: Mapping[int, Weight]) -> Weight:
    parts = []
    for factor, atoms in polynomial.monomials:
        part = weights.of_number(ONE * fmpq(factor.numerator, factor.denominator))
        for atom in atoms:
            part = weights.times(part, values[id(atom)])
        parts.append(part)
    return weights.plus(*parts)
