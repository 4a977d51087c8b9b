"""Random expressions and formulas over small sets, against the same operations on Python's sets."""

from fractions import Fraction
from itertools import product
from random import Random

import pytest
from random_polytopes import brute_points, random_polytope, unimodular_map
from scripts import check

from lps.cells import boolean
from lps.cells.normal_form import holds
from lps.control import configured
from lps.errors import InputError
from lps.linear import apply, compose, dot, identity_map, plus, shift_map, unit
from lps.polyhedra.polyhedron import Polyhedron
from lps.sets import operations, order, queries


@pytest.fixture(params=["auto", "testset", "flatness"])
def method(request, monkeypatch):
    """A forced method also does without tables and lists, which would otherwise serve all sets this small."""
    if request.param != "auto":
        monkeypatch.setattr(boolean, "MOST_TALLIED", 0)
    with configured(method=request.param):
        yield request.param


def polytope(chance, dimension):
    rows = random_polytope(chance, dimension)
    return operations.from_polyhedron(Polyhedron(dimension, rows)), set(brute_points(dimension, rows))


def expression(chance, dimension, depth):
    """A random set and its points."""
    kinds = ["union", "intersection", "difference", "difference", "image", "image", "sumset", "congruence", "points"]
    kind = chance.choice(kinds) if depth else "polytope"
    if kind == "polytope":
        return polytope(chance, dimension)
    if kind == "points":
        points = {tuple(chance.randint(-4, 4) for _ in range(dimension)) for _ in range(chance.randint(0, 5))}
        return operations.from_points(dimension, points), points
    if kind == "image":
        above = chance.randint(1, min(3, dimension + 2))
        source, points = expression(chance, above, min(depth - 1, 3 - above))
        mapping = tuple(tuple(chance.randint(-3, 3) for _ in range(above + 1)) for _ in range(dimension))
        return operations.image(source, mapping), {apply(mapping, point) for point in points}
    left, lefts = expression(chance, dimension, depth - 1)
    if kind == "congruence":
        row, modulus = tuple(chance.randint(-3, 3) for _ in range(dimension + 1)), chance.randint(2, 5)
        allowed, remainders = operations.from_polyhedron(Polyhedron(1, ((1, -1),))), (0, 1)
        cut = operations.preimage(allowed, dimension, ((*row, -modulus),), [(row, modulus)])
        return operations.intersection([left, cut]), {p for p in lefts if dot(row, (1, *p)) % modulus in remainders}
    right, rights = expression(chance, dimension, 0 if kind == "sumset" else depth - 1)
    if kind == "union":
        return operations.union([left, right]), lefts | rights
    if kind == "intersection":
        return operations.intersection([left, right]), lefts & rights
    if kind == "difference":
        return operations.difference(left, right), lefts - rights
    return operations.sumset(left, right), {plus(p, q) for p in lefts for q in rights}


def test_every_query_equals_brute_force(method, trials):
    for seed in trials(80):
        chance = Random(seed)
        dimension = chance.randint(1, 2)
        source, points = expression(chance, dimension, 4 - dimension)
        ordered = sorted(points)
        form = tuple(chance.randint(-3, 3) for _ in range(dimension + 1))
        assert source.is_empty() == (not points), seed
        assert source.is_finite(), seed
        assert order.first_points(source, 7) == ordered[:7], seed
        assert source.count() == len(points), seed
        assert order.first_points(source, None) == ordered, seed
        assert queries.polynomial_sum(source, {unit(dimension, 0, 2): Fraction(1)}) == sum(p[0] ** 2 for p in points)
        assert queries.are_equal(source, operations.from_points(dimension, points)), seed
        outside = operations.complement(source)
        assert not any(holds(piece, point) for piece in outside.cover() for point in ordered[::3]), seed
        for point in (tuple(chance.randint(-4, 4) for _ in range(dimension)) for _ in range(4)):
            assert source.contains(point) == (point in points), seed
            assert any(holds(piece, point) for piece in outside.cover()) == (point not in points), seed
        if points:
            assert (order.least_point(source), order.greatest_point(source)) == (ordered[0], ordered[-1]), seed
            assert order.minimum(source, form) == min(dot(form, (1, *point)) for point in points), seed
        else:
            with pytest.raises(InputError, match="empty"):
                order.minimum(source, form)


