"""The files of LattE, cdd, Normaliz and 4ti2. Expected points are found by brute force from the stated condition."""

from itertools import product

import pytest

import lps

pytestmark = pytest.mark.filterwarnings("error::lps.LpsWarning")


@pytest.fixture
def read(tmp_path):
    def read(name, text, *format):
        (tmp_path / name).write_text(text)
        return lps.Session().call("read", tmp_path / name, *format)

    return read


def triangle(x, y):
    return x >= 0 and y >= 0 and x + 2 * y <= 4


def normaliz(body):
    return "a.in", f"amb_space 2\n{body}\n"


def cdd(before, rows, after=""):
    return f"name\n* comment\n{before}\nbegin\n{len(rows)} 3 rational\n" + "\n".join(rows) + f"\nend\n{after}"


SETS = [
    ("a.latte", "3 3\n0 1 0\n0 0 1\n4 -1 -2", triangle),
    ("a.latte", "1 3\n4 -1 -2\nnonnegative 2 1 2\n", triangle),
    ("a.latte", "2 3\n1 1 0\n2 -1/2 -1\nlinearity 1 2\n", lambda x, y: x >= -1 and x + 2 * y == 4),
    ("nameless", "1 3\n4 -1 -2\nnonnegative 2 1 2\n", triangle),
    ("a.vrep.latte", "3 3\n1 0 0\n2 8 0\n3 0 6\n", triangle),
    ("a.ine", cdd("", ["0 1 0", "0 0 1", "2 -1/2 -1"], "incidence"), triangle),
    ("a.latte", cdd("H-representation", ["0 1 0", "0 0 1", "4 -1 -2"]), triangle),
    ("a.ine", cdd("linearity 1 2", ["0 1 0", "4 -1 -2"]), lambda x, y: x >= 0 and x + 2 * y == 4),
    ("a.ine", cdd("", ["0 1 0", "4 -1 -2"], "equality 1 2"), lambda x, y: x >= 0 and x + 2 * y == 4),
    ("a.ext", cdd("V-representation", ["1 0 0", "1 4 0", "1 0 2"], "hull"), triangle),
    ("a.ext", cdd("V-representation", ["1 1 1/2", "0 1 0", "0 1 1"]), lambda x, y: 1 <= y < x),
    ("a.ext", cdd("V-representation", ["0 1 0", "0 1 1"]), lambda x, y: 0 <= y <= x),
    ("a.ext", cdd("V-representation\nlinearity 1 2", ["1 0 1", "0 1 1", "0 0 1"]), lambda x, y: y > x),
    (*normaliz("inhom_inequalities 1\n-1 -2 4\nnonnegative"), triangle),
    (*normaliz("inhom_inequalities 1\n-1 -2 4"), lambda x, y: x + 2 * y <= 4),
    (*normaliz("inhom_inequalities transpose 3\n1 0 -1\n0 1 -2\n0 0 4"), triangle),
    (*normaliz("inhom_inequalities transpose [[1,0,-1][0,1,-2][0,0,4]]"), triangle),
    (*normaliz("inhom_inequalities 3 sparse\n1:1; 2:1; 1..2:-1 2:-2 3:4;"), triangle),
    (*normaliz("constraints 3\n1 0 >= 0\n0 1 > -1\n1 2 < 5"), triangle),
    (
        *normaliz("constraints 1 symbolic\n0.5x[1] <= 2 - x[2]; inequalities unit_matrix /* c */ LatticePoints"),
        triangle,
    ),
    (*normaliz("vertices 3\n0 0 1\n8 0 2\n0 2 1"), triangle),
    (*normaliz("inhom_equations 1\n1 2 -4"), lambda x, y: triangle(x, y) and x + 2 * y == 4),
    (*normaliz("inhom_congruences 1\n1 2 -1 3"), lambda x, y: min(x, y) >= 0 and (x + 2 * y) % 3 == 1),
    (*normaliz("congruences 1\n1 1 2\nsigns 0 -1"), lambda x, y: y <= 0 and (x + y) % 2 == 0),
    (*normaliz("constraints 1\n1 1 ~ 2 (3)"), lambda x, y: min(x, y) >= 0 and (x + y) % 3 == 2),
    (*normaliz("cone 2\n1 0\n1 2\ninequalities 1\n1 -1\ngrading 1 0"), lambda x, y: 0 <= y <= x),
    (*normaliz("cone_and_lattice 2\n2 0\n1 3"), lambda x, y: 0 <= y <= 3 * x and (3 * x - y) % 6 == 0),
    (*normaliz("lattice 1\n2 2\noffset 1 0"), lambda x, y: y >= 0 and y % 2 == 0 and x == y + 1),
    (*normaliz("strict_signs 1 -1"), lambda x, y: x > 0 > y),
    (*normaliz("inequalities 1\n1 -1\nsubspace 0 cone [] lattice 0"), lambda x, y: x >= y),
    (*normaliz("cone 2\n1 0\n1 2\nvertices 0"), lambda x, y: 0 <= y <= 2 * x),
    (*normaliz("equations 1\n1 -1\nexcluded_faces 0 polytope 0"), lambda x, y: x == y >= 0),
    (*normaliz("equations 1\n1 -1\ninequalities 0"), lambda x, y: x == y),
    (*normaliz("equations 1\n1 -1\nno_pos_orth_def"), lambda x, y: x == y),
    (*normaliz("inhom_equations 1 0 1 -1 hilbert_basis_rec_cone 1 1 0 0"), lambda x, y: x >= 0 and y == 1),
    (*normaliz("offset 2 1"), lambda x, y: (x, y) == (2, 1)),
    (*normaliz("cone_and_lattice 1\n2 0\nsubspace 1\n1 1"), lambda x, y: x >= y and (x - y) % 2 == 0),
    (*normaliz("saturation 1\n1/2 1"), lambda x, y: y == 2 * x >= 0),
    (*normaliz("rees_algebra 1\n2"), lambda x, y: x >= 2 * y >= 0),
    (*normaliz("monoid 2\n2 0\n1 1\ngb_weight 1 2 gb_degree_bound 3"), lambda x, y: 0 <= y <= x and (x - y) % 2 == 0),
    (*normaliz("lattice_ideal 1\n2 -2\ngrading 1 1"), lambda x, y: x == -y and x % 2 == 0),
    (*normaliz("excluded_faces 1\n1 -1 inhom_excluded_faces 1\n0 1 2"), lambda x, y: x > y > -2),
    (*normaliz("cone 2\n1 0\n1 2\ndehomogenization 0 1 no_coord_transf"), lambda x, y: y == 1 <= x),
    (*normaliz("polyhedron 2\n1 0 0\n1 2 2"), lambda x, y: y == 1 <= x),
    (*normaliz("polyhedron 1\n1 0 0"), lambda x, y: False),
    (
        *normaliz("extreme_rays 1 2 0 support_hyperplanes 1 1 0 maximal_subspace 1 0 1 generated_lattice 2 2 0 0 1"),
        lambda x, y: x >= 0 and x % 2 == 0,
    ),
    ("a.in", "amb_space 4 polytope 3 0 0 7 4 0 1 0 2 5 projection_coordinates 1 1 0 1", triangle),
    ("a.in", "3 2\n0 0\n4 0\n0 2\npolytope\nNotes: 3 points.", triangle),
    ("a.ext", cdd("", ["1 0 0", "1 4 0", "1 0 2"], "hull"), triangle),
    ("a.ine", cdd("* no equality here, and we begin", ["0 1 0", "0 0 1", "4 -1 -2"], "* hull"), triangle),
    ("a.in", "amb_space auto\npolytope [[0 0] [4 0] [0 2]]", triangle),
    ("a.in", "3\n2\n0 0\n4 0\n0 2\npolytope\n", triangle),
]


