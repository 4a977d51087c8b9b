"""Conditions as they are on one residue class: Boolean trees whose leaves are linear, with polynomial coefficients.

Negations stand only before a quantifier or a semigroup.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from math import lcm

from ..expressions import FALSE, TRUE, All, Condition, Not, Some, all_of, rebuilt, some_of, walk
from ..numbers.arithmetic import Row
from ..numbers.classes import ONE, ZERO, Proof
from ..polytopes import weights
from ..polytopes.weights import Weight


class NoRowsError(Exception):
    """A condition multiplies variables, or holds a function of them that rows cannot express."""


@dataclass(frozen=True, eq=False)
class Linear(Condition):
    """An affine form whose coefficients are whole on the class is >= 0, or is 0."""

    form: Weight
    is_equation: bool = False

    @cached_property
    def variables(self) -> frozenset[int]:
        return frozenset(weights.variables_of([self.form]))


@dataclass(frozen=True, eq=False)
class Generated(Condition):
    """A whole affine form takes a value in the semigroup of some positive generators."""

    form: Weight
    generators: Row

    @cached_property
    def variables(self) -> frozenset[int]:
        return frozenset(weights.variables_of([self.form]))


def denominator(*forms: Weight) -> int:
    """The least positive integer that makes all coefficients of all polynomials integers."""
    return lcm(*[int(entry.denom()) for form in forms for entry in form.values()])


def compared(proof: Proof, form: Weight, relation: str = ">=") -> Condition:
    """`form relation 0`, for any rational coefficients. It is decided if it has no variable."""
    if (scale := denominator(form)) > 1:
        form = weights.scaled(scale, form)
    if relation == ">":
        form = weights.plus(form, {(): -ONE})
    if weights.variables_of([form]):
        return Linear(form, relation == "==")
    value = form.get((), ZERO)
    return TRUE if (not proof.sign(value) if relation == "==" else proof.is_natural(value)) else FALSE


def negation(tree: Condition) -> Condition:
    """The tree that holds where this one fails."""
    match tree:
        case Linear(form=form, is_equation=is_equation):
            below = Linear(weights.plus(weights.scaled(-1, form), {(): -ONE}))
            return Some((Linear(weights.plus(form, {(): -ONE})), below), True) if is_equation else below
        case All(parts=parts):
            return some_of(map(negation, parts))
        case Some(parts=parts):
            return all_of(map(negation, parts))
        case Not(body=body):
            return body
    return Not(tree)


def with_forms(tree: Condition, change: Callable[[Weight], Weight]) -> Condition:
    """The tree with a function applied to the form of each linear leaf."""
    if isinstance(tree, Linear):
        return Linear(change(tree.form), tree.is_equation)
    return rebuilt(tree, lambda part: with_forms(part, change))


def leaves(tree: Condition) -> Iterator[Linear]:
    """The linear leaves, at any depth."""
    return (part for part in walk(tree) if isinstance(part, Linear))
