"""Which core each process has. Left to the scheduler, a round trip varies threefold."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

_ALLOWED = sorted(os.sched_getaffinity(0))

SERVER = _ALLOWED[-1]
CLIENT = _ALLOWED[0]
PLACINGS = {"one core": SERVER} | ({"two cores": CLIENT} if CLIENT != SERVER else {})  # of clients


@contextmanager
def pinned(core: int) -> Iterator[None]:
    """This process, and for good those that it starts meanwhile."""
    before = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {core})
    try:
        yield
    finally:
        os.sched_setaffinity(0, before)