@pytest.mark.parametrize(("name", "text", "holds"), SETS)
def test_a_file_gives_its_set(read, name, text, holds):
    window = lps.evaluate("box((-6, -6), (6, 6))")
    assert list(read(name, text) & window) == [p for p in product(range(-6, 7), repeat=2) if holds(*p)]


@pytest.mark.parametrize(
    ("name", "text", "doubt", "holds"),
    [
        ("a.ine", cdd("* an equality 1 1", ["0 1 0", "4 -1 -2"]), "a.ine:3: .*keyword", lambda x, y: x == 0 and y <= 2),
        ("a.ine", cdd("its V-representation", ["1 0 0", "1 4 0", "1 0 2"]), "a.ine:3: .*keyword", triangle),
        ("a.ine", cdd("H-representation", ["1 0 0", "1 4 0", "1 0 2"], "hull"), "a.ine:10: `hull`", triangle),
        (
            "a.ine",
            cdd("equality 1 1\nequality 1 2", ["0 1 0", "0 0 1"]),
            "a.ine:4: .*replaces",
            lambda x, y: x >= y == 0,
        ),
        ("a.in", "1 2\n1 1\ncone\n/* c */\n1 2\n1 0\ncone\n", "a.in:7: .*ignored", lambda x, y: x == y >= 0),
        (*normaliz("constraints 1\n1/2 0 > 0"), "a.in:3: .*at least 1", lambda x, y: x >= 2),
        (*normaliz("cone_and_lattice 1 2 0 vertices 1 1 0 1"), "moves it", lambda x, y: y == 0 < x and x % 2 == 0),
    ],
)
def test_a_reading_that_may_surprise_gets_a_warning(read, name, text, doubt, holds):
    with pytest.warns(lps.LpsWarning, match=doubt):
        test_a_file_gives_its_set(read, name, text, holds)


