"""LOBSTER tells only of its best levels, so an order can leave its book unseen."""

from collections.abc import Iterable, Iterator

from ..events import Add, Cancel, Event, Execute
from ..reading import Reading
from ..recorded_book import RecordedBook

_NOTE = "orders that left the file's depth are cancelled once the market passes through them"


def without_stale_orders(events: Iterable[Event], reading: Reading) -> Iterator[Event]:
    """An order is gone if a later one rests against it, or a worse one trades before it."""
    book = RecordedBook()
    for event in events:
        gone: list[int] = []
        if isinstance(event, Add):
            gone = _better_than(book, not event.buy, event.price + (1 if event.buy else -1))
        elif isinstance(event, Execute) and event.buy is not None:
            gone = _better_than(book, event.buy, event.price)
        for order_id in gone:
            reading.notes.add(_NOTE)
            cancel = Cancel(event.line, event.symbol, event.date, event.time_ns, order_id, 0)
            book.apply(cancel)
            yield cancel
        book.apply(event)
        yield event


def _better_than(book: RecordedBook, buy: bool, price: int) -> list[int]:
    best, sign = (book.bids if buy else book.asks).best(), 1 if buy else -1
    if not best.shares or sign * best.price <= sign * price:
        return []
    orders = book.orders.items()
    return [key for key, each in orders if each.buy == buy and sign * each.price > sign * price]
