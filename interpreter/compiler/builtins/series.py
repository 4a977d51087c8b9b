"""Functions of series."""

from __future__ import annotations

from ...dag.node import interned
from .. import expect
from ..arithmetic.rationals import simplest
from ..arithmetic.series_algebra import as_series, commutative, from_factors
from ..formulas import algebra, tallies
from ..logic.lowering import check_dimension
from ..questions import ask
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
        return tallies.Call(algebra.coefficients(series, len(point)), point)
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
