"""From a file's events to the venue's steps. It keeps the record's open orders, and no more."""

from ...engine.terms import CENT, DOLLAR, MAX_PRICE
from ...gateway.venue import steps
from ...gateway.venue.steps import MAX_FILLS, MAX_RECORDED_SHARES, Step
from .. import events
from ..events import Event
from ..reading import Reading
from ..recorded_book import UNKNOWN_ORDER

OUT_OF_RANGE = "with a price or size that the venue cannot hold"

_Order = tuple[int, bool, int, int]  # its number, whether it buys, its shares and its price


class Translation:
    """`take` each event in turn. Each appends its steps to `out`, or lengthens the last one."""

    def __init__(self, reading: Reading, names: dict[str, str]) -> None:
        self.out: list[Step] = []
        self._reading = reading
        self._names = names  # the venue's, where they differ from the file's
        self._books: dict[str, dict[int, _Order]] = {}  # each in time priority
        self._halted: set[str] = set()
        self._numbers = 0
        self._sweep: steps.Sweep | None = None
        self._sweep_ns = self._sweep_shares = 0

    def take(self, event: Event) -> None:
        symbol = event.symbol
        if self._names:
            symbol = self._names.get(symbol, symbol)
        book = self._books.get(symbol)
        if book is None:
            book = self._books[symbol] = {}
        if type(event) is events.Add:
            self._add(symbol, book, event.order_id, event.buy, event.shares, event.price, 0)
        elif type(event) is events.Cancel:
            self._cancel(symbol, book, event.order_id, event.shares)
        elif type(event) is events.Replace:
            self._replace(symbol, book, event)
        elif type(event) is events.Execute:
            self._execute(symbol, book, event)
        elif type(event) is events.HiddenTrade:
            self._print(symbol, event.buy, event.shares, event.price, False)
        elif type(event) is events.Halt:
            self._halt(symbol, event.halted)
        elif type(event) is events.Clear:
            self.out += [steps.Cut(symbol, order[0]) for order in book.values()]
            book.clear()
        else:
            self._reading.drop("crosses")

    def standing(self) -> list[Step]:
        """What builds the books as they stand."""
        built: list[Step] = [steps.Halt(symbol, True) for symbol in sorted(self._halted)]
        for symbol, book in self._books.items():
            built += [steps.Add(symbol, *order) for order in book.values()]
        return built

    def _add(
        self,
        symbol: str,
        book: dict[int, _Order],
        order_id: int,
        buy: bool,
        shares: int,
        price: int,
        replaces: int,
    ) -> None:
        if order_id in book:
            self._reading.notes.add("an order whose ID is used again is cancelled then")
            self._cancel(symbol, book, order_id, 0)
        if not (0 < price <= MAX_PRICE and 0 < shares <= MAX_RECORDED_SHARES):
            self._reading.drop(OUT_OF_RANGE)
            if replaces:
                self.out.append(steps.Cut(symbol, replaces))
            return
        if price % CENT and price > DOLLAR:
            self._reading.notes.add("prices between cents are played as they are")
        number = self._numbers = self._numbers + 1
        book[order_id] = number, buy, shares, price
        self.out.append(steps.Add(symbol, number, buy, shares, price, replaces))

    def _cancel(self, symbol: str, book: dict[int, _Order], order_id: int, shares: int) -> None:
        """With no shares, all of it."""
        order = book.get(order_id)
        if order is None:
            self._reading.drop(UNKNOWN_ORDER)
        elif shares:
            self.out.append(steps.Cut(symbol, order[0], _reduce(book, order_id, shares)))
        else:
            del book[order_id]
            self.out.append(steps.Cut(symbol, order[0]))

    def _replace(self, symbol: str, book: dict[int, _Order], event: events.Replace) -> None:
        number, buy, shares, price = book.get(event.order_id, (0, event.buy, 0, 0))
        if buy is None:
            self._reading.drop(UNKNOWN_ORDER)
        elif number and event.keeps_place(price, shares):
            if event.shares < shares:
                self._cancel(symbol, book, event.order_id, shares - event.shares)
        else:
            book.pop(event.order_id, None)
            self._add(symbol, book, event.new_id, buy, event.shares, event.price, number)

    def _execute(self, symbol: str, book: dict[int, _Order], event: events.Execute) -> None:
        order = book.get(event.order_id)
        if order is None and event.price and not event.in_cross:
            self._reading.notes.add("executions of orders never added are played as hidden ones")
            self._print(symbol, event.buy, event.shares, event.price, True)
        elif order is None:
            self._reading.drop(UNKNOWN_ORDER)
        elif not event.shares:
            self._reading.drop(OUT_OF_RANGE)
        elif event.in_cross or symbol in self._halted:
            self._reading.notes.add("orders that trade in a cross or a halt are cancelled instead")
            self._cancel(symbol, book, event.order_id, event.shares)
        else:
            number, buy, shares, price = order
            if event.price not in (0, price) or event.shares > shares:
                self._reading.notes.add("an order trades at its own price, and up to its own size")
            leaves = _reduce(book, event.order_id, event.shares)
            self._fill(symbol, buy, steps.Fill(number, shares - leaves, price, leaves), event)

    def _fill(self, symbol: str, buy: bool, fill: steps.Fill, event: Event) -> None:
        """Executions in a row with one time and side came of one incoming order."""
        sweep = self._sweep
        if (
            sweep is not None
            and self.out
            and self.out[-1] is sweep
            and (self._sweep_ns, sweep.symbol, sweep.buy) == (event.time_ns, symbol, buy)
            and len(sweep.fills) < MAX_FILLS
            and self._sweep_shares + fill.shares <= MAX_RECORDED_SHARES
        ):
            sweep.fills.append(fill)
            self._sweep_shares += fill.shares
        else:
            self._sweep = steps.Sweep(symbol, buy, [fill])
            self._sweep_ns, self._sweep_shares = event.time_ns, fill.shares
            self.out.append(self._sweep)

    def _print(self, symbol: str, buy: bool | None, shares: int, price: int, oldest: bool) -> None:
        if not (0 < price <= MAX_PRICE and 0 < shares <= MAX_RECORDED_SHARES):
            self._reading.drop(OUT_OF_RANGE)
        elif symbol in self._halted:
            self._reading.drop("hidden executions in a halt")
        else:
            self.out.append(steps.Print(symbol, buy, shares, price, oldest))

    def _halt(self, symbol: str, halted: bool) -> None:
        if halted != (symbol in self._halted):
            self._halted ^= {symbol}
            self.out.append(steps.Halt(symbol, halted))


def _reduce(book: dict[int, _Order], order_id: int, shares: int) -> int:
    """What is left of the order."""
    number, buy, before, price = book[order_id]
    if shares >= before:
        del book[order_id]
        return 0
    book[order_id] = number, buy, before - shares, price
    return before - shares
