"""The shape of the package."""

import grimp


def circles(graph):
    """A shortest circle through each import that lies on one."""
    for module in graph.modules:
        for imported in graph.find_modules_directly_imported_by(module) & graph.find_downstream_modules(module):
            yield (module, *graph.find_shortest_chain(imported, module))


def test_no_imports_form_a_circle():
    """Imports inside functions count too, and so do those that serve only the type checker."""
    found = circles(grimp.build_graph("lps", cache_dir=None))
    assert list(found) == []


def test_an_import_inside_a_function_closes_a_circle(tmp_path, monkeypatch):
    (package := tmp_path / "round").mkdir()
    for name, text in {"__init__": "", "a": "from . import b", "b": "def f():\n    from . import a"}.items():
        (package / f"{name}.py").write_text(text)
    monkeypatch.syspath_prepend(tmp_path)
    assert ("round.a", "round.b", "round.a") in circles(grimp.build_graph("round", cache_dir=None))
