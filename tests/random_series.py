"""Seeded small series, each with its coefficients by brute force."""

from collections import Counter
from fractions import Fraction
from itertools import product
from random import Random

from random_polytopes import brute_points, random_polytope

from lps.cells.cell import Cell
from lps.linear import dot, identity_map, plus, scaled
from lps.series.arithmetic import total
from lps.series.from_cells import series_of_cells
from lps.series.series import from_factors

REACH = 14
"""The coefficients of a random series are known wherever form·m is at most this."""


def polytope_series(dimension, rows):
    return series_of_cells(dimension, [(1, Cell(dimension, tuple(rows), identity_map(dimension)))])


def fraction_series(chance: Random, form, most_power=3):
    """c·x^p / Π(1 - x^b)^r with form·b > 0, and its coefficients within reach."""
    dimension = len(form)
    steps = [step for step in product(range(-2, 4), repeat=dimension) if 0 < dot(form, step) <= 7]
    powers = {chance.choice(steps): chance.choice((1, 1, 1, 2, most_power)) for _ in range(chance.randint(0, 3))}
    exponent = tuple(chance.randint(-2, 2) for _ in form)
    weight = chance.choice((1, 1, -1, 2, Fraction(-1, 2)))
    values = Counter({exponent: weight})
    for step, power in powers.items():
        for _ in range(power):
            previous, values = values, Counter()
            for point, value in previous.items():
                for k in range((REACH - dot(form, point)) // dot(form, step) + 1):
                    values[plus(point, scaled(k, step))] += value
    return from_factors(weight, exponent, {step: -power for step, power in powers.items()}), values


def random_series(chance: Random, form):
    """A sum of fractions and polytopes that is expanded along a form, and its coefficients within reach."""
    parts, values = [], Counter()
    for _ in range(chance.randint(1, 2)):
        if chance.random() < 0.35:
            rows = random_polytope(chance, len(form))
            part, more = polytope_series(len(form), rows), Counter(brute_points(len(form), rows))
        else:
            part, more = fraction_series(chance, form)
        parts.append(part)
        values.update(more)
    return total(parts), values


def random_form(chance: Random, dimension):
    return tuple(chance.choice((1, 1, 2, -1)) for _ in range(dimension))


def probes(chance: Random, values, *forms, number=5):
    """Some exponents within reach along all forms: of those with a coefficient, and near them."""
    dimension = len(forms[0])
    known = sorted(point for point, value in values.items() if value) or [(0,) * dimension]
    points = [chance.choice(known) for _ in range(number)]
    points += [plus(point, [chance.randint(-1, 1) for _ in point]) for point in points[:2]]
    return [point for point in points if all(dot(form, point) <= REACH for form in forms)]
