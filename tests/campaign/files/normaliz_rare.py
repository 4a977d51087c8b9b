"""Normaliz's rarer types and its implicit grading, against the constraints and the grading that it writes out."""

import re
from fractions import Fraction

from lps.linear import dot

from . import normaliz
from .trial import Sample, rows_text, window


def _block(kind, rows):
    return f"{kind} {len(rows)}\n{rows_text(rows)}"


def _rows(random, count, width, last=None):
    return [
        [random.randint(-2, 3) for _ in range(width)] + [random.choice(last or [0])] * bool(last) for _ in range(count)
    ]


def _base(random, size, is_inhomogeneous):
    given = random.choice(
        (_block("cone", _rows(random, size + 1, size)), _block("inequalities", _rows(random, size, size)))
    )
    if is_inhomogeneous:
        points, sides = _rows(random, 2, size, (1, 1, 2)), _rows(random, 2, size + 1)
        given += _block("vertices", points) if given.startswith("cone") else _block("inhom_inequalities", sides)
    return given


def _added(random, size):
    is_inhomogeneous = random.random() < 0.5
    kinds = ["cone", "subspace", "inequalities", "equations"]
    kind = random.choice(kinds + ["vertices", "inhom_inequalities", "inhom_equations"] * is_inhomogeneous)
    rows = _rows(random, 1, size + kind.startswith("inhom"), (1, 2) * (kind == "vertices"))
    lattice = _block("congruences", _rows(random, 1, size, (2, 3))) * (random.random() < 0.3)
    return _base(random, size, is_inhomogeneous) + lattice + _block(f"add_{kind}", rows)


def _rational(random, size):
    steps = [[Fraction(entry, random.choice((1, 1, 2, 3))) for entry in row] for row in _rows(random, size + 1, size)]
    offset = f"rational_offset\n{rows_text(steps[:1])}" * (random.random() < 0.5)
    return _base(random, size, bool(offset) or random.random() < 0.5) + _block("rational_lattice", steps[1:]) + offset


def _open(random, size):
    vertex = _block("vertices", _rows(random, 1, size, (1, 2, 3))) * (random.random() < 0.6)
    marks = rows_text([random.choices((0, 1), k=size)])
    return f"{_block('cone', _rows(random, random.choice((size, size, size - 1)), size))}{vertex}open_facets\n{marks}"


def _ungraded(random, size):
    rays = [[*row, 1 - row[0]] for row in _rows(random, random.randint(1, size + 1), size - 1)]
    rays = [[random.choice((1, 1, 1, 1, 2)) * entry for entry in row] for row in rays]
    lattice = _block("congruences", _rows(random, 1, size, (2, 3))) * (random.random() < 0.2)
    return _block(random.choice(("cone", "cone", "cone_and_lattice", "inequalities")), rays) + lattice


def written(random):
    size, write = random.randint(2, 3), random.choice((_added, _added, _rational, _open, _ungraded))
    format = "normaliz-polytope" if write is _ungraded else "normaliz"
    return Sample({"file.in": f"amb_space {size}\n{write(random, size)}"}, format)


def reading(sample, run):
    if sample.format == "normaliz":
        return normaliz.reading(sample, run)
    (output,) = run("normaliz", "-x=1", "--cst", "--Sublattice", "--Deg1Elements", "file", output="file.out").values()
    if not (found := re.search(r"grading:\n(.*)\n(?:with denominator = (\d+))?", output)):
        return "0", "a refusal, since there is no grading"
    blocks, width = normaliz.blocks_of(*run("true", output="file.cst").values())
    grading = list(map(int, found[1].split()))
    return window(width, lambda point: normaliz.holds(blocks, point) and dot(grading, point) == int(found[2] or 1))
