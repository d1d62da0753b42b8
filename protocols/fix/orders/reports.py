"""Execution Reports, for an order's owner and for drop copy."""

from typing import Final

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
from ....engine.reasons import CANCEL_WORDS, REJECT_WORDS, CancelReason, RejectReason
from ...letters import BREAKS, CANCELS, LIQUIDITY, RASH_REJECTS
from ...outbox import Outbox
from ..values import Timestamps, average_text, price_text
from ..wire import FIX42

NEW: Final = b"0"
PARTLY_FILLED: Final = b"1"
FILLED: Final = b"2"
CANCELLED: Final = b"4"
REPLACED: Final = b"5"
REJECTED: Final = b"8"

REJECT_LETTERS: Final = RASH_REJECTS | {
    RejectReason.LOCATE: b"Y",
    RejectReason.MELO_CB: b"A",
    RejectReason.IMBALANCE_ONLY: b"F",
}
CANCEL_LETTERS: Final = CANCELS | {CancelReason.DISCONNECTED: b"L"}
REJECT_TEXTS: Final = {
    reason: b"%b %b" % (letter, REJECT_WORDS[reason].encode())
    for reason, letter in REJECT_LETTERS.items()
}
CANCEL_TEXTS: Final = {
    reason: b"%b %b" % (letter, CANCEL_WORDS[reason].encode())
    for reason, letter in CANCEL_LETTERS.items()
}
_ORD_REJ_REASONS: Final = {
    RejectReason.SYMBOL: 1,
    RejectReason.CLOSED: 2,
    RejectReason.MAX_SHARES: 3,
    RejectReason.MAX_VALUE: 3,
}
_NO_TRADE: Final = b"32=0\x0131=0\x01"


def status_of(leaves: int, filled: int) -> bytes:
    """Tag 39 of an order that has not been cancelled."""
    if leaves == 0:
        return FILLED
    return PARTLY_FILLED if filled else NEW


class Reports:
    """Writes a report for each event that a member hears of.

    A fill's ExecID is its match number. Any other counts the login's own messages, and so tells
    nothing about the rest of the venue.
    """

    def __init__(self, version: str, login: str, out: Outbox) -> None:
        self._is_42 = version == FIX42
        self._login = login.encode()
        self._out = out
        self._timestamps = Timestamps()
        self._new = b"20=0\x01" if self._is_42 else b""

    def time(self, now_ns: int) -> bytes:
        return self._timestamps.write(now_ns)

    def send(self, event: Report, names: bytes, details: bytes, now_ns: int) -> None:
        """`names` has tag 11 and maybe 41, and `details` the fields that describe the order."""
        status = status_of(event.leaves, event.filled)
        quantity = event.leaves + event.filled
        if isinstance(event, Executed):
            news = b"17=%d\x01%b150=%b\x0132=%d\x0131=%b\x019882=%b\x01" % (
                event.match,
                self._new,
                status if self._is_42 else b"F",
                event.shares,
                price_text(event.price),
                LIQUIDITY[event.liquidity],
            )
        elif isinstance(event, (Replaced, Amended)):
            news = self._change(REPLACED, b"")
            status = REPLACED if self._is_42 and status == NEW else status
        elif isinstance(event, Accepted):
            news = self._change(NEW, b"")
        elif isinstance(event, Cancelled) and event.leaves:
            news = self._change(b"D", b"378=5\x0158=%b\x01" % CANCEL_TEXTS[event.reason])
        elif isinstance(event, Cancelled):
            news = self._change(CANCELLED, b"58=%b\x01" % CANCEL_TEXTS[event.reason])
            status, quantity = CANCELLED, quantity + event.shares
        elif isinstance(event, Rejected):
            code = _ORD_REJ_REASONS.get(event.reason, 0)
            news = self._change(
                REJECTED, b"103=%d\x0158=%b\x01" % (code, REJECT_TEXTS[event.reason])
            )
            status, quantity = REJECTED, event.order.shares
        elif isinstance(event, Broken):
            news = self._break(event, status)
        else:
            return
        self._out.send(
            b"35=8\x01%b37=%d\x01%b39=%b\x01%b38=%d\x01151=%d\x0114=%d\x016=%b\x0160=%b\x01"
            % (
                names,
                event.chain,
                news,
                status,
                details,
                quantity,
                event.leaves,
                event.filled,
                average_text(event.value, event.filled),
                self._timestamps.write(now_ns),
            )
        )

    def _change(self, exec_type: bytes, why: bytes) -> bytes:
        return b"17=%b-%d\x01%b150=%b\x01%b%b" % (
            self._login,
            self._out.count + 1,
            self._new,
            exec_type,
            _NO_TRADE,
            why,
        )

    def _break(self, event: Broken, status: bytes) -> bytes:
        return b"17=%b-%d\x01%b\x0119=%d\x0132=%d\x0131=%b\x0158=%b trade broken: %b\x01" % (
            self._login,
            self._out.count + 1,
            b"20=1\x01150=" + status if self._is_42 else b"150=H",
            event.match,
            event.shares,
            price_text(event.price),
            BREAKS[event.reason],
            event.reason.value.encode(),
        )
