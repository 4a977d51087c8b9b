"""Quantifiers, sums and optima over indices as folds of the engine. A variable with few values is written out."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import inf, lcm

from ...dag.logic import terms
from ...dag.logic.conditions import (
    Condition,
    Constraint,
    Exists,
    Member,
    OpenCondition,
    Unsplit,
    conjunction,
    conjuncts,
)
from ...dag.logic.folds import Least, Sum
from ...dag.logic.lowering import fresh_point
from ...dag.logic.obstacles import scale_of
from ...dag.logic.opening import opened
from ...dag.logic.piecewise import sign_condition
from ...dag.logic.terms import Term, Variable
from ...dag.logic.words import Entry, IsWord
from ...rationals import Number
from ...sequences.words.description import NotLocalError
from ...sequences.words.reading import FoldKind
from .comparisons import Comparisons
from .translation import Ratio

_MOST_DERIVED = 200  # inequalities that eliminating variables may give


class Ranges(Comparisons):
    """A translation that binds variables."""

    def _with(self, variable: Variable, value: Ratio) -> Ranges:
        known = {atom: ratio for atom, ratio in self.known.items() if variable not in atom.variables}
        return Ranges(self.words, self.rows, {**known, variable: value}, self.fixed)

    def quantified(self, exists: Exists, holds: bool) -> int:
        """Whether there is a point, or else whether there is none."""
        parts = _opened(exists.body)
        rest = conjunction([part for part in parts if part.has_words])
        kind: FoldKind = "maximum" if holds else "minimum"
        guard = conjunction([part for part in parts if not part.has_words])
        return self._fold(kind, exists.bound, guard, lambda inner: inner.condition(rest, holds), int(not holds), parts)

    def folded(self, atom: Sum | Least) -> Ratio:
        """A sum, or a minimum, which has no value where there is no point."""
        words = self.words
        if isinstance(atom, Sum):
            body, guard = (
                1 if atom.body is None else atom.body,
                conjunction(_opened(atom.condition) or [atom.condition]),
            )
            scale = self._scale(atom.bound, guard, body)
            return self._fold("sum", atom.bound, guard, lambda inner: inner.times(scale, inner.term(body)), 0), scale
        options = [(bound, conjunction(_opened(guard) or [guard]), term) for bound, guard, term in atom.options]
        scale = lcm(*[self._scale(*option) for option in options])
        top = max(
            [words.spans[self.times(scale, r)][1] for option in options for r in self._values(*option)], default=0
        )
        if top == inf:
            raise NotLocalError("it takes a minimum or a maximum of numbers that grow with the length")
        least, somewhere = [], []
        for bound, guard, term in options:
            least.append(self._fold("minimum", bound, guard, lambda i, t=term: i.times(scale, i.term(t)), top))  # type: ignore[misc]
            somewhere.append(self._fold("maximum", bound, guard, lambda _: words.true, 0))
        value, is_inhabited = words.extreme("minimum", least), words.any_of(somewhere)
        return words.choice(is_inhabited, value, words.undefined), scale

    def _values(self, bound: Sequence[Variable], guard: Condition, term: Term) -> list[Ratio]:
        """What a term is in each case that its fold spells out."""
        found: list[Ratio] = []
        self._fold("maximum", bound, guard, lambda inner: found.append(inner.term(term)) or self.words.true, 0)  # type: ignore[func-returns-value]
        return found

    def _scale(self, bound: Sequence[Variable], guard: Condition, term: Term) -> int:
        return scale_of(term) or lcm(*[below for _, below in self._values(bound, guard, term)])

    def has_letters(self, shape: IsWord) -> int:
        """That the letters of a word lie in the alphabet of one of its sets, which may be less than all its letters."""
        (index,), (i,) = fresh_point(1)
        size, rows = shape.alphabet.dimension, self.rows[shape.word]
        if rows.letters is shape.alphabet and size == 1:
            return self.words.true
        letters = [[Entry(shape.word, row + 1, i)] for row in range(shape.rows)]
        letters = letters or [
            [Entry(shape.word, 1, terms.total([terms.scaled(size, i), -k])) for k in range(size)][::-1]
        ]
        inside = conjunction([Member(list(map(terms.of_atom, each)), shape.alphabet, False, False) for each in letters])
        ends = [sign_condition(slack, ">=") for slack in (terms.minus(i, 1), terms.minus(shape.length, i))]
        return self._fold("minimum", [index], conjunction(ends), lambda inner: inner.condition(inside), 1)

    def _fold(
        self,
        kind: FoldKind,
        bound: Sequence[Variable],
        guard: Condition,
        body: Callable[[Ranges], int],
        neutral: int,
        implied: Sequence[Condition] = (),
    ) -> int:
        """The fold of a body where a guard holds. The `implied` conditions hold wherever the body is not neutral."""
        words = self.words
        if not bound:
            test = self.condition(guard)
            return words.constant(neutral) if test == words.false else words.guarded(kind, test, body(self), neutral)
        slacks = _slacks([*conjuncts(guard), *implied])
        bounds = {variable: self._bounds(variable, bound, slacks) for variable in bound}

        def width(variable: Variable) -> float:
            lows, highs = bounds[variable]
            return min([words.spans[words.minus(high, low)][1] for low in lows for high in highs], default=inf)

        variable = min(bound, key=lambda variable: (width(variable), not all(bounds[variable])))
        others = [other for other in bound if other is not variable]
        if width(variable) == inf and (solved := self._solved(variable, bound, [*conjuncts(guard), *implied])):
            is_whole = words.zero(words.remainder(*solved))
            inner = self._with(variable, solved)._fold(kind, others, guard, body, neutral, implied)
            return words.guarded(kind, is_whole, inner, neutral)

        def at(index: int) -> int:
            return self._with(variable, (index, 1))._fold(kind, others, guard, body, neutral, implied)

        return words.over(kind, *bounds[variable], at, neutral)

    def _solved(self, variable: Variable, bound: Sequence[Variable], parts: Sequence[Condition]) -> Ratio | None:
        """The value that an equation gives a variable, as for the quotient in a congruence."""
        for part in parts:
            if isinstance(part, Constraint | Unsplit) and part.relation == "==":
                factor, rest = _split(part.term, variable)
                if factor and terms.variables_in([rest]).isdisjoint(bound):
                    return self.term(terms.scaled(-1 / Fraction(factor), rest))
        return None

    def _bounds(self, variable: Variable, bound: Sequence[Variable], slacks: list[Term]) -> tuple[list[int], list[int]]:
        """Lower and upper bounds that are free of the other bound variables, by Fourier and Motzkin's elimination."""
        for other in bound:
            if other is not variable:
                parts = [(*_split(slack, other), slack) for slack in slacks]
                parts = [part for part in parts if other not in terms.variables_in([part[1]])]
                pairs = [(a, b) for a in parts for b in parts if a[0] > 0 > b[0]][:_MOST_DERIVED]
                slacks = [slack for factor, _, slack in parts if not factor]
                slacks += [terms.total([terms.scaled(-b[0], a[1]), terms.scaled(a[0], b[1])]) for a, b in pairs]
        words, sides = self.words, (list[int](), list[int]())
        for factor, rest in (_split(slack, variable) for slack in slacks):
            if factor and variable not in terms.variables_in([rest]):
                above, below = self.term(terms.scaled(abs(1 / Fraction(factor)), rest))
                end = words.quotient(self.near_ends(above), below)
                sides[factor < 0].append(end if factor < 0 else words.scaled(end, -1))
        return sides


