"""Members trade in a recorded book, with the place in the queue that they have earned."""

import asyncio
from random import Random

import pytest

from contramid.engine.commands import Cancel, Enter
from contramid.engine.events import Executed, Printed, SteppedAside
from contramid.engine.recorded.commands import RECORD
from contramid.engine.terms import Display, Peg, Side, Terms, TimeInForce
from contramid.gateway.venue import steps
from contramid.gateway.venue.records import Breaker, Recorded
from contramid.markets.market_file import open_market
from contramid.markets.play.programme import Choice, open_programme
from contramid.markets.synthetic.styles import STYLES
from tests.markets.recorded import Day, file_books, reach, unruly_day, venue_books
from tests.support.orders import ask, enter

CMO = Terms(display=Display.HIDDEN, peg=Peg.MIDPOINT, cmo=True)
IOC = Terms(TimeInForce.IOC)
BID, ASK = 100_000, 101_000


class Desk:
    """The record bids 100 as order 1 and offers 100 as order 2. The member goes to the core."""

    def __init__(self, venue):
        self.venue = venue
        self.events = []
        venue.venue.tap = lambda _, __, events: self.events.extend(events)
        self.record(steps.Add("XYZ", 1, True, 100, BID), steps.Add("XYZ", 2, False, 100, ASK))

    def record(self, *recorded):
        self.venue.server.hub.sequencer.submit(Recorded(list(recorded)))

    def sweep(self, *fills):
        self.record(steps.Sweep("XYZ", True, [steps.Fill(*each) for each in fills]))

    def order(self, side, shares, limit, terms=Terms(), symbol="XYZ"):  # noqa: B008
        token = b"%d" % self.venue.venue.market.last_ref
        order = Enter("MEMBER", token, "MEMB", symbol, side, shares, limit, terms)
        self.events += self.venue.venue.engine.apply(order)

    def fills(self):
        fills = (each for each in self.events if isinstance(each, Executed))
        return [(each.shares, each.price) for each in fills if each.order.owner != RECORD]

    def bids(self):
        return [(price, shares) for buy, price, shares in venue_books(self.venue)["XYZ"] if buy]


@pytest.fixture
def desk(venue):
    return Desk(venue)


async def test_a_member_waits_its_turn(desk):
    desk.order(Side.BUY, 70, BID)
    desk.record(steps.Add("XYZ", 3, True, 200, BID))
    desk.sweep((1, 100, BID, 0))
    assert desk.fills() == []
    desk.sweep((3, 120, BID, 80))
    assert desk.fills() == [(70, BID)]
    assert desk.bids() == [(BID, 80)]  # as recorded, though it traded only 50


async def test_an_execution_out_of_turn_passes_recorded_orders_but_no_member(desk):
    desk.order(Side.BUY, 30, BID)
    desk.record(steps.Add("XYZ", 3, True, 200, BID), steps.Add("XYZ", 4, True, 10, BID + 100))
    desk.sweep((3, 50, BID, 150))
    assert desk.fills() == [(30, BID)]
    assert desk.bids() == [(BID + 100, 10), (BID, 100), (BID, 150)]


async def test_shares_that_a_member_took_are_found_further_back(desk):
    desk.record(steps.Add("XYZ", 3, True, 50, BID), steps.Add("XYZ", 4, True, 500, BID - 100))
    desk.order(Side.BUY, 100, BID)
    desk.order(Side.SELL, 80, BID, IOC)
    desk.record(steps.Cut("XYZ", 1, 90))
    assert desk.bids()[0] == (BID, 20)
    desk.sweep((1, 90, BID, 0))
    assert desk.fills() == [(80, BID), (20, BID)]
    desk.record(steps.Cut("XYZ", 3), steps.Add("XYZ", 5, True, 5, BID, replaces=1))
    assert desk.bids() == [(BID, 80), (BID, 5), (BID - 100, 500)]


async def test_a_cmo_fills_before_the_bid_and_steps_aside_for_a_larger_sweep(desk):
    desk.record(steps.Add("XYZ", 3, True, 300, BID))
    desk.order(Side.BUY, 200, 0, CMO)
    desk.sweep((1, 40, BID, 60))
    assert desk.fills() == [(40, 100_500)]
    desk.sweep((1, 60, BID, 0), (3, 110, BID, 190))
    assert desk.fills() == [(40, 100_500)]
    assert sum(isinstance(each, SteppedAside) for each in desk.events) == 1
    assert desk.bids() == [(BID, 190)]


async def test_a_recorded_order_takes_a_member_that_it_crosses(desk):
    desk.order(Side.SELL, 60, BID + 200)
    desk.record(steps.Add("XYZ", 3, True, 100, BID + 300))
    assert desk.fills() == [(60, BID + 200)]
    assert desk.bids() == [(BID + 300, 40), (BID, 100)]


