"""`for` clauses, quantifiers and the heads of sets.

A loop is evaluated once, with a variable for each name that runs over a set. If that is linear, it is the result.
Otherwise a loop that depends on variables from further out is written out or kept as it stands, and any other is a
question for the planner.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from ..control import Budget, BudgetSpentError
from ..dag.logic.anatomy import has_fold
from ..dag.logic.lowering import FEW_OUTER
from ..dag.logic.obstacles import BOUND_THEM
from ..dag.logic.terms import Variable
from ..errors import InputError, LimitError, UnsupportedError
from ..limits import MAX_UNROLLED
from ..planner.lowering.faults import first_fault
from ..planner.questions import LoopQuestion, no_way
from ..planner.table import answer
from ..syntax import tree
from . import expect
from .arithmetic import vectors
from .binders import Evaluate, Locals, with_names
from .iterations import FEW, TINY, WORTH_A_CIRCUIT, Iteration, Parts, Pass
from .surveys import Survey, items_of
from .values import OpenValueError, Value, Word

__all__ = ["Iteration", "Loop", "Reduction"]


@dataclass(frozen=True, slots=True)
class Reduction:
    """What is made of the iterations of a loop, and what that can take as a body in variables."""

    reduce: Callable[[list[Iteration]], Any]
    takes: Callable[[Value], bool] = lambda value: True  # other bodies need the values of the variables
    may_multiply: bool = False  # whether a polynomial body is as good as a linear one
    decisive: bool | None = None  # the value of the body that ends a quantifier
    writes_out_few: bool = True
    is_better_written_out: Callable[[list[Iteration]], bool] = lambda iterations: False  # though linear, if it is open
    is_lazy: bool = False  # whether the result is a set, which holds any condition as it stands
    is_head: bool = False  # then the linear conditions guard the others wherever they stand, which listing would miss
    confirm: Callable[[Any], None] = lambda result: None  # raises if a lazy result has no form that can be computed


class Loop:
    """A body under clauses, each a binder or a condition."""

    def __init__(self, evaluate: Evaluate, clauses: Sequence[tree.Syntax], body: tree.Syntax, local: Locals) -> None:
        self.parts = Parts(evaluate, clauses, body, local)

    def items(self) -> list[Value]:
        """The values of the body, in order."""
        _, clauses, body, _ = self.parts
        iterations = Pass(self.parts, range(len(clauses)), has_equal_rows=_has_equal_rows(clauses, body)).iterations()
        expect.known(
            [iteration.condition for iteration in iterations if iteration.condition is not True],
            "the length of this list",
        )
        return [iteration.value for iteration in iterations]

    def symbolic(self, over_reals: bool = False) -> list[Iteration]:
        """The iterations with a variable for each name that runs over a set. They may have gaps."""
        return Pass(self.parts, over_reals=over_reals).iterations()

    def names(self) -> list[list[str]]:
        """The names of each binder."""
        binders = [clause for clause in self.parts.clauses if isinstance(clause, tree.Binder)]
        return [[name.name for name in binder.names] for binder in binders]

    def reduced(self, how: Reduction) -> Any:
        """What a reduction makes of the iterations."""
        if how.writes_out_few:
            most = TINY if any(isinstance(value, Word) for value in self.parts.local.values()) else FEW
            made = Pass(self.parts, (), how.decisive, few=Budget(most), unless_long=how.decisive is not None)
            few = _within_budget(made)
            if made.looked_long and not _is_kept(how, self._survey(how, ()), 1):
                few = _within_budget(Pass(self.parts, (), how.decisive, few=Budget(most)))
            if few is not None:
                return how.reduce(few)
        return self._reduced(how, (), 1)

    def is_short(self) -> bool:
        """Whether its values are plainly few."""
        outline = self.parts._replace(body=tree.Literal(self.parts.body.span, 0))
        return _within_budget(Pass(outline, few=Budget(FEW))) is not None

    def _survey(self, how: Reduction, unrolled: tuple[int, ...], **options: Any) -> Survey:
        return Survey(self.parts, Pass(self.parts, unrolled, how.decisive, **options), how.takes, how.may_multiply)

    def _reduced(self, how: Reduction, unrolled: tuple[int, ...], listed: float) -> Any:
        """The result, with some clauses unrolled, which have so many values together."""
        survey = self._survey(how, unrolled)
        if (survey.reads_words or survey.binds_words) and not survey.gap:  # their method writes out what is short
            return how.reduce(survey.iterations)
        if survey.binds_words and survey.gap and not survey.outer:
            raise LimitError(f"{survey.gap.cause}, and the coordinates are too many to list", None, survey.gap.place)
        if survey.outer:
            return self._open(how, survey, unrolled, listed)
        if survey.is_linear:
            return how.reduce(survey.iterations)
        size, clause = (math.inf, 0) if survey.needs_no_listing() else survey.shortest_clause()
        can_list = listed * size <= MAX_UNROLLED
        size = size if can_list or size == math.inf else MAX_UNROLLED + 1
        steps = int(min(size, MAX_UNROLLED)) * survey.steps_per_value(clause)
        return answer(
            LoopQuestion(
                "loop",
                whole=None if survey.gap else partial(self._whole, how, survey, size),
                tables=None if survey.fits_circuit else partial(self._with_tables, how, survey, unrolled, size),
                listing=partial(self._reduced, how, (*unrolled, clause), listed * size) if can_list else None,
                first_values=partial(self._first, how)
                if can_list and how.decisive is not None and not unrolled and survey.is_dear
                else None,
                listing_steps=steps,
                lists_last=how.is_head and not unrolled,
                fits_circuit=survey.fits_circuit,
                error=partial(survey.refusal, size),
            )
        )

    def _open(self, how: Reduction, survey: Survey, unrolled: tuple[int, ...], listed: float) -> Any:
        """A loop within another is written out where that makes it linear, unless it is a long set or quantifier."""
        if (survey.is_linear and not how.is_better_written_out(survey.iterations)) or _is_kept(how, survey, listed):
            return how.reduce(survey.iterations)
        size, clause = survey.shortest_clause()
        is_long = (
            how.decisive is not None and len(survey.outer) <= FEW_OUTER and all(map(_has_few_values, survey.outer))
        )
        if is_long and listed * survey.values_to_fix(size) > WORTH_A_CIRCUIT:
            if not all(variable.reach for variable in survey.outer):  # tables over all variables may do
                raise OpenValueError.unless_unreached(survey.refusal(size), survey.outer)
            if (tabulated := self._tabulated(how, survey, unrolled)) is not None:
                return how.reduce(tabulated.iterations)
        if size <= MAX_UNROLLED and (survey.gap or survey.culprits or survey.is_linear):
            return self._reduced(how, (*unrolled, clause), listed * size)
        if survey.gap:
            raise survey.gap
        return how.reduce(survey.iterations)

    def _first(self, how: Reduction) -> Any:
        """The result, if the first values decide it."""
        try:
            first = _within_budget(Pass(self.parts, (), how.decisive, first=Budget(WORTH_A_CIRCUIT)))
        except InputError:
            first = None
        if first is None:
            raise no_way()
        return how.reduce(first)

    def _whole(self, how: Reduction, survey: Survey, size: float) -> Any:
        """The result from terms and conditions. At a point where they have no value, it fails as listing would."""
        can_list, is_exact = size <= MAX_UNROLLED, not has_fold(*survey.items)
        if how.is_lazy and can_list and not how.is_head and survey.outgrows_words():  # a race would not see that
            raise no_way()
        try:
            for iteration in survey.iterations:
                self._check(iteration)
            result = how.reduce(survey.iterations)
            if not survey.fits_circuit and (can_list or not is_exact):
                how.confirm(result)
        except InputError as error:  # value by value, the point at fault may never be reached
            if can_list and (how.decisive is not None or not is_exact or isinstance(error, OpenValueError)):
                raise no_way() from None
            if error.remedy == BOUND_THEM and size < math.inf:  # it is only too long to list
                raise no_way() from None
            raise
        return result

    def _check(self, iteration: Iteration) -> None:
        if (point := first_fault(iteration.variables, iteration.condition, items_of(iteration.value))) is None:
            return
        at = dict(zip(iteration.variables, point, strict=True))
        values = (vectors.mapped(lambda entry: _value_at(entry, at), item) for item in iteration.bound)
        evaluate, clauses, body, local = self.parts
        for clause in (*clauses, body):
            if isinstance(clause, tree.Binder):
                local = with_names(local, clause, next(values))
            elif evaluate(clause, local) is False:
                break
        raise UnsupportedError(
            "this may have no value at some points", "put the condition that excludes them first, or shorten the loop"
        )

    def _with_tables(self, how: Reduction, survey: Survey, unrolled: tuple[int, ...], size: float) -> Any:
        if (tabulated := self._tabulated(how, survey, unrolled)) is None:
            raise no_way()
        return self._whole(how, tabulated, size)

    def _tabulated(self, how: Reduction, survey: Survey, unrolled: tuple[int, ...]) -> Survey | None:
        """The loop with tables for what no gate computes, if they are enough. A table may bound a later name."""
        known = 0
        while len(reaches := survey.reaches()) > known:
            try:
                survey, known = self._survey(how, unrolled, reaches=reaches), len(reaches)
            except OpenValueError:
                return None
            if survey.fits_circuit:
                return survey
        return None


def _within_budget(made: Pass) -> list[Iteration] | None:
    try:
        return made.iterations()
    except BudgetSpentError:
        return None


def _is_kept(how: Reduction, survey: Survey, listed: float) -> bool:
    """Whether a set or a quantifier within another loop stays as it stands, though it is not linear."""
    if survey.is_linear or not survey.fits_circuit or not survey.outer:
        return False
    values = listed * survey.values_to_fix(survey.shortest_clause()[0])
    if how.decisive is None:
        return how.is_lazy and values > FEW and survey.is_whole
    if len(survey.outer) > FEW_OUTER or values <= TINY:
        return False
    if how.decisive or not survey.may_give_polyhedron:
        return values > FEW or survey.stays_hard()
    return (values > WORTH_A_CIRCUIT and all(map(_has_few_values, survey.outer))) or survey.stays_hard()


def _value_at(entry: Value, at: dict[Variable, int]) -> Value:
    return next((at[atom] for atom in getattr(entry, "atoms", ())), entry)


def _has_few_values(variable: Variable) -> bool:
    return variable.reach is not None or (variable.values or MAX_UNROLLED + 1) <= MAX_UNROLLED


def _has_equal_rows(clauses: Sequence[tree.Syntax], body: tree.Syntax) -> bool:
    """Whether a list is `[[... for j in B] for i in A]` with B free of i, so that its first row tells its size."""
    if len(clauses) > 1 or not isinstance(body, tree.Generator) or body.bracket != "[":
        return False
    assert isinstance(clauses[0], tree.Binder)
    outer = {name.name for name in clauses[0].names}
    return not any(name.name in outer for clause in body.clauses for name in tree.names_in(clause))
