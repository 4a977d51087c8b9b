"""Runs every example: the scripts in examples/, the doc comments of the library, and the blocks in the manual."""

import ast
import re
import shutil
from pathlib import Path

import pytest
from pages import check_page
from scripts import check

from lps.compiler.names import library
from lps.planner.table import METHOD_NAMES

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


@pytest.mark.parametrize("path", sorted((ROOT / "examples").glob("*.lps")), ids=lambda path: path.name)
def test_example(path):
    text = path.read_text(encoding="utf-8")
    assert "#=>" in text
    check(text, folder=str(path.parent))


@pytest.mark.parametrize("name", library.names())
def test_doc_comment(name):
    doc = library.entry(library.find(name)).doc
    example = "\n".join(line.strip() for line in doc.splitlines() if line.startswith(" "))
    assert doc and example.count("#=>") == doc.count("#=>")
    check(example)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_page(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    check_page(page)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    prose = re.sub(r"(?s)```.*?```|`[^`\n]*`", "", page.read_text("utf-8"))
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_headings(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#([\w-]+)\)", page.read_text("utf-8")):
        headings = re.findall(r"(?m)^#+ (.*)", (page.parent / file if file else page).read_text("utf-8"))
        assert anchor in {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_method_is_in_the_manual():
    page = (ROOT / "docs" / "methods" / "routes.md").read_text("utf-8").partition("## What `explain` prints")[0]
    assert [name for name in METHOD_NAMES[1:] if f"`{name}`" not in page] == []


def _routes(path):
    """The names in the texts "name: reason" of a source file, but for docstrings and errors."""
    text = source = path.read_text("utf-8")
    if path.suffix == ".py":
        for node in ast.walk(ast.parse(text)):
            is_error = isinstance(node, ast.Call) and ast.unparse(node.func).endswith("Error")
            if is_error or (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)):
                text = text.replace(ast.get_source_segment(source, node), "")
    return re.findall(r'"([a-z][\w -]+): [^"\n]+"', text)


def test_every_route_is_in_the_table():
    layers = (
        "algebra",
        "cells",
        "curves",
        "formulas",
        "kernel",
        "planner",
        "polyhedra",
        "projection",
        "series",
        "sets",
    )
    files = [path for layer in layers for path in (ROOT / "interpreter" / layer).rglob("*.[ph][yp]*")]
    routes = {name for path in files if path.suffix in (".py", ".hpp") for name in _routes(path)}
    table = (ROOT / "docs" / "methods" / "routes.md").read_text("utf-8")
    assert {"flatness", "tangent cones"} <= routes
    assert {name for name in routes if f"`{name}`" not in table} == set()
