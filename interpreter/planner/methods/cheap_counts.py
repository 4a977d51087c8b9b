"""The formula of a count whose cones or cells are many, by the methods of formulas/counts/ or factor by factor."""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from functools import cache, reduce
from math import comb

from ...components import components
from ...control import MILLISECOND, charge
from ...dag import leaves
from ...dag.asking import ask
from ...dag.logic import terms
from ...dag.logic.conditions import Condition, conjunction, conjuncts
from ...dag.logic.folds import Sum
from ...dag.logic.lowering import lowered
from ...dag.logic.opening import with_members_opened
from ...dag.logic.rules import with_sizes_as_choices
from ...dag.logic.substitution import substituted
from ...dag.logic.terms import Monomial, Polynomial, Variable, lone_atom
from ...dag.node import Node
from ...formulas.counts.boxes import joining_rows
from ...formulas.counts.interpolation import MOST_VALUES, ehrhart_values, polytope_of, proved_bounds
from ...formulas.counts.system import System
from ...formulas.counts.unimodular import denominator_bound
from ...race import UnsuitedError
from ...rationals import Number, simplest
from ...series.rational.univariate import degree_of
from ..questions import FoldQuestion, FormulaQuestion
from ..table import answer
from .deciders import Deciders
from .formulas import formula_of, total_of
from .systems import system_of

_STEPS = 10 * MILLISECOND  # cones that end so soon have no rival
_STEPS_PER_VERTEX = MILLISECOND // 5
_MOST_MONOMIALS = 300  # of a weight that is summed factor by factor
_FEW_EXCEPTIONS = 3  # for each variable; more values before the recurrence starts make a table, and not a formula
_STEPS_FOR_A_TABLE = 3000 * MILLISECOND


