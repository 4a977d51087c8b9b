"""One question in several spellings, drawn at random. Some programs force a method, and compare only the values."""

from collections import Counter
from itertools import permutations, product

from lps.planner.table import METHOD_NAMES, PROJECTION_METHODS

from ..program import written

_MAY_BE_SLOW = ("cells", "search", "listing")  # other families force these, on smaller sets


def _respell(program, texts, value, may_force=True):
    forced = [name for name in METHOD_NAMES if name not in (*PROJECTION_METHODS, *_MAY_BE_SLOW)]
    program.method = program.choice(forced) if may_force and program.chance(1 / 3) else "auto"
    program.respell(program.sample(texts, min(3, len(texts))), value)


def _counts(program, name, domain, condition):
    """A spelling of the number of the points that meet a condition."""
    return program.choice(
        [
            f"count({{ {name} in {domain} : {condition} }})",
            f"count({{ {name} for {name} in {domain} if {condition} }})",
            f"count({domain} & {{ {name} in {domain} : {condition} }})",
        ]
    )


def _quantifiers(program):
    size, c, shift = program.randint(20, 45), program.randint(1, 3), program.randint(-3, 3)
    side, python = program.choice(
        [("a*a + {c}*b*b", "a*a + c*b*b"), ("a*b + {c}*a", "a*b + c*a"), ("a^3 - b", "a**3 - b")]
    )
    goal, reach = program.choice([("n*n", lambda n: n * n), ("n", lambda n: n)])
    left, r = f"{side.format(c=c)} + {shift}", f"1..{size}"
    values = {eval(python, {"a": a, "b": b, "c": c}) + shift for a, b in product(range(1, size + 1), repeat=2)}
    conditions = [
        f"exists a, b in {r} : {left} == {goal}",
        f"exists a in {r} : exists b in {r} : {goal} == {left}",
        f"not (forall a in {r} : all({left} != {goal} for b in {r}))",
        f"any(any({left} == {goal} for b in {r}) for a in {r})",
        f"not is_empty({{ (a, b) in ({r})^2 : {left} == {goal} }})",
        f"count({{ (a, b) in ({r})^2 : {left} == {goal} }}) > 0",
        f"{goal} in {{ {left} for a in {r} for b in {r} }}",
    ]
    texts = [f"count({{ n in 1..300 : {condition} }})" for condition in conditions]
    _respell(program, texts, sum(reach(n) in values for n in range(1, 301)))


def _different(program):
    size, step = program.randint(5, 7), program.randint(0, 1)
    pairs = f"for i in 1..{size} for j in 1..i - 1"
    conditions = [
        f"distinct(x), distinct(x[i] + {step} * i for i in 1..{size})",
        f"all(x[i] != x[j] and x[i] + {step} * i != x[j] + {step} * j {pairs})",
        f"not any(x[i] == x[j] or x[i] - x[j] == {step} * (j - i) {pairs})",
        f"count({{ c for c in x }}) == {size}, distinct([x[i] + {step} * i for i in 1..{size}])",
    ]
    points = [x for x in permutations(range(size)) if len({a + step * i for i, a in enumerate(x)}) == size]
    _respell(program, [_counts(program, "x", f"(1..{size})^{size}", each) for each in conditions], len(points))


def _sums_of(values, size):
    sums = Counter([0])
    for _ in range(size):
        sums = sum((Counter({total + value: times for total, times in sums.items()}) for value in values), Counter())
    return sums


