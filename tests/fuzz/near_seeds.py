"""Run targets without atheris: on their seeds, and on random changes to those."""

import argparse
import sys
from random import Random

import structlog

from tests.fuzz.served import served
from tests.fuzz.target import MODULES, load


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.fuzz.near_seeds", description=__doc__)
    parser.add_argument("targets", nargs="*", metavar="TARGET", help=", ".join(MODULES))
    parser.add_argument("--changes", type=int, default=60, help="for each target")
    options = parser.parse_args()
    structlog.configure(logger_factory=structlog.PrintLoggerFactory(sys.stderr))
    try:
        for name in options.targets or MODULES:
            print(f"{name}: {run(load(name), options.changes)} runs", flush=True)
    finally:
        if served.cache_info().currsize:
            served().stop()


def run(target, changes):
    rng, seeds = Random(1), target.seeds()
    changed = [target.mutate(rng.choice(seeds), rng) for _ in range(changes) if target.mutate]
    for data in seeds + changed:
        try:
            target.run(data)
        except Exception as error:
            error.add_note(f"the input was {data!r}")
            raise
    return len(seeds + changed)


if __name__ == "__main__":
    main()
