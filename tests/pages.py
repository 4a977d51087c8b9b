"""Runs the blocks of a page of the manual, in order and in the current folder.

- `lps`: statements with `#=>` comments. Definitions last for the page.
- `pycon`: a doctest. Names last for the page.
- `console`: commands after `$ `, each followed by its output, in which `...` stands for any text.
- Any language followed by `file=NAME`: the block is saved under that name.
"""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

from scripts import check

from lps.api.driver import Driver

FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def check_page(page, earlier_forms=False):
    driver, names = Driver(may_redefine=True), {}
    for language, file, text in re.findall(r"(?ms)^```(\w*)(?: file=(\S+))?\n(.*?)^```$", page.read_text("utf-8")):
        if file:
            Path(file).write_text(text, encoding="utf-8")
        elif language == "lps":
            check(text, driver, earlier_forms=earlier_forms)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(text, names, page.name, str(page), 0)
            assert doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False).failed == 0
            names = test.globs
        elif language == "console":
            check_console(text)


def check_console(text):
    environment = {**os.environ, "PATH": os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]}
    for part in re.split(r"(?m)^\$ ", text)[1:]:
        command, _, wanted = part.partition("\n")
        got = subprocess.run(
            command, shell=True, env=environment, input="", stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
            encoding="utf-8", timeout=120,
        ).stdout  # fmt: skip
        assert doctest.OutputChecker().check_output(wanted, got, FLAGS), f"$ {command}\n{got}"
