"""How forms, conditions and polynomials are spelled: in the language, and in LaTeX."""

from __future__ import annotations

import re
from collections.abc import Sequence

from flint import fmpq, fmpq_mpoly, fmpz

from ...control import checkpoint
from ...series.writing import notation
from ...sets.lattice_set import LatticeSet
from ..formula import Formula
from ..pieces.merging import Case
from ..pieces.residues import in_remainders
from ..steps.forms import Floor, Form, combination, coordinates
from ..steps.regions import Region, on_a_remainder
from ..steps.terms import Term, Terms
from . import layout

Monomial = tuple[fmpq, list[tuple[str, int]]]
"""A coefficient, and factors with their exponents."""


class Notation:
    """Writes a formula as an expression of the language. The other notations override its words."""

    AND, OR, EQUAL, AT_LEAST, AT_MOST = " and ", " or ", "==", ">=", "<="
    TRUE, FALSE, INFINITY = "true", "false", "infinity"
    has_chains = True  # whether `a <= b <= c` means both
    has_remainders = True  # whether a polynomial may hold `mod`

    def __init__(self, names: Sequence[str]) -> None:
        self.names = list(names)
        self._style = notation.Text()

    def formula(self, formula: Formula, cases: list[Case] | None) -> str:
        """The values on the domain: by these cases, or without any as the sum of the terms."""
        branches = [
            (self.membership(points, formula.domain.context), "-" * (sign < 0) + self.INFINITY)
            for sign, points in sorted(formula.infinite.items(), reverse=True)
        ]
        branches += self.branches(formula, cases)
        last = [condition for condition, _ in branches].index(self.TRUE)
        return self.choice(branches[:last], branches[last][1]) if last else branches[0][1]

    def branches(self, formula: Formula, cases: list[Case] | None) -> list[tuple[str, str]]:
        """Conditions and finite values, of which the first that holds counts. The last always holds."""
        if cases is None:
            return [(self.TRUE, self.added(layout.summands(formula.terms)))]
        return [(self.union(regions), self.value(value)) for regions, value in cases]

    def added(self, summands: Sequence[layout.Summand]) -> str:
        """A sum of guarded terms."""
        texts = []
        for guard, parts in summands:
            values = [self.value(part) for part in parts]
            texts += [self.guarded(self.region(guard), self.total(values))] if guard else values
        return self.total(texts)

    def membership(self, points: LatticeSet, context: Region = ()) -> str:
        """That the parameters lie in a set, if the context holds."""
        found = layout.membership(points, context)
        if isinstance(found, Terms):
            return self.comparison(self.added(layout.summands(found)), self.EQUAL, self.value_of_one())
        return self.union(found)

    def union(self, regions: list[Region]) -> str:
        """That one of some regions holds."""
        texts = [self.region(region) for region in regions]
        return self.OR.join(self.group(t) if self.AND in t and len(texts) > 1 else t for t in texts) or self.FALSE

    def region(self, region: Region) -> str:
        """That some inequalities hold. Two that meet are an equation, and bounds on a remainder are written as such."""
        parts: list[tuple[str, str, str]] = []
        bounds: dict[Floor, tuple[int, int]] = {}
        for form in sorted(region, key=_reading_order):
            if (bound := on_a_remainder(form)) is not None:
                floor, low, high = bound
                old_low, old_high = bounds.get(floor, (low, high))
                bounds[floor] = max(low, old_low), min(high, old_high)
            elif (opposite := form.times(-1)) not in region:
                parts.append(self._inequality(form, self.AT_LEAST, self.AT_MOST))
            elif form < opposite:
                parts.append(self._inequality(form, self.EQUAL, self.EQUAL))
        for floor, (low, high) in bounds.items():
            parts += self._remainder_between(floor, low, high)
        return self.AND.join(self._chained(parts)) or self.TRUE

    def value(self, term: Term) -> str:
        """The polynomial of a term: in floors or in remainders, whichever is shorter, if it is multiplied out."""
        checkpoint()
        size = len(self.names)
        if term.forms[:size] != coordinates(size) or not all(map(_is_atom, term.forms)):
            return self.composed(term.polynomial, [self.factor(form) for form in term.forms])
        texts = [self.polynomial(term.polynomial, [self.factor(form) for form in term.forms])]
        if self.has_remainders and size < len(term.forms) <= size + _MOST_REMAINDERS:
            floors, polynomial = in_remainders(size, term)
            rests = [self.remainder(self.factor(numerator), divisor) for divisor, numerator in floors]
            texts.append(self.polynomial(polynomial, [*self.names, *map(self.group, rests)]))
        return min(texts, key=len)

    def form(self, form: Form) -> str:
        """A form, with what is added before what is subtracted."""
        atoms = [*self.names, *[self.floor(numerator, divisor) for (divisor, numerator), _ in form.floors]]
        factors = [*form.row[1:], *[factor for _, factor in form.floors]]
        monomials: list[Monomial] = [(fmpq(c), [(atom, 1)]) for atom, c in zip(atoms, factors, strict=True) if c]
        monomials.sort(key=lambda monomial: monomial[0] < 0)
        return self.monomials(monomials + [(fmpq(form.row[0]), [])] * bool(form.row[0]))

    def factor(self, form: Form) -> str:
        """A form that can be multiplied."""
        return self.form(form) if _is_atom(form) else self.group(self.form(form))

    def polynomial(self, polynomial: fmpq_mpoly, factors: Sequence[str]) -> str:
        """A polynomial of some factors, highest degree first."""
        monomials = [
            (coefficient, [(factor, int(n)) for factor, n in zip(factors, exponent, strict=True) if n])
            for exponent, coefficient in polynomial.terms()
        ]
        if polynomial.total_degree() == 1:  # m - n, and not -n + m
            monomials.insert(0, monomials.pop(next((k for k, (c, _) in enumerate(monomials) if c > 0), 0)))
        return self.monomials(monomials)

    # The words.

    def composed(self, polynomial: fmpq_mpoly, factors: Sequence[str]) -> str:
        """A polynomial of factors that may be long."""
        return self.polynomial(polynomial, factors)

    def value_of_one(self) -> str:
        return "1"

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

    def remainder(self, dividend: str, divisor: int) -> str:
        return f"{dividend} mod {fmpz(divisor)}"

    def group(self, text: str) -> str:
        return f"({text})"

    def comparison(self, left: str, relation: str, right: str) -> str:
        return f"{left} {relation} {right}"

    def total(self, summands: Sequence[str]) -> str:
        return self._style.total((text.startswith("-"), text.removeprefix("-")) for text in summands)

    def guarded(self, condition: str, value: str) -> str:
        return self.group(self.choice([(condition, value)], "0"))

    def choice(self, branches: Sequence[tuple[str, str]], otherwise: str) -> str:
        return "".join(f"if {condition} then {value} else " for condition, value in branches) + otherwise

    def _inequality(self, form: Form, relation: str, mirrored: str) -> tuple[str, str, str]:
        """form >= 0 with no minus sign on a variable, and with the first variable on the left."""
        if next(filter(None, (*form.row[1:], *[factor for _, factor in form.floors]))) < 0:
            form, relation = form.times(-1), mirrored
        left = Form((0, *[max(entry, 0) for entry in form.row[1:]]), tuple([p for p in form.floors if p[1] > 0]))
        right = combination(left, [(-1, form)])
        if not right.is_constant and (relation, right.row[0]) in ((self.AT_LEAST, 1), (self.AT_MOST, -1)):
            relation, right = ">" if relation == self.AT_LEAST else "<", right.shifted(-right.row[0])
        return self.form(left), relation, self.form(right)

    def _chained(self, comparisons: list[tuple[str, str, str]]) -> list[str]:
        """Each comparison, or one chain for a lower and an upper bound on the same thing."""
        texts: list[str] = []
        while comparisons:
            (left, relation, right), *comparisons = comparisons
            other = next((c for c in comparisons if c[0] == left and c[1] in (self.AT_MOST, "<")), None)
            if self.has_chains and other and relation in (self.AT_LEAST, ">"):
                comparisons.remove(other)
                texts.append(f"{right} {'<' if relation == '>' else self.AT_MOST} {self.comparison(*other)}")
            else:
                texts.append(self.comparison(left, relation, right))
        return texts

    def _remainder_between(self, floor: Floor, low: int, high: int) -> list[tuple[str, str, str]]:
        divisor, numerator = floor
        shift = numerator.row[0]
        if (low - shift) % divisor <= (high - shift) % divisor:  # the range does not wrap round without the shift
            numerator, low, high = numerator.shifted(-shift), (low - shift) % divisor, (high - shift) % divisor
        rest = self.remainder(self.factor(numerator), divisor)
        sides = [(self.AT_LEAST, low)] * (low > 0) + [(self.AT_MOST, high)] * (high < divisor - 1)
        return [
            (rest, relation, self.monomials([(fmpq(bound), [])]))
            for relation, bound in ([(self.EQUAL, low)] if low == high else sides)
        ]


