"""A fold whose variables fall into groups that no condition links, as a polynomial in one fold for each group."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...components import components
from .. import expressions as ex
from ..conversion import choice
from ..evaluation import EMPTY_MINIMUM
from ..expressions import Condition, Expression, Term


def separated(fold: Term) -> Term | None:
    """The same value from smaller folds; None if there is only one group."""
    if isinstance(fold, ex.Choice):
        parts = list(_conjuncts(fold.condition))
        return ex.Choice(ex.All(tuple(parts)), fold.yes, fold.no) if len(parts) > 1 else None
    if not isinstance(fold, ex.Sum | ex.Least):
        return None
    conditions, monomials = list(_conjuncts(fold.condition)), ex.monomials_of(fold.body or ex.number(1))
    is_sum = isinstance(fold, ex.Sum)
    links = [part for _, atoms in monomials for part in (atoms if is_sum else [ex.product(*atoms)])]
    groups = _groups(fold.bound, [*conditions, *links])
    outer = ex.all_of(part for part in conditions if part.variables.isdisjoint(fold.bound))
    if len(groups) < 2 and ex.is_true(outer):
        return None
    own = [(group, ex.all_of(part for part in conditions if part.variables.intersection(group))) for group in groups]
    if not is_sum:
        bodies = [ex.Polynomial(tuple([m for m in monomials if _meets(m[1], group)])) for group in groups]
        rest = ex.Polynomial(tuple([m for m in monomials if not _meets(m[1], fold.bound)]))
        total = ex.combination(
            [(1, rest), *[(1, ex.Least(*pair, body)) for pair, body in zip(own, bodies, strict=True)]]
        )
        return choice(outer, total, ex.Undefined(EMPTY_MINIMUM))
    products = []
    for factor, atoms in monomials:
        bodies = [ex.Polynomial(((factor**0, tuple([a for a in atoms if _meets([a], group)])),)) for group in groups]
        sums = [ex.Sum(*pair, body if body.variables else None) for pair, body in zip(own, bodies, strict=True)]
        products.append((factor, (*[atom for atom in atoms if not _meets([atom], fold.bound)], *sums)))
    return choice(outer, ex.Polynomial(tuple(products)), ex.number(0))


def _meets(atoms: Sequence[Term], variables: Sequence[int]) -> bool:
    return any(atom.variables.intersection(variables) for atom in atoms)


def _conjuncts(condition: Condition) -> Iterator[Condition]:
    """The parts of a conjunction, where a quantifier is split between the groups of its own variables."""
    for part in ex.conjuncts(condition):
        if isinstance(part, ex.All):
            yield from _conjuncts(part)
        elif isinstance(part, ex.Exists):
            inner = list(_conjuncts(part.body))
            yield from (other for other in inner if other.variables.isdisjoint(part.bound))
            for group in _groups(part.bound, inner):
                yield ex.Exists(group, ex.all_of(other for other in inner if other.variables.intersection(group)))
        else:
            yield part


def _groups(variables: Sequence[int], links: Sequence[Expression]) -> list[tuple[int, ...]]:
    sets = [*({variable} for variable in variables), *(link.variables.intersection(variables) for link in links)]
    groups = (tuple([variables[place] for place in group if place < len(variables)]) for group in components(sets))
    return [group for group in groups if group]
