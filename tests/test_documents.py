"""Runs every example: the scripts in examples/, the doc comments of the library, and the blocks in the manual."""

import re
import shutil
from pathlib import Path

import pytest
from pages import check_page
from scripts import check

from lps.compiler.names import library

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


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
