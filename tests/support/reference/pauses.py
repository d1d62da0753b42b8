"""Halts, LULD and circuit breakers. Every symbol is looked at whenever anything happens."""

from dataclasses import dataclass

from contramid.engine.reasons import CancelReason
from contramid.engine.terms import DOLLAR, MAX_PRICE, SECOND_NS, Phase
from tests.support.reference import arriving, cross, prices, settling, showing

MINUTE_NS = 60 * SECOND_NS


@dataclass
class Halt:
    reason: str
    until_ns: int | None = None
    quoting: bool = False
    band: int = 0  # at which LULD paused the symbol
    collar: tuple[int, int] = (1, MAX_PRICE)
    extensions: int = 0


def is_operators(book):
    return book.halted and book.halted.reason == "operator"


def is_indefinite(book):
    return is_operators(book) and not book.halted.quoting


def halt(venue, book, new):
    book.halted = new
    venue.publish("HaltChanged", book, True, new.reason, False)
    drop_bands(venue, book)
    for order in [order for order in venue.orders() if order.book is book and order.midpoint]:
        showing.cancel(venue, order, CancelReason.HALTED)
    start_quoting_if_due(venue, book)


def start_quoting(venue, book):
    if not book.halted.quoting:
        book.halted.quoting = True
        venue.publish("HaltChanged", book, True, book.halted.reason, True)


def start_quoting_if_due(venue, book):
    until_ns = book.halted.until_ns
    if venue.nasdaq and until_ns and until_ns - venue.now_ns <= 5 * MINUTE_NS:
        start_quoting(venue, book)


def resume(venue, book):
    ended = book.halted
    price = cross.run_halt_cross(venue, book) if ended.quoting else 0
    for order in [
        order for order in venue.orders() if order.book is book and order.cross == "halt"
    ]:
        showing.cancel(venue, order, CancelReason.CROSS)
    book.halted = None
    venue.publish("HaltChanged", book, False, "operator", False)
    start_bands(venue, book, price, ended.band)
    queue = settling.oldest_first(order for order in book.orders if order.held)
    book.orders = [order for order in book.orders if not order.held]
    venue.settle([book])
    for order in queue:
        order.held, never_shown = False, order.last_shown_ref < order.ref
        book.orders.append(order)
        arriving.arrive(venue, order, prices.nbbo(book))
        has_slid = order.parts and order.displayed and order.shown != order.limit
        if never_shown and has_slid and not order.pegged:
            venue.report("Repriced", order, order.price, order.shown, order.last_shown_ref)
        venue.settle([book])


def widen_collar(venue, book, down):
    pause, (lower, upper) = book.halted, book.halted.collar
    step = 1_500 if pause.band <= 3 * DOLLAR else pause.band // 20
    pause.collar = (max(1, lower - step), upper) if down else (lower, min(MAX_PRICE, upper + step))
    venue.publish("CollarSet", book, pause.band, *pause.collar, pause.extensions)


def keep_time(venue, book):
    state = book.halted
    if state and state.until_ns == venue.now_ns:
        price = cross.halt_price(book, 1, MAX_PRICE) if state.quoting else 0
        if price and not state.collar[0] <= price <= state.collar[1]:
            state.until_ns += 5 * MINUTE_NS
            state.extensions += 1
            widen_collar(venue, book, down=price < state.collar[0])
        else:
            resume(venue, book)
    if book.halted and state.quoting and not (state.until_ns - venue.now_ns) % SECOND_NS:
        cross.publish_halt_imbalance(venue, book)
    elif book.halted:
        start_quoting_if_due(venue, book)
    watch(venue, book)


def instants(venue, book):
    """When something may happen to the symbol without a command."""
    if book.halted and (until_ns := book.halted.until_ns):
        yield from (until_ns, until_ns - 5 * MINUTE_NS)
        if book.halted.quoting:
            yield until_ns - (until_ns - venue.now_ns - 1) // SECOND_NS * SECOND_NS
    if book.reference:
        yield from (book.referred_ns + 30 * SECOND_NS, venue.close_ns - 25 * MINUTE_NS)
        yield from ((second + 300) * SECOND_NS for second, _ in book.trades)
        yield book.limit_state[1] + 15 * SECOND_NS


