"""`lps explain`."""

from __future__ import annotations

from ..api.explanation import Explainer
from .options import Options, sources
from .run import computing, new_driver
from .terminal import is_ascii_only


def run(options: Options) -> int:
    """Run the scripts, and print a tree for each query as soon as it is answered, or one graph at the end."""
    driver, scripts = new_driver(options), sources(options)
    explainer = Explainer(driver, is_ascii_only())
    outcomes = (outcome for source in scripts for outcome in driver.run(source))
    with computing(options) as screen:
        if options.dot:
            screen.print(explainer.dot(list(outcomes)))
        else:
            for index, outcome in enumerate(outcomes):
                screen.print("\n" * (index > 0) + f"line {outcome.line}: {explainer.tree(outcome)}")
    return 0
