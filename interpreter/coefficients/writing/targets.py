"""An expression without folds, for Python, C, LaTeX and SymPy."""

from __future__ import annotations

import keyword
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from ...formulas.writing.c_source import ARITHMETIC, MAIN, literal
from ...formulas.writing.latex import latex_name
from ...formulas.writing.programs import free_names
from .. import expressions as ex
from ..expressions import Condition, Term
from .script import Script, digits

_FRACTIONS = """\
typedef struct { f_int above, below; } f_q; /* below is 0 for an infinity, and else positive */

static inline f_q f_of(f_int above, f_int below) {
    f_int x = f_abs(above), y = f_abs(below);
    while (y) {
        const f_int rest = x % y;
        x = y;
        y = rest;
    }
    f_q q = {0, 1};
    if (!x) f_fail(EDOM);
    else q.above = above / (below < 0 ? -x : x), q.below = f_abs(below) / x;
    return q;
}
static inline f_q f_plus(f_q a, f_q b) {
    if (!a.below && !b.below) return f_of(a.above + b.above, 0);
    return f_of(f_add(f_mul(a.above, b.below), f_mul(b.above, a.below)), f_mul(a.below, b.below));
}
static inline f_q f_times(f_q a, f_q b) { return f_of(f_mul(a.above, b.above), f_mul(a.below, b.below)); }
static inline f_q f_over(f_q a, f_q b) { return b.above ? f_times(a, f_of(b.below, b.above)) : f_of(0, 0); }
static inline f_q f_floor(f_q a) { return a.below ? f_of(f_div(a.above, a.below), 1) : f_of(0, 0); }
static inline f_q f_rest(f_q a, f_q b) { return f_plus(a, f_times(f_of(-b.above, b.below), f_floor(f_over(a, b)))); }
"""


class Python(Script):
    """A module that needs only the standard library."""

    TRUE, FALSE, INFINITY = "True", "False", 'float("inf")'

    def __init__(self, names: Sequence[str]) -> None:
        super().__init__(free_names(names, [*keyword.kwlist, "Q", "f", "sum", "float", "int", "value", "ValueError"]))

    def whole(self, domain: Condition, term: Term) -> str:
        """The text of a file."""
        lines = ["from fractions import Fraction as Q\n"]
        if any(isinstance(part, ex.Undefined) for part in ex.walk(term)):
            lines.append("def f_fail(cause):\n    raise ValueError(cause)\n")
        lines.append(f"def f({', '.join(self.names)}):")
        if not ex.is_true(domain):
            lines += [f"    if not ({self.condition(domain)}):", '        raise ValueError("outside the domain")']
        lines += [f"    value = {self.term(term)}", "    return int(value) if value % 1 == 0 else value\n"]
        return "\n".join(lines)

    def total(self, summands: Sequence[tuple[bool, str]]) -> str:
        if len(summands) <= 30:  # Python's compiler recurs along a chain of `+`
            return super().total(summands)
        return f"sum([{', '.join('-' * is_negative + text for is_negative, text in summands)}])"

    def monomial(self, size: Fraction, powers: Sequence[tuple[str, int]]) -> str:
        number = (
            digits(size.numerator)
            if size.denominator == 1
            else f"Q({digits(size.numerator)}, {digits(size.denominator)})"
        )
        return "*".join(
            [number] * (size != 1 or not powers) + [base if n == 1 else f"{base}**{n}" for base, n in powers]
        )

    def floor(self, above: Term, below: Term) -> str:
        return f"({self.operand(above)}//{self.operand(below)})"

    def ceiling(self, above: Term, below: Term) -> str:
        return f"(-(-{self.operand(above)}//{self.operand(below)}))"

    def ratio(self, above: Term, below: Term) -> str:
        return f"Q({self.term(above)}, {self.term(below)})"

    def remainder(self, above: Term, below: Term) -> str:
        return f"{self.operand(above)} % {self.operand(below)}"

    def choice(self, condition: str, yes: Term, no: Term) -> str:
        return f"{self.operand(yes)} if {condition} else {self.term(no)}"

    def undefined(self, cause: str) -> str:
        return f"f_fail({cause!r})"


