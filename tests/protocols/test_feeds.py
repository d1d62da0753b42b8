"""ITCH and the GLIMPSE image, from the core's events."""

from itertools import chain

import pytest

from contramid.engine import commands
from contramid.engine.engine import Engine
from contramid.engine.events import Listed, Public
from contramid.engine.terms import Display, Listing, Phase, Side, Terms
from contramid.protocols.entry import Day
from contramid.protocols.itch.feed import ItchFeed
from contramid.protocols.itch.image import Image
from contramid.protocols.itch.layouts import MESSAGES
from contramid.protocols.outbox import Outbox
from tests.support.flavours import FLAVOURS
from tests.support.flows import Flow
from tests.support.outbox import messages_in
from tests.support.wire_book import FeedBook, displayed_side
from tests.support.wire_desk import expect


class Market:
    def __init__(self):
        self.engine, self.day, self.out = Engine(), Day(0, 1 << 47), Outbox()
        self.feed = ItchFeed(self.day, self.out)

    def apply(self, command):
        """The events, and the feed's new messages."""
        before, events = self.out.count, self.engine.apply(command)
        for event in events:
            if isinstance(event, Listed):
                self.day.add(event.listing)
            if isinstance(event, Public):
                self.feed.publish(event)
        self.feed.flush()
        return events, messages_in(self.out)[before:]

    def run(self, command):
        return [MESSAGES.decode(message) for message in self.apply(command)[1]]


def order(token, shares, price, side=Side.BUY, **terms):
    return commands.Enter("ALPHA", token, "ALFA", "XYZ", side, shares, price, Terms(**terms))


@pytest.fixture
def market():
    market = Market()
    opening = market.run(commands.ListSymbol(Listing("XYZ", round_lot=100)))
    expect(opening, "R locate=1 stock=XYZ round_lot=100", "H state=T", "Y action=0")
    expect(market.run(commands.SetPhase(Phase.MARKET)), "S locate=0 event=S", "S event=Q")
    expect(market.run(commands.Quote("XYZ", "N", 10_0000, 100, 11_0000, 100)))
    return market


def test_a_repriced_order_takes_only_its_open_shares_from_the_old_level(market):
    expect(market.run(order(b"1", 100, 10_2000)), "A ref=1 side=B shares=100 price=102000")
    expect(market.run(order(b"2", 40, 10_2000, Side.SELL)), "E ref=1 shares=40 match=1")
    replaced = market.run(commands.Replace(b"1", order(b"3", 60, 10_3000)))
    expect(replaced, "U previous_ref=1 ref=3 shares=60 price=103000")
    assert FeedBook(messages_in(market.out)).side("XYZ", True) == [(3, 10_3000, 60, "")]


def test_a_cancel_after_a_full_fill_changes_nothing(market):
    market.run(order(b"1", 100, 10_2000))
    expect(market.run(order(b"2", 100, 10_2000, Side.SELL)), "E ref=1 shares=100")
    expect(market.run(commands.Cancel("ALPHA", b"1")))


def test_an_attributed_order_from_add_to_delete(market):
    expect(market.run(order(b"1", 300, 10_2000, display=Display.ATTRIBUTED)), "F firm=ALFA")
    expect(market.run(commands.Cancel("ALPHA", b"1", 100)), "X ref=1 shares=200")
    anonymous = market.run(commands.Replace(b"1", order(b"2", 100, 10_2000)))
    expect(anonymous, "D ref=1", "A ref=2")
    closing = market.run(commands.SetPhase(Phase.CLOSED))
    expect(closing, "D ref=2", "S event=M", "S event=E")


def test_a_hidden_order_shows_only_in_its_trade(market):
    expect(market.run(order(b"1", 300, 10_2000, Side.SELL, display=Display.HIDDEN)))
    expect(market.run(order(b"2", 100, 10_2000)), "P ref=0 side=B shares=100 price=102000 match=1")
    expect(market.run(commands.Cancel("ALPHA", b"1")))


def test_a_trade_away_from_the_shown_price_carries_its_own(market):
    expect(market.run(order(b"1", 100, 11_0000)), "A price=109900")
    expect(market.run(order(b"2", 100, 10_9900, Side.SELL)), "C ref=1 printable=Y price=110000")


def test_a_snapshot_is_in_priority_and_stays_as_it_was_taken(market):
    entered = [(10_9000, Side.SELL), (10_1000, Side.BUY), (10_8000, Side.SELL), (10_2000, Side.BUY)]
    for token, (price, side) in enumerate([*entered, entered[1]], start=1):
        market.run(order(b"%d" % token, 100, price, side))
    market.run(commands.Cancel("ALPHA", b"2", 30))
    market.run(commands.SetHalt("XYZ", True))
    image = Image()
    for message in messages_in(market.out):
        image.apply(message)
    groups = image.snapshot()
    image.apply(*market.apply(commands.Cancel("ALPHA", b"4"))[1])
    *messages, end = chain.from_iterable(groups)
    expect(
        [MESSAGES.decode(message) for message in messages],
        *["S event=S", "S event=Q", "R", "H state=H", "Y action=0"],
        *["A ref=4", "A ref=2 shares=30", "A ref=5", "A ref=3", "A ref=1"],
    )
    assert end == b"G" + b"13".rjust(20)


@pytest.mark.parametrize("flavour", FLAVOURS)
def test_books_from_the_start_and_from_snapshots_equal_the_cores(flavour):
    market, flow, image = Market(), Flow(7, FLAVOURS[flavour]), Image()
    early, late = FeedBook(), FeedBook()
    for index, command in enumerate(flow.commands(1_500)):
        events, messages = market.apply(command)
        flow.observe(events)
        early.apply(messages)
        late.apply(messages)
        for message in messages:
            image.apply(message)
        if index % 25 == 0:
            *snapshot, end = chain.from_iterable(image.snapshot())
            assert int(end[1:]) == market.out.count + 1
            late = FeedBook(snapshot)
        assert late.states == early.states
        for symbol in market.day.listings:
            for buy in (True, False):
                side = early.side(symbol, buy)
                assert late.side(symbol, buy) == side
                core = displayed_side(market.engine, symbol, buy)
                assert sorted(each[:3] for each in side) == sorted(core), (index, command)
    assert market.out.count > 200
