"""Any mixture of input types in every spelling, against the constraints that Normaliz writes out."""

from fractions import Fraction

from lps.linear import dot

from .trial import NoReadingError, Sample, rows_text, window

_EXTRA = {"polytope": -1, "rees_algebra": -1, "vertices": 1, "polyhedron": 1, "congruences": 1, "inhom_congruences": 2}
_VECTORS = ("signs", "strict_signs", "offset", "grading", "dehomogenization", "projection_coordinates")
_RATIONAL = ("cone", "subspace", "polytope", "vertices", "inequalities", "equations", "inhom_inequalities")
_CONES = ("cone", "cone", "cone", "polytope", "cone_and_lattice", "rees_algebra", "polyhedron")
_OTHERS = (
    *("inequalities", "equations", "congruences", "signs", "excluded_faces", "lattice", "saturation", "subspace") * 2,
    *("vertices", "offset", "inhom_inequalities", "inhom_equations", "inhom_congruences", "inhom_excluded_faces"),
    *("vertices", "strict_inequalities", "strict_signs", "dehomogenization", "projection_coordinates"),
)
_WORDS = ("nonnegative", "convert_equations", "expansion_degree 3", "/* cone 1 */", "verbose")


def _rows(random, kind, dimension):
    width = dimension + _EXTRA.get(kind, kind.startswith("inhom_"))
    if kind == "projection_coordinates":
        return [[*random.sample((0, 1)[: width - 1], width - 1), 1]], width
    if kind in _VECTORS:
        return [[*random.choices((0, 1) if kind == "dehomogenization" else (-1, 0, 1, 1), k=width - 1), 1]], width
    count = random.choice((0, 1, 1, 1, 1) if "equations" in kind or kind == "subspace" else (0, 1, 2, 2, 2, 3, 3))
    least = 0 if kind == "rees_algebra" else -2
    rows = [[random.randint(least, 3) for _ in range(width)] for _ in range(count)]
    for row in rows:
        if kind in _RATIONAL and random.random() < 0.2:
            row[0] = random.choice((Fraction(row[0], 3), row[0] / 2, f"{row[0]}e0", f"+{abs(row[0])}", "010", "02"))
        if kind.endswith("congruences") or kind in ("vertices", "polyhedron"):
            row[-1] = random.choice((2, 3, -2) if "congruences" in kind else (1, 1, 2, 0)[: 3 + (kind != "vertices")])
    return rows, width


def _item(random, kind, rows):
    def bracketed(row):
        return f"[{random.choice((' ', ', ', ';')).join(map(str, row))}]"

    def sparse(rows):
        return "sparse\n" + "".join(" ".join(f"{i + 1}:{x}" for i, x in enumerate(row) if x) + ";\n" for row in rows)

    if kind in _VECTORS:
        return f"{kind}\n" + random.choice((rows_text(rows), bracketed(rows[0]), sparse(rows)))
    columns = list(zip(*rows, strict=True))
    spellings = [f"{len(rows)}\n{rows_text(rows)}"] * 3 + [f"[{' '.join(map(bracketed, rows))}]"]
    if rows:
        spellings += [f"{len(rows)} {sparse(rows)}", f"transpose {len(rows)}\n{rows_text(columns)}"]
        spellings.append(f"transpose [{' '.join(map(bracketed, columns))}]")
    return f"{kind} {random.choice(spellings)}"


def _constraints(random, dimension):
    keyword = random.choice(("constraints", "constraints", "hom_constraints"))
    is_symbolic, lines = random.random() < 0.5, []
    for _ in range(random.randint(1, 2)):
        relation = random.choice(("<=", ">=", ">=", "=", "~", "<", ">")[: 7 if keyword == "constraints" else 5])
        row = [random.randint(-3, 3) for _ in range(dimension - (keyword != "constraints"))]
        row[0] = Fraction(row[0], 2) if relation != "~" and random.random() < 0.2 else row[0]
        terms = [f"{'-' if x < 0 else '+'}{abs(x)}{random.choice(('', '*', ' '))}x[{i + 1}]" for i, x in enumerate(row)]
        right = f"{random.randint(-2, 3)}" + " (3)" * (relation == "~")
        lines.append(f"{' '.join(terms if is_symbolic else map(str, row))} {relation} {right}{';' * is_symbolic}\n")
    return f"{keyword} {len(lines)}{' symbolic' * is_symbolic}\n{''.join(lines)}"


