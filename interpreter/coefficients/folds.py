"""Counts, sums and optima on one residue class, whose conditions have been read as trees."""

from __future__ import annotations

import math
from collections.abc import Sequence

from .expressions import Condition, Exists, Not, all_of, conjuncts, rebuilt, some_of
from .logic.floors import Summand
from .logic.reading import Reading
from .logic.regions import Region
from .logic.trees import Generated, Linear, compared, negation
from .numbers.arithmetic import Row, key
from .numbers.classes import ONE, Number, ResidueClass
from .numbers.quasi import Quasi
from .polytopes import weights
from .polytopes.optima import least
from .polytopes.sums import some_points
from .polytopes.systems import System
from .polytopes.weights import UNIT, Weight
from .semigroups.apery import Apery, Semigroup


class Folds:
    """The folds of one derivation, which share their semigroups."""

    def __init__(self) -> None:
        self._semigroups: dict[object, Semigroup] = {}

    def total(self, reading: Reading, summand: Summand) -> Quasi | None:
        """The sum, or None if it has infinitely many terms."""
        where = reading.where
        if (generators := _gaps_of(summand.variables, summand.tree, is_natural=True)) and summand.weight == UNIT:
            return None if (apery := self._numerical(where, generators)) is None else apery.genus()
        used = sorted(weights.variables_of([summand.weight]))
        region = self._region(reading, summand, [{(variable,): ONE} for variable in used])
        weight = weights.substituted(summand.weight, {old: {(new,): ONE} for new, old in enumerate(used)})
        finite, endless = region.total(weight)
        return None if where.proof.sign(endless.on(where)) else finite

    def least(self, reading: Reading, options: Sequence[Summand]) -> Number | float:
        """The least weight at any point of some summands, which is +infinity if they have no point."""
        where, systems = reading.where, list[System]()
        is_greatest = len(options) == 1 and options[0].weight == {options[0].variables: -ONE}
        if is_greatest and (generators := _gaps_of(options[0].variables, options[0].tree, is_natural=False)):
            return -math.inf if (apery := self._numerical(where, generators)) is None else -apery.frobenius(where)
        for option in options:
            systems += self._region(reading, _unquantified(option), [option.weight]).cover
        return least(where, systems)

    def holds(self, reading: Reading, tree: Condition) -> bool:
        """Whether a tree without free variables is true."""
        points = Quasi()
        for system in self._region(reading, _unquantified(Summand((), tree, UNIT)), []).cover:
            points.extend(some_points(reading.where, system))
        return reading.where.proof.sign(points.on(reading.where)) > 0

    def _semigroup(self, generators: Row) -> Semigroup:
        if key(generators) not in self._semigroups:
            self._semigroups[key(generators)] = Semigroup(generators)
        return self._semigroups[key(generators)]

    def _numerical(self, where: ResidueClass, generators: Row) -> Apery | None:
        """The Apéry set, or None if the generators have a common factor."""
        semigroup = self._semigroup(generators)
        return None if where.proof.sign(semigroup.divisor(where) - 1) else semigroup.apery(where)

    def _region(self, reading: Reading, summand: Summand, forms: Sequence[Weight]) -> Region:
        summand = self._without_semigroups(reading, reading.with_floors(summand))
        return Region(reading.where, summand.variables, summand.tree, forms, reading.fresh)

    def _without_semigroups(self, reading: Reading, summand: Summand) -> Summand:
        """Each number is w + j·m + r in one way, for w in the Apéry set of m, and r >= 0 less than the gcd.

        It is in the semigroup if j >= 0 and r = 0. These become further variables, with a definition.
        """
        variables, definitions = list(summand.variables), []

        def changed(tree: Condition) -> Condition:
            match tree:
                case Generated(form=form, generators=generators):
                    own, definition, (steps, rest) = self._decomposition(reading, form, generators)
                    variables.extend(own)
                    definitions.append(definition)
                    return all_of([Linear({(steps,): ONE}), Linear({(rest,): -ONE})])
                case Not(body=body):
                    return negation(changed(body))
                case Exists(bound=bound, body=body):
                    return Exists(*self._without_semigroups(reading, Summand(bound, body, UNIT))[:2])
            return tree if isinstance(tree, Linear) else rebuilt(tree, changed)

        tree = changed(summand.tree)
        return Summand(tuple(variables), all_of([*definitions, tree]), summand.weight)

    def _decomposition(
        self, reading: Reading, form: Weight, generators: Row
    ) -> tuple[tuple[int, ...], Condition, tuple[int, int]]:
        where, semigroup = reading.where, self._semigroup(generators)
        found = semigroup.apery(where)
        steps, rest, *places = own = reading.fresh(2 + max(system.dimension for system in found.systems()))
        left = weights.plus(form, {(steps,): -found.modulus, (rest,): -ONE})
        cases = []
        for size, rows, equations, (element,) in found.systems():
            zeros = [weights.of_row(row, places[:size]) for row in equations] + [{(p,): ONE} for p in places[size:]]
            zeros.append(weights.plus(left, weights.scaled(-1, weights.of_row(element, places[:size]))))
            parts = [compared(where.proof, weights.of_row(row, places[:size])) for row in rows]
            cases.append(all_of([*parts, *[compared(where.proof, zero, "==") for zero in zeros]]))
        below_the_gcd = weights.of_row((semigroup.divisor(where) - 1, -ONE), [rest])
        return own, all_of([Linear({(rest,): ONE}), Linear(below_the_gcd), some_of(cases, True)]), (steps, rest)


def _gaps_of(variables: Sequence[int], tree: Condition, is_natural: bool) -> Row | None:
    """The generators, if the tree says just that one variable is outside their semigroup, and if so asked >= 0."""
    itself = {tuple(variables): ONE}
    gaps = [p.body for p in conjuncts(tree) if isinstance(p, Not) and isinstance(p.body, Generated)]
    signs = [p for p in conjuncts(tree) if isinstance(p, Linear) and not p.is_equation and p.form == itself]
    is_plain = len(variables) == len(gaps) == 1 and len(signs) == is_natural == len(conjuncts(tree)) - 1
    return gaps[0].generators if is_plain and gaps[0].form == itself else None


def _unquantified(summand: Summand) -> Summand:
    """The same values, with each quantifier that is not negated made a further variable."""
    variables = list(summand.variables)

    def changed(tree: Condition) -> Condition:
        if isinstance(tree, Exists):
            variables.extend(tree.bound)
            return changed(tree.body)
        return tree if isinstance(tree, Linear | Generated | Not) else rebuilt(tree, changed)

    tree = changed(summand.tree)
    return Summand(tuple(dict.fromkeys(variables)), tree, summand.weight)
