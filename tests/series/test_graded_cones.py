"""The series of a graded cone with open sides."""

from lps.cells.cell import Cell
from lps.series.coefficients import coefficient
from lps.series.graded_cones import graded_terms
from lps.series.series import from_terms


def test_an_open_side_that_touches_only_the_apex_removes_it():
    terms = graded_terms(Cell(2, ((-1, 1, 1), (0, 0, 1), (0, 1, 0)), ((0, 3, 3),)))
    assert [coefficient(from_terms(1, terms, (1,)), (n,)) for n in (0, 3, 4, 6)] == [0, 2, 0, 3]