_MOST_REMAINDERS = 8  # more of them are not tried in place of floors


def _reading_order(form: Form) -> tuple[bool, int, bool]:
    """Floors last, else by the first variable, and its lower bounds first."""
    first = next((axis for axis, entry in enumerate(form.row[1:], 1) if entry), 0)
    return bool(form.floors), first, form.row[first] < 0


def _is_atom(form: Form) -> bool:
    return not form.row[0] and sorted(filter(None, (*form.row[1:], *[factor for _, factor in form.floors]))) == [1]


class Latex(Notation):
    """LaTeX for math mode with amsmath, without dollar signs."""

    AND, OR, EQUAL, AT_LEAST, AT_MOST = r" \text{ and } ", r" \text{ or } ", "=", r"\ge", r"\le"
    TRUE, FALSE, INFINITY = r"\text{true}", r"\text{false}", r"\infty"

    def __init__(self, names: Sequence[str]) -> None:
        super().__init__(list(map(_latex_name, names)))
        self._style = notation.Latex()

    def multiple(self, size: fmpq, factors: Sequence[str]) -> str:
        return self._style.multiple(size, factors)

    def floor(self, numerator: Form, divisor: int) -> str:
        return rf"\left\lfloor \frac{{{self.form(numerator)}}}{{{fmpz(divisor)}}} \right\rfloor"

    def remainder(self, dividend: str, divisor: int) -> str:
        return rf"{dividend} \bmod {fmpz(divisor)}"

    def group(self, text: str) -> str:
        return rf"\left({text}\right)"

    def guarded(self, condition: str, value: str) -> str:
        return rf"\left[{condition}\right] {self.group(value)}"

    def choice(self, branches: Sequence[tuple[str, str]], otherwise: str) -> str:
        lines = [rf"{value} & \text{{if }} {condition} \\ " for condition, value in branches]
        return rf"\begin{{cases}} {''.join(lines)}{otherwise} & \text{{otherwise}} \end{{cases}}"


def _latex_name(name: str) -> str:
    """r1 as r_1, and a longer word as one word."""
    word = name.rstrip("0123456789")
    text = word if len(word) == 1 and word != "_" else r"\mathit{" + word.replace("_", r"\_") + "}"
    return text if word == name else f"{text}_{{{name[len(word) :]}}}"
