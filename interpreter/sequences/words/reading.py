"""What an expression says about the rest of a word, once the first column has been read.

This is Brzozowski's derivative. The length and every position grow by 1, an entry of the first column becomes a letter,
and a fold over the positions gives up its first term. When the letters get their values, what is left is the next
state. So a state holds just what the condition still needs: a partial sum, a partial match, or a neighbour.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from math import gcd, inf
from typing import Literal

from ...errors import LimitError
from ...limits import MAX_NUMBER_DIGITS
from .expressions import Expressions, Part, Span, span_of_sum, times

FoldKind = Literal["sum", "minimum", "maximum"]

_MOST_TRIED = 20_000  # values of its entries that are tried for the exact span of a summand


class Reading(Expressions):
    """Expressions in the entries of a word, its length, and folds over its positions 1..length."""

    def __init__(self, alphabets: Sequence[Sequence[int]]) -> None:
        """Each row has an alphabet, which is sorted and not empty."""
        super().__init__()
        self.alphabets = list(alphabets)
        self.length = self.stored(Part("length"), (0, inf))
        self._rates: dict[int, Span] = {}  # the span of each summand of a fold, as exact as is known
        self._advanced: dict[int, int] = {}
        self._ended: dict[int, int] = {}

    def position(self, label: int) -> int:
        """The index of the fold with that label, which lies in 1..length."""
        return self.stored(Part("position", (), label), (1, inf))

    def letter(self, row: int, span: Span | None = None) -> int:
        """The entry of a row in the column that is being read."""
        span = span or (self.alphabets[row][0], self.alphabets[row][-1])
        return self.stored(Part("letter", (), (row, span)), span)

    def entry(self, row: int, index: int) -> int:
        """The entry of a row at an index from 1."""
        if index == self.undefined or self.spans[index][1] < 1:
            return self.undefined
        return self.stored(Part("entry", (index,), row), (self.alphabets[row][0], self.alphabets[row][-1]))

    def power(self, base: int, exponent: int) -> int:
        """base^exponent, which has no value where it is not whole."""
        if base == -1:
            return self.scaled(self.remainder(exponent, 2), -2, 1)
        low, high = self.spans[exponent]
        if exponent == self.undefined or high < 0:
            return self.undefined
        if low > 3 * MAX_NUMBER_DIGITS:
            raise LimitError(f"a number of more than {MAX_NUMBER_DIGITS} digits is needed")
        if low == high:
            return self.constant(base**low)
        if low > 0:
            return self.scaled(self.power(base, self.scaled(exponent, 1, -low)), base**low)
        return self.stored(Part("power", (exponent,), base), (1 if base > 0 else -inf, inf))

    def fold(self, kind: FoldKind, label: int, body: int, neutral: int) -> int:
        """The sum, minimum or maximum of a number `neutral` and of the body at each position."""
        low, high = self.spans[body]
        if kind == "sum":
            return self._sum_over(label, body)
        span = (min(low, neutral), neutral) if kind == "minimum" else (neutral, max(high, neutral))
        return self.stored(Part("fold", (body,), (kind, label, neutral)), span)

    def _sum_over(self, label: int, body: int, rate: Span = (-inf, inf)) -> int:
        """A bounded summand stays whole, for its exact span. Others are split, so that few distinct folds arise."""
        constant, terms = self.form(body)
        if not terms or (not self.is_bounded(body) and terms != {body: 1}):
            return self.linear([(self.length, constant), *[(self._sum_over(label, t), c) for t, c in terms.items()]])
        if (common := gcd(constant, *terms.values())) > 1:
            return self.scaled(self._sum_over(label, self.quotient(body, common)), common)
        if body not in self._rates:
            low, high = self._exact_span(body) if rate[0] < 0 < rate[1] else self.spans[body]
            self._rates[body] = max(low, rate[0]), min(high, rate[1])
        low, high = self._rates[body]
        span = (times(min(low, 0), inf), times(max(high, 0), inf))
        return self.stored(Part("fold", (body,), ("sum", label, 0)), span)

    def _exact_span(self, body: int, most: int = _MOST_TRIED) -> Span:
        """The span of an expression. If it leaves the sign open, the values of its entries are tried."""
        low, high = self.spans[body]
        kinds = {e: self.parts[e].operation for e in self.within(body)} if low < 0 < high else {}
        entries = [e for e in kinds if kinds[e] == "entry"] if "fold" not in kinds.values() else []
        cases = 1
        for entry in entries:
            cases *= len(self.alphabets[self.parts[entry].data])
        if not entries or cases > most:
            return low, high
        values = self.alphabets[self.parts[entries[0]].data]
        spans = [self._exact_span(self.substituted(body, {entries[0]: self.constant(v)}), most) for v in values]
        return min(span[0] for span in spans), max(span[1] for span in spans)

    def _sum(self, constant: int, terms: dict[int, int]) -> int:
        """Sums over the positions are merged, and with them the length, since their signs may cancel."""
        folds = [t for t in terms if self.parts[t].operation == "fold" and self.parts[t].data[0] == "sum"]
        folds = [t for t in folds if self.is_bounded(self.parts[t].operands[0])]
        folds = [t for t in folds if self.parts[t].data == self.parts[folds[0]].data]
        if not folds or len(folds) + (self.length in terms) < 2:
            return super()._sum(constant, terms)
        bodies, each = [(self.parts[fold].operands[0], terms.pop(fold)) for fold in folds], terms.pop(self.length, 0)
        rate = span_of_sum(each, [(self._rates[body], factor) for body, factor in bodies])
        merged = self._sum_over(self.parts[folds[0]].data[1], self.linear(bodies, each), rate)
        return self.linear([*terms.items(), (merged, 1)], constant)

    def _span_of_sum(self, constant: int, terms: dict[int, int]) -> Span:
        """A position is at most the length, so a multiple of their difference has one sign."""
        left, gaps = dict(terms), []
        for term in terms if self.length in terms else ():
            if self.parts[term].operation == "position" and left[term] * left[self.length] < 0:
                shared = min(abs(left[term]), abs(left[self.length])) * (1 if left[term] < 0 else -1)
                left[term], left[self.length] = left[term] + shared, left[self.length] - shared
                gaps.append(((0, inf), shared))
        return span_of_sum(constant, [*gaps, *[(self.spans[term], factor) for term, factor in left.items()]])

    def joined(self, kind: FoldKind, operands: Iterable[int]) -> int:
        """The sum, minimum or maximum of some expressions."""
        if kind == "sum":
            return self.linear([(operand, 1) for operand in operands])
        return self.extreme(kind, operands)

    def within(self, root: int) -> list[int]:
        """An expression and all that it is made of, each after its operands."""
        found, pending = set(), [root]
        while pending:
            if (expression := pending.pop()) not in found:
                found.add(expression)
                pending += self.parts[expression].operands
        return sorted(found)

    def rebuilt(self, expression: int, change: Callable[[int], int]) -> int:
        """The same operation on changed operands. Of a choice that is decided, only one branch is looked at."""
        operation, operands, data = self.parts[expression]
        if operation == "choice" and (truth := self.known(change(operands[0]))) is not None:
            return change(operands[2 - truth])
        new = [change(operand) for operand in operands]
        if tuple(new) == operands:
            return expression
        match operation:
            case "linear":
                return self.linear(zip(new, data[1:], strict=True), data[0])
            case "minimum" | "maximum":
                return self.extreme(operation, new)
            case "product":
                return self.product(new)
            case "remainder" | "quotient":
                return int(getattr(self, operation)(new[0], data))
            case "entry" | "power":
                return int(getattr(self, operation)(data, new[0]))
            case "applied":
                return self.applied(data[0], new, data[1])
            case "fold":
                return self.fold(data[0], data[1], new[0], data[2])
        return int(getattr(self, operation)(*new))

    def substituted(self, root: int, images: dict[int, int]) -> int:
        """An expression with some of its parts replaced. The dictionary also remembers all that was worked out."""

        def change(expression: int) -> int:
            if (image := images.get(expression)) is None:
                operation, _, data = self.parts[expression]
                own = self.position(data[1]) if operation == "fold" else None  # hides an outer one with its label
                is_hidden = own is not None and images.get(own, own) != own
                image = images[expression] = expression if is_hidden else self.rebuilt(expression, change)
            return image

        return change(root)

    def advanced(self, expression: int) -> int:
        """The expression for a word of at least one column, in the letters of that column and the rest of the word."""
        if (result := self._advanced.get(expression)) is None:
            operation, operands, data = self.parts[expression]
            if operation in ("length", "position"):
                result = self.scaled(expression, 1, 1)
            elif operation == "entry":
                index = self.scaled(self.advanced(operands[0]), 1, -1)
                result = self.choice(self.zero(index), self.letter(data), self.entry(data, index))
            elif operation == "fold":
                first = self.advanced(self.substituted(operands[0], {self.position(data[1]): self.true}))
                result = self.joined(data[0], [first, self.rebuilt(expression, self.advanced)])
            else:
                result = self.rebuilt(expression, self.advanced)
            self._advanced[expression] = result
        return result

    def ended(self, expression: int) -> int:
        """The value for the empty word: a constant, unless it is undefined."""
        if (result := self._ended.get(expression)) is None:
            operation, _, data = self.parts[expression]
            if operation in ("length", "fold"):
                result = self.constant(data[2] if data else 0)
            else:
                result = self.undefined if operation == "entry" else self.rebuilt(expression, self.ended)
            self._ended[expression] = result
        return result