def test_counts_survive_a_unimodular_map_with_30_digits(trials):
    for seed in trials(40):
        chance = Random(seed)
        dimension = chance.randint(2, 3)
        disguise = unimodular_map(chance, dimension, 10**30)
        shapes = [random_polytope(chance, dimension) for _ in range(3)]
        a, b, c = (set(brute_points(dimension, rows)) for rows in shapes)
        first, second, third = (
            operations.from_polyhedron(Polyhedron(dimension, compose(rows, disguise, dimension))) for rows in shapes
        )
        combined = operations.difference(operations.union([first, second]), third)
        assert combined.count() == len((a | b) - c), seed
        mapping = (tuple(chance.randint(-5, 5) for _ in range(dimension + 1)),)
        shadow = operations.image(combined, compose(mapping, disguise, dimension))
        assert shadow.count() == len({apply(mapping, point) for point in (a | b) - c}), seed


def test_the_kth_point_by_counting(monkeypatch, trials):
    monkeypatch.setattr(order, "_NEAR_THE_START", 0)
    for seed in trials(30):
        chance = Random(seed)
        source, points = expression(chance, chance.randint(1, 2), 2)
        for index in chance.sample(range(len(points)), min(3, len(points))):
            assert order.nth(source, index + 1) == sorted(points)[index], seed
        with pytest.raises(InputError):
            order.nth(source, len(points) + 1)


def test_formulas_with_three_quantifiers(method, trials):
    """Each quantifier runs over -2..2 inside Z, so complements are infinite sets."""
    scope = range(-2, 3)
    for seed in trials(25):
        chance = Random(seed)
        dimension = chance.randint(2, 4)
        grid = list(product(range(-4, 5), *[scope] * (dimension - 1)))
        clauses = [[tuple(chance.randint(-3, 3) for _ in range(dimension + 1)) for _ in "ab"] for _ in "ab"]
        source = operations.union([operations.from_polyhedron(Polyhedron(dimension, tuple(c))) for c in clauses])
        points = {point for point in grid if any(min(apply(clause, point)) >= 0 for clause in clauses)}
        for size in range(dimension, 1, -1):
            bounds = operations.from_polyhedron(Polyhedron(size, tuple((2, *unit(size, size - 1, s)) for s in (1, -1))))
            quantifier = chance.choice((any, all))
            body = source if quantifier is any else operations.complement(source)
            source = operations.image(operations.intersection([bounds, body]), identity_map(size)[:-1])
            source = source if quantifier is any else operations.complement(source)
            grid = sorted({point[:-1] for point in grid})
            points = {point for point in grid if quantifier((*point, last) in points for last in scope)}
        window = operations.intersection([source, operations.from_polyhedron(Polyhedron(1, ((4, 1), (4, -1))))])
        assert order.first_points(window, 10) == sorted(points), seed
        assert window.count() == len(points), seed


def sieve(coins, limit):
    paid = {0}
    for amount in range(limit):
        if any(amount - coin in paid for coin in coins):
            paid.add(amount)
    return paid


def test_sums_of_gaps_and_of_infinite_sets(trials):
    """Each operand is bounded on one side, so a window of the sum follows from windows of the operands."""
    naturals = operations.from_polyhedron(Polyhedron(1, ((0, 1),)))
    window = operations.from_polyhedron(Polyhedron(1, ((300, 1), (300, -1))))
    for seed in trials(25):
        chance, operands = Random(seed), []
        sign = chance.choice((1, -1))
        for _ in "ab":
            coins = [chance.randint(4, 24) for _ in range(3)]
            source, points = operations.semigroup(1, zip(coins)), sieve(coins, 301)
            if chance.random() < 0.7:
                source, points = operations.difference(naturals, source), set(range(301)) - points
            operands.append((operations.image(source, ((0, sign),)), points))
        (left, lefts), (right, rights) = operands
        expected = sorted({(sign * (p + q),) for p in lefts for q in rights if p + q <= 300})
        total = operations.intersection([operations.sumset(left, right), window])
        assert order.first_points(total, None) == expected, seed
        assert total.count() == len(expected), seed


