"""Run lps beside its peers, check that all agree, and print time, peak memory and ratios."""

from __future__ import annotations

import argparse
import pkgutil
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from . import folder, peers, report, suites
from .measure import Bench
from .model import Instance, Result

_PEERS = Path(__file__).parents[1] / ".venv-peers"
_COUNTED = {"work": "start-up aside", "modules": "with the modules that a script loads", "all": "of whole commands"}
_SUITES = [module.name for module in pkgutil.iter_modules(suites.__path__)]


class _Suite(NamedTuple):
    title: str
    instances: list[Instance]
    summary: Callable[[list[Result]], Iterable[str]] | None


def _arguments(words: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    add = parser.add_argument
    add("suites", nargs="*", metavar="SUITE", help=f"{', '.join(_SUITES)}; by default all")
    add("--folder", type=Path, help="count the LattE, cdd and Normaliz files below this folder")
    add("--only", metavar="TEXT", help="run only the instances with this text in their name")
    add("--chart", metavar="FILE", help="draw the times in an .svg or .png file")
    add("--peers", type=Path, default=_PEERS, metavar="DIR", help="the peers' environment")
    add("--alone", action="store_true", help="run lps without the peers")
    add("--timeout", type=float, default=10, metavar="SECONDS", help="for a peer (10); lps gets three times as long")
    add("--cpu-time", action="store_true", help="measure processor time on one thread, for a busy machine")
    add("--count", choices=_COUNTED, default="work", help="the work, also the modules that it loads, or whole commands")
    arguments = parser.parse_args(words)
    if unknown := [name for name in arguments.suites if name not in _SUITES]:
        parser.error(f"{unknown[0]} is not a suite; the suites are {', '.join(_SUITES)}")
    if arguments.folder and not arguments.folder.is_dir():
        parser.error(f"{arguments.folder} is not a folder")
    return arguments


def _chosen(arguments: argparse.Namespace) -> Iterator[_Suite]:
    for name in arguments.suites or ([] if arguments.folder else _SUITES):
        module = import_module(f"{suites.__name__}.{name}")
        title = (module.__doc__ or name).splitlines()[0].rstrip(".")
        yield _Suite(title, list(module.instances()), getattr(module, "summary", None))
    if arguments.folder:
        yield _Suite(f"The files in {arguments.folder}", list(folder.instances(arguments.folder)), folder.summary)


def _run(suite: _Suite, bench: Bench) -> list[Result]:
    table, results = report.Table(suite.instances), []
    print(f"\n## {suite.title}\n\n{table.header()}", flush=True)
    for instance in suite.instances:
        results.append(bench.result(instance))
        print(*table.rows(results[-1]), sep="\n", flush=True)
    lines = [f"WRONG {result.instance.name}: {fault}" for result in results for fault in result.faults()]
    lines += report.comparisons(results)
    if suite.summary and not any(result.faults() for result in results):
        lines += suite.summary(results)
    print("", *(f"- {line}" for line in lines), sep="\n", flush=True)
    return results


def _start_up(bench: Bench) -> str:
    ours = bench.start_up([str(Path(sys.executable).with_name("lps")), "-e", "count(1..10)"])
    floor = bench.start_up([sys.executable, "-c", "import lark, flint"])
    return f"`lps -e 'count(1..10)'`: {report.duration(ours)}, or {ours / floor:.2f} times importing lark and flint."


def main(words: Sequence[str] | None = None) -> int:
    """Exits with 1 if lps failed or the tools disagreed anywhere."""
    arguments = _arguments(words)
    if not arguments.alone:
        peers.install(arguments.peers)
    bench = Bench(
        None if arguments.alone else peers.search_path(arguments.peers),
        arguments.timeout,
        arguments.cpu_time,
        arguments.count,
    )
    clock = "Processor" if arguments.cpu_time else "Wall"
    print(f"{report.machine()}. {clock} time, {_COUNTED[arguments.count]}, and peak memory.")
    print("A ratio is the peer's time over ours. After `>` a tool was cut off, and means take that time as it is.")
    if not arguments.only:
        print(_start_up(bench))
    results = []
    for suite in _chosen(arguments):
        if arguments.only:
            suite = _Suite(suite.title, [each for each in suite.instances if arguments.only in each.name], None)
        if suite.instances:
            results += _run(suite, bench)
    if arguments.chart:
        from .chart import draw

        draw(results, arguments.chart)
    return int(any(result.faults() for result in results))


if __name__ == "__main__":
    sys.exit(main())
