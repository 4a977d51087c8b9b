"""Programs that compute with series, against expansions that are cut off at a degree."""

from collections import Counter
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from lps.linear import dot, plus, scaled

from ..program import written

_DEGREE = 7


class Expansion(NamedTuple):
    """A power series in monomials that stand for the variables, and its coefficients up to a total degree."""

    text: str
    values: Counter


def _times(left, right):
    total = Counter()
    for (p, a), (q, b) in product(left.items(), right.items()):
        if sum(p) + sum(q) <= _DEGREE:
            total[plus(p, q)] += a * b
    return total


def _geometric(step):
    return Counter(scaled(k, step) for k in range(_DEGREE // sum(step) + 1))


def _expansion(program, window, matrix, depth):
    """The exponent m is written as matrix·m, so that the series may face any side and have large exponents."""

    def monomial(exponent):
        return f"monomial({written(tuple(dot(row, exponent) for row in matrix))})"

    kind, step = program.randrange(10 if depth else 3), program.choice([m for m in window if 0 < sum(m) <= 3])
    if kind == 0:
        weight = program.choice((1, -2, Fraction(1, 2)))
        return Expansion(f"({weight} * {monomial(step)})", Counter({step: weight}))
    if kind < 3:
        row, bound, modulus = program.point(len(step), 2), program.randint(0, 5), program.choice((1, 1, 2, 3))
        inside = (m for m in window if dot(row, m) <= bound and m[0] % modulus == 0)
        test = f"dot({list(row)}, m) <= {bound}" + (f" and m[1] mod {modulus} == 0" if modulus > 1 else "")
        members = f"{{ m in N^{len(step)} : {test} }}"
        text = f"gf({matrix} * {members})" if kind == 1 else f"substitute(gf({members}), {matrix})"
        return Expansion(program.define(text, "f"), Counter(inside))
    left = _expansion(program, window, matrix, depth - 1)
    if kind < 5:
        power, values = program.randint(1, 2), left.values
        for _ in range(power):
            values = _times(values, _geometric(step))
        return Expansion(f"({left.text} / (1 - {monomial(step)})^{power})", values)
    if kind == 5:
        return left._replace(text=f"simplify({left.text})")
    right = _expansion(program, window, matrix, 0)
    if kind == 6:
        return Expansion(f"({left.text} * {right.text})", _times(left.values, right.values))
    if kind == 7:
        values = Counter({m: left.values[m] * right.values[m] for m in left.values})
        return Expansion(f"hadamard({left.text}, {right.text})", values)
    sign = program.choice((1, -1))
    values = Counter({m: left.values[m] + sign * right.values[m] for m in window})
    return Expansion(f"({left.text} {'+' if sign > 0 else '-'} {right.text})", values)


def series(program):
    """Arithmetic, Hadamard products, substitutions and equality."""
    dimension = program.randint(1, 2)
    window = [m for m in product(range(_DEGREE + 1), repeat=dimension) if sum(m) <= _DEGREE]
    scale, skew = program.number(-2, 2) or 1, program.number(-2, 2)
    matrix = [[scale]] if dimension == 1 else [[1, skew], [0, program.choice((1, -1))]]
    made = _expansion(program, window, matrix, program.randint(1, 3))
    name = program.define(made.text, "f")
    for exponent in program.sample(window, 2):
        place = written(tuple(dot(row, exponent) for row in matrix))
        program.ask(f"coefficient({name}, {place})", made.values[exponent])
    kind, degree = program.randrange(5), program.randint(0, _DEGREE)
    if kind == 0 and dimension == 2:
        grading = [1, (1 - skew) * matrix[1][1]]
        total = sum(value for m, value in made.values.items() if sum(m) == degree)
        program.ask(f"coefficient(substitute({name}, {grading}), {degree})", total)
    elif kind == 1:
        kept = f"hadamard({name}, gf({matrix} * dilate(simplex({dimension}), {degree})))"
        total = sum(value for m, value in made.values.items() if sum(m) <= degree)
        program.ask(f"evaluate({kept}, {written((1,) * dimension)})", total)
    elif kind == 2:
        x = program.define(f"monomial({written(tuple(row[0] for row in matrix))})", "x")
        program.ask(f"({name} - {x} * {name}) / (1 - {x}) == {name}", True)
        program.ask(f"{name} + {x}^{program.number(1, 50)} == {name}", False)
    elif kind == 3 and dimension == 1:
        program.ask(f"hadamard({name}, gf({scale} * N)) == {name}", True)


SHARES = {series: 2}
