"""Run the simulation for many seeds, or one again."""

import argparse
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

import structlog

from contramid.gateway.build import is_compiled
from tests.gateway.durability.shape import DEPTHS
from tests.gateway.durability.simulation import simulate


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.gateway.durability", description=__doc__)
    parser.add_argument("--seed", type=int, help="run this one alone, with the venue's log")
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--seeds", type=int, default=500)
    parser.add_argument("--steps", type=int, default=1_500)
    parser.add_argument("--max-depth", type=int, default=DEPTHS[-1], help="of a queue")
    options = parser.parse_args()
    seeds = [options.seed]
    if options.seed is None:
        seeds = range(options.first, options.first + options.seeds)
        structlog.configure(logger_factory=structlog.ReturnLoggerFactory(), processors=[])
    totals = Counter()
    for seed in seeds:
        with TemporaryDirectory() as folder:
            totals += simulate(Path(folder), seed, options.steps, max_depth=options.max_depth)[0]
    core = "compiled" if is_compiled() else "interpreted"
    print(f"{len(seeds)} seeds passed, {core}: {dict(totals)}")


if __name__ == "__main__":
    main()
