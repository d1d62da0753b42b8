"""What one input costs on books of two sizes, in lines executed. Prints them as JSON.

Each case sets up a book from about `n` orders, and returns the input to count. Its symbol is
price/time, unless its name begins with `pro_rata`.
"""

import json
from dataclasses import replace

from contramid.engine import commands as c
from contramid.engine.events import Executed, Rejected
from contramid.engine.reasons import BreakReason, CancelReason
from contramid.engine.recorded.commands import RecordedAdd, RecordedFill, RecordedSweep
from contramid.engine.rulebook import NASDAQ
from contramid.engine.terms import (
    MAX_SHARES,
    SECOND_NS,
    Allocation,
    Listing,
    Phase,
    SelfMatch,
    Side,
    Terms,
    TimeInForce,
)
from tests.engine import orders as o
from tests.support.core_work import Watched, counting

SMALL, LARGE = 100, 400
BID, MID, ASK = 100_0000, 110_0000, 120_0000
PLAIN = Terms()
RESERVE = Terms(max_floor=100)
TIMED = Terms(time_in_force=TimeInForce.TIMED, lifetime_ns=SECOND_NS)
TRADES_NOW = replace(o.HIDDEN, trade_now=True)
TOUCHING = {}  # the input touches about `n` orders
ALOOF = {}  # it touches a few, however many rest


def touching(case):
    TOUCHING[case.__name__] = case


def aloof(case):
    ALOOF[case.__name__] = case


class Desk(Watched):
    def __init__(self, allocation=Allocation.PRICE_TIME):
        super().__init__()
        self.tokens = 0
        listing = Listing("XYZ", allocation=allocation)
        self.run(c.SetRulebook(NASDAQ), c.ListSymbol(listing), c.SetPhase(Phase.MARKET))
        self.run(quote(BID, ASK))

    def run(self, *commands):
        events = [event for command in commands for event in self.apply(command)]
        assert not [event.reason for event in events if isinstance(event, Rejected)]
        return events

    def order(self, side, shares, limit, terms=PLAIN, **changes):
        self.tokens += 1
        terms, token = replace(terms, **changes), b"%d" % self.tokens
        return c.Enter("ALPHA", token, "ALFA", "XYZ", side, shares, limit, terms)

    def buy(self, *words, **changes):
        return self.order(Side.BUY, *words, **changes)

    def sell(self, *words, **changes):
        return self.order(Side.SELL, *words, **changes)

    def buys(self, n, *words, **changes):
        self.run(*[self.buy(*words, **changes) for _ in range(n)])

    def sells(self, n, *words, **changes):
        self.run(*[self.sell(*words, **changes) for _ in range(n)])


def quote(bid, ask):
    return c.Quote("XYZ", "N", bid, 100, ask, 100)


@touching
def a_sweep_of_one_queue(d, n):
    d.buys(n, 100, MID)
    return d.sell(MAX_SHARES, MID)


@touching
def a_sweep_of_many_levels(d, n):
    d.run(*[d.buy(100, BID + 100 * step) for step in range(n)])
    return d.sell(MAX_SHARES, BID)


@touching
def a_sweep_of_pegs_and_hidden_orders_in_turn(d, n):
    for _ in range(n):
        d.run(d.buy(100, 0, o.MIDPOINT), d.buy(100, MID, o.HIDDEN))
    return d.sell(MAX_SHARES, MID, o.IOC)


@touching
def cancel_oldest_against_reserve_orders(d, n):
    d.buys(n, 500, MID, RESERVE)
    return d.sell(100, MID, self_match=SelfMatch.CANCEL_OLDEST)


@touching
def reserve_orders_refresh(d, n):
    d.buys(n, 500, MID, RESERVE)
    return d.sell(100 * n, MID)


@touching
def cmos_step_aside(d, n):
    d.buys(n, 100, 0, o.CMO)
    return d.sell(200, BID, o.IOC)


@touching
def a_mass_cancel_of_pegs_and_hidden_orders_in_turn(d, n):
    for _ in range(n):
        d.run(d.buy(100, 0, o.MIDPOINT), d.buy(100, MID, o.HIDDEN))
    return c.CancelAll(CancelReason.SUPERVISORY, "ALPHA")


@touching
def pegs_among_hidden_orders_are_carried(d, n):
    for _ in range(n):
        d.run(d.buy(100, 0, o.MIDPOINT), d.buy(100, MID, o.HIDDEN))
    return quote(BID + 200, ASK)


@touching
def shown_pegs_move_under_hidden_levels(d, n):
    d.run(*[d.buy(100, BID + 1_0000 + 100 * step, o.HIDDEN) for step in range(n)])
    d.buys(n, 100, 0, o.PRIMARY_PEG)
    return quote(BID + 100, ASK)


