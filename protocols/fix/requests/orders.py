"""Order Status (H), Order Mass Status (AF) and Order Mass Cancel (q), of one login's orders."""

from typing import Final

from ....engine.commands import CancelAll, Standing
from ....engine.reasons import CancelReason
from ....engine.terms import Side
from .. import tags as order_tags
from ..message import Message
from ..orders.instructions import SIDES
from ..orders.standard import StandardEntry
from ..values import Timestamps, read_number
from ..wire import FIX42
from . import scope, tags
from .refusal import RefusalError
from .window import Window

# Values of tags 530 and 585. A refusal's tag 532 has the same number.
_ONE_SECURITY: Final = b"1"
_UNDERLYING: Final = b"2"
_CLASSES: Final = {
    b"3": tags.PRODUCT,
    b"4": tags.CFI_CODE,
    b"5": tags.SECURITY_TYPE,
    b"6": tags.TRADING_SESSION_ID,
}
_ALL: Final = b"7"
_PARTY: Final = b"8"
_OTHER: Final = b"99"

# Values of tag 380.
_BUSINESS_OTHER: Final = b"0"
_UNKNOWN_SECURITY: Final = b"2"


class OrderRequests:
    def __init__(self, entry: StandardEntry, window: Window) -> None:
        self._entry = entry
        self._window = window
        self._timestamps = Timestamps()

    def tell_status(self, request: Message, now_ns: int) -> None:
        entry, asked = self._entry, request.value(tags.ORD_STATUS_REQ_ID)
        extra = b"790=%b\x01" % asked if asked and entry.version != FIX42 else b""
        if entry.send_status(request.value(order_tags.CL_ORD_ID), now_ns, extra):
            return
        order_id = read_number(request.value(order_tags.ORDER_ID))
        name = entry.name_of(order_id) if order_id > 0 else b""
        if not (name and entry.send_status(name, now_ns, extra)):
            entry.send_unknown_status(request, now_ns, extra)

    def tell_statuses(self, request: Message, now_ns: int) -> None:
        by = request.value(tags.MASS_STATUS_TYPE)
        if by not in (_ONE_SECURITY, _UNDERLYING, *_CLASSES, _ALL, _PARTY):
            raise RefusalError(_BUSINESS_OTHER, "MassStatusReqType (585) must be 1 to 8")
        try:
            orders = self._chosen(*self._filters(request, _ALL if by == _PARTY else by))
        except RefusalError as refusal:
            code = _UNKNOWN_SECURITY if refusal.code == _ONE_SECURITY else _BUSINESS_OTHER
            raise RefusalError(code, refusal.words.decode()) from None
        if by == _PARTY:
            firms = _parties(request)
            orders = [order for order in orders if order.entry.firm.encode() in firms]
        extra = b"584=%b\x01911=%d\x01" % (request.value(tags.MASS_STATUS_REQ_ID), len(orders))
        for count, order in enumerate(orders, start=1):
            is_last = b"912=Y\x01" if count == len(orders) else b"912=N\x01"
            self._entry.send_status(order.entry.token, now_ns, extra + is_last)
        if not orders:
            extra += b"912=Y\x0158=no open order matches the request\x01"
            self._entry.send_unknown_status(request, now_ns, extra)

    def cancel(self, request: Message, now_ns: int) -> CancelAll | None:
        """The report comes first, and then a cancel for each order that it counts."""
        history, name = self._entry.history, request.value(order_tags.CL_ORD_ID)
        if history.is_used(name):
            if request.flag(order_tags.POSS_DUP_FLAG) or request.flag(order_tags.POSS_RESEND):
                return None
            raise RefusalError(_OTHER, "the ClOrdID (11) has been used today")
        history.spend(name)
        if not self.can_report(request):
            raise RefusalError(_OTHER, "MassCancelRequestType (530) must be 1 to 7")
        by = request.value(tags.MASS_CANCEL_TYPE)
        symbol, side = self._filters(request, by)
        orders = self._chosen(symbol, side)
        locked = sum(map(self._window.is_locked_in, orders))
        result = b"531=%b\x01533=%d\x01" % (by, len(orders) - locked)
        if symbol is not None:
            result += b"55=%b\x01" % symbol.encode()
        if side is not None:
            result += b"54=%b\x01" % request.value(order_tags.SIDE)
        if locked:
            result += b"58=orders that stay, being locked in for a cross: %d\x01" % locked
        self._entry.out.send(self._cancel_report(request, result, now_ns))
        return CancelAll(CancelReason.REQUESTED, self._entry.profile.name, None, symbol, side)

    def can_report(self, request: Message) -> bool:
        """A report must repeat tag 530, so a value outside the standard cannot have one."""
        return request.value(tags.MASS_CANCEL_TYPE) in (_ONE_SECURITY, _UNDERLYING, *_CLASSES, _ALL)

    def refused_cancel(self, request: Message, refusal: RefusalError, now_ns: int) -> bytes:
        result = b"531=0\x01" + refusal.fields(tags.MASS_CANCEL_REJECT_REASON)
        return self._cancel_report(request, result, now_ns)

    def _cancel_report(self, request: Message, result: bytes, now_ns: int) -> bytes:
        return b"35=r\x0111=%b\x0137=%b-%d\x01530=%b\x01%b60=%b\x01" % (
            request.value(order_tags.CL_ORD_ID),
            self._entry.profile.name.encode(),
            self._entry.out.count + 1,
            request.value(tags.MASS_CANCEL_TYPE),
            result,
            self._timestamps.write(now_ns),
        )

    def _filters(self, request: Message, by: bytes) -> tuple[str | None, Side | None]:
        """A request for all orders means all, whatever symbol an engine fills in."""
        if by == _UNDERLYING:
            raise RefusalError(by, "a stock has no underlying security")
        if by in _CLASSES:
            scope.check_all_stocks(request, _CLASSES[by], by)
        side = request.value(order_tags.SIDE)
        if side and side not in SIDES:
            raise RefusalError(_OTHER, "Side (54) must be 1, 2, 5 or 6")
        listings = self._entry.day.listings
        symbol = scope.listed_symbol(request, listings, by) if by == _ONE_SECURITY else None
        return symbol, SIDES.get(side)

    def _chosen(self, symbol: str | None, side: Side | None) -> list[Standing]:
        return [
            order
            for order in self._window.open_orders(self._entry.profile.name)
            if symbol in (None, order.entry.symbol) and side in (None, order.entry.side)
        ]


def _parties(request: Message) -> set[bytes]:
    places = [
        at for at in range(request.field_count()) if request.tag_at(at) == order_tags.PARTY_ID
    ]
    if not places:
        raise RefusalError(_BUSINESS_OTHER, "PartyID (448) is missing")
    return {request.value_at(at) for at in places}
