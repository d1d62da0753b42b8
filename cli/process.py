"""Settings of the whole process, for one that does nothing but run a venue."""

import gc
import resource

import structlog

from ..gateway.listeners.door import MAX_ADMIN_SOCKETS

SPARE_DESCRIPTORS = 256
YOUNG_OBJECTS = 5_000

log = structlog.get_logger()


def prepare_process(connections: int) -> None:
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    # As many sockets again may be in their TLS handshakes.
    wanted = 2 * connections + MAX_ADMIN_SOCKETS + SPARE_DESCRIPTORS
    if 0 <= hard < wanted:
        fix = f"raise `ulimit -Hn` to {wanted}, or lower limits.connections"
        log.warning("sockets could use up the descriptors that files need", limit=hard, fix=fix)
        wanted = hard
    if 0 <= soft < wanted:
        resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
    # Orders are hidden from the collector, and little else makes cycles.
    gc.freeze()
    gc.set_threshold(YOUNG_OBJECTS, 20, 100)
