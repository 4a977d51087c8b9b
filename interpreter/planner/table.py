"""The table of methods, and the one function that answers a question by it."""

from __future__ import annotations

from typing import Any

from ..control import settings
from ..dag.logic.anatomy import expressions_in, has_fold
from ..dag.logic.computed import is_constant_power
from ..dag.logic.conditions import conjuncts
from ..dag.logic.factors import has_coefficient
from ..dag.logic.folds import Least, Place
from ..dag.logic.obstacles import scale_of
from ..dag.logic.terms import atoms_in, lone_atom
from . import signs
from .questions import FOLD_KINDS, SET_KINDS, Question
from .racing import first_to_finish
from .rows import Row, method

_AS_OF_THE_SET = ("is_empty", "is_finite", "least_point")
_OF_ORBITS = ("count", "sum", "minimum", "greatest_point", "first_points", "nth", "listed")
_FAR_VALUE = "far value: one large number becomes the parameter of a formula"


def _at_once(_: Question) -> int:
    """The estimate of a method that is the natural one wherever it applies."""
    return 0


def _rival_of_cones(name: str, reason: str) -> Row:
    estimate, run = method(f"cheap_counts.estimate_{name}"), method(f"cheap_counts.by_{name}")
    return Row(name, reason, ("formula",), lambda question: signs.is_large_sum(question, name), estimate, run)


def _part_of_diagram(name: str, action: str, function: str) -> Row:
    applies, run = signs.only_if_forced(name, method("diagrams.applies")), method(f"diagrams.{function}")
    return Row(
        name, f"decision diagram: it was forced to {action}", SET_KINDS, applies, _at_once, run, is_stepwise=True
    )


