"""A formula as a function `f` in C99 and C++. Every operation is checked: a value is exact, or `errno` is set."""

from __future__ import annotations

import re
from collections.abc import Sequence
from math import lcm

from flint import fmpq, fmpq_mpoly

from ..formula import Formula
from ..steps.forms import Form
from ..steps.terms import Term
from .expressions import Added, Branch, Expression, Polynomial, Product, Summand
from .programs import Program, denominator, free_names
from .spelling import Monomial

_WORD = 10**18  # a power of 10 that is a long long

_UNIT = 2**24
"""A whole sum of fractions with a longer common denominator is taken in fixed point. Each term is then off by less
than 1 / _UNIT, and there are far fewer terms than _UNIT / 2."""

_FIXED_POINT = f"""\
static f_int f_fixed(f_int a, f_int m) {{
    return f_add(f_mul(f_div(a, m), {_UNIT}), f_div(f_mul(f_mod(a, m), {_UNIT}), m));
}}
static f_int f_round(f_int a) {{ return f_div(f_add(a, {_UNIT // 2}), {_UNIT}); }}
"""

ARITHMETIC = """\
#include <errno.h>
#include <limits.h>

#ifdef __SIZEOF_INT128__
__extension__ typedef __int128 f_int;
#else
typedef long long f_int;
#endif

static const f_int f_most = ((f_int)1 << (sizeof(f_int) * CHAR_BIT - 2)) - 1;

static inline f_int f_fail(int code) {
    if (!errno) errno = code;
    return 0;
}
static inline f_int f_abs(f_int a) { return a < 0 ? -a : a; }
static inline f_int f_in(f_int a) { return a > f_most || a < -f_most ? f_fail(ERANGE) : a; }
static inline f_int f_add(f_int a, f_int b) { return f_in(a + b); }
static inline f_int f_mul(f_int a, f_int b) { return a && f_abs(b) > f_most / f_abs(a) ? f_fail(ERANGE) : a * b; }
static inline f_int f_pow(f_int a, int n) { return n > 1 ? f_mul(a, f_pow(a, n - 1)) : a; }
static inline f_int f_div(f_int a, f_int m) { return m ? a / m - (a % m < 0) : 0; }
static inline f_int f_mod(f_int a, f_int m) { return m ? a % m + (a % m < 0) * m : 0; }
"""

MAIN = """\
/* The value is *above / *below, in lowest terms. An infinity has *below == 0.
   Returns errno: 0, or ERANGE if a number overflowed, or EDOM outside the domain. */
int f_fraction({parameters}, long long *f_above, long long *f_below) {{
    errno = 0;
    {widened}
    f_int f_a = 0, f_b = 1;
    if (!({domain})) f_fail(EDOM);{infinities}
    else if (!(f_b = {denominator})) f_fail(EDOM);
    else f_a = {value};
    if (f_b < 0) f_a = -f_a, f_b = -f_b;
    if (errno) return errno;
    f_int f_x = f_abs(f_a), f_y = f_b;
    while (f_y) {{
        const f_int f_r = f_x % f_y;
        f_x = f_y;
        f_y = f_r;
    }}
    if (f_abs(f_a / f_x) > LLONG_MAX || f_b / f_x > LLONG_MAX) return errno = ERANGE;
    *f_above = (long long)(f_a / f_x);
    *f_below = (long long)(f_b / f_x);
    return 0;
}}

/* The value, and errno is 0. Or else LLONG_MIN, and errno is ERANGE if a number overflowed or the value is infinite,
   and EDOM outside the domain or if the value is not whole. */
long long f({parameters}) {{
    long long f_above, f_below;
    if (f_fraction({arguments}, &f_above, &f_below)) return LLONG_MIN;
    if (f_below == 1) return f_above;
    errno = f_below ? EDOM : ERANGE;
    return LLONG_MIN;
}}
"""


