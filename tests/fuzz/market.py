"""A venue in memory, with a bystander's order resting on each side."""

from datetime import date, time
from functools import cache
from pathlib import Path

import msgspec

from contramid.engine.reasons import BreakReason
from contramid.engine.terms import SECOND_NS, Phase
from contramid.gateway.config.journalled import settings_of
from contramid.gateway.config.load import parse_config
from contramid.gateway.sequencer.schedule import day_bounds_ns, instant_ns
from contramid.gateway.streams import Cursor, Streams
from contramid.gateway.venue import records, state
from contramid.gateway.venue.venue import Venue
from contramid.protocols.fix import wire
from contramid.protocols.itch.layouts import MESSAGES as ITCH
from contramid.protocols.tape.layouts import MESSAGES as TAPE
from tests.fuzz.messages import REPORTS, order

DAY = date(2026, 3, 2)
NOW_NS = instant_ns(DAY, time(10))
CLOSE_NS = instant_ns(DAY, time(16))
SENDING_TIME = b"20260302-15:00:00"
LIMITS = {"max_order_dollars": 10**6, "max_price_distance_percent": 50, "self_match": "decrement"}
BYSTANDERS = ("ouch42", "ouch50", "rash", "fix44")
QUOTES = [(100_000, 110_000), (104_000, 104_100), (110_000, 100_000), (0, 110_000), (0, 0)]
QUOTES += [(1, 2), (9_999, 10_000), (1_999_999_800, 1_999_999_900), (1, 1_999_999_900)]


def quote(bid, ask):
    return records.Quotes([records.AwayQuote("XYZ", "N", bid, bid and 100, ask, ask and 100)])


ACTIONS = [
    *(quote(*prices) for prices in QUOTES),
    *(records.ChangePhase(phase) for phase in Phase),
    *(kind("XYZ", on) for kind in (records.Halt, records.PriceTest) for on in (True, False)),
    records.Bands("XYZ", 103_000, 107_000),
    records.BreakTrade(1, BreakReason.ERRONEOUS),
    records.BreakTrade(2, BreakReason.CONSENT),
    records.MassCancel(symbol="XYZ"),
    *(2 * SECOND_NS, CLOSE_NS - NOW_NS - 200 * SECOND_NS),  # waits
]


def sealed(body, number=1, sender=b"PLAIN", version=b"FIX.4.2"):
    """A FIX message with a sound frame. The body's own header fields come last, and so win."""
    kind, _, rest = body.partition(b"|")
    content = b"%b|49=%b|56=NQPX|34=%d|52=%b|%b" % (kind, sender, number, SENDING_TIME, rest)
    return wire.frame(version, content.replace(b"|", wire.SOH))


@cache
def config_of(plain, limited, variant):
    """PLAIN, LIMITS with risk limits, and a bystander; and by turns a rulebook and a drop copy."""
    logins = [
        {"name": "PLAIN", "protocol": plain},
        {"name": "LIMITS", "protocol": limited, "cancel_on_disconnect": True, **LIMITS},
        {"name": "OTHER", "protocol": BYSTANDERS[variant // 2 % 4]},
        {"name": "FEED", "protocol": "itch"},
    ]
    if limited.startswith("fix"):
        logins[1]["strict"] = True
    if variant % 3 == 0:
        logins.append({"name": "COPY", "protocol": "fix44", "drop_copy": True})
    document = {
        "market": {"symbols": ["XYZ", "AAPL"], "rulebook": ("psx", "nasdaq")[variant % 2]},
        "listen": {"tape": 0},
        "login": [each | {"firm": "ALFA", "password": "secret"} for each in logins],
    }
    return parse_config(document, Path())


def open_day(config):
    bounds = day_bounds_ns(DAY)
    venue = Venue(DAY.isoformat(), *bounds, Streams(None))
    carried = [records.ChangePhase(Phase.MARKET)]
    venue.now_ns = NOW_NS
    apply(venue, records.OpenDay(DAY.isoformat(), *bounds, settings_of(config), carried, CLOSE_NS))
    return venue


def apply(venue, record, after_ns=0):
    """The digest of what the record put on the streams."""
    venue.apply(min(venue.now_ns + after_ns, venue.day.end_ns - 1), record)
    output = venue.streams.seal()
    output.release()
    return output.digest


def send(venue, name, message):
    is_fix = venue.members[name].settings.protocol.startswith("fix")
    apply(venue, records.Inbound(name, [sealed(message) if is_fix else message]))


def act(venue, choice):
    """Do one of the things that an operator can."""
    record = ACTIONS[choice % len(ACTIONS)]
    if isinstance(record, records.BreakTrade) and (
        record.match > venue.publisher.ledger.released or record.match in venue.market.broken
    ):
        return
    apply(venue, *((records.TimePassed(), record) if isinstance(record, int) else (record,)))


def populate(venue):
    apply(venue, quote(*QUOTES[0]))
    protocol = venue.members["OTHER"].settings.protocol
    send(venue, "OTHER", order(protocol, 901, "B", 200, 101_000))
    send(venue, "OTHER", order(protocol, 902, "S", 200, 109_000))


def check_snapshot(venue):
    """It must restore to a venue that goes on alike."""
    saved = msgspec.msgpack.encode([venue.streams.save(), state.save(venue)])
    ends, rest = msgspec.msgpack.decode(saved)
    streams = Streams(None)
    streams.restore(ends)
    twin = state.restore(rest, streams)
    assert msgspec.msgpack.encode([streams.save(), state.save(twin)]) == saved
    for record in (quote(102_000, 103_000), records.ChangePhase(Phase.POST), records.EndDay()):
        assert apply(venue, record, SECOND_NS) == apply(twin, record, SECOND_NS)


def check_output(venue):
    """All that the venue sent must be readable."""
    readers = [(venue.publisher.feed_stream, ITCH), (venue.publisher.tape_stream, TAPE)]
    readers += [(m.stream, REPORTS.get(m.settings.protocol)) for m in venue.members.values()]
    for stream, catalog in readers:
        for message in Cursor(stream, 1).messages() if catalog else ():
            catalog.layout_of(message).check(message)
        for message in () if catalog else Cursor(stream, 1).messages():
            parsed = wire.parse(message)
            assert parsed is not None, message
            assert parsed.field_count() == len(parsed.fields), message