ROWS = (
    # Queries about a set
    Row(
        "cells",
        None,
        (*SET_KINDS, "is_finite", "listed", "distribution"),
        lambda question: (
            question.has_cells and not question.facts.has_condition and not signs.is_about_orbits(question)
        ),
        method("cells.estimate"),
        method("cells.run"),
    ),
    Row(
        "search",
        "depth-first search: the conditions leave few branches",
        (*SET_KINDS, "listed"),
        method("diagrams.applies"),
        method("diagrams.estimate"),
        method("diagrams.by_search"),
        is_stepwise=True,
    ),
    Row(
        "diagram",
        "decision diagram: many points share their states",
        (*SET_KINDS, "listed", "distribution"),
        method("diagrams.applies"),
        method("diagrams.estimate"),
        method("diagrams.by_diagram"),
        is_stepwise=True,
    ),
    _part_of_diagram("guesses", "guess what it can", "by_guesses"),
    Row(
        "binomials",
        "binomials: a box with one sum",
        ("count",),
        signs.may_be_one_sum,
        method("one_sum.estimate"),
        method("one_sum.run"),
        is_far_ahead=True,
    ),
    Row(
        "convolution",
        "convolution: one sum joins independent groups",
        ("count",),
        signs.has_many_cases,
        signs.after_a_diagram,
        method("convolution.of_set"),
    ),
    Row("far", _FAR_VALUE, ("count",), signs.has_many_cells, signs.after_a_diagram, method("far_values.of_set")),
    Row(
        "curves",
        None,
        (*SET_KINDS, "is_finite"),
        lambda question: not question.facts.is_linear,
        method("curves.estimate"),
        method("curved_sets.of_set"),
    ),
    Row(
        "witnesses",
        "witnesses: a polynomial takes each value only a few times",
        ("count", "sum"),
        signs.may_be_curved_image,
        signs.after_a_diagram,
        method("witnesses.run"),
    ),
    Row(
        "lowering",
        None,
        (*SET_KINDS, "is_finite"),
        lambda question: question.facts.has_condition,
        method("conditions.estimate"),
        method("conditions.run"),
    ),
    Row(
        "lowering",
        None,
        (*SET_KINDS, "is_finite"),
        lambda question: not question.facts.is_linear,
        method("conditions.estimate_if_small"),
        method("conditions.run_if_small"),
    ),
    Row(
        "generators",
        "Hilbert basis: a cone lies in a semigroup if its generators do",
        ("is_empty", "is_subset"),
        lambda question: question.node.operation == "difference" and signs.compares_semigroup(question.node),
        method("generators.estimate_inclusion"),
        method("generators.is_included"),
        is_far_ahead=True,
    ),
    Row(
        "generators",
        None,
        ("count", "sum", "first_points", "nth"),
        lambda question: question.node.operation in ("polyhedron", "intersection") and signs.is_crowded(question.node),
        method("generators.estimate_layer"),
        method("generators.by_few_vertices"),
        is_far_ahead=True,
    ),
    # Symmetry: the two halves of the diagram, and the least points of orbits
    _part_of_diagram("sorted", "sort its states", "by_sorted_states"),
    _part_of_diagram("unsorted", "use no symmetry", "by_plain_states"),
    Row("burnside", None, _AS_OF_THE_SET, signs.is_about_orbits, _at_once, method("orbits.by_the_set")),
    Row(
        "burnside",
        "Burnside's lemma: one fixed set for each class of the group",
        ("count",),
        signs.is_about_orbits,
        method("orbits.estimate_burnside"),
        method("orbits.by_burnside"),
    ),
    Row(
        "burnside",
        "Burnside's lemma: one formula for each class of the group",
        ("formula",),
        signs.counts_orbits,
        method("orbits.estimate_formula"),
        method("orbits.formula_by_burnside"),
    ),
    Row("burnside", None, ("count",), signs.cuts_orbits, _at_once, method("invariants.count"), is_far_ahead=True),
    Row(
        "burnside",
        "Burnside's lemma: one sum for each class of the group",
        ("sum of a term",),
        lambda question: bool(signs.orbits_among(conjuncts(question.condition))),
        _at_once,
        method("invariants.total"),
        is_far_ahead=True,
    ),
    Row(
        "walls",
        "walls: linear conditions pick the least point of each orbit",
        _OF_ORBITS,
        signs.is_about_orbits,
        method("orbits.estimate_walls"),
        method("orbits.by_walls"),
    ),
    Row(
        "orderly",
        "orderly generation: the least points of the orbits are listed",
        _OF_ORBITS,
        signs.is_about_orbits,
        method("orbits.estimate_listing"),
        method("orbits.by_listing"),
    ),
    # The sum or the optimum of a term
    Row(
        "sets",
        None,
        FOLD_KINDS,
        lambda question: not has_fold(question.term),
        _at_once,
        method("folds.by_sets"),
    ),
    Row(
        "curves",
        None,
        FOLD_KINDS,
        lambda question: scale_of(question.term) is None and not has_fold(question.term),
        method("curves.estimate_fold"),
        method("curved_sets.of_fold"),
    ),
    Row("far", _FAR_VALUE, ("sum of a term",), signs.sums_cases, signs.after_a_diagram, method("far_values.of_fold")),
    Row("sets", None, ("sum of a term",), signs.is_sum_of_curved_sums, _at_once, method("nested_sums.as_one_sum")),
    Row(
        "formula",
        None,
        ("sum of a term",),
        lambda question: has_fold(question.term),
        _at_once,
        method("formulas.value_of_sum"),
    ),
    Row(
        "pieces",
        "pieces: the optimum is taken on each piece of a formula",
        ("least of a term", "place of the least"),
        lambda question: has_fold(question.term),
        _at_once,
        method("pieces.of_optimum"),
    ),
    # The formula of a term
    Row(
        "ratio", None, ("formula",), signs.if_computed("quotients.has_divisor"), _at_once, method("quotients.by_ratio")
    ),
    Row(
        "rounding",
        None,
        ("formula",),
        signs.if_computed("quotients.is_rounded"),
        _at_once,
        method("quotients.by_rounding"),
    ),
    Row(
        "residues",
        "residues: on each class the condition is linear",
        ("formula",),
        signs.if_computed("quotients.has_periodic_condition"),
        _at_once,
        method("quotients.by_residues"),
    ),
    Row(
        "coefficients",
        None,
        ("formula",),
        lambda question: has_coefficient(question.term, {*question.scope.variables}),
        method("coefficients.estimate"),
        method("coefficients.run"),
    ),
    Row("cones", None, ("formula",), method("formulas.is_one_part"), signs.estimate_cones, method("formulas.by_cones")),
    Row("parts", None, ("formula",), method("formulas.has_parts"), signs.unless_stated, method("formulas.by_parts")),
    Row(
        "convolution",
        "convolution: one sum joins independent groups",
        ("formula",),
        lambda question: signs.is_large_sum(question, "convolution"),
        method("convolution.estimate"),
        method("convolution.of_formula"),
    ),
    _rival_of_cones("factors", "factors: the set is a product"),
    _rival_of_cones("colourings", "colourings: values from one range must differ in pairs"),
    _rival_of_cones("numerator", "numerator of a box: many of its corners have the same sum"),
    _rival_of_cones("series", "Ehrhart series: the sets are the multiples of one polytope"),
    _rival_of_cones("intersections", "intersections: the Moebius function of the hyperplanes that are left out"),
    _rival_of_cones("interpolation", "interpolation: degree, period and threshold are bounded, and values are cheap"),
    # Lengths and exponents
    Row(
        "transfer",
        None,
        (*SET_KINDS, "is_finite"),
        lambda question: question.facts.has_words,
        _at_once,
        method("words.of_set"),
        is_alone=True,
    ),
    Row(
        "transfer",
        None,
        FOLD_KINDS,
        lambda question: signs.binds_words(question.variables, question.condition),
        _at_once,
        method("words.of_fold"),
        is_alone=True,
    ),
    Row("transfer", None, ("formula",), signs.is_over_words, _at_once, method("words.of_formula"), is_alone=True),
    Row(
        "powers",
        "powers: geometric series on the cones",
        ("sum of a term",),
        lambda question: (
            not has_fold(question.term) and any(map(is_constant_power, expressions_in(question.term, only_hard=True)))
        ),
        method("powers.estimate"),
        method("formulas.value_of_sum"),
    ),
    Row(
        "powers",
        None,
        ("formula",),
        lambda question: is_constant_power(lone_atom(question.term)),
        _at_once,
        method("powers.of_formula"),
    ),
    Row(
        "powers",
        "powers: each is a further parameter",
        ("formula",),
        lambda question: bool(signs.powers_in_bounds(question)),
        _at_once,
        method("power_bounds.run"),
    ),
    Row(
        "local",
        "local minima: few points have no better neighbour",
        ("formula",),
        lambda question: any(isinstance(atom, Least | Place) for atom in atoms_in([question.term])),
        method("local_minima.estimate"),
        method("local_minima.run"),
    ),
    # A loop that is not linear
    Row(
        "listing",
        "listing: the first values decide",
        ("loop",),
        lambda question: question.first_values is not None,
        _at_once,
        lambda question: question.first_values(),
    ),
    Row(
        "whole",
        None,
        ("loop",),
        lambda question: question.whole is not None,
        method("loops.estimate_whole"),
        lambda question: question.whole(),
    ),
    Row(
        "tables",
        "tables: of the calls that no gate computes",
        ("loop",),
        lambda question: question.tables is not None,
        method("loops.estimate_tables"),
        lambda question: question.tables(),
    ),
    Row(
        "listing",
        "listing: few values",
        ("loop",),
        lambda question: question.listing is not None,
        method("loops.estimate_listing"),
        lambda question: question.listing(),
    ),
)

PROJECTION_METHODS = ("testset", "families", "flatness")
"""These force the row "cells", and within it one way to project."""

METHOD_NAMES = ("auto", *PROJECTION_METHODS, *dict.fromkeys(row.name for row in ROWS))
"""What `--method` takes."""

_ROWS_FOR = {kind: [row for row in ROWS if kind in row.kinds] for each in ROWS for kind in each.kinds}


def answer(question: Question) -> Any:
    """The answer of the first method to finish. One that the settings force goes first, wherever it applies."""
    forced = settings().method
    rows = [row for row in _ROWS_FOR[question.kind] if row.applies(question)]
    rows = [row for row in rows if row.is_alone] or rows
    return first_to_finish(question, rows, "cells" if forced in PROJECTION_METHODS else forced)
