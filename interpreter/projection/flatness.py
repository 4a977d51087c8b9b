"""Projection by flatness (Theorem 1.7): polynomial in the digits for a fixed number of variables and inequalities.

A value is in the image if its fibre is wide. A thin fibre meets a constant number of lattice hyperplanes, the first of
which is a floor of the parameters, and each is a fibre of one dimension less. Asking about them in turn is a decision
tree whose leaves are disjoint cells, each inside the image or outside it. A node of the tree is a cell whose map gives
the parameters. The floors for parallel hyperplanes nearly repeat each other, and slicing merges them.
"""

from __future__ import annotations

from typing import NamedTuple

from ..cells.cell import Cell
from ..cells.cosets import off_the_lattice
from ..cells.normal_form import CellSum, add_cells, divided, mapped, universe
from ..cells.slicing import sliced
from ..control import Budget, checkpoint, record
from ..linear import Matrix, compose, negated, reducing_transform, transposed, unit
from .thin_regions import Cut, Family

_STEPS_PER_NODE = 1000
_MOST_SLICES = 4

Sides = tuple[list[Cell], list[Cell]]
"""The cells inside an image, and the cells outside it."""


class Partition(NamedTuple):
    """Z^d in disjoint cells: the image of a piece, the holes of the image in its real shadow, and the rest."""

    image: list[Cell]
    holes: list[Cell]
    beyond: list[Cell]
    shadow: list[Cell]  # the image and the holes together, in at most one cell

    def terms(self) -> CellSum:
        """The image as it is, or as the shadow without the holes if those have fewer variables to count over."""
        if sum(4**cell.variables for cell in self.holes) >= sum(4**cell.variables for cell in self.image):
            return dict.fromkeys(self.image, 1)
        return add_cells(dict.fromkeys(self.shadow, 1), self.holes, -1)


def partition(piece: Cell, rank: int, budget: Budget) -> Partition:
    """The partition by a piece whose fibres are bounded and of this dimension."""
    basis = reducing_transform(transposed([row[1:] for row in piece.mapping], piece.variables))
    change = [(0, *row) for row in transposed([*basis[rank:], *basis[:rank]], piece.variables)]
    parameters = piece.variables - rank
    embedding: Matrix = tuple(row[: parameters + 1] for row in compose(piece.mapping, change, piece.variables))
    family = Family(parameters, rank, compose(piece.inequalities, change, piece.variables), (), budget)
    space = universe(parameters)
    shadow, beyond = (None, [space]) if family.shadow is None else divided(space, family.shadow)
    image, holes = ([], []) if shadow is None else _decided(family, shadow)
    record(leaves=len(image) + len(holes))
    parts = (image, holes, beyond, [] if shadow is None else [shadow])
    found = Partition(*([mapped(cell, embedding) for cell in cells] for cells in parts))
    found.beyond.extend(off_the_lattice(embedding, parameters))
    return found


def _decided(family: Family, node: Cell) -> Sides:
    """Sorts the parameters of a node by whether their fibre has a lattice point. A node of one kind stays whole."""
    checkpoint("flatness")
    family.budget.spend(_STEPS_PER_NODE)
    if family.shadow is None:
        return [], [node]
    rest, outside = divided(node, compose(family.shadow, node.mapping, node.variables))
    inside: list[Cell] = []
    for index, cut in enumerate(family.cuts if rest is not None else ()):
        if rest is None:
            break
        rest, thin_parts = divided(rest, compose([cut.wide], rest.mapping, rest.variables))
        for thin in thin_parts:
            hit, missed = _by_hyperplanes(family, index, thin)
            inside += hit
            outside += missed
    if rest is not None:
        inside.append(rest)
    return _merged(node, inside, outside)


def _by_hyperplanes(family: Family, index: int, thin: Cell) -> Sides:
    """Asks about the hyperplanes that can meet the thin fibres, the middle ones first: they are the most often hit."""
    count = family.hyperplanes
    first, direction = _with_first_hyperplane(thin, family.cuts[index])
    inside: list[Cell] = []
    outside = sliced(first, _MOST_SLICES, thin.variables)
    previous = 0
    for offset in sorted(range(count), key=lambda offset: abs(4 * offset - 2 * count + 3)):
        nodes, outside = outside, []
        for node in nodes:
            hit, missed = _decided(family.slices(index), _moved(node, direction * (offset - previous)))
            inside += hit
            outside += missed
        previous = offset
    inside, outside = ([cell._replace(mapping=cell.mapping[:-1]) for cell in side] for side in (inside, outside))
    return _merged(thin, inside, outside)


def _with_first_hyperplane(node: Cell, cut: Cut) -> tuple[Cell, int]:
    """The node with the first t from one end as a new variable and parameter, and the sign that leads to the others."""
    bound = min(cut.lower, cut.upper, key=lambda row: abs(row[-1]))
    size = node.variables + 1
    mapping = (*((*row, 0) for row in node.mapping), unit(size + 1, size))
    (slack,) = compose([bound], mapping, size)
    least = (abs(bound[-1]) - 1 - slack[0], *negated(slack[1:]))
    return Cell(size, (*((*row, 0) for row in node.inequalities), slack, least), mapping), 1 if bound[-1] > 0 else -1


def _moved(node: Cell, shift: int) -> Cell:
    """The node with its last parameter shifted."""
    *earlier, last = node.mapping
    return node._replace(mapping=(*earlier, (last[0] + shift, *last[1:])))


def _merged(node: Cell, inside: list[Cell], outside: list[Cell]) -> Sides:
    if not outside:
        return [node], []
    return (inside, outside) if inside else ([], [node])
