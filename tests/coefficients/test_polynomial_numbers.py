"""The engine on plain polynomials. Each result is compared with integers from the proved threshold on."""

import math
from itertools import product
from random import Random

import pytest
from flint import fmpq_poly

from lps.coefficients.numbers.arithmetic import at, floor, greatest_common_divisor
from lps.coefficients.numbers.classes import ONE, ZERO, Proof, ResidueClass, T
from lps.coefficients.numbers.lifting import lifted
from lps.coefficients.numbers.quasi import Quasi
from lps.coefficients.polytopes.optima import least
from lps.coefficients.polytopes.sums import total
from lps.coefficients.polytopes.systems import System
from lps.coefficients.semigroups.apery import Semigroup
from lps.linear import dot
from lps.sets.apery import apery


def polynomial(chance, degree, size=4):
    return fmpq_poly([*[chance.randint(-size, size) for _ in range(degree)], chance.randint(1, 3)])


def from_the_threshold(step, number=8):
    """Some pairs (t, the class's result), with the first t that the proof claims."""
    root = ResidueClass(Proof(1))
    cases = list(root.cases(step))
    for t in range(root.proof.threshold, root.proof.threshold + number):
        (result,) = [result for part, result in cases if part.holds(t)]
        yield t, result


def test_floors_and_gcds(trials):
    for seed in trials(40):
        chance = Random(seed)
        a, b = -polynomial(chance, chance.randint(0, 3)), polynomial(chance, chance.randint(0, 2))
        for t, (quotient, gcd) in from_the_threshold(
            lambda part, a=a, b=b: (floor(part, a, b), greatest_common_divisor(part, [a, b])), 40
        ):
            x, y = at([a, b], t)
            assert at([quotient, gcd], t) == (x // y, math.gcd(x, y)), (seed, t)


def test_a_gcd_splits_off_only_its_roots():
    root = ResidueClass(Proof())
    cases = root.cases(lambda part: greatest_common_divisor(part, [T**5 + 5, (T + 1) ** 5 + 5]))
    assert {(part.progression, int(value[0].p)) for part, value in cases} == {((1, 0), 1), ((1968751, 533360), 1968751)}


def test_the_normal_form_shows_the_least_period(trials):
    for seed in trials(60):
        chance = Random(seed)
        moduli = [chance.choice((1, 2, 3, 4, 6, 12, 18)) for _ in range(6)]
        given = Quasi(((m, chance.randrange(m)), ONE * chance.choice((1, -1))) for m in moduli)
        values = list(map(given.constituent, range(36)))
        assert list(map(given.normal().constituent, range(36))) == values
        assert given.normal().period == next(p for p in range(1, 37) if values == values[p:] + values[:p])


def test_lifting_finds_small_coefficients_or_nothing():
    t = ResidueClass(Proof(), 21, 2).sample(180)
    wanted = (T**3 - 8) / 21 - 5 * T
    assert lifted(at([wanted], t), t) == (wanted,)
    assert lifted([math.isqrt(t**3)], t) is None


def test_sums_and_optima_over_polytopes(trials):
    for seed in trials(12):
        chance = Random(seed)
        cut = (polynomial(chance, 2, 1), -polynomial(chance, 1, 1), polynomial(chance, chance.randint(0, 1), 1))
        rows = ((ZERO, ONE, ZERO), (ZERO, ZERO, ONE), (T, ZERO, -ONE), (2 * T, -ONE, ZERO), cut)
        form = (ZERO, -polynomial(chance, 1, 1), polynomial(chance, 1, 1))
        system = System(2, rows, (), (form,))
        for t, (squares, lowest) in from_the_threshold(
            lambda part, system=system: (total(part, system, {(0, 0): ONE}).finite, least(part, [system])), 3
        ):
            points = [(1, *p) for p in product(range(2 * t + 1), range(t + 1))]
            inside, objective = at(cut, t), at(form, t)
            values = [dot(objective, point) for point in points if dot(inside, point) >= 0]
            assert (squares.constituent(t)(t), lowest(t)) == (sum(v * v for v in values), min(values)), (seed, t)


@pytest.mark.parametrize(
    "generators",
    [
        (T**3, (T + 1) ** 3, (T + 2) ** 3),
        (2 * T + 1, 3 * T + 5, 5 * T + 2, 7 * T + 3),
        tuple((T + k) ** 2 for k in range(4)),
        tuple((T + k) * (T + k + 1) / 2 for k in range(4)),
        (T**2, T**2 + 1, T**2 + T, T**2 + 2 * T + 3),
    ],
)
def test_apery_sets(generators):
    semigroup = Semigroup(generators)

    def invariants(part):
        part.settle(generators)
        return semigroup.apery(part).frobenius(part), semigroup.apery(part).genus()

    for t, (frobenius, genus) in from_the_threshold(invariants, 12):
        numbers = sorted(at(generators, t))
        modulus, (whole, greatest) = numbers[0], apery(numbers[0], numbers).sum_and_greatest()
        assert frobenius(t) == greatest - modulus
        assert genus.constituent(t)(t) * modulus == whole - modulus * (modulus - 1) // 2
