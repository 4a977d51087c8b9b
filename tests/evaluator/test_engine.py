"""The digest that names the installed code."""

import pytest

from lps.evaluator.engine import engine_version


def version_with(folder, files):
    for name, text in {"a.py": "1\n", "kernel/a.hpp": "2\n", "kernel/a_module.cpp": "3\n", **files}.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text.encode())
    return engine_version(folder)


@pytest.mark.parametrize("name", ["a.py", "kernel/a.hpp", "kernel/a_module.cpp"])
def test_a_change_to_any_source_gives_another_version(name, tmp_path):
    assert version_with(tmp_path / "old", {}) != version_with(tmp_path / "new", {name: "mended"})


@pytest.mark.parametrize("files", [{"a.py": "1\r\n"}, {"kernel/_a.so": "code"}, {"stdlib/__init__.py": "pass"}])
def test_the_way_of_installing_does_not(files, tmp_path):
    assert version_with(tmp_path / "old", {}) == version_with(tmp_path / "new", files)
