"""Numbers, points, lists, functions and loops. Values: by hand."""

import hashlib
import math
import operator
import random
from fractions import Fraction

import pytest
from scripts import check, run

from lps import rationals

TABLE = r"""
C = { x in N : x mod 2 == 0 }; [hilbert_basis(C * N), hilbert_basis(-C)]  #=> [{(0, 1), (2, 0)}, {-2}]
C = { x in N : x mod 3 == 0 }; hilbert_basis({ (x, y) : x - y in C, y >= 0 })  #=> {(1, 1), (3, 0)}
argmin(v[1] for v in [[2, 1], [1, 5], [1, 2]])  #=> [1, 2]
U = complement({}); U == Z^2, U == Z, (1, 2) in U, U & N^3 == N^3, U \ N^2 == complement(N^2)  #=> true
U = complement({}); U + (1, 2) == Z^2, U + N^2 == Z^2, (U | {}) \ {} == Z^3, [[1, 1]] * U == Z  #=> true
U = complement({}); [complement(U) | {(1, 2)}, { (x, y) in U : (x, y) == 1 }, U \ U]  #=> [{(1, 2)}, {(1, 1)}, {}]
[hull({}) | {(1, 2)}, preimage({}, [[1, 2]]) | {(1, 2)}]  #=> [{(1, 2)}, {(1, 2)}]
S = semigroup((2, 0), (1, 3)); [cone(S) == cone((1, 0), (1, 3)), lattice(S) == S + (-S)]  #=> [true, true]
[cone(lattice(4)) == Z, cone(semigroup((0, 0)))]  #=> [true, {(0, 0)}]
A = [[1, 1], [1, 0]]; [A^0, A^10]           #=> [[[1, 0], [0, 1]], [[89, 55], [55, 34]]]
sum([[1, 2]] * t for t in 1..300)           #=> [[45150, 90300]]
{ n in 0..9 : n mod 3 == 7 mod 3 }          #=> {1, 4, 7}
[x for x in N if x < 4]                     #=> [0, 1, 2, 3]
{ x^2 for x in Z if abs(x) < 4 and x^2 != 4 }  #=> {0, 1, 9}
[(x, y) for x in N for y in x..10^9 if x + y == 4, x * y > 0]  #=> [(1, 3), (2, 2)]
max(x * y for x in N for y in N if x + y <= 10)  #=> 25
sum(2^x * y for x in 0..10^12 for y in 1..10^9 if x <= 1)  #=> 1500000001500000000
7/2 + 0.25 - 1e1 + 1_000                    #=> 3975/4
[-2^2, 2^-1, 2^3^2, (-2)^3, 0^0]            #=> [-4, 1/2, 512, -8, 1]
[-7 mod 3, 7 % 3, 7 mod -3, 7/2 mod 1]      #=> [2, 1, -2, 1/2]
t = 3; [2t, 2(t + 1), 8t^2, -2t, 2t * 2t]   #=> [6, 8, 72, -6, 36]
[floor(-7/2), ceil(-7/2), abs(-7/2)]        #=> [-4, -3, 7/2]
[gcd(0, 0), gcd(-4, 6), lcm([4, -6]), gcd({9, 12})]  #=> [0, 2, 12, 3]
[binomial(5, 7), binomial(-2, 3), binomial(1/2, 2), binomial(10^20, 1)]  #=> [0, -4, -1/8, 100000000000000000000]
[(-1)^(10^30 + 1), 1^(-10^30), 0^(10^30)]   #=> [-1, 1, 0]
-infinity < -10^99 < infinity == ∞          #=> true
[min(3, infinity), max(-infinity, 2), max(1, infinity)]  #=> [3, 2, infinity]
(1, 2) + 2 * (3, 4) - (1, 1)                #=> (6, 9)
[[1, 2], [3, 4]] * [[0, 1], [1, 0]]         #=> [[2, 1], [4, 3]]
A = [[1, 2], [3, 4]]; [A[2, 1], A[2][2], len(A)]  #=> [3, 4, 2]
x = 5; [x[1], sum(x), dot([2], x), len(x)]  #=> [5, 5, 10, 1]
[(1, 2) <= (1, 3), (1, 2) < (1, 3), (1, 2) > 0, (1, 2) != (1, 3)]  #=> [true, false, true, true]
[min((1, 5), (2, 3)), max(0, (-1, 2)), min((4, 2, 3))]  #=> [(1, 3), (0, 2), 2]
[(i, j) for i in 1..3 for j in [i, 2] if i != j]  #=> [(1, 2), (3, 2)]
[a * b for (a, b) in {(2, 3), (1, 4)}]      #=> [4, 6]
[sum(i for i in {}), product([]), len([i for i in 5..4])]  #=> [0, 1, 0]
[all(false for i in {}), any(true for i in [])]  #=> [true, false]
sum((i, i^2) for i in 1..1000)              #=> (500500, 333833500)
sum(1/i - 1/(i + 1) for i in 1..999)        #=> 999/1000
sum(2^i for i in 0..299) == 2^300 - 1       #=> true
sum(floor(n / 3) for n in 0..3 * 10^9 - 1)  #=> 1499999998500000000
sum(abs(n) for n in -10^9..10^9)            #=> 1000000001000000000
sum(binomial(n, 2) for n in 0..10^9) == binomial(10^9 + 1, 3)  #=> true
sum(1 for i in 1..10^9 for j in 1..i)       #=> 500000000500000000
sum(count(1..i) for i in 1..300)            #=> 45150
sum(sum(j for j in 1..i) for i in 1..300)   #=> 4545100
sum(y for i in 1..2 for y in 1..10^9 if y <= 10^i)  #=> 5105
sum(1..10^9)                                #=> 500000000500000000
[min(x^2 - 7x for x in 0..300), argmin(x^2 - 7x for x in 0..300)]  #=> [-12, 3]
[min(abs(3x - 100) for x in Z), argmin(abs(3x - 100) for x in Z)]  #=> [1, 33]
[max(x for x in N), min(x / 2 + 1/3 for x in N + 1)]  #=> [infinity, 5/6]
argmax(x mod 7 for x in 10..10^9)           #=> 13
argmin(i + j for i in 1..1000 for j in 5..1000 if i + 2j >= 31)  #=> (1, 15)
[argmin([3, 1, 1]), argmax(0 for i in [3, 2, 4])]  #=> [2, 2]
{ d for d in 1..12 if 12 mod d == 0 }       #=> {1, 2, 3, 4, 6, 12}
{ x^2 for x in -2..2 }                      #=> {0, 1, 4}
{ x / 2 for x in 0..6 if x mod 2 == 0 }     #=> {0, 1, 2, 3}
count({ x * y for x in 1..2 for y in 1..10^9 })  #=> 1500000000
{ if i > 0 then i else 1/0 for i in 1..2 }  #=> {1, 2}
f(n) = if n < 2 then n else f(n - 1) + f(n - 2); { f(i) for i in 1..6 }  #=> {1, 2, 3, 5, 8}
f(n) = 1 + sum(f(i) for i in 0..n - 1); f(270) == 2^270  #=> true
even(n) = n == 0 or not even(n - 1); { i for i in 0..5 if even(i) }  #=> {0, 2, 4}
up(x, k) = k == 1 or (x[k - 1] < x[k] and up(x, k - 1)); count({ x in (1..9)^4 : up(x, 4) })  #=> 126
f(xs...) = len(xs); [f(), f(7), f(1, 2), f([1, 2, 3]), f(1..4), f((1, 2))]  #=> [0, 1, 2, 3, 4, 1]
twice(f, x) = f(f(x)); g(x) = 2x; twice(g, 3)  #=> 12
f(x) = x; [f(1), f(true), f([1]), f(1 == 1)]  #=> [1, true, [1], true]
unused = 1/0; 5                             #=> 5
count = 3; N = 2; [count + N, genus(3, 5), min(ℕ)]  #=> [5, 4, 0]
{ x : 0 <= x <= 9, x in 2..x - 1 | {4} }    #=> {4}
{ i in 0..9 : is_empty(i..3) }              #=> {4, 5, 6, 7, 8, 9}
{ i in 0..9 : 0..i <= {0, 1, 2, 4} }        #=> {0, 1, 2}
{ x in {0, 1}^3 : exists i in 1..2 : x[i] > x[i + 1] } == {0, 1}^3 \ {(0,0,0), (0,0,1), (0,1,1), (1,1,1)}  #=> true
count({ x in (0..1)^5 : sum(1 for i in 1..5 if x[i] > 0) == 2 })  #=> 10
{ x : sum(x * i for i in 1..1000) == 1001000 }  #=> {2}
[exists x : 2x == 7, 1 < 2]                 #=> [false]
[(forall x in N : exists y : 2y <= x < 2y + 2), (exists s in [3, 4] : s > 3)]  #=> [true, true]
[1/2 in Z, infinity in N, (1, 2) in {}, 2 in [1, 2]]  #=> [false, false, false, true]
[{} == 1..0, {} <= N^3, count({} | {(1, 2)}), {1} < {1, 2}]  #=> [true, true, 1, true]
[semigroup([2, 3]) == N \ {1}, (4, 6) in semigroup((2, 3))]  #=> [true, true]
{ t in -9..9 : (1, -1) in dilate(hull((0, 0), (1/2, -1/2), (-1/4, 1/4)), t) } == -9..-4 | 2..9  #=> true
{ [[2], [3]] * x for x in N^1 if x <= 1 }   #=> {(0, 0), (2, 3)}
{ x in [3, 1, 2] : x > 1 }                  #=> {2, 3}
semigroup(N + 3) == {0} | N + 3             #=> true
vertices(hull({ (x, y) in N^2 : 2x + 2y <= 10^6 + 1 }))  #=> [(0, 0), (0, 500000), (500000, 0)]
vertices(-(simplex(1) * (2..3) + (1, 1)) & { (x, y) : 2x > -3 })  #=> [(-3/2, -4), (-3/2, -3), (-1, -4), (-1, -3)]
hilbert_basis({ (x, y) in N^2 : (x + y) mod 2 == 0 })  #=> {(0, 2), (1, 1), (2, 0)}
hilbert_basis({ (x, y) in N^2 : x mod 3 == y mod 3 })  #=> {(0, 3), (1, 1), (3, 0)}
hilbert_basis({ (x, y) in N^2 : exists k : x - y == 2k } & (2 * Z) * Z)  #=> {(0, 2), (2, 0)}
hilbert_basis(N^2 & lattice((1, 1), (0, 2)))  #=> {(0, 2), (1, 1), (2, 0)}
x = monomial(1); d(k) = 1 - x^k; coefficient(1 / (2 * x * d(-1)), -5)  #=> 1/2
x = monomial(1); (1 - x)^-2 == gf(N) * gf(N)  #=> true
x = monomial(1); sum(x^i for i in 0..3) == gf(0..3)  #=> true
1..100 == { i for i in points(1..100) }     #=> true
0..100                                      #=> a set of 101 points in Z: {0, 1, 2, 3, 4, 5, 6, 7, ...}
2 * N                                       #=> an infinite set in Z: {0, 2, 4, 6, 8, 10, 12, 14, ...}
Z^2                                         #=> an infinite set in Z^2, with no first point
∃ α ∈ ℕ : 2·α − 1 ≥ 3 ∧ ¬(α ≠ 2) ∧ {α} ⊆ ℤ ∩ ℕ ∪ {}  #=> true
"""


