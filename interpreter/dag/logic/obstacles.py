"""What keeps a term or a condition from being linear: the variables, the place, and the words for it."""

from __future__ import annotations

from collections.abc import Sequence, Set
from math import lcm

from ...errors import UnsupportedError
from ..asking import ask
from . import terms
from .anatomy import Item, apart, expressions_in
from .computed import Computed
from .conditions import OpenCondition
from .folds import Call, Fold, Least, Place, Sum
from .piecewise import FloorOfCases, Largest, Piecewise
from .spans import Spanned
from .terms import Atom, Expression, Monomial, Polynomial, Term, Variable

BOUND_THEM = (
    "a head or a `for` allows any condition, but only over a finite set: bound each variable, as in `x in 0..9`"
)


def obstacles(*items: Item, given: Set[Variable] = frozenset(), may_multiply: bool = False) -> set[Variable]:
    """The variables whose values would help to make some items linear. Some may be bound within the items.

    The `given` variables count as numbers. With `may_multiply`, the items themselves may be polynomials of any degree.
    """
    multiplied = [] if may_multiply else list(items)
    found: set[Variable] = set()
    for expression in expressions_in(*items, only_hard=True):
        if isinstance(expression, Computed):
            found |= _deciding(expression, given)
            multiplied += expression.arguments
        elif isinstance(expression, Fold):
            found |= expression.variables
        elif isinstance(expression, Spanned):
            found |= terms.variables_in(expression.entries)
            multiplied += expression.point
        elif isinstance(expression, Largest | OpenCondition):
            multiplied += apart(expression).items
    for monomial in [monomial for item in multiplied if isinstance(item, Polynomial) for monomial in item.coefficients]:
        if _degree(monomial, given) > 1:
            found.update(*[atom.variables for atom in monomial])
    return found - given


def _deciding(atom: Computed, given: Set[Variable]) -> Set[Variable]:
    """The variables of an index, of a divisor or of an exponent; of any other operation but a floor, all."""
    first, last = (terms.variables_in([atom.arguments[at]]) - given for at in (0, -1))
    by_operation = {"floor": frozenset(), "element": first, "remainder": last, "power": last or first}
    return by_operation.get(atom.operation, atom.variables)


def _degree(monomial: Monomial, given: Set[Variable]) -> int:
    degree = 0
    for atom in monomial:
        if isinstance(atom, Piecewise):
            inner = [each for option in atom.options for each in terms.coefficients_of(option)]
            degree += max([_degree(each, given) for each in inner], default=0) if given else atom.degree
        else:
            degree += not atom.variables <= given
    return degree


def fits_circuit(*items: Item) -> bool:
    """Whether gates can compute some terms and conditions."""
    return all(expression.fits_circuit for item in items for expression in _outermost(item))


def may_fail(*items: Item) -> bool:
    """Whether some terms and conditions hold an operation that has no value somewhere."""
    return any(expression.may_fail for item in items for expression in _outermost(item))


def _outermost(item: Item) -> Sequence[Expression]:
    return [item] if isinstance(item, OpenCondition) else terms.atoms_in([item])


def scale_of(term: Term) -> int | None:
    """A positive number by which a term becomes whole at all integer points, or None if its form shows none."""
    scale = 1
    for monomial, factor in terms.coefficients_of(term).items():
        own = factor.denominator
        for atom in monomial:
            if (inner := _scale_of_atom(atom)) is None:
                return None
            own *= inner
        scale = lcm(scale, own)
    return scale


def _scale_of_atom(atom: Atom) -> int | None:
    if isinstance(atom, Computed) and atom.operation in ("reciprocal", "power"):
        return 1 if atom.operation == "power" and atom.arguments[0] in (1, -1) else None
    if isinstance(atom, Computed) and atom.operation in ("element", "remainder"):
        options = atom.arguments[atom.operation == "element" :]
    elif isinstance(atom, Piecewise) and not isinstance(atom, FloorOfCases):
        options = atom.options
    elif isinstance(atom, Least):
        options = [term for _, _, term in atom.options]
    elif isinstance(atom, Sum) and atom.body is not None:
        options = [atom.body]
    elif isinstance(atom, Place | Call):
        return 1 if isinstance(atom, Place) or ask("formula_is_whole", atom.formula) else None
    else:
        return None if isinstance(atom, Fold) and not isinstance(atom, Sum) else 1
    scales = [scale_of(option) for option in options]
    return None if None in scales else lcm(*filter(None, scales))


def refusal(*items: Item, remedy: str = BOUND_THEM) -> UnsupportedError:
    """The error for items that no method takes because they are not linear. It points at the first such part."""
    hard = list(expressions_in(*items, only_hard=True))
    place = next((expression.place for expression in hard if expression.place), None)
    if any(isinstance(expression, Fold) for expression in hard):
        cause = "this is not linear: it holds a count, a sum or an optimum that depends on a bound variable"
    elif any(isinstance(expression, Spanned) for expression in hard):
        cause = "this is not linear: a generator depends on a bound variable"
    elif any(isinstance(expression, Computed) for expression in hard):
        cause = "this is not linear in its bound variables"
    else:
        cause = "this is not linear: it multiplies bound variables"
    return UnsupportedError(cause, remedy, place)


def unbounded(loose: Sequence[Variable], *items: Item) -> UnsupportedError:
    """The same error where the items would be taken if some variables had bounds. It names the first that matters."""
    hard = obstacles(*items)
    names = [variable.name for variable in sorted(loose, key=lambda variable: variable not in hard) if variable.name]
    name = f"`{names[0]}`" if names else "one of the coordinates"
    return UnsupportedError(
        f"this is not linear, and no bound on {name} can be proved", BOUND_THEM, refusal(*items).place
    )
