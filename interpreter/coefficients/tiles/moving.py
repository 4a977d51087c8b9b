"""A sum over the polytope A(t)·x + b(t, n) >= 0 with further parameters n, whose cones depend on t alone.

It is a sum over the bases of A. Each has a guard that says where it is a vertex, and the constant terms of its
unimodular cones, which are polynomials in floors of quotients, divided by polynomials in t.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial, reduce
from math import comb
from typing import NamedTuple

from ...control import MICROSECOND, charge
from ...kernel.cones.moving_cones import moving_vertices
from ...linear import Vector, apply, unit
from .. import expressions as ex
from ..conversion import choice, of_class, of_number, of_weight
from ..expressions import Condition, Term
from ..logic.floors import Summand
from ..logic.pieces import conjunctions, is_feasible
from ..logic.reading import Reading
from ..logic.trees import Linear, NoRowsError, compared, denominator, negation
from ..numbers.arithmetic import Row, at, content, dot
from ..numbers.classes import ONE, ZERO, Number, ResidueClass, final_sign, unproved
from ..polytopes import weights
from ..polytopes.cones import Cone, constant_cones
from ..polytopes.constant_terms import PoleError, fixed_inverse, todd_polynomial
from ..polytopes.sums import tangent_cone
from ..polytopes.tableau import Tableau, feasible, vertices
from ..polytopes.weights import Weight

_MOST_CONES = 10**4
_MOST_MULTIPLIED_OUT = 4  # the degree


class MovingSum:
    """The sums of one reading, as terms in the parameters. The `context` holds on the domain."""

    def __init__(self, reading: Reading, parameter: Term, context: Sequence[Condition]) -> None:
        self._reading, self._parameter, self._proof = reading, parameter, reading.where.proof
        self._context = [part for condition in context for part in ex.conjuncts(condition) if isinstance(part, Linear)]
        self._atoms = _Atoms(self)

    def floor_term(self, variable: int) -> Term:
        """What a variable that is not summed over stands for."""
        if variable not in self._reading.floors:
            return ex.Variable(variable)
        above, below = self._reading.floors[variable]
        return ex.Floor(self._term(above), of_number(below, self._parameter))

    def _term(self, weight: Weight) -> Term:
        return of_weight(weight, self._parameter, self._atoms)

    def total(self, summand: Summand) -> Term:
        """The sum of a summand."""
        variables, tree, weight = self._reading.with_floors(summand)
        if any(not isinstance(part, Linear | ex.All | ex.Some) for part in ex.walk(tree)):
            raise NoRowsError
        parts = []
        for conjunction in conjunctions(self._proof, tree, self._context):
            forms = [weights.scaled(s, x.form) for x in conjunction for s in (1, -1)[: 1 + x.is_equation]]
            parts.append(self._polytope(variables, forms, weight))
        return ex.combination((1, part) for part in parts)

    def _polytope(self, variables: Sequence[int], forms: list[Weight], weight: Weight) -> Term:
        if any(len(monomial) > 1 and set(monomial) & set(variables) for form in forms for monomial in form):
            raise NoRowsError
        if not variables:
            return choice(self._guard([(form, ">=") for form in forms]), self._term(weight), ex.number(0))
        rows = [(ZERO, *weights.as_row(form, variables)[1:]) for form in forms]
        sides = [{m: entry for m, entry in form.items() if not set(m) & set(variables)} for form in forms]
        start = feasible(self._proof, len(variables), rows)
        if start is None or None in start.basis or any(rays for _, rays in vertices(self._proof, start)):
            raise unproved("an unbounded set with further parameters")
        charge(20 * MICROSECOND * len(rows) * comb(len(rows), len(variables)))
        corners = []
        for tableau in _bases(rows, len(variables)):
            self._proof.sign(tableau.determinant)
            if not ex.is_false(guard := self._guard(list(self._slacks(tableau, sides)))):
                corners.append((guard, tableau, list(constant_cones(self._proof, tangent_cone(rows, tableau)))))
        renamed, ratio = _renamed(weight, variables), 0
        while True:
            ratio += 1
            direction, parts = tuple([ratio**power for power in range(len(variables))]), dict[Condition, list[_Part]]()
            with suppress(PoleError):
                for guard, tableau, cones in corners:
                    for where, part in self._vertex(tableau, cones, sides, renamed, direction):
                        parts.setdefault(ex.all_of([guard, where]), []).append(part)
                return ex.combination((1, choice(key, self._added(own), ex.number(0))) for key, own in parts.items())

    def _slacks(self, tableau: Tableau, sides: Sequence[Weight]) -> Iterator[tuple[Weight, str]]:
        """The other rows at a vertex. A tie is broken as if each row were relaxed, and an earlier one far more."""
        basis = [index for index in tableau.basis if index is not None]
        for index, row in enumerate(tableau.slacks):
            if index not in basis:
                factors = {index: tableau.determinant} | {
                    i: -entry for i, entry in zip(basis, row[1:], strict=True) if entry
                }
                slack = weights.plus(*[weights.scaled(factor, sides[i]) for i, factor in factors.items()])
                yield slack, ">=" if self._proof.sign(factors[min(factors)]) > 0 else ">"

    def _guard(self, comparisons: Sequence[tuple[Weight, str]]) -> Condition:
        """Some comparisons, without those that the others imply on the domain."""
        tree = ex.all_of(compared(self._proof, self._reduced(form), relation) for form, relation in comparisons)
        kept = [part for part in ex.conjuncts(tree) if isinstance(part, Linear)]
        if ex.is_false(tree) or not is_feasible(self._proof, [*self._context, *kept]):
            return ex.FALSE
        for leaf in list(kept):
            others, opposite = [other for other in kept if other is not leaf], negation(leaf)
            if isinstance(opposite, Linear) and not is_feasible(self._proof, [*self._context, *others, opposite]):
                kept = others
        return ex.all_of(ex.Sign(self._term(leaf.form)) for leaf in kept)

    def _reduced(self, form: Weight) -> Weight:
        self._proof.sign(common := content(list(form.values())))
        return {monomial: entry // common for monomial, entry in form.items()}

    def _vertex(
        self, tableau: Tableau, cones: list[Cone], sides: Sequence[Weight], weight: Weight, direction: Vector
    ) -> Iterator[tuple[Condition, _Part]]:
        """The terms of a vertex, each with the class on which it counts."""
        own, where = [sides[index] for index in tableau.basis if index is not None], self._reading.where.filled()
        for cone in cones:
            factors = [tableau.form((ZERO, *normal))[1:] for normal in cone.normals]
            heights = [weights.plus(*map(weights.scaled, row, own)) for row in factors]
            corner = [weights.scaled(-1, self._reading.floor_of(height, tableau.determinant)) for height in heights]
            for part, _ in where.cases(partial(fixed_inverse, cone=cone)):
                condition = ex.TRUE if part.modulus == where.modulus else of_class(part, self._parameter)
                yield from ((condition, found) for found in self._parts(part, cone, corner, weight, direction))

    def _parts(
        self, where: ResidueClass, cone: Cone, corner: list[Weight], weight: Weight, direction: Vector
    ) -> Iterator[_Part]:
        """The unimodular cones of the orthant y >= corner, in the lattice of the normals at one t of the class."""
        size, normals = len(corner), [at(normal, where.residue) for normal in cone.normals]
        rows = [(0, *unit(size, i, -1), *normal) for i, normal in enumerate(normals)]
        found = moving_vertices(size, size, rows, [tuple(range(size))], tuple(range(size)), _MOST_CONES)
        if found is None:
            raise unproved("a polytope with so many cones")
        ((_, index, unimodular),) = found
        for sign, generators, bounds in unimodular:
            charge(500 * MICROSECOND * size * len(weight))
            steps = [
                [dot(line, apply([(0, *normal) for normal in normals], g)) for line in cone.inverse] for g in generators
            ]
            lifted = [weights.UNIT, *corner]
            floors = [
                self._reading.floor_of(weights.plus(*map(weights.scaled, row, lifted)), ONE * index) for row in bounds
            ]
            slopes = [dot(step, direction) for step in steps]
            height = weights.plus(*map(weights.scaled, slopes, floors))
            moved = [weights.plus(floor, {(-1 - i,): ONE}) for i, floor in enumerate(floors)]
            images = {
                -1 - j: weights.plus(*map(weights.scaled, column, moved))
                for j, column in enumerate(zip(*steps, strict=True))
            }
            for exponents, factor in _by_steps(weights.substituted(weight, images)).items():
                coefficients, below = todd_polynomial(slopes, exponents)
                yield _Part(weights.scaled(sign * cone.sign, factor), coefficients, height, below)

    def _added(self, parts: Sequence[_Part]) -> Term:
        """In low degrees the parts are multiplied out, and mostly cancel. Else each is a polynomial in its height."""
        if all(len(part.coefficients) <= _MOST_MULTIPLIED_OUT + 1 for part in parts):
            below = reduce(lambda a, b: a * b // a.gcd(b), [part.below for part in parts])
            above = weights.plus(*[weights.scaled(below // part.below, part.above) for part in parts])
            common = content([below, *above.values()]) * final_sign(below)
            return self._ratio(self._term({m: entry // common for m, entry in above.items()}), below // common)
        ratios = []
        for factor, coefficients, height, below in parts:
            scale, total = denominator(*map(weights.of_number, (below, *coefficients))), ex.number(0)
            for coefficient in coefficients:
                constant = of_number(coefficient * scale, self._parameter)
                total = ex.combination([(1, ex.product(total, self._term(height))), (1, constant)])
            ratios.append((1, self._ratio(ex.product(self._term(factor), total), below * scale)))
        return ex.combination(ratios)

    def _ratio(self, above: Term, below: Number) -> Term:
        self._proof.sign(below)
        return above if below.is_one() else ex.Ratio(above, of_number(below, self._parameter))


class _Part(NamedTuple):
    """factor · a polynomial in the height / below. The highest coefficient comes first."""

    factor: Weight
    coefficients: list[Number]
    height: Weight
    below: Number

    @property
    def above(self) -> Weight:
        total: Weight = {}
        for coefficient in self.coefficients:
            total = weights.plus(weights.times(total, self.height), weights.of_number(coefficient))
        return weights.times(self.factor, total)


class _Atoms(dict[int, Term]):
    def __init__(self, owner: MovingSum) -> None:
        super().__init__()
        self._owner = owner

    def __missing__(self, variable: int) -> Term:
        self[variable] = self._owner.floor_term(variable)
        return self[variable]


def _renamed(weight: Weight, variables: Sequence[int]) -> Weight:
    """The variables that are summed over become -1, -2, ..."""
    return weights.substituted(weight, {variable: {(-1 - j,): ONE} for j, variable in enumerate(variables)})


def _by_steps(weight: Weight) -> dict[tuple[int, ...], Weight]:
    """The coefficient of each monomial in the variables -1, -2, ..., which are named 0, 1, ..."""
    groups: dict[tuple[int, ...], dict[tuple[int, ...], Number]] = {}
    for monomial, entry in weight.items():
        steps = tuple(sorted([-1 - variable for variable in monomial if variable < 0]))
        groups.setdefault(steps, {})[monomial[len(steps) :]] = entry
    return dict(groups)


def _bases(rows: Sequence[Row], size: int) -> Iterator[Tableau]:
    """The tableau of each independent choice of rows."""

    def extended(tableau: Tableau, first: int) -> Iterator[Tableau]:
        if None not in tableau.basis:
            yield tableau
            return
        for index in range(first, len(rows)):
            free = [j for j, i in enumerate(tableau.basis, 1) if i is None and tableau.slacks[index][j]]
            if free:
                yield from extended(tableau.pivoted(index, free[0]), index + 1)

    return extended(Tableau.of(size, rows), 0)