def written(random):
    dimension = random.randint(2, 3)
    kinds = [random.choice(_CONES)] * (random.random() < 0.5)
    if kinds and kinds[0] in ("polytope", "rees_algebra"):
        kinds += random.sample(_OTHERS[:7], random.randrange(2))
    else:
        kinds += random.sample(_OTHERS, random.randint(1 - len(kinds), 2))
    matrices = [(kind, *_rows(random, kind, dimension)) for kind in kinds]
    if not any(rows for _, rows, _ in matrices):  # Normaliz wants one row at least
        matrices.append(("equations", [[0] * dimension], dimension))
    if random.random() < 0.15:
        blocks = [f"{len(rows)} {width}\n{rows_text(rows)}{kind}\n" for kind, rows, width in matrices]
        blocks.insert(random.randint(1, len(blocks)), random.choice(("", "", "Notes: 2 rays.\n", "/* a note */\n")))
        return Sample({"file.in": "".join(blocks)}, "normaliz", "normaliz")
    items = [_item(random, kind, rows) for kind, rows, _ in matrices] + random.sample(_WORDS, random.randrange(2))
    items += [_constraints(random, dimension)] if random.random() < 0.25 else []
    random.shuffle(items)
    return Sample({"file.in": "\n".join([f"amb_space {dimension}", *items, ""])}, "normaliz", "normaliz")


def blocks_of(text):
    """The matrices of the old format by their types, and the number of columns."""
    blocks, words = {}, iter(text.split())
    for count in words:
        width = int(next(words))
        rows = [[int(next(words)) for _ in range(width)] for _ in range(int(count))]
        blocks[next(words)] = rows
    return blocks, int(text.split()[1])


def reading(sample, run):
    text = sample.files["file.in"]
    goals = ["--SupportHyperplanes", "--Sublattice"]
    found = run("normaliz", "-x=1", "--cst", *goals, "file", output="file.cst")
    if found and _has_block(text, "projection_coordinates"):
        blocks, width = blocks_of(*found.values())
        if len(blocks["equations"]) == width:
            raise NoReadingError("Normaliz takes the projection of a cone without rays for the default orthant")
        found = run("normaliz", "-x=1", "--cst", "--ProjectCone", "file", output="file.Proj*.cst")
    if not found:
        raise NoReadingError
    blocks, width = blocks_of(*found.values())
    if "inhom_excluded_faces" in text and any(len(row) < width for row in blocks.get("excluded_faces", ())):
        raise NoReadingError("beside homogeneous excluded faces, Normaliz prints the others without their constants")
    is_polytope = "polytope" in text and _has_polytope(text)
    is_lifted = is_polytope or ("dehomogenization" in blocks and not _has_block(text, "dehomogenization"))

    return window(width - is_lifted, lambda point: holds(blocks, (*point, 1) if is_lifted else point))


def holds(blocks, point):
    """Whether a point satisfies the constraints that Normaliz wrote."""
    return (
        all(dot(row, point) >= 0 for row in blocks["inequalities"])
        and all(dot(row, point) > 0 for row in blocks.get("excluded_faces", ()))
        and not any(dot(row, point) for row in blocks["equations"])
        and not any(dot(row, point) % row[-1] for row in blocks["congruences"])
        and all(dot(row, point) == 1 for row in blocks.get("dehomogenization", ()))
    )


def _has_block(text, kind):
    """Whether Normaliz meets a type: in the old format it stops at a note."""
    return kind in text.partition("Notes")[0].partition("/* a note")[0]


def _has_polytope(text):
    return not any(empty in text for empty in ("polytope 0", "polytope []")) and not text.startswith("0 ")
