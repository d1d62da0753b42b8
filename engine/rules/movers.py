"""Finding the orders whose price must change, without looking at those that cannot."""

from mypy_extensions import i64

from ..books.book import Book
from ..books.ladder import Ladder
from ..books.nbbo import Nbbo
from ..books.order import UNTIMED, Order, Queue
from ..books.ranks import ABSENT, price_of
from ..terms import DOLLAR
from . import fixed_pegs, pricing


def find_movers(book: Book) -> list[Order]:
    """The orders to lift and re-enter, oldest first.

    When the only movers are one side's floating pegs and they would just post again, they are
    carried to the new midpoint here, in one step however many they are, and none is returned.
    """
    nbbo = book.nbbo()
    if not (book.moved or book.upset):
        return []
    movers = [order for order in _suspects(book, nbbo) if _must_move(book, order)]
    _follow_midpoint(book, book.bids, nbbo, movers)
    _follow_midpoint(book, book.asks, nbbo, movers)
    book.moved = book.upset = False
    return oldest_first(list(set(movers))) if len(movers) > 1 else movers


def find_stranded(book: Book) -> list[Order]:
    """Odd lots through the away quote that only the movers, now lifted, had let stay there."""
    stranded: list[Order] = []
    _add_stranded(book, book.bids, stranded)
    _add_stranded(book, book.asks, stranded)
    return oldest_first(stranded)


def clear_midpoint(book: Book, ladder: Ladder) -> i64:
    """The midpoint, if any peg may post there and would meet nothing. Otherwise ABSENT."""
    nbbo = book.nbbo()
    midpoint = nbbo.midpoint(ladder.buy)
    is_clear = (
        price_of(midpoint) > DOLLAR
        and midpoint < book.band(ladder.buy)
        and not _fails_price_test(book, ladder, nbbo)
        and book.side(not ladder.buy).best() + midpoint < 0
    )
    return midpoint if is_clear else ABSENT


def oldest_first(orders: list[Order]) -> list[Order]:
    """CMOs step aside in the order of their queue, so they mostly need no sorting."""
    for index in range(1, len(orders)):
        if orders[index].is_older_than(orders[index - 1]):
            orders.sort(key=Order.timestamp)
            break
    return orders


def _follow_midpoint(book: Book, ladder: Ladder, nbbo: Nbbo, movers: list[Order]) -> None:
    if not _is_adrift(book, ladder, nbbo):
        return
    if not movers and _can_carry(book, ladder, nbbo):
        ladder.carry(nbbo.midpoint(ladder.buy), book.next_stamp())
    else:
        movers.extend(
            [order for order in _orders(list(ladder.floating)) if _must_move(book, order)]
        )


def _add_stranded(book: Book, ladder: Ladder, stranded: list[Order]) -> None:
    away = book.away_limit(ladder.buy)
    if ladder.best() > away:
        book.nbbo()
        for order in {slot.order for slot in ladder.slots_from(away + 1)}:
            if not (order.fixed or pricing.stays_put(book, order, pricing.wanted(book, order))):
                stranded.append(order)


def _suspects(book: Book, nbbo: Nbbo) -> list[Order]:
    suspects: list[Order] = []
    if len(book.followers) + len(book.waiting) > 0:
        suspects = [*book.followers, *book.waiting]
    if book.upset:
        return suspects + _orders(book.bids.queues) + _orders(book.asks.queues)
    if not nbbo.valid:
        suspects.extend(book.pegs.difference(book.aside))
    _add_unsafe(book.bids, _safe_rank(book, True, nbbo), suspects)
    _add_unsafe(book.asks, _safe_rank(book, False, nbbo), suspects)
    return suspects


def _add_unsafe(ladder: Ladder, safe: i64, suspects: list[Order]) -> None:
    index: i64 = len(ladder.queues) - 1
    while index >= 0 and ladder.queues[index].rank > safe:
        if not ladder.queues[index].floating:
            suspects.extend(_orders([ladder.queues[index]]))
        index -= 1


def _safe_rank(book: Book, buy: bool, nbbo: Nbbo) -> i64:
    """An order resting at its limit cannot have to move unless it is ranked above this."""
    safe = book.away_limit(buy)
    if book.pegs and nbbo.valid:
        safe = min(safe, nbbo.midpoint(buy))
    if book.price_test and not buy:
        safe = min(safe, nbbo.far(buy) - 1)
    return safe


def _must_move(book: Book, order: Order) -> bool:
    away = book.away_limit(order.buy)
    wanted = pricing.wanted(book, order)
    if order.pegged and pricing.is_beyond_collar(book, order, min(wanted, away)):
        return True
    if order.fixed:
        return fixed_pegs.has_lapsed(book, order)
    if wanted == ABSENT:
        return order.rests() or (order.waits_until_ns == UNTIMED and book.nbbo().valid)
    if pricing.stays_put(book, order, wanted):
        return False
    rank = pricing.ranked(book, order, wanted, away)
    shown_rank = pricing.shown(book, order, rank, away)
    if not order.rests():
        return pricing.can_rest(order, rank, shown_rank)
    return rank != order.rank() or shown_rank != order.shown_rank()


def _is_adrift(book: Book, ladder: Ladder, nbbo: Nbbo) -> bool:
    midpoint = nbbo.midpoint(ladder.buy)
    for queue in ladder.floating:
        if queue.rank != midpoint or _fails_price_test(book, ladder, nbbo):
            return True
    return False


def _can_carry(book: Book, ladder: Ladder, nbbo: Nbbo) -> bool:
    midpoint = nbbo.midpoint(ladder.buy)
    rank = ABSENT
    for queue in ladder.floating:
        if (rank != ABSENT and queue.rank != rank) or midpoint >= queue.ceiling:
            return False
        rank = queue.rank
    return not book.side(not ladder.buy).floating and clear_midpoint(book, ladder) != ABSENT


def _fails_price_test(book: Book, ladder: Ladder, nbbo: Nbbo) -> bool:
    """Whether a short sale at the midpoint would be at the bid."""
    return book.price_test and not ladder.buy and nbbo.bid + nbbo.ask == 0


def _orders(queues: list[Queue]) -> list[Order]:
    return [slot.order for queue in queues for slot in queue.slots()]
