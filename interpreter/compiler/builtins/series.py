"""Functions of series."""

from __future__ import annotations

from ...dag.asking import ask
from ...dag.logic.lowering import check_dimension
from ...dag.node import interned
from ...errors import InputError
from ...rationals import simplest
from .. import expect
from ..arithmetic.series_algebra import as_series, commutative, from_factors
from ..formulas import algebra
from ..values import Factored, FormulaValue, SeriesValue, Value, variables_of
from .registry import builtin


def _check_fits(series: SeriesValue, dimension: int, what: str) -> None:
    if series.node.dimension:
        expect.same_dimension(series.node.dimension, dimension, f"the series and {what}")


@builtin("gf(S)")
def gf(value: Value) -> SeriesValue:
    """The generating function: the sum of x^m over the points m of S, which must lie in a pointed polyhedron.

    Of a formula F, the sum of F(m) x^m over its domain.

    gf(N) == 1 / (1 - monomial(1))  #=> true
    """
    if isinstance(value, FormulaValue):
        return SeriesValue(interned("formula_gf", [value.node], None, len(value.names)))
    source = expect.known_set(value, "the argument of `gf`")
    if source.fits_any_dimension:
        return from_factors(Factored(0, ()))
    return SeriesValue(interned("gf", [source.node], None, source.dimension))


@builtin("monomial(p)")
def monomial(exponent: Value) -> SeriesValue:
    """The series x^p.

    monomial((1, 2)) == gf({(1, 2)})  #=> true
    """
    point = expect.lattice_point(exponent, "the exponent")
    check_dimension(len(point))
    return from_factors(Factored(1, point))


@builtin("coefficient(f, m)")
def coefficient(value: Value, exponent: Value) -> Value:
    """The coefficient of x^m, for an exponent of any size.

    Of a formula in one parameter t, that of t^m for large t: a number, or a formula if it is periodic.

    coefficient(1 / (1 - monomial(1))^2, 10^9)  #=> 1000000001
    """
    if isinstance(value, FormulaValue):
        return algebra.coefficient(value, expect.integer(exponent, "the exponent", least=0))
    if isinstance(exponent, SeriesValue):
        raise expect.wrong(exponent, "the exponent", "a number or a point", "for x^6 write `coefficient(f, 6)`")
    series = as_series(value, "the first argument of `coefficient`")
    point = expect.coordinates(exponent, "the exponent")
    _check_fits(series, len(point), "the exponent")
    if variables_of(point):
        return algebra.value_at(algebra.coefficients(series, len(point)), [point])
    return simplest(ask("coefficient", series.node, payload=expect.lattice_point(point, "the exponent")))


@builtin("terms(f)")
def term_count(value: Value) -> Value:
    """How many terms c x^p / (1 - x^b)... are held for a series. It may change between releases."""
    return ask("terms", as_series(value, "the argument of `terms`").node)


@builtin("hadamard(f, g)")
def hadamard(left: Value, right: Value) -> SeriesValue:
    """The product coefficient by coefficient.

    hadamard(gf(4 * N), gf(6 * N)) == gf(12 * N)  #=> true
    """
    return SeriesValue(
        commutative("hadamard", [as_series(side, "an argument of `hadamard`") for side in (left, right)])
    )


@builtin("substitute(f, M)")
def substitute(value: Value, matrix: Value) -> SeriesValue:
    """The series in which each x^m becomes z^(M m). A list of numbers is one row.

    coefficient(substitute(gf(N^2), [3, 5]), 30)  #=> 3
    """
    series = as_series(value, "the first argument of `substitute`")
    rows = expect.integer_matrix(_row(matrix), "the matrix", series.node.dimension)
    expect.matrix_fits(len(rows[0]), "column", "the series", series.node.dimension or len(rows[0]))
    return SeriesValue(interned("substitute", [series.node], rows, check_dimension(len(rows))))


def _row(matrix: Value) -> Value:
    return [matrix] if isinstance(matrix, int) else matrix


@builtin("evaluate(f, p)")
def evaluate(value: Value, at: Value) -> Value:
    """The value of the rational function at a rational point that is not a pole.

    evaluate(gf(0..9), 1/2)  #=> 1023/512
    """
    series, point = as_series(value, "the first argument of `evaluate`"), expect.rational_point(at, "the point")
    _check_fits(series, len(point), "the point")
    return simplest(ask("evaluate", series.node, payload=point))


@builtin("numerator(x, degrees)")
def numerator(value: Value, degrees: Value = None) -> Value:
    """The numerator of a number or a ratio in lowest terms, or of a series as it prints.

    With a list, the series times the product of the 1 - x^d, which must be a polynomial.

    numerator(-6/4)  #=> -3
    numerator(gf(semigroup(3, 5)), [3])  #=> 1 + x^5 + x^10
    """
    if degrees is None:
        return _side(value, is_below=False)
    series = as_series(value, "the first argument of `numerator`")
    if not isinstance(degrees, list):
        raise expect.wrong(degrees, "the second argument of `numerator`", "a list", "for (1 - x)(1 - x^2) write [1, 2]")
    steps = tuple([expect.lattice_point(degree, "a degree") for degree in degrees])
    for step in steps:
        expect.same_dimension(series.node.dimension or len(steps[0]), len(step), "the series and a degree")
        if not any(step):
            raise InputError("a degree must not be 0, since 1 - x^0 is 0")
    node = interned("series_numerator", [series.node], steps, len(steps[0]) if steps else series.node.dimension)
    ask("series_exists", node)
    return SeriesValue(node)


@builtin("denominator(x)")
def denominator(value: Value) -> Value:
    """The positive denominator of a number in lowest terms, that of a ratio, or that of a series as it prints.

    denominator(-6/4)  #=> 2
    denominator(gf(semigroup(3, 5)))  #=> (1 - x^3)*(1 - x^5)
    """
    return _side(value, is_below=True)


def _side(value: Value, is_below: bool) -> Value:
    if isinstance(value, FormulaValue):
        return algebra.side_of(value, is_below)
    if not isinstance(value, SeriesValue):
        number = expect.number(value, "the argument")
        return number.denominator if is_below else number.numerator
    if not is_below:
        return SeriesValue(interned("series_numerator", [value.node], None, value.node.dimension))
    if (factors := ask("series_denominator", value.node)) is None:
        return SeriesValue(interned("sequence_denominator", [value.node], None, value.node.dimension))
    powers = tuple(sorted((tuple(step), power) for step, power in factors))
    return from_factors(Factored(1, (0,) * value.node.dimension, powers))