@pytest.mark.parametrize(
    ("body", "step"),
    [
        ("equations 1 1 -1 total_degree", 2),
        ("inequalities 3 1 -2 -1 2 1 0 total_degree", 3),
        ("cone 2 1 0 0 1 congruences 1 1 1 4 total_degree", 4),
        ("cone_and_lattice 2 5 0 0 1 grading 1 5", 5),
    ],
)
def test_a_grading_with_a_common_factor_gets_a_warning(read, body, step):
    with pytest.warns(lps.LpsWarning, match=rf"dilate\(P, {step}\)"):
        assert read(*normaliz(body), "normaliz-polytope").count() == 0


def test_relations_give_a_semigroup_or_its_normalisation(read):
    call = lps.Session().call
    assert call("minimal_generators", read(*normaliz("toric_ideal 1\n6 -4"))).count() == 2
    assert call("hilbert_basis", read(*normaliz("normal_toric_ideal 1\n6 -4"))).count() == 1
    assert read(*normaliz("toric_ideal 1\n6 -4 grading 2 3"), "normaliz-polytope").count() == 0
    assert read(*normaliz("normal_toric_ideal 1\n6 -4 grading 2 3"), "normaliz-polytope").count() == 1
    with pytest.raises(lps.InputError, match="different degrees"):
        read(*normaliz("toric_ideal 1\n6 -4 total_degree"), "normaliz-polytope")


@pytest.mark.parametrize(
    ("program", "files", "holds"),
    [
        ("zsolve", {".mat": "1 2\n1 -2"}, lambda x, y: x == 2 * y),
        ("hilbert", {".mat": "1 2\n1 -2"}, lambda x, y: x == 2 * y >= 0),
        ("hilbert", {".lat": "2 2\n2 0 1 1", ".sign": "1 2\n-1 0"}, lambda x, y: x <= 0 and (x + y) % 2 == 0),
        ("zsolve", {".mat": "1 2\n1 2", ".rel": "1 1\n<", ".rhs": "1 1\n4", ".sign": "1 2\n1 1"}, triangle),
        (
            "zsolve",
            {".mat": "1 2\n1 1", ".rel": "1 1\n1", ".sign": "1 2\n2 2", ".lb": "1 2\n-1 1", ".ub": "1 2\n* 3"},
            lambda x, y: x + y >= 0 and x >= -1 and y <= 3,
        ),
    ],
)
def test_4ti2_gives_the_solutions_of_a_project(read, tmp_path, program, files, holds):
    for extension, text in files.items():
        (tmp_path / f"a{extension}").write_text(text)
    extension, text = next(iter(files.items()))
    test_a_file_gives_its_set(lambda *file: read(*file, f"4ti2-{program}"), f"a{extension}", text, holds)


def test_4ti2_bounds_that_do_not_act_as_they_read_get_a_warning(read, tmp_path):
    (tmp_path / "a.lb").write_text("1 2\n-2 *")
    with pytest.warns(lps.LpsWarning, match="free variable"):
        assert (-3, -3) in read("a.mat", "1 2\n1 -1", "4ti2-zsolve")
    with pytest.warns(lps.LpsWarning, match="lifts the sign"):
        assert next(iter(read("a.mat", "1 2\n1 -1", "4ti2-hilbert"))) == (-2, -2)
    (tmp_path / "a.sign").write_text("1 3\n1 1 1")
    with pytest.raises(lps.InputError, match="a.sign:1:3: .*`1 2`"):
        read("a.mat", "1 2\n1 -1", "4ti2-zsolve")


