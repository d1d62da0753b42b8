"""A long run of the random flows: python -m tests.engine.soak [--commands N].

It fails if a check does, or if a whole run of every flavour never set off one of the mechanisms.
"""

import argparse
import sys
import traceback
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from contramid.engine import engine
from tests.support.core_mechanisms import MECHANISMS
from tests.support.core_proof import prove
from tests.support.flavours import FLAVOURS

FLOW_COMMANDS = 1_000
ENOUGH_COMMANDS = 200_000  # for the rarest mechanism


def run_flow(flavours, seed):
    """How many commands, events and mechanisms a flow had, and its fault if there was one."""
    flavour = flavours[seed % len(flavours)]
    counts, fired = Counter(), Counter()
    try:
        for events in prove(flavour, seed, FLOW_COMMANDS, fired):
            counts.update(["commands", *(type(event).__name__ for event in events)])
    except Exception:
        return counts, fired, traceback.format_exc()
    return counts, fired, None


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--commands", type=int, default=1_000_000)
    parser.add_argument("--seed", type=int, default=0, help="of the first flow")
    parser.add_argument("--jobs", type=int, help="processes; by default one for each core")
    parser.add_argument("--flavours", nargs="+", choices=FLAVOURS, default=list(FLAVOURS))
    args = parser.parse_args()
    seeds = range(args.seed, args.seed - (-args.commands // FLOW_COMMANDS))
    totals, mechanisms, faults = Counter(), Counter(dict.fromkeys(MECHANISMS, 0)), 0
    with ProcessPoolExecutor(args.jobs) as pool:
        for counts, fired, fault in pool.map(partial(run_flow, args.flavours), seeds):
            totals.update(counts)
            mechanisms.update(fired)
            if fault:
                faults += 1
                print(fault, flush=True)
    for name, count in [*totals.most_common(), *mechanisms.items()]:
        print(f"{count:>12,} {name}")
    idle = list(mechanisms.values()).count(0)
    build = "interpreted" if engine.__file__.endswith(".py") else "compiled"
    print(f"{faults} of {len(seeds)} flows failed, {build}; {idle} mechanisms never fired")
    is_whole = args.commands >= ENOUGH_COMMANDS and args.flavours == list(FLAVOURS)
    return 1 if faults or (idle and is_whole) else 0


if __name__ == "__main__":
    sys.exit(main())
