"""The Closing Cross: on-close orders wait off the book, imbalances go out, and the cross runs."""

from typing import Final

from mypy_extensions import i64

from ..books import timetable
from ..books.book import Book
from ..books.market import Market
from ..books.order import Order
from ..books.ranks import ABSENT, on_tick, price_of, rank_of
from ..commands import Enter
from ..events import Crossed, Imbalance, Liquidity, Paired, Withdrawn
from ..reasons import RejectReason
from ..rules import pricing
from ..rules.trading import fill
from ..terms import MAX_PRICE, NO_PRICE, Peg, Phase, Pool, Side
from .auction import Clearing, Interest, clear

THRESHOLD_FLOOR: Final = 5_000
THRESHOLD_PERCENT: Final = 10


def timing_refusal(market: Market, book: Book, entry: Enter) -> RejectReason | None:
    if market.phase is Phase.POST:
        return RejectReason.CLOSED
    if not _is_late(market, entry):
        return None
    if entry.limit == NO_PRICE or market.closes_within(timetable.LAST_LOC_NS):
        return RejectReason.CROSS_CUT_OFF
    if _late_limit(book, entry.side is Side.BUY) == ABSENT:
        return RejectReason.NO_REFERENCE_PRICE
    return None


def enter(market: Market, book: Book, order: Order) -> None:
    if _is_late(market, order.entry):
        order.limit = min(order.limit, _late_limit(book, order.buy))
    book.on_close.add(order)


def schedule(market: Market) -> None:
    if market.rulebook.closing_cross:
        market.timers.ring_at(timetable.next_imbalance_ns(market.close_ns, market.now_ns))


def publish_imbalances(market: Market) -> None:
    left_ns = market.close_ns - market.now_ns
    for book in _books(market):
        imbalance = _imbalance(book, full=left_ns <= timetable.FULL_IMBALANCES_NS)
        market.events.append(imbalance)
        is_first = left_ns in (timetable.EARLY_IMBALANCES_NS, timetable.FULL_IMBALANCES_NS)
        if is_first and imbalance.reference != NO_PRICE:
            book.reference_prices.append(imbalance.reference)
    schedule(market)


def run(market: Market) -> None:
    """Cross each symbol. What is left of the on-close orders is the caller's to cancel."""
    for book in _books(market):
        market.events.append(_imbalance(book, full=True))
        clearing = _clear(book, _on_close(book) + _on_the_book(book))
        if clearing is None:
            market.events.append(Crossed(book.listing.symbol, 0, 0, NO_PRICE, 0))
        else:
            _execute(market, book, clearing)


def _is_late(market: Market, entry: Enter) -> bool:
    return entry.terms.pool is Pool.ON_CLOSE and market.closes_within(timetable.FULL_IMBALANCES_NS)


def _late_limit(book: Book, buy: bool) -> i64:
    limit = ABSENT
    for price in book.reference_prices:
        limit = max(limit, on_tick(rank_of(price, buy, ABSENT), book.listing.tick))
    return limit


def _books(market: Market) -> list[Book]:
    books = market.books.values()
    return [book for book in books if book.on_close and book.market_hours and not book.halted]


def _inside(book: Book, buy: bool) -> i64:
    """Our own quote. A test venue often has none, and then the national one stands in."""
    national, own = book.nbbo().near(buy), book.side(buy).quote
    return national if own == ABSENT else own


def _spread(book: Book) -> tuple[int, int]:
    """The inside's prices, lowest first. A side that is missing takes the other's price."""
    bid: int = price_of(_inside(book, True))
    ask: int = price_of(_inside(book, False))
    return min(bid or ask, ask or bid), max(bid, ask)


def _on_close(book: Book) -> list[Interest]:
    interests: list[Interest] = []
    for order in book.on_close:
        rank, tested = order.limit, pricing.price_test_limit(book, order)
        if order.entry.terms.pool is Pool.IMBALANCE_ONLY and _inside(book, order.buy) != ABSENT:
            rank = min(rank, _inside(book, order.buy))
        if tested < 0:  # a short sale, with a bid to stay above
            rank = min(rank, on_tick(tested, book.listing.tick))
        interests.append(Interest(order, rank, None))
    return interests


