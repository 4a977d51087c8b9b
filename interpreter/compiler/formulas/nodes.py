"""From tallies and terms to the nodes of formulas.

Each node has the set on which it is needed as its first child. That is where an empty minimum or a call outside a
domain is an error, and what holds there needs no guard.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ...dag.node import Node, interned
from ...errors import InputError
from .. import expect
from ..logic import piecewise, terms
from ..logic.conditions import Condition, conjunction, disjunction, exists, negation
from ..logic.lowering import Columns, lowered
from ..logic.membership import equal_points, fresh_point, member
from ..logic.terms import Atom, Monomial, NotLinearError, Polynomial, Term, Variable
from ..loops import Iteration, Loop
from ..printing import shown
from ..questions import ask
from ..values import FormulaValue, SetValue, Tally, Value, is_number, is_sequence, is_term, variables_of
from . import algebra
from .choices import for_formula
from .tallies import Branch, Call, Combination, Extreme, Sum


class _Scope(NamedTuple):
    """The parameters of a node, where it is needed, and the names of those that the user knows."""

    variables: list[Variable]
    condition: Condition
    names: Sequence[str]

    def node(self, operation: str, *children: Node, payload: object = None) -> Node:
        domain = lowered(self.condition, self.variables)
        return interned(f"formula_{operation}", [domain, *children], payload, len(self.variables))

    def where(self, condition: Condition, bound: Sequence[Variable] = ()) -> _Scope:
        return _Scope([*self.variables, *bound], conjunction([self.condition, condition]), self.names)

    def witness(self, condition: Condition) -> str | None:
        """The words for a value of the parameters that meets a condition, None if there is none."""
        point = ask("formula_witness", lowered(conjunction([self.condition, condition]), self.variables))
        if point is None:
            return None
        values = ", ".join(f"{name} = {shown(entry)}" for name, entry in zip(self.names, point, strict=False))
        return f" for {values}" if values else f" where the bound variables are {', '.join(map(shown, point))}"


def formula_of(loop: Loop) -> FormulaValue:
    """`formula(expr for p in D)`. It is derived here, so that an error shows where it is written."""
    try:
        with for_formula():
            iterations = loop.symbolic()
        result = _of_iterations(iterations, loop.names())
    except NotLinearError as error:
        if any(map(loop.binds, error.variables)):
            if "multiplies" in error.cause and not all(map(loop.binds, error.variables)):
                error.cause = "this is not linear: a parameter multiplies a counted variable"
            error.remedy = (
                "a formula is a polynomial in counts, sums and optima under linear conditions; for a ratio make two "
                "and use `limit(F, G)` or `F(n) / G(n)`, and for anything else a table `[expr for n in 1..9]`"
            )
        raise
    ask("formula_size", result.node)
    return result


def number_of(tally: Tally) -> Value:
    """The value of a tally that depends on nothing."""
    return algebra.number(ask("formula_value", _node(tally, _Scope([], True, ())), payload=()))


def _of_iterations(iterations: list[Iteration], binders: list[list[str]]) -> FormulaValue:
    if not iterations:
        names = _parameter_names(binders, [tuple(names) for names in binders])
        scope = _Scope(fresh_point(len(names))[0], False, names)
        return FormulaValue(_node(0, scope), lowered(False, scope.variables), names)
    names = _parameter_names(binders, iterations[0].bound)
    points = [
        [entry for item in each.bound for entry in expect.coordinates(item, "a parameter")] for each in iterations
    ]
    for (variables, condition, _, value), point in zip(iterations, points, strict=True):
        expect.same_dimension(len(names), len(point), "the parameters")
        if outer := variables_of([condition, value, point]).difference(variables):
            raise NotLinearError("this is not linear: the formula depends on a bound variable", outer)
    if points == [[terms.of_atom(variable) for variable in iterations[0].variables]]:
        variables, condition, _, value = iterations[0]
    else:  # a name runs over a list, whose items may repeat
        variables, whole = fresh_point(len(names))
        condition, parts = False, []
        for iteration, point in zip(iterations, points, strict=True):
            own = conjunction([iteration.condition, equal_points(whole, point)])
            parts.append(Sum(iteration.variables, conjunction([own, negation(condition)]), iteration.value))
            condition = disjunction([condition, exists(iteration.variables, own)])
        value = Combination("+", parts)
    return FormulaValue(_node(value, _Scope(variables, condition, names)), lowered(condition, variables), names)


def _parameter_names(binders: list[list[str]], bound: Sequence[Value]) -> tuple[str, ...]:
    """A name for each coordinate: those of a point p are p1, p2, and so on."""
    names: list[str] = []
    for given, value in zip(binders, bound, strict=True):
        size = len(value) if is_sequence(value) else 1
        for name in given if len(given) == size else [f"{given[0]}{index + 1}" for index in range(size)]:
            while name in names:
                name += "_"
            names.append(name)
    return tuple(names)


def _node(value: Value, scope: _Scope) -> Node:
    match value:
        case Sum(bound=bound, condition=condition, body=body):
            return _sum(scope, bound, condition, body)
        case Extreme():
            return _extreme(value, scope)
        case Call():
            return _call(value, scope)
        case Branch(condition=condition, yes=yes, no=no):
            return _total(scope, [_sum(scope, [], condition, yes), _sum(scope, [], negation(condition), no)])
        case Combination(operator="+", operands=operands):
            return _total(scope, [_node(operand, scope) for operand in operands])
        case Combination(operands=(factor, other)) if is_number(factor):
            return scope.node("combination", _node(other, scope), payload=(Fraction(factor),))
        case Combination(operands=(left, right)) if is_number(right):
            return _node(Combination("*", (right, left)), scope)
        case Combination(operands=operands):
            return scope.node("product", *[_node(operand, scope) for operand in operands])
        case float():
            return scope.node("infinity", payload=1 if value > 0 else -1)
    if not is_term(value):
        raise expect.wrong(value, "the value of a formula", "a number", "make one formula for each entry")
    return _piecewise(value, scope)


def _total(scope: _Scope, parts: list[Node]) -> Node:
    return parts[0] if len(parts) == 1 else scope.node("combination", *parts, payload=(1,) * len(parts))


def _sum(scope: _Scope, bound: list[Variable], condition: Condition, body: Value) -> Node:
    if condition is True and not bound and body is not None:
        return _node(body, scope)
    pairs = lowered(condition, [*scope.variables, *bound])
    if body is None:
        return scope.node("count", pairs)
    return scope.node("sum", pairs, _node(body, scope.where(condition, bound)))


def _extreme(extreme: Extreme, scope: _Scope) -> Node:
    is_inhabited = disjunction([exists(bound, condition) for bound, condition in extreme.searched])
    if (place := scope.witness(negation(is_inhabited))) is not None:
        raise InputError(
            f"an empty set has no {'minimum' if extreme.sign > 0 else 'maximum'}, and this one is empty{place}",
            "leave such values out, as in `for n in D if not is_empty(S(n))`",
        )
    least = scope.node("least", lowered(extreme.reached, [*scope.variables, extreme.level]))
    factor = Fraction(extreme.sign, extreme.scale)
    return least if factor == 1 else scope.node("combination", least, payload=(factor,))


def _call(call: Call, scope: _Scope) -> Node:
    if (place := scope.witness(negation(member(call.point, SetValue(call.formula.domain))))) is not None:
        if any(terms.denominator(term) > 1 for term in call.point):
            raise InputError(f"the argument is not whole, or is outside the domain{place}")
        raise algebra.outside(call.formula, f"the argument{place}")
    parts = []
    for region, point in piecewise.cases(call.point):
        whole = [piecewise.floor(term) for term in point]
        payload = _rows(scope, whole)
        node = scope.where(region).node("call", call.formula.node, payload=payload)
        parts.append(node if region is True else scope.node("sum", lowered(region, scope.variables), node))
    return _total(scope, parts)


def _piecewise(term: Term, scope: _Scope) -> Node:
    """A term. Its monomials are split into cases apart from each other, so that the cases add and do not multiply."""
    groups: dict[frozenset[Atom], dict[Monomial, Fraction | int]] = {}
    for monomial, factor in terms.coefficients_of(term).items():
        atoms = frozenset([atom for atom in monomial if isinstance(atom, piecewise.Piecewise)])
        groups.setdefault(atoms, {})[monomial] = factor
    if not any(groups):
        atoms_used = term.atoms if isinstance(term, Polynomial) else []
        factors = [(tuple(map(m.count, atoms_used)), Fraction(c)) for m, c in terms.coefficients_of(term).items()]
        payload = (_rows(scope, list(map(terms.of_atom, atoms_used))), tuple(sorted(factors)))
        return scope.node("polynomial", payload=payload)
    cases = [case for group in groups.values() for case in piecewise.cases([terms.from_coefficients(group)])]
    return _total(scope, [_sum(scope, [], region, plain) for region, (plain,) in cases])


def _rows(scope: _Scope, point: Sequence[Term]) -> tuple[object, ...]:
    """Whole linear terms as plain data: their floors, and rows in the parameters and those."""
    for term in point:
        terms.check_linear(term)
    columns = Columns(scope.variables, point)
    return tuple(columns.floors), columns.rows(point)
