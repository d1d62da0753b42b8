"""The core as a snapshot holds it. This is a stored form: add, never change.

Orders and queues are arrays, since a book may hold a million, so a new field goes last and has a
default.
"""

from msgspec import Struct

from .books.ranks import ABSENT
from .editions import FIRST
from .rulebook import Choices
from .terms import Listing, Phase, Side, Stop, Terms


class Row(Struct, array_like=True, gc=False):
    pass


class Entry(Row):
    owner: str
    token: bytes
    firm: str
    symbol: str
    side: Side
    shares: int
    limit: int


class Details(Row):
    terms: int  # an index into `Market.terms`
    memo: bytes


class Totals(Row):
    chain: int
    leaves: int
    filled: int
    value: int
    prevented: int


class Marks(Row):
    collar: int
    stamp: int
    carried: int
    last_shown: int
    complying: bool
    set_rank: int = ABSENT


class Limits(Row):
    expires_ns: int
    waits_until_ns: int
    held_until_ns: int
    limit: int  # as a rank, which a late on-close order has had capped


class Order(Row):
    ref: int
    entry: Entry
    details: Details
    totals: Totals
    marks: Marks
    limits: Limits


class Slot(Row):
    ref: int  # of its order
    shares: int
    shown_ref: int


class QueueKind(Row):
    rank: int
    displayed: bool
    floating: bool


class QueueMarks(Row):
    ceiling: int
    carried: int
    shown_rank: int


class Queue(Row):
    kind: QueueKind
    marks: QueueMarks
    slots: list[Slot]


class AwayQuote(Row):
    venue: str
    bid: int
    bid_size: int
    ask: int
    ask_size: int


class Ladder(Struct):
    band: int
    queues: list[Queue]  # best first


class Halt(Struct):
    reason: Stop
    until_ns: int
    quoting: bool
    reference: int
    lower: int
    upper: int
    extensions: int


class Luld(Struct):
    prior_close: int
    last_price: int
    reference: int
    reference_ns: int
    window: list[tuple[int, int, int]]  # each second, its trades and the sum of their prices
    limit_band: int
    limit_ns: int


class Book(Struct):
    listing: Listing
    halted: bool
    price_test: bool
    stamps: int
    reference_prices: list[int]
    away: list[AwayQuote]
    bids: Ladder
    asks: Ladder
    price_test_carried: bool = False
    opening_prices: list[int] = []
    held: list[int] = []  # references
    halt: Halt | None = None
    luld: Luld | None = None


class Market(Struct, kw_only=True):
    rulebook: str
    choices: Choices = Choices()
    edition: int = FIRST
    phase: Phase
    now_ns: int
    peg_wait_ns: int
    melo_holding_ns: int
    close_ns: int
    open_ns: int = 0
    breaker_level: int = 0
    breaker_ends_ns: int = 0
    last_ref: int
    last_match: int
    broken: list[int]
    terms: list[Terms]
    orders: list[Order]
    books: list[Book]
