"""On random flows, FIX market data says what ITCH says, however a subscription came to be."""

from collections import Counter

import pytest

from contramid.engine.engine import Engine
from contramid.engine.events import Listed, Public
from contramid.gateway.venue.window import MarketWindow
from contramid.protocols.entry import Day
from contramid.protocols.fix.requests.audience import Audience
from contramid.protocols.fix.requests.book_view import BookView
from contramid.protocols.fix.values import read_price
from contramid.protocols.itch import layouts
from contramid.protocols.itch.feed import ItchFeed
from contramid.protocols.itch.image import Image
from contramid.protocols.outbox import Outbox
from tests.gateway.fix.standard import entries_of
from tests.support.fix import pairs
from tests.support.flavours import FLAVOURS
from tests.support.flows import Flow
from tests.support.outbox import messages_in

WAYS = [(0, True), (1, True), (3, True), (2, False)]  # levels, and whether in increments


def taken(out):
    messages = messages_in(out)
    out.take()
    out.count = 0
    return messages


class Subscriber:
    """It keeps a book from what it is sent, and insists that each increment fits that book."""

    def __init__(self, audience, symbol, levels, is_incremental):
        self.asked = {"name": b"M", "route": b"", "symbol": symbol, "instrument": b"55=S\x01"}
        self.asked |= {"kinds": b"012", "levels": levels, "is_incremental": is_incremental}
        self.out, self.book, self.volume = Outbox(), {}, 0
        view = BookView("A", self.out, self.asked)
        view.send_snapshot(audience.depth(symbol))
        audience.watch(view)
        self.read()

    def read(self):
        bodies = taken(self.out)
        for body in bodies:
            if body.startswith(b"35=W"):
                self.book = {}
            for entry in entries_of(pairs(body.decode().replace("\x01", "|"))):
                if entry[269] == "2":
                    self.volume += int(entry.get(271, 0))
                    continue
                level, action = (entry[269], read_price(entry[270].encode())), entry.get(279, "0")
                assert (level in self.book) == (action != "0")
                assert self.book.pop(level, None) != int(entry.get(271, 0))
                if action != "2":
                    self.book[level] = int(entry[271])
        return bodies


class FeedReader:
    def __init__(self):
        self.day, self.image, self.volume = Day(0, 0), Image(), Counter()
        self.feed = ItchFeed(self.day, Outbox())

    def hear(self, events):
        for event in events:
            if isinstance(event, Listed):
                self.day.add(event.listing)
            if isinstance(event, Public):
                self.feed.publish(event)
        self.feed.flush()
        trades = [layouts.EXECUTED, layouts.EXECUTED_AT, layouts.TRADE, layouts.CROSS_TRADE]
        for message in taken(self.feed.out):
            self.image.apply(message)
            for fields in [each.decode(message) for each in trades if each.letter == message[:1]]:
                if fields.get("printable") != "N":
                    self.volume[int.from_bytes(message[1:3])] += fields["shares"]

    def book(self, symbol, levels):
        sides = {b"B": Counter(), b"S": Counter()}
        for message in (each for group in self.image.snapshot() for each in group):
            if message[:1] in b"AF":
                side, shares, stock, price = layouts.ADD.unpack(message)[5:]
                if stock == self.day.stocks[symbol]:
                    sides[side][price] += shares
        bids, asks = sorted(sides[b"B"].items())[::-1], sorted(sides[b"S"].items())
        best = {"0": bids[: levels or None], "1": asks[: levels or None]}
        return {(kind, price): shares for kind in best for price, shares in best[kind]}


@pytest.mark.parametrize("flavour", FLAVOURS)
def test_subscribers_have_the_feeds_book_and_trades(flavour):
    engine, flow, reader = Engine(), Flow(13, FLAVOURS[flavour]), FeedReader()
    audience, restored = Audience(MarketWindow(engine.market)), None
    subscribers, twins = [], []
    for count, command in enumerate(flow.commands(400)):
        events = engine.apply(command)
        flow.observe(events)
        reader.hear(events)
        for each in filter(None, (audience, restored)):
            each.publish(events, 0)
        told = [subscriber.read() for subscriber in subscribers]
        assert [taken(out) for out in twins] == told[: len(twins)]
        for each in subscribers:
            symbol = each.asked["symbol"]
            assert each.book == reader.book(symbol, each.asked["levels"])
            assert each.volume == reader.volume[reader.feed.locates[symbol]]
        for symbol in [event.listing.symbol for event in events if isinstance(event, Listed)]:
            subscribers += [Subscriber(audience, symbol, *way) for way in WAYS]
        if count % 10 == 0:  # as after a restart from a snapshot
            restored, twins = Audience(audience.window), [Outbox() for _ in subscribers]
            for subscriber, out in zip(subscribers, twins, strict=True):
                restored.watch(BookView("A", out, subscriber.asked))
    assert any(subscriber.volume for subscriber in subscribers)