def _split(term: Term, variable: Variable) -> tuple[Number, Term]:
    """The factor of a variable, and the rest."""
    factor = terms.coefficients_of(term).get((variable,), 0)
    return factor, terms.minus(term, terms.scaled(factor, terms.of_atom(variable)))


def _opened(condition: Condition) -> list[OpenCondition]:
    """The conjuncts, with the inequalities of a polyhedron in place of a membership in it."""
    parts = [opened(p.node, p.point) if isinstance(p, Member) and p.is_split else p for p in conjuncts(condition)]
    if any(part is False for part in parts):
        return conjuncts(condition)
    return conjuncts(conjunction(parts))


def _slacks(parts: Sequence[Condition]) -> list[Term]:
    """Terms that some conditions keep at least 0."""
    slacks: list[Term] = []
    for part in dict.fromkeys(parts):
        if isinstance(part, Constraint | Unsplit):
            scale = scale_of(part.term) if part.relation == ">" else None
            slacks.append(terms.minus(terms.scaled(scale, part.term), 1) if scale else part.term)
            slacks += [terms.scaled(-1, part.term)] * (part.relation == "==")
        elif isinstance(part, Member) and part.node.operation == "points" and part.node.payload:
            for term, values in zip(part.point, zip(*part.node.payload, strict=True), strict=True):
                slacks += [terms.minus(term, min(values)), terms.minus(max(values), term)]
    return slacks
