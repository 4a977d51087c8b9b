"""Lengths and exponents as parameters, against listing all words and adding up all terms."""

from fractions import Fraction
from itertools import product
from operator import eq, ge, le, lt, ne

from ..program import Line, written

_RELATIONS = {"==": eq, "!=": ne, "<=": le, ">=": ge, "<": lt}
_MOST_WORDS = 800


class _Shape:
    """The words of a program. In Python a word is a function of a row and an index."""

    def __init__(self, program):
        self.rows = program.choice((1, 1, 1, 2))
        self.letters = program.choice(([0, 1], [0, 1], [1, 2, 3], [-1, 1], [0, 2, 3])[: 5 if self.rows == 1 else 2])
        self.is_tall = self.rows > 1 and program.chance(0.3)
        sides = "n" if self.rows == 1 else "(n, 2)" if self.is_tall else "(2, n)"
        self.space = f"{written(set(self.letters))}^{sides}"
        self.first = int(self.rows > 1)  # the least length at which the conditions have a value

    def entry(self, program, index, place):
        row = program.randint(1, self.rows)
        indices = index if self.rows == 1 else f"{index}, {row}" if self.is_tall else f"{row}, {index}"
        return f"x[{indices}]", lambda x, n, i: x[(place(n, i) - 1) * self.rows + row - 1]

    def words(self):
        n = self.first
        while len(self.letters) ** (n * self.rows) <= _MOST_WORDS:
            yield n, list(product(self.letters, repeat=n * self.rows))
            n += 1


def _end(program, shape):
    depth = program.choice((0, 0, 0, 1, 4 if len(shape.letters) * shape.rows == 2 else 1))
    shape.first = max(shape.first, depth + 1)
    if program.chance(0.5):
        return shape.entry(program, str(depth + 1), lambda n, i: depth + 1)
    return shape.entry(program, f"n - {depth}", lambda n, i: n - depth)


