"""What is made of the iterations of a loop: a set, a sum, an extreme or a truth value."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from ..dag.facts import facts_of
from ..dag.logic import folds, piecewise, terms
from ..dag.logic.conditions import Condition, Distinct, conjunction, conjuncts, disjunction, negation, unequal_term
from ..dag.logic.lowering import SOME_COORDINATES, lowered, satisfiable
from ..dag.logic.obstacles import fits_circuit, scale_of
from ..dag.logic.opening import condition_of
from ..dag.logic.terms import Monomial, Term
from ..errors import InputError
from ..limits import MAX_UNROLLED
from ..planner.lowering.forms import prepared
from ..planner.lowering.pieces import unfolded
from ..planner.questions import FoldQuestion
from ..planner.table import answer
from ..rationals import Number
from ..syntax import tree
from . import expect, listing
from .arithmetic import operators, set_algebra, vectors
from .formulas.purpose import is_for_formula
from .loops import Iteration, Loop, Reduction
from .membership import image_where, set_where
from .values import FlatMatrix, OpenValueError, SetValue, Value, is_number, is_sequence, is_term, point_of, variables_of

_FEW_TERMS = 256  # a sum or an optimum with more cases than these is of no use to a condition


def set_of(iterations: list[Iteration]) -> SetValue:
    """`{ expr for ... }`."""
    plain, images = [], []
    for each in iterations:
        if each.variables or each.condition is not True:
            images.append(
                image_where(each.variables, each.condition, expect.coordinates(each.value, "a member of a set"))
            )
        else:
            plain.append(each.value)
    result = set_algebra.union([set_algebra.finite_set(plain), *images])
    first = iterations[0].value if iterations else None
    return replace(result, columns=first.columns) if isinstance(first, FlatMatrix) else result


def _members(iterations: list[Iteration]) -> SetValue:
    """`{ head : condition }`."""
    if len(iterations) == 1 and iterations[0].variables:
        return set_where(iterations[0].variables, iterations[0].condition)
    return replace(set_of([each._replace(value=each.bound[0]) for each in iterations]), is_polyhedron=False)


def _any_of(iterations: list[Iteration]) -> Condition:
    found: list[Condition] = []
    for each in iterations:
        found.append(_somewhere(each, expect.condition(each.value)))
        if found[-1] is True:
            break
    return disjunction(found)


def _all_of(iterations: list[Iteration]) -> Condition:
    found: list[Condition] = []
    for each in iterations:
        if not each.variables:
            found.append(disjunction([negation(each.condition), expect.condition(each.value)]))
        else:
            found.append(negation(_somewhere(each, negation(expect.condition(each.value)))))
        if found[-1] is False:
            break
    return conjunction(found)


def _somewhere(iteration: Iteration, condition: Condition) -> Condition:
    return satisfiable(iteration.variables, conjunction([iteration.condition, condition]))


def sum_of(iterations: list[Iteration]) -> Value:
    """The sum of the body over the iterations."""
    return operators.total([_sum_of_iteration(iteration) for iteration in iterations])


def _sum_of_iteration(iteration: Iteration) -> Value:
    variables, condition, _, value, _ = iteration
    if not variables and condition is True:
        return value
    if is_sequence(value):
        return vectors.mapped(lambda entry: _sum_of_iteration(iteration._replace(value=entry)), value)
    if not is_term(value):
        raise OpenValueError(expect.wrong(value, "what is summed", "a number").cause, variables_of(condition))
    if not variables:
        return piecewise.choice(condition, value, 0)
    if _is_moved(iteration):
        return terms.of_atom(folds.Sum(variables, condition, value))
    by_outer: dict[Monomial, dict[Monomial, Number]] = {}  # variables from further out are constants here
    for monomial, factor in terms.coefficients_of(value).items():
        inner = tuple([atom for atom in monomial if not atom.variables.isdisjoint(variables)])
        by_outer.setdefault(tuple([atom for atom in monomial if atom not in inner]), {})[inner] = factor
    parts: list[Value] = []
    for outer, summand in by_outer.items():
        total = answer(FoldQuestion("sum of a term", variables, condition, terms.from_coefficients(summand)))
        parts.append(operators.multiply(total, terms.from_coefficients({outer: 1})))
    return operators.total(parts)


def _is_moved(iteration: Iteration) -> bool:
    """Whether a variable from further out moves the set of a sum, or an atom of its summand together with its own."""
    own = iteration.variables
    atoms = terms.atoms_in([item for item in _entries(iteration.value) if is_term(item)])
    moving = [atom.variables for atom in atoms if not atom.variables.isdisjoint(own)]
    return bool(variables_of(iteration.condition).union(*moving).difference(own))


def _entries(value: Value) -> list[Value]:
    return [entry for item in value for entry in _entries(item)] if is_sequence(value) else [value]


def _is_short_sum(iterations: list[Iteration]) -> bool:
    """Written out, a sum is a term that any condition can use."""
    return any(map(_is_moved, iterations)) and _are_few(iterations, _FEW_TERMS)


def _is_short_search(iterations: list[Iteration]) -> bool:
    """The same for an optimum over a fixed set."""
    if any(variables_of(each.condition).difference(each.variables) for each in iterations):
        return False
    return _are_few(iterations, _FEW_TERMS if is_for_formula() else MAX_UNROLLED)


def _is_short_and_tangled(iterations: list[Iteration]) -> bool:
    """The same for a set whose condition has many cases in many outer variables. Its size is then a sum of choices."""
    hard = [part for each in iterations for part in conjuncts(each.condition) if not part.is_split]
    outer = variables_of(hard).difference(*[each.variables for each in iterations])
    return len(outer) >= SOME_COORDINATES and _are_few(iterations, _FEW_TERMS)


def _are_few(iterations: Sequence[Iteration], most: int) -> bool:
    """Whether the conditions on the loop's own variables alone leave them at most so many values.

    A `!=` takes few values away, and is dear to count with.
    """
    for each in iterations:
        parts = [part for part in conjuncts(each.condition) if part.variables.issubset(each.variables)]
        own = conjunction([part for part in parts if not isinstance(part, Distinct) and unequal_term(part) is None])
        size = listing.size(SetValue(lowered(own, each.variables))) if each.variables else 0
        if size is None or (most := most - size) < 0:
            return False
    return True


def _is_searched_for_outer(iteration: Iteration) -> bool:
    moving = [iteration.condition, iteration.value] if iteration.variables else [iteration.condition]
    return bool(variables_of(moving).difference(iteration.variables))


def extreme_of(iterations: list[Iteration], sign: int) -> Value:
    """`min(expr for ...)` for the sign 1, and `max` for -1."""
    if any(map(_is_searched_for_outer, iterations)):
        if not all(is_term(each.value) for each in iterations):
            expect.known([each.condition for each in iterations], "the set that is searched")
        return folds.extreme([(each.variables, each.condition, each.value) for each in iterations], sign)
    found = [least for each in iterations if (least := _least(each, sign)) is not None]
    return operators.multiply(sign, _smallest(found, sign))


def _smallest(found: Sequence[Term | float], sign: int) -> Term | float:
    if not found:
        raise InputError(f"an empty set has no {'minimum' if sign > 0 else 'maximum'}")
    finite = [value for value in found if not isinstance(value, float)]
    return -math.inf if -math.inf in found else piecewise.smallest(finite) if finite else math.inf


def _least(iteration: Iteration, sign: int) -> Term | float | None:
    """The least value of sign * body, or None if the iteration has no point."""
    if not isinstance(iteration.value, float):
        expect.term(iteration.value, "what is optimised")
    value: Term = operators.multiply(sign, iteration.value)
    if not iteration.variables:
        return value if iteration.condition else None
    least: Term | None = answer(FoldQuestion("least of a term", iteration.variables, iteration.condition, value))
    return least


def place_of_extreme(iterations: list[Iteration], sign: int) -> Value:
    """`argmin(expr for ...)` for the sign 1, and `argmax` for -1."""
    if any(variables_of([each.condition, each.value]).difference(each.variables) for each in iterations):
        return _moving_place(iterations, sign)
    minima = [(least, each) for each in iterations if (least := _least(each, sign)) is not None]
    best = _smallest([least for least, _ in minima], sign)
    places = [_place(each, sign, best) for least, each in minima if least == best]
    if all(all(map(is_number, place if is_sequence(place) else [place])) for place in places):
        return min(places, key=lambda place: expect.coordinates(place, "a point"))
    return places[0]


def _moving_place(iterations: list[Iteration], sign: int) -> Value:
    """The best point as a function of variables from further out, if the binders run over lattice points."""
    options, outer = [], frozenset[terms.Variable]()
    for variables, condition, bound, value, _ in iterations:
        options.append((variables, condition, [value, *_entries(list(bound))]))
        outer |= variables_of([condition, value]).difference(variables)
    keys = [key for _, _, own in options for key in own[1:]]
    if not all(is_term(own[0]) for _, _, own in options) or not all(
        is_term(key) and scale_of(key) == 1 for key in keys
    ):
        raise OpenValueError("this is not linear: what is optimised depends on a bound variable", outer)
    for _, _, own in options:
        expect.same_dimension(len(options[0][2]) - 1, len(own) - 1, "the points that are searched")
        own[0] = terms.scaled(sign, own[0])
    entries = folds.place(options, 1, 1, "minimum" if sign > 0 else "maximum")
    first = iterations[0].bound
    return point_of(entries, first[0].columns if len(first) == 1 and isinstance(first[0], FlatMatrix) else None)


def _place(iteration: Iteration, sign: int, least: Term | float) -> Value:
    """What the binders stand for at the least of the best points; for several of them, one long point."""
    variables, condition, bound, value, _ = iteration
    if variables:
        if isinstance(least, float):
            raise InputError("the expression is unbounded on this set, so no point is the best")
        question = FoldQuestion("place of the least", variables, condition, terms.scaled(sign, value), least)
        if (point := answer(question)) is None:
            raise InputError("there are infinitely many best points, and none of them is the least", "cut the set")
        at: dict[Term, Number] = dict(zip(map(terms.of_atom, variables), point, strict=True))
        bound = tuple([vectors.mapped(lambda entry: at.get(entry, entry), item) for item in bound])
    if len(bound) == 1:
        return bound[0]
    return point_of([entry for item in bound for entry in (item if is_sequence(item) else [item])])


def number_of_terms(loop: Loop) -> Value:
    """How often the body of a loop is reached."""
    evaluate, clauses, body, local = loop.parts
    return Loop(evaluate, clauses, tree.Literal(body.span, 1), local).reduced(SUM)


def _has_form(points: SetValue) -> None:
    """Pieces that are polynomials are ordinary conditions, which need no form before a question is asked."""
    node = unfolded(points.node)
    if node is points.node or not (facts_of(node).is_linear or fits_circuit(condition_of(node)[1])):
        prepared(node)


SET = Reduction(set_of, writes_out_few=False, is_lazy=True, confirm=_has_form)
MEMBERS = replace(SET, reduce=_members, is_head=True, is_better_written_out=_is_short_and_tangled)
ANY = Reduction(_any_of, decisive=True)
ALL = Reduction(_all_of, decisive=False)
EXISTS, FORALL = replace(ANY, writes_out_few=False), replace(ALL, writes_out_few=False)
SUM = Reduction(
    sum_of, lambda value: all(map(is_term, _entries(value))), may_multiply=True, is_better_written_out=_is_short_sum
)
MIN = Reduction(partial(extreme_of, sign=1), is_term, is_better_written_out=_is_short_search)
MAX = replace(MIN, reduce=partial(extreme_of, sign=-1))
ARGMIN = Reduction(partial(place_of_extreme, sign=1), is_term)
ARGMAX = replace(ARGMIN, reduce=partial(place_of_extreme, sign=-1))
