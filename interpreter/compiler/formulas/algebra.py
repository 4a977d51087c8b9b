"""What can be done with a formula as a value: calls, arithmetic, comparison, growth and export."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Literal

from ...dag import build, leaves
from ...dag.asking import ask
from ...dag.logic import terms
from ...dag.logic.folds import Call
from ...dag.node import Node, interned
from ...errors import InputError
from ...planner.methods.formulas import number, outside
from ...rationals import simplest
from .. import expect
from ..membership import member
from ..printing import shown
from ..values import FormulaValue, QuasiValue, SeriesValue, SetValue, Value, point_of, variables_of

FORMULA_FORMATS = ("lps", "python", "c", "latex", "isl")


def value_at(formula: FormulaValue, arguments: list[Value]) -> Value:
    """`F(a, b)` or `F((a, b))`."""
    given = arguments[0] if len(arguments) == 1 else tuple(arguments)
    if isinstance(formula, QuasiValue) and not variables_of(given):
        return number(ask("formula_value", formula.node, payload=(expect.integer(given, _QUASI_ARGUMENT),)))
    point = expect.coordinates(given, "the argument of a formula")
    if len(point) != (size := len(formula.names)):
        raise InputError(
            f"this formula takes {size} argument{'s' * (size != 1)} ({', '.join(formula.names)}), "
            f"but is given {len(point)}"
        )
    if isinstance(formula, QuasiValue):  # it has values at negative arguments too
        node = interned("constructions_on_all_integers", [formula.node], None, 1)
        formula = FormulaValue(node, leaves.everything(1), formula.names)
    if variables_of(point):
        return point_of([terms.of_atom(Call(node, formula.domain, formula.names, point)) for node in _parts(formula)])
    whole = expect.lattice_point(point, "the argument of a formula")
    if not member(whole, SetValue(formula.domain)):
        raise outside(formula.domain, formula.names, shown(point_of(whole)))
    return number(ask("formula_value", formula.node, payload=whole))


def _parts(formula: FormulaValue) -> list[Node]:
    """The formula of each coordinate of the values."""
    if (width := ask("formula_width", formula.node)) == 1:
        return [formula.node]
    size = len(formula.names)
    return [interned("quantifiers_coordinate", [formula.domain, formula.node], axis, size) for axis in range(width)]


_QUASI_ARGUMENT = "the argument of a quasi-polynomial"


def constant_like(formula: FormulaValue, value: Value) -> FormulaValue:
    """A constant on the domain of a formula."""
    return FormulaValue(_constant(formula.domain, value), formula.domain, formula.names)


def combined(operator: Literal["+", "*"], operands: Sequence[Value]) -> FormulaValue:
    """The sum or product of two formulas, or of one and a number, on the common domain."""
    formulas = [operand for operand in operands if isinstance(operand, FormulaValue)]
    names = formulas[0].names
    expect.same_dimension(len(names), len(formulas[-1].names), "the domains of the formulas")
    domain = build.intersection([formula.domain for formula in formulas])
    if operator == "*" and len(formulas) == 1:
        (factor,) = [expect.number(item, "the factor of a formula") for item in operands if item is not formulas[0]]
        node = interned("formula_combination", [domain, formulas[0].node], (Fraction(factor),), len(names))
    else:
        parts = [item.node if isinstance(item, FormulaValue) else _constant(domain, item) for item in operands]
        operation, factors = ("formula_combination", (1, 1)) if operator == "+" else ("formula_product", None)
        node = interned(operation, [domain, *sorted(parts, key=lambda part: part.digest)], factors, len(names))
    return FormulaValue(node, domain, names)


def divided(above: Value, below: Value) -> FormulaValue:
    """The ratio of two formulas, or of a number and a formula, on the common domain."""
    formulas = [side for side in (above, below) if isinstance(side, FormulaValue)]
    names = formulas[0].names
    expect.same_dimension(len(names), len(formulas[-1].names), "the domains of the formulas")
    domain = build.intersection([formula.domain for formula in formulas])
    sides = [side.node if isinstance(side, FormulaValue) else _constant(domain, side) for side in (above, below)]
    return FormulaValue(interned("formula_quotient", [domain, *sides], None, len(names)), domain, names)


def side_of(ratio: FormulaValue, is_below: bool) -> FormulaValue:
    """`numerator(R)` or `denominator(R)`."""
    return FormulaValue(interned("formula_side", [ratio.node], is_below, len(ratio.names)), ratio.domain, ratio.names)


def number_on(formula: FormulaValue, value: Value) -> FormulaValue:
    """A number as a formula on the domain of another."""
    return FormulaValue(_constant(formula.domain, value), formula.domain, formula.names)


def _constant(domain: Node, value: Value) -> Node:
    if isinstance(value, float):
        return interned("formula_infinity", [domain], 1 if value > 0 else -1, domain.dimension)
    monomials = (((), Fraction(expect.number(value, "what is combined with a formula"))),)
    return interned("formula_polynomial", [domain], (((), ()), monomials), domain.dimension)


def are_equal(left: Value, right: Value) -> bool:
    """`F == G`, where one may be a number."""
    formula = left if isinstance(left, FormulaValue) else right
    sides = [side.node if isinstance(side, FormulaValue) else _constant(formula.domain, side) for side in (left, right)]
    return bool(ask("formula_equal", *sorted(sides, key=lambda side: side.digest)))


def in_one_parameter(value: Value, role: str) -> Node:
    """The node of a formula whose growth is asked for."""
    if not isinstance(value, FormulaValue):
        remedy = "write `formula(expr for t in N)` or `ehrhart(P)`"
        raise expect.wrong(value, role, "a formula or a quasi-polynomial", remedy)
    if len(value.names) != 1:
        raise InputError(
            f"{role} must have one parameter, but has {len(value.names)}",
            "follow a ray, as in `formula(F(t, 2t) for t in N)`",
        )
    return value.node


def coefficient(formula: FormulaValue, power: int) -> Value:
    """`coefficient(F, k)`."""
    node = in_one_parameter(formula, "the first argument of `coefficient`")
    if (constant := ask("formula_constant_coefficient", node, payload=power)) is not None:
        return simplest(constant)
    return FormulaValue(interned("formula_coefficient", [node], power, 1), formula.domain, formula.names)


class Constituents(list[FormulaValue]):
    """The polynomials of a formula on its residue classes. It is an ordinary list, which LaTeX shows as cases."""


def constituents(formula: Value) -> Constituents:
    """`constituents(F)`."""
    found = ask("formula_constituents", in_one_parameter(formula, "the argument of `constituents`"))
    integers = leaves.everything(1)

    def polynomial(coefficients: Sequence[Fraction]) -> FormulaValue:
        monomials = tuple([((power,), Fraction(c)) for power, c in enumerate(coefficients) if c])
        node = interned("formula_polynomial", [integers], (((), ((0, 1),)), monomials), 1)
        return FormulaValue(node, integers, formula.names)

    return Constituents(map(polynomial, found))


def coefficients(series: SeriesValue, dimension: int) -> FormulaValue:
    """The coefficient of a series as a formula in the exponent."""
    domain = leaves.everything(dimension)
    node = interned("formula_of_series", [domain, series.node], None, dimension)
    return FormulaValue(node, domain, tuple(f"m{index + 1}" for index in range(dimension)))


def exported_formula(formula: FormulaValue, format: str) -> str:
    """The whole formula in one of FORMULA_FORMATS, with its last line end."""
    return str(ask("formula_export", formula.node, payload=(formula.names, format)))
