"""Loops over finite sets, under any expression, without listing.

A variable whose bounds are known may be used in any way, and what is not linear becomes a circuit. Here a loop gets
those bounds, its values become variables of their own, and the points are found at which the loop would have failed.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from ..dag import build
from ..diagrams.problem import points_of, volume
from ..syntax import tree
from .arithmetic import vectors
from .binders import Evaluate, Locals, relaxed, with_names
from .iterations import Iteration, Parts
from .logic import terms
from .logic.computed import Computed
from .logic.conditions import Condition, Defined, OpenCondition, conjunction, conjuncts
from .logic.gates import TermCircuit
from .logic.lowering import lowered
from .logic.membership import fresh_point, member
from .logic.piecewise import FEW_CASES, choice, number_of_cases
from .logic.terms import NotLinearError, Polynomial, Term, Variable
from .logic.unsplit import Box, box_around, is_short
from .questions import ask
from .values import SetValue, Value, is_sequence, variables_of

_FEW_MEMBERS = 1000


def give_bounds(
    variables: Sequence[Variable],
    evaluate: Evaluate,
    clauses: Sequence[tree.Syntax],
    domain: SetValue,
    local: Locals,
    given: Condition,
) -> None:
    """Bound the variables of the first clause by its domain, what is given, and what is linear in the later clauses."""
    stand_ins, whole = relaxed(evaluate, clauses, domain, local, given)
    others = terms.in_order(variables_of(whole).difference(stand_ins))
    if (box := box_around(whole, [*stand_ins, *others], is_exact=True)) is None:
        raise NotLinearError("this is not linear, and its set is not seen to be finite", [*variables, *others])
    room = volume(list(box.values()))
    for variable, stand_in in zip(variables, stand_ins, strict=True):
        variable.bounds, variable.room, variable.is_rounded = box[stand_in], room, True


def checked(iteration: Iteration, parts: Parts, only_words: bool) -> Iteration:
    """An iteration on variables with bounds, ready to be reduced. At a faulty point, it fails as listing would.

    With `only_words`, numbers that the compiled kernel cannot hold are a reason to give up.
    """
    if (place := _first_fault(iteration, only_words)) is None:
        return _with_named_values(iteration)
    evaluate, clauses, body, local = parts
    values = iter(place)
    is_closed = variables_of((iteration.condition, iteration.value)).issubset(iteration.variables)
    for clause in (*clauses, body) if is_closed else ():
        if isinstance(clause, tree.Binder):
            local = with_names(local, clause, next(values))
        elif evaluate(clause, local) is False:
            break
    raise NotLinearError("this is not linear in its bound variables", iteration.variables)


def with_few_cases(iteration: Iteration) -> Iteration:
    """An iteration whose value has many cases, with a name for that value if its set is finite and short."""
    if variables_of((iteration.condition, iteration.value)).issubset(iteration.variables):
        box = box_around(iteration.condition, iteration.variables, is_exact=False)
        if box is not None and is_short(box):
            for variable, bounds in box.items():
                variable.bounds, variable.is_rounded = bounds, True
            return _with_named_values(iteration)
    return iteration


def _with_named_values(iteration: Iteration) -> Iteration:
    """The iteration with a new variable for each entry of its value that is not plainly linear."""
    circuit = TermCircuit(_box(iteration))
    variables, conditions = list(iteration.variables), [iteration.condition]

    def named(entry: Value) -> Value:
        if not isinstance(entry, Polynomial) or (terms.degree(entry) == 1 and entry.variables.issuperset(entry.atoms)):
            return entry
        above, below = circuit.ratio(entry)
        if (scale := circuit.known(below)) is None:
            raise NotLinearError("this is not linear: it divides by a bound variable", entry.variables)
        name = Variable()
        name.bounds, name.definition = circuit.spans[above], terms.scaled(scale, entry)
        variables.append(name)
        conditions.append(Defined(name))
        return terms.scaled(Fraction(1, scale), terms.of_atom(name))

    value = vectors.mapped(named, iteration.value)
    return iteration._replace(variables=variables, condition=conjunction(conditions), value=value)


def _box(iteration: Iteration) -> Box:
    outer = variables_of((iteration.condition, iteration.value)).difference(iteration.variables)
    variables = [*iteration.variables, *terms.in_order(outer)]
    if loose := [variable for variable in variables if variable.bounds is None]:
        raise NotLinearError("this is not linear in its bound variables", loose)
    return {variable: variable.bounds for variable in variables if variable.bounds}


def _first_fault(iteration: Iteration, only_words: bool) -> tuple[Value, ...] | None:
    """What the binders stand for at the first point where a clause or the body has no value, if any."""
    circuit, condition = TermCircuit(box := _box(iteration)), iteration.condition
    entries = [entry for entry in _entries(iteration.value) if isinstance(entry, Polynomial | OpenCondition)]
    parts = conjuncts(condition) if isinstance(condition, OpenCondition) else []
    hard = conjunction([part for part in parts if not part.is_linear])
    if only_words:
        for entry in [hard, *entries]:
            circuit.ratio(entry) if isinstance(entry, Polynomial) else circuit.truth(entry)
        if not circuit.fits_words():
            raise NotLinearError("this is not linear, and its numbers are long", box)
    in_body = circuit.all_of([circuit.truth(hard), circuit.any_of(map(circuit.fault, entries))])
    if circuit.known(fault := circuit.any_of([circuit.fault(hard), in_body])) == 0:
        return None
    linear = lowered(conjunction([part for part in parts if part.is_linear]), list(box))
    if ask("is_empty", faults := build.intersection([circuit.node_where(fault), linear])):
        return None
    at = dict(zip(map(terms.of_atom, box), ask("least_point", faults), strict=True))
    return tuple(
        [vectors.mapped(lambda a: at.get(a, a) if isinstance(a, Polynomial) else a, item) for item in iteration.bound]
    )


def _entries(value: Value) -> list[Value]:
    return [entry for item in value for entry in _entries(item)] if is_sequence(value) else [value]


def count_by_members(value: SetValue) -> Term | None:
    """The size of a set whose parameters have bounds, by asking for each point that it may hold, if those are few."""
    variables, point = fresh_point(value.dimension)
    box = box_around(member(point, value), [*value.parameters, *variables], is_exact=False)
    if box is None or volume(sides := [box[variable] for variable in variables]) > _FEW_MEMBERS:
        return None
    found = [member(point, value) for point in points_of(sides)]
    size = terms.total([choice(each, 1, 0) if isinstance(each, OpenCondition) else int(each) for each in found])
    if number_of_cases(size) > FEW_CASES:  # as its own floor it is one gate, which nothing splits into cases
        return terms.of_atom(Computed("floor", [size]))
    return size
