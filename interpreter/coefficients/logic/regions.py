"""The points of a tree, as systems. A tree that keeps a quantifier goes by digits to the ordinary projections."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

from flint import fmpq_poly

from ...cells.cell import Cell
from ...cells.normal_form import is_positive
from ...control import record
from ...formulas.formula import Domain
from ...formulas.pieces.chambers import indicator_terms
from ...formulas.sums import count
from ...sets.lattice_set import LatticeSet
from ..expressions import All, Condition, Exists, Not, Some, all_of, some_of, walk
from ..numbers.arithmetic import Row, dot, floor, least_of
from ..numbers.classes import ONE, ZERO, Number, Proof, ResidueClass, T, unproved
from ..numbers.quasi import Quasi
from ..polytopes import weights
from ..polytopes.sums import Total, total
from ..polytopes.systems import System, negated, unit
from ..polytopes.tableau import feasible, lowest
from ..polytopes.weights import Weight
from .digits import BASE, Digits, Range, with_base_as_variable
from .lattice_sets import lattice_set
from .ordinary import everything, far_out, weighted_sum
from .pieces import conjunctions, system_of
from .trees import Linear, NoRowsError, leaves, with_forms

Fresh = Callable[[int], tuple[int, ...]]

_LEAST_BASE = 2


class Region:
    """The values of some affine forms at the points of a tree."""

    def __init__(
        self, where: ResidueClass, variables: Sequence[int], tree: Condition, forms: Sequence[Weight], fresh: Fresh
    ) -> None:
        if any(weights.degree(form) > 1 for form in (*forms, *[leaf.form for leaf in leaves(tree)])):
            raise NoRowsError
        self._where, self._variables, self._tree, self._forms, self._fresh = where, variables, tree, forms, fresh
        self._is_plain = not any(isinstance(part, Exists) for part in walk(tree))

    @cached_property
    def disjoint(self) -> list[System]:
        """Systems that have each point once."""
        if self._is_plain:
            found = conjunctions(self._where.proof, self._tree)
            return [system_of(self._variables, conjunction, self._forms) for conjunction in found]
        if not is_positive(cells := self._in_digits[0].cells()):
            raise unproved("the elements of this set")
        return list(map(self._system, cells))

    @cached_property
    def cover(self) -> list[System]:
        """Systems that may overlap, and together have all the values."""
        return self.disjoint if self._is_plain else list(map(self._system, self._in_digits[0].cover()))

    def total(self, weight: Weight) -> Total:
        """The sum over the points of a polynomial in the forms."""
        where, result = self._where, Total(Quasi(), Quasi())
        if self._is_plain:
            for system in self.disjoint:
                for sums, more in zip(result, total(where, system, weight), strict=True):
                    sums.extend(more)
            return result
        points, forms = self._in_digits
        step, domain = (T - where.residue) / where.modulus, Domain(everything(1))
        formula = count(domain, points)
        for endless in formula.infinite.values():
            result.endless.extend(far_out(where, indicator_terms(endless), step))
        if weight != weights.UNIT:
            images = dict(enumerate(map(weights.of_row, forms)))
            weight = _on_class(with_base_as_variable(weights.substituted(weight, images)), where)
            formula = weighted_sum(Domain(formula.finite), points, weight, [BASE, *range(points.dimension - 1)])
        result.finite.extend(far_out(where, formula.terms, step))
        return result

    @cached_property
    def _in_digits(self) -> tuple[LatticeSet, list[Row]]:
        """The set of the pairs (s, digits) with t = residue + modulus · s, and the forms in the digits."""
        record("digits: a quantifier is left, so the variables are written in base t")
        where, proof = self._where, self._where.proof
        proof.is_natural(T - _LEAST_BASE)
        sizes = [entry.degree() - (not m) for leaf in leaves(self._tree) for m, entry in leaf.form.items()]
        ranges = _ranges(proof, self._tree, self._variables) if max(sizes, default=0) > 0 else None
        every = [*self._variables, *[v for part in walk(self._tree) if isinstance(part, Exists) for v in part.bound]]
        tops = (
            dict.fromkeys(every, (0, None))
            if ranges is None
            else {v: _top_digit(proof, ranges.get(v, (ZERO, ZERO))) for v in every}
        )
        if ranges is not None:
            proof.is_natural(T - 4 * _largest_coefficient(self._tree))  # so that the constants add few carries
        digits = Digits(proof, self._fresh, proof.threshold)
        for variable, top in tops.items():
            digits.split(variable, *top)
        try:
            tree = all_of(
                [
                    Linear({(BASE,): ONE, (): -ONE * proof.threshold}),
                    *digits.limits(self._variables),
                    digits.tree(self._tree),
                ]
            )
        except NoRowsError:
            raise unproved("this projection") from None
        places = digits.of(self._variables)
        points = lattice_set(with_forms(tree, lambda form: _on_class(form, where)), [BASE, *places])
        return points, [weights.as_row(digits.form(form), places) for form in self._forms]

    def _system(self, cell: Cell) -> System:
        step, *places = [tuple([ONE * entry for entry in row]) for row in cell.mapping]
        columns = list(zip(unit(cell.variables, -1), *places, strict=True))
        forms = tuple([tuple([dot(form, column) for column in columns]) for form in self._in_digits[1]])
        equation = (step[0] - (T - self._where.residue) / self._where.modulus, *step[1:])
        return System(
            cell.variables, tuple([tuple([ONE * e for e in row]) for row in cell.inequalities]), (equation,), forms
        )


def _on_class(form: Weight, where: ResidueClass) -> Weight:
    """The form with s in place of t, for t = residue + modulus · s."""
    return weights.substituted(form, {BASE: weights.of_row((ONE * where.residue, ONE * where.modulus), [BASE])})


def _largest_coefficient(tree: Condition) -> int:
    return max(int(abs(c)) for leaf in leaves(tree) for entry in leaf.form.values() for c in entry.numer().coeffs())


def _top_digit(proof: Proof, bounds: Range) -> tuple[int, Range]:
    """The number of low digits of a variable with these bounds, and bounds on its highest digit."""
    low_digits = max(bounds[0].degree(), bounds[1].degree(), 1) - 1
    low, high = (floor(ResidueClass(proof), end, T**low_digits) for end in bounds)
    return low_digits, (low, high)


def _ranges(
    proof: Proof, tree: Condition, variables: Sequence[int], context: Sequence[Linear] = ()
) -> dict[int, Range]:
    """Bounds on the variables where the tree holds, and on each quantified variable where its body holds."""
    ranges: dict[int, Range] = {}
    for conjunction in conjunctions(proof, _relaxed(tree), context):
        rows = [*context, *conjunction]
        every = sorted({*variables, *weights.variables_of(leaf.form for leaf in rows)})
        system = system_of(every, rows)
        start = feasible(proof, len(every), [*system.rows, *system.equations, *map(negated, system.equations)])
        for variable in variables if start else ():
            ends = []
            for sign in (1, -1):
                form = tuple([sign * entry for entry in unit(len(every), every.index(variable))])
                if start is None or (corner := lowest(proof, start, form)) is None:
                    raise unproved("a projection of an unbounded set")
                known = [sign * ranges[variable][sign < 0]] if variable in ranges else []
                ends.append(
                    sign * least_of(proof, [_lower_bound(proof, corner.form(form)[0], corner.determinant), *known])
                )
            ranges[variable] = ends[0], ends[1]
    box = [
        Linear(weights.plus({(variable,): sign * ONE}, weights.of_number(-sign * end)))
        for variable in variables
        for sign, end in zip((1, -1), ranges.get(variable, (ZERO, ZERO)), strict=True)
    ]
    for inner in _outermost_quantifiers(tree):
        ranges.update(_ranges(proof, inner.body, inner.bound, [*context, *box]))
    return ranges


def _relaxed(tree: Condition) -> Condition:
    """A tree without quantifiers that holds wherever this one does, with the quantified variables left free."""
    match tree:
        case Exists(body=body):
            return _relaxed(body)
        case Not():
            return All(())
        case All(parts=parts):
            return all_of(map(_relaxed, parts))
        case Some(parts=parts):
            return some_of(map(_relaxed, parts), is_exclusive=True)  # an overlap does no harm to a bound
    return tree


def _outermost_quantifiers(tree: Condition) -> Iterator[Exists]:
    if isinstance(tree, Exists):
        yield tree
    else:
        for part in tree.children():
            assert isinstance(part, Condition)
            yield from _outermost_quantifiers(part)


def _lower_bound(proof: Proof, above: Number, below: Number) -> Number:
    """A polynomial with integer coefficients that no integer is under, if that integer is at least above / below."""
    bound = fmpq_poly([coefficient.floor() for coefficient in (above // below).coeffs()])
    proof.sign(above - (bound - 1) * below)
    return bound
