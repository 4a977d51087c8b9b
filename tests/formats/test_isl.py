"""Sets in isl's notation, against isl's own reading of the same text."""

from itertools import product
from random import Random

import islpy
import pytest

import lps
from lps.api.driver import Driver
from lps.compiler.values import SetValue
from lps.formats.isl import read_isl

WINDOW = list(product(range(-4, 5), repeat=2))


def ours(text):
    driver, value = Driver(), SetValue(read_isl(text, "a.isl"))
    return driver.call("points", driver.call("intersection", value, driver.call("box", WINDOW[0], WINDOW[-1])))


def theirs(text):
    found, whole = [], islpy.Set(text).reset_tuple_id()
    values = lambda point: tuple(point.get_coordinate_val(islpy.dim_type.set, i).to_python() for i in (0, 1))  # noqa: E731
    (whole & islpy.Set("{ [-4:4, -4:4] }")).foreach_point(lambda point: found.append(values(point)))
    return sorted(found)


@pytest.mark.parametrize(
    "text",
    [
        "{ S[i, j] : 0 <= i, j < 3 } # a comment",
        "[] -> { [i, j] : i >= 0 && (j = 1 || j = i) ; [i, i + 1] }",
        "{ [0:2, j = -1:1]; [3:, :-3]; [i, j = 2i] }",
        "{ [i, j] : exists (a, b = floor(i / 2) : j = 3a + b) }",
        "{ [i, j] : not exists a, b : a, b >= 0 and i + j = 2a + 5b }",
        "{ [i, j] : i > 0 implies j > i }",
        "{ [i, j] : i, j << 1, 2 and i, j >>= -1, 0 }",
        "{ [i, i'] : 2i mod 3 = i' % 2 \\/ [i / 3] = ceild(i', 2) }",
        "{ [i, j] : max(0, j - 2) <= i <= min(3, j, 2j - 1) and i != 1 }",
        "{ [i, j] : (i + j) / 2 <= j // 3 AND true }",
        "{ [i, j] : false }",
    ],
)
def test_the_notation_means_what_it_means_to_isl(text):
    assert ours(text) == theirs(text)


def random_term(random, names, depth):
    name, number = random.choice(names), random.randint(2, 4)
    plain = [name, f"{number}{name}", f"-{name}", f"{number} * {name}", f"{name} * {number}", str(number), "-1"]
    if depth == 0:
        return random.choice([*plain, f"{name} mod {number}", f"-2{name} % {number}", f"{name} // {number}"])
    a, b = (random_term(random, names, random.randrange(depth)) for _ in range(2))
    return random.choice(
        [f"{a} + {b}", f"{a} - {b}", f"floor(({a})/{number})", f"ceil(({a})/2)", f"min({a}, {b})", f"max({a}, {b})"]
    )


def random_condition(random, names, depth):
    if depth == 0:
        relation = random.choice(["<", "<=", "=", ">=", ">", "!="])
        return f"{random_term(random, names, random.randrange(3))} {relation} {random_term(random, names, 0)}"
    a, b = (random_condition(random, names, random.randrange(depth)) for _ in range(2))
    inner = random_condition(random, [*names, "e"], 0)
    return random.choice([f"{a} and {b}", f"{a} or {b}", f"not ({a})", f"(exists e : -2 <= e <= 2 and {inner})"])


def test_random_conditions_mean_what_they_mean_to_isl(trials):
    for seed in trials(60):
        text = f"{{ [x, y] : {random_condition(Random(seed), ['x', 'y'], seed % 3)} }}"
        assert ours(text) == theirs(text), text


def test_a_negated_projection_is_not_expanded(tmp_path):
    text = "G := { [n] : n >= 0 and not exists a, b : a, b >= 0 and n = 1000003a + 2000003b };"
    (tmp_path / "gaps.isl").write_text(text)
    assert lps.evaluate("count(read(path))", path=tmp_path / "gaps.isl") == 1000002 * 2000002 // 2


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("{ [x] :\n x < y }", 2, "`y` is not a variable"),
        ("[n] -> { [x] : x < n }", 1, "parameter"),
        ("{ [x] -> [y] }", 1, "map"),
        ("{ [[x] -> [y]] }", 1, "nested"),
        ("{ A[x];\n B[x] }", 2, "different names"),
        ("{ rat: [x] }", 1, "rational"),
        ("{ [x] : x * x > 0 }", 1, "constant factor"),
        ("{ [x] : x > 0 }\n{ [x] }", 2, "after the set"),
        ("{ [x] : x > 0", 1, "`}`"),
        ("{ [x, y] : y > x/2 }", 1, "fractions"),
        ("{ }", 1, "no dimension"),
    ],
)
def test_what_is_wrong_or_unsupported_is_named(text, line, cause):
    with pytest.raises(lps.InputError, match=cause) as raised:
        read_isl(text, "a.isl")
    assert raised.value.place.line == line
