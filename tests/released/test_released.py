"""What a release offered keeps working.

Each folder here is frozen at a release: the runnable blocks of its manual, its examples with their recorded answers,
scripts whose answers its `check --record` wrote, the cache that it wrote for them, and its pickles. Add a folder
for a new release, and leave the old ones as they are.
"""

import pickle
import re
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from pages import check_page

import lps

HERE = Path(__file__).parent
RELEASES = [folder.parent for folder in sorted(HERE.glob("*/manual"))]


@pytest.mark.parametrize("page", sorted(HERE.glob("*/manual/*.md")), ids=lambda page: f"{page.parts[-3]}-{page.stem}")
def test_the_manual_still_holds(page, tmp_path, monkeypatch):
    shutil.copytree(page.parents[1] / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    check_page(page, earlier_forms=True)


def entries(cache):
    with closing(sqlite3.connect(cache / "answers.sqlite")) as connection:
        return set(connection.execute("SELECT * FROM answers"))


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_recorded_answers_pass_with_the_old_cache_which_loses_nothing(release, command, tmp_path):
    cache = shutil.copytree(release / "cache", tmp_path / "cache")
    before = entries(cache)
    scripts = sorted([*release.glob("examples/*.lps"), *release.glob("recorded/*.lps")])
    status, _, errors = command("check", "--cache", str(cache), *map(str, scripts))
    assert status == 0, errors
    assert all("cut short" in line for line in re.findall(r"(?m)^\S.*", errors))  # such a form holds no value
    assert before and before < entries(cache)


ASK_THE_PICKLES = """
import pickle, sys
from pathlib import Path
from scripts import check
from lps.api.conversion import from_python
from lps.api.driver import Driver

driver = Driver()
for path in Path(sys.argv[1]).glob("*.pickle"):
    driver.define(path.stem, from_python(pickle.loads(path.read_bytes())))
check(sys.stdin.read(), driver, earlier_forms=True)
"""
PICKLES = sorted(HERE.glob("*/pickles"))


def ask_the_pickles(folder, questions):
    """The process is fresh, since in this one an equal node may be alive, and would stand in for the stored one."""
    words = [sys.executable, "-c", ASK_THE_PICKLES, str(folder)]
    done = subprocess.run(words, input=questions, cwd=HERE.parent, capture_output=True, encoding="utf-8", timeout=300)
    assert done.returncode == 0, done.stderr


def questions_in(folder):
    """The questions of a folder of pickles, with one value on each line."""
    lines = re.findall(r"(?m)^(.+)  #=> (.+)$", (folder / "questions.lps").read_text("utf-8"))
    pairs = [pair for asked, found in lines for pair in zip(asked.split("; "), found.split("; "), strict=True)]
    assert len(pairs) >= len(list(folder.glob("*.pickle"))) > 0
    return "".join(f"{question}  #=> {answer}\n" for question, answer in pairs)


@pytest.mark.parametrize("folder", PICKLES, ids=lambda folder: folder.parent.name)
def test_old_pickles_give_their_answers_in_a_fresh_process(folder):
    ask_the_pickles(folder, questions_in(folder))


def test_new_pickles_of_the_same_values_do_so_too(tmp_path):
    session = lps.Session()
    session.load(PICKLES[-1] / "definitions.lps")
    (tmp_path / "nest.isl").write_text("[n, m] -> { S[i, j] : 0 <= i < n and 0 <= j < m and 2j <= i }")
    session["nest"] = lps.read(tmp_path / "nest.isl")
    session.run("size(n) = count(nest(n, 2))")
    for name in ["nest", "size", *(path.stem for path in PICKLES[-1].glob("*.pickle"))]:
        (tmp_path / f"{name}.pickle").write_bytes(pickle.dumps(session[name]))
    ask_the_pickles(tmp_path, questions_in(PICKLES[-1]) + "count(nest(3, 2))  #=> 4\nsize(4)  #=> 6\n")
