"""LOBSTER files: Nasdaq's order-level messages, and the book after each."""

import re
from collections.abc import Iterator
from enum import IntEnum
from pathlib import Path
from typing import NamedTuple

from ..engine.terms import MAX_PRICE, MAX_SHARES, NO_PRICE
from ..gateway.errors import InputError
from . import cells
from .tables import Column, fault, read_table


class Kind(IntEnum):
    ADD = 1
    REDUCE = 2
    DELETE = 3
    EXECUTE = 4
    EXECUTE_HIDDEN = 5
    CROSS = 6
    HALT = 7


class Message(NamedTuple):
    line: int
    time_ns: int
    kind: Kind
    order_id: int
    shares: int
    price: int
    buy: bool  # for an execution, the resting order's side


class Top(NamedTuple):
    bid: int
    bid_shares: int
    ask: int
    ask_shares: int


def _kind(text: str) -> Kind:
    try:
        return Kind(cells.integer(text))
    except ValueError:
        raise InputError(f"{text} is not 1 to 7; is this a LOBSTER message file?") from None


def _buy(text: str) -> bool:
    side = cells.integer(text)
    if side not in (1, -1):
        raise InputError(f"{text} is neither 1 (buy) nor -1 (sell)")
    return side == 1


def _level_price(text: str) -> int:
    price = cells.integer(text)
    return price if 0 < price <= MAX_PRICE else NO_PRICE  # an empty level has +/-9999999999


_MESSAGE = (
    Column(("time", "seconds"), cells.seconds_of_day),
    Column(("type", "event_type", "event"), _kind),
    Column(("order_id", "id"), cells.integer),
    Column(("shares", "size"), cells.count),
    Column(("price",), cells.integer),
    Column(("side", "direction"), _buy),
)
_BOOK = (
    Column(("ask_price", "ask_price_1"), _level_price),
    Column(("ask_shares", "ask_size", "ask_size_1"), cells.count),
    Column(("bid_price", "bid_price_1"), _level_price),
    Column(("bid_shares", "bid_size", "bid_size_1"), cells.count),
)


def read_messages(path: Path) -> Iterator[Message]:
    latest_ns = 0
    for line, values in read_table(path, _MESSAGE, header_optional=True):
        message = Message(line, *values)
        if message.time_ns < latest_ns:
            raise fault(path, line, "time goes back; give one day's messages in their order")
        latest_ns = message.time_ns
        in_range = 0 < message.price <= MAX_PRICE and 0 < message.shares <= MAX_SHARES
        if message.kind < Kind.CROSS and not in_range:
            raise fault(path, line, "the price or the size is out of range")
        yield message


def read_tops(path: Path) -> Iterator[Top]:
    for _, (ask, ask_shares, bid, bid_shares) in read_table(path, _BOOK, header_optional=True):
        yield Top(bid, bid_shares, ask, ask_shares)


def levels_in_name(path: Path) -> int | None:
    match = re.search(r"_message_(\d+)\.", path.name)
    return int(match[1]) if match else None
