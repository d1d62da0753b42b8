"""A stock-day of public data, cut down to what the study needs."""

import datetime
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from ..engine.terms import SECOND_NS
from ..gateway.errors import InputError

OPEN_NS = 34_200 * SECOND_NS
CLOSE_NS = 57_600 * SECOND_NS
MILLISECOND_NS = SECOND_NS // 1_000


class NothingToStudyError(InputError):
    """The input is sound, but too thin for any order to rest in."""


class Top(NamedTuple):
    """The best quote, each time that one of its prices changes."""

    time_ns: int
    bid: int
    bid_shares: int
    ask: int
    ask_shares: int


class Print(NamedTuple):
    time_ns: int
    exchange: str
    price: int
    shares: int
    iso: bool
    buy: bool | None  # the incoming order's side, if the data says


class Posting(NamedTuple):
    """A recorded order that came at or through the midpoint, each time that its size changes."""

    time_ns: int
    order_id: int
    buy: bool
    price: int
    shares: int  # that are left
    is_new: bool


class Crumbling(NamedTuple):
    """A signal that the best bid, or the best offer, is about to give way."""

    time_ns: int
    buy: bool
    price: int


@dataclass(frozen=True)
class Record:
    """Each sequence is in time order, and can be read again."""

    symbol: str
    tops: Iterable[Top]
    prints: Iterable[Print]
    last_print_ns: int
    end_ns: int
    consolidated: bool  # or else order-level
    exchanges: frozenset[str] = frozenset()  # that printed
    postings: Iterable[Posting] = ()
    signals: Iterable[Crumbling] = ()
    date: datetime.date | None = None
    accounts: tuple[str, ...] = ()  # of how each file was read
