"""Play a day's records through a venue in memory. Release 1 runs this too, as a script."""

import sys
from importlib import import_module

import msgspec


def play(day, package=""):
    """The venue, and the digest of what each record told anyone."""
    names = ("venue.records", "venue.venue")
    records, venues = (import_module(f"{package}gateway.{name}") for name in names)
    timed = msgspec.msgpack.decode(day, type=list[tuple[int, records.Record]])
    opening = timed[0][1]
    venue = venues.Venue(opening.date, opening.start_ns, opening.end_ns, venues.Streams(None))
    digests = []
    for now_ns, record in timed:
        if isinstance(record, records.BreakTrade) and (
            record.match > venue.publisher.ledger.released or record.match in venue.market.broken
        ):
            record = records.TimePassed()  # the admin API would have refused it
        assert venue.apply(now_ns, record) is None, "a message was not well-formed"
        output = venue.streams.seal()
        output.release()
        digests.append(output.digest)
    return venue, digests


if __name__ == "__main__":
    sys.stdout.buffer.write(msgspec.json.encode(play(sys.stdin.buffer.read())[1]))
