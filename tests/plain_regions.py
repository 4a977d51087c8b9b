"""Regions for the engine of curves, written as Python text, which brute force evaluates as it stands."""

import ast
from itertools import product
from math import gcd

from lps.curves.conditions import Region, all_of, any_of, compared, coprime, negation
from lps.curves.polynomials import constant, variables

NAMES = "xyzwuvst"


def polynomial(dimension, text):
    return constant(dimension, 0) + eval(text, dict(zip(NAMES, variables(dimension), strict=False)))


def region(dimension, text):
    def term(node):
        return polynomial(dimension, ast.unparse(node))

    def comparison(left, operator, right):
        if isinstance(left, ast.Call):
            return coprime(map(term, left.args), isinstance(operator, ast.Eq))
        gap = term(left) - term(right)
        sides = {ast.GtE: gap, ast.Gt: gap - 1, ast.LtE: -gap, ast.Lt: -gap - 1}
        if type(operator) in sides:
            return compared(sides[type(operator)])
        return compared(gap, "==" if isinstance(operator, ast.Eq) else "!=")

    def condition(node):
        if isinstance(node, ast.BoolOp):
            return (all_of if isinstance(node.op, ast.And) else any_of)(map(condition, node.values))
        if isinstance(node, ast.UnaryOp):
            return negation(condition(node.operand))
        return all_of(map(comparison, [node.left, *node.comparators], node.ops, node.comparators))

    return Region(dimension, condition(ast.parse(text, mode="eval").body))


def function(dimension, text):
    return eval(f"lambda {','.join(NAMES[:dimension])}: {text}", {"gcd": gcd})


def brute(dimension, text, radius):
    holds = function(dimension, text)
    return [point for point in product(range(-radius, radius + 1), repeat=dimension) if holds(*point)]


def boxed(dimension, text, radius):
    return " and ".join([f"({text})", *(f"-{radius} <= {name} <= {radius}" for name in NAMES[:dimension])])


def random_form(rng, dimension, size=3, shift=6):
    return (
        "("
        + " + ".join([*(f"{rng.randint(-size, size)}*{n}" for n in NAMES[:dimension]), str(rng.randint(-shift, shift))])
        + ")"
    )


def random_polynomial(rng, dimension):
    """Definite, indefinite, degenerate and higher ones, less their value at a lattice point."""
    forms = [random_form(rng, dimension) for _ in range(4)]
    a, b, c, _ = forms
    names = NAMES[:dimension]
    text = rng.choice(
        [
            " + ".join(f"{form}**2" for form in forms[:dimension]),
            " + ".join(f"{rng.randint(1, 3)}*{name}**2" for name in names),
            " + ".join(f"{name}**{rng.randint(2, 4)}" for name in names),
            " * ".join(names),
            f"{a}*{b}",
            f"{a}*{b} + {c}",
            f"{a}**2 - {rng.randint(2, 7)}*{b}**2",
            f"{a}**2 + {b}",
            f"{a}**2",
            f"{a}*{b}*{c} + {rng.choice(names)}",
            a,
        ]
    )
    value = function(dimension, text)(*(rng.randint(-7, 7) for _ in names)) if rng.random() < 0.85 else 0
    return f"{text} - {value}"


def random_condition(rng, dimension, depth=2):
    if depth and rng.random() < 0.5:
        left, right = (random_condition(rng, dimension, depth - 1) for _ in range(2))
        return rng.choice([f"({left} and {right})", f"({left} or {right})", f"({left} and not {right})"])
    if rng.random() < 0.12:
        forms = rng.choice(
            [NAMES[:dimension], NAMES[:2], [random_form(rng, dimension, 2, 2) for _ in range(2)], ["x", "30"]]
        )
        return f"(gcd({', '.join(forms if dimension > 1 else ['x', '42'])}) == 1)"
    return f"({random_polynomial(rng, dimension)} {rng.choice(['<=', '<=', '<', '>=', '>', '==', '==', '!='])} 0)"
