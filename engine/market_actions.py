"""What the world does to the market: time, away quotes, hours, halts, bands and breaks."""

from . import ranges
from .books.book import Book
from .books.market import Market
from .books.order import Order
from .books.ranks import UNLIMITED, on_tick, rank_of
from .commands import Break, CancelAll, Quote, SetBands, SetHalt, SetPriceTest, Standing
from .crosses import cross
from .events import Broken, HaltChanged, Listed, PhaseChanged, PriceTestChanged, PrintBroken
from .reasons import CancelReason
from .rulebook import Rulebook
from .rules import melo
from .rules.settling import settle
from .terms import Listing, Peg, Phase, TimeInForce


def tick(market: Market, time_ns: int) -> None:
    """Each timer fires at its own time, so the result does not depend on how often we tick."""
    while 0 < (deadline_ns := market.timers.next_deadline_ns()) <= time_ns:
        market.now_ns = deadline_ns
        order = market.timers.pop()
        if order is None:
            cross.publish_imbalances(market)
        elif order.expires_ns == deadline_ns:
            _cancel_each(market, [order], CancelReason.EXPIRED)
        elif order.waits_until_ns == deadline_ns:
            _cancel_each(market, [order], CancelReason.NO_PEG_PRICE)
        else:
            book = market.books[order.entry.symbol]
            melo.ripen(book, order)
            settle(market, book)
    market.now_ns = max(market.now_ns, time_ns)


def quote(market: Market, command: Quote) -> None:
    book = market.books[command.symbol]
    ranges.price(command.bid)
    ranges.price(command.ask)
    ranges.size(command.bid_size)
    ranges.size(command.ask_size)
    if book.away.update(command):
        book.moved = True
        settle(market, book)


def set_rulebook(market: Market, rulebook: Rulebook) -> None:
    if market.books and rulebook != market.rulebook:
        raise ValueError("the rulebook cannot change once a symbol is listed")
    market.rulebook = rulebook
    cross.schedule(market)


def set_edition(market: Market, number: int) -> None:
    """The orders that rest go on under the new rules, from their book's next command."""
    market.edition.number = number
    for book in market.books.values():
        book.moved = True


def set_closing_time(market: Market, close_ns: int) -> None:
    market.close_ns = close_ns
    for book in market.books.values():
        book.reference_prices.clear()
    cross.schedule(market)


def list_symbol(market: Market, listing: Listing, halted: bool) -> None:
    """A symbol's tick and round lot are fixed once it is listed."""
    if listing.symbol not in market.books:
        book = market.books[listing.symbol] = Book(listing, market.rulebook, market.edition)
        book.market_hours = market.phase is Phase.MARKET
        book.halted = halted
        market.events.append(Listed(listing, halted))


def set_phase(market: Market, phase: Phase) -> None:
    previous = market.phase
    if phase is previous:
        return
    if previous is Phase.MARKET and phase is not Phase.PRE:
        cross.run(market)
    if phase is not Phase.MARKET:
        for order in _by_ref(_open_orders(market, None)):
            reason = _ending(order, previous, phase)
            if reason is not None:
                market.cancel(market.books[order.entry.symbol], order, order.leaves, reason)
    market.phase = phase
    market.events.append(PhaseChanged(previous, phase))
    for book in market.books.values():
        book.market_hours = phase is Phase.MARKET
        _review(market, book)


def _ending(order: Order, previous: Phase, phase: Phase) -> CancelReason | None:
    """Why an order does not live on into `phase`, which is not Market Hours."""
    terms = order.entry.terms
    if order.is_for_cross():
        return None if phase is Phase.PRE else CancelReason.CROSS
    runs_on = order.fixed and terms.cmo and not terms.post_only and terms.discretion_peg is Peg.NONE
    if order.pegged and not runs_on:
        return CancelReason.MARKET_CLOSE
    hours_over = previous is Phase.MARKET or phase is Phase.POST
    if phase is Phase.CLOSED or (hours_over and terms.time_in_force is TimeInForce.MARKET_HOURS):
        return CancelReason.EXPIRED
    return None


def set_halt(market: Market, command: SetHalt) -> None:
    book = market.books[command.symbol]
    if book.halted == command.halted:
        return
    book.halted = command.halted
    market.events.append(HaltChanged(command.symbol, command.halted))
    if command.halted:
        midpoint_pegs = [order for order in book.pegs if order.entry.terms.peg is Peg.MIDPOINT]
        _cancel_each(market, midpoint_pegs, CancelReason.HALTED)
    _review(market, book)


def set_price_test(market: Market, command: SetPriceTest) -> None:
    book = market.books[command.symbol]
    if book.price_test != command.active:
        book.price_test = command.active
        market.events.append(PriceTestChanged(command.symbol, command.active))
        _review(market, book)


def set_bands(market: Market, command: SetBands) -> None:
    book = market.books[command.symbol]
    lower, upper = ranges.price(command.lower), ranges.price(command.upper)
    for ladder, price in ((book.bids, upper), (book.asks, lower)):
        band = rank_of(price, ladder.buy, UNLIMITED)
        ladder.band = band if band == UNLIMITED else on_tick(band, book.listing.tick)
    _review(market, book)


def cancel_all(market: Market, command: CancelAll) -> None:
    chosen = [
        order
        for order in _open_orders(market, command.owner)
        if command.firm in (None, order.entry.firm)
        and command.symbol in (None, order.entry.symbol)
        and command.side in (None, order.entry.side)
        and command.group in (None, order.entry.terms.group)
        and command.token in (None, order.entry.token)
        and (command.reason is CancelReason.SUPERVISORY or not market.has_locked_in(order))
    ]
    _cancel_each(market, chosen, command.reason)


def break_trade(market: Market, command: Break) -> None:
    if command.match in market.broken:
        return
    is_news = command.printed_as != 0 and command.printed_as not in market.broken
    market.broken.add(command.match)
    for side in command.sides:
        standing = _standing_now(market, side)
        market.events.append(
            Broken(standing, command.shares, command.price, command.match, command.reason)
        )
    if is_news:
        market.broken.add(command.printed_as)
        market.events.append(PrintBroken(command.sides[0].entry.symbol, command.printed_as))


def _standing_now(market: Market, then: Standing) -> Standing:
    order = market.account(then.entry.owner).successor(then)
    if order is None:
        return Standing(then.entry, then.ref, then.chain, 0, then.filled, then.value)
    return Standing(then.entry, then.ref, then.chain, order.leaves, order.filled, order.value)


def _review(market: Market, book: Book) -> None:
    book.upset = True
    settle(market, book)


def _open_orders(market: Market, owner: str | None) -> list[Order]:
    accounts = list(market.accounts.values()) if owner is None else [market.account(owner)]
    return [order for account in accounts for order in account.orders.values()]


def _by_ref(orders: list[Order]) -> list[Order]:
    return sorted(orders, key=lambda order: order.ref)


def _cancel_each(market: Market, orders: list[Order], reason: CancelReason) -> None:
    """Cancel them all before any book settles, so that none of them trades on the way out."""
    books: dict[str, Book] = {}
    for order in _by_ref(orders):
        book = books[order.entry.symbol] = market.books[order.entry.symbol]
        market.cancel(book, order, order.leaves, reason)
    for book in books.values():
        settle(market, book)
