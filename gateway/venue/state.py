"""The venue as plain lists and dicts for a snapshot, and back. This is a stored form."""

from typing import Any

import msgspec

from ...engine import state as engine_state
from ...engine.reasons import RejectReason
from ..config.settings import LoginSettings, Settings
from ..streams import Streams
from .fees import FeeBook, SavedFees
from .records import Carried
from .venue import Venue


def save(venue: Venue) -> dict[str, Any]:
    publisher = venue.publisher
    return {
        "day": [venue.date, venue.day.start_ns, venue.day.end_ns],
        "now_ns": venue.now_ns,
        "settings": venue.settings,
        "carried": venue.carried,
        "engine": engine_state.save(venue.engine),
        "recorded_halts": sorted(venue.recording.halted),
        "fees": None if venue.fees is None else venue.fees.save(),
        "hours_over": publisher.hours_over,
        "system_events": publisher.feed.system_events,
        "tape_quotes": publisher.tape.quotes,
        "members": [
            {
                "settings": member.settings,
                "killed": member.risk.killed,
                "reject_next": member.risk.reject_next,
                "paid_until_ns": member.risk.paid_until_ns,
                "entry": member.entry.save(),
            }
            for member in venue.members.values()
        ],
    }


def restore(saved: dict[str, Any], streams: Streams) -> Venue:
    date, start_ns, end_ns = saved["day"]
    venue = Venue(date, start_ns, end_ns, streams, engine_state.restore(saved["engine"]))
    venue.now_ns = saved["now_ns"]
    venue.carried = msgspec.convert(saved["carried"], list[Carried] | None)
    venue.recording.halted = set(saved.get("recorded_halts", ()))
    publisher = venue.publisher
    publisher.hours_over = saved["hours_over"]
    publisher.feed.system_events = saved["system_events"]
    publisher.tape.quotes = {symbol: tuple(q) for symbol, q in saved["tape_quotes"].items()}
    for locate, (symbol, book) in enumerate(venue.market.books.items(), start=1):
        venue.day.add(book.listing)
        publisher.feed.locates[symbol] = locate
    for each in saved["members"]:
        member = venue.join(msgspec.convert(each["settings"], LoginSettings))
        member.risk.killed = each["killed"]
        member.risk.reject_next = msgspec.convert(each.get("reject_next"), RejectReason | None)
        member.risk.paid_until_ns = each["paid_until_ns"]
        member.entry.restore(each["entry"])
    if fees := saved.get("fees"):
        venue.fees = FeeBook(venue.members)
        venue.fees.restore(msgspec.convert(fees, SavedFees))
    venue.adopt(msgspec.convert(saved["settings"], Settings))
    return venue
