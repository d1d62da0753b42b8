"""What must hold on any flow. It reads commands and events, and uses neither book's matching."""

from contramid.engine import commands as c
from contramid.engine import events as e
from contramid.engine.terms import Cross, Display, Peg, Phase, Pool, Side, TimeInForce
from tests.support import core_views
from tests.support.core_crossed import Crossings

FOR_CROSS = {
    Cross.OPENING: {Pool.ON_OPEN, Pool.OPENING_IMBALANCE_ONLY},
    Cross.HALT: {Pool.HALT_CROSS},
    Cross.CLOSING: {Pool.ON_CLOSE, Pool.IMBALANCE_ONLY},
}
OFF_THE_BOOK = set().union(*FOR_CROSS.values())


class Invariants:
    def __init__(self):
        self.totals = {}  # leaves, filled and value of each open order, by chain
        self.shown = {}  # symbol, buy, shares and price, by feed reference
        self.shown_refs = set()
        self.last_match = 0
        self.quotes = {}
        self.bands = {}
        self.lots = {}
        self.halted = {}
        self.quoting = {}
        self.collars = {}
        self.tiers = {}
        self.price_test = {}
        self.phase = Phase.CLOSED
        self.crossings = Crossings()
        self.pairs = []  # of the cross in hand
        self.paired_terms = []

    def check(self, command, events, engine):
        self.check_events(command, events)
        self._check_books(engine)
        self.crossings.check(engine, events)

    def check_events(self, command, events):
        if isinstance(command, c.Quote):
            self.quotes.setdefault(command.symbol, {})[command.venue] = {
                True: [command.ask, command.ask_size],
                False: [command.bid, command.bid_size],
            }
        elif isinstance(command, c.SetBands) and not self.tiers[command.symbol]:
            self.bands[command.symbol] = command
        crossing = set()  # the sides on which our quote crossed the away quote during the command
        measured = set()  # the symbols whose quotes cannot have come to cross since
        for index, event in enumerate(events):
            if isinstance(event, e.Shown | e.Routed):
                measured.discard(event.symbol)
            if isinstance(event, e.Printed):
                if event.symbol not in measured:
                    crossing |= self._crossing(event.symbol)
                    measured.add(event.symbol)
                self._check_trade(events[0], *events[index - 2 : index + 1], crossing)
            elif isinstance(event, e.Prevented):  # which takes from the quote as a trade does
                crossing |= self._crossing(event.order.symbol)
            elif isinstance(event, e.Routed):
                crossing |= self._crossing(event.symbol)
                self._check_route(events[index - 1], event.venue)
            elif isinstance(event, e.Crossed):
                self._check_cross(event)
            if isinstance(event, e.Public):
                self._follow_feed(event)
            elif isinstance(event, e.Report) and not isinstance(event, e.Rejected | e.Broken):
                self._count_shares(event)

    def _count_shares(self, report):
        leaves, filled, value = self.totals.pop(report.chain, (None, 0, 0))
        assert (leaves is None) == (type(report) is e.Accepted), "a report for no open order"
        if isinstance(report, e.Accepted | e.Amended):
            leaves = report.order.shares
        elif isinstance(report, e.Executed | e.Cancelled):
            assert 0 < report.shares <= leaves
            leaves -= report.shares
        if isinstance(report, e.Executed):
            filled, value = filled + report.shares, value + report.shares * report.price
        assert (report.leaves, report.filled, report.value) == (leaves, filled, value)
        if leaves:
            self.totals[report.chain] = (leaves, filled, value)

    def _follow_feed(self, event):
        if isinstance(event, e.Shown):
            assert event.shown_ref not in self.shown_refs, "a feed reference was used twice"
            self.shown_refs.add(event.shown_ref)
            self.shown[event.shown_ref] = (event.symbol, event.buy, event.shares, event.price)
        elif isinstance(event, e.Withdrawn | e.Printed) and event.shown_ref:
            symbol, buy, shares, price = self.shown[event.shown_ref]
            left = shares - event.shares
            assert left == getattr(event, "left", left) >= 0
            assert price == getattr(event, "shown_price", price)
            self.shown[event.shown_ref] = (symbol, buy, left, price)
            if not left:
                del self.shown[event.shown_ref]
        elif isinstance(event, e.Listed):
            self.lots[event.listing.symbol] = event.listing.round_lot
            self.tiers[event.listing.symbol] = event.listing.luld_tier
        elif isinstance(event, e.BandsChanged):
            self.bands[event.symbol] = event
        elif isinstance(event, e.CollarSet):
            self.collars[event.symbol] = event
        elif isinstance(event, e.PhaseChanged):
            self.phase = event.phase
        elif isinstance(event, e.HaltChanged):
            self.halted[event.symbol] = event.halted
            self.quoting[event.symbol] = event.quoting
            self.collars.pop(event.symbol, None)
        elif isinstance(event, e.PriceTestChanged):
            self.price_test[event.symbol] = event.active

    def _away(self, symbol, buy):
        """The away price that an order on this side faces, or 0."""
        prices = [quote[buy][0] for quote in self.quotes.get(symbol, {}).values()]
        return (min if buy else max)(filter(None, prices), default=0)

    def _shown_through(self, symbol, buy, price):
        """Whether we show a round lot at prices more aggressive than `price`."""
        side = [entry for entry in self.shown.values() if entry[:2] == (symbol, buy)]
        return sum(n for *_, n, at in side if _beyond(buy, at, price)) >= self.lots[symbol]

    def _crossing(self, symbol):
        sides = (True, False)
        return {(symbol, b) for b in sides if self._shown_through(symbol, b, self._away(symbol, b))}

    def _check_route(self, fill, venue):
        order, buy = fill.order, fill.order.side is Side.BUY
        quote = self.quotes[order.symbol][venue][buy]
        self.last_match += 1
        assert order.terms.routable
        assert (fill.match, self.phase) == (self.last_match, Phase.MARKET)
        assert fill.price == quote[0] == self._away(order.symbol, buy), "not the best away price"
        assert not _beyond(buy, fill.price, order.limit), "through its limit"
        quote[1] -= fill.shares
        assert quote[1] >= 0, "more than was quoted"
        quote[0] = quote[1] and quote[0]

    def _check_cross(self, crossed):
        pairs, self.pairs = self.pairs, []
        terms, self.paired_terms = self.paired_terms, []
        assert {each.pool for each in terms} <= {Pool.CONTINUOUS, *FOR_CROSS[crossed.cross]}
        assert crossed.cross is Cross.CLOSING or all(t.peg is not Peg.MIDPOINT for t in terms)
        assert (crossed.cross is Cross.HALT) == bool(self.quoting.get(crossed.symbol))
        if pairs and (collar := self.collars.get(crossed.symbol)):
            assert collar.lower <= crossed.price <= collar.upper, "beyond the auction collar"
        self.last_match += bool(pairs)
        assert crossed.match == (self.last_match if pairs else 0)
        assert (crossed.pairs, crossed.shares) == (len(pairs), sum(each.shares for each in pairs))
        assert all((p.price, p.cross_match) == (crossed.price, crossed.match) for p in pairs)

    def _check_trade(self, first, resting, taker, printed, crossing):
        symbol, price = printed.symbol, printed.price
        self.last_match += 1
        for event in (resting, taker, printed):
            assert (event.match, event.shares, event.price) == (
                self.last_match,
                printed.shares,
                price,
            )
        assert (resting.order.side is Side.BUY) != (taker.order.side is Side.BUY)
        assert self.phase is not Phase.CLOSED
        assert not self.halted.get(symbol) or (
            self.quoting[symbol] and isinstance(printed, e.Paired)
        )
        in_cross, pools = (
            isinstance(printed, e.Paired),
            {f.order.terms.pool for f in (resting, taker)},
        )
        self.pairs += [printed] * in_cross
        self.paired_terms += [resting.order.terms, taker.order.terms] * in_cross
        assert not pools & ({Pool.MELO, Pool.MELO_CB} if in_cross else OFF_THE_BOOK)
        assert pools != {Pool.MELO, Pool.CONTINUOUS}, "an M-ELO traded with the book"
        for fill in (resting, taker):
            order, buy = fill.order, fill.order.side is Side.BUY
            ranged = order.terms.discretion or order.terms.discretion_peg is not Peg.NONE
            if fill is resting or not ranged:
                assert not _beyond(buy, price, order.limit), "through its limit"
            elif _beyond(buy, price, order.limit):
                assert not _beyond(buy, price, order.terms.discretion), "through its discretion"
            shown = order.terms.display is not Display.HIDDEN
            stayed_put = fill is resting and shown and price == order.limit
            spared = shown if in_cross else stayed_put and printed.shown_ref
            if self.price_test.get(symbol) and order.side is Side.SHORT and not spared:
                assert price > self._away(symbol, False), "a short sale at or below the bid"
            if self.phase is Phase.MARKET:
                bands = self.bands.get(symbol)
                band = bands and (bands.upper if buy else bands.lower)
                assert not _beyond(buy, price, band), "through a band"
                entering = isinstance(first, e.Accepted) and first.ref == fill.ref
                excused = (entering and order.terms.iso) or (
                    stayed_put and (symbol, buy) in crossing
                )
                assert excused or in_cross or not _beyond(buy, price, self._away(symbol, buy)), (
                    "trade-through"
                )

    def _check_books(self, engine):
        """The feed and the reports add up to the core's book, which shows no lock of its own."""
        shown, resting = {}, {}
        for symbol in self.lots:
            for buy in (True, False):
                for slot in core_views.slots(engine, symbol, buy):
                    resting[slot.order.chain] = resting.get(slot.order.chain, 0) + slot.shares
                    if slot.shown_ref:
                        shown[slot.shown_ref] = (
                            symbol,
                            buy,
                            slot.shares,
                            abs(slot.queue.shown_rank),
                        )
            bids = [p for s, buy, _, p in shown.values() if s == symbol and buy]
            asks = [p for s, buy, _, p in shown.values() if s == symbol and not buy]
            assert not (bids and asks and max(bids) >= min(asks)), "the shown book is locked"
        assert shown == self.shown
        orders = [o for account in engine.market.accounts.values() for o in account.orders.values()]
        assert {o.chain: (o.leaves, o.filled, o.value) for o in orders} == self.totals
        for order in orders:
            terms = order.entry.terms
            is_held = order in engine.market.books[order.entry.symbol].held
            assert not is_held or (
                self.halted[order.entry.symbol] and terms.peg is not Peg.MIDPOINT
            )
            if terms.pool is not Pool.CONTINUOUS or is_held:
                assert order.chain not in resting
                continue
            assert terms.time_in_force not in (TimeInForce.IOC, TimeInForce.FILL_OR_KILL)
            waiting = terms.peg is not Peg.NONE and order.waits_until_ns
            assert resting.get(order.chain, 0) == (0 if waiting else order.leaves)


def _beyond(buy, price, bound):
    return bool(bound) and (price > bound if buy else price < bound)
