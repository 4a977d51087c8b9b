"""Regions as expressions of the language: as ranges, boxes and points where they are such, else by conditions."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import groupby

from flint import fmpz

from ..cells.cell import Cell
from ..cells.geometry import box_bounds
from ..formulas.steps.forms import Form, combination
from ..formulas.steps.regions import Region, on_a_remainder
from ..formulas.writing.notation import Notation
from .merging import is_point

Side = tuple[int | None, int | None]


def union_text(regions: Sequence[Region], names: Sequence[str]) -> str:
    """The union of regions without needless conditions. Single points that follow each other share their braces."""
    texts = []
    for are_points, group in groupby(regions, is_point):
        if are_points:
            points = [[str(fmpz(low or 0)) for low, _ in _sides(region, len(names))] for region in group]
            texts.append(f"{{{', '.join(map(tuple_text, points))}}}")
        else:
            texts += [_region_text(region, names) for region in group]
    if len(texts) > 1:
        texts = [
            text if text.startswith("{") and text.count("}") == 1 and text.endswith("}") else f"({text})"
            for text in texts
        ]
    return " | ".join(texts) or "{}"


def tuple_text(items: Sequence[str]) -> str:
    """A point, which is a plain number in dimension 1."""
    return items[0] if len(items) == 1 else f"({', '.join(items)})"


def _region_text(region: Region, names: Sequence[str]) -> str:
    """The shortest of the conditions alone, and the conditions within a box."""
    if not region:
        return _box_text([(None, None)] * len(names)) or "Z^0"
    head = tuple_text(names)
    texts = [f"{{ {head} : {_all_of(comparisons(region, names))} }}"]
    bounds = tuple([form for form in region if not form.floors and sum(map(abs, form.row[1:])) == 1])
    signs = tuple([form for form in bounds if not form.row[0] and 1 in form.row])
    for given in dict.fromkeys([bounds, signs]):
        if given and (box := _box_text(_sides(given, len(names)))):
            rest = _all_of(comparisons(tuple([form for form in region if form not in given]), names))
            if not rest or not re.search("[Z{]", box):
                texts.insert(0, f"{{ {head} in {box} : {rest} }}" if rest else box)
    return min(texts, key=len)


def _all_of(conditions: list[str]) -> str:
    """With commas, unless one could be read as in `0 <= x, y <= 9`."""
    text = ", ".join(conditions)
    return " and ".join(conditions) if re.search(r"[<=>] [^\W\d]\w*, [^\W\d]\w* [<=>]", text) else text


def _sides(bounds: Region, dimension: int) -> list[Side]:
    return box_bounds(Cell(dimension, tuple([form.row for form in bounds]), ())) or []


def _box_text(sides: list[Side]) -> str | None:
    """A product of ranges, of N and of Z; None if a side is another half-line."""
    factors = []
    for (low, high), group in groupby(sides):
        if low is not None and high is not None:
            text = f"{{{fmpz(low)}}}" if low == high else f"{fmpz(low)}..{fmpz(high)}"
        elif high is None and not low:
            text = "Z" if low is None else "N"
        else:
            return None
        text, power = f"({text})" if ".." in text and len(sides) > 1 else text, len(list(group))
        factors.append(text if power == 1 else f"{text}^{power}")
    return " * ".join(factors)


def comparisons(region: Region, names: Sequence[str]) -> list[str]:
    """The conditions of a region: inequalities linked into chains, then equations, then bounds on remainders."""
    style, links, equations = Notation(names), [], []
    remainders = tuple([form for form in region if on_a_remainder(form) is not None])
    for form in sorted(set(region).difference(remainders), key=lambda form: (len(form.floors), _last(form), form)):
        if form.times(-1) not in region:
            links.append(_link(form, style))
        elif _last_factor(form) < 0:
            left, _, right = _link(form, style, may_be_strict=False)
            equations.append(f"{left} == {right}")
    return [*_chains(links), *equations, *(style.region(remainders).split(style.AND) if remainders else [])]


def _last(form: Form) -> int:
    return max([axis for axis, entry in enumerate(form.row) if entry], default=0)


def _last_factor(form: Form) -> int:
    return next(filter(None, (*form.row[:0:-1], *[factor for _, factor in form.floors])))


def _link(form: Form, style: Notation, may_be_strict: bool = True) -> list[str]:
    """form >= 0 as a lesser side, a relation and a greater side. The last variable stands without the constant."""
    greater = Form((0, *[max(entry, 0) for entry in form.row[1:]]), tuple([p for p in form.floors if p[1] > 0]))
    lesser, gap, relation = combination(greater, [(-1, form)]).shifted(form.row[0]), form.row[0], "<="
    if gap == -1 and may_be_strict and not (greater.is_constant or lesser.is_constant):
        gap, relation = 0, "<"
    if _last_factor(form) > 0:
        return [style.form(lesser.shifted(-gap)), relation, style.form(greater)]
    return [style.form(lesser), relation, style.form(greater.shifted(gap))]


def _chains(links: list[list[str]]) -> list[str]:
    """Joins two chains where the first ends in what the second starts with, unless that is a number."""
    chains: list[list[str]] = []
    for link in links:
        while other := next((c for c in chains if _meet(c, link) or _meet(link, c)), None):
            chains.remove(other)
            link = other + link[1:] if _meet(other, link) else link + other[1:]  # noqa: PLW2901
        chains.append(link)
    return [
        f"{chain[2]} {chain[1].replace('<', '>')} {chain[0]}"
        if len(chain) == 3 and _is_number(chain[0])
        else " ".join(chain)
        for chain in chains
    ]


def _meet(first: list[str], second: list[str]) -> bool:
    return first[-1] == second[0] and not _is_number(second[0])


def _is_number(text: str) -> bool:
    return text.lstrip("-").isdigit()
