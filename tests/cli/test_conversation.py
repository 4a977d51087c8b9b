"""The REPL's commands, without a terminal."""

import io
from pathlib import Path

import pytest

from lps import InputError, LimitError
from lps.cli.options import Options
from lps.cli.repl.conversation import Conversation


@pytest.fixture
def talk(command, capsys):
    conversation = Conversation(Options(overrides={"k": "2"}))

    def talk(*inputs):
        for text in inputs:
            conversation.respond(text)
        return capsys.readouterr().out

    talk.evaluations = conversation.driver.evaluator.evaluations
    return talk


def test_results_survive_redefinition(talk):
    assert talk("S = dilate(simplex(3), k)", "count(S)", "k = 5; T = S; S = N", "count(T)") == "10\n10\n"
    assert talk.evaluations["count"] == 1
    assert talk("1; _ + 1; 10_000 * _") == "1\n2\n20000\n"


def test_a_saved_session_gives_the_same_answers(talk, command):
    Path("in").mkdir()
    Path("out").mkdir()
    Path("in/a.csv").write_text("1,2\n")
    Path("in/base.lps").write_text("b = 10\n")
    Path("in/more.lps").write_text('import "base.lps"\n# The matrix.\nA = read("a.csv")\nA[1, 2] + b\n')
    printed = talk("b = 1; x = k; f(x) = x + b; x_2 = 7", "x = x + 1", ":load in/more.lps", "f(x) * _")
    with pytest.raises(InputError):
        talk("y = 4; 1/0; y = 5")
    printed += talk("g(n) = n; g(n) = if n == 0 then y else g(n - 1)", "count(N & -1..1); N = 3; assert N == x")
    printed += talk("{ x in 1..N :\n x > _ }", "(g(2), b, x_2, count(_))")
    assert printed == "12\n48\n2\n{3}\n(4, 10, 7, 1)\n"
    talk(':save "out/my session.lps"', ":save out/my session.lps")
    assert "# The matrix." in Path("out/my session.lps").read_text()
    assert command("out/my session.lps") == (0, printed, "")
    assert command("check", "out/my session.lps")[1].endswith(": 5 passed\n")


def test_save_leaves_other_files_alone(talk):
    Path("a.lps").write_text("precious")
    with pytest.raises(InputError, match="exists"):
        talk("1", ":save a.lps")
    assert Path("a.lps").read_text() == "precious"


@pytest.mark.parametrize("text", ["?count", "count?", " ? count ", "help(count)", "help count", ":help count(S)"])
def test_the_ways_to_ask_for_help(talk, text):
    assert talk(text).startswith("count(S)\n")


def test_a_script_of_the_command_line_is_loaded(command, monkeypatch):
    Path("a.lps").write_text("m = 2\nn = 3\nS = 1..n\ncount(S)\n1/0\n")
    monkeypatch.setattr("sys.stdin", io.StringIO("max(\nS) + _ + k\nn = 1; n\n"))
    status, printed, errors = command("-i", "a.lps", "-D", "n=5m", "-D", "k=1")
    assert (status, printed) == (0, "10\n21\n1\n") and "a.lps:5:1: error: division by zero" in errors


def test_help_comes_from_doc_comments(talk):
    assert talk(":help apery").startswith("apery(S, m)\n  ") and "#=>" in talk(":h count")
    assert talk("# Twice [bold]n.\nf(n) = 2n", ":help f") == "f(n) = 2n\n  Twice [bold]n.\n"
    assert ":save FILE" in talk(":help") and "frobenius" in talk(":help library")


def test_time_explain_and_plot(talk):
    assert talk(":time count(simplex(2))").startswith("3\ntime: ")
    assert "#1 count" in talk(":explain")
    assert "● ○ ●" in talk("{0, 2}", ":plot") == talk("{0, 2}", ":plot _")
    assert talk(":plot {0, 2} -o a.svg") == "saved a.svg\n" and "<svg" in Path("a.svg").read_text()


@pytest.mark.parametrize(
    "text", [":nothing", ":", ":load", ":load missing.lps", ":help cont", ":explain", ":plot a = 1"]
)
def test_a_wrong_command_is_an_error_with_a_cause(talk, text):
    with pytest.raises(InputError):
        talk(text)


def test_the_time_out_starts_again_with_each_input(capsys):
    conversation = Conversation(Options(timeout=0.3))
    with pytest.raises(LimitError):
        conversation.respond("f(n) = if n == 0 then 0 else sum([f(n - 1) + k for k in 1..10^5]); f(10^4)")
    conversation.respond("f(0)")
    assert capsys.readouterr().out == "0\n"
