"""A formula with powers and coefficients as an expression of the language, and in LaTeX."""

from __future__ import annotations

from collections.abc import Sequence
from string import ascii_lowercase

from flint import fmpq, fmpq_mpoly

from ...formulas.steps.forms import Floor, Form, combination
from ...formulas.steps.regions import Region
from ...series.writing.notation import Latex, Signed, Text
from ..series.writing import definitions, written
from .factors import Coefficient
from .layout import Layout, Product

_LONGEST = 1000  # characters of a formula that is printed whole


class Expression:
    """Writes a layout in the syntax of scripts. The other notations change single forms."""

    style = Text()
    AND, AT_LEAST, AT_MOST, EQUAL = " and ", ">=", "<=", "=="

    def __init__(self, names: Sequence[str], is_whole: bool = True) -> None:
        self.names, self.is_whole = list(names), is_whole
        self.variables_used: dict[int, list[str]] = {}  # for each dimension of a series that was written

    def variables(self, dimension: int) -> list[str]:
        """Names for the variables of a series that no parameter and no series of another dimension has."""
        taken = set(self.names).union(*self.variables_used.values())
        options = [
            self.style.variables(dimension),
            *[[f"{c}{k + 1}" for k in range(dimension)] for c in ascii_lowercase[::-1]],
        ]
        return self.variables_used.setdefault(dimension, next(names for names in options if taken.isdisjoint(names)))

    def group(self, text: str) -> str:
        return f"({text})"

    def floor(self, floor: Floor) -> str:
        above = self.linear(floor.numerator)
        text = self.style.total(above)
        return f"floor({self.group(text) if len(above) > 1 else text}/{floor.divisor})"

    def linear(self, form: Form) -> list[Signed]:
        terms = [*zip(self.names, form.row[1:], strict=True), *[(self.floor(f), c) for f, c in form.floors]]
        summands = [self.term(fmpq(factor), [name]) for name, factor in terms if factor]
        return sorted(summands + [self.term(fmpq(form.row[0]), [])] * bool(form.row[0]), key=lambda each: each[0])

    def form(self, form: Form) -> str:
        return self.style.total(self.linear(form))

    def term(self, number: fmpq, factors: Sequence[str]) -> Signed:
        if factors and abs(number) != 1 and "(" in factors[0] and type(self.style) is Text:
            return number < 0, self.style.product([str(abs(number)), *factors])
        return self.style.term(number, factors)

    def power(self, base: fmpq, exponent: Form) -> str:
        above = self.form(exponent)
        is_atom = (
            above in self.names
            or exponent.is_constant
            or (not any(exponent.row) and above == self.floor(exponent.floors[0][0]))
        )
        return (
            f"{base if base > 0 and base.q == 1 else self.group(str(base))}^{above if is_atom else self.group(above)}"
        )

    def coefficient(self, coefficient: Coefficient) -> str:
        series, forms = coefficient
        at = self.group(", ".join(map(self.form, forms))) if len(forms) > 1 else self.form(forms[0])
        return f"coefficient({written(series, self.style, self.is_whole, self.variables(series.dimension))}, {at})"

    def monomials(self, polynomial: fmpq_mpoly, atoms: Sequence[Form]) -> list[tuple[fmpq, list[str]]]:
        names = list(map(self.form, atoms))
        return [
            (c, [self.style.power(x, k) for x, k in zip(names, p, strict=True) if k]) for p, c in polynomial.terms()
        ]

    def products(self, products: Sequence[Product], atoms: Sequence[Form]) -> str:
        summands = []
        for polynomial, powers, coefficients in products:
            factors = [self.power(*power) for power in powers]
            factors += [self.coefficient(each) for each in coefficients if each.forms]
            for series, _ in [each for each in coefficients if not each.forms]:
                polynomial *= series.above.get((), 0)
            monomials = self.monomials(polynomial, atoms)
            if len(monomials) > 1 and factors:
                sign = -1 if monomials[0][0] < 0 else 1
                monomials = [
                    (fmpq(sign), [self.group(self.style.total([self.term(sign * c, m) for c, m in monomials]))])
                ]
            summands += [self.term(c, [*monomial, *factors]) for c, monomial in monomials]
        return self.style.total(summands)

    def condition(self, guard: Region) -> str:
        parts = []
        for form in guard:
            if form.times(-1) in guard and form.times(-1) < form:
                continue
            rising = Form((0, *[max(c, 0) for c in form.row[1:]]), tuple([pair for pair in form.floors if pair[1] > 0]))
            left, right, relation = rising, combination(rising, [(-1, form)]), self.AT_LEAST
            if left.is_constant:
                left, right, relation = right.shifted(-right.row[0]), left.shifted(-right.row[0]), self.AT_MOST
            parts.append(f"{self.form(left)} {self.EQUAL if form.times(-1) in guard else relation} {self.form(right)}")
        return self.AND.join(parts)

    def cases(self, cases: Sequence[tuple[str, str]], otherwise: str) -> str:
        return "".join([f"if {condition} then {value} else " for condition, value in cases]) + otherwise

    def whole(self, layout: Layout) -> str:
        """The expression."""
        atoms, guarded, exceptions = layout
        summands = [self.products(products, atoms) for products in guarded.values()]
        for index, guard in enumerate(guarded):
            if guard:
                text = self.cases([(self.condition(guard), summands[index])], "0")
                summands[index] = self.group(text) if len(guarded) > 1 else text
        text = " + ".join(summands) or "0"
        apart = [(f"{self.names[0]} {self.EQUAL} {n}", self.style.total([self.term(v, [])])) for n, v in exceptions]
        return self.cases(apart, text) if apart else text


