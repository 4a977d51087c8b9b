"""Runs many generated programs, and prints a script for each that fails. The exit status is 1 if any does."""

import argparse
import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from benchmarks import peers

from . import against_peers
from .families import FAMILIES, generated, report


def _trial(options, seed):
    start = time.process_time()
    if options.peers:
        name, program = against_peers.generated(seed, options.peers)
    else:
        name, program = generated(seed, FAMILIES.get(options.family))
    failure = report(seed, name, program, options.timeout)
    return name, sum(line.expected is not None for line in program.lines), time.process_time() - start, failure


def main():
    parser = argparse.ArgumentParser("python -m tests.campaign", description=__doc__)
    parser.add_argument("--programs", type=int, default=1000, help="how many to run")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--family", choices=FAMILIES, help="only programs of this kind")
    parser.add_argument("--peers", type=Path, help="compare large programs with the peers in this environment")
    parser.add_argument("--timeout", type=float, default=30, help="seconds for a program")
    parser.add_argument("--jobs", type=int, default=1, help="processes")
    options = parser.parse_args()
    sys.set_int_max_str_digits(0)
    if options.peers and options.family:
        parser.error("--family chooses among the programs for brute force, and cannot go with --peers")
    if options.peers:
        peers.install(options.peers)
    seeds = range(options.first, options.first + options.programs)
    programs, queries, seconds, findings = Counter(), Counter(), Counter(), Counter()
    with ProcessPoolExecutor(options.jobs) as pool:
        each = partial(pool.map, chunksize=20) if options.jobs > 1 else map
        for name, asked, used, failure in each(partial(_trial, options), seeds):
            programs[name] += 1
            queries[name] += asked
            seconds[name] += used
            if failure is not None:
                findings[failure[0]] += 1
                print(failure[1], end="\n\n", flush=True)
    for name in sorted(programs):
        print(f"{name:22}{programs[name]:8} programs{queries[name]:8} queries{seconds[name]:9.1f} s")
    print(f"{programs.total()} programs, {queries.total()} queries; findings: {dict(findings) or 'none'}")
    return int(bool(findings))


if __name__ == "__main__":
    sys.exit(main())
