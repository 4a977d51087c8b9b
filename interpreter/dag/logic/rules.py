"""The table of identities that bring equal conditions to one form before they become nodes.

A rule takes the conjuncts of a condition, and returns equal ones or None. Nested quantifiers need no rule: `exists`
merges them as it builds them.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ...rationals import Number
from .. import leaves
from . import terms
from .anatomy import Item, has_fold
from .conditions import (
    Condition,
    Constraint,
    Distinct,
    Exists,
    Member,
    OpenCondition,
    Or,
    Relation,
    Unsplit,
    conjunction,
    conjuncts,
    constraint,
    disjunction,
    distinct,
    exists,
    free_variables,
    negation,
)
from .folds import Sum
from .obstacles import scale_of
from .opening import with_members_opened
from .orders import with_chains
from .piecewise import choice, equal_points, remainder, sign_condition
from .substitution import rewritten, substituted
from .terms import Atom, Expression, Polynomial, Term, Variable

_SMALLEST_CLIQUE = 4  # three inequalities cost no more than their `distinct` (suite spellings)
_MANY_PARTS = 16  # among fewer constraints, those that an order makes needless cost little (the same suite)
_FEW_VARIABLES = 6  # in so few, a projection is as quick as a remainder (the same suite)
SPARSE = 4
"""Values are sparse if their range is more than this many times their number."""


class Rule(NamedTuple):
    """An identity between conjunctions."""

    name: str
    justification: str
    rewrite: Callable[[list[OpenCondition]], Sequence[Condition] | None]


def simplified(condition: Condition) -> Condition:
    """The condition after each rule in turn."""
    given = conjuncts(condition)
    if len(given) >= _MANY_PARTS or any(isinstance(part, Or | Exists | Distinct) for part in given):
        for rule in RULES:
            if (parts := rule.rewrite(conjuncts(condition))) is not None:
                condition = conjunction(parts)
    return condition


def solved_for(part: Condition, variable: Variable) -> Term | None:
    """The whole term that an equation gives for a variable, if it gives one."""
    if not isinstance(part, Constraint | Unsplit) or part.relation != "==":
        return None
    if (factor := part.term.coefficients.get((variable,))) not in (1, -1):
        return None
    rest = terms.minus(terms.of_atom(variable), terms.scaled(factor, part.term))
    return rest if variable not in free_variables(rest) and scale_of(rest) == 1 else None


def without_solved(
    bound: Sequence[Variable], condition: Condition, items: Sequence[Term]
) -> tuple[Sequence[Variable], Condition, Sequence[Term]]:
    """Some variables, a condition and terms, less the variables that linear equations give. One of them stays."""
    for variable in reversed(bound) if len(bound) > 1 else ():
        for part in conjuncts(condition):
            if part.is_linear and (value := solved_for(part, variable)) is not None:
                others, at = [other for other in bound if other is not variable], {variable: value}
                return without_solved(others, substituted(condition, at), [substituted(item, at) for item in items])
    return bound, condition, items


def as_functions(condition: Condition, free: Sequence[Variable], bound: Sequence[Variable]) -> dict[Variable, Term]:
    """For each free variable, the term in bound ones that an equation gives; nothing unless all have one.

    A term must be linear without floors and cases, or else its variable must not be what bounds the bound ones.
    """
    values: dict[Variable, Term] = {}
    for variable in free:
        own = [part for part in conjuncts(condition) if variable in part.variables]
        solutions = (solved_for(part, variable) for part in own)
        if (value := next((v for v in solutions if v is not None and free_variables(v).issubset(bound)), None)) is None:
            return {}
        if terms.is_linear(value):
            if not terms.is_affine(value):
                return {}
        elif sum(not part.variables.isdisjoint(bound) for part in own) > 1:
            return {}
        values[variable] = value
    return values


def about_count(term: Term, relation: Relation) -> Condition | None:
    """`term relation 0`, if that says of a count that it is 0, that it is not, or that some terms are distinct."""
    coefficients = terms.coefficients_of(term)
    match [monomial for monomial in coefficients if monomial]:
        case [(Sum(body=None | 1) as size,)]:
            factor, constant = coefficients[size,], coefficients.get((), 0)
        case _:
            return None

    def holds(number: int) -> Condition:
        return constraint(factor * number + constant, relation)

    if holds(0) != holds(1) and (relation != "==" or holds(0)):
        inhabited = exists(size.bound, size.condition)
        return inhabited if holds(1) else negation(inhabited)
    items = listed_terms(size.bound, size.condition)
    if len(items) > 1 and holds(len(items)) != holds(len(items) - 1) and (relation != "==" or holds(len(items))):
        return distinct(items) if holds(len(items)) else negation(distinct(items))
    return None


def size_by_choices(variables: Sequence[Variable], condition: Condition) -> Term | None:
    """The number of values of some variables that meet a condition, if each of its alternatives names one of them."""
    if isinstance(condition, Member) and condition.node.operation == "union":
        condition = with_members_opened(condition)
    if not isinstance(condition, Or):
        return None
    ways, own = defaultdict[tuple[int, ...], list[Condition]](list), list(map(terms.of_atom, variables))
    for way in condition.parts:
        if isinstance(way, Member) and way.node.operation == "points" and [*way.point] == own:
            for point in way.node.payload:
                ways[point].append(True)
            continue
        solutions = [[solved_for(part, variable) for part in conjuncts(way)] for variable in variables]
        point = tuple([value for each in solutions for value in [v for v in each if isinstance(v, int)][:1]])
        if len(point) < len(variables):
            return None
        ways[point].append(substituted(way, dict(zip(variables, point, strict=True))))
    return terms.total([choice(disjunction(each), 1, 0) for each in ways.values()])


def listed_terms(variables: Sequence[Variable], condition: Condition) -> list[Term]:
    """The terms, if a condition says that one variable lies in `{a, b, ...}`."""
    if len(variables) != 1 or not isinstance(condition, Member) or condition.node.operation != "union":
        return []
    ways = with_members_opened(condition)
    solutions = [solved_for(part, variables[0]) for part in ways.parts] if isinstance(ways, Or) else []
    items = [solution for solution in solutions if solution is not None]
    return sorted(items, key=lambda item: [atom.serial for atom in terms.atoms_in([item])]) * (None not in solutions)


def first_occurrences(items: Sequence[Term]) -> list[Condition]:
    """For each term, that it differs from all before it. So as many of these hold as the terms have values."""
    return [conjunction([negation(equal_points([a], [b])) for b in items[:k]]) for k, a in enumerate(items)]


def counted_terms(expression: Expression) -> list[Term]:
    """The terms, if an expression is `count({a, b, ...})`."""
    if not isinstance(expression, Sum) or expression.body is not None:
        return []
    return listed_terms(expression.bound, expression.condition)


def with_sizes_as_choices(item: Item) -> Any:
    """A term or a condition in which each `count({a, b, ...})` is a sum of choices between 1 and 0."""

    def rule(expression: Expression) -> Term | None:
        items = counted_terms(expression)
        return terms.total([choice(is_new, 1, 0) for is_new in first_occurrences(items)]) if items else None

    return rewritten(item, rule) if has_fold(item) else item


def _without_fixed_variables(parts: list[OpenCondition]) -> list[Condition] | None:
    """Only where no variable of the quantifier is left. A projection removes such variables by itself."""
    found = [_eliminated(part) if isinstance(part, Exists) else None for part in parts]
    if all(each is None for each in found):
        return None
    return [part if each is None else each for part, each in zip(parts, found, strict=True)]


def _eliminated(quantifier: Exists) -> Condition | None:
    body: Condition = quantifier.body
    equations = [part for part in conjuncts(body) if getattr(part, "relation", None) == "=="]
    if len(equations) < len(quantifier.bound):
        return None
    if len(quantifier.bound) == 1 and (multiple := _as_multiple(body, quantifier.bound[0])) is not None:
        return multiple
    while left := [variable for variable in quantifier.bound if variable in free_variables(body)]:
        solutions = ((variable, solved_for(part, variable)) for part in conjuncts(body) for variable in left)
        if (solution := next(((v, value) for v, value in solutions if value is not None), None)) is None:
            return None
        body = substituted(body, dict([solution]))
    return body


def _as_multiple(body: Condition, variable: Variable) -> Condition | None:
    """`exists k : p == m * k` as `p mod m == 0`, for a term p that is not linear or has many variables."""
    if not isinstance(body, Unsplit | Constraint) or body.relation != "==":
        return None
    if body.is_linear and len(body.variables) <= _FEW_VARIABLES:
        return None
    modulus = body.term.coefficients.get((variable,), 0)
    rest = terms.minus(body.term, terms.scaled(modulus, terms.of_atom(variable)))
    return None if variable in free_variables(rest) else sign_condition(remainder(rest, max(modulus, -modulus)), "==")


def _with_sparse_values(parts: list[OpenCondition]) -> list[Condition] | None:
    found = [_as_list(part) if isinstance(part, Or) else None for part in parts]
    return [each or part for part, each in zip(parts, found, strict=True)] if any(found) else None


def _as_list(alternatives: Or) -> Member | None:
    if len(alternatives.variables) > 1:
        return None
    (variable,) = alternatives.variables
    solutions = [solved_for(part, variable) for part in alternatives.parts]
    values = [value for value in solutions if isinstance(value, int)]
    if len(values) < len(solutions) or max(values) - min(values) <= SPARSE * len(values):
        return None
    return Member([terms.of_atom(variable)], leaves.points(1, [(value,) for value in values]), False)


Edge = tuple[Atom, Atom, Number]
"""(x, y, c) says that x differs from y + c."""


def _with_cliques(parts: list[OpenCondition]) -> list[Condition] | None:
    """Each clique grows greedily from an inequality that none covers yet. Its members may be shifted by numbers."""
    edges = {part: edge for part in parts if (edge := _as_edge(part)) is not None}
    around: defaultdict[Atom, dict[tuple[Atom, Number], None]] = defaultdict(dict)
    for x, y, shift in edges.values():
        around[x][y, shift] = around[y][x, -shift] = None
    covered: set[Edge] = set()
    cliques: list[Condition] = []
    for x, y, shift in edges.values():
        if (x, y, shift) not in covered:
            members: dict[Atom, Number] = {x: 0, y: shift}
            for z, own in sorted(around[x], key=lambda pair: (x, *pair) in covered):
                if z not in members and all((z, own - other) in around[w] for w, other in members.items()):
                    members[z] = own
            if len(members) >= _SMALLEST_CLIQUE:
                covered.update((a, b, members[b] - members[a]) for a in members for b in members)
                ordered = sorted(members, key=lambda atom: atom.serial)
                cliques.append(
                    Distinct([terms.total([terms.of_atom(a), members[a] - members[ordered[0]]]) for a in ordered])
                )
    return [*[part for part in parts if edges.get(part) not in covered], *cliques] if cliques else None


def _as_edge(part: OpenCondition) -> Edge | None:
    """`x != y + c`, which is held as `x - y - c > 0 or y + c - x > 0`."""
    if not isinstance(part, Or) or len(part.parts) != 2 or len(part.variables) != 2:
        return None
    sides = [side.term for side in part.parts if isinstance(side, Constraint) and side.relation == ">"]
    if len(sides) < 2 or isinstance(total := terms.total(sides), Polynomial) or total:
        return None
    by_sign = {factor: monomial[0] for monomial, factor in sides[0].coefficients.items() if monomial}
    if by_sign.keys() != {1, -1} or len(sides[0].atoms) != 2:
        return None
    return by_sign[1], by_sign[-1], -sides[0].coefficients.get((), 0)


RULES = (
    Rule("fixed variables", "there is a y = f(x) with P(y) exactly if P(f(x))", _without_fixed_variables),
    Rule("sparse values", "x = a or x = b says that x lies in {a, b}", _with_sparse_values),
    Rule("cliques", "values that differ in pairs are distinct", _with_cliques),
    Rule("chains", "an order is transitive, and on a chain `distinct` makes it strict", with_chains),
)
