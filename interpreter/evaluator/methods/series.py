"""The methods for series."""

from __future__ import annotations

from ...dag import leaves
from ...dag.asking import ask
from ...dag.node import Node
from ...series import arithmetic, denominators
from ...series.coefficients import coefficient
from ...series.ehrhart_series import ehrhart_series
from ...series.equality import are_equal
from ...series.evaluation import evaluate
from ...series.hadamard import hadamard
from ...series.series import from_factors, term_count
from ...series.simplification import simplify
from ...series.substitution import substitute
from ...series.writing.printing import series_latex, series_text, whole_latex, whole_script
from . import Method, for_any_series
from .shapes import shape_below

_WRITERS = {None: series_text, "notebook": series_latex, "latex": whole_latex, "lps": whole_script}


def _ehrhart(node: Node, _: object) -> object:
    from ...formulas.ehrhart import QuasiPolynomial
    from ...formulas.piecewise import Ehrhart

    return Ehrhart(QuasiPolynomial(shape_below(node), lambda shape: ask("count", leaves.polyhedron(shape))))


_MAKERS: dict[str, Method] = {
    "factors": lambda node: from_factors(node.payload[0], node.payload[1], dict(node.payload[2])),
    "series_sum": lambda node, *series: arithmetic.total(series),
    "series_product": lambda node, left, right: arithmetic.product(left, right),
    "series_power": lambda node, base: arithmetic.power(base, node.payload),
    "hadamard": lambda node, left, right: hadamard(left, right),
    "substitute": lambda node, series: substitute(series, node.payload),
    "simplify": lambda node, series: simplify(series),
    "series_numerator": lambda node, series: denominators.numerator(series, node.payload),
}

_QUESTIONS: dict[str, Method] = {
    "series_exists": lambda node, series: True,  # or else computing it has raised
    "equal_series": lambda node, left, right: are_equal(left, right),
    "coefficient": lambda node, series: coefficient(series, node.payload),
    "evaluate": lambda node, series: evaluate(series, node.payload),
    "terms": lambda node, series: term_count(series),
    "series_denominator": lambda node, series: denominators.denominator(series),
    "series_text": lambda node, series: _WRITERS[node.payload](series),
}

METHODS: dict[str, Method] = {
    **{name: for_any_series(name, method) for name, method in _MAKERS.items()},
    "ehrhart": _ehrhart,
    "ehrhart_series": lambda node, _: ehrhart_series(shape_below(node)),
}
QUERIES = {name: for_any_series(name, method) for name, method in _QUESTIONS.items()}
