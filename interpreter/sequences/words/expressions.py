"""Integer expressions about a word, in a normal form that makes equal states equal.

A word is a row of columns, and a column holds one letter for each row. An expression is a number in a table, as a gate
of a circuit is. A truth value is 0 or 1, so `and` is a minimum and `or` a maximum.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from math import gcd, inf
from typing import Any, NamedTuple

End = Any
"""An end of a span: an integer, or an infinity."""

Span = tuple[End, End]
Function = Callable[..., int | None]
"""A function of integers, which gives None where it has no value."""


class Part(NamedTuple):
    """An operation on earlier expressions and on fixed data."""

    operation: str
    operands: tuple[int, ...] = ()
    data: Any = None


def times(left: End, right: End) -> End:
    """The product of two ends, where 0 times an infinity is 0."""
    if isinstance(left, float) or isinstance(right, float):
        return left and right and (inf if (left > 0) == (right > 0) else -inf)
    return left * right


def plus(left: End, right: End) -> End:
    """The sum of two lower ends or of two upper ends. No long integer is turned into a float."""
    return left if isinstance(left, float) else right if isinstance(right, float) else left + right


def span_of_sum(constant: int, terms: Iterable[tuple[Span, int]]) -> Span:
    """Bounds on a constant plus multiples of numbers that lie in some spans."""
    low = high = constant
    for (least, most), factor in terms:
        low = plus(low, times(factor, least if factor > 0 else most))
        high = plus(high, times(factor, most if factor > 0 else least))
    return low, high


class Expressions:
    """A table of expressions. Equal ones are one, and what their spans decide becomes a constant."""

    def __init__(self) -> None:
        self.parts: list[Part] = []
        self.spans: list[Span] = []
        self._numbers: dict[Part, int] = {}
        self.false, self.true = self.constant(0), self.constant(1)
        self.undefined = self.stored(Part("undefined"), (0, 1))  # such as an entry before the first

    def stored(self, part: Part, span: Span) -> int:
        """The expression as it is written, unless its span leaves it one value."""
        if (number := self._numbers.get(part)) is None:
            if span[0] == span[1] and part.operation != "linear":
                return self.constant(span[0])
            number = self._numbers[part] = len(self.parts)
            self.parts.append(part)
            self.spans.append(span)
        return number

    def constant(self, value: int) -> int:
        """The expression with one value."""
        return self.stored(Part("linear", (), (value,)), (value, value))

    def known(self, expression: int) -> int | None:
        """The value of a constant."""
        low, high = self.spans[expression]
        return low if low == high else None

    def is_bounded(self, expression: int) -> bool:
        """Whether both ends of the span are finite."""
        return float not in map(type, self.spans[expression])

    def is_truth(self, expression: int) -> bool:
        """Whether the values lie in 0..1."""
        return bool(self.spans[expression][0] >= 0 and self.spans[expression][1] <= 1)

    def form(self, expression: int) -> tuple[int, dict[int, int]]:
        """An expression as a constant, and the factor of each term."""
        operation, operands, data = self.parts[expression]
        return (data[0], dict(zip(operands, data[1:], strict=True))) if operation == "linear" else (0, {expression: 1})

    def linear(self, terms: Iterable[tuple[int, int]], constant: int = 0) -> int:
        """The constant plus each expression times its factor."""
        sums: dict[int, int] = {}
        for term, factor in terms:
            operation, operands, data = self.parts[term]
            if operation == "linear":
                constant += factor * data[0]
                for operand, inner in zip(operands, data[1:], strict=True):
                    sums[operand] = sums.get(operand, 0) + factor * inner
            elif term == self.undefined and factor:
                return term
            else:
                sums[term] = sums.get(term, 0) + factor
        return self._sum(constant, {term: sums[term] for term in sorted(sums) if sums[term]})

    def _sum(self, constant: int, terms: dict[int, int]) -> int:
        if not constant and list(terms.values()) == [1]:
            return next(iter(terms))
        part = Part("linear", tuple(terms), (constant, *terms.values()))
        return self._numbers.get(part) or self.stored(part, self._span_of_sum(constant, terms))

    def _span_of_sum(self, constant: int, terms: dict[int, int]) -> Span:
        return span_of_sum(constant, [(self.spans[term], factor) for term, factor in terms.items()])

    def scaled(self, expression: int, factor: int, constant: int = 0) -> int:
        """factor · expression + constant."""
        return self.linear([(expression, factor)], constant)

    def minus(self, left: int, right: int) -> int:
        """left - right."""
        return self.linear([(left, 1), (right, -1)])

    def product(self, factors: Iterable[int]) -> int:
        """The product, multiplied out."""
        monomials: list[tuple[tuple[int, ...], int]] = [((), 1)]
        for factor in factors:
            constant, terms = self.form(factor)
            own = [(tuple(self.opened("product", [term])), c) for term, c in terms.items()]
            sums: dict[tuple[int, ...], int] = {}
            for first, c in monomials:
                for second, d in [*own, ((), constant)] if constant else own:
                    key = tuple(sorted(first + second))
                    sums[key] = sums.get(key, 0) + c * d
            monomials = list(sums.items())
        return self.linear([(self._monomial(atoms), c) for atoms, c in monomials])

    def _monomial(self, atoms: tuple[int, ...]) -> int:
        atoms = tuple([a for k, a in enumerate(atoms) if not (k and a == atoms[k - 1] and self.is_truth(a))])
        if len(atoms) < 2:
            return atoms[0] if atoms else self.true
        low = high = 1
        for atom in atoms:
            corners = [times(end, other) for end in (low, high) for other in self.spans[atom]]
            low, high = min(corners), max(corners)
        is_square = atoms[::2] == atoms[1::2]
        return self.stored(Part("product", atoms), (max(low, 0) if is_square else low, high))

    def remainder(self, dividend: int, modulus: int) -> int:
        """The remainder modulo a positive number."""
        constant, terms = self.form(dividend)
        reduced = [(term, factor if abs(factor) < modulus else factor % modulus) for term, factor in terms.items()]
        if (dividend := self.linear(reduced, constant % modulus)) == self.undefined:
            return dividend
        low, high = self.spans[dividend]
        if self.is_bounded(dividend) and low // modulus == high // modulus:
            return self.scaled(dividend, 1, low % modulus - low)
        return self.stored(Part("remainder", (dividend,), modulus), (0, modulus - 1))

    def quotient(self, dividend: int, divisor: int) -> int:
        """The floor of the quotient by a positive number."""
        constant, terms = self.form(dividend)
        whole = [(term, factor // divisor) for term, factor in terms.items() if factor % divisor == 0]
        rest = self.linear([pair for pair in terms.items() if pair[1] % divisor], constant % divisor)
        if rest != self.undefined:
            low, high = (end if isinstance(end, float) else end // divisor for end in self.spans[rest])
            rest = self.stored(Part("quotient", (rest,), divisor), (low, high))
        return self.linear([*whole, (rest, 1)], constant // divisor)

    def applied(self, function: Function, arguments: Sequence[int], span: Span = (-inf, inf)) -> int:
        """Any function, whose values lie in a span. It is called once all its arguments are known."""
        if self.undefined in arguments:
            return self.undefined
        if None in (values := list(map(self.known, arguments))):
            return self.stored(Part("applied", tuple(arguments), (function, span)), span)
        return self.undefined if (value := function(*values)) is None else self.constant(value)

    def opened(self, operation: str, expressions: Iterable[int]) -> list[int]:
        """The expressions, with those of one operation replaced by their operands."""
        parts = self.parts
        return [inner for e in expressions for inner in (parts[e].operands if parts[e].operation == operation else [e])]

    def extreme(self, operation: str, options: Iterable[int]) -> int:
        """The "minimum" or the "maximum" of one or more options."""
        kept, spans = set(self.opened(operation, options)), self.spans
        if self.undefined in kept and not all(map(self.is_truth, kept)):
            return self.undefined
        if operation == "minimum":
            surest = min(kept, key=lambda option: (spans[option][::-1], option))
            kept = {surest, *[option for option in kept if spans[option][0] < spans[surest][1]]}
        else:
            surest = max(kept, key=lambda option: (spans[option], option))
            kept = {surest, *[option for option in kept if spans[option][1] > spans[surest][0]]}
        pick = min if operation == "minimum" else max
        bounds: dict[object, tuple[int, int]] = {}  # of the inequalities that differ only in their constant
        for option in [option for option in kept if self.parts[option].operation == "nonnegative"]:
            kept.remove(option)
            constant, terms = self.form(self.parts[option].operands[0])
            side = tuple(terms.items())
            bounds[side] = pick(bounds.get(side, (constant, option)), (constant, option))
        kept.update([option for _, option in bounds.values()])
        if len(kept) == 1:
            return kept.pop()
        lows, highs = zip(*[spans[option] for option in kept], strict=True)
        low, high = pick(lows), pick(highs)
        if len(kept) == 2 and low < 0 < high and self.linear([(option, 1) for option in kept]) == self.false:
            low, high = (0, high) if pick is max else (low, 0)  # an absolute value
        return self.stored(Part(operation, tuple(sorted(kept))), (low, high))

    def all_of(self, conditions: Iterable[int]) -> int:
        """Whether all conditions hold."""
        return self.extreme("minimum", [self.true, *conditions])

    def any_of(self, conditions: Iterable[int]) -> int:
        """Whether any condition holds."""
        return self.extreme("maximum", [self.false, *conditions])

    def negation(self, condition: int) -> int:
        """Whether a condition fails."""
        operation, operands, _ = self.parts[condition]
        if operation in ("minimum", "maximum") and all(map(self.is_truth, operands)):
            return (self.any_of if operation == "minimum" else self.all_of)(map(self.negation, operands))
        if operation == "nonnegative":
            return self.nonnegative(self.scaled(operands[0], -1, -1))
        return self.scaled(condition, -1, 1)

    def nonnegative(self, expression: int) -> int:
        """Whether expression >= 0."""
        low, high = self.spans[expression]
        if expression == self.undefined or low >= 0 or high < 0:
            return expression if expression == self.undefined else self.constant(int(low >= 0))
        constant, terms = self.form(expression)
        if (common := gcd(*terms.values())) > 1:
            expression = self.linear([(term, c // common) for term, c in terms.items()], constant // common)
        return self.stored(Part("nonnegative", (expression,)), (0, 1))

    def zero(self, expression: int) -> int:
        """Whether expression == 0."""
        low, high = self.spans[expression]
        if expression == self.undefined or low >= 0 or high <= 0:
            return self.nonnegative(expression if high <= 0 else self.scaled(expression, -1))
        constant, terms = self.form(expression)
        if (common := gcd(*terms.values()) * (1 if terms[max(terms)] > 0 else -1)) != 1:
            if constant % common:
                return self.false
            expression = self.linear([(term, c // common) for term, c in terms.items()], constant // common)
        return self.stored(Part("zero", (expression,)), (0, 1))

    def choice(self, condition: int, yes: int, no: int) -> int:
        """`if condition then yes else no`."""
        if (truth := self.known(condition)) is not None or yes == no:
            return yes if truth else no
        if condition == self.undefined:
            return condition
        lows, highs = zip(self.spans[yes], self.spans[no], strict=True)
        return self.stored(Part("choice", (condition, yes, no)), (min(lows), max(highs)))
