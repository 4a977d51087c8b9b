"""Equality of explicit terms that are polynomials in floors by different parameters."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

from .. import expressions as ex
from ..expressions import Term
from ..writing.script import Script

Expansion = dict[tuple[str, ...], Fraction]


def cancels(term: Term, parameters: int, canonical: Callable[[Term], Term]) -> bool:
    """Whether a term is 0 once it is multiplied out, with each floor in the form that `canonical` gives it."""
    script = Script([f"p{number}" for number in range(parameters)])

    def expanded(part: Term, is_canonical: bool) -> Expansion:
        if isinstance(part, ex.Floor | ex.Remainder) and not is_canonical:
            return expanded(canonical(part), True)
        if not isinstance(part, ex.Polynomial):
            return {(script.term(part),): Fraction(1)}
        total: Expansion = {}
        for factor, atoms in part.monomials:
            product = [(tuple[str, ...](), factor)]
            for atom in atoms:
                inner = expanded(atom, is_canonical)
                product = [(own + more, a * b) for own, a in product for more, b in inner.items()]
            for names, coefficient in product:
                total[tuple(sorted(names))] = total.get(tuple(sorted(names)), Fraction(0)) + coefficient
        return {names: coefficient for names, coefficient in total.items() if coefficient}

    return not expanded(term, False)
