"""Words for tests of venues that share a stream inside one event loop."""

from contextlib import asynccontextmanager

from contramid.gateway.config.load import parse_config
from tests.support.venue import document
from tests.support.waiting import until

DAY_S = 86_400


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


async def next_day(leader):
    today = leader.venue.date
    leader.clock.advance(DAY_S)
    await until(lambda: leader.venue.date != today)
    await leads(leader)


async def uploaded(leader):
    chores = leader.server.node._chores
    await until(lambda: "upload a snapshot" in chores)
    await chores.pop("upload a snapshot")


def journal_of(venue):
    return (venue.folder / "data" / venue.venue.date / "journal").read_bytes()


@asynccontextmanager
async def stream_of(tables, folder):
    from contramid.gateway.replication.connection import connect
    from contramid.gateway.replication.provision import Provision
    from contramid.gateway.replication.stream import JournalStream

    config = parse_config(document(**tables), folder)
    client = await connect(config.journal.nats, config.nats)
    try:
        stream = JournalStream(client, config)
        await Provision(config).ensure(stream)
        yield stream
    finally:
        await client.close()
