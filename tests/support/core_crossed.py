"""After settling, two resting orders lock or cross only for a reason that the rules name."""

from collections import Counter

from contramid.engine.events import Executed
from contramid.engine.terms import CENT, DOLLAR, Peg, SelfMatch, Side
from tests.support import core_views

MAX_PAIRS = 2_000  # of one book. A deeper overlap is checked from the best prices down


class Crossings:
    """A pair is judged when it forms. The rules trade only an order that arrives or takes, so a
    pair may outlast its reason: the minimum that kept it apart may shrink, for example."""

    def __init__(self):
        self._pairs = set()
        self._ranks = []  # of those that rested before the latest command, or traded in it
        self._taken = Counter()  # from each order as it rested, in the latest command

    def check(self, engine, events):
        pairs, ranks, self._taken = set(), [], Counter()
        for event in events:
            if isinstance(event, Executed) and event.liquidity.startswith("added"):
                self._taken[event.chain] += event.shares
                rank = event.price if event.order.side is Side.BUY else -event.price
                self._ranks.append((event.chain, event.order, rank))
        for symbol, book in engine.market.books.items():
            bids, asks = (_orders(engine, symbol, buy) for buy in (True, False))
            ranks += [(order.chain, order.entry, order.rank()) for order in bids + asks]
            for bid, ask in _overlap(bids, asks):
                pair = (bid.chain, bid.stamp, ask.chain, ask.stamp)
                pairs.add(pair)
                if pair not in self._pairs and not book.halted:
                    older, newer = sorted((bid, ask), key=lambda order: order.timestamp())
                    reason = self._reason(engine.market.choices, older, newer, ranks)
                    assert reason, f"{older.entry.token} and {newer.entry.token} rest crossed"
        self._pairs, self._ranks = pairs, ranks

    def _reason(self, choices, older, newer, ranks):
        gain = older.rank() + newer.rank()
        if newer.entry.terms.post_only and gain < _least_gain(newer, choices):
            return "the newer is post-only, and would gain too little"
        if older.entry.terms.post_only and not older.displayed and gain == 0:
            return "the older is a midpoint post-only order, and is only locked"
        if older.fixed:
            return "a fixed peg does not trade while the NBBO is crossed"
        if self._minimum(older) > newer.leaves or self._minimum(newer) > older.leaves:
            return "one is too small for the other's minimum"
        if newer.minimum() and newer.entry.terms.self_match is not SelfMatch.ALLOW:
            return "its own firm's orders do not count toward a minimum"
        if older.minimum() and self._has_rival(newer, 1 - older.rank(), ranks):
            return "the older has a minimum, and a better-priced order rests unmatched against it"
        if older.minimum() and newer.minimum() and self._has_rival(older, older.rank(), ranks):
            return "the orders ahead would leave too little for the older's minimum"
        return None

    def _minimum(self, order):
        """As the pair may have formed, for it can shrink later in the same command."""
        return min(order.entry.terms.min_shares, order.leaves + self._taken[order.chain])

    def _has_rival(self, order, least_rank, ranks):
        """Whether another order of its side is ranked so high, or was before or in the command."""
        return any(
            chain != order.chain
            and (entry.side is Side.BUY, entry.symbol) == (order.buy, order.entry.symbol)
            and rank >= least_rank
            for chain, entry, rank in self._ranks + ranks
        )


def _least_gain(order, choices):
    if order.entry.terms.peg is Peg.MIDPOINT:
        return 1
    price = abs(order.rank())
    if price >= DOLLAR:
        return CENT
    return max(1, choices.taking_cost_per_share / 100 + choices.taking_cost_of_price * price / 1e6)


def _orders(engine, symbol, buy):
    return list(dict.fromkeys(slot.order for slot in core_views.slots(engine, symbol, buy)))


def _overlap(bids, asks):
    pairs = []
    for bid in bids:
        for ask in asks:
            if bid.rank() + ask.rank() < 0 or len(pairs) == MAX_PAIRS:
                break
            pairs.append((bid, ask))
    return pairs