def test_a_homogeneous_file_is_sliced_on_request(read):
    file = normaliz("cone 2\n1 0\n1 2\ngrading 1 0")
    assert not read(*file).is_finite()
    assert list(read(*file, "normaliz-polytope")) == [(1, 0), (1, 1), (1, 2)]


def test_a_polyhedron_keeps_its_rational_shape(read):
    assert 2 * lps.Session().call("volume", read("a.latte", "2 2\n0 1\n1 -2\n")) == 1


def test_4ti2_gives_the_matrix_unless_a_file_beside_it_changes_the_problem(read, tmp_path):
    (tmp_path / "a.rel").write_text("1 2\n= =\n")
    assert read("a.mat", "2 2\n1 2 3\n-4") == [[1, 2], [3, -4]]
    for extension, text in ((".sign", "1 2\n1 0"), (".rhs", "1 2\n0 5"), (".rel", "1 2\n< ="), (".lat", "1 2\n1 1")):
        (tmp_path / f"b{extension}").write_text(text)
        with pytest.raises(lps.UnsupportedError, match=f"b{extension}"):
            read("b.mat", "2 2\n1 2 3 4")
        assert read("b.mat", "2 2\n1 2 3 4", "4ti2-matrix") == [[1, 2], [3, 4]]
        (tmp_path / f"b{extension}").unlink()


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.latte", "3 3\n0 1 0\n0 1\n4 -1 -2\n", "a.latte:3:1: this row has 2 entries"),
        ("a.latte", "1 3\n0 1 0\n0 0 1\n", "a.latte:3:1: more numbers than"),
        ("a.latte", "1 3\n0 x 0\n", "a.latte:2:3: .* found `x`"),
        ("a.latte", "1 3\n0 1 0\nlinearity 1 2\n", "a.latte:3:13: .* from 1 to 1"),
        ("a.latte", "1 3\n0 1 0\nlinearty 1 1\n", "a.latte:3:1: .*`linearty`"),
        ("a.vrep.latte", "1 3\n0 1 0\n", "a.vrep.latte:2:1: .*denominator"),
        ("a.txt", "1 3\n0 1 0\n", "cannot tell the format"),
        ("a.latte", " \n", "is empty"),
        ("a.ine", cdd("", ["0 1 0"], "project 1 1"), "a.ine:8:1: .*`project` is not supported"),
        ("a.ext", cdd("", ["1 1 0"]), "V-representation"),
        (*normaliz("number_field min_poly"), "a.in:2:1: .*`number_field` is not supported"),
        (*normaliz("cone 2\n1 0\n1"), "a.in:4:1: "),
        (*normaliz("cone 1\n1 010"), "a.in:3:3: .*base 8"),
        (*normaliz("extreme_rays 1\n1 0"), "a.in:2:1: .*needs `support_hyperplanes`"),
        (*normaliz("monoid 1\n1 0\nnonnegative"), "a.in:4:1: `signs` after `monoid`"),
        ("a.ine", cdd("Linearity 1 1", ["0 1 0"]), "a.ine:3:1: `Linearity` is no keyword"),
        ("a.ine", cdd("linearity 1 1\n* no equality else", ["0 1 0"]), "a.ine:4:6: .*empty list"),
        ("a.ine", cdd("", ["0 1 0"], "incidence equality 1 1"), "a.ine:8:11: cdd passes over"),
        (*normaliz("congruences 1\n1 1 0"), "a.in:2:1: .*modulus 0"),
        (*normaliz("/* cone 1\n1 0"), "a.in:2:1: .*never closed"),
    ],
)
def test_a_wrong_file_gets_its_name_line_and_cause(read, name, text, message):
    with pytest.raises(lps.InputError, match=message):
        read(name, text)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.latte", "1000000000000 3\n0 1 0\n"),
        ("a.latte", "1 2\n1e999999999999 1\n"),
        ("a.in", "amb_space 1000000000\nnonnegative"),
        ("a.isl", "{ [x] : " + "(" * 100000 + "x > 0 }"),
    ],
    ids=["rows", "digits", "dimension", "nesting"],
)
def test_a_file_past_a_limit_is_refused(read, name, text):
    with pytest.raises(lps.LimitError):
        read(name, text)


def test_a_number_of_5000_digits_is_read(read):
    assert read("a.latte", f"2 2\n0 1\n1{'0' * 5000} -1\n").count() == 10**5000 + 1
