"""Trees whose coefficients are plain integers, as the ordinary sets of lps."""

from __future__ import annotations

from collections.abc import Sequence

from ...linear import Vector, identity_map
from ...polyhedra.polyhedron import Polyhedron
from ...sets import operations
from ...sets.lattice_set import LatticeSet
from ..expressions import All, Condition, Exists, Not, Some, conjuncts
from ..numbers.arithmetic import at
from ..polytopes import weights
from ..polytopes.weights import Weight
from .trees import Generated, Linear, NoRowsError


def integer_row(form: Weight, variables: Sequence[int]) -> Vector:
    """An affine form whose coefficients are integers."""
    if weights.degree(form) > 1 or not all(entry.is_constant() for entry in form.values()):
        raise NoRowsError
    return at(weights.as_row(form, variables), 0)


def lattice_set(tree: Condition, variables: Sequence[int]) -> LatticeSet:
    """The values of the variables at which the tree holds."""
    size = len(variables)
    match tree:
        case Some(parts=parts):
            sets = [lattice_set(part, variables) for part in parts]
            return operations.union(sets) if sets else operations.from_points(size, [])
        case Not(body=body):
            return operations.complement(lattice_set(body, variables))
        case Exists(bound=bound, body=body):
            used = [variable for variable in variables if variable in tree.variables] or [*variables[:1], -1][:1]
            pairs = lattice_set(body, [*used, *bound])
            shadow = operations.image(pairs, identity_map(pairs.dimension)[: len(used)])
            return _preimage(shadow, [{(variable,): weights.UNIT[()]} for variable in used], variables)
        case Generated(form=form, generators=generators):
            return _preimage(operations.semigroup(1, zip(at(generators, 0))), [form], variables)
    assert isinstance(tree, All | Linear)
    leaves = [part for part in conjuncts(tree) if isinstance(part, Linear)]
    rows = [tuple([integer_row(x.form, variables) for x in leaves if x.is_equation == kind]) for kind in (False, True)]
    others = [lattice_set(part, variables) for part in conjuncts(tree) if not isinstance(part, Linear | Not)]
    kept = operations.from_polyhedron(Polyhedron(size, rows[0], rows[1]))
    if others:
        kept = operations.intersection([kept, *others])
    for part in conjuncts(tree):
        if isinstance(part, Not):
            kept = operations.difference(kept, lattice_set(part.body, variables))
    return kept


def _preimage(target: LatticeSet, forms: Sequence[Weight], variables: Sequence[int]) -> LatticeSet:
    mapping = tuple([integer_row(form, variables) for form in forms])
    return target if mapping == identity_map(len(variables)) else operations.preimage(target, len(variables), mapping)