@pytest.mark.parametrize("by_operator", [False, True])
async def test_in_a_halt_it_waits_to_do_so(desk, by_operator):
    desk.order(Side.SELL, 60, BID + 200)
    desk.record(steps.Halt("XYZ", True), steps.Add("XYZ", 3, True, 100, BID + 300))
    assert desk.fills() == []
    if by_operator:
        await desk.venue.post("/api/symbols/XYZ/resume")
    else:
        desk.record(steps.Halt("XYZ", False))
    assert desk.fills() == [(60, BID + 200)]


@pytest.mark.parametrize(
    ("buy", "price", "is_oldest", "filled"),
    [
        (True, BID + 200, False, True),
        (True, BID + 200, True, False),
        (None, BID + 100, False, True),
        (None, 100_600, False, False),
        (False, BID + 100, False, False),
    ],
)
async def test_a_hidden_execution_meets_members_ahead_of_it(desk, buy, price, is_oldest, filled):
    desk.order(Side.BUY, 100, BID + 200)
    desk.record(steps.Print("XYZ", buy, 130, price, is_oldest))
    prints = [(each.shares, each.price) for each in desk.events if isinstance(each, Printed)]
    assert prints == ([(100, BID + 200), (30, price)] if filled else [(130, price)])
    assert desk.venue.venue.recording.open_orders() == 2


@pytest.mark.parametrize(("seed", "rulebook"), [(1, "psx"), (2, "nasdaq")])
async def test_members_of_every_kind_leave_no_order_beyond_the_records(
    new_venue, tmp_path, seed, rulebook
):
    venue, random = await new_venue(market={"rulebook": rulebook}), Random(seed)
    path, desk = unruly_day(seed, 1_500).save(tmp_path), Desk(venue)
    terms = [style.terms for style in STYLES] + [Terms(trade_now=True, display=Display.HIDDEN)]
    account = venue.venue.market.account("MEMBER")
    for step in open_programme(Choice(open_market(path), []), ["XYZ", "AAPL"]).steps:
        desk.record(step)
        side, limit = random.choice([Side.BUY, Side.SELL]), random.randint(985, 1015) * 100
        if random.random() < 0.4:
            desk.order(side, random.choice([30, 200]), limit, random.choice(terms), step.symbol)
        elif len(account.orders) > 10:
            venue.venue.engine.apply(Cancel("MEMBER", next(iter(account.orders))))
    assert len(desk.fills()) > 100
    for token in list(account.orders):
        venue.venue.engine.apply(Cancel("MEMBER", token))
    for symbol, recorded in file_books(path).items():
        rest = iter(recorded)
        for buy, price, shares in venue_books(venue)[symbol]:
            assert any(each[:2] == (buy, price) and each[2] >= shares for each in rest)


async def test_a_member_on_ouch_is_filled_in_its_turn_while_a_file_plays(venue, cli, tmp_path):
    day = Day().add(1, "B", 100, 1000).wait(20_000).add(2, "B", 300, 1000)
    path = day.execute(1, 100).execute(2, 30, at_once=True).save(tmp_path)
    playing = asyncio.create_task(cli("play", path, *reach(venue)))
    while not venue_books(venue):
        await asyncio.sleep(0.02)
    member = await venue.soup("OUCHA", "ouch")
    await ask(member, enter(1, "B", 50, "10.00"), answers=1)
    await venue.post("/api/play", {"speed": "max"})
    assert (await playing).exit_code == 0
    trades = await venue.get("/api/symbols/XYZ/trades")
    assert [(each["buyer"]["login"], each["shares"]) for each in reversed(trades)] == [
        (RECORD, 100),
        ("OUCHA", 30),
    ]
    assert venue_books(venue) == {"XYZ": [(True, BID, 20), (True, BID, 270)]}
    assert (await cli("journal", "story", venue.folder / "data", "--ref", "1")).exit_code == 0
    await venue.post("/api/trades/2/break")


async def test_a_recorded_halt_that_ends_in_a_circuit_breaker_reopens_with_the_market(desk):
    book = desk.venue.venue.market.books["XYZ"]
    desk.order(Side.SELL, 60, BID + 200)
    desk.record(steps.Halt("XYZ", True))
    desk.venue.server.hub.sequencer.submit(Breaker(1))
    desk.record(steps.Halt("XYZ", False), steps.Add("XYZ", 3, True, 100, BID + 300))
    assert (book.halted, desk.fills()) == (True, [])
    await desk.venue.advance(15 * 60)
    assert (book.halted, desk.fills()) == (False, [(60, BID + 200)])
