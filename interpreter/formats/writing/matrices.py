"""Polyhedra as the matrices of LattE, cdd and Normaliz, and rows of numbers for 4ti2 and spreadsheets."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...linear import Matrix, unit
from ...polyhedra.polyhedron import Polyhedron
from ..contents import Row
from .notation import listed


def _lines(rows: Sequence[Row], separator: str = " ") -> str:
    return "".join([f"{listed(row, separator)}\n" for row in rows])


def csv_text(rows: Sequence[Row]) -> str:
    """One row a line, without a header. A fraction is written =1/2, since a spreadsheet takes 1/2 for a date."""
    return re.sub(r"(?<![^,\n])(?=-?\d+/)", "=", _lines(rows, ","))


def four_ti_two_text(rows: Sequence[Row], width: int) -> str:
    """A line of sizes, and one row a line."""
    return f"{len(rows)} {width}\n{_lines(rows)}"


def _rows_and_linearity(shape: Polyhedron) -> tuple[Matrix, str]:
    """Equations and closed inequalities, one row at least, and the line that marks the equations."""
    rows = shape.equations + shape.lattice_inequalities() or (unit(shape.dimension + 1, 0),)
    count = len(shape.equations)
    return rows, f"linearity {count} {listed(range(1, count + 1), ' ')}\n" if count else ""


def latte_text(shape: Polyhedron) -> str:
    """Rows b + a·x >= 0. An open side is closed, and moved so that it keeps the lattice points."""
    rows, linearity = _rows_and_linearity(shape)
    return four_ti_two_text(rows, shape.dimension + 1) + linearity


def cdd_text(shape: Polyhedron) -> str:
    """The same rows as an H-representation."""
    rows, linearity = _rows_and_linearity(shape)
    return f"H-representation\n{linearity}begin\n{len(rows)} {shape.dimension + 1} rational\n{_lines(rows)}end\n"


def normaliz_text(shape: Polyhedron, lattice: Matrix | None = None) -> str:
    """Constraints, and perhaps a shifted lattice: (1, point), then (0, step)s. A cone gets the homogeneous types."""
    inequalities = shape.lattice_inequalities() or ((0,) * (shape.dimension + 1),)  # with none, x >= 0 is assumed
    blocks = {"inequalities": inequalities, "equations": shape.equations}
    if any(row[0] for row in inequalities + shape.equations):
        blocks = {f"inhom_{kind}": tuple((*row[1:], row[0]) for row in rows) for kind, rows in blocks.items()}
    else:
        blocks = {kind: tuple(row[1:] for row in rows) for kind, rows in blocks.items()}
    offset = ""
    if lattice is not None:
        point, *steps = (row[1:] for row in lattice)
        blocks["lattice"] = tuple(steps) or ((0,) * shape.dimension,)
        offset = f"offset\n{_lines([point])}" if any(point) else ""
    body = "".join(f"{kind} {len(rows)}\n{_lines(rows)}" for kind, rows in blocks.items() if rows)
    return f"amb_space {shape.dimension}\n{body}{offset}"
