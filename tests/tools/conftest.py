"""Fixtures for the tests of the commands."""

import sys

import pytest

from lps.cli.main import main


@pytest.fixture
def command(capsys, monkeypatch, tmp_path):
    """command(*words) runs `lps` in this process and in a scratch folder, and gives its status, output and errors."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LPS_DEBUG", "1")
    digits = sys.get_int_max_str_digits()
    yield lambda *words: (main(words), *capsys.readouterr())
    sys.set_int_max_str_digits(digits)
