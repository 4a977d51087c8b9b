"""Questions about the lattice points of many related regions. A point of each is kept, and answers most of them."""

from __future__ import annotations

from collections.abc import Iterator

from ...control import Budget
from ...linear import Vector
from ..steps.forms import Floor, Form, combination, floors_in, remainder
from ..steps.regions import Region, has_lattice_point, lattice_point, on_a_remainder, tidied, within

_SPARE_INEQUALITIES = 6


class Atlas:
    """Answers in one dimension and under one budget, of which a linear program takes a step."""

    def __init__(self, dimension: int, budget: Budget) -> None:
        self.dimension, self.budget = dimension, budget
        self._points: dict[Region, Vector] = {}
        self._opposites: dict[Form, tuple[Vector, object]] = {}

    def point(self, region: Region) -> Vector:
        """A lattice point (1, x) of a region that has one."""
        if region not in self._points:
            self.budget.spend()
            self._points[region] = _near_origin(self.dimension, region) or (1, *lattice_point(self.dimension, region))
        return self._points[region]

    def note(self, region: Region, point: Vector) -> None:
        """Keep a point (1, x) that lies in a region."""
        self._points.setdefault(region, point)

    def has_point(self, region: Region) -> bool:
        """Whether a region has a lattice point."""
        self.budget.spend()
        return has_lattice_point(self.dimension, region)

    def holds_a_point_of(self, region: Region, other: Region) -> bool:
        """Whether the point that is kept for another region lies in a region."""
        point = self.point(other)
        return all(form.at(point) >= 0 for form in region)

    def meet(self, first: Region, second: Region) -> bool:
        """Whether two regions have a lattice point in common."""
        bounds = {(form.row[1:], form.floors): form.row[0] for form in second}
        for form in first:
            if form not in self._opposites:
                opposite = form.times(-1)
                self._opposites[form] = opposite.row[1:], opposite.floors
            if (bound := bounds.get(self._opposites[form])) is not None and bound + form.row[0] < 0:  # type: ignore[arg-type]
                return False
        return self.has_point(first + second)

    def is_inside(self, small: Region, large: Region) -> bool:
        """Whether each lattice point of a region that has some lies in another."""
        return self.holds_a_point_of(large, small) and not any(
            form not in small and self.meet((form.violation(),), small) for form in large
        )

    def divided(self, region: Region, guard: Region) -> Iterator[tuple[Region, bool]]:
        """The parts of a region that have lattice points, each with whether a guard holds on it."""
        guard = tuple([form for form in guard if form not in region])
        if not guard:
            yield region, True
            return
        if not self.meet(guard, region):
            yield region, False
            return
        self.budget.spend()
        needed = within(guard, region) or ()
        for k, form in enumerate(needed):
            self.budget.spend()
            if self.has_point(rest := (*region, *needed[:k], form.violation())):
                yield self._kept(rest), False
        yield self._kept(region + needed) if needed else region, True

    def _kept(self, region: Region) -> Region:
        """A region that will be cut further. Its needless inequalities are dropped only once they may be many."""
        return lean(region) if len(region) > 2 * self.dimension + _SPARE_INEQUALITIES else tidied(region) or ()


def _near_origin(dimension: int, region: Region) -> Vector | None:
    """A point (1, x) of a region, if a few moves along the axes reach one. Each mends an inequality that fails."""
    point = [1] + [0] * dimension
    for turn in range(2 * dimension + 2):
        for form in region:
            if (value := form.at(point)) < 0:
                axes = [axis for axis in range(1, dimension + 1) if form.row[axis]]
                if not axes or form.floors:
                    return None
                axis = max(axes, key=lambda axis: (form.row[axis] > 0, (axis + turn) % dimension))  # noqa: B023
                steps = -(value // abs(form.row[axis]))
                point[axis] += steps if form.row[axis] > 0 else -steps
                break
        else:
            return tuple(point)
    return None


def lean(region: Region) -> Region:
    """A region that has points, without needless inequalities, and without the floors that it makes exact."""
    region = tidied(region) or ()
    for floor in floors_in(region):
        if (is_exact := _exactness(floor, region)) is not None:
            region = (
                tidied(form if form in is_exact[1] else _exactly(form, floor, is_exact[0]) for form in region) or ()
            )
    return within(region, ()) or ()


def _exactness(floor: Floor, region: Region) -> tuple[int, list[Form]] | None:
    """The remainder of a floor, if a region allows only one, and the inequalities that say so."""
    bounds = {form: bound[1:] for form in region if (bound := on_a_remainder(form)) and bound[0] == floor}
    low, high = max((b[0] for b in bounds.values()), default=0), min((b[1] for b in bounds.values()), default=-1)
    return (low, list(bounds)) if low == high else None


def _exactly(form: Form, floor: Floor, rest: int) -> Form:
    """A multiple of a form without a floor whose remainder is known."""
    factor = dict(form.floors).get(floor, 0)
    return combination(form.times(floor.divisor), [(factor, remainder(floor).shifted(-rest))])
