"""`lps explain`."""

import re

SCRIPT = "S = semigroup(23, 29, 44); G = N \\ S\ncount({ n in G : n mod 7 == 3 })\ngf(S)\n1 + 1"


def test_the_tree_shows_names_methods_terms_and_shared_nodes(command):
    status, output, _ = command("explain", "-e", SCRIPT)
    assert status == 0
    assert re.search(r"line 2: count.*\n= 17 .* m?s\]\n└─ #1 count", output)
    first, again = re.findall(r"(#\d+) S = semigroup 23, 29, 44  \[(.*)\]", output)
    assert first[0] == again[0] and "shared" in again[1] and "shared" not in first[1]
    assert re.search(r"by \w[\w ]*: \w", output) and "terms: 6" in output and "needed no node" in output


def test_the_graph_has_each_node_once(command):
    output = command("explain", "--dot", "-e", SCRIPT)[1]
    (semigroup,) = re.findall(r'(n\d+) \[label="S = semigroup', output)
    assert output.count(f"-> {semigroup};") == 2
    assert set(re.findall(r"-> (n\d+)", output)) == set(re.findall(r"(n\d+) \[", output))


def test_a_users_text_stays_text_in_dot(command):
    output = command("explain", "--dot", "-e", 'é = 1..6; sample(é \\ {2}, "]; x [\\N &lt; \x1b")')[1]
    label = re.search(r'q1 \[label="((?:[^"\\]|\\.)*)", style', output)[1]
    assert label.startswith(r"sample(&#233; \\ {2}, \"]; x [\\N &amp;lt; ?\")\n= ")


def test_wide_and_deep_graphs_are_cut_short(command):
    wide = command("explain", "-e", "[count(dilate(simplex(2), k)) for k in 1..30]")[1]
    deep = command("explain", "-e", "f(k) = if k == 0 then N else (f(k - 1) | {-k}) \\ {k}\n-1 in f(60)")[1]
    assert re.search(r"and \d+ more", wide) and re.search(r"and \d+ more", deep)
