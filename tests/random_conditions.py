"""Random conditions of Presburger arithmetic, as text of the language and as Python functions."""

from random import Random


def term(chance, names, depth=1):
    """The same text means the same in both languages, once `mod` and `floor` are translated."""
    parts = [f"{chance.choice([-3, -2, -1, -1, 1, 1, 2, 3, 5])}*{name}" for name in names if chance.random() < 0.7]
    text = " + ".join([*parts, str(chance.randint(-6, 6))])
    if depth and chance.random() < 0.2:
        return f"{term(chance, names, 0)} + {chance.choice([-2, 1, 3])}*floor(({text})/{chance.randint(2, 4)})"
    return text


def condition(chance: Random, names, depth=2):
    """A pair of texts: for a script and for Python. Quantifiers run over -3..4."""
    kind = chance.choice(["and", "and", "or", "not", "exists", "exists"]) if depth else chance.choice("<<<<=%")
    if kind in ("and", "or"):
        (a, b), (c, d) = condition(chance, names, depth - 1), condition(chance, names, chance.randrange(depth))
        return f"({a} {kind} {c})", f"({b} {kind} {d})"
    if kind == "not":
        return tuple(f"(not {text})" for text in condition(chance, names, depth - 1))
    if kind == "exists":
        name = f"e{len(names)}"
        (a, b), (c, d) = condition(chance, [*names, name], depth - 1), condition(chance, [*names, name], 0)
        return f"(exists {name} in -3..4 : {a} and {c})", f"any({b} and {d} for {name} in range(-3, 5))"
    if kind == "%":
        text = f"(({term(chance, names, 0)}) mod {chance.randint(2, 4)} == 1)"
    else:
        text = f"({term(chance, names)} {'<=' if kind == '<' else '=='} 0)"
    return text, text.replace(" mod ", " % ").replace("floor", "").replace(")/", ")//")


def as_function(names, python):
    return eval(f"lambda {', '.join(names)}: {python}")
