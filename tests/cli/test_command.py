"""The `lps` command as a user meets it."""

import json
import os
import resource
import signal
import subprocess
import sys

import pytest

from lps.cli.main import main

LPS = [sys.executable, "-m", "lps"]
ENDLESS = "1 + 1\nf(n, k) = if k == 0 then n else f(2n, k - 1) + f(2n + 1, k - 1)\nf(1, 90)"
LONG_COUNT = "1 + 1\ncount({ x in N^14 : dot([7^k mod (10^15 + 37) for k in 31..44], x) <= 10^30 })"


@pytest.fixture
def lps(capsys):
    def run(*arguments):
        digits = sys.get_int_max_str_digits()
        status = main([str(argument) for argument in arguments])
        sys.set_int_max_str_digits(digits)
        return status, *capsys.readouterr()

    return run


def process(*arguments, **options):
    return subprocess.run([*LPS, *arguments], capture_output=True, timeout=60, **options)


def test_a_file_with_and_without_run(lps, tmp_path):
    (path := tmp_path / "a b é.lps").write_text("n = 3\ncount(1..n)")
    assert lps("run", path) == lps(path) == (0, "3\n", "")
    assert lps("-D", "n=10^3", "run", path, "-e", "-n") == (0, "1000\n-1000\n", "")
    assert lps(path, "-D", "k=5", "-e", "n + k") == (0, "3\n8\n", "")


def test_json(lps):
    _, out, _ = lps("--json", "-e", "7/2\n\n[(1, 2)]; true; {1, 2}")
    assert [json.loads(line) for line in out.splitlines()] == [
        {"line": 1, "query": "7/2", "kind": "number", "value": "7/2"},
        {"line": 3, "query": "[(1, 2)]", "kind": "list", "value": [["1", "2"]]},
        {"line": 3, "query": "true", "kind": "boolean", "value": True},
        {"line": 3, "query": "{1, 2}", "kind": "set", "value": {"dimension": 1, "size": "2", "points": ["1", "2"]}},
    ]


@pytest.mark.parametrize(("text", "status"), [("assert 1 == 2", 1), ("1/0", 2), ("10^10^10", 3)])
def test_exit_status_and_the_answers_before_it(lps, text, status):
    got, out, err = lps("-e", f"5\n{text}\n6")
    assert (got, out) == (status, "5\n") and err.startswith("<-e>:2:")


@pytest.mark.parametrize(
    "arguments",
    ["missing.lps", "a.lps b.lps", ".", "--jobs 0 -e 1", "--timeout nan -e 1", "--method x -e 1", "-D n -e 1", "-e",
     "-D n=1+ -e n", "--record -e 1", "--unknown"],
)  # fmt: skip
def test_a_wrong_command_line(lps, arguments):
    status, out, err = lps(*arguments.split())
    assert (status, out) == (2, "") and "error: " in err and "lps itself" not in err


@pytest.mark.parametrize(
    ("arguments", "hint"),
    [("p.latte", 'count(read("p.latte"))'), ("count p", 'count(read("p"))'), ("s", "s.lps?"), ("s.lps n=4", "-D n=4"),
     ("1+1", "after -e"), ("version", "lps --version"), ("--jsno s.lps", "--json?")],
)  # fmt: skip
def test_the_habits_of_other_commands_get_a_hint(lps, tmp_path, monkeypatch, arguments, hint):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "p.latte").write_text("1 2\n1 -1\n")
    (tmp_path / "s.lps").write_text("n = 1")
    status, _, err = lps(*arguments.split())
    assert status == 2 and hint in err


def test_version_names_the_kernel(lps, kernel):
    assert ("C++" if kernel == "compiled" else "Python") in lps("--version")[1]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_scripts_as_editors_save_them(lps, tmp_path, encoding, line_end):
    (tmp_path / "base.lps").write_text("n = 4")
    text = "# café\nimport “base.lps”\n\tm\u00a0= n –\n  1\ncount(1..m)".replace("\n", line_end)
    (tmp_path / "a.lps").write_bytes(text.encode(encoding))
    assert lps(tmp_path / "a.lps") == (0, "3\n", "")


def test_a_piped_script_in_an_ascii_locale():
    plain = {**os.environ, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    done = process(input="α = 2\nα ∈ ℕ\nα / 0".encode(), env=plain)
    assert (done.returncode, done.stdout) == (2, b"true\n") and done.stderr.startswith(b"<stdin>:3:1: error: ")


def test_a_closed_pipe_is_silent():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*LPS, "-e", "1; 2"], stdout=writer, stderr=subprocess.PIPE, timeout=60)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.parametrize("script", [ENDLESS, LONG_COUNT], ids=["compiler", "kernel"])
def test_a_time_out_keeps_the_answers_so_far(lps, script):
    status, out, err = lps("--timeout", "0.5", "-e", script)
    assert (status, out) == (3, "2\n") and "time" in err


def test_ctrl_c():
    with subprocess.Popen([*LPS, "-e", ENDLESS], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as running:
        try:
            assert running.stdout.readline() == b"2\n"
            running.send_signal(signal.SIGINT)
            assert running.wait(30) == 130 and b"Traceback" not in running.stderr.read()
        finally:
            running.kill()


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on the address space")
@pytest.mark.parametrize("item", ["big + i", "2^(10^6 + i)"], ids=["Python", "FLINT"])
def test_running_out_of_memory(item):
    script = f"1 + 1\nbig = 2^(10^6)\nlen([{item} for i in 1..10^5])"
    done = process("-e", script, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (300 << 20, 300 << 20)))
    assert (done.returncode, done.stdout) == (3, b"2\n") and b"memory" in done.stderr


def test_a_plain_count_imports_nothing_heavy():
    code = "import sys; from lps.cli.main import main; main(['-e', 'count(N \\ semigroup(3, 5))']); print(*sys.modules)"
    answer, *modules = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.split()
    assert answer == "4" and not {"sympy", "islpy", "rich", "prompt_toolkit", "matplotlib", "dask"} & set(modules)