class LatexExpression(Expression):
    """LaTeX for math mode, with amsmath's `cases`. [x^n] f is a coefficient."""

    style = Latex()
    AND, AT_LEAST, AT_MOST, EQUAL = r" \text{ and } ", r"\ge", r"\le", "="

    def __init__(self, names: Sequence[str], is_whole: bool = True) -> None:
        escaped = [name.replace("_", r"\_") for name in names]
        super().__init__([name if len(name) == 1 else rf"\mathit{{{name}}}" for name in escaped], is_whole)

    def group(self, text: str) -> str:
        return rf"\left({text}\right)"

    def floor(self, floor: Floor) -> str:
        return rf"\left\lfloor\frac{{{self.form(floor.numerator)}}}{{{floor.divisor}}}\right\rfloor"

    def term(self, number: fmpq, factors: Sequence[str]) -> Signed:
        is_negative, text = self.style.term(number, [rf"\cdot {f}" if f[0].isdigit() else f for f in factors])
        return is_negative, text.removeprefix(r"\cdot ")

    def power(self, base: fmpq, exponent: Form) -> str:
        number = self.style.number(base)
        return f"{number if base > 0 and base.q == 1 else self.group(number)}^{{{self.form(exponent)}}}"

    def coefficient(self, coefficient: Coefficient) -> str:
        series, forms = coefficient
        names = self.variables(series.dimension)
        monomial = " ".join([f"{name}^{{{self.form(form)}}}" for name, form in zip(names, forms, strict=True)])
        text = written(series, self.style, self.is_whole, names)
        return rf"[{monomial}] \, {self.group(text) if series.is_polynomial else text}"

    def cases(self, cases: Sequence[tuple[str, str]], otherwise: str) -> str:
        lines = [rf"{value} & \text{{if }} {condition}" for condition, value in cases]
        return r"\begin{cases} " + r" \\ ".join([*lines, rf"{otherwise} & \text{{otherwise}}"]) + r" \end{cases}"


def shortest(layouts: Sequence[Layout], dimension: int) -> Layout:
    """The layout with the shortest text."""
    return (
        layouts[0] if len(layouts) == 1 else min(layouts, key=lambda each: len(Expression("n" * dimension).whole(each)))
    )


def text(layout: Layout, names: Sequence[str]) -> str:
    """One line, which reads back unless it is cut short."""
    if len(whole := Expression(names).whole(layout)) <= _LONGEST:
        return whole
    short = Expression(names, is_whole=False).whole(layout)
    return short if len(short) <= _LONGEST else f"a formula of {len(whole)} characters: {short[:200]} ..."


def latex(layout: Layout, names: Sequence[str]) -> str:
    """What a notebook shows."""
    return LatexExpression(names, len(Expression(names).whole(layout)) <= _LONGEST).whole(layout)


def script(layout: Layout, names: Sequence[str]) -> str:
    """A script that defines `f`, after the variables of its series."""
    writer = Expression(names)
    body = writer.whole(layout)
    lines = [line for variables in writer.variables_used.values() for line in definitions(variables)]
    return "\n".join([*lines, f"f({', '.join(names)}) = {body}"]) + "\n"
