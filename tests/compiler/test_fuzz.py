"""Damaged and senseless scripts end in a value or in a placed error, never in another exception."""

import random
import re
import time

from scripts import run

from lps.compiler.names import library
from lps.control import configured
from lps.errors import InternalError, LpsError

SCRIPTS = [
    "S = semigroup(3, 5); count({ n in N \\ S : n mod 2 == 1 and not (n > 5 or n < 0) })",
    "f(a, b) = if a <= 0 then b else f(a - 1, 2b); [f(i, 1/2) for i in 1..3 if i != 2]",
    "P = { (x, y) in N^2 | 2x + 3y <= 7 }; sum(x * y for (x, y) in P); argmax(x - y for (x, y) in P)",
    "{ floor(p[1] / 2) + abs(p[2]) for p in box((0, -1), (2, 1)) } & 0..4 == {0, 1, 2}",
    "assert forall a, b in 0..2 : exists c : c == min(a, b), (a, c) in Z^2",
    "x = monomial(1); coefficient(gf(0..3) / (1 - x^2), 4); [[1, 2], [3, 4]] * (1, -1)",
]
TOKEN = r"\w+|<=|==|!=|\.\.|\S"
EXTRA = ["\n", "∈", "≤", '"', "#", "...", "0.5", "1e1", "\0", "é", "²", "import", "infinity", "{}", "[]", "()", "true"]
VALUES = [
    *[
        "0",
        "1",
        "-2",
        "3",
        "1/2",
        "infinity",
        "true",
        '"text"',
        "()",
        "(1, 2)",
        "(1/2, 1)",
        "[]",
        "[3]",
        "[2, 3]",
        "[[]]",
    ],
    *["[[1, 2], [3, 4]]", "[[1], [2, 3]]", "[(1, 0), (1, 2)]", "[N, 1]", "[true]", "count", "{}", "{2, 3}", "(1..0)"],
    *["N", "Z", "N^0", "N^2", "simplex(2)", "semigroup(2, 3)", "(0..1)^(2, 2)", "monomial(1)", "gf(N^2)", "gf({})"],
    *["ehrhart(0..1)", "i", "(i, 1)", "(0..i)", "(i > 0)", "[i, i]"],
]
OPERATORS = ["+", "-", "*", "/", "^", "mod", "..", "|", "&", "\\", "==", "!=", "<", ">=", "in", "and", "or"]
CONTEXTS = [
    "i = 2; {}",
    "{{ i in 0..2 : {} }}",
    "{{ {} for i in 0..2 }}",
    "sum({} for i in 0..1)",
    "argmin({} for i in N)",
]


def survive(script):
    try:
        with configured(deadline=time.monotonic() + 5):
            run(script)
    except LpsError as error:
        assert not isinstance(error, InternalError) and error.place is not None, script
    except Exception as error:
        raise AssertionError(script) from error


def damaged(chance):
    tokens = re.findall(TOKEN, chance.choice(SCRIPTS))
    for _ in range(chance.randint(1, 3)):
        start = chance.randrange(len(tokens))
        new = chance.choice([[], [chance.choice(EXTRA)], [chance.choice(re.findall(TOKEN, chance.choice(SCRIPTS)))]])
        tokens[start : start + chance.randint(0, 1)] = new
    return re.sub(r"\b(\d) ([a-z]\b)", r"\1\2", " ".join(tokens))


def senseless(chance):
    a, b, c = chance.choices(VALUES, k=3)
    name = chance.choice(library.names())
    forms = [f"{name}({a})", f"{name}({a}, {b})", f"({a}) {chance.choice(OPERATORS)} ({b})"] * 3
    forms += [f"({a})[{b}]", f"({a})({b})", f"-({a})", f"{{{a}, {b}}}", f"(if {a} then {b} else {c})"]
    forms += [f"{name}({a} for j in {b})", f"(exists j in {a} : {b})", f"{name}({a}, {b}, {c})"]
    return chance.choice(CONTEXTS[:1] * 3 + CONTEXTS).format(chance.choice(forms))


def test_damaged_scripts(trials):
    for seed in trials(1000):
        survive(damaged(random.Random(seed)))


def test_every_operation_on_every_kind_of_value(trials):
    for seed in trials(2000):
        survive(senseless(random.Random(seed)))
