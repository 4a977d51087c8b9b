"""`lps check` and `--record`."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest


def test_a_changed_value_fails_at_its_comment(command):
    Path("good.lps").write_text("count(1..3)  #=> 3  # a remark\n1; 2\n#=> 1; 2\n[1,\n 2] #=> [1, 2]\n5\n")
    Path("bad.lps").write_text("1  #=> 1\ncount(1..4)  #=> 3\n")
    assert command("check", "good.lps") == (0, "good.lps: 3 passed, 1 without a #=> comment\n", "")
    status, output, errors = command("check", "bad.lps", "good.lps")
    assert (status, output.splitlines()[0], len(output.splitlines())) == (1, "bad.lps: 1 passed, 1 failed", 2)
    assert errors.startswith("bad.lps:2:14: error: the value is 4, but the comment says 3")


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("a = 1  #=> 1", 1),
        ("#   f(2)  #=> 4 in a doc comment", 0),
        ('"#=> 1 # 2"  #=> "#=> 1 # 2"', 0),
        ("min({})  #=> error: empty", 0),
        ("min({})  #=> error: other words", 2),
        ("1  #=> error: empty", 1),
        ("min({})  #=> error: empty\n1  #=> 1", 1),
        ("10^10^10  #=> limit", 0),
        ("assert 1 == 2", 1),
    ],
)
def test_what_counts_as_a_comment_and_as_a_failure(command, text, status):
    assert command("check", "-e", text)[0] == status


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_record_changes_the_comments_alone(command, codec, end):
    before = "1 + 1\t#=>3  # café \n\n# é\x0c\nS = {1,\n  2}\nS  # note\n7   #=>   7\ncount(S)"
    after = "1 + 1\t#=> 2  # café \n\n# é\x0c\nS = {1,\n  2}\nS  # note  #=> {1, 2}\n7   #=>   7\ncount(S)  #=> 2"
    Path("a.lps").write_bytes(before.replace("\n", end).encode(codec))
    assert command("check", "--record", "a.lps") == (0, "a.lps: 1 passed, 3 recorded\n", "")
    assert Path("a.lps").read_bytes() == after.replace("\n", end).encode(codec)
    assert command("check", "a.lps") == (0, "a.lps: 4 passed\n", "")


def test_record_keeps_links_and_permissions(command):
    Path("a.lps").write_text("1\n")
    os.chmod("a.lps", 0o750)
    os.symlink("a.lps", "link.lps")
    command("check", "--record", "link.lps")
    assert (Path("a.lps").read_text(), os.stat("a.lps").st_mode & 0o777) == ("1  #=> 1\n", 0o750)
    assert os.path.islink("link.lps")


def test_a_failed_record_leaves_the_file(command, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    Path("a.lps").write_text("1\n1/0\n")
    Path("b.lps").write_text("1\n")
    assert command("check", "--record", "a.lps")[0] == 2
    monkeypatch.setattr(os, "fsync", full_disk)
    assert "no space left" in command("check", "--record", "b.lps")[2]
    assert {name: Path(name).read_text() for name in os.listdir()} == {"a.lps": "1\n1/0\n", "b.lps": "1\n"}


def test_output_is_the_same_for_any_jobs_and_hash_seed():
    script = """S = semigroup(23, 29, 44); gf(S); N \\ S; sample(N \\ S, "seed")
        P = hull((0, 0, 0), (70, 1, 3), (2, 90, 1/2), (5, 5, 61)); count(P); gf(project(P, [1]) | {100})
        ehrhart(hull((0, 0), (1/2, 0), (0, 1/3))); gf(hull((0, 0), (5, 1), (2, 7)))
        hilbert_basis(cone((1, 0), (5, 7)))"""
    start = [sys.executable, "-m", "lps", "-e", script]
    outputs = {
        subprocess.check_output([*start, "--jobs", jobs], env={**os.environ, "PYTHONHASHSEED": jobs}) for jobs in "13"
    }
    assert len(outputs) == 1 and len(outputs.pop().splitlines()) == 8


def test_a_folder_is_checked_file_by_file(command):
    for name, text in {"a": "1  #=> 1\n2", "deep/b": "2  #=> 3", "deep/c": "\n1/0", ".hidden/d": "1/0"}.items():
        Path(f"all/{name}.lps").parent.mkdir(parents=True, exist_ok=True)
        Path(f"all/{name}.lps").write_text(text)
    status, printed, _ = command("check", "all")
    assert status == 2 and printed.startswith("all/a.lps: 1 passed") and printed.endswith("1 of 3 files passed\n")
    good, wrong, broken = map(json.loads, command("check", "all", "--json")[1].splitlines())
    assert (good["status"], good["passed"], good["failed"], good["unmarked"]) == (0, 1, 0, 1)
    assert (wrong["status"], wrong["lines"]) == (1, [{"line": 1, "value": "2", "expected": "3"}])
    assert broken == {"file": "all/deep/c.lps", "status": 2, "error": "division by zero", "line": 2}
    Path("none").mkdir()
    assert "no .lps file" in command("check", "none")[2]


def test_a_list_of_prints_is_several_lines_and_one_mark(command):
    Path("a.lps").write_text("[print(n, n^2) for n in 2..3]  #=> 2 4; 3 9")
    assert command("a.lps") == (0, "2 4\n3 9\n", "") and command("check", "a.lps")[0] == 0


@pytest.mark.parametrize("text", ["a # b", "  pad ", "#", "a #=> 1", " ", ""])
def test_any_printed_text_is_recorded_so_that_it_passes(command, text):
    Path("a.lps").write_text(f'print("{text}")\n')
    assert command("check", "--record", "a.lps")[0] == 0
    assert command("check", "a.lps") == (0, "a.lps: 1 passed\n", "")
    Path("a.lps").write_text(Path("a.lps").read_text().replace(f'("{text}")', '("a")'))
    assert command("check", "a.lps")[0] == 1


def test_such_text_passes_without_its_quotes_too(command):
    assert command("check", "-e", 'print("a # b")  #=> a # b\nprint("  pad ")  #=>   pad ')[0] == 0
