"""Words for tests of venues that share a stream inside one event loop."""

from contextlib import asynccontextmanager

from contramid.gateway.config.load import parse_config
from tests.support.fix_client import until
from tests.support.venue import document


async def leads(venue):
    await until(lambda: venue.server.hub.sequencer.failure is None)


async def level(standby, leader):
    await leader.server.hub.sequencer.durable()
    await until(
        lambda: (
            standby.server.hub.sequencer.is_following
            and standby.server.days.place() == leader.server.days.place()
        )
    )


def journal_of(venue):
    return (venue.folder / "data" / venue.venue.date / "journal").read_bytes()


@asynccontextmanager
async def stream_of(tables, folder):
    from contramid.gateway.replication.connection import connect
    from contramid.gateway.replication.stream import JournalStream

    config = parse_config(document(**tables), folder)
    client = await connect(config)
    try:
        stream = JournalStream(client, config)
        await stream.create()
        yield stream
    finally:
        await client.close()
