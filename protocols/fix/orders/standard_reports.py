"""Execution Reports as the FIX specification's order state matrices have them."""

from typing import Final

from ....engine.commands import Standing
from ....engine.events import (
    Accepted,
    Amended,
    Broken,
    Cancelled,
    Executed,
    Liquidity,
    Rejected,
    Replaced,
    Report,
)
from ....engine.reasons import CancelReason, RejectReason
from ....engine.terms import Side
from ...entry import Day
from ...fees import decimal_text
from ...outbox import Outbox
from ..values import price_text
from .causes import Causes
from .reports import CANCELLED, FILLED, NEW, ORD_REJ_REASONS, REJECTED, REPLACED, Reports, status_of
from .totals import State

EXPIRED: Final = b"C"
RESTATED: Final = b"D"
NO_ORDER_ID: Final = b"NONE"

_EXPIRIES: Final = (CancelReason.EXPIRED, CancelReason.MARKET_CLOSE)
_REJECT_CODES_42: Final = ORD_REJ_REASONS | {RejectReason.CROSS_CUT_OFF: 4}
_REJECT_CODES_44: Final = _REJECT_CODES_42 | {RejectReason.UNSUPPORTED: 11, RejectReason.SHARES: 13}
_OTHER_44: Final = 99
# Tag 851 has no value for a trade in which neither side rested first.
_LIQUIDITY: Final = {
    Liquidity.ADDED: b"851=1\x01",
    Liquidity.ADDED_HIDDEN: b"851=1\x01",
    Liquidity.ADDED_MIDPOINT: b"851=1\x01",
    Liquidity.ADDED_RESERVE: b"851=1\x01",
    Liquidity.REMOVED: b"851=2\x01",
    Liquidity.REMOVED_MIDPOINT: b"851=2\x01",
    Liquidity.ROUTED: b"851=3\x01",
}