@touching
def pegs_move_past_minimums(d, n):
    d.sells(n, 500, MID + 100, o.HIDDEN, min_shares=500)
    d.buys(n, 100, 0, o.MIDPOINT)
    return quote(BID + 200, ASK)


@touching
def pegs_move_past_midpoint_post_only_orders(d, n):
    d.buys(1, 100, 0, o.MIDPOINT)
    d.sells(n, 100, 0, o.MPPO)
    d.buys(n, 100, 0, o.MIDPOINT)
    return quote(BID + 200, ASK)


@touching
def pegs_with_minimums_move_past_too_few_shares(d, n):
    d.sells(n, 100, MID + 100, o.HIDDEN)
    d.buys(n, 100_000, 0, o.MIDPOINT, min_shares=100_000)
    return quote(BID + 200, ASK)


@touching
def post_only_pegs_with_trade_now_spare_older_orders(d, n):
    d.sells(n, 100, MID + 100, o.HIDDEN)
    d.buys(n, 100, 0, o.MPPO, trade_now=True)
    return quote(BID + 200, ASK)


@touching
def many_trade_now(d, n):
    d.buys(n, 100, MID, TRADES_NOW)
    return d.sell(MAX_SHARES, MID, o.POST_ONLY)


@touching
def many_use_discretion_behind_others_that_cannot(d, n):
    d.buys(n, 100, BID + 100, discretion=BID + 200)
    d.buys(n, 100, BID, discretion=MID)
    return d.sell(MAX_SHARES, MID)


@touching
def orders_expire_beside_takers(d, n):
    d.buys(n, 100, BID, discretion=BID + 100)
    d.sells(n, 100, ASK, TIMED)
    return c.Tick(SECOND_NS)


@touching
def orders_expire_in_a_crossed_market(d, n):
    d.sells(n, 100, ASK, TIMED)
    d.run(c.SetPegWait(9 * SECOND_NS), quote(BID + 100, BID))
    d.buys(n, 100, 0, o.MIDPOINT)
    return c.Tick(SECOND_NS)


@touching
def pegs_wait_in_vain(d, n):
    d.run(quote(BID + 100, BID))
    d.buys(n, 100, 0, o.MIDPOINT)
    return c.Tick(SECOND_NS)


@touching
def melos_ripen_and_trade(d, n):
    d.buys(n, 100, 0, o.MELO)
    d.sells(n, 100, 0, o.MELO)
    return c.Tick(SECOND_NS)


@touching
def melos_ripen_and_meet_the_book(d, n):
    d.sells(n, 100, 0, o.CMO)
    d.buys(n, 100, 0, o.MELO_CB)
    return c.Tick(SECOND_NS)


@touching
def melos_ripen_beside_pegs_that_will_not_meet_them(d, n):
    d.sells(n, 100, 0, o.MIDPOINT)
    d.buys(n, 100, 0, o.MELO_CB)
    return c.Tick(SECOND_NS)


@touching
def melos_ripen_and_miss_each_others_minimums(d, n):
    d.buys(n, 500, 0, o.MELO, min_shares=500)
    d.sells(n, 100, 0, o.MELO)
    return c.Tick(SECOND_NS)


@touching
def ripe_melos_come_within_their_limits(d, n):
    d.buys(n, 100, MID, o.MELO)
    d.run(c.Tick(SECOND_NS), quote(BID + 200, ASK))
    d.sells(n, 100, 0, o.MELO)
    d.run(c.Tick(2 * SECOND_NS))
    return quote(BID, ASK)


@touching
def the_cross_and_the_end_of_the_day(d, n):
    for step in range(n):
        d.run(d.buy(100, MID + 100 * step, o.ON_CLOSE), d.sell(100, 0, o.ON_CLOSE))
        d.run(d.buy(500, BID + 100 * step, RESERVE), d.buy(100, 0, o.MIDPOINT))
    return c.SetPhase(Phase.CLOSED)


@touching
def the_halt_cross(d, n):
    d.buys(n, 500, BID, RESERVE)
    d.run(c.SetHalt("XYZ", True), c.Reopen("XYZ", SECOND_NS))
    for step in range(n):
        d.run(d.buy(100, MID + 100 * step), d.sell(100, MID + 100 * step), d.sell(100, BID))
    return c.Tick(SECOND_NS)


@aloof
def an_imbalance_above_a_deep_book(d, n):
    d.buys(n, 100, BID)
    d.run(c.SetHalt("XYZ", True), c.Reopen("XYZ", 9 * SECOND_NS), d.buy(100, MID), d.sell(100, MID))
    return c.Tick(SECOND_NS)


