"""The Apéry set of a generator: the least element of the semigroup in each class modulo that generator.

Each method guesses moves, which are relations between the generators that point down. The points to which no move
applies hold one way to write each element. So they are the Apéry set if there are no more of them than classes.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import lcm
from typing import NamedTuple

from ...control import record
from ..logic.regions import Region
from ..numbers.arithmetic import Row, greatest_common_divisor, key, least_of
from ..numbers.classes import ONE, ZERO, Memo, Number, ResidueClass, unproved
from ..numbers.lifting import PRECISIONS
from ..numbers.quasi import Quasi, constant
from ..polytopes.optima import least
from ..polytopes.systems import System, negated
from ..polytopes.weights import UNIT
from .blocks import Block
from .lines import Lines
from .slices import OpenError, trapezoids
from .staircases import boxes_under, groebner_basis, lifted_moves

_STEPS_PER_BIT = 100  # of the kernel, for four generators; each further one is given four times as many
_STEPS_FOR_A_STEADY_BASIS = 2 * 10**6  # three generators, and linear ones, have a basis that does not grow with t
_MODERATE = (8, 16, 32, 64, 128, 256)  # times the largest coefficient


class Apery(NamedTuple):
    """The Apéry set of `modulus`, as disjoint blocks, or else as the values of the forms of disjoint regions."""

    modulus: Number
    blocks: Sequence[Block]
    regions: Sequence[Region] = ()

    def systems(self) -> list[System]:
        """Systems whose one form takes each element once."""
        return [*[block.system for block in self.blocks], *[s for region in self.regions for s in region.disjoint]]

    def frobenius(self, where: ResidueClass) -> Number:
        """The greatest gap, for generators without a common factor."""
        if self.blocks:
            return -least_of(where.proof, [-top for block in self.blocks for top in block.tops]) - self.modulus
        systems = [system for region in self.regions for system in region.cover]
        lowest = least(where, [system._replace(forms=(negated(system.forms[0]),)) for system in systems])
        assert not isinstance(lowest, float)  # the set is finite, and holds 0
        return -lowest - self.modulus

    def genus(self) -> Quasi:
        """The number of gaps, for generators without a common factor, by Selmer's formula."""
        sums = constant(sum((block.total for block in self.blocks), ZERO))
        for region in self.regions:
            sums.extend(region.total({(0,): ONE}).finite)
        return Quasi([*[(part, total // self.modulus) for part, total in sums], ((1, 0), (1 - self.modulus) / 2)])


class Semigroup:
    """The semigroup of some positive generators, on any class."""

    def __init__(self, generators: Row) -> None:
        self._orders = list(_orders(generators))
        self._known: Memo[Apery] = Memo()
        self._lines: Lines | None = None  # once the basis has been seen to grow

    def divisor(self, where: ResidueClass) -> Number:
        """The gcd of the generators."""
        return greatest_common_divisor(where, self._orders[0])

    def apery(self, where: ResidueClass) -> Apery:
        """The Apéry set of one of the generators."""
        return self._known.get(None, where, lambda: self._found(where, self.divisor(where)))

    def _found(self, where: ResidueClass, divisor: Number) -> Apery:
        if self._lines is None:
            if (found := self._lifted(where, divisor)) is not None:
                record("lifted staircase: the Groebner basis keeps its size as t grows")
                return found
            self._lines = Lines(self._orders[0])
        for moderate in _MODERATE if self._lines.constant else ():
            if (found := _under_lines(where, self._lines, divisor)) is not None:
                record("lines of moves: the Groebner basis grows with t")
                return found
            start = moderate * self._lines.size
            if not self._lines.look_at(where, next(filter(where.holds, range(start, start + 10**6)), where.sample(1))):
                break
        raise unproved("this semigroup")

    def _lifted(self, where: ResidueClass, divisor: Number) -> Apery | None:
        size = len(self._orders[0])
        is_steady = size <= 3 or all(generator.degree() <= 1 for generator in self._orders[0])
        for bits in PRECISIONS:
            t, is_growing, steps = where.sample(bits), True, _STEPS_FOR_A_STEADY_BASIS
            if not is_steady:
                steps = min(steps // 10, _STEPS_PER_BIT * bits * 4 ** (size - 4))
            for order in self._orders:
                if (vectors := groebner_basis(order, t, steps)) is not None:
                    is_growing, moves = False, lifted_moves(where, order, vectors, t)
                    boxes = None if moves is None else boxes_under(where.proof, order, moves)
                    if boxes is not None and _size(boxes) * divisor == order[0]:
                        return Apery(order[0], boxes)
            if is_growing:
                break
        return None


def _size(blocks: Sequence[Block]) -> Number:
    return sum((block.size for block in blocks), ZERO)


def _under_lines(where: ResidueClass, lines: Lines, divisor: Number) -> Apery | None:
    modulus, starts = lines.generators[0], lines.starts(where)
    if not starts:
        return None
    if len(lines.generators) == 4 and len(lines.constant) == 1:
        where.settle_at_once(entry / lcm(*filter(None, lines.constant[0])) for start in starts for entry in start)
        try:
            blocks = list(trapezoids(where, lines.generators, lines.constant[0], starts))
        except OpenError:
            return None
        return Apery(modulus, blocks) if _size(blocks) * divisor == modulus else None
    regions, size = list(lines.regions(where)), ZERO
    for region in regions:
        finite, endless = region.total(UNIT)
        if endless.mean(where.progression):
            return None
        size += finite.mean(where.progression)  # no class has too few points, so the mean tells if any has too many
    return Apery(modulus, (), regions) if size * divisor == modulus else None


def _orders(generators: Row) -> Iterator[Row]:
    """Orders to try. For generators w·t + c, the basis keeps its size if the first has an extreme c / w."""

    def place(generator: Number) -> tuple[object, ...]:
        monic = generator / generator.leading_coefficient()
        return generator.degree(), monic.coeffs()[::-1], generator.leading_coefficient()

    rising = sorted({key([generator]): generator for generator in generators}.values(), key=place)
    yield tuple(rising)
    if len(rising) > 3:
        yield tuple(rising[::-1])
