"""Writes random files of other tools, and prints each that lps misreads. The exit status is 1 if there is one."""

import argparse
import sys
from collections import Counter
from pathlib import Path

from benchmarks import peers

from .trial import AGREED, FAMILIES, WRONG, trial


def main():
    parser = argparse.ArgumentParser("python -m tests.campaign.files", description=__doc__)
    parser.add_argument("--peers", type=Path, required=True, help="the environment of the peers")
    parser.add_argument("--files", type=int, default=200, help="how many of each format")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--family", choices=FAMILIES, help="only files of this format")
    parser.add_argument("--all", action="store_true", help="print every file that did not simply agree")
    options = parser.parse_args()
    failed = False
    for family in [options.family] if options.family else FAMILIES:
        outcomes = Counter()
        for seed in range(options.first, options.first + options.files):
            outcome, detail = trial(family, seed, peers.search_path(options.peers))
            outcomes[outcome] += 1
            if outcome == WRONG or (options.all and outcome != AGREED):
                print(f"# {outcome} in {family}, seed {seed}: {detail}", flush=True)
        print(f"{family}: " + ", ".join(f"{number} {outcome}" for outcome, number in outcomes.most_common()))
        failed |= WRONG in outcomes
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