def test_the_definition_of_minimal_generators_at_any_size():
    a, b, c = 241507570004117, 338842993476340, 930294740208265
    source = operations.semigroup(1, zip((a, b, c, a + 2 * c)))
    nonzero = operations.difference(source, operations.from_points(1, [(0,)]))
    minimal = operations.difference(nonzero, operations.sumset(nonzero, nonzero))
    assert order.first_points(minimal, None) == [(a,), (b,), (c,)]


def test_a_coordinate_that_an_equation_determines():
    source = operations.semigroup(1, zip((7, 9, 11)))
    pairs = operations.intersection(
        [
            operations.from_polyhedron(Polyhedron(2, ((0, 0, 1),), ((0, 1, -2),))),
            operations.complement(operations.preimage(source, 2, ((0, 0, 1),))),
        ]
    )
    doubled = operations.image(pairs, ((0, 1, 0),))
    assert order.first_points(doubled, None) == [(2 * n,) for n in range(50) if n not in sieve((7, 9, 11), 50)]


def test_a_line_that_is_a_difference_of_wider_cells():
    """The projection is one to one on A, but not on the strip from which A is cut. B is S + 1, and S has 15 gaps."""
    check("""
        S = semigroup(7, 9, 11)
        A = { (x, y) : 0 <= x - y <= 1, 0 <= y <= 10^9 } \\ lattice((1, 1), (2, 0))
        count(A)  #=> 1000000001
        B = project(A & Z * S, [1])
        count(B)  #=> 999999986
        count(B | {23})  #=> 999999986
        count(B)^2 - count(B^2 \\ {(23, 23)})  #=> 1
    """)


def test_a_semigroup_shifted_again_and_again():
    members = sieve((50, 71), 4000)
    expected = 4000 - len({member + 3 * k for member in members for k in range(41)} & set(range(4000)))
    check(f"""
        S = semigroup(50, 71)
        f(k) = if k == 0 then S else f(k - 1) + {{0, 3}}
        count(N \\ f(40))  #=> {expected}
    """)


def test_powers_of_evenly_spaced_points():
    check("""
        count({ x in {-1, 1}^14 : sum(x) == 0 }) == binomial(14, 7)  #=> true
        min(sum(x) for x in {-1, 1}^30)  #=> -30
        count({ sum(x) for x in {(0, 1), (3, 3), (6, 5)}^20 })  #=> 41
    """)


def test_the_complement_of_pieces_whose_union_is_signed():
    check("""
        A = {(-2, -2), (-1, -1), (2, -2), (-3, 2), (-1, 1)} + box((-1, 0), (2, 2))
        B = box((0, -1), (0, 2))
        A <= (A \\ B) | (A & B)  #=> true
    """)


def test_unions_of_many_members_and_their_complements(trials):
    for seed in trials(12):
        chance = Random(seed)
        dimension = chance.randint(2, 3)
        members, points = [], set()
        for _ in range(chance.randint(9, 25)):
            source, own = polytope(chance, dimension)
            shift = [chance.randint(-6, 6) for _ in range(dimension)]
            members.append(operations.image(source, shift_map(shift)))
            points |= {plus(point, shift) for point in own}
        union = operations.union(members)
        assert union.count() == len(points), seed
        assert order.first_points(union, None) == sorted(points), seed
        outside = operations.complement(union).cover()
        for point in (tuple(chance.randint(-7, 7) for _ in range(dimension)) for _ in range(20)):
            assert any(holds(piece, point) for piece in outside) == (point not in points), seed
