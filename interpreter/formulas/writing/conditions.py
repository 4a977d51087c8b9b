"""How conditions on the parameters are spelled."""

from __future__ import annotations

from flint import fmpz

from ..steps.forms import Floor, Form, combination, constant
from ..steps.regions import Region, on_a_remainder


class Conditions:
    """Writes regions in the words of the language, given a way to write forms."""

    AND, OR, EQUAL, AT_LEAST, AT_MOST = " and ", " or ", "==", ">=", "<="
    TRUE, FALSE = "true", "false"
    has_chains = True  # whether `a <= b <= c` means both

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

    # The words.

    def form(self, form: Form) -> str:
        raise NotImplementedError

    def factor(self, form: Form) -> str:
        raise NotImplementedError

    def remainder(self, dividend: str, divisor: int) -> str:
        return f"{dividend} mod {fmpz(divisor)}"

    def group(self, text: str) -> str:
        return f"({text})"

    def comparison(self, left: str, relation: str, right: str) -> str:
        return f"{left} {relation} {right}"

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
            (rest, relation, self.form(constant(numerator.dimension, bound)))
            for relation, bound in ([(self.EQUAL, low)] if low == high else sides)
        ]


def _reading_order(form: Form) -> tuple[bool, int, bool]:
    """Floors last, else by the first variable, and its lower bounds first."""
    first = next((axis for axis, entry in enumerate(form.row[1:], 1) if entry), 0)
    return bool(form.floors), first, form.row[first] < 0
