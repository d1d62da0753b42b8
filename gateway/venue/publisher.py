"""Who hears of each event: the owner, its firm's drop copies, the feed and the tape."""

from ...engine.books.market import Market
from ...engine.books.ranks import price_of
from ...engine.events import (
    BandsChanged,
    Crossed,
    Event,
    Executed,
    HaltChanged,
    Listed,
    Paired,
    PhaseChanged,
    PrintBroken,
    Printed,
    Public,
    Report,
    Routed,
    Shown,
    Withdrawn,
)
from ...engine.terms import Phase
from ...protocols.entry import Day
from ...protocols.fix.requests.audience import Audience
from ...protocols.itch.feed import ItchFeed
from ...protocols.tape.feed import Tape
from ..streams import Streams
from .ledger import Bookkeeper
from .member import Member
from .window import MarketWindow


class Publisher:
    def __init__(self, day: Day, market: Market, streams: Streams) -> None:
        self.day = day
        self.market = market
        self.members: dict[str, Member] = {}
        self.drop_copies: dict[str, list[Member]] = {}  # by firm
        self.feed_stream = streams.open("feed")
        self.tape_stream = streams.open("tape")
        self.ledger = streams.open("trades")
        self._bookkeeper = Bookkeeper(self.ledger)
        self.feed = ItchFeed(day, self.feed_stream)
        self.tape = Tape(day, self.tape_stream)
        self.audience = Audience(MarketWindow(market))  # of FIX market data
        self.tape_on = False
        self.hours_over = False  # members have been told that the system day ended
        self._last_login = ""
        self._last_member: Member | None = None

    def publish(self, events: list[Event], now_ns: int) -> None:
        """One command's events. An Audit event goes to no one."""
        earlier: Executed | None = None  # a print follows its two fills, and a routed fill's one
        latest: Executed | None = None
        for event in events:
            if isinstance(event, Report):
                if isinstance(event, Executed):
                    earlier, latest = latest, event
                owner = self._member(event.order.owner)
                if owner is None:
                    continue  # the house
                owner.entry.report(event, now_ns)
                if self.drop_copies:
                    for member in self.drop_copies.get(event.order.firm, []):
                        member.entry.report(event, now_ns)
            elif isinstance(event, Public):
                if isinstance(event, Printed):
                    assert earlier is not None
                    assert latest is not None
                    self._trade(event, earlier, latest, now_ns)
                elif isinstance(event, Listed):
                    self.day.add(event.listing)
                elif isinstance(event, PhaseChanged):
                    self.announce(event.phase is not Phase.CLOSED, now_ns)
                elif isinstance(event, Crossed):
                    self._cross(event, now_ns)
                self.feed.publish(event)
            elif isinstance(event, Routed):
                assert latest is not None
                self._bookkeeper.trade(latest, None, 0)
        self.feed.flush()
        if self.tape_on:
            self._tape(events, now_ns)
        if self.audience.is_present:
            self.audience.publish(events, now_ns)

    def announce(self, is_open: bool, now_ns: int) -> None:
        if is_open == self.hours_over:
            self.hours_over = not is_open
            for member in self.members.values():
                member.entry.announce(is_open, now_ns)

    def _member(self, login: str) -> Member | None:
        """Most reports are for the login that had the last."""
        if self._last_member is None or login != self._last_login:
            self._last_login, self._last_member = login, self.members.get(login)
        return self._last_member

    def _trade(self, event: Printed, resting: Executed, taker: Executed, now_ns: int) -> None:
        if isinstance(event, Paired):
            self._bookkeeper.trade(resting, taker, event.cross_match)
            return
        self._bookkeeper.trade(resting, taker, event.match)
        if self.tape_on:
            self.tape.trade(event, self.market.phase, taker.order.terms.iso, now_ns)

    def _cross(self, event: Crossed, now_ns: int) -> None:
        if event.shares > 0:
            self._bookkeeper.cross(event)
            if self.tape_on:
                self.tape.cross(event, now_ns)

    def _tape(self, events: list[Event], now_ns: int) -> None:
        """The quote is taken after the command, so the tape never shows the middle of one."""
        quoted = ""
        for event in events:
            if isinstance(event, (Shown, Withdrawn, Printed)):
                if event.symbol != quoted:
                    quoted = event.symbol
                    self._quote(quoted, now_ns)
            elif isinstance(event, HaltChanged):
                self.tape.halt(event, now_ns)
            elif isinstance(event, Listed) and event.halted:
                self.tape.halt(HaltChanged(event.listing.symbol, True), now_ns)
            elif isinstance(event, BandsChanged):
                self.tape.bands(event, now_ns)
            elif isinstance(event, PrintBroken):
                self.tape.broken(event.symbol, event.match, now_ns)

    def _quote(self, symbol: str, now_ns: int) -> None:
        book = self.market.books[symbol]
        book.nbbo()
        bid, ask = price_of(book.bids.quote), price_of(book.asks.quote)
        self.tape.quote(symbol, bid, book.bids.quote_shares, ask, book.asks.quote_shares, now_ns)
