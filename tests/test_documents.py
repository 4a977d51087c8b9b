"""Runs every example: the scripts in examples/, the doc comments of the library, and the blocks in the manual.

The blocks of a page run in order in one scratch folder, which holds a copy of examples/.

- `lps`: statements with `#=>` comments. Definitions last for the page.
- `pycon`: a doctest. Names last for the page.
- `console`: commands after `$ `, each followed by its output, in which `...` stands for any text.
- Any language followed by `file=NAME`: the block is saved under that name.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from scripts import check

from lps.api.driver import Driver
from lps.compiler.names import library

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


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
    driver, names = Driver(may_redefine=True), {}
    for language, file, text in re.findall(r"(?ms)^```(\w*)(?: file=(\S+))?\n(.*?)^```$", page.read_text("utf-8")):
        if file:
            Path(file).write_text(text, encoding="utf-8")
        elif language == "lps":
            check(text, driver)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(text, names, page.name, str(page), 0)
            assert doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False).failed == 0
            names = test.globs
        elif language == "console":
            check_console(text)


def check_console(text):
    environment = {**os.environ, "PATH": os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]}
    for part in re.split(r"(?m)^\$ ", text)[1:]:
        command, _, wanted = part.partition("\n")
        got = subprocess.run(
            command, shell=True, env=environment, input="", stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
            encoding="utf-8", timeout=120,
        ).stdout  # fmt: skip
        assert doctest.OutputChecker().check_output(wanted, got, FLAGS), f"$ {command}\n{got}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    prose = re.sub(r"(?s)```.*?```|`[^`\n]*`", "", page.read_text("utf-8"))
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
