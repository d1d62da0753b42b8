"""Settings of the whole process, for one that does nothing but run a venue."""

import resource
from contextlib import suppress

import structlog

from ...gateway.config.schema import Config
from ...gateway.listeners.descriptors import allowed_sockets, wanted_sockets
from .collector import tune_collector

log = structlog.get_logger()


def prepare_process(config: Config) -> None:
    wanted = wanted_sockets(config)
    _raise_descriptor_limit(wanted.descriptors())
    if (allowed := allowed_sockets(config)) != wanted:
        fix = f"raise `ulimit -Hn` to {wanted.descriptors()}, or lower limits.connections"
        log.warning("descriptors allow fewer sockets", **allowed._asdict(), fix=fix)
    tune_collector()


def _raise_descriptor_limit(wanted: int) -> None:
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if 0 <= soft < wanted:
        with suppress(ValueError):  # the system has a ceiling even where the hard limit has none
            resource.setrlimit(
                resource.RLIMIT_NOFILE, (hard if 0 <= hard < wanted else wanted, hard)
            )
