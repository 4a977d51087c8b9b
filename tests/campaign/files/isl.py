"""Sets and maps in isl's notation, with few parentheses, against islpy."""

import re
from contextlib import suppress

import islpy

from .trial import NoReadingError, Sample, window


def _factor(random, names, depth):
    number = str(random.randint(0, 7)) + random.choice(("",) * 15 + ("^2",))
    kind = random.randrange(11 if depth else 6)
    if kind < 3:
        text = random.choice(names)
    elif kind == 3:
        text = number
    elif kind == 4:
        text = number + random.choice(("", " ", " * ", " * -")) + random.choice(names)
    elif kind == 5:
        text = f"{number} * {random.choice(('', '-'))}{_factor(random, names, 0)}"
    else:
        a, b = (_term(random, names, depth - 1) for _ in range(2))
        rounded = [f"floor(({a})/3)", f"ceil({a})", f"[({a})/2]", f"floord({a}, 2)", f"ceild({a}, 3)"]
        text = random.choice([f"({a})", f"({a})", f"max({a}, x/2)", f"min({a}, {b})", f"max({a}, {b})", *rounded])
    for _ in range(random.choice((0, 0, 0, 0, 1, 1) + ((2,) if kind in (4, 5) else ()))):
        text += random.choice((" mod ", " % ", " // ", " // ", " * ", " * -", "/")) + str(random.randint(2, 4))
    return text


def _term(random, names, depth):
    text = random.choice(("", "", "", "-", "- -")) + _factor(random, names, depth)
    for _ in range(random.choice((0, 0, 1))):
        text += random.choice((" + ", " - ", " - -", " + -", "-")) + _factor(random, names, 0)
    return text


def _condition(random, names, depth):
    if depth == 0:
        if random.random() < 0.1:
            sides = (", ".join(_term(random, names, 0) for _ in range(2)) for _ in range(2))
            return random.choice((" << ", " <<= ", " >> ", " >>= ", " <= ", " != ")).join(sides)
        text = _term(random, names, random.randrange(2))
        for _ in range(random.choice((1, 1, 1, 2))):
            text += f" {random.choice(('<', '<=', '<=', '=', '>=', '>=', '>', '!='))} {_term(random, names, 0)}"
        return text
    a, b = (_condition(random, names, random.randrange(depth)) for _ in range(2))
    hidden = f"e{depth}"
    inner = _condition(random, [*names, hidden], random.randrange(depth))
    joined = [f"{a} {word} {b}" for word in ("and", "or", "implies", "&&", "\\/", "and not", "OR")]
    bound = [f"exists {hidden} : {inner}", f"exists ({hidden} : 0 <= {hidden} <= 3 and {inner})"]
    bound.append(f"exists ({hidden} = {_term(random, names, 0)} : {inner})")
    return random.choice([*joined, f"not {a}", f"not ({a})", f"({a}) and {b}", *bound])


def written(random):
    parameters = ["n"] if random.random() < 0.2 else []
    layout = random.choice(("[{}, {}]", "[{}, {}]", "S[{}, {}]", "[{}] -> [{}]", "[[{}] -> B[{}]]"))
    pieces = []
    for _ in range(random.choice((1, 1, 1, 2))):
        names = [*parameters, "x"]
        low, high = _term(random, names, 0), _term(random, names, 0)
        second = random.choice(("y",) * 8 + (f"y = {low}", low, f"{low}:{high}", f"y = {low}:", f":{high}", "*"))
        condition = _condition(random, names + ["y"] * second.startswith("y"), random.choice((0, 0, 1, 1, 2)))
        pieces.append(f"{layout.format('x', second)} : {condition}")
    text = "[n] -> " * len(parameters) + "{ " + ";\n  ".join(pieces) + " }\n"
    if random.random() < 0.15:
        with suppress(islpy.Error):
            text = str(_parsed(text))  # as isl itself prints it
    return Sample({"file.isl": text}, "isl", None if parameters else "isl")


def _parsed(text):
    return islpy.Map(text) if re.search(r"\{ \[[^][]*\] ->", text) else islpy.Set(text)


def reading(sample, run):
    try:
        whole = _parsed(sample.files["file.isl"])
        whole = (whole.wrap() if isinstance(whole, islpy.Map) else whole).flatten().reset_tuple_id()
    except islpy.Error as error:
        raise NoReadingError(error) from error
    has_parameter = whole.dim(islpy.dim_type.param)
    if has_parameter:
        whole = whole.intersect_params(islpy.Set("[n] -> { : n = 3 }")).project_out(islpy.dim_type.param, 0, 1)
    found = set()

    def note(point):
        found.add(tuple(point.get_coordinate_val(islpy.dim_type.set, i).to_python() for i in (0, 1)))

    (whole & islpy.Set("{ [-5:5, -5:5] }")).foreach_point(note)
    query, expected = window(2, found.__contains__)
    return query.replace("S", "S(3)") if has_parameter else query, expected
