"""The API as a Python programmer guesses it: the library as functions, the methods of sets, NumPy, SymPy, pickle."""

import copy
import inspect
import pickle
import re
import subprocess
import sys
import traceback
from decimal import Decimal
from fractions import Fraction

import numpy
import pytest
import sympy

import lps
from lps.api import library, pickling


def test_the_library_is_in_the_package():
    assert lps.frobenius(6, 9, 20) == lps.frobenius([6, 9, 20]) == (lps.N - lps.semigroup(6, 9, 20)).max() == 43
    assert lps.points(lps.N, k=2) == lps.points(range(2), None) == [0, 1]
    assert lps.gcd(n for n in (12, 18)) == 6
    assert lps.integer_kernel([[2, 3]]) == [[3, -2]]
    assert repr(lps.decimal(Fraction(1, 2), 2)) == repr(Decimal("0.50"))
    assert str(inspect.signature(lps.points)) == "(S, k=None) -> 'list[Any]'"
    assert "#=> 43" in lps.max.__doc__ and "frobenius" in dir(lps) and "sum" not in lps.__all__
    assert pickle.loads(pickle.dumps(lps.genus)) is lps.genus
    assert re.fullmatch(r"\d+\.\d+\.\d+", lps.__version__)
    with pytest.raises(AttributeError, match=r"try lps\.frobenius"):
        lps.frobenius_number  # noqa: B018


def test_no_function_is_hidden_by_a_module():
    for name in library.members():
        assert not inspect.ismodule(getattr(lps, name)), name


def test_importing_a_module_does_not_load_the_library():
    script = "import sys; from lps import limits; assert 'lps.api' not in sys.modules"
    subprocess.run([sys.executable, "-c", script], check=True)


def test_the_declared_types_are_those_of_the_examples():
    names = {"Fraction": Fraction, "list": {object: list}, "Any": object, **{n: getattr(lps, n) for n in lps.__all__}}
    checked = 0
    for python_name, name in library.members().items():
        example = re.search(rf"(?m)^ +({name}\((?:[^()]|\([^()]*\))*\)) +#=>", getattr(lps, python_name).__doc__ or "")
        if example and library.result_type(name) != "Any":
            assert isinstance(lps.evaluate(example[1]), eval(library.result_type(name), names)), name
            checked += 1
    assert checked > 30 and set(library.RESULTS) <= set(library.members().values())


def test_a_set_is_made_from_any_collection():
    for points in ({1, 2, 3}, [3, 1, 2, 1], (1, 2, 3), range(1, 4), iter([1, 2, 3]), numpy.arange(1, 4), "1..3"):
        assert lps.Set(points) == {1, 2, 3}
    assert lps.Set(numpy.array([[1, 2], [3, 4]])) == {(1, 2), (3, 4)}
    assert lps.Set((5,)) == {5} and lps.Set() == set() and lps.Set(lps.N) == lps.N
    with pytest.raises(lps.InputError):
        lps.Set(3)


def test_sets_have_the_named_methods_of_pythons_sets():
    theirs = {0, 3, 5, 6}
    for name in {name for name in dir(frozenset) if name[0] != "_"} - {"copy"}:
        for other in ([1, 3], theirs, range(9), [], (7,)):
            assert getattr(lps.Set(theirs), name)(other) == getattr(theirs, name)(other), name
    assert lps.Set(theirs).difference([0], [5]) == {3, 6} and lps.N.difference() == lps.N.copy()


def test_what_is_no_point_is_in_no_set():
    for stranger in ("a", None, 0.1, Fraction(1, 2), (1, 2), ("a",), {}, lps.N, float("inf"), object(), []):
        assert stranger not in lps.Z
    assert 2.0 in lps.Z and 1 not in lps.Z**2 and [1, 2] in lps.Z**2 and (1, 2) in ~lps.Set()


def test_a_set_is_an_array():
    assert numpy.array(lps.gaps(3, 5)).tolist() == [1, 2, 4, 7]
    assert numpy.array(lps.box((0, 0), (1, 2))).shape == (6, 2)
    assert numpy.array(lps.box((1, 1), (0, 0))).shape == (0, 2)
    assert numpy.array(lps.Set({-1, 2**63 + 1})).tolist() == [-1, 2**63 + 1]
    with pytest.raises(lps.InputError):
        numpy.array(lps.N)


def test_sympify():
    series, function = lps.gf(lps.N), lps.ehrhart(lps.simplex(2))
    assert sympy.sympify(series) == series.to_sympy() and sympy.sympify(function) == function.to_sympy()
    assert isinstance(sympy.Rational(1, 2) * series, lps.Series)


@pytest.mark.parametrize(
    "call", [lambda: lps.evaluate("1/0"), lambda: lps.max(set()), lambda: lps.N.nth(0), lambda: lps.N | {(1, 2)}]
)
def test_a_traceback_ends_at_the_users_line(call):
    with pytest.raises(lps.InputError) as raised:
        call()
    assert "".join(traceback.format_exception(raised.value)).count('File "') == 2


def test_a_warning_points_at_the_users_line():
    with pytest.warns(lps.LpsWarning) as heard:
        lps.evaluate("is_normal(simplex(2))")
    assert [warning.filename for warning in heard] == [__file__]


@pytest.mark.parametrize(
    "text",
    [
        "N \\ semigroup(23, 29, 44)",
        "{ (x, y) in N^2 : (x + y) mod 3 == 1, exists z : 2z < x < 3z }",
        "hilbert_basis(cone((1, 0), (1, 10^12)))",
        "{}",
        "1 / (1 - monomial(2)) / 3",
        "ehrhart(simplex(3))",
        "formula(count({ (x, y) in N^2 : x <= a, x + y <= b }) for (a, b) in N^2)",
    ],
)
def test_a_pickle_holds_the_definition(text):
    value = lps.evaluate(text)
    data = pickle.dumps(value)
    repr(value)
    assert pickle.dumps(value) == data and len(data) < 2000
    assert pickle.loads(data)._value == value._value and copy.deepcopy(value) is value


def test_a_pickled_function_brings_what_it_uses():
    session = lps.Session()
    session.run("unused = 1; never = 1/0; k = 2; k = k + 1; S = 1..m; g = genus", m=4)
    session.run("f(n, rest...) = if n < 0 then never else\n if n == 0 then count(S & ℕ) + g(3, 5) else k * f(n - 1)")
    data = pickle.dumps(session["f"])
    assert pickle.loads(data)(2) == 72 and b"unused" not in data
    with pytest.raises(TypeError):
        pickle.dumps(session)


def test_the_first_form_of_pickle_is_still_read():
    table = [
        ("plain", ()),
        ("plain", ((3,), (5,))),
        ("node", "semigroup", 0, 1, 1),
        ("record", "lps.compiler.values", "SetValue", {"node": 2}),
    ]
    assert pickling.restored(1, table) == lps.semigroup(3, 5)
    with pytest.raises(lps.InputError, match="form 99"):
        pickling.restored(99, table)
