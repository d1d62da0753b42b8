"""The routes that make something happen to a member's orders, for its client to react to."""

from heapq import nlargest
from typing import Annotated, TypedDict

from aiohttp import web
from msgspec import Meta

from ....engine.books.order import Order
from ....engine.events import Accepted, Executed, Rejected
from ....engine.terms import MAX_SHARES, Side
from ....protocols.words.prices import format_price, optional_price
from ...errors import InputError
from ...prices import parse_price
from ...venue import house, records
from ..declaring import get, post
from ..views.state import Dollars, order_type
from . import provoke_bodies as bodies
from .base import Answer, ConflictError, Done, Routes

MAX_LISTED = 1_000
TOKEN_BYTES = 14  # OUCH 4.2 and RASH pad theirs to this

Listed = Annotated[int, Meta(ge=1, le=MAX_LISTED)]


class OpenOrder(TypedDict):
    token: str
    ref: int
    symbol: str
    side: Side
    type: str
    limit: Dollars | None
    leaves: int
    filled: int


class HouseTrade(TypedDict):
    match: int
    shares: int
    price: Dollars


class Entered(TypedDict):
    """The house's order, and what it traded at once."""

    token: str
    leaves: int
    trades: list[HouseTrade]


class ProvokeRoutes(Routes):
    @get("/api/logins/{login}/orders")
    async def orders(
        self, request: web.Request, *, limit: Listed = 100, token: str | None = None
    ) -> Answer[list[OpenOrder]]:
        """List the login's open orders, newest first, or the one with that token."""
        owner = self._owner(request)
        if token is not None:
            found = self._find(owner, token)
            return await self._show([] if found is None else [_view(found)])
        return await self._show([_view(order) for order in self._newest(owner, limit)])

    @post("/api/logins/{login}/fill", refuses=[409])
    async def fill(self, request: web.Request, body: bodies.OrderToFill) -> Answer[Entered]:
        """Trade with an order, through a contra order of the house's."""
        order = self._order(self._owner(request), body.token)
        name, shares = f"the order {_token(order)!r}", body.shares or order.leaves
        if shares > order.leaves:
            raise ConflictError(f"{name} has only {order.leaves:,} shares open")
        if not order.rests():
            raise ConflictError(f"{name} is not on the book: it waits for a price or another pool")
        book = self._venue.market.books[order.entry.symbol]
        ahead = house.shares_ahead(book, order, shares)
        if ahead and not body.through:
            raise ConflictError(
                f"{ahead:,} shares stand ahead of {name}; `through` fills them first"
            )
        if ahead + shares > MAX_SHARES:
            raise ConflictError(f"{ahead:,} shares stand ahead of {name}, too many for one order")
        filled = order.filled
        answer = await self._enter(house.contra(book, order, ahead + shares))
        if (got := order.filled - filled) != shares:
            raise ConflictError(
                f"the house sent its order {answer['token']}, but {name} traded {got:,} shares "
                f"and not {shares:,}, because of a minimum quantity, an allocation or another rule"
            )
        return await self._show(answer)

    @post("/api/logins/{login}/cancel")
    async def cancel(self, request: web.Request, body: bodies.Choice) -> Answer[Done]:
        """Cancel one order, which its owner did not ask for."""
        owner = self._owner(request)
        return await self._act(
            records.CancelOrder(owner, self._order(owner, body.token).entry.token)
        )

    @post("/api/logins/{login}/reject-next")
    async def reject_next(self, request: web.Request, body: bodies.RejectNext) -> Answer[Done]:
        """Reject the login's next new order."""
        return await self._act(records.RejectNext(self._owner(request), body.reason))

    @post("/api/house/orders", refuses=[404, 409])
    async def house_order(self, request: web.Request, body: bodies.HouseOrder) -> Answer[Entered]:
        """Enter any order for the house."""
        if body.symbol not in self._venue.market.books:
            raise web.HTTPNotFound(text=f"the symbol {body.symbol!r} is not listed")
        if len(self._open(house.HOUSE)) >= self._hub.limits.open_orders:
            raise ConflictError("the house has as many open orders as limits.open_orders allows")
        limit, terms = parse_price(body.price), bodies.read_terms(body.terms)
        order = records.HouseOrder(body.symbol, body.side, body.shares, limit, terms)
        return await self._show(await self._enter(order))

    @post("/api/house/cancel", refuses=[404])
    async def house_cancel(self, request: web.Request, body: bodies.Choice) -> Answer[Done]:
        """Cancel one of the house's orders, or with no token all of them."""
        if body.token is None:
            return await self._act(records.MassCancel(house.HOUSE))
        token = self._order(house.HOUSE, body.token).entry.token
        return await self._act(records.CancelOrder(house.HOUSE, token))

    async def _enter(self, order: records.HouseOrder) -> Entered:
        self._journal(order)
        events = self._venue.trail.events
        for event in events:
            if isinstance(event, Rejected) and event.order.owner == house.HOUSE:
                await self._hub.sequencer.durable()
                raise ConflictError(f"the house's order is rejected: {event.cause.words}")
            if isinstance(event, Accepted) and event.order.owner == house.HOUSE:
                still_open = self._open(house.HOUSE).get(event.order.token)
                fills = [x for x in events if isinstance(x, Executed) and x.order is event.order]
                return {
                    "token": event.order.token.decode(),
                    "leaves": 0 if still_open is None else still_open.leaves,
                    "trades": [
                        {"match": x.match, "shares": x.shares, "price": format_price(x.price)}
                        for x in fills
                    ],
                }
        raise ConflictError("the house's order was not taken")

    def _owner(self, request: web.Request) -> str:
        settings = self._member(request.match_info["login"]).settings
        if settings.drop_copy:
            raise InputError(f"{settings.name} is a drop copy, and enters no orders")
        return settings.name

    def _open(self, owner: str) -> dict[bytes, Order]:
        """Asking the market for an account would open one, which only a record may do."""
        account = self._venue.market.accounts.get(owner)
        return {} if account is None else account.orders

    def _newest(self, owner: str, limit: int) -> list[Order]:
        return nlargest(limit, reversed(self._open(owner).values()), key=lambda order: order.ref)

    def _find(self, owner: str, token: str) -> Order | None:
        orders, name = self._open(owner), token.encode(errors="replace")
        return orders.get(name) or orders.get(name.ljust(TOKEN_BYTES))

    def _order(self, owner: str, token: str | None) -> Order:
        found = self._newest(owner, 1) if token is None else [self._find(owner, token)]
        if not found or found[0] is None:
            named = "" if token is None else f" with the token {token!r}"
            raise web.HTTPNotFound(text=f"{owner} has no open order{named}")
        return found[0]


def _token(order: Order) -> str:
    return order.entry.token.decode("latin-1").rstrip()


def _view(order: Order) -> OpenOrder:
    entry = order.entry
    return {
        "token": _token(order),
        "ref": order.ref,
        "symbol": entry.symbol,
        "side": entry.side,
        "type": order_type(entry),
        "limit": optional_price(entry.limit),
        "leaves": order.leaves,
        "filled": order.filled,
    }
