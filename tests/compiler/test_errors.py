"""Wrong scripts: each error points at the marked text, and says what helps."""

import pytest
from scripts import refusal, run

from lps.api.driver import Driver
from lps.cli.report import formatted
from lps.syntax.tokens import UnfinishedError

# The script with ⟦the place⟧ marked, then words of the cause or the remedy.
TABLE = r"""
{ (x, y) : ⟦1 <= x, y <= 5⟧ }               => `1 <= (x, y) <= 5`
{ (x, y, z) : ⟦1 <= x, y, z <= 5⟧ }         => `1 <= (x, y, z) <= 5`
{ (x, y) : ⟦x, y >= 0⟧ }                    => `(x, y) >= 0`
{ (x, y) : x + y < 9 and ⟦5 > x, y > 1⟧ }   => `5 > (x, y) > 1`
{ n : ⟦n == 1 mod 3⟧ }                      => `n mod 3 == 1`
{ n : ⟦n + 1 != -1 mod 3⟧ }                 => `(n + 1 - (-1)) mod 3 != 0`
[n for n in 1..9 if ⟦n == 1 mod 3⟧]         => `n mod 3 == 1`
f(n) = ⟦n == 1 mod 3⟧                       => `n mod 3 == 1`
{ (i, j) : ⟦i, j in 1..8⟧ }                 => `(i, j) in (1..8)^2`
⟦{ 1..3 }⟧                                  => no braces
{ n : ⟦n > 1 or n < 0⟧, n < 5 }             => parentheses
n = 1; ⟦3/2n⟧                               => `(3/2) * n` or `3/(2 * n)`
k = 1; ⟦5 mod 2k⟧                           => two ways
n = 1; ⟦10^2n⟧                              => two ways
x = 1; ⟦x^2(1 - x)⟧                         => two ways
e1 = 1; ⟦2e1⟧                               => `2 * e1`
{ ⟦2x⟧ : x in N }                           => `{ 2x for x in N }`
⟦{ x in N }⟧                                => write `N`
{ x in N | Z ⟦:⟧ x > 0 }                    => parentheses
⟦N - N⟧                                     => `A + (-B)`
count⟦(⟧1..3                                => never closed
[1, 2⟦)⟧                                    => does not match
2 *⟦*⟧ 3                                    => `^`
if 1 < 2 then ⟦3⟧                           => `else`
1 ⟦$⟧ 2                                     => unexpected character
⟦x²⟧                                        => `x^2`
⟦1 + 1⟧ = 2                                 => `==`
f(x, ⟦x⟧) = 1                               => twice
⟦ℕ⟧ = 1                                     => fixed
n = 1; ⟦n⟧ = 2                              => already defined
⟦m⟧ + 1; m = 2                              => not defined until
m = ⟦m⟧ + 1                                 => own definition
unused = ⟦cuont⟧(N)                         => `count`
x = 1; y = 2; ⟦xy⟧                          => `x * y`
{ x : x < ⟦y⟧ }                             => not defined
⟦_numerical⟧(N)                             => not defined
⟦1,000⟧                                     => `1_000`
1 + ⟦1/0⟧                                   => division by zero
⟦2^(1/2)⟧                                   => integer
⟦infinity - infinity⟧                       => no value
⟦[1, 2][0]⟧                                 => start at 1
⟦(1, 2) + (1, 2, 3)⟧                        => dimensions
⟦(1, 2) in N⟧                               => dimensions
⟦{1, (1, 2)}⟧                               => dimensions
⟦{1/2}⟧                                     => integer
⟦{ x / 2 for x in N }⟧                      => `floor`
{ ⟦(x, y) in N^3⟧ : x < y }                 => dimension 3
⟦count(1, 2)⟧                               => takes 1 argument
⟦count([1, 1])⟧                             => `len(v)`
a = 2; ⟦a(3)⟧                               => not a function
{ x : ⟦x + 1⟧ }                             => true or false
{ (x, y) : ⟦x * y <= 9⟧ }                   => not linear
{ x : ⟦2^x⟧ <= 9x^2 }                       => not linear
⟦{ x^2 for x in N }⟧                        => only over a finite set
⟦[i for i in N]⟧                            => infinite
⟦sum(i for i in N)⟧                         => infinite
⟦min(i for i in 1..0)⟧                      => empty
⟦max(N^2)⟧                                  => no greatest point
⟦argmax(x for x in N)⟧                      => unbounded
⟦argmin(0 for x in Z)⟧                      => least
⟦sample(N, 1)⟧                              => infinite
⟦volume(2 * simplex(2))⟧                    => `hull(S)`
⟦vertices(simplex(1) + simplex(1))⟧         => `hull(S)`
⟦hilbert_basis(semigroup(2, 3))⟧            => `minimal_generators(S)`
⟦hilbert_basis({ x in N : x mod 2 == 1 })⟧  => cone
⟦hilbert_basis({ x in N : x mod 3 == x mod 2 })⟧  => cone
⟦semigroup(2 * N + 1)⟧                      => not closed
1 + ⟦frobenius((3, 5))⟧                     => dimension
x = monomial(1); ⟦1 / (x^2 + x)⟧            => divisor
x = monomial(1); ⟦1 / (x^-1 + 1)⟧           => divisor
x = monomial(1); ⟦1 / (1 - x^0)⟧            => division by zero
⟦monomial(1) + monomial((1, 1))⟧            => dimensions
⟦gf(Z) == gf(Z)⟧                            => line
⟦read("missing.mat")⟧                       => cannot read
⟦import "missing.lps"⟧                      => cannot read
{ (x, y) : ⟦y == x + 1 mod 3⟧ }             => `(y - (x + 1)) mod 3 == 0`
{ x : ⟦[[1, 2], [3, 4]] * x⟧ <= [5, 6] }    => `x in Z^2`
sum(⟦[1..10]⟧)                              => `points(1..10)`
⟦simplex(2) + (1/2, 0)⟧                     => `hull(p + v
⟦polyhedron([1, -1], [3, 0])⟧               => has 1 row,
⟦[[1, 2]]^2⟧                                => square
⟦[1, 2][-1]⟧                                => `v[len(v)]`
⟦[1, 2][N]⟧                                 => `[v[i] for
⟦2^{10}⟧                                    => without braces
{ n : ⟦3 | n⟧ }                             => `n mod 3 == 0`
{ ⟦[i, j]⟧ : i < j }                        => `(i, j)`
{ ⟦x in N⟧, x < 3 }                         => `{ x in N : condition }`
{ x in N^2 : ⟦x_1⟧ < 3 }                    => `x[1]`
{ x in N : ⟦|⟧x| < 3 }                      => `abs(x)`
{ n : exists (a ⟦:⟧ n = 2a) }               => `exists x : condition`
forall x in N, x ⟦>=⟧ 0                     => `forall x : condition`
(1..6 * 1⟦..⟧6)                              => each range in parentheses
⟦{1..6}⟧^2                                  => write `(1..6)`
print(f⟦"{1}"⟧)                             => format strings
round(1/3, digits⟦=⟧2)                      => arguments have no names
1..9 ⟦step⟧ 2                               => with a step
{ x in N^2 : x[i] > 0 ⟦for⟧ i in 1..2 }     => `all(condition for
max(x ⟦:⟧ x < 3)                            => for p in S if
{ ⟦a in N, b in N⟧ : a < b }                => `{ (a, b) : a in N, b in N, ... }`
⟦sample(1..6)⟧                              => an example is `sample(1..6, 1)
count({ x : x > 0 }) ⟦for⟧ n in N           => is a list
x = N; x[1] + ⟦...⟧ + x[3]                  => `sum(x[i] for
A = N; sum(A[1, ⟦:⟧])                       => `rows(A)[i]`
[a^2 ⟦:⟧ a in 1..3]                         => `[expr for
max(x for (x, y) ⟦if⟧ x < y)                => name the set
f(n) = a ⟦=⟧ n                              => a definition of its own
⟦float⟧(1/3)                                => `decimal`
⟦frobnicate⟧(1)                             => as in `frobnicate(x) = ...`
⟦apery_elements⟧(1)                         => `small_elements`
⟦step⟧(1..9, 2)                             => a range with a step
[i for i in ⟦range⟧(3)]                     => `0..9`
⟦FrobeniusNumber⟧(N)                        => `frobenius`
⟦HilbertBasis⟧(N)                           => `hilbert_basis`
⟦ℝ⟧^2                                       => integer points
1 / (1 - ⟦x⟧)                               => `x = monomial(1)`
def ⟦f⟧(x): return x                        => `f(x) = expression`
1 ⟦if⟧ true else 2                          => `if condition then a else b`
N⟦.⟧count()                                 => no methods
x⟦'⟧ = 1                                    => prime
x = 1; x +⟦=⟧ 1                             => new name
⟦a, b⟧ = 1, 2                               => `a = 1; b = 2`
⟦/⟧/ a comment                              => starts with `#`
N ⟦union⟧ Z                                 => `A | B`
[1, 2⟦;⟧ 3, 4]                              => list of rows
count⟦{⟧ x : 0 < x < 3 }                    => parentheses
4 ⟦3⟧                                       => `read("file")`
"""


