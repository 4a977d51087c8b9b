"""The minimal points of a set under the steps of a semigroup."""

from __future__ import annotations

from ...dag import leaves, structure
from ...dag.asking import ask
from ...dag.node import interned
from ...errors import InputError
from ...linear import Matrix, matrix_product, negated, transposed
from ...polyhedra.linear_programming import lie_on_one_side
from ...polyhedra.polyhedron import Polyhedron
from .. import expect, shapes
from ..arithmetic import set_algebra
from ..values import SetValue, Value
from .algebra import generators
from .registry import builtin
from .sets import semigroup


@builtin("module_generators(P, S)")
def module_generators(value: Value, given: Value = None) -> SetValue:
    """The least set M for which M + S is the set of the lattice points of P.

    Without the semigroup S, P is a polyhedron and S holds the lattice points of its recession cone.

      module_generators({ (x, y) in N^2 : 2x + 3y >= 5 })  #=> {(0, 2), (1, 1), (3, 0)}
      module_generators(N^2, semigroup((2, 0), (1, 1), (0, 2)))  #=> {(0, 0), (0, 1), (1, 0)}
    """
    role = "the first argument of `module_generators`"
    if given is None:
        parts = shapes.parts(value, role)
        return SetValue(interned("module_generators", (), parts, value.dimension), columns=value.columns)
    whole, monoid = expect.known_set(value, role), semigroup(given)
    expect.same_dimension(whole.dimension, monoid.dimension, "the set and the semigroup")
    steps = tuple(sorted(expect.lattice_point(step, "a generator") for step in generators(monoid)))
    if not lie_on_one_side(whole.dimension, steps):
        raise InputError("a sum of non-zero elements of this semigroup is 0, so no set of generators is least")
    if ask("is_empty", whole.node):
        return whole
    cut = structure.cut_polyhedron(whole.node)
    if cut is not None and structure.is_pointed(cut[0]) and _keeps_its_shape(*cut, steps):
        return SetValue(interned("module_generators", (), (*cut, steps), whole.dimension), columns=whole.columns)
    return _by_definition(whole, monoid, steps)


def _keeps_its_shape(shape: Polyhedron, lattice: Matrix | None, steps: Matrix) -> bool:
    """Whether the steps lie in the recession cone, and along the lattice."""
    sides = [row[1:] for row in (*shape.inequalities, *shape.strict, *shape.equations, *map(negated, shape.equations))]
    if any(entry < 0 for row in matrix_product(steps, transposed(sides, shape.dimension)) for entry in row):
        return False
    return lattice is None or structure.spans(tuple(row[1:] for row in lattice[1:]), steps)


def _by_definition(whole: SetValue, monoid: SetValue, steps: Matrix) -> SetValue:
    reached = set_algebra.sumset(whole, SetValue(leaves.points(whole.dimension, steps)))
    if not set_algebra.is_subset(reached, whole):
        raise InputError("this set is no module over the semigroup: adding a generator leads out of it")
    least = set_algebra.difference(whole, reached)
    if not set_algebra.is_subset(whole, set_algebra.sumset(least, monoid)):
        raise InputError("this set has no minimal generators: from some of its points one can step back for ever")
    return least