@aloof
def bands_that_follow_the_trades(d, n):
    d.run(c.ListSymbol(Listing("LULD", luld_tier=1)))
    orders = [d.buy(100, BID) for _ in range(n)] + [d.buy(100, MID), d.sell(100, MID)]
    for order in orders:
        order.symbol = "LULD"
    d.run(*orders[:-1])
    return orders[-1]


@aloof
def a_break(d, n):
    d.buys(n, 100, BID)
    fills = [e for e in d.run(d.sell(100, BID)) if isinstance(e, Executed)]
    sides = [c.Standing(f.order, f.ref, f.chain, f.leaves, f.filled, f.value) for f in fills]
    return c.Break(1, 100, BID, sides, BreakReason.ERRONEOUS)


@aloof
def a_small_order_passes_minimums_again(d, n):
    d.sells(n, 500, MID, o.HIDDEN, min_shares=500)
    d.run(d.buy(100, MID, o.IOC))
    return d.buy(100, MID, o.IOC)


@aloof
def an_order_beside_takers(d, n):
    d.buys(n, 100, BID, TRADES_NOW, discretion=BID + 100)
    d.sells(1, 100, ASK)
    return d.sell(100, MID)


@aloof
def an_order_beside_melos(d, n):
    d.buys(n, 100, BID, o.MELO)
    d.buys(n, 100, 0, o.MELO)
    d.run(c.Tick(SECOND_NS))
    return d.sell(100, ASK + 100)


@aloof
def an_order_in_a_crossed_market(d, n):
    d.buys(n, 100, MID)
    d.buys(1, 100, 0, o.MIDPOINT)
    d.run(quote(BID, MID - 100))
    return d.sell(100, MID)


@aloof
def an_order_under_hidden_levels(d, n):
    d.run(*[d.buy(100, MID - 100 * step, o.HIDDEN) for step in range(n)])
    d.sells(1, 100, 0, o.PRIMARY_PEG)
    return d.buy(100, BID - 100)


@aloof
def a_quote_carries_midpoint_pegs(d, n):
    d.buys(n, 100, 0, o.CMO)
    return quote(BID + 200, ASK)


@touching
def pro_rata_among_many(d, n):
    d.buys(n, 300, MID)
    return d.sell(150 * n, MID)


@touching
def pro_rata_of_pegs_and_hidden_orders_in_turn(d, n):
    for _ in range(n):
        d.run(d.buy(100, 0, o.MIDPOINT), d.buy(100, MID, o.HIDDEN))
    return d.sell(MAX_SHARES, MID, o.IOC)


@touching
def pro_rata_through_many_price_setters(d, n):
    d.run(*[d.buy(100, BID + 100 * step) for step in range(n)])
    return d.sell(MAX_SHARES, BID)


@touching
def pro_rata_against_own_reserve_orders(d, n):
    d.buys(n, 500, MID, RESERVE)
    return d.sell(100, MID, self_match=SelfMatch.CANCEL_OLDEST)


@aloof
def pro_rata_of_a_small_order(d, n):
    d.run(*[d.buy(1_000 + size, MID) for size in range(n)], d.sell(100, MID))
    return d.sell(300, MID)


@aloof
def pro_rata_past_minimums_to_an_odd_lot(d, n):
    d.buys(n, 500, BID, o.HIDDEN, min_shares=500)
    d.buys(n, 50, BID, o.HIDDEN)
    d.run(d.sell(10, BID))
    return d.sell(10, BID)


@aloof
def pro_rata_among_midpoint_pegs(d, n):
    d.buys(n, 500, 0, o.MIDPOINT, min_shares=500)
    d.buys(n, 100, 0, o.MIDPOINT)
    d.run(d.sell(100, MID))
    return d.sell(100, MID)


@aloof
def a_recorded_execution_at_the_head_of_a_long_queue(d, n):
    d.run(d.buy(100, BID))
    d.run(*[RecordedAdd("XYZ", b"%d" % number, True, 100, MID) for number in range(n)])
    return RecordedSweep("XYZ", True, [RecordedFill(b"0", 100, MID, 0)])


def cost(case, n):
    by_size = case.__name__.startswith("pro_rata")
    desk = Desk(Allocation.PRICE_SETTER if by_size else Allocation.PRICE_TIME)
    command = case(desk, n)
    with counting() as work:
        desk.run(command)
    return work.lines


if __name__ == "__main__":
    cases = TOUCHING | ALOOF
    print(json.dumps({name: [cost(cases[name], n) for n in (SMALL, LARGE)] for name in cases}))
