"""Made-up ITCH days, and the displayed book that a file or a venue has."""

import struct
from collections import defaultdict
from random import Random

from contramid.engine.books.ranks import price_of
from contramid.markets.market_file import open_market
from contramid.markets.recorded_book import RecordedBook
from tests.support.venue import TOKEN

OPEN_NS = 34_200 * 10**9


class Day:
    """Prices are in cents. Each message comes a millisecond after the last, unless `at_once`."""

    def __init__(self, *symbols):
        self.symbols = symbols or ("XYZ",)
        self.data = b""
        self.time_ns = OPEN_NS
        for symbol in self.symbols:
            self.halt(symbol, b"T")

    def _put(self, letter, symbol, layout, *fields, at_once=False):
        self.time_ns += 0 if at_once else 10**6
        head = letter + struct.pack(">HH", self.symbols.index(symbol) + 1, 0)
        message = head + self.time_ns.to_bytes(6) + struct.pack(">" + layout, *fields)
        self.data += len(message).to_bytes(2) + message
        return self

    def wait(self, seconds):
        self.time_ns += seconds * 10**9
        return self

    def add(self, order, side, shares, cents, symbol="XYZ"):
        fields = order, side.encode(), shares, symbol.encode().ljust(8), round(cents * 100)
        return self._put(b"A", symbol, "QcI8sI", *fields)

    def cancel(self, order, shares=0, symbol="XYZ"):
        if shares:
            return self._put(b"X", symbol, "QI", order, shares)
        return self._put(b"D", symbol, "Q", order)

    def replace(self, order, new, shares, cents, symbol="XYZ"):
        return self._put(b"U", symbol, "QQII", order, new, shares, round(cents * 100))

    def execute(self, order, shares, symbol="XYZ", at_once=False):
        return self._put(b"E", symbol, "QIQ", order, shares, 1, at_once=at_once)

    def hidden(self, shares, cents, symbol="XYZ"):
        fields = 0, b"B", shares, symbol.encode().ljust(8), round(cents * 100), 1
        return self._put(b"P", symbol, "QcI8sIQ", *fields)

    def halt(self, symbol="XYZ", state=b"H"):
        return self._put(b"H", symbol, "8scc4s", symbol.encode().ljust(8), state, b" ", b"    ")

    def save(self, folder, name="day.itch"):
        (folder / name).write_bytes(self.data)
        return folder / name


def unruly_day(seed, count):
    """It is often crossed, off the tick and out of price-time order."""
    random, day, orders = Random(seed), Day("XYZ", "AAPL"), {}
    for number in range(1, count):
        draw, cents = random.random(), 1000 + random.randint(-12, 12) / random.choice([1, 1, 4])
        shares = random.choice([1, 40, 100, 300, 2_000_000])
        if draw < 0.45 or not orders:
            orders[number] = symbol = random.choice(day.symbols)
            day.add(number, random.choice("BS"), shares, cents, symbol)
            continue
        order = random.choice(list(orders))
        if draw < 0.65:
            day.cancel(order, 0, orders.pop(order))
        elif draw < 0.72:
            day.cancel(order, 30, orders[order])
        elif draw < 0.8:
            orders[number] = orders.pop(order)
            day.replace(order, number, shares, cents, orders[number])
        elif draw < 0.95:
            day.execute(order, 50, orders[order], at_once=random.random() < 0.5)
        else:
            day.hidden(shares, cents, orders[order])
    return day


def file_books(path, until_ns=1 << 62):
    """For each symbol with orders: each one's side, price and shares, in priority."""
    books = defaultdict(RecordedBook)
    for event in open_market(path).read():
        if event.time_ns < until_ns:
            books[event.symbol].apply(event)
    return {
        symbol: sorted(
            ((each.buy, each.price, each.shares) for each in book.orders.values()),
            key=lambda each: (not each[0], -each[1] if each[0] else each[1]),
        )
        for symbol, book in books.items()
        if book.orders
    }


def venue_books(venue):
    books = {
        symbol: [
            (side.buy, price_of(queue.shown_rank), slot.shares)
            for side in (book.bids, book.asks)
            for queue in reversed(side.showing)
            for slot in queue.slots()
            if slot.shown_ref
        ]
        for symbol, book in venue.venue.market.books.items()
    }
    return {symbol: orders for symbol, orders in books.items() if orders}


def reach(venue):
    return "--url", f"http://{venue.server.addresses['admin']}", "--token", TOKEN
