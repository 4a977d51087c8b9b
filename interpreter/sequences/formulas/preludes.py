"""The fixed text of exported programs."""

from keyword import kwlist

_OTHER_WORDS = """f value int coefficient far_coefficient errno free malloc auto case char const default do double enum
extern float goto inline long register restrict short signed sizeof static struct switch typedef union unsigned void
volatile ValueError Q"""

WORDS = {*kwlist, *_OTHER_WORDS.split()}
"""What a parameter cannot be called in one of them."""

PYTHON = "from fractions import Fraction as Q\n"

PYTHON_FAR = '''\
def far_coefficient(above, below, n):
    """The coefficient of x^n in a quotient of polynomials, by halving n."""
    while n > 0:
        sides = {}, {}
        for side, given, parity in (sides[0], above, n % 2), (sides[1], below, 0):
            for (i,), a in given.items():
                for (j,), b in below.items():
                    if (i + j) % 2 == parity and i + j <= n:
                        key = ((i + j) // 2,)
                        side[key] = side.get(key, 0) + (-a * b if j % 2 else a * b)
        (above, below), n = sides, n // 2
    return above.get((n,), 0)
'''

PYTHON_TABLE = '''\
def coefficient(above, below, *index):
    """A coefficient of a quotient of polynomials, from a table of all earlier ones."""
    from itertools import product

    table = {}
    for p in product(*[range(end + 1) for end in index]):
        earlier = (c * table.get(tuple(a - b for a, b in zip(p, q)), 0) for q, c in below.items())
        table[p] = above.get(p, 0) - sum(earlier)
    return table.get(index, 0)
'''

PYTHON_FUNCTION = """\
def f({names}):
    if not {inside}:
        raise ValueError("outside the domain")
    value = {value}
    return int(value) if value % 1 == 0 else value
"""

C = """\
#include <errno.h>
#include <limits.h>
#include <stdlib.h>

#ifdef __SIZEOF_INT128__
__extension__ typedef __int128 f_int;
#else
typedef long long f_int;
#endif
typedef struct { f_int above, below; } f_q;

static const f_int f_most = ((f_int)1 << (sizeof(f_int) * CHAR_BIT - 2)) - 1;

static inline f_int f_fail(int code) {
    if (!errno) errno = code;
    return 0;
}
static inline f_int f_abs(f_int a) { return a < 0 ? -a : a; }
static inline f_int f_times(f_int a, f_int b) { return a && f_abs(b) > f_most / f_abs(a) ? f_fail(ERANGE) : a * b; }
static inline f_q f_of(f_int above, f_int below) {
    if (above > f_most || above < -f_most || !below) return (f_q){f_fail(ERANGE), 1};
    f_int a = f_abs(above), b = f_abs(below);
    while (b) {
        const f_int rest = a % b;
        a = b;
        b = rest;
    }
    return (f_q){below < 0 ? -above / a : above / a, f_abs(below) / a};
}
static inline f_q f_add(f_q a, f_q b) {
    return f_of(f_times(a.above, b.below) + f_times(b.above, a.below), f_times(a.below, b.below));
}
static inline f_q f_mul(f_q a, f_q b) { return f_of(f_times(a.above, b.above), f_times(a.below, b.below)); }
static inline f_q f_floor(f_q a) { return f_of(a.above / a.below - (a.above % a.below < 0), 1); }
static inline f_q f_pow(f_q a, f_int n) {
    if (n <= 0) return n ? f_pow(f_of(a.below, a.above), -n) : f_of(1, 1);
    const f_q half = f_pow(a, n / 2), square = f_mul(half, half);
    return n % 2 ? f_mul(a, square) : square;
}
"""

C_TABLE = """\
typedef struct { int terms; const long long *exponents; const f_q *factors; } f_polynomial;

/* A coefficient of a quotient of polynomials, from a table of all earlier ones. It has at most 10^7 entries. */
static f_q f_coefficient(f_polynomial above, f_polynomial below, int dimension, const f_q *index) {
    f_int size = 1;
    for (int k = 0; k < dimension; ++k) size = index[k].above < 0 ? 0 : f_times(size, index[k].above + 1);
    f_q *table = size && size <= 10000000 ? malloc((size_t)size * sizeof(f_q)) : NULL, last = f_of(0, 1);
    if (size && !table) f_fail(ERANGE);
    for (f_int at = 0; at < size && !errno; ++at) {
        last = f_of(0, 1);
        for (int term = 0; term < above.terms + below.terms; ++term) {
            const f_polynomial *side = term < above.terms ? &above : &below;
            const int own = term < above.terms ? term : term - above.terms;
            f_int back = 0, stride = 1;
            for (int k = 0; k < dimension && back >= 0; stride *= index[k++].above + 1) {
                const long long exponent = side->exponents[own * dimension + k];
                back = exponent > at / stride % (index[k].above + 1) ? -1 : back + exponent * stride;
            }
            if (side == &above && back == at) last = f_add(last, side->factors[own]);
            if (side == &below && back > 0)
                last = f_add(last, f_mul(f_of(-1, 1), f_mul(side->factors[own], table[at - back])));
        }
        table[at] = last;
    }
    free(table);
    return last;
}
"""

C_FUNCTION = """\
/* The value is *above / *below, in lowest terms.
   Returns errno: 0, or ERANGE if a number overflowed, or EDOM outside the domain. */
int f_fraction({declared}, long long *f_above, long long *f_below) {{
    errno = 0;
    if (!{inside}.above) f_fail(EDOM);
    if (errno) return errno;
    const f_q f_value = {value};
    if (f_abs(f_value.above) > LLONG_MAX || f_value.below > LLONG_MAX) f_fail(ERANGE);
    if (errno) return errno;
    *f_above = (long long)f_value.above;
    *f_below = (long long)f_value.below;
    return 0;
}}

/* The value, and errno is 0. Or else LLONG_MIN, and errno is ERANGE if a number overflowed,
   and EDOM outside the domain or if the value is not whole. */
long long f({declared}) {{
    long long f_above, f_below;
    if (f_fraction({names}, &f_above, &f_below)) return LLONG_MIN;
    if (f_below == 1) return f_above;
    errno = EDOM;
    return LLONG_MIN;
}}
"""
