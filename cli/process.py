"""Settings of the whole process, for one that does nothing but run a venue."""

import gc
import resource
from contextlib import suppress

import structlog

from ..gateway.config.schema import Config
from ..gateway.listeners.descriptors import allowed_sockets, wanted_sockets

YOUNG_OBJECTS = 2_000

log = structlog.get_logger()


def prepare_process(config: Config) -> None:
    wanted = wanted_sockets(config)
    _raise_descriptor_limit(wanted.descriptors())
    if (allowed := allowed_sockets(config)) != wanted:
        fix = f"raise `ulimit -Hn` to {wanted.descriptors()}, or lower limits.connections"
        log.warning("descriptors allow fewer sockets", **allowed._asdict(), fix=fix)
    # A collection stops the venue while it walks its objects. Resting orders therefore pass through
    # the young generations a few thousand at a time, and a walk of the whole book is very rare.
    gc.freeze()
    gc.set_threshold(YOUNG_OBJECTS, 1, 5_000)


def _raise_descriptor_limit(wanted: int) -> None:
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if 0 <= soft < wanted:
        with suppress(ValueError):  # the system has a ceiling even where the hard limit has none
            resource.setrlimit(
                resource.RLIMIT_NOFILE, (hard if 0 <= hard < wanted else wanted, hard)
            )
