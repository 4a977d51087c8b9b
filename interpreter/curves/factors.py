"""Prime factors, within the stated limit, and what follows from them: divisors and roots modulo a number."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from functools import lru_cache
from math import prod

from flint import fmpz, fmpz_mod_poly_ctx, fmpz_poly

from ..control import MICROSECOND, charge, checkpoint
from ..errors import LimitError
from ..limits import MAX_FACTORED_DIGITS, MAX_LIST_LENGTH, MAX_PRIME_DIGITS

Factors = Mapping[int, int]
"""The exponent of each prime."""

Class = tuple[int, int]
"""A residue and its modulus."""

_SMALL_PRIME_BITS, _TINY_PRIME_BITS = 40, 16  # that are sought in a number past the limit, and in a very long one


class TooHardError(LimitError):
    """An equation needs a computation past a stated limit. Trying its points may still be quick."""


def factored(number: int) -> Factors:
    """The prime factors of a number that is not 0."""
    charge(MICROSECOND * 2 ** (min(abs(number).bit_length(), 3 * MAX_FACTORED_DIGITS) // 12))
    return _factored(abs(number))


@lru_cache(maxsize=64)
def _factored(number: int) -> Factors:
    found: Counter[int] = Counter()
    pending = [(fmpz(number), 1, _TINY_PRIME_BITS)]
    while pending:
        rest, times, bits = pending.pop()
        if rest < 10**MAX_FACTORED_DIGITS:
            found.update({int(prime): times * int(exponent) for prime, exponent in rest.factor()})
        elif rest < 10**MAX_PRIME_DIGITS and rest.is_probable_prime() and rest.is_prime():
            found[int(rest)] += times
        elif rest.is_perfect_power():
            order = next(k for k in range(2, rest.bit_length() + 1) if rest.root(k) ** k == rest)
            pending.append((rest.root(order), times * order, bits))
        elif bits == _TINY_PRIME_BITS or (bits and rest < 10**MAX_PRIME_DIGITS):
            further = _SMALL_PRIME_BITS if bits == _TINY_PRIME_BITS else 0
            pending += [(part, times * int(exponent), further) for part, exponent in rest.factor_smooth(bits, 0)]
        else:
            raise TooHardError(
                f"this needs the factors of a number that has {len(str(rest))} digits without its small primes,"
                f" and the limit is {MAX_FACTORED_DIGITS}"
            )
    return dict(sorted(found.items()))


def divisors(factors: Factors) -> list[int]:
    """The positive divisors."""
    check_solutions(prod(exponent + 1 for exponent in factors.values()))
    found = [1]
    for prime, exponent in factors.items():
        found = [divisor * prime**k for k in range(exponent + 1) for divisor in found]
    return found


def check_solutions(number: int) -> None:
    """Refuses to list more than a list may hold."""
    if number > MAX_LIST_LENGTH:
        raise TooHardError(f"this equation has more cases than the limit of {MAX_LIST_LENGTH}")


def root_classes(polynomial: fmpz_poly, modulus: Factors) -> list[Class]:
    """Disjoint residue classes that make up the roots of a polynomial modulo a number."""
    found = [(0, 1)]
    for prime, exponent in modulus.items():
        own = _lifted(polynomial, prime, exponent)
        check_solutions(len(found) * len(own))
        found = [(r + m * ((s - r) * pow(m, -1, n) % n), m * n) for r, m in found for s, n in own]
    return found


def _lifted(polynomial: fmpz_poly, prime: int, exponent: int) -> list[Class]:
    """The same modulo a prime power: each root modulo the prime is substituted, and the content is taken out."""
    found, pending = [], [(polynomial, exponent, 0, 1)]
    while pending:
        checkpoint()
        rest, needed, residue, step = pending.pop()
        while needed and rest.content() % prime == 0:
            rest, needed = rest // prime, needed - 1
        if not needed:
            found.append((residue, step))
            continue
        for root in sorted(int(root) for root, _ in fmpz_mod_poly_ctx(prime)(rest).roots()):
            pending.append((rest(fmpz_poly([root, prime])), needed, residue + step * root, step * prime))
    return found
