"""The commands of `contramid client`. Orders are numbered from 1, since tokens are long."""

import asyncio
from collections.abc import Callable

from ...gateway.errors import InputError
from ...protocols.words.entry import printable
from ...protocols.words.meanings import LIQUIDITY_WORDS
from ...protocols.words.prices import format_price
from . import FeedClient, Kind, OrderClient, Report, Watcher
from .syntax import SIDES, WORDS, parse_change, parse_order, read_count, read_seconds, unknown_word

_STATES = {"P": "paused", "Q": "halted, and takes orders for the Halt Cross"}
BOOK_LEVELS = 5
COMMANDS = [*SIDES, "cancel", "replace", "orders", "book", "raw", "wait", "help", "quit"]
HELP = """\
buy|sell|short|short-exempt SHARES SYMBOL [PRICE] [WORD]...
  type      hidden attributed midpoint mppo cmo cmo+po primary-peg market-peg market
  time      ioc fok day for=30s
  also      post-only iso trade-now min=100 floor=100 offset=-0.01 discretion=10.30
  nasdaq    melo melo+cb fixed route
  crosses   on-open opening-imbalance-only halt-cross on-close imbalance-only
  examples  buy 100 XYZ cmo      sell 200 XYZ 10.40 hidden ioc
cancel [N|all] [leaves=100]           N is an order's number; the latest if left out
replace [N] [shares=200] [price=10.30]
orders                                list your open orders
book SYMBOL                           the displayed book, from the feed
raw on|off                            show each message's bytes too
wait 2s                               let reports come in
quit                                  log out; open orders stay"""


class Prompt(Watcher):
    client: OrderClient

    def __init__(
        self, say: Callable[[str], None], raw: bool, new_feed: Callable[[], FeedClient] | None
    ) -> None:
        self._say = say
        self._raw = raw
        self._new_feed = new_feed
        self._orders: list[tuple[str, str]] = []  # each one's latest token, and how it was typed
        self._numbers: dict[str, int] = {}  # by token

    def connected(self, address: str) -> None:
        self._say(f"logged in at {address}")

    def disconnected(self, words: str) -> None:
        self._say(f"disconnected: {printable(words)}; trying again")

    def sent(self, message: bytes) -> None:
        if self._raw:
            self._say(f"  > {_raw_text(message)}")

    async def show_reports(self) -> None:
        async for report in self.client:
            self.show(report)

    def show(self, report: Report) -> None:
        number = self._numbers.get(report.token)
        if number and report.kind is Kind.REPLACED:
            self._orders[number - 1] = (report.token, self._orders[number - 1][1])
        if self._raw and report.raw:
            self._say(f"  < {_raw_text(report.raw)}")
        name = f"#{number}" if number else report.token
        typed = self._orders[number - 1][1].lower().split() if number else []
        style = [word for word in typed[3:] if word in WORDS or "=" in word]
        self._say(printable(f"{name} {_describe(report, style)}".strip()))

    async def obey(self, line: str) -> bool:
        """False for quit."""
        words = [] if line.lstrip().startswith("#") else line.split()
        command, rest = words[0].lower() if words else "", [word.lower() for word in words[1:]]
        match command, rest:
            case "", _:
                pass
            case (("quit" | "exit"), []):
                return False
            case (("help" | "?"), _):
                self._say(HELP)
            case _ if command in SIDES:
                token = await self.client.enter(parse_order(line))
                self._orders.append((token, " ".join(words)))
                self._numbers[token] = len(self._orders)
            case "cancel", _:
                await self._cancel(rest)
            case "replace", _:
                number = self._number(rest)
                token = await self.client.replace(self._orders[number - 1][0], *parse_change(rest))
                self._numbers[token] = number
            case "orders", []:
                self._list_orders()
            case "book", [symbol]:
                await self._show_book(symbol.upper())
            case "raw", ([] | ["on"] | ["off"]):
                self._raw = rest != ["off"]
            case "wait", _:
                await asyncio.sleep(read_seconds(" ".join(rest)))
            case _ if command in COMMANDS:
                raise InputError(f"that is not how {command} is written; type help")
            case _:
                raise unknown_word(command, COMMANDS, "a command")
        return True

    def _number(self, words: list[str]) -> int:
        """Take the order's number off the front of `words`."""
        is_given = bool(words) and "=" not in words[0]
        number = read_count(words.pop(0).removeprefix("#")) if is_given else len(self._orders)
        if not 0 < number <= len(self._orders):
            raise InputError("you have entered no such order; `orders` lists the open ones")
        return number

    async def _cancel(self, words: list[str]) -> None:
        if words == ["all"]:
            for token in self.client.open_orders:
                await self.client.cancel(token)
            return
        token = self._orders[self._number(words) - 1][0]
        await self.client.cancel(token, read_count(" ".join(words).removeprefix("leaves=") or "0"))

    def _list_orders(self) -> None:
        for token, leaves in self.client.open_orders.items():
            number = self._numbers[token]
            self._say(
                f"#{number} {leaves} open, token {token}, from: {self._orders[number - 1][1]}"
            )
        if not self.client.open_orders:
            self._say("no open orders")

    async def _show_book(self, symbol: str) -> None:
        if self._new_feed is None:
            raise InputError("book needs a configuration with an itch login, a feed and GLIMPSE")
        async with self._new_feed() as feed:
            if not feed.is_listed(symbol):
                raise InputError(f"{printable(symbol)} is not listed")
            book = feed.book(symbol)
            rows = [("ask", level) for level in reversed(book.asks[:BOOK_LEVELS])]
            rows += [("bid", level) for level in book.bids[:BOOK_LEVELS]]
        for side, (price, shares) in rows:
            self._say(f"{side} {format_price(price):>9} {shares:>7}")
        if book.halted:
            reason = f" ({book.halt_reason})" if book.halt_reason else ""
            self._say(f"{symbol} is {_STATES.get(book.state, 'halted')}{reason}")
        elif not rows:
            self._say(f"nothing is displayed in {symbol}")


def _describe(report: Report, style: list[str]) -> str:
    order, parts = report.order, [report.kind.value]
    if report.kind in (Kind.ACCEPTED, Kind.REPLACED) and order:
        parts += [order.side.value.replace("_", "-"), str(report.shares), order.symbol, *style]
    elif report.shares:
        parts.append(str(report.shares))
    if report.price:
        parts.append(f"at {format_price(report.price)}")
    text = " ".join(parts)
    if report.leaves is not None and report.kind in (Kind.EXECUTED, Kind.CANCELLED):
        text += f", {report.leaves} open"
    facts = [
        LIQUIDITY_WORDS.get(report.liquidity, report.liquidity),
        f"match {report.match}" if report.match else "",
        f"ref {report.ref}" if report.ref and not (report.match or report.code) else "",
        f"code {report.code}" if report.code else "",
    ]
    text += f": {report.words}" if report.words else ""
    return f"{text} ({', '.join(filter(None, facts))})" if any(facts) else text


def _raw_text(message: bytes) -> str:
    """As `contramid decode` takes it."""
    if message.startswith(b"8=FIX"):
        return printable(message.replace(b"\x01", b"|").decode("latin-1"))
    return message.hex()
