"""Removing a quantifier exactly, where Euclid's algorithm and the method of Fourier and Motzkin suffice."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ..expressions import Condition, Exists, Not, all_of, some_of, walk
from ..numbers.arithmetic import gather
from ..numbers.classes import ONE, ZERO, Number, ResidueClass, final_sign
from ..polytopes import weights
from ..polytopes.weights import Weight
from .pieces import conjunctions
from .trees import Generated, Linear, compared, leaves

FloorOf = Callable[[Weight, Number], Weight]
"""Gives a variable that stands for the floor of a quotient."""

_MOST_ROWS = 60


def eliminated(where: ResidueClass, quantified: Exists, floor_of: FloorOf) -> Condition | None:
    """The same condition with floors in place of the quantifier; None if that is not found."""
    if any(isinstance(part, Exists | Not | Generated) for part in walk(quantified.body)):
        return None
    if any(weights.degree(leaf.form) > 1 for leaf in leaves(quantified.body)):
        return None
    shadows = []
    for conjunction in conjunctions(where.proof, quantified.body):
        if (shadow := _shadow(where, conjunction, set(quantified.bound), floor_of)) is None:
            return None
        shadows.append(shadow)
    return some_of(shadows)


def _shadow(where: ResidueClass, system: list[Linear], bound: set[int], floor_of: FloorOf) -> Condition | None:
    while equation := next((leaf for leaf in system if leaf.is_equation and leaf.variables & bound), None):
        system = _solved(where, [equation, *[leaf for leaf in system if leaf is not equation]], bound, floor_of)
    while left := sorted(bound & weights.variables_of(leaf.form for leaf in system)):
        steps = [(cost, variable) for variable in left if (cost := _cost(system, variable, bound)) is not None]
        if not steps or len(system) > _MOST_ROWS:
            return None
        system = _without(where, system, min(steps)[1], bound, floor_of)
    return all_of(compared(where.proof, leaf.form, "==" if leaf.is_equation else ">=") for leaf in system)


def _solved(where: ResidueClass, system: list[Linear], bound: set[int], floor_of: FloorOf) -> list[Linear]:
    """After a change of the bound variables the first equation holds only one, whose value is then a floor."""
    variables = sorted(weights.variables_of(leaf.form for leaf in system))
    columns = [j for j, variable in enumerate(variables, 1) if variable in bound]
    rows, column = gather(where, [weights.as_row(leaf.form, variables) for leaf in system], columns)
    forms, variable = [weights.of_row(row, variables) for row in rows], variables[column - 1]
    value = floor_of(_rest(forms[0], variable), -rows[0][column])
    pairs = zip(forms, system, strict=True)
    return [Linear(weights.substituted(form, {variable: value}), leaf.is_equation) for form, leaf in pairs]


def _rest(form: Weight, variable: int) -> Weight:
    return {monomial: entry for monomial, entry in form.items() if monomial != (variable,)}


def _sides(system: Sequence[Linear], variable: int) -> list[list[Weight]]:
    """The lower bounds of a variable, and its upper bounds."""
    return [[leaf.form for leaf in system if final_sign(leaf.form.get((variable,), ZERO)) == sign] for sign in (1, -1)]


def _is_exact(low: Weight, high: Weight, variable: int) -> bool:
    """Whether an integer lies between two bounds whenever a real number does."""
    a, b = low[variable,], -high[variable,]
    if a.is_one() or b.is_one():
        return True
    width = weights.plus(low, high)
    return a == b and not weights.degree(width) and (width.get((), ZERO) - a + 1).is_zero()


def _cost(system: Sequence[Linear], variable: int, bound: set[int]) -> tuple[int, int] | None:
    """The floors and the rows that removing a variable takes. None if a floor would hold another bound variable."""
    lows, highs = _sides(system, variable)
    hard = [(low, high) for low in lows for high in highs if not _is_exact(low, high, variable)]
    if all(any(weights.variables_of([form]) & bound == {variable} for form in pair) for pair in hard):
        return len(hard), len(lows) * len(highs) - len(lows) - len(highs)
    return None


def _without(
    where: ResidueClass, system: list[Linear], variable: int, bound: set[int], floor_of: FloorOf
) -> list[Linear]:
    def rounded(form: Weight) -> Weight:
        sign = final_sign(form[variable,])
        return weights.plus({(variable,): sign * ONE}, floor_of(_rest(form, variable), sign * form[variable,]))

    def rounding_cost(form: Weight) -> tuple[bool, int]:
        return weights.variables_of([form]) & bound != {variable}, len(weights.variables_of([form]))

    lows, highs = _sides(system, variable)
    for form in (*lows, *highs):
        where.proof.sign(form[variable,])
    kept = [leaf for leaf in system if variable not in leaf.variables]
    for pair in [(low, high) for low in lows for high in highs]:
        low, high = pair
        if not _is_exact(low, high, variable):
            low, high = (rounded(low), high) if rounding_cost(low) <= rounding_cost(high) else (low, rounded(high))
        kept.append(Linear(weights.plus(weights.scaled(-high[variable,], low), weights.scaled(low[variable,], high))))
    return kept
