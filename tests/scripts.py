"""Runs .lps text in this process, for tests."""

import re
from itertools import zip_longest

import pytest

from lps.api.driver import Driver
from lps.api.earlier_forms import compared
from lps.compiler.printing import noting_formulas
from lps.errors import LpsError
from lps.syntax.source import Source


def run(text, driver=None, folder=""):
    """The lines that a script prints."""
    driver = driver or Driver()
    return [driver.shown(outcome) for outcome in driver.run(Source(text, "test.lps", folder))]


def refusal(text, driver=None, folder=""):
    """The error with which a script stops."""
    with pytest.raises(LpsError) as caught:
        run(text, driver, folder)
    return caught.value


def check(text, driver=None, folder="", earlier_forms=False):
    """Each query prints the next `#=> value`. A last `#=> error: WORDS` or `#=> limit` is how the script stops."""
    wanted = [found.strip() for found in re.findall(r"#=>(.*)", text)]
    driver, printed = driver or Driver(), []
    try:
        with noting_formulas() as formulas:
            for outcome in driver.run(Source(text, "test.lps", folder)):
                line, mark = driver.shown(outcome), "".join(wanted[len(printed) :][:1])
                is_same = earlier_forms and line != mark and compared(driver, mark, line, formulas) == "same"
                printed.append(mark if is_same else line)
    except LpsError as error:
        message = f"{error.cause} {error.remedy}"
        if wanted[-1:] == ["limit"] and error.exit_status == 3:
            printed.append("limit")
        elif wanted and wanted[-1].startswith("error: ") and wanted[-1].removeprefix("error: ") in message:
            printed.append(wanted[-1])
        else:
            raise
    assert printed == wanted, [pair for pair in zip_longest(printed, wanted) if pair[0] != pair[1]]
