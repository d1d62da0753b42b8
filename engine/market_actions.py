"""What the world does to the market: time, away quotes, hours, halts, bands and breaks."""

from . import ranges
from .books.book import Book
from .books.market import Market
from .books.order import Order
from .books.timers import BELL, SYMBOLS
from .commands import Break, CancelAll, ListSymbol, Quote, SetBands, SetPriceTest, Standing
from .crosses import scheduled
from .events import Broken, Listed, PhaseChanged, PriceTestChanged, PrintBroken
from .pauses import bands, controls, halts, luld
from .reasons import CancelReason
from .rulebook import Rulebook
from .rules import melo
from .rules.settling import settle
from .terms import NO_PRICE, Cross, Peg, Phase, Stop, TimeInForce, cross_of


def tick(market: Market, time_ns: int) -> None:
    """Each timer fires at its own time, so the result does not depend on how often we tick."""
    while 0 < (deadline_ns := market.timers.next_deadline_ns()) <= time_ns:
        market.now_ns = deadline_ns
        timer = market.timers.pop()
        if timer == BELL:
            scheduled.publish_imbalances(market)
        elif timer == SYMBOLS:
            _wake(market, market.timers.pop_symbol())
        else:
            _time_up(market, market.timers.order(timer))
        if market.has_luld:
            luld.follow(market)
    market.now_ns = max(market.now_ns, time_ns)


def _wake(market: Market, symbol: str | None) -> None:
    if symbol is not None and market.books[symbol].halted:
        halts.wake(market, market.books[symbol])
    elif symbol is not None:
        market.stirred.add(symbol)


def _time_up(market: Market, order: Order) -> None:
    if order.expires_ns == market.now_ns:
        _cancel_each(market, [order], CancelReason.EXPIRED)
    elif order.waits_until_ns == market.now_ns:
        _cancel_each(market, [order], CancelReason.NO_PEG_PRICE)
    else:
        book = market.books[order.entry.symbol]
        melo.ripen(book, order)
        settle(market, book)


def quote(market: Market, command: Quote) -> None:
    book = market.books[command.symbol]
    ranges.price(command.bid)
    ranges.price(command.ask)
    ranges.size(command.bid_size)
    ranges.size(command.ask_size)
    if book.away.update(command):
        book.moved = True
        settle(market, book)
        if market.has_luld:
            market.stirred.add(command.symbol)


def set_rulebook(market: Market, rulebook: Rulebook) -> None:
    if market.books and rulebook != market.rulebook:
        raise ValueError("the rulebook cannot change once a symbol is listed")
    market.rulebook = rulebook
    scheduled.schedule(market)


def set_edition(market: Market, number: int) -> None:
    """The orders that rest go on under the new rules, from their book's next command."""
    market.edition.number = number
    for book in market.books.values():
        book.moved = True


def set_cross_time(market: Market, cross: Cross, time_ns: int) -> None:
    market.timetable(cross).cross_ns = time_ns
    for symbol, book in market.books.items():
        book.references_for(cross).clear()
        market.stirred.add(symbol)
    scheduled.schedule(market)


def list_symbol(market: Market, command: ListSymbol) -> None:
    """A symbol's listing is fixed once it is listed."""
    listing = ranges.listing(command.listing)
    if listing.symbol not in market.books:
        book = market.books[listing.symbol] = Book(listing, market.rulebook, market.edition)
        book.market_hours = market.phase is Phase.MARKET
        book.halted = command.halted
        book.price_test = book.price_test_carried = command.price_test
        market.has_luld = market.has_luld or listing.luld_tier != 0
        halted = command.halted or controls.is_breaker_on(market)
        market.events.append(Listed(listing, halted, command.price_test))
        controls.join_breaker(market, book)


def set_phase(market: Market, phase: Phase) -> None:
    previous = market.phase
    if phase is previous:
        return
    if previous is Phase.MARKET:
        for book in market.books.values():
            _end_market_hours(market, book, phase)
    if phase is not Phase.MARKET:
        for order in sorted(_open_orders(market, None), key=lambda order: order.ref):
            reason = _ending(order, previous, phase)
            if reason is not None:
                market.cancel(market.books[order.entry.symbol], order, order.leaves, reason)
    market.phase = phase
    market.events.append(PhaseChanged(previous, phase))
    for book in market.books.values():
        book.market_hours = phase is Phase.MARKET
        if book.market_hours:
            _begin_market_hours(market, book, previous)
        _review(market, book)


def _begin_market_hours(market: Market, book: Book, previous: Phase) -> None:
    price = scheduled.run(market, book, Cross.OPENING) if previous is Phase.PRE else NO_PRICE
    reason = CancelReason.HALTED if book.halted else CancelReason.CROSS
    market.cancel_each(list(book.on_open), reason)
    bands.open_at(market, book, price, NO_PRICE)


def _end_market_hours(market: Market, book: Book, phase: Phase) -> None:
    if book.halted and book.halt.reason is Stop.LULD:
        halts.resume(market, book)
    if phase is not Phase.PRE:
        scheduled.run(market, book, Cross.CLOSING)
    bands.lift(market, book)


def _ending(order: Order, previous: Phase, phase: Phase) -> CancelReason | None:
    """Why an order does not live on into `phase`, which is not Market Hours."""
    terms = order.entry.terms
    if order.is_for_cross():
        is_halt_cross = cross_of(terms.pool) is Cross.HALT
        is_to_come = phase is Phase.PRE or (is_halt_cross and phase is Phase.POST)
        return None if is_to_come else CancelReason.CROSS
    runs_on = order.fixed and terms.cmo and not terms.post_only and terms.discretion_peg is Peg.NONE
    if order.pegged and not runs_on:
        return CancelReason.MARKET_CLOSE
    hours_over = previous is Phase.MARKET or phase is Phase.POST
    if phase is Phase.CLOSED or (hours_over and terms.time_in_force is TimeInForce.MARKET_HOURS):
        return CancelReason.EXPIRED
    return None


def set_price_test(market: Market, command: SetPriceTest) -> None:
    """Turning on a test that is in force from yesterday triggers it anew."""
    book = market.books[command.symbol]
    if book.price_test != command.active or book.price_test_carried:
        book.price_test, book.price_test_carried = command.active, False
        market.events.append(PriceTestChanged(command.symbol, command.active))
        _review(market, book)


def set_bands(market: Market, command: SetBands) -> None:
    book = market.books[command.symbol]
    lower, upper = ranges.price(command.lower), ranges.price(command.upper)
    if controls.objection(market, command) is None:
        bands.put(book, lower, upper)
        _review(market, book)


def set_prior_close(market: Market, symbol: str, price: int) -> None:
    luld_state = market.books[symbol].luld
    luld_state.prior_close = price or luld_state.reference
    market.stirred.add(symbol)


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


def _cancel_each(market: Market, orders: list[Order], reason: CancelReason) -> None:
    """Cancel them all before any book settles, so that none of them trades on the way out."""
    for book in market.cancel_each(orders, reason):
        settle(market, book)
