"""Formulas in LaTeX, for math mode with amsmath and without dollar signs."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from itertools import pairwise

from flint import fmpq, fmpz

from ...series.writing import notation
from ..formula import Formula
from ..pieces.regrouping import made_disjoint
from ..steps.forms import Form
from ..steps.terms import Terms
from . import layout
from .expressions import Branch, Expression, Polynomial, Product, Rounded
from .notation import Notation
from .spelling import Spelling

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi "
    "omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
_LIKE_LATIN = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))  # TeX has no commands for these
_ACCENTS = {"\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0308": '"'}
_WIDEST = 130  # characters of the text of a value that stays on one line
_LINE = 55  # symbols on each line of a longer one
_BRACKETS = {"floor": (r"\lfloor", r"\rfloor"), "ceil": (r"\lceil", r"\rceil")}


class Latex(Notation):
    """A reader takes each line of `cases` by itself, so their conditions exclude each other."""

    AND, OR, EQUAL, AT_LEAST, AT_MOST = r" \text{ and } ", r" \text{ or } ", "=", r"\ge", r"\le"
    TRUE, FALSE, INFINITY = r"\text{true}", r"\text{false}", r"\infty"

    def __init__(self, names: Sequence[str]) -> None:
        spelled = list(map(latex_name, names))
        is_faithful = len(set(spelled)) == len(spelled) and all(name.isascii() for name in spelled)
        super().__init__(spelled if is_faithful else [f"p_{{{index + 1}}}" for index in range(len(names))])
        self._style, self._given = notation.Latex(), names

    def formula(self, formula: Formula, cases: list[Branch]) -> str:
        signed = sorted(formula.infinite.items(), reverse=True)
        values = ["-" * (sign < 0) + self.INFINITY for sign, _ in signed] + [self.value(case.value) for case in cases]
        if len(values) == 1:
            return self._in_lines(cases[0].value) if len(Spelling(self._given).chain(cases)) > _WIDEST else values[0]
        context = formula.domain.context
        infinite = [layout.membership(points, context) for _, points in signed]
        unions = [found for found in infinite if not isinstance(found, Terms)] + [case.regions for case in cases]
        if len(unions) == len(values) and (disjoint := made_disjoint(formula.dimension, unions, context)) is not None:
            lines = [(self.union(regions), value) for regions, value in zip(disjoint, values, strict=True) if regions]
        else:  # each condition says that those before it fail
            given = [self.membership(points, context) for _, points in signed] + [self.union(c.regions) for c in cases]
            ands = [r" \text{ and not } ".join(map(self.group, [given[k], *given[:k]])) for k in range(len(given))]
            lines = list(zip(ands, values, strict=True))
        return self.choice(lines[:-1], lines[-1][1]) if len(lines) > 1 else lines[0][1] if lines else values[-1]

    def choice(self, branches: Sequence[tuple[str, str]], otherwise: str) -> str:
        """The conditions must exclude each other."""
        rows = [rf"{value} & \text{{if }} {condition} \\ " for condition, value in branches]
        return rf"\begin{{cases}} {''.join(rows)}{otherwise} & \text{{otherwise}} \end{{cases}}"

    def _in_lines(self, value: Expression) -> str:
        """A long value, broken between its summands. Its outer brackets have a fixed size, so a line may part them."""
        inner = value.value if isinstance(value, Rounded) else value
        text = self.value(value)
        if isinstance(inner, Product) and all(n > 0 for _, n in inner.powers):
            factors = [
                (
                    rf"\Bigl({self.value(base)}\Bigr)"
                    if isinstance(base, Polynomial) and len(base.polynomial) > 2
                    else self.operand(base),
                    n,
                )
                for base, n in inner.powers
            ]
            text = self.monomials([(inner.number, factors)])
            if isinstance(value, Rounded):
                left, right = _BRACKETS.get(value.name, ("(", ")"))
                text = r"\operatorname{round}" * (value.name == "round") + rf"\biggl{left} {text} \biggr{right}"
                text = self.total([text, *[str(value.shift)] * bool(value.shift)])
        lines = [""]
        for summand in _summands(text):
            is_full = len(re.sub(r"\\[a-zA-Z]+|[{}^_ ]", "", lines[-1] + summand)) > _LINE
            lines[-1:] = [lines[-1], summand] if is_full and lines[-1] else [lines[-1] + summand]
        return (
            r"\begin{aligned} &" + r" \\ &\quad".join(lines) + r" \end{aligned}"
            if len(lines) > 1
            else self.value(value)
        )

    def multiple(self, size: fmpq, factors: Sequence[str]) -> str:
        return self._style.multiple(size, factors)

    def floor(self, numerator: Form, divisor: int) -> str:
        return rf"\left\lfloor \frac{{{self.form(numerator)}}}{{{fmpz(divisor)}}} \right\rfloor"

    def quotient(self, above: str, is_sum: bool, below: str, is_bare: bool) -> str:
        is_negative = above.startswith("-") and not is_sum
        return rf"{'-' * is_negative}\frac{{{above[is_negative:]}}}{{{below}}}"

    def rounded(self, name: str, value: Product) -> str:
        if name == "round":
            return rf"\operatorname{{round}}{self.group(self.product(value))}"
        return rf"\left{_BRACKETS[name][0]} {self.product(value)} \right{_BRACKETS[name][1]}"

    def entry(self, entries: Sequence[int], position: Form) -> str:
        """The entries are numbered from 0, as the remainders are."""
        index = self.remainder(self.factor(position), len(entries))
        return rf"\left[{', '.join(map(str, map(fmpz, entries)))}\right]_{{{index}}}"

    def remainder(self, dividend: str, divisor: int) -> str:
        return rf"{dividend} \bmod {fmpz(divisor)}"

    def group(self, text: str) -> str:
        return rf"\left({text}\right)"

    def guarded(self, condition: str, value: str) -> str:
        return rf"\left[{condition}\right] {self.group(value)}"


def _summands(text: str) -> list[str]:
    """The text cut before each sign that stands in no braces and in no brackets that grow."""
    cuts, depth = [0], 0
    for mark in re.finditer(r"\\left|\\right|[{}]| [+-] ", text):
        depth += (mark[0] in (r"\left", "{")) - (mark[0] in (r"\right", "}"))
        cuts += [mark.start()] * (not depth and mark[0].startswith(" "))
    return [text[start:end] for start, end in pairwise([*cuts, len(text)])]


def latex_name(name: str) -> str:
    """r1 and r_1 with an index, Greek letters by their commands, and a longer word as one word."""
    name = unicodedata.normalize("NFKC", name)
    if indexed := re.fullmatch(r"([^_]+?)_?([0-9]+)", name) or re.fullmatch(r"([^_]+)_([^_]+)", name):
        head, index = indexed.groups()
        if index.isdigit() or len(head) == 1 or head in _GREEK.split():
            return f"{_word(head)}_{{{index if index.isdigit() else _word(index)}}}"
    return _word(name)


def _word(word: str) -> str:
    if word in _GREEK.split():
        return "\\" + word
    letters = "".join(map(_letter, word)).strip()
    return letters if len(word) == 1 and word != "_" else rf"\mathit{{{letters}}}"


def _letter(letter: str) -> str:
    if letter == "_":
        return r"\_"
    if letter in _LIKE_LATIN:
        return _LIKE_LATIN[letter]
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if base.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
        return rf"\text{{\{_ACCENTS[marks[0]]}{{{base}}}}}"
    words = unicodedata.name(letter, "").replace("LAMDA", "LAMBDA").split() or [""]
    name = words[-1].title() if letter.isupper() else words[-1].lower()
    return f"\\{name} " if words[0] == "GREEK" and name in _GREEK.split() else letter