def estimate_cones(question: FormulaQuestion) -> int:
    """The cells times a bound on the vertices of each, by the upper bound theorem. 0 if there are no rivals."""
    if (found := _rows(question)) is None:
        return 0
    system, further = found
    sides = sum(any(row[system.parameters + 1 :]) for row in system.inequalities)
    half = max(system.variables - len(system.equations), 0) // 2
    cells = 1 << min(len(system.holes) + len(further.forms) // 2, 64)
    return _STEPS_PER_VERTEX * cells * 2 * comb(max(sides - half, half), half)


def estimate_factors(question: FormulaQuestion) -> int | None:
    """A product is never dearer than the whole, unless that is quick."""
    return _STEPS if len(_groups(question)) > 1 else None


def estimate_colourings(question: FormulaQuestion) -> int | None:
    """Its states are few, unless the graph is wide."""
    system = _plain_system(question)
    return _STEPS if system and system.holes and not system.equations else None


def estimate_numerator(question: FormulaQuestion) -> int | None:
    """It needs a box under one further row."""
    system = _plain_system(question)
    return _STEPS if system and not system.holes and len(joining_rows(system)) == 1 else None


def estimate_series(question: FormulaQuestion) -> int | None:
    """It needs a polyhedron in one parameter."""
    system = _plain_system(question)
    return 2 * _STEPS if system and not system.holes and system.parameters == 1 else None


def estimate_intersections(question: FormulaQuestion) -> int | None:
    """The intersections are fewer than the cells, and each costs less."""
    system = _plain_system(question)
    return 2 * _STEPS if system and system.holes else None


def estimate_interpolation(question: FormulaQuestion) -> int | None:
    """It takes some counts for each variable. Where a matrix shows the period, it needs no vertices."""
    if (found := _rows(question)) is None or found[0].parameters != 1:
        return None
    system, further = found
    rows = (*system.inequalities, *system.equations, *system.holes, *further.forms)
    return _STEPS * (3 if denominator_bound([row[2:] for row in rows]) else 200)


def _fold(question: FormulaQuestion) -> Sum:
    fold = lone_atom(question.term)
    assert isinstance(fold, Sum)
    return fold


def by_series(question: FormulaQuestion) -> Node:
    """The multiples of one polytope."""
    return _by_rows(question, "series")


def by_colourings(question: FormulaQuestion) -> Node:
    """A chromatic polynomial."""
    return _by_rows(question, "colourings")


def by_intersections(question: FormulaQuestion) -> Node:
    """A polytope less some hyperplanes."""
    return _by_rows(question, "intersections")


def by_numerator(question: FormulaQuestion) -> Node:
    """A box under one further condition."""
    return _by_rows(question, "numerator")


def _by_rows(question: FormulaQuestion, method: str) -> Node:
    node = question.scope.node("formula_of_system", payload=(method, tuple(_plain_system(question) or ())))
    ask("formula_size", node)
    return _weighted(question, node)


def _rows(question: FormulaQuestion) -> tuple[System, Deciders] | None:
    """The system of a count and what decides its further conditions, if it has them."""
    if "system" not in question.shared:
        question.shared["system"], fold = None, _fold(question)
        with suppress(UnsuitedError):
            system, further = system_of(question.scope.variables, fold.bound, _opened(fold))
            further.add_weight(with_sizes_as_choices(fold.body or 0))
            question.shared["system"] = system, further
    found: tuple[System, Deciders] | None = question.shared["system"]
    return found


def _plain_system(question: FormulaQuestion) -> System | None:
    found = _rows(question)
    if not found or found[1].forms or found[1].modulus > 1 or isinstance(_fold(question).body, Polynomial):
        return None
    return found[0]


def _opened(fold: Sum) -> Condition:
    """The condition of a fold, without sets in which the parameter would stay a coordinate once it has a value."""
    condition: Condition = with_members_opened(with_sizes_as_choices(with_members_opened(fold.condition)))
    return condition


def _weighted(question: FormulaQuestion, count: Node) -> Node:
    """The sum of a number is a multiple of the count."""
    body = _fold(question).body
    return count if body is None or isinstance(body, Polynomial) else total_of(question.scope, [(body, count)])


def by_interpolation(question: FormulaQuestion) -> Node:
    """From the first values, which are ordinary counts. For the multiples of a polytope, reciprocity gives half."""
    fold, scope, (system, further) = _fold(question), question.scope, question.shared["system"]
    if _plain_system(question) and (polytope := polytope_of(system)) is not None:
        with suppress(UnsuitedError):
            found = ehrhart_values(polytope, cache(lambda shape: ask("count", leaves.polyhedron(shape))))
            return _weighted(question, scope.node("formula_of_values", payload=(*found, 0)))
    whole, weight = _opened(fold), with_sizes_as_choices(fold.body or 0)
    degree = terms.degree_in_cases(weight)
    start, threshold, powers = proved_bounds(system, tuple(further.forms), degree, further.modulus)
    if (length := threshold - start + degree_of(powers)) > MOST_VALUES:
        raise UnsuitedError
    if threshold - start > _FEW_EXCEPTIONS * len(fold.bound) or not powers:
        charge(_STEPS_FOR_A_TABLE)  # so that any method that finds a true formula in that time goes first
    (parameter,) = scope.variables

    def value(t: int) -> Number:
        condition, body = substituted(whole, {parameter: t}), substituted(weight, {parameter: t})
        if not isinstance(body, Polynomial):
            return simplest((1 if fold.body is None else body) * ask("count", lowered(condition, fold.bound)))
        total: Number = answer(FoldQuestion("sum of a term", list(fold.bound), condition, body))
        return total

    values = tuple(map(value, range(start, start + length)))
    return scope.node("formula_of_values", payload=(start, values, tuple(powers.items()), start))


def _groups(question: FormulaQuestion) -> list[frozenset[Variable]]:
    """The variables of a sum, in groups that no condition and no atom of its weight joins."""
    if "groups" not in question.shared:
        fold = _fold(question)
        condition = question.shared["opened"] = with_members_opened(fold.condition)
        parts = [*conjuncts(condition), *terms.atoms_in([fold.body or 0]), *fold.bound]
        links = [link for part in parts if (link := part.variables.intersection(fold.bound))]
        is_short = condition is not False and len(terms.coefficients_of(fold.body or 0)) <= _MOST_MONOMIALS
        question.shared["groups"] = [
            frozenset().union(*[links[at] for at in group]) for group in components(links)
        ] * is_short
    groups: list[frozenset[Variable]] = question.shared["groups"]
    return groups


def by_factors(question: FormulaQuestion) -> Node:
    """The product over independent groups of variables. Each monomial of a weight gives one such product."""
    fold, scope, groups = _fold(question), question.scope, _groups(question)
    own, parts = set(fold.bound), conjuncts(question.shared["opened"])
    monomials = terms.coefficients_of(1 if fold.body is None else fold.body)
    shared = [part for part in parts if part.variables.isdisjoint(own)]

    @cache
    def factor(group: frozenset[Variable], monomial: Monomial) -> Node:
        inside = conjunction([*shared, *[part for part in parts if not part.variables.isdisjoint(group)]])
        bound = [variable for variable in fold.bound if variable in group]
        body = terms.from_coefficients({monomial: 1}) if monomial else None
        return formula_of(terms.of_atom(Sum(bound, inside, body)), scope)

    def product(monomial: Monomial) -> Node:
        outer = tuple([atom for atom in monomial if atom.variables.isdisjoint(own)])
        inner = [tuple([atom for atom in monomial if not atom.variables.isdisjoint(group)]) for group in groups]
        factors = [factor(group, part) for group, part in zip(groups, (inner[0] + outer, *inner[1:]), strict=True)]
        return reduce(lambda left, right: scope.node("formula_product", left, right), factors)

    return total_of(
        scope, [(Fraction(c), product(monomial)) for monomial, c in monomials.items()] or [(0, product(()))]
    )
