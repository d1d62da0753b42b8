"""Execution Reports, for an order's owner and for drop copy."""

from typing import Final

from ....engine.editions import Correction, Edition
from ....engine.events import (
    Accepted,
    Amended,
    Broken,
    Cancelled,
    Executed,
    Rejected,
    Replaced,
    Report,
)
from ....engine.reasons import RejectReason
from ...letters import BREAKS, LIQUIDITY
from ...outbox import Outbox
from ..values import Fields, Timestamps, average_text, price_text
from ..wire import FIX42
from .causes import Causes
from .totals import State, Totals

NEW: Final = b"0"
PARTLY_FILLED: Final = b"1"
FILLED: Final = b"2"
CANCELLED: Final = b"4"
REPLACED: Final = b"5"
REJECTED: Final = b"8"

ORD_REJ_REASONS: Final = {
    RejectReason.SYMBOL: 1,
    RejectReason.CLOSED: 2,
    RejectReason.MAX_SHARES: 3,
    RejectReason.MAX_VALUE: 3,
}
_NO_TRADE: Final = b"\x0132=0\x0131=0\x01"


def status_of(leaves: int, filled: int) -> bytes:
    """Tag 39 of an order that has not been cancelled."""
    if leaves == 0:
        return FILLED
    return PARTLY_FILLED if filled else NEW


class Reports:
    """Writes a report for each event that a member hears of, in Nasdaq's dialect.

    A fill's ExecID is its match number. Any other counts the login's own messages, and so tells
    nothing about the rest of the venue.
    """

    def __init__(self, version: str, login: str, out: Outbox, edition: Edition) -> None:
        self.causes = Causes(edition, has_letters=True)
        self.totals = Totals()
        self._is_42 = version == FIX42
        self._login = login.encode()
        self._out = out
        self._edition = edition
        self._timestamps = Timestamps()
        self._new = b"20=0\x01" if self._is_42 else b""
        self._id_tag = b"17=%b-" % self._login
        self._type_tag = b"\x01%b150=" % self._new
        self._fields = Fields()

    def time(self, now_ns: int) -> bytes:
        return self._timestamps.write(now_ns)

    def send(self, event: Report, names: bytes, details: bytes, why: bytes, now_ns: int) -> None:
        """`names` has tag 11 and maybe 41, and `details` the fields that describe the order.

        `why` is a reject's tag 58, or any words of the login's own for a cancel.
        """
        filled, value = event.filled, event.value
        status, quantity = status_of(event.leaves, filled), event.leaves + filled
        out = self._fields.begin(b"35=8\x01").add(names).number(b"37=", event.chain)
        if isinstance(event, Broken):
            self.totals.add_break(event)
        has_breaks = len(self.totals.broken) > 0 and self.tells_breaks(event.chain)
        if has_breaks:
            shares, worth = self.totals.broken[event.chain]
            filled, value = filled - shares, value - worth
            status = status_of(event.leaves, filled)
        if isinstance(event, Executed):
            out.number(b"17=", event.match).add(self._new)
            out.text(b"150=", status if self._is_42 else b"F").number(b"32=", event.shares)
            out.price(b"31=", event.price).text(b"9882=", LIQUIDITY[event.liquidity])
            if event.leaves == 0 and event.filled != event.shares:
                self._end(event, status, quantity)
                if has_breaks:
                    status = CANCELLED  # it is over, and short by the shares that broke
        elif isinstance(event, (Replaced, Amended)):
            out.add(self._change(REPLACED, b""))
            status = REPLACED if self._is_42 and status == NEW else status
        elif isinstance(event, Accepted):
            out.add(self._change(NEW, b""))
        elif isinstance(event, Cancelled):
            text = self.causes.cancelled(event, why)
            if event.leaves:
                out.add(self._change(b"D", b"378=5\x0158=%b\x01" % text))
            else:
                out.add(self._change(CANCELLED, b"58=%b\x01" % text))
                status, quantity = CANCELLED, quantity + event.shares
                if event.filled:
                    self._end(event, status, quantity)
        elif isinstance(event, Rejected):
            code = ORD_REJ_REASONS.get(event.reason, 0)
            out.add(self._change(REJECTED, b"103=%d\x0158=%b\x01" % (code, why)))
            status, quantity = REJECTED, event.order.shares
        elif isinstance(event, Broken):
            kind = self._broken_kind(event) if has_breaks else status
            if has_breaks and event.leaves == 0:
                state = self._after_break(event)
                status, quantity = state.status, state.quantity
                filled, value = state.filled, state.value
            out.add(self._break(event, kind))
        else:
            return
        out.text(b"39=", status).add(details).number(b"38=", quantity)
        self._finish(out, event.leaves, filled, value, now_ns)

    def _finish(self, out: Fields, leaves: int, filled: int, value: int, now_ns: int) -> None:
        out.number(b"151=", leaves).number(b"14=", filled).text(b"6=", average_text(value, filled))
        self._out.send(out.text(b"60=", self.time(now_ns)).written())

    def tells_breaks(self, chain: int) -> bool:
        return chain in self.totals.broken and not self._edition.lacks(Correction.FIX_BREAK_TOTALS)

    def _end(self, event: Report, status: bytes, quantity: int) -> None:
        """An order that ends with its only fill needs no note, for a break has all that it was."""
        self.totals.end(State(event.chain, status, quantity, 0, event.filled, event.value))

    def _after_break(self, event: Broken) -> State:
        """A finished order does not get its shares back, so what it lost counts as cancelled."""
        state = self.totals.ending(event.chain)
        if state is None:
            state = State(event.chain, FILLED, event.filled, 0, event.filled, event.value)
        state.status = CANCELLED
        self.totals.subtract_breaks(state)
        return state

    def _broken_kind(self, event: Broken) -> bytes:
        """In FIX 4.2 a break repeats its fill's ExecType."""
        ending = self.totals.ending(event.chain)
        was_last = ending is None or (ending.status == FILLED and ending.filled == event.filled)
        return FILLED if event.leaves == 0 and was_last else PARTLY_FILLED

    def _change(self, exec_type: bytes, why: bytes) -> bytes:
        number = self._out.count + 1
        return b"%b%d%b%b%b%b" % (self._id_tag, number, self._type_tag, exec_type, _NO_TRADE, why)

    def _break(self, event: Broken, kind: bytes) -> bytes:
        return b"17=%b-%d\x01%b\x0119=%d\x0132=%d\x0131=%b\x0158=%b trade broken: %b\x01" % (
            self._login,
            self._out.count + 1,
            b"20=1\x01150=" + kind if self._is_42 else b"150=H",
            event.match,
            event.shares,
            price_text(event.price),
            BREAKS[event.reason],
            event.reason.value.encode(),
        )