def refer(venue, book, price):
    book.reference, book.referred_ns = price, venue.now_ns
    book.prior_close = book.prior_close or price


def note_trade(venue, book, price):
    if book.listing.luld_tier and venue.phase is Phase.MARKET:
        book.trades.append((venue.now_ns // SECOND_NS, price))
        if not book.reference:
            refer(venue, book, price)


def start_bands(venue, book, crossed_at, otherwise=0):
    if book.listing.luld_tier and venue.phase is Phase.MARKET:
        if crossed_at:
            note_trade(venue, book, crossed_at)
        elif otherwise:
            refer(venue, book, otherwise)
        move_bands(venue, book)


def drop_bands(venue, book):
    if book.listing.luld_tier:
        book.reference, book.trades, book.limit_state = 0, [], (0, 0)
        move_bands(venue, book)


def move_bands(venue, book):
    late = venue.close_ns and venue.close_ns - venue.now_ns <= 25 * MINUTE_NS
    dear = book.prior_close > 3 * DOLLAR
    factor = 2 if late and (book.listing.luld_tier == 1 or not dear) else 1
    percent = (5, 10)[book.listing.luld_tier - 1] if dear else 20
    width = book.reference * percent * factor // 100
    if book.prior_close < 7_500:
        width = min(1_500 * factor, book.reference * 75 * factor // 100)
    lower = prices.round_back(book, False, max(0, book.reference - width))
    upper = prices.round_back(book, True, min(MAX_PRICE, book.reference + width))
    if (lower or None, upper or None) == (book.lower_band, book.upper_band):
        return False
    book.lower_band, book.upper_band = lower or None, upper or None
    venue.publish("BandsChanged", book, lower, upper)
    return True


def watch(venue, book):
    while book.reference:
        if move_bands(venue, book):
            venue.settle([book])
        elif band := limit_band(book):
            stay_in_limit_state(venue, book, band)
            return
        else:
            book.limit_state = (0, 0)
            book.trades = [
                each for each in book.trades if each[0] + 300 > venue.now_ns // SECOND_NS
            ]
            recent = [price for _, price in book.trades] or [book.reference]
            mean = sum(recent) // len(recent)
            is_fresh = venue.now_ns - book.referred_ns < 30 * SECOND_NS
            if is_fresh or abs(mean - book.reference) * 100 < book.reference:
                return
            refer(venue, book, mean)


def limit_band(book):
    bid, ask = prices.nbbo(book)
    if ask and book.lower_band and ask <= book.lower_band:
        return book.lower_band
    return book.upper_band if bid and bid >= book.upper_band else 0


def stay_in_limit_state(venue, book, band):
    if book.limit_state[0] != band:
        book.limit_state = (band, venue.now_ns)
    if venue.now_ns - book.limit_state[1] >= 15 * SECOND_NS:
        down, collar = band == book.lower_band, (book.lower_band or 1, book.upper_band)
        halt(venue, book, Halt("luld", venue.now_ns + 5 * MINUTE_NS, band=band, collar=collar))
        if venue.nasdaq:
            widen_collar(venue, book, down)


def breaker_is_on(venue):
    level, since_ns = venue.breaker
    return level == 3 or (level and venue.now_ns - since_ns < 15 * MINUTE_NS)


def obey_breaker(venue, book):
    level, since_ns = venue.breaker
    if breaker_is_on(venue) and not is_indefinite(book):
        until_ns = None if level == 3 else since_ns + 15 * MINUTE_NS
        halt(venue, book, Halt(f"circuit_breaker_{level}", until_ns))


def set_breaker(venue, level):
    too_late = venue.close_ns and venue.close_ns - venue.now_ns <= 35 * MINUTE_NS and level < 3
    if level == 0:
        venue.breaker = (0, 0)
        for book in venue.books.values():
            if book.halted and book.halted.reason.startswith("circuit_breaker"):
                resume(venue, book)
    elif venue.phase is Phase.MARKET and level > venue.breaker[0] and not too_late:
        venue.breaker = (level, venue.now_ns)
        venue.events.append(("BreakerTripped", level))
        for book in venue.books.values():
            obey_breaker(venue, book)
