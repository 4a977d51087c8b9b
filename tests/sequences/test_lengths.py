"""Formulas in a length, against counts that are known by other means. The campaign compares generated ones."""

from math import comb

import pytest
from scripts import check, refusal, run

from lps.control import configured
from lps.errors import LimitError
from lps.sequences.words import states

WORDS = "B(n) = (0..1)^n\nS(n) = { x in B(n) : all(x[i] + x[i + 1] <= 1 for i in 1..n - 1) }\n"
STRIP = """T(k, n) = { x in (0..1)^(k, n) : all(x[i, j] + x[i + 1, j] <= 1 for i in 1..k - 1 for j in 1..n),
    all(x[i, j] + x[i, j + 1] <= 1 for i in 1..k for j in 1..n - 1) }
"""


@pytest.mark.parametrize(
    ("words", "closed_form", "first"),
    [
        ("{ x in (1..3)^n : all(x[i] != x[i mod n + 1] for i in 1..n) }", "2^n + 2 * (-1)^n", 1),
        ("{ x in B(n) : sum(x) == n - 2 }", "n * (n - 1) / 2", 0),
        ("{ x in (0..2)^n : all(x[i] <= x[j] for i in 1..n for j in i + 1..n) }", "(n + 1) * (n + 2) / 2", 0),
        ("{ x in B(2n) : all(x[2i - 1] <= x[2i] for i in 1..n) }", "3^n", 0),
        ("{ (x, y) in B(n) * B(n) : x <= y }", "3^n", 0),
        ("{(0, 1), (1, 0), (1, 1)}^n", "3^n", 0),
        ("{ x in (1..10^6)^n : any(c > 10 for c in x) }", "1000000^n - 10^n", 0),
        ("{ x in B(n) : x[n - 30] == 1 }", "2^(n - 1)", 31),
        ("{ x in (1..6)^n : max(x) - min(x) <= 2 }", "4 * 3^n - 3 * 2^n", 1),
        ("{ x in (1..3)^n : count({ i in 1..n : x[i] == max(x) }) == 1 }", "n * 2^(n - 1) + n", 2),
        ("{ x in (0..9)^n : sum(x[i] * 10^(n - i) for i in 1..n) mod 3 == 0 }", "(10^n + 2) / 3", 0),
        ("{ x in {-1, 1}^n : all(0 <= sum(x[1..k]) <= 2 for k in 1..n) }", "2^floor(n / 2)", 0),
        ("{ x in (0..1)^(n, 3) : all(sum(r) == 1 for r in rows(x)), sum(columns(x)[2]) == 0 }", "2^n", 1),
        ("B(n) \\ { x in B(n) : sum(x) mod 2 == 0 }", "2^(n - 1)", 1),
        ("B(n) | (1..2)^n", "2^(n + 1) - 1", 0),
    ],
)
def test_closed_forms(words, closed_form, first):
    domain = f"for n in {first}..infinity"
    check(f"{WORDS}formula(count({words}) {domain}) == formula({closed_form} {domain})  #=> true")


def test_a_strip_on_both_kernels(kernel):
    check(f"""{STRIP}F = formula(count(T(6, n)) for n in N + 1)
        [F(n) == count(T(6, n)) for n in 1..3]  #=> [true, true, true]
        F(6)  #=> 5598861
        len(recurrence(F))  #=> 11""")


def test_sums_optima_and_a_second_parameter():
    check(f"""{WORDS}formula(sum(sum(x) for x in (1..6)^n) for n in N)  #=> 7/2*n*6^n
        formula(sum(2^sum(x) for x in S(n)) for n in N) == formula((2^(n + 2) - (-1)^n) / 3 for n in N)  #=> true
        formula(max(sum(x) for x in S(n)) for n in N) == formula(ceil(n / 2) for n in N)  #=> true
        capped = formula(max(sum(x) for x in S(n) if sum(x) <= 40) for n in N)
        capped == formula(min(ceil(n / 2), 40) for n in N)  #=> true
        D = formula(count({{ x in (1..6)^n : s <= sum(x) <= t }}) for (n, s, t) in N^3)
        [D(3, 10, 11), D(0, 0, 0), D(2, 0, 99)]  #=> [54, 1, 36]
        W = formula(count({{ x in {{-1, 1}}^n : sum(x) == s }}) for (n, s) in N * Z)
        W(50, -4)  #=> {comb(50, 23)}
        C = formula(sum(count({{ x in (1..2)^k : sum(x) == s }}) for k in 0..s) for s in N)
        formula(C(n + m + 1) for (n, m) in N^2) == formula(count(S(n + m)) for (n, m) in N^2)  #=> true
        formula(sum(sum(x[i] for i in 1..n + m) for x in B(n + m)) for (n, m) in N^2)(1, 2)  #=> 12""")