@pytest.mark.parametrize("line", TABLE.strip().splitlines())
def test_value(line):
    check(line)


def test_a_statement_goes_on_after_an_operator_or_in_brackets():
    assert run("a =\n  1 +  # one\n\n  2\n[a,\n a,\n]\n-a") == ["[3, 3]", "-3"]
    assert run("f(x) =\n  if x > 0\n  then 1  # yes\n\n  else 2\nf(0)\n") == ["2"]


@pytest.mark.parametrize("size", [1, 6, 2**64, 10**100])
def test_sample_follows_the_documented_rule(size):
    bits = (size - 1).bit_length()
    blocks = bits // 256 + 1
    stream = "".join(f"{int(hashlib.sha256(f'7:{i}'.encode()).hexdigest(), 16):0256b}" for i in range(50))
    draws = (int("0" + stream[start : start + bits], 2) for start in range(0, len(stream), 256 * blocks))
    assert run(f"sample(0..{size - 1}, 7)") == [str(next(draw for draw in draws if draw < size))]


def test_long_numbers_agree_with_python():
    rng = random.Random(1)
    for _ in range(20):
        a, b = (
            rationals.simplest(Fraction(rng.getrandbits(size) - 2 ** (size - 1), rng.choice([1, 6, 3**14000])))
            for size in rng.choices([20, 22000], k=2)
        )
        found = [rationals.add(a, b), rationals.multiply(a, b), rationals.modulo(a, b), rationals.power(a, -2)]
        wanted = [a + b, a * b, a % b, Fraction(a) ** -2]
        assert found == wanted and rationals.floor(a) == math.floor(a) and rationals.total([a, b, 1, -a]) == b + 1
        assert rationals.compare(operator.gt, a, b) == (a > b)
        assert [type(number) for number in found] == [type(rationals.simplest(number)) for number in wanted]


def test_a_loop_over_an_infinite_set_keeps_what_its_conditions_let_through(trials):
    rng = random.Random(2)
    for _ in trials(15):
        a, b, c, m = (rng.randint(1, 4) for _ in range(4))
        clauses = f"for x in Z for y in Z if x * y != {c} and abs({a}x - y) + abs(y) <= 5, (x + {b}y) mod {m} == 0"
        window = range(-10, 11)
        wanted = [
            (x, y)
            for x in window
            for y in window
            if x * y != c and abs(a * x - y) + abs(y) <= 5 and not (x + b * y) % m
        ]
        printed = run(f"[(x, y) {clauses}]; sum(2^x * y {clauses})")
        assert printed == [str(wanted), str(sum(Fraction(2) ** x * y for x, y in wanted))], clauses
