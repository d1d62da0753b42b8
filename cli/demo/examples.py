"""The filing's two examples, played through a private venue's real sockets."""

import asyncio
import secrets
from collections.abc import Callable
from contextlib import AsyncExitStack
from pathlib import Path
from typing import Any, NamedTuple

from ...engine import events
from ...engine.commands import Command
from ...gateway.config.load import parse_config
from ...gateway.config.schema import Config
from ...gateway.server import Server
from ...members.clients import FeedClient, Kind, OrderClient, Report
from ...members.clients.admin import AdminClient
from ...protocols.itch.layouts import MESSAGES
from ...protocols.words.prices import format_price

PATIENCE_S = 30.0
SYMBOL = "XYZ"


class Member(NamedTuple):
    protocol: str
    listener: str
    label: str


class Example(NamedTuple):
    title: str
    orders: list[tuple[str, str]]  # who sends what
    moral: str


MEMBERS = {
    "A": Member("ouch42", "ouch", "A, on OUCH"),
    "B": Member("rash", "rash", "B, on RASH"),
    "C": Member("fix42", "fix", "C, on FIX"),
}
EXAMPLES = [
    Example(
        "Example 1: a larger displayed order is priced through the midpoint",
        [("A", "buy 100 XYZ 11.00 cmo"), ("B", "sell 200 XYZ 10.40"), ("C", "sell 100 XYZ 10.20")],
        "A paid 10.20. A plain midpoint order would have paid 10.50 to B.",
    ),
    Example(
        "Example 2: a larger hidden order is priced at the far side",
        [("A", "buy 100 XYZ 11.00 cmo"), ("B", "sell 200 XYZ 10.00 hidden")],
        "A stepped aside, came back, and took B's order at 10.00 instead of 10.50.",
    ),
]


async def play(example: Example, folder: Path, say: Callable[[str], None]) -> None:
    secret = secrets.token_hex(5)
    async with AsyncExitStack() as stack, asyncio.timeout(PATIENCE_S):
        server = await stack.enter_async_context(Server(_config(secret, folder), folder))
        stage = _Stage(server, say)
        await stage.connect(stack, secret)
        say(f"{example.title}\n\n  Another venue quotes {SYMBOL} at 10.00 x 11.00.")
        quote = {"symbol": SYMBOL, "venue": "N", "bid": "10.00", "ask": "11.00"}
        await stage.admin.post("/api/quotes", [quote])
        for name, order in example.orders:
            say(f"\n  {name} sends: {order}")
            await stage.send(name, order)
        say(f"\n  {example.moral}\n")


class _Stage:
    """The members, the feed and the operator. The core's events say how long to wait for each."""

    def __init__(self, server: Server, say: Callable[[str], None]) -> None:
        self._server = server
        self._say = say
        self._events: list[events.Event] = []
        self._feed_messages: list[dict[str, Any]] = []
        self._venue = server.hub.sequencer.venue
        self._venue.tap = self._tap

    async def connect(self, stack: AsyncExitStack, secret: str) -> None:
        at = {name: str(address) for name, address in self._server.addresses.items()}
        self.admin = await stack.enter_async_context(AdminClient(at["admin"], secret))
        feed = FeedClient(at["feed"], "FEED", secret, on_message=self._feed_messages.append)
        self._feed = await stack.enter_async_context(feed)
        self._clients = {
            name: await stack.enter_async_context(OrderClient(protocol, at[listener], name, secret))
            for name, (protocol, listener, _) in MEMBERS.items()
        }

    async def send(self, sender: str, order: str) -> None:
        feed = self._venue.publisher.feed_stream
        published = feed.count
        self._events.clear()
        await self._clients[sender].enter(order)
        await self._clients[sender].answered()
        for name, client in self._clients.items():
            due = [
                e for e in self._events if isinstance(e, events.Report) and e.order.owner == name
            ]
            reports = [await anext(client) for _ in due] + client.take_reports()
            self._saw(MEMBERS[name].label, [_report(report) for report in reports])
        await self._feed.until(lambda: len(self._feed_messages) >= feed.count)
        self._saw("the ITCH feed", [_itch(each) for each in self._feed_messages[published:]])
        self._saw("the operator", await self._operator())

    async def _operator(self) -> list[str]:
        book = await self.admin.get(f"/api/symbols/{SYMBOL}")
        steps = [
            f"{event.order.owner}'s CMO stepped aside at {format_price(event.price)}"
            for event in self._events
            if isinstance(event, events.SteppedAside)
        ]
        resting = [
            f"{order['login']}'s {order['type']} {order['side']} of {order['shares']} "
            f"rests at {order['price']}"
            for order in book["bids"] + book["asks"]
        ]
        return steps + resting

    def _tap(self, now_ns: int, command: Command, caused: list[events.Event]) -> None:
        self._events += caused

    def _saw(self, who: str, lines: list[str]) -> None:
        for number, line in enumerate(lines or ["-"]):
            self._say(f"    {'' if number else who:<15}{line}")


def _report(report: Report) -> str:
    if report.kind is Kind.EXECUTED:
        trade = f"{report.shares} at {format_price(report.price)}"
        return f"executed {trade}, liquidity flag {report.liquidity}"
    return f"{report.kind} {report.shares} {report.words}".rstrip()


def _itch(message: dict[str, Any]) -> str:
    name = MESSAGES.layouts[message["type"].encode()].name
    side = " to sell" if message.get("side") == "S" else ""
    return f"{name}: {message['shares']}{side} at {format_price(message['price'])}"


def _config(secret: str, folder: Path) -> Config:
    logins = [
        {"name": name, "firm": name * 4, "protocol": member.protocol}
        for name, member in MEMBERS.items()
    ]
    logins.append({"name": "FEED", "protocol": "itch"})
    document = {
        "market": {"symbols": [SYMBOL]},
        "journal": {"durability": "os"},
        "listen": dict.fromkeys(("ouch", "rash", "fix", "feed", "admin"), 0),
        "admin": {"token": secret},
        "login": [login | {"password": secret} for login in logins],
    }
    return parse_config(document, folder)