class C(Script):
    """C99 and C++, in checked fractions, with the same two functions as the export of any other formula."""

    AND, OR, TRUE, FALSE = " && ", " || ", "1", "0"

    def __init__(self, names: Sequence[str]) -> None:
        self._parameters = [f"{name}_" for name in free_names(names, ("f",))]
        super().__init__([f"f_{name}" for name in self._parameters])

    def whole(self, domain: Condition, term: Term) -> str:
        """The text of a file."""
        pairs = list(zip(self.names, self._parameters, strict=True))
        main = MAIN.format(
            parameters=", ".join(f"long long {name}" for name in self._parameters),
            arguments=", ".join(self._parameters),
            widened=" ".join(
                ["f_q f_v;", *[f"const f_q {wide} = f_of(f_in({name}), 1); (void){wide};" for wide, name in pairs]]
            ),
            domain=self.condition(domain),
            infinities=f"\n    else if (!(f_v = {self.term(term)}).below) f_a = f_v.above, f_b = 0;",
            denominator="f_v.below",
            value="f_v.above",
        )
        return "\n".join([ARITHMETIC, _FRACTIONS, main])

    def term(self, term: Term) -> str:
        return f"f_of({term.sign}, 0)" if isinstance(term, ex.Infinity) else super().term(term)

    def total(self, summands: Sequence[tuple[bool, str]]) -> str:
        if len(summands) > 1:
            return f"f_plus({self.total(summands[: len(summands) // 2])}, {self.total(summands[len(summands) // 2 :])})"
        return (
            "".join(f"f_times(f_of(-1, 1), {text})" if is_negative else text for is_negative, text in summands)
            or "f_of(0, 1)"
        )

    def monomial(self, size: Fraction, powers: Sequence[tuple[str, int]]) -> str:
        number = [f"f_of({literal(size.numerator)}, {literal(size.denominator)})"] * (size != 1 or not powers)
        text, *factors = number + [base for base, n in powers for _ in range(n)]
        for factor in factors:
            text = f"f_times({text}, {factor})"
        return text

    def floor(self, above: Term, below: Term) -> str:
        return f"f_floor({self.ratio(above, below)})"

    def ceiling(self, above: Term, below: Term) -> str:
        return self.total([(True, self.floor(ex.combination([(-1, above)]), below))])

    def ratio(self, above: Term, below: Term) -> str:
        return f"f_over({self.term(above)}, {self.term(below)})"

    def remainder(self, above: Term, below: Term) -> str:
        return f"f_rest({self.term(above)}, {self.term(below)})"

    def choice(self, condition: str, yes: Term, no: Term) -> str:
        return f"({condition} ? {self.term(yes)}\n        : {self.term(no)})"

    def comparison(self, left: str, relation: str, right: str) -> str:
        return f"{self.total([(False, left), (True, right)])}.above {relation} 0"

    def negation(self, text: str) -> str:
        return f"!{text}"

    def undefined(self, cause: str) -> str:
        return "f_of(0, 0)"


class Latex(Script):
    """For math mode, with amsmath."""

    AND, OR, TRUE, FALSE, INFINITY = r" \text{ and } ", r" \text{ or } ", r"\text{true}", r"\text{false}", r"\infty"

    def __init__(self, names: Sequence[str]) -> None:
        super().__init__([latex_name(name) if name.isascii() else f"p_{{{k}}}" for k, name in enumerate(names, 1)])

    def group(self, text: str) -> str:
        return rf"\left({text}\right)"

    def monomial(self, size: Fraction, powers: Sequence[tuple[str, int]]) -> str:
        number = digits(size.numerator)
        if size.denominator > 1:
            number = rf"\frac{{{number}}}{{{digits(size.denominator)}}}"
        return " ".join(
            [number] * (size != 1 or not powers) + [base if n == 1 else f"{base}^{{{n}}}" for base, n in powers]
        )

    def floor(self, above: Term, below: Term) -> str:
        return rf"\left\lfloor {self.ratio(above, below)} \right\rfloor"

    def ceiling(self, above: Term, below: Term) -> str:
        return rf"\left\lceil {self.ratio(above, below)} \right\rceil"

    def ratio(self, above: Term, below: Term) -> str:
        return rf"\frac{{{self.term(above)}}}{{{self.term(below)}}}"

    def remainder(self, above: Term, below: Term) -> str:
        return rf"{self.operand(above)} \bmod {self.operand(below)}"

    def choice(self, condition: str, yes: Term, no: Term) -> str:
        rows = rf"{self.term(yes)} & \text{{if }} {condition} \\ {self.term(no)} & \text{{otherwise}}"
        return rf"\begin{{cases}} {rows} \end{{cases}}"

    def comparison(self, left: str, relation: str, right: str) -> str:
        symbol = {">=": r"\ge", "<=": r"\le", "==": "="}.get(relation, relation)
        return f"{left} {symbol} {right}"

    def negation(self, text: str) -> str:
        return rf"\text{{not }} {text}"

    def undefined(self, cause: str) -> str:
        return r"\text{undefined}"


def to_sympy(expression: ex.Expression, symbols: Sequence[Any]) -> Any:
    """The same expression in SymPy."""
    import sympy

    parts = [to_sympy(part, symbols) for part in expression.children()]
    match expression:
        case ex.Variable(number=number):
            return symbols[number]
        case ex.Polynomial(monomials=monomials):
            atoms = iter(parts)
            return sympy.Add(*[sympy.Mul(sympy.Rational(c), *[next(atoms) for _ in own]) for c, own in monomials])
        case ex.Infinity(sign=sign):
            return sign * sympy.oo
        case ex.Floor():
            return sympy.floor(parts[0] / parts[1])
        case ex.Remainder():
            return sympy.Mod(*parts)
        case ex.Ratio():
            return parts[0] / parts[1]
        case ex.Choice():
            return sympy.Piecewise((parts[1], parts[0]), (parts[2], True))
        case ex.Sign(relation=relation):
            return sympy.Rel(parts[0], 0, relation)
        case ex.All() | ex.Some() | ex.Not():
            return {ex.All: sympy.And, ex.Some: sympy.Or, ex.Not: sympy.Not}[type(expression)](*parts)
    return sympy.nan
