"""The national best bid and offer, and the other venues' quotes that go into it."""

from mypy_extensions import i64, mypyc_attr

from ..commands import Quote
from ..terms import NO_PRICE
from .ranks import ABSENT, rank_of


@mypyc_attr(free_list_len=1)
class Nbbo:
    """One moment's NBBO, as ranks. It never changes, so an order can keep the one it arrived to."""

    def __init__(self, bid: i64, ask: i64) -> None:
        self.bid = bid
        self.ask = ask
        self.valid = bid != ABSENT and ask != ABSENT and bid + ask <= 0

    def is_crossed(self) -> bool:
        return self.bid + self.ask > 0

    def near(self, buy: bool) -> i64:
        return self.bid if buy else self.ask

    def far(self, buy: bool) -> i64:
        """The other side, in this side's terms."""
        return -self.ask if buy else -self.bid

    def midpoint(self, buy: bool) -> i64:
        """Half-way, rounded down for a buy and up for a sell."""
        return (self.near(buy) + self.far(buy)) // 2 if self.valid else ABSENT


class AwayQuotes:
    """Each other venue's latest quote in one symbol, and the best of them."""

    def __init__(self) -> None:
        self.quotes: list[Quote] = []
        self.bid: i64 = ABSENT
        self.ask: i64 = ABSENT

    def update(self, latest: Quote) -> bool:
        """Take a quote in. True if it changed the best prices."""
        before_bid, before_ask = self.bid, self.ask
        self.quotes = [quote for quote in self.quotes if quote.venue != latest.venue]
        if latest.bid or latest.ask:
            self.quotes.append(latest)
        self._measure()
        return self.bid != before_bid or self.ask != before_ask

    def use_up(self, quote: Quote, buy: bool, shares: int) -> None:
        """A routed order took `shares` of the quote. A side with none left is withdrawn."""
        left = Quote(
            quote.symbol, quote.venue, quote.bid, quote.bid_size, quote.ask, quote.ask_size
        )
        if buy:
            left.ask_size -= shares
            left.ask = left.ask if left.ask_size else NO_PRICE
        else:
            left.bid_size -= shares
            left.bid = left.bid if left.bid_size else NO_PRICE
        index = self.quotes.index(quote)
        self.quotes[index : index + 1] = [left] if left.bid or left.ask else []
        self._measure()

    def _measure(self) -> None:
        self.bid = self.ask = ABSENT
        for quote in self.quotes:
            self.bid = max(self.bid, rank_of(quote.bid, True, ABSENT))
            self.ask = max(self.ask, rank_of(quote.ask, False, ABSENT))
