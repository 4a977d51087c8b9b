"""Normaliz's rarer input types, its implicit grading and its original monoid. Normaliz 3.11 gives the same sets."""

import warnings

import pytest
from scripts import check

from lps import LpsWarning

WEDGE = "amb_space 2\ncone 2\n2 1\n1 3\n"
SQUARE = "amb_space 2\nvertices 4\n0 0 1\n1 0 1\n0 1 1\n1 1 1\n"


@pytest.fixture
def asked(tmp_path):
    def asked(text, format, questions):
        (tmp_path / "a.in").write_text(text)
        check(f'P = read("a.in", "{format}")\n{questions}', folder=str(tmp_path))

    return asked


@pytest.mark.parametrize(
    ("text", "questions"),
    [
        (WEDGE + "add_cone 1\n1 0", "rays(P)  #=> [(1, 0), (1, 3)]"),
        (WEDGE + "add_subspace 1\n2 1", "facets(P)  #=> [[0, -1, 2]]"),
        (WEDGE + "add_inequalities 1\n1 -1", "rays(P)  #=> [(1, 1), (2, 1)]"),
        (SQUARE + "add_vertices 1\n5 1 2", "volume(P)  #=> 7/4"),
        (SQUARE + "add_inhom_equations 1\n1 1 -1", "P  #=> {(0, 1), (1, 0)}"),
        ("amb_space 3\npolytope 3\n0 0\n2 0\n0 2\nadd_inequalities 1\n-1 0 1", "count(P)  #=> 5"),
        (WEDGE + "open_facets\n1 0", "vertices(P)  #=> [(2/5, 1/5)]"),
        (WEDGE + "vertices 1\n1 0 7\nopen_facets\n1 1", "vertices(P)  #=> [(8/35, 4/35)]"),
        ("amb_space 0\nvertices 1\n1", "[dimension(P), count(P)]  #=> [0, 1]"),
        ("amb_space 0\ninhom_inequalities 1\n-1", "count(P)  #=> 0"),
        ("amb_space 0\npolytope 1\n", "P  #=> error: at least 1"),
        ("amb_space 2\nadd_cone 1\n1 0", "P  #=> error: to add to"),
        (WEDGE + "add_vertices 1\n1 0 1", "P  #=> error: inhomogeneous"),
        (WEDGE + "add_cone 1\n1 0\nadd_equations 1\n1 1", "P  #=> error: `add_equations` after `add_cone`"),
        (WEDGE + "open_facets\n2 0", "P  #=> error: 0 and 1"),
        ("amb_space 1\ncone 2\n1\n2\nopen_facets\n1", "P  #=> error: independent"),
    ],
)
def test_the_set_of_a_file(asked, text, questions):
    with warnings.catch_warnings(action="error"):
        asked(text, "normaliz", questions)


def test_a_rational_lattice_scales_the_axes_and_says_so(asked):
    text = "amb_space 2\nvertices 3\n0 0 1\n2 0 1\n0 1 1\nrational_lattice 2\n1/2 0\n1/3 1/2\nrational_offset\n1/5 0"
    with pytest.warns(LpsWarning, match=r"multiplied by \(30, 2\)"):
        asked(text, "normaliz", "P  #=> {(1, 1), (6, 0), (16, 1), (21, 0), (36, 0), (51, 0)}")


@pytest.mark.parametrize(
    ("text", "questions"),
    [
        ("amb_space 2\ncone 3\n2 0\n3 3\n5 1", "P  #=> {(1, 0), (1, 1)}"),
        (WEDGE.replace("cone", "cone_and_lattice"), "P  #=> {(1, 3), (2, 1)}"),
        (WEDGE, "P  #=> error: no grading"),
        ("amb_space 2\nmonoid 3\n1 0\n1 1\n0 1", "P  #=> {(0, 1), (1, 0)}"),
        ("amb_space 2\nmonoid 2\n2 -3\n0 3", "P  #=> error: total degree"),
        ("amb_space 4\ntoric_ideal 1\n1 1 -1 -1", "count(P)  #=> 4"),
    ],
)
def test_the_implicit_grading(asked, text, questions):
    asked(text, "normaliz-polytope", questions)


@pytest.mark.parametrize(
    ("text", "questions"),
    [
        (WEDGE, 'module_generators(read("a.in"), P)  #=> {(0, 0), (1, 1), (1, 2), (2, 2), (2, 3)}'),
        ("amb_space 2\npolytope 3\n0\n1\n3", "generators(P); is_normal(P)  #=> [(0, 1), (1, 1), (3, 1)] \n#=> false"),
        ("amb_space 2\nrees_algebra 1\n2", "generators(P)  #=> [(1, 0), (2, 1)]"),
        ("amb_space 2\ncone 1\n2 0\nsubspace 1\n0 1", "P == 2 * N * Z  #=> true"),
        ("amb_space 2\ninequalities 1\n1 0", "P  #=> error: no generators"),
    ],
)
def test_the_original_monoid(asked, text, questions):
    asked(text, "normaliz-monoid", questions)
