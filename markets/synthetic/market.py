"""A seeded synthetic market: three away venues, and eight firms that send orders of all kinds.

It reads the prices and open orders that it needs from the core, so it carries on from wherever a
restart or a new day leaves the book. Every resting order expires, which bounds their number.
In any one symbol a firm only buys or only sells, so it never meets or moves its own orders.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate
from random import Random
from typing import NamedTuple
from zlib import crc32

from ...engine.books.book import Book
from ...engine.books.market import Market
from ...engine.books.ranks import price_of
from ...engine.commands import Cancel, Command, Enter, Quote
from ...engine.terms import DOLLAR, MAX_SHARES, NO_PRICE, SECOND_NS, Phase, Side, Terms, TimeInForce
from ...gateway.config.demo import Character
from .styles import STYLES, SWEEP, Anchor, Style
from .walk import Walk

# A configured login cannot have a ~ in its name, so these are never a member's.
FIRMS = {f"sim~{letter.lower()}": f"SIM{letter}" for letter in "ABCDEFGH"}
VENUES = ("SIM1", "SIM2", "SIM3")
USUAL_PRICES = (105_000, 482_000, 1_317_500, 236_000, 749_000)

STEPS_PER_S = 4  # in each symbol that is given no rate
MAX_STEPS_PER_S = 100  # in those together
MOVES = 0.25  # the share of steps that move the away quotes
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
    def __init__(self, symbols: Sequence[str | Character], seed: int) -> None:
        given = [Character(each) if isinstance(each, str) else each for each in symbols]
        characters = list({each.symbol: each for each in given}.values())
        self.symbols = [each.symbol for each in characters]
        self._random = Random(seed)
        self._usual = {s: USUAL_PRICES[n % len(USUAL_PRICES)] for n, s in enumerate(self.symbols)}
        unrated = sum(each.rate is None for each in characters)
        usual_rate = min(STEPS_PER_S, MAX_STEPS_PER_S / max(unrated, 1))
        rates = [each.rate or usual_rate for each in characters]
        self._rates = list(accumulate(rates))
        self._are_alike = len(set(rates)) == 1
        self._walks = {
            each.symbol: Walk(each, each.price or self._usual[each.symbol], MOVES * rate)
            for each, rate in zip(characters, rates, strict=True)
            if (each.price, each.spread, each.volatility) != (None, None, None)
        }
        self._last_bids: dict[str, int] = {}  # to open a new day where the old one ended
        self._pushes: dict[str, int] = {}

    def pause_s(self) -> float:
        """How long to wait before the next step."""
        return self._random.expovariate(self._rates[-1])

    def step(self, market: Market) -> list[Command]:
        """At most one order or cancel, then any quotes. Apply them before the next step."""
        book = market.books[self._next_symbol()]
        if market.phase is not Phase.MARKET or book.halted:
            return []
        away = next((_Away(q.bid, q.ask) for q in book.away.quotes if q.venue == VENUES[0]), None)
        draw = self._random.random()
        if away is None or NO_PRICE in away:
            return self._quotes(book, self._opening(book))
        if draw < MOVES:
            return self._move(market, book, away)
        buy = self._random.random() < 0.5
        if draw < 0.30:
            return self._cancel(market, book, buy)
        return self._order(market, book, buy, self._random.choices(STYLES, _WEIGHTS)[0])

    def _next_symbol(self) -> str:
        if self._are_alike:
            return self._random.choice(self.symbols)
        return self._random.choices(self.symbols, cum_weights=self._rates)[0]

    def _opening(self, book: Book) -> _Away:
        symbol, tick = book.listing.symbol, book.listing.tick
        if walk := self._walks.get(symbol):
            walk.begin(None)
            return _Away(*walk.quote(tick))
        bid = self._last_bids.get(symbol, self._usual[symbol]) // tick * tick
        return _Away(bid, bid + 4 * tick)

    def _move(self, market: Market, book: Book, away: _Away) -> list[Command]:
        symbol, tick = book.listing.symbol, book.listing.tick
        if walk := self._walks.get(symbol):
            walk.begin((away.bid + away.ask) // 2)
            walk.move(self._random, self._pushes.pop(symbol, 0))
            return self._shift(market, book, away, _Away(*walk.quote(tick)))
        drift = (away.bid / self._usual[symbol] - 1) / PULL
        way = self._pushes.pop(symbol, 0) or (1 if self._random.uniform(-1, 1) > drift else -1)
        bid_ticks, ask_ticks = self._random.choice([(1, 1), (1, 0), (0, 1)])
        moved = _Away(away.bid + way * bid_ticks * tick, away.ask + way * ask_ticks * tick)
        if not MIN_SPREAD_TICKS <= (moved.ask - moved.bid) // tick <= MAX_SPREAD_TICKS:
            moved = _Away(away.bid + way * tick, away.ask + way * tick)
        return [] if moved.bid < 2 * DOLLAR else self._shift(market, book, away, moved)

    def _shift(self, market: Market, book: Book, away: _Away, moved: _Away) -> list[Command]:
        """Someone takes the orders that the move would leave stale, or the NBBO would cross."""
        buy = sum(moved) > sum(away)
        limit = moved.bid if buy else moved.ask
        queues = book.side(not buy).queues
        reached = [queue for queue in queues if queue.rank >= (-limit if buy else limit)]
        if not any(queue.shown for queue in reached):
            return self._requote(book, away, moved)
        stale = sum(slot.shares for queue in reached for slot in queue.slots())
        most = min(MAX_SWEEP_LOTS * book.listing.round_lot, MAX_SHARES)
        sweep = self._enter(market, book, buy, min(stale, most), limit, SWEEP)
        return [sweep] if stale > most else [sweep, *self._requote(book, away, moved)]

    def _requote(self, book: Book, away: _Away, moved: _Away) -> list[Command]:
        """Before a long move all venues back away, so that the first to move crosses no other."""
        if moved.bid < away.ask and away.bid < moved.ask:
            return self._quotes(book, moved)
        wide = _Away(min(away.bid, moved.bid), max(away.ask, moved.ask))
        return self._quotes(book, wide) + self._quotes(book, moved)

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
