"""Unions of regions with few members and few inequalities, and cases that exclude each other."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from ...control import Budget, BudgetSpentError
from ..steps.forms import Form
from ..steps.regions import Region, tidied
from .atlas import Atlas

_STEPS_TO_SEPARATE = 20_000


def united(atlas: Atlas, regions: Sequence[Region], others: Sequence[Region]) -> list[Region]:
    """Few regions that cover the given ones and meet none of the others, as the given ones do not.

    Two regions are merged if the inequalities of each that hold on the other still keep the others out.
    """
    found: list[Region] = []
    for region in regions:
        for k in range(len(found) - 1, -1, -1):
            if (both := _envelope(atlas, found[k], region, others)) is not None:
                region = both
                del found[k]
        found.append(region)
    wide = [_widened(atlas, region, others) for region in found]
    for region in list(wide):
        if any(other is not region and atlas.is_inside(region, other) for other in wide):
            wide.remove(region)
    return wide


def _envelope(atlas: Atlas, first: Region, second: Region, others: Sequence[Region]) -> Region | None:
    offered = [(form, b) for a, b in ((first, second), (second, first)) for form in a if form.at(atlas.point(b)) >= 0]
    if any(all(form.at(atlas.point(other)) >= 0 for form, _ in offered) for other in others):
        return None
    both = tidied([form for form, region in offered if atlas.is_inside(region, (form,))]) or ()
    atlas.note(both, atlas.point(first))
    return None if any(atlas.meet(both, other) for other in others) else both


def _widened(atlas: Atlas, region: Region, others: Sequence[Region]) -> Region:
    """Some inequalities of a region that still keep it apart from the others. The plainest ones stay."""
    barring = [{form for form in region if form.at(atlas.point(other)) < 0} for other in others]
    for form in sorted(region, key=_complexity, reverse=True):
        fewer = tuple([other for other in region if other != form])
        if {form} not in barring and not any(atlas.meet(fewer, other) for other in others):
            atlas.note(fewer, atlas.point(region))
            region, barring = fewer, [forms - {form} for forms in barring]
    return region


def _complexity(form: Form) -> tuple[int, int]:
    return len(form.floors), sum(map(abs, form.row[1:]))


def made_disjoint(dimension: int, unions: Sequence[list[Region]], context: Region) -> list[list[Region]] | None:
    """For conditions of which the first that holds counts, conditions that never hold together.

    Within the context each holds where the given one counts. The last given one always holds. None if that is dear.
    """
    atlas = Atlas(dimension, Budget(_STEPS_TO_SEPARATE))
    with suppress(BudgetSpentError):
        left, parts = [context] if atlas.has_point(context) else [], list[list[Region]]()
        for regions in unions:
            parts.append([])
            for guard in regions:
                halves = [half for region in left for half in atlas.divided(region, guard)]
                parts[-1] += [half for half, is_inside in halves if is_inside]
                left = [half for half, is_inside in halves if not is_inside]
        for k in range(len(parts) - 1):
            parts[k] = united(atlas, parts[k], [region for j, part in enumerate(parts) if j != k for region in part])
        return parts
    return None