def test_a_long_fixed_length():
    fibonacci = [1, 2]
    while len(fibonacci) <= 3000:
        fibonacci.append(fibonacci[-1] + fibonacci[-2])
    check(f"""{WORDS}count(S(3000))  #=> {fibonacci[3000]}
        far(n) = count(S(n))
        a = far(10^30)
        [a, 2 * a - a] mod (10^9 + 7)  #=> [122594927, 122594927]
        cycles(n) = {{ x in (1..3)^n : all(x[i] != x[i mod n + 1] for i in 1..n) }}
        count(cycles(10^20)) mod 1000  #=> {pow(2, 10**20, 1000) + 2}
        count({{ x in {{-1, 1}}^1200 : sum(x) == 0 }}) mod 1009^2  #=> {comb(1200, 600) % 1009**2}
        max(sum(x) for x in S(10^30 + 1)) - 10^30 / 2  #=> 1
        [is_empty(S(10^9)), S(10^9) <= B(10^9), B(10^9) <= S(10^9)]  #=> [false, true, false]""")


def test_the_work_for_a_far_value_grows_with_the_digits_of_the_length():
    def steps(digits):
        charged = []
        with configured(pause=charged.append):
            run(f"{STRIP}count(T(4, 10^{digits})) mod 1009")
        return sum(charged)

    assert steps(20) < steps(200) < 12 * steps(20)


def test_a_loop_over_lengths_still_goes_value_by_value():
    check(f"""{WORDS}{{ n in 1..9 : not is_empty({{ x in B(n) : 3 * sum(x) == n }}) }}  #=> {{3, 6, 9}}
        {{ n in 1..6 : count({{ x in (1..3)^n : product(x) == 6 }}) == 12 }}  #=> {{4}}
        {{ n in 1..6 : count({{ x in B(n) : sort(x)[1] == 0 }}) == 7 }}  #=> {{3}}""")


@pytest.mark.parametrize(
    ("condition", "culprit"),
    [
        ("x[1] == 1, all(2 * sum(x[1..k]) >= k for k in 1..n)", "2 * sum(x[1..k]) >= k"),
        ("sum(x) <= 9, all(x[i] == x[n + 1 - i] for i in 1..n)", "x[i] == x[n + 1 - i]"),
        ("2 * sum(x) == n", "2 * sum(x) == n"),
        ("product(x) == 1", "product(x)"),
    ],
)
def test_a_condition_without_finite_states_is_pointed_at(condition, culprit):
    error = refusal(f"formula(count({{ x in (0..1)^n : {condition} }}) for n in N + 1)")
    assert error.place.text[error.place.column - 1 :][: error.place.width] == culprit
    assert "table" in error.remedy


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("formula(count({ x in (1..n)^n : distinct(x) }) for n in N)", "fixed finite set"),
        ("formula(count({ x in B(n) : x[2] == 1 }) for n in N + 1)", "no value for n = 1"),
        ("formula(count({ x in B(n) : all(x[i] <= x[i + 1] for i in 1..n) }) for n in N + 5)", "no value for n = 5"),
        ("formula(count(B(n - 2)) for n in N)", "at least 0"),
        ("formula(min(x[1] for x in B(n) if 2 * sum(x) == 6) for n in N + 1)", "empty for n = 1"),
        ("formula(count({ x in B(n) : all(x[i] <= s for i in 1..n) }) for (n, s) in N^2)", "second parameter"),
        ("count(S(10^30))", "mod"),
        ("count(B(2000) + 1)", "coordinates"),
        ("1 in B(2000)", "coordinates"),
        ("count(B(2000) & 0..1)", "only counts"),
    ],
)
def test_refusals(text, words):
    error = refusal(WORDS + text)
    assert words in f"{error.cause} {error.remedy}"


def test_states_keep_to_their_room_and_show_progress(monkeypatch):
    monkeypatch.setattr(states, "ROOM", 1 << 17)
    phases = set()
    with configured(progress=lambda phase, done, total: phases.add(phase)):
        error = refusal(f"{STRIP}formula(count(T(16, n)) for n in N + 1)")
    assert isinstance(error, LimitError) and "memory" in error.cause
    assert "states of a transfer matrix" in phases


def test_no_word_at_all_under_a_bound_on_a_sum():
    check("formula(count({ x in (0..1)^n : max(x) < x[n], sum(x) >= s }) for n in N + 1 for s in Z)  #=> 0")
