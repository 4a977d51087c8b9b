"""Sets with many short coordinates and with conditions that are not linear, as scripts meet them."""

import time
from math import comb, factorial

import pytest
from scripts import check, refusal, run

from lps import Session
from lps.api.driver import Driver
from lps.control import configured
from lps.diagrams import methods
from lps.errors import LimitError
from lps.evaluator.cache import Cache

QUEENS = "Q(n) = { q in permutations(n) : distinct(q[i] + i for i in 1..n), distinct(q[i] - i for i in 1..n) }\n"

SCRIPTS = {
    "subsets": f"""
        S = {{ x in (0..1)^60 : sum(x) == 10 }}
        count(S)                                                        #=> {comb(60, 10)}
        sum(x[1] * x[60] for x in S)                                    #=> {comb(58, 8)}
        max(sum(i * x[i] for i in 1..60) for x in S)                    #=> 555
        count(project(S, [i for i in 1..30]))                           #=> {sum(comb(30, k) for k in range(11))}
        coefficient(substitute(gf(S), [i for i in 1..60]), 60)          #=> 7
        nth(S, count(S)) == max(S)                                      #=> true
        count({{ x in (0..1)^30 : exists k in N : sum(x) == 15k }})     #=> {comb(30, 15) + 2}
        count(1..1000 \\ {{ sum(i^2 * x[i] for i in 1..30) for x in (0..1)^30 }})  #=> 31""",
    "permutations": f"""{QUEENS}
        [count(Q(8)), min(Q(8))]                                        #=> [92, (1, 5, 8, 6, 3, 7, 2, 4)]
        count({{ a in (1..8)^8 : all(a[a[i]] == i for i in 1..8) }})    #=> 764
        count({{ b in (1..365)^23 : not distinct(b) }})                 #=> {365**23 - factorial(365) // factorial(342)}
        nth(permutations(25), factorial(24) + 1) == concat(2, 1, [i for i in 3..25])  #=> true
        count(permutations(0))                                          #=> 1""",
    "not linear": """
        count({ (a, b) in (1..10^5)^2 : a * b <= 10^5 })                #=> 1166750
        count({ (a, b) in (0..500)^2 : b > 0, a mod b == 0 })           #=> 3690
        count({ n in 1..10^4 : exists a in 0..100, b in 0..100 : a^2 + b^2 == n })  #=> 2749
        count({ x in (1..6)^12 : count({ x[i] for i in 1..12 }) == 6 })  #=> 953029440
        count({ x in 10^30..10^30 + 99 : x^2 mod 4 == 0 })              #=> 50
        argmax(floor(x / 5)^2 for x in -9000..7000)                     #=> -9000
        any(10 mod (5000 - n) == 3 for n in 1..10^4)                    #=> true
        count({ (a, b) in (0..500)^2 : a mod b == 0 })                  #=> error: division by zero""",
    "inner counts and infinite sets": """
        below(n) = count({ (a, b) in N^2 : a * b < n, a + b <= 3 })
        { x in 0..3 : below(x) in semigroup(4, 5) }                     #=> {0, 2, 3}
        { x in -2..3 : exists k in 0..3 : k * k == below(x) }           #=> {-2, -1, 0}
        count({ x in (0..3)^2 * {2} : exists k in 0..2 : k * k == below(x[1] - 2) })  #=> 12
        count({ x in (0..1) * (2..2) : is_prime(floor(3^x[2]) + 2) })     #=> 2
        count({ x in -1..40 : 4^x in semigroup(3, 7) })                 #=> 39
        count({ (x, y) in (1..1000)^2 : x^2 * y not in semigroup(3, 5) })  #=> 5""",
    "cases": """
        min(sum(abs(x - 10^20 * k) for k in 1..21) for x in Z) / 10^20  #=> 110
        count({ x in Z^20 : sum(abs(x)) <= 2 })                         #=> 841
        P = { x in Z^8 : sum(abs(x)) <= 1 }
        [count(P), len(vertices(P))]                                    #=> [17, 16]
        count({ n in 0..10^9 - 1 : sum(floor(n / 10^i) mod 10 for i in 0..8) == 3 })  #=> 165""",
}


@pytest.mark.parametrize("name", SCRIPTS)
def test_known_values(name):
    check("\n".join(line.strip() for line in SCRIPTS[name].splitlines()))


def test_an_index_out_of_range_is_an_error_only_where_it_is_reached():
    assert run("w = [5, 7]; count({ x in (1..3)^9 : all(x[i] == 3 or w[x[i]] > 5 for i in 1..9) })") == ["512"]
    assert "out of range" in refusal("w = [5, 7]; count({ x in (1..3)^9 : all(w[x[i]] > 0 for i in 1..9) })").cause


def test_explain_names_the_winner():
    assert "by decision diagram" in Session().explain("count({ x in (0..1)^80 : sum(x) + x[1] == 40 })")
    assert "by depth-first search" in Session().explain(
        "count({ (a, b) in (1..10^5)^2 : a * b <= 10^5, is_prime(a + b) })"
    )


def test_a_layer_that_outgrows_its_room_is_followed_in_parts(monkeypatch, kernel):
    monkeypatch.setattr(methods, "ROOM", 1 << 6)
    with configured(method="diagram"):
        assert run("count({ a in permutations(7) : all(a[i] != i for i in 1..7) })") == ["1854"]


@pytest.mark.parametrize("method", ["diagram", "search"])
def test_threads_give_the_same_answer(method):
    with configured(method=method, jobs=3):
        assert run(f"{QUEENS}count(Q(11)); sum(q[1] for q in Q(10))") == ["2680", str(724 * 11 // 2)]


def test_a_long_search_goes_to_the_executor(monkeypatch):
    class Here:
        tasks = 0

        def map(self, function, tasks):
            self.tasks += len(tasks)
            return list(map(function, tasks))

    monkeypatch.setattr(methods, "_WORTH_SENDING", 0)
    with configured(method="search", executor=(executor := Here())):
        assert run(f"{QUEENS}count(Q(11))") == ["2680"]
    assert executor.tasks > 1


def test_a_long_search_reports_progress_and_hears_the_deadline():
    phases = set()
    with configured(deadline=time.monotonic() + 3600, progress=lambda phase, *_: phases.add(phase)):
        run(f"{QUEENS}count(Q(11))")
    assert phases & {"thousandths of a search", "states of a diagram"}
    with configured(deadline=time.monotonic() + 0.3), pytest.raises(LimitError, match="time"):
        run(f"{QUEENS}count(Q(30))")


def test_the_cache_keeps_listed_loops_by_all_that_they_name(tmp_path):
    def cached(text):
        driver = Driver(store := Cache(tmp_path, pytest.fail))
        saved, save = [], store.save
        store.save = lambda node, value: (saved.append(node.operation), save(node, value))
        return run(text, driver), saved.count("loop")

    script = "k = {}; f(n) = (k * n) mod 7; max([f(n) + 1/n for n in 1..5000])"
    assert [cached(script.format(k)) for k in (1, 1, 2)] == [(["37/6"], 1), (["37/6"], 0), (["19/3"], 1)]
