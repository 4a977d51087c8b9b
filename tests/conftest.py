"""Fixtures for all tests. LPS_TEST_SCALE multiplies the number of random trials."""

import os
import signal
import sys

import pytest

from lps.cli.main import main
from lps.kernel.native import compiled


def pytest_configure():
    """A shell starts a background job with Ctrl-C ignored, which the programs under test would inherit."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def trials():
    """trials(n) is the range of seeds for a property test that makes n trials in a normal run."""
    scale = float(os.environ.get("LPS_TEST_SCALE", "1"))
    return lambda number: range(max(1, round(number * scale)))


@pytest.fixture(params=["compiled", "python"])
def kernel(request, monkeypatch):
    """Runs a test once on the C++ kernel and once on its Python twin."""
    if request.param == "python":
        monkeypatch.setenv("LPS_KERNEL", "python")
    elif compiled("cones") is None:
        pytest.skip("the C++ kernel is not in use")
    return request.param


@pytest.fixture
def on_both_kernels(monkeypatch):
    """on_both_kernels(compute) asserts that the C++ kernel and its twin give the same value, and returns it."""
    if compiled("cones") is None:
        pytest.skip("the C++ kernel is not in use")

    def compare(compute):
        value = compute()
        with monkeypatch.context() as patch:
            patch.setenv("LPS_KERNEL", "python")
            assert compute() == value
        return value

    return compare


@pytest.fixture
def command(capsys, monkeypatch, tmp_path):
    """command(*words) runs `lps` in this process and in a scratch folder, and gives its status, output and errors."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LPS_DEBUG", "1")
    digits = sys.get_int_max_str_digits()
    yield lambda *words: (main(words), *capsys.readouterr())
    sys.set_int_max_str_digits(digits)
