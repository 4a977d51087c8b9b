"""Each rule of the table keeps the points of a set, as told by the definitions of the operations."""

import random
from functools import cache
from itertools import product

import pytest

from lps.dag import leaves
from lps.dag.node import interned
from lps.dag.rewrite import RULES, made
from lps.linear import apply, identity_map, plus
from lps.polyhedra.polyhedron import Polyhedron

SMALL = range(-2, 3)
REACH = range(-6, 7)


@cache
def holds(node, point):
    """Membership by definition. Images and sumsets are only ever taken of bounded sets."""
    operation, payload, children = node.operation, node.payload, node.children
    if operation == "polyhedron":
        closed, level = apply(payload.lattice_inequalities(), point), apply(payload.equations, point)
        return min(closed, default=0) >= 0 and not any(level)
    if operation in ("points", "image", "sumset"):
        return point in listed(node)
    if operation == "preimage":
        return holds(children[0], apply(payload[0], point))
    if operation == "product":
        starts = [sum(child.dimension for child in children[:index]) for index in range(len(children))]
        return all(holds(c, point[start : start + c.dimension]) for c, start in zip(children, starts, strict=True))
    inside = [holds(child, point) for child in children]
    answers = {"union": any(inside), "intersection": all(inside), "complement": not inside[0]}
    return answers.get(operation, inside[0] and not inside[-1])


@cache
def listed(node):
    if node.operation == "points":
        return set(node.payload)
    if node.operation == "image":
        return {apply(node.payload, point) for point in listed(node.children[0])}
    if node.operation == "sumset":
        return {plus(p, q) for p, q in product(*map(listed, node.children))}
    return {point for point in product(REACH, repeat=node.dimension) if holds(node, point)}


def affine(chance, rows, dimension):
    if rows == dimension and chance.random() < 0.3:
        return identity_map(dimension)
    return tuple(tuple(chance.randint(-1, 1) for _ in range(dimension + 1)) for _ in range(rows))


def bounded(chance, dimension):
    kind = chance.randrange(5)
    if kind == 0:
        return leaves.empty(dimension)
    if kind == 1:
        return leaves.points(
            dimension, [tuple(chance.choices(SMALL, k=dimension)) for _ in range(chance.randint(1, 2))]
        )
    if kind == 2:
        return interned("image", [bounded(chance, dimension)], affine(chance, dimension, dimension), dimension)
    box = tuple((2, *(sign * a for a in row[1:])) for row in identity_map(dimension) for sign in (1, -1))
    equations, strict = (affine(chance, chance.randrange(4) // 2, dimension) for _ in range(2))
    return leaves.polyhedron(Polyhedron(dimension, box + affine(chance, 1, dimension), equations, strict))


def any_set(chance, dimension):
    kind = chance.randrange(8)
    if kind < 3:
        return raw(chance, chance.choice(["complement", "union", "intersection", "product"]), dimension, bounded)
    return leaves.everything(dimension) if kind == 3 else bounded(chance, dimension)


def raw(chance, operation, dimension, operand=any_set):
    """A node that no rule has seen."""
    other = chance.randint(1, 2)
    if operation == "image" and dimension == 1 and chance.random() < 0.4:
        pairs = [interned("preimage", [bounded(chance, 1)], ((axis,), ()), 2) for axis in ((0, 1, 0), (0, 0, -1))]
        source = interned("intersection", [*pairs, *[bounded(chance, 2)] * chance.randrange(2)], None, 2)
        return interned(operation, [source], affine(chance, 1, 2), 1)
    if operation == "image":
        return interned(operation, [bounded(chance, other)], affine(chance, dimension, other), dimension)
    if operation == "preimage":
        return interned(operation, [operand(chance, other)], (affine(chance, other, dimension), ()), dimension)
    if operation == "product":
        sizes = chance.choice([[dimension], [1] * dimension])
        return interned(operation, [operand(chance, size) for size in sizes], None, dimension)
    pool = [(bounded if operation == "sumset" else operand)(chance, dimension) for _ in range(3)]
    count = {"complement": 1, "difference": 2, "sumset": 2}.get(operation, chance.randint(1, 3))
    return interned(operation, chance.choices(pool, k=count), None, dimension)


def window(node):
    return [point for point in product(range(-4, 5), repeat=node.dimension) if holds(node, point)]


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.name)
def test_rule_keeps_the_points(rule, trials):
    applied = 0
    for seed in trials(500):
        chance = random.Random(seed)
        node = raw(chance, chance.choice(rule.operations), chance.randint(1, 2))
        if (result := rule.rewrite(node)) is not None:
            applied += 1
            assert result.dimension == node.dimension
            assert (
                window(result)
                == window(node)
                == window(made(node.operation, node.children, node.payload, node.dimension))
            ), seed
    assert applied
