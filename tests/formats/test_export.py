"""What is exported is read back as the same value: by `read`, as a script, and by isl."""

from itertools import product

import islpy
import pytest
from campaign import sets
from campaign.program import Program
from scripts import run

from lps import InputError
from lps.api import export
from lps.api.driver import Driver
from lps.syntax.source import Source


def exported(script, format):
    driver = Driver()
    *_, outcome = driver.run(Source(script, "test.lps"))
    with driver.active():
        return export.exported(outcome.value, format)


def read_back(folder, script, format):
    """A statement that defines `back` as the value of a script after its way through a file."""
    text = exported(script, format)
    if format == "lps":
        *definitions, last = text.splitlines()
        (folder / "out.lps").write_text("\n".join([*definitions, f"back = {last}"]))
        return 'import "out.lps"'
    (folder / "out").write_text(text)
    return f'back = read("out", "{format}")'


@pytest.mark.parametrize("format", ["lps", "isl"])
def test_random_sets_come_back_with_their_points(tmp_path, trials, format):
    for seed in trials(60):
        program = Program(seed)
        program.edge = 0
        made = sets.any_set(program, 1 + seed % 2, seed % 4)
        script = "\n".join([*(line.text for line in program.lines), made.text])
        window = [*product(range(-3, 4), repeat=made.dimension), *sorted(made.points or ())[:5]]
        expected = [str(bool(made.has(point))).lower() for point in window]
        queries = [f"({', '.join(map(str, point))}) in back" for point in window]
        assert run("\n".join([read_back(tmp_path, script, format), *queries]), folder=str(tmp_path)) == expected, script
        if format == "isl":
            whole = islpy.Set(exported(script, format))
            found = [str(islpy.Set(f"{{ {list(point)} }}").is_subset(whole)).lower() for point in window]
            assert found == expected, script


@pytest.mark.parametrize("format", ["lps", "isl"])
@pytest.mark.parametrize(
    "value",
    [
        "N \\ semigroup(6, 9, 20)",
        "lattice((2, 1), (0, 3)) + {(0, 0), (1, 1)}",
        "hilbert_basis(cone((1, 0), (5, 17)))",
        "hilbert_basis(cone((1, 0), (1, 10^9)))",
        "{ x in 0..99 : floor((floor(x / 3) + x) / 4) mod 2 == 0 }",
        "semigroup(0) * lattice((0, 0)) * (1..10^5000)",
        "Z^0",
        "{ x in (0..1)^12 : all(x[i] + x[i + 1] != 2 for i in 1..11) }",
        "{ x in (0..5)^2 : x[1] * x[2] == 4 }",
        "{ x[1] - x[2] for x in permutations(4) }",
        "{ x in (1..3)^3 : x[x[1]] == 2 or [5, 1, 7][x[2]] > 4 + x[3] }",
        "{ x in (-2..2)^3 : distinct(x[1] mod 3, floor(x[2] / 2), abs(x[3])), (x[1], x[2]) not in {(0, 2), (1, 1)} }",
        "{ x in (1..3)^4 : distinct(x[1], x[2]), sum(if x[i] > 1 then 1 else 0 for i in 1..4) == 2 }",
        "project(1..3, [])",
        "2..1",
    ],
)
def test_a_set_comes_back_equal(tmp_path, value, format):
    assert run(f"{read_back(tmp_path, value, format)}; back == {value}", folder=str(tmp_path)) == ["true"]


@pytest.mark.parametrize("format", ["lps", "latte", "cdd", "normaliz"])
@pytest.mark.parametrize(
    "value",
    [
        "hull((0, 0), (7/2, 0), (1, 5/3))",
        "{ x in N^4 : sum(x) == 5, 2x[1] <= 3 }",
        "cone((1, 0), (-1, 5))",
        "{ (x, y) : x + y == 0 }",
        "Z^2",
        "{ x : 1 <= 0x }",
    ],
)
def test_a_polyhedron_comes_back_with_its_shape(tmp_path, value, format):
    script = f"{read_back(tmp_path, value, format)}; dilate(back, 6) == dilate({value}, 6)"
    assert run(script, folder=str(tmp_path)) == ["true"]


