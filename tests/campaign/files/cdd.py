"""Both representations of cdd, with names, comments and options that may hold keywords, against cddlib."""

import re
from fractions import Fraction

from lps.linear import dot

from .trial import NoReadingError, Sample, rows_text, window

_PROSE = ("cube", "* a comment", "* the inequality 1 2", "name.ine", "*", "* we are to end it", "* 2 3 integer")
_OPTIONS = ("incidence", "adjacency", "* a comment", "* hull", "* equality 1 1", "input_incidence debug")


def written(random):
    dimension, count = random.randint(1, 3), random.randint(1, 4)
    by_generators = random.random() < 0.4

    def entry():
        return Fraction(random.randint(-4, 4), random.choice((1, 1, 1, 2, 3)))

    first = (1, 1, 1, 0, 0, 2, Fraction(1, 2)) if by_generators else (0, 1, 2, 3, 5, -1, Fraction(7, 2))
    rows = [(random.choice(first), *(entry() for _ in range(dimension))) for _ in range(count)]

    def equations():
        allowed = [index + 1 for index, row in enumerate(rows) if not (by_generators and row[0])]
        chosen = random.sample(allowed, min(len(allowed), random.choice((1, 1, 1, 2))))
        keyword = random.choice(("linearity",) * 5 + ("equality", "equality", "partial_enum"))
        return " ".join(map(str, [keyword, len(chosen), *chosen]))

    named = "V-representation" if by_generators else "H-representation"
    before = [named] * (random.random() < 0.8) + [equations()] * (random.random() < 0.4)
    before += random.sample(_PROSE, random.randrange(3))
    after = random.sample(_OPTIONS, random.randrange(3)) + ["hull"] * (by_generators and random.random() < 0.4)
    after += [equations()] * (random.random() < 0.15)
    if random.random() < 0.3:
        stray = random.choice((equations(), named, "H-representation", "equality holds", "linearity: 1 1", "hull"))
        stray = random.choice(("* ", "a name ", "", "* (")) + random.choice(
            (stray, stray, stray.lower(), stray.title())
        )
        random.choice((before, before, after)).append(stray + random.choice(("", " of it")))
    random.shuffle(before)
    body = rows_text(rows, random.choice((" ", "  ", "\t", "\n")))
    text = "\n".join([*before, "begin", f"{count} {dimension + 1} rational", f"{body}end", *after, ""])
    return Sample({"file.ine": text}, "cdd", "cdd")


def _last_matrix(output):
    found = re.findall(r"([HV])-representation\n(?:linearity +\d+(.*)\n)?begin\n *\d+ (\d+) \w+\n((?s:.*?))end", output)
    if not found or "Warning" in output or "Error" in output:
        raise NoReadingError(output)
    kind, linear, columns, body = found[-1]
    rows = [tuple(map(Fraction, line.split())) for line in body.splitlines()]
    return kind, {int(word) - 1 for word in linear.split()}, int(columns) - 1, rows


def reading(sample, run):
    """cddlib converts what it has read. Generators are converted once more."""
    output = run("cddexec_gmp", "--rep", given=sample.files["file.ine"])
    kind, linear, dimension, rows = _last_matrix(output)
    if kind == "V" and not rows:
        return "is_empty(S) or S == {0 * min(S)}", "true"  # cddlib leaves out the apex of a cone
    if kind == "V":
        kind, linear, dimension, rows = _last_matrix(run("cddexec_gmp", "--rep", given=output[output.index("V-") :]))

    def has(point):
        values = [dot(row, (1, *point)) for row in rows]
        return all(value == 0 if index in linear else value >= 0 for index, value in enumerate(values))

    return window(dimension, has)
