"""Runs one command and prints what it used: `python -S launcher.py SECONDS COMMAND...`.

The peak memory of a process includes that of its parent at the fork, so this parent is kept small (about 8 MB).
"""

import os
import resource
import signal
import sys
import time

MEMORY = 8 << 30


def become(command: list[str]) -> None:
    """Replace this process by the command, in a process group that uses the files `stdin`, `stdout` and `stderr`."""
    os.setpgid(0, 0)
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    for descriptor, name in ((1, "stdout"), (2, "stderr")):
        os.dup2(os.open(name, os.O_WRONLY | os.O_CREAT), descriptor)
    if os.path.exists("stdin"):
        os.dup2(os.open("stdin", os.O_RDONLY), 0)
    os.execvp(command[0], command)


def children_of(process: int) -> list[int]:
    """The children that Linux lists; elsewhere none."""
    try:
        with open(f"/proc/{process}/task/{process}/children") as file:
            return [int(word) for word in file.read().split()]
    except OSError:
        return []


def kill(child: int) -> None:
    """End the command and its group, which it may not have made yet.

    The children of a wrapper such as 4ti2's go first: their time and memory count only if it has waited for them.
    """
    for targets in (children_of(child), (-child, child)):
        for target in targets:
            try:  # noqa: SIM105, since contextlib would add to the memory
                os.kill(target, signal.SIGKILL)
            except ProcessLookupError:
                pass
        for _ in range(200):
            if children_of(child):
                time.sleep(0.005)


def main() -> None:
    """Print the exit status, the seconds on the wall and on the processor, and the peak in kilobytes."""
    begin = time.perf_counter()
    if (child := os.fork()) == 0:
        become(sys.argv[2:])
    for stop in (signal.SIGALRM, signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, lambda *_: kill(child))
    signal.setitimer(signal.ITIMER_REAL, float(sys.argv[1]))
    _, status, usage = os.wait4(child, 0)
    wall = time.perf_counter() - begin
    signal.setitimer(signal.ITIMER_REAL, 0)
    kilobytes = usage.ru_maxrss // (1024 if sys.platform == "darwin" else 1)
    print(os.waitstatus_to_exitcode(status), wall, usage.ru_utime + usage.ru_stime, kilobytes)


if __name__ == "__main__":
    main()
