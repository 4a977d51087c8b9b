"""Bounded systems and lists of vertices, against the number that LattE counts."""

from itertools import product

from lps.linear import unit

from .trial import NoReadingError, Sample, rows_text

MAY_FAIL = True  # LattE stops at many flat or empty polytopes


def _spelled(random, rows):
    def entry(number):
        return random.choice((f"+{number}", f"0{number}")) if number > 0 and random.random() < 0.05 else number

    text = rows_text([map(entry, row) for row in rows], random.choice((" ", " ", "  ", "\t", "\n")))
    return f"{len(rows)} {len(rows[0])}\n{text}"


def written(random):
    dimension = random.randint(1, 3)
    if dimension > 1 and random.random() < 0.3:
        scale = [random.randint(1, 5) for _ in range(dimension)]
        rows = []
        for corner in product((0, 1), repeat=dimension):  # a sheared box: LattE takes no redundant points
            below = random.randint(1, 3)
            point = [2 * side * length - 1 + corner[0] for side, length in zip(corner, scale, strict=True)]
            rows.append((2 * below, *(below * entry for entry in point)))
        return Sample({"polytope.vrep": _spelled(random, rows)}, "latte-vrep")
    signed = [index for index in range(dimension) if random.random() < 0.5]
    rows = [(random.randint(4, 12), *(-random.randint(1, 3) for _ in range(dimension)))]
    rows += [(random.randint(0, 3), *unit(dimension, index)) for index in range(dimension) if index not in signed]
    for _ in range(random.randint(1, 2)):
        rows.append((random.randint(1, 6), *(random.randint(-3, 3) or 1 for _ in range(dimension))))
    random.shuffle(rows)
    lists = [("nonnegative", signed)] if random.random() < 0.8 else [("nonnegative", [index]) for index in signed]
    lists += [("linearity", [random.randrange(len(rows))]) for _ in range(random.choice((0, 0, 0, 1, dimension - 1)))]
    lists.sort()  # LattE fails where `linearity` follows `nonnegative`
    trailer = rows_text((word, len(indices), *(index + 1 for index in indices)) for word, indices in lists if indices)
    return Sample({"polytope.latte": (_spelled(random, rows) + trailer)[: random.choice((None, -1))]}, "latte", "latte")


def reading(sample, run):
    (name,) = sample.files
    found = run("count", *["--vrep"] * name.endswith("vrep"), name, output="numOfLatticePoints")
    if not found:
        raise NoReadingError
    return "count(S)", found["numOfLatticePoints"].strip()
