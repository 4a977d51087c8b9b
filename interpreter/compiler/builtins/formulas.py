"""Formulas in free parameters, and their growth."""

from __future__ import annotations

from ...errors import InputError
from ..formulas import algebra
from ..loops import Loop
from ..questions import ask
from ..values import Value
from .registry import builtin


def _derived(loop: Loop) -> Value:
    from ..formulas.nodes import formula_of

    return formula_of(loop)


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


@builtin("limit(F, G)")
def limit(above: Value, below: Value) -> Value:
    """The limit of F(t) / G(t) as t grows, which may be infinite. It must be the same on all residue classes.

    limit(ehrhart(simplex(2)), ehrhart((0..1)^2))  #=> 1/2
    """
    tails = [algebra.in_one_parameter(value, "an argument of `limit`") for value in (above, below)]
    return algebra.number(ask("formula_limit", *tails))
