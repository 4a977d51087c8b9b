"""What a user may have meant by a name that is not defined.

A synonym must mean the same as our word. Where it differs in any way, the advice says how.
"""

from __future__ import annotations

import re
from collections.abc import Collection
from difflib import get_close_matches

# Our name for what Python, GAP, isl, Normaliz, MiniZinc or a paper calls otherwise, as `_plain` leaves it.
_SYNONYMS = {
    other: ours
    for ours, others in {
        "infinity": "inf oo infty",
        "count": "card cardinality size numberof countpoints",
        "len": "length",
        "ceil": "ceiling",
        "binomial": "comb choose binom ncr",
        "factorial": "fact",
        "product": "prod",
        "sum": "summation",
        "min": "lexmin minimum minimize minimise",
        "max": "lexmax maximum maximize maximise",
        "mean": "average avg expectation expected expectedvalue",
        "decimal": "float evalf approx numeric numerical double tofloat todecimal",
        "print": "display show echo puts println",
        "sort": "sorted",
        "is_prime": "prime primeq",
        "distinct": "alldifferent alldiff alldistinct different",
        "points": "list tolist elements enumerate latticepoints integerpoints solutions",
        "sample": "random randompoint choice",
        "is_empty": "empty",
        "intersection": "intersect",
        "project": "projection proj",
        "hull": "conv convexhull polytope",
        "semigroup": "numericalsemigroup affinesemigroup monoid",
        "frobenius": "frobeniusnumber",
        "apery": "aperylist aperyset",
        "semigroup_type": "type",
        "representations": "factorizations factorisations",
        "ehrhart": "ehrhartpolynomial ehrhartquasipolynomial",
        "h_star": "hstarvector hvector hstarpolynomial",
        "formula": "closedform quasipolynomial",
        "gf": "generatingfunction genfun",
        "coefficient": "coeff coef",
        "degree": "deg",
        "limit": "lim",
        "integral": "integrate",
        "dimension": "dim",
        "volume": "vol area",
        "dilate": "dilation scale",
        "columns": "cols",
        "det": "determinant",
        "smith_form": "snf smithnormalform elementarydivisors",
        "polar": "dual dualcone",
        "kernel": "nullspace ker",
        "neighbors": "neighbours",
        "graver_basis": "graver",
        "hilbert_basis": "hilbert",
        "markov_basis": "markov",
        "groebner_basis": "groebner grobner grobnerbasis",
        "read": "open load readcsv",
    }.items()
    for other in others.split()
}

_ADVICE = {
    other: advice
    for others, advice in {
        "range": "a range is written `0..9`, and holds both ends",
        "step by": "for a range with a step write `{ 3k + 1 for k in 0..9 }`, or `{ n in 1..28 : n mod 3 == 1 }`",
        "set": "write a set as `{1, 2}`, and that of a list `v` as `{ p for p in v }`",
        "map filter filtered select table": "write `[expr for p in S if condition]`",
        "matrix array vector tuple point": "write a matrix as `[[1, 2], [3, 4]]`, and a point as `(1, 2)`",
        "pow power": "write `a^b`",
        "mod rem remainder": "write `a mod b`",
        "int trunc div idiv": "round with `floor`, `ceil` or `round`, as in `floor(a / b)`",
        "fraction rational frac": "write `a / b`, which is exact",
        "sqrt": "`isqrt(n)` is the floor of the root; in a condition, square both sides",
        "log ln exp pi sin cos tan": "numbers are exact fractions; there are no real functions or constants",
        "probability prob pr": "divide two counts: `count(E) / count(S)`; `decimal(p)` prints it as a decimal",
        "variance var stdev std": "the variance is `mean(x^2 for x in S) - mean(S)^2`",
        "median": "of a set of 2k - 1 points, the middle one is `nth(S, k)`; `sort(v)` orders a list",
        "even iseven": "write `n mod 2 == 0`",
        "odd isodd": "write `n mod 2 == 1`",
        "divides divisible": "for 3 divides n write `n mod 3 == 0`",
        "divisors": "write `{ d in 1..n : n mod d == 0 }`",
        "primes": "write `{ p in 2..n : is_prime(p) }`",
        "coprime": "write `gcd(a, b) == 1`",
        "digits digitsum": "for the k-th digit from the right write `floor(n / 10^(k - 1)) mod 10`",
        "sign sgn": "write `if x > 0 then 1 else if x < 0 then -1 else 0`",
        "subsets combinations powerset": "a subset of 1..n is a point of `(0..1)^n`; `sum(x) == k` fixes its size",
        "partitions": "with x[i] parts of size i, they are `{ x in N^n : sum(i * x[i] for i in 1..n) == n }`",
        "unique": "`{ p for p in v }` drops the repeats of a list, and `distinct(v)` says that it has none",
        "zip": "write `[(u[i], v[i]) for i in 1..len(u)]`",
        "reverse reversed": "write `[v[len(v) + 1 - i] for i in 1..len(v)]`",
        "append": "write `concat(v, [item])`",
        "first head take": "write `points(S, k)` for the first k points of a set, and `v[1]` for a list",
        "last": "write `max(S)` for a set, and `v[len(v)]` for a list",
        "ones zeros repeat": "write `[1 for i in 1..n]`",
        "identity eye": "write `[[if i == j then 1 else 0 for j in 1..n] for i in 1..n]`",
        "row col column": "write `rows(A)[i]` and `columns(A)[j]`",
        "trace diag diagonal": "the diagonal is `[A[i, i] for i in 1..n]`",
        "perm npr arrangements": "write `factorial(n) / factorial(n - k)`, or `{ x in (1..n)^k : distinct(x) }`",
        "multinomial": "write `factorial(sum(k)) / product(factorial(a) for a in k)`",
        "norm": "write `sum(abs(x))`, `max(abs(x))`, or `dot(x, x)` for the square of the length",
        "contains member": "write `p in S`",
        "subset issubset": "write `A <= B`",
        "difference diff setminus": "write `A \\ B`",
        "cartesian cartesianproduct": "write `A * B` or `A^n`",
        "lex lexlt lexle lexicographic": "`lex_less(p, q)` says that p comes before q",
        "implies": "write `not a or b`",
        "solve": "the solutions are a set: `{ (x, y) : 2x + 3y == 12, x >= 0, y >= 0 }`",
        "series taylor expand coefficients": "write `[coefficient(f, k) for k in 0..9]`",
        "str string format printf": '`print("label", value)` puts values on a line, and `decimal(x, 2)` fixes places',
        "plot draw": "write `lps plot FILE -e SET`, or in the REPL `:plot SET`",
        "export": "write `lps export FILE --to FORMAT`",
        "help": "in the REPL, write `:help` or `?count`",
        "quit exit": "a script ends at its last line, and the REPL at Ctrl-D",
        "integers ints zz": "the integers are `Z`, and those from 0 on are `N`",
        "naturals nat nn": "the integers from 0 on are `N`, and those from 1 on `N + 1`",
        "ℝ ℚ": "write `Z` in its place: a set holds integer points, and a polyhedron keeps its rational shape too",
    }.items()
    for other in others.split()
}


