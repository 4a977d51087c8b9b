"""The real REPL and the progress line, through a pseudo-terminal and a terminal emulator."""

import os
import sys
import time

import pexpect
import pyte
import pytest

LONG_COUNT = "count({ x in N^14 : dot([7^k mod (10^15 + 37) for k in 31..44], x) <= 10^30 })"


class Terminal:
    def __init__(self, folder, *words):
        environment = {**os.environ, "TERM": "xterm", "LPS_HISTORY": str(folder / "history"), "PYTHONUTF8": "1"}
        arguments = ["-m", "lps", *words]
        self.child = pexpect.spawn(sys.executable, arguments, cwd=folder, env=environment, dimensions=(50, 120))
        self.child.delaybeforesend = None
        self.screen = pyte.Screen(120, 50)
        self.screen.write_process_input = self.child.send  # answers questions about the cursor
        self._stream = pyte.ByteStream(self.screen)

    @property
    def lines(self):
        return [line.rstrip() for line in self.screen.display if line.strip()]

    def wait(self, condition, seconds=30):
        end = time.monotonic() + seconds
        while not condition():
            assert time.monotonic() < end, "\n".join(self.lines)
            try:
                self._stream.feed(self.child.read_nonblocking(65536, 0.05))
            except pexpect.TIMEOUT:
                pass
            except pexpect.EOF:
                assert condition(), "\n".join(self.lines)

    def sees(self, text):
        self.wait(lambda: any(text in line for line in self.lines))

    def ends_with(self, *lines):
        self.wait(lambda: self.lines[-len(lines) :] == list(lines))

    def answers(self, keys, *lines):
        self.child.send(keys + "\r")
        self.ends_with(*lines, "lps>")


@pytest.fixture
def start(tmp_path):
    terminals = []

    def start(*words):
        terminals.append(Terminal(tmp_path, *words))
        return terminals[-1]

    yield start
    for terminal in terminals:
        terminal.child.close(force=True)


def test_editing_errors_and_history(start):
    repl = start()
    repl.ends_with("lps>")
    repl.answers("S = semigroup(6,\r9, 20)", "lps> S = semigroup(6,", "...> 9, 20)")
    repl.answers("max(N \\ S)", "43")
    repl.answers("cont(S)", "  hint: did you mean `count`?")
    repl.answers("(1 +\r", "  hint: add the missing `)`")
    repl.child.send("unwanted\x03")
    repl.ends_with("lps> unwanted", "lps>")
    repl.answers("_ + 1", "44")

    repl.child.send("hilbert_\t")
    repl.sees("hilbert_basis(C)")
    repl.child.send("\x15frob\t")
    repl.ends_with("lps> frobenius")
    repl.child.send("(3, 5")
    repl.wait(lambda: repl.lines[-1].startswith("frobenius(") and "lps> frobenius(3, 5" in repl.lines)
    row = repl.screen.buffer[repl.screen.cursor.y]
    assert (row[5].fg, row[15].fg, row[14].fg) == ("blue", "cyan", "default")
    repl.answers(")", "7")
    repl.child.sendeof()
    repl.child.expect(pexpect.EOF)
    assert repl.child.wait() == 0

    again = start()
    again.ends_with("lps>")
    again.child.send("\x1b[A")
    again.ends_with("lps> frobenius(3, 5)")


def test_ctrl_c_in_a_long_count_loses_nothing(start):
    repl = start()
    repl.ends_with("lps>")
    repl.answers("G = N \\ semigroup(23, 29, 44); count(G)", "122")
    repl.child.send(LONG_COUNT + "\r")
    repl.wait(lambda: " s  " in repl.lines[-1])
    repl.child.sendintr()
    repl.ends_with("interrupted", "lps>")
    repl.answers("_ + max(G)", "361")
    repl.child.send(":explain count(G)\r")
    repl.sees("reused")


def test_progress_shows_on_a_terminal_and_is_wiped(start):
    run = start("--timeout", "3", "-e", f"1; {LONG_COUNT}")
    run.wait(lambda: len(run.lines) == 2 and run.lines[1].startswith(("1 s  ", "2 s  ")))
    run.sees("raise --timeout")
    assert run.lines[0] == "1" and "the time allowed has run out" in run.lines[1]
