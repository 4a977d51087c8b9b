"""What a release offered keeps working.

Each folder here is frozen at a release: the runnable blocks of its manual, its examples with their recorded answers,
and the cache that it wrote for them. Add a folder for a new release, and leave the old ones as they are.
"""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from pages import check_page

HERE = Path(__file__).parent
RELEASES = [folder.parent for folder in sorted(HERE.glob("*/manual"))]


@pytest.mark.parametrize("page", sorted(HERE.glob("*/manual/*.md")), ids=lambda page: f"{page.parts[-3]}-{page.stem}")
def test_the_manual_still_holds(page, tmp_path, monkeypatch):
    shutil.copytree(page.parents[1] / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    check_page(page)


def entries(cache):
    with closing(sqlite3.connect(cache / "answers.sqlite")) as connection:
        return set(connection.execute("SELECT * FROM answers"))


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_recorded_answers_pass_with_the_old_cache_which_loses_nothing(release, command, tmp_path):
    cache = shutil.copytree(release / "cache", tmp_path / "cache")
    before = entries(cache)
    status, _, errors = command("check", "--cache", str(cache), *map(str, sorted(release.glob("examples/*.lps"))))
    assert (status, errors) == (0, "")
    assert before and before < entries(cache)
