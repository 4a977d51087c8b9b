"""Times one script in a fresh process, start-up aside: `python probe.py FILE JOBS METHOD [cold]` prints JSON.

Start-up is the import of the modules below the front end, and one trivial query. Parsing the script is timed.
With `cold` it is only the import of the front end, so the modules that the script loads are timed too.
"""

import json
import pkgutil
import sys
import time
from collections import Counter
from importlib import import_module

import lps
from lps.api.driver import Driver
from lps.control import configured
from lps.syntax.source import Source


def warm_up() -> None:
    """Load what lps loads late."""
    for layer in {found.name for found in pkgutil.iter_modules(lps.__path__) if found.ispkg} - {"api", "cli"}:
        for module in pkgutil.walk_packages(import_module(f"lps.{layer}").__path__, f"lps.{layer}."):
            import_module(module.name)
    list(Driver().run(Source("count(1..10)", "warm-up", ".")))


def main() -> None:
    path, jobs, method, *is_cold = sys.argv[1:]
    if not is_cold:
        warm_up()
    driver = Driver()
    wall, cpu = time.perf_counter(), time.process_time()
    with configured(jobs=int(jobs), method=method):
        answer = "; ".join(driver.shown(outcome) for outcome in driver.run(Source.from_file(path)))
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    sizes: Counter[str] = sum((record.work.sizes for record in driver.evaluator.records.values()), Counter())
    print(json.dumps({"answer": answer, "wall": wall, "cpu": cpu, "sizes": sizes}))


if __name__ == "__main__":
    main()
