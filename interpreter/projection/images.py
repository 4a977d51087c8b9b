"""The image of one piece and its complement: what each method makes of the two questions."""

from __future__ import annotations

from collections.abc import Sequence

from ..cells import tables
from ..cells.cell import Cell
from ..cells.cosets import off_the_lattice
from ..cells.listing import around, as_cells
from ..cells.normal_form import CellSum, divided, is_inhabited, mapped, point_cell, position, universe
from ..control import Budget, checkpoint, record, settings
from ..kernel.cells.shifts import each_attempt, first_points
from ..linear import transposed
from ..race import UnsuitedError
from . import best_points, flatness, staircases
from .box_sums import box_sums
from .elimination import each_eliminated, eliminated, fibre_lattice
from .planner import DIFFERENCES, FIRST_BUDGET, SHIFT, Routes, planned
from .recent import Recent

Task = tuple[Cell, Cell, Cell]
"""A piece as it was given, the same after elimination, and the differences within its fibres."""

_from_cluster: Recent[Task, CellSum] = Recent(1024)  # the members of a union are sent together, and then ask one by one


def image_cells(given: Cell) -> CellSum:
    """The image of a piece."""
    return images([given])[0]


def images(pieces: Sequence[Cell]) -> list[CellSum]:
    """The image of each piece. The kernel's routes run on all threads, and the races that are left on the cluster."""
    found: dict[Cell, CellSum] = {}
    for given in pieces:
        if not given.variables or not given.mapping:
            found[given] = {point_cell(position(given)): 1} if not given.variables or is_inhabited(given) else {}
    pending = [given for given in pieces if given not in found]
    smaller = {given: piece for given, piece in zip(pending, each_eliminated(pending), strict=True) if piece}
    attempts = each_attempt(list(smaller.values()), FIRST_BUDGET, settings().jobs)
    tasks = []
    for (given, piece), (body, cells) in zip(smaller.items(), attempts, strict=True):
        if cells is not None and (route := _quick_route(piece, body)):
            record(route)
            found[given] = dict.fromkeys(cells, 1)
        else:
            tasks.append((given, piece, body))
    found.update(zip((given for given, _, _ in tasks), _each_raced(tasks), strict=True))
    return [found.get(given, {}) for given in pieces]


def _quick_route(piece: Cell, body: Cell) -> str | None:
    """The name of the route that the kernel took; None if another is forced."""
    if not (rank := len(fibre_lattice(piece))):
        return "elimination: every fibre is removed exactly"
    if rank == 1:
        return SHIFT
    if settings().method != "auto":
        return None
    if not body.variables:
        return "one to one: no two points of the piece have the same value"
    return SHIFT if body.variables == 1 else DIFFERENCES


def _each_raced(tasks: Sequence[Task]) -> list[CellSum]:
    executor, unknown = settings().executor, [task for task in tasks if task not in _from_cluster]
    if executor is not None and len(unknown) > 1:
        answers = dict(zip(unknown, executor.map(raced, unknown), strict=True))
        found = [answers[task] if task in answers else _from_cluster[task] for task in tasks]
        for task, terms in answers.items():
            _from_cluster.keep(task, terms)
        return found
    found = []
    for done, task in enumerate(tasks):
        checkpoint("projection", done, len(tasks))
        found.append(_from_cluster.pop(task) if task in _from_cluster else raced(task))
    return found


def raced(task: Task) -> CellSum:
    """The image of a piece by the route that finishes first. Moves outside the lattice of its differences never fit."""
    given, piece, body = task
    lattice = transposed([row[1:] for row in body.mapping], body.variables)
    kernel = lattice if settings().method == "auto" else fibre_lattice(piece)

    def by_differences(budget: Budget) -> CellSum:
        if (cells := first_points(piece, body, budget)) is None:
            raise UnsuitedError
        return dict.fromkeys(cells, 1)

    routes = Routes(
        lambda budget: dict.fromkeys(staircases.inside(piece, kernel, budget), 1),
        lambda budget: dict.fromkeys(best_points.inside(piece, kernel, budget), 1),
        lambda points: dict.fromkeys(as_cells(len(piece.mapping), points), 1),
        flatness.Partition.terms,
        lambda budget: box_sums(given, budget),
        by_differences,
    )
    return planned(piece, routes)


def complement_cells(given: Cell) -> list[Cell]:
    """Disjoint cells for the lattice points outside the image of a piece."""
    dimension = len(given.mapping)
    if not dimension:
        return [] if is_inhabited(given) else [point_cell(())]
    if (piece := eliminated(given)) is None:
        return [universe(dimension)]
    if not (kernel := fibre_lattice(piece)):
        violating = divided(universe(piece.variables), piece.inequalities)[1]
        return [mapped(cell, piece.mapping) for cell in violating] + off_the_lattice(piece.mapping, piece.variables)

    def with_the_rest(violating: list[Cell], relaxed: Cell) -> list[Cell]:
        return violating + complement_cells(relaxed)

    routes = Routes(
        lambda budget: with_the_rest(*staircases.violating_first(piece, kernel, budget)),
        lambda budget: with_the_rest(*best_points.violating_first(piece, kernel, budget)),
        lambda points: around(dimension, points),
        lambda found: found.holes + found.beyond,
        lambda budget: list(tables.complement(box_sums(given, budget), budget)),
    )
    return planned(piece, routes)
