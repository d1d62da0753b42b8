"""Reports as OUCH 5.0 messages.

An order's memo is its ORDER_KEY, then the memo of its instructions.
"""

from typing import Final

from ...engine.events import (
    Accepted,
    Amended,
    Broken,
    Cancelled,
    CancelRefused,
    Executed,
    Prevented,
    Replenished,
    Report,
    Repriced,
    Resubmitted,
)
from ...engine.terms import NO_PRICE, Peg, Pool
from ..layout import Layout, binary, text
from ..letters import BREAKS, CANCELS, LIQUIDITY, SIDE_LETTERS
from ..outbox import Outbox
from . import layouts50 as wire
from .appendage import encode_options

ORDER_KEY: Final = Layout(
    "Order Key", [binary("user_ref", 4), text("cl_ord_id", 14), binary("price", 8)]
)
CHANNEL_AT: Final = ORDER_KEY.size
ECHO_AT: Final = CHANNEL_AT + 2
_STRATEGY_AT: Final = CHANNEL_AT + 1
_OPTIONS_AT: Final = ECHO_AT + wire.INSTRUCTIONS.size

# The appendage that names a channel. Channel 0 has none.
CHANNELS: Final = [encode_options({"user_ref_idx": n}) if n else b"" for n in range(256)]
NO_OPTIONS: Final = encode_options({})

_SPANS: Final = (("time_in_force", "display"), ("capacity", "cross_type"))
_unpack_key: Final = ORDER_KEY.unpack
_pack_accepted: Final = wire.ACCEPTED.fused(*_SPANS).pack
_pack_replaced: Final = wire.REPLACED.fused(*_SPANS).pack
_pack_executed: Final = wire.EXECUTED.pack
_pack_canceled: Final = wire.CANCELED.pack


def acceptance(event: Accepted, time: int, stock: bytes) -> bytes:
    message: bytes = _pack_accepted(b"A", time, *_echo(event, stock))
    return message + event.order.memo[_OPTIONS_AT:]


def replacement(event: Accepted, time: int, stock: bytes, old_memo: bytes, options: bytes) -> bytes:
    message: bytes = _pack_replaced(b"U", time, _unpack_key(old_memo)[0], *_echo(event, stock))
    return message + options


def _echo(
    event: Accepted, stock: bytes
) -> tuple[int, bytes, int, bytes, int, bytes, int, bytes, bytes, bytes]:
    order, memo = event.order, event.order.memo
    number, cl_ord_id, entered_price = _unpack_key(memo)
    before, after = memo[ECHO_AT : ECHO_AT + 2], memo[ECHO_AT + 2 : _OPTIONS_AT]
    if event.complying:
        before = before[:1] + b"Z"
    elif (
        order.limit == NO_PRICE
        and order.terms.peg is Peg.NONE
        and order.terms.pool is Pool.CONTINUOUS
    ):
        before = b"3" + before[1:]  # a market order is an IOC
    side, price = SIDE_LETTERS[order.side], event.price or entered_price
    return number, side, event.leaves, stock, price, before, event.ref, after, b"L", cl_ord_id


def send_report(out: Outbox, event: Report, time: int) -> None:
    """News of an order that was accepted before."""
    memo = event.order.memo
    number, cl_ord_id, _ = _unpack_key(memo)
    channel = CHANNELS[memo[CHANNEL_AT]]
    message: bytes
    if isinstance(event, Executed):
        flag = LIQUIDITY[event.liquidity]
        message = _pack_executed(b"E", time, number, event.shares, event.price, flag, event.match)
        out.send(message + (channel or NO_OPTIONS))
    elif isinstance(event, Cancelled):
        out.send(_cancellation(event, time, number) + channel)
    elif isinstance(event, Amended):
        side = SIDE_LETTERS[event.order.side]
        out.send(wire.MODIFIED.pack(b"M", time, number, side, event.leaves) + channel)
    elif isinstance(event, Repriced):
        message = wire.PRIORITY_UPDATE.pack(b"T", time, number, event.price, b"Y", event.shown_ref)
        out.send(message + channel)
        if event.shown_price != event.price:
            options = {"secondary_ref": event.shown_ref, "display_price": event.shown_price}
            out.send(_restatement(memo, time, b"P", options))
    elif isinstance(event, Replenished):
        options = {"secondary_ref": event.shown_ref, "display_shares": event.shares}
        out.send(_restatement(memo, time, b"R", options))
    elif isinstance(event, Broken):
        reason = BREAKS[event.reason]
        out.send(
            wire.BROKEN_TRADE.pack(b"B", time, number, event.match, reason, cl_ord_id) + channel
        )
    elif isinstance(event, Resubmitted):
        message = wire.PRIORITY_UPDATE.pack(b"T", time, number, event.price, b"N", event.ref)
        out.send(message + channel)
    elif isinstance(event, CancelRefused):
        layout, letter = (wire.CANCEL_REJECT, b"I") if event.wanted else (wire.CANCEL_PENDING, b"P")
        out.send(layout.pack(letter, time, number) + channel)


def _cancellation(event: Cancelled, time: int, number: int) -> bytes:
    reason, strategy = CANCELS[event.reason], event.order.memo[_STRATEGY_AT:ECHO_AT]
    message: bytes
    if isinstance(event, Prevented) and strategy != b"Y":
        flag = LIQUIDITY[event.liquidity]
        message = wire.AIQ_CANCELED.pack(
            b"D", time, number, event.shares, reason, event.traded, event.price, flag, strategy
        )
    else:
        message = _pack_canceled(b"C", time, number, event.shares, reason)
    return message


def _restatement(memo: bytes, time: int, reason: bytes, options: dict[str, int]) -> bytes:
    if memo[CHANNEL_AT] != 0:
        options["user_ref_idx"] = memo[CHANNEL_AT]
    message: bytes = wire.RESTATED.pack(b"R", time, _unpack_key(memo)[0], reason)
    return message + encode_options(options)
