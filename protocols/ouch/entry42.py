"""OUCH 4.2 messages to commands, and reports to OUCH 4.2 messages."""

from dataclasses import replace
from typing import Any, Final

from librt.strings import read_u32_be

from ...engine.causes import Cause
from ...engine.commands import Cancel, Command, Enter, Refuse, Replace, TradeNow
from ...engine.events import (
    Accepted,
    Amended,
    Broken,
    Cancelled,
    CancelRefused,
    Executed,
    Prevented,
    Rejected,
    Replaced,
    Report,
    Repriced,
)
from ...engine.reasons import RejectReason
from ...engine.terms import NO_PRICE, Display, Peg, Pool, Side, Terms, cross_of
from .. import refusals
from ..layout import Layout
from ..letters import BREAKS, CANCELS, SIDE_LETTERS, SIDES, known_cross, pool_of, terms_of_display
from ..tokened import (
    IOC,
    SYSTEM_HOURS,
    Instructions,
    TokenedEntry,
    modification,
    shrink_minimum,
    unapplied_of,
)
from ..writer import Writer
from . import layouts42 as wire
from .codes42 import LIQUIDITY, REJECTS

# Where an Enter Order's fields begin. Cutting them out is cheaper than unpacking them.
_TOKEN: Final = wire.ENTER.offset("token")
_SIDE: Final = wire.ENTER.offset("side")
_SHARES: Final = wire.ENTER.offset("shares")
_STOCK: Final = wire.ENTER.offset("stock")
_PRICE: Final = wire.ENTER.offset("price")


