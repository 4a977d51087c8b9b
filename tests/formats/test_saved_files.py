"""Data files as editors and spreadsheets save them, and as accidents leave them."""

import re
from fractions import Fraction
from random import Random

import pytest

from lps import InputError, LpsError, LpsWarning, evaluate
from lps.compiler.file_values import file_value
from lps.formats.reader import read

SAMPLES = {
    "a.latte": "3 3\n0 1 0\n0 0 1\n40 -1 -2\nlinearity 1 3\n",
    "a.vrep.latte": "3 3\n1 0 0\n2 -8 0\n3 0 6\n",
    "a.ine": "* café\nH-representation\nlinearity 1 2\nbegin\n2 3 rational\n0 1 0\n4 -1/2 -2\nend\n",
    "a.in": "/* café */\namb_space 2\ncone [[1 0] [1 -2]]\nconstraints 1 symbolic\nx[1] ~ 2 (3);\nsigns sparse 1:1;\n",
    "a.mat": "2 3\n1 2 3\n4 -5 6\n",
    "a.isl": "# café\n{ [i, j] : 0 <= i < 9 and exists (a : j = 2a - min(i, 3) + floor(i / 2)) }\n",
    "a.polylib": "# café\n2 5\n1 1 0 0 0\n0 1 -2 1 0\nE 1\nP 1\nn\n",
    "a.txt": "# café\n1.5e0 2 3\n4 -5 6\n",
    "a.csv": "café,b,c\n1,2,3\n4,-5,6\n",
}
SAVINGS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "code page": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "non-breaking spaces": lambda text: text.replace(" ", "\u00a0").encode(),
    "minus signs": lambda text: re.sub(r"-(?=\d)", "\u2212", text).encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", " \n\n")).encode(),
}


def contents(folder, name, data):
    (folder / name).write_bytes(data)
    found = read(str(folder / name))
    return file_value(found) if name.endswith(".isl") else found


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("name", SAMPLES)
def test_the_way_of_saving_does_not_matter(tmp_path, name, saving):
    clean = contents(tmp_path, name, SAMPLES[name].encode())
    assert contents(tmp_path, f"my données {name}", SAVINGS[saving](SAMPLES[name])) == clean


@pytest.mark.parametrize(
    "text",
    [
        "1,2500,1/2\n4,-5,6\n",
        "1;2500;0,5\n4;-5;6\n",
        "sep=;\n1;2 500;0,50\n4;-5;6\n",
        "1\t2500\t0.5\n4\t-5\t6\n",
        'Weights of 2024,,\n\na,b,c\n"1","2500","0.5"\n,,\n4, -5, 6\n,,\n',
        "“1”,“2500”,“.5”,\n4,-5,6,\n",
    ],
)
def test_csv_as_spreadsheets_save_it(tmp_path, text):
    assert contents(tmp_path, "a.csv", text.encode()).rows == ((1, 2500, Fraction(1, 2)), (4, -5, 6))


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("1;2\n3;1.234\n", 2, "thousands"),
        ('1,2\n3,"1,234"\n', 2, "thousands"),
        ("price\n0,5\n1,5\n2,25\n", 2, "comma"),
        ("Shop\nprice\n3\n-1.000,5\n", 4, "comma"),
        ("1,2\n3,\n", 2, "empty"),
        ("1,2,3\n4,5\n", 2, "empty"),
        ("1,x\n3,4\n", 1, "not a number"),
        ("NA,NA\n3,4\n", 1, "not a number"),
        ("1,2\n3,1.23457E+17\n", 2, "rounded"),
        ("a,b,c\n1,2,\n3,4,\n", 1, "no numbers"),
        (",a,b\n0,1,2\n1,3,4\n", 1, "number the rows"),
        ("Unnamed: 0,a,b\n0,1,2\n1,3,4\n", 1, "number the rows"),
        ('"a","b"\n"1",5,6\n"2",7,8\n', 1, "number the rows"),
        (",0,1\n0,1,2\n1,3,4\n", 1, "like a header"),
    ],
)
def test_csv_with_two_readings_is_refused(tmp_path, text, line, cause):
    with pytest.raises(InputError, match=cause) as raised:
        contents(tmp_path, "a.csv", text.encode())
    assert raised.value.place.line == line


@pytest.mark.parametrize("text", ["6,9,20\n", "6\n9\n20\n", "a;b;c\n6;9;20"])
def test_generators_in_one_row_work_like_one_column(tmp_path, text):
    (tmp_path / "a.csv").write_text(text)
    queries = "[frobenius(G), genus(semigroup(G)), max(apery(G, 6)), count(representations(G, 18))]"
    queries += " == [43, 22, 49, 2] and embedding_dimension(G) == 3 and embedding_dimension([[6, 9, 20]]) == 1"
    assert evaluate(f"G = read(path); {queries}", path=tmp_path / "a.csv")


def test_a_first_row_that_counts_the_columns_gets_a_warning(tmp_path):
    (tmp_path / "a.csv").write_text("0,1,2\n12,7,5\n")
    with pytest.warns(LpsWarning, match="a.csv:1: .*may be a header"):
        assert evaluate("read(path)", path=tmp_path / "a.csv") == [[0, 1, 2], [12, 7, 5]]


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("# 1,2\n1.25e-01 -3\n4 5 # end\n", ((Fraction(1, 8), -3), (4, 5))),
        ("1 1 1\n0 -1 2\n", ((1, 1, 1), (0, -1, 2))),
        ("6\n9\n20", ((6,), (9,), (20,))),
        ("1 2\n3 4\n", None),
        ("1 4 0\n1 2 3\n", None),
        ("1 2 3\n4 5\n", None),
    ],
)
def test_a_plain_matrix_is_told_unless_it_may_start_with_its_sizes(tmp_path, text, rows):
    if rows:
        assert contents(tmp_path, "a.txt", text.encode()).rows == rows
    else:
        with pytest.raises(InputError, match="cannot tell the format"):
            contents(tmp_path, "a.txt", text.encode())


@pytest.mark.parametrize("name", SAMPLES)
def test_a_damaged_file_is_read_or_refused_by_name(tmp_path, trials, name):
    words = re.findall(r"\w+|\W", SAMPLES[name])
    spare = [
        *re.findall(r"\w+|\W", "".join(SAMPLES.values())),
        "1e99999999",
        "1/0",
        "٣",
        "²",
        "auto",
        "transpose",
        "[]",
    ]
    for seed in trials(150):
        random, damaged = Random(seed), list(words)
        for _ in range(random.randint(1, 3)):
            start = random.randrange(len(damaged) + 1)
            damaged[start : start + random.choice((0, 1, 1, 2, 9))] = random.choices(spare, k=random.randrange(3))
        try:
            contents(tmp_path, name, "".join(damaged).encode())
        except LpsError as error:
            assert name in (error.place.file if error.place else error.cause), "".join(damaged)


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("sep=;\nprice\n0,5\n2,25\n", [[Fraction(1, 2)], [Fraction(9, 4)]]),
        ("Title,\n0,5\n2,25\n", [[0, 5], [2, 25]]),
        ("Title\n0,5\n2,-25\n", [[0, 5], [2, -25]]),
        ("Title\n0,5,1\n", [[0, 5, 1]]),
    ],
)
def test_csv_in_which_a_comma_has_one_reading(tmp_path, text, rows):
    assert list(map(list, contents(tmp_path, "a.csv", text.encode()).rows)) == rows
