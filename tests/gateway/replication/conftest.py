from secrets import token_hex

import pytest

from tests.support.nats import IS_INSTALLED, NOT_INSTALLED, NatsCluster


@pytest.fixture(autouse=True, scope="session")
def _needs_nats():
    if not IS_INSTALLED:
        pytest.skip(NOT_INSTALLED)


@pytest.fixture(scope="session")
def server(_needs_nats, tmp_path_factory):
    """One NATS server, whose small messages have most records and snapshots cut in pieces."""
    with NatsCluster(tmp_path_factory.mktemp("nats"), 1, "max_payload: 4096") as cluster:
        yield cluster


@pytest.fixture
def tables(server):
    """The configuration of a venue on this test's own stream."""
    stream = f"test-{token_hex(4)}"

    def build(journal=None, nats=None, **others):
        journal = {"nats": server.urls} | (journal or {})
        # A long lease, so that a crowded machine deposes no one.
        return {
            "journal": journal,
            "nats": {"stream": stream, "lease_s": 30, "busy_s": 0} | (nats or {}),
        } | others

    return build


@pytest.fixture
def node(new_venue, tables):
    """Starts venues on one stream. The first leads."""
    return lambda start_ns=None, **changes: new_venue(start_ns, **tables(**changes))
