"""What a user may have meant by a name that is not defined."""

from __future__ import annotations

import re
from collections.abc import Collection
from difflib import get_close_matches

# Our name for what Python, GAP, isl, Normaliz or a paper calls otherwise. The keys are as `_plain` leaves them.
_SYNONYMS = {
    other: ours
    for ours, others in {
        "infinity": "inf oo infty",
        "count": "card cardinality size",
        "len": "length",
        "ceil": "ceiling",
        "binomial": "comb choose binom",
        "product": "prod",
        "min": "lexmin minimum",
        "max": "lexmax maximum",
        "points": "list sorted elements enumerate latticepoints",
        "sample": "random",
        "hull": "conv convexhull polytope",
        "semigroup": "numericalsemigroup affinesemigroup monoid",
        "frobenius": "frobeniusnumber",
        "apery": "aperylist aperyset",
        "semigroup_type": "type",
        "representations": "factorizations factorisations",
        "ehrhart": "ehrhartpolynomial ehrhartquasipolynomial",
        "gf": "generatingfunction genfun",
        "coefficient": "coeff",
        "dimension": "dim",
        "volume": "vol area",
        "neighbors": "neighbours",
        "graver_basis": "graver",
        "read": "open load",
    }.items()
    for other in others.split()
}

_ADVICE = {
    other: advice
    for others, advice in {
        "print Print Display": "a line that holds an expression prints its value",
        "range": "a range is written `0..9`, and holds both ends",
        "set Set": "write a set as `{1, 2}`, and that of a list `v` as `{ p for p in v }`",
        "map filter List Filtered": "write `[expr for p in S if condition]`",
        "matrix Matrix array vector": "write a matrix as `[[1, 2], [3, 4]]`, and a point as `(1, 2)`",
        "pow": "write `a^b`",
        "Mod": "write `a mod b`",
        "int round": "round with `floor` or `ceil`",
        "sqrt log exp pi float": "numbers are exact fractions; there are no real functions or constants",
        "help": "in the REPL, write `:help` or `:help count`",
        "quit exit": "a script ends at its last line, and the REPL at Ctrl-D",
        "ℝ ℚ": "a set holds integer points, as `Z^2` does; a polyhedron keeps its rational shape by itself",
    }.items()
    for other in others.split()
}


def _plain(name: str) -> str:
    return name.lower().replace("_", "")


def suggestion(name: str, local: Collection[str], defined: Collection[str], library: Collection[str]) -> str:
    """The remedy for an unknown name, given the bound names, the user's definitions and the library's."""
    own = [*sorted(local), *defined]
    known = [*own, *library]
    if name in _ADVICE:
        return _ADVICE[name]
    if (indexed := re.fullmatch(r"(.+?)_?([0-9]+|[₀-₉]+)", name)) and indexed[1] in local:
        return f"a coordinate is written `{indexed[1]}[{int(indexed[2].translate(_SUBSCRIPTS))}]`"
    same = [other for other in known if _plain(other) == _plain(name) or other == _SYNONYMS.get(_plain(name))]
    if same and (len(name) > 1 or same[0] in own):
        return f"did you mean `{same[0]}`?"
    if len(name) > 1 and all(letter in known for letter in name):
        return f"to multiply, write `{' * '.join(name)}`"
    if len(name) > 2 and (close := get_close_matches(name, known, 1, 0.7)):
        return f"did you mean `{close[0]}`?"
    if name in ("R", "Q"):
        return f"define it above; if you mean the numbers: {_ADVICE['ℝ']}"
    if name in ("x", "z", "t") and not local:
        return f"define it above, as in `{name} = 10`, or as `{name} = monomial(1)` for the variable of a series"
    return f"define it above, as in `{name} = 10`, or bind it in a set's head, by `for` or by `exists`"


_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
