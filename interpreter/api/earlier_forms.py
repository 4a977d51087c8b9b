"""Whether a line that an earlier version printed has the same values as today's, where formulas have shorter forms."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Literal

from ..compiler.values import FormulaValue, QuasiValue, SetValue
from ..errors import LpsError
from ..syntax.source import Source
from .driver import Driver

Verdict = Literal["same", "cut short", "different"]

_CUT_SHORT = re.compile(r"a formula in (.+?) with \d+ (?:term|case)s?(?:, infinite in places)?: .* \.\.\.")


def compared(driver: Driver, earlier: str, line: str, formulas: Mapping[str, FormulaValue]) -> Verdict:
    """How an earlier line stands to one that shows some formulas, which are given by their texts.

    The words between the formulas must be the same. An earlier formula that was cut short holds no value.
    """
    texts = sorted(
        (text for text, value in formulas.items() if not isinstance(value, QuasiValue)), key=len, reverse=True
    )
    if not texts:
        return "different"
    parts = re.split(rf"(?<![\w.])({'|'.join(map(re.escape, texts))})(?![\w.])", line)

    @cache
    def of_rest(index: int, start: int) -> Verdict:
        """The verdict on the parts from an even index on, and the earlier line from a place on."""
        if not earlier.startswith(parts[index], start):
            return "different"
        start += len(parts[index])
        if index + 1 == len(parts):
            return "same" if start == len(earlier) else "different"
        for end in _ends(earlier, start, parts[index + 2], is_last=index + 3 == len(parts)):
            if (rest := of_rest(index + 2, end)) != "different":
                text = parts[index + 1]
                own = "same" if earlier[start:end] == text else _of_formula(driver, earlier[start:end], formulas[text])
                if own != "different":
                    return own if rest == "same" else rest
        return "different"

    return of_rest(0, 0)


def _ends(line: str, start: int, words: str, is_last: bool) -> Iterator[int]:
    """The places after a start at which the next words may begin."""
    if is_last:
        yield from [len(line) - len(words)] * (len(line) - len(words) > start)
    else:
        yield from (end for end in range(start + 1, len(line)) if line.startswith(words, end))


def _of_formula(driver: Driver, text: str, formula: FormulaValue) -> Verdict:
    names = ", ".join(formula.names)
    if cut := _CUT_SHORT.fullmatch(text):
        return "cut short" if cut[1] == names else "different"
    reader = Driver(report=lambda _: None)  # with none of the script's names, but with all that it has computed
    reader.evaluator = driver.evaluator
    mark = "_" * (1 + max(name.count("_") for name in formula.names))
    given = {f"F{mark}": formula, f"D{mark}": SetValue(formula.domain)}
    binder = names if len(formula.names) == 1 else f"({names})"
    try:
        outcomes = list(
            reader.run(Source(f"formula(({text}) for {binder} in D{mark}) == F{mark}", "<recorded>"), given)
        )
    except LpsError as error:
        if error.exit_status != 2:
            raise
        return "different"
    return "same" if [outcome.value for outcome in outcomes] == [True] else "different"
