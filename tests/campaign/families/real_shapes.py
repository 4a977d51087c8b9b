"""Programs in which the real shape of a set matters, though whole numbers would allow short cuts."""

from fractions import Fraction
from itertools import pairwise, product

from ..program import written


def _kink(program):
    """A function of x that is linear between some rational places: its text, those places, and its values."""
    place, width = Fraction(program.randint(1, 29), 10), Fraction(program.randint(1, 12), 10)
    return program.choice(
        (
            (f"abs(x - {place})", [place], lambda x: abs(x - place)),
            (f"(if x < {place} then 1 else 0)", [place], lambda x: int(x < place)),
            (
                f"(if {place} < x < {place + width} then x else 0)",
                [place, place + width],
                lambda x: x * (0 < x - place < width),
            ),
            (
                f"max(0, {width} - abs(x - {place}))",
                [place - width, place, place + width],
                lambda x: max(0, width - abs(x - place)),
            ),
        )
    )


def integrals_of_many_cases(program):
    """Up to 4^7 cases, most of which hold no lattice point, on short and on long ranges. The midpoint rule is exact."""
    kinks, end = [_kink(program) for _ in range(program.randint(2, 7))], program.choice((3, 5, 40, 10**7))
    places = sorted({0, end, *(place for _, own, _ in kinks for place in own if 0 < place < end)})
    value = sum((b - a) * at(Fraction(a + b, 2)) for a, b in pairwise(places) for _, _, at in kinks)
    body = " + ".join(text for text, _, _ in kinks)
    program.ask(f"integral({body} for x in 0..{end})", Fraction(value))
    program.ask(f"integral(y * ({body}) for (x, y) in (0..{end}) * (0..1))", Fraction(value) / 2)


def thin_polytopes(program):
    """A bound on a sum of many `abs` leaves an interval, which may hold no lattice point."""
    centres = sorted(Fraction(program.randint(1, 19), 20) for _ in range(program.choice((1, 3, 7, 9))))
    slack = Fraction(program.randint(1, 8), 8)
    bound = slack + sum(abs(centre - centres[len(centres) // 2]) for centre in centres)

    def end(sign):
        """Each choice of signs for the `abs` gives one inequality, and the sorted ones are enough."""
        rows = [(2 * k - len(centres), sum(centres[:k]) - sum(centres[k:])) for k in range(len(centres) + 1)]
        return sign * min(sign * (bound + shift) / slope for slope, shift in rows if sign * slope > 0)

    low, high = end(-1), end(1)
    name = program.define(f"{{ (x, y) : {' + '.join(f'abs(x - {c})' for c in centres)} <= {bound}, 0 < 3y <= 1 }}", "P")
    program.ask(f"vertices({name})", list(product((low, high), (0, Fraction(1, 3)))))
    program.ask(f"[volume({name}), integral(x for (x, y) in {name})]", [(high - low) / 3, (high**2 - low**2) / 6])
    inside = 4 * (12 * high // 1 + -12 * low // 1 + 1)
    program.ask(
        f"[count(dilate({name}, 12)), ehrhart({name})(12), formula(count(dilate({name}, t)) for t in N)(12)]",
        [inside] * 3,
    )


def moving_polyhedra(program):
    """`volume`, `interior` and `boundary` in a formula, against the same functions at given parameters."""
    size, outer = program.randint(1, 3), ["a", "b"][: program.randint(1, 2)]
    names = "xyz"[:size]

    def side():
        scaled = [f"({program.randint(-1, 2)}) * {name}" for name in outer]
        return " + ".join(
            [
                *scaled,
                program.choice(
                    ("0", "0", "1", "1/2", f"floor({outer[0]} / 2)", f"min({outer[-1]}, 2)", f"max({outer[0]}, 1)")
                ),
            ]
        )

    rows = [f"{name} >= 0" for name in names] + [f"{' + '.join(names)} <= {side()}"] * program.chance(0.9)
    is_bounded = len(rows) > size
    for _ in range(program.randint(0, 2)):
        left = " + ".join(f"({program.randint(-1, 2)}) * {name}" for name in names)
        rows.append(f"{left} {program.choice(('<=', '<=', '<=', '<'))} {side()}")
    if program.chance(0.15):
        rows.append(f"{names[0]} == {outer[0]}")
    head = written(tuple(outer))
    shape, window = f"{{ {written(tuple(names))} : {', '.join(rows)} }}", f"for {head} in (-2..3)^{len(outer)}"
    matrix = [list(program.point(size, 1)) for _ in range(program.randint(1, size))]
    others = (
        f"relative_volume({shape})",
        f"volume(transform({shape}, {matrix}))",
        f"volume(minkowski_sum({shape}, dilate(simplex({size}), {outer[-1]})))",
    )
    for text in [
        f"volume({shape})",
        program.choice(others),
        *[f"count({part}({shape}))" for part in ("interior", "boundary")] * is_bounded,
    ]:
        name = program.define(f"formula({text} for {head} in Z^{len(outer)})", "F")
        program.ask(f"[{name}({head}) {window}] == [{text} {window}]", True)


def several_arrays(program):
    """One name for each factor, and three indices, against the listed points."""
    length, sides = program.randint(1, 3), [program.randint(1, 2) for _ in range(3)]
    i, j, k = (program.randint(1, side) for side in sides)
    place, size = ((i - 1) * sides[1] + j - 1) * sides[2] + k - 1, sides[0] * sides[1] * sides[2]
    space = f"(0..2)^{length} * (0..1)^{written(tuple(sides))} * (1..2)"
    name = program.define(f"{{ (u, X, s) in {space} : sum(u) + X[{i}, {j}, {k}] == s * sum(X) }}")
    listed = product(product(range(3), repeat=length), product((0, 1), repeat=size), (1, 2))
    found = [(u, x, s) for u, x, s in listed if sum(u) + x[place] == s * sum(x)]
    program.ask(f"count({name})", len(found))
    program.ask(
        f"sum(u[{length}] * s + X[{i}, {j}, {k}] for (u, X, s) in {name})",
        sum(u[-1] * s + x[place] for u, x, s in found),
    )
    program.ask(f"max({name})", max((*u, *x, s) for u, x, s in found))


def small_hulls(program):
    """The points of a hull from its shadows, against a test of each point of the box."""
    size, program.method, program.edge = program.randint(2, 4), "generators", 0
    below = program.choice((1, 1, 2))
    corners = [tuple(Fraction(entry, below) for entry in program.point(size, 2)) for _ in range(size + 3)]
    name = program.define(f"hull({written(corners)})", "P")
    listed = program.define(f"[p for p in {written(list(product(range(-2, 3), repeat=size)))} if p in {name}]", "L")
    program.ask(f"[count({name}) == len({listed}), points({name}) == {listed}]", [True, True])


SHARES = {
    integrals_of_many_cases: 0.5,
    thin_polytopes: 0.3,
    moving_polyhedra: 0.5,
    several_arrays: 0.3,
    small_hulls: 0.3,
}
