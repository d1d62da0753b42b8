"""A seeded synthetic market: three away venues, and eight firms that send orders of all kinds.

It reads the prices and open orders that it needs from the core, so it carries on from wherever a
restart or a new day leaves the book. Every resting order expires, which bounds their number.
In any one symbol a firm only buys or only sells, so it never meets or moves its own orders.
"""

from collections.abc import Sequence
from dataclasses import replace
from random import Random
from typing import NamedTuple
from zlib import crc32

from ...engine.books.book import Book
from ...engine.books.market import Market
from ...engine.books.ranks import price_of
from ...engine.commands import Cancel, Command, Enter, Quote
from ...engine.terms import DOLLAR, MAX_SHARES, NO_PRICE, SECOND_NS, Phase, Side, Terms, TimeInForce
from .styles import STYLES, SWEEP, Anchor, Style

# A configured login cannot have a ~ in its name, so these are never a member's.
FIRMS = {f"sim~{letter.lower()}": f"SIM{letter}" for letter in "ABCDEFGH"}
VENUES = ("SIM1", "SIM2", "SIM3")
USUAL_PRICES = (105_000, 482_000, 1_317_500, 236_000, 749_000)

STEPS_PER_S = 4  # in each symbol
MAX_STEPS_PER_S = 100
LIFETIMES_S = (10, 20, 30, 40)
MIN_SPREAD_TICKS = 2  # so that a move of one tick never crosses a venue that has yet to follow
MAX_SPREAD_TICKS = 6
MAX_SWEEP_LOTS = 100
PULL = 0.05  # the distance from the usual price at which every move is back toward it
INFORMED = 0.6  # how often the next move follows a large, aggressive order

_WEIGHTS = [style.weight for style in STYLES]


class _Away(NamedTuple):
    bid: int
    ask: int


class SyntheticMarket:
    def __init__(self, symbols: Sequence[str], seed: int) -> None:
        self.symbols = list(dict.fromkeys(symbols))
        self._random = Random(seed)
        self._usual = {s: USUAL_PRICES[n % len(USUAL_PRICES)] for n, s in enumerate(self.symbols)}
        self._last_bids: dict[str, int] = {}  # to open a new day where the old one ended
        self._pushes: dict[str, int] = {}

    def pause_s(self) -> float:
        """How long to wait before the next step."""
        return self._random.expovariate(min(STEPS_PER_S * len(self.symbols), MAX_STEPS_PER_S))

    def step(self, market: Market) -> list[Command]:
        """At most one order or cancel, then any quotes. Apply them before the next step."""
        book = market.books[self._random.choice(self.symbols)]
        if market.phase is not Phase.MARKET or book.halted:
            return []
        away = next((_Away(q.bid, q.ask) for q in book.away.quotes if q.venue == VENUES[0]), None)
        draw = self._random.random()
        if away is None or NO_PRICE in away:
            return self._quotes(book, self._opening(book))
        if draw < 0.25:
            return self._move(market, book, away)
        buy = self._random.random() < 0.5
        if draw < 0.30:
            return self._cancel(market, book, buy)
        return self._order(market, book, buy, self._random.choices(STYLES, _WEIGHTS)[0])

    def _opening(self, book: Book) -> _Away:
        symbol, tick = book.listing.symbol, book.listing.tick
        bid = self._last_bids.get(symbol, self._usual[symbol]) // tick * tick
        return _Away(bid, bid + 4 * tick)

    def _move(self, market: Market, book: Book, away: _Away) -> list[Command]:
        symbol, tick = book.listing.symbol, book.listing.tick
        drift = (away.bid / self._usual[symbol] - 1) / PULL
        way = self._pushes.pop(symbol, 0) or (1 if self._random.uniform(-1, 1) > drift else -1)
        bid_ticks, ask_ticks = self._random.choice([(1, 1), (1, 0), (0, 1)])
        moved = _Away(away.bid + way * bid_ticks * tick, away.ask + way * ask_ticks * tick)
        if not MIN_SPREAD_TICKS <= (moved.ask - moved.bid) // tick <= MAX_SPREAD_TICKS:
            moved = _Away(away.bid + way * tick, away.ask + way * tick)
        if moved.bid < 2 * DOLLAR:
            return []
        # Someone takes the orders that the move would leave stale, or the NBBO would cross.
        buy = way > 0
        limit = moved.bid if buy else moved.ask
        queues = book.side(not buy).queues
        reached = [queue for queue in queues if queue.rank >= (-limit if buy else limit)]
        if not any(queue.shown for queue in reached):
            return self._quotes(book, moved)
        stale = sum(slot.shares for queue in reached for slot in queue.slots())
        most = min(MAX_SWEEP_LOTS * book.listing.round_lot, MAX_SHARES)
        sweep = self._enter(market, book, buy, min(stale, most), limit, SWEEP)
        return [sweep] if stale > most else [sweep, *self._quotes(book, moved)]

    def _quotes(self, book: Book, best: _Away) -> list[Command]:
        listing, random = book.listing, self._random
        self._last_bids[listing.symbol] = best.bid
        quotes: list[Command] = []
        for most_behind, venue in enumerate(VENUES):
            bid = best.bid - random.randint(0, most_behind) * listing.tick
            ask = best.ask + random.randint(0, most_behind) * listing.tick
            bid_size, ask_size = (random.randint(1, 9) * listing.round_lot for _ in range(2))
            quotes.append(Quote(listing.symbol, venue, bid, bid_size, ask, ask_size))
        return quotes

    def _order(self, market: Market, book: Book, buy: bool, style: Style) -> list[Command]:
        nbbo, listing, random = book.nbbo(), book.listing, self._random
        if not nbbo.valid:
            return []
        limit = NO_PRICE
        if style.anchor is not Anchor.NONE:
            anchor = nbbo.near(buy) if style.anchor is Anchor.NEAR else nbbo.far(buy)
            rank = anchor // listing.tick * listing.tick
            limit = price_of(rank + random.choice(style.ticks) * listing.tick)
        terms = style.terms
        if terms.time_in_force is not TimeInForce.IOC:
            lifetime_ns = random.choice(LIFETIMES_S) * SECOND_NS
            terms = replace(terms, time_in_force=TimeInForce.TIMED, lifetime_ns=lifetime_ns)
        if terms.max_floor:
            terms = replace(terms, max_floor=listing.round_lot)
        if style.pushes and random.random() < INFORMED:
            self._pushes[listing.symbol] = 1 if buy else -1
        shares = min(random.choice(style.lots) * listing.round_lot, MAX_SHARES)
        return [self._enter(market, book, buy, shares, limit, terms)]

    def _cancel(self, market: Market, book: Book, buy: bool) -> list[Command]:
        login = self._login(book, buy)
        tokens = [
            token
            for token, order in market.account(login).orders.items()
            if order.displayed and order.entry.symbol == book.listing.symbol
        ]
        return [Cancel(login, self._random.choice(tokens))] if tokens else []

    def _enter(
        self, market: Market, book: Book, buy: bool, shares: int, limit: int, terms: Terms
    ) -> Enter:
        """The token is the reference that the order will get, so none is used twice in a day."""
        login, token = self._login(book, buy), b"%-14d" % (market.last_ref + 1)
        side = Side.BUY if buy else Side.SELL
        return Enter(login, token, FIRMS[login], book.listing.symbol, side, shares, limit, terms)

    def _login(self, book: Book, buy: bool) -> str:
        first = (crc32(book.listing.symbol.encode()) + buy) % 2
        return self._random.choice(list(FIRMS)[first::2])