class C(Program):
    """A file that needs only the standard headers. A value is a numerator and a denominator, or in fixed point."""

    AND, OR, TRUE, FALSE = " && ", " || ", "1", "0"
    has_chains = False
    has_remainders = False  # they would need another denominator

    def __init__(self, names: Sequence[str]) -> None:
        names = free_names(names, ("f",))
        # A word may be a keyword or a macro of some dialect, but none of those ends in one underscore.
        self._parameters = [name if re.fullmatch("[a-zA-Z][0-9]*", name) else f"{name}_" for name in names]
        super().__init__([f"f_{name}_" for name in names])
        self._scale: int | None = 1  # None within a sum in fixed point
        self._is_whole = True  # of what is being written, as of a condition's sum

    def whole(self, formula: Formula, cases: list[Branch]) -> str:
        domain = self.membership(formula.domain.points)
        infinities = "".join(
            f"\n    else if ({self.membership(points, formula.domain.context)}) f_a = {sign}, f_b = 0;"
            for sign, points in sorted(formula.infinite.items())
        )
        self._is_whole = formula.is_whole
        conditions = [self.union(regions) for regions, _ in cases[:-1]]
        above, below = zip(*[self._fraction(value) for _, value in cases], strict=True)
        pairs = zip(self.names, self._parameters, strict=True)
        main = MAIN.format(
            parameters=", ".join(f"long long {name}" for name in self._parameters),
            arguments=", ".join(self._parameters),
            widened=" ".join(f"const f_int {wide} = f_in({name}); (void){wide};" for wide, name in pairs),
            denominator=below[0]
            if len(set(below)) == 1
            else self.choice(list(zip(conditions, below, strict=False)), below[-1]),
            domain=domain,
            infinities=infinities,
            value=self.choice(list(zip(conditions, above, strict=False)), above[-1]),
        )
        helpers = [
            f"static f_int {name}({', '.join(f'f_int {each}' for each in given)}) {{ return {text}; }}\n"
            for name, given, text in self.helpers()
        ]
        return "\n".join([ARITHMETIC + _FIXED_POINT * ("f_round(" in main), *helpers, main])

    def _fraction(self, value: Expression) -> tuple[str, str]:
        """A numerator and a denominator."""
        if isinstance(value, Product):
            pairs = [(self._fraction(base)[:: 1 if n > 0 else -1], abs(n)) for base, n in value.powers]
            above, below = (
                self.monomials([(fmpq(number), [(pair[side], n) for pair, n in pairs if pair[side] != "1"])])
                for side, number in enumerate((value.number.p, value.number.q))
            )
            return above, below
        assert isinstance(value, Term | Polynomial | Added), "C has no short forms"
        self._scale = 1 if isinstance(value, Added) else denominator(value.polynomial)
        return self.value(value), literal(self._scale or 1)

    def added(self, summands: Sequence[Summand]) -> str:
        self._scale = lcm(*[denominator(part.polynomial) for _, parts in summands for part in parts])
        if self._scale < _UNIT or not self._is_whole:
            return super().added(summands)
        self._scale = None
        return f"f_round({super().added(summands)})"

    def value_of_one(self) -> str:
        return literal(self._scale or 1)

    def polynomial(self, polynomial: fmpq_mpoly, factors: Sequence[str], growing: Sequence[bool] = ()) -> str:
        below = self._scale or denominator(polynomial)
        above = super().polynomial(polynomial * below, factors)
        return above if self._scale else f"f_fixed({above}, {literal(below)})"

    def monomials(self, monomials: Sequence[Monomial]) -> str:
        def product(size: fmpq, factors: list[tuple[str, int]]) -> str:
            powers = [base if n == 1 else f"f_pow({base}, {n})" for base, n in factors]
            text, *rest = [literal(int(size.p))] * (size != 1 or not factors) + powers
            for factor in rest:
                text = f"f_mul({text}, {factor})"
            return text

        return self.total([product(*monomial) for monomial in monomials])

    def factor(self, form: Form) -> str:
        return self.form(form)

    def floor(self, numerator: Form, divisor: int) -> str:
        return f"f_div({self.form(numerator)}, {literal(divisor)})"

    def remainder(self, dividend: str, divisor: int) -> str:
        return f"f_mod({dividend}, {literal(divisor)})"

    def total(self, summands: Sequence[str]) -> str:
        if len(summands) <= 1:
            return "".join(summands) or "0"
        half, separator = len(summands) // 2, ", " if sum(map(len, summands)) < 100 else ",\n        "
        return f"f_add({self.total(summands[:half])}{separator}{self.total(summands[half:])})"

    def choice(self, branches: Sequence[tuple[str, str]], otherwise: str) -> str:
        return "".join(f"{condition} ? {value}\n        : " for condition, value in branches) + otherwise


def literal(number: int) -> str:
    if abs(number) <= _WORD:
        return str(number)
    if number.bit_length() > 128:
        return "f_fail(ERANGE)"
    return f"f_add(f_mul({literal(number // _WORD)}, {_WORD}), {number % _WORD})"
