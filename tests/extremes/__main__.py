"""Send extreme messages to real venues, a seed and a day each, and replay every journal."""

import argparse
import resource
import shutil
import tempfile
from itertools import count
from pathlib import Path

import uvloop

from contramid.protocols import outbox
from tests.extremes.trial import SOURCE, Trial
from tests.gateway.durability.process import PACKAGES

MESSAGES_PER_SEED = 200_000
BATCH = 400
SOURCE_EVERY = 10  # the source replays so slowly that the venue's own build takes the other seeds


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.extremes", description=__doc__)
    parser.add_argument("messages", type=int, nargs="?", default=1_000_000)
    parser.add_argument("--seed", type=int, default=1, help="the first one")
    options = parser.parse_args()
    build = "interpreted" if outbox.__file__.endswith(".py") else "compiled"
    sent = 0
    for seed in count(options.seed):
        if sent >= options.messages:
            break
        folder = Path(tempfile.mkdtemp(prefix="contramid-extremes-"))
        print(f"seed {seed}, in {folder}, which a failure leaves behind", flush=True)
        share = min(MESSAGES_PER_SEED, options.messages - sent)
        replayer = SOURCE if seed % SOURCE_EVERY == 0 else PACKAGES
        outcome = uvloop.run(Trial(folder, seed).run(share, BATCH, replayer))
        shutil.rmtree(folder)
        sent += outcome.messages
        print("  {:,} messages, {:,} orders, {:,} trades".format(*outcome), flush=True)
    own_s, others_s = (
        sum(resource.getrusage(who)[:2]) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    )
    print(
        f"ok: {sent:,} messages to the {build} venue. CPU: {own_s:.0f} s to make them, "
        f"and {others_s:.0f} s to serve and replay them"
    )


if __name__ == "__main__":
    main()