@pytest.mark.parametrize("line", TABLE.strip().splitlines())
def test_error(line):
    marked, words = (part.strip() for part in line.split(" => "))
    error = refusal(marked.replace("⟦", "").replace("⟧", ""))
    assert words in f"{error.cause} {error.remedy}"
    assert (error.place.column, error.place.width) == (marked.index("⟦") + 1, marked.index("⟧") - marked.index("⟦") - 1)
    assert error.exit_status == 2


@pytest.mark.parametrize(
    "condition", ["0 <= x, x <= 5", "0 <= x <= n, y <= 5", "x <= y, z <= 5", "0 <= x, y >= 5", "0 <= x, y <= x"]
)
def test_commas_with_one_reading_are_accepted(condition):
    joined = condition.replace(",", " and")
    assert run(f"n = 3; {{ (x, y, z) : {condition} }} == {{ (x, y, z) : {joined} }}") == ["true"]


def test_an_error_in_a_function_names_the_query_too():
    assert formatted(refusal("f(x) = 1 / x\n\tf(0)")).splitlines() == [
        "test.lps:1:8: error: division by zero",
        "    f(x) = 1 / x",
        "           ^^^^^",
        "test.lps:2:2: note: needed here",
        "     f(0)",
        "     ^^^^",
    ]


def test_a_long_line_is_cut_and_control_characters_are_not_passed_on():
    message = formatted(refusal("1 + " * 1000 + "1/0 # \x1b[2J" + "x" * 1000))
    assert len(message) < 400 and "\x1b" not in message


def test_a_failed_assertion_shows_both_sides():
    error = refusal("assert 1 < 2\nassert 0 < 1 and 1 <= count(1..5) < 2 + 2")
    assert (error.exit_status, error.place.line) == (1, 2)
    assert "left side of `<` is 5, and the right side is 4" in error.cause


@pytest.mark.parametrize("text", ["a =", "count({ x :", "1 +\n"])
def test_text_that_could_go_on_is_unfinished(text):
    assert isinstance(refusal(text), UnfinishedError)


def test_a_wrong_text_leaves_a_session_as_it_was():
    driver = Driver(may_redefine=True)
    run("a = 1; b = a + 1", driver)
    refusal("a = 5; c = nothing", driver)
    assert run("a; a = 7; a; b", driver) == ["1", "7", "2"]
