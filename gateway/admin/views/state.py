"""The venue's state as the operator's API shows it. CMOs and hidden orders are in plain sight."""

from typing import Annotated, Literal, NotRequired, TypedDict

from msgspec import Meta

from ....engine.books.book import Book
from ....engine.books.ladder import Ladder
from ....engine.books.order import Order
from ....engine.books.ranks import price_of
from ....engine.commands import Enter
from ....engine.terms import NO_PRICE, Allocation, Display, Peg, Phase, Pool, Side, Stop
from ....protocols.fix.orders.drop_copy import DropCopy
from ....protocols.fix.orders.entry import FixEntry
from ....protocols.words.prices import optional_price
from ...config.schema import Login
from ...config.settings import ProtocolName
from ...listeners.hub import Hub
from ...surveillance.alert import timestamp

Dollars = Annotated[str, Meta(pattern=r"^[0-9]+\.[0-9]+$", examples=["10.25"])]
Time = Annotated[str, Meta(extra_json_schema={"format": "date-time"})]

_POOL_TYPES = {
    Pool.MELO: "m-elo",
    Pool.MELO_CB: "m-elo+cb",
    Pool.IMBALANCE_ONLY: "io",
    Pool.OPENING_IMBALANCE_ONLY: "oio",
    Pool.HALT_CROSS: "halt cross",
}


class HaltState(TypedDict):
    reason: Stop
    quoting: bool
    until: Time | None
    orders_held: int


class LuldState(TypedDict):
    tier: int
    prior_close: Dollars | None
    reference: Dollars | None
    limit_state: bool


class BandPrices(TypedDict):
    lower: Dollars | None
    upper: Dollars | None


class Nbbo(TypedDict):
    bid: Dollars | None
    ask: Dollars | None
    midpoint: Dollars | None
    valid: bool


class AwayQuote(TypedDict):
    venue: str
    bid: Dollars | None
    bid_size: int
    ask: Dollars | None
    ask_size: int


class SymbolState(TypedDict):
    symbol: str
    state: Literal["halted", "trading"]
    halt: HaltState | None
    luld: LuldState | None
    phase: Phase
    allocation: Allocation
    price_test: bool
    bands: BandPrices
    nbbo: Nbbo
    away: list[AwayQuote]


class OrderRow(TypedDict):
    ref: int
    login: str
    firm: str
    token: str
    side: Side
    type: str
    limit: Dollars | None
    shares: int


class RestingRow(OrderRow):
    price: Dollars | None
    shown_price: Dollars | None


class WholeBook(SymbolState):
    bids: list[RestingRow]
    asks: list[RestingRow]
    waiting: list[OrderRow]
    melo: list[OrderRow]
    on_open: list[OrderRow]
    on_close: list[OrderRow]
    held: list[OrderRow]


class LoginState(TypedDict):
    """A feed login has only the first four fields, and only FIX has `next_in` and `dialect`."""

    name: str
    protocol: ProtocolName
    firm: str
    connections: list[str]
    findings: int
    open_orders: NotRequired[int]
    killed: NotRequired[bool]
    next_in: NotRequired[int]
    next_out: NotRequired[int]
    dialect: NotRequired[str]


def symbol_view(book: Book, phase: Phase) -> WholeBook:
    return {
        **symbol_summary(book, phase),
        "bids": _side(book.bids),
        "asks": _side(book.asks),
        "waiting": _off_the_book(book.waiting),
        "melo": _off_the_book({order for order in book.pegs if order.is_melo()}),
        "on_open": _off_the_book(book.on_open),
        "on_close": _off_the_book(book.on_close),
        "held": _off_the_book(book.held),
    }