@pytest.mark.parametrize("format", ["latte", "cdd", "normaliz", "isl"])
def test_an_open_side_keeps_its_points(tmp_path, format):
    script = read_back(tmp_path, "{ (x, y) : x > 0, y > 0, 2x + 2y < 7 }", format)
    assert run(f"{script}; back", folder=str(tmp_path)) == ["{(1, 1), (1, 2), (2, 1)}"]


@pytest.mark.parametrize(
    "value",
    ["N & lattice(2)", "{ (x, y) in N^2 : (x + 2y) mod 5 == 3, x <= 9 }", "lattice((2, 4)) + (1, 0)", "lattice(0) + 3"],
)
def test_normaliz_takes_a_lattice_too(tmp_path, value):
    assert run(f"{read_back(tmp_path, value, 'normaliz')}; back == {value}", folder=str(tmp_path)) == ["true"]


@pytest.mark.parametrize("format", ["csv", "4ti2"])
@pytest.mark.parametrize("value", ["{(1, 234), (-5, 678)}", "{3, 1000}", "{ x in N^(2, 2) : sum(x) == 1 }"])
def test_points_come_back_as_rows(tmp_path, value, format):
    script = f"{read_back(tmp_path, value, format)}; {{ p for p in back }} == {value}"
    assert run(script, folder=str(tmp_path)) == ["true"]


def test_a_linear_condition_on_a_huge_finite_set_is_not_listed():
    script = exported("{ x in (0..1)^30 : all(x[i] + x[i + 1] != 2 for i in 1..29) }", "lps")
    assert len(script) < 3000
    assert run(f"count({script})") == ["2178309"]


def test_a_script_keeps_matrices_and_names_what_it_shares():
    assert run(exported("{ x in N^(2, 2) : sum(x) == 0 }", "lps").rstrip() + " == {(0, 0, 0, 0)}") == ["true"]
    assert exported("S = semigroup(3, 5); S \\ (S + S)", "lps") == "S1 = semigroup(3, 5)\nS2 = S1 + S1\nS1 \\ S2\n"


@pytest.mark.parametrize(
    ("value", "exponents"),
    [
        ("gf(semigroup(3, 5))", ["8", "7", "-1"]),
        ("gf({ n^2 for n in 1..60 }) / 3", ["3600", "3599"]),
        ("gf(-N) * monomial(2)", ["2", "3", "-9"]),
        ("gf({ (x, y) : y <= x <= 5, 3y >= 7x - 100 })", ["(5, 5)", "(6, 5)", "(-90, -99)"]),
        ("gf({ x in N^4 : x[1] <= x[2] })", ["(1, 2, 0, 9)", "(2, 1, 0, 0)"]),
        ("gf({(0, 0)})", ["(0, 0)"]),
    ],
)
def test_a_series_comes_back_on_its_side(tmp_path, value, exponents):
    tests = [f"back == {value}", *(f"coefficient(back, {p}) == coefficient({value}, {p})" for p in exponents)]
    assert set(run("\n".join([read_back(tmp_path, value, "lps"), *tests]), folder=str(tmp_path))) == {"true"}


def test_latex_holds_every_term():
    assert exported("gf({ n^2 for n in 1..60 })", "latex").count("x") == 60


@pytest.mark.parametrize(
    ("value", "format", "cause"),
    [
        ("semigroup(2, 3)", "latte", "no polyhedron"),
        ("N & lattice(2)", "cdd", "with a lattice"),
        ("N", "csv", "infinite"),
        ("N", "xml", "not a format"),
        ("gf(N)", "isl", "a series cannot"),
        ("[[1/2]]", "4ti2", "fraction"),
        ("3", "lps", "a number cannot"),
    ],
)
def test_what_cannot_be_exported_is_named(value, format, cause):
    with pytest.raises(InputError, match=cause):
        exported(value, format)


def test_a_fraction_in_csv_is_no_date_and_comes_back(tmp_path):
    matrix = "[[1/2, -3/4, 5], [-1/3, 12, 11/2020]]"
    assert exported(matrix, "csv") == "=1/2,=-3/4,5\n=-1/3,12,=11/2020\n"
    assert run(f"{read_back(tmp_path, matrix, 'csv')}; back", folder=str(tmp_path)) == [matrix]


def test_a_point_that_holds_a_matrix_is_exported_by_rows():
    assert exported("max((0..1)^(2, 3))", "csv") == "1,1,1\n1,1,1\n"
