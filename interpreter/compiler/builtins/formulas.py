"""Formulas in free parameters, and their growth."""

from __future__ import annotations

from dataclasses import replace

from ...dag.asking import ask
from ...dag.node import interned
from ...errors import InputError
from ...planner.methods.formulas import number
from .. import expect
from ..formulas import algebra
from ..loops import Loop
from ..values import FormulaValue, Value, is_number
from .registry import builtin


def _derived(loop: Loop) -> Value:
    from ..formulas.derivation import derived

    return derived(loop)


@builtin("formula(expr for p in D)", _derived)
def formula(value: Value) -> Value:
    """A count, a sum or an optimum as a function of free parameters. Call it for a value.

    formula(count({ (i, j) : 0 <= j <= i < n }) for n in N)  #=> 1/2*n^2 + 1/2*n
    """
    raise InputError("`formula` needs a `for` that names its parameters", "write `formula(count(1..n) for n in N)`")


@builtin("degree(F)")
def degree(value: Value) -> Value:
    """The degree of a formula in one parameter, as that grows. It is -1 for one that ends by being 0.

    degree(formula(sum(k^2 for k in 1..n) for n in N))  #=> 3
    """
    return ask("formula_degree", algebra.in_one_parameter(value, "the argument of `degree`"))


@builtin("period(F)")
def period(value: Value) -> Value:
    """The least period of an Ehrhart function, or of a formula in one parameter as that grows.

    period(ehrhart({ x : 0 <= 2x <= 1 }))  #=> 2
    """
    return ask("formula_period", algebra.in_one_parameter(value, "the argument of `period`"))


@builtin("constituents(F)")
def constituents(value: Value) -> Value:
    """The polynomials that a formula in one parameter t ends by being, for t mod `period(F)` = 0, 1, and so on.

    constituents(formula(floor(t / 2) for t in N))  #=> [1/2*t, 1/2*t - 1/2]
    """
    return algebra.constituents(value)


@builtin("threshold(F)")
def threshold(value: Value) -> Value:
    """The least value of the domain from which on a formula in one parameter is its constituents.

    threshold(formula(max(t - 5, 0) for t in N))  #=> 5
    """
    return number(ask("formula_threshold", algebra.in_one_parameter(value, "the argument of `threshold`")))


@builtin("factor(F)")
def factor(value: Value) -> Value:
    """The same formula, which prints and exports with each polynomial in factors. Of a list, each item so.

    factor(formula(sum(k^2 for k in 1..n) for n in N))  #=> n*(n + 1)*(2n + 1)/6
    """
    if isinstance(value, list):
        return type(value)(map(factor, value))
    if not isinstance(value, FormulaValue):
        raise expect.wrong(value, "the argument of `factor`", "a formula", "write `factor(formula(expr for n in N))`")
    return replace(value, node=interned("formula_factored", [value.node], None, len(value.names)))


@builtin("limit(F, G)")
def limit(above: Value, below: Value = 1) -> Value:
    """The limit of F(t) / G(t) as t grows, or of F(t) without G. It must be the same on all residue classes.

    limit(ehrhart(simplex(2)), ehrhart((0..1)^2))  #=> 1/2
    """
    node = algebra.in_one_parameter(above, "an argument of `limit`")
    if is_number(below):
        below = algebra.number_on(above, below)
    return number(ask("formula_limit", node, algebra.in_one_parameter(below, "an argument of `limit`")))
