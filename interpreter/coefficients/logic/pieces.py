"""A tree without quantifiers as disjoint systems, by a search that drops each branch with no real point."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...control import MICROSECOND, charge
from ..expressions import All, Condition, Some
from ..numbers.classes import Proof
from ..polytopes import weights
from ..polytopes.systems import System, has_real_point
from .trees import Linear, negation


def conjunctions(proof: Proof, tree: Condition, context: Sequence[Linear] = ()) -> Iterator[list[Linear]]:
    """Disjoint conjunctions that make up the tree, where the context holds. Any other kind of leaf counts as true."""
    pending: list[tuple[list[Linear], list[Condition]]] = [([], [tree])]
    is_root = True
    while pending:
        known, todo = pending.pop()
        choices: list[Some] = []
        while todo:
            match todo.pop():
                case Linear() as leaf:
                    known.append(leaf)
                case All(parts=parts):
                    todo += reversed(parts)
                case Some() as choice:
                    choices.append(choice)
        if not is_root:
            charge(20 * MICROSECOND * len(known))
            if not is_feasible(proof, [*context, *known]):
                continue
        is_root = False
        if not choices:
            yield known
            continue
        first, *others = sorted(choices, key=lambda choice: (not choice.is_exclusive, len(choice.parts)))
        for place, part in enumerate(first.parts):
            earlier = [] if first.is_exclusive else map(negation, first.parts[:place])
            pending.append((list(known), [*others, *earlier, part]))


def is_feasible(proof: Proof, conjunction: Sequence[Linear]) -> bool:
    """False if it is proved that the linear parts of a conjunction have no real solution."""
    linear = [leaf for leaf in conjunction if weights.degree(leaf.form) <= 1]
    return has_real_point(proof, system_of(sorted(weights.variables_of(leaf.form for leaf in linear)), linear))


def is_possible(proof: Proof, tree: Condition) -> bool:
    """The same for a tree."""
    return any(is_feasible(proof, conjunction) for conjunction in conjunctions(proof, tree))


def system_of(variables: Sequence[int], conjunction: Sequence[Linear], forms: Sequence[weights.Weight] = ()) -> System:
    """A conjunction in these variables, in their order."""
    rows, equations = (
        tuple([weights.as_row(leaf.form, variables) for leaf in conjunction if leaf.is_equation == kind])
        for kind in (False, True)
    )
    return System(len(variables), rows, equations, tuple([weights.as_row(form, variables) for form in forms]))
