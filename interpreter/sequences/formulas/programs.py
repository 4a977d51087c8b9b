"""A formula with powers and coefficients as a program in Python or in C."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from flint import fmpq

from ...errors import LimitError
from ...formulas.steps.forms import Form
from ...formulas.steps.regions import Region
from ...series.rational.sums import Polynomial
from . import preludes
from .factors import Coefficient
from .layout import Layout, Product


class _Python:
    """Writes each operation on fractions by itself, so that C has only to change their forms."""

    def __init__(self, names: Sequence[str]) -> None:
        self.names = list(names)
        self.dimensions: set[int] = set()  # of the series that were written

    def number(self, value: fmpq | int) -> str:
        return str(value) if (value := fmpq(value)).q == 1 else f"Q({value.p}, {value.q})"

    def parameter(self, name: str) -> str:
        return name

    def total(self, summands: Sequence[str]) -> str:
        return f"({' + '.join(summands).replace('+ -', '- ')})" if len(summands) > 1 else "".join(summands) or "0"

    def product(self, factors: Sequence[str]) -> str:
        return " * ".join(factors)

    def floor(self, above: str, divisor: int) -> str:
        return f"({above} // {divisor})"

    def power(self, base: fmpq, exponent: str) -> str:
        return f"Q({base.p}{f', {base.q}' * (base.q > 1)}) ** ({exponent})"

    def polynomial(self, polynomial: Polynomial) -> str:
        return "{" + ", ".join([f"{p}: {self.number(c)}" for p, c in sorted(polynomial.items())]) + "}"

    def coefficient(self, above: Polynomial, below: Polynomial, index: Sequence[str]) -> str:
        name = "far_coefficient" if len(index) == 1 else "coefficient"
        return f"{name}({self.polynomial(above)}, {self.polynomial(below)}, {', '.join(index)})"

    def guarded(self, guard: Sequence[str], value: str, otherwise: str) -> str:
        return f"({value} if {' and '.join([f'{form} >= 0' for form in guard])} else {otherwise})"

    def multiple(self, number: fmpq | int, factors: Sequence[str]) -> str:
        return self.product([self.number(number)] * (number != 1 or not factors) + list(factors))

    def form(self, form: Form) -> str:
        atoms = [
            *map(self.parameter, self.names),
            *[self.floor(self.form(f.numerator), f.divisor) for f, _ in form.floors],
        ]
        factors = [*form.row[1:], *[factor for _, factor in form.floors]]
        terms = [self.multiple(c, [atom]) for c, atom in zip(factors, atoms, strict=True) if c]
        return self.total(terms + [self.number(form.row[0])] * bool(form.row[0]))

    def _called(self, given: Coefficient) -> str:
        series, forms = given
        if not forms:
            return self.number(series.above.get((), 0))
        self.dimensions.add(series.dimension)
        above = {tuple(map(int.__sub__, p, series.shift)): c for p, c in series.above.items()}
        index = [self.form(form.shifted(-shift)) for form, shift in zip(forms, series.shift, strict=True)]
        return self.coefficient(above, series.below, index)

    def _product(self, given: Product, atoms: Sequence[str]) -> str:
        monomials = [
            self.multiple(c, [atom for atom, power in zip(atoms, p, strict=True) for _ in range(power)])
            for p, c in given.polynomial.terms()
        ]
        factors = [
            *[self.power(base, self.form(form)) for base, form in given.powers],
            *map(self._called, given.coefficients),
        ]
        return self.product([self.total(monomials)] * (not given.polynomial.is_one() or not factors) + factors)

    def _where(self, guard: Region, value: str, otherwise: str) -> str:
        return self.guarded(list(map(self.form, guard)), value, otherwise) if guard else value

    def whole(self, layout: Layout) -> str:
        atoms = list(map(self.form, layout.atoms))
        sums = [(guard, [self._product(each, atoms) for each in group]) for guard, group in layout.guarded.items()]
        text = self.total([self._where(guard, self.total(products), self.number(0)) for guard, products in sums])
        for n, value in layout.exceptions:
            text = self._where((Form((-n, 1)), Form((n, -1))), self.number(value), text)
        return text


class _C(_Python):
    def number(self, value: fmpq | int) -> str:
        if (value := fmpq(value)).height_bits() > 62:
            raise LimitError("this formula holds a number that is too long for C", "export it to Python")
        return f"f_of({value.p}LL, {value.q}LL)"

    def parameter(self, name: str) -> str:
        return f"f_of({name}, 1)"

    def total(self, summands: Sequence[str]) -> str:
        return reduce("f_add({}, {})".format, summands) if summands else self.number(0)

    def product(self, factors: Sequence[str]) -> str:
        return reduce("f_mul({}, {})".format, factors)

    def floor(self, above: str, divisor: int) -> str:
        return f"f_floor({self.multiple(fmpq(1, divisor), [above])})"

    def power(self, base: fmpq, exponent: str) -> str:
        return f"f_pow({self.number(base)}, {exponent}.above)"

    def polynomial(self, polynomial: Polynomial) -> str:
        exponents = ", ".join([str(entry) for p in polynomial for entry in p])
        factors = ", ".join(map(self.number, polynomial.values()))
        return f"(f_polynomial){{{len(polynomial)}, (long long[]){{{exponents}}}, (f_q[]){{{factors}}}}}"

    def coefficient(self, above: Polynomial, below: Polynomial, index: Sequence[str]) -> str:
        sides = f"{self.polynomial(above)},\n        {self.polynomial(below)}"
        return f"f_coefficient(\n        {sides},\n        {len(index)}, (f_q[]){{{', '.join(index)}}})"

    def guarded(self, guard: Sequence[str], value: str, otherwise: str) -> str:
        return f"({' && '.join([f'{form}.above >= 0' for form in guard])} ? {value} : {otherwise})"


def program(layout: Layout, inside: Layout, names: Sequence[str], format: str) -> str:
    """The text of a file in "python" or "c" that defines `f`. `inside` is 1 on the domain, and 0 elsewhere."""
    taken = [
        name
        for name in names
        if name in preludes.WORDS or name.startswith(("f_", "_")) or (len(name) > 1 and name.isupper())
    ]
    names = [f"p{k + 1}" for k in range(len(names))] if taken else list(names)
    writer = _Python(names) if format == "python" else _C(names)
    value, check = writer.whole(layout), writer.whole(inside)
    if format == "python":
        helpers = [preludes.PYTHON_FAR] * (1 in writer.dimensions) + [preludes.PYTHON_TABLE] * bool(
            writer.dimensions - {1}
        )
        body = preludes.PYTHON_FUNCTION.format(names=", ".join(names), inside=check, value=value)
        return "\n".join([preludes.PYTHON, *helpers, body])
    declared = ", ".join([f"long long {name}" for name in names])
    body = preludes.C_FUNCTION.format(declared=declared, names=", ".join(names), inside=check, value=value)
    return "\n".join([preludes.C, *[preludes.C_TABLE] * bool(writer.dimensions), body])
