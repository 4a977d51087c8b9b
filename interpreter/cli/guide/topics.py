"""The help for keywords and operators. As in a doc comment, the indented lines are examples, which the tests run."""

from __future__ import annotations

from typing import NamedTuple

from ...syntax.tokens import OPERATORS


class Topic(NamedTuple):
    """A form of the language, and the words and symbols under which it is looked up."""

    words: str
    heading: str
    doc: str


_TOPICS = [
    Topic(
        "sets set { } : {}",
        "{ p in S : condition }",
        "The points of S that meet a condition; without `in S`, all integer points. Commas join conditions.\n"
        "  { (x, y) in N^2 : 2x + 3y == 12, y > 0 }  #=> {(0, 4), (3, 2)}\n"
        "  count({ x in N^4 : sum(x) == 10, x[1] < x[2] })  #=> 125",
    ),
    Topic(
        "for",
        "expr for p in S if condition",
        "The values of an expression over a set or a list. In `{ }` they make a set, and in `[ ]` a list; `sum`, "
        "`min`, `max`, `all` and other functions take them too. There may be several `for` clauses.\n"
        "  [n^2 for n in 1..5 if n != 3]  #=> [1, 4, 16, 25]\n"
        "  sum(i * j for i in 1..1000 for j in 1..i)  #=> 125417041750",
    ),
    Topic(
        "exists",
        "exists x in S : condition",
        "Whether some x meets the condition, which reaches as far right as it can. Without `in S`, x is any integer.\n"
        "  { n in 0..12 : exists a, b in N : n == 4a + 7b }  #=> {0, 4, 7, 8, 11, 12}",
    ),
    Topic(
        "forall",
        "forall x in S : condition",
        "Whether every x meets the condition, which reaches as far right as it can. Without `in S`, x is any integer.\n"
        "  min({ n in N : forall k in 0..3 : n + k in semigroup(4, 7) })  #=> 18",
    ),
    Topic(
        "if then else",
        "if condition then a else b",
        "One of two values; the `else` cannot be left out. After a `for`, `if condition` alone is a filter.\n"
        "  [if n < 0 then -n else n for n in -2..2 if n != 0]  #=> [2, 1, 1, 2]",
    ),
    Topic(
        "mod",
        "a mod b",
        "The remainder, which has the sign of b. `%` is the same. Write a congruence as `n mod 3 == 1`.\n"
        "  [7 mod 3, -7 mod 3]  #=> [1, 2]",
    ),
    Topic(
        "in",
        "p in S",
        "Whether a set holds a point; `not in` is the opposite. In a set's head, after `for` and after a quantifier, "
        "it says what a name runs over.\n"
        "  [8 in semigroup(3, 5), (1, -1) not in N^2]  #=> [true, true]",
    ),
    Topic(
        "and or not ,",
        "a and b, a or b, not a",
        "Joins conditions. A comma also means `and`. For an implication write `not a or b`.\n"
        "  { n in 1..10 : n < 3 or (n > 7 and not n == 9) }  #=> {1, 2, 8, 10}",
    ),
    Topic(
        "comparisons < <= > >= == !=",
        "a <= b < c",
        "Comparisons can be chained. Points are compared coordinate by coordinate, and sets by inclusion.\n"
        "  [0 <= 3 < 5, (1, 0) >= 0, {1} <= N]  #=> [true, true, true]",
    ),
    Topic(
        "ranges ..",
        "a..b",
        "The integers from a to b, with both ends.\n  count((1..6)^2)  #=> 36",
    ),
    Topic(
        "| & \\",
        "A | B, A & B, A \\ B",
        "The union, the intersection and the difference of sets.\n  (1..5 | {9}) \\ (2 * N)  #=> {1, 3, 5, 9}",
    ),
    Topic(
        "arithmetic + - * / ^",
        "a + b, a - b, a * b, a / b, a^n",
        "Exact arithmetic on numbers, points, matrices and series; `3x` is `3 * x`. On sets, `+` adds point to point, "
        "and `*` and `^` are the Cartesian product and power.\n"
        "  [1/2 + 1/3, {0, 10} + (0..1), {0, 1} * {5}]  #=> [5/6, {0, 1, 10, 11}, {(0, 5), (1, 5)}]",
    ),
    Topic(
        "lists matrices [ ] []",
        "[a, b], (a, b), v[i]",
        "A list holds any values, and a point holds numbers. Indices start at 1. A list of lists is a matrix.\n"
        "  A = [[1, 2], [3, 4]]\n  [A[2, 1], A * (1, 1)]  #=> [3, (3, 7)]",
    ),
    Topic(
        "definitions functions =",
        "name = expr, f(a, b) = expr",
        "A definition is in force from its line down. A function may call itself, and its results are remembered.\n"
        "  fib(n) = if n < 2 then n else fib(n - 1) + fib(n - 2)\n  fib(50)  #=> 12586269025",
    ),
    Topic(
        "assert",
        "assert condition",
        "Silent if the condition holds. Otherwise it shows both sides, and the run ends with status 1.\n"
        "  assert count(1..10) == 10",
    ),
    Topic("import", 'import "file.lps"', "Takes in the definitions of a script, without running its queries."),
]

TOPICS = {word: topic for topic in _TOPICS for word in topic.words.split()}

KEYWORDS = ("and", "assert", "else", "exists", "for", "forall", "if", "import", "in", "mod", "not", "or", "then")


def topic_of(text: str) -> Topic | None:
    """The help for a word, or for a symbol in any of its spellings."""
    from lark import UnexpectedCharacters

    from ...syntax.tables import lalr_parser

    if text in TOPICS:
        return TOPICS[text]
    try:
        kind = next((token.type for token in lalr_parser().lex(text)), "")
    except UnexpectedCharacters:
        return None
    return TOPICS.get(OPERATORS.get(kind, kind.lower()).removeprefix("not "))
