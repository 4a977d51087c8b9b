"""A sum with further parameters, by digits: n = t·q + r, and likewise for the variables, leaves an ordinary formula.

The highest digits have no bounds, so no carry can come from them. Each variable is given as many digits as make them
all meet at the same power of t in each row. That needs coefficients that are multiples of powers of t.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction

from ...formulas import formula, sums
from ...formulas.formula import Domain, Formula
from ...formulas.steps import terms
from ...formulas.steps.forms import Form, coordinates
from ...formulas.steps.regions import tidied, within
from ...series.rational.sums import ONE as UNIT_FACTOR
from .. import expressions as ex
from ..conversion import of_form, of_formula, of_polynomial, of_term, plainest
from ..evaluation import ENDLESS_SUM
from ..expressions import Condition, Term, all_of, conjuncts
from ..logic.digits import BASE, Digits, with_base_as_variable
from ..logic.floors import Summand
from ..logic.lattice_sets import integer_row, lattice_set
from ..logic.ordinary import weighted_sum
from ..logic.reading import Reading
from ..logic.trees import Linear, NoRowsError, leaves
from ..numbers.classes import ONE
from ..polytopes import weights
from ..polytopes.weights import UNIT, Weight
from ..writing.script import length


class InDigits:
    """Some summands as an ordinary formula in the base and the digits of the other parameters.

    The `context` holds on the domain, and the base is at least `start`. Without a start, no row holds t. The digits
    are those of each parameter less the `offset`, which can save cases.
    """

    def __init__(
        self,
        reading: Reading,
        summands: Sequence[Summand],
        parameters: Sequence[int],
        context: Sequence[Condition],
        start: int | None,
        offset: int = 0,
    ) -> None:
        summands = [_with_all_floors(reading, summand, parameters) for summand in summands]
        self._parameters, self._has_base = parameters, start is not None
        self._digits = digits = Digits(reading.where.proof, reading.fresh, start or 1)
        every = {
            *parameters,
            *[v for s in summands for p in ex.walk(s.tree) for v in (*p.variables, *getattr(p, "bound", ()))],
        }
        levels = _levels([leaf.form for summand in summands for leaf in leaves(summand.tree)])
        for variable in sorted(every.union(*[summand.variables for summand in summands])):
            level = levels.get(variable, 0)
            digits.split(variable, level, offset=offset if level and variable in parameters else 0)
        self._columns = [*[BASE] * self._has_base, *digits.of(parameters)]
        known = [*digits.limits(parameters), *([Linear({(BASE,): ONE, (): -start * ONE})] if start else [])]
        for condition in context:
            with suppress(NoRowsError):
                known.append(digits.tree(condition))
        inside = all_of(known)
        rows = [Form(integer_row(p.form, self._columns)) for p in conjuncts(inside) if isinstance(p, Linear)]
        domain = Domain(lattice_set(inside, self._columns), within(tidied(rows) or (), ()) or ())
        self.formula = formula.combination(domain, [(UNIT_FACTOR, self._sum(domain, summand)) for summand in summands])

    def _sum(self, domain: Domain, summand: Summand) -> Formula:
        digits, (variables, tree, weight) = self._digits, summand
        columns = [*self._columns, *digits.of(variables)]
        pairs = lattice_set(all_of([*digits.limits([*self._parameters, *variables]), digits.tree(tree)]), columns)
        count = sums.count(domain, pairs)
        if weight == UNIT:
            return count
        finite = domain._replace(points=count.finite)
        total = weighted_sum(finite, pairs, with_base_as_variable(digits.form(weight)), columns)
        return Formula(domain, lambda: total.fibred, lambda: total.terms, count.infinite.items())

    def term(self, base: Term, is_count: bool) -> Term:
        """The formula in the parameters themselves."""
        digits, quotients, shifts = [base] * self._has_base, [base] * self._has_base, [0] * self._has_base
        for parameter in self._parameters:
            size, offset = len(self._digits.places[parameter]), self._digits.offsets[parameter]
            given = ex.Variable(parameter)
            moved = plainest([(Fraction(1), (given,)), (Fraction(-offset), ())])
            powers = [base if k == 1 else ex.product(*[base] * k) for k in range(1, size)]
            own = [moved, *[ex.Floor(moved, power) for power in powers]]
            digits += [*[ex.Remainder(quotient, base) for quotient in own[:-1]], own[-1]]
            ceilings = [ex.combination([(-1, ex.Floor(ex.combination([(-1, given)]), power))]) for power in powers]
            quotients += [given, *(ceilings if offset == 1 else own[1:])]
            shifts += [offset, *[offset == 1] * len(powers)]  # floor((n - 1) / t) is ceil(n / t) - 1

        def shorter(term: terms.Term) -> Term:
            """A polynomial in the digits, or in the quotients by the powers of the base."""
            size, as_given = len(digits), of_term(term, digits)
            if term.forms[:size] != coordinates(size):
                return as_given
            variables = term.polynomial.context().gens()
            images = [variable - int(shift) for variable, shift in zip(variables, shifts, strict=False)]
            for place, digit in enumerate(digits):
                if isinstance(digit, ex.Remainder):
                    images[place] -= variables[0] * images[place + 1]
            floors = [of_form(form, digits) for form in term.forms[size:]]
            polynomial = term.polynomial.compose(*images, *variables[size:])
            return min(of_polynomial(polynomial, [*quotients, *floors]), as_given, key=length)

        return of_formula(self.formula, digits, shorter, None if is_count else ex.Undefined(ENDLESS_SUM))


def _with_all_floors(reading: Reading, summand: Summand, parameters: Sequence[int]) -> Summand:
    variables, tree, weight = reading.with_floors(summand._replace(variables=(*parameters, *summand.variables)))
    return Summand(variables[len(parameters) :], tree, weight)


def _levels(forms: Sequence[Weight]) -> Mapping[int, int]:
    """For each variable its number of low digits."""
    if any(weights.degree(form) > 1 for form in forms):
        raise NoRowsError
    rows = [({m[0]: entry for m, entry in form.items() if m}, form.get((), ONE).degree()) for form in forms]
    if any(entry.truncate(entry.degree()) for row, _ in rows for entry in row.values()):
        raise NoRowsError
    levels: dict[int, int] = {}
    while rows := [(row, degree) for row, degree in rows if row and not row.keys() <= levels.keys()]:
        linked, pending, least = {min(rows[0][0]): 0}, rows, 0
        while met := [(row, degree) for row, degree in pending if row.keys() & linked.keys()]:
            pending = [pair for pair in pending if pair not in met]
            for row, degree in met:
                height = next(
                    linked[variable] + entry.degree() for variable, entry in row.items() if variable in linked
                )
                if any(
                    linked.setdefault(v, height - entry.degree()) != height - entry.degree() for v, entry in row.items()
                ):
                    raise NoRowsError
                least = min(least, height + 1 - degree, *[linked[variable] for variable in row])
        levels.update({variable: level - least for variable, level in linked.items()})
    return levels
