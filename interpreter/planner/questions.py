"""What the planner is asked. A question states the mathematics, and says nothing of a method."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..dag.asking import ask
from ..dag.facts import Facts, facts_of
from ..dag.logic.conditions import Condition, conjunction
from ..dag.logic.lowering import lowered
from ..dag.logic.obstacles import refusal
from ..dag.logic.terms import Term, Variable
from ..dag.node import Node, interned
from ..errors import LpsError, UnsupportedError
from ..race import UnsuitedError
from ..sets.lattice_set import LatticeSet


@dataclass(slots=True)
class Question:
    """Rows of the table name the kinds that they answer."""

    kind: str
    shared: dict[str, Any] = field(default_factory=dict, init=False)  # what rows work out for themselves or each other

    def refusal(self) -> LpsError:
        """The error if no method applies."""
        return UnsupportedError("lps has no method for this question")

    def finish(self, answer: Any) -> None:
        """Do the work that a lazy answer leaves for later, so that a race compares the whole cost."""


SET_KINDS = ("count", "is_empty", "is_subset", "sum", "minimum", "least_point", "greatest_point", "first_points", "nth")
"""The queries about a set that any method for sets may answer. Besides, there is "is_finite"."""


@dataclass(slots=True)
class SetQuestion(Question):
    """A query about the set of a node. `sources` holds its lazy value.

    "count" gives None for infinity. "sum" has the pairs (exponents, coefficient) of a polynomial as its payload.
    "minimum" has an affine form, and gives None if that is unbounded below. "least_point" and "greatest_point" give
    None if there is none. Those three are asked only of a set that is not empty. "first_points" has their number, and
    "nth" an index from 1. For "is_subset" the node is the difference, and the sources are its two operands.
    """

    node: Node
    payload: Any
    sources: Sequence[LatticeSet]
    has_cells: bool = True  # whether the source can find cells by itself, and not only by this question

    @property
    def facts(self) -> Facts:
        """Those of the node."""
        return facts_of(self.node)


FOLD_KINDS = ("sum of a term", "least of a term", "place of the least")


@dataclass(slots=True)
class FoldQuestion(Question):
    """A term over the values of some variables that meet a condition. No other variable is free, and nothing fails.

    The sum is a number or an infinity. The least value is a number, minus infinity, or None if there is no point. The
    place is the lexicographically least point at which the term is `least`, or None if infinitely many have no least.
    """

    variables: list[Variable]
    condition: Condition
    term: Term
    least: Term = 0

    def refusal(self) -> LpsError:
        return refusal(self.condition, self.term)


class Scope(NamedTuple):
    """The parameters of a formula, the condition under which it is needed, and the names that the user knows."""

    variables: list[Variable]
    condition: Condition
    names: Sequence[str]

    def node(self, operation: str, *children: Node, payload: object = None) -> Node:
        """A node that makes a formula. Its first child is the domain."""
        domain = lowered(self.condition, self.variables)
        return interned(operation, [domain, *children], payload, len(self.variables))

    def where(self, condition: Condition, bound: Sequence[Variable] = ()) -> Scope:
        """The scope within a further condition, and with further variables as parameters."""
        return Scope([*self.variables, *bound], conjunction([self.condition, condition]), self.names)


@dataclass(slots=True)
class FormulaQuestion(Question):
    """The node of the formula for a term in the parameters of a scope. Its kind is "formula"."""

    scope: Scope
    term: Term

    def refusal(self) -> LpsError:
        return refusal(self.term, self.scope.condition)

    def finish(self, answer: Node) -> None:
        ask("formula_size", answer)


@dataclass(slots=True)
class LoopQuestion(Question):
    """A loop that is not linear and depends on no variable from further out. Its kind is "loop".

    Only the compiler can evaluate its text, so it offers its ways as functions. A way that is None is not open.
    """

    whole: Callable[[], Any] | None  # from terms and conditions, as they were written
    tables: Callable[[], Any] | None  # the same, after tables have replaced what no gate computes
    listing: Callable[[], Any] | None  # value by value, for the shortest clause that stands in the way
    first_values: Callable[[], Any] | None  # for a quantifier, which may be decided early
    listing_steps: int  # what listing will cost
    lists_last: bool  # whether only the other ways take the linear conditions first, which may avoid an error
    fits_circuit: bool
    error: Callable[[], LpsError]

    def refusal(self) -> LpsError:
        return self.error()


def no_way() -> UnsuitedError:
    """What a way through a loop raises if it turns out not to be open. The planner then takes another."""
    return UnsuitedError()