def _plain(name: str) -> str:
    return name.lower().replace("_", "")


def _same(name: str, known: Collection[str]) -> str | None:
    """The known name that is spelled alike but for capitals and underscores, or else is our word for it."""
    plain = _plain(name)
    return next((other for other in known if _plain(other) == plain), _SYNONYMS.get(plain))


def nearest(name: str, known: Collection[str]) -> str | None:
    """The known name that was most likely meant, if any is close."""
    same = _same(name, known)
    return same if same in known else next(iter(get_close_matches(name, known, 1, 0.7)), None)


def advice(name: str) -> str | None:
    """How the language says what a word of another one says."""
    return _ADVICE.get(_plain(name))


def suggestion(
    name: str, local: Collection[str], defined: Collection[str], library: Collection[str], is_called: bool
) -> str:
    """The remedy for an unknown name, given the bound names, the user's definitions and the library's."""
    own = [*sorted(local), *defined]
    known = [*own, *library]
    if (indexed := re.fullmatch(r"(.+?)_?([0-9]+|[₀-₉]+)", name)) and indexed[1] in local:
        return f"a coordinate is written `{indexed[1]}[{int(indexed[2].translate(_SUBSCRIPTS))}]`"
    if re.fullmatch(r"x[0-9]+", name) and not any(re.fullmatch(r"x[0-9]+", other) for other in own):
        return f"define or bind it; a coordinate of x is `x[{name[1:]}]`, and the matrices are `N^(2, {name[1:]})`"
    if (same := _same(name, known)) in known and (len(name) > 1 or same in own):
        return f"did you mean `{same}`?"
    if len(name) > 2 and (slip := get_close_matches(name, own, 1, 0.8)):
        return f"did you mean `{slip[0]}`?"
    if known_otherwise := advice(name):
        return known_otherwise if is_called else f"{known_otherwise}; or define `{name}` above"
    if len(name) > 1 and all(letter in known for letter in name) and not is_called:
        return f"to multiply, write `{' * '.join(name)}`"
    if len(name) > 2 and (close := nearest(name, known)):
        return f"did you mean `{close}`?"
    return _for_function(name, library) if is_called else _for_value(name, is_bound_here=bool(local))


def _for_function(name: str, library: Collection[str]) -> str:
    if name in _LETTERS:
        return f"{_LETTERS[name]}; or define it above, as in `{name}(a, b) = ...`"
    words = {word for word in re.split(r"_|(?<=[a-z])(?=[A-Z])", name) if len(word) > 3}
    related = [other for other in library if {word.lower() for word in words}.intersection(other.split("_"))]
    offer = f"the library has `{'`, `'.join(related[:4])}`" if related else "`lps help library` lists the library"
    return f"define it above, as in `{name}(x) = ...`; {offer}"


def _for_value(name: str, is_bound_here: bool) -> str:
    if name in ("R", "Q"):
        return f"define it above; if you mean the numbers: {_ADVICE['ℝ']}"
    if name in ("x", "z", "t") and not is_bound_here:
        return f"define it above, as in `{name} = 10`, or as `{name} = monomial(1)` for the variable of a series"
    if name in ("i", "j", "k") and not is_bound_here:
        return f"bind it by `for`, as in `sum({name}^2 for {name} in 1..9)`, or define it above, as in `{name} = 10`"
    remedy = f"define it above, as in `{name} = 10`, or bind it in a set's head, by `for` or by `exists`"
    return remedy + f"; to leave it open, write `formula(expr for {name} in N)`" * (name in ("n", "m", "t"))


_LETTERS = {
    "C": "for n choose k write `binomial(n, k)`",
    "P": _ADVICE["probability"],
    "E": "an expected value is a `mean`",
}
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
