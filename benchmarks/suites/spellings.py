"""One question in several spellings, each of which should cost at most 3 times the cheapest, plus 0.1 s."""

from __future__ import annotations

from collections.abc import Iterable

from ..model import Instance, Result
from ..report import duration

_KNAPSACK = "v = [(7i^3) mod 1009 for i in 1..50]; w = [(11i^3) mod 997 for i in 1..50]"
_MAGIC = "formula(count({{ A in (1..t - 1)^(3, 3) : distinct(A), {} }}) for t in N)(30)"
_LINES = "all(sum(r) == {0} for r in rows(A)), all(sum(c) == {0} for c in columns(A)), "
_DIAGONALS = "A[1, 1] + A[2, 2] + A[3, 3] == {0}, A[1, 3] + A[2, 2] + A[3, 1] == {0}"

_GROUPS: dict[str, tuple[str, str, list[str]]] = {  # the definitions, the answer, and the spellings
    "optimum": (
        f"{_KNAPSACK}; K = {{ x in (0..1)^50 : dot(w, x) <= 10000 }}",
        "16972",
        [
            "max(dot(v, x) for x in K)",
            "dot(v, argmax(dot(v, x) for x in K))",
            "max({ dot(v, x) for x in K })",
            "max({ t : exists x in K : t == dot(v, x) })",
        ],
    ),
    "derangements": (
        "",
        "176214841",
        [
            "count({ p in permutations(12) : all(p[i] != i for i in 1..12) })",
            "count({ p in (1..12)^12 : all(p[i] != p[j] for i in 1..12 for j in 1..i - 1), all(p[i] != i for i in 1..12) })",  # noqa: E501
            "count({ p in (0..11)^12 : distinct(p), not any(p[i] == i - 1 for i in 1..12) })",
        ],
    ),
    "large argument": (
        "M = [[i, i + 1, i + 2] for i in 1..2000]; f(A, i) = A[i, 1]; g(i) = M[i, 1]",
        "2001000",
        ["sum([g(i) for i in 1..2000])", "sum([f(M, i) for i in 1..2000])"],
    ),
    "named sum": (
        "",
        "2464",
        [
            _MAGIC.format((_LINES + _DIAGONALS).format("3A[2, 2]")),
            _MAGIC.format("exists s : " + (_LINES + _DIAGONALS).format("s")),
        ],
    ),
    "cubes modulo 7": (
        "",
        "8571429",
        [
            "count({ n in 1..20000000 : n mod 7 in { r in 1..7 : r^3 mod 7 == 1 } })",
            "count({ n in 1..20000000 : n^3 mod 7 == 1 })",
            "count({ n in 1..20000000 : exists k : n^3 == 7k + 1 })",
        ],
    ),
    "hypotenuses": (
        "",
        "154",
        [
            "count({ n in 1..300 : exists a, b in 1..300 : a*a + b*b == n*n })",
            "count({ n in 1..300 : exists a in 1..300 : exists b in 1..300 : a*a + b*b == n*n })",
            "count({ n in 1..300 : not (forall a in 1..300 : all(a^2 + b^2 != n^2 for b in 1..300)) })",
            "count({ n for n in 1..300 for a in 1..300 for b in 1..300 if a^2 + b^2 == n^2 })",
            "count({ n in 1..300 : count({ (a, b) in (1..300)^2 : a*a + b*b == n*n }) > 0 })",
        ],
    ),
    "guarded recursion": (
        "f(n) = if n == 0 then 1 else n * f(n - 1); g(n) = if n <= 0 then 1 else n * g(n - 1)",
        "28",
        [f"count({{ (a, b) in (0..30)^2 : a >= b, {name}(a - b) == 6 }})" for name in "gf"],
    ),
    "highest die": (
        "",
        "386990540416500",
        [
            "count({ (m, x) in (1..6) * (1..6)^20 : m == max(x), count({ i in 1..20 : x[i] == m }) == 1 })",
            "count({ x in (1..6)^20 : count({ i in 1..20 : x[i] == max(x) }) == 1 })",
            "count({ x in (1..6)^20 : count({ i in 1..20 : x[i] < max(x) }) == 19 })",
        ],
    ),
    "dice above their mean": (
        "",
        "838928625585908",
        [
            "count({ (s, x) in (20..120) * (1..6)^20 : s == sum(x), count({ i in 1..20 : 20x[i] > s }) == 10 })",
            "count({ x in (1..6)^20 : count({ i in 1..20 : x[i] > mean(x) }) == 10 })",
        ],
    ),
    "sparse values": (
        "",
        "137846528820",
        [
            "count({ x in {0, 1}^40 : sum(x) == 20 })",
            "count({ x in {1, 1000000}^40 : sum(x) == 20000020 })",
            "count({ x in Z^40 : all(c == 1 or c == 1000000 for c in x), sum(x) == 20000020 })",
        ],
    ),
    "stars and bars": (
        "",
        "36237869",
        [
            "coefficient(1 / (1 - monomial(1))^1000, 1000) mod (10^9 + 7)",
            "count({ x in N^1000 : sum(x) == 1000 }) mod (10^9 + 7)",
            "count({ x in (N + 1)^1000 : sum(x) == 2000 }) mod (10^9 + 7)",
        ],
    ),
    "sums of two gaps": (
        "G = gaps(100003, 141427, 173209)",
        "145106745",
        [
            "count(G + G)",
            "count({ a + b for a in G for b in G })",
            "count((G + 1) + G)",
            "count({ n : exists a in G : n - a in G })",
            "count({ n : exists a, b in G : n == a + b })",
        ],
    ),
}


def instances() -> Iterable[Instance]:
    """Each spelling in a process of its own."""
    for group, (definitions, answer, spellings) in _GROUPS.items():
        for number, text in enumerate(spellings, 1):
            yield Instance(f"{group}, {number}", f"{definitions}\n{text}", expected=answer)


def summary(results: list[Result]) -> Iterable[str]:
    """For each group, its cheapest and its dearest spelling."""
    for group in _GROUPS:
        if times := [result.ours.seconds for result in results if result.instance.name.startswith(group)]:
            verdict = "within" if max(times) <= 3 * min(times) + 0.1 else "BEYOND"
            yield f"{group}: {duration(min(times))} to {duration(max(times))}, {verdict} the bound"