class StandardReports(Reports):
    """While an order is open, tag 38 is always the sum of tags 14 and 151."""

    def __init__(self, version: str, login: str, out: Outbox, day: Day) -> None:
        super().__init__(version, login, out, day.edition)
        self.causes = Causes(day.edition, has_letters=False)
        self._day = day

    def send(self, event: Report, names: bytes, details: bytes, why: bytes, now_ns: int) -> None:
        """`why` may also be a remark on an acknowledgement."""
        if isinstance(event, Broken):
            self._send_break(event, names, details, now_ns)
            return
        state = self._state(event, details)
        text = b"58=%b\x01" % why if why else b""
        if isinstance(event, Executed):
            news = self._fill(event, state.status)
            if (fees := self._day.fees) is not None:
                fee = fees.fee(event.liquidity, event.shares, event.price)
                news += b"12=%b\x0113=3\x01" % decimal_text(fee).encode()
        elif isinstance(event, (Replaced, Amended)):
            news = self._change(REPLACED, text)
            state.status = REPLACED if self._is_42 and state.status == NEW else state.status
        elif isinstance(event, Accepted):
            news = self._change(NEW, text)
        elif isinstance(event, Cancelled):
            text = b"58=%b\x01" % self.causes.cancelled(event, why)
            if event.leaves:
                news = self._change(RESTATED, b"378=5\x01" + text)
            else:
                state.status = EXPIRED if event.reason in _EXPIRIES else CANCELLED
                state.quantity += event.shares
                news = self._change(state.status, text)
        elif isinstance(event, Rejected):
            state.status, state.quantity = REJECTED, event.order.shares
            news = self._change(REJECTED, b"103=%d\x01%b" % (self._code(event.reason), text))
        else:
            return
        self._conclude(state, names, news, now_ns)

    def send_cut_to_fills(
        self, event: Cancelled, token: bytes, names: bytes, details: bytes, now_ns: int
    ) -> None:
        """A replace to no more than has been filled leaves the order filled, at that size."""
        state = self._state(event, details)
        state.token = token
        self._conclude(state, names, self._change(REPLACED, b""), now_ns)

    def send_status(self, state: State, names: bytes, extra: bytes, now_ns: int) -> None:
        kind = b"20=3\x01150=" + state.status if self._is_42 else b"150=I"
        self._write(state, names, b"17=0\x01%b\x0132=0\x0131=0\x01%b" % (kind, extra), now_ns)

    def send_duplicate(self, state: State, names: bytes, now_ns: int) -> None:
        """It is the request that is rejected, so the rest is about the order that has the name."""
        why = b"103=6\x0158=the ClOrdID has been used today (tag 11)\x01"
        self._write(state, names, self._change(REJECTED, why), now_ns)

    def open_state(self, standing: Standing, details: bytes) -> State:
        state = self._counted(standing.chain, standing.leaves, standing.filled, standing.value)
        state.token, state.details = standing.entry.token, details
        self.totals.subtract_breaks(state)
        return state

    def final_state(self, chain: int, token: bytes) -> State | None:
        state = self.totals.ending(chain, token)
        if state is not None:
            self.totals.subtract_breaks(state)
            if state.status == FILLED and state.filled < state.quantity:
                state.status = CANCELLED  # the shares of a broken fill do not come back
        return state

    def _state(self, event: Report, details: bytes) -> State:
        state = self._counted(event.chain, event.leaves, event.filled, event.value)
        state.token, state.details = event.order.token, details
        return state

    def _counted(self, chain: int, leaves: int, filled: int, value: int) -> State:
        """The status and size leave out broken fills. The totals are still the core's."""
        standing = filled - self.totals.broken_shares(chain)
        return State(chain, status_of(leaves, standing), leaves + standing, leaves, filled, value)

    def _conclude(self, state: State, names: bytes, news: bytes, now_ns: int) -> None:
        if state.leaves == 0:
            self.totals.end(state)
        self.totals.subtract_breaks(state)
        self._write(state, names, news, now_ns)

    def _send_break(self, event: Broken, names: bytes, details: bytes, now_ns: int) -> None:
        """FIX would reopen the shares. The venue does not, so an open order is then restated."""
        before = self._state(event, details).quantity
        self.totals.add_break(event)
        state = self.final_state(event.chain, b"") if event.leaves == 0 else None
        if state is None:
            state = self._state(event, details)
            state.quantity = before
            state.status = state.status if event.leaves else CANCELLED
            self.totals.subtract_breaks(state)
        news = b"17=%b-%d\x01%b\x0119=%b\x0132=%d\x0131=%b\x0158=trade broken: %b\x01" % (
            self._login,
            self._out.count + 1,
            b"20=1\x01150=" + self._broken_kind(event) if self._is_42 else b"150=H",
            _exec_id(event, event.match),
            event.shares,
            price_text(event.price),
            event.reason.value.encode(),
        )
        self._write(state, names, news, now_ns)
        if event.leaves:
            state.quantity -= event.shares
            why = b"378=5\x0158=the shares of a broken trade are not reopened\x01"
            self._write(state, names, self._change(RESTATED, why), now_ns)

    def _fill(self, event: Executed, status: bytes) -> bytes:
        return b"17=%b\x01%b150=%b\x0132=%d\x0131=%b\x01%b" % (
            _exec_id(event, event.match),
            self._new,
            status if self._is_42 else b"F",
            event.shares,
            price_text(event.price),
            b"" if self._is_42 else _LIQUIDITY.get(event.liquidity, b""),
        )

    def _code(self, reason: RejectReason) -> int:
        if self._is_42:
            return _REJECT_CODES_42.get(reason, 0)
        return _REJECT_CODES_44.get(reason, _OTHER_44)

    def _write(self, state: State, names: bytes, news: bytes, now_ns: int) -> None:
        out = self._fields.begin(b"35=8\x01").add(names)
        out.text(b"37=", b"%d" % state.chain if state.chain else NO_ORDER_ID).add(news)
        out.text(b"39=", state.status).add(state.details).number(b"38=", state.quantity)
        self._finish(out, state.leaves, state.filled, state.value, now_ns)


def _exec_id(event: Report, match: int) -> bytes:
    """One login may be on both sides of a trade, so each side has its own."""
    return b"%d-%b" % (match, b"B" if event.order.side is Side.BUY else b"S")
