"""Bounded families with a context or with existential variables, against barvinok's formula."""

import re

import islpy

from lps.linear import unit

from .trial import NoReadingError, Sample


def _matrix(random, rows, columns):
    lines = [random.choice(("# a comment", "", "some words")), f"{len(rows)} {columns}" + random.choice(("", " rows"))]
    for row in rows:
        lines += [random.choice(("", "  # note"))] * (random.random() < 0.2)
        lines.append(random.choice((" ", "\t")).join(map(str, row)) + random.choice(("", "", " ]", " 7", " # x")))
    return "\n".join(lines) + "\n"


def written(random):
    variables, parameters = random.randint(1, 3), random.randint(1, 2)

    def entries(count, size):
        return [random.randint(-size, size) for _ in range(count)]

    rows = [(1, *unit(variables, index), *(0,) * parameters, random.randint(0, 2)) for index in range(variables)]
    rows.append((random.choice((1, 1, 2)), *(-1,) * variables, *range(1, parameters + 1), random.randint(0, 3)))
    rows.append((random.choice((0, 1, 1)), *entries(variables, 2), *entries(parameters + 1, 1)))
    text = _matrix(random, random.sample(rows, len(rows)), variables + parameters + 2)
    if random.random() < 0.5:
        text += f"E{random.choice(('', ' '))}{random.randint(0, variables - 1)}\n\nP {parameters}\n"
    else:
        text += _matrix(random, [(1, *unit(parameters, 0), 0)] * random.randrange(2), parameters + 2)
    return Sample({"file.polylib": text + random.choice(("", "n m\n"))}, "polylib")


def reading(sample, run):
    text = sample.files["file.polylib"]
    output = run("barvinok_enumerate" + "_e" * ("\nE" in text), "--to-isl", given=text)
    if not (found := re.search(r"\[.*\] -> \{.*\}", output)):
        raise NoReadingError(output)
    function = islpy.PwQPolynomial(found[0])
    points = [(2, 1), (0, 3), (5, 2), (3, -1)]
    points = [point[: function.dim(islpy.dim_type.param)] for point in points]

    def value(point):
        at = islpy.Point.zero(function.get_domain_space())
        for index, entry in enumerate(point):
            at = at.set_coordinate_val(islpy.dim_type.param, index, entry)
        return function.eval(at).to_python()

    return f"[{', '.join(f'count(S({list(point)}))' for point in points)}]", str(list(map(value, points)))
