"""A number out of range gets one answer, compiled or not, and changes nothing."""

import pytest

from contramid.engine import commands as c
from contramid.engine.reasons import RejectReason
from contramid.engine.terms import MAX_PRICE, Listing, TimeInForce
from tests.engine.costs import ASK, BID, MID, Desk
from tests.engine.orders import MIDPOINT, PRIMARY_PEG
from tests.support import core_views

WILD = [2**63, 2**64 - 100_000, -(2**63) - 1, 10**30]


@pytest.fixture
def desk():
    """With a peg at rest, for which surveillance looks at each order before the core does."""
    desk = Desk()
    desk.buys(1, 100, 0, MIDPOINT)
    return desk


@pytest.mark.parametrize("number", [*WILD, MAX_PRICE + 100])
def test_a_members_order_is_rejected(desk, number):
    orders = {
        RejectReason.PRICE: desk.buy(100, number),
        RejectReason.SHARES: desk.sell(number, MID),
        RejectReason.MIN_SHARES: desk.buy(100, MID, min_shares=number),
        RejectReason.MAX_FLOOR: desk.buy(100, MID, max_floor=number),
        RejectReason.PEG: desk.buy(100, MID, PRIMARY_PEG, peg_offset=number),
        RejectReason.DISCRETION: desk.buy(100, MID, discretion=number),
        RejectReason.TIME_IN_FORCE: desk.buy(
            100, MID, time_in_force=TimeInForce.TIMED, lifetime_ns=number << 20
        ),
    }
    before = core_views.packed(desk.engine)
    for reason, order in orders.items():
        assert [event.reason for event in desk.apply(order)] == [reason]
    replace = c.Replace(b"1", desk.buy(100, number))
    assert [event.reason for event in desk.apply(replace)] == [RejectReason.PRICE]
    assert core_views.packed(desk.engine) == before


@pytest.mark.parametrize("number", [*WILD, -1])
def test_any_other_command_raises(desk, number):
    before = core_views.packed(desk.engine)
    for command in (
        c.Quote("XYZ", "N", number, 100, ASK, 100),
        c.Quote("XYZ", "N", BID, number, ASK, 100),
        c.Quote("XYZ", "N", BID, 100, number, 100),
        c.Quote("XYZ", "N", BID, 100, ASK, number),
        c.SetBands("XYZ", number, ASK),
        c.SetBands("XYZ", BID, number),
        c.Tick(number),
        c.SetClosingTime(number),
        c.SetPegWait(number),
        c.SetMeloHolding(number),
        c.ListSymbol(Listing("NEW", tick=number)),
        c.ListSymbol(Listing("NEW", round_lot=number)),
    ):
        with pytest.raises(ValueError, match=f"must be from .* and not {number:,}"):
            desk.engine.apply(command)
    assert core_views.packed(desk.engine) == before