def _local(program, shape, offsets, depth):
    """A term at the index i, which may read the entries at some offsets from it."""
    kind, step = program.randrange(6, 12) if depth else program.randrange(-3, 6), program.choice(offsets)
    if kind <= 2:
        return shape.entry(program, f"i + {step}", lambda n, i: i + step)
    if kind == 3:
        turn = program.randint(-2, 2)
        return shape.entry(program, f"(i + {turn}) mod n + 1", lambda n, i: (i + turn) % n + 1)
    if kind == 4:
        m, sign = program.randint(2, 3), program.choice((0, 0, 1))
        return f"(({sign}n - i) mod {m})", lambda x, n, i: (sign * n - i) % m
    if kind == 5:
        return _end(program, shape)
    (a, f), (b, g) = (_local(program, shape, offsets, program.randrange(depth)) for _ in range(2))
    if kind == 6:
        edge, test = program.choice(
            (("i > 2", lambda n, i: i > 2), ("i == n", eq), ("i < n - 1", lambda n, i: i < n - 1))
        )
        return f"(if {edge} then {a} else {b})", lambda x, n, i: (f if test(n, i) else g)(x, n, i)
    text, rule = {
        7: ("({} + {})", lambda p, q: p + q),
        8: ("abs({} - {})", lambda p, q: abs(p - q)),
        9: ("({} * {})", lambda p, q: p * q),
        10: ("max({}, {})", max),
        11: ("floor(({} + 2 * {}) / 3)", lambda p, q: (p + 2 * q) // 3),
    }[kind]
    return text.format(a, b), lambda *at: rule(f(*at), g(*at))


def _over_range(program, shape, is_test):
    """The text `body for i in range`, and the list of the values of the body."""
    low, short = program.randint(0, 2), program.randint(0, 2)
    offsets = range(1 - low, short + 1) or [short := 1]
    (text, body), indices = _local(program, shape, offsets, program.randint(0, 2)), f"{low}..n - {short}"
    if "x[" not in text:  # else the condition would be one on n alone
        (entry, read), bare = shape.entry(program, f"i + {offsets[0]}", lambda n, i: i + offsets[0]), body
        text, body = f"({text} + {entry})", lambda *at: bare(*at) + read(*at)
    if not low:
        shape.first = max(shape.first, 1)
    if is_test:
        (other, second), relation, plain = _local(program, shape, offsets, 0), program.choice(list(_RELATIONS)), body
        text, body = f"{text} {relation} {other}", lambda *at: _RELATIONS[relation](plain(*at), second(*at))
    return f"{text} for i in {indices}", lambda x, n: [body(x, n, i) for i in range(low, n - short + 1)]


def _sum(program, shape, may_be_negative=True):
    if program.chance(0.5):
        text, values = _over_range(program, shape, is_test=True)
        return "count(i for {1} if {0})".format(*text.split(" for ")), lambda x, n: sum(values(x, n))
    text, values = _over_range(program, shape, is_test=False)
    if may_be_negative:
        return f"sum({text})", lambda x, n: sum(values(x, n))
    return "sum(abs({}) for {})".format(*text.split(" for ")), lambda x, n: sum(map(abs, values(x, n)))


def _condition(program, shape, depth):
    kind, relation, c = program.randrange(8 if depth else 6), program.choice(list(_RELATIONS)), program.randint(0, 3)
    holds = _RELATIONS[relation]
    if kind < 2:
        (text, values), rule = _over_range(program, shape, is_test=True), program.choice((all, all, any))
        return f"{rule.__name__}({text})", lambda x, n: rule(values(x, n))
    if kind == 2:
        text, total = _sum(program, shape, may_be_negative=False)
        return f"{text} {relation} {c}", lambda x, n: holds(total(x, n), c)
    if kind == 3:
        (text, total), m = _sum(program, shape), program.randint(2, 3)
        return f"({text} + {c}n) mod {m} {relation} 1", lambda x, n: holds((total(x, n) + c * n) % m, 1)
    if kind == 4:
        (text, entry), rule = _end(program, shape), program.choice((min, max))
        return f"{rule.__name__}(x) {relation} {text}", lambda x, n: holds(rule(x), entry(x, n, 0))
    if kind == 5:
        (text, total), (end, entry) = _sum(program, shape, may_be_negative=False), _end(program, shape)
        return f"{text} {relation} {end} + 1", lambda x, n: holds(total(x, n), entry(x, n, 0) + 1)
    (a, f), (b, g) = (_condition(program, shape, depth - 1) for _ in range(2))
    if kind == 6:
        return f"({a} or not ({b}))", lambda x, n: f(x, n) or not g(x, n)
    return f"({a} and {b})", lambda x, n: f(x, n) and g(x, n)


def lengths(program):
    """A formula in the length has the plain count, sum and optimum at each length, from the least on."""
    shape = _Shape(program)
    (text, holds), (summand, total) = _condition(program, shape, program.chance(0.4)), _sum(program, shape)
    name, domain = program.name("W"), f"{shape.first}..infinity"
    program.lines.append(Line(f"{name}(n) = {{ x in {shape.space} : {text} }}"))
    sums = {n: [total(x, n) for x in words if holds(x, n)] for n, words in shape.words()}
    each = f"for n in {list(sums)}"

    def ask(expression, values, among=domain, each=each):
        program.ask(f"[{program.define(f'formula({expression} for n in {among})', 'F')}(n) {each}]", values)

    ask(f"count({name}(n))", [len(found) for found in sums.values()])
    program.ask(f"[count({name}(n)) for n in {list(sums)[:3]}]", [len(found) for found in sums.values()][:3])
    kind = program.randrange(5)
    if kind == 0:
        ask(
            f"sum({summand}^2 - n / 2 for x in {name}(n))", [sum(t * t - Fraction(n, 2) for t in sums[n]) for n in sums]
        )
    elif kind == 1:
        rule, inhabited = program.choice((min, max)), [n for n in sums if sums[n]]
        among, values = f"{domain} if not is_empty({name}(n))", [rule(sums[n]) for n in inhabited]
        ask(f"{rule.__name__}({summand} for x in {name}(n))", values, among, f"for n in {inhabited}")
    elif kind == 2 and (text + summand).count("mod n") < 2:  # more turns give hundreds of states with marks
        relation = program.choice(list(_RELATIONS))
        table = program.define(
            f"formula(count({{ x in {name}(n) : {summand} {relation} s }}) for n in {domain} for s in Z)"
        )
        counts = [sum(_RELATIONS[relation](t, s) for t in sums[n]) for n in sums for s in range(-2, 5)]
        program.ask(f"[{table}(n, s) {each} for s in -2..4]", counts)
    elif kind == 3 and len(text) < 70:
        far = 1001 // shape.rows + program.randint(1, 9)
        program.ask(
            f"count({name}({far})) mod 1009 == formula(count({name}(n)) for n in {domain})({far}) mod 1009", True
        )


def exponents(program):
    """Sums of polynomials times powers over polygons that move, as formulas, as numbers and modulo a number."""
    bases = [program.choice((2, 3, -1, -2, 1, Fraction(1, 2), Fraction(-2, 3))) for _ in range(2)]
    rates, (a, b, c, d) = program.point(3, 2), [program.randint(1, 4) for _ in range(4)]
    degrees, cut = [program.randint(0, 2) for _ in range(2)], program.randint(-2, 3)
    exponent = f"{rates[0]} * i + {rates[1]} * j + {rates[2]} * n"
    summand = f"i^{degrees[0]} * (j - n)^{degrees[1]} * ({bases[0]})^({exponent}) * ({bases[1]})^floor(j / {d})"
    region = f"(i, j) in N^2 if {a}i + {b}j <= n and {program.choice(('', 'not '))}(i - {c}j <= m + {cut})"

    def total(n, m):
        return sum(
            i ** degrees[0]
            * (j - n) ** degrees[1]
            * Fraction(bases[0]) ** (rates[0] * i + rates[1] * j + rates[2] * n)
            * Fraction(bases[1]) ** (j // d)
            for i, j in product(range(n + 1), repeat=2)
            if a * i + b * j <= n and (i - c * j <= m + cut) != ("not" in region)
        )

    name = program.define(f"formula(sum({summand} for {region}) for (n, m) in Z^2)", "F")
    places = [(program.randint(-1, 14), program.randint(-5, 5)) for _ in range(6)]
    program.ask(f"[{name}(p) for p in {places}]", [total(*place) for place in places])
    if a * b * c * d <= 6:
        line = program.define(f"formula({name}(n, 1) for n in N)", "G")
        program.ask(f"[coefficient(gf({line}), n) for n in 0..7]", [total(n, 1) for n in range(8)])
        program.ask(f"{line} == formula(coefficient(gf({line}), n) for n in N)", True)
        program.ask(f"{line} == formula({line}(n) + (if n == 9 then 1 else 0) for n in N)", False)
    far, modulus, base = program.randint(1001, 1100), program.choice((12, 1009, 2**64)), bases[0]
    plain = sum(k ** degrees[0] * Fraction(base) ** (k // d) for k in range(far + 1))
    program.ask(f"sum(k^{degrees[0]} * ({base})^floor(k / {d}) for k in 0..{far}) mod {modulus}", plain % modulus)


def _series(program, length):
    """A quotient of polynomials in one variable, and its first coefficients by long division."""
    above, below = program.point(3, 3), (program.choice((1, 1, -1, 2)), *program.point(program.randint(1, 3), 2))
    found = []
    for n in range(length):
        earlier = sum(c * found[n - k] for k, c in enumerate(below) if 0 < k <= n)
        found.append(Fraction((above[n] if n < len(above) else 0) - earlier, below[0]))
    sides = [" + ".join(f"{c} * monomial({k})" for k, c in enumerate(side)) for side in (above, below)]
    return program.define("({}) / ({})".format(*sides), "f"), found


def recurrences(program):
    """Series with any denominator, and sums of their coefficients."""
    (f, a), (g, b), n = _series(program, 60), _series(program, 60), program.randint(0, 9)
    program.ask(
        f"coefficient(hadamard({f}, {g}) - {f} * {g}, {n})", a[n] * b[n] - sum(a[k] * b[n - k] for k in range(n + 1))
    )
    step, shift, other = (
        program.randint(1, 3),
        program.randint(0, 2),
        program.choice(("k", "n - k", "floor(k / 2)", "n + k")),
    )
    index = {"k": lambda k, n: k, "n - k": lambda k, n: n - k, "floor(k / 2)": lambda k, n: k // 2}.get(other)
    second, last = (
        (f"coefficient({g}, {other})", lambda k, n: b[index(k, n)]) if index else ("(n + k)", lambda k, n: n + k)
    )
    if other == "floor(k / 2)":
        first, values = "2^k", [2**k for k in range(60)]
    else:
        first, values = f"coefficient({f}, {step}k + {shift})", a[shift::step]
    name = program.define(f"formula(sum({first} * {second} for k in 1..n) for n in N)", "F")
    sums = [sum(values[k] * last(k, n) for k in range(1, n + 1)) for n in range(12)]
    program.ask(f"[{name}(n) for n in 0..11]", sums)
    c = program.define(f"recurrence({name})", "c")
    program.ask(f"{name}(90) == sum({c}[k] * {name}(90 - k) for k in 1..len({c}))", True)


SHARES = {lengths: 2, exponents: 0.7, recurrences: 0.5}
