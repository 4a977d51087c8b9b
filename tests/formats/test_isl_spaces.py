"""isl's text in place, its named spaces, the objects of islpy, and relations."""

from random import Random

import islpy
import pytest
from random_conditions import condition
from scripts import check

import lps

TEXT = "[n] -> { S[i] -> A[i + 1] : 0 <= i < n; T[] -> A[n]; S[i] -> A[0] : i = n; S[i] -> [B[i] -> C[]] : 0 <= i < 2 }"


def test_a_space_is_chosen_by_its_names(tmp_path):
    (tmp_path / "a.isl").write_text(TEXT)
    script = f"""
    text = "{TEXT}"
    spaces(text)                                        #=> [["S", "A"], ["T", "A"], ["S", "B", "C"]]
    isl(text, "S", "A")(2)                              #=> {{(0, 1), (1, 2), (2, 0)}}
    [count(isl(text, s)(5)) for s in spaces(text)]      #=> [6, 1, 2]
    read("a.isl", "T", "A")(7)                          #=> {{7}}
    read("a.isl", "isl", "T", "A")(7)                   #=> {{7}}
    spaces("{{ S[1]; S[1, 2]; [3] }}")                  #=> [["S[1]"], ["S[2]"], [""]]
    isl("{{ S[1]; S[1, 2]; [3] }}", "S[2]")             #=> {{(1, 2)}}
    spaces("{{ }}")                                     #=> []
    read("a.isl")                                       #=> error: several spaces: ["S", "A"], ["T", "A"]
    """
    check(script, None, str(tmp_path))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ('isl("{ S[1] }", "T")', 'no such space: it has ["S"]'),
        ('isl("{ S[1]; S[1, 2] }", "S")', '["S[1]"], ["S[2]"]'),
        ('isl("{ [x] : x < y }")', "the text:1:13: `y` is not a variable"),
        ("isl(3)", "must be a string"),
        ("compose(Z^2, Z^2, 3)", "shared coordinates"),
        ("inverse(Z^2, -1)", "number of coordinates"),
        ("apply(Z, Z^2)", "relation first"),
    ],
)
def test_a_wrong_call_is_named(call, words):
    check(f"{call}  #=> error: {words}")


def _random_set(seed, names):
    text, _ = condition(Random(seed), names)
    return lps.evaluate(f"{{ ({', '.join(names)}) in (-6..6)^{len(names)} : {text} }}")


@pytest.mark.parametrize("seed", range(10))
def test_relations_agree_with_isl(seed):
    first, second = _random_set(seed, "abc"), _random_set(seed + 50, "ab")
    left, right = first.to_islpy(inputs=2), second.to_islpy(inputs=1)
    assert lps.compose(left, right, 1) == left.apply_range(right)
    assert lps.inverse(first, 2) == left.reverse()
    assert lps.apply(first, second) == second.to_islpy().apply(left)
    assert lps.count(left.coalesce().compute_divs()) == first.count()


def test_islpy_objects_go_in_and_out():
    square = islpy.Set("{ [i, j] : 0 <= i, j < 3 }")
    assert (lps.N**2 - square).min() == (0, 3)
    assert lps.evaluate("count(S)", S=islpy.UnionMap("{ S[i] -> A[2i] : 0 <= i < 4 }")) == 4
    assert lps.count(islpy.UnionSet("{ }")) == 0
    assert lps.evaluate("S(4)", S=islpy.BasicSet("[n] -> { [i] : 0 <= 2i < n }")) == {0, 1}
    pairs = lps.evaluate("{ (n, i, 2i) for (n, i) in Z^2 if 0 <= i < n }")
    assert pairs.to_islpy(["m"], inputs=1) == islpy.Map("[m] -> { [i] -> [2i] : 0 <= i < m }")
    with pytest.raises(lps.InputError, match="only 3 coordinates"):
        pairs.to_islpy(inputs=4)
    formula = lps.evaluate("formula(count({ (i, j) : 0 <= 2j <= i < n }) for n in N)")
    assert formula.to_islpy().eval_with_dict({"n": 101}) == formula(101)
