"""A count, a sum or an optimum in which a power of the parameters is a bound, as in `count(1..2^n)`.

Each such power becomes a further parameter. The formula in those has linear cases, and the powers are put back.
"""

from __future__ import annotations

from collections.abc import Iterable

from ...dag.logic import piecewise, terms
from ...dag.logic.computed import Computed
from ...dag.logic.conditions import Condition, Unsplit, conjunction
from ...dag.logic.substitution import rewritten, substituted
from ...dag.logic.terms import Atom, Expression, Polynomial, Term, Variable
from ...dag.node import Node
from ...errors import InputError
from ...race import UnsuitedError
from ..lowering.exponents import by_exponents
from ..lowering.pieces import Context, term_cases
from ..questions import FormulaQuestion, Scope
from ..signs import powers_in_bounds
from .formulas import called, formula_of, witness

_NEAR = 64  # exponents that differ by at most this number share a parameter


def run(question: FormulaQuestion) -> Node:
    """The node. The powers must be whole and positive."""
    scope = question.scope
    names, powers = _named(powers_in_bounds(question), scope)
    known = conjunction([scope.condition, *[piecewise.sign_condition(name, ">") for name in names.values()]])
    try:
        cases = term_cases(substituted(question.term, names), Context().within(known))
    except InputError:  # it may be at a value that no power takes
        raise UnsuitedError from None

    def by_formula(part: Expression) -> Condition | None:
        """A remainder of a power is periodic, which its formula shows."""
        if not isinstance(part, Unsplit) or part.is_linear:
            return None
        return piecewise.sign_condition(called(part.term, scope), part.relation)

    parts = []
    for condition, value in cases:
        if isinstance(value, float):
            raise UnsuitedError
        guard = rewritten(by_exponents(substituted(condition, powers)), by_formula)
        parts.append(piecewise.choice(guard, substituted(value, powers), 0))
    return formula_of(terms.total(parts), scope)


def _named(given: Iterable[Computed], scope: Scope) -> tuple[dict[Atom, Term], dict[Atom, Term]]:
    """Each power as a multiple of a new variable, and each of those as a power. 10^n is ten times 10^(n - 1)."""
    names, leaders = dict[Atom, Term](), dict[Variable, Computed]()
    for power in sorted(given, key=lambda each: terms.coefficients_of(each.arguments[1]).get((), 0)):
        base, exponent = power.arguments
        is_negative = piecewise.sign_condition(terms.scaled(-1, exponent), ">")
        if not isinstance(base, int) or base < 1 or not terms.is_linear(exponent) or witness(scope, is_negative):
            raise UnsuitedError
        for variable, leader in leaders.items():
            shift = terms.minus(exponent, leader.arguments[1])
            if leader.arguments[0] == base and not isinstance(shift, Polynomial) and shift <= _NEAR:
                names[power] = terms.scaled(base ** int(shift), terms.of_atom(variable))
                break
        else:
            leaders[variable := Variable()] = power
            names[power] = terms.of_atom(variable)
    return names, {variable: terms.of_atom(power) for variable, power in leaders.items()}
