"""The questions about a finite set, each as a contest of the two methods and a way to read its tally."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from fractions import Fraction
from math import lcm, prod
from typing import Any, NamedTuple

from ..errors import InputError
from ..linear import Matrix, Vector
from .methods import Contest, Tally
from .problem import Problem, problem_of, volume

_LISTABLE = 10**5


class Plan(NamedTuple):
    """How to get an answer. Without a contest it is known already, and the tally is not looked at."""

    contest: Contest | None
    read: Callable[[Tally], Any]


class Answers:
    """Plans the questions about the values of a problem's outputs, and keeps what serves for later ones.

    The outputs may be `injective`, and moreover `ordered` lexicographically as the variables are. Where a question
    needs more than that, all values are listed.
    """

    def __init__(self, problem: Problem, is_injective: bool, is_ordered: bool) -> None:
        self._problem, self._is_injective, self._is_ordered = problem, is_injective, is_ordered
        self._listed: list[Vector] | None = None
        self._diagram: Callable[[int, int], list[Vector]] | None = None

    def listed(self, read: Callable[[list[Vector]], Any] = list) -> Plan:
        """What a function makes of all points, in order."""

        def keep(tally: Tally) -> Any:
            if self._listed is None:
                self._listed = sorted(tally.values)
            return read(self._listed)

        return Plan(Contest(self._problem, "values") if self._listed is None else None, keep)

    def count(self) -> Plan:
        """The number of points."""
        if not self._is_injective:
            if (shadow := self._shadow()) is None:
                return self.listed(len)
            return Plan(Contest(shadow, "shadow"), lambda tally: tally.points)
        return Plan(Contest(self._problem._replace(outputs=()), "count"), lambda tally: tally.points)

    def _shadow(self) -> Problem | None:
        """The problem with its outputs as its first variables, if they are variables, and too many to list."""
        problem = self._problem
        kept = [output for output in problem.outputs if output < problem.variables]
        if (
            self._listed is not None
            or len(set(kept)) < len(kept)
            or any(problem.gates[o].operands for o in problem.outputs)
        ):
            return None
        return problem.with_leading(kept) if volume([problem.box[variable] for variable in kept]) > _LISTABLE else None

    def distribution(self, matrix: Matrix, read: Callable[[dict[Vector, int]], Any]) -> Plan | None:
        """What a function makes of how often a linear map takes each value. Only a diagram can tell."""
        if not self._is_injective:
            return None
        circuit, condition, point = self._problem.opened()
        images = [circuit.affine((0, *row), point) for row in matrix]
        return Plan(Contest(problem_of(circuit, condition, images), "values"), lambda tally: read(tally.values))

    def is_empty(self) -> Plan:
        """Whether there is no point."""
        return Plan(self._least((0,)), lambda tally: not tally.points)

    def minimum(self, form: Vector) -> Plan:
        """The least value of an affine form."""
        return Plan(self._least(form), lambda tally: _first([tally.total] * tally.points))

    def _least(self, form: Vector) -> Contest:
        circuit, condition, point = self._problem.opened()
        return Contest(problem_of(circuit, condition, [circuit.affine(form, point)]), "least")

    def sum(self, polynomial: Mapping[Vector, Fraction]) -> Plan:
        """The sum of a polynomial, which is given by the coefficient of each exponent."""
        if not self._is_injective:
            terms = polynomial.items()
            return self.listed(
                lambda points: sum((c * sum(prod(map(pow, p, e)) for p in points) for e, c in terms), Fraction(0))
            )
        circuit, condition, point = self._problem.opened()
        scale = lcm(*[factor.denominator for factor in polynomial.values()])
        summand = circuit.polynomial(
            ([gate for gate, times in zip(point, exponents, strict=True) for _ in range(times)], int(scale * factor))
            for exponents, factor in polynomial.items()
        )
        return Plan(Contest(problem_of(circuit, condition, [summand]), "sum"), lambda t: Fraction(t.total, scale))

    def points(self, skipped: int, wanted: int, read: Callable[[list[Vector]], Any] = tuple) -> Plan:
        """What a function makes of the points that follow some others, as many as there are up to a number."""
        if (diagram := self._diagram) is not None:
            return Plan(None, lambda _: read(diagram(skipped, wanted)))
        shadow = None if self._is_ordered else self._shadow()
        if self._listed is not None or not (self._is_ordered or shadow):
            return self.listed(lambda points: read(points[skipped : skipped + wanted]))

        def keep(tally: Tally) -> Any:
            self._diagram = tally.diagram
            return read(list(tally.values))

        return Plan(Contest(shadow or self._problem, "shadow" if shadow else "first", skipped, wanted), keep)

    def least_point(self) -> Plan:
        """The lexicographically least point."""
        return self.points(0, 1, _first)

    def greatest_point(self) -> Plan:
        """The lexicographically greatest point."""
        if not self._is_ordered:
            return self.listed(lambda points: _first(points[-1:]))
        return Plan(Contest(self._problem.mirrored(), "first", 0, 1), lambda tally: _first(list(tally.values)))


def _first(found: list[Any]) -> Any:
    if not found:
        raise InputError("an empty set has no minimum or maximum")
    return found[0]
