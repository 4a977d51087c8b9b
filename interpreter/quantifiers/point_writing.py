"""A formula whose values are points, as text: by the cases that its coordinates share, or one coordinate at a time."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..errors import UnsupportedError
from ..formulas.formula import Domain, from_terms
from ..formulas.kind import Kind
from ..formulas.piecewise import Piecewise
from ..formulas.steps.regions import Region
from ..formulas.steps.terms import Term
from ..formulas.writing.export import Isl
from ..formulas.writing.latex import Latex
from ..formulas.writing.notation import Notation
from ..formulas.writing.programs import denominator
from ..polyhedra.polyhedron import Polyhedron
from ..sets.operations import from_polyhedron
from . import boolean
from .cases import Case
from .hulls import essential, weight
from .merging import shortest

_LONGEST = 1000  # characters of a formula that is written whole
_START = 160  # characters of a longer one


def text(coordinates: Sequence[Kind], cases: list[Case] | None, names: Sequence[str]) -> str:
    """One line, which reads back unless it is cut short."""
    parts = [part.text(names) for part in coordinates]
    whole = [] if any(part.endswith("...") for part in parts) else [f"({', '.join(parts)})"]
    shared = _by_cases(Notation(names), cases) if cases else None
    if not shared and not whole:
        return f"a formula in {', '.join(names)} whose values are points, with too many cases to write ..."
    best = min(filter(None, (shared, *whole)), key=len)
    if len(best) <= _LONGEST:
        return best
    return f"a formula in {', '.join(names)} whose values are points: {best[:_START].rpartition(' ')[0]} ..."


def exported(coordinates: Sequence[Kind], cases: list[Case] | None, names: Sequence[str], format: str) -> str:
    """The text of a file. A program has a function for each coordinate, and `f` for the point."""
    if format == "isl":
        return _isl(cases, names)
    if format == "latex":
        shared = _by_cases(Latex(names), cases, may_overlap=False) if cases else None
        return (shared or Latex(names).group(", ".join(part.latex(names) for part in coordinates))) + "\n"
    functions = [f"f_x{index + 1}" for index in range(len(coordinates))]
    files = [
        re.sub(r"\bf(?=\b|_)", function, part.exported(names, format))
        for function, part in zip(functions, coordinates, strict=True)
    ]
    given = [f"p{index + 1}" for index in range(len(names))]
    calls = [f"{function}({', '.join(given)})" for function in functions]
    if format == "c":
        body = "".join(f"    point[{k}] = {call};\n    if (errno) return errno;\n" for k, call in enumerate(calls))
        head = f"int f({''.join(f'long long {name}, ' for name in given)}long long point[{len(calls)}])"
        last = (
            f"/* Fills in the point. Returns errno, as each coordinate sets it. */\n{head} {{\n{body}    return 0;\n}}"
        )
    elif format == "python":
        last = f"def f({', '.join(given)}):\n    return ({', '.join(calls)})"
    else:
        last = f"f({', '.join(given)}) = ({', '.join(calls)})"
    return "\n".join([*files, last]) + "\n"


def _point(style: Notation, value: Sequence[Term | float]) -> str:
    return ", ".join("-" * (v < 0) + style.INFINITY if isinstance(v, float) else _entry(style, v) for v in value)


def _entry(style: Notation, term: Term) -> str:
    """A term as it stands, or its short form if that has no cases."""
    if type(style) is not Notation or not any(form.floors for form in term.forms):
        return style.value(term)
    short = Piecewise(from_terms(Domain(from_polyhedron(Polyhedron(len(style.names)))), [term])).text(style.names)
    return style.value(term) if "if " in short or "..." in short else min(short, style.value(term), key=len)


def _by_cases(style: Notation, cases: list[Case], may_overlap: bool = True) -> str:
    """A choice in which each condition only tells its case from the later ones. The longest condition is left out."""
    dimension = len(style.names)
    cases = [Case(shortest(dimension, regions) or regions, value) for regions, value in cases]
    if len(cases) > 1:
        told = [_told_apart(case.regions, [other for other in cases if other is not case]) for case in cases]
        last = max(reversed(range(len(cases))), key=lambda k: (len(told[k]), sum(map(len, told[k]))))
        cases.append(cases.pop(last))
    branches = [
        (
            style.union(_told_apart(regions, [*(cases[:place] if not may_overlap else ()), *cases[place + 1 :]])),
            style.group(_point(style, value)),
        )
        for place, (regions, value) in enumerate(cases[:-1])
    ]
    otherwise = style.group(_point(style, cases[-1].value))
    return style.choice(branches, otherwise) if branches else otherwise


def _told_apart(regions: list[Region], others: list[Case]) -> list[Region]:
    """Larger regions that still miss those of the other cases. The plainest inequalities stay."""
    barred, found = [region for case in others for region in case.regions], list[Region]()
    for region in regions:
        if not boolean.is_covered(region, found):
            wide = region
            for form in sorted(region, key=weight, reverse=True):
                fewer = tuple([other for other in wide if other != form])
                if all(boolean.common(fewer, other) is None for other in barred):
                    wide = fewer
            found = [*(old for old in found if not boolean.is_covered(old, [wide])), wide]
    return found


def _isl(cases: list[Case] | None, names: Sequence[str]) -> str:
    """A piecewise affine map of isl."""
    values = [entry for _, value in cases or () for entry in value]
    if cases is None or any(isinstance(entry, float) or entry.polynomial.total_degree() > 1 for entry in values):
        raise UnsupportedError(
            "isl takes a point only if it has few cases, and is linear in the parameters and their floors",
            "export one coordinate at a time, as in `formula(F(n)[1] for n in N)`",
        )
    style = Isl(names)

    def affine(entry: Term | float) -> str:
        assert isinstance(entry, Term)
        below = denominator(entry.polynomial)
        return f"({style.value(entry.scaled(below))})" + f"/{below}" * (below > 1)

    lines = [
        f"  [{', '.join(map(affine, value))}] : {style.union(list(map(essential, regions)))}"
        for regions, value in cases
    ]
    return f"[{', '.join(style.names)}] -> {{\n" + ";\n".join(lines) + "\n}\n"
