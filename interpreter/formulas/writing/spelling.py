"""How expressions are spelled in the language."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import compress

from flint import fmpq, fmpq_mpoly, fmpz

from ...control import checkpoint
from ...series.writing import notation
from ..pieces.residues import in_remainders
from ..steps.forms import Form, coordinates
from ..steps.terms import Term
from .conditions import Conditions
from .expressions import Added, Branch, Expression, Periodic, Polynomial, Product, Remainder, Rounded, Summand

Monomial = tuple[fmpq, list[tuple[str, int]]]
"""A coefficient, and factors with their exponents."""

_MOST_REMAINDERS = 8  # more of them are not tried in place of floors


class Spelling(Conditions):
    """Writes expressions in parameters of given names. The other notations override its words."""

    has_remainders = True  # whether a polynomial may hold `mod`

    def __init__(self, names: Sequence[str]) -> None:
        self.names = list(names)
        self._style = notation.Text()
        self._forms: dict[Form, str] = {}

    def chain(self, branches: Sequence[Branch]) -> str:
        """The value of the first branch that holds."""
        *first, (_, otherwise) = [(self.union(regions), self.value(value)) for regions, value in branches]
        return self.choice(first, otherwise) if first else otherwise

    def value(self, value: Expression) -> str:
        """An expression that stands alone."""
        match value:
            case Form():
                return self.form(value)
            case Term():
                return self._term(value)
            case Polynomial(polynomial, atoms):
                if (atom := _sole_atom(value)) is not None:
                    return self.value(atom)
                growing = [isinstance(atom, Form) for atom in atoms]
                used = [self.operand(a) if n > 0 else "" for a, n in zip(atoms, polynomial.degrees(), strict=True)]
                return self.polynomial(polynomial, used, growing)
            case Product():
                return self.product(value)
            case Rounded(name, inner, shift):
                return self.total([self.rounded(name, inner), *[self.monomials([(fmpq(shift), [])])] * bool(shift)])
            case Remainder(dividend, divisor):
                return self.remainder(self.dividend(dividend), divisor)
            case Periodic(entries, position):
                return self.entry(entries, position)
            case Added(summands):
                return self.added(summands)

    def operand(self, value: Expression) -> str:
        """An expression that can be multiplied or raised to a power."""
        if isinstance(value, Form):
            return self.factor(value)
        if (atom := _sole_atom(value)) is not None:
            return self.operand(atom)
        return self.value(value) if _is_closed(value) else self.group(self.value(value))

    def dividend(self, value: Expression) -> str:
        """An expression before `mod`, which binds as a product does."""
        is_power = (
            isinstance(value, Polynomial) and len(value.polynomial) == 1 and value.polynomial.leading_coefficient() == 1
        )
        return self.value(value) if is_power and _sole_atom(value) is None else self.operand(value)

    def product(self, value: Product) -> str:
        """A product as one fraction, as in 3*(n + 1)^2/(2n)."""
        number, powers = value
        above = [(base, n) for base, n in powers if n > 0]
        below = [(base, -n) for base, n in powers if n < 0]
        if number.q == 1 and not below:
            return self._side(number.p, above)[0]
        top, bottom = self._side(number.p, above), self._side(number.q, below)
        is_bare = not below or (number.q == 1 and len(below) == 1 and not bottom[1])
        return self.quotient(*top, bottom[0], is_bare)

    def _side(self, number: fmpz, powers: list[tuple[Expression, int]]) -> tuple[str, bool]:
        """A numerator or a denominator, and whether it needs brackets beside a product."""
        if number == 1 and len(powers) == 1 and powers[0][1] == 1:
            ((base, _),) = powers
            return self.value(base), not _is_closed(base)
        return self.monomials([(fmpq(number), [(self.operand(base), n) for base, n in powers])]), False

    def added(self, summands: Sequence[Summand]) -> str:
        """A sum of guarded terms."""
        texts = []
        for guard, parts in summands:
            values = [self.value(part) for part in parts]
            texts += [self.guarded(self.region(guard), self.total(values))] if guard else values
        return self.total(texts)

    def _term(self, term: Term) -> str:
        """The polynomial of a term: in floors or in remainders, whichever is shorter, if it is multiplied out."""
        checkpoint()
        size = len(self.names)
        if term.forms[:size] != coordinates(size) or not all(map(_is_atom, term.forms)):
            return self.composed(term.polynomial, [self.factor(form) for form in term.forms])
        texts = [self.polynomial(term.polynomial, [self.factor(form) for form in term.forms])]
        if self.has_remainders and size < len(term.forms) <= size + _MOST_REMAINDERS:
            floors, polynomial = in_remainders(size, term)
            rests = [self.remainder(self.factor(numerator), divisor) for divisor, numerator in floors]
            growing = [True] * size + [False] * len(rests)
            texts.append(self.polynomial(polynomial, [*self.names, *map(self.group, rests)], growing))
        return min(texts, key=len)

    def form(self, form: Form) -> str:
        """A form, with what is added before what is subtracted."""
        if form not in self._forms:
            self._forms[form] = self._form(form)
        return self._forms[form]

    def _form(self, form: Form) -> str:
        atoms = [*self.names, *[self.floor(numerator, divisor) for (divisor, numerator), _ in form.floors]]
        factors = [*form.row[1:], *[factor for _, factor in form.floors]]
        monomials: list[Monomial] = [(fmpq(c), [(atom, 1)]) for atom, c in zip(atoms, factors, strict=True) if c]
        monomials.sort(key=lambda monomial: monomial[0] < 0)
        return self.monomials(monomials + [(fmpq(form.row[0]), [])] * bool(form.row[0]))

    def factor(self, form: Form) -> str:
        """A form that can be multiplied."""
        return self.form(form) if _is_atom(form) else self.group(self.form(form))

    def polynomial(self, polynomial: fmpq_mpoly, factors: Sequence[str], growing: Sequence[bool] = ()) -> str:
        """A polynomial of some factors, highest degree first. If only some of them grow, their degree counts first."""
        terms = list(polynomial.terms())
        if not all(growing):
            terms.sort(key=lambda term: -sum(compress(term[0], growing)))
        monomials = [
            (c, [(factor, int(n)) for factor, n in zip(factors, powers, strict=True) if n]) for powers, c in terms
        ]
        if polynomial.total_degree() == 1 and not (
            0 < sum(growing) < len(growing) and any(compress(terms[0][0], growing))
        ):  # m - n, and not -n + m
            monomials.insert(0, monomials.pop(next((k for k, (c, _) in enumerate(monomials) if c > 0), 0)))
        return self.monomials(monomials)

    # The words.

    def composed(self, polynomial: fmpq_mpoly, factors: Sequence[str]) -> str:
        """A polynomial of factors that may be long."""
        return self.polynomial(polynomial, factors)

    def monomials(self, monomials: Sequence[Monomial]) -> str:
        powers = [(c, [self._style.power(base, n) for base, n in factors]) for c, factors in monomials]
        return self._style.total((c < 0, self.multiple(abs(c), factors)) for c, factors in powers)

    def multiple(self, size: fmpq, factors: Sequence[str]) -> str:
        if size != 1 and factors and re.match(r"floor\(|[eE_]", factors[0]):  # 2e1 would be a number
            return f"{size}*{self._style.product(factors)}"
        return self._style.multiple(size, factors)

    def floor(self, numerator: Form, divisor: int) -> str:
        is_product = not numerator.floors and sum(map(bool, numerator.row)) == 1
        return f"floor({self.form(numerator) if is_product else self.factor(numerator)}/{fmpz(divisor)})"

    def quotient(self, above: str, is_sum: bool, below: str, is_bare: bool) -> str:
        return f"{self.group(above) if is_sum else above}/{below if is_bare else self.group(below)}"

    def rounded(self, name: str, value: Product) -> str:
        return f"{name}({self.product(value)})"

    def entry(self, entries: Sequence[int], position: Form) -> str:
        return f"[{', '.join(map(str, map(fmpz, entries)))}][{self.remainder(self.factor(position), len(entries))} + 1]"

    def total(self, summands: Sequence[str]) -> str:
        return self._style.total((text.startswith("-"), text.removeprefix("-")) for text in summands)

    def guarded(self, condition: str, value: str) -> str:
        return self.group(self.choice([(condition, value)], "0"))

    def choice(self, branches: Sequence[tuple[str, str]], otherwise: str) -> str:
        return "".join(f"if {condition} then {value} else " for condition, value in branches) + otherwise


def _sole_atom(value: Expression) -> Expression | None:
    """The atom that a polynomial is, if it is no more than that."""
    if not isinstance(value, Polynomial) or len(polynomial := value.polynomial) != 1:
        return None
    is_atom = polynomial.total_degree() == 1 == polynomial.leading_coefficient()
    return value.atoms[polynomial.degrees().index(1)] if is_atom else None


def _is_closed(value: Expression) -> bool:
    """Whether an expression needs no brackets in a product."""
    if (atom := _sole_atom(value)) is not None:
        return _is_closed(atom)
    if isinstance(value, Form):
        return _is_atom(value)
    return isinstance(value, Periodic) or (isinstance(value, Rounded) and not value.shift)


def _is_atom(form: Form) -> bool:
    return not form.row[0] and sorted(filter(None, (*form.row[1:], *[factor for _, factor in form.floors]))) == [1]