class Ouch42Entry(TokenedEntry):
    def receive(self, message: bytes, now_ns: int) -> Command | None:
        layout = wire.INBOUND.layout_of(message)
        layout.check(message)
        if layout is wire.ENTER:
            token, side = message[_TOKEN:_SIDE], message[_SIDE:_SHARES]
            if not self.is_fresh(token):
                return None
            how = self.instructions(message[wire.ORDER.size :])
            shares, price = int(read_u32_be(message, _SHARES)), int(read_u32_be(message, _PRICE))
            return self.enter(token, side, shares, message[_STOCK:_PRICE], price, how)
        if layout is wire.CANCEL:
            _, token, shares = layout.unpack(message)
            return Cancel(self.profile.name, token, shares)
        if layout is wire.REPLACE:
            return self._replace(message)
        if layout is wire.MODIFY:
            return self._modify(message)
        return self._trade_now(message, now_ns)

    def read_instructions(self, raw: bytes) -> Instructions:
        fields = wire.INSTRUCTIONS.decode(raw)
        fields["cross_type"] = known_cross(fields["cross_type"], self.day.edition)
        sent, refusal = fields.copy(), _refusal(fields)
        fields.pop("customer_type", None)
        terms = terms_of_display(fields["display"], fields["cross_type"]) or Terms()
        pool = pool_of(fields["cross_type"], fields["display"]) or Pool.CONTINUOUS
        if fields["min_shares"] > 0 and terms.display is not Display.HIDDEN:
            fields["time_in_force"] = IOC
        fields["time_in_force"] = min(fields["time_in_force"], SYSTEM_HOURS)
        fields["firm"] = fields["firm"] or self.profile.firm
        if fields["capacity"] not in ("A", "P", "R"):
            fields["capacity"] = "O"
        terms = replace(
            terms,
            iso=fields["iso"] == "Y",
            min_shares=fields["min_shares"],
            pool=pool,
            fixed=terms.peg is Peg.MIDPOINT and pool is Pool.CONTINUOUS,
        )
        terms = self.with_defaults(terms, fields["time_in_force"])
        how = Instructions(terms, fields["firm"], wire.INSTRUCTIONS.encode(fields), refusal)
        how.unapplied = unapplied_of(sent, fields)
        return how

    def market_on_close_price(self) -> int:
        return wire.MARKET_PRICE

    def report(self, event: Report, now_ns: int) -> None:
        token = event.order.token
        if isinstance(event, Accepted):
            self.used.add(token)
            self._accept(event, now_ns)
        elif isinstance(event, Executed):
            out = self._begin(wire.EXECUTED, token, now_ns).binary(event.shares)
            out.binary(event.price).text(LIQUIDITY[event.liquidity]).binary(event.match)
        elif isinstance(event, Prevented):
            out = self._begin(wire.AIQ_CANCELED, token, now_ns).binary(event.shares)
            out.text(CANCELS[event.reason]).binary(event.traded).binary(event.price)
            out.text(LIQUIDITY[event.liquidity])
        elif isinstance(event, Cancelled):
            out = self._begin(wire.CANCELED, token, now_ns)
            out.binary(event.shares).text(CANCELS[event.reason])
        elif isinstance(event, Rejected):
            if self.is_fresh(token):  # else a Modify was refused, which OUCH meets with silence
                self.used.add(token)
                self._begin(wire.REJECTED, token, now_ns).text(REJECTS[event.reason])
        elif isinstance(event, Amended):
            out = self._begin(wire.MODIFIED, token, now_ns)
            out.text(SIDE_LETTERS[event.order.side]).binary(event.leaves)
        elif isinstance(event, Repriced):
            out = self._begin(wire.PRIORITY_UPDATE, token, now_ns)
            out.binary(event.price).text(b"Y").binary(event.shown_ref)
        elif isinstance(event, Broken):
            out = self._begin(wire.BROKEN_TRADE, token, now_ns)
            out.binary(event.match).text(BREAKS[event.reason])
        elif isinstance(event, CancelRefused) and self.is_news(event):
            self._begin(wire.CANCEL_REJECT if event.wanted else wire.CANCEL_PENDING, token, now_ns)

    def announce(self, is_open: bool, now_ns: int) -> None:
        out = self.out.begin(wire.SYSTEM_EVENT).text(wire.SYSTEM_EVENT.letter)
        out.binary(now_ns - self.day.start_ns).text(b"S" if is_open else b"E")

    def _replace(self, message: bytes) -> Command | None:
        _, previous, token, total, price, seconds, display, iso, minimum = wire.REPLACE.unpack(
            message
        )
        old = self.orders.find(previous)
        if not self.is_fresh(token) or old is None:
            return None
        _, firm, _, capacity, _, _, cross = wire.INSTRUCTIONS.unpack(old.entry.memo)
        how = self.instructions(
            wire.INSTRUCTIONS.pack(seconds, firm, display, capacity, iso, minimum, cross)
        )
        side, stock = SIDE_LETTERS[old.entry.side], self.day.stocks[old.entry.symbol]
        order = self.enter(token, side, total - old.filled - old.prevented, stock, price, how)
        if isinstance(order, Enter):
            return Replace(previous, shrink_minimum(order, total), cancel_if_invalid=True)
        assert isinstance(order, Refuse)
        return Cancel(self.profile.name, previous, 0, order.cause)

    def _modify(self, message: bytes) -> Command | None:
        _, token, letter, total = wire.MODIFY.unpack(message)
        old, side = self.orders.find(token), SIDES.get(letter)
        if old is None or side is None or (side is Side.BUY) != (old.entry.side is Side.BUY):
            return None
        leaves = total - old.filled - old.prevented
        if leaves <= 0:
            return Cancel(self.profile.name, token)
        return modification(old, side, leaves)

    def _trade_now(self, message: bytes, now_ns: int) -> Command | None:
        _, token = wire.TRADE_NOW.unpack(message)
        if self.orders.find(token) is None:
            return None
        self._begin(wire.TRADE_NOW_DONE, token, now_ns)
        return TradeNow(self.profile.name, token)

    def _accept(self, event: Accepted, now_ns: int) -> None:
        order, price = event.order, event.price
        if price == NO_PRICE and cross_of(order.terms.pool) is not None:
            price = wire.MARKET_PRICE
        before, after = order.memo[: wire.BEFORE_REF_BYTES], order.memo[wire.BEFORE_REF_BYTES :]
        if event.complying:
            before = before[:-1] + b"Z"
        layout = wire.REPLACED if isinstance(event, Replaced) else wire.ACCEPTED
        out = self._begin(layout, order.token, now_ns).text(SIDE_LETTERS[order.side])
        out.binary(event.leaves).text(self.day.stock(order.symbol)).binary(price)
        out.text(before).binary(event.ref).text(after).text(b"L")
        if isinstance(event, Replaced):
            out.text(event.previous.token)
        out.text(b" ")

    def _begin(self, layout: Layout, token: bytes, now_ns: int) -> Writer:
        out = self.out.begin(layout).text(layout.letter)
        return out.binary(now_ns - self.day.start_ns).text(token)


def _refusal(fields: dict[str, Any]) -> Cause | None:
    if terms_of_display(fields["display"], fields["cross_type"]) is None:
        return refusals.of_display(fields)
    if fields["iso"] not in ("Y", "N"):
        return refusals.unknown(RejectReason.ISO, "iso", fields["iso"])
    if pool_of(fields["cross_type"], fields["display"]) is None:
        return refusals.unknown(RejectReason.CROSS, "cross_type", fields["cross_type"])
    if fields.get("customer_type", "") not in ("", "N"):
        return refusals.of_customer_type(fields["customer_type"])
    return None
