"""Whether a parameter stands where only a number keeps a term or a condition linear."""

from __future__ import annotations

from collections.abc import Iterator, Sequence, Set

from . import terms
from .anatomy import Item, apart, expressions_in
from .computed import Computed
from .conditions import OpenCondition
from .folds import Call, Least, Place
from .piecewise import Largest
from .spans import Spanned
from .terms import Polynomial, Term, Variable


def has_coefficient(item: Item, parameters: Set[Variable]) -> bool:
    """Whether a parameter stands in a generator, a gcd or a divisor, or in a product that ought to be linear."""
    return any(not parameters.isdisjoint(variables) for variables in _hard_parts(item, parameters))


def _hard_parts(item: Item, parameters: Set[Variable]) -> Iterator[Set[Variable]]:
    for part in expressions_in(item, only_hard=True):
        linear: Sequence[Item] = ()
        if isinstance(part, Spanned):
            yield terms.variables_in(part.entries)
        elif isinstance(part, Computed) and part.operation in ("gcd", "remainder", "floor"):
            yield part.variables if part.operation == "gcd" else terms.variables_in(_divisors(part))
            linear = () if part.variables <= parameters else part.arguments
        elif isinstance(part, OpenCondition | Largest | Least | Place | Call):
            linear = apart(part).items
        for term in linear:
            for monomial in term.coefficients if isinstance(term, Polynomial) else ():
                if len(monomial) > 1 or any(isinstance(a, Computed) and a.operation != "power" for a in monomial):
                    yield from (atom.variables for atom in monomial)


def _divisors(atom: Computed) -> list[Term]:
    inner = [a for a in terms.atoms_in(atom.arguments) if isinstance(a, Computed) and a.operation == "reciprocal"]
    return [*atom.arguments[1:], *map(terms.of_atom, inner)]