def _on_the_book(book: Book) -> list[Interest]:
    low, high = _bounds(book)
    slots = book.bids.slots_from(low) + book.asks.slots_from(-high)
    return [Interest(slot.order, slot.queue.rank, slot) for slot in slots if _joins(slot.order)]


def _joins(order: Order) -> bool:
    terms = order.entry.terms
    return terms.min_shares == 0 and not (terms.post_only and terms.peg is Peg.MIDPOINT)


def _bounds(book: Book) -> tuple[int, int]:
    """A cross stays within the threshold around the inside, and within the LULD bands."""
    bid, ask = _spread(book)
    midpoint = (bid + ask) // 2
    width = max(THRESHOLD_FLOOR, midpoint * THRESHOLD_PERCENT // 100) if midpoint else MAX_PRICE
    lower_band: int = price_of(book.asks.band)
    upper_band: int = price_of(book.bids.band)
    return max(bid - width, lower_band), min(ask + width, upper_band or MAX_PRICE)


def _clear(book: Book, interests: list[Interest]) -> Clearing | None:
    """None if nothing would trade."""
    low, high = _bounds(book)
    clearing = clear(interests, low, high, sum(_spread(book)) // 2)
    return clearing if clearing is not None and clearing.shares > 0 else None


def _imbalance(book: Book, full: bool) -> Imbalance:
    imbalance, on_close = Imbalance(book.listing.symbol), _on_close(book)
    bid, ask = _spread(book)
    reference = clear(on_close, bid, ask or MAX_PRICE, (bid + ask) // 2)
    if reference is not None:
        imbalance.reference = reference.price
        imbalance.paired = reference.shares
        imbalance.imbalance = reference.imbalance
    if full:
        far, near = _clear(book, on_close), _clear(book, on_close + _on_the_book(book))
        imbalance.far = NO_PRICE if far is None else far.price
        imbalance.near = NO_PRICE if near is None else near.price
    return imbalance


def _execute(market: Market, book: Book, clearing: Clearing) -> None:
    symbol, price, pairs = book.listing.symbol, clearing.price, clearing.pairs()
    cross_match: int = market.last_match + len(pairs) + 1
    for buyer, seller, shares in pairs:
        # A print names one shown order, so that one goes first.
        first, second = (seller, buyer) if _shown_ref(seller) else (buyer, seller)
        match, slot, shown_ref = market.next_match(), first.slot, _shown_ref(first)
        shown_price = price_of(slot.queue.shown_rank) if slot is not None and shown_ref else 0
        market.events.append(fill(first.order, shares, price, _liquidity(first), match))
        market.events.append(fill(second.order, shares, price, _liquidity(second), match))
        market.events.append(
            Paired(symbol, match, shares, price, shown_ref, shown_price, cross_match)
        )
        _release(market, book, first, shares)
        _release(market, book, second, shares)
        if second.slot is not None and _shown_ref(second):
            market.events.append(Withdrawn(symbol, _shown_ref(second), shares, second.slot.shares))
    market.events.append(Crossed(symbol, market.next_match(), clearing.shares, price, len(pairs)))
    for buyer, seller, _ in pairs:
        market.replenish(book, buyer.order)
        market.replenish(book, seller.order)


def _shown_ref(interest: Interest) -> int:
    return 0 if interest.slot is None else interest.slot.shown_ref


def _liquidity(interest: Interest) -> Liquidity:
    offsets = interest.pool is Pool.IMBALANCE_ONLY
    return Liquidity.IMBALANCE_ONLY if offsets else Liquidity.CLOSING_CROSS


def _release(market: Market, book: Book, interest: Interest, shares: int) -> None:
    if interest.slot is not None:
        book.side(interest.order.buy).take(interest.slot, shares)
    if interest.order.leaves == 0:
        market.close(book, interest.order)
