"""Curved regions, beside a loop over the columns in C and beside PARI's enumeration of short vectors."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from random import Random

from lps.linear import Matrix, matrix_product, transposed

from ..model import Instance, Result
from ..rivals import c_program, pari

_COLUMNS = """
#include <math.h>
#include <stdio.h>
int main(void) {
    const long long radius = %d;
    long long total = 0;
    for (long long x = -radius; x <= radius; ++x) {
        const long long square = radius * radius - x * x;
        long long y = sqrt(square);
        while (y * y > square) --y;
        while ((y + 1) * (y + 1) <= square) ++y;
        total += 2 * y + 1;
    }
    printf("%%lld\\n", total);
}
"""

_DISCS = {9: "3141592653589764829", 10: "314159265358978759661", 11: "31415926535897931085161"}
_E8_EDGES = ((0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (5, 6), (4, 7))


def _random_form() -> Matrix:
    chance = Random(8)
    basis = [[chance.randint(-4, 4) for _ in range(8)] for _ in range(8)]
    return matrix_product(basis, transposed(basis, 8))


def _vectors(name: str, form: Matrix, norm: int) -> Instance:
    """`qfminim` counts the vectors up to a norm, but for 0. It is timed on that alone, without storing any.

    So the answers are compared for the ball, and the sphere is timed beside the same call.
    """
    matrix = ";".join(",".join(map(str, row)) for row in form)
    rival = pari(f"print(qfminim([{matrix}], {norm}, 0)[1] + 1)")
    is_ball = "at most" in name
    script = (
        f"G = {[list(row) for row in form]}\ncount({{ x in Z^8 : dot(x, G * x) {'<=' if is_ball else '=='} {norm} }})"
    )
    return Instance(f"{name} {norm}", script, [rival if is_ball else replace(rival, answer=None)])


def instances() -> Iterator[Instance]:
    for digits, expected in _DISCS.items():
        script = f"count({{ (x, y) : x^2 + y^2 <= 10^{2 * digits} }})"
        rivals = [c_program(_COLUMNS % 10**digits)] * (digits == 9)
        yield Instance(f"disc of radius 10^{digits}", script, rivals, expected, timeout=30)
    e8 = tuple(tuple(2 if i == j else -int((min(i, j), max(i, j)) in _E8_EDGES) for j in range(8)) for i in range(8))
    for name, form, norms in (("E8", e8, (20, 50)), ("random form", _random_form(), (400, 1000))):
        for norm in norms:
            yield _vectors(f"{name}, norm", form, norm)
        yield _vectors(f"{name}, norm at most", form, norms[-1])
    yield Instance(
        "products up to 10^18", "count({ (a, b) in (N + 1)^2 : a * b <= 10^18 })", (), "41600963003695964400"
    )
    yield Instance("ball of radius 10^4", "count({ x in Z^3 : dot(x, x) <= 10^8 })", (), "4188790061109")
    yield Instance(
        "coprime pairs up to 10^9", "count({ (a, b) in (1..10^9)^2 : gcd(a, b) == 1 })", (), "607927102346016827"
    )


def summary(results: list[Result]) -> Iterator[str]:
    discs = [result.ours for result in results if result.instance.name.startswith("disc")]
    for small, large in pairwise(discs):
        yield (
            f"Ten times the radius takes {large.seconds / small.seconds:.1f} times the time,"
            f" and {large.megabytes / small.megabytes:.2f} times the memory."
        )
