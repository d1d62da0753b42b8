"""One order's story from a journal, with what its owner was never told."""

from collections.abc import Iterator
from pathlib import Path

from ...engine import events as ev
from ...engine.books.ranks import price_of
from ...engine.commands import Command, Enter
from ...engine.terms import NO_PRICE, Cross, cross_of
from ...protocols.words.causes import cancel_words
from ...protocols.words.prices import format_price, optional_price
from ..admin.views.state import order_type
from ..errors import InputError
from ..plain_words import in_words
from .dump import iso_time
from .replay import JournalReplay


def find_chain(path: Path, ref: int | None, login: str, token: str) -> int:
    """The reference of the first order in its chain of replacements, or 0 if it was rejected."""
    found = None
    for replayed in JournalReplay(path):
        for _, events in replayed.applied:
            for event in events:
                if isinstance(event, ev.Report) and (
                    event.ref == ref or _is_named(event.order, login, token)
                ):
                    found = event.chain
                    if found != 0:
                        return found
    if found is None:
        name = f"the reference {ref}" if ref else f"the token {token!r} of {login}"
        raise InputError(f"no order in {path} has {name}")
    return found


class Story(JournalReplay):
    """A replay that follows one order, through replacements too."""

    def __init__(self, path: Path, chain: int, login: str, token: str) -> None:
        super().__init__(path)
        self._chain = chain
        self._name = (login, token)
        self._order: Enter | None = None
        self._place = ""
        self._lines: list[str] = []

    def lines(self) -> Iterator[str]:
        for _ in self:
            yield from self._lines
            self._lines.clear()
        if self._place:
            yield "It is still open."

    def tap(self, now_ns: int, command: Command, events: list[ev.Event]) -> None:
        for event in events:
            if isinstance(event, ev.Rejected):
                replaces = self._is_current(event.order.owner, getattr(command, "token", b""))
                if replaces or _is_named(event.order, *self._name):
                    words = f"{_describe(event.order)}: {event.cause.words}"
                    self._say(now_ns, "rejected", words)
            elif isinstance(event, ev.Report) and event.chain == self._chain:
                self._order = event.order
                self._say(now_ns, *_report(event, events))
            elif isinstance(event, ev.SteppedAside):
                self._step_aside(now_ns, event)
        self._follow(now_ns)

    def _step_aside(self, now_ns: int, event: ev.SteppedAside) -> None:
        at = f"{event.leaves} at {format_price(event.price)}"
        if self._is_current(event.order.owner, event.order.token):
            other = f"{event.incoming.owner}'s order {event.incoming_ref}"
            self._say(now_ns, "stepped aside", f"{at}, for {other}: {_describe(event.incoming)}")
            self._place = "aside"
        elif self._is_current(event.incoming.owner, event.incoming.token):
            self._say(now_ns, "was avoided", f"by {event.order.owner}'s CMO {event.ref}, {at}")

    def _follow(self, now_ns: int) -> None:
        """No event tells of a hidden order's new price, so look at the book."""
        entry = self._order
        if entry is None:
            return
        order = self.venue.market.account(entry.owner).orders.get(entry.token)
        if order is None:
            self._place = ""
            return
        place = format_price(price_of(order.rank())) if order.rests() else "off the book"
        if place != self._place:
            verb = {"": "rests", "aside": "re-entered"}.get(self._place, "moved")
            nbbo = self.venue.market.books[order.entry.symbol].nbbo()
            quote = " x ".join(optional_price(price_of(r)) or "none" for r in (nbbo.bid, nbbo.ask))
            where = f"{'to' if verb == 'moved' else 'at'} {place}" if order.rests() else place
            self._say(now_ns, verb if order.rests() else "waits", f"{where}; NBBO {quote}")
            self._place = place

    def _is_current(self, owner: str, token: bytes) -> bool:
        return self._order is not None and (self._order.owner, self._order.token) == (owner, token)

    def _say(self, now_ns: int, verb: str, words: str) -> None:
        self._lines.append(f"{iso_time(now_ns)[11:26]}  {verb:<14}{words}")


def _report(event: ev.Report, events: list[ev.Event]) -> tuple[str, str]:
    verb, left = type(event).__name__.lower(), f"{event.leaves} left"
    if isinstance(event, ev.Accepted | ev.Amended):
        name = f"{event.order.owner} {_token(event.order)!r}, order {event.ref}"
        return verb, f"{name}: {_describe(event.order)}"
    if isinstance(event, ev.Executed):
        contras = [
            f" against {each.order.owner}'s order {each.ref}"
            for each in events
            if isinstance(each, ev.Executed) and each.match == event.match and each is not event
        ]
        trade = f"{event.shares} at {format_price(event.price)}{''.join(contras)}"
        return verb, f"{trade}, {event.liquidity.replace('_', ' ')}, match {event.match}; {left}"
    if isinstance(event, ev.Cancelled):
        return "cancelled", f"{event.shares}: {cancel_words(event)}; {left}"
    if isinstance(event, ev.Repriced):
        return verb, f"shown at {format_price(event.shown_price)} as {event.shown_ref}"
    if isinstance(event, ev.Resubmitted):
        return verb, f"as order {event.ref}"
    if isinstance(event, ev.CancelRefused):
        cross = "open" if cross_of(event.order.terms.pool) is Cross.OPENING else "close"
        return "not cancelled", f"it is too near the {cross}"
    if isinstance(event, ev.Replenished):
        return verb, f"{event.shares} more shown as {event.shown_ref}"
    if isinstance(event, ev.Broken):
        trade = f"{event.shares} at {format_price(event.price)}"
        return verb, f"match {event.match}, {trade} ({event.reason})"
    return verb, left


def _describe(order: Enter) -> str:
    limit = "" if order.limit == NO_PRICE else f" limit {format_price(order.limit)}"
    terms = f"{order_type(order)}, {order.terms.time_in_force.replace('_', ' ')}"
    symbol = in_words(order.symbol)  # a rejected one may hold anything
    return f"{order.side.replace('_', ' ')} {order.shares} {symbol}{limit} ({terms})"


def _is_named(order: Enter, login: str, token: str) -> bool:
    return order.owner.upper() == login.upper() and _token(order) == token


def _token(order: Enter) -> str:
    return order.token.decode("latin-1").rstrip(" ")
