"""The whole text of a formula of this package: its one line, and its files."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction

from ...formulas.kind import Kind
from ...formulas.writing.programs import free_names
from .. import expressions as ex
from ..expressions import Condition, Term
from ..rays import Line
from .script import Script, digits
from .targets import C, Latex, Python
from .targets import to_sympy as to_sympy

_LONGEST = 1000  # characters of a formula that is written whole
_START = 160  # characters of a longer one
_FEW_EXCEPTIONS = 2
_CUT = "a formula in "
_RESERVED = (
    "floor",
    "ceil",
    "infinity",
    "error",
    "true",
    "false",
    "f",
    "count",
    "sum",
    "min",
    "gcd",
    "semigroup",
    "cone",
)
_COMMENTS = {"python": "# {}\n", "isl": "# {}\n", "c": "/* {} */\n"}


def text(term: Term, names: Sequence[str]) -> str:
    """One line: the whole term, or its start."""
    whole = Script(names).term(term)
    if len(whole) <= _LONGEST:
        return whole
    return f"{_CUT}{', '.join(names)} with {len(whole)} characters: {whole[:_START].rpartition(' ')[0]} ..."


def latex(term: Term, names: Sequence[str]) -> str:
    """The same for a notebook."""
    if text(term, names).startswith(_CUT):
        return rf"\text{{a long formula in }} {', '.join(Latex(names).names)}"
    return Latex(names).term(term)


def exported(domain: Condition, term: Term, names: Sequence[str], format: str) -> str:
    """The text of a file, for a term without folds."""
    if format in ("python", "c"):
        return (Python(names) if format == "python" else C(names)).whole(domain, term)
    if format == "latex":
        return Latex(names).term(term) + "\n"
    script = Script(free_names(names, _RESERVED))
    head = "" if ex.is_true(domain) else f"# Where {script.condition(domain)}.\n"
    return f"{head}f({', '.join(script.names)}) = {script.term(term)}\n"


def line_text(
    line: Line, term: Term, names: Sequence[str], as_cases: Callable[[Sequence[str]], str], far: Callable[[], Kind]
) -> str:
    """A formula in one parameter. Its exceptions are cases, a list of first values, or else the given term."""
    exceptions, (name,) = line.exceptions, names
    cases = None if exceptions is None else as_cases(names)
    if cases is not None and (len(exceptions or ()) <= _FEW_EXCEPTIONS or line.left or not line.right):
        return cases
    if line.left or not line.right:
        return text(term, names)
    start, tail = max(exceptions) + 1 if exceptions else line.right.start, far().text(names)
    if tail.startswith(_CUT):
        return tail.replace(":", f", from {name} = {digits(start)} on:", 1)
    head = f"if {name} >= {digits(start)} then {f'({tail})' if tail.startswith('if ') else tail} else "
    texts = [cases] if cases and not cases.startswith(_CUT) else []
    if exceptions and len(points := [t for t in line.between(_LONGEST) if t < start]) == start - line.low:
        index = Script(names).term(ex.combination([(1, ex.Variable(0)), (1 - points[0], ex.number(1))]))
        texts.append(f"{head}[{', '.join(_value(line.at(t)) for t in points)}][{index}]")
    best = min([text for text in texts if len(text) <= _LONGEST], key=len, default=head + Script(names).term(term))
    return best if len(best) <= _LONGEST else f"{_CUT}{name}, from {name} = {digits(start)} on: {tail}"


def _value(value: Fraction | float) -> str:
    return Script(()).term(ex.Infinity(1 if value > 0 else -1) if isinstance(value, float) else ex.number(value))


def from_threshold(far: Kind, term: Term, start: int, names: Sequence[str], format: str) -> str:
    """The file of a formula that is proved only from a threshold on. A script computes the values before that."""
    whole = far.exported(names, format)
    if format == "latex":
        return rf"{whole.strip()} \quad \text{{for }} {Latex(names).names[0]} \ge {digits(start)}" + "\n"
    if format == "lps":
        script = Script(free_names(names, _RESERVED))
        (name,) = script.names
        helpers = whole.replace("\nf(", "\nf_far(")
        return f"{helpers}f({name}) = if {name} >= {digits(start)} then f_far({name}) else {script.term(term)}\n"
    return (
        _COMMENTS[format].format(f"This holds from {digits(start)} on. Smaller values are left out of the domain.")
        + whole
    )