def _one_sum(program):
    size, scale = program.randint(8, 24), program.choice((1, 1, 1000, 10**6))
    low, width = program.randint(-3, 3), program.randint(1, 3)
    values = [scale * (low + k) for k in range(width + 1)]
    total = program.choice(sorted(sums := _sums_of(values, size)))
    relation, number = program.choice([("==", sums[total]), ("<=", sum(n for s, n in sums.items() if s <= total))])
    listed, ends = written(set(values)), f"({low}..{low + width})"
    texts = [
        f"count({{ x in {listed}^{size} : sum(x) {relation} {total} }})",
        f"count({{ x in Z^{size} : all(c in {listed} for c in x), sum(x) {relation} {total} }})",
        f"count({{ x in Z^{size} : all(c in {values} for c in x), -sum(x) {relation.replace('<', '>')} {-total} }})",
        f"count({{ x in {ends}^{size} : {scale} * sum(x) {relation} {total} }})",
        f"sum(1 for x in {ends}^{size} if sum(x) {relation} {total // scale})",
    ]
    _respell(program, texts, number)


def _residues(program):
    modulus, power, last = program.randint(2, 30), program.randint(2, 4), program.choice((500, 10**7, 10**30))
    rest = pow(program.randrange(modulus), power, modulus)
    roots = [r for r in range(1, modulus + 1) if pow(r, power, modulus) == rest]
    conditions = [
        f"n^{power} mod {modulus} == {rest}",
        f"(n * n^{power - 1} - {rest}) mod {modulus} == 0",
        f"(n mod {modulus})^{power} mod {modulus} == {rest}",
        f"exists k : n^{power} == {modulus} * k + {rest}",
        f"n mod {modulus} in {{ r in 0..{modulus - 1} : r^{power} mod {modulus} == {rest} }}",
    ]
    texts = [_counts(program, "n", f"(1..{last})", condition) for condition in conditions]
    texts.append(f"sum(if {conditions[0]} then 1 else 0 for n in 1..{last})")
    _respell(program, texts, sum((last - r) // modulus + 1 for r in roots), may_force=last < 10**30)


def _sumsets(program):
    a, shift = program.randint(7, 30), program.randint(-3, 3)
    generators = [a, a + 1, a + program.randint(2, 6)]
    members = {0}
    for n in range(1, a * a):
        members |= {n} if any(n - g in members for g in generators) else set()
    gaps = [n for n in range(a * a) if n not in members]
    name = program.define(f"gaps({written(generators)[1:-1]})")
    sums = [
        f"{name} + {name} + {shift}",
        f"({name} + {shift}) + {name}",
        f"{{ a + b + {shift} for a in {name} for b in {name} }}",
        f"{{ {shift} + a - b for (a, b) in {name} * (-{name}) }}",
        f"{{ n : exists a in {name} : n - a - {shift} in {name} }}",
        f"{{ n : exists a, b in {name} : n == a + b + {shift} }}",
    ]
    _respell(program, [f"sum({text})" for text in sums], sum({x + y + shift for x in gaps for y in gaps}))


def _optima(program):
    size = program.randint(12, 20)
    gains, weights = ([program.randint(1, 60) for _ in range(size)] for _ in range(2))
    capacity, best = sum(weights) // 2, {0: (0, ())}
    for gain, weight in zip(gains, weights, strict=True):  # the least loss of each weight, and its least point
        options = [
            (w + take * weight, (loss - take * gain, (*x, take))) for w, (loss, x) in best.items() for take in (0, 1)
        ]
        best = dict(sorted([option for option in options if option[0] <= capacity], key=lambda o: o[1], reverse=True))
    loss, point = min(best.values())
    name = program.define(f"{{ x in (0..1)^{size} : dot({weights}, x) <= {capacity} }}")
    texts = [
        f"max(dot({gains}, x) for x in {name})",
        f"-min(-dot({gains}, x) for x in {name})",
        f"dot({gains}, argmax(dot({gains}, x) for x in {name}))",
        f"max({{ dot({gains}, x) for x in {name} }})",
        f"max({{ t : exists x in {name} : t == dot({gains}, x) }})",
    ]
    _respell(program, texts, -loss)
    program.ask(f"argmax(dot({gains}, x) for x in {name})", point)


def respelled(program):
    """Quantifiers, `distinct`, sparse values, residues, sumsets and optima."""
    program.choice((_quantifiers, _different, _one_sum, _residues, _sumsets, _optima))(program)


SHARES = {respelled: 3}
