"""Separate sessions in separate threads."""

import subprocess
import sys

DEEP_RECURSIONS = """
import sys
from concurrent.futures import ThreadPoolExecutor
import lps

def deep(k):
    return lps.Session().evaluate(f"f(n) = if n == 0 then {k} else 1 + f(n - 1); f({200 + 100 * k}) + genus(3, 5)")

sys.setswitchinterval(1e-4)
before = sys.getrecursionlimit()
with ThreadPoolExecutor(4) as pool:
    assert list(pool.map(deep, range(16))) == [204 + 101 * k for k in range(16)]
assert sys.getrecursionlimit() == before
"""


def test_a_thread_that_ends_leaves_the_others_their_depth():
    done = subprocess.run([sys.executable, "-c", DEEP_RECURSIONS], capture_output=True, text=True, timeout=100)
    assert done.returncode == 0, done.stderr[-2000:]
