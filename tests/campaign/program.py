"""A generated program with its expected answers, how it is run, and how a failing one is cut down."""

import math
import re
import time
import traceback
from random import Random
from typing import NamedTuple

from lps.api.driver import Driver
from lps.control import MILLISECOND, afresh, configured
from lps.errors import InputError, LimitError, LpsError, UnsupportedError
from lps.syntax.source import Source

EDGES = (2**31, 2**53, 2**63, 2**127)
ERROR = "error"
SPELLINGS = {"<=": "≤", ">=": "≥", "!=": "≠", "in": "∈", "not in": "∉", "and": "∧", "or": "∨", "not": "¬"}
SPELLINGS |= {"&": "∩", "|": "∪", "\\": "∖", "-": "−", "mod": "%", "exists": "∃", "forall": "∀", "N": "ℕ", "Z": "ℤ"}


class Line(NamedTuple):
    """A definition, or a query with what it must print."""

    text: str
    expected: str | None = None
    is_respelled: bool = False

    def __str__(self):
        return self.text if self.expected is None else f"{self.text}  #=> {self.expected}"


class Finding(NamedTuple):
    """A wrong answer, a traceback, an error where none is due, a time-out, or a spelling that is too dear."""

    kind: str
    detail: str
    line: Line | None


class Program(Random):
    """The lines so far, and the source of every choice that shapes them.

    One program in four has an edge: some of its numbers lie near a multiple of a size at which a machine type ends.
    """

    def __init__(self, seed):
        super().__init__(seed)
        self.lines = []
        self.edge = self.choice(EDGES) if self.chance(1 / 4) else 0
        self.method = self.choice(("auto",) * 6 + ("testset", "flatness"))
        self._is_pasted = self.chance(0.1)
        self._names = 0

    def chance(self, probability):
        return self.random() < probability

    def number(self, low, high, edgy=0.4):
        """An integer in a range, or with the probability `edgy` one near the edge, if there is one."""
        small = self.randint(low, high)
        if not self.edge or not self.chance(edgy):
            return small
        return self.edge * self.choice((1, 1, -1) if low < 0 else (1,)) + self.randint(-2, 2)

    def point(self, dimension, radius, edgy=0.0):
        return tuple(self.number(-radius, radius, edgy) for _ in range(dimension))

    def spelled(self, word):
        """A word of the language, perhaps as a paper would print it."""
        return SPELLINGS.get(word, word) if self._is_pasted else word

    def name(self, stem):
        self._names += 1
        return f"{stem}{self._names}"

    def define(self, text, stem="S"):
        """A new name for an expression."""
        name = self.name(stem)
        self.lines.append(Line(f"{name} = {text}"))
        return name

    def ask(self, text, value):
        """Add a query whose value is known, or is ERROR."""
        self.lines.append(Line(text, written(value)))

    def respell(self, texts, value):
        """Add one question in several spellings, which must also cost about the same."""
        self.lines += [Line(text, written(value), is_respelled=True) for text in texts]


def written(value):
    """A value as the language writes and prints it. A tuple of one item is a point of Z, and so a plain number."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, tuple):
        return written(value[0]) if len(value) == 1 else f"({', '.join(map(written, value))})"
    if isinstance(value, list):
        return f"[{', '.join(map(written, value))}]"
    if isinstance(value, set | frozenset):
        return f"{{{', '.join(map(written, sorted(value)))}}}"
    return {math.inf: "infinity", -math.inf: "-infinity"}.get(value) or str(value)


def run(lines, method, seconds):
    """The first finding of a program, or None. A script ends at an error, so each due error has a run of its own."""
    driver = Driver()
    groups = [[line for line in lines if line.expected != ERROR], *([line] for line in lines if line.expected == ERROR)]
    with configured(method=method, jobs=1, deadline=time.monotonic() + seconds):
        for group in groups:
            outcomes = driver.run(Source("\n".join(line.text for line in group), "generated.lps"))
            for query in (line for line in group if line.expected is not None):
                if finding := _checked(query, lambda: driver.shown(next(outcomes))):  # noqa: B023
                    return finding
            if finding := _checked(Line("", "nothing more"), lambda: next(outcomes, "nothing more")):  # noqa: B023
                return finding
        return _uneven(lines) if method == "auto" else None


def _uneven(lines):
    """The dearest spelling, if its counted work passes three times that of the cheapest by a tenth of a second."""
    definitions = [line.text for line in lines if line.expected is None]
    work = {line: _steps("\n".join([*definitions, line.text])) for line in lines if line.is_respelled}
    if not work or (most := max(work.values())) <= 3 * min(work.values()) + 100 * MILLISECOND:
        return None
    cheapest = min(work, key=work.get)
    return Finding("spelling", f"{most} steps against {work[cheapest]} for {cheapest.text}", max(work, key=work.get))


def _steps(text):
    charges = []
    with afresh(), configured(pause=charges.append):
        list(Driver().run(Source(text, "generated.lps")))
    return sum(charges)


def _checked(query, answer):
    try:
        printed = answer()
    except LpsError as error:
        if isinstance(error, InputError) and not isinstance(error, UnsupportedError) and query.expected == ERROR:
            return None
        is_late = isinstance(error, LimitError) and "time" in error.cause
        return Finding("time-out" if is_late else "error", f"{type(error).__name__}: {error.cause}", query)
    except Exception:
        return Finding("traceback", traceback.format_exc(-3), query)
    return None if printed == query.expected else Finding("disagreement", f"printed {printed}", query)


def cut_down(lines, finding, method, seconds):
    """The failing query with only the definitions that it needs, if it fails alone too; else all the lines."""
    kept = [finding.line]
    for line in reversed(lines):
        used = set(re.findall(r"[A-Za-z]\w*", " ".join(line.text for line in kept)))
        if line.expected is None and re.match(r"\w+", line.text)[0] in used:
            kept.insert(0, line)
    if finding.kind in ("time-out", "spelling"):
        return kept
    alone = run(kept, method, seconds)
    return kept if alone is not None and alone.detail == finding.detail else lines