def symbol_summary(book: Book, phase: Phase) -> SymbolState:
    """All but the orders, so that its cost does not grow with the book."""
    nbbo = book.nbbo()
    return {
        "symbol": book.listing.symbol,
        "state": "halted" if book.halted else "trading",
        "halt": _halt(book) if book.halted else None,
        "luld": _luld(book) if book.listing.luld_tier != 0 else None,
        "phase": phase,
        "allocation": book.listing.allocation,
        "price_test": book.price_test,
        "bands": {"lower": _price(book.asks.band), "upper": _price(book.bids.band)},
        "nbbo": {
            "bid": _price(nbbo.bid),
            "ask": _price(nbbo.ask),
            "midpoint": _price(nbbo.midpoint(True)),
            "valid": nbbo.valid,
        },
        "away": [
            {
                "venue": quote.venue,
                "bid": optional_price(quote.bid),
                "bid_size": quote.bid_size,
                "ask": optional_price(quote.ask),
                "ask_size": quote.ask_size,
            }
            for quote in book.away.quotes
        ],
    }


def login_view(hub: Hub, login: Login) -> LoginState:
    view: LoginState = {
        "name": login.name,
        "protocol": login.protocol,
        "firm": login.firm,
        "connections": [connection.address for connection in hub.by_login.get(login.name, ())],
        "findings": len(hub.dossiers.of(login).findings.all()),
    }
    if member := hub.sequencer.venue.members.get(login.name):
        view |= {"open_orders": len(member.account.orders), "killed": member.risk.killed}
        if isinstance(member.entry, FixEntry | DropCopy):
            numbers = member.entry.numbers
            view |= {"next_in": numbers.next_in, "next_out": numbers.next_out}
            view["dialect"] = login.dialect
        else:
            view["next_out"] = member.stream.count + 1
    return view


def order_type(order: Enter) -> str:
    terms = order.terms
    if terms.pool is Pool.ON_CLOSE:
        return "moc" if order.limit == NO_PRICE else "loc"
    if terms.pool is Pool.ON_OPEN:
        return "moo" if order.limit == NO_PRICE else "loo"
    if terms.pool is not Pool.CONTINUOUS:
        return _POOL_TYPES[terms.pool]
    if terms.cmo:
        return "cmo+po" if terms.post_only else "cmo"
    if terms.peg is Peg.MIDPOINT:
        return "mppo" if terms.post_only else "midpoint"
    if terms.peg is not Peg.NONE:
        return f"{terms.peg.value} peg"
    if terms.post_only:
        return "post-only"
    return "hidden" if terms.display is Display.HIDDEN else "limit"


def _halt(book: Book) -> HaltState:
    halt = book.halt
    return {
        "reason": halt.reason,
        "quoting": halt.quoting,
        "until": timestamp(halt.until_ns) if halt.until_ns != 0 else None,
        "orders_held": len(book.held),
    }


def _luld(book: Book) -> LuldState:
    return {
        "tier": book.listing.luld_tier,
        "prior_close": optional_price(book.luld.prior_close),
        "reference": optional_price(book.luld.reference),
        "limit_state": book.luld.limit_band != NO_PRICE,
    }


def _side(ladder: Ladder) -> list[RestingRow]:
    """In priority order. A reserve order has a row for each of its parts."""
    return [
        {
            **_order(slot.order, slot.shares),
            "price": _price(queue.rank),
            "shown_price": _price(queue.shown_rank) if slot.shown_ref else None,
        }
        for queue in reversed(ladder.queues)
        for slot in queue.slots()
    ]


def _off_the_book(orders: set[Order]) -> list[OrderRow]:
    return [_order(each, each.leaves) for each in sorted(orders, key=Order.timestamp)]


def _order(order: Order, shares: int) -> OrderRow:
    entry = order.entry
    return {
        "ref": order.ref,
        "login": entry.owner,
        "firm": entry.firm,
        "token": entry.token.decode("latin-1").rstrip(),
        "side": entry.side,
        "type": order_type(entry),
        "limit": optional_price(entry.limit),
        "shares": shares,
    }


def _price(rank: int) -> str | None:
    return optional_price(price_of(rank))
