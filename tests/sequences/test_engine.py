"""The parts of the engine by themselves: the walk against its twin, proved recurrences, and optima."""

from itertools import islice
from random import Random

from flint import fmpq, fmpq_poly

from lps.sequences.series.fractions import from_polynomials
from lps.sequences.series.recurrences import fraction_of_terms
from lps.sequences.words.automaton import Matrices


def _matrices(random, most):
    sizes = [random.randint(1, 6) for _ in range(random.randint(1, 3))]

    def row(size):
        return [
            (random.randrange(size), random.choice((1, 1, random.randint(-most, most))))
            for _ in range(random.randint(0, 3))
        ]

    layers = [[row(later) for _ in range(size)] for size, later in zip(sizes, [*sizes[1:], sizes[0]], strict=True)]
    return Matrices(row(sizes[0]), layers, [random.randint(-most, most) for _ in range(sizes[0])])


def test_the_walk_agrees_with_its_twin(trials, on_both_kernels):
    for seed in trials(60):
        matrices = _matrices(Random(seed), (3, 10**4, 2**70)[seed % 3])
        on_both_kernels(lambda: list(islice(matrices.integers(), 80)))  # noqa: B023


def test_the_recurrence_gives_the_terms_far_past_those_that_proved_it(trials):
    for seed in trials(60):
        matrices = _matrices(Random(seed), 2)
        series = from_polynomials(*fraction_of_terms(matrices.integers(), matrices.order_bound(), is_whole=True))
        assert series.leading(60).left_shift(series.shift[0]).truncate(60) == fmpq_poly(
            list(islice(matrices.integers(), 60))
        )


def test_a_recurrence_that_breaks_late_is_not_taken_for_the_short_one():
    terms = (fmpq(2**n + (n == 99), 3**n) for n in range(1000))
    above, below = fraction_of_terms(terms, 101)
    assert below == fmpq_poly([1, fmpq(-2, 3)]) and above.degree() == 100
